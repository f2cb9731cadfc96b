import Staircode.Proofs.Staircases.Direct
import Staircode.Proofs.Staircases.Plane
/-! Ranks lose nothing. Sorting the points by age, and counting the distances up to a scale, gives a space of
natural numbers with the same graph at each grade. -/
namespace Staircode.Treegrams
variable {α : Type} [OrderedField α] {X : Augmented α} {age nth : Nat → Nat} {size rank : α → Nat}
  {D : Nat → Nat → Nat} {n i j k e x y : Nat} {p : Plane α} {σ : α}

theorem countP_lt {ι} {P Q : ι → Bool} {L : List ι} {a} (sub : ∀ b, P b → Q b) (mem : a ∈ L) (no : ¬ P a)
    (yes : Q a) : L.countP P < L.countP Q := by
  obtain ⟨A, B, rfl⟩ := List.append_of_mem mem
  have := List.countP_mono_left (l := A) fun b _ => sub b
  have := List.countP_mono_left (l := B) fun b _ => sub b
  simp [no, yes]; omega

/-- The number of values up to a bound keeps the order of the values against every bound. -/
theorem exists_rank (L : List α) : ∃ rank : α → Nat, ∀ a ∈ L, ∀ b, rank a ≤ rank b ↔ a ≤ b := by
  classical
  refine ⟨fun b => L.countP (· ≤ b), fun a ha b => ⟨fun le => Classical.byContradiction fun no => ?_,
    fun le => List.countP_mono_left (by grind)⟩⟩
  exact Nat.not_lt_of_le le (countP_lt (by grind) ha (by simpa using no) (by simp))

theorem exists_compatible (n : Nat) (f : Nat → α) : ∃ age, Compatible n f age := by
  obtain ⟨rank, h⟩ := exists_rank ((List.range n).map f)
  refine ⟨fun x => x + n * rank (f x), fun x hx y hy => ⟨fun e => ?_, fun lt => ?_⟩⟩
  · simpa [Nat.mod_eq_of_lt hx, Nat.mod_eq_of_lt hy] using congrArg (· % n) e
  · have := h (f y) (List.mem_map_of_mem (List.mem_range.2 hy)) (f x)
    have := Nat.mul_le_mul_left n (show rank (f x) + 1 ≤ rank (f y) by grind)
    grind

theorem order_unique {b : Nat → α} (distinct : ∀ x < n, ∀ y < n, b x = b y → x = y) :
    (∃ age, Compatible n b age) ∧
      ∀ age, Compatible n b age → ∀ x < n, ∀ y < n, age x < age y ↔ b x < b y :=
  ⟨exists_compatible n b, fun age o x hx y hy => by
    have := o x hx y hy; have := o y hy x hx; have := distinct x hx y hy; grind⟩

theorem exists_ranking (o : Compatible X.n X.f age) : ∃ nth size rank, X.Ranking age nth size rank := by
  let L := (List.range X.n).mergeSort fun a b => age a ≤ age b
  have mem {x} : x ∈ L ↔ x < X.n := by simp [L]
  have length : L.length = X.n := by simp [L]
  have ordered : L.Pairwise _ := List.pairwise_mergeSort (by grind) (by grind) _
  have nodup : L.Nodup := (List.mergeSort_perm _ _).nodup_iff.2 List.nodup_range
  clear_value L
  have get {i} (hi : i < X.n) : L.getD i 0 = L[i] := by simp [length, hi]
  have lt {i} (hi : i < X.n) : L.getD i 0 < X.n := get hi ▸ mem.1 (List.getElem_mem _)
  have sorted (i) (hi : i < X.n) (j) (hj : j < i) : age (L.getD j 0) < age (L.getD i 0) := by
    have hj' := Nat.lt_trans hj hi
    have := List.pairwise_iff_getElem.1 (ordered.and nodup) j i (by omega) (by omega) hj
    rw [← get hi, ← get hj'] at this
    exact Nat.lt_of_le_of_ne (of_decide_eq_true this.1) (mt (o _ (lt hj') _ (lt hi)).1 this.2)
  have : ∀ σ, ∃ k, ∀ i, i < k ↔ i < X.n ∧ X.f (L.getD i 0) ≤ σ := fun σ => by
    obtain ⟨k, hk, min⟩ :=
      exists_least (P := fun i => ¬ (i < X.n ∧ X.f (L.getD i 0) ≤ σ)) (m := X.n) (by simp)
    refine ⟨k, fun i => ⟨fun h => Classical.byContradiction fun no => Nat.not_le_of_lt h (min i no), ?_⟩⟩
    refine fun ⟨hi, le⟩ => Nat.lt_of_not_le fun ge => hk ⟨by omega, ?_⟩
    have := sorted i hi k
    have := (o _ (lt hi) _ (lt (i := k) (by omega))).2
    clear get sorted min lt ordered nodup mem
    generalize hf : (fun i => L.getD i 0) = nth
    simp only [show ∀ i, L.getD i 0 = nth i from congrFun hf] at *
    grind
  obtain ⟨size, present⟩ := Classical.skolem.1 this
  obtain ⟨rank, ranks⟩ := exists_rank ((List.range X.n).flatMap fun x => (List.range X.n).map (X.d x))
  refine ⟨(L.getD · 0), size, rank, fun x => ⟨fun hx => ?_, fun ⟨i, hi, e⟩ => e ▸ lt hi⟩, sorted, present,
    fun x hx y hy => ranks _ (by simpa using ⟨x, hx, y, hy, rfl⟩)⟩
  obtain ⟨i, hi, rfl⟩ := List.getElem_of_mem (mem.2 hx)
  exact ⟨i, length ▸ hi, get (length ▸ hi)⟩

/-- Renumbered by `nth`, the graph of `X` at `p` is that of the matrix `D` at `(k, e)`. -/
structure SameGraph (X : Augmented α) (age nth : Nat → Nat) (p : Plane α) (D : Nat → Nat → Nat) (k e : Nat) :
    Prop where
  points : ∀ x, x < X.n ↔ ∃ i < X.n, nth i = x
  sorted : ∀ i < X.n, ∀ j < i, age (nth j) < age (nth i)
  present : ∀ i, i < k ↔ i < X.n ∧ X.f (nth i) ≤ p.σ
  scale : 0 ≤ p.ε
  symm : ∀ x < X.n, ∀ y < X.n, X.d x y = X.d y x
  edges : ∀ i < X.n, ∀ j < i, D i j ≤ e ↔ X.d (nth i) (nth j) ≤ p.ε

namespace SameGraph
variable (h : SameGraph X age nth p D k e)
include h

theorem lt (hi : i < X.n) : nth i < X.n := (h.points _).2 ⟨i, hi, rfl⟩

theorem age_le (hi : i < X.n) (hj : j < X.n) : age (nth i) ≤ age (nth j) ↔ i ≤ j := by
  have := h.sorted i hi j; have := h.sorted j hj i; grind

theorem self_iff (hi : i < X.n) : X.rips p (nth i) (nth i) ↔ i < k := by
  simp [rips_self, h.lt hi, h.present, hi, h.scale]

theorem components_iff (hi : i < X.n) (hj : j < X.n) :
    components X.rips p (nth i) (nth j) ↔ i < k ∧ Connected (.ofDist D) k e i j := by
  have injective {a b} (ha : a < X.n) (hb : b < X.n) (eq : nth a = nth b) : a = b :=
    Nat.le_antisymm ((h.age_le ha hb).1 (by simp [eq])) ((h.age_le hb ha).1 (by simp [eq]))
  refine and_congr (h.self_iff hi) ⟨fun c => ?_, fun c => ?_⟩
  · have step {a b} (ha : a < X.n) (hb : b < X.n) (r : X.rips p (nth a) (nth b)) :
        Connected (.ofDist D) k e a b := by
      obtain ⟨la, lb, fa, fb, -, eq | le⟩ := r
      · rw [injective ha hb eq]; exact .refl b
      rcases Nat.lt_trichotomy a b with lt | rfl | lt
      · exact .symm (Chain.edge ⟨lt, (h.present b).2 ⟨hb, fb⟩, _, rfl,
          (h.edges b hb a lt).2 (h.symm _ la _ lb ▸ le)⟩)
      · exact .refl a
      · exact Chain.edge ⟨lt, (h.present a).2 ⟨ha, fa⟩, _, rfl, (h.edges a ha b lt).2 le⟩
    let reached x := ∃ a < X.n, nth a = x ∧ Connected (.ofDist D) k e i a
    have iff {a} (ha : a < X.n) : reached (nth a) ↔ Connected (.ofDist D) k e i a :=
      ⟨fun ⟨b, hb, eq, c⟩ => injective hb ha eq ▸ c, fun c => ⟨a, ha, rfl, c⟩⟩
    have := Chain.constant reached (fun x y r => by
      obtain ⟨a, ha, rfl⟩ := (h.points x).1 r.1
      obtain ⟨b, hb, rfl⟩ := (h.points y).1 r.2.1
      rw [iff ha, iff hb]
      exact propext ⟨(·.trans (step ha hb r)), (·.trans (step ha hb r).symm)⟩) c
    exact (iff hj).1 (this ▸ (iff hi).2 (.refl i))
  · clear hi hj
    induction c with
    | @edge a b edge =>
      obtain ⟨lt, ha, _, rfl, le⟩ := edge
      have ⟨la, fa⟩ := (h.present a).1 ha
      have ⟨lb, fb⟩ := (h.present b).1 (by omega)
      exact .edge ⟨h.lt la, h.lt lb, fa, fb, h.scale, .inr ((h.edges a la b lt).1 le)⟩
    | refl => exact .refl _
    | symm _ ih => exact ih.symm
    | trans _ _ a b => exact a.trans b

theorem staircase_iff (hi : i < X.n) : X.staircase age (nth i) p ↔ Staircase (.ofDist D) i k e := by
  refine ⟨fun s => ?_, fun s => ⟨components_self.2 ((h.self_iff hi).2 s.1), fun y c => ?_⟩⟩
  · have present := (h.self_iff hi).1 s.1.1
    refine ⟨present, fun j c => ?_⟩
    have hj : j < X.n := ((h.present j).1 (by have := c.present; omega)).1
    exact (h.age_le hi hj).1 (s.2 _ ((h.components_iff hi hj).2 ⟨present, c⟩))
  · obtain ⟨j, hj, rfl⟩ := (h.points y).1 ((rips_coarsens X).right_lt c)
    exact (h.age_le hi hj).2 (s.2 j ((h.components_iff hi hj).1 c).2)

end SameGraph

section
variable (r : X.Ranking age nth size rank) (hd : ∀ x < X.n, ∀ y < X.n, X.d x y = X.d y x ∧ 0 ≤ X.d x y)
include r hd

theorem sameGraph (σ ε : α) (pos : 0 ≤ ε) :
    SameGraph X age nth ⟨σ, ε⟩ (fun i j => rank (X.d (nth i) (nth j))) (size σ) (rank ε) :=
  ⟨r.points, r.sorted, r.present σ, pos, fun x hx y hy => (hd x hx y hy).1, fun i hi j hj =>
    r.ranks _ ((r.points _).2 ⟨i, hi, rfl⟩) _ ((r.points _).2 ⟨j, by omega, rfl⟩) ε⟩

/-- The height is the rank of a distance, and the conquerors are the older points reached at that distance. -/
theorem conqueror_ranked (present : i < size σ) :
    conqueror (.ofDist fun i j => rank (X.d (nth i) (nth j))) (size σ) i =
      least fun j => j < X.n ∧ X.Conquers age σ (nth i) (nth j) := by
  have g := sameGraph r hd σ
  have g0 := g 0 (Std.le_refl _)
  have below {a} (ha : a < size σ) : a < X.n := ((r.present σ a).1 ha).1
  have hi := below present
  have older {j} (hj : j < X.n) : age (nth j) < age (nth i) ↔ j < i := by have := g0.age_le hi hj; omega
  cases eq : height (.ofDist fun i j => rank (X.d (nth i) (nth j))) (size σ) i with
  | none =>
    rw [conqueror, eq]
    refine (least_eq_none.2 fun j ⟨hj, c⟩ => ?_).symm
    have lt := (older hj).1 c.2.1
    exact least_eq_none.1 eq _ ⟨j, lt, Chain.edge ⟨lt, present, _, rfl, Nat.le_refl _⟩⟩
  | some h =>
    obtain ⟨⟨y, hy, c⟩, min⟩ := least_eq_some.1 eq
    obtain ⟨ε, pos, rfl⟩ : ∃ ε, 0 ≤ ε ∧ rank ε = h := by
      obtain rfl | ⟨a, b, _, lt, ha, rfl, le, c⟩ := c.at_length
      · omega
      · exact ⟨_, (hd _ (g0.lt (below ha)) _ (g0.lt (below (by omega)))).2,
          Nat.le_antisymm le (min _ ⟨y, hy, c⟩)⟩
    rw [conqueror, eq, Option.bind_some, Direct.least_connected]
    have ⟨reached, oldest⟩ := @Direct.oldest_spec (fun i j => rank (X.d (nth i) (nth j))) (size σ) (rank ε) i
    generalize Direct.oldest _ _ _ _ = q at *
    have lt : q < i := Nat.lt_of_le_of_lt (oldest y c) hy
    have hq := Nat.lt_trans lt hi
    have hy' := Nat.lt_trans hy hi
    refine (least_eq_some.2 ⟨⟨hq, g0.lt hq, (older hq).2 lt, fun z δ old e => ?_⟩,
      fun j ⟨hj, conquers⟩ => ?_⟩).symm
    · obtain ⟨j, hj, rfl⟩ := (r.points z).1 ((rips_coarsens X).right_lt e)
      have g := g δ (rips_self.1 e.1).2.2
      have := min _ ⟨j, (older hj).1 old, ((g.components_iff hi hj).1 e).2⟩
      exact (g.components_iff hi hq).2 ⟨present, reached.mono (Nat.le_refl _) this⟩
    · have := conquers.2.2 _ ε ((older hy').2 hy) (((g ε pos).components_iff hi hy').2 ⟨present, c⟩)
      exact oldest j (((g ε pos).components_iff hi hj).1 this).2

theorem ranks_agree (σ : α) (hi : i < X.n) :
    let Y := Space.ofDist fun i j => rank (X.d (nth i) (nth j))
    (∀ ε, 0 ≤ ε → ∀ j < X.n,
      components X.rips ⟨σ, ε⟩ (nth i) (nth j) ↔ i < size σ ∧ Connected Y (size σ) (rank ε) i j) ∧
    (∀ ε, X.staircase age (nth i) ⟨σ, ε⟩ ↔ 0 ≤ ε ∧ Staircase Y i (size σ) (rank ε)) ∧
    (i < size σ → conqueror Y (size σ) i = least fun j => j < X.n ∧ X.Conquers age σ (nth i) (nth j)) :=
  ⟨fun ε pos _ hj => (sameGraph r hd σ ε pos).components_iff hi hj,
    fun ε => ⟨fun s =>
      have pos := (staircase_present s).2.2
      ⟨pos, ((sameGraph r hd σ ε pos).staircase_iff hi).1 s⟩,
      fun ⟨pos, s⟩ => ((sameGraph r hd σ ε pos).staircase_iff hi).2 s⟩,
    conqueror_ranked r hd⟩

end

end Staircode.Treegrams
