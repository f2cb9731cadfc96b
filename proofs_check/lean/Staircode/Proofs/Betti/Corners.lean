import Staircode.Definitions.Corners
import Staircode.Proofs.Basic
import Staircode.Proofs.Betti.Counting
/-! A corner can be read off a grade and its three neighbours. So the signed corners are the second
difference of the indicator function, and they sum to it. -/
namespace Staircode.Betti
variable {I : Grade → Prop} {J : Nat → Grade → Prop} {X : Space} {size : Nat → Nat} {m n k ε : Nat}

/-- `I` moved by `(1, 1)`, so that each grade has neighbours. -/
def Inside (I : Grade → Prop) (k ε : Nat) : Prop := 0 < k ∧ 0 < ε ∧ I ⟨k - 1, ε - 1⟩

theorem inside_succ : Inside I (k + 1) (ε + 1) ↔ I ⟨k, ε⟩ := by simp [Inside]

/-- What holds around every grade. -/
theorem inside_around (s : IsGridStaircase I) (k ε) :
    (Inside I k (ε + 1) → 0 < ε → Inside I k ε) ∧
    (Inside I (k + 1) (ε + 1) → 0 < ε → Inside I (k + 1) ε) ∧
    (Inside I (k + 1) (ε + 1) → Inside I k ε → Inside I k (ε + 1)) ∧
    (Inside I (k + 1) ε → Inside I k (ε + 1) → Inside I k ε) := by
  obtain ⟨b, s⟩ := s
  refine ⟨fun h pos => ⟨h.1, pos, ?_⟩, fun h pos => ⟨h.1, pos, ?_⟩, fun h g => ⟨g.1, h.2.1, ?_⟩,
    fun h g => ⟨g.1, h.2.1, ?_⟩⟩
  · exact (s _ h.2.2).2 _ (by simp [grade_le]) (s _ h.2.2).1
  · exact (s _ h.2.2).2 _ (by simp [grade_le]) (s _ h.2.2).1
  · exact (s _ h.2.2).2 _ (by simp [grade_le]) (s _ g.2.2).1
  · exact (s _ h.2.2).2 _ (by simp [grade_le]) (s _ g.2.2).1

theorem heightBefore_eq (s : IsGridStaircase I) :
    heightBefore I k = some ε ↔ ¬ Inside I k (ε + 1) ∧ (0 < ε → Inside I k ε) := by
  obtain ⟨b, s⟩ := s
  cases k with
  | zero => simp [heightBefore, Inside]; omega
  | succ k =>
    rw [heightBefore, least_eq_some, inside_succ]
    refine and_congr_right fun _ => ⟨fun h pos => ⟨by omega, pos, ?_⟩, fun h i out => ?_⟩
    · exact Classical.byContradiction fun out => by have := h _ out; omega
    · refine Nat.le_of_not_lt fun lt => out ?_
      have := s _ (h (by omega)).2.2
      exact this.2 _ (by simp [grade_le]; omega) this.1

theorem corner_zero (s : IsGridStaircase I) :
    Corner I ⟨k, ε⟩ 0 ↔ Inside I (k + 1) (ε + 1) ∧ ¬ Inside I k (ε + 1) ∧ ε = 0 := by
  obtain ⟨b, s⟩ := s
  rw [inside_succ]
  refine and_congr_right fun h => ⟨fun min => ⟨fun l => ?_, ?_⟩, fun ⟨out, e⟩ q hq => ⟨?_, by simp [e]⟩⟩
  · have := (min _ l.2.2).1; have := l.1; simp only at *; omega
  · simpa using (min ⟨k, 0⟩ ((s _ h).2 _ (by simp [grade_le]) (s _ h).1)).2
  · have := (s q hq).1
    refine Nat.le_of_not_lt fun (lt : q.k < k) => out ⟨by omega, by omega, ?_⟩
    exact (s _ h).2 _ (by simp [grade_le]) (by simp only; omega)

theorem corner_one (s : IsGridStaircase I) : Corner I ⟨k, ε⟩ 1 ↔ ¬ Inside I (k + 1) (ε + 1) ∧
    (0 < ε → Inside I (k + 1) ε) ∧ (Inside I k (ε + 1) ∨ 0 < ε ∧ ¬ Inside I k ε) := by
  have := heightBefore_eq s (k := k) (ε := ε)
  have := heightBefore_eq s (k := k + 1) (ε := ε)
  simp only [Corner]; grind

theorem corner_two (s : IsGridStaircase I) :
    Corner I ⟨k, ε⟩ 2 ↔ Inside I k ε ∧ ¬ Inside I k (ε + 1) ∧ ¬ Inside I (k + 1) ε := by
  have := heightBefore_eq s (k := k) (ε := ε)
  have := heightBefore_eq s (k := k + 1) (ε := ε)
  have := inside_around s k ε
  have : Inside I k ε → 0 < ε := (·.2.1)
  simp only [Corner]; grind

open Classical in
/-- The signed corners are the second difference of the indicator. -/
theorem corner_difference (s : IsGridStaircase I) (k ε) :
    ((if Corner I ⟨k, ε⟩ 0 then 1 else 0) - (if Corner I ⟨k, ε⟩ 1 then 1 else 0) +
      (if Corner I ⟨k, ε⟩ 2 then 1 else 0) : Int) =
    difference (fun k ε => if Inside I k ε then 1 else 0) k ε := by
  have := inside_around s k ε
  have : Inside I k ε → 0 < ε := (·.2.1)
  have : Inside I (k + 1) ε → 0 < ε := (·.2.1)
  simp only [corner_zero s, corner_one s, corner_two s, difference]
  grind (splits := 20)

open Classical in
theorem indicator_eq : indicator I ((k : Int) - 1) ((ε : Int) - 1) = if Inside I k ε then 1 else 0 := by
  have (a : Nat) : ((a : Int) - 1).toNat = a - 1 ∧ (0 ≤ (a : Int) - 1 ↔ 0 < a) := by omega
  simp only [indicator, Inside, this]; congr

theorem corner_types (s : IsGridStaircase I) (p : Grade) :
    let here := indicator I p.k p.ε; let left := indicator I (p.k - 1) p.ε
    let below := indicator I p.k (p.ε - 1); let diagonal := indicator I (p.k - 1) (p.ε - 1)
    (Corner I p 0 ↔ here = 1 ∧ left = 0 ∧ below = 0 ∧ diagonal = 0) ∧
    (Corner I p 1 ↔ here - left - below + diagonal = -1) ∧
    (Corner I p 2 ↔ here = 0 ∧ left = 0 ∧ below = 0 ∧ diagonal = 1) := by
  obtain ⟨k, ε⟩ := p
  have here := @indicator_eq I (k + 1) (ε + 1)
  have left := @indicator_eq I k (ε + 1)
  have below := @indicator_eq I (k + 1) ε
  simp only [Int.natCast_add, Int.cast_ofNat_Int, Int.add_sub_cancel] at here left below
  simp only [here, left, below, indicator_eq, corner_zero s, corner_one s, corner_two s]
  clear here left below
  have := inside_around s k ε
  have : Inside I k ε → 0 < ε := (·.2.1)
  have : Inside I (k + 1) ε → 0 < ε := (·.2.1)
  refine ⟨?_, ?_, ?_⟩ <;> grind (splits := 20)

theorem gamma_difference (s : ∀ x < m, IsGridStaircase (J x)) (k ε) :
    (gamma m J 0 ⟨k, ε⟩ - gamma m J 1 ⟨k, ε⟩ + gamma m J 2 ⟨k, ε⟩ : Int) =
    difference (fun k ε => count m fun x => Inside (J x) k ε) k ε := by
  induction m with
  | zero => simp [gamma, difference]
  | succ m ih =>
    have := ih fun x lt => s x (by omega)
    have := corner_difference (s m (by omega)) k ε
    simp only [gamma, difference, count_succ, Int.natCast_add, apply_ite Nat.cast, Int.cast_ofNat_Int] at *
    omega

/-- The signed corners up to a grade count the staircases that hold it. -/
theorem signedSum_gamma (s : ∀ x < m, IsGridStaircase (J x)) (p : Grade) :
    signedSum (gamma m J) p = count m (J · p) := by
  simp only [signedSum, gamma_difference s]
  rw [sum_difference (by simp [Inside, count]) (by simp [Inside, count])]
  simp only [inside_succ]

theorem signedSum_corners (s : IsGridStaircase I) (p : Grade) :
    signedSum (gamma 1 fun _ => I) p = indicator I p.k p.ε := by
  rw [signedSum_gamma fun _ _ => s, count_succ]
  by_cases h : I p <;> simp [indicator, h]

theorem isGridStaircase (mono : ∀ σ τ, σ ≤ τ → size σ ≤ size τ) (X x) :
    IsGridStaircase (gridStaircase X size x) := by
  by_cases h : ∃ σ, x < size σ
  · obtain ⟨b, born, first⟩ := exists_least (P := fun σ => x < size σ) h.choose_spec
    exact ⟨b, fun p s => ⟨first _ s.1, fun q le hb =>
      s.down (Nat.lt_of_lt_of_le born (mono _ _ hb)) (mono _ _ le.1) le.2⟩⟩
  · exact ⟨0, fun p s => (h ⟨_, s.1⟩).elim⟩

end Staircode.Betti
