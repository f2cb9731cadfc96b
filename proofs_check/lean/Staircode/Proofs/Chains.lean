import Staircode.Proofs.Basic
import Staircode.Definitions.Modules
/-! Finite sums, the pairing of functions with chains, and boundaries. -/
namespace Staircode
variable {R : Type} [Lean.Grind.CommRing R] {X : Space} {k n ε x y : Nat}
  {f f' a b c : Nat → R} {g : Nat → Nat → R}

theorem sum_congr (h : ∀ z < k, f z = f' z) : sum k f = sum k f' := by induction k <;> grind [sum]
theorem sum_zero (h : ∀ z < k, f z = 0) : sum k f = 0 := by induction k <;> grind [sum]
theorem sum_add (r : R) : sum k (fun z => f z + r * f' z) = sum k f + r * sum k f' := by
  induction k <;> grind [sum]

theorem sum_single (hx : x < k) (h : ∀ z < k, z ≠ x → f z = 0) : sum k f = f x := by
  induction k with
  | zero => omega
  | succ k ih => have := @sum_zero R _ k f; grind [sum]

theorem sum_on (h : On n f) (le : n ≤ k) : sum k f = sum n f := by
  induction le <;> grind [sum, On]

def dot (k : Nat) (φ c : Nat → R) : R := sum k fun z => φ z * c z

theorem dot_add {φ} (r : R) : dot k φ (fun z => b z + r * c z) = dot k φ b + r * dot k φ c := by
  unfold dot; rw [← sum_add]; exact sum_congr (by grind)

theorem dot_point {φ : Nat → R} (hx : x < k) : dot k φ (point x) = φ x := by
  rw [dot, sum_single hx] <;> grind [point]

theorem dot_sub {φ} : dot k φ (fun z => b z - c z) = dot k φ b - dot k φ c := by
  unfold dot; induction k <;> grind [sum]

theorem dot_combine {φ} : dot k φ (combine n a g) = sum n fun x => a x * dot k φ (g x) := by
  induction n with
  | zero => exact sum_zero (by grind [combine, sum])
  | succ n ih => rw [sum, ← ih, ← dot_add]; rfl

theorem Boundary.congr (h : Boundary X k ε b) (e : ∀ z, b z = c z) : Boundary X k ε c := funext e ▸ h

theorem Boundary.plus (r : R) (hb : Boundary X k ε b) (hc : Boundary X k ε c) :
    Boundary X k ε fun z => b z + r * c z := by
  induction hc with
  | zero => exact hb.congr (by grind)
  | add s _ e ih => exact (ih.add (r * s) e).congr (by grind)

theorem Connected.boundary (h : Connected X k ε x y) :
    Boundary X k ε fun z => (point x z - point y z : R) := by
  induction h with
  | edge e => exact (Boundary.zero.add 1 e).congr (by grind)
  | refl => exact Boundary.zero.congr (by grind)
  | symm _ ih => exact (Boundary.zero.plus (-1) ih).congr (by grind)
  | trans _ _ a b => exact (a.plus 1 b).congr (by grind)

/-- A function that is constant on clusters vanishes on boundaries. -/
theorem Boundary.dot (h : Boundary X k ε c) (φ : Nat → R) (flat : ∀ v y, Edge X k ε v y → φ v = φ y) :
    dot k φ c = 0 := by
  induction h with
  | zero => exact sum_zero (by grind)
  | @add c v y r _ e ih =>
    rw [dot_add, dot_sub, dot_point e.2.1, dot_point (Nat.lt_trans e.1 e.2.1), ih, flat v y e]; grind

theorem boundary_combine (h : ∀ x < n, a x = 0 ∨ Boundary X k ε (g x)) :
    Boundary X k ε (combine n a g) := by
  induction n with
  | zero => exact .zero
  | succ n ih =>
    have ih := ih (by grind)
    rcases h n (by omega) with h | h
    · exact ih.congr (by grind [combine, sum])
    · exact ih.plus (a n) h

end Staircode
