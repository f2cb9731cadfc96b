import Staircode.Proofs.Diagram.Dec
/-! Our findings on the generalized persistence diagram, over any field and on the plane of any ordered
field. -/
namespace Staircode
variable {α F : Type} [OrderedField α] [Lean.Grind.Field F] {X : Augmented α} {age : Nat → Nat}

/-- The generalized rank over an interval counts the blocks of the join that meet its first points. -/
theorem generalized_rank (o : Compatible X.n X.f age) {J} (interval : IsInterval J) (m) :
    HasGeneralizedRank (homology F X.rips) J m ↔ m = count X.n (X.Survives age · J) :=
  Diagram.generalized_rank o interval m

open Classical in
/-- The diagram exists. It has one term for each point, which lives on staircases inside the point's own. -/
theorem diagram_by_points (o : Compatible X.n X.f age) : ∃ term : Nat → SignedSets (Plane α),
    IsDiagram (homology F X.rips) ((List.range X.n).flatMap term) ∧
    ∀ x, Inverts (term x) (fun J => if X.Survives age x J then 1 else 0) ∧
      ∀ e ∈ term x, IsStaircaseFrom (X.f x) e.2 ∧ ∀ p, e.2 p → X.staircase age x p :=
  Diagram.diagram_by_points o

/-- The diagram is unique. -/
theorem diagram_unique {D D'} (h : IsDiagram (homology F X.rips) D) (h' : IsDiagram (homology F X.rips) D')
    {I} (nonempty : ∃ p, I p) : D.total (· = I) = D'.total (· = I) :=
  Diagram.diagram_unique h h' I nonempty

open Classical in
/-- The term of a point is its staircase exactly when the point survives on all of that. -/
theorem term_is_staircase (X : Augmented α) (age x) :
    Inverts [(1, X.staircase age x)] (fun J => if X.Survives age x J then 1 else 0) ↔
      X.Survives age x (X.staircase age x) :=
  Diagram.term_is_staircase X age x

/-- The diagram is the staircode exactly when that is a barcode: without ties in `f`, exactly in Dec. -/
theorem diagram_is_staircode_iff_dec (hd : X.Dissimilarity) (o : Compatible X.n X.f age) :
    let H := homology F X.rips; let staircode := (List.range X.n).map fun x => (1, X.staircase age x)
    (IsDiagram H staircode ↔ IsBarcode H X.n (X.staircase age)) ∧
    (X.Injective → (IsDiagram H staircode ↔ IntervalDecomposable H)) :=
  Diagram.diagram_is_staircode hd o

end Staircode
