import Staircode.Proofs.Staircases.DeterminedMetrics
import Staircode.Proofs.Staircases.Stability
import Staircode.Proofs.Staircases.Ultrametrics
/-! Findings on the paper's questions 4 and 5: stability, and what a staircode determines. -/
namespace Staircode
open Augmented
variable {α : Type} [OrderedField α] (F : Type) [Lean.Grind.Field F] {X : Augmented α}

/-- "There is no α": two spaces have staircodes at distance 0, and modules at least 1/2 apart. -/
theorem no_lower_stability_bound : ∃ X Y : Augmented α, X.Metric ∧ Y.Metric ∧
    StaircodesNear F 0 X Y ∧ StaircodesNear F 0 Y X ∧
    ∀ δ, 2 * δ < 1 → ¬ Interleaved F δ (homology F X.rips) (homology F Y.rips) :=
  Treegrams.no_lower_bound Lean.Grind.Field.zero_ne_one.symm

/-- "There is no β": two spaces without ties are as near as one likes, and their staircodes 1/2 apart. -/
theorem no_upper_stability_bound {δ : α} (pos : 0 < δ) (small : δ < 1) : ∃ X Y : Augmented α,
    (∀ Z ∈ [X, Y], Z.Metric ∧ ∀ x < Z.n, ∀ y < x, Z.f x ≠ Z.f y) ∧
    GromovHausdorffNear δ X Y ∧ ∀ η, 0 ≤ η → 2 * η < 1 → ¬ StaircodesNear F η X Y :=
  Treegrams.no_upper_bound Lean.Grind.Field.zero_ne_one.symm pos small

/-- Among all positive distances, the staircode determines exactly the towers of stars. -/
theorem determined_iff_tower_of_stars (sorted : X.Sorted) (s : X.Semimetric) :
    X.Determined Semimetric ↔ X.TowerOfStars :=
  Treegrams.determined_iff sorted s

/-- Among metrics it determines more. -/
theorem more_metrics_are_determined :
    ∃ X : Augmented α, X.Sorted ∧ X.Metric ∧ X.Determined Metric ∧ ¬ X.TowerOfStars :=
  Treegrams.tripod_determined

/-- But not if the longest distance is below twice the shortest. -/
theorem narrow_metrics_are_determined_alike {low : α} (sorted : X.Sorted) (s : X.Semimetric)
    (narrow : ∀ x < X.n, ∀ y < X.n, x ≠ y → low ≤ X.d x y ∧ X.d x y < 2 * low) :
    X.Determined Metric ↔ X.TowerOfStars :=
  Treegrams.determined_metric_iff sorted s narrow

/-- `L` lists, once each, the ultrametrics whose staircases are the rectangles of the heights ∞, `h 1`, ...,
`h n`. Their number is the product, over the points, of the older points of greater height. -/
theorem ultrametrics_with_heights {n : Nat} {f h : Nat → α} (pos : ∀ x < n + 1, 0 < x → 0 < h x)
    (sorted : ∀ x < n + 1, ∀ y < x, f y < f x) : ∃ L : List (Nat → Nat → α),
    L.length = ((List.range' 1 n).map fun x => count x fun y => y = 0 ∨ h x < h y).prod ∧
    L.Pairwise (fun d d' => ∃ x < n + 1, ∃ y < n + 1, d x y ≠ d' x y) ∧
    ∀ d, let X : Augmented α := ⟨n + 1, f, d⟩
      (X.Ultrametric ∧ ∀ x < X.n, ∀ p, X.staircase id x p ↔ f x ≤ p.σ ∧ 0 ≤ p.ε ∧ (0 < x → p.ε < h x)) ↔
      ∃ d' ∈ L, ∀ x < X.n, ∀ y < X.n, d x y = d' x y :=
  Treegrams.count_ultrametrics pos sorted

end Staircode
