import Staircode.Proofs.Strata.Coordinates
/-! Why seven points are too few for the field to matter. Take a chain on the first points that sums to zero
on each block of some partitions, one for each of some later grades. Then every other field has such a chain
inside the same support. With five or more first points there are at most two later ones, and the partitions
amount to two, for which such chains are the circulations of a bipartite graph. With four, only the three
pairings together would fail, and they take four later points. -/
namespace Staircode.Strata
variable {F F' β : Type} [Lean.Grind.Field F] [Lean.Grind.Field F'] {n start r : Nat} {L R : Nat → Nat → Prop}
  {c χ : Nat → F} {c' : Nat → F'}

def Constant (R : Nat → Nat → Prop) (χ : Nat → F) : Prop := ∀ a b, R a b → χ a = χ b

/-- `c` sums to zero on each block that `R` generates. -/
def Balanced (n : Nat) (R : Nat → Nat → Prop) (c : Nat → F) : Prop := ∀ χ, Constant R χ → dot n χ c = 0

/-- `c` is not zero at `r`, and is zero wherever `c'` is. -/
def Imitates (r : Nat) (c' : Nat → F') (c : Nat → F) : Prop := c r ≠ 0 ∧ ∀ z, c' z = 0 → c z = 0

theorem Balanced.coarser (h : Balanced n L c) (le : ∀ a b, L a b → R a b) : Balanced n R c :=
  fun χ const => h χ fun a b e => const a b (le a b e)

theorem dot_split {ψ : Nat → F} : dot n χ c = dot n ψ c + dot n (fun z => χ z - ψ z) c := by
  rw [dot_comm (ψ := fun _ => _ - _), dot_sub, dot_comm (ψ := c), dot_comm (ψ := c)]; grind

/-- Each point is an edge between its blocks of `L` and `R`. An edge that carries a circulation lies on a
cycle: otherwise the vertices that one end reaches without it would have an excess. -/
theorem circulation (left : Balanced n L c') (right : Balanced n R c') (hr : r < n) (ne : c' r ≠ 0) :
    ∃ c : Nat → F, Imitates r c' c ∧ Balanced n L c ∧ Balanced n R c := by
  classical
  -- A flow without `r`, from its block of `R` to the vertex at which `value` reads.
  let Flow (value : (Nat → F) → (Nat → F) → F) := ∃ c : Nat → F, (∀ z, z = r ∨ c' z = 0 → c z = 0) ∧
    ∀ χ χ', Constant L χ → Constant R χ' → dot n χ c - dot n χ' c = value χ χ' - χ' r
  have extend {v w} (x s) (hx : x < n ∧ x ≠ r ∧ c' x ≠ 0 ∨ s = 0)
      (e : ∀ χ χ', Constant L χ → Constant R χ' → w χ χ' = v χ χ' + s * (χ x - χ' x)) : Flow v → Flow w := by
    refine fun ⟨c, support, flow⟩ => ⟨fun z => c z + s * point x z, fun z h => ?_, fun χ χ' a b => ?_⟩
    · have := support z h; clear flow e support; grind [point]
    · have := flow χ χ' a b
      rw [dot_add, dot_add, e χ χ' a b]; clear flow e support
      obtain ⟨hx, -⟩ | rfl := hx
      · rw [dot_point hx, dot_point hx]; grind
      · grind
  let A (x) := Flow fun χ _ => χ x
  let B (x) := Flow fun _ χ' => χ' x
  have stay {v w} (e : ∀ χ χ', Constant L χ → Constant R χ' → w χ χ' = v χ χ') : Flow v ↔ Flow w :=
    ⟨extend 0 0 (.inr rfl) fun _ _ a b => by rw [e _ _ a b]; clear extend e; grind,
      extend 0 0 (.inr rfl) fun _ _ a b => by rw [e _ _ a b]; clear extend e; grind⟩
  have cycle : A r := Classical.byContradiction fun no => ne <| by
    have start : B r := ⟨fun _ => 0, fun _ _ => rfl, fun _ _ _ _ => by
      rw [dot, dot, sum_zero fun _ _ => Lean.Grind.Semiring.mul_zero _,
        sum_zero fun _ _ => Lean.Grind.Semiring.mul_zero _]; clear extend stay; grind⟩
    have a := left (fun x => if A x then 1 else 0) fun x y e =>
      ite_cond_congr (propext (stay fun χ _ const _ => (const x y e).symm))
    have b := right (fun x => if B x then 1 else 0) fun x y e =>
      ite_cond_congr (propext (stay fun _ χ _ const => (const x y e).symm))
    rw [dot_split (ψ := fun x => if A x then 1 else 0), a, dot, sum_single hr fun x hx differ => ?_] at b
    · simp only [start, no, if_true, if_false] at b; clear extend stay a start no; grind
    by_cases zero : c' x = 0
    · rw [zero, Lean.Grind.Semiring.mul_zero]
    have same : B x ↔ A x := ⟨extend x 1 (.inl ⟨hx, differ, zero⟩) (by clear extend stay; grind),
      extend x (-1) (.inl ⟨hx, differ, zero⟩) (by clear extend stay; grind)⟩
    rw [ite_cond_congr (propext same), Lean.Grind.AddCommGroup.sub_self, Lean.Grind.Semiring.zero_mul]
  obtain ⟨c, support, flow⟩ := cycle
  clear extend stay
  have zero : dot n (fun _ => 0) c = 0 := sum_zero fun _ _ => Lean.Grind.Semiring.zero_mul _
  refine ⟨fun z => c z - point r z, ⟨?_, fun z h => ?_⟩, fun χ const => ?_, fun χ const => ?_⟩
  · have := support r (.inl rfl); clear flow; grind [point]
  · have := support z (.inr h); clear flow; grind [point]
  · have := flow χ (fun _ => 0) const fun _ _ _ => rfl
    rw [dot_sub, dot_point hr]; clear flow; grind
  · have := flow (fun _ => 0) χ (fun _ _ _ => rfl) const
    rw [dot_sub, dot_point hr]; clear flow; grind

/-- The partition into the fibres of `P`. -/
abbrev Fibres (P : Nat → β) (a b : Nat) : Prop := P a = P b

omit [Lean.Grind.Field F'] in
theorem exists_extension (P : Nat → β) (S : Nat → Prop) (h : ∀ a b, S a → S b → P a = P b → χ a = χ b) :
    ∃ ψ : Nat → F, Constant (Fibres P) ψ ∧ ∀ a, S a → ψ a = χ a := by
  classical
  exact ⟨fun x => (fun l => if e : ∃ a, S a ∧ P a = l then χ e.choose else 0) (P x),
    fun a b (e : P a = P b) => by simp only [e], fun a s =>
      have e : ∃ b, S b ∧ P b = P a := ⟨a, s, rfl⟩
      (dif_pos e).trans (h _ a e.choose_spec.1 s e.choose_spec.2)⟩

/-- If each block of `Q` but that of `y` lies in one of `P`, and each block of `R` but that of `z` in one of
`Q`, the three amount to two: the block of `y` divided by `R`, and all the rest. -/
theorem three_as_two {P Q R : Nat → β} {y z} (first : ∀ a b, Q a = Q b → P a = P b ∨ Q a = Q y)
    (second : ∀ a b, R a = R b → Q a = Q b ∨ R a = R z) :
    Balanced n (Fibres P) c ∧ Balanced n (Fibres Q) c ∧ Balanced n (Fibres R) c ↔
      Balanced n (fun a b => P a = P b ∧ Q a = Q b ∧ (Q a = Q y ∨ R a = R b)) c ∧
      Balanced n (fun a b => Q a = Q y ∧ Q b = Q y ∧ R a = R b ∨ Q a ≠ Q y ∧ Q b ≠ Q y) c := by
  classical
  have add {χ} (ψ : Nat → F) (a : dot n ψ c = 0) (b : dot n (fun z => χ z - ψ z) c = 0) : dot n χ c = 0 := by
    rw [dot_split (ψ := ψ), a, b, Lean.Grind.Semiring.add_zero]
  refine ⟨fun ⟨hP, hQ, hR⟩ => ⟨fun χ const => ?_, fun χ const => ?_⟩, fun ⟨left, right⟩ =>
    ⟨left.coarser fun _ _ h => h.1, left.coarser fun _ _ h => h.2.1, fun χ const => ?_⟩⟩
  · obtain ⟨p, hp, ep⟩ := exists_extension (χ := χ) P (Q · = Q y) fun a b u v e =>
      const a b ⟨e, u.trans v.symm, .inl u⟩
    obtain ⟨q, hq, eq⟩ := exists_extension (χ := fun x => χ x - p x) Q (fun x => Q x = Q y ∨ R x = R z)
      fun a b u v e => by
        have := first a b e; have := const a b; have := hp a b; have := ep a; have := ep b
        clear first second const hp ep add; grind
    refine add p (hP p hp) (add q (hQ q hq) (hR _ fun a b e => ?_))
    have := second a b e; have := first a b; have := const a b; have := hp a b; have := hq a b
    have := eq a; have := eq b
    clear first second const hp ep hq eq add; grind
  · obtain ⟨q, hq, eq⟩ := exists_extension (χ := χ) Q (fun x => Q x ≠ Q y ∨ R x = R z) fun a b u v e =>
      const a b (by clear first second add; grind)
    refine add q (hQ q hq) (hR _ fun a b e => ?_)
    by_cases inside : R a = R z
    · simp only [eq a (.inr inside), eq b (.inr (e.symm.trans inside)), Lean.Grind.AddCommGroup.sub_self]
    · have same := (second a b e).resolve_right inside
      simp only [hq a b same, const a b (by clear first second const hq eq add; grind)]
  · refine add (fun x => if Q x = Q y then χ z else χ x) (left _ fun a b e => ?_) (right _ fun a b e => ?_)
    all_goals have := const a b; clear first second const add; grind

/-- Partitions at some grades. As the scale falls, a block is new only through a point born meanwhile. -/
structure Partitions (start : Nat) (used : Grade → Prop) (P : Grade → Nat → β) : Prop where
  sizes {p} : used p → start ≤ p.k ∧ p.k ≤ 7
  fresh {p q : Grade} {a b} : q.ε ≤ p.ε → P q a = P q b → P p a = P p b ∨ ∃ z, p.k ≤ z ∧ z < q.k ∧
    P q a = P q z

variable {used : Grade → Prop} {P : Grade → Nat → β}

theorem Partitions.mono (h : Partitions start used P) {p q : Grade} (le : q ≤ p) (a b) (e : P q a = P q b) :
    P p a = P p b :=
  (h.fresh le.2 e).resolve_right fun ⟨_, _, _, _⟩ => by have := le.1; omega

theorem exists_lowest (S : Grade → Prop) {p} (h : S p) : ∃ p, S p ∧ ∀ q, S q → p.ε ≤ q.ε :=
  let ⟨_, ⟨p, s, e⟩, min⟩ := exists_least (P := fun ε => ∃ p, S p ∧ p.ε = ε) ⟨p, h, rfl⟩
  ⟨p, s, fun q s => e ▸ min _ ⟨q, s, rfl⟩⟩

theorem Partitions.many (h : Partitions start used P) (five : 5 ≤ start) {p} (some : used p)
    (balanced : ∀ p, used p → Balanced n (Fibres (P p)) c') (hr : r < n) (ne : c' r ≠ 0) :
    ∃ c : Nat → F, Imitates r c' c ∧ ∀ p, used p → Balanced n (Fibres (P p)) c := by
  have two {p q} (hp : used p) (hq : used q) (cover : ∀ s, used s → p ≤ s ∨ q ≤ s) :
      ∃ c : Nat → F, Imitates r c' c ∧ ∀ p, used p → Balanced n (Fibres (P p)) c :=
    let ⟨c, like, a, b⟩ := circulation (F := F) (balanced p hp) (balanced q hq) hr ne
    ⟨c, like, fun s hs => (cover s hs).elim (fun le => a.coarser (h.mono le)) fun le => b.coarser (h.mono le)⟩
  obtain ⟨last, ul, low⟩ := exists_lowest used some
  by_cases earlier : ∃ p, used p ∧ p.k < last.k
  case neg => exact two ul ul fun s hs => .inl ⟨Nat.le_of_not_lt fun lt => earlier ⟨s, hs, lt⟩, low s hs⟩
  obtain ⟨mid, um, low'⟩ := exists_lowest (fun p => used p ∧ p.k < last.k) earlier.choose_spec
  have cover (s) (hs : used s) (le : mid.k ≤ s.k) : mid ≤ s ∨ last ≤ s :=
    (Nat.lt_or_ge s.k last.k).imp (fun lt => ⟨le, low' s ⟨hs, lt⟩⟩) fun ge => ⟨ge, low s hs⟩
  by_cases earliest : ∃ p, used p ∧ p.k < mid.k
  case neg => exact two um.1 ul fun s hs => cover s hs (Nat.le_of_not_lt fun lt => earliest ⟨s, hs, lt⟩)
  obtain ⟨first, uf, low''⟩ := exists_lowest (fun p => used p ∧ p.k < mid.k) earliest.choose_spec
  have := h.sizes uf.1; have := h.sizes ul; have := um.2; have := uf.2
  have five (a b) (e : P mid a = P mid b) : P first a = P first b ∨ P mid a = P mid 5 :=
    (h.fresh (low' first ⟨uf.1, by omega⟩) e).imp_right fun ⟨z, _, _, e⟩ => show z = 5 by omega ▸ e
  have six (a b) (e : P last a = P last b) : P mid a = P mid b ∨ P last a = P last 6 :=
    (h.fresh (low mid um.1) e).imp_right fun ⟨z, _, _, e⟩ => show z = 6 by omega ▸ e
  obtain ⟨left, right⟩ := (three_as_two five six).1 ⟨balanced _ uf.1, balanced _ um.1, balanced _ ul⟩
  obtain ⟨c, like, both⟩ := circulation (F := F) left right hr ne
  obtain ⟨a, b, d⟩ := (three_as_two five six).2 both
  refine ⟨c, like, fun s hs => (Nat.lt_or_ge s.k mid.k).elim (fun lt => ?_) fun ge => ?_⟩
  · exact a.coarser (h.mono ⟨by have := h.sizes hs; omega, low'' s ⟨hs, lt⟩⟩)
  · exact (cover s hs ge).elim (fun le => b.coarser (h.mono le)) fun le => d.coarser (h.mono le)

/-- A pairing that shares no pair with one at a scale as large takes two new points. -/
theorem Partitions.two_new (h : Partitions start used P) (p q : Grade) (a b a' b')
    (pairs : P q a = P q b ∧ P q a' = P q b' ∧ P q a ≠ P q a' ∧ P p a ≠ P p b ∧ P p a' ≠ P p b')
    (le : q.ε ≤ p.ε) : p.k + 2 ≤ q.k := by
  obtain ⟨z, _, _, e⟩ := (h.fresh le pairs.1).resolve_left pairs.2.2.2.1
  obtain ⟨z', _, _, e'⟩ := (h.fresh le pairs.2.1).resolve_left pairs.2.2.2.2
  have : z ≠ z' := fun same => pairs.2.2.1 (by rw [e, e', same])
  omega

theorem Balanced.partner {P : Nat → β} (h : Balanced n (Fibres P) c') (hr : r < n) (ne : c' r ≠ 0) :
    ∃ s, s ≠ r ∧ c' s ≠ 0 ∧ P s = P r := Classical.byContradiction fun no => ne <| by
  classical
  have := h (fun z => if P z = P r then 1 else 0) fun a b (e : P a = P b) => by simp only [e]
  rwa [dot, sum_single hr fun z _ _ => by clear this; grind, if_pos rfl, Lean.Grind.Semiring.one_mul] at this

/-- Three pairings of four points take four later points. -/
theorem Partitions.no_three_pairings (h : Partitions start used P) (four : 4 ≤ start) {p₁ p₂ p₃ r s t u}
    (h₁ : used p₁) (h₂ : used p₂) (h₃ : used p₃) (e₁ : P p₁ r = P p₁ s ∧ P p₁ t = P p₁ u ∧ P p₁ r ≠ P p₁ t)
    (e₂ : P p₂ r = P p₂ t ∧ P p₂ s = P p₂ u ∧ P p₂ r ≠ P p₂ s)
    (e₃ : P p₃ r = P p₃ u ∧ P p₃ s = P p₃ t ∧ P p₃ r ≠ P p₃ s) : False := by
  have a := h.two_new p₂ p₁ r s t u (by grind); have b := h.two_new p₃ p₁ r s t u (by grind)
  have c := h.two_new p₁ p₂ r t s u (by clear a b; grind)
  have d := h.two_new p₃ p₂ r t s u (by clear a b c; grind)
  have e := h.two_new p₁ p₃ r u s t (by clear a b c d; grind)
  have := h.two_new p₂ p₃ r u s t (by clear a b c d e; grind)
  have := h.sizes h₁; have := h.sizes h₂; have := h.sizes h₃
  omega

/-- If none of four things is alone, they fall into two pairs in some way. -/
theorem exists_pairing {r s t u : β} (a : r = s ∨ r = t ∨ r = u) (b : s = r ∨ s = t ∨ s = u)
    (c : t = r ∨ t = s ∨ t = u) (d : u = r ∨ u = s ∨ u = t) :
    (r = s ∧ t = u ∧ r ≠ t ∨ r = t ∧ s = u ∨ r = u ∧ s = t) ∧
    (r = t ∧ s = u ∧ r ≠ s ∨ r = s ∧ t = u ∨ r = u ∧ t = s) ∧
    (r = u ∧ s = t ∧ r ≠ s ∨ r = s ∧ u = t ∨ r = t ∧ u = s) := by
  by_cases r = s <;> by_cases r = t <;> by_cases r = u <;> grind

theorem imitates_pair {s} (ne : c' r ≠ 0) (hs : c' s ≠ 0) (differ : s ≠ r) :
    Imitates r c' fun z => (point r z - point s z : F) := by
  constructor <;> grind [point]

theorem imitates_square {a b d} (ne : c' r ≠ 0) (nonzero : c' a ≠ 0 ∧ c' b ≠ 0 ∧ c' d ≠ 0)
    (differ : a ≠ r ∧ b ≠ r ∧ d ≠ r) :
    Imitates r c' fun z => (point r z - point a z - (point b z - point d z) : F) := by
  constructor <;> grind [point]

theorem Partitions.few (h : Partitions start used P) (four : start ≤ 4) {p} (some : used p) (le : start ≤ n)
    (on : On start c') (balanced : ∀ p, used p → Balanced n (Fibres (P p)) c') (ne : c' r ≠ 0) :
    ∃ c : Nat → F, Imitates r c' c ∧ ∀ p, used p → Balanced n (Fibres (P p)) c := by
  have early {z} (ne : c' z ≠ 0) : z < start := Nat.lt_of_not_le fun le => ne (on z le)
  have lt {z} (ne : c' z ≠ 0) : z < n := Nat.lt_of_lt_of_le (early ne) le
  have partner {p z} (hp : used p) (ne : c' z ≠ 0) := (balanced p hp).partner (lt ne) ne
  refine Classical.byContradiction fun no => ?_
  obtain ⟨s, sr, hs, -⟩ := partner some ne
  obtain ⟨q, hq, apart⟩ : ∃ q, used q ∧ P q s ≠ P q r := Classical.byContradiction fun always =>
    no ⟨_, imitates_pair ne hs sr, fun p hp χ const => by
      rw [dot_sub, dot_point (lt ne), dot_point (lt hs),
        const s r (Classical.byContradiction fun e => always ⟨p, hp, e⟩), Lean.Grind.AddCommGroup.sub_self]⟩
  -- So the support is four points, and each partition holds a pairing of them.
  obtain ⟨t, tr, ht, et⟩ := partner hq ne
  obtain ⟨u, us, hu, eu⟩ := partner hq hs
  have ts : t ≠ s := fun e => apart (e ▸ et)
  have ur : u ≠ r := fun e => apart (e ▸ eu.symm)
  have ut : u ≠ t := fun e => apart (eu.symm.trans (e ▸ et))
  have := early ne; have := early hs; have := early ht; have := early hu
  have near {p} (hp : used p) {z} (ne : c' z ≠ 0) (a b d) (others : ∀ w < 4, w ≠ z → w = a ∨ w = b ∨ w = d) :
      P p z = P p a ∨ P p z = P p b ∨ P p z = P p d :=
    let ⟨w, differ, hw, e⟩ := partner hp ne
    have same {v} (eq : w = v) : P p z = P p v := eq ▸ e.symm
    (others w (Nat.lt_of_lt_of_le (early hw) four) differ).imp same (.imp same same)
  have all (w) (hw : w < 4) : w = r ∨ w = s ∨ w = t ∨ w = u := by omega
  have pairing {p} (hp : used p) := exists_pairing
    (near hp ne s t u fun w hw differ => by simpa [differ] using all w hw)
    (near hp hs r t u fun w hw differ => by simpa [differ] using all w hw)
    (near hp ht r s u fun w hw differ => by simpa [differ] using all w hw)
    (near hp hu r s t fun w hw differ => by simpa [differ] using all w hw)
  have missing (a b d) (nonzero : c' a ≠ 0 ∧ c' b ≠ 0 ∧ c' d ≠ 0) (differ : a ≠ r ∧ b ≠ r ∧ d ≠ r) :
      ∃ p, used p ∧ ¬ (P p r = P p a ∧ P p d = P p b ∨ P p r = P p b ∧ P p d = P p a) :=
    Classical.byContradiction fun cover => no ⟨_, imitates_square ne nonzero differ, fun p hp χ const => by
      rw [dot_sub, dot_sub, dot_sub, dot_point (lt ne), dot_point (lt nonzero.1), dot_point (lt nonzero.2.1),
        dot_point (lt nonzero.2.2)]
      obtain ⟨x, y⟩ | ⟨x, y⟩ := Classical.byContradiction fun e => cover ⟨p, hp, e⟩ <;>
        simp only [const _ _ x, const _ _ y, Lean.Grind.AddCommGroup.sub_self]⟩
  obtain ⟨p₁, h₁, e₁⟩ := missing t u s ⟨ht, hu, hs⟩ ⟨tr, ur, sr⟩
  obtain ⟨p₂, h₂, e₂⟩ := missing s u t ⟨hs, hu, ht⟩ ⟨sr, ur, tr⟩
  obtain ⟨p₃, h₃, e₃⟩ := missing s t u ⟨hs, ht, hu⟩ ⟨sr, tr, ur⟩
  exact h.no_three_pairings (by omega) h₁ h₂ h₃ ((pairing h₁).1.resolve_right e₁)
    ((pairing h₂).2.1.resolve_right e₂) ((pairing h₃).2.2.resolve_right e₃)

theorem Partitions.imitate (h : Partitions start used P) (le : start ≤ n) (on : On start c')
    (balanced : ∀ p, used p → Balanced n (Fibres (P p)) c') (ne : c' r ≠ 0) :
    ∃ c : Nat → F, Imitates r c' c ∧ ∀ p, used p → Balanced n (Fibres (P p)) c := by
  by_cases some : ∃ p, used p
  · exact (Nat.lt_or_ge 4 start).elim
      (h.many · some.choose_spec balanced (Nat.lt_of_not_le fun ge => ne (on r (by omega))) ne)
      (h.few · some.choose_spec le on balanced ne)
  · exact ⟨point r, by clear balanced; constructor <;> grind [point], fun p hp => (some ⟨p, hp⟩).elim⟩

end Staircode.Strata
