import Staircode.Proofs.Strata.Coordinates
import Staircode.Programs.Strata
/-! The search for a common basis of some subspaces of functions. One pass of exchanges leaves a basis that no
function can make heavier. If the identity is a sum of maps of rank one that preserve the subspaces, such a
basis is a common one. -/
namespace Staircode.Classify
open Strata
variable {F : Type} [Lean.Grind.Field F] {n m i : Nat} {g φ : Nat → Nat → F} {ψ χ c : Nat → F}
  {tests : List ((Nat → F) → Bool)} {B : Basis F}

/-- Each subspace that holds `ψ` holds `χ`. -/
def Follows (tests : List ((Nat → F) → Bool)) (ψ χ : Nat → F) : Prop := ∀ t ∈ tests, t ψ → t χ

omit [Lean.Grind.Field F] in
theorem Follows.weight_le (h : Follows tests ψ χ) : weight tests ψ ≤ weight tests χ := List.countP_mono_left h

omit [Lean.Grind.Field F] in
theorem Follows.converse (h : Follows tests ψ χ) (le : weight tests χ ≤ weight tests ψ) :
    Follows tests χ ψ := by
  induction tests with
  | nil => exact nofun
  | cons t tests ih =>
    obtain ⟨head, tail⟩ := List.forall_mem_cons.1 h
    have := Follows.weight_le tail
    simp only [weight, List.countP_cons] at le this ih
    exact List.forall_mem_cons.2 ⟨by clear ih h tail; grind, ih tail (by clear ih h tail; grind)⟩

/-- `g` and `φ` are dual bases on the first `n` points. -/
structure Dual (n : Nat) (g φ : Nat → Nat → F) : Prop where
  on : ∀ i < n, On n (g i)
  dual : ∀ i < n, ∀ j < n, dot n (φ i) (g j) = point i j
  complete : Complete n n g φ

theorem _root_.Staircode.Strata.Complete.expand (h : Complete n m g φ) (c : Nat → F) (w) :
    combine m (fun i => dot n (φ i) c) g w = combine n c point w :=
  (combine_dot w).trans (sum_congr fun z hz => congrArg _ (congrFun (h z hz) w))

theorem _root_.Staircode.Strata.Complete.insert (h : Complete n m g φ) (ψ c : Nat → F) :
    dot n ψ c = sum m fun j => dot n (φ j) c * dot n ψ (g j) := by
  rw [← dot_combine, funext (h.expand c), dot_combine]
  exact sum_congr fun z hz => by rw [dot_point hz]; grind

/-- Each function that is not zero on `c` is followed by `χ`. This says that the map `z ↦ χ z * c` preserves
the subspaces. -/
def Preserves (n : Nat) (tests : List ((Nat → F) → Bool)) (c χ : Nat → F) : Prop :=
  ∀ ψ, dot n ψ c ≠ 0 → Follows tests ψ χ

theorem preserves_of_heaviest {g' φ'} (D : Dual n g φ)
    (heaviest : ∀ ψ, ∀ l < n, dot n ψ (g l) ≠ 0 → weight tests ψ ≤ weight tests (φ l))
    (complete : Complete n m g' φ') (preserves : ∀ j < m, Preserves n tests (g' j) (φ' j)) {l} (hl : l < n) :
    Preserves n tests (g l) (φ l) := by
  classical
  intro ψ
  induction hw : tests.length - weight tests ψ using Nat.strongRecOn generalizing ψ with | _ w ih
  intro ne
  -- Keep only the maps whose functions follow `ψ`. Those functions that `ψ` follows do not notice.
  let v := combine m (fun j => if Follows tests ψ (φ' j) then dot n (φ' j) (g l) else 0) g'
  have fixed (χ) (h : Follows tests ψ χ) : dot n χ v = dot n χ (g l) := by
    rw [dot_combine, complete.insert χ (g l)]
    refine sum_congr fun j hj => ?_
    by_cases zero : dot n χ (g' j) = 0
    · rw [zero, Lean.Grind.Semiring.mul_zero, Lean.Grind.Semiring.mul_zero]
    · rw [if_pos (c := Follows tests ψ (φ' j)) fun t ht a => preserves j hj χ zero t ht (h t ht a)]
  rw [← fixed ψ fun _ _ => id, D.complete.insert] at ne
  obtain ⟨i, hi, ne⟩ := exists_of_sum ne
  obtain ⟨seen, used⟩ := ne_zero_of_mul ne
  obtain ⟨j, hj, ne⟩ := exists_of_sum (a := fun j => _ * dot n (φ i) (g' j)) fun h =>
    seen (dot_combine.trans h)
  obtain ⟨kept, met⟩ := ne_zero_of_mul ne
  have follows : Follows tests ψ (φ' j) := Classical.byContradiction fun h => kept (if_neg h)
  rw [if_pos follows] at kept
  by_cases lt : weight tests ψ < weight tests (φ' j)
  · have : weight tests (φ' j) ≤ tests.length := List.countP_le_length
    exact fun t ht a => ih _ (by omega) (φ' j) rfl kept t ht (follows t ht a)
  · have same : Follows tests ψ (φ i) := Follows.converse
      (fun t ht a => follows.converse (by omega) t ht (preserves j hj _ met t ht a)) (heaviest ψ i hi used)
    rw [fixed _ same, D.dual i hi l hl] at seen
    obtain rfl : l = i := Classical.byContradiction fun h => seen (if_neg h)
    exact same

/-! ### Indicators suffice -/

/-- The subspaces are closed under each change of values that keeps 0. -/
def Stable (n : Nat) (tests : List ((Nat → F) → Bool)) : Prop :=
  ∀ (ψ χ : Nat → F) (h : F → F), h 0 = 0 → (∀ z < n, χ z = h (ψ z)) → Follows tests ψ χ

theorem exists_indicator (n) (ψ : Nat → F) (h : ∀ z, ψ z = 0 ∨ ψ z = 1) :
    ∃ l ∈ indicators n, ∀ z < n, l.getD z 0 = ψ z := by
  induction n generalizing ψ with
  | zero => exact ⟨[], by simp [indicators], nofun⟩
  | succ n ih =>
    obtain ⟨l, hl, e⟩ := ih (fun z => ψ (z + 1)) fun _ => h _
    refine ⟨ψ 0 :: l, List.mem_flatMap.2 ⟨l, hl, by simpa using h 0⟩, fun z hz => ?_⟩
    cases z with
    | zero => rfl
    | succ z => exact e z (by omega)

variable [DecidableEq F]

/-- A function is a combination of the indicators of its level sets. -/
theorem exists_level (ne : dot n ψ c ≠ 0) : ∃ v ≠ 0, dot n (fun z => if ψ z = v then 1 else 0) c ≠ 0 :=
  Classical.byContradiction fun no => ne <| by
    have part (L : List F) : dot n (fun z => if ψ z ∈ L then ψ z else 0) c = 0 := by
      induction L with
      | nil => exact sum_zero fun _ _ => Lean.Grind.Semiring.zero_mul _
      | cons v L ih =>
        by_cases old : v ∈ L ∨ v = 0
        · exact (sum_congr fun z _ => by clear no ih ne; grind).trans ih
        · have zero : dot n (fun z => if ψ z = v then 1 else 0) c = 0 :=
            Classical.byContradiction fun h => no ⟨v, fun e => old (.inr e), h⟩
          have := dot_add (k := n) (φ := c) (b := fun z => if ψ z ∈ L then ψ z else 0)
            (c := fun z => if ψ z = v then 1 else 0) v
          rw [dot_comm (ψ := c), dot_comm (ψ := c), dot_comm (ψ := c), ih, zero] at this
          exact (sum_congr fun z _ => by clear no ih ne this zero; grind).trans (this.trans (by grind))
    refine (sum_congr fun z hz => ?_).trans (part ((List.range n).map ψ))
    exact congrArg (· * c z) (if_pos (List.mem_map_of_mem (List.mem_range.2 hz))).symm

theorem Stable.indicator (s : Stable n tests) (ne : dot n ψ c ≠ 0) :
    ∃ l ∈ indicators n, dot n (l.getD · 0) c ≠ 0 ∧ Follows tests ψ (l.getD · 0) := by
  obtain ⟨v, hv, ne⟩ := exists_level ne
  obtain ⟨l, hl, e⟩ := exists_indicator n (fun z => if ψ z = v then (1 : F) else 0) fun z => by split <;> simp
  refine ⟨l, hl, fun zero => ne (Eq.trans (sum_congr fun z hz => ?_) zero),
    s _ _ (fun a => if a = v then 1 else 0) (if_neg hv.symm) e⟩
  exact congrArg (· * c z) (e z hz).symm

/-! ### The exchanges -/

omit [DecidableEq F] in
theorem entry_tabulate {f : Nat → Nat → F} (hi : i < n) (z) :
    entry (tabulate n f) i z = if z < n then f i z else 0 := by
  by_cases hz : z < n <;> simp [entry, tabulate, hi, hz]

omit [DecidableEq F] in
theorem dot_tabulate {f : Nat → Nat → F} (hi : i < n) : dot n ψ (entry (tabulate n f) i) = dot n ψ (f i) :=
  sum_congr fun z hz => by rw [entry_tabulate hi, if_pos hz]

omit [DecidableEq F] in
theorem Dual.tabulate (D : Dual n g φ) : Dual n (entry (tabulate n g)) (entry (tabulate n φ)) where
  on i hi z le := by rw [entry_tabulate hi, if_neg (by omega)]
  dual i hi j hj := by rw [dot_tabulate hj, dot_comm, dot_tabulate hi, dot_comm, D.dual i hi j hj]
  complete z hz := funext fun w => Eq.trans (sum_congr fun i hi => by
    simp only [entry_tabulate hi, hz, if_true]
    split
    · rfl
    · rw [D.on i hi w (by omega)]) (congrFun (D.complete z hz) w)

omit [DecidableEq F] in
/-- The pairing with the chains after a pivot. -/
theorem dot_pivot (r : F) (a : Nat → F) (l) :
    dot n χ (fun z => if l = i then r * g i z else g l z - a l * (r * g i z)) =
      if l = i then r * dot n χ (g i) else dot n χ (g l) - a l * (r * dot n χ (g i)) := by
  unfold dot
  by_cases e : l = i <;> simp only [e, if_true, if_false] <;> induction n <;> grind [sum]

omit [DecidableEq F] in
theorem Dual.pivot (D : Dual n g φ) (hi : i < n) (ne : dot n ψ (g i) ≠ 0) :
    Dual n (fun l z => if l = i then (dot n ψ (g i))⁻¹ * g i z
      else g l z - dot n ψ (g l) * ((dot n ψ (g i))⁻¹ * g i z)) fun l => if l = i then ψ else φ l := by
  have inverse := Lean.Grind.Field.mul_inv_cancel ne
  generalize (dot n ψ (g i))⁻¹ = r at inverse ⊢
  clear ne
  refine ⟨fun l hl z le => ?_, fun l hl j hj => ?_, fun z hz => funext fun w => ?_⟩
  · simp only [D.on l hl z le, D.on i hi z le]; grind
  · rw [dot_pivot r fun l => dot n ψ (g l)]
    by_cases e : l = i
    · simp only [e, if_true, point]; grind
    · simp only [e, if_false, D.dual l hl j hj, D.dual l hl i hi, point]; grind
  · have expand := D.complete.insert ψ (point z)
    simp only [dot_point hz] at expand
    rw [combine, sum_congr (f' := fun l => φ l z * g l w + -(r * g i w) * (φ l z * dot n ψ (g l)) +
        ψ z * (r * g i w) * point i l), sum_add, sum_add, ← expand,
      sum_single (f := point i) hi fun _ _ => (if_neg ·), ← congrFun (D.complete z hz) w, combine, point,
      if_pos rfl]
    · clear expand; grind
    · intro l _
      by_cases e : l = i <;> simp only [e, point, if_true, if_false] <;> clear expand <;> grind

omit [DecidableEq F] in
/-- A function is not zero on a chain after a pivot only if it was so before, or by way of the pivot. -/
theorem pivot_ne {l} {r : F}
    (h : dot n χ (fun z => if l = i then r * g i z else g l z - dot n ψ (g l) * (r * g i z)) ≠ 0) :
    dot n χ (g l) ≠ 0 ∨ dot n χ (g i) ≠ 0 ∧ dot n ψ (g l) ≠ 0 := by
  rw [dot_pivot r fun l => dot n ψ (g l)] at h
  by_cases dot n χ (g l) = 0 <;> by_cases dot n χ (g i) = 0 <;> by_cases dot n ψ (g l) = 0 <;> grind

/-- `χ` cannot make the basis heavier. -/
def Basis.Beats (n : Nat) (tests : List ((Nat → F) → Bool)) (B : Basis F) (χ : Nat → F) : Prop :=
  ∀ l < n, dot n χ (entry B.chains l) ≠ 0 → weight tests χ ≤ weight tests (entry B.functions l)

theorem exchange_spec (s : Stable n tests) (D : Dual n (entry B.chains) (entry B.functions)) (ψ) :
    let B' := B.exchange n tests ψ
    Dual n (entry B'.chains) (entry B'.functions) ∧ B'.Beats n tests ψ ∧
      ∀ χ, B.Beats n tests χ → B'.Beats n tests χ := by
  have used {l} : l ∈ (List.range n).filter (B.coefficient n ψ · ≠ 0) ↔
      l < n ∧ dot n ψ (entry B.chains l) ≠ 0 := by
    rw [List.mem_filter, List.mem_range, decide_eq_true_iff]; rfl
  unfold Basis.exchange
  split
  next i found =>
    obtain ⟨hi, ne⟩ := used.1 (List.minOn?_mem found)
    have lightest (l) (hl : l < n) (ne : dot n ψ (entry B.chains l) ≠ 0) :
        weight tests (entry B.functions i) ≤ weight tests (entry B.functions l) := by
      simpa only [found, Option.get_some] using List.apply_get_minOn?_le_of_mem
        (f := fun i => weight tests (entry B.functions i)) (used.2 ⟨hl, ne⟩)
    clear found used
    split
    next lt =>
      have stored (l) (hl : l < n) : weight tests (if l = i then ψ else entry B.functions l) ≤
          weight tests (entry (B.pivot n ψ i).functions l) :=
        (s _ _ id rfl fun z hz => by rw [Basis.pivot, entry_tabulate hl, if_pos hz]; rfl).weight_le
      have inverse := Lean.Grind.Field.mul_inv_cancel ne
      have coefficient (l) : B.coefficient n ψ l = dot n ψ (entry B.chains l) := rfl
      refine ⟨(D.pivot hi ne).tabulate, fun l hl h => Nat.le_trans ?_ (stored l hl),
        fun χ beats l hl h => Nat.le_trans ?_ (stored l hl)⟩
      all_goals rw [Basis.pivot, dot_tabulate hl] at h; simp only [coefficient] at h
      · rw [dot_pivot _ fun l => dot n ψ (entry B.chains l)] at h
        by_cases e : l = i <;> simp only [e, if_true, if_false] at h ⊢
        · exact Nat.le_refl _
        · exact (h (by clear h stored lightest coefficient; grind)).elim
      · have old := (pivot_ne h).elim (beats l hl) fun ⟨a, b⟩ => Nat.le_trans (beats i hi a) (lightest l hl b)
        split
        next e => exact Nat.le_trans (e ▸ old) (Nat.le_of_lt lt)
        next => exact old
    next le => exact ⟨D, fun l hl ne => Nat.le_trans (Nat.le_of_not_lt le) (lightest l hl ne), fun _ => id⟩
  next found =>
    refine ⟨D, fun l hl ne => ?_, fun _ => id⟩
    have := List.isSome_minOn?_of_mem (f := fun i => weight tests (entry B.functions i)) (used.2 ⟨hl, ne⟩)
    rw [found] at this; cases this

theorem heaviest_spec (s : Stable n tests) :
    Dual n (entry (heaviest n tests).chains) (entry (heaviest n tests).functions) ∧
      ∀ χ, (heaviest n tests).Beats n tests χ := by
  have fold (L : List (List F)) (B : Basis F) (D : Dual n (entry B.chains) (entry B.functions)) :
      let B' := L.foldl (fun B l => B.exchange n tests (l.getD · 0)) B
      Dual n (entry B'.chains) (entry B'.functions) ∧ (∀ l ∈ L, B'.Beats n tests (l.getD · 0)) ∧
        ∀ χ, B.Beats n tests χ → B'.Beats n tests χ := by
    induction L generalizing B with
    | nil => exact ⟨D, nofun, fun _ => id⟩
    | cons l L ih =>
      obtain ⟨D', new, old⟩ := exchange_spec s D (l.getD · 0)
      obtain ⟨D'', new', old'⟩ := ih _ D'
      exact ⟨D'', List.forall_mem_cons.2 ⟨old' _ new, new'⟩, fun χ b => old' χ (old χ b)⟩
  obtain ⟨D, beats, -⟩ := fold (indicators n) ⟨tabulate n point, tabulate n point⟩ <| Dual.tabulate
    ⟨fun _ => .point, fun _ _ _ => dot_point, fun z hz => by
      rw [show (fun i => (point i z : F)) = point z from funext fun i => by simp [point, eq_comm],
        combine_point hz]⟩
  refine ⟨D, fun χ i hi ne => ?_⟩
  obtain ⟨l, hl, ne, follows⟩ := s.indicator ne
  exact Nat.le_trans follows.weight_le (beats l hl i hi ne)

theorem hasCommonBasis_iff (s : Stable n tests) : hasCommonBasis n tests ↔
    ∀ i < n, Preserves n tests (entry (heaviest n tests).chains i)
    (entry (heaviest n tests).functions i) := by
  simp only [hasCommonBasis, List.all_eq_true, List.mem_range, Bool.or_eq_true, decide_eq_true_iff,
    Bool.not_eq_true', Bool.eq_false_iff, ← Decidable.imp_iff_not_or]
  refine ⟨fun h i hi ψ ne t ht a => ?_, fun h l _ i hi => Classical.or_iff_not_imp_left.2 (h i hi _)⟩
  obtain ⟨l, hl, ne, follows⟩ := s.indicator ne
  exact (h l hl i hi).resolve_left ne t ht (follows t ht a)

end Staircode.Classify
