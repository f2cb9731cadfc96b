import Staircode.Proofs.Extensions.Obstruction
import Staircode.Proofs.Treegrams.Homology
/-! Four points with two functions. The points 0, 1 and the points 0, 2 are born at incomparable grades. At
one later grade 1 and 2 are joined, and at another 0 and 1 are. -/
namespace Staircode.Extensions
open Betti Treegrams
variable {α F : Type} [OrderedField α] [Lean.Grind.Field F]

def fourPoints := lower [[], [10], [11, 9], [7, 8, 12]]

def second (x : Nat) : Nat := [1, 3, 2, 4].getD x 0

abbrev graphWith (k l e x y : Nat) : Prop := graph fourPoints k e x y ∧ second x ≤ l ∧ second y ≤ l

/-- Two points inject if some union of clusters holds just the first. -/
theorem injects_pair {G H : Nat → Nat → Prop} (a b : Nat) (inside : Nat → Bool) (lt : a < 4 ∧ b < 4)
    (points : ∀ x, G x x → x = a ∨ x = b) (apart : inside a ∧ ¬ inside b)
    (closed : ∀ x y, H x y → x < 4 ∧ y < 4 ∧ inside x = inside y) : Injects (homology F id) G H := by
  intro c chain dies
  have zero (x) (ha : x ≠ a) (hb : x ≠ b) : c x = 0 :=
    Classical.not_not.1 fun ne => (points x (chain x ne)).elim ha hb
  have side (s : Bool) : dot 4 (fun x => if inside x = s then 1 else 0) c = 0 :=
    dies (dot 4 _ · = 0) ⟨sum_zero (by grind), fun r b c => by rw [dot_add, b, c]; grind⟩ fun x y e => by
      obtain ⟨hx, hy, same⟩ := closed x y e
      rw [dot_sub, dot_point hx, dot_point hy, same]; grind
  have first := side true
  have other := side false
  rw [dot, sum_single lt.1 (by grind)] at first
  rw [dot, sum_single lt.2 (by grind)] at other
  exact boundaries_subspace.of_zero (by grind)

theorem graphWith_cases {k l e} {Q : Nat → Nat → Prop} (h : ∀ x < k, ∀ y < k, graphWith k l e x y → Q x y)
    (x y) (edge : graphWith k l e x y) : Q x y := h x edge.1.1 y edge.1.2.1 edge

theorem four_maps : let M := homology F id
    Injects M (graphWith 2 3 0) (graphWith 3 3 9) ∧ Surjects M (graphWith 3 2 0) (graphWith 3 3 9) ∧
    Injects M (graphWith 3 2 0) (graphWith 4 4 8) ∧ ¬ Injects M (graphWith 2 3 0) (graphWith 4 4 8) := by
  refine ⟨injects_pair 0 1 (· = 0) (by omega) (fun x h => by omega) (by decide) (graphWith_cases (by decide)),
    fun c chain => ⟨fun x => c x + -c 1 * (point 1 x - point 2 x), fun x ne => ?_, ?_⟩,
    injects_pair 2 0 (· = 2) (by omega)
      (fun x => graphWith_cases (Q := fun x _ => x = 2 ∨ x = 0) (by decide) x x) (by decide)
      (graphWith_cases (by decide)), fun h => ?_⟩
  · have : x = 0 ∨ x = 2 := by have := fun ne => (chain x ne).1.1; grind [point]
    rcases this with rfl | rfl <;> (dsimp only [id]; decide)
  · exact boundaries_subspace.of_mul (c 1)
      (boundary_of_chain (K := id) (.edge (by decide : graphWith 3 3 9 1 2))) (by grind)
  · have := h (fun x => point 0 x - point 1 x) (fun x ne => by
        have : x = 0 ∨ x = 1 := by grind [point]
        rcases this with rfl | rfl <;> (dsimp only [id]; decide))
      (boundary_of_chain (K := id) (.trans (.edge (by decide : graphWith 4 4 8 0 3))
        (.edge (by decide : graphWith 4 4 8 3 1))))
      (· 0 = 0) ⟨rfl, by grind⟩ fun x y e => by
        have := graphWith_cases (Q := (· = ·)) (by decide) x y e; grind
    grind [point]

theorem two_functions : ∃ (X : Augmented α) (g : Nat → α), X.n = 4 ∧ X.Metric ∧
    ¬ HasStaircode (homology F (X.ripsWith g)) Triple.IsLine := by
  let X : Augmented α := ofTable 4 (fun x => num (x + 1)) fourPoints
  let K := X.ripsWith fun x => num (second x)
  have mono {p q : Triple α} {x y} (le : p ≤ q) (e : K p x y) : K q x y :=
    ⟨(rips_filtration X).mono (p := ⟨p.σ, p.ε⟩) ⟨le.1, le.2.2⟩ e.1, Std.le_trans e.2.1 le.2.1,
      Std.le_trans e.2.2 le.2.1⟩
  have filtration : IsFiltration 4 K := ⟨fun e => have h := (rips_filtration X).ends e.1
    ⟨h.1, ⟨h.2.1, e.2.1, e.2.1⟩, h.2.2, e.2.2, e.2.2⟩, mono⟩
  have table {φ : Nat → α} (h : ∀ {a e}, num a ≤ φ e ↔ a ≤ e) (k l e) (le : k ≤ 4) :
      K ⟨φ k, φ l, φ e⟩ = graphWith k l e := by
    funext x y; simp only [K, X, Augmented.ripsWith, rips_table le (fun _ => h) fun _ => h, h]
  have line {k l e k' l' e'} (h : k ≤ k' ∧ l ≤ l' ∧ e ≤ e') :
      Through Triple.IsLine ⟨(num k : α), num l, num e⟩ ⟨above k', above l', above e'⟩ :=
    triple_through (lt_above h.1) (lt_above h.2.1) (lt_above h.2.2)
  have maps := four_maps (F := F)
  rw [← table num_le 2 3 0, ← table num_le 3 2 0, ← table le_above 3 3 9, ← table le_above 4 4 8] at maps <;>
    try omega
  exact ⟨X, _, rfl, table_metric (by decide), obstruction (M := homology F K)
    ⟨fun _ => .supported _, fun _ => boundaries_subspace, boundary_is_chain filtration,
      fun le h x ne => mono le (h x ne), fun le h V s edges => h V s fun x y e => edges x y (mono le e)⟩
    (line (k := 2) (l := 3) (e := 0) (k' := 3) (l' := 3) (e' := 9) (by omega))
      (line (k := 3) (l := 2) (e := 0) (by omega))
    (line (k' := 4) (l' := 4) (e' := 8) (by omega)) (line (by omega)) maps⟩

end Staircode.Extensions
