import Staircode.Proofs.Strata.Generators
import Staircode.Proofs.Staircases.Ranks
/-! An encoding of an augmented space gives monotone maps from its plane to the grid and back, which keep the
clusters. Every augmented space has an encoding. -/
namespace Staircode.Strata
open Treegrams
variable {α : Type} [OrderedField α] {X : Augmented α} {age nth : Nat → Nat} {D : Nat → Nat → Nat}
  {sizes : List Nat} {n : Nat}

/-- `nth` permutes the first `n` numbers, and `place` undoes it. -/
structure Renumbers (n : Nat) (nth place : Nat → Nat) : Prop where
  place_nth (i) : place (nth i) = i
  nth_place (x) : nth (place x) = x
  lt (i) : nth i < n ↔ i < n

theorem Renumbers.place_lt {place} (r : Renumbers n nth place) (x) : place x < n ↔ x < n := by
  rw [← r.lt, r.nth_place]

/-- Renumbered, the clusters of `X` at `p` are those of `D` at `(k, e)`. -/
def Agree (X : Augmented α) (nth : Nat → Nat) (D : Nat → Nat → Nat) (p : Plane α) (k e : Nat) : Prop :=
  ∀ i j, components X.rips p (nth i) (nth j) ↔ i < k ∧ Connected (.ofDist D) k e i j

structure Chart (X : Augmented α) (age : Nat → Nat) (D : Nat → Nat → Nat) (K : Nat → Prop) where
  (nth place : Nat → Nat) (size rank : α → Nat) (sigma scale : Nat → α)
  renumbers : Renumbers X.n nth place
  sorted : ∀ i < X.n, ∀ j < X.n, age (nth i) < age (nth j) ↔ i < j
  bound : ∀ k, K k → k ≤ X.n
  empty : K 0
  attained (σ) : K (size σ)
  size_mono {s t} : s ≤ t → size s ≤ size t
  rank_mono {s t} : s ≤ t → rank s ≤ rank t
  sigma_mono {k k'} : K k → K k' → k ≤ k' → sigma k ≤ sigma k'
  scale_mono {e e'} : e ≤ e' → scale e ≤ scale e'
  present (σ i) : i < size σ ↔ i < X.n ∧ X.f (nth i) ≤ σ
  size_sigma {k} : K k → size (sigma k) = k
  down (σ) {ε} : 0 ≤ ε → Agree X nth D ⟨σ, ε⟩ (size σ) (rank ε)
  up (σ e) : Agree X nth D ⟨σ, scale e⟩ (size σ) e

theorem exists_renumbering (points : ∀ x, x < n ↔ ∃ i < n, nth i = x)
    (injective : ∀ i < n, ∀ j < n, nth i = nth j → i = j) :
    ∃ e place, Renumbers n e place ∧ e = fun i => if i < n then nth i else i := by
  let e i := if i < n then nth i else i
  have lt (i) : e i < n ↔ i < n := by
    by_cases h : i < n <;> simp only [e, h, if_true, if_false, iff_true]
    exact (points _).2 ⟨i, h, rfl⟩
  have onto (x) : ∃ i, e i = x := by
    by_cases h : x < n
    · obtain ⟨i, hi, rfl⟩ := (points x).1 h; exact ⟨i, if_pos hi⟩
    · exact ⟨x, if_neg h⟩
  obtain ⟨place, spec⟩ := Classical.axiomOfChoice onto
  refine ⟨e, place, ⟨fun i => ?_, spec, lt⟩, rfl⟩
  have same := spec (e i)
  have side : place (e i) < n ↔ i < n := by rw [← lt, same, lt]
  generalize place (e i) = j at same side
  by_cases h : i < n <;> simp only [e, side, h, if_true, if_false] at same
  · exact injective j (side.2 h) i h same
  · exact same

/-- Two scales that order some values alike can be rounded down to each other. -/
theorem exists_rounding (L : List (Nat × α)) (zero : (0, 0) ∈ L)
    (alike : ∀ a ∈ L, ∀ b ∈ L, a.1 ≤ b.1 ↔ a.2 ≤ b.2) :
    ∃ (rank : α → Nat) (scale : Nat → α), (∀ {s t}, s ≤ t → rank s ≤ rank t) ∧
      (∀ {e e'}, e ≤ e' → scale e ≤ scale e') ∧ (∀ ε, 0 ≤ ε → ∀ a ∈ L, a.1 ≤ rank ε ↔ a.2 ≤ ε) ∧
      ∀ e, ∀ a ∈ L, a.1 ≤ e ↔ a.2 ≤ scale e := by
  have best (Q : Nat × α → Prop) (h : Q (0, 0)) := exists_best L Q (·.1 ≤ ·.1)
    (fun _ _ _ _ => Nat.le_total ..) (fun _ _ _ => Nat.le_trans) ⟨_, zero, h⟩
  obtain ⟨up, hu⟩ := Classical.axiomOfChoice fun e => best (·.1 ≤ e) (Nat.zero_le _)
  obtain ⟨down, hd⟩ := Classical.axiomOfChoice fun ε : α =>
    best (fun a => a.2 ≤ ε ∨ a.2 ≤ 0) (.inr (Std.le_refl _))
  refine ⟨fun ε => (down ε).1, fun e => (up e).2,
    fun le => (hd _).2.2 _ (hd _).1 ((hd _).2.1.imp_left (Std.le_trans · le)),
    fun le => (alike _ (hu _).1 _ (hu _).1).1 ((hu _).2.2 _ (hu _).1 (Nat.le_trans (hu _).2.1 le)),
    fun ε pos a ha => ⟨fun le => ?_, fun le => (hd ε).2.2 a ha (.inl le)⟩, fun e a ha => ?_⟩
  · exact Std.le_trans ((alike a ha _ (hd ε).1).1 le) ((hd ε).2.1.elim id (Std.le_trans · pos))
  · rw [← alike a ha _ (hu e).1]
    exact ⟨(hu e).2.2 a ha, (Nat.le_trans · (hu e).2.1)⟩

namespace Encodes
variable (h : X.Encodes age nth D sizes)
include h

theorem lt {i} (hi : i < X.n) : nth i < X.n := (h.points _).2 ⟨i, hi, rfl⟩

theorem age_lt {i j} (hi : i < X.n) (hj : j < X.n) : age (nth i) < age (nth j) ↔ i < j := by
  have := h.sorted i hi j; have := h.sorted j hj i; clear h; grind

theorem f_le {i j} (le : i ≤ j) (hj : j < X.n) : X.f (nth i) ≤ X.f (nth j) :=
  Std.not_lt.1 fun older => Nat.not_lt.2 le <| (age_lt h hj (by omega)).1 <|
    (h.compatible _ (lt h hj) _ (lt h (by omega))).2 older

theorem bound (k) (hk : k ∈ sizes) : k ≤ X.n := ((h.sizes k).1 hk).1

theorem symm (hd : X.Dissimilarity) (i) (hi : i < X.n) (j) (hj : j < X.n) : D i j = D j i :=
  have e := (hd _ (lt h hi) _ (lt h hj)).1
  Nat.le_antisymm ((h.order i hi j hj j hj i hi).2 (Std.le_of_eq e))
    ((h.order j hj i hi i hi j hj).2 (Std.le_of_eq e.symm))

theorem zero_iff (hd : X.Dissimilarity) {i j} (hi : i < X.n) (hj : j < X.n) :
    D i j ≤ 0 ↔ X.d (nth i) (nth j) ≤ 0 := by
  have := h.order i hi j hj i hi i hi
  rwa [h.zero i hi, (hd _ (lt h hi) _ (lt h hi)).2.2] at this

theorem exists_size (σ : α) : ∃ k ∈ sizes, ∀ i, i < k ↔ i < X.n ∧ X.f (nth i) ≤ σ := by
  obtain ⟨k, hk, min⟩ := exists_least (P := fun i => ¬ (i < X.n ∧ X.f (nth i) ≤ σ)) (m := X.n) (by simp)
  have present (i) : i < k ↔ i < X.n ∧ X.f (nth i) ≤ σ :=
    ⟨fun lt => Classical.byContradiction fun no => Nat.not_le.2 lt (min i no),
      fun ⟨hi, le⟩ => Nat.lt_of_not_le fun ge => hk ⟨by omega, Std.le_trans (f_le h ge hi) le⟩⟩
  exact ⟨k, (h.sizes k).2 ⟨min _ (by simp), fun i hi j hj le => Std.lt_of_le_of_lt ((present i).1 hi).2
    (Std.not_le.1 fun born => Nat.not_lt.2 le ((present j).2 ⟨hj, born⟩))⟩, present⟩

theorem exists_sigma (k) : ∃ σ, k ∈ sizes → ∀ i, i < k ↔ i < X.n ∧ X.f (nth i) ≤ σ := by
  cases k with
  | zero => exact ⟨X.f (nth 0) - 1, fun _ i => ⟨nofun, fun ⟨hi, le⟩ => by
      have := f_le h (Nat.zero_le i) hi; clear h; grind⟩⟩
  | succ k =>
    refine ⟨X.f (nth k), fun hk i => ?_⟩
    obtain ⟨le, gap⟩ := (h.sizes _).1 hk
    exact ⟨fun lt => ⟨by omega, f_le h (by omega) le⟩,
      fun ⟨hi, born⟩ => Nat.lt_of_not_le fun ge => Std.not_le.2 (gap k (by omega) i hi ge) born⟩

theorem chart (hd : X.Dissimilarity) :
    ∃ C : Chart X age D (· ∈ sizes), C.nth = fun i => if i < X.n then nth i else i := by
  obtain ⟨e, place, r, extension⟩ := exists_renumbering h.points fun i hi j hj eq => by
    have := age_lt h hi hj; have := age_lt h hj hi; rw [eq] at *; omega
  have same (i) (hi : i < X.n) : e i = nth i := extension ▸ if_pos hi
  obtain ⟨size, present⟩ := Classical.axiomOfChoice (exists_size h)
  obtain ⟨sigma, spec⟩ := Classical.axiomOfChoice (exists_sigma h)
  let L := (0, 0) :: (List.range X.n).flatMap fun i => (List.range X.n).map fun j =>
    (D i j, X.d (nth i) (nth j))
  have mem {a} : a ∈ L ↔ a = (0, 0) ∨ ∃ i < X.n, ∃ j < X.n, (D i j, X.d (nth i) (nth j)) = a := by simp [L]
  obtain ⟨rank, scale, rank_mono, scale_mono, down, up⟩ := exists_rounding L (.head _) fun _ u _ v => by
    obtain rfl | ⟨i, hi, j, hj, rfl⟩ := mem.1 u <;> obtain rfl | ⟨a, ha, b, hb, rfl⟩ := mem.1 v
    · exact iff_of_true (Nat.le_refl _) (Std.le_refl _)
    · exact iff_of_true (Nat.zero_le _) (hd _ (lt h ha) _ (lt h hb)).2.1
    · exact zero_iff h hd hi hj
    · exact h.order i hi j hj a ha b hb
  have agree (σ) {ε w} (pos : 0 ≤ ε) (edges : ∀ a ∈ L, a.1 ≤ w ↔ a.2 ≤ ε) :
      Agree X e D ⟨σ, ε⟩ (size σ) w := by
    have g : SameGraph X age nth ⟨σ, ε⟩ D (size σ) w := ⟨h.points, h.sorted, (present σ).2, pos,
      fun x hx y hy => (hd x hx y hy).1, fun i hi j hj => edges _ (mem.2 (.inr ⟨i, hi, j, by omega, rfl⟩))⟩
    have := bound h _ (present σ).1
    intro i j
    by_cases both : i < X.n ∧ j < X.n
    · rw [same i both.1, same j both.2]; exact g.components_iff both.1 both.2
    · refine iff_of_false (fun c => both ?_) fun ⟨_, c⟩ => by have := c.present; omega
      exact ⟨(r.lt i).1 c.1.1, (r.lt j).1 ((rips_coarsens X).right_lt c)⟩
  have size_mono {s t} (le : s ≤ t) : size s ≤ size t := Nat.le_of_not_lt fun lt =>
    Nat.lt_irrefl _ (((present t).2 _).2 ((((present s).2 _).1 lt).imp_right (Std.le_trans · le)))
  have size_sigma {k} (hk : k ∈ sizes) : size (sigma k) = k := by
    have iff (i) := ((present (sigma k)).2 i).trans (spec k hk i).symm
    have := iff k; have := iff (size (sigma k)); omega
  refine ⟨⟨e, place, size, rank, sigma, scale, r,
    fun i hi j hj => by rw [same i hi, same j hj, age_lt h hi hj], bound h,
    (h.sizes 0).2 ⟨Nat.zero_le _, nofun⟩,
    fun σ => (present σ).1, size_mono, rank_mono, fun {k k'} hk hk' le => ?_, scale_mono,
    fun σ i => ((present σ).2 i).trans (and_congr_right fun hi => by rw [same i hi]), size_sigma,
    fun σ _ pos => agree σ pos (down _ pos), fun σ w =>
    agree σ ((up w _ (.head _)).1 (Nat.zero_le _)) (up w)⟩, extension⟩
  refine (Std.le_total (a := sigma k) (b := sigma k')).elim id fun ge => ?_
  have := size_mono ge
  rw [size_sigma hk, size_sigma hk'] at this
  rw [Nat.le_antisymm le this]; exact Std.le_refl _

/-- Without ties, every size is that of a sublevel set. -/
theorem all_sizes (injective : X.Injective) : (· ∈ sizes) = (· ≤ X.n) := by
  refine funext fun k => propext ⟨bound h k, fun le => (h.sizes k).2 ⟨le, fun i hi j hj ge => ?_⟩⟩
  refine Std.lt_of_le_of_ne (f_le h (by omega) hj) fun eq => ?_
  have := h.sorted j hj i (by omega)
  rw [injective _ (lt h (by omega)) _ (lt h hj) eq] at this; omega

end Encodes

theorem exists_encoding (hd : X.Dissimilarity) (o : Compatible X.n X.f age) :
    ∃ nth D sizes, X.Encodes age nth D sizes := by
  classical
  obtain ⟨nth, _, rank, r⟩ := exists_ranking o
  have lt {i} (hi : i < X.n) : nth i < X.n := (r.points _).2 ⟨i, hi, rfl⟩
  have floor {i j} (hi : i < X.n) (hj : j < X.n) : rank 0 ≤ rank (X.d (nth i) (nth j)) := by
    have := (r.ranks _ (lt hi) _ (lt hi) (X.d (nth i) (nth j))).2
    rw [(hd _ (lt hi) _ (lt hi)).2.2] at this
    exact this (hd _ (lt hi) _ (lt hj)).2.1
  refine ⟨nth, fun i j => rank (X.d (nth i) (nth j)) - rank 0,
    (List.range (X.n + 1)).filter fun k => ∀ i < k, ∀ j < X.n, k ≤ j → X.f (nth i) < X.f (nth j),
    o, r.points, r.sorted, by simp [Nat.lt_succ_iff], fun i hi j hj a ha b hb => ?_, fun i hi => ?_⟩
  · rw [← r.ranks _ (lt hi) _ (lt hj)]; have := floor hi hj; have := floor ha hb; omega
  · rw [(hd _ (lt hi) _ (lt hi)).2.2, Nat.sub_self]

end Staircode.Strata
