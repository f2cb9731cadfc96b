import Staircode.Proofs.Summands.External
import Staircode.Proofs.Summands.Fan
/-! How large can a summand be? Its *points* are its generators: its dimension where all points are present
and none are joined. -/
namespace Staircode
variable {α F : Type} [OrderedField α] [Lean.Grind.Field F]

/-- Splitting into submodules is the same as being isomorphic to a direct sum. -/
theorem sums_of_submodules {P} [LE P] {M : PersistenceModule F P} (l : M.Lawful) :
    (∀ A B, M.IsSumOf A B → Isomorphic ((M.submodule A).directSum (M.submodule B)) M) ∧
    ∀ N N' : PersistenceModule F P, N.Lawful → N'.Lawful → Isomorphic (N.directSum N') M →
      ∃ A B, M.IsSumOf A B ∧ Isomorphic N (M.submodule A) ∧ Isomorphic N' (M.submodule B) :=
  ⟨fun _ _ => Summands.isomorphic_of_sum l, fun _ _ n n' => Summands.sum_of_isomorphic n n' l⟩

/-- An indecomposable summand has at most `n - 2` points. Distances may be tied. -/
theorem summand_at_most {X : Augmented α} (sorted : X.Sorted) (s : X.Semimetric) (three : 3 ≤ X.n) {m}
    (summand : (homology F X.rips).HasSummand ⟨X.f (X.n - 1), 0⟩ m) : m ≤ X.n - 2 :=
  Summands.summand_at_most sorted s three summand

/-- For every `n`, a metric space without any ties has one of `n - 2` points. -/
theorem largest_summand {n} (three : 3 ≤ n) : ∃ X : Augmented α, X.n = n ∧ X.Sorted ∧ X.Metric ∧
    (∀ v < n, ∀ y < v, ∀ v' < n, ∀ y' < v', X.d v y = X.d v' y' → v = v' ∧ y = y') ∧
    (homology F X.rips).HasSummand ⟨X.f (n - 1), 0⟩ (n - 2) :=
  Summands.exists_largest_summand three

end Staircode
