import Staircode.Proofs.Betti.Dimension
/-! One step of a resolution. Three numbers of a module at a grade, `hilbert`, `top` and `socle`, give the
number of generators of a minimal cover, and the same three numbers of its kernel. -/
namespace Staircode.Betti
variable {F : Type} [Lean.Grind.Field F] {M : PersistenceModule F Grade} {G : Generators F} {p q : Grade}
  {a b c : Nat → F} {k ε : Nat}

theorem chains_finite {P} [LE P] {M : PersistenceModule F P} (f : M.Finite) (p) : FiniteSpace (M.chains p) :=
  ⟨f.chains_subspace p, f.bounded p⟩

theorem boundaries_finite {P} [LE P] {M : PersistenceModule F P} (f : M.Finite) (p) :
    FiniteSpace (M.boundaries p) :=
  (chains_finite f p).of_le (f.boundaries_subspace p) fun _ => f.boundaries_le

theorem hasDimension_module {P} [LE P] {M : PersistenceModule F P} (f : M.Finite) {p m} :
    HasDimension (M.chains p) (M.boundaries p) m ↔ dim (M.chains p) = m + dim (M.boundaries p) := by
  rw [hasDimension_iff (chains_finite f p) (f.boundaries_subspace p),
    dim_congr fun c => ⟨And.right, fun b => ⟨f.boundaries_le b, b⟩⟩]

/-- The chains at `(k - 1, ε - 1)`. Off the grid there is only zero. -/
def Before (M : PersistenceModule F Grade) (k ε : Nat) (c : Nat → F) : Prop :=
  M.chains ⟨k - 1, ε - 1⟩ c ∧ (k = 0 ∨ ε = 0 → ∀ i, c i = 0)

/-- The chains at `(k, ε)` whose classes come from earlier grades: the paper's `IM`. -/
def Earlier (M : PersistenceModule F Grade) (k ε : Nat) : (Nat → F) → Prop :=
  Plus (M.boundaries ⟨k, ε⟩) (Plus (Before M k (ε + 1)) (Before M (k + 1) ε))

/-- The chains at `(k, ε)` that die both to the right and above. -/
def Dying (M : PersistenceModule F Grade) (k ε : Nat) (c : Nat → F) : Prop :=
  M.chains ⟨k, ε⟩ c ∧ M.boundaries ⟨k, ε + 1⟩ c ∧ M.boundaries ⟨k + 1, ε⟩ c

/-- The dimension at `(k - 1, ε - 1)`. -/
noncomputable def hilbert (M : PersistenceModule F Grade) : Nat → Nat → Int
  | k + 1, ε + 1 => dim (M.chains ⟨k, ε⟩) - dim (M.boundaries ⟨k, ε⟩)
  | _, _ => 0

/-- The dimension of `M / IM` at `(k, ε)`. -/
noncomputable def top (M : PersistenceModule F Grade) (k ε : Nat) : Int :=
  dim (M.chains ⟨k, ε⟩) - dim (Earlier M k ε)

/-- The dimension of the classes at `(k - 1, ε - 1)` that die at both next grades. -/
noncomputable def socle (M : PersistenceModule F Grade) : Nat → Nat → Int
  | k + 1, ε + 1 => dim (Dying M k ε) - dim (M.boundaries ⟨k, ε⟩)
  | _, _ => 0

@[simp] theorem hilbert_left : hilbert M 0 ε = 0 := by simp [hilbert]
@[simp] theorem hilbert_below : hilbert M k 0 = 0 := by simp [hilbert]
@[simp] theorem socle_left : socle M 0 ε = 0 := by simp [socle]
@[simp] theorem socle_below : socle M k 0 = 0 := by simp [socle]

theorem before_succ : Before M (k + 1) (ε + 1) = M.chains ⟨k, ε⟩ := by funext; simp [Before]

theorem before_finite (f : M.Finite) (k ε) : FiniteSpace (Before M k ε) :=
  (chains_finite f _).inter ⟨fun _ _ => rfl, by grind⟩

theorem earlier_finite (f : M.Finite) (k ε) : FiniteSpace (Earlier M k ε) :=
  (boundaries_finite f _).plus ((before_finite f _ _).plus (before_finite f _ _))

theorem dying_finite (f : M.Finite) (k ε) : FiniteSpace (Dying M k ε) :=
  (chains_finite f _).inter (inter_subspace (f.boundaries_subspace _) (f.boundaries_subspace _))

theorem earlier_of_boundary (f : M.Finite) (h : M.boundaries ⟨k, ε⟩ c) : Earlier M k ε c :=
  .left ((before_finite f _ _).plus (before_finite f _ _)).1 h

theorem earlier_of_lt (f : M.Finite) (le : q ≤ ⟨k, ε⟩) (ne : q ≠ ⟨k, ε⟩) (h : M.chains q c) :
    Earlier M k ε c := by
  simp only [grade_le, Ne, grade_eq] at le ne
  refine .right (f.boundaries_subspace _) ?_
  by_cases q.k < k
  · exact .left (before_finite f _ _).1 ⟨f.chains_mono (by simp [grade_le]; omega) h, by omega⟩
  · exact .right (before_finite f _ _).1 ⟨f.chains_mono (by simp [grade_le]; omega) h, by omega⟩

theorem Earlier.le {U} (h : Earlier M k ε c) (s : IsSubspace U) (boundary : ∀ c, M.boundaries ⟨k, ε⟩ c → U c)
    (lt : ∀ q c, q ≤ ⟨k, ε⟩ → q ≠ ⟨k, ε⟩ → M.chains q c → U c) : U c := by
  refine Plus.le h s boundary fun c h => h.le s (fun c h => ?_) fun c h => ?_
  · by_cases e : k = 0
    · exact s.of_zero (h.2 (.inl e))
    · exact lt _ c (by simp [grade_le]) (by simp; omega) h.1
  · by_cases e : ε = 0
    · exact s.of_zero (h.2 (.inr e))
    · exact lt _ c (by simp [grade_le]) (by simp; omega) h.1

theorem Earlier.chains (h : Earlier M k ε c) (f : M.Finite) : M.chains ⟨k, ε⟩ c :=
  h.le (f.chains_subspace _) (fun _ => f.boundaries_le) fun _ _ le _ => f.chains_mono le

/-! ### Free modules and kernels -/

theorem free_subspace (G : Generators F) (p) : IsSubspace (G.free.chains p) := supported_subspace _

theorem free_mono (le : p ≤ q) (h : G.free.chains p a) : G.free.chains q a :=
  fun i ne => ⟨(h i ne).1, grade_trans (h i ne).2 le⟩

theorem free_on (h : G.free.chains p a) : On (G.bound p) a := fun i le =>
  Classical.not_not.1 fun ne => Nat.not_lt.2 le (G.lt_bound (h i ne).1 (h i ne).2)

theorem free_finite (G : Generators F) : G.free.Finite :=
  ⟨⟨free_subspace G, fun _ => zero_finite.1, fun h i ne => (ne (h i)).elim, free_mono, fun _ h => h⟩,
    fun _ => ⟨_, fun _ => free_on⟩⟩

theorem map_mono (le : p ≤ q) (h : G.free.chains p a) : G.map q a = G.map p a :=
  combine_eq_of_on (free_on (free_mono le h)) (free_on h)

theorem map_add (r : F) (z) : G.map p (fun i => a i + r * b i) z = G.map p a z + r * G.map p b z :=
  combine_add r z

theorem map_zero (h : ∀ i, a i = 0) (z) : G.map p a z = 0 := combine_zero (fun i _ => h i) z

theorem map_chains (f : M.Finite) (into : G.MapsTo M) (h : G.free.chains p a) : M.chains p (G.map p a) :=
  (f.chains_subspace p).combine fun i _ ne => f.chains_mono (h i ne).2 (into i (h i ne).1)

theorem preimage_finite {W} (s : IsSubspace W) (G : Generators F) (p) :
    FiniteSpace fun a => G.free.chains p a ∧ W (G.map p a) :=
  (chains_finite (free_finite G) p).inter ⟨s.of_zero (map_zero fun _ => rfl),
    fun r a b => s.of_add r a b (map_add r)⟩

theorem kernel_finite (f : M.Finite) (G : Generators F) : (G.kernel M).Finite :=
  have finite (p) := preimage_finite (f.boundaries_subspace p) G p
  ⟨⟨fun p => (finite p).1, fun _ => zero_finite.1, fun h => (finite _).1.of_zero h,
    fun le h => ⟨free_mono le h.1, map_mono le h.1 ▸ f.boundaries_mono le h.2⟩, fun _ h => h⟩,
    fun p => (finite p).2⟩

/-- The chains whose classes at `p` are reached from a subspace `A` of the free module. -/
theorem image_subspace {A} (f : M.Finite) (s : IsSubspace A) :
    IsSubspace fun c => ∃ a, A a ∧ M.Equal p c (G.map p a) :=
  ⟨⟨_, s.zero, (f.boundaries_subspace p).of_zero fun z => by rw [map_zero fun _ => rfl]; grind⟩,
    fun r ⟨_, a, e⟩ ⟨_, a', e'⟩ => ⟨_, s.add r a a', (f.boundaries_subspace p).of_add r e e' fun z => by
      rw [map_add]; grind⟩⟩

theorem image_of_boundary {A : (Nat → F) → Prop} (s : IsSubspace A) (b : M.boundaries p c) :
    ∃ a, A a ∧ M.Equal p c (G.map p a) :=
  ⟨_, s.zero, mem_congr (V := M.boundaries p) b fun z => by rw [map_zero fun _ => rfl]; grind⟩

theorem image_generator {j} (f : M.Finite) (u : G.used j) (le : G.grade j ≤ p) :
    ∃ a, G.free.chains p a ∧ M.Equal p (G.image j) (G.map p a) := by
  refine ⟨point j, fun i => by grind [point], (f.boundaries_subspace p).of_zero fun z => ?_⟩
  rw [Generators.map, combine_point (G.lt_bound u le)]; grind

theorem dim_preimage {W} (f : M.Finite) (cover : G.Covers M) (s : IsSubspace W)
    (above : ∀ c, M.boundaries p c → W c) (below : ∀ c, W c → M.chains p c) :
    (dim fun a => G.free.chains p a ∧ W (G.map p a)) + dim (M.boundaries p) =
      dim W + dim ((G.kernel M).chains p) := by
  have t := f.boundaries_subspace p
  have nothing := map_zero (G := G) (p := p) fun _ => rfl
  refine dim_relation (fun a c => G.free.chains p a ∧ W c ∧ M.Equal p c (G.map p a))
    ⟨⟨(free_subspace G p).zero, s.zero, t.of_zero (by grind)⟩, fun r a b =>
      ⟨(free_subspace G p).add r a.1 b.1, s.add r a.2.1 b.2.1, t.of_add r a.2.2 b.2.2 fun z => by
        rw [map_add]; grind⟩⟩ (preimage_finite s G p) ((chains_finite f p).of_le s below) ?_ ?_ ?_ ?_
  · exact fun a => ⟨fun h => ⟨_, h.1, h.2, t.of_zero (by grind)⟩,
      fun ⟨c, h, w, e⟩ => ⟨h, s.of_add (-1) w (above _ e) (by grind)⟩⟩
  · exact fun c => ⟨fun w => (cover.onto (below c w)).imp fun _ h => ⟨h.1, w, h.2⟩, fun ⟨_, _, w, _⟩ => w⟩
  · exact fun a => ⟨fun h => ⟨h.1, s.zero, t.of_mul (-1) h.2 (by grind)⟩,
      fun h => ⟨h.1, t.of_mul (-1) h.2.2 (by grind)⟩⟩
  · exact fun c => ⟨fun h => ⟨(free_subspace G p).zero, above c h, t.of_mul 1 h (by grind)⟩,
      fun h => t.of_mul 1 h.2.2 (by grind)⟩

theorem dim_kernel (f : M.Finite) (cover : G.Covers M) (p) :
    dim (G.free.chains p) + dim (M.boundaries p) = dim (M.chains p) + dim ((G.kernel M).chains p) := by
  rw [← dim_preimage f cover (f.chains_subspace p) (fun _ => f.boundaries_le) fun _ h => h]
  exact congrArg (· + _) (dim_congr fun a => ⟨fun h => ⟨h, map_chains f cover.into h⟩, And.left⟩)

theorem hilbert_kernel (f : M.Finite) (cover : G.Covers M) (k ε) :
    hilbert (G.kernel M) k ε = hilbert G.free k ε - hilbert M k ε := by
  match k, ε with
  | 0, _ | _, 0 => simp
  | k + 1, ε + 1 =>
    have := dim_kernel f cover ⟨k, ε⟩
    have : dim ((G.kernel M).boundaries ⟨k, ε⟩) = dim (G.free.boundaries ⟨k, ε⟩) := rfl
    simp only [hilbert]; omega

theorem difference_free (G : Generators F) (k ε) : difference (hilbert G.free) k ε = G.number ⟨k, ε⟩ := by
  have each (k' ε') (hk : k' ≤ k + 1) (hε : ε' ≤ ε + 1) : hilbert G.free k' ε' =
      count (G.bound ⟨k, ε⟩) fun i => G.used i ∧ (G.grade i).k < k' ∧ (G.grade i).ε < ε' := by
    match k', ε' with
    | 0, _ | _, 0 => rw [count_eq_zero.2 (by omega)]; simp
    | k' + 1, ε' + 1 =>
      have : dim (G.free.chains ⟨k', ε'⟩) = _ := dim_supported (n := G.bound ⟨k, ε⟩) fun i h =>
        G.lt_bound h.1 (grade_trans h.2 (by simp [grade_le]; omega))
      rw [hilbert, this, dim_zero (V := G.free.boundaries _) fun _ h => h]
      simp [grade_le, Nat.lt_succ_iff]
  rw [difference, each, each, each, each, Generators.number] <;> try omega
  clear each
  induction G.bound ⟨k, ε⟩ with
  | zero => rfl
  | succ n ih =>
    simp only [count_succ, grade_eq, Int.natCast_add] at ih ⊢
    by_cases h : G.used n <;> simp only [h, true_and, false_and, if_false] <;> (repeat' split) <;> omega

/-- **A minimal cover has as many generators as `M / IM` has dimensions.** -/
theorem number_eq_top (f : M.Finite) (cover : G.Covers M) (minimal : G.Minimal M) (k ε) :
    G.number ⟨k, ε⟩ = top M k ε := by
  let S (i) := (G.used i ∧ G.grade i ≤ ⟨k, ε⟩) ∧ ¬ G.grade i = ⟨k, ε⟩
  have t := f.boundaries_subspace ⟨k, ε⟩
  have preimage (a) : G.free.chains ⟨k, ε⟩ a ∧ Earlier M k ε (G.map ⟨k, ε⟩ a) ↔ Supported S a := by
    refine ⟨fun ⟨free, earlier⟩ i ne => ⟨free i ne, fun e => ?_⟩, fun s => ⟨fun i ne => (s i ne).1, ?_⟩⟩
    · obtain ⟨b, s, equal⟩ := earlier.le (image_subspace (G := G) (p := ⟨k, ε⟩) f (supported_subspace S))
        (fun _ => image_of_boundary (supported_subspace S)) fun q c le ne h => by
          obtain ⟨b, free, equal⟩ := cover.onto h
          refine ⟨b, fun i h => ⟨free_mono le free i h, ?_⟩, map_mono le free ▸ f.boundaries_mono le equal⟩
          have := (free i h).2
          simp only [grade_le, Ne, grade_eq] at *; omega
      have := minimal _ _ ⟨(free_subspace G _).add (-1) free fun i ne => (s i ne).1,
        t.of_mul 1 equal fun z => by rw [map_add]; grind⟩ i e
      exact (s i (by grind)).2 e
    · exact (earlier_finite f k ε).1.combine fun i _ ne =>
        earlier_of_lt f (s i ne).1.2 (s i ne).2 (cover.into i (s i ne).1.1)
  have lower := dim_preimage f cover (earlier_finite f k ε).1 (fun _ => earlier_of_boundary f)
    fun _ h => h.chains f
  rw [dim_congr preimage, dim_supported fun i h => G.lt_bound h.1.1 h.1.2] at lower
  have all : dim (G.free.chains ⟨k, ε⟩) = _ := dim_supported fun i h => G.lt_bound h.1 h.2
  rw [count_split _ (G.grade · = ⟨k, ε⟩), count_congr (Q := fun i => G.used i ∧ G.grade i = ⟨k, ε⟩)
    fun i _ => ⟨fun h => ⟨h.1.1, h.2⟩, fun h => ⟨⟨h.1, h.2 ▸ grade_refl _⟩, h.2⟩⟩] at all
  have := dim_kernel f cover ⟨k, ε⟩
  simp only [top, Generators.number, S] at *; omega

/-- Nothing dies in a module without boundaries. -/
theorem socle_eq_zero (none : ∀ p c, M.boundaries p c → ∀ i, c i = 0) (k ε) : socle M k ε = 0 := by
  match k, ε with
  | 0, _ | _, 0 => simp
  | k + 1, ε + 1 => rw [socle, dim_zero fun c h => none _ c h.2.1, dim_zero (none _)]; rfl

theorem top_kernel (f : M.Finite) (cover : G.Covers M) (k ε) :
    top (G.kernel M) k ε = difference (hilbert (G.kernel M)) k ε + socle M k ε := by
  have z := kernel_finite f G
  have before (k ε) : hilbert (G.kernel M) k ε = dim (Before (G.kernel M) k ε) := by
    match k, ε with
    | 0, _ | _, 0 => rw [dim_zero fun _ h => h.2 (by simp)]; simp
    | k + 1, ε + 1 =>
      rw [hilbert, before_succ, dim_zero (V := (G.kernel M).boundaries _) fun _ h => h]
      omega
  have sum := dim_plus (before_finite z k (ε + 1)) (before_finite z (k + 1) ε)
  have plus := (before_finite z k (ε + 1)).plus (before_finite z (k + 1) ε)
  have earlier : dim (Earlier (G.kernel M) k ε) =
      dim (Plus (Before (G.kernel M) k (ε + 1)) (Before (G.kernel M) (k + 1) ε)) := dim_congr fun c =>
    ⟨fun h => Plus.le h plus.1 (fun _ => plus.1.of_zero) fun _ h => h, .right zero_finite.1⟩
  have both : (dim fun c => Before (G.kernel M) k (ε + 1) c ∧ Before (G.kernel M) (k + 1) ε c) =
      hilbert (G.kernel M) k ε + socle M k ε := by
    match k, ε with
    | 0, _ => rw [dim_zero fun _ h => h.1.2 (by simp)]; simp
    | _, 0 => rw [dim_zero fun _ h => h.2.2 (by simp)]; simp
    | k + 1, ε + 1 =>
      have up : (⟨k, ε⟩ : Grade) ≤ ⟨k, ε + 1⟩ := by simp [grade_le]
      have right : (⟨k, ε⟩ : Grade) ≤ ⟨k + 1, ε⟩ := by simp [grade_le]
      have same (a) : Before (G.kernel M) (k + 1) (ε + 1 + 1) a ∧ Before (G.kernel M) (k + 1 + 1) (ε + 1) a ↔
          G.free.chains ⟨k, ε⟩ a ∧ Dying M k ε (G.map ⟨k, ε⟩ a) := by
        rw [before_succ, before_succ]
        refine ⟨fun ⟨l, b⟩ => ?_, fun ⟨free, _, l, b⟩ =>
          ⟨⟨free_mono up free, map_mono up free ▸ l⟩, free_mono right free, map_mono right free ▸ b⟩⟩
        have free : G.free.chains ⟨k, ε⟩ a := fun i ne => ⟨(l.1 i ne).1, (l.1 i ne).2.1, (b.1 i ne).2.2⟩
        exact ⟨free, map_chains f cover.into free, map_mono up free ▸ l.2, map_mono right free ▸ b.2⟩
      have := dim_preimage f cover (dying_finite f k ε).1
        (fun _ h => ⟨f.boundaries_le h, f.boundaries_mono up h, f.boundaries_mono right h⟩) fun _ h => h.1
      rw [dim_congr same, before, before_succ, socle]; omega
  rw [top, earlier, ← before_succ]
  simp only [difference, before] at both ⊢; omega

end Staircode.Betti
