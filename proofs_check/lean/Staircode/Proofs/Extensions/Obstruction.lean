import Staircode.Definitions.Extensions
import Staircode.Proofs.Betti.Subspaces
import Staircode.Proofs.Staircases.Tables
/-! If a module has a staircode, then along a line a map is injective exactly when no set ends, and onto only
if no set begins. Four grades can contradict this. -/
namespace Staircode.Extensions
open Betti Treegrams
variable {α F P : Type} [OrderedField α] [Lean.Grind.Field F] [LE P]

section
variable [Std.IsPreorder P] {M : PersistenceModule F P} {m : Nat} {J : Nat → P → Prop} {p q : P}

theorem injects_iff (l : M.Lawful) (B : IsBarcode M m J) (le : p ≤ q) :
    Injects M p q ↔ ∀ i < m, J i p → J i q := by
  obtain ⟨f, iso⟩ := B.isomorphic
  have s := intervalSum.lawful (R := F) B.convex
  refine ⟨fun h i lt mem => Classical.not_not.1 fun out => ?_, fun h c chain dies => ?_⟩
  · have chain := intervalSum.chains_point (R := F) lt (Std.le_refl p) mem
    have := iso.injective chain (h _ (iso.chains chain) (l.boundary (l.symm (iso.natural le chain))
      (iso.boundaries (intervalSum.boundaries_point lt le mem out))))
    exact (this i (by grind [point])).2.2 mem
  · obtain ⟨a, ha, e⟩ := iso.surjective chain
    have := iso.injective (s.chains_mono le ha)
      (l.boundary (l.trans (iso.natural le ha) (l.symm (l.boundaries_mono le e))) dies)
    exact l.boundary e (iso.boundaries fun i ne =>
      ⟨(ha i ne).1, (ha i ne).2, fun mem => (this i ne).2.2 (h i (ha i ne).1 mem)⟩)

theorem of_surjects (l : M.Lawful) (B : IsBarcode M m J) (le : p ≤ q) (h : Surjects M p q) {i} (lt : i < m)
    (mem : J i q) : J i p := by
  obtain ⟨f, iso⟩ := B.isomorphic
  have s := intervalSum.lawful (R := F) B.convex
  have chain := intervalSum.chains_point (R := F) lt (Std.le_refl q) mem
  obtain ⟨b, hb, e⟩ := h _ (iso.chains chain)
  obtain ⟨a, ha, e'⟩ := iso.surjective hb
  have := intervalSum.coordinate (iso.cancel s l chain (s.chains_mono le ha)
    (l.trans (l.trans e (l.boundaries_mono le e')) (l.symm (iso.natural le ha)))) mem
  obtain ⟨-, r, before, born⟩ := ha i (by grind [point])
  exact B.convex i lt born mem before le
end

/-- A line passes through `p`, and then through `q`. -/
def Through (IsLine : (α → P) → Prop) (p q : P) : Prop :=
  ∃ L s t, IsLine L ∧ (∀ s t, s ≤ t → L s ≤ L t) ∧ s ≤ t ∧ L s = p ∧ L t = q

theorem obstruction {M : PersistenceModule F P} {IsLine : (α → P) → Prop} {a a' b c} (l : M.Lawful)
    (ab : Through IsLine a b) (a'b : Through IsLine a' b) (ac : Through IsLine a c)
    (a'c : Through IsLine a' c)
    (h : Injects M a b ∧ Surjects M a' b ∧ Injects M a' c ∧ ¬ Injects M a c) : ¬ HasStaircode M IsLine := by
  rintro ⟨family, cuts⟩
  have sets {p q} (line : Through IsLine p q) : (Injects M p q ↔ ∀ I, family I → I p → I q) ∧
      (Surjects M p q → ∀ I, family I → I q → I p) := by
    obtain ⟨L, s, t, line, mono, le, rfl, rfl⟩ := line
    obtain ⟨m, J, listed, B⟩ := cuts L line
    refine ⟨(injects_iff (l.restrict mono) B le).trans ⟨fun h I mem hs => ?_, fun h i lt hs =>
      h _ ((listed _ ⟨s, hs⟩).2 ⟨i, lt, rfl⟩) hs⟩, fun h I mem ht => ?_⟩
    · obtain ⟨i, lt, rfl⟩ := (listed I ⟨s, hs⟩).1 mem; exact h i lt hs
    · obtain ⟨i, lt, rfl⟩ := (listed I ⟨t, ht⟩).1 mem; exact of_surjects (l.restrict mono) B le h lt ht
  exact h.2.2.2 ((sets ac).1.2 fun I mem ha =>
    (sets a'c).1.1 h.2.2.1 I mem ((sets a'b).2 h.2.1 I mem ((sets ab).1.1 h.1 I mem ha)))

theorem exists_slope {s t x y : α} (h : s < t) (g : x < y) :
    ∃ a b, 0 < a ∧ a * s + b = x ∧ a * t + b = y := by
  have pos : 0 < (t - s)⁻¹ := Lean.Grind.Field.IsOrdered.inv_pos_iff.2 (by grind)
  have ne : t - s ≠ 0 := by grind
  refine ⟨(y - x) * (t - s)⁻¹, x - (y - x) * (t - s)⁻¹ * s, Lean.Grind.OrderedRing.mul_pos (by grind) pos, ?_,
    ?_⟩ <;>
    clear pos h g <;> grind

theorem plane_through {p q : Plane α} (h : p.σ < q.σ) (g : p.ε < q.ε) : Through Plane.IsLine p q :=
  let ⟨a, b, pos, first, second⟩ := exists_slope h g
  ⟨_, p.σ, q.σ, ⟨a, b, pos, rfl⟩, line_mono pos, Std.le_of_lt h, congrArg _ first, congrArg _ second⟩

theorem triple_through {p q : Triple α} (h : p.σ < q.σ) (g : p.τ < q.τ) (k : p.ε < q.ε) :
    Through Triple.IsLine p q := by
  obtain ⟨a, b, pos, first, second⟩ := exists_slope h g
  obtain ⟨a', b', pos', first', second'⟩ := exists_slope h k
  exact ⟨_, p.σ, q.σ, ⟨a, b, a', b', pos, pos', rfl⟩,
    fun s t le => ⟨le, (line_mono pos s t le).2, (line_mono pos' s t le).2⟩, Std.le_of_lt h,
    by simp only [first, first'], by simp only [second, second']⟩

/-! ### Grades just above those of a table -/

/-- The middle of the cell from `e` to `e + 1`, where the complex is still that at `e`. -/
def above (e : Nat) : α := num e + 1 / 2

theorem le_above {a e} : (num a : α) ≤ above e ↔ a ≤ e := by
  have := @num_le α _ a e; have := @num_le α _ (e + 1) a
  rw [num_add, num_eq 1] at this
  unfold above; grind

theorem lt_above {a e} (le : a ≤ e) : (num a : α) < above e := by
  have := (@num_le α _ a e).2 le
  unfold above; grind

/-- The Rips graph on the first `k` points at the scale `e`. -/
abbrev graph (D : Nat → Nat → Nat) (k e x y : Nat) : Prop := x < k ∧ y < k ∧ (x = y ∨ D x y ≤ e)

theorem rips_table {n D k e} {σ ε : α} (le : k ≤ n) (hσ : ∀ a, num a ≤ σ ↔ a ≤ k)
    (hε : ∀ a, num a ≤ ε ↔ a ≤ e) : (ofTable n (fun x => num (x + 1)) D).rips ⟨σ, ε⟩ = graph D k e := by
  have pos : 0 ≤ ε := num_eq (α := α) 0 ▸ (hε 0).2 (Nat.zero_le e)
  funext x y
  simp only [Augmented.rips, ofTable, hσ, hε, pos, true_and, eq_iff_iff]; omega

end Staircode.Extensions
