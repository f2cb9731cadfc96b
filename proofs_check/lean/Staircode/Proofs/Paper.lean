import Staircode.Proofs.Paper.HandUp
import Staircode.Proofs.Paper.Acyclic
/-! The paper's algorithm is correct. The kept edges and the bottlenecks of the vertices that are left always
form a spanning tree, and together with the edges that are left they have the clusters of the new space. -/
namespace Staircode.Peeling
variable {edge : Nat → WeightedEdge} {P : Peeling} {R R' A : List Nat} {new limit x leaf : Nat}
variable {goal : Nat → (Nat → Nat) → Prop}

/-- Those of the edge numbers `R` whose edge has the end `x`. -/
def touching (edge : Nat → WeightedEdge) (R : List Nat) (x : Nat) : List Nat :=
  R.filter fun i => (edge i).younger = x ∨ (edge i).older = x

/-- The tables are right about the vertex `x`. -/
def Counts (P : Peeling) (edge : Nat → WeightedEdge) (R : List Nat) (x : Nat) : Prop :=
  P.degree.get x = (touching edge R x).length ∧ P.incident.get x = (touching edge R x).foldr (· ^^^ ·) 0

theorem Counts.perm (h : P.Counts edge R x) (p : R.Perm R') : P.Counts edge R' x :=
  ⟨h.1.trans (congrArg _ (p.filter _).length_eq),
    h.2.trans ((p.filter _).foldr_eq' (fun _ _ _ _ _ => by ac_rfl) 0)⟩

theorem start_spec (B) (ne : ∀ i ∈ R, (edge i).older ≠ (edge i).younger) :
    (start edge B R).bottleneck = B ∧ (start edge B R).kept = [] ∧ ∀ x, (start edge B R).Counts edge R x := by
  rw [← R.reverse_reverse] at ne ⊢
  generalize R.reverse = S at ne
  suffices _ ∧ _ ∧ ∀ x, (start edge B S.reverse).Counts edge S x from
    ⟨this.1, this.2.1, fun x => (this.2.2 x).perm (List.reverse_perm S).symm⟩
  simp only [start, List.foldl_reverse, List.mem_reverse] at ne ⊢
  induction S with
  | nil => simp [Counts, touching]
  | cons i S ih =>
    obtain ⟨b, k, counts⟩ := ih fun j h => ne j (by simp [h])
    refine ⟨b, k, fun x => ?_⟩
    have ne := ne i (by simp)
    have := counts x
    rw [List.foldr_cons]
    generalize S.foldr _ _ = P at this
    simp only [Counts, touching, adjust, Table.get_set, List.filter_cons] at this ⊢
    clear ih counts b k
    grind

/-- The invariant, with `R` the numbers of the edges that are left and `A` the vertices that are left. -/
structure Peels (P : Peeling) (edge : Nat → WeightedEdge) (new limit : Nat) (goal : Nat → (Nat → Nat) → Prop)
    (R A : List Nat) : Prop where
  nodup : A.Nodup
  left : ∀ x, x ∈ A ↔ x < new ∧ 0 ≤ P.degree.get x
  counts : ∀ x ∈ A, P.Counts edge R x
  edges : ∀ i ∈ R, (edge i).older < (edge i).younger ∧ (edge i).older ∈ A ∧ (edge i).younger ∈ A ∧
    (edge i).length < limit
  acyclic : Acyclic (R.map edge) new
  length : P.kept.length + A.length = new
  kept : ∀ e ∈ P.kept, e.older < e.younger ∧ e.younger ≤ new ∧ e.length < limit
  pending : ∀ x ∈ A, (P.bottleneck.get x).older < (P.bottleneck.get x).younger ∧
    (P.bottleneck.get x).younger ≤ new
  bottlenecks : Bottlenecks new P.bottleneck P.kept A
  spans : ∀ ε c, Spans new P.bottleneck P.kept A ε c ∧ Respects (R.map edge) ε c ↔ goal ε c

theorem Peels.step (p : P.Peels edge new limit goal R A) (lt : leaf < new) (one : P.degree.get leaf = 1) :
    let i := P.incident.get leaf
    let parent := (edge i).younger ^^^ (edge i).older ^^^ leaf
    i ∈ R ∧ parent < new ∧
      ((P.takeOff leaf parent (edge i)).adjust parent i (-1)).Peels edge new limit goal
        (R.erase i) (A.erase leaf) := by
  intro i parent
  have hl : leaf ∈ A := (p.left _).2 ⟨lt, by omega⟩
  have only : touching edge R leaf = [i] := by
    have ⟨degree, incident⟩ := p.counts leaf hl
    obtain ⟨j, e⟩ := List.length_eq_one_iff.1 (show (touching edge R leaf).length = 1 by omega)
    simp [i, incident, e]
  have ⟨hi, touches⟩ : i ∈ R ∧ ((edge i).younger = leaf ∨ (edge i).older = leaf) := by
    simpa [touching] using show i ∈ touching edge R leaf by simp [only]
  have ends : (edge i).younger = leaf ∧ (edge i).older = parent ∨
      (edge i).younger = parent ∧ (edge i).older = leaf := by
    rcases touches with h | h
    · exact .inl ⟨h, by simp [parent, h, Nat.xor_comm leaf, Nat.xor_assoc]⟩
    · exact .inr ⟨by simp [parent, h, Nat.xor_assoc], h⟩
  clear_value i parent
  have own := p.edges i hi
  have ⟨hp, ne⟩ : parent ∈ A ∧ parent ≠ leaf := by clear only; grind
  have perm := List.perm_cons_erase hi
  have rest x : x ∈ A.erase leaf ↔ x ∈ A ∧ x ≠ leaf := p.nodup.mem_erase_iff.trans and_comm
  have ⟨bottlenecks, spans⟩ := p.bottlenecks.handUp hl hp ne ends rest
  have counts x (hx : x ∈ A.erase leaf) :
      ((P.takeOff leaf parent (edge i)).adjust parent i (-1)).Counts edge (R.erase i) x := by
    have ⟨hx, ne'⟩ := (rest x).1 hx
    have := (p.counts x hx).perm perm
    have cancel (a : Nat) : i ^^^ a ^^^ i = a := by simp [Nat.xor_comm i, Nat.xor_assoc]
    simp only [Counts, touching, adjust, takeOff, Table.get_set, List.filter_cons] at this ⊢
    clear spans rest only perm own
    grind
  refine ⟨hi, ((p.left _).1 hp).1, p.nodup.erase _, fun x => ?_, counts, fun j hj => ?_,
    p.acyclic.of_perm ((perm.map edge).trans (List.perm_append_singleton ..).symm), ?_, ?_, fun x hx => ?_,
    bottlenecks, fun ε c => ?_⟩
  · have := (counts parent ((rest _).2 ⟨hp, ne⟩)).1
    have := p.left x; have := p.left parent
    simp only [rest, adjust, takeOff, Table.get_set] at *
    clear spans counts rest; grind
  · have : touching edge (R.erase i) leaf = [] := by
      have := (perm.filter fun i => (edge i).younger = leaf ∨ (edge i).older = leaf).length_eq
      rw [← touching, only, List.filter_cons_of_pos (by simpa using touches)] at this
      simpa [touching] using this
    have := List.filter_eq_nil_iff.1 this j hj
    have := p.edges j (List.mem_of_mem_erase hj)
    simp only [rest]; clear spans counts rest; grind
  · have := p.length; have := List.length_pos_of_mem hl
    simp [adjust, takeOff, List.length_erase_of_mem hl]; omega
  · refine List.forall_mem_cons.2 ⟨?_, p.kept⟩
    have := p.pending leaf hl; have := p.left (edge i).younger
    clear spans counts rest; grind
  · have := p.pending leaf hl; have := p.pending x ((rest x).1 hx).1; have := p.left (edge i).younger
    have get : ((P.takeOff leaf parent (edge i)).adjust parent i (-1)).bottleneck.get x = _ := handUp_get x
    rw [get]; clear spans counts rest get; grind
  · rw [← p.spans, respects_perm (perm.map edge), List.map_cons, respects_cons]
    refine (and_congr_left' (spans ε c)).trans ?_
    clear spans counts rest; grind

/-- After a run from `leaf`, no vertex before `stop` is a leaf. -/
theorem Peels.peel {fuel stop} (p : P.Peels edge new limit goal R A) (lt : leaf < new) (le : R.length < fuel)
    (done : ∀ x < stop, x ≠ leaf → P.degree.get x ≠ 1) :
    ∃ R' A', (P.peel edge leaf fuel).Peels edge new limit goal R' A' ∧ R'.length ≤ R.length ∧
      ∀ x < stop, (P.peel edge leaf fuel).degree.get x ≠ 1 := by
  fun_induction Peeling.peel generalizing R A with
  | case1 => omega
  | case2 P leaf _ ne => exact ⟨R, A, p, Nat.le_refl _, by grind⟩
  | case3 P leaf fuel one =>
    rename_i i parent ih
    obtain ⟨hi, lt, q⟩ := p.step lt (by omega)
    have := List.length_erase_of_mem hi; have := List.length_pos_of_mem hi
    obtain ⟨R', A', q, le, done⟩ := ih q lt (by omega) fun x hx ne => by
      have := done x hx
      simp only [adjust, takeOff, Table.get_set, if_neg ne]; split <;> omega
    exact ⟨R', A', q, by omega, done⟩

theorem Peels.no_edges (p : P.Peels edge new limit goal R A) (done : ∀ x < new, P.degree.get x ≠ 1) :
    R = [] := by
  cases R with
  | nil => rfl
  | cons i R =>
    obtain ⟨x, one⟩ := p.acyclic.exists_leaf
    rw [← List.map_cons] at one
    generalize i :: R = R at p one
    have hx : x ∈ A := by
      have := List.count_pos_iff.1 (show 0 < (ends (R.map edge)).count x by omega)
      have := p.edges; grind [ends]
    have count (S : List Nat) (ne : ∀ i ∈ S, (edge i).older < (edge i).younger) :
        (ends (S.map edge)).count x = (touching edge S x).length := by
      induction S with
      | nil => rfl
      | cons j S ih =>
        have := ih fun i h => ne i (by simp [h]); have := ne j (by simp)
        simp only [ends, touching, List.map_cons, List.flatMap_cons, List.filter_cons] at *
        clear ih ne done; grind
    have := count R fun i h => (p.edges i h).1
    have := (p.counts x hx).1; have := done x ((p.left x).1 hx).1
    omega

theorem Peels.finish {fuel} (p : P.Peels edge new limit goal R A) (le : R.length < fuel) :
    ∃ A', ((List.range new).foldl (fun P leaf => P.peel edge leaf fuel) P).Peels
      edge new limit goal [] A' := by
  suffices ∀ stop ≤ new, ∃ R' A',
      let Q := (List.range stop).foldl (fun P leaf => P.peel edge leaf fuel) P
      Q.Peels edge new limit goal R' A' ∧ R'.length < fuel ∧ ∀ x < stop, Q.degree.get x ≠ 1 by
    obtain ⟨R', A', q, -, done⟩ := this new (Nat.le_refl _)
    exact ⟨A', q.no_edges done ▸ q⟩
  intro stop h
  induction stop with
  | zero => exact ⟨R, A, p, le, by simp⟩
  | succ stop ih =>
    obtain ⟨R', A', q, le, done⟩ := ih (by omega)
    obtain ⟨R'', A'', q, le', done⟩ := q.peel (stop := stop + 1) h le fun x _ _ => done x (by omega)
    simp only [List.range_succ, List.foldl_append, List.foldl]
    exact ⟨R'', A'', q, by omega, done⟩

end Peeling

open Peeling
variable {tree : List WeightedEdge} {d : Nat → Nat → Nat} {limit k : Nat}

/-- `tree` is a forest with the clusters of the first `k` points, at every scale. -/
structure SpanningForest (tree : List WeightedEdge) (d : Nat → Nat → Nat) (limit k : Nat) : Prop where
  acyclic : Acyclic tree k
  edges : ∀ e ∈ tree, e.older < e.younger ∧ e.younger < k ∧ e.length < limit
  respects : ∀ ε c, Respects tree ε c ↔ Colours (.below d limit) k ε c

theorem SpanningForest.insertVertex (t : SpanningForest tree d limit k) :
    SpanningForest (insertVertex tree k (d k) limit) d limit (k + 1) := by
  unfold Staircode.insertVertex
  extract_lets items edge P₀ P roots
  have all : (List.range items.size).map edge = tree := List.ext_getElem (by simp [items]) (by
    simp +contextual [edge, items])
  have edges i (h : i ∈ List.range items.size) := t.edges (edge i) (all ▸ List.mem_map_of_mem h)
  obtain ⟨b, kept, counts⟩ : P₀.bottleneck = _ ∧ P₀.kept = [] ∧ ∀ x, P₀.Counts edge _ x :=
    start_spec _ fun i h => Nat.ne_of_lt (edges i h).1
  have p₀ : P₀.Peels edge k limit
      (fun ε c => (∀ y < k, min (d k y) limit ≤ ε → c k = c y) ∧ Respects tree ε c)
      (List.range items.size) (List.range k) :=
    ⟨List.nodup_range, fun x => by simp [(counts x).1], fun x _ => counts x,
      fun i h => by have := edges i h; simp only [List.mem_range]; omega, all ▸ t.acyclic, by simp [kept],
      by simp [kept], by simp [b], by simp [Bottlenecks, b], by simp [Spans, all, b, kept]⟩
  obtain ⟨A, p⟩ : ∃ A, P.Peels edge k limit _ [] A := p₀.finish (by simp)
  have perm : roots.Perm A := (List.perm_ext_iff_of_nodup (List.nodup_range.filter _) p.nodup).2 fun x => by
    have := p.left x; have := fun h => (p.counts x h).1
    simp only [touching, List.mem_filter, List.mem_range] at this ⊢; clear edges counts; grind
  clear_value roots P
  have spans ε c : Respects (P.kept.reverse ++ roots.map P.bottleneck.get) ε c ↔
      (∀ y < k, min (d k y) limit ≤ ε → c k = c y) ∧ Respects tree ε c := by
    simp [← p.spans, p.bottlenecks.spans, respects_perm (perm.map _), respects_perm (List.reverse_perm _)]
  have filter : P.kept.reverse ++ (roots.map P.bottleneck.get).filter (·.length < limit) =
      (P.kept.reverse ++ roots.map P.bottleneck.get).filter (·.length < limit) := by
    rw [List.filter_append, (List.filter_eq_self (l := P.kept.reverse)).2 fun e h => by
      simpa using (p.kept e (by simpa using h)).2.2]
  rw [filter]
  refine ⟨.of_perm (List.filter_append_perm ..).symm ⟨[], ?_, fun c h x hx y hy => ?_⟩, fun e h => ?_,
    fun ε c => ?_⟩
  · simp [perm.length_eq, p.length]
  · have star := ((spans limit c).1 fun e he _ => h e (List.mem_append_left _ he)).1
    have := star x; have := star y
    clear star h spans filter edges counts; grind
  · simp only [List.mem_filter, List.mem_append, List.mem_reverse, List.mem_map, decide_eq_true_eq] at h
    obtain ⟨h | ⟨x, h, rfl⟩, _⟩ := h
    · have := p.kept e h; omega
    · have := p.pending x (perm.subset h); omega
  · rw [respects_filter, colours_below]
    refine forall_congr' fun δ => forall_congr' fun _ => forall_congr' fun lt => ?_
    rw [spans, colours_succ, t.respects, and_comm]
    refine and_congr_right' (forall_congr' fun y => ?_)
    simp only [Space.below]
    exact ⟨by rintro h hy _ ⟨rfl, _⟩ _; exact h hy (by omega),
      fun h hy _ => h hy _ ⟨rfl, by omega⟩ (by omega)⟩

theorem SpanningForest.of_perm {other} (t : SpanningForest tree d limit k) (p : other.Perm tree) :
    SpanningForest other d limit k :=
  ⟨t.acyclic.of_perm (rest := []) (by simpa using p.symm), fun e h => t.edges e (p.subset h),
    fun ε c => (respects_perm p).trans (t.respects ε c)⟩

theorem paper_eq (d limit groups T) :
    (paper d limit groups T).toList = staircode (.below d limit) 0 groups := by
  refine (record_eq (I := fun k tree => SpanningForest tree d limit k) ?_ Forest.tracks_empty
    ⟨⟨[], by simp [Connects]⟩, by simp, by simp [colours_zero]⟩).1
  rintro j k ⟨F, tree⟩ (t : F.Tracks _ j k) (s : SpanningForest tree d limit k)
  have s := s.insertVertex.of_perm (sortBy_perm (·.length) _)
  simp only [paperArrival, t.size]
  refine ⟨t.next (Forest.relink_spec (pairwise_sortBy ..) fun ε c r => ?_).1 fun ε c => ?_, s⟩
  · exact (t.models ε c).2 (colours_succ.1 ((s.respects ε c).1 r)).1
  · rw [s.respects]; exact ⟨(·.2), fun h => ⟨(colours_succ.1 h).1, h⟩⟩

end Staircode
