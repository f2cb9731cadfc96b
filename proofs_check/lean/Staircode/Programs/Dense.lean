import Staircode.Programs.Paper
/-! The method `dense`: the sieve, with each of its rules for dropping an edge. This is a model to reason
about, and is not meant to be fast. The number `limit` stands for infinity. -/
namespace Staircode

/-- All that the kernel decides by rules of thumb, for each point `v`. The theorem holds for any choices. -/
structure SieveChoices where
  /-- What a screen gives in place of the key. Without a screen, the key itself. -/
  lower : (v x : Nat) → Nat
  /-- The point whose edge is kept untested: the nearest, or the one that seems so. -/
  near : (v : Nat) → Nat
  /-- The anchors of the first and the second test. -/
  (anchor secondAnchor : (v : Nat) → Nat)
  /-- Whether so many edges pass that the exact pass takes over. -/
  crowded : (v : Nat) → Bool
  /-- Points that pass the first test, and all tests, because they may be the nearest older point. -/
  (tied nearest : (v : Nat) → List Nat)
  endsBatch : (v : Nat) → Bool
  /-- The anchors that are measured anew at the end of a batch, each with its point. -/
  renewed : (v : Nat) → List (Nat × Nat)

structure Sieve where
  forest : Forest
  /-- For each anchor, a bound of its chain distance to each point. -/
  reach : Nat → Table Nat

namespace Sieve
variable (d : Nat → Nat → Nat) (limit : Nat) (C : SieveChoices) (T : Tuning)

/-- The edge to `near`, and those that beat the chain v - near - anchor - x. -/
def passing (S : Sieve) (v : Nat) : List Nat :=
  let (near, reach) := (C.near v, (S.reach (C.anchor v)).get)
  near :: (List.range S.forest.size).filter fun x =>
    C.lower v x < min (max (reach x) (max (d v near) (reach near))) limit ∧ x ≠ near

/-- Hand the bottlenecks up the forest, from young to old, and list the edges that stay. -/
def staying (L : Links) (bottleneck : Table WeightedEdge) : Nat → List WeightedEdge
  | 0 => []
  | x + 1 =>
    match L.get x with
    | none => bottleneck.get x :: staying L bottleneck x
    | some l =>
      let next := handUp bottleneck x l.parent ⟨l.height, x, l.parent⟩
      next.2 :: staying L next.1 x

/-- The edges that enter the spanning tree. -/
def negativeEdges (S : Sieve) (v : Nat) : List Nat :=
  ((staying S.forest.links (.of fun x => ⟨d v x, v, x⟩) S.forest.size).filter (·.younger = v)).map (·.older)

/-- The first test, by the sieve as it was when the batch began. Edges inside the batch all pass. -/
def sift (S : Sieve) (v : Nat) : List Nat :=
  let recent := List.range' S.forest.size (v - S.forest.size)
  let passed := if C.crowded v then S.negativeEdges d v else S.passing d limit C v
  (passed ++ recent ++ C.tied v).filter fun x => x < v ∧ d v x < limit

/-- Give `v` its bounds through its shortest edge, and keep the edges that beat them. -/
def siftAgain (reach : Nat → Table Nat) (v : Nat) : List Nat → (Nat → Table Nat) × List Nat
  | [] => (reach, [])
  | first :: rest =>
    let shortest := (first :: rest).minOn (d v) (by simp)
    let reach a := (reach a).set v (max (d v shortest) ((reach a).get shortest))
    let bound := (reach (C.secondAnchor v)).get
    (reach, (first :: rest).filter fun x => d v x < max (bound v) (bound x) ∨ x = shortest)

def measurePath (L : Links) (reach : Table Nat) (point highest : Nat) : Table Nat :=
  match _h : L.get point with
  | none => reach.set point highest
  | some l => measurePath L (reach.set point highest) l.parent (max highest l.height)
termination_by point
decreasing_by exact Links.parent_lt _h

/-- The highest link on the path in the forest from `anchor` to each point. -/
def measureFrom (F : Forest) (anchor : Nat) : Table Nat :=
  (List.range F.size).foldl (init := measurePath F.links (.of fun _ => limit) anchor 0) fun reach x =>
    match F.links.get x with
    | some l => if limit ≤ reach.get x then reach.set x (max l.height (reach.get l.parent)) else reach
    | none => reach

def renew (S : Sieve) (anchors : List (Nat × Nat)) : Sieve :=
  anchors.foldl (init := S) fun S (anchor, point) =>
    { S with reach := fun a => if a = anchor then measureFrom limit S.forest point else S.reach a }

/-- The next point arrives with its sifted edges. Also returns those that mattered to the sieve's forest. -/
def add (S : Sieve) (sifted : List Nat) : Sieve × List Nat :=
  let v := S.forest.size
  let again := siftAgain d C S.reach v sifted
  let added := S.forest.arrive T (candidates d limit v again.2)
  (⟨added.1, again.1⟩, added.2.map (·.older))

/-- The sieve after `k` points, and as it was when the batch began. -/
def after : Nat → Sieve × Sieve
  | 0 => (⟨{}, fun _ => .of fun _ => limit⟩, ⟨{}, fun _ => .of fun _ => limit⟩)
  | v + 1 =>
    let (S, start) := after v
    let S := (S.add d limit C T (start.sift d limit C v)).1
    if C.endsBatch v then (S.renew limit (C.renewed v), S.renew limit (C.renewed v)) else (S, start)

/-- The older points whose edges to `v` reach the recorder. -/
def kept (v : Nat) : List Nat :=
  let (S, start) := after d limit C T v
  C.nearest v ++ (S.add d limit C T (start.sift d limit C v)).2

end Sieve
end Staircode
