import Staircode.Proofs.Staircases.Determined
/-! Which spaces are determined, among all positive distances and among metrics. -/
namespace Staircode.Treegrams
open Augmented
variable {α : Type} [OrderedField α] {X : Augmented α} {kind : Augmented α → Prop}

theorem determined_of_tower (sorted : X.Sorted) (s : X.Semimetric) (sub : ∀ Y, kind Y → Y.Semimetric)
    (tower : X.TowerOfStars) : X.Determined kind := fun d hd same x hx y hy => by
  have s := semimetric_iff.1 s
  have s' : Positive X.n d := semimetric_iff.1 (sub _ hd)
  have eq := tower_determined s s' tower ((sameMultiset_iff sorted s s').1 same)
  rcases Nat.lt_trichotomy x y with lt | rfl | lt
  · rw [s.symm x hx y hy, s'.symm x hx y hy, eq y hy x lt]
  · rw [s.zero x hx, s'.zero x hx]
  · exact eq x hx y lt

theorem determined_iff (sorted : X.Sorted) (s : X.Semimetric) : X.Determined Semimetric ↔ X.TowerOfStars :=
  have p := semimetric_iff.1 s
  ⟨fun det => rigid_tower (A := fun _ => True)
      (fun d s' _ same => det d (semimetric_iff.2 s') ((sameMultiset_iff sorted p s').2 same)) p (by simp) X.f
      fun x _ y _ => ⟨X.d x y + 1, trivial, by clear p; grind⟩,
    determined_of_tower sorted s fun _ => id⟩

/-- Distances between `low` and twice that obey the triangle inequality. -/
theorem determined_metric_iff {low : α} (sorted : X.Sorted) (s : X.Semimetric)
    (narrow : ∀ x < X.n, ∀ y < X.n, x ≠ y → low ≤ X.d x y ∧ X.d x y < 2 * low) :
    X.Determined Metric ↔ X.TowerOfStars := by
  have p := semimetric_iff.1 s
  refine ⟨fun det => rigid_tower (A := fun v => low ≤ v ∧ v ≤ 2 * low) (fun d s' values same => ?_) p
    (fun x hx y hy ne => (narrow x hx y hy ne).imp id Std.le_of_lt) X.f fun x hx y lt => ⟨2 * low, ?_⟩,
    determined_of_tower sorted s fun _ => (·.1)⟩
  · refine det d ⟨semimetric_iff.2 s', fun x hx y hy z hz => ?_⟩ ((sameMultiset_iff sorted p s').2 same)
    have := values x hx y hy; have := values y hy z hz; have := values x hx z hz
    have := s'.zero x hx; have := s'.zero y hy
    clear values narrow; grind
  · have := narrow x hx y (by omega) (by omega)
    clear narrow; grind

/-- d = 2 2 1 2 1 1. -/
def tripod : Augmented α := ofTable 4 num (lower [[], [2], [2, 2], [1, 1, 1]])

theorem tripod_determined :
    ∃ X : Augmented α, X.Sorted ∧ X.Metric ∧ X.Determined Metric ∧ ¬ X.TowerOfStars := by
  have metric : (tripod (α := α)).Metric := table_metric (by decide)
  refine ⟨tripod, table_sorted, metric, fun d m same => ?_, fun tower => absurd
    (num_lt.1 (tower 2 (by simp [tripod, ofTable]) 0 (by omega) 1 (by omega) (by omega)).2.2) (by decide)⟩
  have p : Positive 4 (tripod (α := α)).d := semimetric_iff.1 metric.1
  have s : Positive 4 d := semimetric_iff.1 m.1
  have same : SameHeights 4 tripod.d d := (sameMultiset_iff table_sorted p s).1 same
  -- An edge `(x, y)` conquers `x`, so it is no shorter than every edge at `x` in the tripod.
  have long (x y w) (h : y < x ∧ x < 4 ∧ ∀ z ≤ x, z ≠ x → w ≤ lower [[], [2], [2, 2], [1, 1, 1]] x z) :
      num w ≤ d x y := by
    obtain ⟨z, hz, ne, le⟩ := ((same x h.2.1 (d x y) x (Nat.le_refl x)).2
      ⟨y, h.1, .edge ⟨Nat.le_refl x, by omega, Std.le_refl _⟩⟩).neighbour p h.2.1
    exact Std.le_trans (num_le.2 (h.2.2 z hz ne)) le
  have apart (x z) (hx : x < 3) (hz : z < 3) (ne : z ≠ x) : num 2 ≤ d x z := by
    have h : ∀ x < 3, ∀ z ≤ x, z ≠ x → 2 ≤ lower [[], [2], [2, 2], [1, 1, 1]] x z := by decide
    rcases Nat.lt_or_gt_of_ne ne with lt | lt
    · exact long x z 2 ⟨lt, by omega, h x hx⟩
    · exact s.symm z (by omega) x (by omega) ▸ long z x 2 ⟨lt, by omega, h z hz⟩
  have spoke (x y) (hx : x < 3) (ne : x ≠ y) (c : Linked d 3 (num 1) x y) : d 3 x = num 1 := by
    obtain ⟨z, hz, ne, le⟩ := c.neighbour s (by omega) ne
    obtain rfl : z = 3 := Classical.byContradiction fun _ =>
      absurd (num_le.1 (Std.le_trans (apart x z hx (by omega) ne) le)) (by decide)
    exact Std.le_antisymm (s.symm x (by omega) 3 (by omega) ▸ le) (long 3 x 1 ⟨hx, by omega, by decide⟩)
  have spokes (x) (hx : x < 3) : d 3 x = num 1 := by
    have conquered (x) (h : 0 < x ∧ x ≤ 3 ∧ lower [[], [2], [2, 2], [1, 1, 1]] x 3 ≤ 1) :=
      (same 3 (by omega) (num 1) x h.2.1).1 ⟨0, h.1, .trans (y := 3) (.edge ⟨h.2.1, by omega, num_le.2 h.2.2⟩)
        (.edge ⟨by omega, by omega, num_le.2 (by decide)⟩)⟩
    obtain ⟨y, hy, c⟩ := conquered 1 (by decide)
    obtain ⟨z, hz, c'⟩ := conquered 2 (by decide)
    obtain rfl : y = 0 := by omega
    obtain rfl | rfl | rfl : x = 0 ∨ x = 1 ∨ x = 2 := by omega
    · exact spoke 0 1 hx (by omega) (.symm c)
    · exact spoke 1 0 hx (by omega) c
    · exact spoke 2 z hx (by omega) c'
  have table : ∀ x < 4, ∀ y < 4, lower [[], [2], [2, 2], [1, 1, 1]] x y =
      if x = y then 0 else if x = 3 ∨ y = 3 then 1 else 1 + 1 := by decide
  intro x (hx : x < 4) y (hy : y < 4)
  show d x y = num _
  rw [table x hx y hy]
  split
  next e => rw [e, s.zero y hy, num_eq]
  split
  next e =>
    rcases e with rfl | rfl
    · exact spokes y (by omega)
    · rw [s.symm x hx 3 hy]; exact spokes x (by omega)
  refine Std.le_antisymm ?_ (apart x y (by omega) (by omega) (by omega))
  have : d x y ≤ d x 3 + d 3 y := m.2 x hx 3 (by simp [tripod, ofTable]) y hy
  rwa [s.symm x hx 3 (by omega), spokes x (by omega), spokes y (by omega), ← num_add] at this

end Staircode.Treegrams
