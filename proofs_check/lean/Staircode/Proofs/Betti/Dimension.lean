import Staircode.Proofs.Basic
import Staircode.Proofs.Betti.Subspaces
/-! Dimension. A *pivot* of a subspace is the last nonzero coordinate of one of its vectors, and `dim` counts
the pivots. All else follows from rank-nullity for a linear relation, `dim_relation`. -/
namespace Staircode.Betti
variable {F : Type} [Lean.Grind.Field F] {U V W B : (Nat → F) → Prop} {u : Nat → F} {m n : Nat}

def Pivot (V : (Nat → F) → Prop) (i : Nat) : Prop := ∃ c, V c ∧ On (i + 1) c ∧ c i = 1

open Classical in
noncomputable def dim (V : (Nat → F) → Prop) : Nat :=
  if h : ∃ n, ∀ i, Pivot V i → i < n then count h.choose (Pivot V) else 0

theorem Pivot.lt {i} (p : Pivot V i) (h : ∀ c, V c → On n c) : i < n := by
  obtain ⟨c, v, -, one⟩ := p
  have := h c v i; grind

theorem Pivot.mono {i} (p : Pivot W i) (le : ∀ c, W c → V c) : Pivot V i :=
  p.imp fun c h => ⟨le c h.1, h.2⟩

theorem pivot_of_ne {c i} (s : IsSubspace V) (v : V c) (on : On (i + 1) c) (ne : c i ≠ 0) : Pivot V i :=
  ⟨fun z => (c i)⁻¹ * c z, s.of_mul _ v fun _ => rfl, fun z le => by have := on z le; grind, by grind⟩

/-- One step of Gaussian elimination. -/
theorem on_eliminate {b c : Nat → F} {i} (hc : On (i + 1) c) (hb : On (i + 1) b) (one : b i = 1) :
    On i fun z => c z + -c i * b z := fun z le => by
  have := hc z; have := hb z
  by_cases z = i <;> grind

theorem on_of_zero {c : Nat → F} {i} (hc : On (i + 1) c) (zero : c i = 0) : On i c := fun z le => by
  have := hc z
  by_cases z = i <;> grind

theorem dim_eq_count (h : ∀ c, V c → On n c) : dim V = count n (Pivot V) := by
  have e : ∃ n, ∀ i, Pivot V i → i < n := ⟨n, fun i p => p.lt h⟩
  rw [dim, dif_pos e]
  exact count_eq_of_bounds (fun i p => p.lt h) e.choose_spec

theorem dim_congr (h : ∀ c, V c ↔ W c) : dim V = dim W := congrArg dim (funext fun c => propext (h c))

theorem dim_zero (h : ∀ c, V c → ∀ i, c i = 0) : dim V = 0 := dim_eq_count (n := 0) fun c v i _ => h c v i

theorem dim_supported {S : Nat → Prop} (h : ∀ i, S i → i < n) : dim (Supported (F := F) S) = count n S := by
  rw [dim_eq_count (n := n) fun c s i le => by have := s i; grind]
  exact count_congr fun i _ => ⟨fun ⟨c, s, _, one⟩ => s i (by grind),
    fun s => ⟨point i, by grind [Supported, point], by grind [On, point], by simp [point]⟩⟩

theorem dim_on : dim (On (R := F) n) = n := by
  rw [dim_eq_count fun _ h => h]
  exact count_all fun i _ => ⟨point i, by grind [On, point], by grind [On, point], by simp [point]⟩

theorem dim_le (f : FiniteSpace V) (le : ∀ c, W c → V c) : dim W ≤ dim V := by
  obtain ⟨n, hn⟩ := f.bounded
  rw [dim_eq_count hn, dim_eq_count fun c w => hn c (le c w)]
  exact (count_mono fun _ _ p => p.mono le).1

/-- A subspace with all the pivots of a larger one is equal to it. -/
theorem le_of_pivots (f : FiniteSpace V) (t : IsSubspace W) (le : ∀ c, W c → V c)
    (pivots : ∀ i, Pivot V i → Pivot W i) (c) (v : V c) : W c := by
  obtain ⟨n, hn⟩ := f.bounded
  have on := hn c v
  clear hn
  induction n generalizing c with
  | zero => exact t.of_zero fun z => on z (Nat.zero_le z)
  | succ n ih =>
    by_cases zero : c n = 0
    · exact ih c v (on_of_zero on zero)
    obtain ⟨b, w, hb, one⟩ := pivots n (pivot_of_ne f.1 v on zero)
    exact t.of_add (c n) (ih _ (f.add _ v (le b w)) (on_eliminate on hb one)) w (by grind)

theorem le_of_dim (f : FiniteSpace V) (t : IsSubspace W) (le : ∀ c, W c → V c) (e : dim V ≤ dim W) :
    ∀ c, V c → W c := by
  obtain ⟨n, hn⟩ := f.bounded
  rw [dim_eq_count hn, dim_eq_count fun c w => hn c (le c w)] at e
  have := count_mono (n := n) (P := Pivot W) (Q := Pivot V) fun _ _ p => p.mono le
  exact le_of_pivots f t le fun i p => this.2 (by omega) i (p.lt hn) p

theorem dim_eq_add_count (h : ∀ c, V c → On n c) (le : ∀ c, W c → V c) :
    dim V = dim W + count n fun i => Pivot V i ∧ ¬ Pivot W i := by
  rw [dim_eq_count h, dim_eq_count fun c w => h c (le c w), count_split _ (Pivot W),
    count_congr fun i _ => ⟨And.right, fun p => ⟨Pivot.mono p le, p⟩⟩]

/-- One more vector adds one pivot. -/
theorem dim_insert (f : FiniteSpace V) (t : IsSubspace W) (le : ∀ c, W c → V c) (hu : V u) (new : ¬ W u)
    (spans : ∀ c, V c → ∃ r, W fun z => c z + r * u z) : dim V = dim W + 1 := by
  obtain ⟨n, hn⟩ := f.bounded
  obtain ⟨i, p, np⟩ : ∃ i, Pivot V i ∧ ¬ Pivot W i := Classical.byContradiction fun no =>
    new (le_of_pivots f t le (by simpa using no) u hu)
  have unique {i j} (p : Pivot V i) (np : ¬ Pivot W i) (q : Pivot V j) (lt : i < j) : Pivot W j := by
    obtain ⟨b, vb, hb, one⟩ := p
    obtain ⟨c, vc, hc, one'⟩ := q
    obtain ⟨r, wb⟩ := spans b vb
    obtain ⟨s, wc⟩ := spans c vc
    have : r ≠ 0 := fun e => np ⟨b, mem_congr wb (by grind), hb, one⟩
    refine ⟨fun z => c z - s * r⁻¹ * b z, t.of_add (-(s * r⁻¹)) wc wb (by grind), fun z le => ?_, ?_⟩
    · simp only [hc z le, hb z (by omega)]; grind
    · simp only [one', hb j lt]; grind
  rw [dim_eq_add_count hn le]
  refine congrArg _ (count_single (p.lt hn) fun j _ => ⟨fun ⟨q, nq⟩ => ?_, fun e => e ▸ ⟨p, np⟩⟩)
  have := mt (unique p np q) nq; have := mt (unique q nq p) np; omega

structure IsRelation (R : (Nat → F) → (Nat → F) → Prop) : Prop where
  zero : R (fun _ => 0) fun _ => 0
  add {v w v' w'} (r : F) : R v w → R v' w' → R (fun z => v z + r * v' z) fun z => w z + r * w' z

/-- **Rank-nullity.** A linear relation identifies its domain `V`, modulo what is related to zero, with its
range `W`, modulo the same. -/
theorem dim_relation {V₀ W₀ : (Nat → F) → Prop} (R : (Nat → F) → (Nat → F) → Prop) (lin : IsRelation R)
    (f : FiniteSpace V) (g : FiniteSpace W) (domain : ∀ v, V v ↔ ∃ w, R v w) (range : ∀ w, W w ↔ ∃ v, R v w)
    (left : ∀ v, V₀ v ↔ R v fun _ => 0) (right : ∀ w, W₀ w ↔ R (fun _ => 0) w) :
    dim V + dim W₀ = dim W + dim V₀ := by
  let D (j) (v : Nat → F) := ∃ w, R v w ∧ On j w
  have finite (j) : FiniteSpace (D j) := f.of_le ⟨⟨_, lin.zero, fun _ _ => rfl⟩,
    fun r ⟨_, a, b⟩ ⟨_, a', b'⟩ => ⟨_, lin.add r a a', (on_finite j).add r b b'⟩⟩
    fun v ⟨w, r, _⟩ => (domain v).2 ⟨w, r⟩
  have grows (j) : dim (D j) = dim V₀ + count j fun i => Pivot W i ∧ ¬ Pivot W₀ i := by
    induction j with
    | zero =>
      exact dim_congr fun v => ⟨fun ⟨w, r, on⟩ => (left v).2 (mem_congr r fun z => on z (Nat.zero_le z)),
        fun r => ⟨_, (left v).1 r, fun _ _ => rfl⟩⟩
    | succ j ih =>
      have le (v) : D j v → D (j + 1) v := fun ⟨w, r, on⟩ => ⟨w, r, fun z _ => on z (by omega)⟩
      rw [count_succ, ← Nat.add_assoc, ← ih]
      split
      next h =>
        obtain ⟨⟨b, hb, on, one⟩, np⟩ := h
        obtain ⟨u, ub⟩ := (range b).1 hb
        refine dim_insert (finite _) (finite j).1 le ⟨b, ub, on⟩ (fun ⟨w, uw, on'⟩ => np ?_)
          fun v ⟨w, vw, on'⟩ => ⟨_, _, lin.add (-w j) vw ub, on_eliminate on' on one⟩
        refine ⟨_, (right _).2 (mem_congr (V := (R · _)) (lin.add (-1) ub uw) (by grind)), fun z le => ?_, ?_⟩
        · simp only [on z le, on' z (by omega)]; grind
        · simp only [one, on' j (by omega)]; grind
      next h =>
        refine dim_congr fun v => ⟨fun ⟨w, vw, on⟩ => ?_, le v⟩
        by_cases zero : w j = 0
        · exact ⟨w, vw, on_of_zero on zero⟩
        obtain ⟨b, hb, on', one⟩ : Pivot W₀ j :=
          Classical.not_not.1 fun np => h ⟨pivot_of_ne g.1 ((range w).2 ⟨v, vw⟩) on zero, np⟩
        exact ⟨_, mem_congr (V := (R · _)) (lin.add (-w j) vw ((right b).1 hb)) (by grind),
          on_eliminate on on' one⟩
  obtain ⟨n, hn⟩ := g.bounded
  have all : dim V = dim (D n) := dim_congr fun v => (domain v).trans
    ⟨fun ⟨w, r⟩ => ⟨w, r, hn w ((range w).2 ⟨v, r⟩)⟩, fun ⟨w, r, _⟩ => ⟨w, r⟩⟩
  have := dim_eq_add_count hn fun w h => (range w).2 ⟨_, (right w).1 h⟩
  have := grows n
  omega

theorem dim_plus (f : FiniteSpace V) (g : FiniteSpace W) :
    dim V + dim W = dim (Plus V W) + dim fun c => V c ∧ W c :=
  dim_relation (fun v c => V v ∧ W fun z => c z - v z)
    ⟨⟨f.zero, g.1.of_zero (by grind)⟩, fun r a b => ⟨f.add r a.1 b.1, g.1.of_add r a.2 b.2 (by grind)⟩⟩
    f (f.plus g) (fun v => ⟨fun h => ⟨v, h, g.1.of_zero (by grind)⟩, fun ⟨_, h, _⟩ => h⟩) (fun _ => .rfl)
    (fun _ => and_congr_right fun _ => ⟨(g.1.of_mul (-1) · (by grind)), (g.1.of_mul (-1) · (by grind))⟩)
    fun _ => ⟨fun h => ⟨f.zero, mem_congr h (by grind)⟩, fun h => mem_congr h.2 (by grind)⟩

/-! ### The link with bases -/

theorem dim_of_basis (f : FiniteSpace V) (t : IsSubspace B) (h : HasDimension V B m) :
    dim V = m + dim fun c => V c ∧ B c := by
  obtain ⟨g, mem, spans, independent⟩ := h
  have inside (a) : V (combine m a g) := f.1.combine fun i lt _ => mem i lt
  have nothing (z) : combine m (fun _ => 0) g z = 0 := combine_zero (fun _ _ => rfl) z
  have := dim_relation (V₀ := fun c => V c ∧ B c) (W₀ := fun a => ∀ i, a i = 0)
    (fun c a => V c ∧ On m a ∧ B fun z => c z - combine m a g z)
    ⟨⟨f.zero, fun _ _ => rfl, t.of_zero (by grind)⟩, fun r a b =>
      ⟨f.add r a.1 b.1, (on_finite m).add r a.2.1 b.2.1, t.of_add r a.2.2 b.2.2 fun z => by
        rw [combine_add]; grind⟩⟩ f (on_finite m) (fun c => ⟨fun v => ?_, fun ⟨_, v, _⟩ => v⟩)
    (fun a => ⟨fun on => ⟨_, inside a, on, t.of_zero (by grind)⟩, fun ⟨_, _, on, _⟩ => on⟩)
    (fun c => ?_) fun a => ⟨fun h => ⟨f.zero, fun i _ => h i, t.of_zero fun z => by
      rw [combine_zero fun i _ => h i]; grind⟩, ?_⟩
  · rwa [dim_on, dim_zero fun _ h => h] at this
  · obtain ⟨a, b⟩ := spans c v
    refine ⟨fun i => if i < m then a i else 0, v, by grind [On], mem_congr b fun z => ?_⟩
    exact congrArg (c z - ·) (sum_congr (by grind))
  · have : (fun z => c z - combine m (fun _ => 0) g z) = c := by funext z; grind
    simp [this, On]
  · intro ⟨_, on, b⟩ i
    have := independent a (t.of_mul (-1) b (by grind)) i
    have := on i; grind

theorem exists_basis (f : FiniteSpace V) (t : IsSubspace B) : ∃ m, HasDimension V B m := by
  obtain ⟨n, hn⟩ := f.bounded
  -- A basis for the vectors on `n` coordinates needs at most one more for the next coordinate.
  suffices ∀ n, ∃ m, HasDimension (fun c => V c ∧ On n c) B m from
    (funext fun c => propext ⟨And.left, fun v => ⟨v, hn c v⟩⟩ : (fun c => V c ∧ On n c) = V) ▸ this n
  clear hn n
  intro n
  induction n with
  | zero => exact ⟨0, fun _ _ => 0, by simp, fun c h => ⟨c, t.of_zero (by grind [combine, sum, On])⟩, by simp⟩
  | succ n ih =>
    obtain ⟨m, g, mem, spans, independent⟩ := ih
    have mem' (i) (lt : i < m) : V (g i) ∧ On (n + 1) (g i) :=
      ⟨(mem i lt).1, fun z _ => (mem i lt).2 z (by omega)⟩
    by_cases h : ∀ c, V c ∧ On (n + 1) c → ∃ a, B fun z => c z - combine m a g z
    · exact ⟨m, g, mem', h, independent⟩
    obtain ⟨u, vu, on, new⟩ : ∃ u, V u ∧ On (n + 1) u ∧ ∀ a, ¬ B fun z => u z - combine m a g z := by
      simpa using h
    have ne : u n ≠ 0 := fun e => let ⟨a, b⟩ := spans u ⟨vu, on_of_zero on e⟩; new a b
    have last (a z) :
      combine (m + 1) a (fun i => if i < m then g i else u) z = combine m a g z + a m * u z := by
      simp only [combine, sum, Nat.lt_irrefl, if_false]
      exact congrArg (· + _) (sum_congr (by grind))
    refine ⟨m + 1, fun i => if i < m then g i else u, by grind, fun c hc => ?_, fun a b => ?_⟩
    · obtain ⟨a, b⟩ := spans _ ⟨f.add (-(c n * (u n)⁻¹)) hc.1 vu,
        on_of_zero ((on_finite _).add _ hc.2 on) (by grind)⟩
      refine ⟨fun i => if i < m then a i else c n * (u n)⁻¹, mem_congr b fun z => ?_⟩
      have : combine m (fun i => if i < m then a i else c n * (u n)⁻¹) g z = combine m a g z :=
        sum_congr (by grind)
      rw [last, this]; grind
    · have zero : a m = 0 := Classical.not_not.1 fun ne =>
        new (fun i => 0 + -(a m)⁻¹ * a i) (t.of_mul (a m)⁻¹ b fun z => by
          rw [last, combine_add, combine_zero (a := fun _ => 0) fun _ _ => rfl]; grind)
      have := independent a (mem_congr b fun z => by rw [last]; grind)
      grind

theorem hasDimension_iff (f : FiniteSpace V) (t : IsSubspace B) :
    HasDimension V B m ↔ dim V = m + dim fun c => V c ∧ B c := by
  refine ⟨dim_of_basis f t, fun e => ?_⟩
  obtain ⟨m', h⟩ := exists_basis f t
  have := dim_of_basis f t h
  exact (by omega : m' = m) ▸ h

/-- `V` modulo `B` has the dimension of a complement of `B` in `V`. -/
theorem hasDimension_complement (f : FiniteSpace V) (t : IsSubspace B) (s : IsSubspace W)
    (le : ∀ c, W c → V c) (spans : ∀ c, V c → Plus W B c) (apart : ∀ c, W c → B c → ∀ i, c i = 0) :
    HasDimension V B m ↔ m = dim W := by
  have := dim_plus (f.of_le s le) (f.inter t)
  rw [dim_zero (V := fun c => W c ∧ _) fun c h => apart c h.1 h.2.2, dim_congr (V := Plus _ _) (W := V)
    fun c =>
    ⟨fun h => h.le f.1 le fun _ => And.left, fun v => (spans c v).imp
      fun w h => ⟨h.1, f.sub v (le w h.1), h.2⟩⟩]
    at this
  rw [hasDimension_iff f t]; omega

end Staircode.Betti
