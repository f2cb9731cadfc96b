import Staircode.Proofs.Kissing.Triples
/-! No thirteen directions in space are pairwise 60 degrees apart, by Bachoc and Vallentin's method.

For directions `x, y, z` let `u, v, t` be the products `x·y, x·z, y·z`. Seen from `x`, the others are complex
numbers, and `Qₖ(u, v, t)` is the real part of `(y * conj z) ^ k`. So `g(u) g(v) Qₖ` has a sum over all `y, z`
that is not negative. But `triple`, a sum of such terms, is so negative on distinct directions that its sum is
negative. -/
namespace Staircode.Kissing
open Lean.Grind Poly
variable {α : Type} [OrderedField α]

/-- Coordinates in the plane perpendicular to `x`, by a reflection that takes `x` to an axis. -/
theorem exists_plane {x : Nat → α} (unit : dot 3 x x = 1) : ∃ a b : (Nat → α) → α,
    ∀ y z, a y * a z + b y * b z = dot 3 y z - dot 3 x y * dot 3 x z := by
  obtain ⟨sign, square, ne⟩ : ∃ sign : α, sign * sign = 1 ∧ x 2 + sign ≠ 0 := by
    by_cases x 2 = 1
    · exact ⟨1, by grind⟩
    · exact ⟨-1, by grind⟩
  obtain ⟨s, inverse⟩ : ∃ s, (x 2 + sign) * s = 1 := ⟨_, Field.mul_inv_cancel ne⟩
  refine ⟨fun y => y 0 - x 0 * s * (sign * dot 3 x y + y 2),
    fun y => y 1 - x 1 * s * (sign * dot 3 x y + y 2), fun y z => ?_⟩
  simp only [dot, sum] at unit ⊢
  clear ne; grind

theorem seen_nonneg {N x} {W : Nat → Nat → α} (h : Directions 3 N W) (hx : x < N) (L) :
    0 ≤ sum N fun y => sum N fun z => seen L (dot 3 (W x) (W y)) (dot 3 (W x) (W z)) (dot 3 (W y) (W z)) := by
  obtain ⟨a, b, plane⟩ := exists_plane (h.unit x hx)
  induction L with
  | nil => exact sum_nonneg fun _ _ => sum_nonneg fun _ _ => Std.le_refl _
  | cons term L ih =>
    simp only [seen, List.foldr, sum_plus] at ih ⊢
    refine add_nonneg (Std.le_trans (chebyshev_nonneg (a <| W ·) (b <| W ·)
      (fun y => horner 0 Int.cast (dot 3 (W x) (W y)) term.2) term.1)
      (sum_le fun y hy => sum_le fun z hz => ?_)) ih
    simp only [plane, h.unit y hy, h.unit z hz]; exact Std.le_refl _

theorem gram_nonneg {x y z : Nat → α} (hx : dot 3 x x = 1) (hy : dot 3 y y = 1) (hz : dot 3 z z = 1) :
    0 ≤ 1 + 2 * dot 3 x y * dot 3 x z * dot 3 y z - dot 3 x y * dot 3 x y - dot 3 x z * dot 3 x z -
      dot 3 y z * dot 3 y z := by
  obtain ⟨a, b, plane⟩ := exists_plane hx
  have := plane y y; have := plane z z; have := plane y z
  clear plane
  exact Std.le_trans (square_nonneg (a y * b z - b y * a z)) (Std.le_of_eq (by grind))

def sum₃ (N : Nat) (f : Nat → Nat → Nat → α) : α := sum N fun x => sum N fun y => sum N (f x y)

theorem sum₃_rotate {N} (f : Nat → Nat → Nat → α) : sum₃ N f = sum₃ N fun x y z => f z x y :=
  sum_swap.trans (sum_congr fun _ _ => sum_swap)

/-- Count the triples by how many of their members are equal. -/
theorem sum₃_le {f : Nat → Nat → Nat → α} {c₁ c₂ c₃ : α} (rotate : ∀ x y z, f x y z = f y z x)
    (one : ∀ x < 13, f x x x ≤ c₁) (two : ∀ x < 13, ∀ y < 13, y ≠ x → f x y y ≤ c₂)
    (three : ∀ x < 13, ∀ y < 13, ∀ z < 13, y ≠ x → z ≠ x → z ≠ y → f x y z ≤ c₃) :
    sum₃ 13 f ≤ 13 * (c₁ + 36 * c₂ + 132 * c₃) := by
  have same x (hx : x < 13) : sum 13 (f x x) ≤ _ :=
    sum_le_but (b := c₂) hx (one x hx) fun z hz ne => rotate z x x ▸ two z hz x hx ne.symm
  have different x (hx : x < 13) y (hy : y < 13) (ne : y ≠ x) : sum 13 (f x y) ≤ 2 * c₂ + 11 * c₃ := by
    have := sum_le_but (a := c₂) (b := c₃) hy (f := fun z => f x y z + if z = x then c₃ - c₂ else 0)
      (by simpa only [if_neg ne, AddCommMonoid.add_zero] using two x hx y hy ne) fun z hz ne' => by
        split
        · have := rotate x y x ▸ two y hy x hx ne.symm
          clear same rotate one two three; grind
        · rw [AddCommMonoid.add_zero]; exact three x hx y hy z hz ne ‹_› ne'
    rw [sum_plus, sum_single (f := fun z => if z = x then _ else 0) hx fun _ _ ne => if_neg ne,
      if_pos rfl] at this
    clear same rotate one two three; grind
  refine Std.le_trans (sum_le fun x hx => sum_le_but hx (same x hx) (different x hx)) ?_
  rw [sum_constant]
  clear same different rotate one two three; grind

theorem at_most_twelve {W : Nat → Nat → α} (h : Directions 3 13 W) : False := by
  let p x y := dot 3 (W x) (W y)
  have comm x y : p x y = p y x := dot_comm
  have unit x (hx : x < 13) : p x x = 1 := h.unit x hx
  have within x (hx : x < 13) y (hy : y < 13) : Within (p x y) 1 := dot_range (h.unit x hx) (h.unit y hy)
  have apart x (hx : x < 13) y (hy : y < 13) (ne : y ≠ x) : 0 ≤ 1 - 2 * p x y :=
    OrderedAdd.sub_nonneg_iff.2 (h.apart x hx y hy ne)
  have nonneg : 0 ≤ sum₃ 13 fun x y z => threeWays (p x y) (p x z) (p y z) := by
    have first : 0 ≤ sum₃ 13 fun x y z => seen terms (p x y) (p x z) (p y z) :=
      sum_nonneg fun x hx => seen_nonneg h hx _
    have second := sum₃_rotate (α := α) _ ▸ first
    have third := sum₃_rotate (α := α) _ ▸ second
    simp only [sum₃, threeWays, sum_plus]
    refine add_nonneg (add_nonneg first ?_) ?_
    · simpa only [sum₃, comm] using second
    · simpa only [sum₃, comm] using third
  refine absurd (Std.le_trans nonneg (sum₃_le (fun x y z => ?_) (fun x hx => unit x hx ▸ all_equal)
    (fun x hx y hy ne => unit y hy ▸ two_equal (within x hx y hy) (h.apart x hx y hy ne))
    fun x hx y hy z hz yx zx zy => all_distinct (within x hx y hy) (within x hx z hz) (within y hy z hz)
      ⟨apart x hx y hy yx, apart x hx z hz zx, apart y hy z hz zy⟩
      (gram_nonneg (h.unit x hx) (h.unit y hy) (h.unit z hz))))
        (by clear comm unit within apart nonneg; grind)
  simp only [threeWays, comm y x, comm z x]
  rw [AddCommMonoid.add_comm, AddCommMonoid.add_assoc]

theorem Directions.le_kissingBound {n N} {W : Nat → Nat → α} (h : Directions n N W) : N ≤ kissingBound n := by
  unfold kissingBound
  split
  · exact Nat.le_of_not_lt fun lt => at_most_two (h.mono lt)
  · exact Nat.le_of_not_lt fun lt => at_most_six (h.mono lt)
  · exact Nat.le_of_not_lt fun lt => at_most_twelve (h.mono lt)
  · exact at_most_cells h

end Staircode.Kissing
