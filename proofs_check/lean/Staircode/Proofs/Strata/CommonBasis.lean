import Staircode.Proofs.Strata.Exchange
import Staircode.Proofs.Strata.Classify
/-! The test for Dec is right, with ties. A barcode resolves the identity into adapted maps of rank one; then
the exchanges find a common basis; and a common basis generates a barcode. -/
namespace Staircode.Classify
open Direct Strata
variable {F : Type} [Lean.Grind.Field F] {X : Space} {K : Nat → Prop} {d : Nat → Nat → Nat} {sizes : List Nat}
  {n : Nat} {g φ : Nat → Nat → F} {ψ χ c : Nat → F}

theorem Dual.generates (D : Dual n g φ) (bound : ∀ k, K k → k ≤ n)
    (adapted : ∀ i < n, Adapted X K (g i) (φ i)) :
    Generates X n (fun i (p : Grid K) => On p.k (g i) ∧ ¬ Boundary X p.k p.ε (g i)) g := by
  classical
  have born {i k} (b : Born (fun p : Grid K => On p.k (g i) ∧ ¬ Boundary X p.k p.ε (g i)) k) : On k (g i) :=
    let ⟨_, h, le⟩ := b; h.1.mono le
  refine ⟨fun i _ p q h le b => ⟨born b, fun z => h.2 (z.mono le.1 le.2)⟩, fun i _ k => born,
    fun i _ p b out => Classical.byContradiction fun h => out ⟨born b, h⟩, fun p c hc => ?_,
    fun p a ha z i h => Classical.byContradiction fun ne => ?_⟩
  · have le := bound _ p.attained
    have on (i) (hi : i < n) (ne : dot n (φ i) c ≠ 0) : On p.k (g i) :=
      ((adapted i hi).chains _ p.attained).resolve_right fun zero =>
        ne ((dot_on hc le).trans (sum_zero fun z hz => by rw [zero z hz, Lean.Grind.Semiring.zero_mul]))
    let a (i) : F := if i < n ∧ ¬ Boundary X p.k p.ε (g i) then dot n (φ i) c else 0
    have kept (i) (ne : a i ≠ 0) : i < n ∧ ¬ Boundary X p.k p.ε (g i) :=
      Classical.byContradiction fun h => ne (if_neg h)
    refine ⟨a, fun i ne => ⟨(kept i ne).1, p, ⟨on i (kept i ne).1 fun e => ne ((if_pos (kept i ne)).trans e),
      (kept i ne).2⟩, Nat.le_refl _⟩, ?_⟩
    refine ((Boundary.subspace ..).combine (m := n) (a := fun i => dot n (φ i) c + -1 * a i) (g := g)
      fun i hi ne => Classical.byContradiction fun h => ne ?_).congr fun z => ?_
    · rw [show a i = _ from if_pos ⟨hi, h⟩]; clear on kept born adapted ne; grind
    · rw [combine_add, D.complete.expand, combine_points (hc.mono le)]; clear on kept born adapted; grind
  · have hi := (ha i ne).1
    have := z.dot (φ i) (((adapted i hi).boundaries _ p.attained _).resolve_left h.2)
    rw [← dot_on z.on (bound _ p.attained), dot_combine, sum_single hi fun j hj differ => by
      rw [D.dual i hi j hj, point, if_neg differ, Lean.Grind.Semiring.mul_zero], D.dual i hi i hi, point,
      if_pos rfl, Lean.Grind.Semiring.mul_one] at this
    exact ne this

variable [DecidableEq F]

theorem follows_iff : Follows (subspaces d sizes) ψ χ ↔ ∀ k ∈ sizes, ((∀ z < k, ψ z = 0) → ∀ z < k, χ z = 0) ∧
    ∀ ε, Flat (.ofDist d) k ε ψ → Flat (.ofDist d) k ε χ := by
  have flat (k ε) (ψ : Nat → F) :
      (∀ e ∈ (pairs k).filter fun e => d e.1 e.2 ≤ ε, ψ e.1 = ψ e.2) ↔ Flat (.ofDist d) k ε ψ := by
    simp only [Flat, edge_iff, List.mem_filter, mem_pairs, decide_eq_true_iff, Prod.forall, and_assoc]
  rw [Follows, subspaces, List.forall_mem_flatMap]
  simp only [List.forall_mem_cons, List.forall_mem_map, decide_eq_true_iff, flat]
  refine forall₂_congr fun k _ => and_congr_right fun _ => ⟨fun h ε a v y e => ?_, fun h ε _ => h ε⟩
  obtain ⟨w, hw, le, same⟩ := exists_scale d k ε
  exact h w hw (fun v y e => a v y (by rw [edge_iff] at e ⊢; omega)) v y (same v y e)

theorem subspaces_stable (bound : ∀ k ∈ sizes, k ≤ n) : Stable n (subspaces (F := F) d sizes) :=
  fun ψ χ h zero e => follows_iff.2 fun k hk =>
    have := bound k hk
    ⟨fun a z hz => by rw [e z (by omega), a z hz, zero], fun ε a v y edge => by
      have := edge.1; have := edge.2.1
      rw [e v (by omega), e y (by omega), a v y edge]⟩

theorem preserves_of_adapted (bound : ∀ k ∈ sizes, k ≤ n) (A : Adapted (.ofDist d) (· ∈ sizes) c χ) :
    Preserves n (subspaces d sizes) c χ := fun ψ ne => follows_iff.2 fun k hk =>
  ⟨fun zero => (A.chains k hk).resolve_left fun on => ne <|
    (dot_on on (bound k hk)).trans (sum_zero fun z hz => by rw [zero z hz, Lean.Grind.Semiring.zero_mul]),
  fun ε flat => (A.boundaries k hk ε).resolve_left fun b =>
    ne ((dot_on b.on (bound k hk)).trans (b.dot ψ flat))⟩

theorem adapted_of_preserves (bound : ∀ k ∈ sizes, k ≤ n) (hc : On n c)
    (h : Preserves n (subspaces d sizes) c χ) : Adapted (.ofDist d) (· ∈ sizes) c χ := by
  have chains (k) (hk : k ∈ sizes) : On k c ∨ ∀ z < k, χ z = 0 :=
    Classical.or_iff_not_imp_right.2 fun no z le => Classical.byContradiction fun ne =>
      have hz : z < n := Nat.lt_of_not_le fun le => ne (hc z le)
      no ((follows_iff.1 (h (point z) (by rwa [dot_comm, dot_point hz])) k hk).1 fun _ _ => if_neg (by omega))
  refine ⟨chains, fun k hk ε => Classical.or_iff_not_imp_right.2 fun no => ?_⟩
  have on := (chains k hk).resolve_right fun zero =>
    no fun v y e => by rw [zero v e.2.1, zero y (Nat.lt_trans e.1 e.2.1)]
  exact boundary_of_flat on fun ψ flat => Classical.byContradiction fun ne =>
    no ((follows_iff.1 (h ψ (by rwa [dot_on on (bound k hk)])) k hk).2 ε flat)

theorem isDec_of_resolves (bound : ∀ k ∈ sizes, k ≤ n) (r : Resolves F (.ofDist d) (· ∈ sizes) n) :
    isDec d n sizes F :=
  let ⟨_, _, _, complete, adapted⟩ := r
  let ⟨D, beats⟩ := heaviest_spec (subspaces_stable (F := F) (d := d) bound)
  (hasCommonBasis_iff (subspaces_stable bound)).2 fun _ =>
    preserves_of_heaviest D beats complete fun j hj => preserves_of_adapted bound (adapted j hj)

theorem decomposable_of_isDec (bound : ∀ k ∈ sizes, k ≤ n) (h : isDec d n sizes F) :
    IntervalDecomposable (gridHomology F (.ofDist d) (· ∈ sizes)) :=
  have D := (heaviest_spec (subspaces_stable (F := F) (d := d) bound)).1
  ⟨_, _, (D.generates bound fun i hi =>
    adapted_of_preserves bound (D.on i hi)
      ((hasCommonBasis_iff (subspaces_stable bound)).1 h i hi)).isBarcode⟩

theorem isDec_iff (bound : ∀ k ∈ sizes, k ≤ n) :
    isDec d n sizes F ↔ IntervalDecomposable (gridHomology F (.ofDist d) (· ∈ sizes)) :=
  ⟨decomposable_of_isDec bound, fun h => isDec_of_resolves bound (resolves_of_decomposable one_ne_zero h n)⟩

omit [DecidableEq F] in
theorem decomposable_iff_resolves (bound : ∀ k ∈ sizes, k ≤ n) :
    IntervalDecomposable (gridHomology F (.ofDist d) (· ∈ sizes)) ↔ Resolves F (.ofDist d) (· ∈ sizes) n := by
  classical
  exact ⟨(resolves_of_decomposable one_ne_zero · n), fun r =>
    decomposable_of_isDec bound (isDec_of_resolves bound r)⟩

end Staircode.Classify
