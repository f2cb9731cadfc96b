import Staircode.Proofs.Strata.Join
import Staircode.Proofs.Staircases.Direct
import Staircode.Programs.Strata
/-! The tests for Rep, ER and the sum of the staircases decide their definitions. -/
namespace Staircode.Classify
open Direct Strata
variable {d : Nat → Nat → Nat} {sizes : List Nat} {n k ε x y q : Nat}

theorem edge_iff {v} : Edge (.ofDist d) k ε v y ↔ y < v ∧ v < k ∧ d v y ≤ ε := by
  simp [Edge, Space.ofDist]

/-- Every scale has the edges of one that is listed. -/
theorem exists_scale (d k ε) :
    ∃ w ∈ scales d k, w ≤ ε ∧ ∀ v y, Edge (.ofDist d) k ε v y → Edge (.ofDist d) k w v y := by
  induction ε with
  | zero => exact ⟨0, by simp [scales], Nat.le_refl _, fun _ _ => id⟩
  | succ ε ih =>
    by_cases h : ε + 1 ∈ scales d k
    · exact ⟨_, h, Nat.le_refl _, fun _ _ => id⟩
    obtain ⟨w, hw, le, same⟩ := ih
    refine ⟨w, hw, by omega, fun v y e => same v y ?_⟩
    rw [edge_iff] at e ⊢
    have : d v y ≠ ε + 1 := fun eq => h <| List.mem_eraseDups.2 <|
      .tail _ (List.mem_map.2 ⟨(v, y), mem_pairs.2 ⟨e.1, e.2.1⟩, eq⟩)
    omega

theorem exists_scale_connected (d k ε) : ∃ w ∈ scales d k, w ≤ ε ∧
    ∀ {x y}, Connected (.ofDist d) k ε x y → Connected (.ofDist d) k w x y :=
  let ⟨w, hw, le, same⟩ := exists_scale d k ε; ⟨w, hw, le, Chain.lift fun _ _ e => .edge (same _ _ e)⟩

theorem oldest_le : oldest d k ε x ≤ x := oldest_spec.2 x (.refl x)

theorem isRep_iff : isRep d sizes ↔ Rep (.ofDist d) (· ∈ sizes) := by
  rw [isRep, decide_eq_true_iff]
  refine ⟨fun h k k' hk hk' le ε x hx y hy c => ?_, fun rep k' hk' ε _ k hk le x hx => ?_⟩
  · obtain ⟨w, hw, low, same⟩ := exists_scale_connected d k' ε
    refine Connected.mono (connected_iff.2 ?_) (Nat.le_refl _) low
    rw [h k' hk' w hw k hk le x hx, h k' hk' w hw k hk le y hy]; exact connected_iff.1 (same c)
  · exact Nat.le_antisymm
      (oldest_spec.2 _ (rep k k' hk hk' le ε x hx _ (Nat.lt_of_le_of_lt oldest_le hx) oldest_spec.1))
      (oldest_spec.2 _ (oldest_spec.1.mono le (Nat.le_refl _)))

theorem conquers_iff : conquers d k q x ↔ Conquers (.ofDist d) k q x := by
  rw [conquers, decide_eq_true_iff]
  refine ⟨fun h ε y lt c => ?_, fun h ε _ lt => connected_iff.1 (h ε _ lt oldest_spec.1)⟩
  obtain ⟨w, hw, low, same⟩ := exists_scale_connected d k ε
  exact (connected_iff.2 (h w hw (reaches_older_iff.1 ⟨y, lt, same c⟩))).mono (Nat.le_refl _) low

theorem isER_iff (bound : ∀ k ∈ sizes, k ≤ n) : isER d n sizes ↔ ER (.ofDist d) (· ∈ sizes) := by
  simp only [isER, decide_eq_true_iff, conquers_iff]
  refine ⟨fun h x pos => ?_, fun h x _ => h x⟩
  by_cases hx : x < n
  · exact h x hx pos
  · exact ⟨0, pos, fun k hk _ => by have := bound k hk; omega⟩

theorem edge_join (bound : ∀ k ∈ sizes, k ≤ n) :
    Edge (.ofDist (join d sizes x)) n 0 = JoinEdge (.ofDist d) (· ∈ sizes) x := by
  funext v y
  have : join d sizes x v y ≤ 0 ↔ ∃ k ∈ sizes, v < k ∧ Staircase (.ofDist d) x k (d v y) := by
    simp only [Direct.staircase_iff, join]; split <;> simp only [*] <;> simp
  simp only [JoinEdge, edge_iff, this]
  exact propext ⟨fun ⟨lt, _, k, hk, hv, s⟩ => ⟨k, _, hk, s, lt, hv, Nat.le_refl _⟩,
    fun ⟨k, ε, hk, s, lt, hv, le⟩ =>
      ⟨lt, Nat.lt_of_lt_of_le hv (bound k hk), k, hk, hv, s.down s.1 (Nat.le_refl _) le⟩⟩

theorem isSumOfStaircases_iff (bound : ∀ k ∈ sizes, k ≤ n) :
    isSumOfStaircases d n sizes ↔ OldestInJoin (.ofDist d) (· ∈ sizes) := by
  simp only [isSumOfStaircases, decide_eq_true_iff, ← Direct.staircase_iff, Staircase, Connected,
    edge_join bound]
  refine ⟨fun h x y c => Nat.le_of_not_lt fun lt => ?_, fun h x hx => ⟨hx, h x⟩⟩
  obtain ⟨p, s⟩ := JoinEdge.alive c lt
  exact Nat.not_le.2 lt ((h x (Nat.lt_of_lt_of_le s.1 (bound _ p.attained))).2 y c)

/-- The sizes of the sublevel sets without ties. -/
theorem all_sizes (n) : (· ≤ n) = (· ∈ List.range (n + 1)) := by simp [Nat.lt_succ_iff]

end Staircode.Classify
