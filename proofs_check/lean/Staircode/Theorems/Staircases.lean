import Staircode.Proofs.Staircases.PaperExamples
/-! Section 3 and Appendix C of the paper: staircases and their size. First, the links between the paper's
real-valued spaces, the spaces of natural numbers, and the programs. -/
namespace Staircode
variable {α : Type} [OrderedField α] (F : Type) [Lean.Grind.Field F] {X : Augmented α} {age : Nat → Nat}
  {x : Nat} {slope intercept : α}

/-- Every space has a compatible order, and every such order has a ranking. -/
theorem rankings_exist (X : Augmented α) : (∃ age, Compatible X.n X.f age) ∧
    ∀ age, Compatible X.n X.f age → ∃ nth size rank, X.Ranking age nth size rank :=
  ⟨Treegrams.exists_compatible _ _, fun _ => Treegrams.exists_ranking⟩

/-- The space `Y` of ranks has the same clusters, staircases and oldest conquerors. -/
theorem ranks_lose_nothing {nth size rank i} (r : X.Ranking age nth size rank)
    (hd : ∀ x < X.n, ∀ y < X.n, X.d x y = X.d y x ∧ 0 ≤ X.d x y) (σ : α) (hi : i < X.n) :
    let Y := Space.ofDist fun i j => rank (X.d (nth i) (nth j))
    (∀ ε, 0 ≤ ε → ∀ j < X.n,
      components X.rips ⟨σ, ε⟩ (nth i) (nth j) ↔ i < size σ ∧ Connected Y (size σ) (rank ε) i j) ∧
    (∀ ε, X.staircase age (nth i) ⟨σ, ε⟩ ↔ 0 ≤ ε ∧ Staircase Y i (size σ) (rank ε)) ∧
    (i < size σ → conqueror Y (size σ) i = least fun j => j < X.n ∧ X.Conquers age σ (nth i) (nth j)) :=
  Treegrams.ranks_agree r hd σ hi

/-- The direct programs compute the clusters, staircases, heights, conquerors and steps of the definitions. -/
theorem direct_programs_correct (d : Nat → Nat → Nat) :
    (∀ k ε x, least (Connected (.ofDist d) k ε x) = some (Direct.oldest d k ε x)) ∧
    (∀ x k ε, Staircase (.ofDist d) x k ε ↔ Direct.inStaircase d x k ε) ∧
    (∀ k x, height (.ofDist d) k x = Direct.height d k x) ∧
    (∀ k x, conqueror (.ofDist d) k x = Direct.conqueror d k x) ∧
    ∀ j groups, staircode (.ofDist d) j groups = Direct.staircode d j groups :=
  ⟨@Direct.least_connected d, fun _ _ _ => Direct.staircase_iff, @Direct.height_eq d, @Direct.conqueror_eq d,
    Direct.staircode_eq⟩

/-- Proposition 3.5: a staircase is an interval that begins at `(f x, 0)`, and each column from there on is
`[0, ∞)` or `[0, h)` with `h > 0`. -/
theorem staircase_shape (s : X.Semimetric) (hx : x < X.n) :
    let I := X.staircase age x
    IsInterval I ∧ (∀ p, I p → ⟨X.f x, 0⟩ ≤ p) ∧
    ∀ σ, X.f x ≤ σ → (∀ ε, I ⟨σ, ε⟩ ↔ 0 ≤ ε) ∨ ∃ h, 0 < h ∧ ∀ ε, I ⟨σ, ε⟩ ↔ 0 ≤ ε ∧ ε < h :=
  Treegrams.staircase_shape s hx

/-- Claim 5 in the proof of Theorem 4.16 is wrong to say that in its staircase a point is alone. -/
theorem blocks_are_not_singletons : ¬ ∀ X : Augmented α, X.Metric → X.Sorted →
    ∀ x y p, 0 < x → X.staircase id x p → components X.rips p x y → y = x :=
  Treegrams.elder_in_company

/-- Example 3.6: with a constant function, every order gives the rectangles over the ordinary bars `J`. -/
theorem constant_function {c m J} (constant : ∀ x < X.n, X.f x = c) (o : Compatible X.n X.f age)
    (bars : IsBarcode (homology F fun ε => X.rips ⟨c, ε⟩) m J) :
    SameMultiset X.n (X.staircase age) m fun i p => c ≤ p.σ ∧ J i p.ε :=
  Treegrams.rectangles constant o bars

/-- After Example 3.6: two spaces share their staircases in every order, and one has a distance that the other
lacks, so they are not isometric. -/
theorem staircodes_are_incomplete : ∃ X Y : Augmented α, X.Metric ∧ Y.Metric ∧ X.n = Y.n ∧ X.f = Y.f ∧
    X.staircase = Y.staircase ∧ ∃ x < X.n, ∃ x' < X.n, ∀ y < Y.n, ∀ y' < Y.n, X.d x x' ≠ Y.d y y' :=
  Treegrams.twins

/-- Theorem 3.7: a line of positive slope cuts the staircases in the barcode of H0 along it. -/
theorem fibered_barcode (o : Compatible X.n X.f age) (pos : 0 < slope) :
    IsBarcode ((homology F X.rips).restrict (Plane.line slope intercept)) X.n
      fun x t => X.staircase age x (.line slope intercept t) :=
  Treegrams.line_barcode o pos

/-- Example 3.8, where `d 0 3 = √45 / 2`: swapping the tied points changes just their staircases, and so the
staircode, but no fibered barcode. -/
theorem two_staircodes (s : X.Semimetric) (four : X.n = 4) (f : X.f 0 = 1 ∧ X.f 1 = 2 ∧ X.f 2 = 2 ∧ X.f 3 = 4)
    (d : X.d 0 1 = 3 ∧ X.d 0 2 = 5 ∧ 3 ≤ X.d 0 3 ∧ X.d 1 2 = 4 ∧ X.d 1 3 = 3 / 2 ∧ X.d 2 3 = 5 / 2) :
    let swapped x := if x = 1 then 2 else if x = 2 then 1 else x
    Compatible 4 X.f id ∧ Compatible 4 X.f swapped ∧
    (∀ x < 4, X.staircase id x ≠ X.staircase swapped x ↔ x = 1 ∨ x = 2) ∧
    ¬ SameMultiset 4 (X.staircase id) 4 (X.staircase swapped) ∧
    ∀ slope intercept, 0 < slope → SameMultiset 4 (fun x t => X.staircase id x (.line slope intercept t))
      4 fun x t => X.staircase swapped x (.line slope intercept t) :=
  Treegrams.two_orders s four f d

/-- Lemma C.3: a step of `x` begins at the birth of `x` or a younger point, so there are no more than
those. -/
theorem size_bound (o : Compatible X.n X.f age) (x : Nat) :
    (∀ σ, BeginsStep (X.staircase age x) σ → ∃ y < X.n, age x ≤ age y ∧ X.f y = σ) ∧
    ∀ L : List α, L.Nodup → (∀ σ ∈ L, BeginsStep (X.staircase age x) σ) →
      L.length ≤ count X.n (age x ≤ age ·) :=
  Treegrams.few_steps o x

/-- For every `n`, all points but the oldest can reach that bound together. -/
theorem size_bound_is_reached (n : Nat) : ∃ X : Augmented α, X.n = n ∧ X.Metric ∧ X.Sorted ∧
    ∀ x y, 0 < x → x ≤ y → y < n → BeginsStep (X.staircase id x) (X.f y) :=
  Treegrams.crowded n

/-- Lemma C.4: a line meets a staircase exactly when it meets its left edge or its bottom. -/
theorem lines_enter_from_below (s : X.Semimetric) (hx : x < X.n) (pos : 0 < slope) :
    (∃ t, X.staircase age x (.line slope intercept t)) ↔
      X.staircase age x (.line slope intercept (X.f x)) ∨ ∃ t, X.f x ≤ t ∧ slope * t + intercept = 0 :=
  Treegrams.line_meets_iff s hx pos

end Staircode
