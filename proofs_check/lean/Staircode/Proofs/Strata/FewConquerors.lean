import Staircode.Proofs.Strata.Conquerors
/-! A space in Dec in which the *middle* points 3, ..., n - 3 have no constant conqueror: each is conquered by
1 alone at its birth, and by 2 alone in the end. Below, the two youngest points are `t` and `t + 1`. -/
namespace Staircode.Strata
open Treegrams
variable {α F : Type} [OrderedField α] [Lean.Grind.Field F] {t n B k ε v u x : Nat}

def switchOrder (t v u : Nat) : Nat :=
  if v = t ∧ u < 2 then u
  else if v = t + 1 ∧ u = 2 then 2
  else if v = t + 1 ∧ 2 < u ∧ u < t then t + 2 - u
  else if v = 2 ∧ u = 0 then t
  else if 2 < v ∧ v < t ∧ u = 1 then 2 * t - v
  else 2 * t + (v * t + u)

abbrev switching (B t : Nat) : Space := .ofDist (ofOrder B (switchOrder t))

/-- The short edges of length at most `ε`. -/
inductive Short (B t ε v u : Nat) : Prop
  | toOldest : v = t ∧ u < 2 ∧ B + u ≤ ε → Short B t ε v u
  | toTwo : v = t + 1 ∧ u = 2 ∧ B + 2 ≤ ε → Short B t ε v u
  | toMiddle : v = t + 1 ∧ 2 < u ∧ u < t ∧ B + t + 2 ≤ ε + u → Short B t ε v u
  | fromTwo : v = 2 ∧ u = 0 ∧ B + t ≤ ε → Short B t ε v u
  | fromMiddle : 2 < v ∧ v < t ∧ u = 1 ∧ B + 2 * t ≤ ε + v → Short B t ε v u

theorem Short.of_le (lt : u < v) (le : ofOrder B (switchOrder t) v u ≤ ε) (low : ε < B + 3 * t) :
    Short B t ε v u := by
  have := row_le t (Nat.zero_lt_of_lt lt)
  rw [ofOrder_of_lt lt, switchOrder] at le
  by_cases h : v = t ∧ u < 2
  · rw [if_pos h] at le; exact .toOldest (by omega)
  rw [if_neg h] at le; clear h
  by_cases h : v = t + 1 ∧ u = 2
  · rw [if_pos h] at le; exact .toTwo (by omega)
  rw [if_neg h] at le; clear h
  by_cases h : v = t + 1 ∧ 2 < u ∧ u < t
  · rw [if_pos h] at le; exact .toMiddle (by omega)
  rw [if_neg h] at le; clear h
  by_cases h : v = 2 ∧ u = 0
  · rw [if_pos h] at le; exact .fromTwo (by omega)
  rw [if_neg h] at le; clear h
  split at le
  · exact .fromMiddle (by omega)
  · omega

theorem Short.connected (s : Short B t ε v u) (three : 3 ≤ t) (hv : v < k) :
    Connected (switching B t) k ε v u := by
  have lt : u < v := by cases s <;> omega
  refine connected_of_lt lt hv ?_
  rw [ofOrder_of_lt lt, switchOrder]
  cases s <;> (repeat rw [if_neg (by omega)]) <;> rw [if_pos (by omega)] <;> omega

/-- (0, 1) is the first long edge. -/
theorem first_long (three : 3 ≤ t) : ofOrder B (switchOrder t) 1 0 = B + 3 * t := by
  rw [ofOrder_of_lt Nat.one_pos, switchOrder]; (repeat rw [if_neg (by omega)]); omega

theorem switch_dec (three : 3 ≤ t) : OldestInJoin (switching B t) (· ≤ t + 2) := fun x y c => by
  obtain rfl | pos := Nat.eq_zero_or_pos x
  · exact Nat.zero_le y
  -- A set that holds `x` and no older point, and that no edge leaves within the staircase of `x`.
  suffices ∃ P : Nat → Prop, P x ∧ (P y → x ≤ y) ∧ ∀ k ≤ t + 2, ∀ ε, Staircase (switching B t) x k ε →
      ε < B + 3 * t ∧ ∀ v < k, ∀ u, Short B t ε v u → (P v ↔ P u) from
    let ⟨P, own, young, closed⟩ := this
    young (Chain.constant P (fun v u ⟨k, ε, hk, s, lt, hv, _, e, le⟩ =>
      have ⟨low, closed⟩ := closed k hk ε s
      propext (closed v hv u (.of_le lt (e ▸ le) low))) c ▸ own)
  clear c
  -- Within its staircase, `x` has no short edge to an older `u`, nor a path through one `v`.
  have edge {k ε} (s : Staircase (switching B t) x k ε) (u) (a : Short B t ε x u) :=
    s.2 u (a.connected three s.1)
  have route {k ε} (s : Staircase (switching B t) x k ε) (v u) (hv : v < k) (a : Short B t ε v x)
      (b : Short B t ε v u) := s.2 u ((a.connected three hv).symm.trans (b.connected three hv))
  obtain rfl | rfl | middle | young : x = 1 ∨ x = 2 ∨ 2 < x ∧ x < t ∨ t ≤ x := by omega
  · refine ⟨fun z => z = 1 ∨ 2 < z ∧ z < t, .inl rfl, by omega, fun k _ ε s => ?_⟩
    have : t < k → ε < B + 1 := fun h => Nat.lt_of_not_le fun _ =>
      absurd (route s t 0 h (.toOldest (by omega)) (.toOldest (by omega))) (by omega)
    refine ⟨Nat.lt_of_not_le fun le => ?_, fun v hv u short => by cases short <;> omega⟩
    exact absurd (s.2 0 (connected_of_lt pos s.1 (first_long three ▸ le))) (by omega)
  · refine ⟨fun z => 2 ≤ z ∧ z ≠ t, by omega, by omega, fun k _ ε s => ?_⟩
    have : ε < B + t := Nat.lt_of_not_le fun _ => absurd (edge s 0 (.fromTwo (by omega))) (by omega)
    exact ⟨by omega, fun v hv u short => by cases short <;> omega⟩
  · refine ⟨(· = x), rfl, by omega, fun k _ ε s => ?_⟩
    have : ε + x < B + 2 * t :=
      Nat.lt_of_not_le fun _ => absurd (edge s 1 (.fromMiddle (by omega))) (by omega)
    have : t + 1 < k → ε + x < B + t + 2 := fun h => Nat.lt_of_not_le fun _ =>
      absurd (route s (t + 1) 2 h (.toMiddle (by omega)) (.toTwo (by omega))) (by omega)
    exact ⟨by omega, fun v hv u short => by cases short <;> omega⟩
  · refine ⟨(· = x), rfl, by omega, fun k _ ε s => ?_⟩
    have := s.1
    obtain e | e : x = t ∨ x = t + 1 := by omega
    · have : ε < B := Nat.lt_of_not_le fun _ => absurd (edge s 0 (.toOldest (by omega))) (by omega)
      exact ⟨by omega, fun v hv u short => by cases short <;> omega⟩
    · have : ε < B + 2 := Nat.lt_of_not_le fun _ => absurd (edge s 2 (.toTwo (by omega))) (by omega)
      exact ⟨by omega, fun v hv u short => by cases short <;> omega⟩

theorem switch_lacks (low : 3 ≤ x) (high : x < t) : ¬ HasConstant (switching B t) (t + 2) x := by
  intro ⟨q, _, constant⟩
  have three : 3 ≤ t := by omega
  obtain ⟨ε, _⟩ : ∃ ε, ε + x = B + 2 * t := ⟨B + 2 * t - x, by omega⟩
  obtain ⟨δ, _⟩ : ∃ δ, δ + x = B + t + 2 := ⟨B + t + 2 - x, by omega⟩
  have first := constant (x + 1) (by omega) (by omega) ε 1 (by omega)
    (Short.connected (.fromMiddle (by omega)) three (by omega))
  have last := constant (t + 2) (by omega) (by omega) δ 2 (by omega)
    ((Short.connected (v := t + 1) (.toMiddle (by omega)) three (by omega)).symm.trans
      (Short.connected (.toTwo (by omega)) three (by omega)))
  have one := (stays (fun z => z = 1 ∨ z = x) first fun v _ u lt le => by
    cases Short.of_le lt le (by omega) <;> omega).1 (.inr rfl)
  obtain rfl : q = 1 := by omega
  clear one
  have := (stays (fun z => 2 ≤ z ∧ z ≠ t) last fun v _ u lt le => by
    cases Short.of_le lt le (by omega) <;> omega).1 (by omega)
  omega

theorem exists_most_lacking (five : 5 ≤ n) : ∃ X : Augmented α, X.n = n ∧ X.Sorted ∧ X.Metric ∧
    IntervalDecomposable (homology F X.rips) ∧ count n (X.LacksConstantConqueror id) = n - 5 := by
  obtain ⟨t, rfl⟩ : ∃ t, n = t + 2 := ⟨n - 2, by omega⟩
  have metric : IsMetric (t + 2) (ofOrder (2 * t + 2 + (t + 2) * t) (switchOrder t)) :=
    ofOrder_metric fun v hv y hy => by have := row_le t hv; unfold switchOrder; (repeat' split) <;> omega
  obtain ⟨C, same⟩ := table_chart (α := α) table_sorted metric
  have dec := (C.dec_iff (F := F)).2 (switch_dec (by omega))
  refine ⟨_, rfl, table_sorted, table_metric metric, dec, Nat.le_antisymm
    (lacking_at_most (dissimilarity_of_metric (table_metric metric)) (injective_of_sorted table_sorted)
      (sorted_compatible table_sorted) dec) ?_⟩
  refine Nat.le_trans (by simp) (List.Nodup.length_le_of_subset (l₁ := List.range' 3 (t - 3))
    List.nodup_range' fun x mem => ?_)
  have middle := List.mem_range'_1.1 mem
  have hx : x < t + 2 := by omega
  have lacks := (C.lacks_iff hx).2 ⟨by omega, switch_lacks middle.1 (by omega)⟩
  rw [same] at lacks
  simp only [List.mem_filter, List.mem_range, decide_eq_true_eq]
  exact ⟨hx, lacks⟩

end Staircode.Strata
