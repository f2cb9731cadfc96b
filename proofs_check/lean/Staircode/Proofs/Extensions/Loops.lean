import Staircode.Proofs.Betti.Edges
import Staircode.Proofs.Extensions.Obstruction
/-! H1. On six points, two squares are born at incomparable grades. At one later grade they are homologous,
and at another only the second is filled. On five points there is no room for that. -/
namespace Staircode.Extensions
open Betti Treegrams
variable {α F P : Type} [OrderedField α] [Lean.Grind.Field F] {n : Nat} {K : Graphs P} {p q : P} {u : Nat → F}

theorem triangles_subspace : IsSubspace ((loops F n K).boundaries p) :=
  ⟨fun _ s _ => s.zero, fun r b c V s h => s.add r (b V s h) (c V s h)⟩

theorem cycles_subspace : IsSubspace ((loops F n K).chains p) :=
  inter_subspace (supported_subspace _) ⟨combine_zero fun _ _ => rfl, fun r b c z => by
    rw [combine_add, b z, c z]; grind⟩

theorem loops_mono (sub : ∀ x y, K p x y → K q x y) :
    ((loops F n K).chains p u → (loops F n K).chains q u) ∧
    ((loops F n K).boundaries p u → (loops F n K).boundaries q u) :=
  ⟨fun h => ⟨fun e ne => (h.1 e ne).imp_right (·.imp_right (sub _ _)), h.2⟩, fun h V s triangles =>
    h V s fun v hv y hy x hx a b c => triangles v hv y hy x hx (sub _ _ a) (sub _ _ b) (sub _ _ c)⟩

theorem triangle_is_cycle (b : (loops F n K).boundaries p u) : (loops F n K).chains p u := by
  refine b _ cycles_subspace fun v hv y hy x hx vy vx yx => ?_
  have first := pair_number hy hv
  have second := pair_number (Nat.lt_trans hx hy) hv
  have third := pair_number hx (Nat.lt_trans hy hv)
  refine mem_congr (b := fun e => point (v * n + y) e + -1 * point (v * n + x) e + 1 * point (y * n + x) e)
    ⟨(supported_subspace _).add _ ((supported_subspace _).add _ (supported_point ?_) (supported_point ?_))
      (supported_point ?_), fun z => ?_⟩ (by grind)
  · simp only [first, hy, vy, and_self]
  · simp only [second, Nat.lt_trans hx hy, vx, and_self]
  · simp only [third, hx, yx, and_self]
  · rw [combine_add, combine_add, combine_point first.1, combine_point second.1, combine_point third.1]
    simp only [edgeBoundary, first, second, third]
    clear first second third; grind

theorem loops_finite [LE P] (h : IsFiltration n K) : (loops F n K).Finite :=
  ⟨⟨fun _ => cycles_subspace, fun _ => triangles_subspace, triangle_is_cycle,
    fun le => (loops_mono fun _ _ => h.mono le).1, fun le => (loops_mono fun _ _ => h.mono le).2⟩,
    fun _ => ⟨n * n, fun _ c e le => Classical.not_not.1 fun ne => Nat.not_lt.2 le (c.1 e ne).1⟩⟩

theorem combine_list {N} {g : Nat → Nat → F} {L : List Nat} (nodup : L.Nodup) (on : On N u)
    (support : ∀ e, e ∉ L → u e = 0) (z) : combine N u g z = sumOver (fun e => u e * g e z) L := by
  induction L generalizing u with
  | nil => exact combine_zero (fun e _ => support e (by simp)) z
  | cons e L ih =>
    have := ih (u := fun i => u i + -u e * point e i) (List.nodup_cons.1 nodup).2
      (fun i le => by have := on i le; grind [point]) fun i _ => by have := support i; grind [point]
    have same (T : List Nat) (out : e ∉ T) : sumOver (fun i => (u i + -u e * point e i) * g i z) T =
        sumOver (fun i => u i * g i z) T := by clear this ih; induction T <;> grind [sumOver, point]
    rw [combine_add, same L (List.nodup_cons.1 nodup).1] at this
    rw [sumOver, ← this]
    by_cases lt : e < N
    · rw [combine_point lt]; grind
    · rw [on e (by omega)]; grind

/-- The equations of a cycle whose edges are listed. -/
theorem cycle_equations (L : List Nat) (h : (loops F n K).chains p u)
    (listed : L.Nodup ∧ ∀ e < n * n, e % n < e / n → K p (e / n) (e % n) → e ∈ L) :
    (∀ e, e ∉ L → u e = 0) ∧ ∀ z, sumOver (fun e => u e * edgeBoundary n e z) L = 0 :=
  have support (e) (out : e ∉ L) : u e = 0 := Classical.not_not.1 fun ne =>
    out (listed.2 e (h.1 e ne).1 (h.1 e ne).2.1 (h.1 e ne).2.2)
  ⟨support, fun z => (combine_list listed.1
    (fun e le => Classical.not_not.1 fun ne => Nat.not_lt.2 le (h.1 e ne).1) support z).symm.trans (h.2 z)⟩

/-! ### Six points -/

def sixPoints := lower [[], [18], [21, 14], [17, 22, 13], [23, 12, 20, 15], [19, 10, 24, 16, 11]]

abbrev sixGraph (p : Nat × Nat) := graph sixPoints p.1 p.2

theorem triangle (p v y x) (h : v < 6 ∧ y < v ∧ x < y ∧ sixGraph p v y ∧ sixGraph p v x ∧ sixGraph p y x) :
    (loops F 6 sixGraph).boundaries p
    fun e => point (v * 6 + y) e - point (v * 6 + x) e + point (y * 6 + x) e :=
  fun _ _ all => all v h.1 y h.2.1 x h.2.2.1 h.2.2.2.1 h.2.2.2.2.1 h.2.2.2.2.2

/-- An edge in no triangle is in no boundary. -/
theorem free_edge {p} (e) (b : (loops F 6 sixGraph).boundaries p u)
    (free : ∀ v ∈ List.range 6, ∀ y < v, ∀ x < y,
    decide (sixGraph p v y) && decide (sixGraph p v x) && decide (sixGraph p y x) →
      e ∉ [v * 6 + y, v * 6 + x, y * 6 + x]) : u e = 0 :=
  b (· e = 0) ⟨rfl, by grind⟩ fun v hv y hy x hx vy vx yx => by
    have := free v (List.mem_range.2 hv) y hy x hx
      (by simp only [Bool.and_eq_true, decide_eq_true_eq]; exact ⟨⟨vy, vx⟩, yx⟩)
    clear free vy vx yx; grind [point]

theorem six_maps : let M := loops F 6 sixGraph
    Injects M (5, 15) (6, 19) ∧ Surjects M (4, 18) (6, 19) ∧ Injects M (4, 18) (5, 20) ∧
      ¬ Injects M (5, 15) (5, 20) := by
  refine ⟨fun u chain dies => ?_, fun u chain => ?_, fun u chain dies => ?_, fun h => ?_⟩
  · obtain ⟨support, sums⟩ := cycle_equations [13, 20, 25, 27] chain (by decide)
    have zero := free_edge 13 dies (by decide)
    have a := sums 1; have b := sums 2; have c := sums 3
    simp [sumOver, edgeBoundary, point] at a b c
    exact triangles_subspace.of_zero fun e => by have := support e; clear support sums; grind
  · obtain ⟨support, sums⟩ := cycle_equations [6, 13, 18, 20, 25, 27, 30, 31, 33, 34] chain (by decide)
    have s := triangles_subspace (F := F) (n := 6) (K := sixGraph) (p := (6, 19))
    let square (e) : F := point 6 e + point 13 e + point 20 e - point 18 e
    have listed (e) (out : e ∉ [6, 13, 18, 20]) : square e = 0 := by grind [point]
    have cycle : (loops F 6 sixGraph).chains (4, 18) square := by
      refine ⟨fun e ne => ?_, fun z => ?_⟩
      · have := Classical.not_not.1 (mt (listed e) ne); clear ne; revert e; decide
      rw [combine_list (by decide) (fun e _ => listed e (by simp; omega)) listed]
      simp [sumOver, edgeBoundary, square, point.eq_1 _ 6, point.eq_1 _ 13, point.eq_1 _ 18, point.eq_1 _ 20]
      clear support sums listed; grind
    refine ⟨_, cycles_subspace.of_mul (u 13) cycle fun _ => rfl, s.of_add (u 27)
      (s.add (u 25) (s.add (u 18 + u 13) (s.add (u 6 - u 13) s.zero (triangle _ 5 1 0 (by decide)))
        (triangle _ 5 3 0 (by decide))) (triangle _ 5 4 1 (by decide))) (triangle _ 5 4 3 (by decide))
          fun e => ?_⟩
    have a := sums 0; have b := sums 1; have c := sums 2; have d := sums 3; have f := sums 4
    simp [sumOver, edgeBoundary, point] at a b c d f
    by_cases mem : e ∈ [6, 13, 18, 20, 25, 27, 30, 31, 33, 34]
    · clear support sums listed cycle s chain
      simp only [List.mem_cons, List.not_mem_nil, or_false] at mem
      rcases mem with h | h | h | h | h | h | h | h | h | h <;> simp [h, square, point] <;> grind
    · rw [support e mem]
      simp only [List.mem_cons, List.not_mem_nil, or_false, not_or] at mem
      simp [square, point, mem]; clear support sums listed cycle s chain a b c d f mem; grind
  · obtain ⟨support, sums⟩ := cycle_equations [6, 13, 18, 20] chain (by decide)
    have zero := free_edge 6 dies (by decide)
    have a := sums 0; have b := sums 1; have c := sums 2
    simp [sumOver, edgeBoundary, point] at a b c
    exact triangles_subspace.of_zero fun e => by have := support e; clear support sums; grind
  · let square (e) : F := point 13 e + point 20 e + point 27 e - point 25 e
    have dies : (loops F 6 sixGraph).boundaries (5, 20) square :=
      triangles_subspace.of_add 1 (triangle _ 4 2 1 (by decide)) (triangle _ 4 3 2 (by decide)) (by grind)
    have := free_edge 13 (h square ⟨fun e ne => by
      have : e ∈ [13, 20, 25, 27] := by grind [point]
      clear ne; revert e; decide, (triangle_is_cycle dies).2⟩ dies) (by decide)
    grind [point]

theorem loops_example : ∃ X : Augmented α, X.n = 6 ∧ X.Metric ∧ X.Sorted ∧
    ¬ HasStaircode (loops F X.n X.rips) Plane.IsLine := by
  let X : Augmented α := ofTable 6 (fun x => num (x + 1)) sixPoints
  have table {φ : Nat → α} (h : ∀ {a e}, num a ≤ φ e ↔ a ≤ e) (k e) (le : k ≤ 6) :
      X.rips ⟨φ k, φ e⟩ = sixGraph (k, e) := rips_table le (fun _ => h) fun _ => h
  have line (k e k' e') (h : k ≤ k' ∧ e ≤ e') :
    Through Plane.IsLine ⟨(num k : α), num e⟩ ⟨above k', above e'⟩ :=
    plane_through (lt_above h.1) (lt_above h.2)
  refine ⟨X, rfl, table_metric (by decide), fun _ _ _ lt => num_lt.2 (Nat.succ_lt_succ lt),
    obstruction (loops_finite (rips_filtration X)).1 (line 5 15 6 19 (by omega)) (line 4 18 6 19 (by omega))
      (line 5 15 5 20 (by omega)) (line 4 18 5 20 (by omega)) ?_⟩
  simp only [Injects, Surjects, PersistenceModule.Equal, loops, table num_le 5 15 (by omega),
    table num_le 4 18 (by omega), table le_above 6 19 (by omega), table le_above 5 20 (by omega)]
  exact six_maps

/-! ### Five points -/

theorem no_loop_on_three (few : ∀ v y, K p v y → v < 3) (chain : (loops F n K).chains p u) :
    (loops F n K).boundaries p u := by
  by_cases small : n < 2
  · refine triangles_subspace.of_zero fun e => Classical.not_not.1 fun ne => ?_
    have := Nat.div_lt_of_lt_mul (chain.1 e ne).1; have := (chain.1 e ne).2.1; omega
  have number (v y) (lt : y < 2) : (v * n + y) / n = v ∧ (v * n + y) % n = y :=
    (Nat.div_mod_unique (by omega)).2 ⟨by grind, by omega⟩
  obtain ⟨support, sums⟩ :=
    cycle_equations [1 * n + 0, 2 * n + 0, 2 * n + 1] chain ⟨by simp; omega, fun e _ lt edge => by
    have := few _ _ edge; have := Nat.div_add_mod e n
    rcases (by omega : e / n = 1 ∨ e / n = 2) with h | h <;> simp only [h] at * <;> simp <;> omega⟩
  have a := sums 0; have b := sums 1
  simp only [sumOver, edgeBoundary, number 1 0 (by omega), number 2 0 (by omega),
    number 2 1 (by omega)] at a b
  simp [point] at a b
  clear number sums
  by_cases zero : u n = 0
  · exact triangles_subspace.of_zero fun e => by have := support e; clear support; grind
  have vy := chain.1 (2 * n + 1) (by grind)
  have vx := chain.1 (2 * n + 0) (by grind)
  have yx := chain.1 (1 * n + 0) (by grind)
  have three : 2 < n := Nat.lt_of_mul_lt_mul_right vx.1
  simp only [pair_number (by omega : 1 < 2) three, pair_number (by omega : 0 < 2) three,
    pair_number (by omega : 0 < 1) (by omega : 1 < n)] at vy vx yx
  refine triangles_subspace.of_mul (u n)
    (fun _ _ all => all 2 three 1 (by omega) 0 (by omega) vy.2.2 vx.2.2 yx.2.2) fun e => ?_
  have := support e; clear support vy vx yx few; grind [point]

/-- If two grades map isomorphically to `b`, and matching classes die together at `c`, the ranks agree. -/
theorem ranks_equal [LE P] {M : PersistenceModule F P} {a a' b c m} (f : M.Finite) (le : a ≤ b) (le' : a' ≤ b)
    (onto : Surjects M a b) (onto' : Surjects M a' b)
    (together : ∀ u v, M.chains a u → M.chains a' v → M.Equal b u v → (M.boundaries c u ↔ M.boundaries c v)) :
    HasDimension (M.chains a) (M.boundaries c) m ↔ HasDimension (M.chains a') (M.boundaries c) m := by
  have s := f.chains_subspace
  have t := f.boundaries_subspace c
  have forth {u} (h : M.chains a u) := onto' u (f.chains_mono le h)
  have back {v} (h : M.chains a' v) := onto v (f.chains_mono le' h)
  have := dim_relation (V₀ := fun u => M.chains a u ∧ M.boundaries c u)
    (W₀ := fun v => M.chains a' v ∧ M.boundaries c v)
    (fun u v => M.chains a u ∧ M.chains a' v ∧ ∃ w, M.chains a' w ∧ M.Equal b u w ∧ M.Equal c w v)
    ⟨⟨(s a).zero, (s a').zero, _, (s a').zero, f.refl, f.refl⟩,
      fun r ⟨u, v, _, w, e, g⟩ ⟨u', v', _, w', e', g'⟩ =>
      ⟨(s a).add r u u', (s a').add r v v', _, (s a').add r w w', f.add r e e', f.add r g g'⟩⟩
    (chains_finite f a) (chains_finite f a')
    (fun u => ⟨fun h => let ⟨w, hw, e⟩ := forth h; ⟨w, h, hw, w, hw, e, f.refl⟩, fun ⟨_, h, _⟩ => h⟩)
    (fun v => ⟨fun h => let ⟨u, hu, e⟩ := back h; ⟨u, hu, h, v, h, f.symm e, f.refl⟩, fun ⟨_, _, h, _⟩ => h⟩)
    (fun u => and_congr_right fun h => ⟨fun dies => let ⟨w, hw, e⟩ := forth h
        ⟨(s a').zero, w, hw, e, t.sub ((together u w h hw e).1 dies) t.zero⟩,
      fun ⟨_, w, hw, e, g⟩ => (together u w h hw e).2 (f.boundary g t.zero)⟩)
    fun v => ⟨fun h => ⟨(s a).zero, h.1, _, (s a').zero, f.refl, t.sub t.zero h.2⟩,
      fun ⟨_, h, w, hw, e, g⟩ => ⟨h, f.boundary (f.symm g) ((together _ w (s a).zero hw e).1 t.zero)⟩⟩
  rw [hasDimension_iff (chains_finite f a) t, hasDimension_iff (chains_finite f a') t]; omega

theorem five_points {X : Augmented α} {a a' b c : Plane α} (five : X.n ≤ 5)
    (sorted : ∀ x < X.n, ∀ y < x, X.f y ≤ X.f x) (le : a ≤ b ∧ a' ≤ b ∧ a ≤ c ∧ a' ≤ c)
    (h : ∀ p ∈ [a, a'], Injects (loops F X.n X.rips) p b ∧ Surjects (loops F X.n X.rips) p b) (m) :
    HasDimension ((loops F X.n X.rips).chains a) ((loops F X.n X.rips).boundaries c) m ↔
      HasDimension ((loops F X.n X.rips).chains a') ((loops F X.n X.rips).boundaries c) m := by
  have f := loops_finite (F := F) (rips_filtration X)
  let M := loops F X.n X.rips
  let Sub (p q) := ∀ x y, X.rips p x y → X.rips q x y
  let Few (p) := ∀ v y, X.rips p v y → v < 3
  have comparable {p q : Plane α} (hp : ¬ Few p) (hq : ¬ Few q)
    (same : X.n = 5 → (X.f 4 ≤ p.σ ↔ X.f 4 ≤ q.σ)) : Sub p q ∨ Sub q p := by
    have early {p} (hp : ¬ Few p) (x) (lt : x < 4) : X.f x ≤ p.σ := by
      obtain ⟨v, ⟨y, e⟩, le⟩ : ∃ v, (∃ y, X.rips p v y) ∧ 3 ≤ v := by simpa [Few] using hp
      rcases (by omega : x = v ∨ x < v) with rfl | lt
      · exact e.2.2.1
      · exact Std.le_trans (sorted v e.1 x lt) e.2.2.1
    have points (x) (lt : x < X.n) : X.f x ≤ p.σ ↔ X.f x ≤ q.σ := by
      rcases (by omega : x < 4 ∨ x = 4) with h | rfl
      · exact iff_of_true (early hp x h) (early hq x h)
      · exact same (by omega)
    refine (Std.le_total (a := p.ε) (b := q.ε)).imp (fun le x y e => ?_) fun le x y e => ?_ <;>
      (have := points x e.1; have := points y e.2.1; clear points early h sorted same hp hq
       simp only [Augmented.rips] at e ⊢; grind)
  have cases : Few a ∨ Few a' ∨ (Sub a a' ∨ Sub a' a) ∨ Sub b c ∨ Sub c b := by
    refine Classical.or_iff_not_imp_left.2 fun ha => Classical.or_iff_not_imp_left.2 fun ha' => ?_
    have later {q} (le : a ≤ q) : ¬ Few q :=
      fun few => ha fun v y e => few v y ((rips_filtration X).mono le e)
    by_cases last : X.f 4 ≤ a.σ ∨ X.f 4 ≤ a'.σ
    · exact .inr (comparable (later le.1) (later le.2.2.1) fun _ => iff_of_true
        (last.elim (Std.le_trans · le.1.1) (Std.le_trans · le.2.1.1))
        (last.elim (Std.le_trans · le.2.2.1.1) (Std.le_trans · le.2.2.2.1)))
    · exact .inl (comparable ha ha' fun _ => iff_of_false (last <| .inl ·) (last <| .inr ·))
  obtain ⟨into, onto⟩ := h a (by simp)
  obtain ⟨into', onto'⟩ := h a' (by simp)
  refine ranks_equal f le.1 le.2.1 onto onto' fun u v hu hv e => ?_
  -- Either the two are equal at `c`, or whichever dies at `c` dies at `b`.
  have equal (e : M.Equal c u v) : M.boundaries c u ↔ M.boundaries c v :=
    ⟨f.boundary (f.symm e), f.boundary e⟩
  have both (dies : M.boundaries b u ∨ M.boundaries b v) : M.boundaries c u ∧ M.boundaries c v :=
    have := dies.elim id (f.boundary e)
    ⟨f.boundaries_mono le.2.2.1 (into u hu this),
      f.boundaries_mono le.2.2.2 (into' v hv (f.boundary (f.symm e) this))⟩
  rcases cases with few | few | (sub | sub) | sub | sub
  · exact (both (.inl (f.boundaries_mono le.1 (no_loop_on_three few hu)))).elim iff_of_true
  · exact (both (.inr (f.boundaries_mono le.2.1 (no_loop_on_three few hv)))).elim iff_of_true
  · exact equal (f.boundaries_mono le.2.2.2 (into' _ (cycles_subspace.sub ((loops_mono sub).1 hu) hv) e))
  · exact equal (f.boundaries_mono le.2.2.1 (into _ (cycles_subspace.sub hu ((loops_mono sub).1 hv)) e))
  · exact equal ((loops_mono sub).2 e)
  · exact ⟨fun d => (both (.inl ((loops_mono sub).2 d))).2, fun d => (both (.inr ((loops_mono sub).2 d))).1⟩

end Staircode.Extensions
