import Staircode.Proofs.Forest
/-! When the kept edges are enough, and why the search of `tree` keeps enough. Every dropped edge rests on a
kept edge and on older points alone, so that no two dropped edges vouch for each other. -/
namespace Staircode
variable {d : Nat → Nat → Nat} {c : Nat → Nat} {kept kept' : List Nat} {limit k k' v r r' x y z ε : Nat}

theorem ChainBound.refl : ChainBound d limit k r x x := fun _ => .refl x
theorem ChainBound.infinite : ChainBound d limit k limit x y := fun h => absurd h (Nat.lt_irrefl _)
theorem ChainBound.symm (h : ChainBound d limit k r x y) : ChainBound d limit k r y x := fun lt => (h lt).symm

/-- Chain distances only fall, so a stale bound stays valid. -/
theorem ChainBound.mono (h : ChainBound d limit k r x y) (hk : k ≤ k') (hr : r ≤ r') :
    ChainBound d limit k' r' x y := fun lt => (h (by omega)).mono hk hr

theorem ChainBound.trans (h : ChainBound d limit k r x y) (g : ChainBound d limit k r' y z) :
    ChainBound d limit k (max r r') x z := fun lt =>
  (h.mono (Nat.le_refl _) (Nat.le_max_left ..) lt).trans (g.mono (Nat.le_refl _) (Nat.le_max_right ..) lt)

theorem ChainBound.min (h : ChainBound d limit k r x y) (g : ChainBound d limit k r' x y) :
    ChainBound d limit k (min r r') x y := by
  rw [Nat.min_def]; split <;> assumption

theorem ChainBound.edge (lt : y < v) (hv : v < k) : ChainBound d limit k (d v y) v y :=
  fun h => Chain.edge ⟨lt, hv, _, ⟨rfl, h⟩, Nat.le_refl _⟩

theorem enough_range : Enough d limit v (List.range v) :=
  fun x lt _ => ⟨x, List.mem_range.2 lt, Nat.le_refl _, .refl x⟩

/-- **The one rule behind all**: drop an edge that is no shorter than a chain that starts with a kept edge. -/
theorem Enough.drop (e : Enough d limit v kept)
    (h : ∀ x ∈ kept, x < v → d v x < limit →
      x ∈ kept' ∨ ∃ y ∈ kept', ∃ r ≤ d v x, d v y ≤ d v x ∧ ChainBound d limit v r y x) :
    Enough d limit v kept' := by
  intro z lt finite
  obtain ⟨x, hx, le, c⟩ := e z lt finite
  rcases h x hx (by have := c.present; omega) (by omega) with h | ⟨y, hy, r, hr, le', bound⟩
  · exact ⟨x, h, le, c⟩
  · exact ⟨y, hy, by omega, ((bound (by omega)).mono (Nat.le_refl _) (by omega)).trans c⟩

theorem respects_candidates : Respects (Forest.edgesOf v (candidates d limit v kept)) ε c ↔
    ∀ y ∈ kept, y < v → d v y < limit → d v y ≤ ε → c v = c y := by
  simp only [Forest.respects_edgesOf, candidates, List.mem_map, List.mem_filter]
  exact ⟨fun h y hy lt f => h y lt _ ⟨y, by simp [hy, f], rfl⟩, by grind⟩

/-- Being enough is the same as giving the same clusters. -/
theorem enough_iff : Enough d limit v kept ↔ ∀ ε c, Colours (.below d limit) v ε c →
    (∀ y ∈ kept, y < v → d v y < limit → d v y ≤ ε → c v = c y) →
    ∀ x < v, d v x < limit → d v x ≤ ε → c v = c x := by
  constructor
  · intro e ε c old new x lt finite le
    obtain ⟨y, hy, le', joined⟩ := e x lt finite
    exact (new y hy (by have := joined.present; omega) (by omega) (by omega)).trans
      (Chain.constant c old (joined.mono (Nat.le_refl _) le))
  · intro h x lt finite
    classical
    let P z := z = v ∨ ∃ y ∈ kept, d v y ≤ d v x ∧ Connected (.below d limit) v (d v x) y z
    have := h (d v x) (fun z => if P z then 1 else 0) (fun a b e => by
      have ab : Connected _ v _ a b := Chain.edge e
      have : P a ↔ P b := or_congr (by have := e.1; have := e.2.1; omega)
        (exists_congr fun y => and_congr_right' (and_congr_right' ⟨(·.trans ab), (·.trans ab.symm)⟩))
      simp only [this]) (fun y hy _ _ le => by
      simp only [if_pos (show P v from .inl rfl), if_pos (show P y from .inr ⟨y, hy, le, .refl y⟩)])
      x lt finite (Nat.le_refl _)
    simp only [if_pos (show P v from .inl rfl)] at this
    split at this
    next p => exact p.resolve_left (by omega)
    · omega

theorem Enough.colours (e : Enough d limit v kept) (ε c) :
    Colours (.below d limit) v ε c ∧ Respects (Forest.edgesOf v (candidates d limit v kept)) ε c ↔
      Colours (.below d limit) (v + 1) ε c := by
  rw [colours_succ, respects_candidates]
  refine and_congr_right fun old => ⟨?_, fun h y _ lt finite => h y lt _ ⟨rfl, finite⟩⟩
  rintro new x lt _ ⟨rfl, finite⟩
  exact enough_iff.1 e ε c old new x lt finite

theorem pruning_eq {kept : Nat → List Nat} {length : Nat → Nat} (enough : ∀ v, Enough d limit v (kept v))
    (mono : ∀ a b, a ≤ b → length a ≤ length b) (groups T) :
    (compute (fun v => (candidates d limit v (kept v)).map fun (y, key) => (y, length key)) groups T).toList =
      staircode (.map length (.below d limit)) 0 groups := by
  rw [compute_eq]
  refine staircode_congr (funext fun k => funext fun ε => ?_) ..
  generalize hY : Space.ofLists _ = Y
  have edges v y w : Y v y w ↔ y ∈ kept v ∧ d v y < limit ∧ w = length (d v y) := by
    simp only [← hY, Space.ofLists, candidates, List.map_map, List.mem_map, List.mem_filter]; grind
  have key k : ∀ r x y, length r ≤ ε → Connected (.below d limit) k r x y → Connected Y k ε x y := by
    induction k using Nat.strongRecOn with
    | _ k ih =>
      refine fun r _ _ small => Chain.lift ?_
      rintro v x ⟨lt, hv, _, ⟨rfl, finite⟩, le⟩
      obtain ⟨y, hy, le', c⟩ := enough v x lt finite
      exact .trans (.edge ⟨by have := c.present; omega, hv, _, (edges ..).2 ⟨hy, by omega, rfl⟩,
          Nat.le_trans (mono _ _ (by omega)) small⟩)
        ((ih v hv r y x small (c.mono (Nat.le_refl _) le)).mono (by omega) (Nat.le_refl _))
  ext x y
  constructor <;> refine Chain.lift ?_
  · rintro v x ⟨lt, hv, w, e, le⟩
    obtain ⟨-, finite, eq⟩ := (edges ..).1 e
    exact .edge ⟨lt, hv, w, ⟨_, ⟨rfl, finite⟩, eq⟩, le⟩
  · rintro v x ⟨lt, hv, _, ⟨r, e, rfl⟩, le⟩
    exact key k r v x le (Chain.edge ⟨lt, hv, r, e, Nat.le_refl _⟩)

/-- A path along links climbs from both ends, so it passes no point younger than `v`, and leaves `v` by its
link. -/
theorem enough_of_paths {L : Links} {m} (new : m ≤ v)
    (links : ∀ x l, L.get x = some l →
      if x < m then ChainBound d limit m l.height x l.parent else l.height = d x l.parent)
    (nearest : ∀ l, L.get v = some l → l.parent ∈ kept)
    (rule : ∀ x < v, d v x < limit →
      x ∈ kept ∨ Chain (fun a b => ∃ l ∈ L.within (d v x) a, l.parent = b) v x) :
    Enough d limit v kept := by
  refine enough_range.drop fun x _ lt finite => (rule x lt finite).imp_right fun path => ?_
  have climb r y (hy : y < v) : ChainBound d limit v r y (L.elder r y) := by
    fun_induction Links.elder with
    | case2 => exact .refl
    | case1 y l h ih =>
      have ⟨get, le⟩ := Links.within_eq_some.1 h
      have older := Links.parent_lt get
      have link : ChainBound d limit v l.height y l.parent := by
        have := links y l get
        split at this
        · exact this.mono new (Nat.le_refl _)
        · exact this ▸ .edge older hy
      exact (link.trans (ih (by omega))).mono (Nat.le_refl _) (by omega)
  have same := Chain.constant (L.elder (d v x)) (by
    rintro a _ ⟨l, h, rfl⟩
    exact Links.elder_fits a l (Links.within_eq_some.1 h).1 (Links.within_eq_some.1 h).2) path
  rw [Links.elder] at same
  split at same
  next l h =>
    have ⟨get, le⟩ := Links.within_eq_some.1 h
    have own := links v l get
    rw [if_neg (by omega)] at own
    exact ⟨l.parent, nearest l get, _, Nat.le_of_eq (Nat.max_self _), own ▸ le,
      (same ▸ climb (d v x) _ (Links.parent_lt get)).trans (climb (d v x) x lt).symm⟩
  · have := @Links.elder_le L (d v x) x; omega

theorem Hides.bound (h : Hides d v y x) (hy : y < v) (hx : x < v) : ChainBound d limit v (d v x) y x := by
  have := h.2
  rcases Nat.lt_trichotomy y x with lt | rfl | lt
  · exact (ChainBound.edge lt hx).symm.mono (Nat.le_refl _) (by grind)
  · exact .refl
  · exact (ChainBound.edge lt hy).mono (Nat.le_refl _) (by grind)

theorem Search.enough {S W E} (s : Search d limit v S W E) (all : ∀ x < v, d v x < limit → x ∈ S) :
    Enough d limit v (E ++ W) := by
  suffices (∀ y ∈ W, y < v) ∧ ∀ x ∈ S, ∃ y ∈ E ++ W, d v y ≤ d v x ∧ ChainBound d limit v (d v x) y x from
    fun x lt finite => (this.2 x (all x lt finite)).imp fun y h => ⟨h.1, h.2.1, h.2.2 finite⟩
  clear all
  induction s with
  | start => simp
  | hidden _ lt hy hides ih =>
    exact ⟨ih.1, List.forall_mem_cons.2 ⟨⟨_, by simp [hy], hides.1, hides.bound (ih.1 _ hy) lt⟩, ih.2⟩⟩
  | chained _ seen first bound le ih =>
    obtain ⟨y, hy, le', b⟩ := ih.2 _ seen
    exact ⟨ih.1, List.forall_mem_cons.2
      ⟨⟨y, hy, by omega, (b.trans bound).mono (Nat.le_refl _) (by omega)⟩, ih.2⟩⟩
  | @addWitness S W E x stays _ lt dropped ih =>
    refine ⟨List.forall_mem_cons.2 ⟨lt, fun y h => ih.1 y (List.mem_filter.1 h).1⟩,
      List.forall_mem_cons.2 ⟨⟨x, by simp, Nat.le_refl _, .refl⟩, fun z hz => ?_⟩⟩
    obtain ⟨y, hy, le, b⟩ := ih.2 z hz
    rcases List.mem_append.1 hy with h | h
    · exact ⟨y, by simp [h], le, b⟩
    rcases dropped y h with stay | hides
    · exact ⟨y, by simp [h, stay], le, b⟩
    · exact ⟨x, by simp, Nat.le_trans hides.1 le,
        ((hides.bound lt (ih.1 y h)).trans b).mono (Nat.le_refl _) (by omega)⟩
  | emit y _ ih =>
    refine ⟨fun z h => ih.1 z (List.mem_of_mem_erase h), fun x hx => (ih.2 x hx).imp fun z h => ⟨?_, h.2⟩⟩
    have := h.1; clear ih h; grind

end Staircode
