import Staircode.Definitions.Treegrams
/-! Points with `n` coordinates in an ordered field, such as the reals. -/
namespace Staircode
variable {α : Type} [OrderedField α] (n : Nat)

def squaredEuclidean (p q : Nat → α) : α := sum n fun i => (p i - q i) ^ 2

open Classical in
/-- The distance of two numbers. -/
noncomputable def gap (a b : α) : α := if a ≤ b then b - a else a - b

/-- The first `k` points of `P` are distinct, and `d` ranks their distances. It may break ties. -/
def RanksEuclidean (P : Nat → Nat → α) (d : Nat → Nat → Nat) (k : Nat) : Prop :=
  ∃ length : Nat → α, (∀ a b, a ≤ b → length a ≤ length b) ∧
    ∀ v < k, ∀ y < v, 0 < length (d v y) ∧ length (d v y) ^ 2 = squaredEuclidean n (P v) (P y)

/-- In dimension 1, 2 and 3, the most directions that are pairwise at least 60 degrees apart. In any other, a
crude bound of that number. -/
def kissingBound : Nat → Nat
  | 1 => 2
  | 2 => 6
  | 3 => 12
  | n => (2 * (n + 1)) ^ n

end Staircode
