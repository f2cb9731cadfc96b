import Staircode.Proofs.Strata.Generators
/-! The functions dual to a family of generators. They write the identity on chains as a sum of maps of rank
one, each of which preserves the chains on every sublevel set and the boundaries at every grade. -/
namespace Staircode.Strata
variable {R : Type} [Lean.Grind.CommRing R] {X : Space} {K : Nat → Prop} {m n i k ε x : Nat}
  {J : Nat → Grid K → Prop} {g φ : Nat → Nat → R} {a c ψ : Nat → R} {p : Grid K}

theorem exists_of_sum (ne : sum k a ≠ 0) : ∃ i < k, a i ≠ 0 :=
  Classical.byContradiction fun h => ne (sum_zero (by grind))

theorem ne_zero_of_mul {a b : R} (ne : a * b ≠ 0) : a ≠ 0 ∧ b ≠ 0 := by grind

theorem sum_split : sum (m + n) a = sum m a + sum n fun i => a (m + i) := by
  induction n <;> grind [sum]

theorem dot_comm : dot k ψ c = dot k c ψ := sum_congr (by grind)

theorem dot_on (h : On k c) (le : k ≤ n) : dot n ψ c = dot k ψ c :=
  sum_on (fun z hz => by rw [h z hz]; grind) le

/-- `ψ` is constant on each cluster at `(k, ε)`. -/
def Flat (X : Space) (k ε : Nat) (ψ : Nat → R) : Prop := ∀ v y, Edge X k ε v y → ψ v = ψ y

open Classical in
/-- The indicator of the class of `x`. -/
noncomputable def indicator (S : Nat → Nat → Prop) (x z : Nat) : R := if Chain S x z then 1 else 0

theorem indicator_self {S} : indicator (R := R) S x x = 1 := if_pos (.refl x)

theorem indicator_flat {S : Nat → Nat → Prop} (h : ∀ v y, Edge X k ε v y → S v y) :
    Flat X k ε (indicator (R := R) S x) := fun v y e => by
  have : Chain S x v ↔ Chain S x y := ⟨(·.trans (.edge (h v y e))), (·.trans (Chain.edge (h v y e)).symm)⟩
  unfold indicator; rw [this]

theorem dot_leading (hx : x < k) (on : On (x + 1) c) (older : ∀ z < x, ψ z = 0) : dot k ψ c = ψ x * c x :=
  sum_single hx fun z _ _ => by have := older z; have := on z; grind

/-- The youngest point of a boundary is not the oldest of its cluster. -/
theorem leading_zero (b : Boundary X k ε c) (on : On (x + 1) c) (alive : Staircase X x k ε) : c x = 0 := by
  have := b.dot (indicator (Edge X k ε) x) (indicator_flat fun _ _ e => e)
  rw [dot_leading (ψ := indicator _ x) alive.1 on fun z lt => if_neg fun h => Nat.not_le.2 lt (alive.2 z h),
    indicator_self] at this
  grind

/-- Triangular functions, one for each cluster, detect the boundaries. -/
theorem boundary_of_triangular (hc : On k c) (h : ∀ x, Staircase X x k ε →
    ∃ ψ : Nat → R, Flat X k ε ψ ∧ ψ x = 1 ∧ (∀ z < x, ψ z = 0) ∧ dot k ψ c = 0) : Boundary X k ε c := by
  suffices ∀ t ≤ k, ∀ b : Nat → R, On t b → (Boundary X k ε fun z => c z - b z) → Boundary X k ε c from
    this k (Nat.le_refl _) c hc ((Boundary.subspace ..).of_zero (by grind))
  intro t
  induction t with
  | zero => exact fun _ b on e => e.congr fun z => by rw [on z (Nat.zero_le _)]; grind
  | succ t ih =>
    intro le b on e
    by_cases alive : Staircase X t k ε
    · obtain ⟨ψ, flat, one, older, zero⟩ := h t alive
      have := e.dot ψ flat
      rw [dot_sub, zero, dot_leading le on older, one] at this
      exact ih (by omega) b (fun z _ => by have := on z; by_cases z = t <;> grind) e
    · obtain ⟨y, link, lt⟩ : ∃ y, Connected X k ε t y ∧ y < t := by
        simpa [Staircase, show t < k from le] using alive
      exact ih (by omega) (fun z => b z - b t * (point t z - point y z))
        (fun z _ => by have := on z; clear ih h; grind [point])
        ((Boundary.subspace ..).of_add (b t) e link.boundary (by clear ih h; grind))

/-- A chain on which all flat functions vanish is a boundary. -/
theorem boundary_of_flat (hc : On k c) (h : ∀ ψ, Flat X k ε ψ → dot k ψ c = 0) : Boundary X k ε c :=
  boundary_of_triangular hc fun x alive =>
    have flat := indicator_flat (R := R) (X := X) (k := k) (ε := ε) (x := x) fun _ _ e => e
    ⟨_, flat, indicator_self, fun z lt => if_neg fun h => Nat.not_le.2 lt (alive.2 z h), h _ flat⟩

/-- `φ i z` is the coefficient of `g i` in the point `z`. -/
structure Coordinates (X : Space) (m : Nat) (J : Nat → Grid K → Prop) (g φ : Nat → Nat → R) : Prop where
  born (p : Grid K) : ∀ z < p.k, ∀ i, φ i z ≠ 0 → i < m ∧ Born (J i) p.k
  expands (p : Grid K) : ∀ z < p.k, Boundary X p.k p.ε fun w => point z w - combine m (φ · z) g w

theorem Generates.exists_coordinates (G : Generates X m J g) : ∃ φ, Coordinates X m J g φ := by
  have (z : Nat) : ∃ a : Nat → R, ∀ p : Grid K, z < p.k →
      (∀ i, a i ≠ 0 → i < m ∧ Born (J i) p.k) ∧ Boundary X p.k p.ε fun w => point z w - combine m a g w := by
    by_cases h : ∃ k, K k ∧ z < k
    · obtain ⟨k, ⟨hk, lt⟩, first⟩ := exists_least (P := fun k => K k ∧ z < k) h.choose_spec
      obtain ⟨a, ha, e⟩ := G.spans ⟨k, 0, hk⟩ (.point lt)
      refine ⟨a, fun p hz => ?_⟩
      have le := first p.k ⟨p.attained, hz⟩
      exact ⟨fun i ne => let ⟨hi, q, j, le'⟩ := ha i ne; ⟨hi, q, j, Nat.le_trans le' le⟩,
        e.mono le (Nat.zero_le _)⟩
    · exact ⟨fun _ => 0, fun p hz => (h ⟨p.k, p.attained, hz⟩).elim⟩
  obtain ⟨a, spec⟩ := Classical.axiomOfChoice this
  exact ⟨fun i z => a z i, fun p z hz => (spec z p hz).1, fun p z hz => (spec z p hz).2⟩

theorem combine_dot (w) :
    combine m (fun i => dot k (φ i) c) g w = combine k c (fun z => combine m (φ · z) g) w := by
  have := dot_combine (k := m) (φ := (g · w)) (n := k) (a := c) (g := fun z i => φ i z)
  refine Eq.trans (sum_congr fun i _ => ?_) (this.trans (sum_congr fun z _ => ?_))
  · exact (Lean.Grind.CommSemiring.mul_comm ..).trans (congrArg _ dot_comm)
  · rw [dot_comm]; rfl

/-- Where `J i` holds the grade, `φ i` reads off the coefficient of `g i` in any class. -/
theorem Coordinates.dot (C : Coordinates X m J g φ) (G : Generates X m J g) (hc : On p.k c)
    (ha : ∀ i, a i ≠ 0 → i < m ∧ Born (J i) p.k) (e : Boundary X p.k p.ε fun z => c z - combine m a g z)
    (j : J i p) : dot p.k (φ i) c = a i := by
  have l := gridHomology.lawful (R := R) (X := X) (K := K)
  have expands := l.combine (p := p) (m := p.k) (a := c) (g := point) fun z hz _ => C.expands p z hz
  rw [combine_points hc, ← funext combine_dot] at expands
  have := G.independent p (a := fun i => a i + -1 * Staircode.dot p.k (φ i) c)
    ((IsSubspace.supported _).add (-1) ha fun i ne =>
      let ⟨z, hz, ne⟩ := exists_of_sum ne; C.born p z hz i (by grind))
    ((Boundary.subspace ..).of_add (-1) expands e fun z => by rw [combine_add]; grind) i j
  grind

theorem Coordinates.flat (C : Coordinates X m J g φ) (G : Generates X m J g) (j : J i p) :
    Flat X p.k p.ε (φ i) := fun v y e => by
  have b : Boundary X p.k p.ε fun z => (point v z - point y z : R) := Connected.boundary (.edge e)
  have := C.dot G (a := fun _ => 0) b.on (by simp)
    (b.congr fun z => by rw [combine, sum_zero (by grind)]; grind) j
  rw [dot_sub, dot_point e.2.1, dot_point (Nat.lt_trans e.1 e.2.1)] at this
  grind

theorem Coordinates.dual {j} (C : Coordinates X m J g φ) (G : Generates X m J g) (alive : J i p) (hj : j < m)
    (b : Born (J j) p.k) : Staircode.dot p.k (φ i) (g j) = point j i :=
  C.dot G (G.born j hj _ b) (by grind [point])
    ((Boundary.subspace ..).of_zero fun z => by rw [combine_point hj]; grind) alive

/-- The map that sends `z` to `ψ z * c` preserves the chains and the boundaries at every grade. -/
structure Adapted (X : Space) (K : Nat → Prop) (c ψ : Nat → R) : Prop where
  chains : ∀ k, K k → On k c ∨ ∀ z < k, ψ z = 0
  boundaries : ∀ k, K k → ∀ ε, Boundary X k ε c ∨ Flat X k ε ψ

/-- On the first `n` points, the maps that send `z` to `φ i z * g i` add up to the identity. -/
def Complete (n m : Nat) (g φ : Nat → Nat → R) : Prop := ∀ z < n, combine m (φ · z) g = point z

variable (R) in
/-- The identity is a sum of adapted maps of rank one. -/
def Resolves (X : Space) (K : Nat → Prop) (n : Nat) : Prop :=
  ∃ (m : Nat) (g φ : Nat → Nat → R), Complete n m g φ ∧ ∀ i < m, Adapted X K (g i) (φ i)

theorem Adapted.of_early (h : ∀ p : Grid K, (∀ z < p.k, ψ z = 0) ∨
    On p.k c ∧ (Boundary X p.k p.ε c ∨ Flat X p.k p.ε ψ)) : Adapted X K c ψ :=
  ⟨fun k hk => (h ⟨k, 0, hk⟩).symm.imp_left (·.1), fun k hk ε => (h ⟨k, ε, hk⟩).elim
    (fun zero => .inr fun v y e => by rw [zero v e.2.1, zero y (Nat.lt_trans e.1 e.2.1)]) (·.2)⟩

/-- Besides the generators, each point contributes what is left of it: a boundary from its birth on, which
is zero unless some length is. -/
theorem Generates.resolves (G : Generates X m J g) (n) : Resolves R X K n := by
  obtain ⟨φ, C⟩ := G.exists_coordinates
  refine ⟨m + n, fun i => if i < m then g i else fun w => point (i - m) w - combine m (φ · (i - m)) g w,
    fun i => if i < m then φ i else point (i - m), fun z hz => funext fun w => ?_,
    fun i _ => .of_early fun p => ?_⟩
  · rw [combine, sum_split, sum_congr (k := m) (f' := fun i => φ i z * g i w) fun i hi => by simp [hi]]
    simp only [Nat.not_lt.2 (Nat.le_add_right m _), if_false, Nat.add_sub_cancel_left]
    rw [sum_single hz fun y _ ne => by rw [point, if_neg ne.symm]; grind, point, if_pos rfl, combine]
    grind
  · by_cases hi : i < m <;> simp only [hi, if_true, if_false]
    · by_cases b : Born (J i) p.k
      · exact .inr ⟨G.born i hi _ b, (Classical.em (J i p)).symm.imp (G.dies i hi p b) (C.flat G)⟩
      · exact .inl fun z hz => Classical.byContradiction fun ne => b (C.born p z hz i ne).2
    · by_cases lt : i - m < p.k
      · exact .inr ⟨(C.expands p _ lt).on, .inl (C.expands p _ lt)⟩
      · exact .inl fun z hz => if_neg (by omega)

theorem resolves_of_decomposable (nontrivial : (1 : R) ≠ 0) (h : IntervalDecomposable (gridHomology R X K))
    (n) : Resolves R X K n :=
  let ⟨_, _, B⟩ := h; (generates_of_isomorphic nontrivial B.convex B.isomorphic).choose_spec.resolves n

end Staircode.Strata
