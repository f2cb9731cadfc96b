import Staircode.Proofs.Chains
import Staircode.Proofs.Treegrams.Components
/-! H0 of a filtration. A chain is a boundary exactly when it sums to zero on each component, which gives the
linearisation. On a line, the chains "point minus its conqueror" are triangular by age, and each dies with its
bar, which gives the elder rule. -/
namespace Staircode.Treegrams
open Classical
variable {α P R : Type} [Lean.Grind.CommRing R] {n x y : Nat} {age : Nat → Nat} {a b c : Nat → R}

section Subspace
variable {V : (Nat → R) → Prop}

omit [Lean.Grind.CommRing R] in
theorem of_eq (h : V b) (e : ∀ z, b z = c z) : V c := funext e ▸ h

theorem combine_mem {g} (s : IsSubspace V) (h : ∀ x < n, a x = 0 ∨ V (g x)) : V (combine n a g) := by
  induction n with
  | zero => exact s.zero
  | succ n ih =>
    have ih := ih (by grind)
    rcases h n (by omega) with h | h
    · exact of_eq ih (by grind [combine, sum])
    · exact s.add (a n) ih h

theorem supported (Q : Nat → Prop) : IsSubspace fun c : Nat → R => ∀ x, c x ≠ 0 → Q x :=
  ⟨by simp, fun r hb hc x => by have := hb x; have := hc x; grind⟩

theorem combine_point (h : ∀ x, c x ≠ 0 → x < n) : combine n c point = c := by
  funext z
  by_cases hz : z < n
  · rw [combine, sum_single hz] <;> grind [point]
  · rw [combine, sum_zero] <;> grind [point]

theorem combine_add {g} (r : R) (z) :
    combine n (fun x => a x + r * b x) g z = combine n a g z + r * combine n b g z := by
  unfold combine; rw [← sum_add]; exact sum_congr (by grind)

end Subspace

variable {K : Graphs P} {p : P}

theorem boundaries_subspace : IsSubspace ((homology R K).boundaries p) :=
  ⟨fun _ s _ => s.zero, fun r hb hc V s e => s.add r (hb V s e) (hc V s e)⟩

theorem equal_of_eq (e : ∀ z, b z = c z) : (homology R K).Equal p b c :=
  of_eq (V := (homology R K).boundaries p) boundaries_subspace.zero (by grind)

theorem boundary_of_chain (h : Chain (K p) x y) :
    (homology R K).boundaries p fun z => point x z - point y z := by
  intro V s edges
  induction h with
  | edge e => exact edges _ _ e
  | refl => exact of_eq s.zero (by grind)
  | symm _ ih => exact of_eq (s.add (-1) s.zero ih) (by grind)
  | trans _ _ a b => exact of_eq (s.add 1 a b) (by grind)

variable [LE P]

theorem boundary_is_chain (hK : IsFiltration n K) (h : (homology R K).boundaries p c) :
    (homology R K).chains p c :=
  h _ (supported _) fun x y e z => by have := hK.ends e; grind [point]

theorem boundary_dot (hK : IsFiltration n K) (h : (homology R K).boundaries p c) (φ : Nat → R)
    (flat : ∀ x y, K p x y → φ x = φ y) : dot n φ c = 0 :=
  h (dot n φ · = 0) ⟨sum_zero (by grind), fun r hb hc => by rw [dot_add, hb, hc]; grind⟩ fun x y e => by
    rw [dot_sub, dot_point (hK.ends e).1, dot_point (hK.right_lt e), flat x y e]; grind

noncomputable def indicator (θ : Graphs P) (p : P) (x y : Nat) : R := if θ p x y then 1 else 0

omit [LE P] in
theorem blockSum_eq : blockSum R n K p c x = dot n (indicator K p x) c := sum_congr (by grind [indicator])

theorem boundary_blockSum (hK : IsFiltration n K) (h : (homology R K).boundaries p c) (x) :
    dot n (indicator (components K) p x) c = 0 :=
  boundary_dot hK h _ fun y z e => by
    have : Chain (K p) x y ↔ Chain (K p) x z := ⟨(·.trans (.edge e)), (·.trans (.symm (.edge e)))⟩
    simp only [indicator]; congr 1; simp [components, this]

/-- Move each coefficient to the least point of its component. That changes the chain by a boundary. -/
theorem boundary_of_blockSums (hK : IsFiltration n K) (chain : (homology R K).chains p c)
    (zero : ∀ x, blockSum R n (components K) p c x = 0) : (homology R K).boundaries p c := by
  have h := coarsens hK
  have : ∀ x, ∃ r, Chain (K p) x r ∧ ∀ y, Chain (K p) x y → r ≤ y := fun x => exists_least (Chain.refl x)
  obtain ⟨r, hr⟩ := skolem.1 this
  have same {x y} (e : Chain (K p) x y) : r x = r y :=
    Nat.le_antisymm ((hr x).2 _ (e.trans (hr y).1)) ((hr y).2 _ (e.symm.trans (hr x).1))
  have moved (z) : combine n c (fun x => point (r x)) z = 0 := by
    by_cases hz : z = r z
    · refine Eq.trans (sum_congr fun x _ => ?_) (zero z)
      have := chain x
      have : K p x x → (components K p z x ↔ z = r x) := fun hx =>
        ⟨fun e => hz.trans (same e.2), fun e => h.symm ⟨hx, e ▸ (hr x).1⟩⟩
      grind [point]
    · exact sum_zero fun x _ => by have := same (hr x).1; grind [point]
  refine of_eq (combine_mem (n := n) (a := c) boundaries_subspace fun x _ =>
    .inr (boundary_of_chain (hr x).1))
    fun z => ?_
  have whole := congrFun (combine_point (n := n) fun x ne => (hK.ends (chain x ne)).1) z
  have := @sum_add R _ n (fun x => c x * point x z) (fun x => c x * point (r x) z) (-1)
  have := moved z
  have : combine n c (fun x z => point x z - point (r x) z) z
      = sum n fun x => c x * point x z + -1 * (c x * point (r x) z) := sum_congr (by grind)
  grind [combine]

theorem homology_eq (hK : IsFiltration n K) : homology R K = linearise R n (components K) := by
  simp only [linearise, components_self]
  refine congrArg (PersistenceModule.mk _) ?_
  ext p c
  exact ⟨fun h => ⟨boundary_is_chain hK h, fun x => blockSum_eq.trans (boundary_blockSum hK h x)⟩,
    fun h => boundary_of_blockSums hK h.1 h.2⟩

/-- Each choice of one coefficient for each block comes from a chain: put it at the block's least point. -/
theorem blocks_are_free {θ : Graphs P} (h : Coarsens n θ) (p) (a : Nat → R)
    (flat : ∀ x y, θ p x y → a x = a y) :
    ∃ c, (linearise R n θ).chains p c ∧ ∀ x, θ p x x → blockSum R n θ p c x = a x := by
  refine ⟨fun y => if Elder θ id y p then a y else 0, fun y ne => ?_, fun x hx => ?_⟩
  · exact (show Elder θ id y p by grind).1
  · obtain ⟨y, c, elder⟩ := exists_elder h id hx
    rw [blockSum, sum_single (h.right_lt c)]
    · simp [c, elder, flat x y c]
    · intro z _ ne
      have : θ p x z → ¬ Elder θ id z p := fun c' e =>
        ne (Nat.le_antisymm (e.2 y (h.trans (h.symm c') c)) (elder.2 z (h.trans (h.symm c) c')))
      grind

/-- `g` is the point `x`, or that minus an older point, and is a boundary once `x` is conquered. -/
structure Generates (n : Nat) (K : Graphs P) (age : Nat → Nat) (x : Nat) (g : Nat → R) : Prop where
  shape : g = point x ∨ ∃ q < n, age q < age x ∧ g = fun z => point x z - point q z
  dies : ∀ {p}, K p x x → ¬ Elder (components K) age x p → (homology R K).boundaries p g

variable {g : Nat → Nat → R}

/-- The block sum at the youngest elder with a coefficient is that coefficient. -/
theorem generators_independent (hK : IsFiltration n K) (o : Respects n (components K) age)
    (gen : ∀ x < n, Generates n K age x (g x)) (present : ∀ x, a x ≠ 0 → K p x x)
    (zero : (homology R K).boundaries p (combine n a g)) (elder : Elder (components K) age x p) :
    a x = 0 := by
  refine byContradiction fun ne => ?_
  obtain ⟨m, hm, ⟨elder, ne⟩, youngest⟩ := exists_best_below n
    (fun y => Elder (components K) age y p ∧ a y ≠ 0) (age · ≤ age ·) (by omega) (by omega)
    ⟨x, (hK.ends elder.1.1).1, elder, ne⟩
  have older (y) (lt : age y < age m) : (indicator (components K) p m y : R) = 0 :=
    if_neg fun c => Nat.not_le_of_lt lt (elder.2 y c)
  have value (y) (hy : y < n) (le : age y ≤ age m) :
      dot n (indicator (components K) p m) (g y) = indicator (components K) p m y := by
    obtain e | ⟨q, hq, lt, e⟩ := (gen y hy).shape
    · rw [e, dot_point hy]
    · rw [e, dot_sub, dot_point hy, dot_point hq, older q (by omega)]; grind
  have := boundary_blockSum hK zero m
  rw [dot_combine, sum_single hm, value m hm (Nat.le_refl _), indicator, if_pos elder.1] at this
  · grind
  intro y hy other
  by_cases ay : a y = 0
  · grind
  by_cases alive : Elder (components K) age y p
  · have le := youngest y hy ⟨alive, ay⟩
    rw [value y hy le, older y (Nat.lt_of_le_of_ne le (mt (o.injective y hy m hm) other))]; grind
  · rw [boundary_blockSum hK ((gen y hy).dies (present y ay) alive)]; grind

theorem generators_span (hK : IsFiltration n K) (o : Respects n (components K) age)
    (gen : ∀ x < n, Generates n K age x (g x)) (chain : (homology R K).chains p c) :
    ∃ a : Nat → R, (∀ x, a x ≠ 0 → K p x x) ∧ c = combine n a g := by
  let V (c : Nat → R) := ∃ a : Nat → R, (∀ x, a x ≠ 0 → K p x x) ∧ c = combine n a g
  have s : IsSubspace V := by
    refine ⟨⟨fun _ => 0, by simp, funext fun z => (sum_zero (by grind)).symm⟩, ?_⟩
    rintro _ _ r ⟨a, ha, rfl⟩ ⟨b, hb, rfl⟩
    exact ⟨_, (supported _).add r ha hb, funext fun z => (combine_add r z).symm⟩
  have points (m) : ∀ x, age x = m → K p x x → V (point x) := by
    induction m using Nat.strongRecOn with
    | _ m ih =>
      rintro x rfl hx
      have lt := (hK.ends hx).1
      have : V (g x) := ⟨point x, by grind [point], funext fun z => by
        rw [combine, sum_single lt] <;> grind [point]⟩
      obtain e | ⟨q, hq, older, e⟩ := (gen x lt).shape
      · exact e ▸ this
      · exact of_eq (s.add 1 this (ih _ older q rfl (o.older hq older (components_self.2 hx)).1))
          (by rw [e]; grind)
  show V c
  rw [← combine_point (c := c) fun x ne => (hK.ends (chain x ne)).1]
  exact combine_mem s fun x _ => or_iff_not_imp_left.2 fun ne => points _ x rfl (chain x ne)

/-- With generators, H0 is the sum of the elder regions. A point that is present but was never an elder has a
generator that is a boundary, so its coefficient can be dropped. -/
theorem isomorphic_of_generators [Std.IsPreorder P] (hK : IsFiltration n K)
    (o : Respects n (components K) age)
    (gen : ∀ x < n, Generates n K age x (g x)) :
    Isomorphic (intervalSum R n (Elder (components K) age)) (homology R K) := by
  have present {p x} : (∃ q ≤ p, Elder (components K) age x q) → K p x x :=
    fun ⟨_, le, e⟩ => hK.mono le e.1.1
  refine ⟨fun _ a => combine n a g, ⟨?_, ?_, fun r _ _ => equal_of_eq (combine_add r),
    fun _ _ => equal_of_eq fun _ => rfl⟩, ?_, ?_⟩
  · refine fun {p a} chain => combine_mem (supported _) fun x hx => or_iff_not_imp_left.2 fun ne z => ?_
    have := present (chain x ne).2
    obtain e | ⟨q, hq, lt, e⟩ := (gen x hx).shape
    · rw [e]; grind [point]
    · have := (o.older hq lt (components_self.2 this)).1
      rw [e]; grind [point]
  · exact fun dead => combine_mem boundaries_subspace fun x hx => or_iff_not_imp_left.2 fun ne =>
      (gen x hx).dies (present (dead x ne).2.1) (dead x ne).2.2
  · exact fun chain zero x ne => ⟨(chain x ne).1, (chain x ne).2, fun elder =>
      ne (generators_independent hK o gen (fun y ne => present (chain y ne).2) zero elder)⟩
  · intro p c chain
    obtain ⟨a, ha, rfl⟩ := generators_span hK o gen chain
    let kept x := if Elder (components K) age x p then a x else 0
    refine ⟨kept, fun x ne => ?_, ?_⟩
    · have : Elder (components K) age x p := by grind
      exact ⟨(hK.ends this.1.1).1, p, Std.le_refl p, this⟩
    refine of_eq (V := (homology R K).boundaries p)
      (combine_mem (n := n) (a := fun x => a x + -1 * kept x) (g := g) boundaries_subspace fun x hx => ?_)
      fun z => by rw [combine_add]; grind
    by_cases h : a x = 0 ∨ Elder (components K) age x p
    · left; grind
    · exact .inr ((gen x hx).dies (ha x (by grind)) (by grind))

theorem elder_barcode [OrderedField α] {K : Graphs α} (hK : IsFiltration n K)
    (o : Respects n (components K) age) : IsBarcode (homology R K) n (Elder (components K) age) := by
  have h := (coarsens hK).toIsFiltration
  have : ∀ x, ∃ g : Nat → R, Generates n K age x g := fun x => by
    have conquered {t} (hx : K t x x) (dead : ¬ Elder (components K) age x t) :
        ∃ y, components K t x y ∧ age y < age x := by simpa [Elder, hx] using dead
    by_cases some : ∃ y < n, age y < age x
    · obtain ⟨q, hq, lt, first⟩ := exists_conqueror h some
      refine ⟨_, .inr ⟨q, hq, lt, rfl⟩, fun hx dead => ?_⟩
      obtain ⟨y, c, lt⟩ := conquered hx dead
      exact boundary_of_chain (first y _ lt c).2
    · refine ⟨_, .inl rfl, fun hx dead => ?_⟩
      obtain ⟨y, c, lt⟩ := conquered hx dead
      exact (some ⟨y, h.right_lt c, lt⟩).elim
  obtain ⟨g, gen⟩ := skolem.1 this
  exact ⟨fun x _ some => ⟨some, elder_convex h, fun _ hb => .step .refl hb (by grind)⟩,
    isomorphic_of_generators hK o fun x _ => gen x⟩

end Staircode.Treegrams
