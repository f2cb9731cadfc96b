import Staircode.Proofs.Chains
/-! Counting, and sums over the grid. -/
namespace Staircode.Betti
variable {P Q : Nat → Prop} {m n x : Nat}

theorem grade_le {p q : Grade} : p ≤ q ↔ p.k ≤ q.k ∧ p.ε ≤ q.ε := Iff.rfl
theorem grade_refl (p : Grade) : p ≤ p := ⟨Nat.le_refl _, Nat.le_refl _⟩
theorem grade_trans {p q r : Grade} (h : p ≤ q) (g : q ≤ r) : p ≤ r :=
  ⟨Nat.le_trans h.1 g.1, Nat.le_trans h.2 g.2⟩
theorem grade_eq {p q : Grade} : p = q ↔ p.k = q.k ∧ p.ε = q.ε := by cases p; cases q; simp

@[simp] theorem count_zero : count 0 P = 0 := rfl

open Classical in
theorem count_succ : count (n + 1) P = count n P + if P n then 1 else 0 := by
  by_cases h : P n <;> simp [count, List.range_succ, h]

theorem count_congr (h : ∀ x < n, P x ↔ Q x) : count n P = count n Q := by
  induction n <;> grind [count_succ, count_zero]

theorem count_eq_zero : count n P = 0 ↔ ∀ x < n, ¬ P x := by simp [count]

theorem count_beyond (h : ∀ x, P x → x < n) (le : n ≤ m) : count m P = count n P := by
  induction le <;> grind [count_succ]

theorem count_eq_of_bounds (h : ∀ x, P x → x < n) (g : ∀ x, P x → x < m) : count m P = count n P := by
  rcases Nat.le_total n m with le | le
  · exact count_beyond h le
  · exact (count_beyond g le).symm

theorem count_split (P Q : Nat → Prop) (n) :
    count n P = count n (fun x => P x ∧ Q x) + count n fun x => P x ∧ ¬ Q x := by
  induction n <;> grind [count_succ, count_zero]

theorem count_all (h : ∀ x < n, P x) : count n P = n := by
  induction n <;> grind [count_succ, count_zero]

theorem count_single (hx : x < n) (h : ∀ y < n, P y ↔ y = x) : count n P = 1 := by
  induction n with
  | zero => omega
  | succ n ih => have := @count_eq_zero P n; grind [count_succ]

/-- A subset that is as large as the whole is the whole. -/
theorem count_mono (h : ∀ x < n, P x → Q x) :
    count n P ≤ count n Q ∧ (count n P = count n Q → ∀ x < n, Q x → P x) := by
  induction n with
  | zero => simp
  | succ n ih =>
    have := ih fun x lt => h x (by omega)
    have := h n
    simp only [count_succ, Nat.lt_succ_iff_lt_or_eq]; grind

theorem count_eq_countP [DecidablePred P] : count n P = (List.range n).countP (P ·) := by
  rw [count, List.countP_eq_length_filter]; congr 2; funext x; congr

/-- A sum over a list. -/
def sumOver {ι R : Type} [Lean.Grind.CommRing R] (f : ι → R) : List ι → R
  | [] => 0
  | a :: L => f a + sumOver f L

/-- The mixed second difference. -/
def difference (h : Nat → Nat → Int) (k ε : Nat) : Int :=
  h (k + 1) (ε + 1) - h k (ε + 1) - h (k + 1) ε + h k ε

theorem sum_difference {h : Nat → Nat → Int} (left : ∀ ε, h 0 ε = 0) (below : ∀ k, h k 0 = 0) (k ε) :
    (sum k fun i => sum ε fun j => difference h i j) = h k ε := by
  have column (i) : (sum ε fun j => difference h i j) = h (i + 1) ε - h i ε := by
    induction ε <;> grind [sum, difference]
  simp only [column]
  induction k <;> grind [sum]

end Staircode.Betti
