import Staircode.Proofs.Forest
import Staircode.Programs.Paper
/-! One step of the vertex insertion changes no cluster at any scale. It needs no assumption on ties. -/
namespace Staircode
variable {B : Table WeightedEdge} {K E E' : List WeightedEdge} {A A' : List Nat} {link : WeightedEdge}
variable {d : Nat → Nat → Nat} {c : Nat → Nat} {new child parent ε limit k : Nat}

/-- Given the kept edges `K`, the bottleneck of each vertex in `A` is as good as an edge from it to `new`. -/
def Bottlenecks (new : Nat) (B : Table WeightedEdge) (K : List WeightedEdge) (A : List Nat) : Prop :=
  ∀ x ∈ A, ∀ ε c, (B.get x).length ≤ ε → Respects K ε c →
    (c (B.get x).younger = c (B.get x).older ↔ c new = c x)

/-- The colouring is constant along the kept edges and those edges to `new`. -/
def Spans (new : Nat) (B : Table WeightedEdge) (K : List WeightedEdge) (A : List Nat) (ε : Nat)
    (c : Nat → Nat) : Prop :=
  Respects K ε c ∧ ∀ x ∈ A, (B.get x).length ≤ ε → c new = c x

theorem Bottlenecks.spans (b : Bottlenecks new B K A) :
    Spans new B K A ε c ↔ Respects K ε c ∧ Respects (A.map B.get) ε c := by
  refine and_congr_right fun r => ?_
  simp only [Respects, List.forall_mem_map]
  exact forall_congr' fun x => forall_congr' fun hx => forall_congr' fun le => (b x hx ε c le r).symm

theorem handUp_get (x) : (handUp B child parent link).1.get x =
    if x = parent ∧ max (B.get child).length link.length < (B.get parent).length then
      if (B.get child).length < link.length then link else B.get child
    else B.get x := by
  simp only [handUp]; grind

theorem handUp_stays : (handUp B child parent link).2 =
    if (B.get child).length < link.length then B.get child else link := rfl

theorem Bottlenecks.handUp (b : Bottlenecks new B K A) (hc : child ∈ A) (hp : parent ∈ A)
    (ne : parent ≠ child)
    (ends : link.younger = child ∧ link.older = parent ∨ link.younger = parent ∧ link.older = child)
    (rest : ∀ x, x ∈ A' ↔ x ∈ A ∧ x ≠ child) :
    Bottlenecks new (handUp B child parent link).1 ((handUp B child parent link).2 :: K) A' ∧
    ∀ ε c, Spans new (handUp B child parent link).1 ((handUp B child parent link).2 :: K) A' ε c ↔
      Spans new B K A ε c ∧ (link.length ≤ ε → c child = c parent) := by
  have same (c : Nat → Nat) : c link.younger = c link.older ↔ c child = c parent := by clear rest; grind
  refine ⟨fun x hx ε c => ?_, fun ε c => ?_⟩
  all_goals have own := b child hc ε c; replace same := same c
  · have := b x ((rest x).1 hx).1 ε c
    rw [handUp_get, handUp_stays, respects_cons]
    clear rest ends; grind (splits := 20)
  · simp only [Spans, handUp_get, handUp_stays, respects_cons, rest]
    clear rest ends
    constructor
    · rintro ⟨⟨stays, r⟩, all⟩
      have up := all parent ⟨hp, ne⟩
      refine ⟨⟨r, fun x hx => ?_⟩, by clear all; grind (splits := 20)⟩
      have := all x
      clear all; grind (splits := 20)
    · rintro ⟨⟨r, all⟩, joined⟩
      have := all child hc
      refine ⟨⟨by clear all; grind, r⟩, fun x hx => ?_⟩
      have := all x hx.1
      clear all; grind (splits := 20)

theorem respects_filter :
    Respects (E.filter (·.length < limit)) ε c ↔ ∀ δ ≤ ε, δ < limit → Respects E δ c := by
  simp only [Respects, List.mem_filter, decide_eq_true_eq]
  exact ⟨fun h δ _ _ e he _ => h e ⟨he, by omega⟩ (by omega),
    fun h e he le => h _ le he.2 e he.1 (Nat.le_refl _)⟩

theorem colours_below :
    Colours (.below d limit) k ε c ↔ ∀ δ ≤ ε, δ < limit → Colours (.below d limit) k δ c :=
  ⟨fun h _ le _ v y ⟨lt, hv, w, e, le'⟩ => h v y ⟨lt, hv, w, e, Nat.le_trans le' le⟩,
    fun h v y ⟨lt, hv, w, e, le⟩ => h w le e.2 v y ⟨lt, hv, w, e, Nat.le_refl _⟩⟩

end Staircode
