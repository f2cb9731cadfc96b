import Staircode.Proofs.Diagram.Rank
/-! The Möbius inversion of the generalized rank. A point survives on `J` exactly when `J` lies in one of
finitely many staircases, one for each set of points that could be its block. Inclusion and exclusion over
these gives its term. -/
namespace Staircode.Diagram
open Classical Betti

section
variable {P : Type} {D D' : SignedSets P} {Q Q' : (P → Prop) → Prop} {I : P → Prop}

theorem total_nil : SignedSets.total [] Q = 0 := rfl

theorem total_cons {e} : SignedSets.total (e :: D) Q = (if Q e.2 then e.1 else 0) + D.total Q := rfl

theorem total_append : SignedSets.total (D ++ D') Q = D.total Q + D'.total Q := by simp [SignedSets.total]

theorem total_congr (h : ∀ e ∈ D, Q e.2 ↔ Q' e.2) : D.total Q = D.total Q' :=
  congrArg List.sum (List.map_congr_left fun e mem => by rw [propext (h e mem)])

theorem total_none (h : ∀ e ∈ D, ¬ Q e.2) : D.total Q = 0 := by
  induction D <;> simp_all [total_nil, total_cons]

theorem total_split (Q Q' : (P → Prop) → Prop) :
    D.total Q = (D.total fun I => Q I ∧ Q' I) + D.total fun I => Q I ∧ ¬ Q' I := by
  induction D <;> grind [total_nil, total_cons]

/-- A total depends only on the multiplicity of each set. -/
theorem total_eq_of_multiplicities (h : ∀ I, Q I → D.total (· = I) = D'.total (· = I)) :
    D.total Q = D'.total Q := by
  have listed (L : List (P → Prop)) : (D.total fun I => Q I ∧ I ∈ L) = D'.total fun I => Q I ∧ I ∈ L := by
    induction L with
    | nil => rw [total_none (by simp), total_none (by simp)]
    | cons I L ih =>
      by_cases new : Q I ∧ I ∉ L
      · have (E : SignedSets P) : (E.total fun A => Q A ∧ A ∈ I :: L) =
            E.total (· = I) + E.total fun A => Q A ∧ A ∈ L := by
          rw [total_split _ (· = I)]; congr 1 <;> exact total_congr (by grind)
        rw [this, this, ih, h I new.1]
      · have : (fun A => Q A ∧ A ∈ I :: L) = fun A => Q A ∧ A ∈ L := by funext A; grind
        rw [this, ih]
  refine (total_congr ?_).trans ((listed ((D ++ D').map (·.2))).trans (total_congr ?_)) <;> grind

variable [LE P]

theorem inversion_unique {r r'} (h : Inverts D r) (h' : Inverts D' r') (same : ∀ J, IsInterval J → r J = r' J)
    (I) (nonempty : ∃ p, I p) : D.total (· = I) = D'.total (· = I) := by
  induction hm : (D ++ D').countP (fun e => ∀ p, I p → e.2 p) using Nat.strongRecOn generalizing I with
  | _ m ih
  by_cases listed : ∃ e ∈ D ++ D', e.2 = I
  case neg =>
    rw [total_none fun e mem same => listed ⟨e, List.mem_append_left _ mem, same⟩,
      total_none fun e mem same => listed ⟨e, List.mem_append_right _ mem, same⟩]
  obtain ⟨e, mem, rfl⟩ := listed
  have interval := (List.mem_append.1 mem).elim (h.intervals e · nonempty) (h'.intervals e · nonempty)
  have larger := total_eq_of_multiplicities (D := D) (D' := D') (Q := fun I => (∀ p, e.2 p → I p) ∧ ¬ I = e.2)
    fun I ⟨sub, ne⟩ => ih _ (hm ▸ Treegrams.countP_lt (by grind) mem
      (by simpa using fun back : ∀ p, I p → e.2 p => ne (funext fun p => propext ⟨back p, sub p⟩)) (by simp))
      I (nonempty.imp sub) rfl
  have parts (E : SignedSets P) : (E.total fun I => ∀ p, e.2 p → I p) =
      E.total (· = e.2) + E.total fun I => (∀ p, e.2 p → I p) ∧ ¬ I = e.2 := by
    rw [total_split _ (· = e.2)]
    exact congrArg (· + _) (total_congr fun _ _ => ⟨And.right, fun same => ⟨same ▸ fun _ h => h, same⟩⟩)
  have := same _ interval
  rw [h.sums _ interval, h'.sums _ interval, parts, parts] at this
  omega

omit [LE P] in
/-- Inclusion and exclusion. -/
theorem inclusion_exclusion {Good : (P → Prop) → Prop}
    (inter : ∀ A B, Good A → Good B → Good fun p => A p ∧ B p)
    (L : List (P → Prop)) (good : ∀ A ∈ L, Good A) : ∃ D : SignedSets P, (∀ e ∈ D, Good e.2) ∧
      ∀ J : P → Prop, (if ∃ A ∈ L, ∀ p, J p → A p then 1 else 0) = D.total fun I => ∀ p, J p → I p := by
  induction L with
  | nil => exact ⟨[], by simp [total_nil]⟩
  | cons A L ih =>
    obtain ⟨D, all, sums⟩ := ih fun B mem => good B (.tail _ mem)
    have hA := good A (.head _)
    refine ⟨(1, A) :: (D ++ D.map fun e => (-e.1, fun p => e.2 p ∧ A p)), ?_, fun J => ?_⟩
    · simp only [List.forall_mem_cons, List.forall_mem_append, List.forall_mem_map]
      exact ⟨hA, all, fun e mem => inter _ _ (all e mem) hA⟩
    have both (E : SignedSets P) :
        SignedSets.total (E.map fun e => (-e.1, fun p => e.2 p ∧ A p)) (fun I => ∀ p, J p → I p) =
          if ∀ p, J p → A p then -E.total fun I => ∀ p, J p → I p else 0 := by
      induction E with
      | nil => simp [total_nil]
      | cons e E ih => rw [List.map_cons, total_cons, total_cons, ih]; clear ih sums all good inter; grind
    rw [total_cons, total_append, both, ← sums]
    have : (∃ B ∈ A :: L, ∀ p, J p → B p) ↔ (∀ p, J p → A p) ∨ ∃ B ∈ L, ∀ p, J p → B p := by simp
    by_cases a : ∀ p, J p → A p <;> by_cases b : ∃ B ∈ L, ∀ p, J p → B p
    · rw [if_pos (this.2 (.inl a)), if_pos a, if_pos a, if_pos b]; rfl
    · rw [if_pos (this.2 (.inl a)), if_pos a, if_pos a, if_neg b]; rfl
    · rw [if_pos (this.2 (.inr b)), if_neg a, if_neg a, if_pos b]; rfl
    · rw [if_neg fun h => (this.1 h).elim a b, if_neg a, if_neg a, if_neg b]; rfl

theorem exists_subsets (n) : ∃ L : List (Nat → Prop), ∀ S : Nat → Prop, ∃ T ∈ L, ∀ z < n, T z ↔ S z := by
  induction n with
  | zero => exact ⟨[fun _ => True], by simp⟩
  | succ n ih =>
    obtain ⟨L, all⟩ := ih
    refine ⟨L.map (fun T z => T z ∨ z = n) ++ L.map fun T z => T z ∧ z ≠ n, fun S => ?_⟩
    obtain ⟨T, mem, same⟩ := all S
    by_cases h : S n
    · exact ⟨_, List.mem_append_left _ (List.mem_map_of_mem mem), by clear all; grind⟩
    · exact ⟨_, List.mem_append_right _ (List.mem_map_of_mem mem), by clear all; grind⟩
end

variable {α F : Type} [OrderedField α] [Lean.Grind.Field F] {X : Augmented α} {age : Nat → Nat}
  {I J : Plane α → Prop} {x : Nat}

theorem staircase_interval {σ} (s : IsStaircaseFrom σ I) (nonempty : ∃ p, I p) : IsInterval I :=
  let ⟨p, hp⟩ := nonempty
  .of_least (fun _ _ _ a b l u => (s _ b).2 _ (Std.le_trans (s _ a).1 l) u)
    ((s p hp).2 _ (Std.le_refl _) (s p hp).1) fun q hq => (s q hq).1

theorem staircase_from (X : Augmented α) (age x) : IsStaircaseFrom (X.f x) (X.staircase age x) :=
  fun _ s => ⟨(Treegrams.staircase_present s).2, fun _ born le => Treegrams.staircase_down s le born.1 born.2⟩

theorem Survives.inside (s : X.Survives age x J) (p) (hp : J p) : X.staircase age x p :=
  ⟨⟨s.1 p hp, .refl x⟩, fun y c => s.2 y (c.2.lift fun _ _ e => .edge ⟨p, hp, e⟩)⟩

theorem Survives.mono (s : X.Survives age x I) (sub : ∀ p, J p → I p) : X.Survives age x J :=
  ⟨fun p hp => s.1 p (sub p hp), fun y c => s.2 y (c.lift fun _ _ ⟨p, hp, e⟩ => .edge ⟨p, sub p hp, e⟩)⟩

theorem survives_of_empty (empty : ¬ ∃ p, J p) : X.Survives age x J :=
  ⟨fun p hp => (empty ⟨p, hp⟩).elim, fun _ c =>
    Nat.le_of_eq (Chain.constant age (fun _ _ ⟨p, hp, _⟩ => (empty ⟨p, hp⟩).elim) c)⟩

theorem exists_term (X : Augmented α) (age x) : ∃ D : SignedSets (Plane α),
    Inverts D (fun J => if X.Survives age x J then 1 else 0) ∧
    ∀ e ∈ D, IsStaircaseFrom (X.f x) e.2 ∧ ∀ p, e.2 p → X.staircase age x p := by
  -- The grades at which no edge leaves `S`, if `x` is the oldest of `S`.
  let A (S : Nat → Prop) (p : Plane α) := X.rips p x x ∧ S x ∧ (∀ y < X.n, S y → age x ≤ age y) ∧
    ∀ a b, X.rips p a b → S a = S b
  have survives {S J p} (hp : J p) (sub : ∀ p, J p → A S p) : X.Survives age x J :=
    have ⟨present, mem, oldest, _⟩ := sub p hp
    ⟨fun p hp => (sub p hp).1, fun y c => oldest y (Join.lt c present.1)
      (Chain.constant S (fun a b ⟨q, hq, e⟩ => (sub q hq).2.2.2 a b e) c ▸ mem)⟩
  obtain ⟨L, subsets⟩ := exists_subsets X.n
  obtain ⟨D, good, sums⟩ := inclusion_exclusion
    (Good := fun I => IsStaircaseFrom (X.f x) I ∧ ∀ p, I p → X.staircase age x p)
    (fun _ _ a b => ⟨fun p h => ⟨(a.1 p h.1).1, fun q l u => ⟨(a.1 p h.1).2 q l u, (b.1 p h.2).2 q l u⟩⟩,
      fun p h => a.2 p h.1⟩) (L.map A) (List.forall_mem_map.2 fun S _ =>
      ⟨fun p h =>
        ⟨(Treegrams.rips_self.1 h.1).2, fun q l u => ⟨Treegrams.rips_self.2 ⟨h.1.1, l⟩, h.2.1, h.2.2.1,
        fun a b e => h.2.2.2 a b ((Treegrams.rips_filtration X).mono u e)⟩⟩,
        fun p h => Survives.inside (survives h fun _ h => h) p h⟩)
  refine ⟨D, ⟨fun e mem => staircase_interval (good e mem).1, fun J interval => ?_⟩, good⟩
  obtain ⟨p, hp⟩ := interval.nonempty
  have : X.Survives age x J ↔ ∃ B ∈ L.map A, ∀ p, J p → B p := by
    refine ⟨fun s => ?_, fun ⟨B, mem, sub⟩ => let ⟨S, _, e⟩ := List.mem_map.1 mem; survives hp (e ▸ sub)⟩
    obtain ⟨S, mem, block⟩ := subsets (Join X J x)
    refine ⟨_, List.mem_map_of_mem mem, fun q hq => ⟨s.1 q hq, (block x (s.1 q hq).1).2 (.refl x),
      fun y lt h => s.2 y ((block y lt).1 h), fun a b e => propext ?_⟩⟩
    have edge : Join X J a b := .edge ⟨q, hq, e⟩
    rw [block a e.1, block b e.2.1]
    exact ⟨(·.trans edge), (·.trans edge.symm)⟩
  simp only [← sums, this]

theorem term_is_staircase (X : Augmented α) (age x) :
    Inverts [(1, X.staircase age x)] (fun J => if X.Survives age x J then 1 else 0) ↔
      X.Survives age x (X.staircase age x) := by
  have interval := staircase_interval (staircase_from X age x)
  refine ⟨fun h => (Classical.em _).elim (fun nonempty => ?_) survives_of_empty,
    fun s => ⟨by simpa using interval, fun J _ => ?_⟩⟩
  · simpa [total_cons, total_nil] using h.sums _ (interval nonempty)
  · have : X.Survives age x J ↔ ∀ p, J p → X.staircase age x p := ⟨Survives.inside, Survives.mono s⟩
    simp [total_cons, total_nil, this]

theorem isDiagram_iff (o : Compatible X.n X.f age) {D} :
    IsDiagram (homology F X.rips) D ↔ Inverts D fun J => count X.n (X.Survives age · J) :=
  ⟨fun ⟨_, ranks, h⟩ => ⟨h.intervals, fun J i => (generalized_rank o i _).1 (ranks J i) ▸ h.sums J i⟩,
    fun h => ⟨_, fun _ i => (generalized_rank o i _).2 rfl, h⟩⟩

theorem diagram_by_points (o : Compatible X.n X.f age) : ∃ term : Nat → SignedSets (Plane α),
    IsDiagram (homology F X.rips) ((List.range X.n).flatMap term) ∧
    ∀ x, Inverts (term x) (fun J => if X.Survives age x J then 1 else 0) ∧
      ∀ e ∈ term x, IsStaircaseFrom (X.f x) e.2 ∧ ∀ p, e.2 p → X.staircase age x p := by
  obtain ⟨term, spec⟩ := Classical.axiomOfChoice (exists_term X age)
  refine ⟨term, (isDiagram_iff o).2 ⟨fun e mem => ?_, fun J i => ?_⟩, spec⟩
  · obtain ⟨x, -, mem⟩ := List.mem_flatMap.1 mem
    exact (spec x).1.intervals e mem
  · induction X.n with
    | zero => rfl
    | succ n ih =>
      rw [List.range_succ, List.flatMap_append, total_append, ← ih, List.flatMap_singleton,
        ← (spec n).1.sums J i, count_succ]
      split <;> simp

theorem diagram_unique {D D'} (h : IsDiagram (homology F X.rips) D) (h' : IsDiagram (homology F X.rips) D')
    (I) (nonempty : ∃ p, I p) : D.total (· = I) = D'.total (· = I) :=
  let ⟨_, o⟩ := Treegrams.exists_compatible X.n X.f
  inversion_unique ((isDiagram_iff o).1 h) ((isDiagram_iff o).1 h') (fun _ _ => rfl) I nonempty

theorem diagram_iff_survives (o : Compatible X.n X.f age) :
    IsDiagram (homology F X.rips) ((List.range X.n).map fun x => (1, X.staircase age x)) ↔
      ∀ x < X.n, X.Survives age x (X.staircase age x) := by
  have total (Q n) : SignedSets.total ((List.range n).map fun x => (1, X.staircase age x)) Q =
      count n fun x => Q (X.staircase age x) := by
    induction n with
    | zero => rfl
    | succ n ih =>
      rw [List.range_succ, List.map_append, total_append, ih, count_succ, List.map_singleton, total_cons]
      split <;> simp [total_nil]
  have interval (x) := staircase_interval (staircase_from X age x)
  rw [isDiagram_iff o]
  refine ⟨fun h x lt => (Classical.em _).elim (fun nonempty => ?_) survives_of_empty,
    fun s => ⟨List.forall_mem_map.2 fun x _ => interval x, fun J _ => ?_⟩⟩
  · have := Int.ofNat_inj.1 ((h.sums _ (interval x nonempty)).trans (total ..))
    exact (count_mono (P := (X.Survives age · _)) fun _ _ => Survives.inside).2 this x lt fun _ h => h
  · rw [total, count_congr fun x lt => ⟨Survives.inside, Survives.mono (s x lt)⟩]

end Staircode.Diagram
