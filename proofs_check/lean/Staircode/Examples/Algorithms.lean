import Staircode.Theorems.Algorithms
/-! The algorithms on small spaces. Each rule is seen to drop an edge. -/
namespace Staircode.Examples.Algorithms

def matrix (rows : List (List Nat)) (v y : Nat) : Nat := (rows.getD v []).getD y 0

/-- d = 15 16 12 14 13 11, in which point 2 is conquered first by 1 and then by 0. -/
def four : Nat → Nat → Nat := matrix [[], [15], [16, 14], [12, 13, 11]]

theorem paper_on_four : staircode (.below four 99) 0 [1, 1, 1, 1] =
    [⟨0, 1, none, none⟩, ⟨1, 2, some 15, some 0⟩, ⟨2, 3, some 14, some 1⟩,
     ⟨1, 4, some 13, some 0⟩, ⟨2, 4, some 12, some 0⟩, ⟨3, 4, some 11, some 2⟩] := by
  rw [← paper_correct _ _ _ {}]; decide +kernel

/-- The points 0, 1, 3, 9, 2 of a line. -/
def line : Nat → Nat → Nat := matrix [[], [1], [3, 2], [9, 8, 6], [2, 1, 1, 7]]

def choices : SieveChoices where
  lower := line
  near v := [0, 0, 1, 2, 1].getD v 0
  anchor _ := 0
  secondAnchor _ := 0
  crowded v := v = 3
  tied _ := []
  nearest _ := []
  endsBatch _ := true
  renewed _ := [(0, 0)]

theorem dense_on_line :
    (List.range 5).map (Sieve.kept line 99 choices {}) = [[], [0], [1], [2], [1, 2]] ∧
    ∀ v, Enough line 99 v (Sieve.kept line 99 choices {} v) :=
  ⟨by decide +kernel, dense_keeps_enough choices (fun _ _ => Nat.le_refl _) {}⟩

/-- Halving the keys makes new ties. -/
theorem pruning_on_line : staircode (.map (· / 2) (.below line 99)) 0 [2, 1, 2] =
    [⟨0, 2, none, none⟩, ⟨1, 2, some 0, some 0⟩, ⟨2, 3, some 1, some 0⟩,
     ⟨2, 5, some 0, some 0⟩, ⟨3, 5, some 3, some 0⟩, ⟨4, 5, some 0, some 0⟩] := by
  rw [← pruning_correct dense_on_line.2 (by omega) _ {}]; decide +kernel

/-- With the first two points in the forest, the chain from point 3 through 2 to the box of 0 and 1. -/
theorem chains_on_line : line 3 2 ≤ 6 ∧ ChainBound line 99 3 6 2 0 := by
  have links x l (h : (Links.empty.set 1 ⟨0, 1⟩).get x = some l) :
      ChainBound line 99 2 l.height x l.parent := by
    rw [Links.get_set (by decide)] at h
    split at h
    · cases h; subst x; exact .edge (d := line) (v := 1) (y := 0) (by decide) (by decide)
    · cases h
  have := tree_chains_correct (v := 3) (x := 0) (own := .point 3) (other := .both (.point 0) (.point 1))
    2 id (· - 1) links (by decide) (by decide) (by decide) (by decide)
  extract_lets chains r at this
  rw [show r = 6 by decide +kernel] at this
  exact this (by decide)

/-- With no forest yet, the links to the nearest older points drop the edge from 2 to 0. -/
theorem stage_on_line : Enough line 99 2 [1] := by
  let links := (Links.empty.set 1 ⟨0, 1⟩).set 2 ⟨1, 2⟩
  have get x l (h : links.get x = some l) : x = 2 ∧ l = ⟨1, 2⟩ ∨ x = 1 ∧ l = ⟨0, 1⟩ := by
    rw [Links.get_set (by decide), Links.get_set (by decide), Links.get_empty] at h; grind
  refine dense_stages_keep_enough (links := links) (m := 0) (by decide) (fun x l h => ?_)
    (fun l h => by have := get 2 l h; grind) fun x lt _ => ?_
  · rw [if_neg (Nat.not_lt_zero x)]
    rcases get x l h with ⟨rfl, rfl⟩ | ⟨rfl, rfl⟩ <;> rfl
  · obtain rfl | rfl : x = 0 ∨ x = 1 := by omega
    · exact .inr (.trans (y := 1) (.edge (by decide +kernel)) (.edge (by decide +kernel)))
    · simp

/-- Point 1 is a witness until 2 hides it, and the chain skips 0. -/
theorem tree_on_line : Enough line 99 3 [2] :=
  have one : Search line 99 3 [1] [1] [] := Search.start.addWitness (fun _ => true) (by decide) (by simp)
  have two : Search line 99 3 [2, 1] [2] [] :=
    one.addWitness (fun _ => false) (by decide) (by unfold Hides; decide)
  tree_keeps_enough (two.chained (x := 0) (by decide) chains_on_line.1 chains_on_line.2 (by decide))
    (by decide)

theorem distinct_four : DistinctLengths four 4 := fun a ha b hb v hv y hy =>
  have : ∀ a v : Fin 4, ∀ b : Fin a, ∀ y : Fin v, four a b = four v y → a.1 = v ∧ b.1 = y := by decide
  this ⟨a, ha⟩ ⟨v, hv⟩ ⟨b, hb⟩ ⟨y, hy⟩

/-- In `four`, a minimum spanning tree lacks the edge from 1 to 0: the way through 3 is shorter. -/
theorem cycle_in_four : ∃ T, MinimumSpanningTree four 4 T ∧ (1, 0) ∉ T :=
  (SpanningTrees.exists_minimum four 4).imp fun _ t =>
    ⟨t, (cycle_property t distinct_four (by decide) (by decide)).2
      (.trans (y := 3) (.symm (.edge (by decide))) (.edge (by decide)))⟩

/-- On a line, the witness 2 hides the box from 3 to 5 from the point 0. -/
theorem box_on_line :
    squaredEuclidean 1 (fun _ => (2 : Rat)) (fun _ => 4) ≤ squaredEuclidean 1 (fun _ => 0) fun _ => 4 :=
  (tree_boxes_correct (side := fun _ => 3) (by decide +kernel)).1 (by decide +kernel)

/-- The point 2 of the line brings at most two edges. -/
theorem edges_on_line : ∃ T, MinimumSpanningTree line 5 T ∧ (T.filter (·.1 = 4)).length ≤ 2 :=
  have ranks : RanksEuclidean 1 (fun v _ => ([0, 1, 3, 9, 2].getD v 0 : Rat)) line 5 :=
    ⟨fun r => r, fun _ _ => Rat.natCast_le_natCast.2, by decide +kernel⟩
  (SpanningTrees.exists_minimum line 5).imp fun T t => ⟨t, ((few_new_tree_edges Rat 1).1 _ _ 4 T ranks t).1⟩

end Staircode.Examples.Algorithms
