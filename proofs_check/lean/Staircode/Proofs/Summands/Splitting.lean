import Staircode.Definitions.Summands
import Staircode.Proofs.Betti.Dimension
/-! Direct sums of submodules, for any module. -/
namespace Staircode.Summands
open Betti PersistenceModule
variable {F P : Type} [Lean.Grind.Field F] [LE P] {M : PersistenceModule F P} {A B : P → (Nat → F) → Prop}
  {p q : P} {c u φ : Nat → F} {n : Nat}

theorem dot_zero (h : ∀ z, c z = 0) : dot n φ c = 0 := sum_zero (by grind)

theorem kernel_subspace (n) (φ : Nat → F) : IsSubspace fun c => dot n φ c = 0 :=
  ⟨dot_zero fun _ => rfl, fun r b c => by simp only [dot_add, b, c]; grind⟩

theorem left_subspace (h : M.IsSumOf A B) (p) : IsSubspace (A p) := h.left.chains_subspace p

theorem sum_symm (h : M.IsSumOf A B) : M.IsSumOf B A :=
  ⟨h.right, h.left, h.sum.trans ⟨fun ⟨_, a, b⟩ => ⟨_, b, mem_congr a (by grind)⟩,
    fun ⟨_, a, b⟩ => ⟨_, b, mem_congr a (by grind)⟩⟩, fun a b => h.apart b a⟩

theorem left_le (h : M.IsSumOf A B) (a : A p c) : M.chains p c :=
  h.sum.2 (Plus.left (left_subspace (sum_symm h) p) a)

/-- The parts of a class die where it does. -/
theorem part_dies {a} (h : M.IsSumOf A B) (le : p ≤ q) (ha : A p a) (hb : B p fun z => c z - a z)
    (dies : M.boundaries q c) : M.boundaries q a :=
  h.apart (h.left.chains_mono le ha) ((left_subspace (sum_symm h) q).of_add (-1) (h.right.boundaries_le dies)
    (h.right.chains_mono le hb) (by grind))

/-- The chain `u`, born at `start`, generates an interval, which ends where `Alive` does, and the linear form
`φ` is a map back onto it. -/
structure Retract (M : PersistenceModule F P) (n : Nat) (φ u : Nat → F) (start : P) (Alive : P → Prop) :
    Prop where
  one : dot n φ u = 1
  unborn : ∀ {p c}, ¬ start ≤ p → M.chains p c → dot n φ c = 0
  flat : ∀ {p c}, Alive p → M.boundaries p c → dot n φ c = 0
  dies : ∀ {p}, start ≤ p → ¬ Alive p → M.boundaries p u
  down : ∀ {p q}, p ≤ q → Alive q → Alive p
  alive : Alive start

/-- The submodule that `u` generates. -/
def Multiples (M : PersistenceModule F P) (u : Nat → F) (start p : P) (c : Nat → F) : Prop :=
  ∃ r, (r ≠ 0 → start ≤ p) ∧ M.boundaries p fun z => c z - r * u z

def Kernel (M : PersistenceModule F P) (n : Nat) (φ : Nat → F) (Alive : P → Prop) (p : P) (c : Nat → F) :
    Prop :=
  M.chains p c ∧ (Alive p → dot n φ c = 0)

variable [Std.IsPreorder P] {start : P} {Alive : P → Prop}

theorem Retract.splits (h : Retract M n φ u start Alive) (l : M.Lawful) (born : M.chains start u) :
    M.IsSumOf (Kernel M n φ Alive) (Multiples M u start) := by
  have s := l.chains_subspace
  have t := l.boundaries_subspace
  have boundary {p c} (b : M.boundaries p c) : Multiples M u start p c := ⟨0, by simp, mem_congr b (by grind)⟩
  have multiple {p} (r : F) (le : r ≠ 0 → start ≤ p) : M.chains p fun z => r * u z := by
    by_cases e : r = 0
    · exact (s p).of_zero (by grind)
    · exact (s p).of_mul r (l.chains_mono (le e) born) fun _ => rfl
  refine ⟨⟨fun p => inter_subspace (s p) ⟨fun _ => dot_zero fun _ => rfl,
      fun r b c a => (kernel_subspace n φ).add r (b a) (c a)⟩, t, fun b => ⟨l.boundaries_le b, (h.flat · b)⟩,
      fun le c => ⟨l.chains_mono le c.1, fun a => c.2 (h.down le a)⟩, l.boundaries_mono⟩,
    ⟨fun p => ⟨boundary (t p).zero, fun r ⟨a, le, b⟩ ⟨a', le', b'⟩ =>
      ⟨a + r * a', by grind, (t p).of_add r b b' (by grind)⟩⟩, t, boundary,
      fun le ⟨r, le', b⟩ => ⟨r, fun ne => Std.le_trans (le' ne) le, l.boundaries_mono le b⟩,
        l.boundaries_mono⟩,
    fun {p c} => ⟨fun chain => ?_, fun ⟨a, ha, r, le, b⟩ => ?_⟩, fun {p c} k ⟨r, le, b⟩ => ?_⟩
  · have le (ne : dot n φ c ≠ 0) : start ≤ p := Classical.not_not.1 fun no => ne (h.unborn no chain)
    exact ⟨fun z => c z + -dot n φ c * u z, ⟨(s p).of_add (-1) chain (multiple _ le) (by grind),
      fun _ => by rw [dot_add, h.one]; grind⟩, _, le, (t p).of_zero (by grind)⟩
  · exact (s p).of_add 1 ((s p).add 1 ha.1 (multiple r le)) (l.boundaries_le b) (by grind)
  · by_cases e : r = 0
    · exact mem_congr b (by grind)
    refine (t p).of_add r b (h.dies (le e) fun a => e ?_) (by grind)
    have := h.flat (c := fun z => c z + -r * u z) a (mem_congr b (by grind))
    rw [dot_add, h.one, k.2 a] at this; grind

/-- An indecomposable summand either is that interval, or lies in the kernel of `φ` at its start. -/
theorem Retract.dichotomy (h : Retract M n φ u start Alive) (l : M.Lawful) (born : M.chains start u)
    (sum : M.IsSumOf A B) (indecomposable : (M.submodule A).Indecomposable) :
    (∃ v, A start v ∧ dot n φ v = 1 ∧ ∀ p c, Alive p → A p c → dot n φ c = 0 → M.boundaries p c) ∨
    ∃ v, B start v ∧ dot n φ v = 1 ∧ ∀ p, start ≤ p → ¬ Alive p → M.boundaries p v := by
  obtain ⟨a, ha, hb⟩ := sum.sum.1 born
  have dies {p} (le : start ≤ p) (dead : ¬ Alive p) := part_dies sum le ha hb (h.dies le dead)
  by_cases e : dot n φ a = 0
  · exact .inr ⟨_, hb, by rw [dot_sub, h.one, e]; grind,
      fun p le dead => (l.boundaries_subspace p).sub (h.dies le dead) (dies le dead)⟩
  let v (z) := 0 + (dot n φ a)⁻¹ * a z
  have mem : A start v := (left_subspace sum _).add _ (left_subspace sum _).zero ha
  have one : dot n φ v = 1 := by rw [dot_add, dot_zero fun _ => rfl]; grind
  have retract : Retract (M.submodule A) n φ v start Alive :=
    ⟨one, fun no c => h.unborn no (left_le sum c), h.flat,
    fun le dead => (l.boundaries_subspace _).add _ (l.boundaries_subspace _).zero (dies le dead), h.down,
      h.alive⟩
  rcases indecomposable.2 _ _ (retract.splits sum.left mem) with zero | zero
  · exact .inl ⟨v, mem, one, fun p c _ a e => zero p c ⟨a, fun _ => e⟩⟩
  · have := h.flat h.alive (zero start v ⟨1, fun _ => Std.le_refl _,
      (l.boundaries_subspace _).of_zero (by grind)⟩)
    grind

omit [Std.IsPreorder P] in
/-- If `φ` is 1 on a chain of `B`, and the projection to `A` keeps its kernel, then it vanishes on `A`. -/
theorem vanishes_of_other {v} (sum : M.IsSumOf A B) (hv : B p v) (one : dot n φ v = 1)
    (flat : ∀ c, M.boundaries p c → dot n φ c = 0)
    (parts : ∀ c, M.chains p c → dot n φ c = 0 → ∃ a, A p a ∧ dot n φ a = 0 ∧ B p fun z => c z - a z)
    (l : M.Lawful) (hc : A p c) : dot n φ c = 0 := by
  obtain ⟨a, ha, zero, hb⟩ := parts (fun z => c z + -dot n φ c * v z)
    ((l.chains_subspace p).add _ (left_le sum hc) (left_le (sum_symm sum) hv)) (by rw [dot_add, one]; grind)
  have := flat _ (sum.apart ((left_subspace sum p).sub hc ha)
    ((left_subspace (sum_symm sum) p).of_add (dot n φ c) hb hv (by grind)))
  rw [dot_sub] at this; grind

end Staircode.Summands
