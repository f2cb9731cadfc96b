import Staircode.Proofs.Strata.Certificates
/-! What ties in the function break: ER and the staircode depend on the order, a barcode need be no staircode,
and Dec depends on the field. -/
namespace Staircode.Strata
open Treegrams Classify Lean.Grind
attribute [local instance] Ring.intCast
variable {α F : Type} [OrderedField α] [Field F]

def footnote : List (List Nat) := [[], [10], [11, 9], [7, 8, 12]]

theorem footnote_sound : Sound [1, 2, 2, 3] footnote [0, 1, 3, 4] := by decide +kernel

theorem footnote_er : (space α [1, 2, 2, 3] footnote).ER id :=
  (isER_correct footnote_sound.dissimilarity footnote_sound.encodes).1 (by rw [space_n]; decide +kernel)

theorem footnote_fails : ∃ (X : Augmented α) (a b : Nat → Nat), X.Metric ∧ Compatible X.n X.f a ∧
    Compatible X.n X.f b ∧ X.ER a ∧ ¬ X.ER b ∧ ¬ SameMultiset X.n (X.staircase a) X.n (X.staircase b) := by
  have s := footnote_sound
  have swapped := space_encodes (α := α) (f := [1, 2, 2, 3]) (rows := footnote) (age := swap 1 2)
    (nth := swap 1 2)
    (sizes := [0, 1, 3, 4]) (space_compatible (by decide +kernel)) (by decide +kernel) (by decide +kernel)
  have no := mt (isSum_correct (F := Rat) s.dissimilarity swapped).2 (by rw [space_n]; decide +kernel)
  exact ⟨_, id, _, s.metric, s.encodes.compatible, swapped.compatible, footnote_er,
    fun er => no (barcode_of_er s.dissimilarity swapped.compatible er),
    fun same => no (isBarcode_of_same rips_lawful
      (barcode_of_er s.dissimilarity s.encodes.compatible footnote_er) same)⟩

/-! ### A barcode that is no staircode -/

def noStaircode : List (List Nat) :=
  [[], [24], [25, 19], [23, 26, 27], [19, 16, 21, 14], [15, 22, 17, 18, 20]]

def tiedOrders : List (List Nat) :=
  [[1, 2, 3], [1, 3, 2], [2, 1, 3], [2, 3, 1], [3, 1, 2], [3, 2, 1]].flatMap fun l =>
    [0 :: l ++ [4, 5], 0 :: l ++ [5, 4]]

theorem exists_tiedOrder {age} (o : Compatible 6 (space α [1, 2, 2, 2, 3, 3] noStaircode).f age) :
    ∃ l ∈ tiedOrders, l.Pairwise (age · < age ·) := by
  simp only [Compatible, space, ofTable, num_lt] at o
  have apart (x y) (h : x < 6 ∧ y < 6 ∧ x ≠ y) : age x < age y ∨ age y < age x :=
    Nat.lt_or_gt_of_ne (mt (o x h.1 y h.2.1).1 h.2.2)
  have births : ∀ x ∈ [1, 2, 3], x < 6 ∧ 1 < [1, 2, 2, 2, 3, 3].getD x 0 ∧
      ∀ y ∈ [4, 5], y < 6 ∧ [1, 2, 2, 2, 3, 3].getD x 0 < [1, 2, 2, 2, 3, 3].getD y 0 := by decide
  have sorted (a b c d e) (h : a ∈ [1, 2, 3] ∧ c ∈ [1, 2, 3] ∧ d ∈ [4, 5] ∧ [0, a, b, c, d, e] ∈ tiedOrders)
      (ab : age a < age b) (bc : age b < age c) (de : age d < age e) :
          ∃ l ∈ tiedOrders, l.Pairwise (age · < age ·) := by
    have older : ∀ x ∈ [1, 2, 3], age 0 < age x ∧ ∀ y ∈ [4, 5], age x < age y := fun x hx =>
      have ⟨lt, born, later⟩ := births x hx
      ⟨(o 0 (by decide) x lt).2 born, fun y hy => (o x lt y (later y hy).1).2 (later y hy).2⟩
    have := (older a h.1).1; have := (older c h.2.1).2 d h.2.2.1
    exact ⟨_, h.2.2.2, by simp; omega⟩
  have last (a b c) (h : ∀ t ∈ [(4, 5), (5, 4)], a ∈ [1, 2, 3] ∧ c ∈ [1, 2, 3] ∧ t.1 ∈ [4, 5] ∧
      [0, a, b, c, t.1, t.2] ∈ tiedOrders) (ab bc) :=
    (apart 4 5 (by decide)).elim (sorted a b c 4 5 (h (4, 5) (by decide)) ab bc)
      (sorted a b c 5 4 (h (5, 4) (by decide)) ab bc)
  rcases apart 1 2 (by decide) with u | u <;> rcases apart 2 3 (by decide) with v | v <;>
    rcases apart 1 3 (by decide) with w | w <;>
    first | exact last _ _ _ (by decide) u v | exact last _ _ _ (by decide) v u
          | exact last _ _ _ (by decide) u w | exact last _ _ _ (by decide) w u
          | exact last _ _ _ (by decide) v w | exact last _ _ _ (by decide) w v

theorem no_staircode : ∃ (X : Augmented α) (m : Nat) (J : Nat → Plane α → Prop), X.n = 6 ∧ X.Metric ∧
    IsBarcode (homology F X.rips) m J ∧ ∀ age, Compatible X.n X.f age →
    ¬ SameMultiset m J X.n (X.staircase age) := by
  have s : Sound [1, 2, 2, 2, 3, 3] noStaircode [0, 1, 4, 6] := by decide +kernel
  have certificate : Certifies (lower noStaircode) 6 [0, 1, 4, 6] 1
    [([1], [1, 1, 1, 1, 1, 1]), ([0, 1, -1], [0, 1, 0, 1, 1]), ([-1, -1, 1, 1], [0, 1, 1, 1, 1]),
      ([0, 1, 0, -1], [0, 1, 1]), ([0, 0, 0, -1, 1], [0, 0, 0, 0, 1]),
          ([-1, 0, 0, 0, 0, 1], [0, 0, 0, 0, 0, 1])] := by
    decide +kernel
  obtain ⟨m, J, B⟩ := (resolves_iff (α := α) (F := F) s.dissimilarity s.encodes).2
    (certificate.resolves (by rw [Ring.intCast_one]; exact one_ne_zero))
  refine ⟨_, m, J, rfl, s.metric, B, fun age o same => ?_⟩
  obtain ⟨l, hl, sorted⟩ := exists_tiedOrder o
  obtain ⟨length, lists, no⟩ := (by decide +kernel : ∀ l ∈ tiedOrders, l.length = 6 ∧
    Lists [1, 2, 2, 2, 3, 3] noStaircode (l.getD · 0) [0, 1, 4, 6] ∧
    ¬ isSumOfStaircases (fun i j => lower noStaircode (l.getD i 0) (l.getD j 0)) 6 [0, 1, 4, 6]) l hl
  refine no ((isSum_correct s.dissimilarity (space_encodes o (fun i (hi : i < 6) j hj => ?_) lists)).2
    (isBarcode_of_same rips_lawful B same))
  simpa [length, hi, Nat.lt_trans hj hi] using List.pairwise_iff_getElem.1 sorted j i (by omega) (by omega) hj

/-! ### Dec depends on the field -/

/-- The first four points are clustered as 01|23, 02|13 and 03|12 at three grades. -/
def threePairings : List (List Nat) :=
  [[], [13], [20, 20], [20, 20, 13], [10, 20, 12, 20], [20, 10, 20, 12, 20],
  [10, 20, 20, 11, 20, 20], [20, 10, 11, 20, 20, 20, 20]]

/-- In characteristic 2, a certain coefficient is 0 for each adapted map of rank one, and 1 for the
identity. -/
theorem pairings_obstruction {c ψ : Nat → F} (two : (2 : F) = 0)
    (A : Adapted (.ofDist (lower threePairings)) (· ∈ [0, 4, 6, 8]) c ψ) : (ψ 0 + ψ 1) * (c 0 + c 2) = 0 := by
  obtain on | zero := A.chains 4 (by decide)
  case inr => rw [zero 0 (by decide), zero 1 (by decide)]; grind
  have pairing (k ε) (hk : k ∈ [0, 4, 6, 8]) (le : 4 ≤ k) (label : List Nat)
      (h : ∀ z < 4, Direct.oldest (lower threePairings) k ε z = label.getD z 0) :
      (∀ x, sum 4 (fun z => (if label.getD z 0 = x then 1 else 0) * c z) = 0) ∨
        ∀ z < 4, ψ z = ψ (label.getD z 0) := by
    refine (A.boundaries k hk ε).imp (fun b x => ?_) fun flat z hz =>
      h z hz ▸ Chain.constant ψ flat Direct.oldest_spec.1
    have := b.dot (fun z => if Direct.oldest (lower threePairings) k ε z = x then 1 else 0) fun v y e => by
      simp only [Direct.connected_iff.1 (.edge e)]
    exact (sum_congr fun z hz => by simp only [h z hz]).trans ((dot_on on le).symm.trans this)
  obtain second | second := pairing 6 12 (by decide) (by decide) [0, 1, 0, 1] (by decide +kernel)
  · have := second 0; clear second pairing on A; simp [sum] at this; grind
  obtain first | first := pairing 4 13 (by decide) (by decide) [0, 0, 2, 2] (by decide +kernel)
  case inr => have := first 1 (by decide); clear first second pairing on A; simp at this; grind
  obtain third | third := pairing 8 11 (by decide) (by decide) [0, 1, 1, 0] (by decide +kernel)
  · have a := first 0; have b := third 1; clear first second third pairing on A; simp [sum] at a b; grind
  · have a := second 2 (by decide); have b := third 2 (by decide)
    clear first second third pairing on A; simp at a b; grind

theorem depends_on_field : ∃ X : Augmented α, X.n = 8 ∧ X.Metric ∧
    ∀ (F : Type) [Field F], IntervalDecomposable (homology F X.rips) ↔ (2 : F) ≠ 0 := by
  have s : Sound [1, 1, 1, 1, 2, 2, 3, 3] threePairings [0, 4, 6, 8] := by decide +kernel
  have certificate : Certifies (lower threePairings) 8 [0, 4, 6, 8] 2
    [([1], [2, 2, 2, 2, 2, 2, 2, 2]), ([-1, -1, 1, 1], [0, 0, 1, 1]),
      ([-1, 1, -1, 1], [0, 1, 0, 1, 0, 1, 0, 1]),
      ([-1, 1, 1, -1], [0, 1, 1, 0, 0, 1, 0, 1]), ([-1, 0, 0, 0, 1], [0, 0, 0, 0, 2]),
      ([0, -1, 0, 0, 0, 1], [0, 0, 0, 0, 0, 2]), ([-1, 0, 0, 0, 0, 0, 1], [0, 0, 0, 0, 0, 0, 2]),
      ([0, -1, 0, 0, 0, 0, 0, 1], [0, 0, 0, 0, 0, 0, 0, 2])] := by
    decide +kernel
  refine ⟨_, rfl, s.metric, fun F _ => (resolves_iff s.dissimilarity s.encodes).trans
    ⟨fun ⟨m, g, φ, complete, adapted⟩ two => ?_, fun two =>
      certificate.resolves (by rwa [Ring.intCast_ofNat])⟩⟩
  have total := complete.insert (fun z => point 0 z + 1 * point 2 z) fun z => point 0 z + 1 * point 1 z
  have pair (ψ : Nat → F) (b) (hb : b < 8) : dot 8 ψ (fun z => point 0 z + 1 * point b z) = ψ 0 + ψ b := by
    rw [dot_add, dot_point (by decide), dot_point hb, Semiring.one_mul]
  rw [show (space α _ threePairings).n = 8 from rfl, pair _ 1 (by decide), sum_zero fun i hi => by
    rw [pair _ 1 (by decide), dot_comm, pair _ 2 (by decide)]
    exact pairings_obstruction two (adapted i hi)] at total
  exact one_ne_zero (F := F) (by simpa [point, Semiring.mul_zero, Semiring.add_zero] using total)

end Staircode.Strata
