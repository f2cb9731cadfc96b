import Staircode.Definitions.Betti
import Staircode.Proofs.Betti.Counting
import Staircode.Proofs.Modules
/-! Subspaces of finite dimension, and linear combinations. -/
namespace Staircode.Betti
variable {F : Type} [Lean.Grind.Field F] {U V W : (Nat → F) → Prop} {a b c : Nat → F} {g : Nat → Nat → F}
  {m n j : Nat}

/-- To show that a vector lies in a set, show that one with the same coordinates does. -/
theorem mem_congr {α : Type} {V : (Nat → α) → Prop} {b c} (h : V b) (e : ∀ z, b z = c z) : V c :=
  funext e ▸ h

theorem combine_zero (h : ∀ i < m, a i = 0) (z) : combine m a g z = 0 := sum_zero (by grind)

theorem combine_eq_of_on (hm : On m a) (hn : On n a) : combine m a g = combine n a g := by
  funext z
  rcases Nat.le_total n m with le | le
  · exact sum_on (fun i h => by rw [hn i h]; grind) le
  · exact (sum_on (fun i h => by rw [hm i h]; grind) le).symm

/-- If a combination and all its other terms lie in a subspace, so does the last term. -/
theorem term_mem (s : IsSubspace V) (all : V (combine m a g)) (lt : j < m) (ne : a j ≠ 0)
    (others : ∀ i < m, i ≠ j → a i ≠ 0 → V (g i)) : V (g j) := by
  have rest : V (combine m (fun i => a i + -a j * point j i) g) := s.combine (by grind [point])
  refine s.of_mul (a j)⁻¹ (s.add (-1) all rest) fun z => ?_
  rw [combine_add, combine_point lt]; grind

structure FiniteSpace (V : (Nat → F) → Prop) : Prop extends IsSubspace V where
  bounded : ∃ n, ∀ c, V c → On n c

theorem FiniteSpace.of_le (f : FiniteSpace V) (s : IsSubspace W) (le : ∀ c, W c → V c) : FiniteSpace W :=
  ⟨s, f.bounded.imp fun _ h c w => h c (le c w)⟩

theorem inter_subspace (s : IsSubspace V) (t : IsSubspace W) : IsSubspace fun c => V c ∧ W c :=
  ⟨⟨s.zero, t.zero⟩, fun r b c => ⟨s.add r b.1 c.1, t.add r b.2 c.2⟩⟩

theorem FiniteSpace.inter (f : FiniteSpace V) (t : IsSubspace W) : FiniteSpace fun c => V c ∧ W c :=
  f.of_le (inter_subspace f.1 t) fun _ h => h.1

/-- The vectors whose coordinates vanish outside `S`. -/
def Supported (S : Nat → Prop) (c : Nat → F) : Prop := ∀ i, c i ≠ 0 → S i

theorem supported_subspace (S) : IsSubspace (Supported (F := F) S) := .supported S

theorem supported_finite {S} (h : ∀ i, S i → i < n) : FiniteSpace (Supported (F := F) S) :=
  ⟨supported_subspace S, n, fun c s i le => by have := s i; grind⟩

theorem supported_point {S : Nat → Prop} (h : S j) : Supported S (point j : Nat → F) := by
  grind [Supported, point]

theorem supported_mem {S} (s : IsSubspace V) (lt : ∀ i, S i → i < n) (points : ∀ i, S i → V (point i))
    (h : Supported S c) : V c :=
  combine_points (m := n) (a := c) (fun i le => by have := h i; grind) ▸
    s.combine fun i _ ne => points i (h i ne)

theorem on_finite (n) : FiniteSpace (On (R := F) n) := ⟨On.subspace n, n, fun _ h => h⟩

theorem zero_finite : FiniteSpace fun c : Nat → F => ∀ i, c i = 0 :=
  ⟨⟨fun _ => rfl, by grind⟩, 0, fun _ h z _ => h z⟩

/-- The sum of two subspaces. -/
def Plus (V W : (Nat → F) → Prop) (c : Nat → F) : Prop := ∃ v, V v ∧ W fun z => c z - v z

theorem Plus.left (t : IsSubspace W) (h : V c) : Plus V W c := ⟨c, h, t.of_zero (by grind)⟩
theorem Plus.right (s : IsSubspace V) (h : W c) : Plus V W c := ⟨_, s.zero, mem_congr h (by grind)⟩

theorem Plus.le (h : Plus V W c) (s : IsSubspace U) (left : ∀ c, V c → U c) (right : ∀ c, W c → U c) :
    U c :=
  let ⟨_, v, w⟩ := h
  s.of_add 1 (left _ v) (right _ w) (by grind)

theorem plus_subspace (s : IsSubspace V) (t : IsSubspace W) : IsSubspace (Plus V W) :=
  ⟨.left t s.zero, fun r ⟨_, v, w⟩ ⟨_, v', w'⟩ => ⟨_, s.add r v v', t.of_add r w w' (by grind)⟩⟩

theorem FiniteSpace.plus (f : FiniteSpace V) (g : FiniteSpace W) : FiniteSpace (Plus V W) :=
  let ⟨m, hm⟩ := f.bounded
  let ⟨n, hn⟩ := g.bounded
  ⟨plus_subspace f.1 g.1, m + n, fun _ h => h.le (On.subspace _) (fun c v z _ => hm c v z (by omega))
    fun c w z _ => hn c w z (by omega)⟩

end Staircode.Betti
