import Staircode.Definitions.Modules
import Staircode.Programs.Staircases
/-! Tests for the strata of a distance matrix on `n` points. `sizes` lists the sizes of the sublevel sets. -/
namespace Staircode.Classify
open Direct
variable (d : Nat → Nat → Nat) (n : Nat) (sizes : List Nat)

/-- The symmetric matrix with the entries of `d` below the diagonal. -/
def symmetric (a b : Nat) : Nat := if a = b then 0 else d (max a b) (min a b)

/-- The scales at which the clusters of the first `k` points can change. -/
def scales (k : Nat) : List Nat := (0 :: (pairs k).map fun e => d e.1 e.2).eraseDups

def isUlt : Bool :=
  ∀ a < n, ∀ b < n, ∀ c < n, symmetric d a c ≤ max (symmetric d a b) (symmetric d b c)

def isRep : Bool :=
  ∀ k' ∈ sizes, ∀ ε ∈ scales d k', ∀ k ∈ sizes, k ≤ k' → ∀ x < k, oldest d k ε x = oldest d k' ε x

def conquers (k q x : Nat) : Bool :=
  ∀ ε ∈ scales d k, oldest d k ε x < x → oldest d k ε x = oldest d k ε q

def isER : Bool := ∀ x < n, 0 < x → ∃ q < x, ∀ k ∈ sizes, x < k → conquers d k q x

/-- The length 0 marks the edges that occur somewhere in the staircase of `x`. -/
def join (x v y : Nat) : Nat := if ∃ k ∈ sizes, v < k ∧ inStaircase d x k (d v y) then 0 else 1

/-- Whether H0 is the sum of the staircases, over any field: each point is the oldest in its join. -/
def isSumOfStaircases : Bool := ∀ x < n, inStaircase (join d sizes x) x n 0

/-! ### Dec, with ties in the function
The space is Dec exactly when some basis of the functions on the points holds a basis of each of certain
subspaces. A function's weight is the number of these that hold it. If there is such a basis, every heaviest
basis is one, and a heaviest basis is found by exchanges with the `2 ^ n` indicators of sets. -/
variable {F : Type} [Lean.Grind.Field F] [DecidableEq F]

/-- The subspaces: functions that vanish on a sublevel set, and those constant on the clusters at a grade. -/
def subspaces : List ((Nat → F) → Bool) :=
  sizes.flatMap fun k => (fun ψ => ∀ z < k, ψ z = 0) :: (scales d k).map fun ε =>
    let edges := (pairs k).filter fun e => d e.1 e.2 ≤ ε
    fun ψ => ∀ e ∈ edges, ψ e.1 = ψ e.2

def indicators : Nat → List (List F)
  | 0 => [[]]
  | n + 1 => (indicators n).flatMap fun l => [0 :: l, 1 :: l]

def tabulate (f : Nat → Nat → F) : List (List F) := (List.range n).map fun i => (List.range n).map (f i)

def entry (table : List (List F)) (i z : Nat) : F := (table.getD i []).getD z 0

/-- A basis of the functions, and the dual basis of the chains. -/
structure Basis (F : Type) where
  (functions chains : List (List F))

/-- The coefficient of the `i`-th function of the basis in `ψ`. -/
def Basis.coefficient (B : Basis F) (ψ : Nat → F) (i : Nat) : F := sum n fun z => ψ z * entry B.chains i z

/-- Put `ψ` in the place of the `i`-th function. -/
def Basis.pivot (B : Basis F) (ψ : Nat → F) (i : Nat) : Basis F :=
  let dual z := (B.coefficient n ψ i)⁻¹ * entry B.chains i z
  ⟨tabulate n fun l => if l = i then ψ else entry B.functions l,
    tabulate n fun l z => if l = i then dual z else entry B.chains l z - B.coefficient n ψ l * dual z⟩

variable (tests : List ((Nat → F) → Bool))

def weight (ψ : Nat → F) : Nat := tests.countP (· ψ)

/-- `ψ` replaces the lightest function that it can, if that is lighter. -/
def Basis.exchange (B : Basis F) (ψ : Nat → F) : Basis F :=
  match ((List.range n).filter (B.coefficient n ψ · ≠ 0)).minOn?
      fun i => weight tests (entry B.functions i) with
  | some i => if weight tests (entry B.functions i) < weight tests ψ then B.pivot n ψ i else B
  | none => B

def heaviest : Basis F :=
  (indicators n).foldl (fun B l => B.exchange n tests (l.getD · 0)) ⟨tabulate n point, tabulate n point⟩

/-- Each indicator is a combination of functions of the basis that lie in all the subspaces that it does. -/
def hasCommonBasis : Bool :=
  let B := heaviest n tests
  (indicators n).all fun l => (List.range n).all fun i => B.coefficient n (l.getD · 0) i = 0 ||
    tests.all fun t => !t (l.getD · 0) || t (entry B.functions i)

variable (F) in
/-- Whether H0 is interval decomposable over `F`. The time is exponential in `n`. -/
def isDec : Bool := hasCommonBasis n (subspaces (F := F) d sizes)

end Staircode.Classify
