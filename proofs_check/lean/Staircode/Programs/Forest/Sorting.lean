/-! Lean's kernel cannot evaluate `List.mergeSort`, which examples need. So sorting is defined by insertion,
and a proved equation lets the compiler use the merge sort. -/
namespace Staircode

def sortBy {α : Type} (key : α → Nat) (L : List α) : List α :=
  L.foldr (fun a S => S.takeWhile (key · < key a) ++ a :: S.dropWhile (key · < key a)) []

def mergeSortBy {α : Type} (key : α → Nat) (L : List α) : List α := L.mergeSort (key · ≤ key ·)

theorem pairwise_mergeSortBy {α : Type} (key : α → Nat) (L : List α) :
    (mergeSortBy key L).Pairwise (key · ≤ key ·) :=
  (List.pairwise_mergeSort (by grind) (by grind) L).imp of_decide_eq_true

@[csimp] theorem sortBy_eq : @sortBy = @mergeSortBy := by
  funext α key L
  induction L with
  | nil => simp [sortBy, mergeSortBy]
  | cons a L ih =>
    obtain ⟨front, back, whole, rest, before⟩ :=
      List.mergeSort_cons (le := (key · ≤ key ·)) (by grind) (by grind) a L
    have sorted := pairwise_mergeSortBy key (a :: L)
    rw [mergeSortBy, whole] at sorted
    have before : ∀ b ∈ front, decide (key b < key a) := by simpa using before
    have after := (List.pairwise_cons.1 (List.pairwise_append.1 sorted).2.1).1
    rw [sortBy, List.foldr_cons, ← sortBy, ih, mergeSortBy, mergeSortBy, whole, rest,
      List.takeWhile_append_of_pos before, List.dropWhile_append_of_pos before]
    cases back with
    | nil => simp
    | cons b => simp [Nat.not_lt.2 (after b (by simp))]

theorem sortBy_perm {α : Type} (key : α → Nat) (L : List α) : (sortBy key L).Perm L :=
  sortBy_eq ▸ List.mergeSort_perm ..

theorem pairwise_sortBy {α : Type} (key : α → Nat) (L : List α) : (sortBy key L).Pairwise (key · ≤ key ·) :=
  sortBy_eq ▸ pairwise_mergeSortBy key L

end Staircode
