import Staircode.Definitions.Corners
/-! Dimension, minimal free resolutions and graded Betti numbers (Section 2.2), and the filtrations of
Section 5. -/
namespace Staircode
variable {F : Type} [Lean.Grind.Field F]

/-- Some `m` vectors of `V` are a basis of `V` modulo `B`. -/
def HasDimension (V B : (Nat → F) → Prop) (m : Nat) : Prop :=
  ∃ g : Nat → Nat → F, (∀ i < m, V (g i)) ∧ (∀ c, V c → ∃ a, B fun z => c z - combine m a g z) ∧
    ∀ a, B (combine m a g) → ∀ i < m, a i = 0

/-- A functor to the vector spaces of finite dimension. -/
structure PersistenceModule.Finite {P} [LE P] (M : PersistenceModule F P) : Prop extends M.Lawful where
  bounded (p) : ∃ n, ∀ c, M.chains p c → On n c

/-- A free module with a map to another module. For each `used` number `i` it has a generator at `grade i`,
which is sent to the chain `image i`. Those up to a grade `p` have numbers below `bound p`. -/
structure Generators (F : Type) where
  used : Nat → Prop
  grade : Nat → Grade
  image : Nat → Nat → F
  bound : Grade → Nat
  lt_bound {i p} : used i → grade i ≤ p → i < bound p

namespace Generators
variable (G : Generators F) (M : PersistenceModule F Grade)

def free : PersistenceModule F Grade :=
  ⟨fun p a => ∀ i, a i ≠ 0 → G.used i ∧ G.grade i ≤ p, fun _ a => ∀ i, a i = 0⟩

def map (p : Grade) (a : Nat → F) : Nat → F := combine (G.bound p) a G.image

/-- The kernel of the map to `M`. -/
def kernel : PersistenceModule F Grade :=
  ⟨fun p a => G.free.chains p a ∧ M.boundaries p (G.map p a), fun _ a => ∀ i, a i = 0⟩

def MapsTo : Prop := ∀ i, G.used i → M.chains (G.grade i) (G.image i)

/-- The map goes onto `M`. -/
structure Covers : Prop where
  into : G.MapsTo M
  onto {p c} : M.chains p c → ∃ a, G.free.chains p a ∧ M.Equal p c (G.map p a)

/-- The kernel lies in the paper's `IF`: at each grade, it is made of generators of earlier grades. -/
def Minimal : Prop := ∀ p a, (G.kernel M).chains p a → ∀ i, G.grade i = p → a i = 0

/-- The number of generators at the grade `p`. -/
noncomputable def number (p : Grade) : Nat := count (G.bound p) fun i => G.used i ∧ G.grade i = p

end Generators

def IsFree (M : PersistenceModule F Grade) : Prop :=
  ∃ G : Generators F, G.Covers M ∧ ∀ p a, (G.kernel M).chains p a → ∀ i, a i = 0

/-- `M`, and then the kernels of the maps in `... → G 1 → G 0 → M`. -/
def syzygy (M : PersistenceModule F Grade) (G : Nat → Generators F) : Nat → PersistenceModule F Grade
  | 0 => M
  | i + 1 => (G i).kernel (syzygy M G i)

/-- `... → G 1 → G 0 → M → 0` is exact, and minimal. -/
def IsMinimalResolution (M : PersistenceModule F Grade) (G : Nat → Generators F) : Prop :=
  ∀ i, (G i).Covers (syzygy M G i) ∧ (G i).Minimal (syzygy M G i)

open Classical in
/-- Definition 2.3. By `betti_well_defined` there is a minimal resolution, and any one will do. -/
noncomputable def betti (M : PersistenceModule F Grade) (i : Nat) (p : Grade) : Nat :=
  if h : ∃ G, IsMinimalResolution M G then (h.choose i).number p else 0

variable (F) in
/-- H0 when the first `size σ` points are present at the `σ`-th value of the function. -/
def gridH0 (X : Space) (size : Nat → Nat) : PersistenceModule F Grade :=
  (H0 F X).restrict fun p => ⟨size p.k, p.ε⟩

/-- `size` grows, and stays within `n`. -/
def IsGrowth (size : Nat → Nat) (n : Nat) : Prop := (∀ σ τ, σ ≤ τ → size σ ≤ size τ) ∧ ∀ σ, size σ ≤ n

/-- The distances among the first `n` points are positive and all different. -/
def Generic (d : Nat → Nat → Nat) (n : Nat) : Prop :=
  ∀ v < n, ∀ y < v, 0 < d v y ∧ ∀ v' < n, ∀ y' < v', d v y = d v' y' → v = v' ∧ y = y'

/-- Definition 5.1: the place of each pair among those of `n` points, in the order of `d`. Here and below,
the pair `y < v` has the number `v * n + y`. -/
noncomputable def ranks (d : Nat → Nat → Nat) (n v y : Nat) : Nat :=
  count (n * n) fun e => e % n < e / n ∧ d (e / n) (e % n) ≤ d v y

/-- The squared distances of some points of the plane. They have the order of the distances. -/
def squaredDistance (points : List (Int × Int)) (v y : Nat) : Nat :=
  ((points[v]!.1 - points[y]!.1) ^ 2 + (points[v]!.2 - points[y]!.2) ^ 2).toNat

/-- The edge from `v` to the older `y` lowers the number of clusters at its own grade. -/
def Negative (d : Nat → Nat → Nat) (v y : Nat) : Prop :=
  count (v + 1) (Staircase (.ofDist d) · (v + 1) (d v y)) <
    count (v + 1) (Staircase (.ofDist d) · (v + 1) (d v y - 1))

variable (F) in
/-- `C0` of the first `n` points, with its projection to H0. -/
def vertices (n : Nat) : Generators F := ⟨(· < n), fun x => ⟨x + 1, 0⟩, point, fun _ => n, fun h _ => h⟩

open Classical in
/-- The projection of a chain to H0, in the basis of clusters: its sum over the cluster of `x`. -/
noncomputable def clusterSum (X : Space) (k ε x : Nat) (c : Nat → F) : F :=
  sum k fun z => if Connected X k ε x z then c z else 0

/-- The boundary of the pair with the number `e`. -/
def edgeBoundary (n e z : Nat) : F := point (e / n) z - point (e % n) z

variable (F) in
/-- `C1` of the negative edges, with the boundary map. -/
def negativeEdges (d : Nat → Nat → Nat) (n : Nat) : Generators F where
  used e := e < n * n ∧ e % n < e / n ∧ Negative d (e / n) (e % n)
  grade e := ⟨e / n + 1, d (e / n) (e % n)⟩
  image := edgeBoundary n
  bound _ := n * n
  lt_bound h _ := h.1

end Staircode
