import Staircode.Theorems.Stability
import Staircode.Theorems.Staircases
import Staircode.Theorems.Steps
import Staircode.Theorems.Treegrams
/-! Each theorem on staircases and treegrams, applied to a space over the rationals that meets its
hypotheses. -/
namespace Staircode.Examples.Staircases
open Treegrams Augmented

/-- The space of Example 3.8, with `10 / 3` for its one irrational distance. -/
def tied : Augmented Rat where
  n := 4
  f x := [1, 2, 2].getD x 4
  d x y := ([[], [3], [5, 4], [10 / 3, 3 / 2, 5 / 2]].getD (max x y) []).getD (min x y) 0

theorem semimetric : tied.Semimetric := by unfold Semimetric; decide +kernel
theorem by_index : Compatible tied.n tied.f id := by unfold Compatible; decide +kernel

/-- The Rips filtration of all four points, which are born together at 0. -/
def column : Graphs Rat := fun ε => tied.rips ⟨4, ε⟩

theorem column_born : ∀ x < 4, ∀ t, column t x x ↔ 0 ≤ t := fun x hx _ =>
  rips_self.trans ⟨(·.2.2), (⟨hx, (by decide +kernel : ∀ x < 4, tied.f x ≤ 4) x hx, ·⟩)⟩

theorem any_order {age : Nat → Nat} (h : ∀ x < 4, ∀ y < 4, age x = age y → x = y) :
    Compatible 4 (fun _ => (0 : Rat)) age := fun x hx y hy => ⟨h x hx y hy, by simp⟩

theorem treegram : IsTreegram 4 (components column) :=
  filtrations_give_treegrams (column_filtration tied 4) (column_births tied 4) ⟨5, fun x hx y hy =>
    ⟨(column_born x hx 5).2 (by decide), .edge <|
      (by unfold column rips; decide +kernel : ∀ x < 4, ∀ y < 4, column 5 x y) x hx y hy⟩⟩

theorem one_order : ∃ age, Compatible 3 (fun x => ([5, 1, 3].getD x 0 : Rat)) age :=
  (distinct_births_fix_the_order (by decide +kernel)).1

theorem reversed : SameMultiset 4 (Elder (components column) id) 4 (Elder (components column) (3 - ·)) :=
  elder_rule_ignores_the_order treegram (by simpa using column_born) (any_order (by decide))
    (any_order (by decide))

theorem bars : IsBarcode (homology Rat column) 4 (Elder (components column) id) :=
  (Staircode.elder_rule Rat (column_filtration tied 4)
    (column_births tied 4) column_born (any_order (by decide))).1

theorem basis : BlocksAreABasis Rat 4 column := linearisation_on_a_line Rat (column_filtration tied 4)

/-- With d = 3 5 4, the clusters at the scale 3 are {0, 1} and {2}. -/
theorem two_clusters :
    2 = signedSum (gamma 3 (gridStaircase (.ofDist (lower [[], [3], [5, 4]])) (min 3))) ⟨3, 3⟩ :=
  (Staircode.cardinality (L := [1, 2]) (by omega) (by decide)
    ⟨by decide +kernel, by decide +kernel, by decide +kernel⟩).2

theorem rebuilt : ∃ c, rebuiltTreegram (tied.staircase id) c = components tied.rips :=
  ⟨fun x σ => Classical.epsilon (tied.Conquers id σ x),
    fibered_treegram semimetric by_index fun _ _ older σ _ =>
      Classical.epsilon_spec (exists_conquers σ older)⟩

theorem ranked : ∃ (nth : Nat → Nat) (size rank : Rat → Nat), ∀ σ ε, tied.staircase id (nth 2) ⟨σ, ε⟩ ↔
    0 ≤ ε ∧ Staircase (.ofDist fun i j => rank (tied.d (nth i) (nth j))) 2 (size σ) (rank ε) :=
  let ⟨nth, size, rank, r⟩ := (rankings_exist tied).2 id by_index
  ⟨nth, size, rank, fun σ => (ranks_lose_nothing r (by decide +kernel) σ (by decide)).2.1⟩

theorem interval : IsInterval (tied.staircase id 2) := (Staircode.staircase_shape semimetric (by decide)).1

theorem constant : SameMultiset 4 (staircase { tied with f := fun _ => 0 } (3 - ·)) 4 fun i p =>
    0 ≤ p.σ ∧ staircase { tied with f := fun _ => 0 } id i ⟨0, p.ε⟩ :=
  constant_function Rat (X := { tied with f := fun _ => 0 }) (fun _ _ => rfl) (any_order (by decide))
    (elder_barcode (column_filtration _ 0) (rips_respects (age := id) (any_order (by decide)) _))

theorem along_a_line : IsBarcode ((homology Rat tied.rips).restrict (Plane.line 1 (-2))) 4
    fun x t => tied.staircase id x (.line 1 (-2) t) :=
  fibered_barcode Rat by_index (by decide)

theorem swapped : tied.staircase id 1 ≠ tied.staircase (swap 1 2) 1 :=
  ((two_staircodes semimetric rfl (by decide +kernel) (by decide +kernel)).2.2.1 1 (by decide)).2 (.inl rfl)

theorem steps (σ) (h : BeginsStep (tied.staircase id 2) σ) : ∃ y < 4, 2 ≤ y ∧ tied.f y = σ :=
  (size_bound by_index 2).1 σ h

theorem from_below : ∃ t, tied.staircase id 2 (.line 1 (-3) t) :=
  (lines_enter_from_below semimetric (by decide) (by decide)).2 (.inr ⟨3, by decide +kernel⟩)

/-! ### The findings -/

theorem unstable :
    ∃ X Y : Augmented Rat, GromovHausdorffNear (1 / 1000) X Y ∧ ¬ StaircodesNear Rat (1 / 3) X Y :=
  let ⟨X, Y, _, near, far⟩ :=
    no_upper_stability_bound Rat (δ := (1 / 1000 : Rat)) (by decide +kernel) (by decide +kernel)
  ⟨X, Y, near, far _ (by decide +kernel) (by decide +kernel)⟩

set_option synthInstance.maxSize 512

/-- d = 17 16 13 11 16 13 11 15 14 12. -/
def tower : Augmented Rat where
  n := 5
  f x := x
  d x y := lower [[], [17], [16, 16], [13, 13, 15], [11, 11, 14, 12]] x y

theorem tower_facts : tower.Sorted ∧ tower.Semimetric ∧ tower.TowerOfStars := by
  unfold Sorted Semimetric TowerOfStars; refine ⟨?_, ?_, ?_⟩ <;> decide +kernel

theorem determined : tower.Determined Semimetric :=
  (determined_iff_tower_of_stars tower_facts.1 tower_facts.2.1).2 tower_facts.2.2

theorem determined_metric : tower.Determined Metric :=
  (narrow_metrics_are_determined_alike (low := 11) tower_facts.1 tower_facts.2.1
    (by decide +kernel)).2 tower_facts.2.2

/-- The heights ∞, 3, 2, 1 belong to 1 · 2 · 3 ultrametrics. -/
theorem six :
    ∃ L : List (Nat → Nat → Rat), L.length = 6 ∧ ∀ d ∈ L, Ultrametric ⟨4, fun x => (x : Rat), d⟩ := by
  obtain ⟨L, length, -, all⟩ :=
    ultrametrics_with_heights (n := 3) (f := fun x => (x : Rat)) (h := fun x => 4 - (x : Rat))
    (by decide +kernel) (by decide +kernel)
  refine ⟨L, length.trans ?_, fun d hd => ((all d).2 ⟨d, hd, fun _ _ _ _ => rfl⟩).1⟩
  simp only [Betti.count_eq_countP]; decide +kernel

theorem seven_steps : (staircode (.ofDist fun x y => 8 - max x y) 0 [1, 1, 1, 1]).length = 7 :=
  (most_steps (n := 4) (by decide)).2

/-- The squared distances of (0, 0), (3, 0), (3, 4) and (3, 1). -/
def squares := lower [[], [9], [25, 16], [10, 1, 9]]

theorem from_trees : (staircode (.ofDist squares) 0 [1, 2, 1]).length ≤ 128 :=
  few_steps_from_few_tree_edges (E := Direct.pairs 4) fun k le =>
    (SpanningTrees.exists_minimum squares k).imp fun _ t =>
      ⟨t, fun e mem => Direct.mem_pairs.2 ⟨(t.1.edges e mem).1, Nat.lt_of_lt_of_le (t.1.edges e mem).2 le⟩⟩

theorem in_the_plane : (staircode (.ofDist squares) 0 [1, 2, 1]).length ≤ 129 * 4 * 8 :=
  few_steps_in_a_fixed_dimension (α := Rat) 2
    (fun x i => ([[0, 0], [3, 0], [3, 4], [3, 1]].getD x []).getD i 0)
    (by decide +kernel)

end Staircode.Examples.Staircases
