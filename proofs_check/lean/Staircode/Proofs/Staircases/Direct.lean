import Staircode.Programs.Staircases
import Staircode.Proofs.Basic
/-! The direct programs compute the definitions. A label stays in its point's cluster and never exceeds the
point, and the ends of each merged edge share a label. This also makes clusters and staircases decidable. -/
namespace Staircode.Direct
variable {d : Nat → Nat → Nat} {X : Space} {k ε x y : Nat} {L : List Nat}

theorem mem_pairs {e : Nat × Nat} : e ∈ pairs k ↔ e.2 < e.1 ∧ e.1 < k := by
  cases e; simp [pairs]; grind

/-- Each of the `k` labels is a point of the same cluster, and no younger. -/
def Sound (X : Space) (k ε : Nat) (L : List Nat) : Prop :=
  L.length = k ∧ ∀ x < k, L.getD x x ≤ x ∧ Connected X k ε x (L.getD x x)

theorem getD_merge {e} (h : x < L.length) : (merge L e).getD x x =
    if L.getD x x = max (L.getD e.1 e.1) (L.getD e.2 e.2) then min (L.getD e.1 e.1) (L.getD e.2 e.2)
    else L.getD x x := by
  simp [merge, h]

theorem Sound.merge {e : Nat × Nat} (s : Sound X k ε L) (h : Edge X k ε e.1 e.2) :
    Sound X k ε (merge L e) := by
  refine ⟨by simp [Direct.merge, s.1], fun x hx => ?_⟩
  have ends := (s.2 _ h.2.1).2.symm.trans (.trans (Chain.edge h) (s.2 _ (Nat.lt_trans h.1 h.2.1)).2)
  have ⟨le, c⟩ := s.2 x hx
  rw [getD_merge (s.1 ▸ hx)]
  split
  next eq =>
    refine ⟨by omega, c.trans ?_⟩
    rw [eq, Nat.max_def, Nat.min_def]
    split
    · exact ends.symm
    · exact ends
  next => exact ⟨le, c⟩

theorem Sound.foldl {E : List (Nat × Nat)} (s : Sound X k ε L) (h : ∀ e ∈ E, Edge X k ε e.1 e.2) :
    Sound X k ε (E.foldl Direct.merge L) ∧ ∀ x < k, ∀ y < k, (x, y) ∈ E ∨ L.getD x x = L.getD y y →
      (E.foldl Direct.merge L).getD x x = (E.foldl Direct.merge L).getD y y := by
  induction E generalizing L with
  | nil => simp [s]
  | cons e E ih =>
    have ⟨s', same⟩ := ih (s.merge (h e (by simp))) fun e he => h e (by simp [he])
    refine ⟨s', fun x hx y hy h => same x hx y hy ?_⟩
    rw [getD_merge (s.1 ▸ hx), getD_merge (s.1 ▸ hy)]
    rcases h with h | h
    · rcases List.mem_cons.1 h with rfl | h
      · right; simp only; split <;> split <;> omega
      · exact .inl h
    · rw [h]; exact .inr rfl

theorem oldest_spec : Connected (.ofDist d) k ε x (oldest d k ε x) ∧
    ∀ y, Connected (.ofDist d) k ε x y → oldest d k ε x ≤ y := by
  have start : Sound (.ofDist d) k ε (List.range k) := ⟨by simp, fun x hx => by simp [hx, Connected.refl]⟩
  have ⟨s, same⟩ := start.foldl (E := (pairs k).filter fun e => d e.1 e.2 ≤ ε)
    (by simp +contextual [mem_pairs, Edge, Space.ofDist])
  have sound (x) : oldest d k ε x ≤ x ∧ Connected (.ofDist d) k ε x (oldest d k ε x) := by
    by_cases hx : x < k
    · exact s.2 x hx
    · have : (clusters d k ε).length = k := s.1
      simp [oldest, this, hx, Connected.refl]
  refine ⟨(sound x).2, fun y c => Nat.le_trans (Nat.le_of_eq ?_) (sound y).1⟩
  refine Chain.constant (oldest d k ε) ?_ c
  rintro a b ⟨lt, ha, _, rfl, le⟩
  exact same a ha b (by omega) (.inl (by simp [mem_pairs, *]))

theorem least_connected : least (Connected (.ofDist d) k ε x) = some (oldest d k ε x) :=
  least_eq_some.2 oldest_spec

theorem connected_iff : Connected (.ofDist d) k ε x y ↔ oldest d k ε x = oldest d k ε y :=
  ⟨fun c => Nat.le_antisymm (oldest_spec.2 _ (c.trans oldest_spec.1))
      (oldest_spec.2 _ (c.symm.trans oldest_spec.1)),
    fun e => (oldest_spec (x := x)).1.trans (e ▸ oldest_spec.1.symm)⟩

theorem reaches_older_iff : (∃ y < x, Connected (.ofDist d) k ε x y) ↔ oldest d k ε x < x :=
  ⟨fun ⟨y, lt, c⟩ => Nat.lt_of_le_of_lt (oldest_spec.2 y c) lt, fun lt => ⟨_, lt, oldest_spec.1⟩⟩

theorem staircase_iff : Staircase (.ofDist d) x k ε ↔ inStaircase d x k ε := by
  have := @reaches_older_iff d k ε x
  have := (@oldest_spec d k ε x).2 x (.refl x)
  simp only [Staircase, inStaircase]
  grind

/-- Two points join at the length of an edge. -/
theorem _root_.Staircode.Connected.at_length (c : Connected X k ε x y) :
    x = y ∨ ∃ a b w, b < a ∧ a < k ∧ X a b w ∧ w ≤ ε ∧ Connected X k w x y := by
  induction c with
  | edge e =>
    obtain ⟨lt, ha, w, hw, le⟩ := e
    exact .inr ⟨_, _, w, lt, ha, hw, le, Chain.edge ⟨lt, ha, w, hw, Nat.le_refl _⟩⟩
  | refl => exact .inl rfl
  | symm _ ih => grind [Connected.symm]
  | trans _ _ p q =>
    rcases p with rfl | ⟨a, b, w, lt, ha, hw, le, p⟩
    · exact q
    rcases q with rfl | ⟨a', b', w', lt', ha', hw', le', q⟩
    · exact .inr ⟨a, b, w, lt, ha, hw, le, p⟩
    rcases Nat.le_total w w' with h | h
    · exact .inr ⟨a', b', w', lt', ha', hw', le', (p.mono (Nat.le_refl _) h).trans q⟩
    · exact .inr ⟨a, b, w, lt, ha, hw, le, p.trans (q.mono (Nat.le_refl _) h)⟩

theorem height_eq : Staircode.height (.ofDist d) k x = height d k x := by
  have tried (ε) (h : oldest d k ε x < x) :
      ∃ w ≤ ε, w ∈ ((pairs k).map fun e => d e.1 e.2).filter fun ε => oldest d k ε x < x := by
    obtain ⟨y, hy, c⟩ := reaches_older_iff.2 h
    obtain rfl | ⟨a, b, _, lt, ha, rfl, le, c⟩ := c.at_length
    · omega
    · exact ⟨_, le, List.mem_filter.2 ⟨List.mem_map.2 ⟨(a, b), mem_pairs.2 ⟨lt, ha⟩, rfl⟩,
        decide_eq_true (reaches_older_iff.1 ⟨y, hy, c⟩)⟩⟩
  simp only [Staircode.height, reaches_older_iff]
  cases e : height d k x with
  | none =>
    refine least_eq_none.2 fun ε h => ?_
    simpa [List.min?_eq_none_iff.1 e] using tried ε h
  | some h =>
    have ⟨mem, min⟩ := List.min?_eq_some_iff.1 e
    refine least_eq_some.2 ⟨by simpa using (List.mem_filter.1 mem).2, fun ε h => ?_⟩
    have ⟨w, le, hw⟩ := tried ε h
    exact Nat.le_trans (min w hw) le

theorem conqueror_eq : Staircode.conqueror (.ofDist d) k x = conqueror d k x := by
  simp only [Staircode.conqueror, conqueror, height_eq, least_connected]
  cases height d k x <;> rfl

theorem staircode_eq (j groups) : Staircode.staircode (.ofDist d) j groups = staircode d j groups := by
  induction groups generalizing j <;>
    simp [Staircode.staircode, staircode, stepsBetween, height_eq, conqueror_eq, *]

instance : Decidable (Connected (.ofDist d) k ε x y) := decidable_of_iff _ connected_iff.symm
instance : Decidable (Staircase (.ofDist d) x k ε) := decidable_of_iff _ staircase_iff.symm

end Staircode.Direct
