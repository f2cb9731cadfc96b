import Staircode.Programs.Staircases
/-! The Betti numbers of H0, ties included, by counting clusters. -/
namespace Staircode.Direct

/-- How many clusters at `(k, ε)` have none of the first `j` points. -/
def newClusters (d : Nat → Nat → Nat) (j k ε : Nat) : Nat :=
  let labels := clusters d k ε
  (List.range k).countP fun x => j ≤ x ∧ labels.getD x x = x

/-- `[β₀, β₁, β₂]` at the scale `ε` and at a value of the function where `j` points grow to `k`. -/
def betti (d : Nat → Nat → Nat) (j k : Nat) : Nat → List Nat
  | 0 =>
    let born := newClusters d j k 0
    [born, born + newClusters d 0 j 0 - newClusters d 0 k 0, 0]
  | ε + 1 =>
    -- The clusters of the edges that are present to the left or below.
    let joined := newClusters (fun v y => if v < j then d v y else d v y + 1) 0 k (ε + 1)
    [0, joined - newClusters d 0 k (ε + 1),
      joined + newClusters d 0 j ε - (newClusters d 0 j (ε + 1) + newClusters d 0 k ε)]

end Staircode.Direct
