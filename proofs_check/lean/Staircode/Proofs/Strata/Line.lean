import Staircode.Proofs.Strata.Inclusions
/-! On a line, Dec equals ER. If `x` joins only its left at one grade and only its right at another, the
coefficients of its generator sum to zero on its left both with and without `x`. -/
namespace Staircode
variable {R : Type} [Lean.Grind.CommRing R] {X : Space} {k n ε x y : Nat} {g : Nat → Nat → R}

/-- A generator with a nonempty staircase has a unit at its own point. -/
theorem Splits.unit (s : Splits X g (x + 1)) (s' : Splits X g x) (alive : Staircase X x (x + 1) ε) :
    ∃ r, r * g x x = 1 := by
  obtain ⟨a, b⟩ := s.onto ε (point x) (by grind [On, point])
  have := b.dot (point x) fun v y e => by
    have := alive.2 y; have : Connected X (x + 1) ε v y := .edge e; grind [Edge, point]
  rw [dot, sum_single (Nat.lt_succ_self x) (by grind [point]), combine, sum,
    sum_zero fun z hz => by have := s'.born z hz x; grind] at this
  exact ⟨a x, by grind [point]⟩

variable {p : Nat → Nat}

/-- An edge that passes over `x` belongs to its cluster. -/
theorem line_crossing {v} (hx : x < k) (e : Edge (.line p) k ε v y) :
    (Connected (.line p) k ε x v ↔ Connected (.line p) k ε x y) ∧
    (Connected (.line p) k ε x v ∨ (p v ≤ p x ↔ p y ≤ p x)) := by
  refine ⟨⟨(·.trans (.edge e)), (·.trans (Chain.edge e).symm)⟩, ?_⟩
  by_cases h : p v ≤ p x ↔ p y ≤ p x
  · exact .inr h
  · obtain ⟨_, hv, _, rfl, le⟩ := e
    exact .inl (connected_of_dist (by omega) hx hv (by simp only at le; omega))

/-- Clusters are runs of neighbouring points. -/
theorem line_between {q} (hq : q < k) (hx : x < k) (hy : y < k) (c : Connected (.line p) k ε x y)
    (between : min (p x) (p y) ≤ p q ∧ p q ≤ max (p x) (p y)) : Connected (.line p) k ε x q := by
  classical
  have := Chain.constant (fun z => if Connected (.line p) k ε q z then 0 else if p z ≤ p q then 1 else 2)
    (fun v y e => by have := line_crossing hq e; grind) c
  have at_x : p q = p x → Connected (.line p) k ε q x := fun _ => connected_of_dist (by omega) hq hx (by omega)
  have at_y : p q = p y → Connected (.line p) k ε q y := fun _ => connected_of_dist (by omega) hq hy (by omega)
  exact .symm (by grind)

/-- On each side, `x` reaches its nearest older point first. -/
theorem line_nearest (p : Nat → Nat) (pos : 0 < x) (left : Prop) : ∃ q < x, ∀ k ε, x < k → ∀ y < x,
    (p y ≤ p x ↔ left) → Connected (.line p) k ε x y → Connected (.line p) k ε x q := by
  by_cases h : ∃ y < x, p y ≤ p x ↔ left
  · obtain ⟨y, hy, side⟩ := h
    obtain ⟨_, ⟨q, hq, side, rfl⟩, nearest⟩ := exists_least
      (P := fun m => ∃ y < x, (p y ≤ p x ↔ left) ∧ m = max (p x) (p y) - min (p x) (p y)) ⟨y, hy, side, rfl⟩
    refine ⟨q, hq, fun k ε hx y hy side' c => line_between (by omega) hx (by omega) c ?_⟩
    have := nearest _ ⟨y, hy, side', rfl⟩
    grind
  · exact ⟨0, pos, by grind⟩

/-- **On a line, Dec equals ER**, if the function has no ties. -/
theorem line_dec_iff_er (nontrivial : (1 : R) ≠ 0) :
    Dec R (.line p) (· ≤ n) ↔ ER (.line p) (· ≤ n) := by
  refine ⟨fun ⟨g, s⟩ x pos => Classical.byContradiction fun no => ?_, ER.dec⟩
  classical
  -- For each side there is a grade where x has joined the other side only.
  have only (left : Prop) : ∃ k ε, k ≤ n ∧ x < k ∧ ¬ Staircase (.line p) x k ε ∧
      ∀ y < x, Connected (.line p) k ε x y → ¬ (p y ≤ p x ↔ left) := by
    obtain ⟨q, hq, first⟩ := line_nearest p pos left
    refine Classical.byContradiction fun h => no ⟨q, hq, fun k hk hx ε y hy c => ?_⟩
    refine Classical.byContradiction fun far => h ⟨k, ε, hk, hx, ?_, ?_⟩
    · intro s; have := s.2 y c; omega
    · exact fun z hz c side => far (first k ε hx z hz side c)
  obtain ⟨k, ε, hk, hx, dead, right⟩ := only True
  obtain ⟨k', ε', hk', hx', dead', left⟩ := only False
  have on := (s (x + 1) (by omega)).born x (by omega)
  have e := ((s k hk).dies hx dead).dot
    (fun z => if p z ≤ p x ∧ ¬ Connected (.line p) k ε x z then 1 else 0)
    fun v y e => by have := line_crossing hx e; grind
  have e' := ((s k' hk').dies hx' dead').dot
    (fun z => if p z ≤ p x ∨ Connected (.line p) k' ε' x z then 1 else 0)
    fun v y e => by have := line_crossing hx' e; grind
  rw [dot, sum_on (n := x + 1) (fun z le => by rw [on z le]; grind) (by omega), sum,
    sum_congr (f' := fun z => (if p z ≤ p x then 1 else 0) * g x z) (by grind)] at e e'
  have zero : g x x = 0 := by simp [Connected.refl] at e e'; grind
  -- A point at the same position would be joined on the left.
  have alive : Staircase (.line p) x (x + 1) 0 := ⟨by omega, fun y c => Nat.le_of_not_lt fun hy => by
    have same := Chain.constant p (by rintro a b ⟨_, _, _, rfl, le⟩; simp only at le; omega) c
    exact right y hy (c.mono hx (Nat.zero_le _)) (by simp [same])⟩
  obtain ⟨r, unit⟩ := (s (x + 1) (by omega)).unit (s x (by omega)) alive
  exact nontrivial (by rw [← unit, zero]; grind)

end Staircode
