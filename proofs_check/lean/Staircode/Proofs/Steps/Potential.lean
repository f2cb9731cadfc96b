import Staircode.Proofs.Betti.Counting
/-! Few heights fall when there are few edges. Take the edges shortest first. Each joins two clusters, its
*sides*, and ends the younger of their oldest points, its *victim*. Measure a cluster by the rounded binary
logarithm of its size. When a point is born, follow its cluster up the scales. An edge changes its victim only
if

* it is new, or one of its sides grows in measure, or the cluster grows in measure there; or
* the victim jumps from the side of larger measure to the other; or
* the cluster's oldest point comes to lie in an earlier cluster of the same measure.

The last two can be undone only by the first, so all are paid for by measures, which never fall. -/
namespace Staircode.Steps
variable {n k u v x : Nat} {r s : Nat → Nat} {E : List (Nat × Nat)}

/-- `s` labels each point by the oldest of its cluster. Join the clusters of `u` and `v`. -/
def join (s : Nat → Nat) (u v x : Nat) : Nat := if s x = s u ∨ s x = s v then min (s u) (s v) else s x

/-- The labels of the first `k` points under the edges `(younger, older)` of a list, which has the longest
first. -/
def label (k : Nat) : List (Nat × Nat) → Nat → Nat
  | [] => id
  | (u, v) :: E => if u < k then join (label k E) u v else label k E

structure IsLabel (s : Nat → Nat) : Prop where
  le : ∀ x, s x ≤ x
  idem : ∀ x, s (s x) = s x

theorem IsLabel.join (h : IsLabel s) : IsLabel (join s u v) :=
  ⟨fun x => by have := h.le x; grind [Steps.join],
    fun x => by have := h.idem x; have := h.idem u; have := h.idem v; grind [Steps.join]⟩

/-- The labels before and after the birth of `k`. Only its own cluster differs. -/
structure Birth (k : Nat) (r s : Nat → Nat) : Prop where
  before : IsLabel r
  after : IsLabel s
  coarser : ∀ x, s (r x) = s x
  others : ∀ x, s x ≠ s k → r x = s x

theorem Birth.le (h : Birth k r s) (x) : s x ≤ r x := h.coarser x ▸ h.after.le (r x)

theorem Birth.elder (h : Birth k r s) (x) : r (s x) = s x :=
  Nat.le_antisymm (h.before.le _) (by simpa only [h.after.idem] using h.le (s x))

theorem Birth.old_edge (h : Birth k r s) : Birth k (join r u v) (join s u v) := by
  have hu := h.coarser u; have hv := h.coarser v
  refine ⟨h.before.join, h.after.join, fun x => ?_, fun x => ?_⟩
  · have := h.coarser x
    grind [join]
  · have := h.coarser x; have := h.others x; have := h.others u; have := h.others v
    have := h.after.idem x; have := h.after.idem u; have := h.after.idem v
    unfold join; grind (splits := 20)

theorem Birth.new_edge (h : Birth k r s) : Birth k r (join s k v) :=
  ⟨h.before, h.after.join, fun x => by simp only [join, h.coarser],
    fun x => by have := h.others x; grind [join]⟩

theorem birth (k E) : Birth k (label k E) (label (k + 1) E) := by
  induction E with
  | nil => exact ⟨⟨Nat.le_refl, fun _ => rfl⟩, ⟨Nat.le_refl, fun _ => rfl⟩, fun _ => rfl, fun _ _ => rfl⟩
  | cons e E ih =>
    obtain ⟨u, v⟩ := e
    rcases Nat.lt_trichotomy u k with h | rfl | h
    · simpa [label, h, Nat.lt_succ_of_lt h] using ih.old_edge
    · simpa [label] using ih.new_edge
    · simpa [label, show ¬ u < k by omega, show ¬ u < k + 1 by omega] using ih

/-! ### Sizes -/

/-- How many points have the label `l`. -/
def size (n : Nat) (s : Nat → Nat) (l : Nat) : Nat := (List.range n).countP (s · = l)

theorem size_mono {a b} (h : ∀ x, r x = a → s x = b) : size n r a ≤ size n s b :=
  List.countP_mono_left (by simpa using fun x _ => h x)

theorem size_congr {a b} (h : ∀ x, r x = a ↔ s x = b) : size n r a = size n s b := by simp only [size, h]

theorem size_pos (h : x < n) : 0 < size n s (s x) := List.countP_pos_iff.2 ⟨x, by simpa using h, by simp⟩

theorem size_add {a b c} (ne : a ≠ b) (h : ∀ x, r x = a ∨ r x = b → s x = c) :
    size n r a + size n r b ≤ size n s c := by
  unfold size
  induction List.range n with
  | nil => simp
  | cons x L ih => have := h x; simp only [List.countP_cons]; grind

def measure (n : Nat) (s : Nat → Nat) (l : Nat) : Nat := (size n s l).log2

theorem log2_mono {a b : Nat} (le : a ≤ b) : a.log2 ≤ b.log2 := by
  by_cases h : a = 0
  · simp [h]
  · exact (Nat.le_log2 (by omega)).2 (Nat.le_trans (Nat.log2_self_le h) le)

theorem measure_le {l} : measure n s l ≤ n.log2 :=
  log2_mono (by simpa [size] using List.countP_le_length (l := List.range n) (p := (s · = l)))

theorem measure_mono {a b} (h : ∀ x, r x = a → s x = b) : measure n r a ≤ measure n s b :=
  log2_mono (size_mono h)

/-- Two clusters within a third cannot both have its measure. -/
theorem measure_add {c} (hu : u < n) (hv : v < n) (ne : r u ≠ r v)
    (h : ∀ x, r x = r u ∨ r x = r v → s x = c) :
    measure n r (r u) < measure n s c ∨ measure n r (r v) < measure n s c := by
  have total := size_add (n := n) ne h
  have a := size_pos (s := r) hu
  have b := size_pos (s := r) hv
  simp only [measure, Nat.log2_lt (Nat.ne_of_gt a), Nat.log2_lt (Nat.ne_of_gt b)]
  have := @Nat.lt_log2_self (size n s c)
  omega

/-! ### One edge -/

/-- The changes of victim that an edge has paid for: three for each unit in the measures of its sides, and one
less while its victim is on the side of larger measure. -/
def paid (n : Nat) (s : Nat → Nat) (u v : Nat) : Nat :=
  3 * (measure n s (s u) + measure n s (s v)) +
    if s v < s u ∧ measure n s (s v) < measure n s (s u) ∨ s u < s v ∧ measure n s (s u) < measure n s (s v)
    then 1 else 2

/-- Those that the birth of `k` has paid for so far: three for each unit in the measure of its cluster, and
one if the earlier cluster of its oldest point had the same measure. -/
def paidByBirth (n k : Nat) (r s : Nat → Nat) : Nat :=
  3 * measure n s (s k) + if measure n s (s k) ≤ measure n r (s k) then 1 else 0

/-- 1 if the edge has a new victim. -/
def changed (r s : Nat → Nat) (u v : Nat) : Nat :=
  if s u ≠ s v ∧ max (s u) (s v) ≠ max (r u) (r v) then 1 else 0

theorem Birth.measure_le (h : Birth k r s) (x) : measure n r (r x) ≤ measure n s (s x) :=
  measure_mono fun y e => by rw [← h.coarser y, e, h.coarser]

theorem Birth.measure_other (h : Birth k r s) (ne : s x ≠ s k) : measure n r (s x) = measure n s (s x) :=
  congrArg Nat.log2 <| size_congr fun y =>
    ⟨fun e => by rw [← h.coarser y, e, h.after.idem], fun e => (h.others y (e ▸ ne)).trans e⟩

theorem measure_join : measure n s (s x) ≤ measure n (join s u v) (join s u v x) :=
  measure_mono fun y e => by simp only [join, e]

/-- An edge that does not enlarge the cluster of `k`. -/
theorem Birth.quiet_edge (h : Birth k r s) (quiet : s u = s v ∨ s u ≠ s k ∧ s v ≠ s k) :
    changed r s u v + paid n r u v + paidByBirth n k r s ≤
      paid n s u v + paidByBirth n k (join r u v) (join s u v) := by
  have same : join s u v k = s k := by grind [join]
  have elder : join r u v (s k) = s k := same ▸ h.old_edge.elder k
  have cluster : measure n (join s u v) (s k) = measure n s (s k) :=
    congrArg Nat.log2 (size_congr (by grind [join]))
  have grows := @measure_join n u v (s k) r
  rw [elder, h.elder] at grows
  have : paidByBirth n k r s ≤ paidByBirth n k (join r u v) (join s u v) := by
    simp only [paidByBirth, same, cluster]; split <;> split <;> omega
  suffices changed r s u v + paid n r u v ≤ paid n s u v by omega
  rcases quiet with e | ⟨hu, hv⟩
  · have := h.measure_le (n := n) u; have := h.measure_le (n := n) v
    simp only [changed, paid, e] at *
    simp only [Nat.lt_irrefl, ne_eq, not_true, false_and, or_self, if_false]
    split <;> omega
  · simp [changed, paid, h.others u hu, h.others v hv, h.measure_other hu, h.measure_other hv]

/-- An edge whose end `u` is in the cluster of `k`, and `v` is not. -/
theorem Birth.enlarging_edge (h : Birth k r s) (hu : u < n) (hv : v < n) (inside : s u = s k)
    (outside : s v ≠ s k) :
    changed r s u v + paid n r u v + paidByBirth n k r s ≤
      paid n s u v + paidByBirth n k (join r u v) (join s u v) := by
  have other := h.others v outside
  have ru : r u ≠ s v := fun e => outside (by rw [← inside, ← h.coarser u, e, h.after.idem])
  have older := h.le u
  have side := h.measure_le (n := n) u
  have cluster := @measure_join n u v u s
  have earlier := @measure_join n u v u r
  have halves := measure_add (r := s) (s := join s u v) (c := min (s u) (s v)) hu hv (inside ▸ outside.symm)
    fun x e => if_pos e
  have rival (ne : r u ≠ s u) :
      measure n r (r u) < measure n s (s u) ∨ measure n r (s u) < measure n s (s u) := by
    have := measure_add (r := r) (s := s) (c := s u) hu (Nat.lt_of_le_of_lt (h.after.le u) hu)
      (by rwa [h.elder]) fun x e => by
        rw [← h.coarser x]; rcases e with e | e <;> simp only [e, h.coarser, h.after.idem]
    rwa [h.elder] at this
  rw [show join s u v u = min (s u) (s v) from if_pos (.inl rfl)] at cluster
  rw [show join r u v u = min (r u) (r v) from if_pos (.inl rfl), other] at earlier
  simp only [changed, paid, paidByBirth, other, h.measure_other outside, ← inside,
    show join s u v k = min (s u) (s v) from if_pos (.inl inside.symm)]
  rw [← inside] at outside
  clear h inside other
  generalize measure n (join s u v) (min (s u) (s v)) = total at *
  generalize measure n (join r u v) = joined at *
  generalize measure n s (s u) = after at *
  generalize measure n s (s v) = far at *
  generalize measure n r = before at *
  generalize s u = a at *; generalize s v = b at *; generalize r u = c at *
  grind (splits := 30)

theorem Birth.edge (h : Birth k r s) (hu : u < n) (hv : v < n) :
    changed r s u v + paid n r u v + paidByBirth n k r s ≤
      paid n s u v + paidByBirth n k (join r u v) (join s u v) := by
  by_cases quiet : s u = s v ∨ s u ≠ s k ∧ s v ≠ s k
  · exact h.quiet_edge quiet
  by_cases inside : s u = s k
  · exact h.enlarging_edge hu hv inside (by omega)
  have joins (s) : join s v u = join s u v := by funext x; simp only [join, or_comm, Nat.min_comm]
  have pays (s) : paid n s v u = paid n s u v := by simp only [paid, or_comm, Nat.add_comm]
  have changes : changed r s v u = changed r s u v := by simp only [changed, ne_comm (a := s v), Nat.max_comm]
  simpa only [joins, pays, changes] using h.enlarging_edge hv hu (by omega) inside

/-! ### One birth -/

def paidByEdges (n k : Nat) : List (Nat × Nat) → Nat
  | [] => 0
  | (u, v) :: E => paidByEdges n k E + if u < k then paid n (label k E) u v + 1 else 0

theorem paidByEdges_le : paidByEdges n k E ≤ E.length * (6 * n.log2 + 3) := by
  induction E with
  | nil => simp [paidByEdges]
  | cons e E ih =>
    have := @measure_le n (label k E) (label k E e.1); have := @measure_le n (label k E) (label k E e.2)
    simp only [paidByEdges, paid, List.length_cons, Nat.add_one_mul E.length]
    repeat' split
    all_goals omega

/-- At some scale, the birth of `k` ends `x`. -/
def Lowered (k : Nat) (E : List (Nat × Nat)) (x : Nat) : Prop :=
  ∃ F, F <:+ E ∧ label k F x = x ∧ label (k + 1) F x ≠ x

theorem count_le_one_more {P Q : Nat → Prop} (m) (h : ∀ x, P x → Q x ∨ x = m) :
    count n P ≤ count n Q + 1 := by
  suffices count n P ≤ count n Q + if m < n then 1 else 0 by split at this <;> omega
  induction n with
  | zero => simp [count]
  | succ n ih => have := h n; rw [Betti.count_succ, Betti.count_succ]; grind

theorem count_lowered (hk : k < n) (edges : ∀ e ∈ E, e.2 < e.1) :
    count k (Lowered k E) + paidByEdges n k E ≤
      paidByEdges n (k + 1) E + paidByBirth n k (label k E) (label (k + 1) E) := by
  induction E with
  | nil =>
    have : count k (Lowered k []) = 0 := Betti.count_eq_zero.2 (by simp [Lowered, label])
    simp [paidByEdges, this]
  | cons e E ih =>
    obtain ⟨u, v⟩ := e
    have ih := ih fun e he => edges e (by simp [he])
    have lt : v < u := edges (u, v) (by simp)
    have h := birth k E
    -- A point that is lowered only at this edge is its victim now, and was not before.
    have new (x) (low : Lowered k ((u, v) :: E) x) : Lowered k E x ∨ u ≤ k ∧
        x = max (label (k + 1) E u) (label (k + 1) E v) ∧
            (u < k → changed (label k E) (label (k + 1) E) u v = 1) := by
      obtain ⟨F, suffix, alive, dead⟩ := low
      rcases List.suffix_cons_iff.1 suffix with rfl | suffix
      case inr => exact .inl ⟨F, suffix, alive, dead⟩
      refine Classical.or_iff_not_imp_left.2 fun no => ?_
      have still : label k E x = x → label (k + 1) E x = x :=
        fun e => Classical.not_not.1 fun ne => no ⟨E, List.suffix_refl E, e, ne⟩
      have := h.before.le x; have := h.coarser u; have := h.coarser v
      simp only [label] at alive dead
      clear no ih h edges suffix
      generalize label k E = r at *; generalize label (k + 1) E = s at *
      grind (splits := 20) [join, changed]
    have more := count_le_one_more (n := k) _ fun x low => (new x low).imp id (·.2.1)
    have none (no : ¬ (u ≤ k ∧ (u < k → changed (label k E) (label (k + 1) E) u v = 1))) :=
      (Betti.count_mono (n := k) fun x _ low => (new x low).resolve_right fun h => no ⟨h.1, h.2.2⟩).1
    clear new
    rcases Nat.lt_trichotomy u k with old | rfl | later
    · have := h.edge (n := n) (u := u) (v := v) (by omega) (by omega)
      simp only [paidByEdges, label, if_pos old, if_pos (Nat.lt_succ_of_lt old)]
      by_cases e : changed (label k E) (label (k + 1) E) u v = 1
      · omega
      · have := none (by omega); omega
    · have := @measure_join n u v u (label (u + 1) E)
      simp only [paidByEdges, label, Nat.lt_irrefl, Nat.lt_succ_self, if_true, if_false, paid,
        paidByBirth] at ih ⊢
      clear none
      split at ih <;> split <;> omega
    · have := none (by omega)
      simp only [paidByEdges, label, if_neg (show ¬ u < k by omega), if_neg (show ¬ u < k + 1 by omega)]
      omega

end Staircode.Steps
