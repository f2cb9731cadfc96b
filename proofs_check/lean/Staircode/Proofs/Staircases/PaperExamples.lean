import Staircode.Proofs.Betti.Corners
import Staircode.Proofs.Staircases.Tables
import Staircode.Proofs.Treegrams.Barcodes
/-! Theorem 4.9, and the spaces that Section 3 and Lemma C.3 speak of. -/
namespace Staircode.Treegrams
variable {α : Type} [OrderedField α] {X : Augmented α} {n x y : Nat}

theorem cardinality {X : Space} {size : Nat → Nat} {p : Grade} {L} (mono : ∀ σ τ, σ ≤ τ → size σ ≤ size τ)
    (le : size p.k ≤ n) (blocks : Transversal X (size p.k) (size p.k) p.ε L) :
    L.length = count n (gridStaircase X size · p) ∧ L.length = signedSum (gamma n (gridStaircase X size)) p :=
  have h : L.length = count n (gridStaircase X size · p) := clusters_eq le blocks
  ⟨h, by rw [Betti.signedSum_gamma fun x _ => Betti.isGridStaircase mono X x, h]⟩

/-- With d = 2 2 1, point 1 is the oldest of the block {1, 2}. -/
theorem elder_in_company : ¬ ∀ X : Augmented α, X.Metric → X.Sorted →
    ∀ x y p, 0 < x → X.staircase id x p → components X.rips p x y → y = x := fun h => by
  have present : ∀ i < 3, (num i : α) ≤ num 2 := fun i h => num_le.2 (by omega)
  have elder : (ofTable 3 num (lower [[], [2], [2, 1]])).staircase id 1 (⟨num 2, num 1⟩ : Plane α) :=
    Before.staircase (k := 3) (e := 1) ⟨fun _ h _ => h, num_lt.2 (by omega)⟩ (· != 0) (present 1 (by omega))
      (num_eq (α := α) 0 ▸ num_le.2 (by omega)) (by decide)
  exact absurd (h _ (table_metric (by decide)) table_sorted 1 2 _ (by omega) elder
    ⟨elder.1.1, table_chain (e := 1) present (Std.le_refl _) (by decide +kernel)⟩) (by omega)

/-- d = 1 2 1 and d = 1 1 1, with a constant function, have the same clusters. -/
theorem twins : ∃ X Y : Augmented α, X.Metric ∧ Y.Metric ∧ X.n = Y.n ∧ X.f = Y.f ∧ X.staircase = Y.staircase ∧
    ∃ x < X.n, ∃ x' < X.n, ∀ y < Y.n, ∀ y' < Y.n, X.d x x' ≠ Y.d y y' := by
  have same {D D' : Nat → Nat → Nat}
    (h : ∀ x < 3, ∀ y < 3, x ≠ y → 1 ≤ D x y ∧ Connected (.ofDist D') 3 1 x y)
      (p : Plane α) (x y) (c : components (ofTable 3 (fun _ => 0) D).rips p x y) :
      components (ofTable 3 (fun _ => 0) D').rips p x y := by
    refine ⟨rips_self.2 (rips_self.1 c.1 :), c.2.lift fun a b ⟨ha, hb, born, _, _, near⟩ => ?_⟩
    by_cases e : a = b
    · exact e ▸ .refl a
    · exact table_chain (fun _ _ => born) (Std.le_trans (num_le.2 (h a ha b hb e).1) (near.resolve_left e))
        ⟨Nat.le_refl 3, (h a ha b hb e).2⟩
  refine ⟨ofTable 3 (fun _ => 0) (lower [[], [1], [2, 1]]), ofTable 3 (fun _ => 0) (lower [[], [1], [1, 1]]),
    table_metric (by decide), table_metric (by decide), rfl, rfl, ?_, 0, Nat.zero_lt_succ 2, 2,
    Nat.lt_succ_self 2, fun y hy y' hy' => (Std.ne_of_lt (num_lt.2 ?_)).symm⟩
  · refine congrArg Elder ?_
    ext p x y
    exact ⟨same (by decide +kernel) p x y, same (by decide +kernel) p x y⟩
  · exact (by decide : ∀ y < 3, ∀ y' < 3,
      lower [[], [1], [1, 1]] y y' < lower [[], [1], [2, 1]] 0 2) y hy y' hy'

/-- At `(4, 5/2)` the points 1, 2 and 3 form one cluster, whose oldest point depends on the order. -/
theorem two_orders (s : X.Semimetric) (four : X.n = 4) (hf : X.f 0 = 1 ∧ X.f 1 = 2 ∧ X.f 2 = 2 ∧ X.f 3 = 4)
    (hd : X.d 0 1 = 3 ∧ X.d 0 2 = 5 ∧ 3 ≤ X.d 0 3 ∧ X.d 1 2 = 4 ∧ X.d 1 3 = 3 / 2 ∧ X.d 2 3 = 5 / 2) :
    let swapped x := if x = 1 then 2 else if x = 2 then 1 else x
    Compatible 4 X.f id ∧ Compatible 4 X.f swapped ∧
    (∀ x < 4, X.staircase id x ≠ X.staircase swapped x ↔ x = 1 ∨ x = 2) ∧
    ¬ SameMultiset 4 (X.staircase id) 4 (X.staircase swapped) ∧
    ∀ slope intercept, 0 < slope → SameMultiset 4 (fun x t => X.staircase id x (.line slope intercept t))
      4 fun x t => X.staircase swapped x (.line slope intercept t) := by
  obtain ⟨n, f, d⟩ := X
  subst four
  simp only at hf hd
  let X : Augmented α := ⟨4, f, d⟩
  show _ ∧ Compatible 4 f (swap 1 2) ∧ (∀ x < 4, X.staircase id x ≠ X.staircase (swap 1 2) x ↔ _) ∧
    ¬ SameMultiset 4 (X.staircase id) 4 (X.staircase (swap 1 2)) ∧ _
  have o : Compatible 4 f id := by simp [Compatible, forall_lt_four, hf]; clear hd; grind
  have o' : Compatible 4 f (swap 1 2) := by simp [Compatible, forall_lt_four, hf, swap]; clear hd; grind
  have symm (x y) (h : x < 4 ∧ y < 4) : d x y = d y x := (s x h.1 y h.2).1
  have joined : components X.rips ⟨4, 5 / 2⟩ 1 2 :=
    ⟨by simp [rips_self, X, hf]; grind, .trans (y := 3) (.edge (by simp [Augmented.rips, X, hf, hd]; grind))
      (.symm (.edge (by simp [Augmented.rips, X, hf, hd]; grind)))⟩
  have flipped := (rips_coarsens X).symm joined
  have late {age : Nat → Nat} {x} (present : X.rips ⟨4, 5 / 2⟩ x x)
      (first : x ≠ 0 ∧ ∀ y < 4, y ≠ 0 → age x ≤ age y) : X.staircase age x ⟨4, 5 / 2⟩ := by
    refine ⟨components_self.2 present, fun y c => first.2 y ((rips_coarsens X).right_lt c) fun e => ?_⟩
    refine absurd (has_neighbour s ((rips_coarsens X).symm (e ▸ c)) first.1.symm) ?_
    simp only [not_exists, not_and]
    exact forall_lt_four.2 (by simp [hd]; grind)
  have one := late (age := id) joined.1 (by decide)
  have two := late (age := swap 1 2) flipped.1 (by decide)
  have not_one : ¬ X.staircase (swap 1 2) 1 ⟨4, 5 / 2⟩ := fun h => absurd (h.2 2 joined) (by decide)
  have not_two : ¬ X.staircase id 2 ⟨4, 5 / 2⟩ := fun h => absurd (h.2 1 flipped) (by decide)
  have kept (x) (h : ∀ y < 4, x < 4 → (id x ≤ id y ↔ swap 1 2 x ≤ swap 1 2 y)) := staircase_congr (X := X) h
  refine ⟨o, o', forall_lt_four.2 ⟨by simp [kept 0 (by decide)],
    iff_of_true (fun e => not_one (e ▸ one)) (by simp),
    iff_of_true (fun e => not_two (e ▸ two)) (by simp), by simp [kept 3 (by decide)]⟩, fun same => ?_,
    fun _ _ pos => same_bars (line_filtration X pos) (rips_respects (X := X) o _)
      (rips_respects (X := X) o' _)⟩
  obtain ⟨y, hy, e⟩ := exists_of_sameMultiset (x := 1) same (by omega) one
  have conquered : ¬ X.staircase id 1 ⟨2, 3⟩ := fun h =>
    absurd (h.2 0 ⟨h.1.1, .symm (.edge (by simp [Augmented.rips, X, hf, hd]; grind))⟩) (by decide)
  obtain rfl | rfl | rfl | rfl : y = 0 ∨ y = 1 ∨ y = 2 ∨ y = 3 := by omega
  · exact conquered (e ▸ ⟨by simp [rips_self, X, hf]; grind, fun _ _ => Nat.zero_le _⟩)
  · exact not_one (e ▸ one)
  · exact conquered (e ▸ staircase_of_isolated (X := X) s (by simp [rips_self, X, hf]; grind)
      (forall_lt_four.2 (by simp [X, symm 2 0, symm 2 1, hf, hd]; grind)))
  · have := (staircase_present (e ▸ staircase_ray (age := id) (x := 1) s (by simp) (Std.le_refl _))).2.1
    simp [X, hf] at this; grind

/-- Each new point is nearer to all the others than any two of those were. -/
theorem crowded (n : Nat) : ∃ X : Augmented α, X.n = n ∧ X.Metric ∧ X.Sorted ∧
    ∀ x y, 0 < x → x ≤ y → y < n → BeginsStep (X.staircase id x) (X.f y) := by
  let D x y := if x = y then 0 else 2 * n - max x y
  have metric : (ofTable n (num (α := α)) D).Metric := table_metric fun x hx y hy =>
    ⟨by grind, by grind, fun z hz => by simp only [D]; split <;> split <;> split <;> omega⟩
  refine ⟨_, rfl, metric, table_sorted, fun x y pos le hy => ?_⟩
  have ray := staircase_ray (age := id) (x := x) (σ := num y) metric.1 (show x < n by omega) (num_le.2 le)
  refine ⟨⟨0, ray⟩, fun s (lt : s < num y) same => ?_⟩
  have earlier : (ofTable n num D).staircase id x ⟨s, num (2 * n - y)⟩ := by
    have born := (staircase_present ((same 0).2 ray)).2.1
    have before {z} (h : (num z : α) ≤ s) : z < y := num_lt.1 (Std.lt_of_le_of_lt h lt)
    refine staircase_of_isolated metric.1 (rips_self.2 ⟨show x < n by omega, born,
      num_eq (α := α) 0 ▸ num_le.2 (Nat.zero_le _)⟩) fun z _ ne h => num_lt.2 ?_
    have := before born; have := before h
    simp only [D]; split <;> omega
  have spoke {z} (h : z ≤ y) : Connected (.ofDist D) (y + 1) (2 * n - y) z y :=
    connected_of_dist (by grind) (by omega) (by omega) (by simp only [D]; split <;> omega)
  exact not_staircase (y + 1) (2 * n - y) 0 ⟨pos, hy, (spoke le).trans (spoke (Nat.zero_le y)).symm⟩
    (fun _ => ⟨fun i h => num_le.2 (by omega), Std.le_refl _⟩) ((same _).1 earlier)

end Staircode.Treegrams
