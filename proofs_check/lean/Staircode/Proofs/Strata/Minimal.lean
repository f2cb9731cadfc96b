import Staircode.Definitions.ExtremeSpaces
import Staircode.Proofs.Strata.Orders
/-! A space outside Dec whose proper subspaces are in ER. Its short edges form the path
0, 2, 3, ..., n - 1, 1, which links 1 to 0 in the join over the staircase of 1. In a proper subspace the path
is broken. -/
namespace Staircode.Strata
open Treegrams
variable {α F : Type} [OrderedField α] [Lean.Grind.Field F] {D : Nat → Nat → Nat} {e : Nat → Nat}
  {n m B k ε v x y : Nat}

def pathOrder (n v y : Nat) : Nat :=
  if 2 ≤ y ∧ v = y + 1 then y else if y = 1 ∧ v + 1 = n then v else if y = 0 ∧ v = 2 then n
  else n + 1 + (v * n + y)

theorem path_length (B n) (lt : y < v) : let d := ofOrder B (pathOrder n) v y
    2 ≤ y ∧ v = y + 1 ∧ d = B + y ∨ y = 1 ∧ v + 1 = n ∧ d = B + v ∨ y = 0 ∧ v = 2 ∧ d = B + n ∨
      ¬ (2 ≤ y ∧ v = y + 1) ∧ ¬ (y = 1 ∧ v + 1 = n) ∧ ¬ (y = 0 ∧ v = 2) ∧ d = B + n + 1 + (v * n + y) := by
  simp only [ofOrder_of_lt lt, pathOrder]; (repeat' split) <;> omega

theorem path_not_dec (four : 4 ≤ n) : ¬ OldestInJoin (.ofDist (ofOrder B (pathOrder n))) (· ≤ n) := by
  let X := Space.ofDist (ofOrder B (pathOrder n))
  have late : Staircase X 1 n (B + n - 1) := ⟨by omega, fun y c =>
    (stays (1 ≤ ·) c fun v _ u lt _ => by have := path_length B n lt; omega).1 (Nat.le_refl _)⟩
  have early : Staircase X 1 3 (B + n) := ⟨by omega, fun y c => Nat.le_of_eq <|
    (stays (1 = ·) c fun v _ u lt _ => by have := path_length B n lt; omega).1 rfl⟩
  have path (i) (hi : i + 2 < n) : Connected X n (B + n - 1) (i + 2) 2 := by
    induction i with
    | zero => exact .refl _
    | succ i ih =>
      have lt : i + 2 < i + 1 + 2 := by omega
      exact .trans (connected_of_lt lt hi (by have := path_length B n lt; omega)) (ih (by omega))
  have lt : 1 < n - 3 + 2 := by omega
  have one : Connected X n (B + n - 1) 1 2 :=
    .trans (.symm (connected_of_lt lt (by omega) (by have := path_length B n lt; omega))) (path _ (by omega))
  have two : Connected X 3 (B + n) 2 0 :=
    connected_of_lt (by omega) (by omega) (by have := path_length B n Nat.zero_lt_two; omega)
  exact fun oldest => absurd (oldest 1 0
    ((JoinEdge.chain (Nat.le_refl n) late one).trans (JoinEdge.chain (by omega) early two))) (by omega)

/-- On its way to an older point, `x` crosses an edge from a point that is not older. -/
theorem exists_crossing (c : Connected (.ofDist D) k ε x y) (lt : y < x) :
    ∃ v < k, ∃ u < x, x ≤ v ∧ D v u ≤ ε ∧ Connected (.ofDist D) k ε x v :=
  Classical.byContradiction fun no => Nat.not_le.2 lt <| And.left <|
    (stays (fun z => x ≤ z ∧ Connected (.ofDist D) k ε x z) c fun v hv u lt le =>
      have edge := connected_of_lt lt hv le
      ⟨fun ⟨ge, c⟩ => ⟨Nat.le_of_not_lt fun hu => no ⟨v, hv, u, hu, ge, le, c⟩, c.trans edge⟩,
        fun ⟨_, c⟩ => ⟨by omega, c.trans edge.symm⟩⟩).1 ⟨Nat.le_refl _, .refl _⟩

/-- The conqueror is the point before `x` on the path if that is present, else 1 if that is, else any. -/
theorem path_er (four : 4 ≤ n) (listed : ∀ i < m, e i < n ∧ ∀ j < i, e j < e i) {gap} (hgap : gap < n)
    (missing : ∀ i < m, e i ≠ gap) : ER (.ofDist fun i j => ofOrder B (pathOrder n) (e i) (e j)) (· ≤ m) := by
  intro x pos
  by_cases hx : x < m
  case neg => exact ⟨0, pos, fun _ _ _ => by omega⟩
  have mono {i j} (lt : j < i) (hi : i < m) := (listed i hi).2 j lt
  have weak {i} (le : x ≤ i) (hi : i < m) : e x ≤ e i :=
    (Nat.eq_or_lt_of_le le).elim (· ▸ Nat.le_refl _) fun lt => Nat.le_of_lt (mono lt hi)
  have length {i j} (lt : j < i) (hi : i < m) := path_length B n (mono lt hi)
  have := (listed x hx).1
  by_cases before : ∃ q < x, 2 ≤ e q ∧ e x = e q + 1 ∨ e q = 0 ∧ e x = 2
  · obtain ⟨q, lt, before⟩ := before
    refine ⟨q, lt, fun k hk present ε y older c =>
      connected_of_lt lt present (Nat.le_of_not_lt fun short => ?_)⟩
    obtain ⟨v, hv, u, hu, ge, le, link⟩ := exists_crossing c older
    have hv : v < m := by omega
    have low : ε < B + n ∧ (e x = 2 ∧ e q = 0 ∨ ε + 1 < B + e x) := by have := length lt hx; omega
    have last : e x = 2 ∧ e q = 0 ∧ e u = 1 ∧ e v + 1 = n := by
      have := length (j := u) (by omega) hv; have := weak ge hv; have := mono hu hx; omega
    have inside : 2 < gap ∧ gap < e v := by
      have := missing x hx; have := missing q (by omega); have := missing u (by omega); have := missing v hv
      omega
    have low := low.1
    clear before short le
    have := stays (fun i => 2 ≤ e i ∧ e i < gap) link fun a ha b lt le => by
      have := length lt (by omega); have := missing a (by omega); omega
    omega
  · obtain ⟨q, lt, one⟩ : ∃ q < x, ∀ u < x, e u = 1 → u = q := by
      by_cases h : ∃ q < x, e q = 1
      · obtain ⟨q, lt, _⟩ := h
        exact ⟨q, lt, fun u _ _ => by have := @mono u q; have := @mono q u; omega⟩
      · exact ⟨0, pos, fun u hu one => (h ⟨u, hu, one⟩).elim⟩
    refine ⟨q, lt, fun k hk present ε y older c => ?_⟩
    obtain ⟨v, hv, u, hu, ge, le, link⟩ := exists_crossing c older
    by_cases h : e u = 1
    · exact one u hu h ▸ link.trans (connected_of_lt (by omega) hv le)
    by_cases ne : y = q
    · exact ne ▸ c
    have two : 2 ≤ e x := by
      have := mono older hx; have := mono lt hx; have := @mono y q; have := @mono q y; omega
    -- The edge is long, and so longer than all edges between older points.
    have ge' := weak ge (by omega)
    have long : B + n + 1 + e v * n ≤ ε := by
      have := length (i := v) (j := u) (by omega) (by omega); have := mono hu hx
      have : ¬ (2 ≤ e u ∧ e x = e u + 1 ∨ e u = 0 ∧ e x = 2) := fun h => before ⟨u, hu, h⟩
      omega
    have joined {a b} (lt : b < a) (ha : a < x) :
        Connected (.ofDist fun i j => ofOrder B (pathOrder n) (e i) (e j)) k ε a b :=
      connected_of_lt lt (by omega) <| by
        have := mono lt (by omega); have := mono ha hx; have := row_le n (v := e a) (x := e v) (by omega)
        have := length lt (by omega); omega
    exact c.trans ((Nat.lt_or_gt_of_ne ne).elim (fun h => (joined h lt).symm) (joined · older))

theorem exists_minimal_outside_dec (four : 4 ≤ n) : ∃ X : Augmented α, X.n = n ∧ X.Sorted ∧ X.Metric ∧
    ¬ IntervalDecomposable (homology F X.rips) ∧ ∀ m e, X.ListsProperSubset m e →
      (X.subspace m e).ER id ∧ IntervalDecomposable (homology F (X.subspace m e).rips) := by
  have metric : IsMetric n (ofOrder (n + 1 + n * n) (pathOrder n)) := ofOrder_metric fun v hv y hy => by
    have := row_le n hv; unfold pathOrder; (repeat' split) <;> omega
  obtain ⟨C, -⟩ := table_chart (α := α) table_sorted metric
  refine ⟨_, rfl, table_sorted, table_metric metric, mt C.dec_iff.1 (path_not_dec four),
    fun m e ⟨listed, gap, hgap, missing⟩ => ?_⟩
  obtain ⟨C, -⟩ := table_chart (n := m) (f := fun i => num (α := α) (e i))
    (D := fun i j => ofOrder (n + 1 + n * n) (pathOrder n) (e i) (e j))
    (fun i hi j lt => num_lt.2 ((listed i hi).2 j lt)) fun i hi j hj =>
      have ⟨symm, zero, triangle⟩ := metric _ (listed i hi).1 _ (listed j hj).1
      ⟨symm, zero.trans ⟨fun _ => by have := (listed i hi).2 j; have := (listed j hj).2 i; omega, congrArg e⟩,
        fun l hl => triangle _ (listed l hl).1⟩
  have er := path_er (B := n + 1 + n * n) four listed hgap missing
  exact ⟨C.er_iff.2 er, _, _, (C.barcode_iff one_ne_zero).2 er.dec⟩

end Staircode.Strata
