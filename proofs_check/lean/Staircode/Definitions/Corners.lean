import Staircode.Definitions.Modules
/-! The corners of a staircase, on the grid of grades. -/
namespace Staircode

/-- The staircase of `x` when the first `size σ` points are present at the `σ`-th value of the function.
Without ties, and on the paper's Z², `size` is `min n`. -/
def gridStaircase (X : Space) (size : Nat → Nat) (x : Nat) (p : Grade) : Prop :=
  Staircase X x (size p.k) p.ε

/-- `I` lies in a quadrant on the axis `ε = 0`, and is closed downwards there. It may be empty. -/
def IsGridStaircase (I : Grade → Prop) : Prop :=
  ∃ birth, ∀ p, I p → birth ≤ p.k ∧ ∀ q ≤ p, birth ≤ q.k → I q

/-- The height of `I` just before the column `k`, or `none` for infinity. It is 0 until `I` is born. -/
noncomputable def heightBefore (I : Grade → Prop) : Nat → Option Nat
  | 0 => some 0
  | k + 1 => least fun ε => ¬ I ⟨k, ε⟩

/-- Type 0 is the lower left corner. Where the height changes, type 1 lies at the new height, and type 2 at
the old one, unless `I` is only just born. -/
def Corner (I : Grade → Prop) (p : Grade) : Nat → Prop
  | 0 => I p ∧ ∀ q, I q → p ≤ q
  | 1 => heightBefore I p.k ≠ heightBefore I (p.k + 1) ∧ heightBefore I (p.k + 1) = some p.ε
  | 2 => heightBefore I p.k ≠ heightBefore I (p.k + 1) ∧ heightBefore I p.k = some p.ε ∧ 0 < p.ε
  | _ => False

/-- Definition 3.9, the feature functions: how many of `I 0`, ..., `I (m - 1)` have a corner of type `j`. -/
noncomputable def gamma (m : Nat) (I : Nat → Grade → Prop) (j : Nat) (p : Grade) : Nat :=
  count m fun x => Corner (I x) p j

open Classical in
/-- The indicator function of `I`, on Z². -/
noncomputable def indicator (I : Grade → Prop) (k ε : Int) : Int :=
  if 0 ≤ k ∧ 0 ≤ ε ∧ I ⟨k.toNat, ε.toNat⟩ then 1 else 0

/-- The sum of `β 0 - β 1 + β 2` over the grades up to `p`. -/
def signedSum (β : Nat → Grade → Nat) (p : Grade) : Int :=
  sum (p.k + 1) fun k => sum (p.ε + 1) fun ε => (β 0 ⟨k, ε⟩ - β 1 ⟨k, ε⟩ + β 2 ⟨k, ε⟩ : Int)

end Staircode
