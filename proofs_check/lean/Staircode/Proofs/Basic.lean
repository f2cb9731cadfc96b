import Staircode.Definitions.Staircases
/-! The shape of a staircase, and the counting theorems. -/
namespace Staircode
variable {X : Space} {R S : Nat → Nat → Prop} {P : Nat → Prop} {j k k' n ε ε' x y z m : Nat}

theorem Chain.lift (h : ∀ a b, R a b → Chain S a b) (c : Chain R x y) : Chain S x y := by
  induction c with
  | edge e => exact h _ _ e
  | refl => exact .refl _
  | symm _ ih => exact ih.symm
  | trans _ _ a b => exact a.trans b

/-- What is constant along edges is constant on clusters. -/
theorem Chain.constant {α : Sort _} (c : Nat → α) (h : ∀ a b, R a b → c a = c b) (p : Chain R x y) :
    c x = c y := by
  induction p <;> grind

theorem Chain.of_colourings (h : ∀ c : Nat → Nat, (∀ a b, R a b → c a = c b) → c x = c y) :
    Chain R x y := by
  classical
  have := h (fun z => if Chain R x z then 1 else 0) fun a b e => by
    have : Chain R x a ↔ Chain R x b := ⟨(·.trans (.edge e)), (·.trans (.symm (.edge e)))⟩
    simp [this]
  simpa [Chain.refl] using this

theorem Connected.refl (x) : Connected X k ε x x := Chain.refl x
theorem Connected.symm (h : Connected X k ε x y) : Connected X k ε y x := Chain.symm h
theorem Connected.trans (h : Connected X k ε x y) (g : Connected X k ε y z) : Connected X k ε x z :=
  Chain.trans h g

theorem Connected.mono (h : Connected X k ε x y) (hk : k ≤ k') (hε : ε ≤ ε') : Connected X k' ε' x y :=
  Chain.lift (fun a b e => .edge (by grind [Edge])) h

theorem Connected.present (h : Connected X k ε x y) : x = y ∨ x < k ∧ y < k := by
  induction h <;> grind [Edge]

theorem connected_of_dist {a b} {d : Nat → Nat → Nat} (symm : ∀ a b, d a b = d b a) (ha : a < k)
    (hb : b < k) (le : d a b ≤ ε) : Connected (.ofDist d) k ε a b := by
  rcases Nat.lt_trichotomy a b with h | rfl | h
  · exact .symm (Chain.edge ⟨h, hb, _, rfl, symm a b ▸ le⟩)
  · exact .refl _
  · exact Chain.edge ⟨h, ha, _, rfl, le⟩

theorem exists_least (h : P m) : ∃ m, P m ∧ ∀ i, P i → m ≤ i := by
  induction m using Nat.strongRecOn with
  | _ m ih => by_cases h' : ∃ i < m, P i <;> grind

theorem least_eq_some : least P = some m ↔ P m ∧ ∀ i, P i → m ≤ i := by
  unfold least
  split
  next h => have := h.choose_spec; grind
  next h => grind

theorem least_eq_none : least P = none ↔ ∀ i, ¬ P i := by
  constructor
  · intro h i hi
    obtain ⟨m, hm⟩ := exists_least hi
    simp [least_eq_some.2 hm] at h
  · intro h; simp [least, h]

/-! ### The shape -/

/-- A staircase is closed downwards, as long as its point is present. -/
theorem Staircase.down (h : Staircase X x k' ε') (hx : x < k) (hk : k ≤ k') (hε : ε ≤ ε') :
    Staircase X x k ε :=
  ⟨hx, fun y c => h.2 y (c.mono hk hε)⟩

/-- A staircase is the region strictly under the height. -/
theorem staircase_iff : Staircase X x k ε ↔ x < k ∧ ∀ h, height X k x = some h → ε < h := by
  refine and_congr_right fun _ => ⟨fun s h e => ?_, fun s y c => ?_⟩
  · obtain ⟨⟨y, hy, c⟩, -⟩ := least_eq_some.1 e
    have := fun le => s y (c.mono (Nat.le_refl _) le)
    omega
  · cases e : height X k x with
    | none => have := least_eq_none.1 e ε; grind
    | some h => have := (least_eq_some.1 e).2 ε; grind

/-- Heights only fall. -/
theorem height_falls {h} (e : height X k x = some h) (hk : k ≤ k') :
    ∃ h' ≤ h, height X k' x = some h' := by
  obtain ⟨⟨y, hy, c⟩, -⟩ := least_eq_some.1 e
  have c' := c.mono hk (Nat.le_refl _)
  cases e' : height X k' x with
  | none => exact (least_eq_none.1 e' h ⟨y, hy, c'⟩).elim
  | some h' => exact ⟨h', (least_eq_some.1 e').2 h ⟨y, hy, c'⟩, rfl⟩

theorem height_zero : height X k 0 = none := least_eq_none.2 (by simp)

/-- If no length is 0, a staircase holds the whole ray at the scale 0 from its point's birth on. -/
theorem staircase_floor (pos : ∀ v y, y < v → ¬ X v y 0) (hx : x < k) : Staircase X x k 0 :=
  ⟨hx, fun _ c => Nat.le_of_eq (Chain.constant id (by grind [Edge]) c)⟩

/-! ### Counting -/

theorem exists_oldest (X : Space) (ε) (hx : x < k) :
    ∃ y ≤ x, Connected X k ε x y ∧ Staircase X y k ε := by
  obtain ⟨y, c, min⟩ := exists_least (P := Connected X k ε x) (.refl x)
  have := min x (.refl x)
  exact ⟨y, this, c, by omega, fun z c' => min z (c.trans c')⟩

theorem Staircase.unique (a : Staircase X x k ε) (b : Staircase X y k ε) (c : Connected X k ε x y) :
    x = y :=
  Nat.le_antisymm (a.2 y c) (b.2 x c.symm)

theorem length_le_of_apart {L M : List Nat} (apart : L.Pairwise fun y z => ¬ Chain R y z)
    (into : ∀ x ∈ L, ∃ y ∈ M, Chain R x y) : L.length ≤ M.length := by
  induction L generalizing M with
  | nil => simp
  | cons a L ih =>
    obtain ⟨b, hb, ab⟩ := into a (by simp)
    rw [List.pairwise_cons] at apart
    have := ih (M := M.erase b) apart.2 fun x hx => by
      obtain ⟨y, hy, xy⟩ := into x (by simp [hx])
      exact ⟨y, (List.mem_erase_of_ne fun e => apart.1 x hx (ab.trans (e ▸ xy).symm)).2 hy, xy⟩
    have := List.length_pos_of_mem hb
    grind

theorem Transversal.length_le {L M} (l : Transversal X j k ε L) (m : Transversal X j k ε M) :
    L.length ≤ M.length :=
  length_le_of_apart l.apart fun y hy =>
    let ⟨x, hx, c⟩ := l.meets y hy
    let ⟨z, hz, c'⟩ := m.covers x hx
    ⟨z, hz, c.symm.trans c'⟩

open Classical in
theorem transversal_staircases (hk : k ≤ k') (hε : ε ≤ ε') (hn : k ≤ n) :
    Transversal X k k' ε' ((List.range n).filter fun x => Staircase X x k ε ∧ Staircase X x k' ε') where
  meets y hy := ⟨y, by simp at hy; exact hy.2.1.1, .refl y⟩
  covers x hx := by
    obtain ⟨y, le, c, s⟩ := exists_oldest X ε' (Nat.lt_of_lt_of_le hx hk)
    exact ⟨y, by simp [s, s.down (k := k) (by omega) hk hε]; omega, c⟩
  apart := by
    rw [List.pairwise_filter]
    refine List.pairwise_lt_range.imp fun {a b} lt ha hb c => ?_
    simp at ha hb
    have := ha.2.unique hb.2 c
    omega

/-- **The fibered barcode, in rank form.** For `p = (k, ε) ≤ q = (k', ε')`, the clusters at `q` that
meet the points at `p` are as many as the staircases that hold both grades. -/
theorem rank_eq {L} (hk : k ≤ k') (hε : ε ≤ ε') (hn : k' ≤ n) (l : Transversal X k k' ε' L) :
    L.length = count n fun x => Staircase X x k ε ∧ Staircase X x k' ε' := by
  have t := transversal_staircases (X := X) hk hε (Nat.le_trans hk hn)
  have := Nat.le_antisymm (l.length_le t) (t.length_le l)
  rw [this, count]; congr 2; funext x; congr

/-- The hypothesis of `rank_eq` can always be met. -/
theorem exists_transversal (hk : k ≤ k') : ∃ L, Transversal X k k' ε' L :=
  ⟨_, transversal_staircases hk (Nat.le_refl _) (Nat.le_refl _)⟩

/-- **The clusters at a grade are as many as the staircases that hold it.** -/
theorem clusters_eq {L} (hn : k ≤ n) (l : Transversal X k k ε L) :
    L.length = count n fun x => Staircase X x k ε := by
  simpa using rank_eq (Nat.le_refl _) (Nat.le_refl _) hn l

end Staircode
