import Staircode.Proofs.Chains
/-! Subspaces, morphisms and isomorphisms of persistence modules. -/
namespace Staircode
open PersistenceModule
variable {R P Q : Type} [Lean.Grind.CommRing R] {V : (Nat → R) → Prop} {m i : Nat}
  {a b c d : Nat → R} {g : Nat → Nat → R}

/-! ### Subspaces -/

theorem IsSubspace.of_zero (s : IsSubspace V) (e : ∀ z, c z = 0) : V c := funext e ▸ s.zero

theorem IsSubspace.of_add (s : IsSubspace V) (r : R) (ha : V a) (hb : V b) (e : ∀ z, c z = a z + r * b z) :
    V c :=
  funext e ▸ s.add r ha hb

theorem IsSubspace.of_mul (s : IsSubspace V) (r : R) (ha : V a) (e : ∀ z, c z = r * a z) : V c :=
  s.of_add r s.zero ha (by grind)

theorem IsSubspace.sub (s : IsSubspace V) (ha : V a) (hb : V b) : V fun z => a z - b z :=
  s.of_add (-1) ha hb (by grind)

theorem IsSubspace.combine (s : IsSubspace V) (h : ∀ i < m, a i ≠ 0 → V (g i)) : V (combine m a g) := by
  induction m with
  | zero => exact s.zero
  | succ m ih =>
    have ih := ih fun i hi => h i (by omega)
    by_cases e : a m = 0
    · exact s.of_mul 1 ih (by grind [Staircode.combine, sum])
    · exact s.add (a m) ih (h m (by omega) e)

theorem On.subspace (k) : IsSubspace (On (R := R) k) := ⟨fun _ _ => rfl, by grind [On]⟩

theorem On.mono {k k'} (h : On k c) (le : k ≤ k') : On k' c := fun z hz => h z (by omega)

theorem On.point {k x} (h : x < k) : On k (point (R := R) x) := fun _ _ => if_neg (by omega)

theorem Boundary.subspace (X k ε) : IsSubspace (Boundary (R := R) X k ε) := ⟨.zero, Boundary.plus⟩

theorem Boundary.on {X k ε} (h : Boundary X k ε c) : On k c := by
  induction h with
  | zero => exact fun _ _ => rfl
  | add r _ e ih =>
    exact (On.subspace k).add r ih ((On.subspace k).sub (.point e.2.1) (.point (Nat.lt_trans e.1 e.2.1)))

theorem Boundary.mono {X k k' ε ε'} (h : Boundary X k ε c) (hk : k ≤ k') (hε : ε ≤ ε') :
    Boundary X k' ε' c := by
  induction h with
  | zero => exact .zero
  | add r _ e ih =>
    obtain ⟨lt, hv, w, e, le⟩ := e
    exact ih.add r ⟨lt, by omega, w, e, by omega⟩

theorem combine_points (h : On m a) : combine m a point = a := funext fun z => by
  by_cases lt : z < m
  · rw [combine, sum_single lt] <;> grind [point]
  · rw [h z (by omega)]; exact sum_zero (by grind [point])

theorem combine_point (hi : i < m) : combine m (point i) g = g i := funext fun z => by
  rw [combine, sum_single hi] <;> grind [point]

theorem combine_add (r : R) (z) :
    combine m (fun i => a i + r * b i) g z = combine m a g z + r * combine m b g z := by
  unfold combine; rw [← sum_add]; exact sum_congr (by grind)

/-- The vectors that are zero outside a set of coordinates. -/
theorem IsSubspace.supported (S : Nat → Prop) : IsSubspace fun a : Nat → R => ∀ i, a i ≠ 0 → S i :=
  ⟨by simp, by grind⟩

/-! ### Modules -/

instance : Std.IsPreorder Grade :=
  ⟨fun _ => ⟨Nat.le_refl _, Nat.le_refl _⟩, fun _ _ _ a b => ⟨Nat.le_trans a.1 b.1, Nat.le_trans a.2 b.2⟩⟩

theorem H0.lawful (X : Space) : (H0 R X).Lawful :=
  ⟨fun _ => On.subspace _, fun _ => Boundary.subspace .., Boundary.on, fun le h => On.mono h le.1,
    fun le h => Boundary.mono h le.1 le.2⟩

variable [LE P] {L M N : PersistenceModule R P} {f h : P → (Nat → R) → Nat → R} {p q : P}
  {J : Nat → P → Prop}

theorem PersistenceModule.Lawful.restrict [LE Q] {φ : Q → P} (l : M.Lawful)
    (mono : ∀ p q, p ≤ q → φ p ≤ φ q) : (M.restrict φ).Lawful :=
  ⟨fun _ => l.chains_subspace _, fun _ => l.boundaries_subspace _, l.boundaries_le,
    fun le => l.chains_mono (mono _ _ le), fun le => l.boundaries_mono (mono _ _ le)⟩

def Convex (I : P → Prop) : Prop := ∀ ⦃a b c⦄, I a → I b → a ≤ c → c ≤ b → I c

theorem IsBarcode.convex (B : IsBarcode M m J) (i) (hi : i < m) : Convex (J i) :=
  fun _ _ _ ha => (B.intervals i hi ⟨_, ha⟩).convex ha

theorem intervalSum.lawful [Std.IsPreorder P] (convex : ∀ i < m, Convex (J i)) :
    (intervalSum R m J).Lawful where
  chains_subspace _ := .supported _
  boundaries_subspace _ := .supported _
  boundaries_le h i ne := ⟨(h i ne).1, (h i ne).2.1⟩
  chains_mono le h i ne := let ⟨hi, q, hq, j⟩ := h i ne; ⟨hi, q, Std.le_trans hq le, j⟩
  boundaries_mono le h i ne :=
    let ⟨hi, ⟨q, hq, j⟩, out⟩ := h i ne
    ⟨hi, ⟨q, Std.le_trans hq le, j⟩, fun j' => out (convex i hi j j' hq le)⟩

theorem intervalSum.chains_point (hi : i < m) (le : q ≤ p) (j : J i q) :
    (intervalSum R m J).chains p (point i) := fun z ne => by
  obtain rfl : z = i := by grind [point]
  exact ⟨hi, q, le, j⟩

theorem intervalSum.boundaries_point (hi : i < m) (le : q ≤ p) (j : J i q) (out : ¬ J i p) :
    (intervalSum R m J).boundaries p (point i) := fun z ne => by
  obtain rfl : z = i := by grind [point]
  exact ⟨hi, ⟨q, le, j⟩, out⟩

theorem intervalSum.on (h : (intervalSum R m J).chains p a) : On m a :=
  fun i le => Classical.byContradiction fun ne => Nat.not_lt.2 le (h i ne).1

/-- A class has well-defined coordinates on the sets that hold the grade. -/
theorem intervalSum.coordinate (e : (intervalSum R m J).Equal p a b) (j : J i p) : a i = b i :=
  Classical.byContradiction fun ne => (e i (by grind)).2.2 j

namespace PersistenceModule.Lawful

theorem refl (l : M.Lawful) : M.Equal p c c := (l.boundaries_subspace p).of_zero (by grind)

theorem symm (l : M.Lawful) (e : M.Equal p b c) : M.Equal p c b :=
  (l.boundaries_subspace p).of_mul (-1) e (by grind)

theorem trans (l : M.Lawful) (e : M.Equal p a b) (e' : M.Equal p b c) : M.Equal p a c :=
  (l.boundaries_subspace p).of_add 1 e e' (by grind)

theorem add (l : M.Lawful) (r : R) (e : M.Equal p a b) (e' : M.Equal p c d) :
    M.Equal p (fun z => a z + r * c z) fun z => b z + r * d z :=
  (l.boundaries_subspace p).of_add r e e' (by grind)

theorem boundary (l : M.Lawful) (e : M.Equal p a b) (hb : M.boundaries p b) : M.boundaries p a :=
  (l.boundaries_subspace p).of_add 1 e hb (by grind)

theorem combine {g'} (l : M.Lawful) (e : ∀ i < m, a i ≠ 0 → M.Equal p (g i) (g' i)) :
    M.Equal p (combine m a g) (combine m a g') := by
  refine (l.boundaries_subspace p).of_mul 1 ((l.boundaries_subspace p).combine e) fun z => ?_
  clear e; unfold Staircode.combine; induction m <;> grind [sum]

end PersistenceModule.Lawful

/-! ### Morphisms -/

theorem IsMorphism.sub (F : IsMorphism M N f) (hb : M.chains p b) (hc : M.chains p c) :
    N.Equal p (f p fun z => b z - c z) fun z => f p b z - f p c z := by
  have e (b c : Nat → R) : (fun z => b z - c z) = fun z => b z + -1 * c z := funext (by grind)
  rw [e, e]; exact F.linear (-1) hb hc

theorem IsMorphism.equal (F : IsMorphism M N f) (n : N.Lawful) (hb : M.chains p b) (hc : M.chains p c)
    (e : M.Equal p b c) : N.Equal p (f p b) (f p c) :=
  n.boundary (n.symm (F.sub hb hc)) (F.boundaries e)

theorem IsMorphism.combine (F : IsMorphism M N f) (l : M.Lawful) (n : N.Lawful)
    (hg : ∀ i < m, a i ≠ 0 → M.chains p (g i)) :
    N.Equal p (f p (combine m a g)) (combine m a fun i => f p (g i)) := by
  induction m with
  | zero => exact (n.boundaries_subspace p).sub (F.boundaries (l.boundaries_subspace p).zero)
              (n.boundaries_subspace p).zero
  | succ m ih =>
    have hg' := fun i (hi : i < m) => hg i (by omega)
    by_cases e : a m = 0
    · have drop (g) : Staircode.combine (m + 1) a g = Staircode.combine m a g :=
        funext (by grind [Staircode.combine, sum])
      rw [drop, drop]; exact ih hg'
    · exact n.trans (F.linear (a m) ((l.chains_subspace p).combine hg') (hg m (by omega) e))
        (n.add (a m) (ih hg') n.refl)

/-- A morphism out of a sum of intervals is given by its values on the coordinates. -/
theorem IsMorphism.expand [Std.IsPreorder P] (F : IsMorphism (intervalSum R m J) N f)
    (convex : ∀ i < m, Convex (J i)) (n : N.Lawful) (ha : (intervalSum R m J).chains p a) :
    N.Equal p (f p a) (Staircode.combine m a fun i => f p (point i)) := by
  have := F.combine (intervalSum.lawful convex) n (m := m) (a := a) (g := point) (p := p)
    fun i hi ne => let ⟨_, _, le, j⟩ := ha i ne; intervalSum.chains_point hi le j
  rwa [combine_points (intervalSum.on ha)] at this

theorem IsMorphism.comp (F : IsMorphism L M f) (H : IsMorphism M N h) (l : L.Lawful) (m : M.Lawful)
    (n : N.Lawful) : IsMorphism L N fun p c => h p (f p c) where
  chains c := H.chains (F.chains c)
  boundaries c := H.boundaries (F.boundaries c)
  linear r b c :=
    n.trans (H.equal n (F.chains ((l.chains_subspace _).add r b c))
      ((m.chains_subspace _).add r (F.chains b) (F.chains c)) (F.linear r b c))
      (H.linear r (F.chains b) (F.chains c))
  natural le c :=
    n.trans (H.equal n (F.chains (l.chains_mono le c)) (m.chains_mono le (F.chains c)) (F.natural le c))
      (H.natural le (F.chains c))

theorem IsIsomorphism.cancel (F : IsIsomorphism M N f) (m : M.Lawful) (n : N.Lawful) (hb : M.chains p b)
    (hc : M.chains p c) (e : N.Equal p (f p b) (f p c)) : M.Equal p b c :=
  F.injective ((m.chains_subspace p).sub hb hc) (n.boundary (F.sub hb hc) e)

theorem IsIsomorphism.inverse (F : IsIsomorphism M N f) (m : M.Lawful) (n : N.Lawful) :
    ∃ h, IsIsomorphism N M h ∧ (∀ {p c}, N.chains p c → N.Equal p (f p (h p c)) c) ∧
      ∀ {p c}, M.chains p c → M.Equal p (h p (f p c)) c := by
  classical
  obtain ⟨h, spec⟩ : ∃ h : P → (Nat → R) → Nat → R,
      ∀ {p c}, N.chains p c → M.chains p (h p c) ∧ N.Equal p c (f p (h p c)) :=
    ⟨fun p c => if hc : N.chains p c then (F.surjective hc).choose else c,
      fun hc => by simpa only [dif_pos hc] using (F.surjective hc).choose_spec⟩
  have unique {p c a} (hc : N.chains p c) (ha : M.chains p a) (e : N.Equal p c (f p a)) :
      M.Equal p (h p c) a := F.cancel m n (spec hc).1 ha (n.trans (n.symm (spec hc).2) e)
  have left {p c} (hc : M.chains p c) := unique (F.chains hc) hc n.refl
  refine ⟨h, ⟨⟨fun c => (spec c).1, fun c => ?_, fun r b c => ?_, fun le c => ?_⟩, fun c z => ?_,
    fun c => ?_⟩, fun c => n.symm (spec c).2, left⟩
  · exact F.injective (spec (n.boundaries_le c)).1 (n.boundary (n.symm (spec (n.boundaries_le c)).2) c)
  · exact unique ((n.chains_subspace _).add r b c) ((m.chains_subspace _).add r (spec b).1 (spec c).1)
      (n.trans (n.add r (spec b).2 (spec c).2) (n.symm (F.linear r (spec b).1 (spec c).1)))
  · exact unique (n.chains_mono le c) (m.chains_mono le (spec c).1)
      (n.trans (n.boundaries_mono le (spec c).2) (n.symm (F.natural le (spec c).1)))
  · exact n.boundary (spec c).2 (F.boundaries z)
  · exact ⟨_, F.chains c, m.symm (left c)⟩

theorem Isomorphic.symm (i : Isomorphic M N) (m : M.Lawful) (n : N.Lawful) : Isomorphic N M :=
  let ⟨_, F⟩ := i; let ⟨h, H, _⟩ := F.inverse m n; ⟨h, H⟩

theorem Isomorphic.trans (i : Isomorphic L M) (j : Isomorphic M N) (l : L.Lawful) (m : M.Lawful)
    (n : N.Lawful) : Isomorphic L N := by
  obtain ⟨f, F⟩ := i
  obtain ⟨h, H⟩ := j
  refine ⟨_, F.comp H.toIsMorphism l m n, fun c z => F.injective c (H.injective (F.chains c) z), fun c => ?_⟩
  obtain ⟨b, hb, e⟩ := H.surjective c
  obtain ⟨a, ha, e'⟩ := F.surjective hb
  exact ⟨a, ha, n.trans e (H.equal n hb (F.chains ha) e')⟩

/-- A sum of intervals restricts to the sum of their preimages. -/
theorem IsIsomorphism.restrict_intervalSum [LE Q] [Std.IsPreorder P] [Std.IsPreorder Q] {φ : Q → P}
    (F : IsIsomorphism (intervalSum R m J) M f) (l : M.Lawful) (mono : ∀ p q, p ≤ q → φ p ≤ φ q) :
    IsIsomorphism (intervalSum R m fun i q => J i (φ q)) (M.restrict φ) fun q => f (φ q) := by
  classical
  have chains {q a} (h : (intervalSum R m fun i q => J i (φ q)).chains q a) :
      (intervalSum R m J).chains (φ q) a :=
    fun i ne => let ⟨hi, _, le, j⟩ := h i ne; ⟨hi, _, mono _ _ le, j⟩
  refine ⟨⟨fun c => F.chains (chains c), fun c => F.boundaries fun i ne => ?_,
    fun r b c => F.linear r (chains b) (chains c), fun le c => F.natural (mono _ _ le) (chains c)⟩,
    fun c z i ne => ⟨(c i ne).1, (c i ne).2, (F.injective (chains c) z i ne).2.2⟩, fun {q c} hc => ?_⟩
  · obtain ⟨hi, ⟨_, le, j⟩, out⟩ := c i ne
    exact ⟨hi, ⟨_, mono _ _ le, j⟩, out⟩
  · obtain ⟨a, ha, e⟩ := F.surjective hc
    have ha' : (intervalSum R m fun i q => J i (φ q)).chains q fun i => if J i (φ q) then a i else 0 :=
      fun i ne => ⟨(ha i (by grind)).1, q, Std.le_refl _, by grind⟩
    refine ⟨_, ha', l.trans e (F.equal l ha (chains ha') fun i ne => ?_)⟩
    exact ⟨(ha i (by grind)).1, (ha i (by grind)).2, by grind⟩

theorem Isomorphic.restrict_intervalSum [LE Q] [Std.IsPreorder P] [Std.IsPreorder Q] {φ : Q → P}
    (iso : Isomorphic (intervalSum R m J) M) (l : M.Lawful) (mono : ∀ p q, p ≤ q → φ p ≤ φ q) :
    Isomorphic (intervalSum R m fun i q => J i (φ q)) (M.restrict φ) :=
  ⟨_, iso.choose_spec.restrict_intervalSum l mono⟩

/-- A convex set with a least element is an interval. -/
theorem IsInterval.of_least {I : P → Prop} (convex : Convex I) (hp : I p) (least : ∀ q, I q → p ≤ q) :
    IsInterval I :=
  ⟨⟨p, hp⟩, @convex, fun ha hb => (Zigzag.refl.step hp (.inr (least _ ha))).step hb (.inl (least _ hb))⟩

end Staircode
