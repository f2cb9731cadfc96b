import Staircode.Theorems.Betti
/-! The theorems on Betti numbers, applied over the rationals to the four points of Example 5.5. -/
namespace Staircode.Examples.Betti
open Staircode.Betti (growth_min)

def d := squaredDistance [(0, 0), (6, 8), (6, 0), (6, 3)]
def H := gridH0 Rat (.ofDist d) (min 4)
def I := gridStaircase (.ofDist d) (min 4)

theorem generic : Generic d 4 := by decide +kernel
theorem finite : H.Finite := (grid_is_finite (growth_min 4) _).1
theorem staircase (x) : IsGridStaircase (I x) := (grid_is_finite (F := Rat) (growth_min 4) _).2 x

theorem one_cycle : betti H 2 ⟨4, 64⟩ = 1 :=
  (betti_program_correct (growth_min 4) d 2 4 64).trans (by decide +kernel)

theorem resolved : ∃ G, IsMinimalResolution H G ∧ (G 2).number ⟨4, 64⟩ = 1 :=
  let ⟨⟨G, r⟩, same⟩ := betti_well_defined finite
  ⟨G, r, (same G r _ _).trans one_cycle⟩

theorem two_cycles : betti (H.directSum H) 2 ⟨4, 64⟩ = 2 := by
  rw [betti_numbers_add finite finite, one_cycle]

theorem negated : Isomorphic H H :=
  have s := finite.chains_subspace
  have t := finite.boundaries_subspace
  ⟨fun _ c z => -1 * c z, ⟨fun h => (s _).of_mul _ h fun _ => rfl, fun h => (t _).of_mul _ h fun _ => rfl,
      fun _ _ _ => (t _).of_zero (by grind), fun _ _ => finite.refl⟩,
    fun _ h => (t _).of_mul (-1) h (by grind),
    fun h => ⟨_, (s _).of_mul (-1) h fun _ => rfl, (t _).of_zero (by grind)⟩⟩

theorem invariant : betti H = betti H := betti_invariant finite finite negated

theorem two_clusters : HasDimension (H.chains ⟨4, 25⟩) (H.boundaries ⟨4, 25⟩) 2 := by
  refine ((dimension_from_betti_numbers finite _).1 2).2 ?_
  simp only [signedSum, H, betti_program_correct (growth_min 4)]
  decide +kernel

theorem cycles_free : IsFree ((negativeEdges Rat d 4).kernel (vertices Rat 4).free) :=
  kernels_are_free fun e u => ((resolution_is_exact generic).2.into e u).1

theorem at_a_corner : ∃ x < 4, Corner (I x) ⟨4, 64⟩ 2 :=
  betti_numbers_sit_at_corners (F := Rat) (growth_min 4) generic (Nat.ne_of_gt (Nat.le_of_eq one_cycle.symm))

theorem outer_corner : ∃ x < 4, indicator (I x) 3 63 = 1 :=
  at_a_corner.imp fun x h => ⟨h.1, ((corner_types (staircase x) ⟨4, 64⟩).2.2.1 h.2).2.2.2⟩

theorem of_staircases : betti (intervalSum Rat 4 I) = gamma 4 I :=
  (corners_are_betti_numbers fun x _ => staircase x).2

theorem signed_corners : signedSum (gamma 1 fun _ => I 1) ⟨4, 30⟩ = indicator (I 1) 4 30 :=
  staircase_indicator (staircase 1) _

theorem idle : gridH0 Rat (fun v y w => w = d v y ∧ Negative d v y) (min 4) = H :=
  positive_edges_are_idle generic

theorem by_negative_edges : ∃ G, IsMinimalResolution H G ∧ G 1 = negativeEdges Rat d 4 :=
  (resolution_is_minimal generic).imp fun _ h => ⟨h.1, h.2.2.1⟩

theorem no_relation : betti H 1 ⟨4, 64⟩ = 0 := by
  have : betti H 0 _ + betti H 1 _ + betti H 2 ⟨4, 64⟩ ≤ 1 := disjoint_supports generic _
  have := one_cycle; omega

theorem formula : gamma 4 I 2 ⟨4, 64⟩ - gamma 4 I 1 ⟨4, 64⟩ = 1 :=
  (betti_formula (growth_min 4) generic _).2.2.symm.trans one_cycle

def table (d : Nat → Nat → Nat) : Augmented Rat := ⟨4, fun x => x, fun x y => d x y⟩

theorem encodes (d) (zero : ∀ i < 4, d i i = 0) : (table d).Encodes id id d (List.range 5) := by
  refine ⟨fun x _ y _ => ⟨id, Rat.natCast_lt_natCast.1⟩, by simp, fun _ _ _ => id, fun k => ?_,
    fun _ _ _ _ _ _ _ _ => Rat.natCast_le_natCast.symm, zero⟩
  simp only [table, id, Rat.natCast_lt_natCast, List.mem_range]
  exact ⟨fun _ => ⟨by omega, by omega⟩, by omega⟩

theorem not_dec : ¬ IntervalDecomposable (homology Rat (table d).rips) :=
  non_decomposable_example.2 _ rfl (by unfold Augmented.Dissimilarity; decide +kernel) (encodes _ (by decide))

theorem er : (table (squaredDistance [(0, 0), (6, 0), (6, 8), (6, 3)])).ER id :=
  ((four_point_example (F := Rat)).2.2 _ rfl (by unfold Augmented.Dissimilarity; decide +kernel)
    (encodes _ (by decide))).1

/-- Three points, all born together and all at distance 1. -/
theorem all_tied (p) : betti (gridH0 Rat (.ofDist fun _ _ => 1) fun _ => 3) 0 p =
    gamma 3 (gridStaircase (.ofDist fun _ _ => 1) fun _ => 3) 0 p :=
  (betti_difference_with_ties ⟨fun _ _ _ => Nat.le_refl 3, fun _ => Nat.le_refl 3⟩ _ p).1

end Staircode.Examples.Betti
