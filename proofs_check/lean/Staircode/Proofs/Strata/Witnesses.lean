import Staircode.Proofs.Strata.Certificates
/-! Metric spaces without ties that lie in one stratum and not in the next. The proved programs decide
them. -/
namespace Staircode.Strata
open Treegrams Classify
variable {α F : Type} [OrderedField α] [Lean.Grind.Field F] {f sizes : List Nat} {rows : List (List Nat)}

/-- The points 1, 2, 3 of a line, as in the proof of Theorem 4.19. -/
def threeOnALine : List (List Nat) := [[], [1], [2, 1]]

theorem threeOnALine_sound : Sound [1, 2, 3] threeOnALine [0, 1, 2, 3] := by decide +kernel

theorem rep_not_ult : ∃ X : Augmented α, X.Metric ∧ X.Injective ∧
    HorizontallyInjective (homology F X.rips) ∧ ¬ X.Ult :=
  have s := threeOnALine_sound
  ⟨_, s.metric, space_injective (by decide +kernel),
    (isRep_correct s.dissimilarity s.encodes).1 (by decide +kernel),
    mt (isUlt_correct s.dissimilarity s.encodes).2 (by rw [space_n]; decide +kernel)⟩

/-- The order of the distances in the paper's first figure. -/
def fourPoints : List (List Nat) := [[], [13], [16, 15], [14, 11, 12]]

theorem fourPoints_sound : Sound [1, 2, 3, 4] fourPoints [0, 1, 2, 3, 4] := by decide +kernel

theorem fourPoints_er : (space α [1, 2, 3, 4] fourPoints).ER id :=
  (isER_correct fourPoints_sound.dissimilarity fourPoints_sound.encodes).1 (by rw [space_n]; decide +kernel)

theorem er_not_rep : ∃ (X : Augmented α) (age : Nat → Nat), X.Metric ∧ X.Injective ∧ Compatible X.n X.f age ∧
    X.ER age ∧ ¬ HorizontallyInjective (homology F X.rips) :=
  have s := fourPoints_sound
  ⟨_, id, s.metric, space_injective (by decide +kernel), s.encodes.compatible, fourPoints_er,
    mt (isRep_correct s.dissimilarity s.encodes).2 (by decide +kernel)⟩

def sixPoints : List (List Nat) := [[], [22], [20, 25], [23, 21, 27], [16, 17, 28, 29], [24, 26, 18, 19, 30]]

theorem sixPoints_sound : Sound [1, 2, 3, 4, 5, 6] sixPoints (List.range 7) := by decide +kernel

theorem sixPoints_barcode : IsBarcode (homology F (space α [1, 2, 3, 4, 5, 6] sixPoints).rips) 6
    ((space α [1, 2, 3, 4, 5, 6] sixPoints).staircase id) :=
  (isSum_correct sixPoints_sound.dissimilarity sixPoints_sound.encodes).1 (by rw [space_n]; decide +kernel)

theorem dec_not_er : ∃ (X : Augmented α) (age : Nat → Nat), X.n = 6 ∧ X.Metric ∧ X.Injective ∧
    Compatible X.n X.f age ∧ IntervalDecomposable (homology F X.rips) ∧ ¬ X.ER age :=
  have s := sixPoints_sound
  ⟨_, id, rfl, s.metric, space_injective (by decide +kernel), s.encodes.compatible, ⟨_, _, sixPoints_barcode⟩,
    mt (isER_correct s.dissimilarity s.encodes).2 (by rw [space_n]; decide +kernel)⟩

/-- The first figure with its two middle points born the other way round (Example 5.5). -/
def fourSwapped : List (List Nat) := [[], [16], [13, 15], [14, 12, 11]]

theorem not_dec : ∃ X : Augmented α, X.Metric ∧ X.Injective ∧ ¬ IntervalDecomposable (homology F X.rips) := by
  have s : Sound [1, 2, 3, 4] fourSwapped [0, 1, 2, 3, 4] := by decide +kernel
  have injective : (space α [1, 2, 3, 4] fourSwapped).Injective := space_injective (by decide +kernel)
  refine ⟨_, s.metric, injective, ?_⟩
  rw [decomposable_iff_barcode s.dissimilarity injective s.encodes.compatible,
    ← isSum_correct s.dissimilarity s.encodes, space_n]
  decide +kernel

/-! ### Example 4.12 -/

/-- A reconstruction: the paper gives the distances in a figure only. -/
def eightPoints : List (List Nat) :=
  [[], [11], [18, 22], [22, 22, 20], [22, 22, 22, 16], [22, 22, 19, 22, 22],
  [22, 22, 12, 13, 22, 17], [22, 22, 22, 22, 15, 14, 22]]

def eightChains : List (List Int) := [[1], [-1, 1], [-1, 0, 1], [0, 0, -1, 1], [0, 0, 0, -1, 1],
  [-1, 1, -1, 1, -1, 1], [0, 0, -1, 0, 0, 0, 1], [0, 0, 0, 0, 0, -1, 0, 1]]

theorem eightChains_split {k} (le : k ≤ 8) :
    Splits (.ofDist (lower eightPoints))
    (fun x => if x < 8 then vector (F := F) (eightChains.getD x []) else point x) k := by
  have triangular : ∀ x < 8, (eightChains.getD x []).getD x 0 = 1 ∧
      LiesOn (x + 1) (eightChains.getD x []) := by
    decide +kernel
  have dies : ∀ k ≤ 8, ∀ ε ∈ scales (lower eightPoints) k, ∀ x < k,
      Direct.oldest (lower eightPoints) k ε x < x →
          SumsToZero (lower eightPoints) k ε (eightChains.getD x []) := by
    decide +kernel
  refine splits_of_triangular (fun x => ?_) (fun x => ?_) fun ε x hx dead => ?_
  · split
    next h => rw [vector, (triangular x h).1, Lean.Grind.Ring.intCast_one]
    next => exact if_pos rfl
  · split
    next h => exact (triangular x h).2.on
    next => exact .point (by omega)
  · obtain ⟨y, c, lt⟩ : ∃ y, Connected (.ofDist (lower eightPoints)) k ε x y ∧ y < x := by
      simpa [Staircase, hx] using dead
    obtain ⟨w, hw, low, same⟩ := exists_scale_connected (lower eightPoints) k ε
    rw [if_pos (by omega)]
    exact (dies k le w hw x hx (Direct.reaches_older_iff.1 ⟨y, lt, same c⟩)).boundary.mono (Nat.le_refl _) low

theorem eight_points : ∃ X : Augmented α, X.n = 8 ∧ X.Metric ∧ X.Sorted ∧ ¬ X.ER id ∧
    (∀ σ y, X.f 5 ≤ σ → (X.Conquers id σ 5 y ↔
      σ < X.f 6 ∧ y ∈ [0, 1, 2] ∨ X.f 6 ≤ σ ∧ σ < X.f 7 ∧ y ∈ [2, 3, 4] ∨ X.f 7 ≤ σ ∧ y = 4)) ∧
    IsIsomorphism (intervalSum F 8 (X.staircase id)) (homology F X.rips) fun _ a z =>
      let x (i : Nat) : F := point i z
      a 0 * x 0 + a 1 * (x 1 - x 0) + a 2 * (x 2 - x 0) + a 3 * (x 3 - x 2) + a 4 * (x 4 - x 3) +
        a 5 * (x 1 - x 0 + x 3 - x 2 + x 5 - x 4) + a 6 * (x 6 - x 2) + a 7 * (x 7 - x 5) := by
  have s : Sound [1, 2, 3, 4, 5, 6, 7, 8] eightPoints (List.range 9) := by decide +kernel
  obtain ⟨C, same⟩ := Encodes.chart (s.encodes (α := α)) s.dissimilarity
  replace same : C.nth = id := same.trans (funext fun _ => ite_self _)
  have table : ∀ k ∈ [6, 7, 8], ∀ y < 5, conquers (lower eightPoints) k y 5 ↔
      k = 6 ∧ y ≤ 2 ∨ k = 7 ∧ 2 ≤ y ∨ k = 8 ∧ y = 4 := by decide +kernel
  have conquerors (σ y) (present : 5 < C.size σ) :
    Augmented.Conquers (space α [1, 2, 3, 4, 5, 6, 7, 8] eightPoints)
      id σ 5 y ↔ y < 5 ∧ (C.size σ = 6 ∧ y ≤ 2 ∨ C.size σ = 7 ∧ 2 ≤ y ∨ C.size σ = 8 ∧ y = 4) := by
    have := C.conquers_iff (q := y) present
    have le : C.size σ ≤ 8 := C.bound _ (C.attained σ)
    rw [same, ← conquers_iff] at this
    exact this.trans (and_congr_right (table _ (by simp; omega) y))
  have present (σ i) (hi : i < 8) := (C.present σ i).trans (and_iff_right hi)
  simp only [same, id] at present
  refine ⟨_, rfl, s.metric, fun x hx y hy => num_lt.2 ?_, fun er => ?_, fun σ y born => ?_, ?_⟩
  · exact (by decide +kernel : ∀ x < 8, ∀ y < x,
      [1, 2, 3, 4, 5, 6, 7, 8].getD y 0 < [1, 2, 3, 4, 5, 6, 7, 8].getD x 0) x hx y hy
  · obtain ⟨q, lt, constant⟩ := C.er_iff.1 er 5 (by decide)
    have := (table 6 (by decide) q lt).1 (conquers_iff.2 (constant 6 (by decide) (by decide)))
    have := (table 8 (by decide) q lt).1 (conquers_iff.2 (constant 8 (by decide) (by decide)))
    omega
  · have low := (present σ 5 (by decide)).2 born
    have le : C.size σ ≤ 8 := C.bound _ (C.attained σ)
    simp only [conquerors σ y low, ← Std.not_le (α := α), ← present σ 6 (by decide),
      ← present σ 7 (by decide), List.mem_cons, List.not_mem_nil, or_false]
    omega
  · have iso := C.isIsomorphism same (generates_of_splits C.bound fun k hk =>
      eightChains_split (F := F) (C.bound k hk)).isIsomorphism
    refine cast (congrArg _ (funext fun _ => funext fun a => funext fun z => ?_)) iso
    clear iso present conquerors table same C s
    rcases z with _ | _ | _ | _ | _ | _ | _ | _ | z <;>
      simp [space_n, combine, sum, vector, eightChains, point, Lean.Grind.Ring.intCast_zero,
        Lean.Grind.Ring.intCast_one, Lean.Grind.Ring.intCast_neg] <;> grind

end Staircode.Strata
