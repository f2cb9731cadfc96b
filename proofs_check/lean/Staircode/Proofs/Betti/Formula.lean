import Staircode.Programs.Betti
import Staircode.Proofs.Betti.Clusters
import Staircode.Proofs.Betti.Sums
import Staircode.Proofs.Staircases.Direct
/-! The Betti numbers of H0. With any ties, `β₀ = γ₀` and `β₁ - β₂ = γ₁ - γ₂`. If only one edge has the
length `ε`, then `β₁` or `β₂` vanishes there, according to whether that edge is old or new. -/
namespace Staircode.Betti
variable {F : Type} [Lean.Grind.Field F] {X : Space} {d : Nat → Nat → Nat} {size : Nat → Nat} {n j k ε : Nat}

theorem growth_min (n) : IsGrowth (min n) n := ⟨by omega, by omega⟩

theorem gridH0_finite (g : IsGrowth size n) (X) : (gridH0 F X size).Finite :=
  h0_finite X fun _ _ le => ⟨g.1 _ _ le.1, le.2⟩

/-- The number of points before the `σ`-th value. -/
def previous (size : Nat → Nat) (σ : Nat) : Nat := if σ = 0 then 0 else size (σ - 1)

theorem previous_succ {σ} : previous size (σ + 1) = size σ := rfl

theorem previous_le (g : IsGrowth size n) (σ) : previous size σ ≤ size σ := by
  have := g.1 (σ - 1) σ; grind [previous]

theorem hilbert_h0 (σ ε) : hilbert (gridH0 F X size) σ (ε + 1) = clusterCount X (previous size σ) ε := by
  cases σ with
  | zero => simp [previous, clusterCount]
  | succ σ =>
    have := dim_boundary F X (size σ) ε
    show (dim (On (size σ)) - dim (Boundary X (size σ) ε) : Int) = _
    rw [dim_on, previous_succ]; omega

theorem top_h0_succ (g : IsGrowth size n) (σ ε) : top (gridH0 F X size) σ (ε + 1) = 0 := by
  have f := gridH0_finite (F := F) g X
  rw [top, dim_congr (V := Earlier _ σ (ε + 1)) fun c =>
    ⟨(·.chains f), earlier_of_lt (q := ⟨σ, ε⟩) f (by simp [grade_le]) (by simp)⟩]
  exact Int.sub_self _

theorem top_h0_zero (g : IsGrowth size n) (σ) :
    top (gridH0 F X size) σ 0 = count (size σ) fun x => previous size σ ≤ x ∧ Staircase X x (size σ) 0 := by
  have f := gridH0_finite (F := F) g X
  have t := (on_finite (F := F) (previous size σ)).1
  have s := Boundary.subspace (R := F) X (size σ) 0
  have earlier (c) :
    Earlier (gridH0 F X size) σ 0 c ↔ Plus (Boundary X (size σ) 0) (On (previous size σ)) c := by
    refine ⟨fun h => h.le (plus_subspace s t) (fun _ => .left t) fun q c le ne on => .right s fun z hz => ?_,
      fun h => h.le (earlier_finite f σ 0).1 (fun _ => earlier_of_boundary f) fun c on => ?_⟩
    · simp only [grade_le, Ne, grade_eq] at le ne
      exact on z (show size q.k ≤ z by have := g.1 q.k (σ - 1); grind [previous])
    · cases σ with
      | zero => exact (earlier_finite f 0 0).1.of_zero fun z => on z (Nat.zero_le z)
      | succ σ => exact earlier_of_lt (q := ⟨σ, 0⟩) f (by simp [grade_le]) (by simp) on
  have := dim_plus_on (F := F) (X := X) (ε := 0) (previous_le g σ)
  have all : dim ((gridH0 F X size).chains ⟨σ, 0⟩) = size σ := dim_on
  rw [top, dim_congr (W := Plus _ _) earlier, all]; omega

/-- At the scale `ε + 1`, this has the edges of `d` at `(j, ε + 1)` and at `(k, ε)`. -/
def joined (d : Nat → Nat → Nat) (j : Nat) : Space := .ofDist fun v y => if v < j then d v y else d v y + 1

theorem socle_h0 (g : IsGrowth size n) (σ ε) : socle (gridH0 F (.ofDist d) size) σ (ε + 1) =
    clusterCount (joined d (previous size σ)) (size σ) (ε + 1) +
      clusterCount (.ofDist d) (previous size σ) ε -
      clusterCount (.ofDist d) (previous size σ) (ε + 1) - clusterCount (.ofDist d) (size σ) ε := by
  cases σ with
  | zero =>
    rw [clusterCount_congr (X := .ofDist d) (ε := ε) (by simp [joined, previous, edge_ofDist])]
    simp [previous, clusterCount]
  | succ σ =>
    have le := g.1 σ (σ + 1) (by omega)
    have dying : dim (Dying (gridH0 F (.ofDist d) size) σ ε) = dim fun c : Nat → F =>
        Boundary (.ofDist d) (size σ) (ε + 1) c ∧ Boundary (.ofDist d) (size (σ + 1)) ε c :=
      dim_congr fun c => ⟨And.right, fun h => ⟨Boundary.on h.1, h⟩⟩
    have := @dim_boundary_inter F _ (.ofDist d) (.ofDist d) (joined d (size σ)) (size σ) (size (σ + 1))
      (size (σ + 1)) (ε + 1) ε (ε + 1) (by simp only [joined, edge_ofDist]; grind)
    have := dim_boundary F (joined d (size σ)) (size (σ + 1)) (ε + 1)
    have := dim_boundary F (.ofDist d) (size σ) ε
    have := dim_boundary F (.ofDist d) (size σ) (ε + 1)
    have := dim_boundary F (.ofDist d) (size (σ + 1)) ε
    show (dim (Dying _ σ ε) - dim (Boundary (.ofDist d) (size σ) ε) : Int) = _
    rw [previous_succ]; omega

theorem newClusters_eq (d j k ε) :
    Direct.newClusters d j k ε = count k fun x => j ≤ x ∧ Staircase (.ofDist d) x k ε := by
  rw [count_eq_countP, Direct.newClusters]
  refine List.countP_congr fun x mem => ?_
  simp [Direct.staircase_iff, Direct.inStaircase, Direct.oldest, List.mem_range.1 mem]

theorem betti_program (g : IsGrowth size n) (d i σ ε) : betti (gridH0 F (.ofDist d) size) i ⟨σ, ε⟩ =
    (Direct.betti d (previous size σ) (size σ) ε).getD i 0 := by
  have e := betti_eq (gridH0_finite (F := F) g (.ofDist d)) i σ ε
  match ε, i with
  | 0, 0 | 0, 1 | 0, 2 | 0, _ + 3 | _ + 1, 0 | _ + 1, 1 | _ + 1, 2 | _ + 1, _ + 3 =>
    simp only [formula, difference, top_h0_zero g, top_h0_succ g, socle_h0 g, hilbert_h0, socle_below,
      hilbert_below, previous_succ, clusterCount, joined] at e
    simp only [Direct.betti, newClusters_eq, Nat.zero_le, true_and, List.getD_cons_zero, List.getD_cons_succ,
      List.getD_nil]
    omega

/-! ### With any ties -/

theorem betti_zero (g : IsGrowth size n) (X p) :
    betti (gridH0 F X size) 0 p = gamma n (gridStaircase X size) 0 p := by
  obtain ⟨σ, ε⟩ := p
  apply Int.ofNat_inj.1
  rw [betti_eq (gridH0_finite g X), formula, gamma, count_congr
    fun x _ => corner_zero (isGridStaircase g.1 X x)]
  cases ε with
  | succ ε => rw [top_h0_succ g, count_eq_zero.2 (by omega)]; rfl
  | zero =>
    rw [top_h0_zero g, ← count_beyond (fun _ h => h.2.1) (g.2 σ)]
    refine congrArg _ (count_congr fun x _ => ?_)
    have := previous_le g σ
    have down (s : Staircase X x (size σ) 0) lt := s.down lt this (Nat.le_refl _)
    have up {k} (s : Staircase X x k 0) := s.1
    simp only [Inside, gridStaircase, previous, Nat.add_sub_cancel] at *; grind

theorem signed_betti (g : IsGrowth size n) (X p) :
    let β := betti (gridH0 F X size); let γ := gamma n (gridStaircase X size)
    β 0 p = γ 0 p ∧ β 1 p + γ 2 p = γ 1 p + β 2 p := by
  have same : hilbert (gridH0 F X size) = fun σ ε =>
    (count n fun x => Inside (gridStaircase X size x) σ ε : Int) := by
    funext σ ε
    match σ, ε with
    | 0, _ | _, 0 => rw [count_eq_zero.2 (by simp [Inside])]; simp
    | σ + 1, ε + 1 =>
      simp only [hilbert_h0, inside_succ]
      exact congrArg _ (count_beyond (fun _ h => h.1) (g.2 σ)).symm
  obtain ⟨σ, ε⟩ := p
  have := same ▸ betti_difference (gridH0_finite (F := F) g X) σ ε
  have := gamma_difference (m := n) (fun x _ => isGridStaircase g.1 X x) σ ε
  have := betti_zero (F := F) g X ⟨σ, ε⟩
  simp only; omega

/-! ### With distinct distances -/

theorem clusterCount_drop (generic : Generic d n) (le : k ≤ n) (ε) :
    clusterCount (.ofDist d) k (ε + 1) ≤ clusterCount (.ofDist d) k ε ∧
    clusterCount (.ofDist d) k ε ≤ clusterCount (.ofDist d) k (ε + 1) + 1 := by
  by_cases h : ∃ a < k, ∃ b < a, d a b = ε + 1
  · obtain ⟨a, ha, b, hb, e⟩ := h
    have := @clusterCount_insert (.ofDist d) (.ofDist d) k ε (ε + 1) a b fun v y => by
      have := fun ha => (generic a ha b hb).2 v
      simp only [edge_ofDist]; grind
    rcases Classical.em (Connected (.ofDist d) k ε a b) with c | c
    · have := this.1 c; omega
    · have := this.2 c; omega
  · have := @clusterCount_congr (.ofDist d) (.ofDist d) k ε (ε + 1) (by simp only [edge_ofDist]; grind)
    omega

theorem clusterCount_floor (generic : Generic d n) (le : k ≤ n) : clusterCount (.ofDist d) k 0 = k :=
  count_all fun _ lt => ⟨lt, fun _ c => Nat.le_of_eq (Chain.constant id (fun v y e => by
    have := edge_ofDist.1 e; have := (generic v (by omega) y this.1).1; omega) c)⟩

/-- At most one of `β₁` and `β₂` is nonzero, and then it is 1 and the scale is positive. -/
theorem betti_generic (g : IsGrowth size n) (generic : Generic d n) (σ ε) :
    betti (gridH0 F (.ofDist d) size) 1 ⟨σ, ε⟩ + betti (gridH0 F (.ofDist d) size) 2 ⟨σ, ε⟩ ≤ min 1 ε := by
  have f := gridH0_finite (F := F) g (.ofDist d)
  have one := betti_eq f 1 σ ε
  have two := betti_eq f 2 σ ε
  have le := previous_le g σ
  have le' := Nat.le_trans le (g.2 σ)
  cases ε with
  | zero =>
    have := count_split (Staircase (.ofDist d) · (size σ) 0) (previous size σ ≤ ·) (size σ)
    have all := clusterCount_floor generic (g.2 σ)
    have old : (count (size σ) fun x => Staircase (.ofDist d) x (size σ) 0 ∧ ¬ previous size σ ≤ x) =
        previous size σ := by
      rw [count_beyond (n := previous size σ) (by omega) le]
      exact count_all fun x lt => ⟨(count_mono fun _ _ _ => trivial).2
        (all.trans (count_all fun _ _ => trivial).symm) x (by omega) trivial, by omega⟩
    simp only [formula, difference, top_h0_zero g, hilbert_h0, socle_below, hilbert_below, previous_succ,
      clusterCount_floor generic le', and_comm (a := previous size σ ≤ _)] at one two
    simp only [clusterCount] at one all
    omega
  | succ ε =>
    simp only [formula, difference, top_h0_succ g, socle_h0 g, hilbert_h0, previous_succ] at one two
    have := clusterCount_drop generic (g.2 σ) ε
    have := clusterCount_drop generic le' ε
    generalize previous size σ = j at *
    by_cases h : ∃ a < j, ∃ b < a, d a b = ε + 1
    · obtain ⟨a, ha, b, hb, e⟩ := h
      have := @clusterCount_congr (.ofDist d) (joined d j) (size σ) (ε + 1) (ε + 1) fun v y => by
        have := (generic a (by omega) b hb).2 v; have := g.2 σ
        simp only [joined, edge_ofDist]; grind
      omega
    · have := @clusterCount_congr (.ofDist d) (joined d j) (size σ) ε (ε + 1) (by
        simp only [joined, edge_ofDist]; grind)
      have := @clusterCount_congr (.ofDist d) (.ofDist d) j ε (ε + 1) (by simp only [edge_ofDist]; grind)
      omega

theorem disjoint_supports (generic : Generic d n) (p) :
    let β := betti (gridH0 F (.ofDist d) (min n))
    β 0 p + β 1 p + β 2 p ≤ 1 := by
  obtain ⟨σ, ε⟩ := p
  have g := growth_min n
  have := betti_generic (F := F) g generic σ ε
  have zero := betti_eq (gridH0_finite (F := F) g (.ofDist d)) 0 σ ε
  cases ε with
  | succ ε => rw [formula, top_h0_succ g] at zero; simp only; omega
  | zero =>
    rw [formula, top_h0_zero g] at zero
    have := (count_mono (n := min n σ) (Q := (· = σ - 1))
      (P := fun x => previous (min n) σ ≤ x ∧ Staircase (.ofDist d) x (min n σ) 0) (by grind [previous])).1
    have : count (min n σ) (· = σ - 1) ≤ 1 := by
      by_cases h : σ - 1 < min n σ
      · exact Nat.le_of_eq (count_single h fun _ _ => .rfl)
      · rw [count_eq_zero.2 (by omega)]; omega
    simp only; omega

theorem betti_formula (g : IsGrowth size n) (generic : Generic d n) (p) :
    let β := betti (gridH0 F (.ofDist d) size); let γ := gamma n (gridStaircase (.ofDist d) size)
    β 0 p = γ 0 p ∧ β 1 p = γ 1 p - γ 2 p ∧ β 2 p = γ 2 p - γ 1 p := by
  obtain ⟨σ, ε⟩ := p
  have := betti_generic (F := F) g generic σ ε
  have := signed_betti (F := F) g (.ofDist d) ⟨σ, ε⟩
  simp only at *; omega

theorem betti_at_corners (g : IsGrowth size n) (generic : Generic d n) {i p}
    (ne : betti (gridH0 F (.ofDist d) size) i p ≠ 0) :
    ∃ x < n, Corner (gridStaircase (.ofDist d) size x) p i := by
  refine Classical.byContradiction fun no => ?_
  have : gamma n (gridStaircase (.ofDist d) size) i p = 0 := count_eq_zero.2 (by simpa using no)
  have formula := betti_formula (F := F) g generic p
  match i with
  | 0 | 1 | 2 => simp only at formula; omega
  | i + 3 => exact ne (betti_high (gridH0_finite g _) (by omega) p)

end Staircode.Betti
