import Staircode.Proofs.Betti.Covers
/-! Minimal resolutions exist, and all have the same numbers of generators: `top`, `socle`, and what the
dimensions leave for degree 1. -/
namespace Staircode.Betti
variable {F : Type} [Lean.Grind.Field F] {M : PersistenceModule F Grade} {G : Nat → Generators F}

/-! ### A minimal cover: at each grade, one generator for each pivot of `M` that is not one of `IM` -/

def pair (a b : Nat) : Nat := (a + b) * (a + b) + a

theorem pair_injective {a b a' b'} (e : pair a b = pair a' b') : a = a' ∧ b = b' := by
  have gap {s t : Nat} (lt : s < t) : s * s + s < t * t := by have := Nat.mul_le_mul lt lt; grind
  have := @gap (a + b) (a' + b'); have := @gap (a' + b') (a + b)
  have : a + b = a' + b' := by simp only [pair] at e; omega
  simp only [pair, this] at e; omega

theorem pair_mono {a b a' b'} (ha : a ≤ a') (hb : b ≤ b') : pair a b ≤ pair a' b' :=
  Nat.add_le_add (Nat.mul_le_mul (by omega) (by omega)) ha

def NewPivot (M : PersistenceModule F Grade) (p : Grade) (i : Nat) : Prop :=
  Pivot (M.chains p) i ∧ ¬ Pivot (Earlier M p.k p.ε) i

theorem exists_pivot_generators (f : M.Finite) : ∃ (G : Generators F) (pivot : Nat → Nat),
    (∀ j, G.used j → NewPivot M (G.grade j) (pivot j) ∧ M.chains (G.grade j) (G.image j) ∧
      On (pivot j + 1) (G.image j) ∧ G.image j (pivot j) = 1) ∧
    (∀ p i, NewPivot M p i → ∃ j, G.used j ∧ G.grade j = p ∧ pivot j = i) ∧
    ∀ j j', G.used j → G.used j' → G.grade j = G.grade j' → pivot j = pivot j' → j = j' := by
  let code (p : Grade) (i) := pair (pair p.k p.ε) i
  let used (j) := ∃ p i, j = code p i ∧ NewPivot M p i
  have (j : Nat) :
    ∃ p i c, used j → j = code p i ∧ NewPivot M p i ∧ M.chains p c ∧ On (i + 1) c ∧ c i = 1 := by
    by_cases h : used j
    · obtain ⟨p, i, e, new⟩ := h
      exact ⟨p, i, new.1.choose, fun _ => ⟨e, new, new.1.choose_spec⟩⟩
    · exact ⟨⟨0, 0⟩, 0, fun _ => 0, fun u => (h u).elim⟩
  simp only [Classical.skolem] at this
  obtain ⟨grade, pivot, image, spec⟩ := this
  refine ⟨⟨used, grade, image, fun p => code p (f.bounded p).choose + 1, fun {j p} u le => ?_⟩, pivot,
    fun j u => (spec j u).2, fun p i new => ?_, fun j j' u u' (e : grade j = grade j') e' => ?_⟩
  · have := (spec j u).2.1.1.lt fun c h => (f.bounded p).choose_spec c (f.chains_mono le h)
    exact Nat.lt_succ_of_le (Nat.le_trans (Nat.le_of_eq (spec j u).1)
      (pair_mono (pair_mono le.1 le.2) (Nat.le_of_lt this)))
  · have u : used (code p i) := ⟨p, i, rfl, new⟩
    have := pair_injective (spec _ u).1
    exact ⟨_, u, (grade_eq.2 (pair_injective this.1)).symm, this.2.symm⟩
  · rw [(spec j u).1, e, e', ← (spec j' u').1]

/-- Generators that span `M / IM` at each grade cover `M`. -/
theorem covers_of_earlier {G : Generators F} (f : M.Finite) (into : G.MapsTo M)
    (spans : ∀ k ε U, IsSubspace U → (∀ c, U c → M.chains ⟨k, ε⟩ c) → (∀ c, Earlier M k ε c → U c) →
      (∀ j, G.used j → G.grade j = ⟨k, ε⟩ → U (G.image j)) → ∀ c, M.chains ⟨k, ε⟩ c → U c) : G.Covers M := by
  refine ⟨into, @fun p => ?_⟩
  induction e : p.k + p.ε using Nat.strongRecOn generalizing p with | _ m ih
  have s := image_subspace (G := G) (p := p) f (free_subspace G p)
  refine @spans p.k p.ε _ s (fun c ⟨a, free, equal⟩ => ?_) (fun c h => ?_) fun j u e => ?_
  · exact (f.chains_subspace p).of_add 1 (f.boundaries_le equal) (map_chains f into free) (by grind)
  · refine h.le s (fun _ => image_of_boundary (free_subspace G p)) fun q c le ne h => ?_
    obtain ⟨a, free, equal⟩ := ih _ (by simp only [grade_le, Ne, grade_eq] at le ne; omega) q rfl h
    exact ⟨a, free_mono le free, map_mono (q := p) le free ▸ f.boundaries_mono le equal⟩
  · exact image_generator f u (e ▸ grade_refl _)

theorem exists_minimal_cover (f : M.Finite) : ∃ G : Generators F, G.Covers M ∧ G.Minimal M := by
  obtain ⟨G, pivot, spec, all, unique⟩ := exists_pivot_generators f
  refine ⟨G, covers_of_earlier f (fun j u => (spec j u).2.1) fun k ε U s le earlier images => ?_, ?_⟩
  · refine le_of_pivots (chains_finite f _) s le fun i p => ?_
    by_cases h : Pivot (Earlier M k ε) i
    · exact h.mono earlier
    · obtain ⟨j, u, e, rfl⟩ := all _ i ⟨p, h⟩
      exact ⟨_, images j u e, (spec j u).2.2⟩
  -- In a relation, the generator of this grade with the last pivot would give a pivot of `IM`.
  intro p a ⟨free, boundary⟩ j e
  obtain ⟨n, hn⟩ := f.bounded p
  induction hm : n - pivot j using Nat.strongRecOn generalizing j with | _ m ih
  refine Classical.not_not.1 fun ne => ?_
  have u := (free j ne).1
  have s := (earlier_finite f p.k p.ε).1
  have t := (on_finite (F := F) (pivot j)).1
  obtain ⟨v, earlier, on⟩ : Plus (Earlier M p.k p.ε) (On (pivot j)) (G.image j) := by
    refine term_mem (plus_subspace s t) (.left t (earlier_of_boundary f boundary))
      (G.lt_bound u (free j ne).2) ne fun i _ other ne' => ?_
    have u' := (free i ne').1
    by_cases e' : G.grade i = p
    · have := (spec i u').1.1.lt (e' ▸ hn)
      have := mt (unique i j u' u (e'.trans e.symm)) other
      have := mt (fun lt => ih _ lt i e' rfl) ne'
      exact .right s fun z _ => (spec i u').2.2.1 z (by omega)
    · exact .left t (earlier_of_lt f (free i ne').2 e' (spec i u').2.1)
  obtain ⟨⟨-, new⟩, -, on', one⟩ := spec j u
  refine new ⟨v, e ▸ earlier, fun z le => ?_, ?_⟩
  · have := on z (by omega); have := on' z le; grind
  · have := on _ (Nat.le_refl _); grind

theorem exists_resolution (f : M.Finite) : ∃ G, IsMinimalResolution M G := by
  let cover (N : {N : PersistenceModule F Grade // N.Finite}) := (exists_minimal_cover N.2).choose
  let Z (i : Nat) : {N : PersistenceModule F Grade // N.Finite} :=
    i.rec ⟨M, f⟩ fun _ N => ⟨(cover N).kernel N.1, kernel_finite N.2 _⟩
  have same (i) : syzygy M (fun i => cover (Z i)) i = (Z i).1 := by
    induction i with
    | zero => rfl
    | succ i ih => rw [syzygy, ih]
  exact ⟨fun i => cover (Z i), fun i => same i ▸ (exists_minimal_cover (Z i).2).choose_spec⟩

/-- A minimal cover, followed by a minimal resolution of its kernel. -/
theorem resolution_cons {C : Generators F} (cover : C.Covers M) (minimal : C.Minimal M)
    (r : IsMinimalResolution (C.kernel M) G) :
    ∃ G', IsMinimalResolution M G' ∧ G' 0 = C ∧ ∀ i, G' (i + 1) = G i := by
  let G' : Nat → Generators F | 0 => C | i + 1 => G i
  have same (i) : syzygy M G' (i + 1) = syzygy (C.kernel M) G i := by
    induction i with
    | zero => rfl
    | succ i ih => rw [syzygy, ih]; rfl
  exact ⟨G', fun | 0 => ⟨cover, minimal⟩ | i + 1 => same i ▸ r i, rfl, fun _ => rfl⟩

/-! ### The numbers of generators -/

theorem syzygy_finite (f : M.Finite) (G : Nat → Generators F) : ∀ i, (syzygy M G i).Finite
  | 0 => f
  | i + 1 => kernel_finite (syzygy_finite f G i) _

theorem difference_kernel {G : Generators F} (f : M.Finite) (cover : G.Covers M) (k ε) :
    difference (hilbert (G.kernel M)) k ε = G.number ⟨k, ε⟩ - difference (hilbert M) k ε := by
  rw [← difference_free]; simp only [difference, hilbert_kernel f cover]; omega

noncomputable def formula (M : PersistenceModule F Grade) (k ε : Nat) : Nat → Int
  | 0 => top M k ε
  | 1 => top M k ε + socle M k ε - difference (hilbert M) k ε
  | 2 => socle M k ε
  | _ => 0

theorem number_eq_formula (f : M.Finite) (r : IsMinimalResolution M G) (k ε i) :
    (G i).number ⟨k, ε⟩ = formula M k ε i := by
  let D (i) := difference (hilbert (syzygy M G i)) k ε
  have number (i) := number_eq_top (syzygy_finite f G i) (r i).1 (r i).2 k ε
  have next (i) : D (i + 1) = (G i).number ⟨k, ε⟩ - D i :=
    difference_kernel (syzygy_finite f G i) (r i).1 k ε
  have step (i) : (G (i + 1)).number ⟨k, ε⟩ = D (i + 1) + socle (syzygy M G i) k ε :=
    (number (i + 1)).trans (top_kernel (syzygy_finite f G i) (r i).1 k ε)
  have later (i) : (G (i + 2)).number ⟨k, ε⟩ = D (i + 2) := by
    rw [step, socle_eq_zero fun _ _ h => h]; exact Int.add_zero _
  have zero : (G 0).number ⟨k, ε⟩ = top M k ε := number 0
  have one : (G 1).number ⟨k, ε⟩ = D 1 + socle M k ε := step 0
  match i with
  | 0 => exact zero
  | 1 => have : D 1 = _ - difference (hilbert M) k ε := next 0; rw [formula]; omega
  | 2 => have : D 2 = (G 1).number _ - D 1 := next 1; rw [formula, later 0, this]; omega
  | i + 3 => rw [later (i + 1), next (i + 2), later i]; simp [formula]

theorem betti_eq (f : M.Finite) (i k ε) : betti M i ⟨k, ε⟩ = formula M k ε i := by
  rw [betti, dif_pos (exists_resolution f)]
  exact number_eq_formula f (exists_resolution f).choose_spec k ε i

theorem number_eq_betti (f : M.Finite) (r : IsMinimalResolution M G) (i p) : (G i).number p = betti M i p :=
  Int.ofNat_inj.1 ((number_eq_formula f r p.k p.ε i).trans (betti_eq f i p.k p.ε).symm)

theorem betti_high (f : M.Finite) {i} (h : 2 < i) (p) : betti M i p = 0 :=
  match i, h with
  | i + 3, _ => Int.ofNat_inj.1 (betti_eq f (i + 3) p.k p.ε)

theorem betti_difference (f : M.Finite) (k ε) :
    (betti M 0 ⟨k, ε⟩ - betti M 1 ⟨k, ε⟩ + betti M 2 ⟨k, ε⟩ : Int) = difference (hilbert M) k ε := by
  simp only [betti_eq f, formula]; omega

theorem dimension_from_betti (f : M.Finite) (p m) :
    HasDimension (M.chains p) (M.boundaries p) m ↔ m = signedSum (betti M) p := by
  simp only [signedSum, betti_difference f]
  rw [sum_difference (by simp) (by simp), hasDimension_module f, hilbert]
  cases p; simp only; omega

omit [Lean.Grind.Field F] in
theorem unused_of_number {G : Generators F} (h : ∀ p, G.number p = 0) (j) : ¬ G.used j := fun u =>
  count_eq_zero.1 (h (G.grade j)) j (G.lt_bound u (grade_refl _)) ⟨u, rfl⟩

/-! ### Kernels are free -/

theorem kernel_free {G N : Generators F} (into : G.MapsTo N.free) : IsFree (G.kernel N.free) := by
  have n := free_finite N
  -- `G` covers its image, in which nothing dies.
  let I : PersistenceModule F Grade :=
    ⟨fun p c => ∃ a, G.free.chains p a ∧ N.free.Equal p c (G.map p a), N.free.boundaries⟩
  have f : I.Finite := ⟨⟨fun p => image_subspace n (free_subspace G p), n.boundaries_subspace,
    image_of_boundary (M := N.free) (free_subspace G _),
    fun le ⟨a, free, e⟩ => ⟨a, free_mono le free, map_mono le free ▸ e⟩, n.boundaries_mono⟩,
    fun p => ⟨N.bound p, fun c ⟨a, free, e⟩ => mem_congr (free_on (map_chains n into free)) fun z => by
      have := e z; grind⟩⟩
  have onto : G.Covers I := ⟨fun j u => image_generator n u (grade_refl _), fun h => h⟩
  have z := kernel_finite f G
  obtain ⟨C, cover, minimal⟩ := exists_minimal_cover z
  have flat (k ε) : difference (hilbert (C.kernel (G.kernel I))) k ε = 0 := by
    rw [difference_kernel z cover, number_eq_top z cover minimal, top_kernel f onto,
      socle_eq_zero fun _ _ h => h]
    omega
  refine ⟨C, cover, fun ⟨k, ε⟩ => ?_⟩
  have := sum_difference (h := hilbert (C.kernel (G.kernel I))) (by simp) (by simp) (k + 1) (ε + 1)
  rw [sum_zero fun _ _ => sum_zero fun _ _ => flat _ _, hilbert] at this
  have z := kernel_finite z C
  have := le_of_dim (chains_finite z ⟨k, ε⟩) (z.boundaries_subspace ⟨k, ε⟩) (fun _ => z.boundaries_le)
    (by omega)
  exact this

end Staircode.Betti
