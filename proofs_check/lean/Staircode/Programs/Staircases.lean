import Staircode.Definitions.Staircases
/-! Clusters, staircases and conquerors of a distance matrix, computed directly, one grade at a time. -/
namespace Staircode.Direct
variable (d : Nat → Nat → Nat)

/-- The pairs `(v, y)` with `y < v < k`. -/
def pairs (k : Nat) : List (Nat × Nat) := (List.range k).flatMap fun v => (List.range v).map (v, ·)

/-- Give the clusters of the two ends of an edge the smaller of their labels. -/
def merge (labels : List Nat) (e : Nat × Nat) : List Nat :=
  let a := labels.getD e.1 e.1
  let b := labels.getD e.2 e.2
  labels.map fun l => if l = max a b then min a b else l

/-- For each of the first `k` points, the oldest point of its cluster at `(k, ε)`. -/
def clusters (k ε : Nat) : List Nat :=
  ((pairs k).filter fun e => d e.1 e.2 ≤ ε).foldl merge (List.range k)

def oldest (k ε x : Nat) : Nat := (clusters d k ε).getD x x

def inStaircase (x k ε : Nat) : Bool := x < k && oldest d k ε x == x

/-- A height is one of the distances, so only those are tried. -/
def height (k x : Nat) : Option Nat :=
  (((pairs k).map fun e => d e.1 e.2).filter fun ε => oldest d k ε x < x).min?

def conqueror (k x : Nat) : Option Nat := (height d k x).map (oldest d k · x)

def staircode (j : Nat) : List Nat → List Step
  | [] => []
  | m :: groups =>
    ((List.range (j + m)).filter fun x => j ≤ x ∨ height d (j + m) x ≠ height d j x).map
      (fun x => ⟨x, j + m, height d (j + m) x, conqueror d (j + m) x⟩) ++ staircode (j + m) groups

end Staircode.Direct
