import Staircode.Proofs.Betti.FourPoints
/-! Corners, minimal resolutions and Betti numbers, over any field. The paper's Z²-indexed filtration is
`gridH0 F (.ofDist d) (min n)` with `d` its ranks; the theorems hold for any `Generic` distances. -/
namespace Staircode
variable {α F : Type} [OrderedField α] [Lean.Grind.Field F] {M N : PersistenceModule F Grade}
  {I : Grade → Prop} {d : Nat → Nat → Nat} {size : Nat → Nat} {n : Nat}

/-! ### Any module (Section 2.2) -/

/-- Before Definition 2.3: a minimal resolution exists, and each has the same numbers of generators. -/
theorem betti_well_defined (m : M.Finite) : (∃ G, IsMinimalResolution M G) ∧
    ∀ G, IsMinimalResolution M G → ∀ i p, (G i).number p = betti M i p :=
  ⟨Betti.exists_resolution m, fun _ => Betti.number_eq_betti m⟩

/-- Isomorphic modules have the same Betti numbers. -/
theorem betti_invariant (m : M.Finite) (n : N.Finite) (iso : Isomorphic M N) : betti M = betti N :=
  Betti.betti_isomorphic m n iso

/-- Remark 2.4 (i). -/
theorem betti_numbers_add (m : M.Finite) (n : N.Finite) (i p) :
    betti (M.directSum N) i p = betti M i p + betti N i p :=
  Betti.betti_directSum m n i p

/-- Theorem 2.5, and Remark 2.4 (ii). -/
theorem dimension_from_betti_numbers (m : M.Finite) (p) :
    (∀ k, HasDimension (M.chains p) (M.boundaries p) k ↔ k = signedSum (betti M) p) ∧
    ∀ i, 2 < i → betti M i p = 0 :=
  ⟨Betti.dimension_from_betti m p, fun _ h => Betti.betti_high m h p⟩

/-- The footnote in the proof of Theorem 5.2: the kernel of any map between free modules is free. -/
theorem kernels_are_free {G H : Generators F} (into : G.MapsTo H.free) : IsFree (G.kernel H.free) :=
  Betti.kernel_free into

/-! ### Corners -/

/-- What follows applies to H0 and to the staircase of each point. -/
theorem grid_is_finite (g : IsGrowth size n) (X) :
    (gridH0 F X size).Finite ∧ ∀ x, IsGridStaircase (gridStaircase X size x) :=
  ⟨Betti.gridH0_finite g X, Betti.isGridStaircase g.1 X⟩

/-- Definition A.1, corrected. The paper has `left = below = 1` for type 2, which is a corner of type 1. -/
theorem corner_types (s : IsGridStaircase I) (p : Grade) :
    let here := indicator I p.k p.ε; let left := indicator I (p.k - 1) p.ε
    let below := indicator I p.k (p.ε - 1); let diagonal := indicator I (p.k - 1) (p.ε - 1)
    (Corner I p 0 ↔ here = 1 ∧ left = 0 ∧ below = 0 ∧ diagonal = 0) ∧
    (Corner I p 1 ↔ here - left - below + diagonal = -1) ∧
    (Corner I p 2 ↔ here = 0 ∧ left = 0 ∧ below = 0 ∧ diagonal = 1) :=
  Betti.corner_types s p

/-- Remark 3.10, for any sum of staircases. With `m = 1` it is the interval module of one. -/
theorem corners_are_betti_numbers {m J} (s : ∀ x < m, IsGridStaircase (J x)) :
    (intervalSum F m J).Finite ∧ betti (intervalSum F m J) = gamma m J :=
  ⟨Betti.staircases_finite s, Betti.betti_staircases s⟩

/-- Proposition 4.8. -/
theorem staircase_indicator (s : IsGridStaircase I) (p) :
    signedSum (gamma 1 fun _ => I) p = indicator I p.k p.ε :=
  Betti.signedSum_corners s p

/-! ### H0 (Section 5) -/

/-- Lemma 5.8, for the graph at any grade of any space, and so for any graph. The boundaries of the chains of
edges are the kernel of the projection to clusters, which is onto. `Z1` is a kernel by its definition. -/
theorem graphs_are_exact (X : Space) (k ε) :
    (∀ c : Nat → F,
      (∃ a, (∀ e, a e ≠ 0 → Edge X k ε (e / k) (e % k)) ∧ c = combine (k * k) a (edgeBoundary k)) ↔
        On k c ∧ ∀ x, clusterSum X k ε x c = 0) ∧
    ∀ t : Nat → F, ∃ c, On k c ∧ ∀ x, Staircase X x k ε → clusterSum X k ε x c = t x :=
  Betti.graph_exact X k ε

/-- Lemma 5.7. The modules are equal, so the identity is an isomorphism. -/
theorem positive_edges_are_idle (generic : Generic d n) :
    gridH0 F (fun v y w => w = d v y ∧ Negative d v y) (min n) = gridH0 F (.ofDist d) (min n) :=
  Betti.positive_edges_idle generic

/-- Theorem 5.2 (i): `C0` goes onto H0, and `C1` of the negative edges onto the kernel of that map. -/
theorem resolution_is_exact (generic : Generic d n) :
    let H := gridH0 F (.ofDist d) (min n)
    (vertices F n).Covers H ∧ (negativeEdges F d n).Covers ((vertices F n).kernel H) :=
  ⟨Betti.vertices_cover, Betti.negativeEdges_cover generic⟩

/-- Theorem 5.2 (ii). As nothing follows `G 2`, it is a basis of `Z1`. -/
theorem resolution_is_minimal (generic : Generic d n) :
    let H := gridH0 F (.ofDist d) (min n)
    ∃ G, IsMinimalResolution H G ∧ G 0 = vertices F n ∧ G 1 = negativeEdges F d n ∧
      (∀ i, 2 < i → ∀ j, ¬ (G i).used j) ∧ ∀ i p, (G i).number p = betti H i p :=
  Betti.resolution_minimal generic

/-- Lemma 5.3. -/
theorem disjoint_supports (generic : Generic d n) (p) :
    let β := betti (gridH0 F (.ofDist d) (min n))
    β 0 p + β 1 p + β 2 p ≤ 1 :=
  Betti.disjoint_supports generic p

/-- Theorem 5.4, with ties in the function too. Subtraction is cut off at 0, as in the paper. -/
theorem betti_formula (g : IsGrowth size n) (generic : Generic d n) (p) :
    let β := betti (gridH0 F (.ofDist d) size); let γ := gamma n (gridStaircase (.ofDist d) size)
    β 0 p = γ 0 p ∧ β 1 p = γ 1 p - γ 2 p ∧ β 2 p = γ 2 p - γ 1 p :=
  Betti.betti_formula g generic p

/-- What is left of it with all ties left in. -/
theorem betti_difference_with_ties (g : IsGrowth size n) (X p) :
    let β := betti (gridH0 F X size); let γ := gamma n (gridStaircase X size)
    β 0 p = γ 0 p ∧ β 1 p + γ 2 p = γ 1 p + β 2 p :=
  Betti.signed_betti g X p

/-- Remark 5.6: the ties of any `d` can be broken, and the formula holds for the ranks of any order of the
pairs. Ties in the function are broken by numbering the points. -/
theorem betti_formula_with_ties (d : Nat → Nat → Nat) (n) :
    (∃ order, Generic order n ∧ ∀ v < n, ∀ y < v, ∀ v' y', d v y < d v' y' → order v y < order v' y') ∧
    ∀ order, Generic order n → ∀ p,
      let X := Space.ofDist (ranks order n)
      let β := betti (gridH0 F X (min n)); let γ := gamma n (gridStaircase X (min n))
      β 0 p = γ 0 p ∧ β 1 p = γ 1 p - γ 2 p ∧ β 2 p = γ 2 p - γ 1 p :=
  ⟨Betti.exists_tie_break d n, fun _ h => Betti.betti_formula (Betti.growth_min n) (Betti.ranks_generic h)⟩

/-- Lemma C.5: a Betti number lies at a corner of its own type. -/
theorem betti_numbers_sit_at_corners (g : IsGrowth size n) (generic : Generic d n) {i p}
    (ne : betti (gridH0 F (.ofDist d) size) i p ≠ 0) :
    ∃ x < n, Corner (gridStaircase (.ofDist d) size x) p i :=
  Betti.betti_at_corners g generic ne

/-- The program computes the Betti numbers, with any ties and over any field. -/
theorem betti_program_correct (g : IsGrowth size n) (d i σ ε) :
    betti (gridH0 F (.ofDist d) size) i ⟨σ, ε⟩ =
      (Direct.betti d (if σ = 0 then 0 else size (σ - 1)) (size σ) ε).getD i 0 :=
  Betti.betti_program g d i σ ε

/-! ### The paper's examples. Its four points are scaled by 2, and lengths are squared. `Y` is any
space on the plane with that order of births and of lengths. -/

/-- The footnote to Definition 5.1. -/
theorem ranks_need_not_be_a_metric : ∃ d, Generic d 4 ∧
    (∀ x < 4, ∀ y < 4, ∀ z < 4, d x y = d y x ∧ d x x = 0 ∧ d x z ≤ d x y + d y z) ∧
    ranks d 4 2 0 + ranks d 4 1 0 < ranks d 4 2 1 :=
  Betti.ranks_break_triangle

/-- The running example: its corners, its Betti numbers and its stratum. -/
theorem four_point_example :
    let d := squaredDistance [(0, 0), (6, 0), (6, 8), (6, 3)]; let X := Space.ofDist d
    let stated : List (List Grade) :=
      [[⟨1, 0⟩, ⟨2, 0⟩, ⟨3, 0⟩, ⟨4, 0⟩], [⟨2, 6 ^ 2⟩, ⟨3, 8 ^ 2⟩, ⟨4, 3 ^ 2⟩, ⟨4, 5 ^ 2⟩], [⟨4, 8 ^ 2⟩]]
    (∀ j p, gamma 4 (gridStaircase X (min 4)) j p = (stated.getD j []).count p) ∧
    betti (gridH0 F X (min 4)) = gamma 4 (gridStaircase X (min 4)) ∧
    ∀ Y : Augmented α, Y.n = 4 → Y.Dissimilarity → Y.Encodes id id d (List.range 5) →
      Y.ER id ∧ ¬ HorizontallyInjective (homology F Y.rips) :=
  Betti.four_points

/-- Example 5.5: with the middle points swapped, two corners cancel, and H0 has no barcode. -/
theorem non_decomposable_example :
    let d := squaredDistance [(0, 0), (6, 8), (6, 0), (6, 3)]; let X := Space.ofDist d
    (∀ j p, betti (intervalSum F 4 (gridStaircase X (min 4))) j p =
      betti (gridH0 F X (min 4)) j p + if (j = 1 ∨ j = 2) ∧ p = ⟨4, 6 ^ 2⟩ then 1 else 0) ∧
    ∀ Y : Augmented α, Y.n = 4 → Y.Dissimilarity → Y.Encodes id id d (List.range 5) →
      ¬ IntervalDecomposable (homology F Y.rips) :=
  Betti.four_points_swapped

end Staircode
