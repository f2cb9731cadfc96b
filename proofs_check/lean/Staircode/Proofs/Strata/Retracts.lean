import Staircode.Definitions.Decomposition
import Staircode.Proofs.Summands.External
import Staircode.Proofs.Strata.Coordinates
import Staircode.Proofs.Strata.Uniqueness
/-! When an interval module is a summand. Its endomorphisms are scalars, so it is one as soon as some map into
a module and back is not zero. A summand of a sum of intervals always has such a map with one of them. -/
namespace Staircode.Strata
open PersistenceModule Lean.Grind
variable {F P : Type} [Field F] [LE P] {L M N : PersistenceModule F P} {A B : P → (Nat → F) → Prop}
  {f h : P → (Nat → F) → Nat → F} {I : P → Prop} {J : Nat → P → Prop} {m i : Nat} {p : P}

/-- `N` maps into `M` and back, as the identity. -/
def IsRetract (N M : PersistenceModule F P) : Prop :=
  ∃ f h, IsMorphism N M f ∧ IsMorphism M N h ∧ ∀ {p c}, N.chains p c → N.Equal p (h p (f p c)) c

theorem IsRetract.trans (r : IsRetract L M) (r' : IsRetract M N) (l : L.Lawful) (m : M.Lawful)
    (n : N.Lawful) : IsRetract L N :=
  let ⟨_, _, f, h, e⟩ := r; let ⟨_, _, f', h', e'⟩ := r'
  ⟨_, _, f.comp f' l m n, h'.comp h n m l, fun c =>
    l.trans (h.equal l (h'.chains (f'.chains (f.chains c))) (f.chains c) (e' (f.chains c))) (e c)⟩

theorem IsRetract.of_isomorphic (iso : Isomorphic N M) (n : N.Lawful) (m : M.Lawful) : IsRetract N M :=
  let ⟨f, F⟩ := iso; let ⟨h, H, _, left⟩ := F.inverse n m; ⟨f, h, F.toIsMorphism, H.toIsMorphism, left⟩

theorem inclusion (s : M.IsSumOf A B) : IsMorphism (M.submodule A) M fun _ c => c :=
  ⟨Summands.left_le s, id, fun _ _ _ => s.left.refl, fun _ _ => s.left.refl⟩

theorem exists_projection (s : M.IsSumOf A B) : ∃ π, IsMorphism M (M.submodule A) π ∧
    ∀ {p c a}, A p a → (B p fun z => c z - a z) → M.Equal p (π p c) a := by
  classical
  obtain ⟨π, spec⟩ : ∃ π : P → (Nat → F) → Nat → F, ∀ {p c}, M.chains p c → A p (π p c) ∧
      B p fun z => c z - π p c z :=
    ⟨fun p c => if hc : M.chains p c then (s.sum.1 hc).choose else c,
      fun hc => by simpa only [dif_pos hc] using (s.sum.1 hc).choose_spec⟩
  have left := s.left.chains_subspace
  have right := s.right.chains_subspace
  have unique {p c a} (ha : A p a) (hb : B p fun z => c z - a z) : M.Equal p (π p c) a := by
    obtain ⟨ha', hb'⟩ := spec ((s.sum (c := c)).2 ⟨a, ha, hb⟩)
    exact s.apart ((left p).sub ha' ha) ((right p).of_add (-1) hb hb' (by clear spec left right; grind))
  refine ⟨π, ⟨fun c => (spec c).1, fun b => ?_, fun r b c => ?_, fun le c => ?_⟩, unique⟩
  · exact s.left.boundary (unique (s.left.boundaries_le b) (s.right.boundaries_le s.right.refl)) b
  · exact unique ((left _).add r (spec b).1 (spec c).1)
      ((right _).of_add r (spec b).2 (spec c).2 (by clear spec left right unique; grind))
  · exact unique (s.left.chains_mono le (spec c).1) (s.right.chains_mono le (spec c).2)

theorem IsRetract.of_sum (s : M.IsSumOf A B) : IsRetract (M.submodule A) M :=
  let ⟨π, H, unique⟩ := exists_projection s
  ⟨_, π, inclusion s, H, fun c => unique c (s.right.boundaries_le s.right.refl)⟩

/-- Some map from the interval module of `I` into `M` and back is not zero. -/
def Meets (I : P → Prop) (M : PersistenceModule F P) : Prop :=
  ∃ f h p, IsMorphism (intervalModule F I) M f ∧ IsMorphism M (intervalModule F I) h ∧ I p ∧
    h p (f p (point 0)) 0 ≠ 0

variable [Std.IsPreorder P]

theorem interval_lawful (hI : IsInterval I) : (intervalModule F I).Lawful :=
  intervalSum.lawful fun _ _ _ _ _ => hI.convex

theorem generator (hp : I p) : (intervalModule F I).chains p (point 0) :=
  intervalSum.chains_point Nat.one_pos (Std.le_refl p) hp

theorem meets_of_retract (hI : IsInterval I) (r : IsRetract (intervalModule F I) M) : Meets I M :=
  let ⟨f, h, Hf, Hh, e⟩ := r; let ⟨p, hp⟩ := hI.nonempty
  ⟨f, h, p, Hf, Hh, hp, fun zero =>
    Field.zero_ne_one (zero.symm.trans (intervalSum.coordinate (e (generator hp)) hp))⟩

theorem Meets.retract (meets : Meets I N) (hI : IsInterval I) (r : IsRetract N M) (n : N.Lawful)
    (m : M.Lawful) : Meets I M := by
  obtain ⟨f, h, p, Hf, Hh, hp, ne⟩ := meets
  obtain ⟨f', h', Hf', Hh', e⟩ := r
  have l := interval_lawful (F := F) hI
  have c := Hf.chains (generator hp)
  refine ⟨_, _, p, Hf.comp Hf' l n m, Hh'.comp Hh m n l, hp, ?_⟩
  rwa [intervalSum.coordinate (Hh.equal l (Hh'.chains (Hf'.chains c)) c (e c)) hp]

theorem Meets.not_zero (meets : Meets I M) : ¬ M.IsZero := fun zero =>
  let ⟨_, _, p, Hf, Hh, hp, ne⟩ := meets; (Hh.boundaries (zero p _ (Hf.chains (generator hp))) 0 ne).2.2 hp

/-- The map splits into its two parts, and one of them is not zero. -/
theorem Meets.part (meets : Meets I M) (hI : IsInterval I) (m : M.Lawful) (s : M.IsSumOf A B) :
    Meets I (M.submodule A) ∨ Meets I (M.submodule B) := by
  obtain ⟨f, h, p, Hf, Hh, hp, ne⟩ := meets
  have l := interval_lawful (F := F) hI
  have side {A B a} (s : M.IsSumOf A B) (ha : A p a) (hb : B p fun z => f p (point 0) z - a z)
      (ne : h p a 0 ≠ 0) : Meets I (M.submodule A) := by
    obtain ⟨π, H, unique⟩ := exists_projection s
    refine ⟨_, _, p, Hf.comp H l m s.left, (inclusion s).comp Hh s.left m l, hp, ?_⟩
    rwa [intervalSum.coordinate (Hh.equal l (Summands.left_le s (H.chains (Hf.chains (generator hp))))
      (Summands.left_le s ha) (unique ha hb)) hp]
  obtain ⟨a, ha, hb⟩ := s.sum.1 (Hf.chains (generator hp))
  by_cases zero : h p a 0 = 0
  · refine .inr (side (Summands.sum_symm s) hb
      ((s.left.chains_subspace p).of_mul 1 ha (by clear side; grind)) ?_)
    rw [intervalSum.coordinate (Hh.sub (Hf.chains (generator hp)) (Summands.left_le s ha)) hp]; clear side
    grind
  · exact .inl (side s ha hb zero)

/-- The composite is a scalar that is not zero, so `M` is the sum of the image and the kernel. -/
theorem Meets.splitsOff (meets : Meets I M) (hI : IsInterval I) (m : M.Lawful) : M.SplitsOff I := by
  obtain ⟨f, h, p, Hf, Hh, hp, ne⟩ := meets
  have l := interval_lawful (F := F) hI
  have H := Hf.comp Hh l m l
  have convex : Convex I := fun _ _ _ => hI.convex
  have scalar {q a} (ha : (intervalModule F I).chains q a) (hq : I q) :
      h q (f q a) 0 = a 0 * h p (f p (point 0)) 0 := by
    rw [apply_matrix H (fun _ _ => convex) l ha hq, sum, sum, AddCommMonoid.zero_add,
      ← (isEntry (j := 0) H Nat.one_pos convex).constant hI hp hq, matrix, if_pos ⟨hp, hp⟩]
  generalize h p (f p (point 0)) 0 = s at ne scalar
  have null {q a} (ha : (intervalModule F I).chains q a) :
      (intervalModule F I).boundaries q a ↔ (I q → a 0 = 0) :=
    ⟨fun b hq => Classical.byContradiction fun ne => (b 0 ne).2.2 hq, fun zero i ne =>
      ⟨(ha i ne).1, (ha i ne).2, fun hq => ne (Nat.lt_one_iff.1 (ha i ne).1 ▸ zero hq)⟩⟩
  have cancel {q a} (ha : (intervalModule F I).chains q a)
    (b : (intervalModule F I).boundaries q (h q (f q a))) :
      (intervalModule F I).boundaries q a := (null ha).2 fun hq => by
    have := (scalar ha hq).symm.trans ((null (H.chains ha)).1 b hq); clear null scalar; grind
  obtain ⟨image, iso⟩ := Summands.onto_image l m Hf fun ha b => cancel ha (Hh.boundaries b)
  have inside {q c} : Summands.Image (intervalModule F I) M f q c → M.chains q c := fun ⟨a, ha, e⟩ =>
    (m.chains_subspace q).of_add 1 (m.boundaries_le e) (Hf.chains ha) (by clear null scalar cancel; grind)
  refine ⟨_, fun q c => M.chains q c ∧ (intervalModule F I).boundaries q (h q c),
    ⟨image, ⟨fun q => ⟨?_, ?_⟩, m.boundaries_subspace, fun b => ⟨m.boundaries_le b, Hh.boundaries b⟩, ?_,
      m.boundaries_mono⟩, fun {q c} => ⟨fun hc => ?_, fun ⟨a, ha, hb⟩ => ?_⟩, fun ⟨a, ha, e⟩ hb => ?_⟩, iso⟩
  · exact ⟨(m.chains_subspace q).zero, Hh.boundaries (m.boundaries_subspace q).zero⟩
  · exact fun r b c => ⟨(m.chains_subspace q).add r b.1 c.1,
      l.boundary (Hh.linear r b.1 c.1) ((l.boundaries_subspace q).add r b.2 c.2)⟩
  · exact fun le c => ⟨m.chains_mono le c.1, l.boundary (Hh.natural le c.1) (l.boundaries_mono le c.2)⟩
  · have ha := (l.chains_subspace q).of_mul s⁻¹ (Hh.chains hc) fun _ => rfl
    have rest := (m.chains_subspace q).sub hc (Hf.chains ha)
    refine ⟨_, ⟨_, ha, m.refl⟩, rest, (null (Hh.chains rest)).2 fun hq => ?_⟩
    rw [intervalSum.coordinate (Hh.sub hc (Hf.chains ha)) hq, scalar ha hq]
    clear null scalar cancel inside; grind
  · exact (m.chains_subspace q).of_add 1 hb.1 (inside ha) (by clear null scalar cancel inside; grind)
  · exact m.boundary e (Hf.boundaries
      (cancel ha (l.boundary (Hh.equal l (Hf.chains ha) hb.1 (m.symm e)) hb.2)))

theorem splitsOff_iff (hI : IsInterval I) (m : M.Lawful) : M.SplitsOff I ↔ Meets I M :=
  ⟨fun ⟨_, _, s, iso⟩ => (meets_of_retract hI (.of_isomorphic iso (interval_lawful hI) s.left)).retract hI
    (.of_sum s) s.left m, (·.splitsOff hI m)⟩

theorem Meets.isomorphic (meets : Meets I M) (hI : IsInterval I) (m : M.Lawful) (one : M.Indecomposable) :
    Isomorphic (intervalModule F I) M := by
  obtain ⟨A, B, s, iso⟩ := meets.splitsOff hI m
  have l := interval_lawful (F := F) hI
  have zero := (one.2 A B s).resolve_left (meets_of_retract hI (.of_isomorphic iso l s.left)).not_zero
  exact iso.trans ⟨_, inclusion s, fun _ => id, fun c => (s.sum.1 c).imp fun _ =>
    (·.imp_right (zero _ _))⟩ l s.left m

omit [Std.IsPreorder P] in
/-- Maps between different intervals have no cycles, so an idempotent that is not zero has an entry between
equal ones. -/
theorem exists_equal_entry {E : Nat → Nat → P → F} (intervals : ∀ i < m, (∃ p, J i p) → IsInterval (J i))
    (entry : ∀ i < m, ∀ j < m, IsEntry (J i) (J j) (E i j))
    (idempotent : ∀ i < m, ∀ j < m, E i j p ≠ 0 → ∃ k < m, E i k p * E k j p ≠ 0) {j} (hi : i < m)
    (hj : j < m) (ne : E i j p ≠ 0) : ∃ i < m, ∃ j < m, J j = J i ∧ E i j p ≠ 0 := by
  classical
  let Into (j k) := ∃ e : P → F, IsEntry (J k) (J j) e ∧ e p ≠ 0
  have product {a b : F} (u : a ≠ 0) (v : b ≠ 0) : a * b ≠ 0 := fun e => (Field.of_mul_eq_zero e).elim u v
  induction hw : count m (Into j) using Nat.strongRecOn generalizing j with | _ w ih
  obtain ⟨k, hk, through⟩ := idempotent i hi j hj ne
  obtain ⟨first, second⟩ := ne_zero_of_mul through
  by_cases back : Into k j
  · obtain ⟨e, He, ne⟩ := back
    exact ⟨k, hk, j, hj, (entry k hk j hj).same He (intervals k hk) (intervals j hj) (product second ne),
      second⟩
  refine ih _ (hw ▸ count_lt (fun l _ ⟨e, He, ne⟩ =>
    ⟨_, He.comp (entry k hk j hj), product ne second⟩) hj ?_ back)
    hk first rfl
  exact ⟨fun q => if J j q then 1 else 0,
    ⟨fun ne => and_self_iff.2 (Classical.byContradiction fun h => ne (if_neg h)), fun _ a b => by
      simp only [a, b]⟩,
    fun zero => Field.zero_ne_one (zero.symm.trans (if_pos ((entry i hi j hj).support ne).2))⟩

omit [Std.IsPreorder P] in
/-- Copy the coordinate `i` to the coordinate `j`, of the same set. -/
theorem copy_morphism {m' j} {J' : Nat → P → Prop} (l : (intervalSum F m' J').Lawful) (hj : j < m')
    (same : J' j = J i) :
    IsMorphism (intervalSum F m J) (intervalSum F m' J') fun _ a z => if z = j then a i else 0 := by
  have used {a : Nat → F} {z} (ne : (if z = j then a i else 0) ≠ 0) : z = j ∧ a i ≠ 0 := by grind
  refine ⟨fun h z ne => ?_, fun h z ne => ?_, fun _ _ _ =>
    (l.boundaries_subspace _).of_zero (by clear used; grind), fun _ _ => l.refl⟩
  all_goals exact (used ne).1 ▸ ⟨hj, same ▸ (h i (used ne).2).2⟩

theorem exists_meets (B : IsBarcode M m J) (l : M.Lawful) (n : N.Lawful) (r : IsRetract N M)
    (nonzero : ¬ N.IsZero) : ∃ I, IsInterval I ∧ Meets I N := by
  have s := intervalSum.lawful (R := F) B.convex
  obtain ⟨f, h, Hf, Hh, left⟩ := r.trans (.of_isomorphic (B.isomorphic.symm s l) l s) n l s
  obtain ⟨p, c, hc, live⟩ : ∃ p c, N.chains p c ∧ ¬ N.boundaries p c := by simpa [IsZero] using nonzero
  have H := Hh.comp Hf s n s
  have fixed {c} (hc : N.chains p c) {j} (alive : J j p) : f p (h p (f p c)) j = f p c j :=
    intervalSum.coordinate (Hf.equal s (Hh.chains (Hf.chains hc)) hc (left hc)) alive
  obtain ⟨j, ne, alive⟩ : ∃ j, f p c j ≠ 0 ∧ J j p := Classical.byContradiction fun no => live <|
    n.boundary (n.symm (left hc)) <| Hh.boundaries fun j ne =>
      ⟨(Hf.chains hc j ne).1, (Hf.chains hc j ne).2, fun alive => no ⟨j, ne, alive⟩⟩
  have hj := (Hf.chains hc j ne).1
  rw [← fixed hc alive, apply_matrix H B.convex s (Hf.chains hc) alive] at ne
  obtain ⟨i, hi, ne⟩ := exists_of_sum ne
  have entry (i) (hi : i < m) (j) (hj : j < m) := isEntry H hi (B.convex j hj)
  obtain ⟨i, hi, j, hj, same, ne⟩ := exists_equal_entry B.intervals entry (fun i hi j hj ne => by
    have both := (entry i hi j hj).support ne
    refine exists_of_sum ?_
    rw [← matrix_comp H H B.convex s hi both.1 both.2,
      fixed (Hh.chains (intervalSum.chains_point hi (Std.le_refl p) both.1)) both.2]
    rwa [matrix, if_pos both] at ne) hi hj (ne_zero_of_mul ne).2
  have both := (entry i hi j hj).support ne
  have hI := B.intervals i hi ⟨p, both.1⟩
  rw [matrix, if_pos both] at ne
  exact ⟨J i, hI, _, _, p, (copy_morphism (i := 0) s hi rfl).comp Hh (interval_lawful hI) s n,
    Hf.comp (copy_morphism (interval_lawful hI) Nat.one_pos same.symm) n s (interval_lawful hI), both.1, ne⟩

end Staircode.Strata
