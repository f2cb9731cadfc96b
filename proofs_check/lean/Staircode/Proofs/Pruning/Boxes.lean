import Staircode.Proofs.Kissing.Sums
/-! The test of a box against a witness, in exact arithmetic. On each axis the worst case is the side of the
box that v → y points away from. -/
namespace Staircode.Boxes
open Kissing
variable {α : Type} [OrderedField α] {n : Nat} {v y x side : Nat → α}
variable (worst : ∀ i < n, (y i < v i → x i ≤ side i) ∧ (v i < y i → side i ≤ x i))
include worst

theorem euclidean (test : squaredEuclidean n v y ≤ 2 * sum n fun i => (side i - v i) * (y i - v i)) :
    squaredEuclidean n y x ≤ squaredEuclidean n v x := by
  have : sum n (fun i => (y i - x i) ^ 2 + 2 * ((side i - v i) * (y i - v i))) ≤
      sum n fun i => (v i - x i) ^ 2 + (v i - y i) ^ 2 := sum_le fun i lt => by
    have := worst i lt
    clear worst test
    rcases Std.lt_trichotomy (y i) (v i) with h | h | h
    · have := mul_nonneg (a := side i - x i) (b := v i - y i) (by grind) (by grind); grind
    · grind
    · have := mul_nonneg (a := x i - side i) (b := y i - v i) (by grind) (by grind); grind
  simp only [sum_plus, sum_scale, squaredEuclidean] at *
  clear worst; grind

theorem manhattan (test : 0 ≤ sum n fun i => gap (side i) (v i) - gap (side i) (y i)) :
    sum n (fun i => gap (y i) (x i)) ≤ sum n fun i => gap (v i) (x i) := by
  have : sum n (fun i => gap (y i) (x i) + (gap (side i) (v i) - gap (side i) (y i))) ≤
      sum n fun i => gap (v i) (x i) := sum_le fun i lt => by
    have := worst i lt
    clear worst test; unfold gap; grind
  rw [sum_plus] at this
  clear worst; grind

theorem chebyshev (r : α)
    (test : ∀ i < n, gap (v i) (x i) ≤ r ∧ (v i < y i → y i - side i ≤ r) ∧ (y i < v i → side i - y i ≤ r)) :
    ∀ i < n, gap (y i) (x i) ≤ r := fun i lt => by
  have := worst i lt; have := test i lt
  clear worst test; unfold gap at *; grind

end Staircode.Boxes
