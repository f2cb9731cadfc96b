import Staircode.Proofs.Forest
import Staircode.Proofs.Strata
/-! The definitions are not vacuous: they give the documented answers on small spaces. -/
namespace Staircode

def table (rows : List (List Nat)) (v y : Nat) : Nat := (rows.getD v []).getD y 0

/-- The example of `decorated_staircode`, d = 15 16 12 14 13 11: point 2 has (3, 14) by 1, (4, 12) by 0. -/
theorem documented : staircode (.ofDist (table [[], [15], [16, 14], [12, 13, 11]])) 0 [1, 1, 1, 1] =
    [⟨0, 1, none, none⟩, ⟨1, 2, some 15, some 0⟩, ⟨2, 3, some 14, some 1⟩,
     ⟨1, 4, some 13, some 0⟩, ⟨2, 4, some 12, some 0⟩, ⟨3, 4, some 11, some 2⟩] := by
  rw [← computeDense_eq]; decide +kernel

def place (x : Nat) : Nat := [0, 7, 3, 5].getD x 0

/-- The points 0, 7, 3, 5 of a line are Dec over no ring: 3 first joins 0, and later 7. -/
theorem not_dec {R : Type} [Lean.Grind.CommRing R] (h : (1 : R) ≠ 0) : ¬ Dec R (.line place) (· ≤ 4) := by
  rw [line_dec_iff_er h]
  intro er
  obtain ⟨q, hq, constant⟩ := er 2 (by omega)
  have early := constant 3 (by decide) (by omega) 3 0 (by omega) (connected_of_dist (by omega) (by omega) (by omega) (by decide))
  have late := constant 4 (by decide) (by omega) 2 1 (by omega) (Connected.trans (y := 3)
    (connected_of_dist (by omega) (by omega) (by omega) (by decide))
    (connected_of_dist (by omega) (by omega) (by omega) (by decide)))
  have e := Chain.constant (· == 1) (by rintro a b ⟨lt, ha, _, rfl, le⟩; clear early late constant er; revert b; revert a; decide) early
  have l := Chain.constant (· == 0) (by rintro a b ⟨lt, ha, _, rfl, le⟩; clear early late constant er; revert b; revert a; decide) late
  grind

end Staircode
