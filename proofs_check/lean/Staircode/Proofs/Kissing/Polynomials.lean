import Staircode.Proofs.Kissing.Sums
/-! Integer polynomials in three variables, as nested lists of coefficients, for Lean's kernel to compute
with. -/
noncomputable section
namespace Staircode.Kissing
open Lean.Grind
variable {α R : Type} [OrderedField α]

/-- Lean's kernel is much faster on a bare recursor than on a recursive definition. -/
def addLists (add : R → R → R) (p : List R) : List R → List R :=
  p.rec id fun a p plus q => q.rec (a :: p) fun b q _ => add a b :: plus q

def scaleList (mul : R → R → R) (p : List R) (b : R) : List R := p.rec [] fun a _ rest => mul a b :: rest

def mulLists (zero : R) (add mul : R → R → R) (p q : List R) : List R :=
  q.rec [] fun b q rest =>
    q.rec (scaleList mul p b) fun _ _ _ => addLists add (scaleList mul p b) (zero :: rest)

def horner {S : Type} [Add S] [Mul S] (zero : S) (value : R → S) (x : S) (p : List R) : S :=
  p.foldr (fun a rest => value a + rest * x) zero

structure Evaluates (zero : R) (add mul : R → R → R) (value : R → α) : Prop where
  zero : value zero = 0
  add : ∀ a b, value (add a b) = value a + value b
  mul : ∀ a b, value (mul a b) = value a * value b

theorem Evaluates.lists {zero : R} {add mul} {value : R → α} (h : Evaluates zero add mul value) (x : α) :
    Evaluates [] (addLists add) (mulLists zero add mul) (horner 0 value x) := by
  have cons a p : horner 0 value x (a :: p) = value a + horner 0 value x p * x := rfl
  have nil : horner 0 value x [] = 0 := rfl
  have plus p q : horner 0 value x (addLists add p q) = horner 0 value x p + horner 0 value x q := by
    induction p generalizing q with
    | nil => show horner 0 value x q = _; rw [nil]; grind
    | cons a p ih =>
      cases q with
      | nil => show horner 0 value x (a :: p) = _; rw [nil]; grind
      | cons b q =>
        show horner 0 value x (add a b :: addLists add p q) = _
        simp only [cons, ih, h.add]; clear ih cons; grind
  have scale p b : horner 0 value x (scaleList mul p b) = horner 0 value x p * value b := by
    induction p with
    | nil => exact (Semiring.zero_mul _).symm
    | cons a p ih =>
      show horner 0 value x (mul a b :: scaleList mul p b) = _
      simp only [cons, ih, h.mul]; clear plus cons ih; grind
  refine ⟨rfl, plus, fun p q => ?_⟩
  induction q with
  | nil => exact (Semiring.mul_zero _).symm
  | cons b q ih =>
    cases q with
    | nil => refine (scale p b).trans ?_; rw [cons, nil]; clear plus scale cons ih; grind
    | cons c q =>
      show horner 0 value x (addLists add (scaleList mul p b) (zero :: mulLists zero add mul p (c :: q))) = _
      rw [plus, scale, cons, ih, cons b, h.zero]; clear plus scale cons ih; grind

/-- The first variable belongs to the innermost lists. -/
structure Poly where
  rows : List (List (List Int))

namespace Poly

def const (a : Int) : Poly := ⟨[[[a]]]⟩
def u : Poly := ⟨[[[0, 1]]]⟩
def v : Poly := ⟨[[[], [1]]]⟩
def t : Poly := ⟨[[], [[1]]]⟩

instance : Add Poly := ⟨fun p q => ⟨addLists (addLists (addLists Int.add)) p.rows q.rows⟩⟩
instance : Mul Poly := ⟨fun p q => ⟨mulLists [] (addLists (addLists Int.add))
  (mulLists [] (addLists Int.add) (mulLists 0 Int.add Int.mul)) p.rows q.rows⟩⟩
instance : Sub Poly := ⟨fun p q => p + q * const (-1)⟩

def eval (a b c : α) (p : Poly) : α := horner 0 (horner 0 (horner 0 Int.cast a) b) c p.rows

/-- Put polynomials in the place of the variables. -/
def compose (p a b c : Poly) : Poly := horner ⟨[]⟩ (horner ⟨[]⟩ (horner ⟨[]⟩ const a) b) c p.rows

variable {a b c : α} {p q : Poly}

theorem evaluates_int : Evaluates 0 Int.add Int.mul (Int.cast : Int → α) :=
  ⟨Ring.intCast_zero, Ring.intCast_add, Ring.intCast_mul⟩

@[simp] theorem eval_add : (p + q).eval a b c = p.eval a b c + q.eval a b c :=
  (((evaluates_int.lists a).lists b).lists c).add ..

@[simp] theorem eval_mul : (p * q).eval a b c = p.eval a b c * q.eval a b c :=
  (((evaluates_int.lists a).lists b).lists c).mul ..

@[simp] theorem eval_const {k} : (const k).eval a b c = (k : α) := by simp [eval, const, horner]; grind
@[simp] theorem eval_u : u.eval a b c = a := by simp [eval, u, horner]; grind
@[simp] theorem eval_v : v.eval a b c = b := by simp [eval, v, horner]; grind
@[simp] theorem eval_t : t.eval a b c = c := by simp [eval, t, horner]; grind

@[simp] theorem eval_sub : (p - q).eval a b c = p.eval a b c - q.eval a b c := by
  show (p + q * const (-1)).eval a b c = _
  simp; grind

@[simp] theorem eval_horner {value : R → Poly} {x : Poly} {L} : (horner ⟨[]⟩ value x L).eval a b c =
    horner 0 (fun r => (value r).eval a b c) (x.eval a b c) L := by
  induction L with
  | nil => rfl
  | cons r L ih => simp only [horner, List.foldr, eval_add, eval_mul] at ih ⊢; rw [ih]

@[simp] theorem eval_compose {x y z} :
    (p.compose x y z).eval a b c = p.eval (x.eval a b c) (y.eval a b c) (z.eval a b c) := by
  simp only [compose, eval_horner, eval_const]; rfl

/-- The sum of the absolute values of the coefficients. -/
def size (p : Poly) : Int :=
  (p.rows.map fun r => (r.map fun s => (s.map fun k : Int => (k.natAbs : Int)).sum).sum).sum

def Within (a r : α) : Prop := -r ≤ a ∧ a ≤ r

theorem horner_within {value : R → α} {size : R → Int} (hx : Within a 1) (h : ∀ r, Within (value r) (size r))
    (L : List R) : Within (horner 0 value a L) ((L.map size).sum : Int) := by
  induction L with
  | nil => simp only [horner, List.foldr, List.map, List.sum_nil, Within]; grind
  | cons r L ih =>
    have own := h r
    simp only [horner, List.foldr, List.map, List.sum_cons, Ring.intCast_add] at ih ⊢
    generalize L.foldr _ _ = y at ih ⊢
    generalize (((L.map size).sum : Int) : α) = s at ih ⊢
    generalize ((size r : Int) : α) = s' at own ⊢
    unfold Within at *
    have p : 0 ≤ s + y ∧ 0 ≤ s - y ∧ 0 ≤ 1 + a ∧ 0 ≤ 1 - a := by clear h; grind
    have := mul_nonneg p.1 p.2.2.1; have := mul_nonneg p.1 p.2.2.2
    have := mul_nonneg p.2.1 p.2.2.1; have := mul_nonneg p.2.1 p.2.2.2
    clear h; grind

/-- A polynomial whose coefficients are nearly those of a constant is nearly constant on the cube. -/
theorem eval_le (ha : Within a 1) (hb : Within b 1) (hc : Within c 1) (k : Int) :
    p.eval a b c ≤ ((k + (p - const k).size : Int) : α) := by
  have int (k : Int) : Within (k : α) ((k.natAbs : Int) : α) := by
    have := OrderedRing.nonneg_intCast_of_nonneg (R := α) (k.natAbs - k) (by omega)
    have := OrderedRing.nonneg_intCast_of_nonneg (R := α) (k.natAbs + k) (by omega)
    rw [Ring.intCast_sub] at *; rw [Ring.intCast_add] at *
    unfold Within; generalize ((k.natAbs : Int) : α) = s at *; grind
  have : (p - const k).eval a b c ≤ ((p - const k).size : α) :=
    (horner_within hc (horner_within hb (horner_within ha int)) _).2
  rw [eval_sub, eval_const] at this
  rw [Ring.intCast_add]; clear int; grind

end Poly
end Staircode.Kissing
