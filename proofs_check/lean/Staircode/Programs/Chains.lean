import Staircode.Programs.Forest
/-! The bounds of the chain distance by which the method `tree` skips points and boxes, as `chains.pyx` finds
them. This is a model to reason about, and is not meant to be fast. The number `limit` stands for infinity. -/
namespace Staircode

/-- A point, or each point of a box, is joined to this anchor at the scale `reach`. -/
structure AnchorBound where
  (anchor reach : Nat)

/-- A box of the k-d tree. One with many children is `both (both first second) third`, and so on. -/
inductive Box
  | point (x : Nat)
  | both (first rest : Box)

def Box.points : Box → List Nat
  | point x => [x]
  | both first rest => first.points ++ rest.points

structure Chains where
  bounds : Table AnchorBound
  /-- The scale at which two anchors join. -/
  between : Nat → Nat → Nat

namespace Chains

/-- Let `x` use the anchor of `y`, to which a link of this height joins it, if that is better. -/
def offer (bounds : Table AnchorBound) (x y height : Nat) : Table AnchorBound :=
  let reach := max (bounds.get y).reach height
  if reach < (bounds.get x).reach then bounds.set x ⟨(bounds.get y).anchor, reach⟩ else bounds

def down (L : Links) (C : Chains) (x : Nat) : Chains :=
  match L.get x with
  | none => C
  | some l =>
    let bounds := offer C.bounds x l.parent l.height
    let (own, up) := (bounds.get x, bounds.get l.parent)
    ⟨bounds, fun a b =>
      if a = own.anchor ∧ b = up.anchor ∨ b = own.anchor ∧ a = up.anchor
      then min (C.between a b) (max l.height (max own.reach up.reach)) else C.between a b⟩

def relax (between : Nat → Nat → Nat) (via row : Nat) (a b : Nat) : Nat :=
  if a = row then min (between a b) (max (between a via) (between via b)) else between a b

/-- Bound the first `m` points, whose links are `L`: one pass up, one down, and Floyd and Warshall's on the
`count` anchors. The anchor `a` is the point `seed a`. -/
def anchored (L : Links) (m limit count : Nat) (seed : Nat → Nat) : Chains :=
  let bounds := (List.range count).foldl (fun t a => t.set (seed a) ⟨a, 0⟩) (.of fun _ => ⟨0, limit⟩)
  let bounds := (List.range m).reverse.foldl (init := bounds) fun bounds x =>
    (L.get x).elim bounds fun l => offer bounds l.parent x l.height
  let C := (List.range m).foldl (down L) ⟨bounds, fun a b => if a = b then 0 else limit⟩
  ⟨C.bounds, (List.range count).foldl (fun t via => (List.range count).foldl (relax · via) t) C.between⟩

variable (C : Chains) (d : Nat → Nat → Nat) (limit m : Nat) (nearest : Nat → Nat)

/-- A point from `m` on goes through its nearest older point, if it has one. -/
def ofPoint (x : Nat) : AnchorBound :=
  if x < m then C.bounds.get x
  else if nearest x < x then
    let bound := ofPoint (nearest x)
    ⟨bound.anchor, max bound.reach (d x (nearest x))⟩
  else ⟨0, limit⟩

/-- The scale at which whatever lies under the one bound is joined to whatever lies under the other. -/
def across (a b : AnchorBound) : Nat := max a.reach (max b.reach (C.between a.anchor b.anchor))

/-- A box takes the anchor of its first child. -/
def ofBox : Box → AnchorBound
  | .point x => C.ofPoint d limit m nearest x
  | .both first rest =>
    let bound := ofBox first
    ⟨bound.anchor, C.across bound (ofBox rest)⟩

end Chains
end Staircode
