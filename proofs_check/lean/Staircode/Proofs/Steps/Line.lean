import Staircode.Definitions.Line
import Staircode.Proofs.Staircases.Plane
/-! A line with `2^k (k + 1)` steps on `2^(k + 1) + 1` points. Lay out `N = 2^k` gaps, the `i`-th of which has
the number `reverse k i`, and the smaller the number, the longer the gap. The right end is born first, then
the gaps' left ends by number, then their midpoints by number. An inner end lies in the middle of a block of
gaps between two older points. By number the gaps of the block alternate between its sides, so each midpoint
in the block, but the last, lowers it. -/
namespace Staircode.Steps
variable {k l j c i u v m T : Nat}

/-- The lowest `k` bits in reverse. -/
def reverse : Nat → Nat → Nat
  | 0, _ => 0
  | k + 1, v => v % 2 * 2 ^ k + reverse k (v / 2)

theorem reverse_lt (k v) : reverse k v < 2 ^ k := by
  induction k generalizing v with
  | zero => simp [reverse]
  | succ k ih =>
    have := ih (v / 2)
    rcases Nat.mod_two_eq_zero_or_one v with h | h <;> simp [reverse, h] <;> omega

theorem reverse_append (h : c < 2 ^ l) :
    reverse (j + l) (c + 2 ^ l * m) = 2 ^ j * reverse l c + reverse j m := by
  induction l generalizing c with
  | zero => simp [reverse, show c = 0 by omega]
  | succ l ih =>
    have e : 2 ^ (l + 1) * m = 2 * (2 ^ l * m) := by grind
    rw [← Nat.add_assoc, reverse, reverse, e, Nat.add_mul_mod_self_left, Nat.add_mul_div_left _ _ (by omega),
      ih (by omega), Nat.pow_add]
    grind

theorem reverse_reverse (h : v < 2 ^ k) : reverse k (reverse k v) = v := by
  induction k generalizing v with
  | zero => simp [reverse]; omega
  | succ k ih =>
    have := @reverse_append k 1 _ (v % 2) (reverse_lt k (v / 2))
    rw [Nat.add_comm 1, Nat.add_comm (reverse k _), Nat.mul_comm, ih (by omega)] at this
    rw [show reverse (k + 1) v = v % 2 * 2 ^ k + reverse k (v / 2) from rfl, this]
    simp [reverse]; omega

theorem reverse_zero : reverse k 0 = 0 := by induction k <;> simp_all [reverse]

/-- The gaps of a block, by position. -/
theorem reverse_block (c) (hu : u < 2 ^ j) :
    reverse (j + l) (2 ^ j * c + u) = reverse l c + 2 ^ l * reverse j u := by
  have := @reverse_append j l u c hu
  rwa [Nat.add_comm l, Nat.add_comm u, Nat.add_comm (_ * reverse j u)] at this

/-! ### The points -/

def halfGap (k i : Nat) : Nat := 2 * 2 ^ k - 1 - reverse k i

/-- The position of the left end of the `i`-th gap. -/
def leftEnd (k : Nat) : Nat → Nat
  | 0 => 0
  | i + 1 => leftEnd k i + 2 * halfGap k i

theorem leftEnd_mono (le : i ≤ j) : leftEnd k i ≤ leftEnd k j := by
  induction le with
  | refl => exact Nat.le_refl _
  | step _ ih => exact Nat.le_trans ih (Nat.le_add_right _ _)

theorem halfGap_pos : 0 < halfGap k i := by have := reverse_lt k i; unfold halfGap; omega

theorem leftEnd_lt (lt : i < j) : leftEnd k i + 2 * halfGap k i ≤ leftEnd k j := leftEnd_mono lt

def position (k x : Nat) : Nat :=
  if x = 0 then leftEnd k (2 ^ k)
  else if x ≤ 2 ^ k then leftEnd k (reverse k (x - 1))
  else leftEnd k (reverse k (x - 1 - 2 ^ k)) + halfGap k (reverse k (x - 1 - 2 ^ k))

/-- The point at the left end of the `i`-th gap, or at the right end of all. -/
def endPoint (k i : Nat) : Nat := if i = 2 ^ k then 0 else reverse k i + 1

theorem endPoint_le : endPoint k i ≤ 2 ^ k := by have := reverse_lt k i; unfold endPoint; split <;> omega

theorem position_end (le : i ≤ 2 ^ k) : position k (endPoint k i) = leftEnd k i := by
  by_cases e : i = 2 ^ k
  · simp [position, endPoint, e]
  · simp [position, endPoint, e, Nat.succ_le_of_lt (reverse_lt k i),
      reverse_reverse (show i < 2 ^ k by omega)]

theorem position_middle (lt : i < 2 ^ k) :
    position k (2 ^ k + 1 + reverse k i) = leftEnd k i + halfGap k i := by
  rw [position, if_neg (by omega), if_neg (by omega),
    show 2 ^ k + 1 + reverse k i - 1 - 2 ^ k = reverse k i by omega,
    reverse_reverse lt]

theorem end_or_middle {x} (h : x < 2 * 2 ^ k + 1) :
    (∃ i ≤ 2 ^ k, x = endPoint k i) ∨ ∃ i < 2 ^ k, x = 2 ^ k + 1 + reverse k i := by
  by_cases zero : x = 0
  · exact .inl ⟨2 ^ k, Nat.le_refl _, by simp [endPoint, zero]⟩
  by_cases le : x ≤ 2 ^ k
  · refine .inl ⟨reverse k (x - 1), Nat.le_of_lt (reverse_lt _ _), ?_⟩
    rw [endPoint, if_neg (Nat.ne_of_lt (reverse_lt _ _)), reverse_reverse (by omega)]; omega
  · exact .inr ⟨reverse k (x - 1 - 2 ^ k), reverse_lt _ _, by rw [reverse_reverse (by omega)]; omega⟩

theorem position_injective {x y} (hx : x < 2 * 2 ^ k + 1) (hy : y < 2 * 2 ^ k + 1)
    (e : position k x = position k y) :
    x = y := by
  rcases end_or_middle hx with ⟨i, hi, rfl⟩ | ⟨i, hi, rfl⟩ <;>
    rcases end_or_middle hy with ⟨j, hj, rfl⟩ | ⟨j, hj, rfl⟩
  all_goals
    simp only [position_end, position_middle, hi, hj] at e
    have := @halfGap_pos k i; have := @halfGap_pos k j; have := @leftEnd_lt k j i; have := @leftEnd_lt k i j
    obtain rfl : i = j := by omega
    omega

/-- After `T` midpoints, the scale that closes all half gaps, and the whole ones from the number `t` on. -/
abbrev Joined (k T t : Nat) := Connected (.line (position k)) (2 ^ k + 1 + T) (4 * 2 ^ k - 1 - 2 * t)

theorem joined_run {t} (ht : t ≤ 2 ^ k) (le : i ≤ j) (hj : j ≤ 2 ^ k)
    (closed : ∀ g, i ≤ g → g < j → reverse k g < T ∨ t ≤ reverse k g) :
    Joined k T t (endPoint k i) (endPoint k j) := by
  induction le with
  | refl => exact .refl _
  | @step j le ih =>
    refine (ih (by omega) fun g a b => closed g a (by omega)).trans (z := endPoint k (j + 1)) ?_
    have := @endPoint_le k j; have := @endPoint_le k (j + 1); have := reverse_lt k j
    have left := position_end (Nat.le_of_lt hj); have right := position_end (i := j + 1) hj
    have middle := position_middle hj
    simp only [leftEnd, halfGap] at right middle
    have symm (a b) : max (position k a) (position k b) - min (position k a) (position k b) =
        max (position k b) (position k a) - min (position k b) (position k a) := by
      rw [Nat.max_comm, Nat.min_comm]
    clear ih
    rcases closed j le (by omega) with h | h
    · exact .trans (y := 2 ^ k + 1 + reverse k j) (connected_of_dist symm (by omega) (by omega) (by omega))
        (connected_of_dist symm (by omega) (by omega) (by omega))
    · exact connected_of_dist symm (by omega) (by omega) (by omega)

theorem joined_side {t x y} (hi : i < 2 ^ k) (whole : T ≤ reverse k i) (long : reverse k i < t)
    (c : Joined k T t x y) :
    position k x ≤ leftEnd k i ↔ position k y ≤ leftEnd k i := by
  have := reverse_lt k i
  have outside {z} (h : z < 2 ^ k + 1 + T) :
      position k z ≤ leftEnd k i ∨ leftEnd k i + 2 * halfGap k i ≤ position k z := by
    rcases end_or_middle (k := k) (x := z) (by omega) with ⟨j, hj, rfl⟩ | ⟨j, hj, rfl⟩
    · have := @leftEnd_mono k i j; have := @leftEnd_lt k j i
      rw [position_end hj]; omega
    · have := @leftEnd_lt k i j; have := @leftEnd_lt k j i
      have : j ≠ i := by rintro rfl; omega
      rw [position_middle hj]; omega
  refine Iff.of_eq (Chain.constant (position k · ≤ leftEnd k i) ?_ c)
  rintro a b ⟨lt, ha, _, rfl, le⟩
  have := outside ha; have := outside (Nat.lt_trans lt ha)
  simp only [halfGap, eq_iff_iff] at *
  omega

/-- The gaps `B` to `B + 2H` are a block between points older than its middle. The gaps numbered `T` and `t`
lie on opposite sides, and no number between them does. Then the midpoint of the first lowers the middle. -/
theorem block_lowers {B H a b} (fits : B + 2 * H ≤ 2 ^ k)
    (ends : endPoint k B < endPoint k (B + H) ∧ endPoint k (B + 2 * H) < endPoint k (B + H))
    (inner : ∀ i, B < i → i < B + 2 * H → endPoint k (B + H) ≤ endPoint k i)
    (left : B ≤ a ∧ a < B + H) (right : B + H ≤ b ∧ b < B + 2 * H) {t}
    (numbers : T < t ∧ (reverse k a = T ∧ reverse k b = t ∨ reverse k a = t ∧ reverse k b = T))
    (only : ∀ g, B ≤ g → g < B + 2 * H → T < reverse k g → reverse k g ≤ t → reverse k g = t) :
    height (.line (position k)) (2 ^ k + 1 + T + 1) (endPoint k (B + H)) ≠
      height (.line (position k)) (2 ^ k + 1 + T) (endPoint k (B + H)) := fun same => by
  have := reverse_lt k a; have := reverse_lt k b; have := @endPoint_le k (B + H)
  have alive : Staircase (.line (position k)) (endPoint k (B + H)) (2 ^ k + 1 + T)
      (4 * 2 ^ k - 1 - 2 * (t + 1)) := by
    refine ⟨by omega, fun y c => ?_⟩
    have l := joined_side (i := a) (by omega) (by omega) (by omega) c
    have r := joined_side (i := b) (by omega) (by omega) (by omega) c
    have := c.present
    rcases end_or_middle (k := k) (x := y) (by omega) with ⟨i, hi, rfl⟩ | ⟨i, hi, rfl⟩
    case inr => omega
    rw [position_end hi, position_end (by omega)] at l r
    have order (i j) : leftEnd k i ≤ leftEnd k j ↔ i ≤ j :=
      ⟨fun h => by have := @leftEnd_lt k i j; have := @halfGap_pos k j; omega, leftEnd_mono⟩
    simp only [order] at l r
    exact inner i (by omega) (by omega)
  have still := (staircase_iff.2 ⟨Nat.lt_succ_of_lt alive.1, same ▸ (staircase_iff.1 alive).2⟩).2
  have closed (g z) (h : B ≤ g ∧ g < B + 2 * H ∧ z < 2 ^ k ∧ g ≠ z) (e : reverse k z = t) :
      reverse k g < T + 1 ∨ t + 1 ≤ reverse k g := by
    have := only g h.1 h.2.1
    have : reverse k g ≠ reverse k z := fun e => h.2.2.2 (by
      rw [← reverse_reverse h.2.2.1, ← e, reverse_reverse (by omega)])
    omega
  rcases numbers.2 with ⟨-, e⟩ | ⟨e, -⟩
  · exact Nat.not_le_of_lt ends.1 (still _ (joined_run (T := T + 1) (by omega) (by omega) (by omega)
      fun g _ _ => closed g b (by omega) e).symm)
  · exact Nat.not_le_of_lt ends.2 (still _ (joined_run (T := T + 1) (by omega) (by omega) (by omega)
      fun g _ _ => closed g a (by omega) e))

theorem midpoint_lowers (hl : l < k) (hT : T + 2 ^ l < 2 ^ k) :
    height (.line (position k)) (2 ^ k + 1 + T + 1) (T % 2 ^ l + 2 ^ l + 1) ≠
      height (.line (position k)) (2 ^ k + 1 + T) (T % 2 ^ l + 2 ^ l + 1) := by
  obtain ⟨j, rfl⟩ : ∃ j, k = j + 1 + l := ⟨k - l - 1, by omega⟩
  have hc := Nat.mod_lt T (Nat.two_pow_pos l)
  have hm : T / 2 ^ l + 1 < 2 ^ (j + 1) := by
    rwa [← Nat.add_div_right _ (Nat.two_pow_pos l), Nat.div_lt_iff_lt_mul (Nat.two_pow_pos l), ← Nat.pow_add]
  have eT := Nat.mod_add_div T (2 ^ l)
  generalize T % 2 ^ l = c at *; generalize T / 2 ^ l = m at *
  have pos := Nat.two_pow_pos j
  have twice : 2 ^ (j + 1) = 2 * 2 ^ j := by omega
  have next : 2 ^ (j + 1) * reverse l c + 2 * 2 ^ j = 2 ^ (j + 1) * (reverse l c + 1) := by
    rw [Nat.mul_add]; omega
  have fits : 2 ^ (j + 1) * reverse l c + 2 * 2 ^ j ≤ 2 ^ (j + 1 + l) := by
    rw [next, Nat.pow_add 2 (j + 1)]; exact Nat.mul_le_mul_left _ (reverse_lt l c)
  have number {u} (hu : u < 2 ^ (j + 1)) := reverse_block (l := l) (reverse l c) hu
  simp only [reverse_reverse hc] at number
  have last : endPoint (j + 1 + l) (2 ^ (j + 1) * reverse l c + 2 * 2 ^ j) ≤ 2 ^ l := by
    rw [next, endPoint]
    split
    · omega
    have := reverse_block (j := j + 1) (l := l) (reverse l c + 1) (Nat.two_pow_pos _)
    simp only [reverse_zero, Nat.mul_zero, Nat.add_zero] at this
    exact this ▸ reverse_lt _ _
  clear next
  generalize 2 ^ (j + 1) * reverse l c = B at *
  have point {u} (hu : u < 2 ^ (j + 1)) :
      endPoint (j + 1 + l) (B + u) = c + 2 ^ l * reverse (j + 1) u + 1 := by
    rw [endPoint, if_neg (by omega), number hu]
  have middle : endPoint (j + 1 + l) (B + 2 ^ j) = c + 2 ^ l + 1 := by
    have : reverse (j + 1) (2 ^ j) = 1 := by
      simpa [reverse, reverse_zero] using reverse_reverse (k := j + 1) (v := 1) (by omega)
    rw [point (by omega), this, Nat.mul_one]
  have gap {m} (h : m < 2 ^ (j + 1)) : ∃ g, reverse (j + 1 + l) g = c + 2 ^ l * m ∧
      (m % 2 = 0 → B ≤ g ∧ g < B + 2 ^ j) ∧ (m % 2 = 1 → B + 2 ^ j ≤ g ∧ g < B + 2 * 2 ^ j) := by
    have := reverse_lt j (m / 2)
    exact ⟨B + reverse (j + 1) m, by rw [number (reverse_lt _ _), reverse_reverse h],
      fun e => by simp only [reverse, e]; omega, fun e => by simp only [reverse, e]; omega⟩
  obtain ⟨a, ha, even, odd⟩ := gap (Nat.lt_of_succ_lt hm)
  obtain ⟨b, hb, even', odd'⟩ := gap hm
  rw [Nat.mul_succ] at hb
  have lowers {a b} (left right numbers) := block_lowers (T := T) (t := T + 2 ^ l) (a := a) (b := b) fits
    ⟨by have := point (u := 0) (by omega); simp only [reverse_zero, Nat.add_zero] at this; omega, by omega⟩
    (fun i lo hi => by
      obtain ⟨u, rfl⟩ := Nat.exists_eq_add_of_le (Nat.le_of_lt lo)
      have back := reverse_reverse (k := j + 1) (v := u) (by omega)
      have : 0 < reverse (j + 1) u := Nat.pos_of_ne_zero fun e => by rw [e, reverse_zero] at back; omega
      have := Nat.le_mul_of_pos_right (2 ^ l) this
      rw [middle, point (by omega)]; omega)
    left right numbers fun g lo hi => by
      obtain ⟨u, rfl⟩ := Nat.exists_eq_add_of_le lo
      rw [number (by omega)]
      intro above below
      have := Nat.mul_le_mul_left (2 ^ l) (Nat.succ_le_of_lt
        (Nat.lt_of_mul_lt_mul_left (show 2 ^ l * m < 2 ^ l * reverse (j + 1) u by omega)))
      rw [Nat.mul_succ] at this; omega
  rw [← middle]
  rcases Nat.mod_two_eq_zero_or_one m with e | e
  · exact lowers (even e) (odd' (by omega)) ⟨by omega, .inl ⟨by omega, by omega⟩⟩
  · exact lowers (even' (by omega)) (odd e) ⟨by omega, .inr ⟨by omega, by omega⟩⟩

/-! ### Counting -/

theorem mem_staircode {X : Space} {x n} (lo : j ≤ k) (hi : k < j + n) (le : x ≤ k)
    (new : k ≤ x ∨ height X (k + 1) x ≠ height X k x) :
    (x, k + 1) ∈ (staircode X j (List.replicate n 1)).map fun s => (s.point, s.present) := by
  induction n generalizing j with
  | zero => omega
  | succ n ih =>
    rw [List.replicate_succ, staircode, List.map_append, List.mem_append]
    rcases Nat.eq_or_lt_of_le lo with rfl | lt
    · exact .inl (by simpa [stepsBetween, Nat.lt_succ_of_le le] using new)
    · exact .inr (ih lt (by omega))

/-- The births, and the steps of the inner ends in the first `l` rounds of halving. -/
def someSteps (k : Nat) : Nat → List (Nat × Nat)
  | 0 => (List.range (2 * 2 ^ k + 1)).map fun x => (x, x + 1)
  | l + 1 => someSteps k l ++ (List.range (2 ^ k - 2 ^ l)).map fun T =>
    (T % 2 ^ l + 2 ^ l + 1, 2 ^ k + 1 + T + 1)

theorem someSteps_spec (le : l ≤ k) :
    (someSteps k l).length + 2 ^ l = 2 ^ k * (l + 2) + 2 ∧ (someSteps k l).Nodup ∧
    ∀ e ∈ someSteps k l, (e.2 = e.1 + 1 ∨ e.1 ≤ 2 ^ l) ∧
      e ∈ (staircode (.line (position k)) 0 (List.replicate (2 * 2 ^ k + 1) 1)).map
        fun s => (s.point, s.present) := by
  induction l with
  | zero =>
    refine ⟨by simp [someSteps]; omega, List.pairwise_map.2 (List.nodup_range.imp (by simp)), ?_⟩
    refine List.forall_mem_map.2 fun x hx => ⟨.inl rfl, ?_⟩
    exact mem_staircode (Nat.zero_le _) (by simpa using hx) (Nat.le_refl _) (.inl (Nat.le_refl _))
  | succ l ih =>
    have ⟨length, nodup, mem⟩ := ih (by omega)
    have fits := Nat.pow_le_pow_right (show 0 < 2 by omega) le
    have small (T) := Nat.mod_lt T (Nat.two_pow_pos l)
    refine ⟨by simp [someSteps, Nat.mul_add] at length ⊢; omega,
      List.nodup_append.2 ⟨nodup, List.pairwise_map.2 (List.nodup_range.imp (by simp +contextual)),
        fun e he => ?_⟩,
      List.forall_mem_append.2 ⟨fun e he => ⟨(mem e he).1.imp id (by omega), (mem e he).2⟩, ?_⟩⟩
    · refine List.forall_mem_map.2 fun T _ eq => ?_
      have := (mem e he).1; have := small T
      subst eq; simp only at *; omega
    · refine List.forall_mem_map.2 fun T hT => ?_
      have := List.mem_range.1 hT; have := small T
      exact ⟨.inr (by simp only; omega), mem_staircode (Nat.zero_le _) (by omega) (by omega)
        (.inr (midpoint_lowers le (by omega)))⟩

theorem steps_on_a_line (k : Nat) : let n := 2 * 2 ^ k + 1
    ∃ p : Nat → Nat, (∀ x < n, ∀ y < n, p x = p y → x = y) ∧
      2 ^ k * (k + 1) ≤ (staircode (.line p) 0 (List.replicate n 1)).length := by
  refine ⟨position k, fun _ hx _ hy => position_injective hx hy, ?_⟩
  have ⟨length, nodup, mem⟩ := someSteps_spec (Nat.le_refl k)
  have := Treegrams.length_le_of_subset nodup fun e he => (mem e he).2
  simp only [List.length_map, Nat.mul_add] at *
  omega

end Staircode.Steps
