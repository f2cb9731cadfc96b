import Staircode.Proofs.Staircases.Tables
import Staircode.Proofs.Treegrams.Homology
/-! Neither inequality of the paper's question 4 holds.

Below: two spaces share their staircode. In one a class dies at each of two grades, and in the other no class
does, which an interleaving would have to preserve.

Above: if a staircase holds `p` and `p + 2η`, one that is `η`-interleaved with it holds `p + η`. After two
almost tied points change places, one staircase has no partner that passes this test. -/
namespace Staircode.Treegrams
variable {α R : Type} [OrderedField α] [Lean.Grind.CommRing R] {δ η : α} {p : Plane α} {c : Nat → R}

theorem interleaved_self (I : Plane α → Prop) :
    Interleaved R 0 (intervalModule R I) (intervalModule R I) := by
  have shift : Plane.shift (0 : α) = id := by funext ⟨s, e⟩; simp only [Plane.shift, id]; congr 1 <;> grind
  have equal (p c) : (intervalModule R I).Equal p c c := fun i ne => by grind
  have morphism : IsMorphism (intervalModule R I) ((intervalModule R I).restrict id) fun _ c => c :=
    ⟨id, id, fun _ _ _ => equal _ _, fun _ _ => equal _ _⟩
  rw [Interleaved, shift]
  exact ⟨_, _, morphism, morphism, fun _ _ _ => equal _ _, fun _ _ _ => equal _ _⟩

theorem near_of_same {X Y : Augmented α} (sx : X.Sorted) (sy : Y.Sorted)
    (same : X.staircase id = Y.staircase id) :
    StaircodesNear R 0 X Y := fun a o =>
  ⟨id, sorted_compatible sy, id, id, fun x =>
    ⟨rfl, rfl, by rw [sorted_staircase sx o, same]; exact interleaved_self _⟩⟩

theorem boundary_colour {n k e D} {f : Nat → α} (zero : (homology R (ofTable n f D).rips).boundaries p c)
    (h : Before n f p k e) (inside : Nat → Bool)
    (closed : ∀ a < k, ∀ b < k, D a b ≤ e → inside a = inside b) :
    dot n (fun x => if inside x then 1 else 0) c = 0 :=
  boundary_dot (rips_filtration _) zero _ fun a b r => by
    obtain ⟨ha, hb, rfl | le⟩ := h.edge r
    · rfl
    · rw [closed a ha b hb le]

/-- d = 11 10 7 12 9 8 and d = 11 12 7 10 9 8. -/
def decomposable : Augmented α := ofTable 4 num (lower [[], [11], [10, 12], [7, 9, 8]])
def indecomposable : Augmented α := ofTable 4 num (lower [[], [11], [12, 10], [7, 9, 8]])

theorem before_third {ε : α} {e} (small : δ < 1) (scale : ε < num (e + 1)) : Before 4 num ⟨2 + δ, ε⟩ 3 e :=
  ⟨forall_lt_four.2 (by simp [num_eq]; grind), scale⟩

theorem not_interleaved (ne : (1 : R) ≠ 0) (small : 2 * δ < 1) :
    ¬ Interleaved R δ (homology R decomposable.rips) (homology R indecomposable.rips) := by
  rintro ⟨φ, ψ, hφ, hψ, back, -⟩
  let c : Nat → R := fun z => point 0 z - point 2 z
  have chain : (homology R (decomposable (α := α)).rips).chains ⟨2, 0⟩ c := fun x h => by
    obtain rfl | rfl : x = 0 ∨ x = 2 := by grind [point]
    all_goals simp [rips_self, decomposable, ofTable, num_eq] <;> grind
  have dies (q : Plane α) (le : ⟨2, 0⟩ ≤ q) (joined : Chain (decomposable.rips q) 0 2) :
      (homology R indecomposable.rips).boundaries (q.shift δ) (φ ⟨2, 0⟩ c) :=
    of_eq (boundaries_subspace.add (-1) (hφ.boundaries (boundary_of_chain joined)) (hφ.natural le chain))
      (by grind)
  have early := dies ⟨2, 10⟩ (by grind) (table_chain (k := 3) (e := 10)
    (fun i h => num_eq (α := α) 2 ▸ num_le.2 (by omega)) (by simp [num_eq]) (by decide +kernel))
  have late := dies ⟨3, 8⟩ (by grind) (table_chain (k := 4) (e := 8)
    (fun i h => num_eq (α := α) 3 ▸ num_le.2 (by omega)) (by simp [num_eq]) (by decide +kernel))
  have support (z) (h : φ ⟨2, 0⟩ c z ≠ 0) : z < 3 :=
    ((before_third (e := 0) (by grind) (by simp only [num_eq]; grind)).edge (hφ.chains chain z h)).1
  have zero : φ ⟨2, 0⟩ c = fun _ => 0 := by
    have b : Before 4 num (Plane.shift δ ⟨2, 10⟩) 3 10 :=
      before_third (by grind) (by simp only [num_eq]; grind)
    have h0 := boundary_colour early b (· == 0) (by decide)
    have h2 := boundary_colour early b (· != 0) (by decide)
    have h1 := boundary_colour (k := 4) (e := 8) late
      ⟨fun _ h _ => h, by simp only [num_eq, Plane.shift]; grind⟩ (· == 1) (by decide)
    generalize φ ⟨2, 0⟩ c = u at h0 h1 h2 support
    simp [dot, sum] at h0 h1 h2
    funext z
    have := support 3; have := support z
    obtain rfl | rfl | rfl | big : z = 0 ∨ z = 1 ∨ z = 2 ∨ 3 ≤ z := by omega
    all_goals clear chain dies early late b support back; grind
  have := boundaries_subspace.add (-1) (hψ.boundaries (p := .shift δ ⟨2, 0⟩) boundaries_subspace.zero)
    (zero ▸ back _ c chain)
  have := boundary_colour (k := 4) (e := 0) (c := c) (of_eq this (by grind))
    ⟨fun _ h _ => h, by simp only [num_eq, Plane.shift]; grind⟩ (· == 0) (by decide)
  simp [dot, sum, c, point] at this
  exact ne (Eq.trans (by clear this chain dies early late support back zero; grind) this)

theorem no_lower_bound (ne : (1 : R) ≠ 0) : ∃ X Y : Augmented α, X.Metric ∧ Y.Metric ∧
    StaircodesNear R 0 X Y ∧ StaircodesNear R 0 Y X ∧
    ∀ δ, 2 * δ < 1 → ¬ Interleaved R δ (homology R X.rips) (homology R Y.rips) :=
  have same : (decomposable (α := α)).staircase id = indecomposable.staircase id :=
    table_staircases_eq 12 (by decide) (by decide +kernel)
  ⟨decomposable, indecomposable, table_metric (by decide), table_metric (by decide),
    near_of_same table_sorted table_sorted same, near_of_same table_sorted table_sorted same.symm,
    fun _ => not_interleaved ne⟩

theorem _root_.Staircode.Interleaved.symm {M N : PersistenceModule R (Plane α)} (h : Interleaved R δ M N) :
    Interleaved R δ N M :=
  let ⟨φ, ψ, a, b, c, d⟩ := h
  ⟨ψ, φ, b, a, d, c⟩

theorem holds_between {I J : Plane α → Prop} (ne : (1 : R) ≠ 0)
    (h : Interleaved R δ (intervalModule R I) (intervalModule R J)) (start : I p)
    (finish : I ((p.shift δ).shift δ)) : J (p.shift δ) := by
  obtain ⟨φ, ψ, hφ, hψ, back, -⟩ := h
  refine Classical.byContradiction fun out => ?_
  have chain : (intervalModule R I).chains p (point 0) := fun i h => ⟨by grind [point], p, by simp, start⟩
  have dead := hψ.boundaries (p := p.shift δ) fun i h =>
    ⟨(hφ.chains chain i h).1, (hφ.chains chain i h).2, out⟩
  have a := mt (dead 0) fun h => h.2.2 finish
  have b := mt (back p _ chain 0) fun h => h.2.2 finish
  clear dead back chain; grind [point]

/-- d = 10 11 7 9 8 12, f = 1 a b 3. -/
def almostTied (a b : α) : Augmented α :=
  ofTable 4 (fun x => [1, a, b].getD x 3) (lower [[], [10], [11, 9], [7, 8, 12]])

theorem not_near (ne : (1 : R) ≠ 0) (pos : 0 < δ) (lt : δ < 1) (nonneg : 0 ≤ η) (small : 2 * η < 1) :
    ¬ StaircodesNear R η (almostTied (2 + δ) 2) (almostTied 2 (2 + δ)) := fun near => by
  obtain ⟨b, o, π, _, matched⟩ := near (swap 1 2)
    (by simp [Compatible, almostTied, ofTable, forall_lt_four, swap]; grind)
  have h := (matched 2).2.2
  rw [sorted_staircase
    (by simp [Augmented.Sorted, almostTied, ofTable, Nat.forall_lt_succ_right]; grind) o] at h
  clear matched o near
  have early (p : Plane α) (_ : 2 ≤ p.σ ∧ p.σ < 3 ∧ 0 ≤ p.ε ∧ p.ε < 10) :
      (almostTied (2 + δ) 2).staircase (swap 1 2) 2 p :=
    Before.staircase (k := 3) (e := 9) ⟨forall_lt_four.2 (by simp; grind), by simp only [num_eq]; grind⟩
      (fun x => x == 1 || x == 2) (by simp; grind) (by grind) (by decide)
  have late (p : Plane α) (_ : 2 ≤ p.σ ∧ 0 ≤ p.ε ∧ p.ε < 9) :
      (almostTied (2 + δ) 2).staircase (swap 1 2) 2 p :=
    Before.staircase (k := 4) (e := 8) ⟨fun _ h _ => h, by simp only [num_eq]; grind⟩
      (· == 2) (by simp; grind) (by grind) (by decide)
  have first := holds_between ne h (early ⟨2, 9⟩ (by grind)) (early _ (by simp only [Plane.shift]; grind))
  have second := holds_between ne h (late ⟨3, 8⟩ (by grind)) (late _ (by simp only [Plane.shift]; grind))
  clear early late
  have ⟨point, born, _⟩ := staircase_present first
  obtain e | e | e | e : π 2 = 0 ∨ π 2 = 1 ∨ π 2 = 2 ∨ π 2 = 3 := by have : π 2 < 4 := point; omega
  all_goals rw [e] at h first second born
  · have oldest (p : Plane α) (h : 1 ≤ p.σ ∧ 0 ≤ p.ε) : (almostTied 2 (2 + δ)).staircase id 0 p :=
      ⟨components_self.2 (rips_self.2 ⟨by simp [almostTied, ofTable], h⟩), fun _ _ => Nat.zero_le _⟩
    exact not_staircase 4 9 0 (by decide +kernel) (by simp [forall_lt_four, num_eq, Plane.shift]; grind)
      (holds_between ne h.symm (oldest ⟨3, 9⟩ (by grind)) (oldest _ (by simp only [Plane.shift]; grind)))
  · exact not_staircase 4 8 0 (by decide +kernel)
      (by simp [forall_lt_four, num_eq, Plane.shift]; grind) second
  · exact not_staircase 3 9 1 (by decide +kernel)
      (by simp [Nat.forall_lt_succ_right, num_eq, Plane.shift]; grind) first
  · simp [almostTied, ofTable, Plane.shift] at born; grind

theorem no_upper_bound (ne : (1 : R) ≠ 0) (pos : 0 < δ) (lt : δ < 1) : ∃ X Y : Augmented α,
    (∀ Z ∈ [X, Y], Z.Metric ∧ ∀ x < Z.n, ∀ y < x, Z.f x ≠ Z.f y) ∧
    GromovHausdorffNear δ X Y ∧ ∀ η, 0 ≤ η → 2 * η < 1 → ¬ StaircodesNear R η X Y := by
  refine ⟨almostTied (2 + δ) 2, almostTied 2 (2 + δ), ?_,
    ⟨fun x y => x < 4 ∧ x = y, fun x h => ⟨x, h, h, rfl⟩, fun x h => ⟨x, h, h, rfl⟩, ?_⟩,
    fun _ => not_near ne pos lt⟩
  · have metric (a b : α) : (almostTied a b).Metric := table_metric (by decide)
    have apart (a b : α) : a ≠ b ↔ a < b ∨ b < a := by clear metric; grind
    simp only [List.forall_mem_cons, metric, apart]
    simp [almostTied, ofTable, Nat.forall_lt_succ_right]; clear metric apart; grind
  rintro x _ y _ ⟨hx, rfl⟩ ⟨-, rfl⟩
  revert x
  simp [forall_lt_four, almostTied, ofTable]; grind

end Staircode.Treegrams
