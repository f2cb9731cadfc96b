import Staircode.Proofs.Strata.Join
/-! On a line, Dec equals ER. If `x` joins only its left at one grade and only its right at another, the
coefficients of its generator sum to zero on its left both with and without `x`. -/
namespace Staircode.Strata
variable {R : Type} [Lean.Grind.CommRing R] {X : Space} {k n ε x y v q : Nat} {g : Nat → Nat → R}
  {d : Nat → Nat → Nat} {p : Nat → Nat}

/-- A generator with a nonempty staircase has a unit at its own point. -/
theorem exists_unit (s : Splits X g (x + 1)) (s' : Splits X g x) (alive : Staircase X x (x + 1) ε) :
    ∃ r, r * g x x = 1 := by
  obtain ⟨a, b⟩ := s.onto ε (point x) (.point (by omega))
  have := leading_zero b b.on alive
  rw [combine, sum, sum_zero fun z hz => by rw [s'.born z hz x (Nat.le_refl _), Lean.Grind.Semiring.mul_zero],
    point, if_pos rfl] at this
  exact ⟨a x, by grind⟩

/-- All that the proof needs of a line: distances grow as one moves away in the order `p`. -/
structure Linear (d : Nat → Nat → Nat) (n : Nat) (p : Nat → Nat) : Prop where
  symm : ∀ a < n, ∀ b < n, d a b = d b a
  zero : ∀ a < n, d a a = 0
  nearer : ∀ a < n, ∀ b < n, ∀ c < n, p a ≤ p b ∧ p b ≤ p c ∨ p c ≤ p b ∧ p b ≤ p a → d a b ≤ d a c

variable (l : Linear d n p)
include l

theorem Linear.same_place (le : k ≤ n) (hx : x < k) (hy : y < k) (same : p x = p y) :
    Connected (.ofDist d) k ε x y := by
  have := l.nearer x (by omega) y (by omega) x (by omega) (by omega)
  have := l.zero x (by omega)
  exact connected_of_entry (l.symm x (by omega) y (by omega)) hx hy (by omega)

/-- An edge that passes over `x` belongs to its cluster. -/
theorem Linear.crossing (le : k ≤ n) (hx : x < k) (e : Edge (.ofDist d) k ε v y) :
    (Connected (.ofDist d) k ε x v ↔ Connected (.ofDist d) k ε x y) ∧
    (Connected (.ofDist d) k ε x v ∨ (p v ≤ p x ↔ p y ≤ p x)) := by
  refine ⟨⟨(·.trans (.edge e)), (·.trans (Chain.edge e).symm)⟩, Classical.or_iff_not_imp_right.2 fun h => ?_⟩
  obtain ⟨_, hv, _, rfl, short⟩ := e
  exact .symm (connected_of_entry (l.symm v (by omega) x (by omega)) hv hx
    (Nat.le_trans (l.nearer v (by omega) x (by omega) y (by omega) (by omega)) short))

/-- Clusters are runs of neighbouring points. -/
theorem Linear.between (le : k ≤ n) (hq : q < k) (hx : x < k) (hy : y < k) (c : Connected (.ofDist d) k ε x y)
    (between : p x ≤ p q ∧ p q ≤ p y ∨ p y ≤ p q ∧ p q ≤ p x) : Connected (.ofDist d) k ε x q :=
  Classical.byContradiction fun apart => by
    have hx' : ¬ Connected (.ofDist d) k ε q x := fun h => apart h.symm
    have hy' : ¬ Connected (.ofDist d) k ε q y := fun h => apart (c.trans h.symm)
    have side := Chain.constant (fun z => Connected (.ofDist d) k ε q z ∨ p z ≤ p q)
      (fun v y e => by
        obtain ⟨same, h | h⟩ := l.crossing le hq e
        · simp only [h, same.1 h, true_or]
        · rw [same, h]) c
    simp only [hx', hy', false_or, eq_iff_iff] at side
    have := mt (l.same_place le hq hx) hx'
    have := mt (l.same_place le hq hy) hy'
    omega

/-- On each side, `x` reaches its nearest older point first. -/
theorem Linear.nearest (pos : 0 < x) (left : Prop) : ∃ q < x, ∀ k ≤ n, ∀ ε, x < k → ∀ y < x,
    (p y ≤ p x ↔ left) → Connected (.ofDist d) k ε x y → Connected (.ofDist d) k ε x q := by
  by_cases h : ∃ y < x, p y ≤ p x ↔ left
  · obtain ⟨y, hy, side⟩ := h
    obtain ⟨_, ⟨q, hq, side, rfl⟩, nearest⟩ := exists_least
      (P := fun m => ∃ y < x, (p y ≤ p x ↔ left) ∧ m = (p x - p y) + (p y - p x)) ⟨y, hy, side, rfl⟩
    refine ⟨q, hq, fun k le ε hx y hy side' c => l.between le (by omega) hx (by omega) c ?_⟩
    have := nearest _ ⟨y, hy, side', rfl⟩
    have := side.trans side'.symm
    omega
  · exact ⟨0, pos, fun _ _ _ _ y hy side => (h ⟨y, hy, side⟩).elim⟩

theorem Linear.er (nontrivial : (1 : R) ≠ 0) (dec : Dec R (.ofDist d) (· ≤ n)) : ER (.ofDist d) (· ≤ n) := by
  classical
  refine fun x pos => Classical.byContradiction fun no => ?_
  obtain ⟨g, s⟩ := dec
  -- For each side there is a grade where x has joined the other side only.
  have only (left : Prop) : ∃ k ε, k ≤ n ∧ x < k ∧ ¬ Staircase (.ofDist d) x k ε ∧
      ∀ y < x, Connected (.ofDist d) k ε x y → ¬ (p y ≤ p x ↔ left) := by
    obtain ⟨q, hq, first⟩ := l.nearest pos left
    refine Classical.byContradiction fun h => no ⟨q, hq, fun k hk hx ε y hy c => ?_⟩
    refine Classical.byContradiction fun far => h ⟨k, ε, hk, hx, fun s => Nat.not_le.2 hy (s.2 y c), ?_⟩
    exact fun z hz c side => far (first k hk ε hx z hz side c)
  have alive : Staircase (.ofDist d) x (x + 1) 0 := ⟨by omega, fun q c => Nat.le_of_not_lt fun hq =>
    no ⟨q, hq, fun _ _ hx _ _ _ _ => c.mono hx (Nat.zero_le _)⟩⟩
  obtain ⟨k, ε, hk, hx, dead, right⟩ := only True
  obtain ⟨k', ε', hk', hx', dead', left⟩ := only False
  have on := (s (x + 1) (by omega)).born x (by omega)
  have e := ((s k hk).dies hx dead).dot (fun z => if p z ≤ p x ∧
    ¬ Connected (.ofDist d) k ε x z then 1 else 0)
    fun v y e => by
      obtain ⟨same, h | h⟩ := l.crossing hk hx e
      · simp [h, same.1 h]
      · simp only [same, h]
  have e' := ((s k' hk').dies hx' dead').dot
    (fun z => if p z ≤ p x ∨ Connected (.ofDist d) k' ε' x z then 1 else 0)
    fun v y e => by
      obtain ⟨same, h | h⟩ := l.crossing hk' hx' e
      · simp [h, same.1 h]
      · simp only [same, h]
  obtain ⟨r, unit⟩ := exists_unit (s (x + 1) (by omega)) (s x (by omega)) alive
  clear only no s l
  rw [dot_on on (by omega), dot, sum, sum_congr (f' := fun z => (if p z ≤ p x then 1 else 0) * g x z)
    fun z hz => by
      congr 2; have := right z hz; have := left z hz; clear e e' right left; grind] at e
  rw [dot_on on (by omega), dot, sum, sum_congr (f' := fun z => (if p z ≤ p x then 1 else 0) * g x z)
    fun z hz => by
      congr 2; have := left z hz; clear e e' right left; grind] at e'
  have zero : g x x = 0 := by clear right left; simp [Connected.refl] at e e'; grind
  exact nontrivial (by rw [← unit, zero, Lean.Grind.Semiring.mul_zero])

end Staircode.Strata
