import Staircode.Proofs.Staircases.Tables
/-! The staircode determines the distances exactly in a tower of stars. There each height is a distance to the
youngest point. Elsewhere one of three changes keeps the staircode: swapping the two oldest points,
lengthening an edge that a triangle makes needless, or replacing each distance by a height. -/
namespace Staircode.Treegrams
variable {α : Type} [OrderedField α] {X : Augmented α} {d d' : Nat → Nat → α} {n k i j x y : Nat} {ε : α}

/-- `Augmented.Semimetric`, of the distances alone. -/
structure Positive (n : Nat) (d : Nat → Nat → α) : Prop where
  symm : ∀ x < n, ∀ y < n, d x y = d y x
  zero : ∀ x < n, d x x = 0
  pos : ∀ x < n, ∀ y < n, x ≠ y → 0 < d x y

theorem semimetric_iff : X.Semimetric ↔ Positive X.n X.d :=
  ⟨fun s => ⟨fun x hx y hy => (s x hx y hy).1, fun x hx => (s x hx x hx).2.1 rfl,
      fun x hx y hy => (s x hx y hy).2.2⟩,
    fun s x hx y hy => ⟨s.symm x hx y hy, fun e => e ▸ s.zero x hx, s.pos x hx y hy⟩⟩

def Linked (d : Nat → Nat → α) (k : Nat) (ε : α) := Chain fun a b => a ≤ k ∧ b ≤ k ∧ d a b ≤ ε

/-- `x` reaches an older point at the scale `ε`, when `k` is the youngest point. -/
def Conquered (d : Nat → Nat → α) (k : Nat) (ε : α) (x : Nat) : Prop := ∃ y < x, Linked d k ε x y

def SameHeights (n : Nat) (d d' : Nat → Nat → α) : Prop :=
  ∀ k < n, ∀ ε, ∀ x ≤ k, Conquered d k ε x ↔ Conquered d' k ε x

theorem Linked.neighbour (c : Linked d k ε x y) (s : Positive n d) (hk : k < n) (ne : x ≠ y) :
    ∃ z ≤ k, z ≠ x ∧ d x z ≤ ε := by
  obtain ⟨z, ne, e | e⟩ := has_edge c ne
  · exact ⟨z, e.2.1, ne, e.2.2⟩
  · exact ⟨z, e.1, ne, s.symm z (by omega) x (by omega) ▸ e.2.2⟩

theorem Conquered.neighbour (c : Conquered d k ε x) (s : Positive n d) (hk : k < n) :
    ∃ z ≤ k, z ≠ x ∧ d x z ≤ ε :=
  let ⟨_, lt, c⟩ := c
  c.neighbour s hk (by omega)

theorem sorted_le (s : X.Sorted) (hx : x < X.n) (hk : k < X.n) : X.f x ≤ X.f k ↔ x ≤ k := by
  have := s x hx k; have := s k hk x; grind

theorem staircase_iff_not_conquered (s : X.Sorted) (hk : k < X.n) :
    X.staircase id x ⟨X.f k, ε⟩ ↔ x ≤ k ∧ 0 ≤ ε ∧ ¬ Conquered X.d k ε x := by
  have present {a} : a < X.n ∧ X.f a ≤ X.f k ↔ a ≤ k :=
    ⟨fun h => (sorted_le s h.1 hk).1 h.2, fun h => ⟨by omega, (sorted_le s (by omega) hk).2 h⟩⟩
  refine ⟨fun st => ?_, fun ⟨le, pos, free⟩ => ?_⟩
  · have ⟨hx, born, pos⟩ := staircase_present st
    refine ⟨present.1 ⟨hx, born⟩, pos, fun ⟨y, lt, c⟩ => Nat.not_le_of_lt lt (st.2 y ⟨st.1.1, c.lift ?_⟩)⟩
    exact fun a b ⟨ha, hb, le⟩ =>
      .edge ⟨(present.2 ha).1, (present.2 hb).1, (present.2 ha).2, (present.2 hb).2, pos, .inr le⟩
  · refine ⟨components_self.2 (rips_self.2 ⟨(present.2 le).1, (present.2 le).2, pos⟩), fun y c => ?_⟩
    refine Nat.le_of_not_lt fun lt => free ⟨y, lt, c.2.lift ?_⟩
    rintro a b ⟨ha, hb, fa, fb, -, rfl | le⟩
    · exact .refl a
    · exact .edge ⟨present.1 ⟨ha, fa⟩, present.1 ⟨hb, fb⟩, le⟩

/-- Births tell the staircases apart, so equal multisets are equal point by point. -/
theorem sameMultiset_iff (s : X.Sorted) (pd : Positive X.n X.d) (pd' : Positive X.n d) :
    SameMultiset X.n (X.staircase id) X.n (Augmented.staircase { X with d } id) ↔ SameHeights X.n X.d d := by
  have iff {x ε k} := staircase_iff_not_conquered (x := x) (ε := ε) (k := k) s
  have iff' {x ε k} := staircase_iff_not_conquered (X := { X with d }) (x := x) (ε := ε) (k := k) s
  refine ⟨fun same k hk ε x le => ?_, fun same => ?_⟩
  · have hx : x < X.n := by omega
    have corner := staircase_ray (age := id) (semimetric_iff.2 pd) hx (Std.le_refl _)
    obtain ⟨y, hy, eq⟩ := exists_of_sameMultiset same hx corner
    have corner' := staircase_ray (X := { X with d }) (age := id) (semimetric_iff.2 pd') hy (Std.le_refl _)
    obtain rfl : y = x := Nat.le_antisymm ((iff' hx).1 (eq ▸ corner)).1 ((iff hy).1 (eq ▸ corner')).1
    have := (iff' (x := y) (ε := ε) hk).symm.trans (eq ▸ iff hk)
    have positive {d} (pd : Positive X.n d) (c : Conquered d k ε y) : 0 ≤ ε := by
      obtain ⟨z, hz, ne, le⟩ := c.neighbour pd hk
      exact Std.le_trans (Std.le_of_lt (pd.pos y hx z (by omega) ne.symm)) le
    have := positive pd; have := positive pd'
    clear iff iff' same positive; grind
  · suffices ∀ d d', SameHeights X.n d d' → ∀ x p, Augmented.staircase { X with d } id x p →
        Augmented.staircase { X with d := d' } id x p by
      have : X.staircase id = Augmented.staircase { X with d } id := by
        ext x p; exact ⟨this _ _ same x p, this _ _ (fun k hk ε x le => (same k hk ε x le).symm) x p⟩
      exact fun _ _ => by rw [this]
    intro d d' same x ⟨σ, ε⟩ st
    have ⟨hx, born, _⟩ := staircase_present st
    obtain ⟨k, hk, -, -, sublevel⟩ := youngest_present (sorted_compatible s) hx born
    rw [← column_congr (X := { X with d }) sublevel,
      staircase_iff_not_conquered (X := { X with d }) s hk] at st
    rw [← column_congr (X := { X with d := d' }) sublevel,
      staircase_iff_not_conquered (X := { X with d := d' }) s hk]
    exact ⟨st.1, st.2.1, mt (same k hk ε x st.1).2 st.2.2⟩

/-! ### A tower of stars is determined -/

/-- The edges at each point `k` form a minimum spanning tree of the points up to `k`. -/
def Stars (n : Nat) (d : Nat → Nat → α) : Prop := ∀ k < n, ∀ i < k, ∀ j < k, i ≠ j → d k j ≤ d i j

theorem conquered_in_stars (s : Positive n d) (stars : Stars n d) (hk : k < n) (hx : x ≤ k) :
    Conquered d k ε x ↔ (x = k ∨ d k x ≤ ε) ∧ ∃ y < x, d k y ≤ ε := by
  have spoke {a b} (c : Linked d k ε a b) (ne : a ≠ b) (ha : a < k) : d k a ≤ ε := by
    obtain ⟨z, hz, ne, le⟩ := c.neighbour s hk ne
    rw [s.symm a (by omega) z (by omega)] at le
    rcases Nat.lt_or_eq_of_le hz with lt | rfl
    · exact Std.le_trans (stars k hk z lt a ha ne) le
    · exact le
  refine ⟨fun ⟨y, lt, c⟩ => ⟨(Nat.eq_or_lt_of_le hx).imp id (spoke c (by omega)), y, lt,
    spoke (Chain.symm c) (by omega) (by omega)⟩, fun ⟨near, y, lt, le⟩ => ⟨y, lt, ?_⟩⟩
  refine Chain.trans (y := k) ?_ (.edge ⟨Nat.le_refl k, by omega, le⟩)
  rcases near with rfl | near
  · exact .refl _
  · exact .symm (.edge ⟨Nat.le_refl k, hx, near⟩)

theorem tower_determined (s : Positive X.n X.d) (s' : Positive X.n d) (tower : X.TowerOfStars)
    (same : SameHeights X.n X.d d) (k) : k < X.n → ∀ j < k, d k j = X.d k j := by
  induction k using Nat.strongRecOn with
  | _ k ih =>
    intro hk
    have stars : Stars X.n X.d := fun k hk i hi j hj ne => Std.le_of_lt (tower k hk i hi j hj ne).2.2
    have heights {ε x} (hx : x ≤ k) := (same k hk ε x hx).symm.trans (conquered_in_stars s stars hk hx)
    have shortest (j) (hj : j < k) : X.d k 0 ≤ X.d k j := by
      by_cases e : 0 = j
      · simp [e]
      · have := tower k hk 0 (by omega) j hj e; exact this.1 ▸ this.2.1
    have lower (j) (hj : j < k) : X.d k 0 ≤ d k j :=
      let ⟨_, y, hy, le⟩ := (heights (ε := d k j) (Nat.le_refl k)).1
        ⟨j, hj, .edge ⟨Nat.le_refl k, by omega, Std.le_refl _⟩⟩
      Std.le_trans (shortest y hy) le
    -- The edges from `j` to the points before `k` are too long, so its first edge goes to `k`.
    have upper {j y} (hj : j < k) (ne : j ≠ y) (c : Linked d k (X.d k j) j y) : d k j ≤ X.d k j := by
      obtain ⟨z, hz, ne, le⟩ := c.neighbour s' hk ne
      rcases Nat.lt_or_eq_of_le hz with lt | rfl
      · have : d j z = X.d z j := by
          rcases Nat.lt_or_gt_of_ne ne with h | h
          · rw [ih j hj (by omega) z h, s.symm j (by omega) z (by omega)]
          · rw [s'.symm j (by omega) z (by omega), ih z lt (by omega) j h]
        exact (Std.not_le_of_gt (tower k hk z lt j hj ne).2.2 (this ▸ le)).elim
      · exact s'.symm j (by omega) z hk ▸ le
    intro j hj
    have first : d k 0 = X.d k 0 := by
      refine Std.le_antisymm ?_ (lower 0 (by omega))
      have eq : 1 = k ∨ X.d k 1 ≤ X.d k 0 := Classical.or_iff_not_imp_left.2 fun _ => by
        simp [(tower k hk 0 (by omega) 1 (by omega) (by omega)).1]
      obtain ⟨y, hy, c⟩ := (heights (x := 1) (by omega)).2 ⟨eq, 0, by omega, Std.le_refl _⟩
      obtain rfl : y = 0 := by omega
      exact upper (by omega) (by omega) (Chain.symm c)
    rcases Nat.eq_zero_or_pos j with rfl | pos
    · exact first
    obtain ⟨y, hy, c⟩ := (heights (Nat.le_of_lt hj)).2 ⟨.inr (Std.le_refl _), 0, pos, shortest j hj⟩
    refine Std.le_antisymm (upper hj (by omega) c)
      (Or.resolve_left ((heights (Nat.le_of_lt hj)).1 ?_).1 (by omega))
    exact ⟨0, pos, .trans (.symm (.edge ⟨Nat.le_refl k, by omega, Std.le_refl _⟩))
      (.edge ⟨Nat.le_refl k, by omega, first ▸ lower j hj⟩)⟩

/-! ### Three changes that keep the staircode -/

theorem conquered_swap (eq : ∀ a b, d' (swap 0 1 a) (swap 0 1 b) = d a b) (hx : x ≤ k)
    (c : Conquered d k ε x) : Conquered d' k ε x := by
  obtain ⟨y, lt, c⟩ := c
  have stays {a} (h : a ≤ k) : swap 0 1 a ≤ k := by grind [swap]
  have : Linked d' k ε (swap 0 1 x) (swap 0 1 y) := by
    clear hx lt
    induction c with
    | edge e => exact .edge ⟨stays e.1, stays e.2.1, eq _ _ ▸ e.2.2⟩
    | refl => exact .refl _
    | symm _ ih => exact .symm ih
    | trans _ _ a b => exact .trans a b
  by_cases e : x = 1
  · obtain rfl : y = 0 := by omega
    subst e; exact ⟨0, lt, .symm this⟩
  · exact ⟨swap 0 1 y, by grind [swap], (show swap 0 1 x = x by grind [swap]) ▸ this⟩

/-- No other distances with values in `A` have the same heights. -/
def Rigid (A : α → Prop) (n : Nat) (d : Nat → Nat → α) : Prop :=
  ∀ d', Positive n d' → (∀ x < n, ∀ y < n, x ≠ y → A (d' x y)) → SameHeights n d d' →
    ∀ x < n, ∀ y < n, d' x y = d x y

variable {A : α → Prop} (rigid : Rigid A n d) (s : Positive n d)
  (values : ∀ x < n, ∀ y < n, x ≠ y → A (d x y))
include rigid s values

theorem rigid_swap (hk : k < n) (big : 2 ≤ k) : d k 0 = d k 1 := by
  have twice (a) : swap 0 1 (swap 0 1 a) = a := by grind [swap]
  have lt {a} (h : a < n) : swap 0 1 a < n := by grind [swap]
  have ne {a b} (h : a ≠ b) : swap 0 1 a ≠ swap 0 1 b := fun e => h (by rw [← twice a, e, twice])
  have := rigid (fun a b => d (swap 0 1 a) (swap 0 1 b))
    ⟨fun x hx y hy => s.symm _ (lt hx) _ (lt hy), fun x hx => s.zero _ (lt hx),
      fun x hx y hy h => s.pos _ (lt hx) _ (lt hy) (ne h)⟩
    (fun x hx y hy h => values _ (lt hx) _ (lt hy) (ne h))
    (fun k _ ε x hx => ⟨conquered_swap (by simp [twice]) hx, conquered_swap (fun _ _ => rfl) hx⟩)
    k hk 1 (by omega)
  rwa [show swap 0 1 k = k by unfold swap; rw [if_neg (by omega), if_neg (by omega)]] at this

theorem rigid_triangle (hk : k < n) (hi : i < k) (hj : j < k) (ne : i ≠ j) (longer : ∃ v, A v ∧ d k j < v) :
    ¬ (d k i ≤ d k j ∧ d i j ≤ d k j) := fun ⟨ki, ij⟩ => by
  obtain ⟨v, allowed, lt⟩ := longer
  let d' a b := if a = k ∧ b = j ∨ a = j ∧ b = k then v else d a b
  have jk := s.symm j (by omega) k hk
  have kj := s.pos k hk j (by omega) (by omega)
  have same (m ε x y) : Linked d m ε x y ↔ Linked d' m ε x y := by
    clear rigid s values
    have detour (hm : k ≤ m) (le : d k j ≤ ε) : Linked d' m ε k j :=
      .trans (y := i) (.edge ⟨hm, by omega, by grind⟩) (.edge ⟨by omega, by omega, by grind⟩)
    refine ⟨Chain.lift fun a b ⟨ha, hb, le⟩ => ?_,
      Chain.lift fun a b ⟨ha, hb, le⟩ => .edge ⟨ha, hb, by grind⟩⟩
    by_cases h : a = k ∧ b = j ∨ a = j ∧ b = k
    · obtain ⟨rfl, rfl⟩ | ⟨rfl, rfl⟩ := h
      · exact detour ha le
      · exact .symm (detour hb (jk ▸ le))
    · exact .edge ⟨ha, hb, by simpa only [d', if_neg h] using le⟩
  have := rigid d' ⟨fun x hx y hy => by have := s.symm x hx y hy; grind,
      fun x hx => by have := s.zero x hx; grind,
      fun x hx y hy h => by have := s.pos x hx y hy h; grind⟩
    (fun x hx y hy h => by simp only [d']; split; exact allowed; exact values x hx y hy h)
    (fun m _ ε x _ => by simp only [Conquered, same]) k hk j (by omega)
  simp [d'] at this
  exact Std.lt_irrefl (this ▸ lt)

theorem rigid_shortest (stars : Stars n d) (hk : k < n) (hj : j < k) : d k 0 ≤ d k j := by
  -- `d k (pick k j)` is the height of `j` when `k` is the youngest point, or that of `k` if `j = 0`.
  have : ∀ k j, ∃ i, j < k → i < k ∧ ∀ ε, d k i ≤ ε ↔
      if j = 0 then ∃ y < k, d k y ≤ ε else d k j ≤ ε ∧ ∃ y < j, d k y ≤ ε := fun k j => by
    clear rigid s values stars hk hj
    have nearest (m) (pos : 0 < m) : ∃ i < m, ∀ ε, d k i ≤ ε ↔ ∃ y < m, d k y ≤ ε := by
      obtain ⟨i, hi, -, best⟩ := exists_best_below m (fun _ => True) (d k · ≥ d k ·) (by grind) (by grind)
        ⟨0, pos, trivial⟩
      exact ⟨i, hi, fun ε => ⟨fun h => ⟨i, hi, h⟩, fun ⟨y, hy, h⟩ => Std.le_trans (best y hy trivial) h⟩⟩
    by_cases hj : j < k
    case neg => exact ⟨0, (absurd · hj)⟩
    by_cases zero : j = 0
    · simpa [zero, show 0 < k by omega] using nearest k (by omega)
    obtain ⟨i, hi, iff⟩ := nearest j (by omega)
    simp only [if_neg zero, ← iff]
    clear iff nearest
    by_cases le : d k i ≤ d k j
    · exact ⟨j, by grind⟩
    · exact ⟨i, by grind⟩
  obtain ⟨pick, spec⟩ := Classical.skolem.1 fun k => Classical.skolem.1 (this k)
  obtain ⟨d', below, above, diagonal⟩ : ∃ d' : Nat → Nat → α, (∀ a, ∀ b < a, d' a b = d a (pick a b)) ∧
      (∀ a b, d' a b = d' b a) ∧ ∀ a, d' a a = 0 :=
    ⟨fun a b => if a = b then 0 else d (max a b) (pick (max a b) (min a b)),
      fun a b h => by
        simp [Nat.ne_of_gt h, Nat.max_eq_left (Nat.le_of_lt h), Nat.min_eq_right (Nat.le_of_lt h)],
      fun a b => by simp only [eq_comm (a := a), Nat.max_comm a, Nat.min_comm a], by simp⟩
  have old (Q : α → Prop) (h : ∀ x < n, ∀ y < n, x ≠ y → Q (d x y)) :
      ∀ x < n, ∀ y < n, x ≠ y → Q (d' x y) := by
    have (a) (ha : a < n) (b) (lt : b < a) : Q (d' a b) :=
      have := (spec a b lt).1
      below a b lt ▸ h a ha _ (by omega) (by omega)
    intro x hx y hy ne
    exact (Nat.lt_or_gt_of_ne ne).elim (above y x ▸ this y hy x) (this x hx y)
  have s' : Positive n d' := ⟨fun x _ y _ => above x y, fun x _ => diagonal x, old _ s.pos⟩
  have first {k ε} (h : 0 < k) : d' k 0 ≤ ε ↔ ∃ y < k, d k y ≤ ε := by simp [below k 0 h, (spec k 0 h).2]
  have later {k j ε} (pos : 0 < j) (h : j < k) : d' k j ≤ ε ↔ d k j ≤ ε ∧ ∃ y < j, d k y ≤ ε := by
    simp [below k j h, (spec k j h).2, Nat.ne_of_gt pos]
  have stars' : Stars n d' := fun k hk => by
    have both {a b} (lt : b < a) (ha : a < k) {ε} (le : d' a b ≤ ε) : d' k a ≤ ε ∧ d' k b ≤ ε := by
      have ends {y} (hy : y < a) (le : d a y ≤ ε) : d k a ≤ ε ∧ d k y ≤ ε :=
        ⟨Std.le_trans (stars k hk y (by omega) a ha (by omega)) (s.symm a (by omega) y (by omega) ▸ le),
          Std.le_trans (stars k hk a ha y (by omega) (by omega)) le⟩
      rcases Nat.eq_zero_or_pos b with rfl | pos
      · obtain ⟨y, hy, le⟩ := (first lt).1 le
        exact ⟨(later lt ha).2 ⟨(ends hy le).1, y, hy, (ends hy le).2⟩,
          (first (by omega)).2 ⟨y, by omega, (ends hy le).2⟩⟩
      · obtain ⟨le, y, hy, le'⟩ := (later pos lt).1 le
        exact ⟨(later (by omega) ha).2 ⟨(ends lt le).1, b, lt, (ends lt le).2⟩,
          (later pos (by omega)).2 ⟨(ends lt le).2, y, hy, (ends (by omega) le').2⟩⟩
    intro i hi j hj ne
    rcases Nat.lt_or_gt_of_ne ne with lt | lt
    · exact above j i ▸ (both lt hj (Std.le_refl _)).1
    · exact (both lt hi (Std.le_refl _)).2
  have same : SameHeights n d d' := fun k hk ε x hx => by
    rw [conquered_in_stars s stars hk hx, conquered_in_stars s' stars' hk hx]
    constructor
    · intro ⟨near, y, hy, le⟩
      refine ⟨?_, 0, by omega, (first (by omega)).2 ⟨y, by omega, le⟩⟩
      exact (Nat.eq_or_lt_of_le hx).imp id fun lt =>
        (later (by omega) lt).2 ⟨near.resolve_left (by omega), y, hy, le⟩
    · intro ⟨near, y, hy, le⟩
      rcases Nat.eq_or_lt_of_le hx with rfl | lt
      · exact ⟨.inl rfl, _, (spec x y hy).1, below x y hy ▸ le⟩
      · exact ((later (by omega) lt).1 (near.resolve_left (by omega))).imp .inr id
  rw [← rigid d' s' (old _ values) same k hk 0 (by omega)]
  exact (first (by omega)).2 ⟨j, hj, Std.le_refl _⟩

theorem rigid_tower (f : Nat → α) (longer : ∀ x < n, ∀ y < x, ∃ v, A v ∧ d x y < v) :
    Augmented.TowerOfStars ⟨n, f, d⟩ := by
  have strict (k) (hk : k < n) (i) (hi : i < k) (j) (hj : j < k) (ne : i ≠ j) : d k j < d i j := by
    have := rigid_triangle rigid s values hk hi hj ne (longer k hk j hj)
    have := rigid_triangle rigid s values hk hj hi ne.symm (longer k hk i hi)
    have := s.symm i (by omega) j (by omega)
    clear longer values; grind
  intro k hk i hi j hj ne
  have eq := rigid_swap rigid s values hk (by omega)
  exact ⟨eq, show d k 1 ≤ _ from eq ▸ rigid_shortest rigid s values
    (fun k hk i hi j hj ne => Std.le_of_lt (strict k hk i hi j hj ne)) hk hj, strict k hk i hi j hj ne⟩

end Staircode.Treegrams
