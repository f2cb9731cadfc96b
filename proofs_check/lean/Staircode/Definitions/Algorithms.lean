import Staircode.Definitions.Staircases
/-! What the theorems on the algorithms speak of. The algorithms themselves are in `Programs/`. -/
namespace Staircode

structure WeightedEdge where
  (length younger older : Nat)

/-- The space with exactly these edges `(y, w)` from each point. -/
def Space.ofLists (edges : Nat → List (Nat × Nat)) : Space := fun v y w => (y, w) ∈ edges v

/-- The space of a distance matrix in which the entries from `limit` on mean no edge. -/
def Space.below (d : Nat → Nat → Nat) (limit : Nat) : Space := fun v y w => w = d v y ∧ w < limit

/-- The methods compare *keys*, such as squared distances, and then turn them into lengths. -/
def Space.map (length : Nat → Nat) (X : Space) : Space := fun v y w => ∃ key, X v y key ∧ w = length key

/-- The single-linkage dendrogram of the first `k` points: which two share a block at the scale `ε`. -/
def dendrogram (X : Space) (k ε x y : Nat) : Prop := x < k ∧ Connected X k ε x y

/-! ### Dropping edges -/

/-- The edges from `v` to the points `kept`. -/
def candidates (d : Nat → Nat → Nat) (limit v : Nat) (kept : List Nat) : List (Nat × Nat) :=
  (kept.filter (d v · < limit)).map fun y => (y, d v y)

/-- For each edge from `v` to an older `x`, some kept edge is no longer, and its end was joined to `x` at that
scale before `v` arrived. -/
def Enough (d : Nat → Nat → Nat) (limit v : Nat) (kept : List Nat) : Prop :=
  ∀ x < v, d v x < limit → ∃ y ∈ kept, d v y ≤ d v x ∧ Connected (.below d limit) v (d v x) y x

/-- `r` bounds the chain distance of `x` and `y` among the first `k` points, or is infinite. -/
def ChainBound (d : Nat → Nat → Nat) (limit k r x y : Nat) : Prop :=
  r < limit → Connected (.below d limit) k r x y

/-- Neither the edge from `v` to `y` nor that from `y` to `x` is longer than that from `v` to `x`. -/
def Hides (d : Nat → Nat → Nat) (v y x : Nat) : Prop := d v y ≤ d v x ∧ d (max y x) (min y x) ≤ d v x

/-- The states that the search of the method `tree` can reach for the point `v`, whatever order the k-d tree
visits the older points in. To skip a box is to skip each of its points. -/
inductive Search (d : Nat → Nat → Nat) (limit v : Nat) : (seen witnesses emitted : List Nat) → Prop
  | start : Search d limit v [] [] []
  /-- Skip a point that a witness hides. An older duplicate of `v` hides all. -/
  | hidden {S W E x y} : Search d limit v S W E → x < v → y ∈ W → Hides d v y x →
      Search d limit v (x :: S) W E
  /-- Skip a point that is no nearer than a chain through the nearest older point. -/
  | chained {S W E x near r} : Search d limit v S W E → near ∈ S → d v near ≤ r →
      ChainBound d limit v r near x → r ≤ d v x → Search d limit v (x :: S) W E
  /-- Make a witness of a point, and drop any earlier witnesses that it hides. -/
  | addWitness {S W E x} (stays : Nat → Bool) : Search d limit v S W E → x < v →
      (∀ y ∈ W, stays y ∨ Hides d v x y) → Search d limit v (x :: S) (x :: W.filter stays) E
  /-- Make room among the witnesses. -/
  | emit {S W E} (y) : Search d limit v S W E → Search d limit v S (W.erase y) (y :: E)

/-! ### Minimum spanning trees -/

/-- `T` lists the edges `(v, y)`, with `y` the older end, of a spanning tree of the first `k` points. -/
structure SpanningTree (k : Nat) (T : List (Nat × Nat)) : Prop where
  edges : ∀ e ∈ T, e.2 < e.1 ∧ e.1 < k
  length : T.length = k - 1
  connects : ∀ x < k, Chain (fun v y => (v, y) ∈ T) x 0

/-- No spanning tree has a smaller total length. -/
def MinimumSpanningTree (d : Nat → Nat → Nat) (k : Nat) (T : List (Nat × Nat)) : Prop :=
  SpanningTree k T ∧ ∀ S, SpanningTree k S → (T.map d.uncurry).sum ≤ (S.map d.uncurry).sum

/-- The edge from `v` to `y` is the longest of a cycle: shorter edges join its ends. -/
def LongestOnCycle (d : Nat → Nat → Nat) (k v y : Nat) : Prop :=
  Chain (fun a b => b < a ∧ a < k ∧ d a b < d v y) v y

/-- No two edges among the first `k` points are equally long. -/
def DistinctLengths (d : Nat → Nat → Nat) (k : Nat) : Prop :=
  ∀ a < k, ∀ b < a, ∀ v < k, ∀ y < v, d a b = d v y → a = v ∧ b = y

end Staircode
