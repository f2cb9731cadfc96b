import Staircode.Programs.Forest.Tables
/-! The union-find keeps a labelling of the points: two points have one leader when they have one label. -/
namespace Staircode.UnionFind
variable {M M' : Table Member} {U V : UnionFind} {root depth label : Nat → Nat} {x a b r : Nat}

structure Rooted (M : Table Member) (root depth label : Nat → Nat) : Prop where
  up : ∀ x, root (M.get x).leader = root x
  top : ∀ x, (M.get x).leader = x → root x = x
  leads : ∀ x, (M.get (root x)).leader = root x
  deeper : ∀ x, (M.get x).leader ≠ x → depth (M.get x).leader < depth x
  labelled : ∀ x, (M.get (root x)).label = label x
  same : ∀ x y, root x = root y ↔ label x = label y

/-- `root` gives each point's leader, and `label` the label of its set. -/
def Holds (U : UnionFind) (root label : Nat → Nat) : Prop :=
  ∃ depth, Rooted U.members root depth label ∧ ∀ x, depth x ≤ U.unions

theorem holds_singletons : singletons.Holds id id :=
  ⟨fun _ => 0, by constructor <;> simp [singletons], by simp⟩

theorem Holds.label_eq (h : U.Holds root label) (x) : (U.members.get (root x)).label = label x :=
  h.elim fun _ h => h.1.labelled x

theorem Holds.same (h : U.Holds root label) : root a = root b ↔ label a = label b :=
  h.elim fun _ h => h.1.same a b

theorem Rooted.halve {fuel} (h : Rooted M root depth label) (le : depth x ≤ fuel) :
    Rooted (halve M x fuel).1 root depth label ∧ (halve M x fuel).2 = root x := by
  fun_induction UnionFind.halve with
  | case1 M x => exact ⟨h, (h.top x (by have := h.deeper x; omega)).symm⟩
  | case2 M x _ _ e => exact ⟨h, (h.top x e).symm⟩
  | case3 M x fuel member ne up ih =>
    have lt : depth up < depth x := by have := h.deeper x; have := h.deeper member.leader; grind
    have same : root up = root x := (h.up _).trans (h.up x)
    refine same ▸ ih ⟨fun y => ?_, fun y => ?_, fun y => ?_, fun y => ?_, fun y => ?_, h.same⟩ (by omega)
    all_goals clear ih
    · have := h.up y; grind
    · have := h.top y; grind
    · have := h.leads y; grind
    · have := h.deeper y; grind
    · have := h.labelled y; grind

theorem Holds.find (h : U.Holds root label) (e : U.find x = (V, r)) : V.Holds root label ∧ r = root x := by
  obtain ⟨depth, h, le⟩ := h
  cases e
  exact ⟨⟨depth, (h.halve (le x)).1, le⟩, (h.halve (le x)).2⟩

/-- The labels once the sets with the labels `x` and `y` are one. -/
def relabel (label : Nat → Nat) (x y z : Nat) : Nat := if label z = max x y then min x y else label z

theorem Holds.attach (h : U.Holds root label) (ne : root a ≠ root b) :
    ∃ root', (U.attach (root a) (root b) (min (label a) (label b))).Holds root'
      (relabel label (label a) (label b)) := by
  obtain ⟨depth, h, le⟩ := h
  have ra := h.top _ (h.leads a)
  have rb := h.top _ (h.leads b)
  refine ⟨fun x => if root x = root b then root a else root x, fun x => if x = root a then 0 else depth x + 1,
    ⟨fun x => ?_, fun x => ?_, fun x => ?_, fun x => ?_, fun x => ?_, fun x y => ?_⟩, fun x => ?_⟩
  all_goals try simp only [UnionFind.attach, Table.get_set, relabel]
  · have := h.up x; clear le; grind
  · have := h.top x; clear le; grind
  · have := h.leads x; clear le; grind
  · have := h.deeper x; clear le; grind
  · have := h.labelled x; have := h.same x a; have := h.same x b; clear le; grind
  · have := h.same x y; have := h.same x a; have := h.same x b; have := h.same y a; have := h.same y b
    clear le; grind (splits := 30)
  · have := le x; split <;> omega

theorem Holds.unite (h : U.Holds root label) (ne : root a ≠ root b) :
    ∃ root', (U.unite (root a) (root b) (min (label a) (label b))).Holds root'
      (relabel label (label a) (label b)) := by
  unfold UnionFind.unite
  split
  · have := h.attach ne.symm
    unfold relabel at this ⊢
    rwa [Nat.min_comm, Nat.max_comm] at this
  · exact h.attach ne

end Staircode.UnionFind
