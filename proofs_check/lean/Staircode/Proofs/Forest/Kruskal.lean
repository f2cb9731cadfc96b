import Staircode.Proofs.Forest.Climb
import Staircode.Proofs.Forest.UnionFind
/-! `relink` builds the forest of its edges. The union-find only computes the list `merges`: each gives one
point its link. A point that gets none had none before, because the edges join all that the forest joined. -/
namespace Staircode.Forest
open Links UnionFind
variable {F G : Forest} {c label : Nat → Nat} {E E' : List WeightedEdge} {S : List (Nat × Link)} {l : Link}
variable {ε x : Nat}

/-- The links that Kruskal's algorithm makes, given the oldest point of each point's cluster. -/
def merges (label : Nat → Nat) : List WeightedEdge → List (Nat × Link)
  | [] => []
  | e :: rest =>
    if label e.younger = label e.older then merges label rest else
    (max (label e.younger) (label e.older), ⟨min (label e.younger) (label e.older), e.length⟩) ::
      merges (relabel label (label e.younger) (label e.older)) rest

def hangAll (F : Forest) (S : List (Nat × Link)) : Forest := S.foldl (fun F s => F.hang s.1 s.2) F

theorem merge_eq {U : UnionFind} {root} (h : U.Holds root label) :
    F.merge U E = F.hangAll (merges label E) := by
  induction E generalizing F U root label with
  | nil => rfl
  | cons e rest ih =>
    obtain ⟨h₁, ea⟩ := h.find (x := e.younger) rfl
    obtain ⟨h₂, eb⟩ := h₁.find (x := e.older) rfl
    have step : F.merge U (e :: rest) =
        let V := ((U.find e.younger).1.find e.older).1
        let (a, b) := (root e.younger, root e.older)
        let (x, y) := ((V.members.get a).label, (V.members.get b).label)
        if a = b then F.merge V rest
        else (F.hang (max x y) ⟨min x y, e.length⟩).merge (V.unite a b (min x y)) rest := by
      rw [← ea, ← eb]; rfl
    replace h₂ : ((U.find e.younger).1.find e.older).1.Holds root label := h₂
    simp only [step, merges, h₂.label_eq, h.same]
    split
    · exact ih h₂
    next ne => exact (h₂.unite (mt h.same.1 ne)).elim fun _ h => ih h

theorem relabel_idem {a b} (idem : ∀ x, label (label x) = label x) (x) :
    relabel label (label a) (label b) (relabel label (label a) (label b) x) =
      relabel label (label a) (label b) x := by
  have := idem x; have := idem a; have := idem b
  clear idem; grind [relabel]

theorem mem_merges (idem : ∀ x, label (label x) = label x) (h : (x, l) ∈ merges label E) :
    l.parent < x ∧ (∃ y, label y = x) ∧ (∃ y, label y = l.parent) ∧ ∃ e ∈ E, e.length = l.height := by
  fun_induction merges with
  | case1 => simp at h
  | case2 label e rest _ ih => have := ih idem h; clear ih idem; grind
  | case3 label e rest ne ih =>
    have old {z} : (∃ y, relabel label (label e.younger) (label e.older) y = z) → ∃ y, label y = z := by
      clear ih idem h; grind [relabel]
    rcases List.mem_cons.1 h with ⟨⟨⟩⟩ | h
    · clear ih idem old h; exact ⟨by grind, by grind, by grind, e, by simp⟩
    · obtain ⟨lt, a, b, e', he⟩ := ih (relabel_idem idem) h
      exact ⟨lt, old a, old b, e', by simp [he]⟩

/-- A point that has been given a link is never named again. -/
theorem pairwise_merges (idem : ∀ x, label (label x) = label x) (sorted : E.Pairwise (·.length ≤ ·.length)) :
    (merges label E).Pairwise fun s t => s.1 ≠ t.1 ∧ s.1 ≠ t.2.parent ∧ s.2.height ≤ t.2.height := by
  fun_induction merges with
  | case1 => simp
  | case2 _ _ _ _ ih => exact ih idem sorted.tail
  | case3 label e rest ne ih =>
    refine .cons (fun t ht => ?_) (ih (relabel_idem idem) sorted.tail)
    obtain ⟨-, ⟨y, hy⟩, ⟨z, hz⟩, e', he, eq⟩ := mem_merges (relabel_idem idem) ht
    have := List.rel_of_pairwise_cons sorted he
    clear ih idem sorted ht; grind [relabel]

theorem respects_merges (idem : ∀ x, label (label x) = label x) (sorted : E.Pairwise (·.length ≤ ·.length))
    (h : ∀ x, c (label x) = c x) :
    (∀ s ∈ merges label E, s.2.height ≤ ε → c s.1 = c s.2.parent) ↔ Respects E ε c := by
  fun_induction merges with
  | case1 => simp
  | case2 label e rest eq ih =>
    have : c e.younger = c e.older := by rw [← h, eq, h]
    simp only [ih idem sorted.tail h, respects_cons, this, implies_true, true_and]
  | case3 label e rest ne ih =>
    have ha := h e.younger; have hb := h e.older
    rw [List.forall_mem_cons, respects_cons]
    refine (and_congr_right fun first => ?_).trans (and_congr_left' (by clear ih h idem; grind))
    by_cases le : e.length ≤ ε
    · exact ih (relabel_idem idem) sorted.tail fun x => by have := h x; clear ih h idem; grind [relabel]
    · have long e' (he : e' ∈ rest) : ¬ e'.length ≤ ε := by
        have := List.rel_of_pairwise_cons sorted he; omega
      refine iff_of_true (fun s hs => ?_) fun e' he le => (long e' he le).elim
      obtain ⟨-, -, -, e', he, eq⟩ := mem_merges (relabel_idem idem) hs
      exact fun le => (long e' he (eq ▸ le)).elim

theorem hangAll_spec (older : ∀ s ∈ S, s.2.parent < s.1) (once : S.Pairwise (·.1 ≠ ·.1)) :
    (F.hangAll S).size = F.size ∧ (F.hangAll S).jumps = F.jumps ∧
    (∀ x l, (x, l) ∈ S → (F.hangAll S).links.get x = some l) ∧
    (∀ x, (∀ l, (x, l) ∉ S) → (F.hangAll S).links.get x = F.links.get x) ∧
    ∀ x, x ∈ (F.hangAll S).changed.list ↔
      x ∈ F.changed.list ∨ ∃ l, (x, l) ∈ S ∧ F.links.within l.height x = none := by
  induction S generalizing F with
  | nil => simp [hangAll]
  | cons s S ih =>
    obtain ⟨y, l⟩ := s
    have new l' : (y, l') ∉ S := fun h => List.rel_of_pairwise_cons once h rfl
    have get x : (F.hang y l).links.get x = if x = y then some l else F.links.get x := by
      unfold hang; split <;> exact get_set (older (y, l) (by simp))
    have marked x : x ∈ (F.hang y l).changed.list ↔
        x ∈ F.changed.list ∨ x = y ∧ F.links.within l.height y = none := by
      unfold hang; split <;> simp_all [setLink, mark, or_comm]
    obtain ⟨size, jumps, hit, miss, changed⟩ :=
      ih (F := F.hang y l) (fun s h => older s (by simp [h])) once.tail
    rw [show F.hangAll ((y, l) :: S) = (F.hang y l).hangAll S from rfl]
    clear ih older once
    refine ⟨size.trans ?_, jumps.trans ?_, by grind, by grind, fun x => ?_⟩
    · unfold hang; split <;> rfl
    · unfold hang; split <;> rfl
    · simp only [changed, marked, within, get]
      clear hit miss changed marked get
      by_cases x = y <;> simp_all

/-- The parent of each point is no lower than the point. -/
def Rising (F : Forest) : Prop :=
  ∀ x l, F.links.get x = some l → ∀ h, F.links.height l.parent = some h → l.height ≤ h

theorem merge_spec (sorted : E.Pairwise (·.length ≤ ·.length))
    (joins : ∀ ε c, Respects E ε c → F.links.Fits ε c) :
    F.Adds E (F.merge .singletons E) ∧ (F.merge .singletons E).Rising := by
  rw [merge_eq holds_singletons]
  have older s (h : s ∈ merges id E) := (mem_merges (fun _ => rfl) h).1
  have order := pairwise_merges (label := id) (fun _ => rfl) sorted
  have respects ε c := @respects_merges c id E ε (fun _ => rfl) sorted fun _ => rfl
  generalize merges id E = S at older order respects
  obtain ⟨size, jumps, hit, miss, changed⟩ := hangAll_spec (F := F) older (order.imp (·.1))
  obtain ⟨-, -, hit₀, miss₀, -⟩ := hangAll_spec (F := {}) older (order.imp (·.1))
  generalize F.hangAll S = G at *
  -- Compare with the forest that the same edges give from nothing.
  have unlinked x (none : ∀ l, (x, l) ∉ S) : F.links.get x = .none := by
    refine Option.eq_none_iff_forall_ne_some.2 fun l hl => Nat.lt_irrefl l.height ?_
    refine Above.of_fits (M := (hangAll {} S).links) (x := x) (by simp [Above, Links.height, miss₀ x none])
      (fun c f => joins _ c ((respects _ c).1 fun s hs => f _ _ (hit₀ _ _ hs))) _ (by simp [Links.height, hl])
  have get x l : G.links.get x = some l ↔ (x, l) ∈ S := by
    have := hit x; have := miss x; have := unlinked x
    clear hit miss unlinked hit₀ miss₀ changed respects older order joins; grind
  have fits ε c : G.links.Fits ε c ↔ Respects E ε c := by simp [← respects, Fits, get]
  have falls x h (e : F.links.height x = some h) : ∃ h' ≤ h, G.links.height x = some h' := by
    have := fun a : G.links.Above h x => a.of_fits (fun c f => joins _ c ((fits _ c).1 f)) h e
    simpa [Above, and_comm] using this
  refine ⟨⟨⟨size, falls, fun x => ?_⟩, fun ε c => ?_, by simp +contextual [jumps]⟩, fun x l hl h e => ?_⟩
  · have := falls x
    simp only [changed, ← get, within_eq_none, Above]
    refine or_congr_right ?_
    cases hg : G.links.get x <;> cases hf : F.links.height x <;> simp [hf] at this <;>
      simp [Links.height, hg] at this ⊢ <;> omega
  · rw [fits]; exact ⟨fun r => ⟨joins ε c r, r⟩, (·.2)⟩
  · obtain ⟨up, hu, rfl⟩ := Option.map_eq_some_iff.1 e
    exact List.Pairwise.forall_of_forall_of_flip (R := fun s t => s.2.parent = t.1 → s.2.height ≤ t.2.height)
      (fun _ _ _ => Nat.le_refl _) (order.imp fun h _ => h.2.2) (order.imp fun h e => (h.2.1 e.symm).elim)
      ((get _ _).1 hl) ((get _ _).1 hu) rfl

theorem skipEqual_spec (r : F.Rising) (older : ∀ y < x, F.links.Settled y) :
    F.Tidies (F.skipEqual x) ∧ (F.skipEqual x).Rising ∧ (F.skipEqual x).links.Settled x := by
  fun_cases skipEqual with
  | case1 h => exact ⟨.refl _, r, by simp [Settled, h]⟩
  | case2 l h h' => exact ⟨.refl _, r, by simp [Settled, h, Above, Links.height, h']⟩
  | case4 l h up h' ne =>
    have := r x l h up.height (by simp [Links.height, h'])
    exact ⟨.refl _, r, by simp [Settled, h, Above, Links.height, h']; omega⟩
  | case3 l h up h' eq =>
    have t := (tidies_shortcut h h' (Nat.le_of_eq eq)).1
    have above := eq ▸ older _ (parent_lt h) up h'
    have lt := Nat.lt_trans (parent_lt h') (parent_lt h)
    have get y : (F.setLink x ⟨up.parent, l.height⟩).links.get y = _ := get_set lt
    refine ⟨t, fun y l' => ?_, by simpa [Settled, get, t.above]⟩
    simp only [get, t.height]
    split
    · rintro ⟨⟩ _ e; exact Nat.le_of_lt (above _ e)
    · exact r y l'

theorem skipAll_spec (r : F.Rising) (n : Nat) :
    let G := (List.range n).foldl skipEqual F
    F.Tidies G ∧ G.Rising ∧ ∀ x < n, G.links.Settled x := by
  induction n with
  | zero => exact ⟨.refl _, r, by simp⟩
  | succ n ih =>
    have ⟨t, r, s⟩ := skipEqual_spec ih.2.1 ih.2.2
    simp only [List.range_succ, List.foldl_append, List.foldl]
    exact ⟨ih.1.trans t, r, Nat.forall_lt_succ_right.2 ⟨fun x lt => t.settled x (ih.2.2 x lt), s⟩⟩

/-- **Kruskal's algorithm gives the forest of the edges, with every parent a conqueror.** -/
theorem relink_spec (sorted : E.Pairwise (·.length ≤ ·.length))
    (joins : ∀ ε c, Respects E ε c → F.links.Fits ε c) :
    F.Adds E (F.relink E) ∧ ∀ x < F.size, (F.relink E).links.Settled x := by
  have ⟨f, r⟩ := merge_spec sorted joins
  have ⟨t, _, s⟩ := skipAll_spec r (F.merge .singletons E).size
  exact ⟨(f.trans (t.trans (tidies_spend ..)).adds).congr (by simp), fun x lt => s x (f.size ▸ lt)⟩

/-- Only points that have arrived have links. -/
def Bounded (F : Forest) : Prop := ∀ x l, F.links.get x = some l → x < F.size

theorem respects_linksAsEdges (b : F.Bounded) : Respects F.linksAsEdges ε c ↔ F.links.Fits ε c := by
  simp only [Respects, linksAsEdges, List.mem_filterMap, List.mem_range, Option.map_eq_some_iff]
  exact ⟨fun r x l h => r _ ⟨x, b x l h, l, h, rfl⟩, by rintro f _ ⟨x, -, l, h, rfl⟩; exact f x l h⟩

theorem rebuild_spec (b : F.Bounded) (E) :
    F.Adds E (F.rebuild E) ∧ ∀ x < F.size, (F.rebuild E).links.Settled x :=
  have same ε c := @respects_perm c _ _ ε (sortBy_perm (·.length) (E ++ F.linksAsEdges))
  (relink_spec (pairwise_sortBy ..) (by simp [same, respects_linksAsEdges b])).imp_left
    (·.congr (by simp +contextual [same, respects_linksAsEdges b]))

end Staircode.Forest
