import Staircode.Proofs.Strata.Circulations
import Staircode.Proofs.Strata.Plane
import Staircode.Proofs.Betti.Dimension
/-! On at most seven points, Dec does not depend on the field. A common basis over one field can be made of
the indicators of blocks of joins. The same indicators are a common basis over any other: a chain that showed
otherwise would have an imitation over the first field. -/
namespace Staircode.Strata
open Classify Lean.Grind
variable {F F' F'' : Type} [Field F] [Field F'] [Field F''] {X : Space} {K : Nat → Prop} {n a b r z : Nat}
  {ψ c : Nat → F} {χ : Nat → F'}

/-- `χ` vanishes on each sublevel set that `ψ` does, and is constant on the clusters wherever `ψ` is. -/
def Below (X : Space) (K : Nat → Prop) (ψ : Nat → F) (χ : Nat → F') : Prop :=
  ∀ k, K k → ((∀ z < k, ψ z = 0) → ∀ z < k, χ z = 0) ∧ ∀ ε, Flat X k ε ψ → Flat X k ε χ

theorem Below.trans {φ : Nat → F''} (h : Below X K ψ χ) (h' : Below X K χ φ) : Below X K ψ φ :=
  fun k hk => ⟨fun z => (h' k hk).1 ((h k hk).1 z), fun ε f => (h' k hk).2 ε ((h k hk).2 ε f)⟩

theorem Below.of_fibres (zero : ∀ z, ψ z = 0 → χ z = 0) (same : ∀ a b, ψ a = ψ b → χ a = χ b) :
    Below X K ψ χ :=
  fun _ _ => ⟨fun h z hz => zero z (h z hz), fun _ flat v y e => same v y (flat v y e)⟩

/-- The join of the partitions on which `ψ` is constant. A sublevel set on which it vanishes is one block. -/
def Link (X : Space) (K : Nat → Prop) (ψ : Nat → F) (a b : Nat) : Prop :=
  ∃ k, K k ∧ ((∀ z < k, ψ z = 0) ∧ a < k ∧ b < k ∨ ∃ ε, Flat X k ε ψ ∧ Edge X k ε a b)

/-- `ψ` vanishes on some sublevel set that is not empty. -/
def Grounded (K : Nat → Prop) (ψ : Nat → F) : Prop := ∃ k, K k ∧ 0 < k ∧ ∀ z < k, ψ z = 0

theorem Below.link (h : Below X K ψ χ) : Link X K ψ a b → Link X K χ a b :=
  fun ⟨k, hk, e⟩ => ⟨k, hk, e.imp (·.imp_left (h k hk).1) (·.imp fun ε => (·.imp_left ((h k hk).2 ε)))⟩

theorem Link.same : Link X K ψ a b → ψ a = ψ b
  | ⟨_, _, .inl ⟨zero, ha, hb⟩⟩ => (zero a ha).trans (zero b hb).symm
  | ⟨_, _, .inr ⟨_, flat, e⟩⟩ => flat a b e

theorem Below.ground (h : Below X K ψ χ) : Grounded K ψ → χ 0 = 0 :=
  fun ⟨k, hk, pos, zero⟩ => (h k hk).1 zero 0 pos

theorem Below.of_links (const : Constant (Link X K ψ) χ) (ground : Grounded K ψ → χ 0 = 0) : Below X K ψ χ :=
  fun k hk => ⟨fun zero z hz => (const z 0 ⟨k, hk, .inl ⟨zero, hz, by omega⟩⟩).trans
    (ground ⟨k, hk, by omega, zero⟩), fun ε flat v y e => const v y ⟨k, hk, .inr ⟨ε, flat, e⟩⟩⟩

/-- The oldest point of the block of `z`. -/
noncomputable def root (S : Nat → Nat → Prop) (z : Nat) : Nat :=
  (exists_least (P := Chain S z) (.refl z)).choose

section Root
variable {S : Nat → Nat → Prop}

theorem root_spec (S z) : Chain S z (root S z) ∧ ∀ w, Chain S z w → root S z ≤ w :=
  (exists_least (P := Chain S z) (.refl z)).choose_spec

theorem root_le : root S z ≤ z := (root_spec S z).2 z (.refl z)

theorem root_eq_iff : root S a = root S b ↔ Chain S a b :=
  ⟨fun e => (root_spec S a).1.trans (e ▸ (root_spec S b).1).symm, fun h =>
    Nat.le_antisymm ((root_spec S a).2 _ (h.trans (root_spec S b).1))
      ((root_spec S b).2 _ (h.symm.trans (root_spec S a).1))⟩

/-- The indicator of the block whose oldest point is `r`. -/
noncomputable def block (S : Nat → Nat → Prop) (r z : Nat) : F := point (root S z) r

/-- `c` lies on the oldest points of the blocks. -/
def Reduced (n : Nat) (S : Nat → Nat → Prop) (c : Nat → F) : Prop := ∀ z, c z ≠ 0 → z < n ∧ root S z = z

theorem Reduced.dot (h : Reduced n S c) (r) : dot n (block S r) c = c r := by
  rw [← congrFun (combine_points (m := n) fun z le => Classical.byContradiction fun ne =>
    Nat.not_lt.2 le (h z ne).1) r]
  refine sum_congr fun z _ => ?_
  by_cases zero : c z = 0
  · rw [zero, Semiring.mul_zero, Semiring.zero_mul]
  · rw [block, (h z zero).2, CommSemiring.mul_comm]

theorem exists_reduced (n S) (c : Nat → F) :
    ∃ c', Reduced n S c' ∧ ∀ χ, Constant S χ → dot n χ c' = dot n χ c := by
  refine ⟨combine n c fun z => point (root S z), fun r ne => ?_, fun χ const => ?_⟩
  · obtain ⟨z, hz, ne⟩ := exists_of_sum ne
    obtain rfl : r = root S z := Classical.byContradiction fun h => (ne_zero_of_mul ne).2 (if_neg h)
    exact ⟨Nat.lt_of_le_of_lt root_le hz, (root_eq_iff.2 (root_spec S z).1).symm⟩
  · refine dot_combine.trans (sum_congr fun z hz => ?_)
    rw [dot_point (Nat.lt_of_le_of_lt root_le hz), Chain.constant χ const (root_spec S z).1,
      CommSemiring.mul_comm]

theorem block_constant : Constant S (block (F := F) S r) := fun a b e => by
  rw [block, block, root_eq_iff.2 (.edge e)]

theorem block_below_block : Below X K (block (F := F) S r) (block (F := F') S r) :=
  have := @one_ne_zero F _
  .of_fibres (by grind [block, point]) (by grind [block, point])

end Root

theorem below_block (ground : Grounded K ψ → r ≠ 0) : Below X K ψ (block (F := F') (Link X K ψ) r) :=
  .of_links block_constant fun g => if_neg fun e => ground g (e.trans (Nat.le_zero.1 root_le))

theorem below_block_of_ne (ne : ψ r ≠ 0) : Below X K ψ (block (F := F') (Link X K ψ) r) :=
  below_block fun ⟨_, _, pos, zero⟩ e => ne (e ▸ zero 0 pos)

theorem link_eq (h : Below X K ψ χ) (h' : Below X K χ ψ) : Link X K ψ = Link X K χ :=
  funext fun _ => funext fun _ => propext ⟨h.link, h'.link⟩

/-- Dual bases, in which the functions are a common basis. -/
def Common (X : Space) (K : Nat → Prop) (n : Nat) (g φ : Nat → Nat → F) : Prop :=
  Dual n g φ ∧ ∀ i < n, ∀ ψ : Nat → F, dot n ψ (g i) ≠ 0 → Below X K ψ (φ i)

variable {g φ : Nat → Nat → F}

/-- Each function of a common basis can be replaced by a block of its own join. -/
theorem Common.blocks (C : Common X K n g φ) (m) (le : m ≤ n) :
    ∃ g φ : Nat → Nat → F, Common X K n g φ ∧ ∀ i < m, ∃ r, φ i = block (Link X K (φ i)) r := by
  induction m with
  | zero => exact ⟨g, φ, C, nofun⟩
  | succ i ih =>
    obtain ⟨g, φ, ⟨D, below⟩, blocks⟩ := ih (by omega)
    obtain ⟨c, reduced, same⟩ := exists_reduced n (Link X K (φ i)) (g i)
    obtain ⟨r, -, ne⟩ := exists_of_sum (k := n) (a := fun z => φ i z * c z) fun zero =>
      one_ne_zero (F := F) <|
      (if_pos rfl).symm.trans ((D.dual i le i le).symm.trans ((same _ fun _ _ => Link.same).symm.trans zero))
    have up : Below X K (φ i) (block (F := F) (Link X K (φ i)) r) := below_block_of_ne (ne_zero_of_mul ne).1
    have pivot : dot n (block (Link X K (φ i)) r) (g i) ≠ 0 := by
      rw [← same _ block_constant, reduced.dot]; exact (ne_zero_of_mul ne).2
    refine ⟨_, _, ⟨D.pivot le pivot, fun l hl ψ h => ?_⟩, fun l hl => ?_⟩
    · have old := (pivot_ne h).elim (below l hl ψ) fun ⟨a, b⟩ =>
        ((below i le ψ a).trans up).trans (below l hl _ b)
      split
      next e => exact (e ▸ old).trans up
      next => exact old
    · split
      · exact ⟨r, by rw [← link_eq up (below i le _ pivot)]⟩
      · exact blocks l (by omega)

theorem dot_const (s : F) : dot n (fun _ => s) c = s * dot n (fun _ => 1) c := by
  unfold dot; induction n <;> grind [sum]

/-- A chain that shows that `ψ` is no combination of functions strictly above it has an imitation. -/
theorem exists_imitation (bound : ∀ k, K k → k ≤ n) (whole : K n) (seven : n ≤ 7) {ψ c' : Nat → F'}
    (reduced : Reduced n (Link X K ψ) c') (total : Grounded K ψ → dot n (fun _ => 1) c' = 0)
    (above : ∀ χ : Nat → F', Below X K ψ χ → ¬ Below X K χ ψ → dot n χ c' = 0) (seen : ψ r ≠ 0)
      (ne : c' r ≠ 0) :
    ∃ c : Nat → F, Imitates r c' c ∧ ∀ χ : Nat → F, Below X K ψ χ → ¬ Below X K χ ψ → dot n χ c = 0 := by
  classical
  obtain ⟨start, ⟨hs, nonzero⟩, first⟩ := exists_least (P := fun k => K k ∧ ¬ ∀ z < k, ψ z = 0)
    ⟨whole, fun zero => seen (zero r (reduced r ne).1)⟩
  have on : On start c' := fun z le => (reduced.dot z).symm.trans <| above _
    (below_block fun _ e => nonzero fun _ _ => by omega)
    fun h => nonzero ((h _ hs).1 fun w _ => if_neg (by have := @root_le w (Link X K ψ); omega))
  let join (p : Grade) (a b) := Link X K ψ a b ∨ Edge X p.k p.ε a b
  have partitions : Partitions start (fun p => K p.k ∧ ¬ Flat X p.k p.ε ψ) fun p => root (join p) := by
    refine ⟨fun {p} ⟨hk, rough⟩ =>
      ⟨first _ ⟨hk, fun zero => rough fun v y e => ?_⟩, Nat.le_trans (bound _ hk) seven⟩,
      fun {p q a b} le e => ?_⟩
    · rw [zero v e.2.1, zero y (Nat.lt_trans e.1 e.2.1)]
    simp only [root_eq_iff] at e ⊢
    induction e with
    | @edge v y e =>
      obtain link | ⟨lt, hv, w, e, short⟩ := e
      · exact .inl (.edge (.inl link))
      · exact (Nat.lt_or_ge v p.k).imp (fun old => .edge (.inr ⟨lt, old, w, e, by omega⟩))
          fun new => ⟨v, new, hv, .refl v⟩
    | refl => exact .inl (.refl _)
    | symm e ih => exact ih.imp .symm fun ⟨z, u, v, c⟩ => ⟨z, u, v, e.symm.trans c⟩
    | trans e _ ih ih' =>
      exact ih.elim (fun c => ih'.imp c.trans fun ⟨z, u, v, c⟩ => ⟨z, u, v, e.trans c⟩) .inr
  obtain ⟨c, like, balanced⟩ := partitions.imitate (F := F) (bound _ hs) on (fun p ⟨hk, rough⟩ χ const => by
    have const (a b) (e : join p a b) := const a b (root_eq_iff.2 (.edge e))
    let s := if Grounded K ψ then χ 0 else 0
    have shift : dot n (fun _ => s) c' = 0 := by
      have := dot_const (n := n) (c := c') s
      by_cases g : Grounded K ψ
      · rw [this, total g, Semiring.mul_zero]
      · rw [this, show s = 0 from if_neg g, Semiring.zero_mul]
    rw [dot_split (ψ := fun _ => s), shift, AddCommMonoid.zero_add]
    exact above _ (.of_links (fun a b e => congrArg (· - s) (const a b (.inl e)))
        fun g => AddCommGroup.sub_eq_zero_iff.2 (if_pos g).symm)
      fun h => rough ((h _ hk).2 _ fun v y e => congrArg (· - s) (const v y (.inr e)))) ne
  refine ⟨c, like, fun χ below strict => Classical.byContradiction fun ne => strict fun k hk =>
    ⟨fun zero => Classical.byContradiction fun no => ne ?_,
      fun ε flat => Classical.byContradiction fun no => ne ?_⟩⟩
  · have le := first k ⟨hk, no⟩
    rw [dot_on (k := start) (fun z ge => like.2 z (on z ge)) (bound _ hs)]
    exact sum_zero fun z hz => by rw [zero z (by omega), Semiring.zero_mul]
  · exact balanced ⟨k, ε⟩ ⟨hk, no⟩ χ fun a b e => Chain.constant χ
      (fun v y e => e.elim (fun e => (below.link e).same) (flat v y)) (root_eq_iff.1 e)

/-- If the blocks above `ψ` and all functions strictly above it vanish on a chain, so does `ψ`. -/
theorem Common.step (C : Common X K n g φ) (bound : ∀ k, K k → k ≤ n) (whole : K n) (seven : n ≤ 7)
    {t : Nat → Nat}
    (blocks : ∀ i < n, φ i = block (Link X K (φ i)) (t i)) {ψ c₀ : Nat → F'}
    (chosen : ∀ i < n, Below X K ψ (φ i) → dot n (block (Link X K (φ i)) (t i)) c₀ = 0)
    (above : ∀ χ : Nat → F', Below X K ψ χ → ¬ Below X K χ ψ → dot n χ c₀ = 0) : dot n ψ c₀ = 0 := by
  classical
  -- Move the chain to the oldest points of the blocks, and let the block on which `ψ` vanishes balance it.
  obtain ⟨c', reduced, pushed⟩ := exists_reduced n (Link X K ψ)
    fun z => c₀ z + (if Grounded K ψ then -dot n (fun _ => 1) c₀ else 0) * point 0 z
  have pos : Grounded K ψ → 0 < n := fun ⟨k, hk, pos, _⟩ => Nat.lt_of_lt_of_le pos (bound k hk)
  have same (χ : Nat → F') (h : Below X K ψ χ) : dot n χ c' = dot n χ c₀ := by
    rw [pushed χ fun _ _ e => (h.link e).same, dot_add]; split
    next g => rw [dot_point (pos g), h.ground g, Semiring.mul_zero, Semiring.add_zero]
    next => rw [Semiring.zero_mul, Semiring.add_zero]
  rw [← same ψ fun _ _ => ⟨id, fun _ => id⟩]
  refine Classical.byContradiction fun ne => ?_
  obtain ⟨r, -, ne⟩ := exists_of_sum ne
  obtain ⟨seen, ne⟩ := ne_zero_of_mul ne
  obtain ⟨c, like, killed⟩ := exists_imitation (F := F) bound whole seven reduced
    (fun g => by rw [pushed _ fun _ _ _ => rfl, dot_add, if_pos g, dot_point (pos g), Semiring.mul_one,
      AddCommGroup.add_neg_cancel])
    (fun χ h strict => (same χ h).trans (above χ h strict)) seen ne
  have reduced' : Reduced n (Link X K ψ) c := fun z ne => reduced z (mt (like.2 z) ne)
  have nonzero := like.1
  rw [← reduced'.dot r, C.1.complete.insert] at nonzero
  obtain ⟨i, hi, nonzero⟩ := exists_of_sum nonzero
  obtain ⟨met, used⟩ := ne_zero_of_mul nonzero
  have up := (below_block_of_ne seen).trans (C.2 i hi _ used)
  have down : Below X K (φ i) ψ := Classical.byContradiction fun strict => met (killed _ up strict)
  have zero := chosen i hi up
  rw [← same _ (up.trans (by conv => lhs; rw [blocks i hi]
                             exact block_below_block)), ← link_eq up down, reduced.dot] at zero
  rw [blocks i hi, ← link_eq up down, reduced'.dot] at met
  exact met (like.2 _ zero)

/-- A square matrix without a kernel has an inverse. -/
theorem exists_dual (injective : ∀ c, (∀ i < n, dot n (φ i) c = 0) → ∀ z < n, c z = 0) : ∃ g, Dual n g φ := by
  let R (c w : Nat → F) := On n c ∧ On n w ∧ ∀ i < n, dot n (φ i) c = w i
  have zero : R (fun _ => 0) fun _ => 0 :=
    ⟨fun _ _ => rfl, fun _ _ => rfl, fun _ _ => sum_zero fun _ _ => Semiring.mul_zero _⟩
  have add {c w c' w'} (s : F) (a : R c w) (b : R c' w') :
      R (fun z => c z + s * c' z) fun z => w z + s * w' z :=
    ⟨(On.subspace n).add s a.1 b.1, (On.subspace n).add s a.2.1 b.2.1,
      fun i hi => by rw [dot_add, a.2.2 i hi, b.2.2 i hi]⟩
  have full : Betti.FiniteSpace (On (R := F) n) := ⟨On.subspace n, n, fun _ => id⟩
  have range : IsSubspace fun w => ∃ c, R c w := ⟨⟨_, zero⟩, fun s ⟨_, a⟩ ⟨_, b⟩ => ⟨_, add s a b⟩⟩
  have inside (w) : (∃ c, R c w) → On n w := fun ⟨_, h⟩ => h.2.1
  have count := Betti.dim_relation R ⟨zero, add⟩ full (full.of_le range inside)
    (fun c => ⟨fun h => ⟨fun i => if i < n then dot n (φ i) c else 0, h, fun _ _ => if_neg (by omega),
      fun _ hi => (if_pos hi).symm⟩, fun ⟨_, h⟩ => h.1⟩) (fun _ => .rfl) (fun _ => .rfl) fun _ => .rfl
  rw [Betti.dim_zero (V := fun c => R c fun _ => 0) fun c h z =>
    (Nat.lt_or_ge z n).elim (injective c h.2.2 z) (h.1 z)] at count
  obtain ⟨g, spec⟩ := Classical.axiomOfChoice fun j => Betti.le_of_dim full range inside (by omega)
    (fun i => if i < n then point i j else 0) fun _ _ => if_neg (by omega)
  have dual (i) (hi : i < n) (j) : dot n (φ i) (g j) = point i j := ((spec j).2.2 i hi).trans (if_pos hi)
  refine ⟨g, fun i _ => (spec i).1, fun i hi j _ => dual i hi j, fun z hz => funext fun w => ?_⟩
  by_cases hw : w < n
  · refine AddCommGroup.sub_eq_zero_iff.1
      (injective (fun w => combine n (φ · z) g w - point z w) (fun i hi => ?_) w hw)
    simp only [dot_sub, dot_combine, dual i hi, dot_point hz]
    exact AddCommGroup.sub_eq_zero_iff.2 (dot_point (φ := (φ · z)) hi)
  · rw [(On.subspace n).combine (fun i _ _ => (spec i).1) w (by omega), On.point hz w (by omega)]

theorem resolves_of_seven {d} {sizes : List Nat} (bound : ∀ k ∈ sizes, k ≤ n) (whole : n ∈ sizes)
    (seven : n ≤ 7) (h : Resolves F (.ofDist d) (· ∈ sizes) n) : Resolves F' (.ofDist d) (· ∈ sizes) n := by
  classical
  have stable := subspaces_stable (F := F) (d := d) bound
  have common : Common (.ofDist d) (· ∈ sizes) n _ _ := ⟨(heaviest_spec stable).1, fun i hi ψ ne =>
    follows_iff.1 ((hasCommonBasis_iff stable).1 (isDec_of_resolves bound h) i hi ψ ne)⟩
  obtain ⟨g, φ, C, blocks⟩ := common.blocks n (Nat.le_refl _)
  obtain ⟨t, blocks⟩ : ∃ t : Nat → Nat, ∀ i < n, φ i = block (Link (.ofDist d) (· ∈ sizes) (φ i)) (t i) :=
    ⟨fun i => if hi : i < n then (blocks i hi).choose else 0, fun i hi => by
      simpa only [dif_pos hi] using (blocks i hi).choose_spec⟩
  let φ' (i) : Nat → F' := block (Link (.ofDist d) (· ∈ sizes) (φ i)) (t i)
  have spans (ψ c : Nat → F') (chosen : ∀ i < n, Below (.ofDist d) (· ∈ sizes) ψ (φ i) → dot n (φ' i) c = 0) :
      dot n ψ c = 0 := by
    induction hw : (subspaces (F := F') d sizes).length - weight (subspaces d sizes) ψ
      using Nat.strongRecOn generalizing ψ with | _ w ih
    refine C.step bound whole seven blocks chosen fun χ up strict =>
      ih _ ?_ χ (fun i hi h => chosen i hi (up.trans h)) rfl
    have := mt (follows_iff.2 up).converse (mt follows_iff.1 strict)
    have : weight (subspaces d sizes) χ ≤ (subspaces (F := F') d sizes).length := List.countP_le_length
    omega
  obtain ⟨g', D⟩ := exists_dual (n := n) (φ := φ') fun c zero z hz => by
    rw [← dot_point (φ := c) hz, dot_comm]; exact spans _ c fun i hi _ => zero i hi
  refine ⟨n, g', φ', D.complete, fun l hl => adapted_of_preserves bound (D.on l hl) fun ψ ne =>
    follows_iff.2 ?_⟩
  have up : Below (.ofDist d) (· ∈ sizes) ψ (φ l) := Classical.byContradiction fun no =>
    ne (spans ψ _ fun i hi h => (D.dual i hi l hl).trans (if_neg fun e : l = i => no (e ▸ h)))
  exact (blocks l hl ▸ up : Below _ _ ψ (block (F := F) _ _)).trans block_below_block

theorem seven_points {α : Type} [OrderedField α] {X : Augmented α} (hd : X.Dissimilarity) (seven : X.n ≤ 7) :
    IntervalDecomposable (homology F X.rips) ↔ IntervalDecomposable (homology F' X.rips) := by
  obtain ⟨age, o⟩ := Treegrams.exists_compatible X.n X.f
  obtain ⟨nth, D, sizes, h⟩ := exists_encoding hd o
  have whole := (h.sizes X.n).2 ⟨Nat.le_refl _, fun _ _ _ _ _ => by omega⟩
  rw [resolves_iff hd h, resolves_iff hd h]
  exact ⟨resolves_of_seven (Encodes.bound h) whole seven, resolves_of_seven (Encodes.bound h) whole seven⟩

end Staircode.Strata
