import Staircode.Definitions.Summands
/-! Decompositions into indecomposables. -/
namespace Staircode.PersistenceModule
variable {F P : Type} [Lean.Grind.Field F] [LE P]

/-- `M` is the direct sum of the listed submodules, which are indecomposable. -/
inductive Decomposes : PersistenceModule F P → List (PersistenceModule F P) → Prop
  | zero {M} : IsZero M → Decomposes M []
  | add {M A B L} : IsSumOf M A B → (submodule M A).Indecomposable → Decomposes (submodule M B) L →
      Decomposes M (submodule M A :: L)

/-- The interval module of `I` is a direct summand of `M`. -/
def SplitsOff (M : PersistenceModule F P) (I : P → Prop) : Prop :=
  ∃ A B, M.IsSumOf A B ∧ Isomorphic (intervalModule F I) (M.submodule A)

end Staircode.PersistenceModule
