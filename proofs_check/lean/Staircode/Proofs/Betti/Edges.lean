import Staircode.Proofs.Betti.Formula
/-! The resolution by negative edges. The ends of a positive edge are joined by shorter edges, so the negative
ones give all boundaries. Those of a negative edge are not, so it lies in no cycle at its own grade. -/
namespace Staircode.Betti
variable {F : Type} [Lean.Grind.Field F] {X : Space} {d : Nat → Nat → Nat} {n k ε v y e : Nat} {c : Nat → F}

theorem pair_number (hy : y < v) (hv : v < n) :
    v * n + y < n * n ∧ (v * n + y) / n = v ∧ (v * n + y) % n = y := by
  refine ⟨?_, ?_, Nat.mul_add_mod_of_lt (by omega)⟩
  · have := Nat.mul_le_mul_right n hv; grind
  · rw [Nat.add_comm, Nat.add_mul_div_right _ _ (by omega), Nat.div_eq_of_lt (by omega), Nat.zero_add]

theorem number_eq {e'} (div : e / n = e' / n) (mod : e % n = e' % n) : e = e' := by
  rw [← Nat.div_add_mod e n, div, mod, Nat.div_add_mod]

theorem edgeBoundary_pair (hy : y < v) (hv : v < n) :
    (edgeBoundary n (v * n + y) : Nat → F) = fun z => point v z - point y z := by
  funext z; simp only [edgeBoundary, pair_number hy hv]

theorem graph_exact (X : Space) (k ε) :
    (∀ c : Nat → F,
    (∃ a, (∀ e, a e ≠ 0 → Edge X k ε (e / k) (e % k)) ∧ c = combine (k * k) a (edgeBoundary k)) ↔
      On k c ∧ ∀ x, clusterSum X k ε x c = 0) ∧
    ∀ t : Nat → F, ∃ c, On k c ∧ ∀ x, Staircase X x k ε → clusterSum X k ε x c = t x := by
  classical
  have s := Boundary.subspace (R := F) X k ε
  refine ⟨fun c => ⟨?_, fun h => ?_⟩,
    fun t => ⟨fun x => if Staircase X x k ε then t x else 0, ?_, fun x s => ?_⟩⟩
  · rintro ⟨a, edges, rfl⟩
    have := s.combine (m := k * k) (a := a) (g := edgeBoundary k) fun e _ ne =>
      Connected.boundary (.edge (edges e ne))
    exact ⟨Boundary.on this, clusterSum_boundary this⟩
  · have f : FiniteSpace fun c : Nat → F => On k c ∧ ∀ x, clusterSum X k ε x c = 0 :=
      (on_finite k).inter ⟨clusterSum_boundary .zero, fun r b c x => by
        have := b x; have := c x; simp only [clusterSum_eq, dot_add] at *; grind⟩
    have b : Boundary X k ε c :=
      le_of_pivots f s (fun _ b => ⟨Boundary.on b, clusterSum_boundary b⟩) (fun x p => by
      have lt := p.lt fun _ => And.left
      obtain ⟨c, h, on, one⟩ := p
      have : ¬ Staircase X x k ε := fun s => by have := clusterSum_oldest s on; have := h.2 x; grind
      exact ((pivot_plus_on (j := 0) lt).2 fun h => this h.2).mono fun _ h =>
        h.le s (fun _ h => h) fun _ h => s.of_zero fun z => h z (Nat.zero_le z)) c h
    clear h
    induction b with
    | zero => exact ⟨fun _ => 0, by simp, funext fun z => (combine_zero (fun _ _ => rfl) z).symm⟩
    | @add _ v y r _ e ih =>
      obtain ⟨a, edges, rfl⟩ := ih
      have number := pair_number e.1 e.2.1
      refine ⟨fun i => a i + r * point (v * k + y) i, fun i ne => ?_, funext fun z => ?_⟩
      · by_cases h : i = v * k + y
        · simpa only [h, number] using e
        · exact edges i fun zero => ne (by simp only [point, zero, if_neg h]; grind)
      · rw [combine_add, combine_point number.1, edgeBoundary_pair e.1 e.2.1]
  · exact fun z le => if_neg fun s => Nat.not_lt.2 le s.1
  · rw [clusterSum, sum_single s.1
      fun z _ _ => by have := @s.unique _ _ _ _ z; grind, if_pos (.refl x), if_pos s]

theorem negative_iff (generic : Generic d n) (hy : y < v) (hv : v < n) :
    Negative d v y ↔ ¬ Connected (.ofDist d) (v + 1) (d v y - 1) v y := by
  have := @clusterCount_insert (.ofDist d) (.ofDist d) (v + 1) (d v y - 1) (d v y) v y fun a b => by
    have := (generic v hv y hy).1; have := (generic v hv y hy).2 a
    simp only [edge_ofDist]; grind
  simp only [clusterCount, Negative] at *; grind

theorem boundary_le_negative {U} (generic : Generic d n) (le : k ≤ n) (s : IsSubspace U)
    (negative : ∀ v y, Edge (.ofDist d) k ε v y → Negative d v y → U fun z => point v z - point y z)
    (h : Boundary (.ofDist d) k ε c) : U c := by
  induction ε using Nat.strongRecOn generalizing c with | _ ε ih
  refine boundary_le h s fun v y e => (Classical.em _).elim (negative v y e) fun positive => ?_
  obtain ⟨hy, hv, short⟩ := edge_ofDist.1 e
  have := (generic v (by omega) y hy).1
  rw [negative_iff generic hy (by omega), Classical.not_not] at positive
  exact ih (d v y - 1) (by omega) (fun a b e => negative a b (by rw [edge_ofDist] at e ⊢; omega))
    (positive.mono hv (Nat.le_refl _)).boundary

theorem positive_edges_idle (generic : Generic d n) :
    gridH0 F (fun v y w => w = d v y ∧ Negative d v y) (min n) = gridH0 F (.ofDist d) (min n) := by
  simp only [gridH0, H0, PersistenceModule.restrict]; congr 1; funext p c
  exact propext ⟨(boundary_of_edges · fun v y ⟨hy, hv, w, h, le⟩ => .edge ⟨hy, hv, w, h.1, le⟩),
    boundary_le_negative generic (Nat.min_le_left ..) (Boundary.subspace ..)
      fun v y ⟨hy, hv, w, h, le⟩ negative => Connected.boundary (.edge ⟨hy, hv, w, ⟨h, negative⟩, le⟩)⟩

theorem vertices_free {p} : (vertices F n).free.chains p c ↔ On (min n p.k) c := by
  refine forall_congr' fun i => ?_
  simp only [vertices, grade_le]; grind

theorem vertices_map {p} (on : On (min n p.k) c) : (vertices F n).map p c = c :=
  combine_points fun z (_ : n ≤ z) => on z (by omega)

theorem vertices_kernel {p} :
    ((vertices F n).kernel (gridH0 F X (min n))).chains p c ↔ Boundary X (min n p.k) p.ε c :=
  ⟨fun h => vertices_map (vertices_free.1 h.1) ▸ h.2,
    fun h => ⟨vertices_free.2 (Boundary.on h), (vertices_map (Boundary.on h)).symm ▸ h⟩⟩

theorem vertices_cover : (vertices F n).Covers (gridH0 F X (min n)) :=
  ⟨fun x (_ : x < n) z (_ : min n (x + 1) ≤ z) => if_neg (by omega), fun {_ c} on =>
    ⟨c, vertices_free.2 on, Boundary.zero.congr fun z => by rw [vertices_map on]; grind⟩⟩

theorem vertices_minimal (generic : Generic d n) : (vertices F n).Minimal (gridH0 F (.ofDist d) (min n)) := by
  rintro _ a h i rfl
  refine boundary_le (vertices_kernel.1 h) zero_finite.1 (fun v y e => ?_) i
  have := edge_ofDist.1 e
  have := (generic v (by omega) y this.1).1
  simp only [vertices] at *; omega

theorem negativeEdges_cover (generic : Generic d n) :
    (negativeEdges F d n).Covers ((vertices F n).kernel (gridH0 F (.ofDist d) (min n))) := by
  have f := kernel_finite (gridH0_finite (growth_min n) (.ofDist d)) (vertices F n)
  refine ⟨fun e u =>
    vertices_kernel.2 (Connected.boundary (.edge (edge_ofDist.2 ⟨u.2.1, ?_, Nat.le_refl _⟩))),
    fun {p c} h => boundary_le_negative generic (Nat.min_le_left ..) (image_subspace f (free_subspace _ p))
      (fun v y e negative => ?_) (vertices_kernel.1 h)⟩
  · exact Nat.lt_min.2 ⟨Nat.div_lt_of_lt_mul u.1, Nat.lt_succ_self _⟩
  obtain ⟨hy, hv, short⟩ := edge_ofDist.1 e
  have number := pair_number (n := n) hy (by omega)
  rw [← edgeBoundary_pair (n := n) hy (by omega)]
  exact image_generator (G := negativeEdges F d n) f (by simp only [negativeEdges, number]; simp [*])
    (by simp only [negativeEdges, number, grade_le]; omega)

theorem negativeEdges_minimal (generic : Generic d n) :
    (negativeEdges F d n).Minimal ((vertices F n).kernel (gridH0 F (.ofDist d) (min n))) := by
  rintro _ a ⟨free, cycle⟩ e rfl
  refine Classical.not_not.1 fun ne => ?_
  obtain ⟨lt, hy, negative⟩ := (free e ne).1
  have hv := Nat.div_lt_of_lt_mul lt
  have s := Boundary.subspace (R := F) (.ofDist d) (e / n + 1) (d (e / n) (e % n) - 1)
  refine (negative_iff generic hy hv).1 negative (connected_of_boundary (by omega) (by omega)
    (term_mem (g := edgeBoundary n) (a := a) s (s.of_zero cycle) lt ne fun i _ other ne => ?_))
  obtain ⟨⟨lt', hy', -⟩, (older : i / n + 1 ≤ e / n + 1), (short : d _ _ ≤ d _ _)⟩ := free i ne
  have := fun same => other (((generic _ (Nat.div_lt_of_lt_mul lt') _ hy').2 _ hv _ hy same).elim number_eq)
  exact Connected.boundary (.edge (edge_ofDist.2 ⟨hy', older, by grind⟩))


theorem resolution_minimal (generic : Generic d n) :
    let H := gridH0 F (.ofDist d) (min n)
    ∃ G, IsMinimalResolution H G ∧ G 0 = vertices F n ∧ G 1 = negativeEdges F d n ∧
      (∀ i, 2 < i → ∀ j, ¬ (G i).used j) ∧ ∀ i p, (G i).number p = betti H i p := by
  have f := gridH0_finite (F := F) (growth_min n) (.ofDist d)
  obtain ⟨_, r⟩ := exists_resolution (kernel_finite (kernel_finite f (vertices F n)) (negativeEdges F d n))
  obtain ⟨_, r, one, -⟩ := resolution_cons (negativeEdges_cover generic) (negativeEdges_minimal generic) r
  obtain ⟨G, r, zero, rest⟩ := resolution_cons vertices_cover (vertices_minimal generic) r
  exact ⟨G, r, zero, (rest 0).trans one,
    fun i h => unused_of_number fun p => (number_eq_betti f r i p).trans (betti_high f h p),
      number_eq_betti f r⟩

/-! ### Breaking ties -/

theorem ranks_lt {v' y'} (hy : y' < v') (hv : v' < n) (lt : d v y < d v' y') :
    ranks d n v y < ranks d n v' y' := by
  have := count_mono (n := n * n) (P := fun e => e % n < e / n ∧ d (e / n) (e % n) ≤ d v y)
    (Q := fun e => e % n < e / n ∧ d (e / n) (e % n) ≤ d v' y') (by omega)
  have number := pair_number hy hv
  refine Nat.lt_of_le_of_ne this.1 fun same => ?_
  have := this.2 same _ number.1
  simp only [number] at this; omega

theorem ranks_generic (generic : Generic d n) : Generic (ranks d n) n := fun v hv y hy => by
  have number := pair_number hy hv
  refine ⟨Nat.pos_of_ne_zero fun zero => count_eq_zero.1 zero _ number.1 (by simp only [number]; omega),
    fun v' hv' y' hy' same => (generic v hv y hy).2 v' hv' y' hy' ?_⟩
  have := @ranks_lt d n v y v' y' hy' hv'; have := @ranks_lt d n v' y' v y hy hv; omega

theorem exists_tie_break (d : Nat → Nat → Nat) (n) :
    ∃ order, Generic order n ∧ ∀ v < n, ∀ y < v, ∀ v' y', d v y < d v' y' → order v y < order v' y' := by
  have lt {v y v' y'} (hy : y < v) (hv : v < n) (h : d v y < d v' y') :
      d v y * (n * n) + (v * n + y) < d v' y' * (n * n) + (v' * n + y') := by
    have := (pair_number hy hv).1; have := Nat.mul_le_mul_right (n * n) h; grind
  refine ⟨fun v y => d v y * (n * n) + (v * n + y) + 1,
    fun v hv y hy => ⟨Nat.succ_pos _, fun v' hv' y' hy' e => ?_⟩,
    fun v hv y hy _ _ h => Nat.succ_lt_succ (lt hy hv h)⟩
  have := @lt v y v' y' hy hv; have := @lt v' y' v y hy' hv'
  have same : d v y = d v' y' := by simp only at e; omega
  have : v * n + y = v' * n + y' := by simp only [same] at e; omega
  have := this ▸ pair_number hy hv; have := pair_number hy' hv'; omega

end Staircode.Betti
