import Staircode.Proofs.Kissing.NewEdges
import Staircode.Proofs.Paper
import Staircode.Proofs.Paper.Dendrograms
import Staircode.Proofs.Pruning.Boxes
import Staircode.Proofs.Pruning.Chains
import Staircode.Proofs.Pruning.Dense
/-! The algorithms give the steps and conquerors of the definition. Lengths may tie, be 0 or be missing, and
`groups` says how many points share each value of the function. -/
namespace Staircode
variable {d : Nat → Nat → Nat} {limit k v : Nat} {α : Type} [OrderedField α]

/-- **The elder forest**, with its jumps and Kruskal rebuilds, logs the decorated staircode of its edges. -/
theorem forest_correct (edges : Nat → List (Nat × Nat)) (groups : List Nat) (tuning : Tuning) :
    (compute edges groups tuning).toList = staircode (.ofLists edges) 0 groups :=
  compute_eq edges groups

/-- The same with every entry of a matrix as an edge. -/
theorem forest_correct_on_matrix (d : Nat → Nat → Nat) (groups : List Nat) :
    (computeDense d groups).toList = staircode (.ofDist d) 0 groups :=
  computeDense_eq d groups

/-- At the end the forest has the heights of the definition, and each link joins points of one cluster. -/
theorem forest_links (edges : Nat → List (Nat × Nat)) (groups : List Nat) (tuning : Tuning) (x : Nat) :
    let links := (recordEdges tuning edges groups).2.links
    links.height x = height (.ofLists edges) groups.sum x ∧
      ∀ l, links.get x = some l → Connected (.ofLists edges) groups.sum l.height x l.parent :=
  recordEdges_links tuning edges groups x

/-- **The paper's algorithm** (Theorem 6.1 (a), but for the running time) gives the decorated staircode. -/
theorem paper_correct (d : Nat → Nat → Nat) (limit : Nat) (groups : List Nat) (tuning : Tuning) :
    (paper d limit groups tuning).toList = staircode (.below d limit) 0 groups :=
  paper_eq d limit groups tuning

/-- **Lemmas 6.2 and C.6.** The dendrograms at the values of the function determine the steps. In each, the
elder-rule bar of a point ends at its lowest step so far. A conqueror is the oldest of the block there. -/
theorem staircode_from_dendrograms (X : Space) (groups : List Nat) :
    let size i := (groups.take i).sum
    (∀ Y, (∀ i, dendrogram Y (size i) = dendrogram X (size i)) →
      staircode Y 0 groups = staircode X 0 groups) ∧
    (∀ i x ε, Elder (dendrogram X (size i)) id x ε ↔
      x < size i ∧ ∀ s ∈ staircode X 0 groups, s.point = x → s.present ≤ size i → ∀ h ∈ s.height, ε < h) ∧
    ∀ s ∈ staircode X 0 groups,
      s.conqueror = s.height.bind fun h => least (dendrogram X s.present h s.point) :=
  ⟨fun _ same => Dendrograms.determined (by simpa using same), Dendrograms.bar_iff, Dendrograms.conqueror_eq⟩

/-! ### Dropping edges -/

/-- **Enough edges give the same staircode**, also where rounding gives different keys one length. -/
theorem pruning_correct {kept : Nat → List Nat} {length : Nat → Nat} (enough : ∀ v, Enough d limit v (kept v))
    (rising : ∀ a b, a ≤ b → length a ≤ length b) (groups : List Nat) (tuning : Tuning) :
    let edges v := (candidates d limit v (kept v)).map fun e => (e.1, length e.2)
    (compute edges groups tuning).toList = staircode (.map length (.below d limit)) 0 groups :=
  pruning_eq enough rising groups tuning

/-- **The method `dense` keeps enough** after all four of its tests, whatever anchors and batches it chooses,
and with any screen that gives lower bounds. -/
theorem dense_keeps_enough (choices : SieveChoices) (screen : ∀ v x, choices.lower v x ≤ d v x)
    (tuning : Tuning) (v : Nat) : Enough d limit v (Sieve.kept d limit choices tuning v) :=
  Sieve.enough_kept screen v

/-- **The stages of `dense` keep enough.** Take the forest of the first `m` points, and link each later point
to its nearest older one. Keep that edge, and drop any whose ends the links join at no larger scale. Paths
over anchors are such chains, even where an anchor is younger than `v`. -/
theorem dense_stages_keep_enough {links : Links} {m : Nat} {kept : List Nat} (new : m ≤ v)
    (sound : ∀ x l, links.get x = some l →
      if x < m then ChainBound d limit m l.height x l.parent else l.height = d x l.parent)
    (nearest : ∀ l, links.get v = some l → l.parent ∈ kept)
    (rule : ∀ x < v, d v x < limit →
      x ∈ kept ∨ Chain (fun a b => ∃ l ∈ links.within (d v x) a, l.parent = b) v x) :
    Enough d limit v kept :=
  enough_of_paths new sound nearest rule

/-- **The method `tree` keeps enough**, once its search has passed every older point that has an edge. -/
theorem tree_keeps_enough {seen witnesses emitted : List Nat}
    (search : Search d limit v seen witnesses emitted) (all : ∀ x < v, d v x < limit → x ∈ seen) :
    Enough d limit v (emitted ++ witnesses) :=
  search.enough all

/-- **The chains of `tree`** give what `Search.chained` asks for, between any box that holds `v` and any box
that holds `x`. They start from a forest of the first `m` points, however stale. -/
theorem tree_chains_correct {links : Links} {m x : Nat} {own other : Box} (count : Nat)
    (seed nearest : Nat → Nat)
    (sound : ∀ x l, links.get x = some l → ChainBound d limit m l.height x l.parent)
    (hv : v ∈ own.points) (hx : x ∈ other.points) (new : m ≤ v) (older : x < v) :
    let chains := Chains.anchored links m limit count seed
    let r := chains.across (chains.ofBox d limit m nearest own) (chains.ofBox d limit m nearest other)
    r < limit → d v (nearest v) ≤ r ∧ ChainBound d limit v r (nearest v) x :=
  (Chains.sound_anchored sound count seed).across hv hx new older rfl

/-- **The box tests of `tree`**, in exact arithmetic, for the Euclidean, Manhattan and Chebyshev norms. On
each axis `side` is the side of a box around `x` that v → y points away from. If the test on those sides
passes, then `x` is no farther from `y` than from `v`. -/
theorem tree_boxes_correct {n : Nat} {v y x side : Nat → α}
    (box : ∀ i < n, (y i < v i → x i ≤ side i) ∧ (v i < y i → side i ≤ x i)) :
    (squaredEuclidean n v y ≤ 2 * sum n (fun i => (side i - v i) * (y i - v i)) →
      squaredEuclidean n y x ≤ squaredEuclidean n v x) ∧
    (0 ≤ sum n (fun i => gap (side i) (v i) - gap (side i) (y i)) →
      sum n (fun i => gap (y i) (x i)) ≤ sum n fun i => gap (v i) (x i)) ∧
    ∀ r, (∀ i < n, gap (v i) (x i) ≤ r ∧ (v i < y i → y i - side i ≤ r) ∧ (y i < v i → side i - y i ≤ r)) →
      ∀ i < n, gap (y i) (x i) ≤ r :=
  ⟨Boxes.euclidean box, Boxes.manhattan box, Boxes.chebyshev box⟩

/-! ### Minimum spanning trees -/

/-- **Lemma C.1**, and its converse: the tree lacks just the edges that are longest on a cycle. -/
theorem cycle_property {T : List (Nat × Nat)} {y : Nat} (minimum : MinimumSpanningTree d k T)
    (distinct : DistinctLengths d k) (older : y < v) (present : v < k) :
    (v, y) ∉ T ↔ LongestOnCycle d k v y :=
  SpanningTrees.cycle_property minimum distinct older present

/-- **Lemma C.2**, with the best bounds in dimension `n` = 1, 2 and 3. The new point `k` has at most
`kissingBound n` edges in the tree, and opposite any two lies a longest side of their triangle. With ties
broken, no other edge enters. Where numbers have square roots, the bounds 2, 6 and 12 are reached. -/
theorem few_new_tree_edges (α : Type) [OrderedField α] (n : Nat) :
    (∀ (P : Nat → Nat → α) d k T, RanksEuclidean n P d (k + 1) → MinimumSpanningTree d (k + 1) T →
      (T.filter (·.1 = k)).length ≤ kissingBound n ∧
      (∀ a b, (k, a) ∈ T → (k, b) ∈ T → b < a → d k a ≤ d a b ∧ d k b ≤ d a b) ∧
      ∀ S, MinimumSpanningTree d k S → DistinctLengths d k → ∀ e ∈ T, e ∉ S → e.1 = k) ∧
    (1 ≤ n → n ≤ 3 → (∀ r : α, 0 ≤ r → ∃ s : α, 0 ≤ s ∧ s ^ 2 = r) →
      ∃ (P : Nat → Nat → α) (d : Nat → Nat → Nat) (k : Nat) (T : List (Nat × Nat)),
        RanksEuclidean n P d (k + 1) ∧ MinimumSpanningTree d (k + 1) T ∧
        (T.filter (·.1 = k)).length = kissingBound n) :=
  ⟨fun _ _ _ _ => Kissing.new_edges, Kissing.degree_reached⟩

end Staircode
