import Staircode.Proofs.Strata.Plane
import Staircode.Proofs.Staircases.Tables
/-! Metric spaces on any number of points, given by the order of their edges. -/
namespace Staircode.Strata
open Treegrams
variable {α F : Type} [OrderedField α] [Lean.Grind.Field F] {D o : Nat → Nat → Nat} {f : Nat → α}
  {n B k ε v x y : Nat}

/-- The edge from `v` to the older `y` has the length `B + o v y`. -/
def ofOrder (B : Nat) (o : Nat → Nat → Nat) (x y : Nat) : Nat :=
  if x = y then 0 else B + o (max x y) (min x y)

theorem ofOrder_of_lt (lt : y < v) : ofOrder B o v y = B + o v y := by
  rw [ofOrder, if_neg (by omega), Nat.max_eq_left (by omega), Nat.min_eq_right (by omega)]

/-- No length is twice another. -/
theorem ofOrder_metric (small : ∀ v < n, ∀ y < v, o v y < B) : IsMetric n (ofOrder B o) := fun x hx y hy => by
  have bounds {x y} (hx : x < n) (hy : y < n) :
      x = y ∧ ofOrder B o x y = 0 ∨ x ≠ y ∧ B ≤ ofOrder B o x y ∧ ofOrder B o x y < 2 * B := by
    unfold ofOrder; split
    · omega
    · have := small (max x y) (by omega) (min x y) (by omega); omega
  refine ⟨by simp only [ofOrder, Nat.max_comm, Nat.min_comm, eq_comm (a := x)],
    by have := bounds hx hy; omega, fun z hz => ?_⟩
  have := bounds hx hy; have := bounds hx hz; have := bounds hy hz
  by_cases e : x = y
  · subst e; omega
  by_cases e : y = z
  · subst e; omega
  omega

/-- Long edges are numbered by `v * n + y`, so those of an older `v` come first. -/
theorem row_le (n) (lt : v < x) : v * n + n ≤ x * n := Nat.succ_mul v n ▸ Nat.mul_le_mul_right n lt

theorem connected_of_lt (lt : y < v) (hv : v < k) (le : D v y ≤ ε) : Connected (.ofDist D) k ε v y :=
  Chain.edge ⟨lt, hv, _, rfl, le⟩

/-- No cluster leaves a set that no edge leaves. -/
theorem stays (P : Nat → Prop) (c : Connected (.ofDist D) k ε x y)
    (closed : ∀ v < k, ∀ u < v, D v u ≤ ε → (P v ↔ P u)) : P x ↔ P y :=
  Iff.of_eq (Chain.constant P (fun v u ⟨lt, hv, _, e, le⟩ => propext (closed v hv u lt (e ▸ le))) c)

theorem injective_of_sorted {X : Augmented α} (s : X.Sorted) : X.Injective := fun x hx y hy _ => by
  have := s x hx y; have := s y hy x; grind

theorem table_chart (s : (ofTable n f D).Sorted) (metric : IsMetric n D) :
    ∃ C : Chart (ofTable n f D) id D (· ≤ n), C.nth = id := by
  have h : (ofTable n f D).Encodes id id D (List.range (n + 1)) :=
    ⟨sorted_compatible s, fun x => ⟨fun h => ⟨x, h, rfl⟩, fun ⟨_, h, e⟩ => e ▸ h⟩, fun _ _ _ => id,
      fun k => List.mem_range.trans
        ⟨fun lt => ⟨Nat.le_of_lt_succ lt, fun i hi j hj le => s j hj i (by omega)⟩, fun h => Nat.lt_succ_of_le h.1⟩,
      fun _ _ _ _ _ _ _ _ => num_le.symm, fun i hi => (metric i hi i hi).2.1.2 rfl⟩
  have chart := Encodes.chart h (dissimilarity_of_metric (table_metric metric))
  rw [Encodes.all_sizes h (injective_of_sorted s)] at chart
  exact chart.imp fun _ same => same.trans (funext fun _ => ite_self _)

theorem Chart.dec_iff {X : Augmented α} {age} (C : Chart X age D (· ≤ n)) :
    IntervalDecomposable (homology F X.rips) ↔ OldestInJoin (.ofDist D) (· ≤ n) :=
  (C.decomposable_iff one_ne_zero).trans (decomposable_iff_oldest_in_join one_ne_zero)

theorem JoinEdge.chain {X : Space} (hk : k ≤ n) (s : Staircase X x k ε)
    (c : Connected X k ε v y) : Chain (JoinEdge X (· ≤ n) x) v y :=
  Chain.lift (fun _ _ e => .edge ⟨k, ε, hk, s, e⟩) c

end Staircode.Strata
