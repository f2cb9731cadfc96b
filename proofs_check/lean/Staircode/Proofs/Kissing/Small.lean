import Staircode.Proofs.Kissing.Sums
/-! Directions on a line, in the plane, and in any dimension. -/
namespace Staircode.Kissing
open Lean.Grind
variable {α : Type} [OrderedField α] {n N : Nat} {W : Nat → Nat → α}

theorem at_most_two (h : Directions 1 3 W) : False := by
  have := h.unit 0 (by omega); have := h.unit 1 (by omega); have := h.unit 2 (by omega)
  have opposite x (hx : x < 3) y (hy : y < 3) (ne : y ≠ x) : W x 0 * W y 0 = -1 := by
    have a := h.unit x hx; have b := h.unit y hy; have c := h.apart x hx y hy ne
    simp only [dot, sum] at a b c
    have : (W x 0 * W y 0 - 1) * (W x 0 * W y 0 + 1) = 0 := by grind
    generalize W x 0 * W y 0 = s at *
    rcases Field.of_mul_eq_zero this with e | e <;> grind
  have := opposite 0 (by omega) 1 (by omega) (by omega); have := opposite 0 (by omega) 2 (by omega) (by omega)
  have := opposite 1 (by omega) 2 (by omega) (by omega)
  simp only [dot, sum] at *
  clear opposite; grind

/-- For complex numbers with `s` the real part of `w * conj z` and `r` its squared modulus, the real parts of
its `k`-th and `(k + 1)`-th powers. With `r = 1` these are Chebyshev's polynomials. -/
def chebyshev {S : Type} [Add S] [Sub S] [Mul S] (one s r : S) : Nat → S × S
  | 0 => (one, s)
  | k + 1 => let (a, b) := chebyshev one s r k; (b, b * (s + s) - a * r)

/-- The real and imaginary parts of `(a + b i) ^ k`. -/
def power (a b : α) : Nat → α × α
  | 0 => (1, 0)
  | k + 1 => ((power a b k).1 * a - (power a b k).2 * b, (power a b k).1 * b + (power a b k).2 * a)

theorem chebyshev_eq (a b c d : α) (k) :
    let real k := (power a b k).1 * (power c d k).1 + (power a b k).2 * (power c d k).2
    chebyshev 1 (a * c + b * d) ((a * a + b * b) * (c * c + d * d)) k = (real k, real (k + 1)) := by
  induction k with
  | zero => simp only [chebyshev, power]; grind
  | succ k ih => simp only [chebyshev, ih, power]; clear ih; grind

theorem sum_products (f : Nat → α) : 0 ≤ sum N fun y => sum N fun z => f y * f z := by
  have := square_nonneg (sum N f)
  rw [← sum_scale] at this
  simpa only [sum_scale, CommSemiring.mul_comm] using this

/-- These are positive kernels, being sums of two squares. -/
theorem chebyshev_nonneg (a b g : Nat → α) (k) : 0 ≤ sum N fun y => sum N fun z =>
    g y * g z *
      (chebyshev 1 (a y * a z + b y * b z) ((a y * a y + b y * b y) * (a z * a z + b z * b z)) k).1 := by
  have := add_nonneg (sum_products (N := N) fun y => g y * (power (a y) (b y) k).1)
    (sum_products (N := N) fun y => g y * (power (a y) (b y) k).2)
  simp only [← sum_plus] at this
  refine Std.le_trans this (sum_le fun y _ => sum_le fun z _ => ?_)
  simp only [chebyshev_eq]; clear this; grind

/-- Delsarte's method, with `(t + 1) (2 t + 1)² (2 t - 1) = 3 + 6 T₁ + 5 T₂ + 3 T₃ + T₄`. -/
theorem at_most_six (h : Directions 2 7 W) : False := by
  let T k x y := (chebyshev 1 (dot 2 (W x) (W y)) 1 k).1
  have nonneg k : 0 ≤ sum 7 fun x => sum 7 (T k x) := by
    refine Std.le_trans (chebyshev_nonneg (W · 0) (W · 1) (fun _ => 1) k)
      (sum_le fun x hx => sum_le fun y hy => ?_)
    have a := h.unit x hx; have b := h.unit y hy
    simp only [T, dot, sum, AddCommMonoid.zero_add] at a b ⊢
    simp only [a, b, Semiring.one_mul]; exact Std.le_refl _
  have : sum 7 (fun x => sum 7 fun y => 6 * T 1 x y + 5 * T 2 x y + 3 * T 3 x y + T 4 x y) ≤
      sum 7 fun _ => -3 := by
    refine sum_le fun x hx => Std.le_trans (sum_le_but (a := 15) (b := -3) hx ?_ fun y hy ne => ?_) (by grind)
    · simp only [T, h.unit x hx, chebyshev]; clear nonneg; grind
    · have := h.apart x hx y hy ne; have := (dot_range (h.unit x hx) (h.unit y hy)).1
      simp only [T, chebyshev]; clear nonneg
      generalize dot 2 (W x) (W y) = t at *
      have := mul_nonneg (mul_nonneg (a := t + 1) (b := 1 - 2 * t) (by grind) (by grind))
        (square_nonneg (2 * t + 1))
      grind
  simp only [sum_plus, sum_scale, sum_constant] at this
  have := nonneg 1; have := nonneg 2; have := nonneg 3; have := nonneg 4
  clear nonneg; grind

theorem exists_digit {s : α} (m : Nat) (low : 0 ≤ s) (high : s ≤ ((m + 1 : Nat) : α)) :
    ∃ j ≤ m, (j : α) ≤ s ∧ s ≤ (j : α) + 1 := by
  induction m with
  | zero => exact ⟨0, Nat.le_refl _, by grind, by grind⟩
  | succ m ih =>
    by_cases h : s ≤ ((m + 1 : Nat) : α)
    · exact (ih h).imp fun j h => ⟨by omega, h.2⟩
    · exact ⟨m + 1, Nat.le_refl _, by grind, by rwa [← Semiring.natCast_succ]⟩

/-- Cut the cube `[0, m + 1]ⁿ` into unit cubes, and number them. -/
theorem exists_cells (m n : Nat) : ∃ cell : Nat → (Nat → α) → Prop,
    (∀ p : Nat → α, (∀ i < n, 0 ≤ p i ∧ p i ≤ ((m + 1 : Nat) : α)) → ∃ c < (m + 1) ^ n, cell c p) ∧
    ∀ c p q, cell c p → cell c q → squaredEuclidean n p q ≤ (n : α) := by
  induction n with
  | zero => exact ⟨fun _ _ => True, by simp, by simp only [squaredEuclidean, sum]; grind⟩
  | succ n ih =>
    obtain ⟨cell, covers, small⟩ := ih
    refine ⟨fun c p => cell (c / (m + 1)) p ∧ ((c % (m + 1) : Nat) : α) ≤ p n ∧ p n ≤ (c % (m + 1) : Nat) + 1,
      fun p inside => ?_, fun c p q hp hq => ?_⟩
    · obtain ⟨c, lt, hc⟩ := covers p fun i _ => inside i (by omega)
      obtain ⟨j, le, hj⟩ := exists_digit m (inside n (by omega)).1 (inside n (by omega)).2
      have := Nat.mul_le_mul_right (m + 1) lt
      refine ⟨j + c * (m + 1), by rw [Nat.succ_mul] at this; rw [Nat.pow_succ]; omega, ?_⟩
      simpa only [Nat.add_mul_div_right _ _ m.succ_pos, Nat.add_mul_mod_self_right, Nat.zero_add,
        Nat.div_eq_of_lt (Nat.lt_succ_of_le le), Nat.mod_eq_of_lt (Nat.lt_succ_of_le le), hc,
          true_and] using hj
    · have := small _ p q hp.1 hq.1
      clear small covers
      generalize ((c % (m + 1) : Nat) : α) = j at hp hq
      have := mul_nonneg (a := 1 + (p n - q n)) (b := 1 - (p n - q n)) (by grind) (by grind)
      simp only [squaredEuclidean, sum, Semiring.natCast_succ] at *; grind

/-- No two of the directions, scaled to the length `n + 1`, lie in one unit cube. -/
theorem at_most_cells (h : Directions n N W) : N ≤ (2 * (n + 1)) ^ n := by
  obtain ⟨cell, covers, small⟩ := exists_cells (α := α) (2 * n + 1) n
  have n₀ : (0 : α) ≤ (n : α) := OrderedRing.natCast_nonneg
  let scaled x i := ((n : α) + 1) * (W x i + 1)
  have x : ∀ x, ∃ c, x < N → c < (2 * (n + 1)) ^ n ∧ cell c (scaled x) := fun x => by
    by_cases hx : x < N
    · refine (covers (scaled x) fun i hi => ?_).imp fun _ h _ => h
      have : W x i * W x i ≤ 1 :=
        h.unit x hx ▸ le_sum (f := fun i => W x i * W x i) (fun _ _ => square_nonneg _) hi
      have := square_nonneg (W x i + 1); have := square_nonneg (W x i - 1)
      clear covers small
      have := mul_nonneg (a := (n : α) + 1) (b := W x i + 1) (by grind) (by grind)
      have := mul_nonneg (a := (n : α) + 1) (b := 1 - W x i) (by grind) (by grind)
      simp only [scaled]; grind
    · exact ⟨0, (hx · |>.elim)⟩
  obtain ⟨code, codes⟩ := Classical.skolem.1 x
  have : ((List.range N).map code).length ≤ (List.range ((2 * (n + 1)) ^ n)).length := by
    refine List.Nodup.length_le_of_subset (List.pairwise_map.2 (List.nodup_range.imp_of_mem ?_))
      (List.forall_mem_map.2 fun x hx => List.mem_range.2 (codes x (List.mem_range.1 hx)).1)
    intro x y hx hy ne same
    rw [List.mem_range] at hx hy
    have near := small _ _ _ (codes x hx).2 (same ▸ (codes y hy).2)
    have : squaredEuclidean n (scaled x) (scaled y) = ((n : α) + 1) ^ 2 * squaredEuclidean n (W x) (W y) := by
      simp only [squaredEuclidean, ← sum_scale, scaled]; exact sum_congr (by clear near; grind)
    rw [this, squaredEuclidean_eq, h.unit x hx, h.unit y hy] at near
    have := h.apart x hx y hy ne.symm
    clear codes covers small
    have := mul_nonneg (square_nonneg ((n : α) + 1)) (b := 1 - 2 * dot n (W x) (W y)) (by grind)
    have := square_nonneg (n : α)
    grind
  simpa using this

end Staircode.Kissing
