import Staircode.Proofs.Extensions.Loops
import Staircode.Proofs.Extensions.TwoFunctions
/-! Our findings on the paper's questions 2 and 3, over any field. -/
namespace Staircode
variable {α F : Type} [OrderedField α] [Lean.Grind.Field F]

/-- There is no staircode for two functions. -/
theorem no_staircode_for_two_functions : ∃ (X : Augmented α) (g : Nat → α), X.n = 4 ∧ X.Metric ∧
    ¬ HasStaircode (homology F (X.ripsWith g)) Triple.IsLine :=
  Extensions.two_functions

/-- There is no staircode for H1. -/
theorem no_staircode_for_loops : ∃ X : Augmented α, X.n = 6 ∧ X.Metric ∧ X.Sorted ∧
    ¬ HasStaircode (loops F X.n X.rips) Plane.IsLine :=
  Extensions.loops_example

/-- Five points, numbered by age and with any ties, lack the obstruction: two grades where H1 maps
isomorphically to a third have equal ranks into any fourth. -/
theorem loops_need_six_points {X : Augmented α} {a a' b c : Plane α} (five : X.n ≤ 5)
    (sorted : ∀ x < X.n, ∀ y < x, X.f y ≤ X.f x) (le : a ≤ b ∧ a' ≤ b ∧ a ≤ c ∧ a' ≤ c)
    (h : ∀ p ∈ [a, a'], Injects (loops F X.n X.rips) p b ∧ Surjects (loops F X.n X.rips) p b) (m) :
    let H := loops F X.n X.rips
    HasDimension (H.chains a) (H.boundaries c) m ↔ HasDimension (H.chains a') (H.boundaries c) m :=
  Extensions.five_points five sorted le h m

end Staircode
