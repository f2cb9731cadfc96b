import Staircode.Proofs.Paper
import Staircode.Proofs.Paper.SpanningTrees
import Staircode.Proofs.Pruning.Chains
import Staircode.Proofs.Pruning.Dense
/-! The algorithms give the steps and conquerors of the definition. Lengths may tie, be 0 or be missing, and
`groups` says how many points share each value of the function. -/
namespace Staircode
variable {d : Nat → Nat → Nat} {limit k v : Nat} {T : List (Nat × Nat)}

/-- **The elder forest**, with its jumps and its Kruskal rebuilds, logs the decorated staircode of its edges. -/
theorem forest_correct (edges : Nat → List (Nat × Nat)) (groups : List Nat) (tuning : Tuning) :
    (compute edges groups tuning).toList = staircode (.ofLists edges) 0 groups :=
  compute_eq edges groups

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

/-! ### Dropping edges -/

/-- **Enough edges give the same staircode**, also where rounding gives different keys one length. -/
theorem pruning_correct {kept : Nat → List Nat} {length : Nat → Nat} (enough : ∀ v, Enough d limit v (kept v))
    (rising : ∀ a b, a ≤ b → length a ≤ length b) (groups : List Nat) (tuning : Tuning) :
    let edges v := (candidates d limit v (kept v)).map fun (y, key) => (y, length key)
    (compute edges groups tuning).toList = staircode (.map length (.below d limit)) 0 groups :=
  pruning_eq enough rising groups tuning

/-- **The method `dense` keeps enough**, after all four of its tests, whatever it chooses as anchors and batches,
and with any screen that gives lower bounds. -/
theorem dense_keeps_enough (choices : SieveChoices) (screen : ∀ v x, choices.lower v x ≤ d v x)
    (tuning : Tuning) (v : Nat) : Enough d limit v (Sieve.kept d limit choices tuning v) :=
  Sieve.enough_kept screen v

/-- **The method `tree` keeps enough**, once its search has passed every older point that has an edge. -/
theorem tree_keeps_enough {seen witnesses emitted : List Nat} (search : Search d limit v seen witnesses emitted)
    (all : ∀ x < v, d v x < limit → x ∈ seen) : Enough d limit v (emitted ++ witnesses) :=
  search.enough all

/-- **The chains of `tree`** give what `Search.chained` asks for, between any box that holds `v` and any box that
holds `x`. They start from a forest of the first `m` points, however stale. -/
theorem tree_chains_correct {links : Links} {m x : Nat} {own other : Box} (count : Nat) (seed nearest : Nat → Nat)
    (true_links : ∀ x l, links.get x = some l → ChainBound d limit m l.height x l.parent)
    (hv : v ∈ own.points) (hx : x ∈ other.points) (new : m ≤ v) (older : x < v) :
    let chains := Chains.anchored links m limit count seed
    let r := chains.across (chains.ofBox d limit m nearest own) (chains.ofBox d limit m nearest other)
    r < limit → d v (nearest v) ≤ r ∧ ChainBound d limit v r (nearest v) x :=
  (Chains.sound_anchored true_links count seed).across hv hx new older rfl

/-! ### Minimum spanning trees -/

/-- **Lemma C.1**, and its converse: the tree lacks just the edges that are longest on a cycle. -/
theorem cycle_property {y : Nat} (minimum : MinimumSpanningTree d k T) (distinct : DistinctLengths d k)
    (older : y < v) (present : v < k) : (v, y) ∉ T ↔ LongestOnCycle d k v y :=
  SpanningTrees.cycle_property minimum distinct older present

end Staircode
