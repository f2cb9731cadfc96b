import Staircode.Theorems.Strata
/-! Each hypothesis of a theorem about the strata can be met. -/
namespace Staircode.Examples.Strata
open Staircode.Strata Treegrams Classify

/-- Two tied points, and constant conquerors for the order given. -/
abbrev tied := space Rat [1, 2, 2, 3] footnote

theorem tied_barcode : IsBarcode (homology Rat tied.rips) 4 (tied.staircase id) :=
  constant_conqueror footnote_sound.dissimilarity footnote_sound.encodes.compatible footnote_er

theorem tied_dec : IntervalDecomposable (homology Rat tied.rips) :=
  er_implies_dec footnote_sound.dissimilarity footnote_sound.encodes.compatible footnote_er

theorem tied_unique {m J} : IsBarcode (homology Rat tied.rips) m J ↔ SameMultiset 4 (tied.staircase id) m J :=
  Staircode.barcode_unique rips_lawful tied_barcode

theorem tied_encoded : ∃ nth D sizes, tied.Encodes id nth D sizes :=
  encoding_exists footnote_sound.dissimilarity footnote_sound.encodes.compatible

theorem tied_isDec : isDec (lower footnote) 4 [0, 1, 3, 4] Rat :=
  (classify_correct footnote_sound.dissimilarity footnote_sound.encodes).2.2.2.1.2 tied_dec

theorem tied_mod_two : letI := primeField 2 (by decide); IntervalDecomposable (homology (Fin 2) tied.rips) :=
  letI := primeField 2 (by decide)
  (seven_points_ignore_the_field footnote_sound.dissimilarity (by decide)).1 tied_dec

/-- Two pairs, far apart. -/
abbrev pairs := space Rat [1, 1, 2, 3] [[], [3], [1, 3], [3, 2, 3]]

theorem pairs_sound : Sound [1, 1, 2, 3] [[], [3], [1, 3], [3, 2, 3]] [0, 2, 3, 4] := by decide +kernel

theorem pairs_ult : pairs.Ult :=
  (isUlt_correct pairs_sound.dissimilarity pairs_sound.encodes).1 (by rw [space_n]; decide +kernel)

theorem pairs_rep : HorizontallyInjective (homology Rat pairs.rips) :=
  ult_implies_rep pairs_sound.dissimilarity pairs_ult

theorem pairs_rec : RectangleDecomposable (homology Rat pairs.rips) :=
  (rep_equals_rec pairs_sound.dissimilarity pairs_sound.metric.2).1 pairs_rep

theorem pairs_er : pairs.ER id :=
  rep_implies_er pairs_sound.dissimilarity pairs_rep pairs_sound.encodes.compatible

theorem pairs_rectangle : ∃ h, pairs.staircase id 3 = rectangle (pairs.f 3) none 0 h :=
  (ultrametric_rectangles (F := Rat) pairs_sound.dissimilarity pairs_ult pairs_sound.encodes.compatible).2 3
    (by decide)

/-- Dec, and not ER. -/
abbrev six := space Rat [1, 2, 3, 4, 5, 6] sixPoints

theorem six_injective : six.Injective := space_injective (by decide +kernel)

theorem six_candidate : ∃ m J, IsBarcode (homology Rat six.rips) m J ∧
    SameMultiset m J 6 (six.staircase id) :=
  ⟨_, _, sixPoints_barcode, only_candidate_barcode (F := Rat) sixPoints_sound.dissimilarity six_injective
    sixPoints_sound.encodes.compatible sixPoints_barcode⟩

theorem six_isomorphic : Isomorphic (intervalSum Rat 6 (six.staircase id)) (homology Rat six.rips) :=
  (dec_is_an_isomorphism_test sixPoints_sound.dissimilarity six_injective
    sixPoints_sound.encodes.compatible).1
    ⟨_, _, sixPoints_barcode⟩

theorem six_mod_two : letI := primeField 2 (by decide); IntervalDecomposable (homology (Fin 2) six.rips) :=
  letI := primeField 2 (by decide)
  (dec_ignores_the_field (F := Rat) sixPoints_sound.dissimilarity six_injective).1 ⟨_, _, sixPoints_barcode⟩

/-- The points 0, 7, 3, 5 of a line: 3 first joins 0, and later 7. -/
abbrev line := space Rat [1, 2, 3, 4] [[], [7], [3, 4], [5, 2, 2]]

theorem line_not_dec : ¬ IntervalDecomposable (homology Rat line.rips) := by
  have s : Sound [1, 2, 3, 4] [[], [7], [3, 4], [5, 2, 2]] [0, 1, 2, 3, 4] := by decide +kernel
  rw [line_dec_iff_er s.dissimilarity (space_injective (by decide +kernel)) s.encodes.compatible
    ⟨([0, 7, 3, 5].getD · 0), by rw [space_n]; decide +kernel⟩, ← isER_correct s.dissimilarity s.encodes,
      space_n]
  decide +kernel

/-- So one of its indecomposable summands is no interval module. -/
theorem line_summand : ∃ L, (homology Rat line.rips).Decomposes L ∧
    ¬ ∀ N ∈ L, ∃ I, IsInterval I ∧ Isomorphic (intervalModule Rat I) N :=
  have all := unique_summands (α := Rat) (F := Rat) (P := Plane Rat)
  (all.1 line).imp fun L d => ⟨d, mt (all.2.1 _ L rips_lawful d).1.2 line_not_dec⟩

end Staircode.Examples.Strata
