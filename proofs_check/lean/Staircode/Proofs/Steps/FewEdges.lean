import Staircode.Proofs.Steps.Potential
import Staircode.Proofs.Steps.Quadratic
/-! If `m` edges give all the clusters, the steps are of the order `(m + n) log n`. Sorting the edges breaks
their ties, and each step but a birth is then a point that `Potential.lean` counts. -/
namespace Staircode.Steps
variable {d : Nat → Nat → Nat} {X : Space} {n j k x y : Nat} {E F : List (Nat × Nat)}

theorem label_spec (k F) : (∀ x, Chain (fun a b => (a, b) ∈ F ∧ a < k) x (label k F x)) ∧
    ∀ a b, (a, b) ∈ F ∧ a < k → label k F a = label k F b := by
  induction F with
  | nil => exact ⟨Chain.refl, by simp⟩
  | cons e F ih =>
    obtain ⟨u, v⟩ := e
    have old (x) : Chain (fun a b => (a, b) ∈ (u, v) :: F ∧ a < k) x (label k F x) :=
      (ih.1 x).lift fun a b h => .edge ⟨List.mem_cons_of_mem _ h.1, h.2⟩
    refine ⟨fun x => ?_, fun a b ⟨mem, lt⟩ => ?_⟩
    case refine_2 =>
      rcases List.mem_cons.1 mem with e | mem
      · cases e; simp [label, lt, join]
      · simp only [label]; split <;> simp only [join, ih.2 a b ⟨mem, lt⟩]
    simp only [label]
    split
    case isFalse => exact old x
    next lt =>
    have ends := (old u).symm.trans (.trans (.edge ⟨List.mem_cons_self, lt⟩) (old v))
    refine (old x).trans ?_
    simp only [join, Nat.min_def]
    split
    next h =>
      rcases h with h | h <;> rw [h] <;> split <;> first | exact .refl _ | exact ends | exact ends.symm
    next => exact .refl _

theorem label_ne_iff : label k F x ≠ x ↔ ∃ y < x, Chain (fun a b => (a, b) ∈ F ∧ a < k) x y := by
  have le := (birth k F).before.le
  refine ⟨fun ne => ⟨_, Nat.lt_of_le_of_ne (le x) ne, (label_spec k F).1 x⟩, fun ⟨y, lt, c⟩ => ?_⟩
  have := Chain.constant (label k F) (label_spec k F).2 c
  have := le y
  omega

theorem filter_suffix (sorted : E.Pairwise fun e g => d g.1 g.2 ≤ d e.1 e.2) (ε) :
    (E.filter fun e => d e.1 e.2 ≤ ε) <:+ E := by
  induction sorted with
  | nil => simp
  | @cons e E longest _ ih =>
    by_cases le : d e.1 e.2 ≤ ε
    · rw [List.filter_eq_self.2 (by grind)]; exact List.suffix_refl _
    · rw [List.filter_cons_of_neg (by simpa using le)]; exact ih.trans (List.suffix_cons e E)

/-- The edges `E` give the clusters of `X` on up to `n` points. -/
def Spans (X : Space) (d : Nat → Nat → Nat) (n : Nat) (E : List (Nat × Nat)) : Prop :=
  ∀ k ≤ n, ∀ ε x y, Connected X k ε x y ↔ Chain (fun a b => ((a, b) ∈ E ∧ d a b ≤ ε) ∧ a < k) x y

theorem lowered_of_change (sorted : E.Pairwise fun e g => d g.1 g.2 ≤ d e.1 e.2) (spans : Spans X d n E)
    (hk : k < n) (ne : height X (k + 1) x ≠ height X k x) : Lowered k E x := by
  refine Classical.byContradiction fun no => ne (congrArg least (funext fun ε => propext ⟨fun h => ?_,
    fun ⟨y, lt, c⟩ => ⟨y, lt, c.mono (Nat.le_succ k) (Nat.le_refl ε)⟩⟩))
  have iff {k} (hk : k ≤ n) :
      label k (E.filter fun e => d e.1 e.2 ≤ ε) x ≠ x ↔ ∃ y < x, Connected X k ε x y := by
    simp only [label_ne_iff, spans k hk, List.mem_filter, decide_eq_true_eq]
  exact (iff (by omega)).1 fun e => no ⟨_, filter_suffix sorted ε, e, (iff hk).2 h⟩

theorem length_eq_count :
    (stepsBetween X j k).length = count k fun x => j ≤ x ∨ height X k x ≠ height X j x := by
  rw [stepsBetween, List.length_map, Betti.count_eq_countP, List.countP_eq_length_filter]

theorem steps_of_birth (sorted : E.Pairwise fun e g => d g.1 g.2 ≤ d e.1 e.2) (edges : ∀ e ∈ E, e.2 < e.1)
    (spans : Spans X d n E) (hk : k < n) :
    (stepsBetween X k (k + 1)).length + paidByEdges n k E ≤ paidByEdges n (k + 1) E + (3 * n.log2 + 2) := by
  have paid := count_lowered hk edges
  have : count k (fun x => k ≤ x ∨ height X (k + 1) x ≠ height X k x) ≤ count k (Lowered k E) :=
    (Betti.count_mono fun x lt h => lowered_of_change sorted spans hk (h.resolve_left (by omega))).1
  have := @measure_le n (label (k + 1) E) (label (k + 1) E k)
  rw [length_eq_count, Betti.count_succ, if_pos (.inl (Nat.le_refl k))]
  rw [paidByBirth] at paid
  split at paid <;> omega

/-- Points that are born together make no more steps than one after the other. -/
theorem steps_split (le : j ≤ k) :
    (stepsBetween X j (k + 1)).length ≤ (stepsBetween X j k).length + (stepsBetween X k (k + 1)).length := by
  simp only [length_eq_count, Betti.count_succ, if_pos (Or.inl le), if_pos (Or.inl (Nat.le_refl k))]
  suffices ∀ m, (count m fun x => j ≤ x ∨ height X (k + 1) x ≠ height X j x) ≤
      (count m fun x => j ≤ x ∨ height X k x ≠ height X j x) +
        count m fun x => k ≤ x ∨ height X (k + 1) x ≠ height X k x by have := this k; omega
  intro m
  induction m with
  | zero => simp [count]
  | succ m ih => simp only [Betti.count_succ]; grind

theorem steps_of_edges {groups : List Nat} (edges : ∀ e ∈ E, e.2 < e.1) (spans : Spans X d groups.sum E) :
    (staircode X 0 groups).length ≤ (2 * E.length + groups.sum) * (3 * groups.sum.log2 + 2) := by
  generalize hn : groups.sum = n at *
  let S := E.mergeSort fun e g => d g.1 g.2 ≤ d e.1 e.2
  have sorted : S.Pairwise fun e g => d g.1 g.2 ≤ d e.1 e.2 :=
    (List.pairwise_mergeSort (by simp; omega) (by simp; omega) E).imp of_decide_eq_true
  have birth {k} := steps_of_birth (X := X) (n := n) (k := k) sorted (by simpa [S] using edges)
    (by simpa [Spans, S] using spans)
  have total := @paidByEdges_le n n S
  rw [List.length_mergeSort] at total
  clear_value S
  generalize hc : 3 * n.log2 + 2 = c at birth
  have group (j m) (le : j + m ≤ n) :
      (stepsBetween X j (j + m)).length + paidByEdges n j S ≤ paidByEdges n (j + m) S + m * c := by
    induction m with
    | zero => simp [stepsBetween_self]
    | succ m ih =>
      have := ih (by omega); have := @birth (j + m) (by omega); have := @steps_split X j (j + m) (by omega)
      rw [← Nat.add_assoc, Nat.add_one_mul]; omega
  have all (groups : List Nat) : ∀ j, j + groups.sum = n →
      (staircode X j groups).length + paidByEdges n j S ≤ paidByEdges n n S + groups.sum * c := by
    induction groups with
    | nil => simp +contextual [staircode]
    | cons m groups ih =>
      intro j e
      simp only [List.sum_cons, staircode, List.length_append, Nat.add_mul] at e ⊢
      have := ih (j + m) (by omega); have := group j m (by omega)
      omega
  have := all groups 0 (by omega)
  have := Nat.mul_le_mul_left E.length (show 6 * n.log2 + 3 ≤ 2 * c by omega)
  rw [Nat.add_mul, Nat.mul_comm 2, Nat.mul_assoc]
  rw [hn] at *; omega

/-- Edges give all the clusters if they join the ends of each edge, at its length and at its birth. -/
theorem spans_of_joins (edges : ∀ e ∈ E, e.2 < e.1) (joins : ∀ v < n, ∀ y < v,
    Chain (fun a b => ((a, b) ∈ E ∧ d a b ≤ d v y) ∧ a < v + 1) v y) : Spans (.ofDist d) d n E :=
  fun _ hk _ _ _ => ⟨Chain.lift fun v y ⟨lt, hv, _, eq, le⟩ => (joins v (by omega) y lt).lift fun _ _ h =>
      .edge ⟨⟨h.1.1, Nat.le_trans h.1.2 (eq ▸ le)⟩, by omega⟩,
    Chain.lift fun _ _ h => .edge ⟨edges _ h.1.1, h.2, _, rfl, h.1.2⟩⟩

end Staircode.Steps
