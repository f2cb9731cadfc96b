import Staircode.Proofs.Staircases.PaperExamples
/-! Sections 4.1 and 4.2 of the paper: treegrams, the elder rule and linearisation. -/
namespace Staircode
variable {α : Type} [OrderedField α] (R : Type) [Lean.Grind.CommRing R] {n : Nat} {K θ : Graphs α}
  {birth : Nat → α} {age age' : Nat → Nat}

/-- Remark 4.2: the components of a connected filtration form a treegram. The paper omits `HasBirths`. -/
theorem filtrations_give_treegrams (hK : IsFiltration n K) (births : HasBirths K)
    (connected : ∃ t, ∀ x < n, ∀ y < n, components K t x y) : IsTreegram n (components K) :=
  Treegrams.isTreegram hK births connected

/-- The footnote before Definition 4.3: with distinct births, exactly one order is compatible. -/
theorem distinct_births_fix_the_order (distinct : ∀ x < n, ∀ y < n, birth x = birth y → x = y) :
    (∃ age, Compatible n birth age) ∧
    ∀ age, Compatible n birth age → ∀ x < n, ∀ y < n, age x < age y ↔ birth x < birth y :=
  Treegrams.order_unique distinct

/-- Proposition B.1: all compatible orders give a treegram the same bars. -/
theorem elder_rule_ignores_the_order (h : IsTreegram n θ) (born : ∀ x < n, ∀ t, θ t x x ↔ birth x ≤ t)
    (o : Compatible n birth age) (o' : Compatible n birth age') :
    SameMultiset n (Elder θ age) n (Elder θ age') :=
  Treegrams.treegram_same_bars h born o o'

/-- Theorem 4.4: the bars of the elder rule are the barcode of H0, and each is `[birth, ∞)` or `[birth,
d)`. -/
theorem elder_rule (hK : IsFiltration n K) (births : HasBirths K)
    (born : ∀ x < n, ∀ t, K t x x ↔ birth x ≤ t) (o : Compatible n birth age) :
    let bar := Elder (components K) age
    IsBarcode (homology R K) n bar ∧
    ∀ x < n, (∀ t, bar x t ↔ birth x ≤ t) ∨ ∃ d, ∀ t, bar x t ↔ birth x ≤ t ∧ t < d :=
  Treegrams.elder_rule hK births born o

/-- Theorem 4.9: the clusters at a grade are as many as the staircases there, and as the signed corners up to
it. `L` holds one point of each cluster. -/
theorem cardinality {X : Space} {size : Nat → Nat} {p : Grade} {L} (mono : ∀ σ τ, σ ≤ τ → size σ ≤ size τ)
    (le : size p.k ≤ n) (blocks : Transversal X (size p.k) (size p.k) p.ε L) :
    L.length = count n (gridStaircase X size · p) ∧ L.length = signedSum (gamma n (gridStaircase X size)) p :=
  Treegrams.cardinality mono le blocks

/-- Theorem 4.13: the staircases, with any conquerors, give the blocks at every grade, so on every line. -/
theorem fibered_treegram {X : Augmented α} {c : Nat → α → Nat} (s : X.Semimetric) (o : Compatible X.n X.f age)
    (conquers : ∀ x < X.n, (∃ y < X.n, age y < age x) → ∀ σ, X.f x ≤ σ → X.Conquers age σ x (c x σ)) :
    rebuiltTreegram (X.staircase age) c = components X.rips :=
  Treegrams.rebuilt_eq s o conquers

/-- Proposition 4.15 (i): the blocks are a basis of H0 of a filtration. -/
theorem linearisation_on_a_line (hK : IsFiltration n K) : BlocksAreABasis R n K := Treegrams.linearised hK

/-- Proposition 4.15 (ii): so they are for the Rips bifiltration. -/
theorem linearisation (X : Augmented α) : BlocksAreABasis R X.n X.rips :=
  Treegrams.linearised (Treegrams.rips_filtration X)

end Staircode
