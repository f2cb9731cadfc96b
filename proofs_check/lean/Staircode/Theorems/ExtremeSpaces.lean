import Staircode.Proofs.Strata.FewConquerors
import Staircode.Proofs.Strata.Minimal
/-! Two findings on Dec and ER, for every number of points and over every field. -/
namespace Staircode
variable {α F : Type} [OrderedField α] [Lean.Grind.Field F] {n : Nat}

/-- Small subspaces do not decide Dec: some metric space of `n` points is outside Dec, and all its proper
subspaces are in ER and in Dec. -/
theorem minimal_outside_dec (four : 4 ≤ n) : ∃ X : Augmented α, X.n = n ∧ X.Sorted ∧ X.Metric ∧
    ¬ IntervalDecomposable (homology F X.rips) ∧ ∀ m e, X.ListsProperSubset m e →
      (X.subspace m e).ER id ∧ IntervalDecomposable (homology F (X.subspace m e).rips) :=
  Strata.exists_minimal_outside_dec four

/-- In Dec, at most `n - 5` points lack a constant conqueror, so none if `n ≤ 5`. Distances may be tied. -/
theorem without_conqueror_at_most {X : Augmented α} {age} (hd : X.Dissimilarity) (injective : X.Injective)
    (o : Compatible X.n X.f age) (dec : IntervalDecomposable (homology F X.rips)) :
    count X.n (X.LacksConstantConqueror age) ≤ X.n - 5 :=
  Strata.lacking_at_most hd injective o dec

/-- For every `n`, a metric space in Dec has that many. -/
theorem most_without_conqueror (five : 5 ≤ n) : ∃ X : Augmented α, X.n = n ∧ X.Sorted ∧ X.Metric ∧
    IntervalDecomposable (homology F X.rips) ∧ count n (X.LacksConstantConqueror id) = n - 5 :=
  Strata.exists_most_lacking five

end Staircode
