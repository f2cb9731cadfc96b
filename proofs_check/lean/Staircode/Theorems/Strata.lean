import Staircode.Proofs.Strata.Witnesses
import Staircode.Proofs.Strata.Ties
import Staircode.Proofs.Strata.SevenPoints
import Staircode.Proofs.Strata.Indecomposables
import Staircode.Programs.PrimeField
/-! Barcodes and the strata (Sections 4.2 and 4.3), for every ordered field `α` of grades and every field `F`
of coefficients. Every example is a metric space, and every general statement allows any dissimilarity. -/
namespace Staircode
open Lean.Grind (Field)
variable {α F : Type} [OrderedField α] [Field F] {X : Augmented α} {age : Nat → Nat} {m m' : Nat}

/-- After Definition 2.2: over any poset, a barcode is unique as a multiset. -/
theorem barcode_unique {P : Type} [LE P] [Std.IsPreorder P] {M : PersistenceModule F P} {J J'} (l : M.Lawful)
    (B : IsBarcode M m J) : IsBarcode M m' J' ↔ SameMultiset m J m' J' :=
  Strata.isBarcode_iff l B

/-- The same for indecomposables, as far as the ledger uses it: H0 is a sum of them, and any such sum tells
whether there is a barcode, which intervals split off, and the Betti numbers. -/
theorem unique_summands {P : Type} [LE P] [Std.IsPreorder P] :
    (∀ X : Augmented α, ∃ L, (homology F X.rips).Decomposes L) ∧
    (∀ (M : PersistenceModule F P) L, M.Lawful → M.Decomposes L →
      (IntervalDecomposable M ↔ ∀ N ∈ L, ∃ I, IsInterval I ∧ Isomorphic (intervalModule F I) N) ∧
      ∀ I, IsInterval I → (M.SplitsOff I ↔ ∃ N ∈ L, Isomorphic (intervalModule F I) N)) ∧
    ∀ (M : PersistenceModule F Grade) L, M.Finite → M.Decomposes L →
      ∀ i p, betti M i p = (L.map (betti · i p)).sum :=
  Strata.summands_decide

/-- Theorem 4.10: with constant conquerors, the staircode is the barcode. -/
theorem constant_conqueror (hd : X.Dissimilarity) (o : Compatible X.n X.f age) (er : X.ER age) :
    IsBarcode (homology F X.rips) X.n (X.staircase age) :=
  Strata.barcode_of_er hd o er

/-- Both claims of the footnote to Theorem 4.10 are false. -/
theorem footnote_refuted : ∃ (X : Augmented α) (a b : Nat → Nat), X.Metric ∧ Compatible X.n X.f a ∧
    Compatible X.n X.f b ∧ X.ER a ∧ ¬ X.ER b ∧ ¬ SameMultiset X.n (X.staircase a) X.n (X.staircase b) :=
  Strata.footnote_fails

/-- Corollary 4.11: the barcode of an ultrametric space is its staircode, of endless rectangles. -/
theorem ultrametric_rectangles (hd : X.Dissimilarity) (u : X.Ult) (o : Compatible X.n X.f age) :
    IsBarcode (homology F X.rips) X.n (X.staircase age) ∧
      ∀ x < X.n, ∃ h, X.staircase age x = rectangle (X.f x) none 0 h :=
  Strata.rectangles_of_rep hd (Strata.rep_of_ult hd u) o

/-- Example 4.12: some space has the stated conquerors of point 5, and the stated map is an isomorphism. -/
theorem eight_point_example : ∃ X : Augmented α, X.n = 8 ∧ X.Metric ∧ X.Sorted ∧ ¬ X.ER id ∧
    (∀ σ y, X.f 5 ≤ σ → (X.Conquers id σ 5 y ↔
      σ < X.f 6 ∧ y ∈ [0, 1, 2] ∨ X.f 6 ≤ σ ∧ σ < X.f 7 ∧ y ∈ [2, 3, 4] ∨ X.f 7 ≤ σ ∧ y = 4)) ∧
    IsIsomorphism (intervalSum F 8 (X.staircase id)) (homology F X.rips) fun _ a z =>
      let x (i : Nat) : F := point i z
      a 0 * x 0 + a 1 * (x 1 - x 0) + a 2 * (x 2 - x 0) + a 3 * (x 3 - x 2) + a 4 * (x 4 - x 3) +
        a 5 * (x 1 - x 0 + x 3 - x 2 + x 5 - x 4) + a 6 * (x 6 - x 2) + a 7 * (x 7 - x 5) :=
  Strata.eight_points

/-- Theorem 4.16: without ties in the function, the staircode is the only candidate for a barcode. -/
theorem only_candidate_barcode {J} (hd : X.Dissimilarity) (injective : X.Injective)
    (o : Compatible X.n X.f age) (B : IsBarcode (homology F X.rips) m J) :
    SameMultiset m J X.n (X.staircase age) :=
  Strata.barcode_is_staircode hd injective o B

/-- The abstract says the same with ties, which is false, whichever order is chosen. -/
theorem abstract_refuted : ∃ (X : Augmented α) (m : Nat) (J : Nat → Plane α → Prop), X.n = 6 ∧ X.Metric ∧
    IsBarcode (homology F X.rips) m J ∧
    ∀ age, Compatible X.n X.f age → ¬ SameMultiset m J X.n (X.staircase age) :=
  Strata.no_staircode

/-- Remark 4.17. -/
theorem dec_is_an_isomorphism_test (hd : X.Dissimilarity) (injective : X.Injective)
    (o : Compatible X.n X.f age) : IntervalDecomposable (homology F X.rips) ↔
      Isomorphic (intervalSum F X.n (X.staircase age)) (homology F X.rips) :=
  Strata.decomposable_iff_isomorphic hd injective o

/-- Theorem 4.18. The triangle inequality matters only among distances that are 0. -/
theorem rep_equals_rec (hd : X.Dissimilarity) (t : X.Triangle) :
    HorizontallyInjective (homology F X.rips) ↔ RectangleDecomposable (homology F X.rips) :=
  Strata.rep_iff_rec hd t

/-! ### Theorem 4.19: Ult ⊊ Rep ⊊ ER ⊊ Dec ⊊ Aug -/

/-- Ult ⊆ Rep. -/
theorem ult_implies_rep (hd : X.Dissimilarity) (u : X.Ult) : HorizontallyInjective (homology F X.rips) :=
  Strata.rep_of_ult hd u

/-- Rep ≠ Ult. -/
theorem rep_exceeds_ult :
    ∃ X : Augmented α, X.Metric ∧ X.Injective ∧ HorizontallyInjective (homology F X.rips) ∧ ¬ X.Ult :=
  Strata.rep_not_ult

/-- Rep ⊆ ER, under each compatible order. -/
theorem rep_implies_er (hd : X.Dissimilarity) (rep : HorizontallyInjective (homology F X.rips))
    (o : Compatible X.n X.f age) : X.ER age :=
  Strata.er_of_rep hd rep o

/-- ER ≠ Rep. -/
theorem er_exceeds_rep : ∃ (X : Augmented α) (age : Nat → Nat), X.Metric ∧ X.Injective ∧
    Compatible X.n X.f age ∧ X.ER age ∧ ¬ HorizontallyInjective (homology F X.rips) :=
  Strata.er_not_rep

/-- ER ⊆ Dec. -/
theorem er_implies_dec (hd : X.Dissimilarity) (o : Compatible X.n X.f age) (er : X.ER age) :
    IntervalDecomposable (homology F X.rips) :=
  ⟨_, _, Strata.barcode_of_er hd o er⟩

/-- Dec ≠ ER, already on six points. -/
theorem dec_exceeds_er : ∃ (X : Augmented α) (age : Nat → Nat), X.n = 6 ∧ X.Metric ∧ X.Injective ∧
    Compatible X.n X.f age ∧ IntervalDecomposable (homology F X.rips) ∧ ¬ X.ER age :=
  Strata.dec_not_er

/-- Aug ≠ Dec. -/
theorem aug_exceeds_dec :
    ∃ X : Augmented α, X.Metric ∧ X.Injective ∧ ¬ IntervalDecomposable (homology F X.rips) :=
  Strata.not_dec

/-! ### Findings -/

/-- On a line, Dec equals ER. -/
theorem line_dec_iff_er (hd : X.Dissimilarity) (injective : X.Injective) (o : Compatible X.n X.f age)
    (line : X.Collinear) : IntervalDecomposable (homology F X.rips) ↔ X.ER age :=
  Strata.line_iff hd injective o line

/-- Without ties in the function, Dec does not depend on the field. -/
theorem dec_ignores_the_field {F' : Type} [Field F'] (hd : X.Dissimilarity) (injective : X.Injective) :
    IntervalDecomposable (homology F X.rips) ↔ IntervalDecomposable (homology F' X.rips) :=
  Strata.field_free hd injective

/-- With ties it does, on eight points. -/
theorem dec_depends_on_the_field : ∃ X : Augmented α, X.n = 8 ∧ X.Metric ∧
    ∀ (F : Type) [Field F], IntervalDecomposable (homology F X.rips) ↔ (2 : F) ≠ 0 :=
  Strata.depends_on_field

/-- Seven points do not suffice for that. -/
theorem seven_points_ignore_the_field {F' : Type} [Field F'] (hd : X.Dissimilarity) (seven : X.n ≤ 7) :
    IntervalDecomposable (homology F X.rips) ↔ IntervalDecomposable (homology F' X.rips) :=
  Strata.seven_points hd seven

/-! ### The programs -/

/-- Every space, in every order, can be given to the programs. -/
theorem encoding_exists (hd : X.Dissimilarity) (o : Compatible X.n X.f age) :
    ∃ nth D sizes, X.Encodes age nth D sizes :=
  Strata.exists_encoding hd o

open Classify in
/-- The programs decide the strata, with ties and zeros, over every field. -/
theorem classify_correct [DecidableEq F] {nth D sizes} (hd : X.Dissimilarity)
    (h : X.Encodes age nth D sizes) :
    (isUlt D X.n ↔ X.Ult) ∧ (isRep D sizes ↔ HorizontallyInjective (homology F X.rips)) ∧
    (isER D X.n sizes ↔ X.ER age) ∧ (isDec D X.n sizes F ↔ IntervalDecomposable (homology F X.rips)) ∧
    (isSumOfStaircases D X.n sizes ↔ IsBarcode (homology F X.rips) X.n (X.staircase age)) :=
  Strata.programs_correct hd h

end Staircode
