import Staircode.Proofs.Strata.Coordinates
import Staircode.Proofs.Strata.Uniqueness
import Staircode.Proofs.Strata.Inclusions
/-! H0 is the sum of its staircases exactly when each point is the oldest of its block in the join of the
partitions over its staircase. Without ties every barcode forces that, which gives Theorem 4.16. -/
namespace Staircode.Strata
variable {R F : Type} [Lean.Grind.CommRing R] [Lean.Grind.Field F] {X : Space} {K : Nat → Prop}
    {n m x y : Nat}

/-- The edges at all grades of the staircase of `x`. -/
def JoinEdge (X : Space) (K : Nat → Prop) (x a b : Nat) : Prop :=
  ∃ k ε, K k ∧ Staircase X x k ε ∧ Edge X k ε a b

def OldestInJoin (X : Space) (K : Nat → Prop) : Prop := ∀ x y, Chain (JoinEdge X K x) x y → x ≤ y

/-- Back substitution: triangular functions take any values on some chain. -/
theorem triangular_solves {φ : Nat → Nat → R} (one : ∀ x, φ x x = 1) (older : ∀ x, ∀ z < x, φ x z = 0) (k)
    (b : Nat → R) : ∃ c, On k c ∧ ∀ y < k, dot k (φ y) c = b y := by
  induction k generalizing b with
  | zero => exact ⟨fun _ => 0, fun _ _ => rfl, by simp⟩
  | succ k ih =>
    obtain ⟨c, on, e⟩ := ih fun y => b y - b k * φ y k
    refine ⟨fun z => c z + b k * point k z, (On.subspace _).add _ (on.mono (by omega)) (.point (by omega)),
      fun y hy => ?_⟩
    rw [dot_add, dot_point (by omega), dot_on on (by omega)]
    by_cases lt : y < k
    · rw [e y lt]; clear ih; grind
    · obtain rfl : y = k := by omega
      rw [one, dot, sum_zero fun z hz => by rw [older y z hz]; clear ih; grind]; clear ih; grind

/-- The indicators of the blocks are triangular, and the chains dual to them split the module. -/
theorem OldestInJoin.dec (oldest : OldestInJoin X K) : Dec R X K := by
  let φ (x) : Nat → R := indicator (JoinEdge X K x) x
  have older (x z) (lt : z < x) : φ x z = 0 := if_neg fun h => Nat.not_le.2 lt (oldest x z h)
  obtain ⟨g, spec⟩ := Classical.axiomOfChoice fun x =>
    triangular_solves (φ := φ) (fun _ => indicator_self) older (x + 1) (point x)
  refine ⟨g, fun k hk => splits_of_triangular (fun x => ?_) (fun x => (spec x).1) fun ε x hx dead => ?_⟩
  · have := (spec x).2 x (by omega)
    rw [dot_leading (by omega) (spec x).1 (older x), show φ x x = 1 from indicator_self, point,
      if_pos rfl] at this
    grind
  · refine boundary_of_triangular ((spec x).1.mono hx) fun y alive =>
      ⟨φ y, indicator_flat fun _ _ e => ⟨k, ε, hk, alive, e⟩, indicator_self, older y, ?_⟩
    rw [dot_on (spec x).1 hx]
    by_cases le : y < x + 1
    · rw [(spec x).2 y le]; exact if_neg fun e : y = x => dead (e ▸ alive)
    · exact sum_zero fun z hz => by rw [older y z (by omega)]; grind

theorem JoinEdge.alive (h : Chain (JoinEdge X K x) x y) (lt : y < x) : ∃ p, staircases X K x p :=
  Classical.byContradiction fun no => Nat.ne_of_gt lt <|
    Chain.constant id (fun _ _ ⟨k, ε, hk, s, _⟩ => (no ⟨⟨k, ε, hk⟩, s⟩).elim) h

/-- Without ties, some map of rank one fixes a multiple of `x` modulo older points. Its function vanishes on
those, and is constant on the blocks of the join. -/
theorem Resolves.oldestInJoin (nontrivial : (1 : R) ≠ 0) (r : Resolves R X (· ≤ n) n) :
    OldestInJoin X (· ≤ n) := fun x y h => Nat.le_of_not_lt fun lt => by
  obtain ⟨m, g, φ, complete, adapted⟩ := r
  obtain ⟨p, s⟩ := JoinEdge.alive h lt
  have hx : x < n := Nat.lt_of_lt_of_le s.1 p.attained
  obtain ⟨i, hi, ne⟩ := exists_of_sum (k := m) (a := fun i => φ i x * g i x) (by
    have := congrFun (complete x hx) x
    rw [point, if_pos rfl] at this; rwa [← this] at nontrivial)
  have on := ((adapted i hi).chains (x + 1) hx).resolve_right fun zero => by have := zero x; grind
  have older := ((adapted i hi).chains x (by omega)).resolve_left fun on => by have := on x; grind
  have := Chain.constant (φ i) (fun a b ⟨k, ε, hk, alive, e⟩ =>
    ((adapted i hi).boundaries k hk ε).resolve_left
      (fun b => by have := leading_zero b on alive; grind) a b e) h
  have := older y lt
  grind

/-- With ties: the staircases that hold that of `x` have independent functions on the join, so there is a
block for each, and none is left for `x` to share with an older point. -/
theorem oldestInJoin_of_dec (bound : ∀ k, K k → k ≤ n) (dec : Dec F X K) : OldestInJoin X K :=
    fun x y h => Nat.le_of_not_lt fun lt => by
  classical
  obtain ⟨g, splits⟩ := dec
  have G := generates_of_splits bound splits
  obtain ⟨φ, C⟩ := G.exists_coordinates
  obtain ⟨p, hp⟩ := JoinEdge.alive h lt
  let S (i) := ∀ q, staircases X K x q → staircases X K i q
  let T (z) := ∀ w, Chain (JoinEdge X K x) z w → z ≤ w
  obtain ⟨first, spec⟩ := Classical.axiomOfChoice fun z =>
    exists_least (P := Chain (JoinEdge X K x) z) (.refl z)
  obtain ⟨s, hs, least⟩ := Descends.least staircases_descend hp
  have fewer : count s.k T < count s.k S := by
    refine count_lt (fun z hz t q hq => ⟨Nat.lt_of_lt_of_le hz (least q hq).1, fun w c => t w ?_⟩) hs.1
      (fun _ => id) fun t => Nat.not_le.2 lt (t y h)
    exact Chain.lift (fun _ _ e => .edge ⟨q.k, q.ε, q.attained, hq, e⟩) c
  refine Nat.not_le.2 fewer (count_le_of_identity (fun i => combine s.k (g i) fun z => point (first z))
    (fun z i => φ i z) (fun i hi i' _ a b => ?_) fun i _ i' _ j _ _ _ out => ?_)
  · rw [← C.dual G (b s hs) (Nat.lt_of_lt_of_le hi (bound _ s.attained)) (.of (a s hs))]
    refine (dot_comm.trans dot_combine).trans (sum_congr fun z hz => ?_)
    rw [dot_point (Nat.lt_of_le_of_lt ((spec z).2 z (.refl z)) hz), Lean.Grind.CommSemiring.mul_comm,
      Chain.constant (φ i') (fun v w ⟨k, ε, hk, alive, e⟩ => C.flat G (b ⟨k, ε, hk⟩ alive) v w e) (spec z).1]
  · rw [combine, sum_zero fun z _ => ?_, Lean.Grind.Semiring.zero_mul]
    rw [point, if_neg fun e => out (by subst e; exact fun w c => (spec z).2 w ((spec z).1.trans c)),
      Lean.Grind.Semiring.mul_zero]

theorem dec_iff_oldest_in_join (bound : ∀ k, K k → k ≤ n) : Dec F X K ↔ OldestInJoin X K :=
  ⟨oldestInJoin_of_dec bound, (·.dec)⟩

theorem one_ne_zero : (1 : F) ≠ 0 := Lean.Grind.Field.zero_ne_one.symm

theorem decomposable_iff_oldest_in_join (nontrivial : (1 : R) ≠ 0) :
    IntervalDecomposable (gridHomology R X (· ≤ n)) ↔ OldestInJoin X (· ≤ n) :=
  ⟨fun h => (resolves_of_decomposable nontrivial h n).oldestInJoin nontrivial,
    fun h => ⟨n, _, h.dec.isBarcode fun _ => id⟩⟩

theorem decomposable_iff_dec (nontrivial : (1 : R) ≠ 0) :
    IntervalDecomposable (gridHomology R X (· ≤ n)) ↔ Dec R X (· ≤ n) :=
  ⟨fun h => ((decomposable_iff_oldest_in_join nontrivial).1 h).dec, fun h => ⟨n, _, h.isBarcode fun _ => id⟩⟩

theorem only_candidate {J} (B : IsBarcode (gridHomology F X (· ≤ n)) m J) :
    SameMultiset m J n (staircases X (· ≤ n)) :=
  barcode_unique gridHomology.lawful B
    (((decomposable_iff_dec one_ne_zero).1 ⟨m, J, B⟩).isBarcode fun _ => id)

end Staircode.Strata
