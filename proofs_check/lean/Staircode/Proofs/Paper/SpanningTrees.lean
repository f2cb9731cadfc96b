import Staircode.Proofs.Basic
import Staircode.Proofs.Paper.Acyclic
/-! Minimum spanning trees. Two facts give all: no edge of a tree can be spared, by counting; and a minimum
tree joins the ends of every edge by edges no longer, or else an exchange would shorten it. -/
namespace Staircode.SpanningTrees
variable {d : Nat → Nat → Nat} {A B T S : List (Nat × Nat)} {g : Nat × Nat} {k v y a b : Nat}

abbrev Joins (T : List (Nat × Nat)) : Nat → Nat → Prop := Chain fun v y => (v, y) ∈ T

theorem Joins.mono (h : Joins A a b) (sub : A ⊆ B) : Joins B a b := Chain.lift (fun _ _ e => .edge (sub e)) h

theorem joins_cons (h : Joins (g :: A) a b) :
    Joins A a b ∨ Joins A a g.1 ∧ Joins A g.2 b ∨ Joins A a g.2 ∧ Joins A g.1 b := by
  induction h with
  | edge e =>
    rcases List.mem_cons.1 e with rfl | e
    · exact .inr (.inl ⟨.refl _, .refl _⟩)
    · exact .inl (.edge e)
  | refl => exact .inl (.refl _)
  | symm _ ih =>
    rcases ih with h | ⟨h, h'⟩ | ⟨h, h'⟩
    · exact .inl h.symm
    · exact .inr (.inr ⟨h'.symm, h.symm⟩)
    · exact .inr (.inl ⟨h'.symm, h.symm⟩)
  | trans _ _ p q =>
    rcases p with p | ⟨p, p'⟩ | ⟨p, p'⟩ <;> rcases q with q | ⟨q, q'⟩ | ⟨q, q'⟩
    all_goals first
      | exact .inl (p.trans ‹_›)
      | exact .inr (.inl ⟨by first | exact p | exact p.trans q, by first | exact q' | exact p'.trans q⟩)
      | exact .inr (.inr ⟨by first | exact p | exact p.trans q, by first | exact q' | exact p'.trans q⟩)

/-- If it takes edges of `B` to join `v` and `y`, the edge between these two can replace one of them. -/
theorem exchange (all : Joins (B ++ A) v y) (apart : ¬ Joins A v y) :
    ∃ g ∈ B, ∃ R ⊆ B ++ A, g ∉ R ∧ Joins ((v, y) :: R) g.1 g.2 := by
  induction B with
  | nil => exact (apart all).elim
  | cons g B ih =>
    by_cases h : Joins (B ++ A) v y
    · obtain ⟨g', mem, R, sub, rest⟩ := ih h
      exact ⟨g', by simp [mem], R, List.subset_cons_of_subset _ sub, rest⟩
    have up {a b} (h : Joins (B ++ A) a b) : Joins ((v, y) :: (B ++ A)) a b := Joins.mono h (by simp)
    have new : Joins ((v, y) :: (B ++ A)) v y := .edge (by simp)
    refine ⟨g, by simp, B ++ A, List.subset_cons_self .., fun mem => h (Joins.mono all (by simp [mem])), ?_⟩
    rcases (joins_cons all).resolve_left h with ⟨p, q⟩ | ⟨p, q⟩
    · exact ((up p).symm.trans new).trans (up q).symm
    · exact ((up q).trans new.symm).trans (up p)

theorem connects_of_erase (t : SpanningTree k T) (sub : T.erase g ⊆ S) (ends : Joins S g.1 g.2) :
    ∀ x < k, Joins S x 0 := fun x lt => (t.connects x lt).lift fun a b e => by
  by_cases h : (a, b) = g
  · subst h; exact ends
  · exact .edge (sub ((List.mem_erase_of_ne h).2 e))

/-- No edge of a tree can be spared. -/
theorem needed (t : SpanningTree k T) (mem : g ∈ T) : ¬ Joins (T.erase g) g.1 g.2 := by
  intro ends
  obtain ⟨c, D, size, own, -, fits⟩ :=
    exists_colouring ((T.erase g).map fun e => ⟨0, e.1, e.2⟩) (c₀ := id) (D₀ := []) (by simp)
  have : (List.range k).length ≤ (c 0 :: D).length := List.nodup_range.length_le_of_subset fun x hx => by
    have := Chain.constant c (fun a b e => fits _ (List.mem_map_of_mem e))
      (connects_of_erase t (List.Subset.refl _) ends x (List.mem_range.1 hx))
    have := own x
    clear own fits; grind
  have := t.length; have := List.length_pos_of_mem mem
  simp [List.length_erase_of_mem mem] at *
  omega

/-- A minimum spanning tree joins the ends of any edge by edges that are no longer. -/
theorem joins_within (t : MinimumSpanningTree d k T) (lt : y < v) (hv : v < k) :
    Joins (T.filter (d.uncurry · ≤ d v y)) v y := by
  refine Classical.byContradiction fun apart => ?_
  obtain ⟨g, hg, R, sub, out, ends⟩ := exchange (B := T.filter (d v y < d.uncurry ·))
    (Joins.mono ((t.1.connects v hv).trans (t.1.connects y (by omega)).symm) (by clear apart; grind)) apart
  obtain ⟨mem, long⟩ := List.mem_filter.1 hg
  have perm := List.perm_cons_erase mem
  have := t.2 ((v, y) :: T.erase g) ⟨List.forall_mem_cons.2 ⟨⟨lt, hv⟩, fun e h =>
    t.1.edges e (List.mem_of_mem_erase h)⟩, t.1.length ▸ perm.length_eq.symm,
    connects_of_erase t.1 (List.subset_cons_self ..) (Joins.mono ends (List.cons_subset_cons _ fun e h =>
      (List.mem_erase_of_ne fun eq : e = g => out (eq ▸ h)).2 (by have := sub h; clear apart; grind)))⟩
  rw [(perm.map _).sum_nat] at this
  simp at this long
  omega

theorem joins_without (t : MinimumSpanningTree d k T) (lt : y < v) (hv : v < k) (short : d v y < d g.1 g.2) :
    Joins (T.erase g) v y :=
  Joins.mono (joins_within t lt hv) fun e h => by
    obtain ⟨mem, le⟩ := List.mem_filter.1 h
    exact (List.mem_erase_of_ne (by
      rintro rfl; have : d e.1 e.2 ≤ d v y := of_decide_eq_true le; omega)).2 mem

theorem not_longest (t : MinimumSpanningTree d k T) (mem : (v, y) ∈ T) : ¬ LongestOnCycle d k v y :=
  fun h => needed t.1 mem (Chain.lift (fun _ _ e => joins_without t e.1 e.2.1 e.2.2) h)

theorem cycle_property (t : MinimumSpanningTree d k T) (distinct : DistinctLengths d k) (lt : y < v)
    (hv : v < k) :
    (v, y) ∉ T ↔ LongestOnCycle d k v y := by
  refine ⟨fun out => Chain.lift (fun a b e => .edge ?_) (joins_within t lt hv),
    fun h mem => not_longest t mem h⟩
  obtain ⟨mem, le⟩ := List.mem_filter.1 e
  have ⟨lt', ha⟩ := t.1.edges _ mem
  refine ⟨lt', ha, Nat.lt_of_le_of_ne (of_decide_eq_true le) fun eq => ?_⟩
  obtain ⟨rfl, rfl⟩ := distinct a ha b lt' v hv y lt eq
  exact out mem

/-- An edge that has left the tree never comes back. -/
theorem new_edges (s : MinimumSpanningTree d k S) (t : MinimumSpanningTree d (k + 1) T)
    (distinct : DistinctLengths d k) (mem : (v, y) ∈ T) (new : (v, y) ∉ S) : v = k := by
  have ⟨lt, hv⟩ := t.1.edges _ mem
  refine Classical.byContradiction fun ne => not_longest t mem ?_
  exact Chain.lift (fun a b e => .edge ⟨e.1, by omega, e.2.2⟩)
    ((cycle_property s distinct lt (by omega)).1 new)

theorem nodup (t : SpanningTree k T) : T.Nodup :=
  List.nodup_iff_count.2 fun g => Nat.le_of_not_lt fun twice =>
    needed t (List.count_pos_iff.1 (by omega))
      (.edge (List.count_pos_iff.1 (show 0 < (T.erase g).count g by rw [List.count_erase_self]; omega)))

/-- Where two edges of the tree meet, the third side of their triangle is a longest one. -/
theorem third_side (t : MinimumSpanningTree d k T) (ha : (v, a) ∈ T) (hb : (v, b) ∈ T) (lt : b < a) :
    d v a ≤ d a b ∧ d v b ≤ d a b := by
  have ⟨av, vk⟩ := t.1.edges _ ha
  have side {g} := @joins_without d T g k a b t lt (Nat.lt_trans av vk)
  constructor <;> refine Nat.le_of_not_lt fun short => ?_
  · exact needed t.1 ha (.trans (.edge ((List.mem_erase_of_ne (by simp; omega)).2 hb)) (side short).symm)
  · exact needed t.1 hb (.trans (.edge ((List.mem_erase_of_ne (by simp; omega)).2 ha)) (side short))

theorem exists_minimum (d k) : ∃ T, MinimumSpanningTree d k T := by
  have star : SpanningTree k ((List.range (k - 1)).map fun x => (x + 1, 0)) :=
    ⟨by grind, by simp, fun x lt => match x with | 0 => .refl 0 | x + 1 => .edge (by simp; omega)⟩
  obtain ⟨_, ⟨T, t, rfl⟩, least⟩ :=
    exists_least (P := fun w => ∃ T, SpanningTree k T ∧ (T.map d.uncurry).sum = w) ⟨_, star, rfl⟩
  exact ⟨T, t, fun S s => least _ ⟨S, s, rfl⟩⟩

end Staircode.SpanningTrees
