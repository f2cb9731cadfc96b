import Staircode.Proofs.Betti.Sums
import Staircode.Proofs.Summands.Splitting
/-! Direct sums of submodules are the same as isomorphisms from `directSum`. -/
namespace Staircode.Summands
open Betti PersistenceModule
variable {F P : Type} [Lean.Grind.Field F] [LE P] {M N N' : PersistenceModule F P}
  {A B : P → (Nat → F) → Prop}

theorem isomorphic_of_sum (l : M.Lawful) (h : M.IsSumOf A B) :
    Isomorphic ((M.submodule A).directSum (M.submodule B)) M := by
  have t := l.boundaries_subspace
  refine ⟨fun _ c z => c (2 * z) + c (2 * z + 1),
    ⟨fun c => h.sum.2 ⟨_, c.1, mem_congr (V := B _) c.2 (by grind)⟩,
    fun b => (t _).of_add 1 b.1 b.2 (by grind), fun _ _ _ => (t _).of_zero (by grind), fun _ _ => l.refl⟩,
    fun {p c} chain b => ?_, fun {p c} chain => ?_⟩
  · have even := h.apart chain.1 ((left_subspace (sum_symm h) p).of_add (-1)
      (h.right.boundaries_le b) chain.2 (by grind))
    exact ⟨even, (t p).of_add (-1) b even (by grind)⟩
  · obtain ⟨a, ha, hb⟩ := h.sum.1 chain
    exact ⟨interleave a fun z => c z - a z, by simpa [directSum, submodule] using ⟨ha, hb⟩,
      (t p).of_zero (by simp; grind)⟩

/-- The classes that a morphism reaches. -/
def Image (N M : PersistenceModule F P) (f : P → (Nat → F) → Nat → F) (p : P) (c : Nat → F) : Prop :=
  ∃ a, N.chains p a ∧ M.Equal p c (f p a)

theorem onto_image {f} (n : N.Lawful) (l : M.Lawful) (h : IsMorphism N M f)
    (injective : ∀ {p c}, N.chains p c → M.boundaries p (f p c) → N.boundaries p c) :
    (M.submodule (Image N M f)).Lawful ∧ Isomorphic N (M.submodule (Image N M f)) :=
  have boundary {p c} (b : M.boundaries p c) : Image N M f p c :=
    ⟨_, (n.chains_subspace p).zero,
      (l.boundaries_subspace p).sub b (h.boundaries (n.boundaries_subspace p).zero)⟩
  ⟨⟨fun p => ⟨boundary (l.boundaries_subspace p).zero, fun r ⟨_, a, e⟩ ⟨_, a', e'⟩ =>
      ⟨_, (n.chains_subspace p).add r a a', l.trans (l.add r e e') (l.symm (h.linear r a a'))⟩⟩,
    l.boundaries_subspace, boundary,
    fun le ⟨_, a, e⟩ => ⟨_, n.chains_mono le a, l.trans (l.boundaries_mono le e) (l.symm (h.natural le a))⟩,
    l.boundaries_mono⟩,
    f, ⟨fun a => ⟨_, a, l.refl⟩, h.boundaries, h.linear, h.natural⟩, injective, fun h => h⟩

theorem sum_of_isomorphic (n : N.Lawful) (n' : N'.Lawful) (l : M.Lawful)
    (iso : Isomorphic (N.directSum N') M) :
    ∃ A B, M.IsSumOf A B ∧ Isomorphic N (M.submodule A) ∧ Isomorphic N' (M.submodule B) := by
  obtain ⟨f, iso⟩ := iso
  have chains {p a b} : (N.directSum N').chains p (interleave a b) ↔ N.chains p a ∧ N'.chains p b := by
    simp [directSum]
  have boundaries {p a b} :
      (N.directSum N').boundaries p (interleave a b) ↔
        N.boundaries p a ∧ N'.boundaries p b := by simp [directSum]
  have first {p a} (h : N.chains p a) := chains.2 ⟨h, (n'.chains_subspace p).zero⟩
  have second {p b} (h : N'.chains p b) := chains.2 ⟨(n.chains_subspace p).zero, h⟩
  have linear {p} {a b a' b' c : Nat → F} (r : F) (h : (N.directSum N').chains p (interleave a b))
      (h' : (N.directSum N').chains p (interleave a' b'))
        (e : ∀ z, interleave a b z + r * interleave a' b' z = c z) :=
    funext e ▸ iso.linear r h h'
  obtain ⟨left, i⟩ := onto_image (f := fun p a => f p (interleave a fun _ => 0)) n l
    ⟨fun h => iso.chains (first h),
      fun h => iso.boundaries (boundaries.2 ⟨h, (n'.boundaries_subspace _).zero⟩),
      fun r h h' => linear r (first h) (first h') (by grind [interleave]),
        fun le h => iso.natural le (first h)⟩
    fun h b => (boundaries.1 (iso.injective (first h) b)).1
  obtain ⟨right, i'⟩ := onto_image (f := fun p b => f p (interleave (fun _ => 0) b)) n' l
    ⟨fun h => iso.chains (second h),
      fun h => iso.boundaries (boundaries.2 ⟨(n.boundaries_subspace _).zero, h⟩),
      fun r h h' => linear r (second h) (second h') (by grind [interleave]),
        fun le h => iso.natural le (second h)⟩
    fun h b => (boundaries.1 (iso.injective (second h) b)).2
  have t := l.boundaries_subspace
  refine ⟨_, _, ⟨left, right, fun {p c} => ⟨fun h => ?_, fun ⟨u, ⟨a, ha, e⟩, b, hb, e'⟩ => ?_⟩,
    fun {p c} ⟨a, ha, e⟩ ⟨b, hb, e'⟩ => ?_⟩, i, i'⟩
  · obtain ⟨s, hs, e⟩ := iso.surjective h
    exact ⟨_, ⟨_, hs.1, l.refl⟩, _, hs.2,
      (t p).of_add 1 e (linear (c := s) 1 (first hs.1) (second hs.2) fun z => by
      simp only [interleave]; split
      · rw [show 2 * (z / 2) = z by omega]; grind
      · rw [show 2 * (z / 2) + 1 = z by omega]; grind) (by grind)⟩
  · exact (l.chains_subspace p).of_add 1 ((l.chains_subspace p).add 1 (iso.chains (first ha))
      (iso.chains (second hb))) (l.boundaries_le ((t p).add 1 e e')) (by grind)
  · have := iso.injective (c := fun z => interleave a (fun _ => 0) z - interleave (fun _ => 0) b z)
      ⟨(n.chains_subspace p).sub (first ha).1 (second hb).1,
        (n'.chains_subspace p).sub (first ha).2 (second hb).2⟩
      (l.boundary (iso.sub (first ha) (second hb)) (l.trans (l.symm e) e'))
    exact l.boundary e (iso.boundaries (boundaries.2
      ⟨mem_congr this.1 (by simp; grind), (n'.boundaries_subspace p).zero⟩))

end Staircode.Summands
