import Staircode.Proofs.Steps.Cones
import Staircode.Proofs.Steps.Line
import Staircode.Proofs.Steps.Trees
/-! Findings on the number of steps of `n` points. `groups` says how many share each value of the function. -/
namespace Staircode
variable {d : Nat → Nat → Nat} {groups : List Nat}

/-- There are at most `1 + n (n - 1) / 2` steps, and the metric `2n - max x y` has that many. -/
theorem most_steps {n : Nat} (pos : 0 < n) :
    (∀ X groups, groups.sum = n → (staircode X 0 groups).length ≤ 1 + n * (n - 1) / 2) ∧
    (staircode (.ofDist fun x y => 2 * n - max x y) 0 (List.replicate n 1)).length = 1 + n * (n - 1) / 2 :=
  ⟨fun _ groups e => e ▸ Steps.steps_le groups, Steps.steps_nested pos⟩

/-- Distinct points of a line can have of the order `n log n` steps. -/
theorem many_steps_on_a_line (k : Nat) : let n := 2 * 2 ^ k + 1
    ∃ p : Nat → Nat, (∀ x < n, ∀ y < n, p x = p y → x = y) ∧
      2 ^ k * (k + 1) ≤ (staircode (.line p) 0 (List.replicate n 1)).length :=
  Steps.steps_on_a_line k

/-- If only the `m` edges `E` ever enter the minimum spanning tree, there are at most
`(2m + n) (3 ⌊log₂ n⌋ + 2)` steps. -/
theorem few_steps_from_few_tree_edges {E : List (Nat × Nat)}
    (trees : ∀ k ≤ groups.sum, ∃ T, MinimumSpanningTree d k T ∧ T ⊆ E) :
    (staircode (.ofDist d) 0 groups).length ≤ (2 * E.length + groups.sum) * (3 * groups.sum.log2 + 2) :=
  Steps.steps_of_trees trees

/-- In a fixed dimension `D` the steps are at most of the order `n log n`. The point `x` has the coordinates
`p x i`, and `d` ranks the Euclidean distances. -/
theorem few_steps_in_a_fixed_dimension {α : Type} [OrderedField α] (D : Nat) (p : Nat → Nat → α)
    (ordered : ∀ x < groups.sum, ∀ y < groups.sum, ∀ u < groups.sum, ∀ v < groups.sum,
      (sum D fun i => (p x i - p y i) ^ 2) ≤ (sum D fun i => (p u i - p v i) ^ 2) → d x y ≤ d u v) :
    (staircode (.ofDist d) 0 groups).length ≤
      (2 * (2 * D + 4) ^ D + 1) * groups.sum * (3 * groups.sum.log2 + 2) :=
  Steps.steps_in_dimension D p ordered

end Staircode
