import Staircode.Definitions.Treegrams
import Staircode.Proofs.Basic
/-! Components of a filtration, their oldest points, and the finitely many times at which they change. -/
namespace Staircode.Treegrams
variable {α P ι : Type} {n x y z : Nat} {age : Nat → Nat}

/-- A total preorder has a best element among those of a list that satisfy `Q`. -/
theorem exists_best (L : List ι) (Q : ι → Prop) (le : ι → ι → Prop)
    (total : ∀ a b, Q a → Q b → le a b ∨ le b a) (trans : ∀ a b c, le a b → le b c → le a c)
    (some : ∃ a ∈ L, Q a) : ∃ m ∈ L, Q m ∧ ∀ a ∈ L, Q a → le a m := by
  induction L with
  | nil => simp at some
  | cons b L ih =>
    simp only [List.mem_cons, exists_eq_or_imp, forall_eq_or_imp] at some ⊢
    by_cases h : ∃ a ∈ L, Q a
    · obtain ⟨m, hm, qm, best⟩ := ih h
      by_cases hb : Q b → le b m
      · exact .inr ⟨m, hm, qm, hb, best⟩
      · have := total b b; have := total b m
        exact .inl ⟨by grind, by grind, fun a ha qa => trans a m b (best a ha qa) (by grind)⟩
    · have := total b b; grind

theorem exists_best_below (n : Nat) (Q : Nat → Prop) (le : Nat → Nat → Prop)
    (total : ∀ a b, Q a → Q b → le a b ∨ le b a) (trans : ∀ a b c, le a b → le b c → le a c)
    (some : ∃ a < n, Q a) : ∃ m < n, Q m ∧ ∀ a < n, Q a → le a m := by
  simpa using exists_best (List.range n) Q le total trans (by simpa using some)

/-- A chain between two points begins with an edge. -/
theorem has_edge {E : Nat → Nat → Prop} (c : Chain E x y) (ne : x ≠ y) : ∃ z, z ≠ x ∧ (E x z ∨ E z x) := by
  refine Classical.byContradiction fun none => ?_
  have := Chain.constant (fun z => z == x) (by grind) c
  grind

section
variable [LE P] {K θ : Graphs P} {p q : P}

/-- Sub-partitions that coarsen. -/
structure Coarsens (n : Nat) (θ : Graphs P) : Prop extends IsFiltration n θ where
  symm : ∀ {p x y}, θ p x y → θ p y x
  trans : ∀ {p x y z}, θ p x y → θ p y z → θ p x z

theorem present_iff (hK : IsFiltration n K) (c : Chain (K p) x y) : K p x x ↔ K p y y :=
  Iff.of_eq <| Chain.constant (fun z => K p z z) (fun _ _ e => by simp [hK.ends e]) c

omit [LE P] in
@[simp] theorem components_self : components K p x x ↔ K p x x := ⟨(·.1), (⟨·, .refl x⟩)⟩

theorem coarsens (hK : IsFiltration n K) : Coarsens n (components K) where
  ends h := by simp [(hK.ends h.1).1, h.1, ← present_iff hK h.2]
  mono le h := ⟨hK.mono le h.1, h.2.lift fun _ _ e => .edge (hK.mono le e)⟩
  symm h := ⟨(present_iff hK h.2).1 h.1, h.2.symm⟩
  trans h g := ⟨h.1, h.2.trans g.2⟩

theorem _root_.Staircode.IsFiltration.right_lt (h : IsFiltration n K) (e : K p x y) : y < n :=
  (h.ends (h.ends e).2.2).1

/-- The order is total, and older points are present whenever younger ones are. -/
structure Respects (n : Nat) (θ : Graphs P) (age : Nat → Nat) : Prop where
  injective : ∀ x < n, ∀ y < n, age x = age y → x = y
  older : ∀ {p x y}, x < n → age x < age y → θ p y y → θ p x x

theorem exists_elder (h : Coarsens n θ) (age : Nat → Nat) (hx : θ p x x) :
    ∃ y, θ p x y ∧ Elder θ age y p := by
  obtain ⟨_, ⟨y, c, rfl⟩, min⟩ := exists_least (P := fun a => ∃ y, θ p x y ∧ age y = a) ⟨x, hx, rfl⟩
  exact ⟨y, c, (h.ends c).2.2, fun z c' => min _ ⟨z, h.trans c c', rfl⟩⟩

theorem elder_unique (h : Coarsens n θ) (o : Respects n θ age) (hx : Elder θ age x p) (hy : Elder θ age y p)
    (c : θ p x y) : x = y :=
  o.injective x (h.ends c).1 y (h.right_lt c) (Nat.le_antisymm (hx.2 y c) (hy.2 x (h.symm c)))

theorem elder_down (h : IsFiltration n θ) (hx : Elder θ age x q) (le : p ≤ q) (present : θ p x x) :
    Elder θ age x p :=
  ⟨present, fun y c => hx.2 y (h.mono le c)⟩

theorem elder_convex {r} (h : IsFiltration n θ) (hp : Elder θ age x p) (hq : Elder θ age x q) (l : p ≤ r)
    (u : r ≤ q) : Elder θ age x r :=
  elder_down h hq u (h.mono l hp.1)

end

variable [OrderedField α] {K θ : Graphs α}

theorem _root_.Staircode.IsTreegram.coarsens (h : IsTreegram n θ) : Coarsens n θ :=
  ⟨h.toIsFiltration, h.symm, h.trans⟩

theorem respects_births {b : Nat → α} (h : IsFiltration n θ) (births : ∀ x < n, ∀ t, θ t x x ↔ b x ≤ t)
    (o : Compatible n b age) : Respects n θ age where
  injective x hx y hy := (o x hx y hy).1
  older {t x y} hx lt present := by
    have hy := (h.ends present).1
    have := (o y hy x hx).2
    have := (births y hy t).1 present
    exact (births x hx t).2 (by grind)

/-- On a line, one older point is the first that `x` reaches. -/
theorem exists_conqueror (h : IsFiltration n θ) (some : ∃ y < n, age y < age x) :
    ∃ q < n, age q < age x ∧ ∀ y t, age y < age x → θ t x y → θ t x q := by
  obtain ⟨q, hq, older, best⟩ := exists_best_below n (age · < age x) (fun a b => ∀ t, θ t x a → θ t x b)
    (fun a b _ _ => Classical.or_iff_not_imp_left.2 fun no t hb => by
      obtain ⟨s, ha, hs⟩ : ∃ s, θ s x a ∧ ¬ θ s x b := by simpa using no
      have := fun le : t ≤ s => h.mono le hb
      exact h.mono (by grind) ha)
    (fun _ _ _ f g t e => g t (f t e)) some
  exact ⟨q, hq, older, fun y t lt c => best y (h.right_lt c) lt t c⟩

/-- The times at which a filtration changes. -/
theorem exists_times (hK : IsFiltration n K) (births : HasBirths K) :
    ∃ L : List α, ∀ t x y, K t x y → ∃ b ∈ L, b ≤ t ∧ K b x y := by
  have : ∀ x y, ∃ b, ∀ t, K t x y → b ≤ t ∧ K b x y := fun x y => by
    by_cases h : ∃ t, K t x y
    · obtain ⟨b, hb⟩ := births _ x y h.choose_spec
      exact ⟨b, by grind⟩
    · exact ⟨0, by grind⟩
  refine ⟨(List.range n).flatMap fun x => (List.range n).map fun y => (this x y).choose, fun t x y e => ?_⟩
  refine ⟨_, ?_, (this x y).choose_spec t e⟩
  simp only [List.mem_flatMap, List.mem_map, List.mem_range]
  exact ⟨x, (hK.ends e).1, y, hK.right_lt e, rfl⟩

/-- Some time after `t` comes before all later times of a list. -/
theorem exists_gap (L : List α) (t : α) : ∃ u, t < u ∧ ∀ b ∈ L, b ≤ u → b ≤ t := by
  induction L with
  | nil => exact ⟨t + 1, by grind⟩
  | cons a L ih =>
    obtain ⟨u, lt, h⟩ := ih
    by_cases between : t < a ∧ a ≤ u
    · exact ⟨(t + a) / 2, by grind⟩
    · exact ⟨u, by grind⟩

theorem exists_below (L : List α) : ∃ t, ∀ b ∈ L, t < b := by
  induction L with
  | nil => exact ⟨0, by simp⟩
  | cons a L ih =>
    obtain ⟨t, h⟩ := ih
    by_cases lt : t < a
    · exact ⟨t, by grind⟩
    · exact ⟨a - 1, by grind⟩

theorem isTreegram (hK : IsFiltration n K) (births : HasBirths K)
    (connected : ∃ t, ∀ x < n, ∀ y < n, components K t x y) : IsTreegram n (components K) := by
  obtain ⟨L, times⟩ := exists_times hK births
  have h := coarsens hK
  refine ⟨h.toIsFiltration, h.symm, h.trans, ?_, connected, fun t => ?_⟩
  · obtain ⟨t, early⟩ := exists_below L
    exact ⟨t, fun x e => by have := times t x x e.1; grind⟩
  · obtain ⟨u, lt, gap⟩ := exists_gap L t
    refine ⟨u, lt, fun s ts su => ?_⟩
    have : K s = K t := by
      ext x y
      refine ⟨fun e => ?_, hK.mono ts⟩
      obtain ⟨b, hb, le, e⟩ := times s x y e
      exact hK.mono (gap b hb (by grind)) e
    unfold components; rw [this]

theorem components_births (hK : IsFiltration n K) (births : HasBirths K) : HasBirths (components K) := by
  obtain ⟨L, times⟩ := exists_times hK births
  intro t x y c
  have earlier (t) (c : components K t x y) : ∃ b ∈ L, b ≤ t ∧ components K b x y := by
    obtain ⟨m, hm, le, last⟩ := exists_best L (· ≤ t) (· ≤ ·) (by grind) (by grind)
      (by have := times t x x c.1; grind)
    have back (a b) (e : K t a b) : K m a b :=
      let ⟨s, hs, le, e⟩ := times t a b e
      hK.mono (last s hs le) e
    exact ⟨m, hm, le, back _ _ c.1, c.2.lift fun a b e => .edge (back a b e)⟩
  obtain ⟨b, -, hb, first⟩ := exists_best L (components K · x y) (· ≥ ·) (by grind) (by grind)
    (by have := earlier t c; grind)
  exact ⟨b, fun s => ⟨fun c => by have := earlier s c; grind, fun le => (coarsens hK).mono le hb⟩⟩

/-- A bar runs from its point's birth to a death, or for ever. -/
theorem bar_shape (h : IsFiltration n θ) (births : HasBirths θ) (age : Nat → Nat) (x : Nat) :
    (∀ t, Elder θ age x t ↔ θ t x x) ∨
      ∃ death, θ death x x ∧ ∀ t, Elder θ age x t ↔ θ t x x ∧ t < death := by
  by_cases dies : ∃ t y, θ t x y ∧ age y < age x
  · obtain ⟨t, y, c, lt⟩ := dies
    obtain ⟨q, -, older, first⟩ := exists_conqueror h ⟨y, h.right_lt c, lt⟩
    obtain ⟨d, hd⟩ := births t x q (first y t lt c)
    refine .inr ⟨d, (h.ends ((hd d).2 (by grind))).2.1, fun s => and_congr_right fun _ => ?_⟩
    have := hd s
    have := (first · s)
    grind
  · exact .inl (by unfold Elder; grind)

end Staircode.Treegrams
