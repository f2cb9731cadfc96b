import Staircode.Definitions.Modules
/-! Filtrations, treegrams and augmented spaces as the paper has them: the points `0, ..., n - 1` come in any
order, and numbers lie in any ordered field `α`, such as the reals. -/
namespace Staircode

class OrderedField (α : Type) extends Lean.Grind.Field α, LE α, LT α, Std.IsLinearOrder α,
  Std.LawfulOrderLT α, Lean.Grind.OrderedRing α

instance : OrderedField Rat where

variable {α P : Type} [OrderedField α] [LE P] (R : Type) [Lean.Grind.CommRing R] (n : Nat)

/-- A graph at each grade: `K p x x` says that `x` is present, and `K p x y` that `x` and `y` are linked.
It is the 1-skeleton of a complex, or a sub-partition, whose links join all points of a block. -/
abbrev Graphs (P : Type) := P → Nat → Nat → Prop

structure IsFiltration (K : Graphs P) : Prop where
  ends {p x y} : K p x y → x < n ∧ K p x x ∧ K p y y
  mono {p q x y} : p ≤ q → K p x y → K q x y

/-- Whatever appears has a first time. -/
def HasBirths (K : Graphs α) : Prop := ∀ t x y, K t x y → ∃ b, ∀ s, K s x y ↔ b ≤ s

/-- Definition 4.1. -/
structure IsTreegram (θ : Graphs α) : Prop extends IsFiltration n θ where
  symm {t x y} : θ t x y → θ t y x
  trans {t x y z} : θ t x y → θ t y z → θ t x z
  starts_empty : ∃ t, ∀ x, ¬ θ t x x
  ends_whole : ∃ t, ∀ x < n, ∀ y < n, θ t x y
  constant_on_the_right (t) : ∃ u, t < u ∧ ∀ s, t ≤ s → s ≤ u → θ s = θ t

/-- π₀: the sub-partition into connected components. -/
def components (K : Graphs P) : Graphs P := fun p x y => K p x x ∧ Chain (K p) x y

/-- H0: the chains on the points that are present, modulo the span of `x - y` over the edges. -/
def homology (K : Graphs P) : PersistenceModule R P where
  chains p c := ∀ x, c x ≠ 0 → K p x x
  boundaries p c := ∀ V, IsSubspace V → (∀ x y, K p x y → V fun z => point x z - point y z) → V c

open Classical in
/-- A chain stands for a combination of blocks. This is its coefficient at the block of `x`. -/
noncomputable def blockSum (θ : Graphs P) (p : P) (c : Nat → R) (x : Nat) : R :=
  sum n fun y => if θ p x y then c y else 0

/-- Definition 4.14: the formal combinations of blocks, where a block maps to the one that holds it. -/
def linearise (θ : Graphs P) : PersistenceModule R P where
  chains p c := ∀ x, c x ≠ 0 → θ p x x
  boundaries p c := (∀ x, c x ≠ 0 → θ p x x) ∧ ∀ x, blockSum R n θ p c x = 0

/-- H0 is the linearisation of the components, and every combination of blocks occurs in it. -/
def BlocksAreABasis (K : Graphs P) : Prop :=
  IsIsomorphism (homology R K) (linearise R n (components K)) (fun _ c => c) ∧
  ∀ p (a : Nat → R), (∀ x y, components K p x y → a x = a y) →
    ∃ c, (homology R K).chains p c ∧ ∀ x, K p x x → blockSum R n (components K) p c x = a x

/-- The order `age x < age y` is total, and compatible with `f`. -/
def Compatible (f : Nat → α) (age : Nat → Nat) : Prop :=
  ∀ x < n, ∀ y < n, (age x = age y → x = y) ∧ (f x < f y → age x < age y)

/-- The grades at which `x` is the oldest of its block. In a treegram this is its bar (Definition 4.3). -/
def Elder (θ : Graphs P) (age : Nat → Nat) (x : Nat) (p : P) : Prop :=
  θ p x x ∧ ∀ y, θ p x y → age x ≤ age y

structure Plane (α : Type) where
  (σ ε : α)

instance : LE (Plane α) := ⟨fun p q => p.σ ≤ q.σ ∧ p.ε ≤ q.ε⟩

def Plane.line (slope intercept t : α) : Plane α := ⟨t, slope * t + intercept⟩

/-- `n` points with a function and distances. Each theorem says what it asks of the distances. -/
structure Augmented (α : Type) where
  (n : Nat) (f : Nat → α) (d : Nat → Nat → α)

namespace Augmented
variable (X : Augmented α) (age : Nat → Nat)

def Semimetric : Prop :=
  ∀ x < X.n, ∀ y < X.n, X.d x y = X.d y x ∧ (x = y → X.d x y = 0) ∧ (x ≠ y → 0 < X.d x y)

def Metric : Prop := X.Semimetric ∧ ∀ x < X.n, ∀ y < X.n, ∀ z < X.n, X.d x z ≤ X.d x y + X.d y z

/-- Definition 3.2: the Rips bifiltration. -/
def rips : Graphs (Plane α) := fun p x y =>
  x < X.n ∧ y < X.n ∧ X.f x ≤ p.σ ∧ X.f y ≤ p.σ ∧ 0 ≤ p.ε ∧ (x = y ∨ X.d x y ≤ p.ε)

/-- Definition 3.3: the staircase of each point, for the order `age`. -/
def staircase : Nat → Plane α → Prop := Elder (components X.rips) age

/-- `y` is a conqueror of `x` at `σ`: it is older, and no older point joins `x` at a smaller scale. -/
def Conquers (σ : α) (x y : Nat) : Prop := y < X.n ∧ age y < age x ∧
  ∀ z ε, age z < age x → components X.rips ⟨σ, ε⟩ x z → components X.rips ⟨σ, ε⟩ x y

/-- `nth` lists the points from old to young, the first `size σ` of them are present at `σ`, and `rank` keeps
the order of the distances against every scale. -/
structure Ranking (nth : Nat → Nat) (size rank : α → Nat) : Prop where
  points (x) : x < X.n ↔ ∃ i < X.n, nth i = x
  sorted : ∀ i < X.n, ∀ j < i, age (nth j) < age (nth i)
  present (σ i) : i < size σ ↔ i < X.n ∧ X.f (nth i) ≤ σ
  ranks : ∀ x < X.n, ∀ y < X.n, ∀ ε, rank (X.d x y) ≤ rank ε ↔ X.d x y ≤ ε

end Augmented

/-- A step of `I` begins at `σ`: its column there is not empty, and differs from all earlier ones. -/
def BeginsStep (I : Plane α → Prop) (σ : α) : Prop :=
  (∃ ε, I ⟨σ, ε⟩) ∧ ∀ s < σ, ¬ ∀ ε, I ⟨s, ε⟩ ↔ I ⟨σ, ε⟩

/-- The blocks that staircases `I` and conquerors `c` give: past its staircase a point joins its conqueror. -/
def rebuiltTreegram (I : Nat → Plane α → Prop) (c : Nat → α → Nat) : Graphs (Plane α) :=
  components fun p x y => (∃ q ≤ p, I x q) ∧ (y = x ∨ ¬ I x p ∧ y = c x p.σ)

end Staircode
