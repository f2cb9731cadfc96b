import Staircode.Definitions.Algorithms
/-! A forest has a leaf. This is why peeling reaches every edge. The proof counts: each edge makes at most two
colours one, and without a leaf some edges would be as many as their ends. -/
namespace Staircode
variable {E E' : List WeightedEdge} {e : WeightedEdge} {n : Nat}

def Connects (E : List WeightedEdge) (n : Nat) : Prop :=
  ∀ c : Nat → Nat, (∀ e ∈ E, c e.younger = c e.older) → ∀ x < n, ∀ y < n, c x = c y

/-- The edges are part of a spanning tree of `n` points. -/
def Acyclic (E : List WeightedEdge) (n : Nat) : Prop :=
  ∃ more, (E ++ more).length ≤ n - 1 ∧ Connects (E ++ more) n

theorem Acyclic.of_perm {rest} (p : E'.Perm (E ++ rest)) : Acyclic E' n → Acyclic E n
  | ⟨more, length, connects⟩ =>
    ⟨rest ++ more, by have := p.length_eq; grind, fun c h => connects c (by have := @p.mem_iff; grind)⟩

/-- Each edge recolours one class. `D` holds the points that have lost their own colour. -/
theorem exists_colouring (E : List WeightedEdge) {c₀ : Nat → Nat} {D₀ : List Nat} (h : ∀ x ∉ D₀, c₀ x = x) :
    ∃ (c : Nat → Nat) (D : List Nat), D.length = D₀.length + E.length ∧ (∀ x ∉ D, c x = x) ∧
      (∀ x y, c₀ x = c₀ y → c x = c y) ∧ ∀ e ∈ E, c e.younger = c e.older := by
  induction E with
  | nil => exact ⟨c₀, D₀, rfl, h, by simp, by simp⟩
  | cons e E ih =>
    obtain ⟨c, D, length, own, coarser, fits⟩ := ih
    refine ⟨fun x => if c x = c e.younger then c e.older else c x, c e.younger :: D, by simp; omega,
      fun x => ?_, fun x y eq => by simp only [coarser x y eq], ?_⟩
    · have := own x; clear own h coarser fits; grind
    · simp +contextual [fits]

theorem exists_half (Z : List Nat) (twice : ∀ x, Z.count x ≠ 1) :
    ∃ V : List Nat, 2 * V.length ≤ Z.length ∧ Z ⊆ V := by
  induction h : Z.length using Nat.strongRecOn generalizing Z with
  | _ n ih =>
    cases Z with
    | nil => exact ⟨[], by simp⟩
    | cons x Z =>
      have : 0 < Z.count x := by have := twice x; rw [List.count_cons_self] at this; omega
      have : (Z.filter (· ≠ x)).length < Z.length :=
        List.length_filter_lt_length_iff_exists.2 ⟨x, List.count_pos_iff.1 this, by simp⟩
      obtain ⟨V, le, sub⟩ := ih _ (by rw [← h, List.length_cons]; omega) (Z.filter (· ≠ x)) (fun y => by
        by_cases e : y = x
        · rw [List.count_eq_zero.2 (by simp [e])]; omega
        · rw [List.count_filter (by simpa), ← List.count_cons_of_ne (Ne.symm e)]; exact twice y) rfl
      exact ⟨x :: V, by simp only [List.length_cons] at h ⊢; omega, by clear ih twice; grind⟩

def ends (E : List WeightedEdge) : List Nat := E.flatMap fun e => [e.younger, e.older]

theorem Acyclic.exists_leaf (a : Acyclic (e :: E) n) : ∃ x, (ends (e :: E)).count x = 1 := by
  refine Classical.byContradiction fun none => ?_
  obtain ⟨more, length, connects⟩ := a
  obtain ⟨V, half, sub⟩ := exists_half _ (not_exists.1 none)
  have both e' (h : e' ∈ e :: E) : e'.younger ∈ V ∧ e'.older ∈ V :=
    ⟨sub (List.mem_flatMap.2 ⟨e', h, by simp⟩), sub (List.mem_flatMap.2 ⟨e', h, by simp⟩)⟩
  have first := (both e (by simp)).1
  obtain ⟨c, D, size, own, coarser, fits⟩ :=
    exists_colouring more (c₀ := fun x => if x ∈ V then e.younger else x) (D₀ := V.erase e.younger)
      (by clear none sub both; grind)
  have one := connects c fun e' h => (List.mem_append.1 h).elim
    (fun h => coarser _ _ (by simp [both e' h])) (fits e')
  have : (List.range n).length ≤ (c 0 :: D).length := List.nodup_range.length_le_of_subset fun x hx => by
    have lt := List.mem_range.1 hx
    have := one x lt 0 (by omega); have := own x
    clear one own coarser fits both none sub; grind
  have count (E) : (ends E).length = 2 * E.length := by induction E <;> simp_all [ends] <;> omega
  have := List.length_pos_of_mem first
  simp [count, List.length_erase_of_mem first] at *
  omega

end Staircode
