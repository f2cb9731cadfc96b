import Staircode.Proofs.Diagram.Rank
import Staircode.Proofs.Staircases.Tables
import Staircode.Proofs.Summands.Splitting
/-! The oldest point splits off by the sum of the coefficients, and the youngest by its own coefficient. So a
summand has at most `n - 2` points. On a fan, what is left is indecomposable. -/
namespace Staircode.Summands
open Betti PersistenceModule Treegrams
open Diagram (rips_finite)
variable {α F : Type} [OrderedField α] [Lean.Grind.Field F] {X : Augmented α} {z q x y : Nat} {p : Plane α}
  {c : Nat → F} {A B : Plane α → (Nat → F) → Prop}

theorem dot_coordinate {n} (lt : x < n) : dot n (point x) c = c x := by
  rw [dot, sum_single lt] <;> grind [point]

/-- A chain with the sum zero is a combination of differences with the oldest point. -/
theorem of_differences {V S n} (s : IsSubspace V)
    (differences : ∀ x, S x → 0 < x → V fun i => point x i - point 0 i)
    (lt : ∀ x, S x → x < n) (support : Supported S c) (zero : dot n (fun _ => 1) c = 0) : V c := by
  refine mem_congr (supported_mem (V := fun c => V fun i => c i - dot n (fun _ => 1) c * point 0 i)
    ⟨s.of_zero fun _ => by rw [dot_zero fun _ => rfl]; grind, fun r b c => s.of_add r b c fun _ => by
      rw [dot_add]; grind⟩ lt (fun x mem => ?_) support) (by grind)
  rw [dot_point (lt x mem)]
  cases x with
  | zero => exact s.of_zero (by grind)
  | succ x => exact mem_congr (differences _ mem (by omega)) (by grind)

/-- The setting: `z` is the youngest of at least three points, and `q` is nearest to it. -/
structure Youngest (X : Augmented α) (z q : Nat) : Prop where
  sorted : X.Sorted
  semimetric : X.Semimetric
  last : X.n = z + 1
  three : 2 ≤ z
  older : q < z
  nearest : ∀ y < z, X.d z q ≤ X.d z y

theorem exists_youngest (sorted : X.Sorted) (s : X.Semimetric) (three : 3 ≤ X.n) :
    ∃ q, Youngest X (X.n - 1) q :=
  let ⟨q, lt, _, best⟩ :=
    exists_best_below (X.n - 1) (fun _ => True) (fun a b => X.d (X.n - 1) b ≤ X.d (X.n - 1) a)
    (by grind) (by grind) ⟨0, by omega, trivial⟩
  ⟨q, sorted, s, by omega, by omega, lt, fun y lt => best y lt trivial⟩

namespace Youngest
variable (h : Youngest X z q)
include h

theorem f_le (hx : x ≤ z) (hy : y ≤ z) : X.f x ≤ X.f y ↔ x ≤ y := by
  have := h.sorted x (by have := h.last; omega) y; have := h.sorted y (by have := h.last; omega) x
  clear h; grind

theorem present_at {ε} (hy : y ≤ z) (pos : 0 ≤ ε) : X.rips ⟨X.f y, ε⟩ x x ↔ x ≤ y := by
  have := @f_le _ _ _ _ _ x y h; have := h.last
  rw [rips_self]; clear h; grind

theorem chains_at {ε} (hy : y ≤ z) (pos : 0 ≤ ε) : (homology F X.rips).chains ⟨X.f y, ε⟩ c ↔ On (y + 1) c :=
  forall_congr' fun x => by rw [h.present_at hy pos]; clear h; grind

theorem present_iff (hx : x ≤ z) : X.rips p x x ↔ ⟨X.f x, 0⟩ ≤ p :=
  rips_self.trans (and_iff_right (h.last ▸ Nat.lt_succ_of_le hx))

theorem positive (hx : x ≤ z) (hy : y ≤ z) (ne : x ≠ y) : X.d x y = X.d y x ∧ 0 < X.d x y :=
  have := h.semimetric x (h.last ▸ Nat.lt_succ_of_le hx) y (h.last ▸ Nat.lt_succ_of_le hy)
  ⟨this.1, this.2.2 ne⟩

/-- A subspace that holds the boundaries of the edges from younger to older points holds all. -/
theorem boundary_le {V} (b : (homology F X.rips).boundaries p c) (s : IsSubspace V)
    (edges : ∀ v ≤ z, ∀ y < v, X.f v ≤ p.σ → X.d v y ≤ p.ε → V fun i => point v i - point y i) : V c :=
  b V s fun x y ⟨hx, hy, fx, fy, _, short⟩ => by
    have := h.last
    rcases Nat.lt_trichotomy x y with lt | rfl | lt
    · have := (h.positive (x := x) (y := y) (by omega) (by omega) (by omega)).1
      exact s.of_mul (-1) (edges y (by omega) x lt fy (this ▸ short.resolve_left (by omega))) (by grind)
    · exact s.of_zero (by grind)
    · exact edges x (by omega) y lt fx (short.resolve_left (by omega))

theorem edge {σ ε} (hx : x ≤ z) (lt : y < x) (born : X.f x ≤ σ) (short : X.d x y ≤ ε) :
    (homology F X.rips).boundaries ⟨σ, ε⟩ fun i => point x i - point y i :=
  have := h.last
  boundary_of_chain (.edge ⟨by omega, by omega, born, Std.le_trans ((h.f_le (by omega) hx).2 (by omega)) born,
    Std.le_trans (Std.le_of_lt (h.positive hx (by omega) (by omega)).2) short, .inr short⟩)

theorem floor {σ} (b : (homology F X.rips).boundaries ⟨σ, 0⟩ c) : ∀ i, c i = 0 :=
  h.boundary_le b zero_finite.1 fun v hv y lt _ short =>
    (Std.not_le.2 (h.positive hv (y := y) (by omega) (by omega)).2 short).elim

theorem oldest : Retract (homology F X.rips) X.n (fun _ => 1) (point 0) ⟨X.f 0, 0⟩ fun _ => True where
  one := dot_point (by have := h.last; omega)
  unborn no chain := dot_zero fun x => Classical.not_not.1 fun ne =>
    have ⟨lt, born, pos⟩ := rips_self.1 (chain x ne)
    no ⟨Std.le_trans ((h.f_le (Nat.zero_le _) (by have := h.last; omega)).2 (Nat.zero_le x)) born, pos⟩
  flat _ b := boundary_dot (rips_filtration X) b _ fun _ _ _ => rfl
  dies _ no := (no trivial).elim
  down _ _ := trivial
  alive := trivial

theorem youngest : Retract (homology F X.rips) X.n (point z) (fun i => point z i - point q i) ⟨X.f z, 0⟩
    (·.ε < X.d z q) := by
  have lt : z < X.n := by have := h.last; omega
  have older := h.older
  refine ⟨by rw [dot_coordinate lt]; grind [point], fun no chain => ?_, fun alive b => ?_,
    fun le dead => h.edge (Nat.le_refl z) older le.1 (Std.not_lt.1 dead), fun le => Std.lt_of_le_of_lt le.2,
    (h.positive (Nat.le_refl z) (by omega) (by omega)).2⟩
  · rw [dot_coordinate lt]
    exact Classical.not_not.1 fun ne => no ((h.present_iff (Nat.le_refl z)).1 (chain z ne))
  · refine h.boundary_le b (kernel_subspace _ _) fun v hv y lt' _ short => ?_
    have := h.nearest y (by omega)
    rw [dot_coordinate lt]; clear h b; grind [point]

/-- Far enough up, all that is left of a chain is its sum. -/
theorem all_joined : ∃ ε, 0 ≤ ε ∧ ∀ c : Nat → F, On (z + 1) c → dot X.n (fun _ => 1) c = 0 →
    (homology F X.rips).boundaries ⟨X.f z, ε⟩ c := by
  obtain ⟨w, lt, -, far⟩ := exists_best_below (z + 1) (fun _ => True) (fun a b => X.d a 0 ≤ X.d b 0)
    (by clear h; grind) (by clear h; grind) ⟨0, by omega, trivial⟩
  have three := h.three
  refine ⟨X.d w 0, Std.le_trans (Std.le_of_lt (h.positive (x := 1) (by omega) (by omega) (by omega)).2)
    (far 1 (by omega) trivial), fun c on zero => ?_⟩
  exact of_differences boundaries_subspace (fun x lt pos => h.edge (Nat.le_of_lt_succ lt) pos
    ((h.f_le (by omega) (Nat.le_refl z)).2 (by omega)) (far x lt trivial)) (fun _ lt => h.last ▸ lt)
    (fun x ne => Nat.lt_of_not_le fun le => ne (on x le)) zero

theorem dim_middle : (dim fun c : Nat → F => On z c ∧ dot X.n (fun _ => 1) c = 0) + 1 = z := by
  have one := (h.oldest (F := F)).one
  have zero : On z (point 0 : Nat → F) := On.point (by have := h.three; omega)
  exact (dim_insert (on_finite z) (inter_subspace (On.subspace z) (kernel_subspace _ _))
    (fun _ => And.left) zero
    (by clear h; grind) fun c on => ⟨-dot X.n (fun _ => 1) c, (On.subspace z).add _ on zero, by
      rw [dot_add, one]; clear h; grind⟩).symm.trans dim_on

theorem dimension {V m} (f : FiniteSpace V) :
    HasDimension V ((homology F X.rips).boundaries ⟨X.f z, 0⟩) m ↔ m = dim V := by
  rw [hasDimension_iff f boundaries_subspace, dim_zero (V := fun c => V c ∧ _) fun _ b => h.floor b.2]; omega

theorem at_most {m} (summand : (homology F X.rips).HasSummand ⟨X.f z, 0⟩ m) : m + 1 ≤ z := by
  obtain ⟨A, B, sum, indecomposable, dimension⟩ := summand
  have l := (rips_finite (F := F) X).1
  have on {c} (a : A ⟨X.f z, 0⟩ c) := (h.chains_at (Nat.le_refl z) (Std.le_refl _)).1 (left_le sum a)
  have f : FiniteSpace (A ⟨X.f z, 0⟩) := ⟨left_subspace sum _, _, fun _ => on⟩
  have three := h.three
  have later {y} (le : y ≤ z) : (⟨X.f y, 0⟩ : Plane α) ≤ ⟨X.f z, 0⟩ :=
    ⟨(h.f_le le (Nat.le_refl z)).2 le, Std.le_refl _⟩
  have small {φ v} (mem : A ⟨X.f z, 0⟩ v) (one : dot X.n φ v = 1)
      (kernel : ∀ c, A ⟨X.f z, 0⟩ c → dot X.n φ c = 0 → (homology F X.rips).boundaries ⟨X.f z, 0⟩ c) :
      dim (A ⟨X.f z, 0⟩) + 1 ≤ z := by
    rw [dim_insert f zero_finite.1 (fun _ => f.of_zero) mem
      (fun zero => by have := dot_zero (n := X.n) (φ := φ) zero; grind)
      fun c a => ⟨-dot X.n φ c, h.floor (kernel _ (f.add _ a mem) (by rw [dot_add, one]; grind))⟩,
      dim_zero fun _ h => h]
    omega
  rw [(h.dimension f).1 dimension]
  rcases h.oldest.dichotomy l ((h.chains_at (Nat.zero_le z) (Std.le_refl _)).2 (On.point (by omega))) sum
    indecomposable with ⟨v, mem, one, kernel⟩ | ⟨v, hv, one, -⟩
  · exact small (sum.left.chains_mono (later (Nat.zero_le z)) mem) one (kernel _ · trivial)
  rcases h.youngest.dichotomy l ((h.chains_at (Nat.le_refl z) (Std.le_refl _)).2
    ((On.subspace _).sub (On.point (by omega)) (On.point (by have := h.older; omega)))) sum
    indecomposable with ⟨v, mem, one, kernel⟩ | ⟨w, hw, one', -⟩
  · exact small mem one (kernel _ · (h.youngest (F := F)).alive)
  -- Both lie in the other summand, so both linear forms vanish on this one.
  refine Nat.le_trans (Nat.succ_le_succ (dim_le ((on_finite z).inter (kernel_subspace X.n fun _ => 1))
    fun c a => ⟨?_, ?_⟩)) (Nat.le_of_eq h.dim_middle)
  · have lt : z < X.n := by have := h.last; omega
    refine on_of_zero (on a) ((dot_coordinate lt).symm.trans (vanishes_of_other sum hw one'
      (fun _ => h.youngest.flat (h.youngest (F := F)).alive) (fun c chain zero => ?_) l a))
    have before {c} := h.chains_at (F := F) (c := c) (y := z - 1) (by omega) (Std.le_refl 0)
    rw [show z - 1 + 1 = z by omega] at before
    obtain ⟨a, ha, hb⟩ :=
      sum.sum.1 (before.2 (on_of_zero ((h.chains_at (Nat.le_refl z) (Std.le_refl _)).1 chain)
      ((dot_coordinate lt).symm.trans zero)))
    exact ⟨a, sum.left.chains_mono (later (by omega)) ha,
      (dot_coordinate lt).trans (before.1 (left_le sum ha) z (Nat.le_refl z)),
      sum.right.chains_mono (later (by omega)) hb⟩
  · obtain ⟨ε, pos, joined⟩ := h.all_joined (F := F)
    have up : (⟨X.f z, 0⟩ : Plane α) ≤ ⟨X.f z, ε⟩ := ⟨Std.le_refl _, pos⟩
    exact vanishes_of_other sum (sum.right.chains_mono (Std.le_trans (later (Nat.zero_le z)) up) hv) one
      (fun _ => h.oldest.flat trivial) (fun c chain zero => ⟨c,
        sum.left.boundaries_le (joined c ((h.chains_at (Nat.le_refl z) pos).1 chain) zero), zero,
        (left_subspace (sum_symm sum) _).of_zero (by grind)⟩) l (sum.left.chains_mono up a)

end Youngest

theorem summand_at_most (sorted : X.Sorted) (s : X.Semimetric) (three : 3 ≤ X.n) {m}
    (summand : (homology F X.rips).HasSummand ⟨X.f (X.n - 1), 0⟩ m) : m ≤ X.n - 2 := by
  have := (exists_youngest sorted s three).choose_spec.at_most summand; omega

end Staircode.Summands
