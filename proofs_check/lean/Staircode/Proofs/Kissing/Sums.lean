import Staircode.Definitions.Coordinates
import Staircode.Proofs.Chains
/-! Sums in an ordered field. -/
namespace Staircode.Kissing
variable {α : Type} [OrderedField α] {n : Nat} {f g : Nat → α} {a b : α}

theorem mul_nonneg (ha : 0 ≤ a) (hb : 0 ≤ b) : 0 ≤ a * b := Lean.Grind.OrderedRing.mul_nonneg ha hb
theorem mul_pos (ha : 0 < a) (hb : 0 < b) : 0 < a * b := Lean.Grind.OrderedRing.mul_pos ha hb
theorem square_nonneg (a : α) : 0 ≤ a * a := by have := Lean.Grind.OrderedRing.sq_nonneg (a := a); grind
theorem add_nonneg (ha : 0 ≤ a) (hb : 0 ≤ b) : 0 ≤ a + b := by grind

attribute [scoped instance] Lean.Grind.Semiring.natCast Lean.Grind.Ring.intCast

theorem sum_le (h : ∀ i < n, f i ≤ g i) : sum n f ≤ sum n g := by induction n <;> grind [sum]
theorem sum_nonneg (h : ∀ i < n, 0 ≤ f i) : 0 ≤ sum n f := by induction n <;> grind [sum]
theorem sum_plus : sum n (fun i => f i + g i) = sum n f + sum n g := by induction n <;> grind [sum]
theorem sum_scale : sum n (fun i => a * f i) = a * sum n f := by induction n <;> grind [sum]

theorem sum_constant : sum n (fun _ => a) = (n : α) * a := by
  induction n <;>
    simp only [sum, Lean.Grind.Semiring.natCast_succ, Lean.Grind.Semiring.natCast_zero] <;> grind

theorem sum_swap {m} {f : Nat → Nat → α} : sum n (fun i => sum m (f i)) = sum m fun j => sum n (f · j) := by
  induction n with
  | zero => exact (sum_zero fun _ _ => rfl).symm
  | succ n ih => simp only [sum, sum_plus, ih]

theorem le_sum {x} (h : ∀ i < n, 0 ≤ f i) (hx : x < n) : f x ≤ sum n f := by
  induction n with
  | zero => omega
  | succ n ih => have := @sum_nonneg α _ n f; grind [sum]

/-- A bound on all terms but one. -/
theorem sum_le_but {x} (hx : x < n) (own : f x ≤ a) (h : ∀ i < n, i ≠ x → f i ≤ b) :
    sum n f ≤ (n : α) * b + (a - b) := by
  have := sum_le (n := n) (f := f) (g := fun i => b + if i = x then a - b else 0) (by grind)
  rwa [sum_plus, sum_constant, sum_single (f := fun i => if i = x then a - b else 0) hx (by grind),
    if_pos rfl] at this

/-- `N` unit vectors in dimension `n`, pairwise at least 60 degrees apart. -/
structure Directions (n N : Nat) (W : Nat → Nat → α) : Prop where
  unit : ∀ x < N, dot n (W x) (W x) = 1
  apart : ∀ x < N, ∀ y < N, y ≠ x → 2 * dot n (W x) (W y) ≤ 1

theorem Directions.mono {N M} {W : Nat → Nat → α} (h : Directions n N W) (le : M ≤ N) : Directions n M W :=
  ⟨fun x _ => h.unit x (by omega), fun x _ y _ => h.apart x (by omega) y (by omega)⟩

theorem dot_comm : dot n f g = dot n g f := sum_congr (by grind)

theorem squaredEuclidean_eq : squaredEuclidean n f g = dot n f f + dot n g g - 2 * dot n f g := by
  unfold squaredEuclidean dot; induction n <;> grind [sum]

theorem dot_range (hf : dot n f f = 1) (hg : dot n g g = 1) : -1 ≤ dot n f g ∧ dot n f g ≤ 1 := by
  have expand (s : α) : sum n (fun i => (f i + s * g i) * (f i + s * g i)) =
      dot n f f + s * s * dot n g g + 2 * s * dot n f g := by
    clear hf hg; unfold dot; induction n <;> grind [sum]
  have nonneg (s : α) := expand s ▸ sum_nonneg fun i _ => square_nonneg (f i + s * g i)
  have := nonneg 1; have := nonneg (-1)
  clear nonneg expand; grind

end Staircode.Kissing
