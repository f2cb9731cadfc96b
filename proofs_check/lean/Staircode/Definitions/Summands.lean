import Staircode.Definitions.Betti
/-! Indecomposable summands. A submodule of `M` is given by its chains, and has the boundaries of `M`. -/
namespace Staircode.PersistenceModule
variable {F P : Type} [Lean.Grind.Field F] [LE P] (M : PersistenceModule F P) (A B : P → (Nat → F) → Prop)

def submodule : PersistenceModule F P := ⟨A, M.boundaries⟩

def IsZero : Prop := ∀ p c, M.chains p c → M.boundaries p c

/-- `M` is the direct sum of its submodules `A` and `B`. -/
structure IsSumOf : Prop where
  left : (M.submodule A).Lawful
  right : (M.submodule B).Lawful
  sum {p c} : M.chains p c ↔ ∃ a, A p a ∧ B p fun z => c z - a z
  apart {p c} : A p c → B p c → M.boundaries p c

def Indecomposable : Prop :=
  ¬ M.IsZero ∧ ∀ A B, M.IsSumOf A B → (M.submodule A).IsZero ∨ (M.submodule B).IsZero

/-- `M` has an indecomposable summand of dimension `m` at the grade `p`. -/
def HasSummand (p : P) (m : Nat) : Prop :=
  ∃ A B, M.IsSumOf A B ∧ (M.submodule A).Indecomposable ∧ HasDimension (A p) (M.boundaries p) m

end Staircode.PersistenceModule
