import Staircode.Proofs.Betti.Edges
import Staircode.Proofs.Strata.Orders
import Staircode.Proofs.Summands.Largest
/-! A summand of `n - 2` points. It is spanned by the chains `e i = i - 0` of the middle points. Where `e i`
dies, nothing else has, so in any decomposition `e i` lies in one part. The youngest point makes all `e i`
equal and not zero, so they lie in the same part. -/
namespace Staircode.Summands
open Betti PersistenceModule Treegrams
open Diagram (rips_finite)
variable {α F : Type} [OrderedField α] [Lean.Grind.Field F] {X : Augmented α} {z q i : Nat} {p : Plane α}
  {c : Nat → F} {A B : Plane α → (Nat → F) → Prop} {t : α}

/-- The middle points join the youngest by the scale `t`, and the oldest only later. The edge to the oldest is
the shortest when each is born. -/
structure Fan (X : Augmented α) (z q : Nat) (t : α) : Prop extends Youngest X z q where
  near : ∀ i < z, 0 < i → X.d z i ≤ t
  far : ∀ i ≤ z, 0 < i → t < X.d i 0
  shortest : ∀ i < z, 0 < i → ∀ v ≤ i, ∀ y < v, X.d v y ≤ X.d i 0 → v = i ∧ y = 0

variable (F) in
/-- What is left without the oldest and the youngest point. -/
def middle (X : Augmented α) (z q : Nat) : Plane α → (Nat → F) → Prop :=
  Kernel ((homology F X.rips).submodule (Kernel (homology F X.rips) X.n (fun _ => 1) fun _ => True)) X.n
    (point z) (·.ε < X.d z q)

theorem sum_trans {P} [LE P] {M : PersistenceModule F P} {A B C D} (h : M.IsSumOf A B)
    (g : (M.submodule A).IsSumOf C D) : M.IsSumOf C fun p => Plus (D p) (B p) := by
  have b := left_subspace (sum_symm h)
  have d := left_subspace (sum_symm g)
  refine ⟨g.left, ⟨fun p => plus_subspace (d p) (b p), g.left.boundaries_subspace,
    fun e => .right (d _) (h.right.boundaries_le e),
    fun le ⟨v, hd, hb⟩ => ⟨v, g.right.chains_mono le hd, h.right.chains_mono le hb⟩, g.left.boundaries_mono⟩,
    fun {p c} => h.sum.trans ⟨fun ⟨a, ha, hb⟩ => ?_, fun ⟨u, hc, v, hd, hb⟩ => ?_⟩,
      fun {p c} hc ⟨v, hd, hb⟩ => ?_⟩
  · obtain ⟨u, hc, hd⟩ := g.sum.1 ha
    exact ⟨u, hc, _, hd, mem_congr hb (by grind)⟩
  · exact ⟨fun i => u i + v i, g.sum.2 ⟨u, hc, mem_congr hd (by grind)⟩, mem_congr hb (by grind)⟩
  · have := h.apart ((left_subspace h p).sub (left_le g hc) (left_le (sum_symm g) hd)) hb
    exact g.apart hc ((d p).of_add 1 hd (g.right.boundaries_le this) (by grind))

theorem middle_summand (h : Youngest X z q) : ∃ B, (homology F X.rips).IsSumOf (middle F X z q) B := by
  have := h.older; have := h.last
  have first := h.oldest.splits (rips_finite (F := F) X).1
    ((h.chains_at (Nat.zero_le z) (Std.le_refl _)).2 (On.point (by omega)))
  have r := h.youngest (F := F)
  exact ⟨_, sum_trans first (Retract.splits ⟨r.one, fun no c => r.unborn no c.1, r.flat, r.dies, r.down,
    r.alive⟩ first.left ⟨(h.chains_at (Nat.le_refl z) (Std.le_refl _)).2
      ((On.subspace _).sub (On.point (by omega)) (On.point (by omega))),
      fun _ => by rw [dot_sub, dot_point (by omega), dot_point (by omega)]; grind⟩)⟩

def spoke (i x : Nat) : F := point i x - point 0 x

theorem spoke_mem (h : Youngest X z q) (lt : i < z) : middle F X z q ⟨X.f i, 0⟩ (spoke i) := by
  have := h.last; have := h.three
  unfold spoke
  exact ⟨⟨(h.chains_at (Nat.le_of_lt lt) (Std.le_refl _)).2
      ((On.subspace _).sub (On.point (by omega)) (On.point (by omega))),
    fun _ => by rw [dot_sub, dot_point (by omega), dot_point (by omega)]; grind⟩,
    fun _ => by rw [dot_coordinate (by omega)]; grind [point]⟩

namespace Fan
variable (h : Fan X z q t)
include h

theorem spoke_in_part (sum : ((homology F X.rips).submodule (middle F X z q)).IsSumOf A B) (lt : i < z)
    (pos : 0 < i) : A ⟨X.f i, 0⟩ (spoke i) ∨ B ⟨X.f i, 0⟩ (spoke i) := by
  obtain ⟨a, ha, hb⟩ := sum.sum.1 (spoke_mem h.1 lt)
  have le := Nat.le_of_lt lt
  have dies := part_dies (p := ⟨X.f i, 0⟩) (q := ⟨X.f i, X.d i 0⟩) sum
    ⟨Std.le_refl _, Std.le_of_lt (h.positive le (Nat.zero_le z) (by omega)).2⟩ ha hb
    (h.edge le pos (Std.le_refl _) (Std.le_refl _))
  obtain ⟨r, e⟩ := h.boundary_le (V := fun c => ∃ r : F, ∀ x, c x = r * spoke i x) dies
    ⟨⟨0, by grind⟩, fun s ⟨r, e⟩ ⟨r', e'⟩ => ⟨r + s * r', fun x => by simp only [e x, e' x]; grind⟩⟩
    fun v hv y older born short => by
      obtain ⟨rfl, rfl⟩ := h.shortest i lt pos v ((h.f_le hv le).1 born) y older short
      exact ⟨1, by grind [spoke]⟩
  by_cases zero : r = 0
  · exact .inr (mem_congr hb fun x => by rw [e x, zero]; grind)
  · exact .inl ((left_subspace sum _).of_mul r⁻¹ ha fun x => by rw [e x]; grind)

theorem spoke_alive (pos : 0 < i) : ¬ (homology F X.rips).boundaries ⟨X.f z, t⟩ (spoke i) := fun b => by
  have : spoke i 0 = (0 : F) := h.boundary_le (V := (· 0 = 0)) b ⟨rfl, by grind⟩ fun v hv y lt _ short => by
    have := h.far v hv (by omega)
    clear h b; grind [point]
  grind [spoke, point]

theorem other_is_zero (sum : ((homology F X.rips).submodule (middle F X z q)).IsSumOf A B)
    (first : A ⟨X.f 1, 0⟩ (spoke 1)) : ((homology F X.rips).submodule B).IsZero := by
  have three := h.three; have last := h.last; have older := h.older
  have up {i} (lt : i < z) : (⟨X.f i, 0⟩ : Plane α) ≤ ⟨X.f z, t⟩ :=
    ⟨(h.f_le (by omega) (by omega)).2 (by omega), Std.le_trans
      (Std.le_of_lt (h.positive (x := z) (y := 1) (by omega) (by omega) (by omega)).2)
        (h.near 1 three (by omega))⟩
  have near {i} (lt : i < z) (pos : 0 < i) := sum.left.boundaries_le
    (h.edge (F := F) (Nat.le_refl z) lt (Std.le_refl _) (h.near i lt pos))
  have all {i} (lt : i < z) (pos : 0 < i) : A ⟨X.f i, 0⟩ (spoke i) :=
    (h.spoke_in_part sum lt pos).resolve_right fun other => h.spoke_alive (F := F) pos <| sum.apart
      ((left_subspace sum _).of_add 1 (sum.left.chains_mono (up three) first)
        ((left_subspace sum _).sub (near three (by omega)) (near lt pos)) (by grind [spoke]))
      (sum.right.chains_mono (up lt) other)
  have s := left_subspace sum
  have spanned {p c} (chain : (homology F X.rips).chains p c) (zero : dot X.n (fun _ => 1) c = 0)
      (old : c z = 0) : A p c :=
    of_differences (S := fun x => X.rips p x x ∧ x < z) (s p) (fun x mem pos =>
      sum.left.chains_mono ((h.present_iff (by omega)).1 mem.1) (all mem.2 pos)) (fun _ mem => mem.1.1)
      (fun x ne =>
        ⟨chain x ne, Nat.lt_of_le_of_ne (by have := (chain x ne).1; omega) fun e => ne (e ▸ old)⟩) zero
  intro p c b
  obtain ⟨⟨chain, zero⟩, young⟩ := left_le (sum_symm sum) b
  refine sum.apart ?_ b
  by_cases e : c z = 0
  · exact spanned chain (zero trivial) e
  have l := (rips_finite (F := F) X).1
  have dead := (h.youngest (F := F)).dies ((h.present_iff (Nat.le_refl z)).1 (chain z e))
    fun alive => e ((dot_coordinate (by omega)).symm.trans (young alive))
  refine (s p).of_add (c z) (spanned ((l.chains_subspace p).add (-c z) chain (l.boundaries_le dead))
    ((kernel_subspace _ _).add _ (zero trivial) (h.oldest.flat trivial dead)) ?_)
      (sum.left.boundaries_le dead)
    fun _ => by clear h; grind
  simp only [point, if_neg (Nat.ne_of_gt older), if_true]; grind

theorem summand : (homology F X.rips).HasSummand ⟨X.f z, 0⟩ (z - 1) := by
  obtain ⟨B, sum⟩ := middle_summand (F := F) h.1
  have three := h.three; have last := h.last
  refine ⟨_, B, sum, ⟨fun zero => ?_, fun A B sum => ?_⟩, ?_⟩
  · have := h.floor (zero _ _ (spoke_mem (F := F) h.1 three)) 1
    grind [spoke, point]
  · exact (h.spoke_in_part sum three (by omega)).symm.imp (h.other_is_zero (sum_symm sum))
      (h.other_is_zero sum)
  have : middle F X z q ⟨X.f z, 0⟩ = fun c => On z c ∧ dot X.n (fun _ => 1) c = 0 := by
    have chains {c} := h.chains_at (F := F) (c := c) (Nat.le_refl z) (Std.le_refl 0)
    have last {c : Nat → F} : dot X.n (point z) c = c z := dot_coordinate (by omega)
    exact funext fun c =>
      propext ⟨fun m => ⟨on_of_zero (chains.1 m.1.1) (last.symm.trans (m.2 (h.youngest (F := F)).alive)),
      m.1.2 trivial⟩,
        fun m => ⟨⟨chains.2 (m.1.mono (by omega)), fun _ => m.2⟩, fun _ => last.trans (m.1 z (by omega))⟩⟩
  have dimension := h.dim_middle (F := F)
  rw [this, h.dimension ((on_finite z).inter (kernel_subspace _ _))]; omega

end Fan

/-- The order of the edge from `v` to the older `y`. -/
def fanOrder (n v y : Nat) : Nat := if y = 0 then 2 * n - v else if v = n - 1 then y else 2 * n + (v * n + y)

theorem exists_largest_summand {n} (three : 3 ≤ n) : ∃ X : Augmented α, X.n = n ∧ X.Sorted ∧ X.Metric ∧
    (∀ v < n, ∀ y < v, ∀ v' < n, ∀ y' < v', X.d v y = X.d v' y' → v = v' ∧ y = y') ∧
    (homology F X.rips).HasSummand ⟨X.f (n - 1), 0⟩ (n - 2) := by
  have length {v y} (lt : y < v) := Strata.ofOrder_of_lt (B := 2 * n + n * n) (o := fanOrder n) lt
  have metric := table_metric (f := num (α := α)) <|
    Strata.ofOrder_metric (n := n) (B := 2 * n + n * n) (o := fanOrder n) fun v hv y hy => by
      have := (pair_number hy hv).1; unfold fanOrder; (repeat' split) <;> omega
  obtain ⟨q, youngest⟩ := exists_youngest table_sorted metric.1 three
  refine ⟨_, rfl, table_sorted, metric, fun v hv y hy v' hv' y' hy' e => ?_,
    Fan.summand (z := n - 1) (t := num (2 * n + n * n + n)) ⟨youngest, fun i lt pos => num_le.2 ?_,
      fun i le pos => num_lt.2 ?_, fun i lt pos v le y older short => ?_⟩⟩
  · have e := Nat.le_antisymm (num_le.1 (Std.le_of_eq e)) (num_le.1 (Std.le_of_eq e.symm))
    have : v * n + y = v' * n + y' → v = v' ∧ y = y' := fun e => by
      have := e ▸ pair_number hy hv; have := pair_number hy' hv'; omega
    simp only [length hy, length hy', fanOrder] at e; (repeat' split at e) <;> omega
  · simp only [length lt, fanOrder]; (repeat' split) <;> first | omega | contradiction
  · simp only [length pos, fanOrder, if_true]; omega
  · have short := num_le.1 short
    simp only [length older, length pos, fanOrder, if_true] at short; (repeat' split at short) <;> omega

end Staircode.Summands
