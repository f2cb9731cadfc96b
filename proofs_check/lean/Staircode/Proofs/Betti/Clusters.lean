import Staircode.Proofs.Betti.Covers
/-! The pivots of the boundaries are the points that are not the oldest of their clusters. So dimensions of
boundaries count clusters. -/
namespace Staircode.Betti
variable {F : Type} [Lean.Grind.Field F] {X Y Z : Space} {j k k' l ε ε' δ x : Nat} {c : Nat → F}

/-- A subspace that holds the boundary of each edge holds all boundaries. -/
theorem boundary_le {V} (h : Boundary X k ε c) (s : IsSubspace V)
    (edges : ∀ v y, Edge X k ε v y → V fun z => point v z - point y z) : V c := by
  induction h with
  | zero => exact s.zero
  | add r _ e ih => exact s.add r ih (edges _ _ e)

theorem boundary_of_edges (h : Boundary X k ε c) (edges : ∀ v y, Edge X k ε v y → Connected Y k' ε' v y) :
    Boundary Y k' ε' c :=
  boundary_le h (Boundary.subspace ..) fun v y e => (edges v y e).boundary

theorem boundary_finite (X k ε) : FiniteSpace (Boundary (R := F) X k ε) :=
  ⟨Boundary.subspace X k ε, k, fun _ => Boundary.on⟩

theorem h0_finite {P} [LE P] (X) {φ : P → Grade} (mono : ∀ p q, p ≤ q → φ p ≤ φ q) :
    ((H0 F X).restrict φ).Finite :=
  ⟨⟨fun _ => (On.subspace _), fun _ => Boundary.subspace .., Boundary.on,
    fun le h z hz => h z (Nat.le_trans (mono _ _ le).1 hz),
    fun le h => Boundary.mono h (mono _ _ le).1 (mono _ _ le).2⟩, fun _ => ⟨_, fun _ h => h⟩⟩

open Classical in
theorem clusterSum_eq : clusterSum X k ε x c = dot k (fun z => if Connected X k ε x z then 1 else 0) c :=
  sum_congr (by grind)

theorem clusterSum_boundary (h : Boundary X k ε c) (x) : clusterSum X k ε x c = 0 := by
  refine clusterSum_eq.trans (h.dot _ fun v y e => ?_)
  have : Connected X k ε x v ↔ Connected X k ε x y := ⟨(·.trans (.edge e)), (·.trans (Chain.edge e).symm)⟩
  rw [propext this]

theorem clusterSum_oldest (s : Staircase X x k ε) (on : On (x + 1) c) : clusterSum X k ε x c = c x := by
  rw [clusterSum, sum_single s.1 fun z _ _ => by have := s.2 z; have := on z; grind, if_pos (.refl x)]

theorem connected_of_boundary {v y} (hv : v < k) (hy : y < k)
    (h : Boundary X k ε fun z => (point v z - point y z : F)) : Connected X k ε v y := by
  have := clusterSum_boundary h v
  rw [clusterSum_eq, dot_sub, dot_point hv, dot_point hy, if_pos (.refl v)] at this
  grind

theorem pivot_plus_on (hx : x < k) :
    Pivot (Plus (Boundary (R := F) X k ε) (On j)) x ↔ ¬ (j ≤ x ∧ Staircase X x k ε) := by
  refine ⟨fun ⟨c, ⟨b, boundary, old⟩, on, one⟩ ⟨le, s⟩ => ?_, fun h => ?_⟩
  · have := clusterSum_oldest s (c := b)
      fun z _ => by have := old z (by omega); have := on z (by omega); grind
    have := clusterSum_boundary boundary x
    have := old x le; grind
  by_cases le : j ≤ x
  · obtain ⟨y, c, lt⟩ : ∃ y, Connected X k ε x y ∧ y < x := by simpa [Staircase, hx, le] using h
    exact ⟨_, .left (On.subspace j) c.boundary, by grind [On, point], by grind [point]⟩
  · exact ⟨point x, .right (Boundary.subspace ..) (by grind [On, point]), On.point (by omega), if_pos rfl⟩

theorem dim_plus_on (le : j ≤ k) :
    dim (Plus (Boundary (R := F) X k ε) (On j)) + (count k fun x => j ≤ x ∧ Staircase X x k ε) = k := by
  rw [dim_eq_count (n := k) fun c h => h.le (On.subspace k) (fun _ => Boundary.on)
    fun _ h z _ => h z (by omega), count_congr fun _ => pivot_plus_on]
  have := count_split (fun _ => True) (fun x => j ≤ x ∧ Staircase X x k ε) k
  rw [count_all fun _ _ => trivial] at this
  simp only [true_and] at this; omega

noncomputable def clusterCount (X : Space) (k ε : Nat) : Nat := count k (Staircase X · k ε)

variable (F) in
theorem dim_boundary (X k ε) : dim (Boundary (R := F) X k ε) + clusterCount X k ε = k := by
  have s := Boundary.subspace (R := F) X k ε
  have := dim_plus_on (F := F) (X := X) (ε := ε) (Nat.zero_le k)
  rw [dim_congr (W := Boundary X k ε) fun c => ⟨fun h => h.le s (fun _ h => h)
    fun _ h => s.of_zero fun z => h z (Nat.zero_le z), .left (On.subspace 0)⟩] at this
  simpa [clusterCount] using this

theorem clusterCount_le (edges : ∀ v y, Edge X k ε v y → Edge Y k ε' v y) :
    clusterCount Y k ε' ≤ clusterCount X k ε :=
  (count_mono fun _ _ s => ⟨s.1, fun y c => s.2 y (c.lift fun a b e => .edge (edges a b e))⟩).1

theorem clusterCount_congr (edges : ∀ v y, Edge X k ε v y ↔ Edge Y k ε' v y) :
    clusterCount Y k ε' = clusterCount X k ε :=
  Nat.le_antisymm (clusterCount_le fun v y => (edges v y).1) (clusterCount_le fun v y => (edges v y).2)

/-- One more edge lowers the number of clusters by one if its ends were apart, and else not at all. -/
theorem clusterCount_insert {a b} (edges : ∀ v y, Edge Y k ε' v y ↔ Edge X k ε v y ∨ v = a ∧ y = b) :
    (Connected X k ε a b → clusterCount X k ε = clusterCount Y k ε') ∧
    (¬ Connected X k ε a b → clusterCount X k ε = clusterCount Y k ε' + 1) := by
  have := dim_boundary Rat X k ε; have := dim_boundary Rat Y k ε'
  have le (c : Nat → Rat) (h : Boundary X k ε c) : Boundary Y k ε' c :=
    boundary_of_edges h fun v y e => .edge ((edges v y).2 (.inl e))
  have new := (edges a b).2 (.inr ⟨rfl, rfl⟩)
  refine ⟨fun c => ?_, fun apart => ?_⟩
  · have := dim_congr (V := Boundary X k ε) (W := Boundary Y k ε') fun c' => ⟨le c', fun h =>
      boundary_of_edges h fun v y e => ((edges v y).1 e).elim .edge fun ⟨e, e'⟩ => e ▸ e' ▸ c⟩
    omega
  · have := dim_insert (W := Boundary X k ε) (boundary_finite Y k ε') (Boundary.subspace ..) le
      (Connected.boundary (.edge new)) (mt (connected_of_boundary new.2.1 (Nat.lt_trans new.1 new.2.1)) apart)
      fun c h => by
        induction h with
        | zero => exact ⟨0, Boundary.zero.congr (by grind)⟩
        | @add c v y r _ e ih =>
          obtain ⟨s, h⟩ := ih
          rcases (edges v y).1 e with e | ⟨rfl, rfl⟩
          · exact ⟨s, (h.add r e).congr (by grind)⟩
          · exact ⟨s - r, h.congr (by grind)⟩
    omega

/-- The boundaries of a union of two graphs. -/
theorem dim_boundary_inter (edges : ∀ v y, Edge Z l δ v y ↔ Edge X k ε v y ∨ Edge Y k' ε' v y) :
    dim (Boundary (R := F) X k ε) + dim (Boundary (R := F) Y k' ε') =
      dim (Boundary (R := F) Z l δ) + dim fun c : Nat → F => Boundary X k ε c ∧ Boundary Y k' ε' c := by
  rw [dim_plus (boundary_finite ..) (boundary_finite ..)]
  refine congrArg (· + _) (dim_congr fun c => ⟨fun h => h.le (Boundary.subspace ..) ?_ ?_, fun h => ?_⟩)
  · exact fun _ h => boundary_of_edges h fun v y e => .edge ((edges v y).2 (.inl e))
  · exact fun _ h => boundary_of_edges h fun v y e => .edge ((edges v y).2 (.inr e))
  · exact boundary_le h (plus_subspace (Boundary.subspace ..) (Boundary.subspace ..)) fun v y e =>
      ((edges v y).1 e).elim (fun e => .left (Boundary.subspace ..) (Connected.boundary (.edge e)))
        fun e => .right (Boundary.subspace ..) (Connected.boundary (.edge e))

theorem edge_ofDist {d v y} : Edge (.ofDist d) k ε v y ↔ y < v ∧ v < k ∧ d v y ≤ ε := by
  simp [Edge, Space.ofDist]

end Staircode.Betti
