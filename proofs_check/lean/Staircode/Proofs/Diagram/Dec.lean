import Staircode.Proofs.Diagram.Inversion
import Staircode.Proofs.Strata.Plane
/-! The diagram is the staircode exactly when each point survives on its own staircase. On the grid, that is
the condition under which the staircases are a barcode. -/
namespace Staircode.Diagram
open Strata
variable {α F : Type} [OrderedField α] [Lean.Grind.Field F] {X : Augmented α} {age : Nat → Nat}

theorem survives_iff_oldest {D K} (C : Chart X age D K) :
    (∀ x < X.n, X.Survives age x (X.staircase age x)) ↔ OldestInJoin (.ofDist D) K := by
  have r := C.renumbers
  refine ⟨fun h i j path => Nat.le_of_not_lt fun lt => ?_, fun h => r.forall.2
    fun i hi => ⟨fun _ s => s.1.1, ?_⟩⟩
  · obtain ⟨q, alive⟩ := JoinEdge.alive path lt
    have hi := Nat.lt_of_lt_of_le alive.1 (C.bound _ q.attained)
    have join : Join X (X.staircase age (C.nth i)) (C.nth i) (C.nth i) = _ :=
      Chain.constant (fun j => Join X (X.staircase age (C.nth i)) (C.nth i) (C.nth j))
        (fun a b ⟨k, ε, attained, s, e⟩ => by
          have agree := C.corner_agrees ⟨k, ε, attained⟩
          have edge : Join X (X.staircase age (C.nth i)) (C.nth a) (C.nth b) :=
            ((agree a b).2 ⟨e.2.1, .edge e⟩).2.lift fun _ _ e =>
              .edge ⟨_, (C.staircase_iff agree (C.bound k attained) i).2 s, e⟩
          exact propext ⟨(·.trans edge), (·.trans edge.symm)⟩) path
    have := (C.age_le hi (by omega)).1 ((h _ ((r.lt i).2 hi)).2 (C.nth j) (join.mp (.refl _)))
    omega
  · refine r.forall.2 fun j path => (C.age_le ((r.lt i).1 hi) ((r.lt j).1 (Join.lt path hi))).2 (h i j ?_)
    have := Chain.constant (fun y => Chain (JoinEdge (.ofDist D) K i) i (C.place y)) (fun a b ⟨p, s, e⟩ => by
      have agree := C.grade_agrees p
      have attained := (C.grade p).attained
      have edge : Chain (JoinEdge (.ofDist D) K i) (C.place a) (C.place b) :=
        ((agree _ _).1 (by
          rw [r.nth_place, r.nth_place]; exact ⟨((Treegrams.rips_filtration X).ends e).2.1, .edge e⟩)).2.lift
          fun _ _ e => .edge ⟨_, _, attained, (C.staircase_iff agree (C.bound _ attained) i).1 s, e⟩
      exact propext ⟨(·.trans edge), (·.trans edge.symm)⟩) path
    simp only [r.place_nth] at this
    exact this.mp (.refl i)

theorem diagram_is_staircode (hd : X.Dissimilarity) (o : Compatible X.n X.f age) :
    let H := homology F X.rips; let staircode := (List.range X.n).map fun x => (1, X.staircase age x)
    (IsDiagram H staircode ↔ IsBarcode H X.n (X.staircase age)) ∧
    (X.Injective → (IsDiagram H staircode ↔ IntervalDecomposable H)) := by
  obtain ⟨D, K, ⟨C⟩⟩ := exists_chart hd o
  have := (diagram_iff_survives (F := F) o).trans <| (survives_iff_oldest C).trans <|
    (dec_iff_oldest_in_join (F := F) C.bound).symm.trans (C.barcode_iff one_ne_zero).symm
  exact ⟨this, fun injective => this.trans (decomposable_iff_barcode hd injective o).symm⟩

end Staircode.Diagram
