import Staircode.Definitions.Betti
import Staircode.Definitions.Stability
/-! The paper's questions 2 and 3: a staircode for two functions, or for loops. -/
namespace Staircode
variable {α F P : Type} [OrderedField α] [Lean.Grind.Field F] [LE P]

/-- Some family of sets of grades, of any shapes and with any repetitions, is cut by each line in the barcode
along it. -/
def HasStaircode (M : PersistenceModule F P) (IsLine : (α → P) → Prop) : Prop :=
  ∃ family : (P → Prop) → Prop, ∀ L, IsLine L → ∃ m, ∃ J : Nat → P → Prop,
    (∀ I, (∃ t, I (L t)) → (family I ↔ ∃ i < m, J i = I)) ∧ IsBarcode (M.restrict L) m fun i t => J i (L t)

def Plane.IsLine (L : α → Plane α) : Prop := ∃ a b, 0 < a ∧ L = Plane.line a b

/-- A grade of a space with two functions. -/
structure Triple (α : Type) where
  (σ τ ε : α)

instance : LE (Triple α) := ⟨fun p q => p.σ ≤ q.σ ∧ p.τ ≤ q.τ ∧ p.ε ≤ q.ε⟩

def Triple.IsLine (L : α → Triple α) : Prop :=
  ∃ a b a' b', 0 < a ∧ 0 < a' ∧ L = fun t => ⟨t, a * t + b, a' * t + b'⟩

/-- The Rips filtration with a second function `g`. -/
def Augmented.ripsWith (X : Augmented α) (g : Nat → α) : Graphs (Triple α) :=
  fun p x y => X.rips ⟨p.σ, p.ε⟩ x y ∧ g x ≤ p.τ ∧ g y ≤ p.τ

variable (F) in
/-- H1 of the clique complexes: the cycles of edges, modulo the span of the boundaries of the triangles. -/
def loops (n : Nat) (K : Graphs P) : PersistenceModule F P where
  chains p a := (∀ e, a e ≠ 0 → e < n * n ∧ e % n < e / n ∧ K p (e / n) (e % n)) ∧
    ∀ z, combine (n * n) a (edgeBoundary n) z = 0
  boundaries p a := ∀ V, IsSubspace V → (∀ v < n, ∀ y < v, ∀ x < y, K p v y → K p v x → K p y x →
    V fun e => point (v * n + y) e - point (v * n + x) e + point (y * n + x) e) → V a

/-- The map from `p` to `q` is injective. -/
def Injects (M : PersistenceModule F P) (p q : P) : Prop :=
  ∀ c, M.chains p c → M.boundaries q c → M.boundaries p c

/-- The map from `p` to `q` is onto. -/
def Surjects (M : PersistenceModule F P) (p q : P) : Prop :=
  ∀ c, M.chains q c → ∃ b, M.chains p b ∧ M.Equal q c b

end Staircode
