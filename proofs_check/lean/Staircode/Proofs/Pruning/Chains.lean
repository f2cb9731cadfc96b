import Staircode.Proofs.Pruning.Enough
import Staircode.Programs.Chains
/-! The bounds of `tree` are true. Each is the highest link or edge of some chain, and the chain of a point
runs through the forest and through older points alone, though its box may hold younger ones. -/
namespace Staircode.Chains
variable {d : Nat → Nat → Nat} {seed nearest : Nat → Nat} {C : Chains} {L : Links} {limit m x : Nat}

def TrueBounds (d : Nat → Nat → Nat) (limit m : Nat) (seed : Nat → Nat) (bounds : Table AnchorBound) : Prop :=
  ∀ x, ChainBound d limit m (bounds.get x).reach x (seed (bounds.get x).anchor)

def TrueBetween (d : Nat → Nat → Nat) (limit m : Nat) (seed : Nat → Nat) (between : Nat → Nat → Nat) : Prop :=
  ∀ a b, ChainBound d limit m (between a b) (seed a) (seed b)

def Sound (C : Chains) (d : Nat → Nat → Nat) (limit m : Nat) (seed : Nat → Nat) : Prop :=
  TrueBounds d limit m seed C.bounds ∧ TrueBetween d limit m seed C.between

theorem TrueBounds.set {t a r} (h : TrueBounds d limit m seed t) (b : ChainBound d limit m r x (seed a)) :
    TrueBounds d limit m seed (t.set x ⟨a, r⟩) := fun y => by
  rw [Table.get_set]; split
  · subst y; exact b
  · exact h y

theorem TrueBounds.offer {t y r} (h : TrueBounds d limit m seed t) (b : ChainBound d limit m r x y) :
    TrueBounds d limit m seed (offer t x y r) := by
  simp only [Chains.offer]; split
  · exact h.set ((h y).symm.trans b.symm).symm
  · exact h

theorem sound_anchored (links : ∀ x l, L.get x = some l → ChainBound d limit m l.height x l.parent)
    (count seed) :
    (anchored L m limit count seed).Sound d limit m seed := by
  unfold anchored
  extract_lets seeded raised C
  have seeded : TrueBounds d limit m seed seeded :=
    List.foldlRecOn _ _ (fun _ => .infinite) fun _ h _ _ => h.set .refl
  have raised : TrueBounds d limit m seed raised := List.foldlRecOn _ _ seeded fun t h x _ => by
    cases e : L.get x with
    | none => exact h
    | some l => exact h.offer (links x l e).symm
  have sound : C.Sound d limit m seed := by
    refine List.foldlRecOn (motive := (Sound · d limit m seed)) _ _ ⟨raised, fun a b => ?_⟩ fun C s x _ => ?_
    · simp only; split
      · subst b; exact .refl
      · exact .infinite
    unfold down; split
    · exact s
    next l e =>
      have t := s.1.offer (links x l e)
      have chain := ((t x).symm.trans (links x l e)).trans (t l.parent)
      refine ⟨t, fun a b => ?_⟩
      simp only; split
      next ends =>
        refine (s.2 a b).min ?_
        rcases ends with ⟨rfl, rfl⟩ | ⟨rfl, rfl⟩
        · exact chain.mono (Nat.le_refl _) (by omega)
        · exact chain.symm.mono (Nat.le_refl _) (by omega)
      · exact s.2 a b
  refine ⟨sound.1, List.foldlRecOn _ _ sound.2 fun _ h via _ => List.foldlRecOn _ _ h fun t h row _ a b => ?_⟩
  simp only [relax]; split
  · exact (h a b).min ((h a via).trans (h via b))
  · exact h a b

/-- The bound holds of `x`. If `x` is new, its chain starts with the edge to its nearest older point. -/
structure Holds (d : Nat → Nat → Nat) (limit m : Nat) (seed nearest : Nat → Nat) (b : AnchorBound) (x : Nat) :
    Prop where
  whole : ChainBound d limit (max m (x + 1)) b.reach x (seed b.anchor)
  rest : m ≤ x → b.reach < limit →
    d x (nearest x) ≤ b.reach ∧ ChainBound d limit x b.reach (nearest x) (seed b.anchor)

theorem Sound.ofPoint (s : C.Sound d limit m seed) (x) :
    Holds d limit m seed nearest (C.ofPoint d limit m nearest x) x := by
  fun_induction Chains.ofPoint with
  | case1 x => exact ⟨(s.1 x).mono (by omega) (Nat.le_refl _), by omega⟩
  | case2 x _ lt b ih =>
    have rest : ChainBound d limit x b.reach _ _ := ih.whole.mono (by omega) (Nat.le_refl _)
    exact ⟨((rest.mono (by omega) (Nat.le_refl _)).symm.trans (ChainBound.edge lt (by omega)).symm).symm,
      fun _ _ => ⟨Nat.le_max_right .., rest.mono (Nat.le_refl _) (Nat.le_max_left ..)⟩⟩
  | case3 => exact ⟨.infinite, by simp⟩

theorem Holds.extend {b a r r'} (h : Holds d limit m seed nearest b x)
    (c : ChainBound d limit m r (seed b.anchor) (seed a)) (le : max b.reach r ≤ r') :
    Holds d limit m seed nearest ⟨a, r'⟩ x :=
  ⟨(h.whole.trans (c.mono (by omega) (Nat.le_refl _))).mono (Nat.le_refl _) le, fun new (lt : r' < _) =>
    have ⟨first, rest⟩ := h.rest new (by omega)
    ⟨by simp only; omega, (rest.trans (c.mono new (Nat.le_refl _))).mono (Nat.le_refl _) le⟩⟩

theorem Sound.ofBox (s : C.Sound d limit m seed) {box : Box} (h : x ∈ box.points) :
    Holds d limit m seed nearest (C.ofBox d limit m nearest box) x := by
  induction box with
  | point y => exact List.mem_singleton.1 h ▸ s.ofPoint x
  | both first rest ih₁ ih₂ =>
    rcases List.mem_append.1 h with h | h
    · exact (ih₁ h).extend (r := 0) .refl (by simp only [across]; omega)
    · exact (ih₂ h).extend (s.2 _ _).symm (by simp only [across]; omega)

theorem Sound.across (s : C.Sound d limit m seed) {own other : Box} {v r} (hv : v ∈ own.points)
    (hx : x ∈ other.points) (new : m ≤ v) (older : x < v)
    (eq : r = C.across (C.ofBox d limit m nearest own) (C.ofBox d limit m nearest other))
    (finite : r < limit) :
    d v (nearest v) ≤ r ∧ ChainBound d limit v r (nearest v) x := by
  unfold Chains.across at eq
  have ⟨first, rest⟩ := (s.ofBox (nearest := nearest) hv).rest new (by omega)
  exact ⟨by omega, ((rest.trans ((s.2 _ _).mono new (Nat.le_refl _))).trans
    ((s.ofBox (nearest := nearest) hx).whole.symm.mono (by omega) (Nat.le_refl _))).mono
    (Nat.le_refl _) (by omega)⟩

end Staircode.Chains
