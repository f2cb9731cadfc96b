import Staircode.Proofs.Strata.Plane
import Staircode.Proofs.Staircases.Tables
/-! Small spaces given by tables, and certificates in integers that settle a question about them in every
field. -/
namespace Staircode.Strata
open Treegrams Direct Classify Lean.Grind
attribute [local instance] Ring.intCast
variable {α F : Type} [OrderedField α] [Field F] {d : Nat → Nat → Nat} {n k ε : Nat} {rows : List (List Nat)}
  {f sizes : List Nat} {age nth : Nat → Nat}

variable (α) in
/-- The space with the function `f` and these rows of distances below the diagonal. -/
def space (f : List Nat) (rows : List (List Nat)) : Augmented α :=
  ofTable f.length (fun x => num (f.getD x 0)) (lower rows)

theorem space_n : (space α f rows).n = f.length := rfl

theorem space_compatible (h : ∀ x < f.length, ∀ y < f.length,
    (age x = age y → x = y) ∧ (f.getD x 0 < f.getD y 0 → age x < age y)) :
    Compatible (space α f rows).n (space α f rows).f age := by
  simpa only [Compatible, space, ofTable, num_lt] using h

theorem space_injective (h : ∀ x < f.length, ∀ y < f.length, f.getD x 0 = f.getD y 0 → x = y) :
    (space α f rows).Injective := fun x hx y hy e =>
  h x hx y hy (Nat.le_antisymm (num_le.1 (Std.le_of_eq e)) (num_le.1 (Std.le_of_eq e.symm)))

/-- What `Encodes` asks of a table, apart from the order. -/
abbrev Lists (f : List Nat) (rows : List (List Nat)) (nth : Nat → Nat) (sizes : List Nat) : Prop :=
  (∀ i < f.length, nth i < f.length ∧ lower rows (nth i) (nth i) = 0 ∧ ∃ j < f.length, nth j = i) ∧
  sizes = (List.range (f.length + 1)).filter fun k =>
    ∀ i < k, ∀ j < f.length, k ≤ j → f.getD (nth i) 0 < f.getD (nth j) 0

theorem space_encodes (o : Compatible (space α f rows).n (space α f rows).f age)
    (sorted : ∀ i < f.length, ∀ j < i, age (nth j) < age (nth i)) (l : Lists f rows nth sizes) :
    (space α f rows).Encodes age nth (fun i j => lower rows (nth i) (nth j)) sizes where
  compatible := o
  points x := ⟨fun hx => (l.1 x hx).2.2, fun ⟨i, hi, e⟩ => e ▸ (l.1 i hi).1⟩
  sorted := sorted
  sizes k := by
    rw [l.2, List.mem_filter, decide_eq_true_iff, List.mem_range, Nat.lt_succ_iff]
    simp only [space, ofTable, num_lt]
  order _ _ _ _ _ _ _ _ := num_le.symm
  zero i hi := (l.1 i hi).2.1

/-- The table is a metric, and its points are listed from old to young. -/
abbrev Sound (f : List Nat) (rows : List (List Nat)) (sizes : List Nat) : Prop :=
  IsMetric f.length (lower rows) ∧ Lists f rows id sizes ∧
    ∀ x < f.length, ∀ y < f.length, f.getD x 0 < f.getD y 0 → x < y

theorem Sound.metric (s : Sound f rows sizes) : (space α f rows).Metric := table_metric s.1

theorem Sound.dissimilarity (s : Sound f rows sizes) : (space α f rows).Dissimilarity :=
  dissimilarity_of_metric s.metric

theorem Sound.encodes (s : Sound f rows sizes) : (space α f rows).Encodes id id (lower rows) sizes :=
  space_encodes (space_compatible fun x hx y hy => ⟨id, s.2.2 x hx y hy⟩) (fun _ _ _ => id) s.2.1

/-! ### Chains and functions in integers -/

def vector (l : List Int) (z : Nat) : F := (l.getD z 0 : Int)

theorem sum_cast {a : Nat → Int} : sum k (fun z => (a z : F)) = (sum k a : Int) := by
  induction k with
  | zero => exact Ring.intCast_zero.symm
  | succ k ih => rw [sum, ih, ← Ring.intCast_add]; rfl

abbrev LiesOn (k : Nat) (l : List Int) : Prop := ∀ z < l.length, k ≤ z → l.getD z 0 = 0

theorem LiesOn.on {l} (h : LiesOn k l) : On k (vector (F := F) l) := fun z le => by
  have : l.getD z 0 = 0 := (Nat.lt_or_ge z l.length).elim (h z · le) fun ge => by simp [ge]
  rw [vector, this, Ring.intCast_zero]

def SumsToZero (d : Nat → Nat → Nat) (k ε : Nat) (l : List Int) : Prop :=
  LiesOn k l ∧ ∀ x < k, sum k (fun z => if oldest d k ε z = x then l.getD z 0 else 0) = 0

instance {l} : Decidable (SumsToZero d k ε l) := inferInstanceAs (Decidable (_ ∧ _))

theorem SumsToZero.boundary {l} (h : SumsToZero d k ε l) : Boundary (.ofDist d) k ε (vector (F := F) l) :=
  boundary_of_triangular h.1.on fun x alive => by
    have own : oldest d k ε x = x := Nat.le_antisymm oldest_le (alive.2 _ oldest_spec.1)
    refine ⟨fun z => if oldest d k ε z = x then 1 else 0, fun v y e => ?_, if_pos own,
      fun z lt => if_neg (Nat.ne_of_lt (Nat.lt_of_le_of_lt oldest_le lt)), ?_⟩
    · simp only [connected_iff.1 (.edge e)]
    · refine Eq.trans (sum_congr fun z _ => ?_)
        (sum_cast.trans ((congrArg _ (h.2 x alive.1)).trans Ring.intCast_zero))
      dsimp only; split
      · exact Semiring.one_mul _
      · rw [Semiring.zero_mul, Ring.intCast_zero]

/-- The products of these chains and functions are adapted, and add up to `N` times the identity. -/
abbrev Certifies (d : Nat → Nat → Nat) (n : Nat) (sizes : List Nat) (N : Int)
    (L : List (List Int × List Int)) : Prop :=
  (∀ z < n, ∀ w < n, sum L.length (fun i => L[i]!.2.getD z 0 * L[i]!.1.getD w 0) = if w = z then N else 0) ∧
  ∀ t ∈ L, LiesOn n t.1 ∧ ∀ k ∈ sizes, (LiesOn k t.1 ∨ ∀ z < k, t.2.getD z 0 = 0) ∧ ∀ ε ∈ scales d k,
    (∀ e ∈ pairs k, d e.1 e.2 ≤ ε → t.2.getD e.1 0 = t.2.getD e.2 0) ∨ SumsToZero d k ε t.1

theorem Certifies.resolves {N L} (h : Certifies d n sizes N L) (unit : (N : F) ≠ 0) :
    Resolves F (.ofDist d) (· ∈ sizes) n := by
  have row {i} (hi : i < L.length) := h.2 L[i]! (by simp [hi])
  refine ⟨L.length, fun i w => (N : F)⁻¹ * vector L[i]!.1 w, fun i => vector L[i]!.2,
    fun z hz => funext fun w => ?_,
    fun i hi => ⟨fun k hk => ((row hi).2 k hk).1.imp (fun on => (On.subspace k).of_mul _ on.on fun _ => rfl)
      fun zero z hz => by simp only [vector, zero z hz, Ring.intCast_zero], fun k hk ε => ?_⟩⟩
  · by_cases hw : w < n
    · have := sum_add (k := L.length) (f := fun _ => (0 : F))
        (f' := fun i => ((L[i]!.2.getD z 0 * L[i]!.1.getD w 0 : Int) : F)) (N : F)⁻¹
      rw [sum_cast, h.1 z hz w hw, sum_zero (f := fun _ => (0 : F)) fun _ _ => rfl] at this
      refine (sum_congr fun i _ => ?_).trans (this.trans ?_)
      · simp only [vector, Ring.intCast_mul, AddCommMonoid.zero_add]
        exact CommSemiring.mul_left_comm ..
      · rw [AddCommMonoid.zero_add, point]; split
        · exact Field.inv_mul_cancel unit
        · rw [Ring.intCast_zero, Semiring.mul_zero]
    · rw [point, if_neg (by omega)]
      exact sum_zero fun i hi => by simp only [(row hi).1.on w (by omega), Semiring.mul_zero]
  · obtain ⟨w, hw, le, same⟩ := exists_scale d k ε
    obtain flat | zero := ((row hi).2 k hk).2 w hw
    · refine .inr fun v y e => ?_
      obtain ⟨lt, hv, short⟩ := edge_iff.1 (same v y e)
      exact congrArg (Int.cast (R := F)) (flat (v, y) (mem_pairs.2 ⟨lt, hv⟩) short)
    · exact .inl ((Boundary.subspace ..).of_mul _ (zero.boundary.mono (Nat.le_refl _) le) fun _ => rfl)

end Staircode.Strata
