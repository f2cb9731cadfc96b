import Staircode.Proofs.Paper.SpanningTrees
import Staircode.Proofs.Steps.FewEdges
/-! The edges that ever enter the minimum spanning tree give all the clusters. -/
namespace Staircode.Steps

theorem steps_of_trees {d : Nat → Nat → Nat} {groups : List Nat} {E : List (Nat × Nat)}
    (trees : ∀ k ≤ groups.sum, ∃ T, MinimumSpanningTree d k T ∧ T ⊆ E) :
    (staircode (.ofDist d) 0 groups).length ≤ (2 * E.length + groups.sum) * (3 * groups.sum.log2 + 2) := by
  have edges : ∀ e ∈ E.filter (fun e => e.2 < e.1), e.2 < e.1 := by simp
  have few := List.length_filter_le (fun e => decide (e.2 < e.1)) E
  refine Nat.le_trans (steps_of_edges edges (spans_of_joins edges fun v hv y lt => ?_))
    (Nat.mul_le_mul_right _ (by omega))
  obtain ⟨T, tree, sub⟩ := trees (v + 1) hv
  refine Chain.lift (fun a b e => ?_) (SpanningTrees.joins_within tree lt (Nat.lt_succ_self v))
  have ⟨mem, le⟩ := List.mem_filter.1 e
  have ⟨older, present⟩ := tree.1.edges _ mem
  exact .edge ⟨⟨List.mem_filter.2 ⟨sub mem, decide_eq_true older⟩, of_decide_eq_true le⟩, present⟩

end Staircode.Steps
