import Staircode.Proofs.Staircases.DeterminedMetrics
import Staircode.Proofs.Staircases.Stability
import Staircode.Proofs.Staircases.Ultrametrics
/-! Main statements on staircases. -/
namespace Staircode

/-- The direct programs compute the clusters, staircases, heights, conquerors and steps of the definitions. -/
theorem direct_programs_correct (d : Nat → Nat → Nat) :
    (∀ k ε x, least (Connected (.ofDist d) k ε x) = some (Direct.oldest d k ε x)) ∧
    (∀ x k ε, Staircase (.ofDist d) x k ε ↔ Direct.inStaircase d x k ε) ∧
    (∀ k x, height (.ofDist d) k x = Direct.height d k x) ∧
    (∀ k x, conqueror (.ofDist d) k x = Direct.conqueror d k x) ∧
    ∀ j groups, staircode (.ofDist d) j groups = Direct.staircode d j groups :=
  ⟨@Direct.least_connected d, fun _ _ _ => Direct.staircase_iff, @Direct.height_eq d, @Direct.conqueror_eq d,
    Direct.staircode_eq⟩

end Staircode
