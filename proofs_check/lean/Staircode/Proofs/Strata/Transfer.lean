import Staircode.Proofs.Strata.Chart
import Staircode.Proofs.Strata.Rectangles
import Staircode.Proofs.Treegrams.Homology
/-! The module on the plane and the module on the grid are restrictions of each other, along the maps of a
chart. So barcodes pass from either to the other, and the strata agree. -/
namespace Staircode.Strata
variable {α R P Q : Type} [OrderedField α] [Lean.Grind.CommRing R] {X : Augmented α}
    {age nth place : Nat → Nat}
  {D : Nat → Nat → Nat} {K : Nat → Prop} {n m k e : Nat} {p : Plane α} {c : Nat → R}

instance : Std.IsPreorder (Plane α) :=
  ⟨fun _ => ⟨Std.le_refl _, Std.le_refl _⟩, fun _ _ _ a b => ⟨Std.le_trans a.1 b.1, Std.le_trans a.2 b.2⟩⟩

theorem rips_lawful : (homology R X.rips).Lawful where
  chains_subspace _ := .supported _
  boundaries_subspace _ := Treegrams.boundaries_subspace
  boundaries_le := Treegrams.boundary_is_chain (Treegrams.rips_filtration X)
  chains_mono le h x ne := (Treegrams.rips_filtration X).mono le (h x ne)
  boundaries_mono le h V s edges := h V s fun x y e => edges x y ((Treegrams.rips_filtration X).mono le e)

theorem staircase_convex (x) : Convex (X.staircase age x) :=
  fun _ _ _ => Treegrams.elder_convex (Treegrams.rips_coarsens X).toIsFiltration

/-- Modules that differ by the names of their coordinates are isomorphic. -/
theorem Renumbers.isomorphic [LE P] (r : Renumbers n nth place) {M N : PersistenceModule R P} (l : N.Lawful)
    (chains : ∀ p c, M.chains p c ↔ N.chains p (c ∘ nth))
    (boundaries : ∀ p c, M.boundaries p c ↔ N.boundaries p (c ∘ nth)) : Isomorphic M N :=
  ⟨fun _ c => c ∘ nth, ⟨(chains _ _).1, (boundaries _ _).1, fun _ _ _ => l.refl, fun _ _ => l.refl⟩,
    fun _ => (boundaries _ _).2, fun {_ c} h =>
      have e : (c ∘ place) ∘ nth = c := funext fun i => congrArg c (r.place_nth i)
      ⟨c ∘ place, (chains _ _).2 (e.symm ▸ h), e.symm ▸ l.refl⟩⟩

theorem Renumbers.forall (r : Renumbers n nth place) {S : Nat → Prop} : (∀ x, S x) ↔ ∀ i, S (nth i) :=
  ⟨fun h _ => h _, fun h x => r.nth_place x ▸ h _⟩

theorem Renumbers.point (r : Renumbers n nth place) (i z) : point (nth i) (nth z) = (point i z : R) := by
  have : nth z = nth i ↔ z = i := ⟨fun e => by rw [← r.place_nth z, e, r.place_nth], congrArg nth⟩
  simp only [Staircode.point, this]

theorem Renumbers.intervalSum [LE P] [Std.IsPreorder P] (r : Renumbers n nth place) {J : Nat → P → Prop}
    (convex : ∀ i < n, Convex (J i)) : Isomorphic (intervalSum R n J) (intervalSum R n fun i => J (nth i)) :=
  r.isomorphic (intervalSum.lawful fun i hi => convex _ ((r.lt i).2 hi))
    (fun _ _ => r.forall.trans (by simp only [r.lt]; rfl)) fun _ _ =>
      r.forall.trans (by simp only [r.lt]; rfl)

theorem Agree.present (a : Agree X nth D p k e) (i) : X.rips p (nth i) (nth i) ↔ i < k := by
  simpa [Treegrams.components_self, Connected.refl] using a i i

theorem Agree.chains (a : Agree X nth D p k e) (r : Renumbers n nth place) :
    (homology R X.rips).chains p c ↔ On k (c ∘ nth) :=
  r.forall.trans <| forall_congr' fun i => by
    rw [a.present, ← Nat.not_le]
    exact ⟨fun h le => Classical.byContradiction (h · le), fun h ne le => ne (h le)⟩

theorem Agree.boundaries (a : Agree X nth D p k e) (r : Renumbers n nth place) :
    (homology R X.rips).boundaries p c ↔ Boundary (.ofDist D) k e (c ∘ nth) := by
  refine ⟨fun h => h (fun c => Boundary (.ofDist D) k e (c ∘ nth)) ⟨.zero, Boundary.plus⟩ ?_, fun h => ?_⟩
  · refine r.forall.2 fun i => r.forall.2 fun j edge => ?_
    exact ((a i j).1 ⟨((Treegrams.rips_filtration X).ends edge).2.1, .edge edge⟩).2.boundary.congr
      fun z => by simp only [Function.comp, r.point]
  · suffices ∀ b : Nat → R, Boundary (.ofDist D) k e b → (homology R X.rips).boundaries p (b ∘ place) by
      simpa only [Function.comp_def, r.nth_place] using this _ h
    intro b h
    induction h with
    | zero => exact (rips_lawful.boundaries_subspace p).zero
    | @add b v y s _ edge ih =>
      refine (rips_lawful.boundaries_subspace p).of_add s ih
        (Treegrams.boundary_of_chain ((a v y).2 ⟨edge.2.1, .edge edge⟩).2) (r.forall.2 fun z => ?_)
      simp only [Function.comp, r.point, r.place_nth]

namespace Chart
variable (C : Chart X age D K)

open Classical in
/-- Below the scale 0 there are no points. -/
noncomputable def grade (p : Plane α) : Grid K :=
  ⟨if 0 ≤ p.ε then C.size p.σ else 0, C.rank p.ε, by split; exact C.attained _; exact C.empty⟩

def corner (q : Grid K) : Plane α := ⟨C.sigma q.k, C.scale q.ε⟩

theorem grade_mono (p q : Plane α) (le : p ≤ q) : C.grade p ≤ C.grade q := by
  refine ⟨?_, C.rank_mono le.2⟩
  by_cases h : 0 ≤ p.ε
  · simpa only [grade, h, Std.le_trans h le.2, if_true] using C.size_mono le.1
  · simp [grade, h]

theorem corner_mono (p q : Grid K) (le : p ≤ q) : C.corner p ≤ C.corner q :=
  ⟨C.sigma_mono p.attained q.attained le.1, C.scale_mono le.2⟩

theorem grade_agrees (p : Plane α) : Agree X C.nth D p (C.grade p).k (C.grade p).ε := by
  by_cases h : 0 ≤ p.ε <;> simp only [grade, h, if_true, if_false]
  · exact C.down p.σ h
  · exact fun i j => iff_of_false (fun c => h (Treegrams.rips_self.1 c.1).2.2) nofun

theorem corner_agrees (q : Grid K) : Agree X C.nth D (C.corner q) q.k q.ε := by
  simpa only [C.size_sigma q.attained, corner] using C.up (C.sigma q.k) q.ε

theorem age_le {i j} (hi : i < X.n) (hj : j < X.n) : age (C.nth i) ≤ age (C.nth j) ↔ i ≤ j := by
  have := C.sorted j hj i hi; omega

theorem staircase_iff (a : Agree X C.nth D p k e) (le : k ≤ X.n) (i) :
    X.staircase age (C.nth i) p ↔ Staircase (.ofDist D) i k e := by
  rw [Augmented.staircase, Elder, Treegrams.components_self, a.present]
  refine and_congr_right fun hi => C.renumbers.forall.trans (forall_congr' fun j => ?_)
  rw [a i j, and_iff_right hi]
  exact imp_congr_right fun c => C.age_le (by omega) (by have := c.present; omega)

variable {J : Nat → Plane α → Prop} {I : Nat → Grid K → Prop}

theorem convex_comp [LE P] [LE Q] {S : P → Prop} {φ : Q → P} (h : Convex S)
    (mono : ∀ p q, p ≤ q → φ p ≤ φ q) :
    Convex fun q => S (φ q) := fun _ _ _ a b l u => h a b (mono _ _ l) (mono _ _ u)

theorem to_grid (nontrivial : (1 : R) ≠ 0) (convex : ∀ i < m, Convex (J i))
    (iso : Isomorphic (intervalSum R m J) (homology R X.rips)) :
    IsBarcode (gridHomology R (.ofDist D) K) m fun i q => J i (C.corner q) := by
  have convex' (i) (hi : i < m) := convex_comp (convex i hi) C.corner_mono
  refine (generates_of_isomorphic nontrivial convex' ?_).choose_spec.isBarcode
  exact (iso.restrict_intervalSum rips_lawful C.corner_mono).trans
    (C.renumbers.isomorphic gridHomology.lawful (fun q _ => (C.corner_agrees q).chains C.renumbers)
      fun q _ => (C.corner_agrees q).boundaries C.renumbers)
    (intervalSum.lawful convex') (rips_lawful.restrict C.corner_mono) gridHomology.lawful

theorem to_plane (B : IsBarcode (gridHomology R (.ofDist D) K) m I) :
    Isomorphic (intervalSum R m fun i p => I i (C.grade p)) (homology R X.rips) :=
  have l := (gridHomology.lawful (R := R) (X := .ofDist D)).restrict C.grade_mono
  (B.isomorphic.restrict_intervalSum gridHomology.lawful C.grade_mono).trans
    ((C.renumbers.isomorphic l (fun p _ => (C.grade_agrees p).chains C.renumbers)
      fun p _ => (C.grade_agrees p).boundaries C.renumbers).symm rips_lawful l)
    (intervalSum.lawful fun i hi => convex_comp (B.convex i hi) C.grade_mono) l rips_lawful

/-- A set that descends has a common lower bound for any two of its grades, if it is not born without
points. -/
theorem interval {S : Grid K → Prop} (d : Descends S) (pos : ∀ q, S q → 0 < q.k) (h : S (C.grade p)) :
    IsInterval fun p => S (C.grade p) := by
  have above {p} (h : S (C.grade p)) : 0 ≤ p.ε :=
    Classical.byContradiction fun no => by simpa [grade, no] using pos _ h
  have link {a b} (ha : S (C.grade a)) (hb : S (C.grade b)) (le : a.σ ≤ b.σ) :
      ∃ s, S (C.grade s) ∧ s ≤ a ∧ s ≤ b :=
    have low : (⟨a.σ, 0⟩ : Plane α) ≤ a := ⟨Std.le_refl _, above ha⟩
    ⟨_, d ha (C.grade_mono _ _ low) ⟨_, ha, by simp [grade, above ha, Std.le_refl]⟩, low, le, above hb⟩
  refine ⟨⟨p, h⟩, @convex_comp _ _ _ _ _ _ d.convex C.grade_mono, fun {a b} ha hb => ?_⟩
  obtain le | le := Std.le_total (a := a.σ) (b := b.σ)
  · obtain ⟨s, hs, u, v⟩ := link ha hb le; exact (Zigzag.refl.step (c := s) hs (.inr u)).step hb (.inl v)
  · obtain ⟨s, hs, v, u⟩ := link hb ha le; exact (Zigzag.refl.step (c := s) hs (.inr u)).step hb (.inl v)

/-- If the points are numbered by age, an isomorphism on the grid is one on the plane. -/
theorem isIsomorphism {f : (Nat → R) → Nat → R} (same : C.nth = id)
    (iso : IsIsomorphism (intervalSum R m (staircases (.ofDist D) K)) (gridHomology R (.ofDist D) K)
    fun _ => f) : IsIsomorphism (intervalSum R m (X.staircase age)) (homology R X.rips) fun _ => f := by
  have sets : X.staircase age = fun i p => staircases (.ofDist D) K i (C.grade p) := by
    ext i p
    simpa only [same, id, staircases] using C.staircase_iff (C.grade_agrees p)
      (C.bound _ (C.grade p).attained) i
  have module : homology R X.rips = (gridHomology R (.ofDist D) K).restrict C.grade := by
    refine congr (congrArg PersistenceModule.mk ?_) ?_ <;> ext p c
    · exact ((C.grade_agrees p).chains C.renumbers).trans (by rw [same]; rfl)
    · exact ((C.grade_agrees p).boundaries C.renumbers).trans (by rw [same]; rfl)
  rw [sets, module]; exact iso.restrict_intervalSum gridHomology.lawful C.grade_mono

include C

theorem decomposable_iff (nontrivial : (1 : R) ≠ 0) :
    IntervalDecomposable (homology R X.rips) ↔ IntervalDecomposable (gridHomology R (.ofDist D) K) := by
  refine ⟨fun ⟨m, _, B⟩ => ⟨m, _, C.to_grid nontrivial B.convex B.isomorphic⟩, fun ⟨m, I, B⟩ => ?_⟩
  obtain ⟨g, G⟩ := generates_of_isomorphic nontrivial B.convex B.isomorphic
  refine ⟨m, _, fun i hi ⟨_, h⟩ => C.interval (G.descends i hi)
    (fun q j => Nat.pos_of_ne_zero fun zero => ?_) h, C.to_plane B⟩
  exact G.not_boundary nontrivial hi j <|
    (Boundary.subspace ..).of_zero fun z => G.born i hi _ (.of j) z (by omega)

theorem barcode_iff (nontrivial : (1 : R) ≠ 0) :
    IsBarcode (homology R X.rips) X.n (X.staircase age) ↔ Dec R (.ofDist D) K := by
  have convex := staircase_convex (X := X) (age := age)
  have l := intervalSum.lawful (R := R) (m := X.n) fun x _ => convex x
  have l' := intervalSum.lawful (R := R) (m := X.n) fun i _ => convex (C.nth i)
  have renumber := C.renumbers.intervalSum (R := R) fun x _ => convex x
  have down (i) : X.staircase age (C.nth i) = fun p => staircases (.ofDist D) K i (C.grade p) :=
    funext fun p => propext (C.staircase_iff (C.grade_agrees p) (C.bound _ (C.grade p).attained) i)
  rw [dec_iff_isBarcode nontrivial C.bound]
  refine ⟨fun B => ?_, fun B => ⟨C.renumbers.forall.2 fun i _ => ?_, renumber.trans ?_ l l' rips_lawful⟩⟩
  · have := C.to_grid nontrivial (fun i _ => convex (C.nth i))
      ((renumber.symm l l').trans B.isomorphic l' l rips_lawful)
    simp only [fun q : Grid K => C.staircase_iff (C.corner_agrees q) (C.bound _ q.attained)] at this
    exact this
  · rw [down]; exact fun ⟨_, h⟩ => C.interval staircases_descend (fun _ s => Nat.zero_lt_of_lt s.1) h
  · simpa only [down] using C.to_plane B

theorem rep_iff (nontrivial : (1 : R) ≠ 0) :
    HorizontallyInjective (homology R X.rips) ↔ Rep (.ofDist D) K := by
  have r := C.renumbers
  rw [← injective_iff_rep nontrivial]
  refine ⟨fun h p q c le same hc b => ?_, fun h p q c le same hc b => ?_⟩
  · have e : (c ∘ C.place) ∘ C.nth = c := funext fun i => congrArg c (r.place_nth i)
    rw [← e] at hc b ⊢
    exact ((C.corner_agrees p).boundaries r).1 (h _ _ _ (C.corner_mono p q le) (congrArg C.scale same)
      (((C.corner_agrees p).chains r).2 hc) (((C.corner_agrees q).boundaries r).2 b))
  · exact ((C.grade_agrees p).boundaries r).2 (h _ _ _ (C.grade_mono p q le) (congrArg C.rank same)
      (((C.grade_agrees p).chains r).1 hc) (((C.grade_agrees q).boundaries r).1 b))

theorem rec_to_grid (nontrivial : (1 : R) ≠ 0) (h : RectangleDecomposable (homology R X.rips)) :
    GridRec (gridHomology R (.ofDist D) K) := by
  obtain ⟨m, J, B, shape⟩ := h
  refine ⟨m, _, C.to_grid nontrivial B.convex B.isomorphic, fun i hi => ?_⟩
  obtain ⟨a, b, c, d, e⟩ := shape i hi
  exact ⟨fun k => a ≤ C.sigma k ∧ ∀ t ∈ b, C.sigma k < t, fun ε => c ≤ C.scale ε ∧ ∀ t ∈ d, C.scale ε < t,
    fun _ => e ▸ .rfl⟩

theorem conquers_iff {σ i q} (hi : i < C.size σ) :
    X.Conquers age σ (C.nth i) (C.nth q) ↔ q < i ∧ Conquers (.ofDist D) (C.size σ) q i := by
  have r := C.renumbers
  have lt := ((C.present σ i).1 hi).1
  refine ⟨fun ⟨hq, older, h⟩ => ⟨(C.sorted q ((r.lt q).1 hq) i lt).1 older, fun e y hy c => ?_⟩,
    fun ⟨older, h⟩ => ⟨(r.lt q).2 (by omega), (C.sorted q (by omega) i lt).2 older,
      r.forall.2 fun y ε hy c => ?_⟩⟩
  · exact ((C.up σ e i q).1 (h _ _ ((C.sorted y (by omega) i lt).2 hy) ((C.up σ e i y).2 ⟨hi, c⟩))).2
  · have a := C.down σ (Treegrams.rips_self.1 c.1).2.2
    have := (r.lt y).1 ((Treegrams.rips_coarsens X).right_lt c)
    exact (a i q).2 ⟨hi, h _ y ((C.sorted y this i lt).1 hy) ((a i y).1 c).2⟩

theorem older_iff {i} (hi : i < X.n) : (∃ y < X.n, age y < age (C.nth i)) ↔ 0 < i := by
  have r := C.renumbers
  refine ⟨fun ⟨y, hy, older⟩ => ?_, fun pos => ⟨_, (r.lt 0).2 (by omega), (C.sorted 0 (by omega) i hi).2 pos⟩⟩
  rw [← r.nth_place y, C.sorted _ ((r.place_lt y).2 hy) i hi] at older
  omega

theorem constant_iff {i} (hi : i < X.n) : (∃ q, ∀ σ, X.f (C.nth i) ≤ σ → X.Conquers age σ (C.nth i) q) ↔
    ∃ q < i, ∀ k, K k → i < k → Conquers (.ofDist D) k q i := by
  refine ⟨fun ⟨q, constant⟩ => ?_, fun ⟨q, lt, constant⟩ => ⟨C.nth q, fun σ born => ?_⟩⟩
  · rw [← C.renumbers.nth_place q] at constant
    have at_size (σ) (present : i < C.size σ) :=
      (C.conquers_iff present).1 (constant σ ((C.present σ i).1 present).2)
    refine ⟨_, (at_size _ ((C.present _ i).2 ⟨hi, Std.le_refl _⟩)).1, fun k hk => ?_⟩
    exact C.size_sigma hk ▸ fun present => (at_size _ present).2
  · have present := (C.present σ i).2 ⟨hi, born⟩
    exact (C.conquers_iff present).2 ⟨lt, constant _ (C.attained σ) present⟩

theorem er_iff : X.ER age ↔ ER (.ofDist D) K := by
  have r := C.renumbers
  refine ⟨fun h i pos => ?_, fun h => r.forall.2 fun i hi older => ?_⟩
  · by_cases hi : i < X.n
    · exact (C.constant_iff hi).1 (h _ ((r.lt i).2 hi) ((C.older_iff hi).2 pos))
    · exact ⟨0, pos, fun k hk _ => by have := C.bound k hk; omega⟩
  · rw [r.lt] at hi
    exact (C.constant_iff hi).2 (h i ((C.older_iff hi).1 older))

/-- In Rep every column of a staircase is its first. -/
theorem rectangle (rep : Rep (.ofDist D) K) :
    ∀ x < X.n, ∃ h, X.staircase age x = rectangle (X.f x) none 0 h := by
  refine C.renumbers.forall.2 fun i hx => ?_
  obtain ⟨B, product⟩ := rectangles rep i
  have column (σ) {ε} (pos : 0 ≤ ε) :
      X.staircase age (C.nth i) ⟨σ, ε⟩ ↔ X.f (C.nth i) ≤ σ ∧ B (C.rank ε) := by
    rw [C.staircase_iff (C.down σ pos) (C.bound _ (C.attained σ)),
      ← and_iff_right (b := X.f _ ≤ σ) ((C.renumbers.lt i).1 hx), ← C.present]
    exact product ⟨_, _, C.attained σ⟩
  have first (p : Plane α) : X.staircase age (C.nth i) p ↔
      X.f (C.nth i) ≤ p.σ ∧ X.staircase age (C.nth i) ⟨X.f (C.nth i), p.ε⟩ := by
    by_cases pos : 0 ≤ p.ε
    · rw [column p.σ pos, column _ pos, and_iff_right (Std.le_refl _)]
    · exact iff_of_false (fun s => pos (Treegrams.staircase_present s).2.2)
        fun s => pos (Treegrams.staircase_present s.2).2.2
  have hK := Treegrams.column_filtration X (X.f (C.nth i))
  have shape := Treegrams.bar_shape (Treegrams.coarsens hK).toIsFiltration
    (Treegrams.components_births hK (Treegrams.column_births X _)) age (C.nth i)
  simp only [Treegrams.components_self, Treegrams.rips_self, hx, Std.le_refl, true_and] at shape
  obtain shape | ⟨h, -, shape⟩ := shape
  · exact ⟨none, funext fun p =>
      propext ((first p).trans (and_congr (by simp) ((shape p.ε).trans (by simp))))⟩
  · exact ⟨some h, funext fun p =>
      propext ((first p).trans (and_congr (by simp) ((shape p.ε).trans (by simp))))⟩

end Chart
end Staircode.Strata
