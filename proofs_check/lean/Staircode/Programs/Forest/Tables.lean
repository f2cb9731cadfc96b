/-! The arrays that the algorithms work on. They grow on demand, so that no index is out of bounds. -/
namespace Staircode

/-- An array. An entry that was never written has its initial value. -/
structure Table (α : Type) where
  items : Array α
  initial : Nat → α

namespace Table
variable {α : Type}

def of (initial : Nat → α) : Table α := ⟨#[], initial⟩

def get (t : Table α) (i : Nat) : α := if h : i < t.items.size then t.items[i] else t.initial i

/-- Inlined, this can keep a second reference to the array, so that each call copies it. -/
@[noinline] def set : Table α → Nat → α → Table α
  | ⟨items, initial⟩, i, a =>
    if i < items.size then ⟨items.setIfInBounds i a, initial⟩ else
    let gap := (List.range' items.size (i - items.size)).map initial
    ⟨(items ++ gap).push a, initial⟩

@[simp, grind =] theorem get_of (f : Nat → α) (i) : (of f).get i = f i := rfl

@[simp, grind =] theorem get_set (t : Table α) (i a j) :
    (t.set i a).get j = if j = i then a else t.get j := by
  obtain ⟨⟨items⟩, initial⟩ := t
  by_cases h : i < items.length <;> simp [set, get, h] <;> grind

end Table

/-- A list of points, the latest first, with a flag for each so that none is listed twice. -/
structure Marks where
  flags : Table Bool
  list : List Nat
  flagged : ∀ x, flags.get x ↔ x ∈ list
  nodup : list.Nodup

namespace Marks

def empty : Marks := ⟨.of fun _ => false, [], by simp, by simp⟩

@[noinline] def add (M : Marks) (x : Nat) : Marks :=
  if h : M.flags.get x then M else
  ⟨M.flags.set x true, x :: M.list, by have := M.flagged; grind,
    List.nodup_cons.2 ⟨fun mem => h ((M.flagged x).2 mem), M.nodup⟩⟩

@[noinline] def clear (M : Marks) : Marks :=
  ⟨M.list.foldl (·.set · false) M.flags, [], by
    have cleared (L : List Nat) (t : Table Bool) x :
        (L.foldl (·.set · false) t).get x ↔ t.get x ∧ x ∉ L := by
      induction L generalizing t <;> grind
    simp [cleared, M.flagged], by simp⟩

end Marks

/-- A point joins the cluster of `parent` at the scale `height`. -/
structure Link where
  (parent height : Nat)

/-- At most one link for each point. A point without one has infinite height. -/
structure Links where
  table : Table (Option Link)

namespace Links

def empty : Links := ⟨.of fun _ => none⟩

/-- Only links to older points are ever written. Checking it here shows that every climb ends. -/
def get (L : Links) (x : Nat) : Option Link := (L.table.get x).filter (·.parent < x)

def set (L : Links) (x : Nat) (l : Link) : Links := ⟨L.table.set x (some l)⟩

def height (L : Links) (x : Nat) : Option Nat := (L.get x).map (·.height)

/-- The link of `x`, if its height is at most `scale`. -/
def within (L : Links) (scale x : Nat) : Option Link := (L.get x).filter (·.height ≤ scale)

theorem parent_lt {L : Links} {x l} (h : L.get x = some l) : l.parent < x := by
  simp [get] at h; exact h.2

theorem within_eq_some {L : Links} {scale x l} :
    L.within scale x = some l ↔ L.get x = some l ∧ l.height ≤ scale := by simp [within]

theorem within_lt {L : Links} {scale x l} (h : L.within scale x = some l) : l.parent < x :=
  parent_lt (within_eq_some.1 h).1

end Links

/-- A point in a union-find. A set's leader leads itself, and only its size and label count. -/
structure Member where
  (leader size label : Nat)

structure UnionFind where
  members : Table Member
  /-- No path to a leader is longer than this. -/
  unions : Nat

namespace UnionFind

def singletons : UnionFind := ⟨.of fun x => ⟨x, 1, x⟩, 0⟩

def halve (members : Table Member) (x : Nat) : Nat → Table Member × Nat
  | 0 => (members, x)
  | fuel + 1 =>
    let member := members.get x
    if member.leader = x then (members, x) else
    let up := (members.get member.leader).leader
    halve (members.set x { member with leader := up }) up fuel

/-- The leader of the set of `x`. The path to it is halved on the way. -/
def find : UnionFind → Nat → UnionFind × Nat
  | ⟨members, unions⟩, x =>
    let (members, leader) := halve members x unions
    (⟨members, unions⟩, leader)

def attach : UnionFind → (large small label : Nat) → UnionFind
  | ⟨members, unions⟩, large, small, label =>
    let (a, b) := (members.get large, members.get small)
    ⟨(members.set small { b with leader := large }).set large ⟨large, a.size + b.size, label⟩, unions + 1⟩

/-- Join the sets of two different leaders. -/
def unite (U : UnionFind) (a b label : Nat) : UnionFind :=
  if (U.members.get a).size < (U.members.get b).size then U.attach b a label else U.attach a b label

end UnionFind
end Staircode
