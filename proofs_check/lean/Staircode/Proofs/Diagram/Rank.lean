import Staircode.Proofs.Diagram.Colimit
import Staircode.Proofs.Strata.Transfer
/-! The generalized rank of H0 over an interval counts the blocks of the join that meet its first points. -/
namespace Staircode.Diagram
open Classical Betti
variable {α F : Type} [OrderedField α] [Lean.Grind.Field F] {X : Augmented α} {age : Nat → Nat}
  {J : Plane α → Prop} {p q : Plane α} {x y : Nat}

theorem plane_le : p ≤ q ↔ p.σ ≤ q.σ ∧ p.ε ≤ q.ε := Iff.rfl

theorem rips_finite (X : Augmented α) : (homology F X.rips).Finite :=
  ⟨Strata.rips_lawful, fun _ => (supported_finite (n := X.n) fun _ h => h.1).2⟩

/-- The grades of an interval at which a point is present are connected. -/
theorem present_interval (h : IsInterval J) (hp : J p) (present : X.rips p x x) :
    IsInterval fun p => J p ∧ X.rips p x x := by
  obtain ⟨lt, born, pos⟩ := Treegrams.rips_self.1 present
  have late := tail_interval (U := fun p => X.f x ≤ p.σ) (fun p => ⟨X.f x, p.ε⟩) h
    (by simp only [plane_le]; grind) (by simp only [plane_le]; grind) (by simp only [plane_le]; grind)
    ⟨p, hp, born⟩
  have := tail_interval (U := fun p => 0 ≤ p.ε) (fun p => ⟨p.σ, 0⟩) late
    (by simp only [plane_le]; grind) (by simp only [plane_le]; grind) (by simp only [plane_le]; grind)
    ⟨p, ⟨hp, born⟩, pos⟩
  simpa only [Treegrams.rips_self, lt, true_and, and_assoc] using this

/-- Some grade of an interval has only the points that are present throughout. -/
theorem exists_first (X : Augmented α) (hp : J p) :
    ∃ s, J s ∧ ∀ x, X.rips s x x → ∀ q, J q → X.rips q x x := by
  obtain ⟨_, ⟨s, hs, rfl⟩, fewest⟩ :=
    exists_least (P := fun m => ∃ s, J s ∧ m = count X.n fun x => X.rips s x x) ⟨p, hp, rfl⟩
  refine ⟨s, hs, fun x present q hq => Classical.not_not.1 fun absent => ?_⟩
  have := count_mono (n := X.n) (P := fun x => X.rips q x x) (Q := fun x => X.rips s x x) (by
    simp only [Treegrams.rips_self] at present absent ⊢; grind)
  exact absent (this.2 (Nat.le_antisymm this.1 (fewest _ ⟨q, hq, rfl⟩)) x present.1 present)

def Join (X : Augmented α) (J : Plane α → Prop) : Nat → Nat → Prop := Chain fun a b => ∃ p, J p ∧ X.rips p a b

theorem Join.lt (c : Join X J x y) (hx : x < X.n) : y < X.n :=
  Chain.constant (· < X.n) (fun _ _ ⟨_, _, e⟩ => propext (iff_of_true e.1 e.2.1)) c ▸ hx

/-- The points of one block of the join have one image in the colimit, at all grades where they are
present. -/
theorem same_of_join (h : IsInterval J) (c : Join X J x y) (hp : J p) (hq : J q) (hx : X.rips p x x)
    (hy : X.rips q y y) : Same (homology F X.rips) J p (point x) q (point y) := by
  have l := (rips_finite (F := F) X).1
  have tail {p q x} (hp : J p) (hq : J q) (a : X.rips p x x) (b : X.rips q x x) :
      Same (homology F X.rips) J p (point x) q (point x) :=
    same_of_limit (s := fun _ => point x) l (present_interval h hp a) (fun _ => And.left)
      (fun r hr => ⟨supported_point (S := fun x => X.rips r x x) hr.2, fun _ _ _ => l.refl⟩) ⟨hp, a⟩ ⟨hq, b⟩
  let Reached (z) := ∃ r, J r ∧ X.rips r z z ∧ Same (homology F X.rips) J p (point x) r (point z)
  have : Reached x = Reached y := Chain.constant Reached (fun a b ⟨r, hr, e⟩ => by
    obtain ⟨-, ha, hb⟩ := (Treegrams.rips_filtration X).ends e
    have edge : Same (homology F X.rips) J r (point a) r (point b) :=
      .of_equal hr (Treegrams.boundary_of_chain (.edge e))
    exact propext ⟨fun ⟨s, hs, on, same⟩ => ⟨r, hr, hb, (same.trans (tail hs hr on ha)).trans edge⟩,
      fun ⟨s, hs, on, same⟩ => ⟨r, hr, ha, (same.trans (tail hs hr on hb)).trans edge.symm⟩⟩) c
  obtain ⟨r, hr, on, same⟩ : Reached y := this ▸ ⟨p, hp, hx, tail hp hp hx hx⟩
  exact same.trans (tail hr hq on hy)

theorem exists_survivor (o : Compatible X.n X.f age) (hx : x < X.n) (always : ∀ q, J q → X.rips q x x) :
    ∃ y, Join X J x y ∧ X.Survives age y J := by
  obtain ⟨_, ⟨y, c, rfl⟩, oldest⟩ :=
    exists_least (P := fun m => ∃ y, Join X J x y ∧ m = age y) ⟨x, .refl x, rfl⟩
  refine ⟨y, c, fun q hq => ?_, fun z c' => oldest _ ⟨z, c.trans c', rfl⟩⟩
  have := always q hq; have := oldest _ ⟨x, .refl x, rfl⟩; have := (o x hx y (c.lt hx)).2; have := c.lt hx
  simp only [Treegrams.rips_self] at *; grind

theorem generalized_rank (o : Compatible X.n X.f age) (h : IsInterval J) (m) :
    HasGeneralizedRank (homology F X.rips) J m ↔ m = count X.n (X.Survives age · J) := by
  have f := rips_finite (F := F) X
  obtain ⟨p, hp⟩ := h.nonempty
  have lt (x) (s : X.Survives age x J) : x < X.n := (s.1 p hp).1
  suffices ∀ p, J p → (HasDimension (fun c => ∃ s, InLimit (homology F X.rips) J s ∧ s p = c)
      (fun c => NullInColimit (homology F X.rips) J (placed p c)) m ↔ m = count X.n (X.Survives age · J)) from
    ⟨fun r => (this p hp).1 (r p hp), fun e p hp => (this p hp).2 e⟩
  intro p hp
  rw [← dim_supported (F := F) lt]
  refine hasDimension_complement ⟨limit_subspace f.1, X.n, ?_⟩ (null_subspace f.1 hp) (supported_subspace _)
    (fun c s => ⟨fun _ => c, fun q hq => ⟨fun x ne => (s x ne).1 q hq, fun _ _ _ => f.refl⟩, rfl⟩) ?_
    fun c s null x => Classical.not_not.1 fun ne => ?_
  · rintro _ ⟨s, limit, rfl⟩ z le
    exact Classical.not_not.1 fun ne => Nat.not_lt.2 le ((limit p hp).1 z ne).1
  · -- The map factors through a first grade, whose points are those of the survivors' blocks.
    rintro _ ⟨s, limit, rfl⟩
    obtain ⟨q, hq, first⟩ := exists_first X hp
    obtain ⟨a, support, same⟩ := supported_mem (n := X.n) (S := fun x => X.rips q x x)
      (V := fun c => ∃ a, Supported (X.Survives age · J) a ∧ Same (homology F X.rips) J q c p a)
      ⟨⟨_, (supported_subspace _).zero, .moved hq hq (Std.le_refl _) (f.chains_subspace q).zero |>
          (null_congr · (by grind [placed]))⟩,
        fun t ⟨_, a, b⟩ ⟨_, a', b'⟩ => ⟨_, (supported_subspace _).add t a a', b.add t b'⟩⟩
      (fun _ h => h.1) (fun x present =>
        let ⟨y, c, survives⟩ := exists_survivor o present.1 (first x present)
        ⟨point y, supported_point survives, same_of_join h c hq hp present (survives.1 p hp)⟩) (limit q hq).1
    exact ⟨a, support, same_iff.1 ((same_of_limit f.1 h (fun _ h => h) limit hp hq).trans same)⟩
  · -- The sum over the block of a survivor is defined on the colimit.
    have := dot_of_null (n := X.n) (φ := fun z => if Join X J x z then 1 else 0) (fun q c hq b =>
      Treegrams.boundary_dot (Treegrams.rips_filtration X) b _ fun a b e => by
        have edge : Join X J a b := .edge ⟨q, hq, e⟩
        rw [propext (⟨(·.trans edge), (·.trans edge.symm)⟩ : Join X J x a ↔ Join X J x b)]) null
    rw [dot, sum_single (lt x (s x ne)) fun z hz other => ?_, if_pos (.refl x)] at this
    · grind
    have : Join X J x z → c z = 0 := fun join => Classical.not_not.1 fun ne' => other <|
      (o z hz x (lt x (s x ne))).1 (Nat.le_antisymm ((s z ne').2 x join.symm) ((s x ne).2 z join))
    grind

end Staircode.Diagram
