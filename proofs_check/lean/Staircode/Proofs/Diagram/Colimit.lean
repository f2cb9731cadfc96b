import Staircode.Definitions.Diagram
import Staircode.Proofs.Betti.Dimension
/-! Limits and colimits over an interval, for any module. -/
namespace Staircode.Diagram
open Classical Betti
variable {F P : Type} [Lean.Grind.Field F] {p q r : P} {a b c : Nat → F}

theorem sumOver_add {f g : P → F} (r : F) (L : List P) :
    sumOver (fun q => f q + r * g q) L = sumOver f L + r * sumOver g L := by
  induction L <;> grind [sumOver]

theorem sumOver_placed {L : List P} (nodup : L.Nodup) (n φ) :
    sumOver (fun q => dot n φ (placed p c q)) L = if p ∈ L then dot n φ c else 0 := by
  have each (q) : dot n φ (placed p c q) = if q = p then dot n φ c else 0 := by
    unfold placed; split
    · rfl
    · exact sum_zero (by grind)
  simp only [each]
  induction L <;> grind [sumOver]

theorem exists_nodup (L : List P) : ∃ L' : List P, L'.Nodup ∧ L ⊆ L' := by
  induction L with
  | nil => exact ⟨[], by simp⟩
  | cons a L ih =>
    obtain ⟨L', nodup, sub⟩ := ih
    by_cases h : a ∈ L'
    · exact ⟨L', by grind⟩
    · exact ⟨a :: L', by grind⟩

variable [LE P] {M : PersistenceModule F P} {J : P → Prop}

theorem zigzag_mem (h : Zigzag J p q) (hp : J p) : J q := by cases h <;> assumption

/-- **The tail of an interval is connected.** A path that leaves the upper set `U` does so, and returns, at
grades on its border, which is a chain. -/
theorem tail_interval [Std.IsPreorder P] {U : P → Prop} (border : P → P) (h : IsInterval J)
    (upper : ∀ p q, p ≤ q → U p → U q) (chain : ∀ p q, border p ≤ border q ∨ border q ≤ border p)
    (crosses : ∀ p q, p ≤ q → ¬ U p → U q → p ≤ border q ∧ border q ≤ q ∧ U (border q))
    (nonempty : ∃ p, J p ∧ U p) : IsInterval fun p => J p ∧ U p := by
  refine ⟨nonempty, fun a b l u => ⟨h.convex a.1 b.1 l u, upper _ _ l a.2⟩, fun {a b} ha hb => ?_⟩
  suffices ∀ b, Zigzag J a b → (U b → Zigzag (fun p => J p ∧ U p) a b) ∧
      (¬ U b → ∃ e, Zigzag (fun p => J p ∧ U p) a (border e)) from (this b (h.connected ha.1 hb.1)).1 hb.2
  intro b path
  induction path with
  | refl => exact ⟨fun _ => .refl, fun no => (no ha.2).elim⟩
  | @step b c path hc le ih =>
    have hb := zigzag_mem path ha.1
    refine ⟨fun uc => ?_, fun uc => ?_⟩ <;> by_cases ub : U b
    · exact (ih.1 ub).step ⟨hc, uc⟩ le
    · obtain ⟨l, u, on⟩ := crosses b c (le.resolve_right fun le => ub (upper _ _ le uc)) ub uc
      obtain ⟨e, path⟩ := ih.2 ub
      exact (path.step ⟨h.convex hb hc l u, on⟩ (chain e c)).step ⟨hc, uc⟩ (.inl u)
    · obtain ⟨l, u, on⟩ := crosses c b (le.resolve_left fun le => uc (upper _ _ le ub)) uc ub
      exact ⟨b, (ih.1 ub).step ⟨h.convex hc hb l u, on⟩ (.inr u)⟩
    · exact ih.2 ub

theorem null_congr {s t} (h : NullInColimit M J s) (e : ∀ r z, s r z = t r z) : NullInColimit M J t :=
  (funext fun r => funext (e r)) ▸ h

/-- The chain `b` at `p` and the chain `c` at `q` are equal in the colimit. -/
def Same (M : PersistenceModule F P) (J : P → Prop) (p : P) (b : Nat → F) (q : P) (c : Nat → F) : Prop :=
  NullInColimit M J fun r z => placed p b r z - placed q c r z

theorem Same.of_equal (hp : J p) (e : M.Equal p b c) : Same M J p b p c :=
  null_congr (.boundary hp e) (by grind [placed])

theorem Same.symm (h : Same M J p b q c) : Same M J q c p b := null_congr (.add (-2) h h) (by grind)

theorem Same.trans (h : Same M J p a q b) (g : Same M J q b r c) : Same M J p a r c :=
  null_congr (.add 1 h g) (by grind)

theorem Same.add {b' c'} (t : F) (h : Same M J p b q c) (g : Same M J p b' q c') :
    Same M J p (fun z => b z + t * b' z) q fun z => c z + t * c' z :=
  null_congr (.add t h g) (by grind [placed])

theorem same_iff : Same M J p b p c ↔ NullInColimit M J (placed p fun z => b z - c z) :=
  ⟨(null_congr · (by grind [placed])), (null_congr · (by grind [placed]))⟩

theorem null_subspace (l : M.Lawful) (hp : J p) : IsSubspace fun c => NullInColimit M J (placed p c) :=
  ⟨.boundary hp (l.boundaries_subspace p).zero, fun t b c => null_congr (.add t b c) (by grind [placed])⟩

theorem limit_subspace (l : M.Lawful) : IsSubspace fun c => ∃ s, InLimit M J s ∧ s p = c :=
  ⟨⟨fun _ _ => 0, fun p _ => ⟨(l.chains_subspace p).zero, fun _ _ _ => l.refl⟩, rfl⟩,
    fun t ⟨s, hs, e⟩ ⟨s', hs', e'⟩ => ⟨fun p z => s p z + t * s' p z, fun p hp =>
      ⟨(l.chains_subspace p).add t (hs p hp).1 (hs' p hp).1,
        fun q hq le => l.add t ((hs p hp).2 q hq le) ((hs' p hp).2 q hq le)⟩, e ▸ e' ▸ rfl⟩⟩

/-- An element of the limit over a connected part of `J` has one image in the colimit. -/
theorem same_of_limit {T s} (l : M.Lawful) (h : IsInterval T) (sub : ∀ p, T p → J p) (limit : InLimit M T s)
    (hp : T p) (hq : T q) : Same M J p (s p) q (s q) := by
  have step {p q} (hp : T p) (hq : T q) (le : p ≤ q) : Same M J p (s p) q (s q) :=
    Same.trans (.moved (sub p hp) (sub q hq) le (limit p hp).1)
      (Same.of_equal (sub q hq) ((limit p hp).2 q hq le)).symm
  have path := h.connected hp hq
  clear hq
  induction path with
  | refl => exact .of_equal (sub p hp) l.refl
  | step path hc le ih =>
    have hb := zigzag_mem path hp
    exact ih.trans (le.elim (step hb hc) fun le => (step hc hb le).symm)

/-- A linear form that vanishes on the boundaries at all grades of `J` is defined on the colimit. -/
theorem dot_of_null {n φ} (flat : ∀ p c, J p → M.boundaries p c → dot n φ c = 0)
    (h : NullInColimit M J (placed p c)) : dot n φ c = 0 := by
  have sums {t} (h : NullInColimit M J t) :
      ∃ L : List P, ∀ L', L'.Nodup → L ⊆ L' → sumOver (fun q => dot n φ (t q)) L' = 0 := by
    induction h with
    | @boundary p c hp b => exact ⟨[], fun L nodup _ => by rw [sumOver_placed nodup, flat p c hp b]; grind⟩
    | @moved p q c =>
      refine ⟨[p, q], fun L nodup sub => ?_⟩
      have (r : P) : dot n φ (fun z => placed p c r z - placed q c r z) =
          dot n φ (placed p c r) + -1 * dot n φ (placed q c r) := by rw [dot_sub]; grind
      simp only [this]
      rw [sumOver_add, sumOver_placed nodup, sumOver_placed nodup, if_pos (sub (by simp)),
        if_pos (sub (by simp))]
      grind
    | add a _ _ ih ih' =>
      obtain ⟨L, h⟩ := ih; obtain ⟨L', h'⟩ := ih'
      refine ⟨L ++ L', fun T nodup sub => ?_⟩
      rw [List.append_subset] at sub
      simp only [dot_add]
      rw [sumOver_add, h T nodup sub.1, h' T nodup sub.2]; grind
  obtain ⟨L, zero⟩ := sums h
  obtain ⟨L', nodup, sub⟩ := exists_nodup (p :: L)
  rw [List.cons_subset] at sub
  rw [← zero L' nodup sub.2, sumOver_placed nodup, if_pos sub.1]

end Staircode.Diagram
