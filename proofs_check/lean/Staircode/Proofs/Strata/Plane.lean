import Staircode.Proofs.Strata.Transfer
import Staircode.Proofs.Strata.CommonBasis
import Staircode.Proofs.Strata.Line
/-! The theorems about the strata, moved from the grid to the paper's augmented spaces. -/
namespace Staircode.Strata
open Classify
variable {α F F' : Type} [OrderedField α] [Lean.Grind.Field F] [Lean.Grind.Field F'] {X : Augmented α}
  {age nth : Nat → Nat} {D : Nat → Nat → Nat} {sizes : List Nat} {m : Nat} {J : Nat → Plane α → Prop}

theorem dissimilarity_of_metric (h : X.Metric) : X.Dissimilarity := fun x hx y hy =>
  have ⟨symm, zero, pos⟩ := h.1 x hx y hy
  ⟨symm, (Classical.em (x = y)).elim (fun e => Std.le_of_eq (zero e).symm) fun ne => Std.le_of_lt (pos ne),
    (h.1 x hx x hx).2.1 rfl⟩

section Encoded
variable (hd : X.Dissimilarity) (h : X.Encodes age nth D sizes)
include hd h

omit hd in
theorem ult_iff : X.Ult ↔ ∀ a < X.n, ∀ b < X.n, ∀ c < X.n, D a c ≤ D a b ∨ D a c ≤ D b c := by
  refine ⟨fun u a ha b hb c hc => ?_, fun u x hx y hy z hz => ?_⟩
  · rw [h.order a ha c hc a ha b hb, h.order a ha c hc b hb c hc]
    exact u _ (Encodes.lt h ha) _ (Encodes.lt h hb) _ (Encodes.lt h hc)
  · obtain ⟨a, ha, rfl⟩ := (h.points x).1 hx
    obtain ⟨b, hb, rfl⟩ := (h.points y).1 hy
    obtain ⟨c, hc, rfl⟩ := (h.points z).1 hz
    rw [← h.order a ha c hc a ha b hb, ← h.order a ha c hc b hb c hc]; exact u a ha b hb c hc

theorem isUlt_correct : isUlt D X.n ↔ X.Ult := by
  have same (a) (ha : a < X.n) (b) (hb : b < X.n) : symmetric D a b = D a b := by
    have := Encodes.symm h hd a ha b hb; have := h.zero a ha
    clear h hd; unfold symmetric; grind
  rw [ult_iff h, isUlt, decide_eq_true_iff]
  refine forall₂_congr fun a ha => forall₂_congr fun b hb => forall₂_congr fun c hc => ?_
  rw [same a ha c hc, same a ha b hb, same b hb c hc]; omega

theorem isRep_correct : isRep D sizes ↔ HorizontallyInjective (homology F X.rips) :=
  isRep_iff.trans ((Encodes.chart h hd).choose.rep_iff one_ne_zero).symm

theorem isER_correct : isER D X.n sizes ↔ X.ER age :=
  (isER_iff (Encodes.bound h)).trans (Encodes.chart h hd).choose.er_iff.symm

theorem isSum_correct : isSumOfStaircases D X.n sizes ↔
    IsBarcode (homology F X.rips) X.n (X.staircase age) := by
  rw [(Encodes.chart h hd).choose.barcode_iff one_ne_zero, dec_iff_oldest_in_join (Encodes.bound h),
    isSumOfStaircases_iff (Encodes.bound h)]

theorem isDec_correct [DecidableEq F] : isDec D X.n sizes F ↔ IntervalDecomposable (homology F X.rips) :=
  (isDec_iff (Encodes.bound h)).trans ((Encodes.chart h hd).choose.decomposable_iff one_ne_zero).symm

theorem programs_correct [DecidableEq F] :
    (isUlt D X.n ↔ X.Ult) ∧ (isRep D sizes ↔ HorizontallyInjective (homology F X.rips)) ∧
    (isER D X.n sizes ↔ X.ER age) ∧ (isDec D X.n sizes F ↔ IntervalDecomposable (homology F X.rips)) ∧
    (isSumOfStaircases D X.n sizes ↔ IsBarcode (homology F X.rips) X.n (X.staircase age)) :=
  ⟨isUlt_correct hd h, isRep_correct hd h, isER_correct hd h, isDec_correct hd h, isSum_correct hd h⟩

theorem resolves_iff : IntervalDecomposable (homology F X.rips) ↔ Resolves F (.ofDist D) (· ∈ sizes) X.n :=
  ((Encodes.chart h hd).choose.decomposable_iff one_ne_zero).trans
    (decomposable_iff_resolves (Encodes.bound h))

end Encoded

variable (hd : X.Dissimilarity)
include hd

theorem exists_chart (o : Compatible X.n X.f age) : ∃ D K, Nonempty (Chart X age D K) :=
  let ⟨_, _, _, h⟩ := exists_encoding hd o; ⟨_, _, ⟨(Encodes.chart h hd).choose⟩⟩

theorem barcode_of_er (o : Compatible X.n X.f age) (er : X.ER age) :
    IsBarcode (homology F X.rips) X.n (X.staircase age) :=
  let ⟨_, _, ⟨C⟩⟩ := exists_chart hd o; (C.barcode_iff one_ne_zero).2 (C.er_iff.1 er).dec

theorem er_of_rep (rep : HorizontallyInjective (homology F X.rips)) (o : Compatible X.n X.f age) : X.ER age :=
  let ⟨_, _, ⟨C⟩⟩ := exists_chart hd o; C.er_iff.2 ((C.rep_iff one_ne_zero).1 rep).er

theorem rectangles_of_rep (rep : HorizontallyInjective (homology F X.rips)) (o : Compatible X.n X.f age) :
    IsBarcode (homology F X.rips) X.n (X.staircase age) ∧
      ∀ x < X.n, ∃ h, X.staircase age x = rectangle (X.f x) none 0 h :=
  let ⟨_, _, ⟨C⟩⟩ := exists_chart hd o
  ⟨barcode_of_er hd o (er_of_rep hd rep o), C.rectangle ((C.rep_iff one_ne_zero).1 rep)⟩

theorem rep_of_ult (u : X.Ult) : HorizontallyInjective (homology F X.rips) := by
  obtain ⟨age, o⟩ := Treegrams.exists_compatible X.n X.f
  obtain ⟨nth, D, sizes, h⟩ := exists_encoding hd o
  refine ((Encodes.chart h hd).choose.rep_iff one_ne_zero).2 fun k k' _ hk' _ ε x hx y hy => ?_
  exact connected_of_transitive (Encodes.symm h hd)
    (fun a ha b hb c hc => by have := (ult_iff h).1 u a ha b hb c hc; omega) (Encodes.bound h _ hk') hx hy

theorem rep_iff_rec (t : X.Triangle) :
    HorizontallyInjective (homology F X.rips) ↔ RectangleDecomposable (homology F X.rips) := by
  obtain ⟨age, o⟩ := Treegrams.exists_compatible X.n X.f
  refine ⟨fun rep => ?_, fun rec => ?_⟩
  · obtain ⟨B, shape⟩ := rectangles_of_rep hd rep o
    exact ⟨_, _, B, fun x hx => ⟨_, _, _, shape x hx⟩⟩
  obtain ⟨nth, D, sizes, h⟩ := exists_encoding hd o
  obtain ⟨C, -⟩ := Encodes.chart h hd
  rw [C.rep_iff one_ne_zero, ← injective_iff_rep (R := F) one_ne_zero]
  refine injective_of_rec one_ne_zero (fun k k' hk' _ x hx y hy => connected_of_transitive (Encodes.symm h hd)
    (fun a ha b hb c hc => ?_) (Encodes.bound h _ hk') hx hy) (C.rec_to_grid one_ne_zero rec)
  rw [Encodes.zero_iff h hd ha hb, Encodes.zero_iff h hd hb hc, Encodes.zero_iff h hd ha hc]
  have := t _ (Encodes.lt h ha) _ (Encodes.lt h hb) _ (Encodes.lt h hc)
  clear rec C h hd t o; grind

theorem decomposable_iff_barcode (injective : X.Injective) (o : Compatible X.n X.f age) :
    IntervalDecomposable (homology F X.rips) ↔ IsBarcode (homology F X.rips) X.n (X.staircase age) := by
  obtain ⟨nth, D, sizes, h⟩ := exists_encoding hd o
  obtain ⟨C, -⟩ := Encodes.chart h hd
  rw [C.decomposable_iff one_ne_zero, C.barcode_iff one_ne_zero, Encodes.all_sizes h injective,
    decomposable_iff_dec one_ne_zero]

theorem decomposable_iff_isomorphic (injective : X.Injective) (o : Compatible X.n X.f age) :
    IntervalDecomposable (homology F X.rips) ↔
      Isomorphic (intervalSum F X.n (X.staircase age)) (homology F X.rips) := by
  refine ⟨fun dec => ((decomposable_iff_barcode hd injective o).1 dec).isomorphic, fun iso => ?_⟩
  obtain ⟨_, _, ⟨C⟩⟩ := exists_chart hd o
  exact (C.decomposable_iff one_ne_zero).2 ⟨_, _, C.to_grid one_ne_zero (fun x _ => staircase_convex x) iso⟩

theorem barcode_is_staircode (injective : X.Injective) (o : Compatible X.n X.f age)
    (B : IsBarcode (homology F X.rips) m J) : SameMultiset m J X.n (X.staircase age) :=
  barcode_unique rips_lawful B ((decomposable_iff_barcode hd injective o).1 ⟨m, J, B⟩)

theorem field_free (injective : X.Injective) :
    IntervalDecomposable (homology F X.rips) ↔ IntervalDecomposable (homology F' X.rips) := by
  obtain ⟨age, o⟩ := Treegrams.exists_compatible X.n X.f
  obtain ⟨nth, D, sizes, h⟩ := exists_encoding hd o
  rw [decomposable_iff_barcode hd injective o, decomposable_iff_barcode hd injective o, ← isSum_correct hd h,
    ← isSum_correct hd h]

theorem line_iff (injective : X.Injective) (o : Compatible X.n X.f age) (line : X.Collinear) :
    IntervalDecomposable (homology F X.rips) ↔ X.ER age := by
  refine ⟨fun dec => ?_, fun er => ⟨_, _, barcode_of_er hd o er⟩⟩
  obtain ⟨nth, D, sizes, h⟩ := exists_encoding hd o
  obtain ⟨C, -⟩ := Encodes.chart h hd
  obtain ⟨p, distance⟩ := line
  obtain ⟨rank, ranks⟩ := Treegrams.exists_rank ((List.range X.n).map fun i => p (nth i))
  have l : Linear D X.n fun i => rank (p (nth i)) := ⟨Encodes.symm h hd, h.zero, fun a ha b hb c hc => by
    have order {i} (hi : i < X.n) := ranks _ (List.mem_map_of_mem (List.mem_range.2 hi))
    have right {i} (hi : i < X.n) := distance _ (Encodes.lt h ha) _ (Encodes.lt h hi)
    have left {i} (hi : i < X.n) := (hd _ (Encodes.lt h hi) _ (Encodes.lt h ha)).1 ▸
      distance _ (Encodes.lt h hi) _ (Encodes.lt h ha)
    simp only [order ha, order hb, order hc, h.order a ha b hb a ha c hc]
    rintro (⟨u, v⟩ | ⟨v, u⟩)
    · rw [right hb u, right hc (Std.le_trans u v)]; clear order right left ranks distance dec; grind
    · rw [left hb u, left hc (Std.le_trans v u)]; clear order right left ranks distance dec; grind⟩
  rw [C.decomposable_iff one_ne_zero, Encodes.all_sizes h injective, decomposable_iff_dec one_ne_zero] at dec
  rw [C.er_iff, Encodes.all_sizes h injective]
  exact l.er one_ne_zero dec

end Staircode.Strata
