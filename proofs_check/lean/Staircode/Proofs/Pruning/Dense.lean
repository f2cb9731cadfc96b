import Staircode.Proofs.Pruning.Enough
import Staircode.Proofs.Paper.HandUp
import Staircode.Programs.Dense
/-! Each rule of the sieve turns enough edges into enough edges, and all its bounds are true. -/
namespace Staircode.Sieve
open Links
variable {d : Nat → Nat → Nat} {C : SieveChoices} {T : Tuning} {S : Sieve} {L : Links} {F : Forest}
variable {limit k v anchor : Nat} {sifted : List Nat}

/-- Every entry bounds the chain distance to `anchor`. -/
def Reaches (d : Nat → Nat → Nat) (limit k : Nat) (reach : Table Nat) (anchor : Nat) : Prop :=
  ∀ x, ChainBound d limit k (reach.get x) x anchor

theorem Reaches.set {reach x r} (h : Reaches d limit k reach anchor) (b : ChainBound d limit k r x anchor) :
    Reaches d limit k (reach.set x r) anchor := fun y => by
  rw [Table.get_set]; split
  · subst y; exact b
  · exact h y

theorem link_bound {x l} (m : L.Models (.below d limit) k) (h : L.get x = some l) :
    ChainBound d limit k l.height x l.parent := fun _ => m.connected (joined_parent h)

theorem reaches_measureFrom (m : F.links.Models (.below d limit) k) (anchor) :
    Reaches d limit k (measureFrom limit F anchor) anchor := by
  have path reach x highest (r : Reaches d limit k reach anchor) (b : ChainBound d limit k highest x anchor) :
      Reaches d limit k (measurePath F.links reach x highest) anchor := by
    fun_induction measurePath with
    | case1 => exact r.set b
    | case2 _ _ _ _ h ih => exact ih (r.set b) (b.symm.trans (link_bound m h)).symm
  refine List.foldlRecOn (motive := (Reaches d limit k · anchor)) _ _ (path _ _ _ (fun _ => .infinite) .refl)
    fun reach r x _ => ?_
  repeat' split
  next l h _ => exact r.set ((link_bound m h).trans (r _))
  all_goals exact r

structure Sound (S : Sieve) (d : Nat → Nat → Nat) (limit k : Nat) : Prop where
  tracks : S.forest.Tracks (.below d limit) 0 k
  reach : ∀ a, ∃ anchor, Reaches d limit k (S.reach a) anchor

theorem Sound.renew (s : S.Sound d limit k) (anchors) : (S.renew limit anchors).Sound d limit k :=
  List.foldlRecOn (motive := (Sound · d limit k)) _ _ s fun S s (anchor, point) _ => ⟨s.tracks, fun a => by
    simp only; split
    · exact ⟨point, reaches_measureFrom s.tracks.models point⟩
    · exact s.reach a⟩

/-- The anchor rule, on keys or on lower bounds of them. -/
theorem Sound.enough_passing (s : S.Sound d limit k) (le : k ≤ v) (lower : ∀ x, C.lower v x ≤ d v x) :
    Enough d limit v (S.passing d limit C v ++ List.range' k (v - k)) := by
  obtain ⟨anchor, r⟩ := s.reach (C.anchor v)
  refine enough_range.drop fun x _ lt finite => Classical.or_iff_not_imp_left.2 fun dropped => ?_
  have := lower x
  simp [passing, s.tracks.size] at dropped
  exact ⟨C.near v, by simp [passing], _, by omega, by omega, ((r _).trans (r x).symm).mono le (Nat.le_refl _)⟩

theorem respects_staying {B K n ε c} (b : Bottlenecks v B K (List.range n)) :
    Respects K ε c ∧ Respects (staying L B n) ε c ↔ Spans v B K (List.range n) ε c ∧
      ∀ x < n, ∀ l, L.get x = some l → l.height ≤ ε → c x = c l.parent := by
  fun_induction staying generalizing K with
  | case1 => simp [Spans]
  | case2 B x h ih =>
    have := ih (K := B.get x :: K) fun y hy ε c le r => b y (by grind) ε c le (respects_cons.1 r).2
    have own := b x (by simp) ε c
    simp only [Spans, respects_cons, List.mem_range, Nat.forall_lt_succ_right, h] at this ⊢
    clear ih
    generalize (∀ y < x, (B.get y).length ≤ ε → c v = c y) = p at this ⊢
    generalize (∀ y < x, ∀ l, L.get y = some l → _) = q at this ⊢
    grind
  | case3 B x l h =>
    rename_i next ih
    have lt := parent_lt h
    have ⟨b', spans⟩ := b.handUp (child := x) (parent := l.parent) (link := ⟨l.height, x, l.parent⟩)
      (A' := List.range x) (by simp) (by simp; omega) (by omega) (by simp) (by simp; omega)
    have := (ih b').trans (and_congr_left' (spans ε c))
    simp only [respects_cons, Nat.forall_lt_succ_right, h, Option.some.injEq, forall_eq'] at this ⊢
    clear ih spans
    generalize (∀ y < x, ∀ l, L.get y = some l → _) = q at this ⊢
    grind

theorem all_staying {B n} {P : WeightedEdge → Prop} (own : ∀ x < n, P (B.get x))
    (links : ∀ x l, L.get x = some l → P ⟨l.height, x, l.parent⟩) : ∀ e ∈ staying L B n, P e := by
  fun_induction staying with
  | case1 => simp
  | case2 B x _ ih => exact List.forall_mem_cons.2 ⟨own x (by omega), ih fun y _ => own y (by omega)⟩
  | case3 B x l h next ih =>
    have := links x l h; have := own x (by omega)
    refine List.forall_mem_cons.2 ⟨by rw [handUp_stays]; split <;> assumption, ih fun y _ => ?_⟩
    have := own y (by omega)
    rw [handUp_get]; repeat' split
    all_goals assumption

/-- The exact pass. -/
theorem Sound.enough_negativeEdges (s : S.Sound d limit k) (le : k ≤ v) :
    Enough d limit v (S.negativeEdges d v ++ List.range' k (v - k)) := by
  refine enough_iff.2 fun ε c old new x lt finite small => ?_
  by_cases recent : k ≤ x
  · exact new x (by simp; omega) lt finite small
  have fits : S.forest.links.Fits (d v x) c := (s.tracks.models _ c).2 fun a b ⟨lt, ha, w, e, le'⟩ =>
    old a b ⟨lt, by omega, w, e, by omega⟩
  refine ((respects_staying (L := S.forest.links) (B := .of fun x => ⟨d v x, v, x⟩) (K := []) (n := k)
    (v := v) (ε := d v x) (by simp [Bottlenecks])).1 ⟨respects_nil, fun e he short => ?_⟩).1.2
    x (by simp; omega) (by simp)
  rcases all_staying
    (P := fun e => (∃ y < k, e = ⟨d v y, v, y⟩) ∨ (e.length ≤ d v x → c e.younger = c e.older))
    (fun y lt => .inl ⟨y, lt, rfl⟩) (fun y l h => .inr (fits y l h)) e he with ⟨y, hy, rfl⟩ | h
  · simp only at short
    exact new y (List.mem_append_left _ (List.mem_map.2
      ⟨_, List.mem_filter.2 ⟨s.tracks.size ▸ he, by simp⟩, rfl⟩)) (by omega) (by omega) (by omega)
  · exact h short

theorem Sound.enough_sift (s : S.Sound d limit k) (le : k ≤ v) (lower : ∀ x, C.lower v x ≤ d v x) :
    Enough d limit v (S.sift d limit C v) := by
  simp only [sift, s.tracks.size]
  refine Enough.drop ?_ fun x h lt finite =>
    .inl (List.mem_filter.2 ⟨List.mem_append_left _ h, by simp [lt, finite]⟩)
  split
  · exact s.enough_negativeEdges le
  · exact s.enough_passing le lower

/-- The second test. -/
theorem Sound.siftAgain (s : S.Sound d limit v) (e : Enough d limit v sifted) (older : ∀ x ∈ sifted, x < v) :
    Enough d limit v (siftAgain d C S.reach v sifted).2 ∧
      ∀ a, ∃ anchor, Reaches d limit (v + 1) ((siftAgain d C S.reach v sifted).1 a) anchor := by
  have stale a := (s.reach a).imp fun _ r x => (r x).mono (Nat.le_succ v) (Nat.le_refl _)
  fun_cases Sieve.siftAgain with
  | case1 => exact ⟨e, stale⟩
  | case2 first rest shortest reach bound =>
    have mem : shortest ∈ first :: rest := List.minOn_mem
    refine ⟨e.drop fun x hx lt _ => Classical.or_iff_not_imp_left.2 fun dropped => ?_, fun a =>
      (stale a).imp fun _ r => Reaches.set r
        ((ChainBound.edge (older _ mem) (Nat.lt_succ_self v)).trans (r _))⟩
    obtain ⟨anchor, r⟩ := s.reach (C.secondAnchor v)
    simp only [List.mem_filter, hx, true_and, decide_eq_true_eq, bound, reach, Table.get_set,
      if_neg (Nat.ne_of_lt lt), if_pos] at dropped
    exact ⟨shortest, List.mem_filter.2 ⟨mem, by simp⟩, _, by omega, by omega, (r _).trans (r x).symm⟩

/-- The last rule: an edge whose ends the forest found joined. -/
theorem Sound.add (s : S.Sound d limit v) (e : Enough d limit v sifted) (older : ∀ x ∈ sifted, x < v) :
    (S.add d limit C T sifted).1.Sound d limit (v + 1) ∧ Enough d limit v (S.add d limit C T sifted).2 := by
  obtain ⟨e, reach⟩ := s.siftAgain (C := C) e older
  obtain rfl := s.tracks.size
  have ⟨all, sub, useful⟩ := Forest.addEdges_spec T s.tracks.valid_addPoint
    (Forest.knows_edgesOf (edges :=
      candidates d limit S.forest.size (Sieve.siftAgain d C S.reach S.forest.size sifted).2))
  have tracks := s.tracks.next all e.colours
  refine ⟨⟨tracks, reach⟩, enough_iff.2 fun ε c old new x lt finite => ?_⟩
  refine (colours_succ.1 ((tracks.models ε c).1 ((useful.fits ε c).2
    ⟨(s.tracks.models ε c).2 old, fun edge h => ?_⟩))).2 x lt _ ⟨rfl, finite⟩
  have := new edge.older (List.mem_map_of_mem h)
  have mem := sub h
  simp only [Forest.edgesOf, candidates, List.mem_map, List.mem_filter] at mem
  obtain ⟨_, ⟨⟨y, ⟨-, finite⟩, rfl⟩, lt⟩, rfl⟩ := mem
  exact this (by simpa using lt) (by simpa using finite)

theorem sift_older : ∀ x ∈ S.sift d limit C v, x < v := fun x h => by
  have := (List.mem_filter.1 h).2; simp at this; exact this.1

theorem sound_after (lower : ∀ v x, C.lower v x ≤ d v x) (v) :
    (after d limit C T v).1.Sound d limit v ∧ ∃ k ≤ v, (after d limit C T v).2.Sound d limit k := by
  induction v with
  | zero =>
    have : Sound ⟨{}, fun _ => .of fun _ => limit⟩ d limit 0 :=
      ⟨Forest.tracks_empty, fun _ => ⟨0, fun _ => .infinite⟩⟩
    exact ⟨this, 0, Nat.le_refl _, this⟩
  | succ v ih =>
    obtain ⟨s, k, le, start⟩ := ih
    have next := (s.add (C := C) (T := T) (start.enough_sift le (lower v)) sift_older).1
    simp only [after]
    split
    · exact ⟨next.renew _, _, Nat.le_refl _, next.renew _⟩
    · exact ⟨next, k, by omega, start⟩

theorem enough_kept (lower : ∀ v x, C.lower v x ≤ d v x) (v) : Enough d limit v (kept d limit C T v) :=
  have ⟨s, _, le, start⟩ := sound_after (limit := limit) (T := T) lower v
  (s.add (start.enough_sift le (lower v)) sift_older).2.drop fun _ h _ _ => .inl (List.mem_append_right _ h)

end Staircode.Sieve
