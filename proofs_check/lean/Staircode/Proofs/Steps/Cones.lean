import Staircode.Proofs.Chains
import Staircode.Proofs.Staircases.Tables
import Staircode.Proofs.Steps.FewEdges
/-! In a fixed dimension, a few edges for each point give all the clusters. Scale each vector onto the surface
of a cube, and cut the cube into small cells. Of two vectors in one cell, the shorter is no farther from the
longer than the origin is. So a point needs an edge only to the nearest older point in each cell. -/
namespace Staircode.Steps
open Lean.Grind Treegrams
variable {α : Type} [OrderedField α] {D : Nat} {a b : Nat → α}

def norm (D : Nat) (a : Nat → α) : α := sum D fun i => a i ^ 2

theorem sum_le (h : ∀ i < D, a i ≤ b i) : sum D a ≤ sum D b := by
  induction D with
  | zero => exact Std.le_refl _
  | succ D ih => have := ih fun i _ => h i (by omega); have := h D (by omega); clear ih h; grind [sum]

theorem sum_mul (r : α) : sum D (fun i => r * a i) = r * sum D a := by induction D <;> grind [sum]

theorem le_norm {i} (hi : i < D) : a i ^ 2 ≤ norm D a := by
  have := sum_le (D := D) (a := fun j => if j = i then a j ^ 2 else 0) (b := fun j => a j ^ 2)
    fun j _ => by split; exact Std.le_refl _; exact OrderedRing.sq_nonneg
  rwa [sum_single hi fun _ _ ne => if_neg ne, if_pos rfl] at this

theorem exists_scaling (D) (a : Nat → α) : ∃ A : α, ∃ p : Nat → α,
    0 ≤ A ∧ (A = 0 ∨ 1 ≤ norm D p) ∧ ∀ i < D, a i = A * p i ∧ -1 ≤ p i ∧ p i ≤ 1 := by
  obtain ⟨A, reached, bound⟩ : ∃ A : α, (A = 0 ∨ 0 < A ∧ ∃ i < D, a i = A ∨ a i = -A) ∧
      ∀ i < D, -A ≤ a i ∧ a i ≤ A := by
    induction D with
    | zero => exact ⟨0, .inl rfl, by omega⟩
    | succ D ih =>
      obtain ⟨A, reached, bound⟩ := ih
      have : 0 ≤ A := reached.elim (by simp +contextual) (Std.le_of_lt ·.1)
      simp only [Nat.forall_lt_succ_right, Nat.exists_lt_succ_right]
      by_cases above : A < a D
      · exact ⟨a D, .inr ⟨by clear reached; grind, by simp⟩, by clear reached; grind⟩
      by_cases below : a D < -A
      · exact ⟨-a D, .inr ⟨by clear reached; grind, .inr (by clear reached; grind)⟩, by clear reached; grind⟩
      · exact ⟨A, reached.imp id (·.imp id .inl), bound, by clear reached; grind⟩
  rcases reached with rfl | ⟨pos, i, hi, e⟩
  · exact ⟨0, fun _ => 0, Std.le_refl _, .inl rfl, fun i hi => by have := bound i hi; clear bound; grind⟩
  have ne := (Std.ne_of_lt pos).symm
  refine ⟨A, fun i => a i * A⁻¹, Std.le_of_lt pos, .inr (Std.le_trans (Std.le_of_eq ?_) (le_norm hi)),
    fun j hj => ?_⟩
  · clear bound pos; grind
  · have eq : a j * A⁻¹ * A = a j := by clear bound pos e; grind
    have := bound j hj
    refine ⟨by clear bound pos e this; grind, (Field.IsOrdered.mul_le_mul_iff_of_pos_right pos).1 ?_,
      (Field.IsOrdered.mul_le_mul_iff_of_pos_right pos).1 ?_⟩ <;> rw [eq] <;> clear bound e eq <;> grind

/-- `2K + 2` cells cover `[-1, 1]`, each of width `1 / K`. -/
theorem exists_cells (K : Nat) : ∃ cell : α → Nat, (∀ t, cell t < 2 * K + 2) ∧
    ∀ s t, -1 ≤ s ∧ s ≤ 1 → -1 ≤ t ∧ t ≤ 1 → cell s = cell t → num K * (s - t) ≤ 1 := by
  obtain ⟨cell, floor⟩ := Classical.skolem.1 fun t : α => exists_floor (2 * K + 1) (num K * t + num K)
  have bound (t) : cell t < 2 * K + 2 :=
    Nat.lt_of_not_le fun h => Nat.lt_irrefl _ ((floor t (2 * K + 1)).1 h).1
  refine ⟨cell, bound, fun s t hs ht same => ?_⟩
  have nonneg : (0 : α) ≤ num K := num_eq (α := α) 0 ▸ num_le.2 (Nat.zero_le K)
  have low := OrderedRing.mul_le_mul_of_nonneg_left ht.1 nonneg
  have high := OrderedRing.mul_le_mul_of_nonneg_left hs.2 nonneg
  obtain ⟨c, hc⟩ :=
    Nat.exists_eq_add_one.2 ((floor t 0).2 ⟨by omega, by rw [num_eq 0]; clear floor bound; grind⟩)
  have below := ((floor t c).1 (by omega)).2
  have above : num K * s + num K ≤ num (c + 1) := by
    by_cases last : c + 1 < 2 * K + 1
    · exact Std.le_of_not_ge fun le => by have := (floor s (c + 1)).2 ⟨last, le⟩; omega
    · refine Std.le_trans ?_ (num_le.2 (show K + K ≤ c + 1 by omega))
      rw [num_add]; clear floor bound; grind
  rw [num_add, num_eq 1] at above
  clear floor bound; grind

theorem exists_boxes (K D : Nat) : ∃ box : (Nat → α) → Nat, (∀ p, box p < (2 * K + 2) ^ D) ∧
    ∀ p q, box p = box q → ∀ i < D, -1 ≤ p i ∧ p i ≤ 1 → -1 ≤ q i ∧ q i ≤ 1 → num K * (p i - q i) ≤ 1 := by
  obtain ⟨cell, lt, near⟩ := exists_cells (α := α) K
  induction D with
  | zero => exact ⟨fun _ => 0, by simp, by simp⟩
  | succ D ih =>
    obtain ⟨box, lt', near'⟩ := ih
    refine ⟨fun p => cell (p D) + (2 * K + 2) * box p, fun p => ?_, fun p q e => ?_⟩
    · have := Nat.mul_le_mul_left (2 * K + 2) (lt' p); have := lt (p D)
      rw [Nat.pow_succ']; rw [Nat.mul_succ] at *; simp only; omega
    · have same : cell (p D) = cell (q D) := by
        simpa [Nat.mod_eq_of_lt (lt _)] using congrArg (· % (2 * K + 2)) e
      exact Nat.forall_lt_succ_right.2 ⟨near' p q (by simpa [same, Nat.mul_right_inj] using e),
        fun hp hq => near _ _ hp hq same⟩

theorem norm_le_one (h : ∀ i < D, num (D + 1) * a i ≤ 1 ∧ num (D + 1) * -a i ≤ 1) : norm D a ≤ 1 := by
  have big : (1 : α) ≤ num (D + 1) := num_eq (α := α) 1 ▸ num_le.2 (by omega)
  have more : (num D : α) ≤ num (D + 1) := num_le.2 (by omega)
  generalize (num (D + 1) : α) = K at *
  have total := sum_le (D := D) (a := fun i => K * a i ^ 2) (b := fun _ => 1) fun i hi => by
    have ⟨up, down⟩ := h i hi
    clear h more
    have product := OrderedRing.mul_nonneg (a := 1 - K * a i) (b := 1 + K * a i) (by grind) (by grind)
    have := OrderedRing.mul_le_mul_of_nonneg_right big
      (OrderedRing.mul_nonneg (a := K) (by clear product; grind) (OrderedRing.sq_nonneg (a := a i)))
    grind
  have ones (m) : sum m (fun _ => (1 : α)) = num m := by
    induction m with
    | zero => exact (num_eq 0).symm
    | succ m ih => rw [sum, ih, num_add, num_eq 1]
  rw [sum_mul, ones] at total
  clear h ones
  exact (Field.IsOrdered.mul_le_mul_iff_of_pos_left (c := K) (by grind)).1 (by unfold norm; grind)

theorem near_in_cone {A B : α} {p q : Nat → α} (ha : ∀ i < D, a i = A * p i) (hb : ∀ i < D, b i = B * q i)
    (pos : 0 ≤ B) (le : B ≤ A) (long : A = 0 ∨ 1 ≤ norm D p) (near : norm D (fun i => p i - q i) ≤ 1) :
    norm D (fun i => a i - b i) ≤ norm D a := by
  have convex : norm D (fun i => a i - b i) ≤
      sum D fun i => A * (A - B) * p i ^ 2 + A * B * (p i - q i) ^ 2 := sum_le fun i hi => by
    simp only [ha i hi, hb i hi]
    clear ha hb long near
    have := OrderedRing.mul_nonneg (OrderedRing.mul_nonneg pos (show 0 ≤ A - B by grind))
      (OrderedRing.sq_nonneg (a := q i))
    grind
  have whole : norm D a = A ^ 2 * norm D p := (sum_congr fun i hi => by rw [ha i hi]; grind).trans (sum_mul _)
  rw [sum_add, sum_mul] at convex
  clear ha hb
  rcases long with rfl | long
  · grind
  have := OrderedRing.mul_le_mul_of_nonneg_left (Std.le_trans near long)
    (OrderedRing.mul_nonneg (Std.le_trans pos le) pos)
  rw [whole]; clear whole
  unfold norm at *; grind

theorem exists_cones (D : Nat) : ∃ cone : (Nat → α) → Nat, (∀ a, cone a < (2 * D + 4) ^ D) ∧
    ∀ a b, cone a = cone b → norm D b ≤ norm D a → norm D (fun i => a i - b i) ≤ norm D a := by
  obtain ⟨box, lt, near⟩ := exists_boxes (α := α) (D + 1) D
  obtain ⟨A, h⟩ := Classical.skolem.1 (exists_scaling (α := α) D)
  obtain ⟨p, h⟩ := Classical.skolem.1 h
  have ordered (a b) (same : box (p a) = box (p b)) (le : A b ≤ A a) :=
    near_in_cone (fun i hi => ((h a).2.2 i hi).1) (fun i hi => ((h b).2.2 i hi).1) (h b).1 le (h a).2.1
      (norm_le_one fun i hi => ⟨near _ _ same i hi ((h a).2.2 i hi).2 ((h b).2.2 i hi).2,
        by rw [AddCommGroup.neg_sub]; exact near _ _ same.symm i hi ((h b).2.2 i hi).2 ((h a).2.2 i hi).2⟩)
  refine ⟨fun a => box (p a), fun a => lt _, fun a b same shorter => ?_⟩
  rcases Std.le_total (a := A b) (b := A a) with le | le
  · exact ordered a b same le
  · exact Std.le_trans (Std.le_of_eq (sum_congr fun i _ => by clear ordered h near lt; grind))
      (Std.le_trans (ordered b a same.symm le) shorter)

theorem steps_in_dimension {groups : List Nat} {d : Nat → Nat → Nat} (D : Nat) (p : Nat → Nat → α)
    (ordered : ∀ x < groups.sum, ∀ y < groups.sum, ∀ u < groups.sum, ∀ v < groups.sum,
      (sum D fun i => (p x i - p y i) ^ 2) ≤ (sum D fun i => (p u i - p v i) ^ 2) → d x y ≤ d u v) :
    (staircode (.ofDist d) 0 groups).length ≤
      (2 * (2 * D + 4) ^ D + 1) * groups.sum * (3 * groups.sum.log2 + 2) := by
  obtain ⟨cone, lt, near⟩ := exists_cones (α := α) D
  generalize (2 * D + 4) ^ D = C at *
  let arrow v y i := p v i - p y i
  have : ∀ v c, ∃ z, ∀ y < v, cone (arrow v y) = c →
      z < v ∧ cone (arrow v z) = c ∧ norm D (arrow v z) ≤ norm D (arrow v y) := fun v c => by
    by_cases some : ∃ y < v, cone (arrow v y) = c
    · obtain ⟨z, hz, inside, best⟩ := exists_best_below v (fun y => cone (arrow v y) = c)
        (fun y z => norm D (arrow v z) ≤ norm D (arrow v y)) (fun _ _ _ _ => Std.le_total)
        (fun _ _ _ f g => Std.le_trans g f) some
      exact ⟨z, fun y hy e => ⟨hz, inside, best y hy e⟩⟩
    · exact ⟨0, fun y hy e => (some ⟨y, hy, e⟩).elim⟩
  obtain ⟨nearest, spec⟩ := Classical.skolem.1 fun v => Classical.skolem.1 (this v)
  let E := ((List.range groups.sum).flatMap fun v => (List.range C).map fun c => (v, nearest v c)).filter
    fun e => e.2 < e.1
  have edges : ∀ e ∈ E, e.2 < e.1 := fun e he => of_decide_eq_true (List.mem_filter.1 he).2
  have few : E.length ≤ C * groups.sum :=
    Nat.le_trans (List.length_filter_le _ _) (by simp [List.length_flatMap, List.map_const', Nat.mul_comm])
  refine Nat.le_trans (steps_of_edges edges (spans_of_joins edges fun v => ?_))
    (Nat.mul_le_mul_right _ (by rw [Nat.add_mul, Nat.mul_assoc]; omega))
  induction v using Nat.strongRecOn with
  | _ v ih =>
    intro hv y hy
    obtain ⟨hz, same, shorter⟩ := spec v _ y hy rfl
    have mem : (v, nearest v (cone (arrow v y))) ∈ E := List.mem_filter.2 ⟨List.mem_flatMap.2
      ⟨v, List.mem_range.2 hv, List.mem_map_of_mem (List.mem_range.2 (lt _))⟩, decide_eq_true hz⟩
    generalize nearest v (cone (arrow v y)) = z at *
    have third := near _ _ same.symm shorter
    have earlier {a b} (ha : a < v) (hb : b < a)
        (eq : ∀ i, (p a i - p b i) ^ 2 = (arrow v y i - arrow v z i) ^ 2) :
        Chain (fun a b => ((a, b) ∈ E ∧ d a b ≤ d v y) ∧ a < v + 1) a b :=
      have le := ordered a (by omega) b (by omega) v hv y (by omega)
        (Std.le_trans (Std.le_of_eq (sum_congr fun i _ => eq i)) third)
      (ih a ha (by omega) b hb).lift fun _ _ h => .edge ⟨⟨h.1.1, Nat.le_trans h.1.2 le⟩, by omega⟩
    refine .trans (y := z) (.edge ⟨⟨mem, ordered v hv z (by omega) v hv y (by omega) shorter⟩, by omega⟩) ?_
    clear ih spec near ordered this lt edges few mem third shorter same
    rcases Nat.lt_trichotomy y z with h | rfl | h
    · exact earlier hz h (by clear earlier; simp only [arrow]; grind)
    · exact .refl _
    · exact (earlier hy h (by clear earlier; simp only [arrow]; grind)).symm

end Staircode.Steps
