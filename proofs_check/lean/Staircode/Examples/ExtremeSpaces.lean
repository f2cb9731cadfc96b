import Staircode.Theorems.ExtremeSpaces
/-! The findings on subspaces and on constant conquerors, on ten points over the rationals. -/
namespace Staircode.Examples.ExtremeSpaces
open Strata Treegrams

/-- Deleting point 4 leads into Dec. -/
theorem nine_of_ten : ∃ X : Augmented Rat, ¬ IntervalDecomposable (homology Rat X.rips) ∧
    IntervalDecomposable (homology Rat (X.subspace 9 fun i => if i < 4 then i else i + 1).rips) :=
  let ⟨X, ten, _, _, outside, inside⟩ := minimal_outside_dec (α := Rat) (F := Rat) (n := 10) (by omega)
  ⟨X, outside, (inside _ _ (by rw [Augmented.ListsProperSubset, ten]; decide)).2⟩

/-- A space that meets the bound. -/
theorem five_of_ten : ∃ X : Augmented Rat, count 10 (X.LacksConstantConqueror id) = 5 ∧
    count X.n (X.LacksConstantConqueror id) ≤ X.n - 5 :=
  let ⟨X, _, sorted, metric, dec, five⟩ := most_without_conqueror (α := Rat) (F := Rat) (n := 10) (by omega)
  ⟨X, five, without_conqueror_at_most (dissimilarity_of_metric metric) (injective_of_sorted sorted)
    (sorted_compatible sorted) dec⟩

end Staircode.Examples.ExtremeSpaces
