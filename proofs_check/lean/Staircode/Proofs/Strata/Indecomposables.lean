import Staircode.Proofs.Strata.Retracts
import Staircode.Proofs.Strata.Transfer
/-! H0 is a sum of indecomposables, and any such sum tells whether there is a barcode, which intervals split
off, and the Betti numbers. -/
namespace Staircode.Strata
open PersistenceModule Lean.Grind
variable {F P : Type} [Field F] [LE P] [Std.IsPreorder P] {M N : PersistenceModule F P}
    {A B : P → (Nat → F) → Prop}
  {L : List (PersistenceModule F P)} {I : P → Prop} {J : Nat → P → Prop} {m : Nat}

omit [Std.IsPreorder P] in
theorem member_retract (d : M.Decomposes L) (l : M.Lawful) (mem : N ∈ L) :
    N.Lawful ∧ N.Indecomposable ∧ IsRetract N M := by
  induction d with
  | zero => cases mem
  | add s one _ ih =>
    obtain rfl | mem := List.mem_cons.1 mem
    · exact ⟨s.left, one, .of_sum s⟩
    · obtain ⟨n, one, r⟩ := ih s.right mem
      exact ⟨n, one, r.trans (.of_sum (Summands.sum_symm s)) n s.right l⟩

theorem splitsOff_iff_member (d : M.Decomposes L) (l : M.Lawful) (hI : IsInterval I) :
    M.SplitsOff I ↔ ∃ N ∈ L, Isomorphic (intervalModule F I) N := by
  rw [splitsOff_iff hI l]
  refine ⟨fun meets => ?_, fun ⟨N, mem, iso⟩ => ?_⟩
  · induction d with
    | zero zero => exact (meets.not_zero zero).elim
    | add s one _ ih =>
      obtain left | right := meets.part hI l s
      · exact ⟨_, .head _, left.isomorphic hI s.left one⟩
      · exact (ih s.right right).imp fun _ => (·.imp_left (.tail _))
  · obtain ⟨n, -, r⟩ := member_retract d l mem
    exact (meets_of_retract hI (.of_isomorphic iso (interval_lawful hI) n)).retract hI r n l

/-- An interval and a sum of intervals make a sum of intervals. The new one gets the last coordinate. -/
theorem isBarcode_add (l : M.Lawful) (s : M.IsSumOf A B) (hI : IsInterval I)
    (iso : Isomorphic (intervalModule F I) (M.submodule A)) (bars : IsBarcode (M.submodule B) m J) :
    IsBarcode M (m + 1) fun i => if i < m then J i else I := by
  have intervals (i) (_ : i < m + 1) :
      (∃ p, (if i < m then J i else I) p) → IsInterval (if i < m then J i else I) := by
    split
    next hi => exact bars.intervals i hi
    next => exact fun _ => hI
  have whole := intervalSum.lawful (R := F) (m := m + 1) fun i hi _ _ _ h => (intervals i hi ⟨_, h⟩).convex h
  have old := intervalSum.lawful (R := F) bars.convex
  have new := interval_lawful (F := F) hI
  obtain ⟨f, Hf⟩ := iso
  obtain ⟨h, Hh⟩ := bars.isomorphic
  have last := copy_morphism (m := m + 1) (J := fun i => if i < m then J i else I) (i := m) new Nat.one_pos
    (if_neg (Nat.lt_irrefl m)).symm
  have used {a : Nat → F} {z} (ne : (if z < m then a z else 0) ≠ 0) : z < m ∧ a z ≠ 0 := by
    split at ne; exact ⟨‹_›, ne⟩; exact (ne rfl).elim
  have first : IsMorphism (intervalSum F (m + 1) fun i => if i < m then J i else I) (intervalSum F m J)
      fun _ a z => if z < m then a z else 0 := by
    refine ⟨fun h z ne => ?_, fun h z ne => ?_,
      fun _ _ _ => (old.boundaries_subspace _).of_zero (by clear used intervals; grind), fun _ _ => old.refl⟩
    all_goals obtain ⟨lt, ne⟩ := used ne; exact ⟨lt, by simpa only [if_pos lt] using (h z ne).2⟩
  have u := last.comp Hf.toIsMorphism whole new s.left
  have v := first.comp Hh.toIsMorphism whole old s.right
  clear used
  refine ⟨intervals, fun p a z => f p (fun z => if z = 0 then a m else 0) z + 1 * h p
    (fun z => if z < m then a z else 0) z,
    ⟨fun c => ?_, fun b => (l.boundaries_subspace _).add 1 (u.boundaries b) (v.boundaries b), fun r b c => ?_,
      fun le c => l.add 1 (u.natural le c) (v.natural le c)⟩, fun {p a} c zero i ne => ?_, fun {p c} hc => ?_⟩
  all_goals clear intervals
  · exact (l.chains_subspace _).add 1 (Summands.left_le s (u.chains c))
      (Summands.left_le (Summands.sum_symm s) (v.chains c))
  · exact (l.boundaries_subspace _).of_add 1 (u.linear r b c) (v.linear r b c) fun z => by grind
  · have left := s.apart (u.chains c)
      ((s.right.chains_subspace p).of_add (-1) (s.right.boundaries_le zero) (v.chains c)
      fun z => by grind)
    have right := (l.boundaries_subspace p).of_add (-1) zero left
      (c := h p fun z => if z < m then a z else 0) fun z => by grind
    refine ⟨(c i ne).1, (c i ne).2, ?_⟩
    by_cases lt : i < m
    · simpa only [if_pos lt] using (Hh.injective (first.chains c) right i (by rwa [if_pos lt])).2.2
    · obtain rfl : i = m := by have := (c i ne).1; omega
      simpa only [if_neg lt] using (Hf.injective (last.chains c) left 0 ne).2.2
  · obtain ⟨c', hA, hB⟩ := s.sum.1 hc
    obtain ⟨a, ha, e⟩ := Hf.surjective hA
    obtain ⟨b, hb, e'⟩ := Hh.surjective hB
    refine ⟨fun z => if z = m then a 0 else b z, fun i ne => ?_, ?_⟩
    · by_cases eq : i = m <;> simp only [eq, if_true, if_false] at ne
      · exact ⟨by omega, by simpa [eq] using (ha 0 ne).2⟩
      · exact ⟨Nat.lt_succ_of_lt (hb i ne).1, by simpa only [if_pos (hb i ne).1] using (hb i ne).2⟩
    have x : (fun z => if z = 0 then a 0 else 0) = a := funext fun z => by have := intervalSum.on ha z; grind
    have y : (fun z => if z < m then if z = m then a 0 else b z else 0) = b :=
      funext fun z => by have := intervalSum.on hb z; grind
    simp only [if_true, x, y]
    exact (l.boundaries_subspace p).of_add 1 e e' fun z => by clear x y; grind

theorem decomposable_iff_members (d : M.Decomposes L) (l : M.Lawful) :
    IntervalDecomposable M ↔ ∀ N ∈ L, ∃ I, IsInterval I ∧ Isomorphic (intervalModule F I) N := by
  refine ⟨fun ⟨_, _, bars⟩ N mem => ?_, fun all => ?_⟩
  · obtain ⟨n, one, r⟩ := member_retract d l mem
    obtain ⟨I, hI, meets⟩ := exists_meets bars l n r one.1
    exact ⟨I, hI, meets.isomorphic hI n one⟩
  induction d with
  | zero zero =>
    have none {p} := (l.boundaries_subspace p).zero
    exact ⟨0, fun _ _ => False, nofun, fun _ _ _ => 0, ⟨fun _ => l.boundaries_le none, fun _ => none,
      fun _ _ _ => (l.boundaries_subspace _).of_zero (by grind), fun _ _ => l.refl⟩,
      fun c _ i ne => (Nat.not_lt_zero i (c i ne).1).elim,
      fun c => ⟨fun _ => 0, fun _ ne => (ne rfl).elim, (l.boundaries_subspace _).sub (zero _ _ c) none⟩⟩
  | add s _ _ ih =>
    obtain ⟨⟨I, hI, iso⟩, rest⟩ := List.forall_mem_cons.1 all
    obtain ⟨_, _, bars⟩ := ih s.right rest
    exact ⟨_, _, isBarcode_add l s hI iso bars⟩

omit [Std.IsPreorder P] in
theorem finite_left (f : M.Finite) (s : M.IsSumOf A B) : (M.submodule A).Finite :=
  ⟨s.left, fun p => (f.bounded p).imp fun _ h c a => h c (Summands.left_le s a)⟩

theorem betti_members {M : PersistenceModule F Grade} {L} (d : M.Decomposes L) (f : M.Finite) (i p) :
    betti M i p = (L.map (betti · i p)).sum := by
  have add {M : PersistenceModule F Grade} {A B} (f : M.Finite) (s : M.IsSumOf A B) :
      betti M i p = betti (M.submodule A) i p + betti (M.submodule B) i p := by
    have a := finite_left f s
    have b := finite_left f (Summands.sum_symm s)
    rw [← Betti.betti_directSum a b,
      Betti.betti_isomorphic (Betti.directSum_finite a b) f (Summands.isomorphic_of_sum f.toLawful s)]
  induction d with
  | @zero M zero =>
    -- A zero module is the sum of two copies of itself.
    have l := f.toLawful
    have : betti M i p = betti M i p + betti M i p := add (A := M.chains) (B := M.chains) f ⟨l, l,
      ⟨fun c => ⟨_, c, l.boundaries_le l.refl⟩,
        fun ⟨_, a, b⟩ => (l.chains_subspace _).of_add 1 a b (by clear add; grind)⟩, fun c _ => zero _ _ c⟩
    exact Nat.left_eq_add.1 this
  | add s _ _ ih => rw [add f s, ih (finite_left f (Summands.sum_symm s))]; rfl

/-- Every class that is not zero comes from one of the grades `T`. -/
def ComesFrom (T : List P) (M : PersistenceModule F P) : Prop :=
  ∀ p c, M.chains p c → ¬ M.boundaries p c → ∃ t ∈ T, t ≤ p ∧ ∃ b, M.chains t b ∧ M.Equal p c b

omit [Std.IsPreorder P] in
theorem ComesFrom.left {T} (h : ComesFrom T M) (s : M.IsSumOf A B) : ComesFrom T (M.submodule A) :=
  fun p c hc live => by
    obtain ⟨t, mem, le, b, hb, e⟩ := h p c (Summands.left_le s hc) live
    obtain ⟨a, ha, rest⟩ := s.sum.1 hb
    exact ⟨t, mem, le, a, ha, s.apart ((s.left.chains_subspace p).sub hc (s.left.chains_mono le ha))
      ((s.right.chains_subspace p).of_add 1 (s.right.boundaries_le e) (s.right.chains_mono le rest)
        (by grind))⟩

noncomputable def totalDim (T : List P) (M : PersistenceModule F P) : Nat :=
  (T.map fun t => Betti.dim (M.chains t)).sum

omit [Std.IsPreorder P] in
theorem totalDim_lt {T} (f : M.Finite) (h : ComesFrom T M) (s : M.IsSumOf A B)
    (live : ¬ (M.submodule B).IsZero) : totalDim T (M.submodule A) < totalDim T M := by
  obtain ⟨p, c, hc, live⟩ : ∃ p c, B p c ∧ ¬ M.boundaries p c := by simpa [IsZero, submodule] using live
  obtain ⟨t, mem, le, b, hb, e⟩ := h.left (Summands.sum_symm s) p c hc live
  have finite (t) : Betti.FiniteSpace (M.chains t) := ⟨f.chains_subspace t, f.bounded t⟩
  have lt : Betti.dim (A t) < Betti.dim (M.chains t) := Nat.lt_of_not_le fun ge => live <|
    f.toLawful.boundary e <| f.boundaries_mono le <|
      s.apart (Betti.le_of_dim (finite t) (s.left.chains_subspace t)
      (fun _ => Summands.left_le s) ge b (Summands.left_le (Summands.sum_symm s) hb)) hb
  have weak (T : List P) : totalDim T (M.submodule A) ≤ totalDim T M := by
    induction T with
    | nil => exact Nat.le_refl _
    | cons t T ih => exact Nat.add_le_add (Betti.dim_le (finite t) fun _ => Summands.left_le s) ih
  obtain ⟨U, V, rfl⟩ := List.append_of_mem mem
  simp only [totalDim, List.map_append, List.sum_append]
  exact Nat.add_lt_add_of_le_of_lt (weak U) (Nat.add_lt_add_of_lt_of_le lt (weak V))

omit [Std.IsPreorder P] in
/-- A summand of a summand is a summand. -/
theorem sum_assoc {A' B'} (s : M.IsSumOf A B) (s' : (M.submodule A).IsSumOf A' B') :
    M.IsSumOf A' fun p => Betti.Plus (B' p) (B p) := by
  have u := s'.right.chains_subspace
  have v := s.right.chains_subspace
  have inner {p c} (h : B' p c) : A p c := Summands.left_le (Summands.sum_symm s') h
  refine ⟨s'.left, ⟨fun p => ⟨.left (v p) (u p).zero, fun r ⟨_, a, b⟩ ⟨_, a', b'⟩ =>
      ⟨_, (u p).add r a a', (v p).of_add r b b' (by clear u v inner; grind)⟩⟩, s.left.boundaries_subspace,
    fun b => .left (v _) (s'.right.boundaries_le b),
    fun le ⟨a, x, y⟩ => ⟨a, s'.right.chains_mono le x, s.right.chains_mono le y⟩, s.left.boundaries_mono⟩,
    fun {p c} => ⟨fun hc => ?_, fun ⟨a, ha, b, hb, rest⟩ => ?_⟩, fun {p c} ha ⟨b, hb, rest⟩ => ?_⟩
  · obtain ⟨a, ha, hb⟩ := s.sum.1 hc
    obtain ⟨a', ha', hb'⟩ := s'.sum.1 ha
    exact ⟨a', ha', _, hb', (v p).of_mul 1 hb (by clear u v inner; grind)⟩
  · exact s.sum.2 ⟨_, (s.left.chains_subspace p).add 1 (Summands.left_le s' ha) (inner hb),
      (v p).of_mul 1 rest (by clear u v inner; grind)⟩
  · have zero := s.apart ((s.left.chains_subspace p).sub (Summands.left_le s' ha) (inner hb)) rest
    exact s'.apart ha ((u p).of_add 1 (s'.right.boundaries_le zero) hb (by clear u v inner; grind))

omit [Std.IsPreorder P] in
/-- A smallest summand that is not zero is indecomposable, and the rest is smaller than the whole. -/
theorem exists_decomposition {T} (f : M.Finite) (h : ComesFrom T M) : ∃ L, M.Decomposes L := by
  induction hw : totalDim T M using Nat.strongRecOn generalizing M with | _ w ih
  by_cases zero : M.IsZero
  · exact ⟨[], .zero zero⟩
  have l := f.toLawful
  have whole : M.IsSumOf M.chains M.boundaries :=
    ⟨l, ⟨l.boundaries_subspace, l.boundaries_subspace, id, l.boundaries_mono, l.boundaries_mono⟩,
      ⟨fun c => ⟨_, c, l.refl⟩,
        fun ⟨_, a, b⟩ => (l.chains_subspace _).of_add 1 a (l.boundaries_le b) (by clear ih; grind)⟩,
      fun _ => id⟩
  obtain ⟨_, ⟨A, B, s, live, rfl⟩, smallest⟩ := exists_least
    (P := fun w => ∃ A B, M.IsSumOf A B ∧ ¬ (M.submodule A).IsZero ∧ totalDim T (M.submodule A) = w)
    ⟨_, _, whole, zero, rfl⟩
  have other := Summands.sum_symm s
  obtain ⟨L, d⟩ := ih _ (hw ▸ totalDim_lt f h other live) (finite_left f other) (h.left other) rfl
  refine ⟨_, .add s ⟨live, fun A' B' s' => Classical.byContradiction fun both => ?_⟩ d⟩
  exact Nat.not_le.2 (totalDim_lt (finite_left f s) (h.left s) s' (both ∘ .inr))
    (smallest _ ⟨_, _, sum_assoc s s', both ∘ .inl, rfl⟩)

theorem rips_decomposes {α : Type} [OrderedField α] (X : Augmented α) :
    ∃ L, (homology F X.rips).Decomposes L := by
  refine exists_decomposition (T := (List.range X.n).map fun x => ⟨X.f x, 0⟩)
    ⟨rips_lawful, fun _ => ⟨X.n, fun c h z le => Classical.byContradiction fun ne =>
      Nat.not_lt.2 le (h z ne).1⟩⟩
    fun p c hc live => ?_
  obtain ⟨x, ne⟩ : ∃ x, c x ≠ 0 := Classical.byContradiction fun no =>
    live ((rips_lawful.boundaries_subspace p).of_zero fun z => Classical.byContradiction fun ne => no ⟨z, ne⟩)
  obtain ⟨y, hy, ne, youngest⟩ := Treegrams.exists_best_below X.n (c · ≠ 0) (X.f · ≤ X.f ·)
    (fun _ _ _ _ => Std.le_total) (fun _ _ _ => Std.le_trans) ⟨x, (hc x ne).1, ne⟩
  exact ⟨_, List.mem_map_of_mem (List.mem_range.2 hy), (Treegrams.rips_self.1 (hc y ne)).2, c,
    fun z ne => Treegrams.rips_self.2 ⟨(hc z ne).1, youngest z (hc z ne).1 ne, Std.le_refl _⟩,
      rips_lawful.refl⟩

theorem summands_decide {α : Type} [OrderedField α] :
    (∀ X : Augmented α, ∃ L, (homology F X.rips).Decomposes L) ∧
    (∀ (M : PersistenceModule F P) L, M.Lawful → M.Decomposes L →
      (IntervalDecomposable M ↔ ∀ N ∈ L, ∃ I, IsInterval I ∧ Isomorphic (intervalModule F I) N) ∧
      ∀ I, IsInterval I → (M.SplitsOff I ↔ ∃ N ∈ L, Isomorphic (intervalModule F I) N)) ∧
    ∀ (M : PersistenceModule F Grade) L, M.Finite → M.Decomposes L →
      ∀ i p, betti M i p = (L.map (betti · i p)).sum :=
  ⟨rips_decomposes, fun _ _ l d => ⟨decomposable_iff_members d l, fun _ => splitsOff_iff_member d l⟩,
    fun _ _ f d => betti_members d f⟩

end Staircode.Strata
