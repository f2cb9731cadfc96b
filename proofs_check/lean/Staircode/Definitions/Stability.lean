import Staircode.Definitions.Treegrams
/-! What a staircode tells about its space: the distances of the paper's question 4, each as "at most `δ`",
and the spaces of question 5. -/
namespace Staircode
variable {α : Type} [OrderedField α] (R : Type) [Lean.Grind.CommRing R] (δ : α)

def Plane.shift (p : Plane α) : Plane α := ⟨p.σ + δ, p.ε + δ⟩

/-- Morphisms each way that shift by `δ`, and compose to the modules' own maps. -/
def Interleaved (M N : PersistenceModule R (Plane α)) : Prop := ∃ φ ψ,
  IsMorphism M (N.restrict (.shift δ)) φ ∧ IsMorphism N (M.restrict (.shift δ)) ψ ∧
  (∀ p c, M.chains p c → M.Equal ((p.shift δ).shift δ) (ψ (p.shift δ) (φ p c)) c) ∧
  (∀ p c, N.chains p c → N.Equal ((p.shift δ).shift δ) (φ (p.shift δ) (ψ p c)) c)

/-- Each staircode of `X` is within the bottleneck distance `δ` of one of `Y`; the Hausdorff distance asks for
this both ways. Staircases from `n` on are empty, so `π` can match a staircase with the zero module. -/
def StaircodesNear (X Y : Augmented α) : Prop :=
  ∀ a, Compatible X.n X.f a → ∃ b, Compatible Y.n Y.f b ∧ ∃ π ρ : Nat → Nat, ∀ x, ρ (π x) = x ∧ π (ρ x) = x ∧
    Interleaved R δ (intervalModule R (X.staircase a x)) (intervalModule R (Y.staircase b (π x)))

/-- A correspondence that changes the function by at most `δ`, and the distances by at most `2δ`. -/
def GromovHausdorffNear (X Y : Augmented α) : Prop := ∃ C : Nat → Nat → Prop,
  (∀ x < X.n, ∃ y < Y.n, C x y) ∧ (∀ y < Y.n, ∃ x < X.n, C x y) ∧ ∀ x y x' y', C x y → C x' y' →
    X.f x ≤ Y.f y + δ ∧ Y.f y ≤ X.f x + δ ∧ X.d x x' ≤ Y.d y y' + 2 * δ ∧ Y.d y y' ≤ X.d x x' + 2 * δ

namespace Augmented
variable (X : Augmented α)

/-- The function has no ties, and the points are numbered by it. -/
def Sorted : Prop := ∀ x < X.n, ∀ y < x, X.f y < X.f x

def Ultrametric : Prop :=
  X.Semimetric ∧ ∀ x < X.n, ∀ y < X.n, ∀ z < X.n, X.d x z ≤ X.d x y ∨ X.d x z ≤ X.d y z

/-- No other distances of the given kind have the same staircode. -/
def Determined (kind : Augmented α → Prop) : Prop :=
  ∀ d, kind { X with d } → SameMultiset X.n (X.staircase id) X.n (staircase { X with d } id) →
    ∀ x < X.n, ∀ y < X.n, d x y = X.d x y

def TowerOfStars : Prop := ∀ k < X.n, ∀ i < k, ∀ j < k, i ≠ j →
  X.d k 0 = X.d k 1 ∧ X.d k 1 ≤ X.d k j ∧ X.d k j < X.d i j

end Augmented
end Staircode
