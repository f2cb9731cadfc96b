import Staircode.Proofs.Betti.Edges
import Staircode.Proofs.Strata.Plane
/-! The paper's examples on four points. Corners lie at finitely many grades, where they are computed. -/
namespace Staircode.Betti
variable {α F : Type} [OrderedField α] [Lean.Grind.Field F] {d : Nat → Nat → Nat} {n : Nat}

instance : Decidable (Generic d n) :=
  let _ (v y : Nat) : Decidable (∀ v' < n, ∀ y' < v', d v y = d v' y' → v = v' ∧ y = y') := inferInstance
  Nat.decidableBallLT ..

def inside (d : Nat → Nat → Nat) (n x k ε : Nat) : Bool :=
  0 < k && 0 < ε && Direct.inStaircase d x (min n (k - 1)) (ε - 1)

def isCorner (I : Nat → Nat → Bool) (k ε : Nat) : Nat → Bool
  | 0 => ε = 0 && I (k + 1) (ε + 1) && !I k (ε + 1)
  | 1 => !I (k + 1) (ε + 1) && (ε = 0 || I (k + 1) ε) && (I k (ε + 1) || 0 < ε && !I k ε)
  | 2 => I k ε && !I k (ε + 1) && !I (k + 1) ε
  | _ => false

theorem inside_iff {x k ε} : Inside (gridStaircase (.ofDist d) (min n) x) k ε ↔ inside d n x k ε := by
  simp [Inside, inside, gridStaircase, Direct.staircase_iff, and_assoc]

theorem corner_iff (x k ε j) :
    Corner (gridStaircase (.ofDist d) (min n) x) ⟨k, ε⟩ j ↔ isCorner (inside d n x) k ε j := by
  have s := isGridStaircase (growth_min n).1 (.ofDist d) x
  match j with
  | 0 | 1 | 2 => simp only [corner_zero s, corner_one s, corner_two s, inside_iff, isCorner]; grind
  | _ + 3 => simp [Corner, isCorner]

theorem corner_support {x k ε j} (c : isCorner (inside d n x) k ε j) :
    j < 3 ∧ k < n + 1 ∧ ε ∈ Classify.scales d n := by
  have late (lt : n < k) (ε) : inside d n x (k + 1) ε = inside d n x k ε := by
    simp [inside, show min n k = min n (k - 1) by omega, show 0 < k by omega]
  have between (out : ε ∉ Classify.scales d n) : 0 < ε ∧ ∀ k, inside d n x k (ε + 1) = inside d n x k ε := by
    obtain ⟨w, mem, le, edges⟩ := Classify.exists_scale d n ε
    have lt : w < ε := Nat.lt_of_le_of_ne le fun e => out (e ▸ mem)
    refine ⟨by omega, fun k => Bool.eq_iff_iff.2 ?_⟩
    have : Edge (.ofDist d) (min n (k - 1)) ε = Edge (.ofDist d) (min n (k - 1)) (ε - 1) := by
      funext v y; have := edges v y; simp only [edge_ofDist, eq_iff_iff] at *; omega
    simp [← inside_iff, Inside, gridStaircase, Staircase, Connected, this, show 0 < ε by omega]
  have : ε = 0 → ∀ k, inside d n x k ε = false := by simp +contextual [inside]
  match j with
  | 0 | 1 | 2 => simp only [isCorner] at c; refine ⟨by omega, ?_, ?_⟩ <;> grind
  | _ + 3 => simp [isCorner] at c

/-- `table j` lists the corners of type `j`. -/
abbrev ListsCorners (d : Nat → Nat → Nat) (n : Nat) (table : List (List Grade)) : Prop :=
  table.length = 3 ∧ (∀ l ∈ table, ∀ p ∈ l, p.k < n + 1 ∧ p.ε ∈ Classify.scales d n) ∧
  ∀ j < 3, ∀ k < n + 1, ∀ ε ∈ Classify.scales d n,
    (List.range n).countP (fun x => isCorner (inside d n x) k ε j) = (table.getD j []).count ⟨k, ε⟩

theorem gamma_eq {table} (h : ListsCorners d n table) (j p) :
    gamma n (gridStaircase (.ofDist d) (min n)) j p = (table.getD j []).count p := by
  obtain ⟨k, ε⟩ := p
  rw [gamma, count_congr fun x _ => corner_iff x k ε j]
  by_cases s : j < 3 ∧ k < n + 1 ∧ ε ∈ Classify.scales d n
  · rw [← h.2.2 j s.1 k s.2.1 ε s.2.2, count_eq_countP]; simp
  rw [count_eq_zero.2 fun _ _ c => s (corner_support c), List.count_eq_zero.2 fun mem => s ?_]
  have lt : j < table.length := Nat.lt_of_not_le fun le => by simp [List.getElem?_eq_none le] at mem
  exact ⟨h.1 ▸ lt, h.2.1 table[j] (List.getElem_mem lt) ⟨k, ε⟩ (by simpa [lt] using mem)⟩

theorem four_points :
    let d := squaredDistance [(0, 0), (6, 0), (6, 8), (6, 3)]; let X := Space.ofDist d
    let stated : List (List Grade) :=
      [[⟨1, 0⟩, ⟨2, 0⟩, ⟨3, 0⟩, ⟨4, 0⟩], [⟨2, 6 ^ 2⟩, ⟨3, 8 ^ 2⟩, ⟨4, 3 ^ 2⟩, ⟨4, 5 ^ 2⟩], [⟨4, 8 ^ 2⟩]]
    (∀ j p, gamma 4 (gridStaircase X (min 4)) j p = (stated.getD j []).count p) ∧
    betti (gridH0 F X (min 4)) = gamma 4 (gridStaircase X (min 4)) ∧
    ∀ Y : Augmented α, Y.n = 4 → Y.Dissimilarity → Y.Encodes id id d (List.range 5) →
      Y.ER id ∧ ¬ HorizontallyInjective (homology F Y.rips) := by
  intro d X stated
  have corners : ∀ j p, gamma 4 (gridStaircase X (min 4)) j p = _ :=
    gamma_eq (table := stated) (by decide +kernel)
  refine ⟨corners, funext fun j => funext fun p => ?_, fun Y four hd h => ?_⟩
  · have := betti_formula (F := F) (d := d) (growth_min 4) (by decide +kernel) p
    have apart : gamma 4 (gridStaircase X (min 4)) 1 p = 0 ∨ gamma 4 (gridStaircase X (min 4)) 2 p = 0 := by
      simp only [corners, List.count_eq_zero, stated, List.getD_cons_succ, List.getD_cons_zero]; grind
    match j with
    | 0 | 1 | 2 => simp only [X] at *; omega
    | j + 3 => rw [betti_high (gridH0_finite (growth_min 4) X) (by omega), corners]; rfl
  · rw [← Strata.isER_correct hd h, ← Strata.isRep_correct hd h, four]; decide +kernel

theorem four_points_swapped :
    let d := squaredDistance [(0, 0), (6, 8), (6, 0), (6, 3)]; let X := Space.ofDist d
    (∀ j p, betti (intervalSum F 4 (gridStaircase X (min 4))) j p =
      betti (gridH0 F X (min 4)) j p + if (j = 1 ∨ j = 2) ∧ p = ⟨4, 6 ^ 2⟩ then 1 else 0) ∧
    ∀ Y : Augmented α, Y.n = 4 → Y.Dissimilarity → Y.Encodes id id d (List.range 5) →
      ¬ IntervalDecomposable (homology F Y.rips) := by
  intro d X
  have corners : ∀ j p, gamma 4 (gridStaircase X (min 4)) j p = _ := gamma_eq (table :=
    [[⟨1, 0⟩, ⟨2, 0⟩, ⟨3, 0⟩, ⟨4, 0⟩], [⟨2, 100⟩, ⟨3, 64⟩, ⟨3, 36⟩, ⟨4, 9⟩, ⟨4, 36⟩, ⟨4, 25⟩],
      [⟨3, 100⟩, ⟨4, 64⟩, ⟨4, 36⟩]]) (by decide +kernel)
  refine ⟨fun j p => ?_, fun Y four hd h => ?_⟩
  · have := betti_formula (F := F) (d := d) (growth_min 4) (by decide +kernel) p
    have common : min (gamma 4 (gridStaircase X (min 4)) 1 p) (gamma 4 (gridStaircase X (min 4)) 2 p) =
        if p = ⟨4, 36⟩ then 1 else 0 := by
      rw [corners, corners]
      by_cases h : p ∈ [⟨3, 100⟩, ⟨4, 64⟩, ⟨4, 36⟩]
      · revert h; clear this; revert p; decide
      · exact (congrArg _ (List.count_eq_zero.2 h)).trans (by grind)
    rw [betti_staircases fun x _ => isGridStaircase (growth_min 4).1 X x]
    match j with
    | 0 | 1 | 2 => simp [X] at this common ⊢; omega
    | j + 3 => rw [betti_high (gridH0_finite (growth_min 4) X) (by omega), corners]; simp
  · have injective : Y.Injective := fun x hx y hy e => by
      have lt (i j) (hj : j < Y.n) (lt : i < j) : Y.f i < Y.f j :=
        ((h.sizes j).1 (List.mem_range.2 (by omega))).2 i lt j hj (Nat.le_refl j)
      have := lt x y hy; have := lt y x hx; clear corners h hd lt; grind
    rw [Strata.decomposable_iff_barcode hd injective h.compatible, ← Strata.isSum_correct hd h, four]
    decide +kernel

theorem ranks_break_triangle : ∃ d, Generic d 4 ∧ (∀ x < 4, ∀ y < 4, ∀ z < 4, d x y = d y x ∧ d x x = 0 ∧
    d x z ≤ d x y + d y z) ∧ ranks d 4 2 0 + ranks d 4 1 0 < ranks d 4 2 1 := by
  refine ⟨fun x y => [[0, 11, 12, 13], [11, 0, 16, 14], [12, 16, 0, 15], [13, 14, 15, 0]][x]![y]!, ?_⟩
  simp only [ranks, count_eq_countP]
  decide +kernel

end Staircode.Betti
