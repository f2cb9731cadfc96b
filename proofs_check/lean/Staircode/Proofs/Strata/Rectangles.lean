import Staircode.Proofs.Strata.Coordinates
import Staircode.Proofs.Strata.Inclusions
/-! Theorem 4.18: Rep equals Rec. In Rep no height ever falls, so the staircases are rectangles. Conversely, a
rectangle that ends as points are born would end at the scale 0 too, where the maps are injective. -/
namespace Staircode.Strata
variable {R : Type} [Lean.Grind.CommRing R] {X : Space} {K : Nat → Prop} {n k k' ε x y : Nat} {c : Nat → R}

theorem connected_of_boundary (nontrivial : (1 : R) ≠ 0) (hx : x < k) (hy : y < k)
    (b : Boundary X k ε fun z => (point x z - point y z : R)) : Connected X k ε x y :=
  Classical.byContradiction fun apart : ¬ Chain (Edge X k ε) x y => by
    have := b.dot (indicator (Edge X k ε) x) (indicator_flat fun _ _ e => e)
    rw [dot_sub, dot_point hx, dot_point hy, indicator_self, indicator, if_neg apart] at this
    exact nontrivial (Lean.Grind.AddCommGroup.sub_eq_zero_iff.1 this)

/-- If later points join no clusters, a chain that becomes a boundary already was one. -/
theorem boundary_of_later (le : k ≤ k')
    (rep : ∀ x < k, ∀ y < k, Connected X k' ε x y → Connected X k ε x y) (hc : On k c)
    (b : Boundary X k' ε c) : Boundary X k ε c :=
  boundary_of_triangular hc fun x alive =>
    have flat := indicator_flat (R := R) (X := X) (k := k') (ε := ε) (x := x) fun _ _ e => e
    ⟨_, fun v y e => flat v y ⟨e.1, Nat.lt_of_lt_of_le e.2.1 le, e.2.2⟩, indicator_self,
      fun z lt => if_neg fun h => Nat.not_le.2 lt (alive.2 z (rep x alive.1 z (Nat.lt_trans lt alive.1) h)),
      (dot_on hc le).symm.trans (b.dot _ flat)⟩

theorem injective_iff_rep (nontrivial : (1 : R) ≠ 0) : GridInjective (gridHomology R X K) ↔ Rep X K := by
  refine ⟨fun h k k' hk hk' le ε x hx y hy c => connected_of_boundary nontrivial hx hy ?_, ?_⟩
  · exact h ⟨k, ε, hk⟩ ⟨k', ε, hk'⟩ _ ⟨le, Nat.le_refl _⟩ rfl
      ((On.subspace k).sub (.point hx) (.point hy)) c.boundary
  · rintro rep ⟨k, ε, hk⟩ ⟨k', _, hk'⟩ c le ⟨⟩
    exact boundary_of_later le.1 (rep k k' hk hk' le.1 ε)

/-- In Rep, each staircase is a rectangle without an end in `k`. -/
theorem rectangles (rep : Rep X K) (x) : ∃ B : Nat → Prop, ∀ p, staircases X K x p ↔ x < p.k ∧ B p.ε :=
  ⟨fun ε => ∀ k, K k → x < k → Staircase X x k ε, fun p =>
    ⟨fun s => ⟨s.1, fun k hk hx => (Nat.le_total k p.k).elim (Staircase.down s hx · (Nat.le_refl _)) fun le =>
      ⟨hx, fun y c => Nat.le_of_not_lt fun lt => Nat.not_le.2 lt
        (s.2 y (rep _ k p.attained hk le _ x s.1 y (Nat.lt_trans lt s.1) c))⟩⟩,
    fun h => h.2 _ p.attained h.1⟩⟩

theorem injective_of_rec (nontrivial : (1 : R) ≠ 0)
    (zeros : ∀ k k', K k' → k ≤ k' → ∀ x < k, ∀ y < k, Connected X k' 0 x y → Connected X k 0 x y)
    (h : GridRec (gridHomology R X K)) : GridInjective (gridHomology R X K) := by
  obtain ⟨m, J, B, product⟩ := h
  obtain ⟨g, G⟩ := generates_of_isomorphic nontrivial B.convex B.isomorphic
  rintro ⟨k, ε, hk⟩ ⟨k', _, hk'⟩ c ⟨le, -⟩ ⟨⟩ hc b
  have endless (i) (hi : i < m) (j : J i ⟨k, ε, hk⟩) : J i ⟨k', ε, hk'⟩ := by
    obtain ⟨A, B, iff⟩ := product i hi
    have floor : J i ⟨k', 0, hk'⟩ := Classical.byContradiction fun out =>
      G.not_boundary nontrivial hi ((G.descends i hi).floor j) <| boundary_of_later le (zeros k k' hk' le)
        (G.born i hi k (.of j)) (G.dies i hi ⟨k', 0, hk'⟩ ⟨_, j, le⟩ out)
    exact (iff _).2 ⟨((iff _).1 floor).1, ((iff _).1 j).2⟩
  obtain ⟨a, ha, e⟩ := G.spans ⟨k, ε, hk⟩ hc
  have zero := G.independent ⟨k', ε, hk'⟩ (a := a)
    (fun i ne => let ⟨hi, q, j, early⟩ := ha i ne; ⟨hi, q, j, Nat.le_trans early le⟩)
    ((Boundary.subspace ..).of_add (-1) b (e.mono le (Nat.le_refl _)) fun z => by clear ha; grind)
  have dead : Boundary X k ε (combine m a g) := (Boundary.subspace ..).combine fun i hi ne =>
    G.dies i hi ⟨k, ε, hk⟩ (ha i ne).2 fun j => ne (zero i (endless i hi j))
  exact (Boundary.subspace ..).of_add 1 e dead fun z => by clear ha zero endless; grind

end Staircode.Strata
