import Staircode.Proofs.Basic
/-! n points have at most 1 + n(n - 1)/2 steps, and some metric has that many. -/
namespace Staircode.Steps
variable {X : Space} {j k n : Nat}

/-- 0 + 1 + ... + (n - 1). -/
def pairs : Nat → Nat
  | 0 => 0
  | n + 1 => pairs n + n

theorem pairs_eq : pairs n = n * (n - 1) / 2 := by
  suffices 2 * pairs n = n * (n - 1) by omega
  induction n with
  | zero => rfl
  | succ n ih => cases n <;> grind [pairs]

theorem pairs_mono (h : j ≤ k) : pairs j ≤ pairs k := by induction h <;> grind [pairs]

theorem stepsBetween_self : stepsBetween X j j = [] := by simp [stepsBetween]

/-- The oldest point has a step only at its birth. -/
theorem length_stepsBetween : (stepsBetween X j (k + 1)).length ≤ k + (1 - j) := by
  rw [stepsBetween, List.length_map, List.range_succ_eq_map, List.filter_cons]
  have := List.length_filter_le (fun x => decide (j ≤ x ∨ height X (k + 1) x ≠ height X j x))
    ((List.range k).map .succ)
  split <;> simp_all [height_zero] <;> omega

theorem length_staircode (j groups) :
    (staircode X j groups).length + pairs j ≤ (1 - j) + pairs (j + groups.sum) := by
  induction groups generalizing j with
  | nil => simp [staircode]
  | cons m groups ih =>
    have := ih (j + m)
    cases m with
    | zero => simpa [staircode, stepsBetween_self] using this
    | succ m =>
      have := @length_stepsBetween X j (j + m)
      have := pairs_mono (Nat.le_add_right j m)
      simp only [staircode, List.length_append, List.sum_cons, ← Nat.add_assoc] at *
      have : pairs (j + m + 1) = pairs (j + m) + (j + m) := rfl
      omega

/-- **The bound**, for any ties. -/
theorem steps_le (groups) : (staircode X 0 groups).length ≤ 1 + groups.sum * (groups.sum - 1) / 2 := by
  simpa [pairs_eq] using length_staircode (X := X) 0 groups

def nested (n : Nat) : Space := .ofDist fun a b => 2 * n - max a b

theorem height_nested {x} (pos : 0 < x) (hx : x ≤ k) : height (nested n) (k + 1) x = some (2 * n - k) := by
  refine least_eq_some.2 ⟨⟨0, pos, ?_⟩, fun ε ⟨y, hy, c⟩ => Nat.le_of_not_lt fun lt => ?_⟩
  · exact Connected.trans (y := k) (connected_of_dist (by omega) (by omega) (by omega) (by omega))
      (connected_of_dist (by omega) (by omega) (by omega) (by omega))
  · have := Chain.constant id (by rintro a b ⟨_, _, _, rfl, le⟩; simp only at le; omega) c
    exact Nat.ne_of_gt hy this

theorem length_nested (hj : j < n) : (stepsBetween (nested n) j (j + 1)).length = j + (1 - j) := by
  rw [stepsBetween, List.length_map, List.range_succ_eq_map, List.filter_cons, List.filter_eq_self.2]
  · split <;> simp_all [height_zero] <;> omega
  simp only [List.mem_map, List.mem_range]
  rintro _ ⟨x, hx, rfl⟩
  obtain ⟨i, rfl⟩ : ∃ i, j = i + 1 := ⟨j - 1, by omega⟩
  have := @height_nested (i + 1) n (x + 1)
  have := @height_nested i n (x + 1)
  grind

/-- **The metric 2n - max(x, y) meets the bound.** -/
theorem steps_nested (pos : 0 < n) :
    (staircode (nested n) 0 (List.replicate n 1)).length = 1 + n * (n - 1) / 2 := by
  suffices ∀ m j, j + m = n → (staircode (nested n) j (List.replicate m 1)).length + pairs j
      = (1 - j) + pairs n by simpa [pairs_eq] using this n 0
  intro m
  induction m with
  | zero => grind [staircode]
  | succ m ih =>
    intro j e
    have := ih (j + 1) (by omega)
    simp only [List.replicate_succ, staircode, List.length_append, length_nested (show j < n by omega),
      pairs] at *
    omega

end Staircode.Steps
