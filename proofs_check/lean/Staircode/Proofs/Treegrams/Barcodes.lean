import Staircode.Proofs.Staircases.Plane
import Staircode.Proofs.Strata.Uniqueness
import Staircode.Proofs.Treegrams.Homology
/-! The elder rule and its consequences. Every compatible order gives a barcode of one module, and barcodes
are unique, so the order does not matter. -/
namespace Staircode.Treegrams
variable {α P R : Type} [OrderedField α] [Lean.Grind.CommRing R] {n : Nat} {age age' : Nat → Nat}
  {X : Augmented α} {b : Nat → α} {slope intercept c : α}

theorem homology_lawful [LE P] {K : Graphs P} (hK : IsFiltration n K) : (homology R K).Lawful where
  chains_subspace _ := supported _
  boundaries_subspace _ := boundaries_subspace
  boundaries_le := boundary_is_chain hK
  chains_mono le h x ne := hK.mono le (h x ne)
  boundaries_mono le h V s edges := h V s fun x y e => edges x y (hK.mono le e)

theorem linearised [LE P] {K : Graphs P} (hK : IsFiltration n K) : BlocksAreABasis R n K := by
  unfold BlocksAreABasis
  have free := blocks_are_free (R := R) (coarsens hK)
  rw [← homology_eq hK] at free ⊢
  exact ⟨⟨⟨id, id, fun _ _ _ => equal_of_eq fun _ => rfl, fun _ _ => equal_of_eq fun _ => rfl⟩, fun _ => id,
    fun h => ⟨_, h, equal_of_eq fun _ => rfl⟩⟩, by simpa only [components_self] using free⟩

theorem elder_rule {K : Graphs α} (hK : IsFiltration n K) (births : HasBirths K)
    (born : ∀ x < n, ∀ t, K t x x ↔ b x ≤ t) (o : Compatible n b age) :
    IsBarcode (homology R K) n (Elder (components K) age) ∧ ∀ x < n,
      (∀ t, Elder (components K) age x t ↔ b x ≤ t) ∨
      ∃ d, ∀ t, Elder (components K) age x t ↔ b x ≤ t ∧ t < d := by
  have h := (coarsens hK).toIsFiltration
  refine ⟨elder_barcode hK (respects_births h (by simpa using born) o), fun x hx => ?_⟩
  have := bar_shape h (components_births hK births) age x
  simp only [components_self, born x hx] at this
  exact this.imp id fun ⟨d, _, iff⟩ => ⟨d, iff⟩

theorem same_bars {K : Graphs α} (hK : IsFiltration n K) (o : Respects n (components K) age)
    (o' : Respects n (components K) age') :
    SameMultiset n (Elder (components K) age) n (Elder (components K) age') :=
  Strata.barcode_unique (F := Rat) (homology_lawful hK) (elder_barcode hK o) (elder_barcode hK o')

theorem components_eq_self [LE P] {θ : Graphs P} (h : Coarsens n θ) : components θ = θ := by
  ext p x y
  refine ⟨fun c => ?_, fun e => ⟨(h.ends e).2.1, .edge e⟩⟩
  exact Chain.constant (θ p x) (fun a b e => propext ⟨(h.trans · e), (h.trans · (h.symm e))⟩) c.2 ▸ c.1

theorem treegram_same_bars {θ : Graphs α} (h : IsTreegram n θ) (born : ∀ x < n, ∀ t, θ t x x ↔ b x ≤ t)
    (o : Compatible n b age) (o' : Compatible n b age') : SameMultiset n (Elder θ age) n (Elder θ age') := by
  have := same_bars (age := age) (age' := age') h.toIsFiltration
  rw [components_eq_self h.coarsens] at this
  exact this (respects_births h.toIsFiltration born o) (respects_births h.toIsFiltration born o')

theorem line_filtration (X : Augmented α) (pos : 0 < slope) :
    IsFiltration X.n fun t => X.rips (.line slope intercept t) :=
  (rips_filtration X).comp _ (line_mono pos)

theorem line_barcode (o : Compatible X.n X.f age) (pos : 0 < slope) :
    IsBarcode ((homology R X.rips).restrict (Plane.line slope intercept)) X.n
      fun x t => X.staircase age x (.line slope intercept t) :=
  elder_barcode (line_filtration X pos) (rips_respects o _)

theorem rectangles {F : Type} [Lean.Grind.Field F] {m J} (constant : ∀ x < X.n, X.f x = c)
    (o : Compatible X.n X.f age) (bars : IsBarcode (homology F fun ε => X.rips ⟨c, ε⟩) m J) :
    SameMultiset X.n (X.staircase age) m fun i p => c ≤ p.σ ∧ J i p.ε := by
  have hK := column_filtration X c
  have same := Strata.barcode_unique (homology_lawful hK) (elder_barcode hK (rips_respects o _)) bars
  let over (J : α → Prop) (p : Plane α) := c ≤ p.σ ∧ J p.ε
  have eq (x) : X.staircase age x = over (Elder (components fun ε => X.rips ⟨c, ε⟩) age x) := by
    ext ⟨σ, ε⟩
    have column (le : c ≤ σ) : X.staircase age x ⟨c, ε⟩ ↔ X.staircase age x ⟨σ, ε⟩ :=
      column_congr fun z hz => by simp [constant z hz, le]
    refine ⟨fun s => ?_, fun s => (column s.1).1 s.2⟩
    have ⟨hx, born, _⟩ := staircase_present s
    exact ⟨constant x hx ▸ born, (column (constant x hx ▸ born)).2 s⟩
  have injective {A B} : over A = over B ↔ A = B :=
    ⟨fun e => funext fun ε => by simpa [over] using congrFun e ⟨c, ε⟩, congrArg _⟩
  intro I ⟨p, hp⟩
  show _ = count m fun i => over (J i) = I
  simp only [eq]
  by_cases h : ∃ A, over A = I
  · obtain ⟨A, rfl⟩ := h
    simpa only [injective] using same A ⟨_, hp.2⟩
  · simp [count, not_exists.1 h, List.filter_eq_nil_iff.2]

end Staircode.Treegrams
