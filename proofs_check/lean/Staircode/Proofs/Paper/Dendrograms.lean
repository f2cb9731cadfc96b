import Staircode.Proofs.Basic
import Staircode.Definitions.Algorithms
import Staircode.Definitions.Treegrams
/-! The steps read only the dendrograms at the values of the function, and give back every bar of each. -/
namespace Staircode.Dendrograms
variable {X Y : Space} {groups : List Nat} {s : Step} {j x ε : Nat}

theorem of_mem (h : s ∈ staircode X j groups) :
    s.point < s.present ∧ s.height = height X s.present s.point ∧
      s.conqueror = conqueror X s.present s.point := by
  induction groups generalizing j with
  | nil => cases h
  | cons m groups ih =>
    refine (List.mem_append.1 h).elim (fun h => ?_) ih
    obtain ⟨x, hx, rfl⟩ := List.mem_map.1 h
    exact ⟨List.mem_range.1 (List.mem_filter.1 hx).1, rfl, rfl⟩

/-- Each height at a value of the function is that of some step so far, unless it is still as at the start. -/
theorem exists_step (i) (hx : x < j + (groups.take i).sum) :
    x < j ∧ height X (j + (groups.take i).sum) x = height X j x ∨ ∃ s ∈ staircode X j groups,
      s.point = x ∧ s.present ≤ j + (groups.take i).sum ∧
      s.height = height X (j + (groups.take i).sum) x := by
  induction groups generalizing j i with
  | nil => simp_all
  | cons m groups ih =>
    cases i with
    | zero => simp_all
    | succ i =>
      simp only [List.take_succ_cons, List.sum_cons, ← Nat.add_assoc] at hx ⊢
      rcases ih i hx with ⟨lt, same⟩ | ⟨s, mem, h⟩
      · refine Classical.or_iff_not_imp_left.2 fun changed => ⟨_, List.mem_append_left _ (List.mem_map_of_mem
          (a := x) (List.mem_filter.2 ⟨List.mem_range.2 lt, ?_⟩)), rfl, Nat.le_add_right .., same.symm⟩
        clear ih; grind
      · exact .inr ⟨s, List.mem_append_right _ mem, h⟩

theorem bar_iff (i x ε) : Elder (dendrogram X (groups.take i).sum) id x ε ↔ x < (groups.take i).sum ∧
    ∀ s ∈ staircode X 0 groups, s.point = x → s.present ≤ (groups.take i).sum → ∀ h ∈ s.height, ε < h := by
  have bar k : Elder (dendrogram X k) id x ε ↔ Staircase X x k ε := by
    simp +contextual [Elder, dendrogram, Staircase, Connected.refl]
  rw [bar]
  refine ⟨fun h => ⟨h.1, ?_⟩, fun ⟨lt, under⟩ => staircase_iff.2 ⟨lt, ?_⟩⟩
  · rintro s mem rfl le
    exact (of_mem mem).2.1 ▸ (staircase_iff.1 (h.down (of_mem mem).1 le (Nat.le_refl _))).2
  · have := exists_step (X := X) (j := 0) (groups := groups) (x := x) i (by omega)
    simp only [Nat.not_lt_zero, false_and, false_or, Nat.zero_add] at this
    obtain ⟨s, mem, point, le, eq⟩ := this
    exact eq ▸ under s mem point le

theorem conqueror_eq (s) (mem : s ∈ staircode X 0 groups) :
    s.conqueror = s.height.bind fun h => least (dendrogram X s.present h s.point) := by
  obtain ⟨lt, h, c⟩ := of_mem mem
  unfold dendrogram
  simp only [lt, true_and, h, c, conqueror]

theorem determined
    (same : ∀ i, dendrogram Y (j + (groups.take i).sum) = dendrogram X (j + (groups.take i).sum)) :
    staircode Y j groups = staircode X j groups := by
  induction groups generalizing j with
  | nil => rfl
  | cons m groups ih =>
    have connected {k} (h : dendrogram Y k = dendrogram X k) : Connected Y k = Connected X k := by
      ext ε x y
      have := congrFun (congrFun (congrFun h ε) x) y
      have := @Connected.present X k ε x y; have := @Connected.present Y k ε x y
      have := @Connected.refl X k ε x; have := @Connected.refl Y k ε x
      clear ih same h; grind [dendrogram]
    have before := connected (same 0)
    have after := connected (same 1)
    simp only [List.take, List.sum_cons, List.sum_nil, Nat.add_zero] at before after
    have heights {k} (h : Connected Y k = Connected X k) : height Y k = height X k := by
      unfold height; rw [h]
    simp only [staircode, stepsBetween, conqueror, heights before, heights after, after,
      @ih (j + m) fun i => by simpa [Nat.add_assoc] using same (i + 1)]

end Staircode.Dendrograms
