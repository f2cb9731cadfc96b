import Staircode.Proofs.Strata.Generators
/-! Ult ⊆ Rep ⊆ ER ⊆ Dec. A constant conqueror `q` of `x` gives the generator `x - q`. -/
namespace Staircode
variable {R : Type} [Lean.Grind.CommRing R] {X : Space} {K : Nat → Prop} {k n ε x y : Nat}
  {f f' a b c : Nat → R} {g : Nat → Nat → R}

theorem connected_of_entry {d : Nat → Nat → Nat} (symm : d x y = d y x) (hx : x < k) (hy : y < k)
    (le : d x y ≤ ε) : Connected (.ofDist d) k ε x y := by
  rcases Nat.lt_trichotomy x y with h | rfl | h
  · exact .symm (Chain.edge ⟨h, hy, _, rfl, symm ▸ le⟩)
  · exact .refl _
  · exact Chain.edge ⟨h, hx, _, rfl, le⟩

/-- Where being within `ε` is transitive, later points join no clusters. That holds at every scale of an
ultrametric, and at the scale 0 of a pseudometric. -/
theorem connected_of_transitive {d : Nat → Nat → Nat} {k'} (symm : ∀ a < n, ∀ b < n, d a b = d b a)
    (transitive : ∀ a < n, ∀ b < n, ∀ c < n, d a b ≤ ε → d b c ≤ ε → d a c ≤ ε) (le : k' ≤ n) (hx : x < k)
    (hy : y < k) (c : Connected (.ofDist d) k' ε x y) : Connected (.ofDist d) k ε x y := by
  have near {x y} (c : Connected (.ofDist d) k' ε x y) : x = y ∨ x < n ∧ y < n ∧ d x y ≤ ε := by
    induction c with
    | edge e => obtain ⟨_, _, _, rfl, _⟩ := e; omega
    | refl => exact .inl rfl
    | symm _ ih => exact ih.imp .symm fun ⟨a, b, le⟩ => ⟨b, a, symm _ a _ b ▸ le⟩
    | trans _ _ ih ih' =>
      obtain rfl | ⟨a, b, le⟩ := ih
      · exact ih'
      obtain rfl | ⟨-, c, le'⟩ := ih'
      · exact .inr ⟨a, b, le⟩
      · exact .inr ⟨a, c, transitive _ a _ b _ c le le'⟩
  obtain rfl | ⟨a, b, le⟩ := near c
  · exact .refl x
  · exact connected_of_entry (symm _ a _ b) hx hy le

theorem Rep.er (rep : Rep X K) : ER X K := by
  intro x pos
  by_cases h : ∃ ε k, K k ∧ x < k ∧ ∃ y < x, Connected X k ε x y
  · obtain ⟨ε, h⟩ := h
    obtain ⟨ε₀, ⟨k₀, hk₀, -, q, hq, c₀⟩, min⟩ :=
      exists_least (P := fun ε => ∃ k, K k ∧ x < k ∧ ∃ y < x, Connected X k ε x y) h
    refine ⟨q, hq, fun k hk hx ε y hy c => ?_⟩
    have le := min ε ⟨k, hk, hx, y, hy, c⟩
    rcases Nat.le_total k₀ k with h | h
    · exact c₀.mono h le
    · exact rep k k₀ hk hk₀ h ε x hx q (by omega) (c₀.mono (Nat.le_refl _) le)
  · exact ⟨0, pos, fun k hk hx ε y hy c => (h ⟨ε, k, hk, hx, y, hy, c⟩).elim⟩

/-! ### Theorem 4.10 -/

theorem triangular_spans (one : ∀ x, g x x = 1) (on : ∀ x, On (x + 1) (g x)) (hc : On k c) :
    ∃ a, ∀ z, c z = combine k a g z := by
  induction k generalizing c with
  | zero => exact ⟨c, fun z => hc z (Nat.zero_le z)⟩
  | succ k ih =>
    obtain ⟨a, e⟩ := ih (c := fun z => c z - c k * g k z) fun z le => by
      have := one k; have := on k z; have := hc z
      by_cases z = k <;> grind
    refine ⟨fun x => if x = k then c k else a x, fun z => ?_⟩
    have := e z
    rw [combine, sum, sum_congr (f' := fun x => a x * g x z) (by grind)]
    grind [combine]

/-- **The systems of docs/strata.md.** Chains `x + (older points)` that are boundaries outside their
staircases split the module. -/
theorem splits_of_triangular (one : ∀ x, g x x = 1) (on : ∀ x, On (x + 1) (g x))
    (dies : ∀ ε, ∀ x < k, ¬ Staircase X x k ε → Boundary X k ε (g x)) : Splits X g k where
  born x hx z le := on x z (by omega)
  onto ε c hc :=
    let ⟨a, e⟩ := triangular_spans one on hc
    ⟨a, Boundary.zero.congr (by grind)⟩
  kernel ε a := by
    refine ⟨fun h x => ?_, fun h => boundary_combine (by grind)⟩
    classical
    -- From young to old, sum over the cluster of x.
    induction hm : k - x using Nat.strongRecOn generalizing x with | _ m ih
    intro alive
    let φ (z) : R := if Connected X k ε x z then 1 else 0
    have flat v y (e : Edge X k ε v y) : φ v = φ y := by
      have : Connected X k ε x v ↔ Connected X k ε x y :=
        ⟨(·.trans (.edge e)), (·.trans (Chain.edge e).symm)⟩
      simp [φ, this]
    have older z (lt : z < x) : φ z = 0 := if_neg fun c => by have := alive.2 z c; omega
    have own : dot k φ (g x) = 1 := by
      have : φ x = 1 := if_pos (.refl x)
      rw [dot, sum_single alive.1 fun z _ _ => by have := older z; have := on x z; grind]
      grind
    have := h.dot φ flat
    rw [dot_combine, sum_single alive.1, own] at this
    · grind
    intro z hz ne
    by_cases lt : z < x
    · rw [dot, sum_zero fun y _ => by have := older y; have := on z y; grind]; grind
    by_cases s : Staircase X z k ε
    · rw [ih (k - z) (by omega) z rfl s]; grind
    · rw [(dies ε z hz s).dot φ flat]; grind

/-- **Theorem 4.10.** Constant conquerors make H0 the sum of the staircases, over any commutative ring. -/
theorem ER.dec (er : ER X K) : Dec R X K := by
  let q x := if h : 0 < x then (er x h).choose else 0
  have spec x (h : 0 < x) := (er x h).choose_spec
  have lt x (h : 0 < x) : q x < x := by simpa only [q, dif_pos h] using (spec x h).1
  refine ⟨fun x z => if x = 0 then point 0 z else point x z - point (q x) z, fun k hk =>
    splits_of_triangular (by grind [point]) (by grind [point, On]) fun ε x hx dead => ?_⟩
  obtain ⟨y, c, hy⟩ : ∃ y, Connected X k ε x y ∧ y < x := by simpa [Staircase, hx] using dead
  have pos : 0 < x := by omega
  exact ((spec x pos).2 k hk hx ε y hy c).boundary.congr (by simp [q, pos, Nat.ne_of_gt pos])

end Staircode
