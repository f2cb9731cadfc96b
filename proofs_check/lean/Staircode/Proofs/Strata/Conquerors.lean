import Staircode.Definitions.ExtremeSpaces
import Staircode.Proofs.Strata.Orders
/-! In Dec, the three oldest and the two youngest points have constant conquerors. Otherwise two grades would
link the oldest points of two clusters, within the staircase of the younger. -/
namespace Staircode.Strata
variable {α F : Type} [OrderedField α] [Lean.Grind.Field F] {D : Nat → Nat → Nat} {n k ε x y : Nat}

def HasConstant (X : Space) (n x : Nat) : Prop := ∃ q < x, ∀ k ≤ n, x < k → Conquers X k q x

theorem Chart.lacks_iff {X : Augmented α} {age} (C : Chart X age D (· ≤ X.n)) (hx : x < X.n) :
    X.LacksConstantConqueror age (C.nth x) ↔ 0 < x ∧ ¬ HasConstant (.ofDist D) X.n x :=
  and_congr (C.older_iff hx) (not_congr (C.constant_iff hx))

/-- The height of `x`: it meets an older point there, and each that it meets there is a conqueror. -/
theorem exists_height (D) (pos : 0 < x) (hx : x < k) : ∃ ε, (∃ y < x, Connected (.ofDist D) k ε x y) ∧
    ∀ ε', (∃ y < x, Connected (.ofDist D) k ε' x y) → ε ≤ ε' :=
  exists_least (m := D x 0) ⟨0, pos, connected_of_lt pos hx (Nat.le_refl _)⟩

theorem constant_of_youngest (pos : 0 < x) : HasConstant (.ofDist D) (x + 1) x :=
  let ⟨_, ⟨q, lt, c⟩, least⟩ := exists_height D pos (Nat.lt_succ_self x)
  ⟨q, lt, fun _ le hk ε y hy c' => c.mono hk (least ε ⟨y, hy, c'.mono le (Nat.le_refl _)⟩)⟩

theorem constant_of_two {X : Space} (oldest : OldestInJoin X (· ≤ n)) : HasConstant X n 2 := by
  refine Classical.byContradiction fun no => ?_
  have link (q) (lt : q < 2) : Chain (JoinEdge X (· ≤ n) 1) 2 (1 - q) := by
    obtain ⟨k, hk, _, ε, y, hy, c, apart⟩ :
        ∃ k ≤ n, 2 < k ∧ ∃ ε, ∃ y < 2, Connected X k ε 2 y ∧ ¬ Connected X k ε 2 q := by
      simpa [Conquers] using fun h => no ⟨q, lt, h⟩
    obtain rfl : y = 1 - q := by have : y ≠ q := fun e => apart (e ▸ c); omega
    refine JoinEdge.chain hk ⟨by omega, fun z c' => Nat.pos_of_ne_zero fun e => apart (c.trans ?_)⟩ c
    subst e
    obtain rfl | rfl : q = 0 ∨ q = 1 := by omega
    · exact c'
    · exact c'.symm
  exact absurd (oldest 1 0 ((link 0 (by omega)).symm.trans (link 1 (by omega)))) (by omega)

/-- A cluster without the youngest point was there before it. -/
theorem connected_before (c : Connected (.ofDist D) (k + 1) ε x y)
    (apart : ¬ Connected (.ofDist D) (k + 1) ε x k) : Connected (.ofDist D) k ε x y := by
  refine (stays (Connected (.ofDist D) k ε x) c fun v hv u lt le => ?_).1 (.refl _)
  by_cases h : v < k
  · exact ⟨(·.trans (connected_of_lt lt h le)), (·.trans (connected_of_lt lt h le).symm)⟩
  obtain rfl : v = k := by omega
  exact iff_of_false (fun c => apart (c.mono (Nat.le_succ _) (Nat.le_refl _))) fun c =>
    apart ((c.mono (Nat.le_succ _) (Nat.le_refl _)).trans (connected_of_lt lt hv le).symm)

theorem constant_of_second_youngest (pos : 0 < x) (oldest : OldestInJoin (.ofDist D) (· ≤ x + 2)) :
    HasConstant (.ofDist D) (x + 2) x := Classical.byContradiction fun no => by
  obtain ⟨ε, ⟨y, hy, xy⟩, least⟩ := exists_height D pos (k := x + 1) (by omega)
  obtain ⟨δ, ⟨z, hz, xz⟩, least'⟩ := exists_height D pos (k := x + 2) (by omega)
  have le : δ ≤ ε := least' ε ⟨y, hy, xy.mono (by omega) (Nat.le_refl _)⟩
  have disjoint {q} (lt : q < x) (first : Connected (.ofDist D) (x + 1) ε x q)
      (second : Connected (.ofDist D) (x + 2) δ x q) : False := no ⟨q, lt, fun k _ _ ε' w hw c => by
    obtain rfl | rfl : k = x + 1 ∨ k = x + 2 := by omega
    · exact first.mono (Nat.le_refl _) (least ε' ⟨w, hw, c⟩)
    · exact second.mono (Nat.le_refl _) (least' ε' ⟨w, hw, c⟩)⟩
  have youngest : Connected (.ofDist D) (x + 2) δ x (x + 1) := Classical.byContradiction fun apart =>
    disjoint hz ((connected_before xz apart).mono (Nat.le_refl _) le) xz
  have survives {a} (s : Staircase (.ofDist D) a (x + 1) ε) (apart : ¬ Connected (.ofDist D) (x + 2) δ x a) :
      Staircase (.ofDist D) a (x + 2) δ := ⟨Nat.lt_succ_of_lt s.1, fun w c =>
    s.2 w ((connected_before c fun c => apart (youngest.trans c.symm)).mono (Nat.le_refl _) le)⟩
  -- `a` and `b` are the oldest conquerors at the two corners, and `c` is the oldest with `b` at the first.
  obtain ⟨a, _, ya, a₁⟩ := exists_oldest (.ofDist D) ε (x := y) (k := x + 1) (by omega)
  obtain ⟨b, _, zb, b₂⟩ := exists_oldest (.ofDist D) δ (x := z) (k := x + 2) (by omega)
  obtain ⟨c, cb, bc, c₁⟩ := exists_oldest (.ofDist D) ε (x := b) (k := x + 1) (by omega)
  have xa := xy.trans ya
  have xb := xz.trans zb
  have a₂ := survives a₁ (disjoint (by omega) xa)
  have c₂ : Staircase (.ofDist D) c (x + 2) δ := by
    by_cases h : Connected (.ofDist D) (x + 2) δ x c
    · exact Nat.le_antisymm (b₂.2 c (xb.symm.trans h)) cb ▸ b₂
    · exact survives c₁ h
  have link {w} (first : Staircase (.ofDist D) w (x + 1) ε) (second : Staircase (.ofDist D) w (x + 2) δ) :
      Chain (JoinEdge (.ofDist D) (· ≤ x + 2) w) a c :=
    ((JoinEdge.chain (Nat.le_succ _) first xa.symm).trans (JoinEdge.chain (Nat.le_refl _) second xb)).trans
      (JoinEdge.chain (Nat.le_succ _) first bc)
  obtain rfl := Nat.le_antisymm (oldest a c (link a₁ a₂)) (oldest c a (link c₁ c₂).symm)
  exact disjoint (by omega) (xa.trans bc.symm) xb

theorem middle_of_lacking (oldest : OldestInJoin (.ofDist D) (· ≤ n)) (hx : x < n) (pos : 0 < x)
    (lacks : ¬ HasConstant (.ofDist D) n x) : 3 ≤ x ∧ x + 2 < n := by
  refine Classical.byContradiction fun no => lacks ?_
  obtain rfl | rfl | rfl | rfl : x = 1 ∨ x = 2 ∨ n = x + 1 ∨ n = x + 2 := by omega
  · exact ⟨0, pos, fun _ _ _ _ y hy c => Nat.lt_one_iff.1 hy ▸ c⟩
  · exact constant_of_two oldest
  · exact constant_of_youngest pos
  · exact constant_of_second_youngest pos oldest

theorem lacking_at_most {X : Augmented α} {age} (hd : X.Dissimilarity) (injective : X.Injective)
    (o : Compatible X.n X.f age) (dec : IntervalDecomposable (homology F X.rips)) :
    count X.n (X.LacksConstantConqueror age) ≤ X.n - 5 := by
  obtain ⟨nth, D, sizes, h⟩ := exists_encoding hd o
  obtain ⟨C, -⟩ := Encodes.chart h hd
  rw [Encodes.all_sizes h injective] at C
  refine Nat.le_trans (List.Nodup.length_le_of_subset (l₂ := (List.range' 3 (X.n - 5)).map C.nth)
    (List.nodup_range.filter _) fun x mem => ?_) (by simp)
  simp only [List.mem_filter, List.mem_range, decide_eq_true_eq] at mem
  have hx := (C.renumbers.place_lt x).2 mem.1
  obtain ⟨pos, lacks⟩ := (C.lacks_iff hx).1 ((C.renumbers.nth_place x).symm ▸ mem.2)
  have := middle_of_lacking (C.dec_iff.1 dec) hx pos lacks
  exact List.mem_map.2 ⟨_, List.mem_range'_1.2 (by omega), C.renumbers.nth_place x⟩

end Staircode.Strata
