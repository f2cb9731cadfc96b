import Staircode.Programs.Strata
/-! The fields GF(p), for small `p`. Inverses are found, and their laws checked, by trying all elements. -/
namespace Staircode.Classify
variable (p : Nat) [NeZero p]

def inverse (a : Fin p) : Fin p := ((List.finRange p).find? (a * · = 1)).getD 0

/-- This holds when `p` is prime. -/
abbrev HasInverses : Prop := (0 : Fin p) ≠ 1 ∧ inverse p 0 = 0 ∧ inverse p 1 = 1 ∧
  ∀ a, inverse p (inverse p a) = a ∧ (a ≠ 0 → a * inverse p a = 1)

/-- The integers modulo `p`, with core Lean's sum and product. -/
@[instance_reducible] def primeField (h : HasInverses p) : Lean.Grind.Field (Fin p) where
  inv := inverse p
  div a b := a * inverse p b
  zpow := ⟨fun a n => match n with | .ofNat k => a ^ k | .negSucc k => inverse p (a ^ (k + 1))⟩
  div_eq_mul_inv _ _ := rfl
  zero_ne_one := h.1
  inv_zero := h.2.1
  mul_inv_cancel := (h.2.2.2 _).2
  zpow_zero := Lean.Grind.Semiring.pow_zero
  zpow_succ := Lean.Grind.Semiring.pow_succ
  zpow_neg _
    | 0 => h.2.2.1.symm
    | (_ + 1 : Nat) => rfl
    | .negSucc _ => (h.2.2.2 _).1.symm

/-- `isDec` over GF(p), or `none` if `p` is no prime. -/
def isDecMod (d : Nat → Nat → Nat) (n : Nat) (sizes : List Nat) : Nat → Option Bool
  | 0 => none
  | p + 1 =>
    if h : HasInverses (p + 1) then letI := primeField (p + 1) h; isDec d n sizes (Fin (p + 1)) else none

end Staircode.Classify
