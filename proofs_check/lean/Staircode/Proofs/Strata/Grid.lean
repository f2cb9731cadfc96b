import Staircode.Definitions.Strata
/-! The strata on the grid, where the proofs take place. Points are numbered by age, lengths are natural
numbers, and `K` holds the sizes of the sublevel sets: without ties in the function it is `(· ≤ n)`. -/
namespace Staircode
variable {R : Type} [Lean.Grind.CommRing R]

/-- The grades that the function attains. -/
structure Grid (K : Nat → Prop) where
  (k ε : Nat) (attained : K k)

instance {K} : LE (Grid K) := ⟨fun p q => p.k ≤ q.k ∧ p.ε ≤ q.ε⟩

variable (R) in
/-- The module of an augmented space. -/
def gridHomology (X : Space) (K : Nat → Prop) : PersistenceModule R (Grid K) :=
  (H0 R X).restrict fun p => ⟨p.k, p.ε⟩

def staircases (X : Space) (K : Nat → Prop) (x : Nat) (p : Grid K) : Prop := Staircase X x p.k p.ε

/-- At each `(k, ε)`, sending the generator of the staircase of `x` to the chain `g x` is a
well-defined bijection from the sum of the staircases to H0. -/
structure Splits (X : Space) (g : Nat → Nat → R) (k : Nat) : Prop where
  born : ∀ x < k, On k (g x)
  onto : ∀ ε c, On k c → ∃ a, Boundary X k ε fun z => c z - combine k a g z
  kernel : ∀ ε a, Boundary X k ε (combine k a g) ↔ ∀ x, Staircase X x k ε → a x = 0

variable (R) in
/-- H0 is the direct sum of the staircases. One `g` serves all grades, so the maps commute. Without ties in
the function this is the paper's Dec. With ties it asks for more. -/
def Dec (X : Space) (K : Nat → Prop) : Prop := ∃ g : Nat → Nat → R, ∀ k, K k → Splits X g k

/-- Among the first `k` points, `x` never reaches an older point without reaching `q`. An older `q` with this
property is a conqueror of `x`. -/
def Conquers (X : Space) (k q x : Nat) : Prop := ∀ ε, ∀ y < x, Connected X k ε x y → Connected X k ε x q

/-- Each point but the oldest has a constant conqueror. -/
def ER (X : Space) (K : Nat → Prop) : Prop := ∀ x, 0 < x → ∃ q < x, ∀ k, K k → x < k → Conquers X k q x

/-- At a fixed scale, later points never join two clusters. -/
def Rep (X : Space) (K : Nat → Prop) : Prop :=
  ∀ k k', K k → K k' → k ≤ k' → ∀ ε, ∀ x < k, ∀ y < k, Connected X k' ε x y → Connected X k ε x y

/-- No map at a fixed scale has a kernel. -/
def GridInjective {K} (M : PersistenceModule R (Grid K)) : Prop :=
  ∀ p q c, p ≤ q → p.ε = q.ε → M.chains p c → M.boundaries q c → M.boundaries p c

/-- There is a barcode of products. -/
def GridRec {K} (M : PersistenceModule R (Grid K)) : Prop :=
  ∃ m J, IsBarcode M m J ∧ ∀ i < m, ∃ A B : Nat → Prop, ∀ p, J i p ↔ A p.k ∧ B p.ε

end Staircode
