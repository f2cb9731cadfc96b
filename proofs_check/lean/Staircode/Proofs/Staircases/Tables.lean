import Staircode.Definitions.Stability
import Staircode.Proofs.Staircases.Ranks
/-! Augmented spaces whose distances are natural numbers. Their clusters can be decided by computation. -/
namespace Staircode.Treegrams
open Lean.Grind
attribute [local instance] Semiring.natCast
variable {α : Type} [OrderedField α] {X : Augmented α} {D : Nat → Nat → Nat} {f : Nat → α} {age : Nat → Nat}
  {n k e a b x y : Nat} {p : Plane α}

/-- A natural number as an element of the field. -/
def num (a : Nat) : α := a

theorem num_le : (num a : α) ≤ num b ↔ a ≤ b :=
  ⟨OrderedRing.le_of_natCast_le_natCast a b, OrderedRing.natCast_le_natCast_of_le a b⟩

theorem num_lt : (num a : α) < num b ↔ a < b :=
  ⟨OrderedRing.lt_of_natCast_lt_natCast a b, OrderedRing.natCast_lt_natCast_of_lt a b⟩

theorem num_add : (num (a + b) : α) = num a + num b := Semiring.natCast_add a b

theorem num_eq (a : Nat) : (num a : α) = @OfNat.ofNat α a (Semiring.ofNat a) :=
  (Semiring.ofNat_eq_natCast a).symm

def ofTable (n : Nat) (f : Nat → α) (D : Nat → Nat → Nat) : Augmented α := ⟨n, f, fun x y => num (D x y)⟩

/-- The symmetric matrix with these rows below the diagonal. -/
def lower (rows : List (List Nat)) (x y : Nat) : Nat := (rows.getD (max x y) []).getD (min x y) 0

abbrev IsMetric (n : Nat) (D : Nat → Nat → Nat) : Prop :=
  ∀ x < n, ∀ y < n, D x y = D y x ∧ (D x y = 0 ↔ x = y) ∧ ∀ z < n, D x z ≤ D x y + D y z

theorem table_metric (h : IsMetric n D) : (ofTable n f D).Metric := by
  refine ⟨fun x hx y hy => ?_, fun x hx y hy z hz => ?_⟩
  · have ⟨symm, zero, _⟩ := h x hx y hy
    simp only [ofTable, ← num_eq 0, num_lt]
    exact ⟨by rw [symm], fun e => by rw [zero.2 e], by omega⟩
  · simpa only [ofTable, ← num_add, num_le] using (h x hx y hy).2.2 z hz

theorem table_sorted : (ofTable n (num (α := α)) D).Sorted := fun _ _ _ => num_lt.2

theorem sorted_compatible (s : X.Sorted) : Compatible X.n X.f id := fun x hx y hy =>
  ⟨id, by have := s x hx y; grind⟩

/-- Staircases depend only on how the order compares the points. -/
theorem staircase_congr {age' : Nat → Nat} (same : ∀ y < X.n, x < X.n → (age x ≤ age y ↔ age' x ≤ age' y)) :
    X.staircase age x = X.staircase age' x := by
  ext p
  exact and_congr_right fun h => forall_congr' fun y => imp_congr_right fun c =>
    same y ((rips_coarsens X).right_lt c) h.1.1

theorem staircase_of_order {age' : Nat → Nat} (o : Compatible X.n X.f age)
    (strict : ∀ x < X.n, ∀ y < X.n, x ≠ y → X.f x < X.f y ∨ X.f y < X.f x) (o' : Compatible X.n X.f age') :
    X.staircase age = X.staircase age' :=
  funext fun x => staircase_congr fun y hy hx => by
    by_cases e : x = y
    · simp [e]
    rcases strict x hx y hy e with lt | lt
    · have := (o x hx y hy).2 lt; have := (o' x hx y hy).2 lt; omega
    · have := (o y hy x hx).2 lt; have := (o' y hy x hx).2 lt; omega

theorem sorted_staircase (s : X.Sorted) (o : Compatible X.n X.f age) : X.staircase age = X.staircase id :=
  staircase_of_order o (fun x hx y hy _ => by have := s x hx y; have := s y hy x; grind) (sorted_compatible s)

/-- At most the first `k` points are present at `p`, and no edge is longer than `e`. -/
structure Before (n : Nat) (f : Nat → α) (p : Plane α) (k e : Nat) : Prop where
  points : ∀ x < n, f x ≤ p.σ → x < k
  scale : p.ε < num (e + 1)

theorem Before.edge (h : Before n f p k e) (r : (ofTable n f D).rips p x y) :
    x < k ∧ y < k ∧ (x = y ∨ D x y ≤ e) := by
  obtain ⟨hx, hy, fx, fy, -, near⟩ := r
  refine ⟨h.points x hx fx, h.points y hy fy, near.imp id fun le => Nat.le_of_lt_succ ?_⟩
  exact num_lt.1 (Std.lt_of_le_of_lt le h.scale)

/-- To show that a grade is in a staircase, give a set of points, none older, that no edge leaves. -/
theorem Before.staircase (h : Before n f p k e) (inside : Nat → Bool) (born : f x ≤ p.σ) (pos : 0 ≤ p.ε)
    (closed : x < n ∧ inside x ∧ (∀ y < n, inside y → age x ≤ age y) ∧
      ∀ a < k, ∀ b < k, D a b ≤ e → inside a = inside b) : (ofTable n f D).staircase age x p := by
  refine ⟨components_self.2 (rips_self.2 ⟨closed.1, born, pos⟩), fun y c => ?_⟩
  refine closed.2.2.1 y ((rips_coarsens _).right_lt c)
    (Chain.constant inside (fun a b r => ?_) c.2 ▸ closed.2.1)
  obtain ⟨ha, hb, rfl | le⟩ := h.edge r
  · rfl
  · exact closed.2.2.2 a ha b hb le

theorem table_chain (present : ∀ i < k, f i ≤ p.σ) (scale : num e ≤ p.ε)
    (h : k ≤ n ∧ Connected (.ofDist D) k e x y) : Chain ((ofTable n f D).rips p) x y :=
  h.2.lift fun a b ⟨lt, ha, _, eq, le⟩ => .edge ⟨Nat.lt_of_lt_of_le ha h.1, show b < n by omega, present a ha,
    present b (by omega), num_eq (α := α) 0 ▸ Std.le_trans (num_le.2 (Nat.zero_le e)) scale,
    .inr (Std.le_trans (num_le.2 (eq ▸ le)) scale)⟩

theorem not_staircase (k e y : Nat) (h : age y < age x ∧ k ≤ n ∧ Connected (.ofDist D) k e x y)
    (after : f x ≤ p.σ → (∀ i < k, f i ≤ p.σ) ∧ num e ≤ p.ε) : ¬ (ofTable n f D).staircase age x p := fun s =>
  have ⟨present, scale⟩ := after (staircase_present s).2.1
  Nat.not_le_of_lt h.1 (s.2 y ⟨s.1.1, table_chain present scale h.2⟩)

/-- Among the numbers below `n`, those up to `t` are the first `k`. -/
theorem exists_floor (n : Nat) (t : α) : ∃ k, ∀ i, i < k ↔ i < n ∧ num i ≤ t := by
  obtain ⟨k, hk, min⟩ := exists_least (P := fun i => ¬ (i < n ∧ num i ≤ t)) (m := n) (by simp)
  exact ⟨k, fun i => ⟨fun h => Classical.byContradiction fun no => Nat.not_le_of_lt h (min i no),
    fun ⟨hi, le⟩ => Nat.lt_of_not_le fun ge => hk ⟨by omega, Std.le_trans (num_le.2 ge) le⟩⟩⟩

theorem table_staircase (symm : ∀ x < n, ∀ y < n, D x y = D y x) (hx : x < n) (pos : 0 ≤ p.ε)
    (present : ∀ i, i < k ↔ i < n ∧ f i ≤ p.σ) (edges : ∀ i < n, ∀ j < i, D i j ≤ e ↔ num (D i j) ≤ p.ε) :
    (ofTable n f D).staircase id x p ↔ Staircase (.ofDist D) x k e :=
  SameGraph.staircase_iff (X := ofTable n f D) (nth := id)
    ⟨by simp, fun _ _ _ h => h, present, pos, fun x hx y hy => congrArg num (symm x hx y hy), edges⟩ hx

/-- Two tables with entries up to `top` have the same staircases in the plane if they do on the grid. -/
theorem table_staircases_eq {D'} (top : Nat) (bounded : ∀ x < n, ∀ y < n,
      D x y = D y x ∧ D' x y = D' y x ∧ D x y ≤ top ∧ D' x y ≤ top)
    (same : ∀ k ≤ n, ∀ e ≤ top, ∀ x < n, Staircase (.ofDist D) x k e ↔ Staircase (.ofDist D') x k e) :
    (ofTable n (num (α := α)) D).staircase id = (ofTable n num D').staircase id := by
  ext x p
  by_cases h : x < n ∧ 0 ≤ p.ε
  case neg => constructor <;> exact fun s => (h ⟨(staircase_present s).1, (staircase_present s).2.2⟩).elim
  obtain ⟨k, present⟩ := exists_floor n p.σ
  obtain ⟨e, floor⟩ := exists_floor (top + 1) p.ε
  have pos : 0 < e := (floor 0).2 ⟨by omega, num_eq (α := α) 0 ▸ h.2⟩
  have edges {w} (le : w ≤ top) : w ≤ e - 1 ↔ num w ≤ p.ε :=
    ⟨fun h => ((floor w).1 (by omega)).2, fun h => by have := (floor w).2 ⟨by omega, h⟩; omega⟩
  rw [table_staircase (fun x hx y hy => (bounded x hx y hy).1) h.1 h.2 present
      fun i hi j hj => edges (bounded i hi j (by omega)).2.2.1,
    table_staircase (fun x hx y hy => (bounded x hx y hy).2.1) h.1 h.2 present
      fun i hi j hj => edges (bounded i hi j (by omega)).2.2.2]
  exact same k (Nat.le_of_not_lt fun h => Nat.lt_irrefl n ((present n).1 h).1) _
    (by have := ((floor (e - 1)).1 (by omega)).1; omega) x h.1

theorem exists_of_sameMultiset {P m} {I J : Nat → P → Prop} {p} (same : SameMultiset n I m J) (hx : x < n)
    (inside : I x p) : ∃ y < m, J y = I x := by
  have : 0 < count n (I · = I x) := List.length_filter_pos_iff.2 ⟨x, by simpa using hx, by simp⟩
  rw [same _ ⟨_, inside⟩] at this
  simpa using List.length_filter_pos_iff.1 this

theorem forall_lt_four {Q : Nat → Prop} : (∀ x < 4, Q x) ↔ Q 0 ∧ Q 1 ∧ Q 2 ∧ Q 3 := by
  simp [Nat.forall_lt_succ_right, and_assoc]

/-- Exchange the points `a` and `b`. -/
def swap (a b x : Nat) : Nat := if x = a then b else if x = b then a else x

end Staircode.Treegrams
