import Staircode.Definitions.Strata
/-! Subspaces, and the points that keep a space out of ER. -/
namespace Staircode.Augmented
variable {α : Type} [OrderedField α] (X : Augmented α)

/-- The subspace on the points `e 0, ..., e (m - 1)`. -/
def subspace (m : Nat) (e : Nat → Nat) : Augmented α := ⟨m, fun i => X.f (e i), fun i j => X.d (e i) (e j)⟩

/-- `e 0 < ... < e (m - 1)` are points of `X`, and not all of them. -/
def ListsProperSubset (m : Nat) (e : Nat → Nat) : Prop :=
  (∀ i < m, e i < X.n ∧ ∀ j < i, e j < e i) ∧ ∃ x < X.n, ∀ i < m, e i ≠ x

/-- `x` is not the oldest point, and no point conquers it at every `σ`. -/
def LacksConstantConqueror (age : Nat → Nat) (x : Nat) : Prop :=
  (∃ y < X.n, age y < age x) ∧ ¬ ∃ q, ∀ σ, X.f x ≤ σ → X.Conquers age σ x q

end Staircode.Augmented
