import Staircode.Proofs.Treegrams.Components
/-! Staircases in the plane. The Rips bifiltration along a monotone path is a filtration on a line, so the
shape of each column, and the treegram along each line, come from the facts about one parameter. -/
namespace Staircode.Treegrams
variable {α P Q : Type} [OrderedField α] {X : Augmented α} {age : Nat → Nat} {n x y z : Nat} {p q : Plane α}
  {σ ε slope intercept : α}

@[simp, grind =] theorem le_iff : p ≤ q ↔ p.σ ≤ q.σ ∧ p.ε ≤ q.ε := .rfl

theorem _root_.Staircode.IsFiltration.comp [LE P] [LE Q] {K : Graphs P} (h : IsFiltration n K) (φ : Q → P)
    (mono : ∀ s t, s ≤ t → φ s ≤ φ t) : IsFiltration n fun t => K (φ t) :=
  ⟨h.ends, fun le => h.mono (mono _ _ le)⟩

theorem line_mono (pos : 0 < slope) (s t : α) (le : s ≤ t) :
    Plane.line slope intercept s ≤ Plane.line slope intercept t := by
  have := Lean.Grind.OrderedRing.mul_le_mul_of_nonneg_left le (show 0 ≤ slope by grind)
  grind [Plane.line]

theorem rips_filtration (X : Augmented α) : IsFiltration X.n X.rips :=
  ⟨by grind [Augmented.rips], by grind [Augmented.rips]⟩

theorem rips_coarsens (X : Augmented α) : Coarsens X.n (components X.rips) := coarsens (rips_filtration X)

theorem rips_self : X.rips p x x ↔ x < X.n ∧ X.f x ≤ p.σ ∧ 0 ≤ p.ε := by simp +contextual [Augmented.rips]

theorem rips_respects (o : Compatible X.n X.f age) (φ : Q → Plane α) :
    Respects X.n (components fun t => X.rips (φ t)) age where
  injective x hx y hy := (o x hx y hy).1
  older {t x y} hx lt h := by
    simp only [components_self, rips_self] at h ⊢
    have := o y h.1 x hx
    grind

theorem staircase_present (h : X.staircase age x p) : x < X.n ∧ X.f x ≤ p.σ ∧ 0 ≤ p.ε := rips_self.1 h.1.1

theorem staircase_down (h : X.staircase age x q) (le : p ≤ q) (born : X.f x ≤ p.σ) (pos : 0 ≤ p.ε) :
    X.staircase age x p :=
  elder_down (rips_coarsens X).toIsFiltration h le
    (components_self.2 (rips_self.2 ⟨(staircase_present h).1, born, pos⟩))

/-- A point that shares its cluster has a neighbour. -/
theorem has_neighbour (s : X.Semimetric) (c : components X.rips p x y) (ne : x ≠ y) :
    ∃ z < X.n, z ≠ x ∧ X.f z ≤ p.σ ∧ X.d x z ≤ p.ε := by
  obtain ⟨z, ne, e⟩ := has_edge c.2 ne
  have := (s x · z)
  exact ⟨z, by grind [Augmented.rips]⟩

theorem staircase_of_isolated (s : X.Semimetric) (present : X.rips p x x)
    (far : ∀ z < X.n, z ≠ x → X.f z ≤ p.σ → p.ε < X.d x z) : X.staircase age x p :=
  ⟨components_self.2 present, fun y c => by have := has_neighbour s c; grind⟩

theorem staircase_ray (s : X.Semimetric) (hx : x < X.n) (born : X.f x ≤ σ) : X.staircase age x ⟨σ, 0⟩ :=
  staircase_of_isolated s (by simp [rips_self, *]) fun z hz ne _ => (s x hx z hz).2.2 ne.symm

theorem column_births (X : Augmented α) (σ : α) : HasBirths fun ε => X.rips ⟨σ, ε⟩ := fun t x y e => by
  by_cases h : x = y ∨ X.d x y ≤ 0
  · exact ⟨0, by grind [Augmented.rips]⟩
  · exact ⟨X.d x y, by grind [Augmented.rips]⟩

theorem column_filtration (X : Augmented α) (σ : α) : IsFiltration X.n fun ε => X.rips ⟨σ, ε⟩ :=
  (rips_filtration X).comp _ (by simp)

theorem staircase_shape (s : X.Semimetric) (hx : x < X.n) :
    IsInterval (X.staircase age x) ∧ (∀ p, X.staircase age x p → ⟨X.f x, 0⟩ ≤ p) ∧
    ∀ σ, X.f x ≤ σ → (∀ ε, X.staircase age x ⟨σ, ε⟩ ↔ 0 ≤ ε) ∨
      ∃ h, 0 < h ∧ ∀ ε, X.staircase age x ⟨σ, ε⟩ ↔ 0 ≤ ε ∧ ε < h := by
  have corner := staircase_ray (age := age) s hx (Std.le_refl _)
  have above (p) (h : X.staircase age x p) : ⟨X.f x, 0⟩ ≤ p := (staircase_present h).2
  refine ⟨⟨⟨_, corner⟩, elder_convex (rips_coarsens X).toIsFiltration, fun a b =>
    .step (.step .refl corner (.inr (above _ a))) b (.inl (above _ b))⟩, above, fun σ born => ?_⟩
  have hK := column_filtration X σ
  have shape := bar_shape (coarsens hK).toIsFiltration (components_births hK (column_births X σ)) age x
  simp only [components_self, rips_self, hx, born, true_and] at shape
  exact shape.imp id fun ⟨h, _, iff⟩ => ⟨h, ((iff 0).1 (staircase_ray s hx born)).2, iff⟩

theorem line_meets_iff (s : X.Semimetric) (hx : x < X.n) (pos : 0 < slope) :
    (∃ t, X.staircase age x (.line slope intercept t)) ↔
      X.staircase age x (.line slope intercept (X.f x)) ∨ ∃ t, X.f x ≤ t ∧ slope * t + intercept = 0 := by
  constructor
  · intro ⟨t, h⟩
    by_cases above : 0 ≤ slope * X.f x + intercept
    · exact .inl (staircase_down h (line_mono pos _ _ (staircase_present h).2.1) (Std.le_refl _) above)
    · have zero : slope * (-intercept / slope) + intercept = 0 := by have : slope ≠ 0 := (by grind); grind
      have := line_mono (intercept := intercept) pos (-intercept / slope) (X.f x)
      simp only [Plane.line, le_iff, zero] at this
      exact .inr ⟨_, by grind, zero⟩
  · rintro (h | ⟨t, born, zero⟩)
    · exact ⟨_, h⟩
    · exact ⟨t, by rw [Plane.line, zero]; exact staircase_ray s hx born⟩

theorem youngest_present (o : Compatible X.n X.f age) (hx : x < X.n) (born : X.f x ≤ σ) :
    ∃ y < X.n, age x ≤ age y ∧ X.f y ≤ σ ∧ ∀ z < X.n, X.f z ≤ X.f y ↔ X.f z ≤ σ := by
  obtain ⟨y, hy, le, last⟩ := exists_best_below X.n (X.f · ≤ σ) (age · ≤ age ·) (by omega) (by omega)
    ⟨x, hx, born⟩
  exact ⟨y, hy, last x hx born, le, fun z hz => by have := last z hz; have := (o y hy z hz).2; grind⟩

/-- A column depends only on the points that are present. -/
theorem column_congr {s : α} (same : ∀ z < X.n, X.f z ≤ s ↔ X.f z ≤ σ) :
    X.staircase age x ⟨s, ε⟩ ↔ X.staircase age x ⟨σ, ε⟩ := by
  have : X.rips ⟨s, ε⟩ = X.rips ⟨σ, ε⟩ := by
    ext a b
    exact and_congr_right fun ha => and_congr_right fun hb => by simp only [same a ha, same b hb]
  simp only [Augmented.staircase, Elder, components, this]

theorem length_le_of_subset {ι} {L M : List ι} (nodup : L.Nodup) (sub : ∀ a ∈ L, a ∈ M) :
    L.length ≤ M.length := by
  classical
  induction L generalizing M with
  | nil => simp
  | cons a L ih =>
    have := ih (M := M.erase a) (by grind) (by grind)
    have := List.length_pos_of_mem (sub a (by simp))
    grind

theorem few_steps (o : Compatible X.n X.f age) (x : Nat) :
    (∀ σ, BeginsStep (X.staircase age x) σ → ∃ y < X.n, age x ≤ age y ∧ X.f y = σ) ∧
    ∀ L : List α, L.Nodup → (∀ σ ∈ L, BeginsStep (X.staircase age x) σ) →
      L.length ≤ count X.n (age x ≤ age ·) := by
  have at_birth (σ) (h : BeginsStep (X.staircase age x) σ) : ∃ y < X.n, age x ≤ age y ∧ X.f y = σ := by
    have ⟨hx, born, _⟩ := staircase_present h.1.choose_spec
    obtain ⟨y, hy, younger, le, same⟩ := youngest_present o hx born
    have := fun lt => h.2 _ lt fun _ => column_congr same
    exact ⟨y, hy, younger, by grind⟩
  refine ⟨at_birth, fun L nodup steps => ?_⟩
  rw [count, ← List.length_map (f := X.f)]
  exact length_le_of_subset nodup fun σ h => by simpa [and_assoc] using at_birth σ (steps σ h)

/-! ### Conquerors give the clusters -/

theorem exists_conquers (σ : α) (some : ∃ y < X.n, age y < age x) : ∃ y, X.Conquers age σ x y :=
  exists_conqueror (coarsens (column_filtration X σ)).toIsFiltration some

/-- Following conquerors leads from each point to the oldest of its cluster. -/
theorem rebuilt_eq {c : Nat → α → Nat} (s : X.Semimetric) (o : Compatible X.n X.f age)
    (conquers : ∀ x < X.n, (∃ y < X.n, age y < age x) → ∀ σ, X.f x ≤ σ → X.Conquers age σ x (c x σ)) :
    rebuiltTreegram (X.staircase age) c = components X.rips := by
  have h := rips_coarsens X
  funext p
  have present (x) : (∃ q ≤ p, X.staircase age x q) ↔ X.rips p x x :=
    ⟨fun ⟨_, le, e⟩ => (rips_filtration X).mono le e.1.1, fun e =>
      ⟨⟨p.σ, 0⟩, by simp [(rips_self.1 e).2.2], staircase_ray s e.1 e.2.2.1⟩⟩
  have joins {x} (hx : X.rips p x x) (dead : ¬ X.staircase age x p) :
      age (c x p.σ) < age x ∧ components X.rips p x (c x p.σ) := by
    obtain ⟨y, e, lt⟩ : ∃ y, components X.rips p x y ∧ age y < age x := by
      simpa [Augmented.staircase, Elder, hx] using dead
    have := conquers x hx.1 ⟨y, h.right_lt e, lt⟩ p.σ hx.2.2.1
    exact ⟨this.2.1, this.2.2 y p.ε lt e⟩
  let E x y := X.rips p x x ∧ (y = x ∨ ¬ X.staircase age x p ∧ y = c x p.σ)
  have leads (m) : ∀ x y, age x = m → components X.rips p x y → X.staircase age y p → Chain E x y := by
    induction m using Nat.strongRecOn with
    | _ m ih =>
      rintro x y rfl e elder
      by_cases alive : X.staircase age x p
      · rw [elder_unique h (rips_respects o id) alive elder e]; exact .refl y
      · have ⟨lt, e'⟩ := joins e.1 alive
        exact .trans (.edge ⟨e.1, .inr ⟨alive, rfl⟩⟩) (ih _ lt _ y rfl (h.trans (h.symm e') e) elder)
  ext x y
  simp only [rebuiltTreegram, components, present, true_or, and_true]
  refine and_congr_right fun hx => ⟨Chain.lift ?_, fun e => ?_⟩
  · rintro a _ ⟨ha, rfl | ⟨dead, rfl⟩⟩
    · exact .refl _
    · exact (joins ha dead).2.2
  · obtain ⟨z, e', elder⟩ := exists_elder h age (components_self.2 hx)
    exact (leads _ x z rfl e' elder).trans (leads _ y z rfl (h.trans (h.symm ⟨hx, e⟩) e') elder).symm

end Staircode.Treegrams
