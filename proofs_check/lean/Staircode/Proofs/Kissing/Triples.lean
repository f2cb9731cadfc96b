import Staircode.Proofs.Kissing.Certificate
import Staircode.Proofs.Kissing.Small
/-! The polynomial `triple` in the three products of three directions, and its bounds where three, two or none
of them are equal. Each bound holds because `triple` and a *slack*, which is not negative there, add up to
nearly a constant. -/
noncomputable section
namespace Staircode.Kissing
open Lean.Grind Poly
variable {α : Type} [OrderedField α] {a b c : α}

def total {R : Type} (L : List R) (f : R → Poly) : Poly := L.foldr (f · + ·) ⟨[]⟩

def valueAt (g : List Int) (x : Poly) : Poly := horner ⟨[]⟩ const x g

def seenFromOne (u v t : Poly) : Poly := total terms fun (k, g) =>
  (chebyshev (const 1) (t - u * v) ((const 1 - u * u) * (const 1 - v * v)) k).1 * valueAt g u * valueAt g v

def triple (u v t : Poly) : Poly := seenFromOne u v t + seenFromOne v t u + seenFromOne t u v

def pairSlack : Poly :=
  total pairSquares.1 (fun g => valueAt g u * valueAt g u) * const 2 +
  total pairSquares.2 (fun g => valueAt g u * valueAt g u) * ((const 1 + u) * (const 1 - u - u))

/-- In the elementary symmetric polynomials: 1, the Gram determinant, and the elementary symmetric polynomials
of `1 - 2 u`, `1 - 2 v`, `1 - 2 t`, each times a power of 2. -/
def weights : List Poly :=
  [const 8, (const 1 + t + t - u * u + v + v) * const 8, const 12 - u * const 8,
    const 6 + (v - u) * const 8, const 1 - u - u + (v - t - t) * const 4]

def Squares.sum (s : Squares) : Poly := total s.even (fun p => p * p) + total s.odd fun (p, q) =>
  (p * p * (u * u - v * const 3) + p * q * (u * v - t * const 9) +
    q * q * (v * v - u * t * const 3)) * const 2

def tripleSlack : Poly :=
  (total (weights.zip tripleSquares) fun (w, s) => s.sum * w).compose
    (u + v + t) (u * v + v * t + t * u) (u * v * t)

/-- What `p` cannot exceed on the cube. -/
def ceiling (p : Poly) : Int :=
  let k := ((p.rows.headD []).headD []).headD 0
  k + (p - const k).size

theorem certificate_holds :
    ceiling (triple (const 1) (const 1) (const 1)) ≤ 596 * 10 ^ 12 ∧
    ceiling (triple u u (const 1) * const 6 + pairSlack) ≤ 6 * (48 * 10 ^ 11) ∧
    ceiling (triple u v t * const 8 + tripleSlack) ≤ 8 * (-585 * 10 ^ 10) := by
  decide +kernel

theorem le_of_ceiling {p k} (h : ceiling p ≤ k) (ha : Within a 1) (hb : Within b 1) (hc : Within c 1) :
    p.eval a b c ≤ (k : α) := by
  have := OrderedRing.nonneg_intCast_of_nonneg (R := α) (k - ceiling p) (by omega)
  have : p.eval a b c ≤ (ceiling p : α) := eval_le ha hb hc _
  rw [Ring.intCast_sub] at *; grind

theorem total_nonneg {R : Type} {L : List R} {f} (h : ∀ r ∈ L, 0 ≤ (f r : Poly).eval a b c) :
    0 ≤ (total L f).eval a b c := by
  induction L with
  | nil => exact Std.le_refl _
  | cons r L ih =>
    rw [total, List.foldr_cons, eval_add]
    exact add_nonneg (h r (by simp)) (ih fun r hr => h r (by simp [hr]))

theorem square_eval (p : Poly) : 0 ≤ (p * p).eval a b c := by rw [eval_mul]; exact square_nonneg _

/-- The value of `seenFromOne`. -/
def seen (L : List (Nat × List Int)) (u v t : α) : α := L.foldr (init := 0) fun term rest =>
  horner 0 Int.cast u term.2 * horner 0 Int.cast v term.2 *
    (chebyshev 1 (t - u * v) ((1 - u * u) * (1 - v * v)) term.1).1 + rest

def threeWays (u v t : α) : α := seen terms u v t + seen terms v t u + seen terms t u v

theorem eval_triple {x y z} :
    (triple x y z).eval a b c = threeWays (x.eval a b c) (y.eval a b c) (z.eval a b c) := by
  have powers (o s r : Poly) k : chebyshev (o.eval a b c) (s.eval a b c) (r.eval a b c) k =
      ((chebyshev o s r k).1.eval a b c, (chebyshev o s r k).2.eval a b c) := by
    induction k <;> simp [chebyshev, *]
  have one x y z : (seenFromOne x y z).eval a b c =
      seen terms (x.eval a b c) (y.eval a b c) (z.eval a b c) := by
    unfold seenFromOne total seen
    induction terms with
    | nil => rfl
    | cons term L ih =>
      have := congrArg (·.1) (powers (const 1) (z - x * y) ((const 1 - x * x) * (const 1 - y * y)) term.1)
      simp only [eval_const, eval_sub, eval_mul, Ring.intCast_one] at this
      simp only [List.foldr, eval_add, ih]
      simp only [this, eval_mul, valueAt, eval_horner, eval_const]
      rw [Semiring.mul_assoc, CommSemiring.mul_comm]
  simp only [triple, threeWays, eval_add, one]

theorem within_one : Within (1 : α) 1 := by unfold Within; grind

theorem all_equal : threeWays (1 : α) 1 1 ≤ 596 * 10 ^ 12 := by
  have := le_of_ceiling (α := α) certificate_holds.1 within_one within_one within_one
  simp only [eval_triple, eval_const, Ring.intCast_one] at this
  grind

theorem two_equal (ha : Within a 1) (apart : 2 * a ≤ 1) : threeWays a a 1 ≤ 48 * 10 ^ 11 := by
  have := le_of_ceiling certificate_holds.2.1 ha ha ha
  have squares L : 0 ≤ (total L fun g => valueAt g u * valueAt g u).eval a a a :=
    total_nonneg fun _ _ => square_eval _
  have := squares pairSquares.1
  have := mul_nonneg (squares pairSquares.2)
    (mul_nonneg (a := 1 + a) (b := 1 - a - a) (by grind [Within]) (by grind))
  clear squares
  simp only [pairSlack, eval_add, eval_sub, eval_mul, eval_triple, eval_const, eval_u, Ring.intCast_one] at *
  grind

theorem all_distinct (ha : Within a 1) (hb : Within b 1) (hc : Within c 1)
    (apart : 0 ≤ 1 - 2 * a ∧ 0 ≤ 1 - 2 * b ∧ 0 ≤ 1 - 2 * c)
    (gram : 0 ≤ 1 + 2 * a * b * c - a * a - b * b - c * c) :
    threeWays a b c ≤ -585 * 10 ^ 10 := by
  have slack : 0 ≤ tripleSlack.eval a b c := by
    simp only [tripleSlack, eval_compose, eval_add, eval_mul, eval_u, eval_v, eval_t]
    refine total_nonneg fun (w, s) mem => ?_
    simp only [Squares.sum, eval_mul, eval_add]
    refine mul_nonneg
      (add_nonneg (total_nonneg fun _ _ => square_eval _) (total_nonneg fun (p, q) _ => ?_)) ?_
    · simp only [eval_add, eval_sub, eval_mul, eval_const, eval_u, eval_v, eval_t]
      generalize p.eval (α := α) _ _ _ = p; generalize q.eval (α := α) _ _ _ = q
      have := square_nonneg ((a - b) * (p + c * q)); have := square_nonneg ((b - c) * (p + a * q))
      have := square_nonneg ((c - a) * (p + b * q))
      grind
    · have ⟨x, y, z⟩ := apart
      have := mul_nonneg x y; have := mul_nonneg y z; have := mul_nonneg z x; have := mul_nonneg this y
      replace mem := (List.of_mem_zip mem).1
      simp only [weights, List.mem_cons, List.not_mem_nil, or_false] at mem
      rcases mem with rfl | rfl | rfl | rfl | rfl <;>
        simp only [eval_add, eval_sub, eval_mul, eval_const, eval_u, eval_v, eval_t] <;> grind
  have := le_of_ceiling certificate_holds.2.2 ha hb hc
  simp only [eval_add, eval_mul, eval_triple, eval_const, eval_u, eval_v, eval_t] at this
  grind

end Staircode.Kissing
