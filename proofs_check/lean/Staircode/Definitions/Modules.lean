import Staircode.Definitions.Staircases
/-! Persistence modules over a commutative ring `R`, indexed by a poset `P`. A vector is a function
`Nat → R`, and the space at a grade is given as chains modulo boundaries. -/
namespace Staircode
variable {R P Q : Type} [Lean.Grind.CommRing R] [LE P]

/-- `f 0 + ... + f (k - 1)`. -/
def sum : Nat → (Nat → R) → R
  | 0, _ => 0
  | k + 1, f => sum k f + f k

/-- The basis vector of `x`. -/
def point (x z : Nat) : R := if z = x then 1 else 0

/-- The chain `c` lies on the first `k` points. -/
def On (k : Nat) (c : Nat → R) : Prop := ∀ z, k ≤ z → c z = 0

/-- The chain `a 0 * g 0 + ... + a (k - 1) * g (k - 1)`. -/
def combine (k : Nat) (a : Nat → R) (g : Nat → Nat → R) (z : Nat) : R := sum k fun x => a x * g x z

structure IsSubspace (V : (Nat → R) → Prop) : Prop where
  zero : V fun _ => 0
  add {b c} (r : R) : V b → V c → V fun z => b z + r * c z

/-- The space at `p` is `chains p / boundaries p`, and the map from `p` to `q` sends the class of a chain to
its class. Every finitely generated module has this form, as a quotient of a free one. -/
structure PersistenceModule (R P : Type) where
  (chains boundaries : P → (Nat → R) → Prop)

namespace PersistenceModule

/-- What makes it a functor from `P` to vector spaces. -/
structure Lawful (M : PersistenceModule R P) : Prop where
  chains_subspace (p) : IsSubspace (M.chains p)
  boundaries_subspace (p) : IsSubspace (M.boundaries p)
  boundaries_le {p c} : M.boundaries p c → M.chains p c
  chains_mono {p q c} : p ≤ q → M.chains p c → M.chains q c
  boundaries_mono {p q c} : p ≤ q → M.boundaries p c → M.boundaries q c

/-- The chains `b` and `c` have the same class at `p`. -/
def Equal (M : PersistenceModule R P) (p : P) (b c : Nat → R) : Prop := M.boundaries p fun z => b z - c z

/-- The composite with a monotone map of posets. -/
def restrict (M : PersistenceModule R P) (φ : Q → P) : PersistenceModule R Q :=
  ⟨fun q => M.chains (φ q), fun q => M.boundaries (φ q)⟩

/-- `M` on the even coordinates, and `N` on the odd ones. -/
def directSum (M N : PersistenceModule R P) : PersistenceModule R P where
  chains p c := M.chains p (fun z => c (2 * z)) ∧ N.chains p fun z => c (2 * z + 1)
  boundaries p c := M.boundaries p (fun z => c (2 * z)) ∧ N.boundaries p fun z => c (2 * z + 1)

end PersistenceModule

/-- The maps `f p` of chains induce a natural transformation. -/
structure IsMorphism (M N : PersistenceModule R P) (f : P → (Nat → R) → Nat → R) : Prop where
  chains {p c} : M.chains p c → N.chains p (f p c)
  boundaries {p c} : M.boundaries p c → N.boundaries p (f p c)
  linear {p b c} (r : R) : M.chains p b → M.chains p c →
    N.Equal p (f p fun z => b z + r * c z) fun z => f p b z + r * f p c z
  natural {p q c} : p ≤ q → M.chains p c → N.Equal q (f q c) (f p c)

structure IsIsomorphism (M N : PersistenceModule R P) (f : P → (Nat → R) → Nat → R) : Prop
    extends IsMorphism M N f where
  injective {p c} : M.chains p c → N.boundaries p (f p c) → M.boundaries p c
  surjective {p c} : N.chains p c → ∃ a, M.chains p a ∧ N.Equal p c (f p a)

def Isomorphic (M N : PersistenceModule R P) : Prop := ∃ f, IsIsomorphism M N f

/-- `a` and `b` are linked inside `J` by a sequence of comparable grades. -/
inductive Zigzag (J : P → Prop) (a : P) : P → Prop
  | refl : Zigzag J a a
  | step {b c} : Zigzag J a b → J c → b ≤ c ∨ c ≤ b → Zigzag J a c

/-- Definition 2.1. -/
structure IsInterval (J : P → Prop) : Prop where
  nonempty : ∃ a, J a
  convex {a b c} : J a → J b → a ≤ c → c ≤ b → J c
  connected {a b} : J a → J b → Zigzag J a b

variable (R) in
/-- The direct sum of the interval modules of `J 0`, ..., `J (m - 1)`. The coordinate `i` is a chain from
`J i` on, and a boundary past it: it spans a line on `J i`, with identity maps, and nothing elsewhere. -/
def intervalSum (m : Nat) (J : Nat → P → Prop) : PersistenceModule R P where
  chains p a := ∀ i, a i ≠ 0 → i < m ∧ ∃ q ≤ p, J i q
  boundaries p a := ∀ i, a i ≠ 0 → i < m ∧ (∃ q ≤ p, J i q) ∧ ¬ J i p

variable (R) in
def intervalModule (J : P → Prop) : PersistenceModule R P := intervalSum R 1 fun _ => J

/-- Definition 2.2: the non-empty sets among `J 0`, ..., `J (m - 1)` are a barcode of `M`. -/
structure IsBarcode (M : PersistenceModule R P) (m : Nat) (J : Nat → P → Prop) : Prop where
  intervals : ∀ i < m, (∃ p, J i p) → IsInterval (J i)
  isomorphic : Isomorphic (intervalSum R m J) M

def IntervalDecomposable (M : PersistenceModule R P) : Prop := ∃ m J, IsBarcode M m J

/-- Each non-empty set occurs equally often in the two families. -/
def SameMultiset (m : Nat) (J : Nat → P → Prop) (m' : Nat) (J' : Nat → P → Prop) : Prop :=
  ∀ I : P → Prop, (∃ p, I p) → count m (J · = I) = count m' (J' · = I)

/-- The first `k` points at the scale `ε`. -/
structure Grade where
  (k ε : Nat)
  deriving DecidableEq

instance : LE Grade := ⟨fun p q => p.k ≤ q.k ∧ p.ε ≤ q.ε⟩

/-- The span of `v - y` over the edges at `(k, ε)`. -/
inductive Boundary (X : Space) (k ε : Nat) : (Nat → R) → Prop
  | zero : Boundary X k ε fun _ => 0
  | add {c v y} (r : R) : Boundary X k ε c → Edge X k ε v y →
      Boundary X k ε fun z => c z + r * (point v z - point y z)

variable (R) in
/-- The zeroth homology of the Rips bifiltration. -/
def H0 (X : Space) : PersistenceModule R Grade := ⟨fun p => On p.k, fun p => Boundary X p.k p.ε⟩

end Staircode
