import Staircode.Proofs.Kissing.Twelve
import Staircode.Proofs.Paper.SpanningTrees
/-! The edges of a minimum spanning tree at one point are pairwise at least 60 degrees apart, since the third
side of each triangle is a longest one. A point at the centre of a kissing configuration has as many as that
allows. -/
namespace Staircode.Kissing
open Lean.Grind SpanningTrees
variable {α : Type} [OrderedField α] {n k : Nat} {P : Nat → Nat → α} {d : Nat → Nat → Nat}
  {T : List (Nat × Nat)}

theorem square_le {a b : α} (pos : 0 ≤ a) (le : a ≤ b) : a * a ≤ b * b := by
  have := mul_nonneg (a := b - a) (b := b + a) (by grind) (by grind); grind

/-- With sides `r, s ≤ q`, the cosine of the angle between the first two is at most a half. -/
theorem cosine_le {r s q c : α} (hr : 0 < r) (hs : 0 < s) (rq : r ≤ q) (sq : s ≤ q)
    (law : q ^ 2 = r ^ 2 + s ^ 2 - 2 * (r * s * c)) : 2 * c ≤ 1 := by
  refine Classical.byContradiction fun h => ?_
  have := mul_pos (mul_pos hr hs) (b := 2 * c - 1) (by grind)
  have := square_le (Std.le_of_lt hr) rq; have := square_le (Std.le_of_lt hs) sq
  rcases Std.le_total (a := r) (b := s) with le | le
  · have := mul_nonneg (Std.le_of_lt hr) (OrderedAdd.sub_nonneg_iff.2 le); grind
  · have := mul_nonneg (Std.le_of_lt hs) (OrderedAdd.sub_nonneg_iff.2 le); grind

theorem degree_le (ranks : RanksEuclidean n P d (k + 1)) (t : MinimumSpanningTree d (k + 1) T) :
    (T.filter (·.1 = k)).length ≤ kissingBound n := by
  obtain ⟨length, mono, euclidean⟩ := ranks
  let toward a i := (P a i - P k i) / length (d k a)
  have radius {a} (h : (k, a) ∈ T) := euclidean k (by omega) a (t.1.edges _ h).1
  have expand {a b} (ha : (k, a) ∈ T) (hb : (k, b) ∈ T) :
      squaredEuclidean n (P a) (P b) = length (d k a) ^ 2 + length (d k b) ^ 2 -
        2 * (length (d k a) * length (d k b) * dot n (toward a) (toward b)) := by
    rw [(radius ha).2, (radius hb).2]
    have : length (d k a) * length (d k b) * dot n (toward a) (toward b) =
        sum n fun i => (P a i - P k i) * (P b i - P k i) := by
      have := Std.ne_of_lt (radius ha).1; have := Std.ne_of_lt (radius hb).1
      rw [dot, ← sum_scale]; exact sum_congr (by clear radius euclidean mono; grind)
    rw [this]; clear this radius euclidean mono
    unfold squaredEuclidean; induction n <;> grind [sum]
  have unit {a} (h : (k, a) ∈ T) : dot n (toward a) (toward a) = 1 := by
    rw [dot, sum_congr (f' := fun i => (length (d k a) ^ 2)⁻¹ * (P k i - P a i) ^ 2), sum_scale,
      ← squaredEuclidean, ← (radius h).2]
    all_goals have := Std.ne_of_lt (radius h).1; clear expand radius euclidean mono; grind
  have apart {a b} (ha : (k, a) ∈ T) (hb : (k, b) ∈ T) (lt : b < a) : 2 * dot n (toward a) (toward b) ≤ 1 :=
    cosine_le (radius ha).1 (radius hb).1 (mono _ _ (third_side t ha hb lt).1)
      (mono _ _ (third_side t ha hb lt).2)
      ((euclidean a (Nat.lt_succ_of_lt (t.1.edges _ ha).1) b lt).2.trans (expand ha hb))
  have distinct := (nodup t.1).filter (·.1 = k)
  have mem e (h : e ∈ T.filter (·.1 = k)) : e = (k, e.2) ∧ (k, e.2) ∈ T := by
    obtain ⟨_, _⟩ := e; simp at h; exact h.2 ▸ ⟨rfl, h.1⟩
  generalize T.filter _ = L at distinct mem
  replace mem x (hx : x < L.length) := mem _ (List.getElem_mem hx)
  refine Directions.le_kissingBound (W := fun x => toward (L[x]?.getD (0, 0)).2)
    ⟨fun x hx => by simpa [hx] using unit (mem x hx).2, fun x hx y hy ne => ?_⟩
  simp only [List.getElem?_eq_getElem, hx, hy, Option.getD_some]
  rcases Nat.lt_trichotomy L[y].2 L[x].2 with lt | eq | lt
  · exact apart (mem x hx).2 (mem y hy).2 lt
  · exact (ne ((List.getElem_inj distinct).1 (by rw [(mem y hy).1, eq, ← (mem x hx).1]))).elim
  · rw [dot_comm]; exact apart (mem y hy).2 (mem x hx).2 lt

theorem new_edges (ranks : RanksEuclidean n P d (k + 1)) (t : MinimumSpanningTree d (k + 1) T) :
    (T.filter (·.1 = k)).length ≤ kissingBound n ∧
    (∀ a b, (k, a) ∈ T → (k, b) ∈ T → b < a → d k a ≤ d a b ∧ d k b ≤ d a b) ∧
    ∀ S, MinimumSpanningTree d k S → DistinctLengths d k → ∀ e ∈ T, e ∉ S → e.1 = k :=
  ⟨degree_le ranks t, fun _ _ => third_side t, fun _ s distinct _ => SpanningTrees.new_edges s t distinct⟩

/-- If the edges at the last point are all shortest ones, they are a minimum spanning tree. -/
theorem star_minimum {r} (own : ∀ y < k, d k y = r) (least : ∀ v < k + 1, ∀ y < v, r ≤ d v y) :
    MinimumSpanningTree d (k + 1) ((List.range k).map (k, ·)) := by
  have centre x (lt : x < k + 1) : Joins ((List.range k).map (k, ·)) k x := by
    by_cases h : x = k
    · exact h ▸ .refl _
    · exact .edge (by simp; omega)
  refine ⟨⟨by grind, by simp, fun x lt => (centre x lt).symm.trans (centre 0 (by omega))⟩, fun S s => ?_⟩
  have bound (S : List (Nat × Nat)) (h : ∀ e ∈ S, r ≤ d.uncurry e) :
      S.length * r ≤ (S.map d.uncurry).sum := by
    induction S <;> simp_all [Nat.succ_mul] <;> omega
  have := bound S fun e h => least _ (s.edges e h).2 _ (s.edges e h).1
  rw [List.map_map,
    List.map_congr_left (f := d.uncurry ∘ (k, ·)) (g := fun _ => r) fun y h => own y (List.mem_range.1 h)]
  simpa [s.length, List.map_const'] using this

/-- Squared distances, where the axis `i` is stretched by the root of `stretch i`. -/
def latticeDistance (n : Nat) (stretch : List Nat) (points : List (List Int)) (v y : Nat) : Nat :=
  ((List.range n).map fun i =>
    stretch.getD i 1 * ((points.getD v []).getD i 0 - (points.getD y []).getD i 0).natAbs ^ 2).sum

theorem ranks_lattice {root : Nat → α} (roots : ∀ r, 0 ≤ root r ∧ root r ^ 2 = (r : α)) (stretch points)
    (pos : ∀ v < k, ∀ y < v, 0 < latticeDistance n stretch points v y) :
    RanksEuclidean n (fun v i => root (stretch.getD i 1) * ((points.getD v []).getD i 0 : Int))
      (latticeDistance n stretch points) k := by
  have mono a b (le : a ≤ b) : root a ≤ root b := Classical.byContradiction fun h => by
    have := OrderedRing.natCast_le_natCast_of_le (R := α) a b le
    have := roots a; have := roots b
    clear roots pos
    have := mul_pos (a := root a - root b) (b := root a + root b) (by grind) (by grind)
    grind
  refine ⟨root, mono, fun v hv y lt => ⟨?_, ?_⟩⟩
  · have := OrderedRing.pos_natCast_of_pos (R := α) _ (pos v hv y lt)
    have := roots (latticeDistance n stretch points v y)
    generalize root _ = s at *; generalize (latticeDistance .. : α) = r at *
    clear roots pos mono
    by_cases s = 0 <;> grind
  · rw [(roots _).2, latticeDistance, squaredEuclidean]
    clear pos mono
    induction n with
    | zero => exact Semiring.natCast_zero
    | succ n ih =>
      have square (z : Int) : ((z.natAbs ^ 2 : Nat) : α) = (z : α) * z := by
        rw [← Ring.intCast_natCast, Nat.pow_two, Int.natAbs_mul_self, Ring.intCast_mul]
      simp only [List.range_succ, List.map_append, List.sum_append, List.map, List.sum_singleton, sum, ← ih,
        Semiring.natCast_add, Semiring.natCast_mul, square, Ring.intCast_sub, ← (roots (stretch.getD n 1)).2]
      clear ih square roots; grind

/-- The centres of a segment, a hexagon and a cuboctahedron. -/
theorem degree_reached (low : 1 ≤ n) (high : n ≤ 3) (roots : ∀ r : α, 0 ≤ r → ∃ s : α, 0 ≤ s ∧ s ^ 2 = r) :
    ∃ (P : Nat → Nat → α) (d : Nat → Nat → Nat) (k : Nat) (T : List (Nat × Nat)),
      RanksEuclidean n P d (k + 1) ∧ MinimumSpanningTree d (k + 1) T ∧
      (T.filter (·.1 = k)).length = kissingBound n := by
  obtain ⟨root, roots⟩ := Classical.skolem.1 fun r : Nat => roots r OrderedRing.natCast_nonneg
  suffices ∃ stretch points r, 0 < r ∧
      (∀ y < kissingBound n, latticeDistance n stretch points (kissingBound n) y = r) ∧
      ∀ v < kissingBound n + 1, ∀ y < v, r ≤ latticeDistance n stretch points v y by
    obtain ⟨stretch, points, r, pos, own, least⟩ := this
    exact ⟨_, _, _, _, ranks_lattice roots stretch points fun v hv y lt =>
      Nat.lt_of_lt_of_le pos (least v hv y lt),
      star_minimum own least, by rw [List.filter_eq_self.2 (by simp)]; simp⟩
  obtain rfl | rfl | rfl : n = 1 ∨ n = 2 ∨ n = 3 := by omega
  · exact ⟨[], [[1], [-1]], 1, by decide +kernel⟩
  · exact ⟨[1, 3], [[2, 0], [1, 1], [-1, 1], [-2, 0], [-1, -1], [1, -1]], 4, by decide +kernel⟩
  · exact ⟨[], [[1, 1], [1, -1], [-1, 1], [-1, -1]].flatMap fun p => [0 :: p, p ++ [0], p.intersperse 0], 2,
      by decide +kernel⟩

end Staircode.Kissing
