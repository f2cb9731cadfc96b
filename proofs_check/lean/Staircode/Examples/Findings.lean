import Staircode.Examples.Betti
import Staircode.Theorems.Diagram
import Staircode.Theorems.Extensions
import Staircode.Theorems.LargestSummand
import Staircode.Theorems.Staircases
/-! The findings on the diagram, on loops and on summands, applied over the rationals. -/
namespace Staircode.Examples.Findings
open Examples.Betti

/-- The four points of Example 5.5, which are not Dec. -/
def X := table d

theorem compatible : Compatible X.n X.f id := (encodes d (by decide)).compatible

theorem has_rank : ∃ m, HasGeneralizedRank (homology Rat X.rips) (X.staircase id 1) m :=
  ⟨_, (generalized_rank compatible (Diagram.staircase_interval (Diagram.staircase_from X id 1)
    ⟨_, Treegrams.staircase_ray (by unfold Augmented.Semimetric; decide +kernel) (by decide)
      (Std.le_refl _)⟩) _).2 rfl⟩

theorem has_diagram : ∃ D, IsDiagram (homology Rat X.rips) D ∧ ∀ D', IsDiagram (homology Rat X.rips) D' →
    ∀ I : Plane Rat → Prop, (∃ p, I p) → D.total (· = I) = D'.total (· = I) :=
  let ⟨_, h, _⟩ := diagram_by_points compatible
  ⟨_, h, fun _ h' _ => diagram_unique h h'⟩

theorem not_the_staircode :
    ¬ IsDiagram (homology Rat X.rips) ((List.range 4).map fun x => (1, X.staircase id x)) :=
  mt ((diagram_is_staircode_iff_dec (by unfold Augmented.Dissimilarity; decide +kernel) compatible).2
    fun _ _ _ _ => Rat.natCast_inj.1).1 not_dec

/-- With one function, H0 does have a staircode: the property that fails for two is not always false. -/
theorem one_function : HasStaircode (homology Rat X.rips) Plane.IsLine :=
  ⟨fun I => ∃ i < X.n, X.staircase id i = I, fun _ ⟨_, _, pos, line⟩ =>
    ⟨X.n, X.staircase id, fun _ _ => .rfl, line ▸ fibered_barcode Rat compatible pos⟩⟩

open Treegrams Extensions

/-- The first five of the six points that have no staircode for loops. -/
def five : Augmented Rat := ofTable 5 (fun x => num (x + 1)) sixPoints

/-- The same square is a loop at `(4, 18)` and at `(4.5, 18.5)`. -/
theorem square (m) : let H := loops Rat 5 five.rips
    HasDimension (H.chains ⟨num 4, num 18⟩) (H.boundaries ⟨5, 20⟩) m ↔
      HasDimension (H.chains ⟨above 4, above 18⟩) (H.boundaries ⟨5, 20⟩) m := by
  have low : five.rips ⟨num 4, num 18⟩ = graph sixPoints 4 18 :=
    rips_table (by omega) (fun _ => num_le) fun _ => num_le
  have high : five.rips ⟨above 4, above 18⟩ = graph sixPoints 4 18 :=
    rips_table (by omega) (fun _ => le_above) fun _ => le_above
  refine loops_need_six_points (X := five) (b := ⟨above 4, above 18⟩) (Nat.le_refl 5)
    (fun _ _ _ lt => num_le.2 (by omega)) (by simp only [Diagram.plane_le]; decide +kernel)
      (fun p mem => ?_) m
  have same : five.rips p = graph sixPoints 4 18 := by
    simp only [List.mem_cons, List.not_mem_nil, or_false] at mem
    rcases mem with rfl | rfl <;> assumption
  simp only [Injects, Surjects, loops, PersistenceModule.Equal, same, high]
  exact ⟨fun _ _ h => h, fun c h => ⟨c, h, fun _ s _ => s.of_zero (by grind)⟩⟩

/-- Both bounds on ten points, and the summand as one of a direct sum. -/
theorem eight_of_ten : ∃ X : Augmented Rat, let H := homology Rat X.rips
    (∀ m, H.HasSummand ⟨X.f (X.n - 1), 0⟩ m → m ≤ 8) ∧ ∃ A B, (H.submodule A).Indecomposable ∧
      Isomorphic ((H.submodule A).directSum (H.submodule B)) H :=
  let ⟨X, ten, sorted, metric, _, A, B, sum, indecomposable, _⟩ :=
    largest_summand (α := Rat) (F := Rat) (n := 10) (by omega)
  ⟨X, fun _ h => by have := summand_at_most sorted metric.1 (by omega) h; omega, A, B, indecomposable,
    (sums_of_submodules Strata.rips_lawful).1 A B sum⟩

end Staircode.Examples.Findings
