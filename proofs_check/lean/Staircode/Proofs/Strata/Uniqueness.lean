import Staircode.Proofs.Modules
/-! A barcode is unique, over any poset. A map from one interval module to another and back is zero unless
the intervals are equal. So an isomorphism of two sums is invertible on the copies of each interval. -/
namespace Staircode.Strata
variable {F P : Type} [Lean.Grind.Field F] {m m' i j : Nat} {S T : Nat → Prop}

open Classical in
theorem count_succ : count (m + 1) S = count m S + if S m then 1 else 0 := by
  by_cases h : S m <;> simp [count, List.range_succ, h]

theorem count_zero : count 0 S = 0 := rfl

theorem count_le (h : ∀ i < m, S i → T i) : count m S ≤ count m T := by
  induction m <;> grind [count_succ, count_zero]

theorem count_lt (h : ∀ i < m, S i → T i) (hi : i < m) (t : T i) (s : ¬ S i) : count m S < count m T := by
  induction m with
  | zero => omega
  | succ m ih => have := @count_le m S T; grind [count_succ]

theorem count_erase : count m S ≤ count m (fun j => S j ∧ j ≠ i) + if i < m then 1 else 0 := by
  induction m with
  | zero => exact Nat.zero_le _
  | succ m ih => rw [count_succ, count_succ]; grind

/-- If the identity on the coordinates `S` factors through the coordinates `T`, then `T` has as many. -/
theorem count_le_of_identity (A B : Nat → Nat → F)
    (identity : ∀ i < m, ∀ i' < m, S i → S i' → sum m' (fun j => A i j * B j i') = point i i')
    (through : ∀ i < m, ∀ i' < m, ∀ j < m', S i → S i' → ¬ T j → A i j * B j i' = 0) :
    count m S ≤ count m' T := by
  classical
  have := @Lean.Grind.Field.zero_ne_one F _
  induction m' generalizing S A with
  | zero =>
    have none : count m (fun _ => False) = 0 := by simp [count]
    exact Nat.le_trans (count_le fun i hi s => by have := identity i hi i hi s s; grind [sum, point])
      (Nat.le_of_eq none)
  | succ m' ih =>
    rw [count_succ]
    by_cases h : T m' ∧ ∃ l < m, S l ∧ A l m' ≠ 0
    · obtain ⟨t, l, hl, s, ne⟩ := h
      -- Clear the last column with the row `l`, and drop that row.
      have := ih (S := fun j => S j ∧ j ≠ l) (fun i j => A i j - A i m' * (A l m')⁻¹ * A l j)
        (fun i hi i' hi' a b => by
          have e := identity i hi i' hi' a.1 b.1
          have e' := identity l hl i' hi' s b.1
          rw [point, if_neg b.2] at e'
          rw [sum_congr (f' := fun j => A i j * B j i' + -(A i m' * (A l m')⁻¹) * (A l j * B j i'))
            (fun _ _ => by clear ih identity through; grind), sum_add]
          have := Lean.Grind.Field.mul_inv_cancel ne
          simp only [sum] at e e'
          clear ih identity through; grind)
        fun i hi i' hi' j hj a b out => by
          have := through i hi i' hi' j (by omega) a.1 b.1 out
          have := through l hl i' hi' j (by omega) s b.1 out
          clear ih identity through; grind
      have := @count_erase m l S
      rw [if_pos hl] at this; rw [if_pos t]; omega
    · refine Nat.le_trans (ih A (fun i hi i' hi' a b => ?_)
        fun i hi i' hi' j hj => through i hi i' hi' j (by omega)) (Nat.le_add_right ..)
      have e := identity i hi i' hi' a b
      have := through i hi i' hi' m' (by omega) a b
      simp only [sum] at e
      clear ih identity through; grind

variable [LE P] {I I' : P → Prop} {J J' : Nat → P → Prop} {p : P}

/-- Multiplication by `e p` is a morphism between the interval modules of `I` and `I'`. -/
structure IsEntry (I I' : P → Prop) (e : P → F) : Prop where
  support {p : P} : e p ≠ 0 → I p ∧ I' p
  natural {p q} : p ≤ q → I p → I' q → e p = e q

theorem IsEntry.comp {I''} {e e' : P → F} (E : IsEntry I I' e) (E' : IsEntry I' I'' e') :
    IsEntry I I'' fun p => e p * e' p := by
  refine ⟨fun {p} ne => ⟨(E.support (by grind)).1, (E'.support (by grind)).2⟩, fun {p q} le hp hq => ?_⟩
  have early (out : ¬ I' p) : e p = 0 := Classical.byContradiction fun ne => out (E.support ne).2
  have late (out : ¬ I' q) : e' q = 0 := Classical.byContradiction fun ne => out (E'.support ne).1
  have := E.natural le hp; have := (E'.natural le · hq)
  by_cases I' p <;> by_cases I' q <;> grind

/-- An endomorphism of an interval module is a scalar, since the interval is connected. -/
theorem IsEntry.constant {e : P → F} (E : IsEntry I I e) (hI : IsInterval I) (hp : I p) {q} (hq : I q) :
    e p = e q := by
  suffices I q ∧ e p = e q from this.2
  have link := hI.connected hp hq
  clear hq
  induction link with
  | refl => exact ⟨hp, rfl⟩
  | step _ hc le ih =>
    exact ⟨hc, ih.2.trans (le.elim (E.natural · ih.1 hc) fun le => (E.natural le hc ih.1).symm)⟩

/-- A map from `I` to `I'` and back is zero unless `I'` holds all of `I`. -/
theorem IsEntry.subset {e e' : P → F} (E : IsEntry I I' e) (E' : IsEntry I' I e') (hI : IsInterval I)
    (ne : e p * e' p ≠ 0) {q} (hq : I q) : I' q :=
  (E.support fun zero => ne <| ((E.comp E').constant hI ((E.comp E').support ne).1 hq).trans <| by
    rw [zero, Lean.Grind.Semiring.zero_mul]).2

variable [Std.IsPreorder P]

open Classical in
/-- The matrix of a map between sums of intervals. -/
noncomputable def matrix (J J' : Nat → P → Prop) (f : P → (Nat → F) → Nat → F) (i j : Nat) (p : P) : F :=
  if J i p ∧ J' j p then f p (point i) j else 0

variable {f : P → (Nat → F) → Nat → F} {M : PersistenceModule F P}

theorem isEntry (H : IsMorphism (intervalSum F m J) (intervalSum F m' J') f) (hi : i < m)
    (convex : Convex (J' j)) : IsEntry (J i) (J' j) (matrix J J' f i j) := by
  refine ⟨by grind [matrix], fun {p q} le hp hq => ?_⟩
  have chain := intervalSum.chains_point (R := F) hi (Std.le_refl p) hp
  have same := intervalSum.coordinate (H.natural le chain) hq
  have early (ne : f p (point i) j ≠ 0) : J' j p :=
    let ⟨_, _, le', h⟩ := H.chains chain j ne; convex h hq le' le
  have late (out : ¬ J i q) (ne : f q (point i) j ≠ 0) : False :=
    (H.boundaries (intervalSum.boundaries_point hi le hp out) j ne).2.2 hq
  grind [matrix]

theorem apply_matrix {a} (H : IsMorphism (intervalSum F m J) (intervalSum F m' J') f)
    (convex : ∀ i < m, Convex (J i)) (l : (intervalSum F m' J').Lawful) (ha : (intervalSum F m J).chains p a)
    (alive : J' j p) : f p a j = sum m fun i => a i * matrix J J' f i j p := by
  rw [intervalSum.coordinate (H.expand convex l ha) alive]
  refine sum_congr fun i hi => ?_
  have dead (ne : a i ≠ 0) (out : ¬ J i p) (ne' : f p (point i) j ≠ 0) : False :=
    let ⟨_, _, le, born⟩ := ha i ne
    (H.boundaries (intervalSum.boundaries_point hi le born out) j ne').2.2 alive
  by_cases a i = 0 <;> grind [matrix]

/-- The matrix of a composite is the product. -/
theorem matrix_comp {h i'} (Hf : IsMorphism (intervalSum F m J) (intervalSum F m' J') f)
    (Hh : IsMorphism (intervalSum F m' J') (intervalSum F m J) h) (convex : ∀ j < m', Convex (J' j))
    (l : (intervalSum F m J).Lawful) (hi : i < m) (alive : J i p) (alive' : J i' p) :
    h p (f p (point i)) i' = sum m' fun j => matrix J J' f i j p * matrix J' J h j i' p := by
  rw [apply_matrix Hh convex l (Hf.chains (intervalSum.chains_point hi (Std.le_refl p) alive)) alive']
  refine sum_congr fun j _ => ?_
  by_cases e : J' j p <;> simp [matrix, e, alive, Lean.Grind.Semiring.mul_zero]

omit [Std.IsPreorder P] in
theorem IsEntry.same {e e' : P → F} (E : IsEntry I I' e) (E' : IsEntry I' I e')
    (hI : (∃ p, I p) → IsInterval I) (hI' : (∃ p, I' p) → IsInterval I') (ne : e p * e' p ≠ 0) : I' = I :=
  have both := E.support (p := p) fun zero => ne (by rw [zero, Lean.Grind.Semiring.zero_mul])
  funext fun _ => propext ⟨E'.subset E (hI' ⟨p, both.2⟩) (p := p) (by rwa [Lean.Grind.CommSemiring.mul_comm]),
    E.subset E' (hI ⟨p, both.1⟩) ne⟩

theorem multiplicity_le (l : M.Lawful) (B : IsBarcode M m J) (B' : IsBarcode M m' J') (hp : I p) :
    count m (J · = I) ≤ count m' (J' · = I) := by
  have s := intervalSum.lawful (R := F) B.convex
  have s' := intervalSum.lawful (R := F) B'.convex
  obtain ⟨f, Hf⟩ := B.isomorphic.trans (B'.isomorphic.symm s' l) s l s'
  obtain ⟨h, Hh, -, left⟩ := Hf.inverse s s'
  refine count_le_of_identity (matrix J J' f · · p) (matrix J' J h · · p) (fun i hi i' _ e e' => ?_)
    fun i hi i' hi' j hj e e' differ => Classical.byContradiction fun ne => differ ?_
  · rw [← matrix_comp Hf.toIsMorphism Hh.toIsMorphism B'.convex s hi (e ▸ hp) (e' ▸ hp)]
    exact intervalSum.coordinate (left (intervalSum.chains_point hi (Std.le_refl p) (e ▸ hp))) (e' ▸ hp)
  · have E' := isEntry (j := i') Hh.toIsMorphism hj (B.convex i' hi')
    rw [e', ← e] at E'
    exact ((isEntry Hf.toIsMorphism hi (B'.convex j hj)).same E' (B.intervals i hi)
      (B'.intervals j hj) ne).trans e

theorem barcode_unique (l : M.Lawful) (B : IsBarcode M m J) (B' : IsBarcode M m' J') :
    SameMultiset m J m' J' :=
  fun _ ⟨_, hp⟩ => Nat.le_antisymm (multiplicity_le l B B' hp) (multiplicity_le l B' B hp)

/-! ### A barcode may be listed in any order -/

theorem exists_nth {r} (lt : r < count m S) : ∃ i < m, S i ∧ count i S = r := by
  induction m with
  | zero => cases lt
  | succ m ih =>
    by_cases h : r < count m S
    · exact let ⟨i, hi, e⟩ := ih h; ⟨i, by omega, e⟩
    · rw [count_succ] at lt; exact ⟨m, by omega, by grind⟩

theorem count_prefix (lt : i < m) (s : S i) : count i S < count m S := by
  induction lt <;> grind [count_succ]

/-- The two sets are equal and not empty, and have as many copies before them. -/
def Matched (m : Nat) (J : Nat → P → Prop) (m' : Nat) (J' : Nat → P → Prop) (i j : Nat) : Prop :=
  i < m ∧ j < m' ∧ (∃ p, J i p) ∧ J' j = J i ∧ count j (J' · = J i) = count i (J · = J i)

omit [LE P] [Std.IsPreorder P] in
theorem Matched.symm (h : Matched m J m' J' i j) : Matched m' J' m J j i :=
  let ⟨hi, hj, inhabited, e, same⟩ := h; ⟨hj, hi, e ▸ inhabited, e.symm, e ▸ same.symm⟩

omit [LE P] [Std.IsPreorder P] in
theorem exists_matching (same : SameMultiset m J m' J') :
    ∃ π : Nat → Nat, ∀ i < m, (∃ p, J i p) → ∀ j, Matched m J m' J' i j ↔ j = π i := by
  refine Classical.axiomOfChoice (r := fun i k => i < m → (∃ p, J i p) → ∀ j, Matched m J m' J' i j ↔ j = k)
    fun i => ?_
  by_cases h : i < m ∧ ∃ p, J i p
  case neg => exact ⟨0, fun a b => (h ⟨a, b⟩).elim⟩
  obtain ⟨k, hk, e, rank⟩ := exists_nth (same _ h.2 ▸ count_prefix (S := (J · = J i)) h.1 rfl)
  refine ⟨k, fun hi inhabited j =>
    ⟨fun ⟨_, _, _, e', rank'⟩ => ?_, fun eq => eq ▸ ⟨hi, hk, inhabited, e, rank⟩⟩⟩
  have := (count_prefix (S := (J' · = J i)) (m := j) · e)
  have := (count_prefix (S := (J' · = J i)) (m := k) · e')
  omega

theorem isBarcode_of_same (l : M.Lawful) (B : IsBarcode M m J) (same : SameMultiset m J m' J') :
    IsBarcode M m' J' := by
  classical
  obtain ⟨π, forward⟩ := exists_matching same
  obtain ⟨ρ, backward⟩ := exists_matching (J := J') fun I h => (same I h).symm
  have right {i p} (hi : i < m) (h : J i p) := (forward i hi ⟨p, h⟩ _).2 rfl
  have left {j p} (hj : j < m') (h : J' j p) := (backward j hj ⟨p, h⟩ _).2 rfl
  have intervals (j) (hj : j < m') : (∃ p, J' j p) → IsInterval (J' j) := fun ⟨p, h⟩ =>
    let ⟨_, hi, inhabited, e, _⟩ := left hj h; e ▸ B.intervals _ hi (e ▸ inhabited)
  have s := intervalSum.lawful (R := F) B.convex
  let move (a : Nat → F) (i) := if i < m ∧ ∃ p, J i p then a (π i) else 0
  have moved {a i} (ne : move a i ≠ 0) : i < m ∧ J' (π i) = J i ∧ a (π i) ≠ 0 := by
    have h : i < m ∧ ∃ p, J i p := Classical.byContradiction fun h => ne (if_neg h)
    exact ⟨h.1, (right h.1 h.2.choose_spec).2.2.2.1, fun e => ne ((if_pos h).trans e)⟩
  refine ⟨intervals, Isomorphic.trans ⟨fun _ => move, ⟨?_, ?_, fun r _ _ => ?_, fun _ _ => s.refl⟩, ?_,
    ?_⟩ B.isomorphic
    (intervalSum.lawful fun j hj _ _ _ h => (intervals j hj ⟨_, h⟩).convex h) s l⟩
  · exact fun h i ne => let ⟨hi, e, ne⟩ := moved ne; ⟨hi, e ▸ (h _ ne).2⟩
  · exact fun h i ne => let ⟨hi, e, ne⟩ := moved ne; ⟨hi, e ▸ (h _ ne).2⟩
  · refine (s.boundaries_subspace _).of_zero fun i => ?_
    simp only [move]; split
    · exact Lean.Grind.AddCommGroup.sub_self _
    · rw [Lean.Grind.Semiring.mul_zero, Lean.Grind.Semiring.add_zero, Lean.Grind.AddCommGroup.sub_self]
  · intro p a h zero j ne
    obtain ⟨hj, q, le, born⟩ := h j ne
    have matched := (left hj born).symm
    have ⟨hi, _, inhabited, e, _⟩ := matched
    refine ⟨hj, ⟨q, le, born⟩, e ▸ (zero (ρ j) fun z => ne ?_).2.2⟩
    rw [(forward _ hi inhabited j).1 matched]; exact (if_pos ⟨hi, inhabited⟩).symm.trans z
  · intro p c h
    refine ⟨fun j => if j < m' ∧ ∃ p, J' j p then c (ρ j) else 0, fun j ne => ?_,
      (s.boundaries_subspace _).of_zero fun i => Lean.Grind.AddCommGroup.sub_eq_zero_iff.2 ?_⟩
    · have used : j < m' ∧ ∃ p, J' j p := Classical.byContradiction fun h => ne (if_neg h)
      exact ⟨used.1, (left used.1 used.2.choose_spec).2.2.2.1 ▸ (h _ fun e => ne ((if_pos used).trans e)).2⟩
    · simp only [move]; split
      next used =>
        have matched := (right used.1 used.2.choose_spec).symm
        rw [if_pos ⟨matched.1, matched.2.2.1⟩, ← (backward _ matched.1 matched.2.2.1 i).1 matched]
      next no => exact Classical.byContradiction fun ne => let ⟨hi, q, _, j⟩ := h i ne; no ⟨hi, q, j⟩

theorem isBarcode_iff (l : M.Lawful) (B : IsBarcode M m J) : IsBarcode M m' J' ↔ SameMultiset m J m' J' :=
  ⟨barcode_unique l B, isBarcode_of_same l B⟩

end Staircode.Strata
