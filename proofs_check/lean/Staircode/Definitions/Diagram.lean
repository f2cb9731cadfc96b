import Staircode.Definitions.Betti
import Staircode.Definitions.Stability
/-! The generalized persistence diagram, of the paper's question 1. -/
namespace Staircode
open Classical
variable {α F P : Type} [OrderedField α] [Lean.Grind.Field F] [LE P] (M : PersistenceModule F P)
  (J : P → Prop)

/-- An element of the limit over `J`: a class at each grade, and each maps to the later ones. -/
def InLimit (s : P → Nat → F) : Prop :=
  ∀ p, J p → M.chains p (s p) ∧ ∀ q, J q → p ≤ q → M.Equal q (s q) (s p)

/-- The chain `c`, in the term at `p` of the direct sum over all grades. -/
noncomputable def placed (p : P) (c : Nat → F) (q : P) (z : Nat) : F := if q = p then c z else 0

/-- What is zero in the colimit over `J`: boundaries, and a chain minus its image at a later grade. -/
inductive NullInColimit : (P → Nat → F) → Prop
  | boundary {p c} : J p → M.boundaries p c → NullInColimit (placed p c)
  | moved {p q c} :
    J p → J q → p ≤ q → M.chains p c → NullInColimit fun r z => placed p c r z - placed q c r z
  | add {s t} (a : F) : NullInColimit s → NullInColimit t → NullInColimit fun r z => s r z + a * t r z

/-- The map from the limit to the colimit, through any grade of `J`, has the rank `m`. -/
def HasGeneralizedRank (m : Nat) : Prop :=
  ∀ p, J p → HasDimension (fun c => ∃ s, InLimit M J s ∧ s p = c) (fun c => NullInColimit M J (placed p c)) m

/-- Sets of grades, each with a sign and multiplicity. -/
abbrev SignedSets (P : Type) := List (Int × (P → Prop))

/-- The total multiplicity of the sets that satisfy `Q`. -/
noncomputable def SignedSets.total (D : SignedSets P) (Q : (P → Prop) → Prop) : Int :=
  (D.map fun e => if Q e.2 then e.1 else 0).sum

/-- `D` is the Möbius inversion over intervals of `r`: the intervals that contain `J` add up to `r J`. -/
structure Inverts (D : SignedSets P) (r : (P → Prop) → Int) : Prop where
  intervals : ∀ e ∈ D, (∃ p, e.2 p) → IsInterval e.2
  sums : ∀ J, IsInterval J → r J = D.total fun I => ∀ p, J p → I p

/-- `D` is the generalized persistence diagram of `M`. -/
def IsDiagram (D : SignedSets P) : Prop :=
  ∃ r : (P → Prop) → Nat, (∀ J, IsInterval J → HasGeneralizedRank M J (r J)) ∧ Inverts D (r ·)

/-- `x` is present throughout `J`, and the oldest of its block in the join of the partitions over `J`. -/
def Augmented.Survives (X : Augmented α) (age : Nat → Nat) (x : Nat) (J : Plane α → Prop) : Prop :=
  (∀ p, J p → X.rips p x x) ∧ ∀ y, Chain (fun a b => ∃ p, J p ∧ X.rips p a b) x y → age x ≤ age y

/-- `I` is a staircase with its corner at `(σ, 0)`, or is empty. -/
def IsStaircaseFrom (σ : α) (I : Plane α → Prop) : Prop :=
  ∀ p, I p → ⟨σ, 0⟩ ≤ p ∧ ∀ q, ⟨σ, 0⟩ ≤ q → q ≤ p → I q

end Staircode
