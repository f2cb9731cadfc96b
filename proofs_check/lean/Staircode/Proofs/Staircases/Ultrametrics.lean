import Staircode.Proofs.Staircases.Determined
/-! Counting the ultrametrics with given heights. A new point at the height `h` joins one ball of radius `h`,
which fixes all its distances. Those balls are named by their oldest points: the points of greater height. -/
namespace Staircode.Treegrams
open Classical
variable {α : Type} [OrderedField α] {X : Augmented α} {d d' : Nat → Nat → α} {h : Nat → α} {n x y : Nat}

/-- An ultrametric in which the nearest older point of each `x > 0` is at the distance `h x`. -/
structure HasHeights (h : Nat → α) (n : Nat) (d : Nat → Nat → α) : Prop extends Positive n d where
  ultra : ∀ x < n, ∀ y < n, ∀ z < n, d x z ≤ d x y ∨ d x z ≤ d y z
  nearest : ∀ x < n, 0 < x → ∃ y < x, d x y = h x
  bound : ∀ x < n, ∀ y < x, h x ≤ d x y

theorem ultrametric_staircase (sorted : X.Sorted) (u : X.Ultrametric) (hx : x < X.n) (p : Plane α) :
    X.staircase id x p ↔ X.f x ≤ p.σ ∧ 0 ≤ p.ε ∧ ∀ y < x, p.ε < X.d x y := by
  refine ⟨fun s => ?_, fun ⟨born, pos, far⟩ =>
    ⟨components_self.2 (rips_self.2 ⟨hx, born, pos⟩), fun y c => ?_⟩⟩
  · have ⟨_, born, pos⟩ := staircase_present s
    exact ⟨born, pos, fun y lt => Std.not_le.1 fun le => Nat.not_le_of_lt lt (s.2 y ⟨s.1.1, .edge
      ⟨hx, by omega, born, Std.le_trans (Std.le_of_lt (sorted x hx y lt)) born, pos, .inr le⟩⟩)⟩
  · have ball := Chain.constant (X.d x · ≤ p.ε) (fun a b ⟨ha, hb, _, _, _, near⟩ => by
      have := u.2 x hx a ha b hb; have := u.2 x hx b hb a ha; have := (u.1 a ha b hb).1
      clear far; grind) c.2
    exact Nat.le_of_not_lt fun lt => Std.not_le_of_gt (far y lt) (ball ▸ (u.1 x hx x hx).2.1 rfl ▸ pos)

theorem hasHeights_iff (sorted : X.Sorted) (pos : ∀ x < X.n, 0 < x → 0 < h x) : HasHeights h X.n X.d ↔
    X.Ultrametric ∧ ∀ x < X.n, ∀ p, X.staircase id x p ↔ X.f x ≤ p.σ ∧ 0 ≤ p.ε ∧ (0 < x → p.ε < h x) := by
  constructor
  · intro g
    have u : X.Ultrametric := ⟨semimetric_iff.2 g.toPositive, g.ultra⟩
    refine ⟨u, fun x hx p => (ultrametric_staircase sorted u hx p).trans (and_congr_right fun _ =>
      and_congr_right fun _ => ⟨fun far pos => ?_, fun lt y hy => ?_⟩)⟩
    · obtain ⟨y, hy, e⟩ := g.nearest x hx pos
      exact e ▸ far y hy
    · exact Std.lt_of_lt_of_le (lt (by omega)) (g.bound x hx y hy)
  · intro ⟨u, rectangles⟩
    have s := semimetric_iff.1 u.1
    have iff {x ε} (hx : x < X.n) (le : 0 ≤ ε) : (∀ y < x, ε < X.d x y) ↔ (0 < x → ε < h x) := by
      simpa [le] using (ultrametric_staircase sorted u hx ⟨X.f x, ε⟩).symm.trans (rectangles x hx _)
    have bound (x) (hx : x < X.n) (y) (hy : y < x) : h x ≤ X.d x y := Std.not_lt.1 fun lt =>
      Std.lt_irrefl ((iff hx (Std.le_of_lt (s.pos x hx y (by omega) (by omega)))).2 (fun _ => lt) y hy)
    refine ⟨s, u.2, fun x hx positive => byContradiction fun none => ?_, bound⟩
    refine Std.lt_irrefl ((iff hx (Std.le_of_lt (pos x hx positive))).1 (fun y hy => ?_) positive)
    exact Std.lt_of_le_of_ne (bound x hx y hy) fun e => none ⟨y, hy, e.symm⟩

/-- The distance to `z` from a point that joins the ball about `y` at the height `r`. -/
noncomputable def through (d : Nat → Nat → α) (r : α) (y z : Nat) : α := if d y z ≤ r then r else d y z

noncomputable def extend (h : Nat → α) (n : Nat) (d : Nat → Nat → α) (y a b : Nat) : α :=
  if a = n then if b = n then 0 else through d (h n) y b else if b = n then through d (h n) y a else d a b

noncomputable def balls (h : Nat → α) (n : Nat) : List Nat := (List.range n).filter fun y => y = 0 ∨ h n < h y

noncomputable def ultrametrics (h : Nat → α) : Nat → List (Nat → Nat → α)
  | 0 => [fun _ _ => 0]
  | n + 1 => (ultrametrics h n).flatMap fun d => (balls h (n + 1)).map (extend h (n + 1) d)

theorem mem_balls : y ∈ balls h n ↔ y < n ∧ (y = 0 ∨ h n < h y) := by simp [balls]

theorem extend_old {a b} (ha : a < n) (hb : b < n) : extend h n d y a b = d a b := by
  simp [extend, Nat.ne_of_lt ha, Nat.ne_of_lt hb]
theorem extend_left {b} (hb : b < n) : extend h n d y n b = through d (h n) y b := by
  simp [extend, Nat.ne_of_lt hb]
theorem extend_right {a} (ha : a < n) : extend h n d y a n = through d (h n) y a := by
  simp [extend, Nat.ne_of_lt ha]
theorem extend_new : extend h n d y n n = 0 := by simp [extend]

theorem through_self (s : Positive n d) (hy : y < n) {r : α} (pos : 0 < r) : through d r y y = r :=
  if_pos (s.zero y hy ▸ Std.le_of_lt pos)

theorem le_through {r : α} {z} : r ≤ through d r y z := by grind [through]

theorem HasHeights.extend (g : HasHeights h n d) (hy : y < n) (pos : 0 < h n) :
    HasHeights h (n + 1) (extend h n d y) := by
  have positive {z} : 0 < through d (h n) y z := Std.lt_of_lt_of_le pos le_through
  have cases {Q : Nat → Prop} (old : ∀ x < n, Q x) (new : Q n) : ∀ x < n + 1, Q x :=
    Nat.forall_lt_succ_right.2 ⟨old, new⟩
  have nonneg {a b} (ha : a < n) (hb : b < n) := g.pos a ha b hb
  refine ⟨⟨cases (fun a ha => cases (fun b hb => ?_) ?_) (cases (fun b hb => ?_) rfl),
      cases (fun a ha => ?_) extend_new,
      cases (fun a ha => cases (fun b hb => ?_) ?_) (cases (fun b hb => ?_) (by simp))⟩,
    cases (fun a ha => cases (fun b hb => cases (fun c hc => ?_) ?_) (cases (fun c hc => ?_) ?_))
      (cases (fun b hb => cases (fun c hc => ?_) ?_) (by simp)),
    cases (fun a ha positive => ?_) (fun _ => ⟨y, hy, ?_⟩), cases (fun a ha b lt => ?_) fun b hb => ?_⟩
  all_goals clear cases nonneg
  all_goals try simp (disch := omega) only [extend_old, extend_left, extend_right, extend_new]
  · exact g.symm a ha b hb
  · exact g.zero a ha
  · exact g.pos a ha b hb
  · exact fun _ => positive
  · exact fun _ => positive
  · exact g.ultra a ha b hb c hc
  · have := g.ultra y hy b hb a ha; have := g.symm a ha b hb
    clear positive; unfold through; grind
  · have := g.ultra a ha y hy c hc; have := g.symm a ha y hy
    clear positive; unfold through; grind
  · simp
  · have := g.ultra y hy b hb c hc
    clear positive; unfold through; grind
  · exact .inl (Std.le_of_lt positive)
  · obtain ⟨b, lt, e⟩ := g.nearest a ha positive
    exact ⟨b, lt, (extend_old ha (by omega)).trans e⟩
  · exact through_self g.toPositive hy pos
  · exact g.bound a ha b lt
  · exact le_through

theorem HasHeights.of_agree (g : HasHeights h n d') {m} (le : m ≤ n)
    (agree : ∀ x < m, ∀ y < m, d x y = d' x y) :
    HasHeights h m d where
  symm x hx y hy := by rw [agree x hx y hy, agree y hy x hx, g.symm x (by omega) y (by omega)]
  zero x hx := by rw [agree x hx x hx, g.zero x (by omega)]
  pos x hx y hy := agree x hx y hy ▸ g.pos x (by omega) y (by omega)
  ultra x hx y hy z hz := by
    rw [agree x hx y hy, agree x hx z hz, agree y hy z hz]
    exact g.ultra x (by omega) y (by omega) z (by omega)
  nearest x hx pos := let ⟨y, hy, e⟩ := g.nearest x (by omega) pos; ⟨y, hy, (agree x hx y (by omega)).trans e⟩
  bound x hx y hy := agree x hx y (by omega) ▸ g.bound x (by omega) y hy

/-- The oldest of the nearest points names the ball that the last point joins. -/
theorem HasHeights.last (g : HasHeights h (n + 1) d) (pos : 0 < n) :
    ∃ y ∈ balls h n, ∀ z < n, d n z = through d (h n) y z := by
  have hn := Nat.lt_succ_self n
  obtain ⟨y, ⟨hy, near⟩, oldest⟩ :=
    exists_least (P := fun y => y < n ∧ d n y = h n) (g.nearest n hn pos).choose_spec
  have distances (z) (hz : z < n) : d n z = through d (h n) y z := by
    have := g.ultra n hn y (by omega) z (by omega); have := g.ultra y (by omega) n hn z (by omega)
    have := g.symm n hn y (by omega); have := g.bound n hn z hz
    clear oldest; unfold through; grind
  refine ⟨y, mem_balls.2 ⟨hy, or_iff_not_imp_left.2 fun ne => Std.not_le.1 fun le => ?_⟩, distances⟩
  obtain ⟨z, lt, e⟩ := g.nearest y (by omega) (by omega)
  exact Nat.not_le_of_lt lt (oldest z ⟨by omega, (distances z (by omega)).trans (if_pos (e ▸ le))⟩)

variable (pos : ∀ x < n + 1, 0 < x → 0 < h x)
include pos

theorem ultrametrics_sound : ∀ d ∈ ultrametrics h n, HasHeights h (n + 1) d := by
  induction n with
  | zero =>
    simp only [ultrametrics, List.mem_singleton, forall_eq]
    exact ⟨⟨by simp, by simp, by omega⟩, by simp, by omega, by omega⟩
  | succ n ih =>
    simp only [ultrametrics, List.mem_flatMap, List.mem_map]
    rintro _ ⟨d, hd, y, hy, rfl⟩
    exact (ih (fun x hx => pos x (by omega)) d hd).extend (mem_balls.1 hy).1 (pos _ (by omega) (by omega))

theorem ultrametrics_distinct :
    (ultrametrics h n).Pairwise fun d d' => ∃ x < n + 1, ∃ y < n + 1, d x y ≠ d' x y := by
  induction n with
  | zero => simp [ultrametrics]
  | succ n ih =>
    have pos' (x) (hx : x < n + 1) := pos x (by omega)
    refine List.pairwise_flatMap.2 ⟨fun d hd => List.pairwise_map.2 ?_, (ih pos').imp ?_⟩
    · have g := ultrametrics_sound pos' d hd
      refine ((List.pairwise_lt_range).filter _).imp_of_mem fun {y z} hy hz lt => ?_
      have hy := (mem_balls.1 hy).1
      have ⟨hz, high⟩ := mem_balls.1 hz
      have far := Std.lt_of_lt_of_le (high.resolve_left (by omega)) (g.bound z hz y lt)
      refine ⟨n + 1, by omega, y, by omega, ?_⟩
      rw [extend_left hy, extend_left hy, through_self g.toPositive hy (pos _ (by omega) (by omega)), through,
        if_neg (Std.not_le_of_gt far)]
      exact Std.ne_of_lt far
    · simp only [List.forall_mem_map]
      exact fun ⟨x, hx, y, hy, ne⟩ _ _ _ _ =>
        ⟨x, by omega, y, by omega, by rwa [extend_old hx hy, extend_old hx hy]⟩

omit pos in
theorem ultrametrics_complete (g : HasHeights h (n + 1) d) :
    ∃ d' ∈ ultrametrics h n, ∀ x < n + 1, ∀ y < n + 1, d x y = d' x y := by
  induction n with
  | zero => simpa [ultrametrics] using g.zero 0 (by omega)
  | succ n ih =>
    obtain ⟨d', mem, agree⟩ := ih (g.of_agree (by omega) fun _ _ _ _ => rfl)
    obtain ⟨y, hy, last⟩ := g.last (by omega)
    have last (z) (hz : z < n + 1) : d (n + 1) z = through d' (h (n + 1)) y z := by
      rw [last z hz, through, agree y (mem_balls.1 hy).1 z hz, through]
    refine ⟨_, List.mem_flatMap.2 ⟨d', mem, List.mem_map_of_mem hy⟩, fun a ha b hb => ?_⟩
    rcases Nat.lt_succ_iff_lt_or_eq.1 ha with la | rfl <;> rcases Nat.lt_succ_iff_lt_or_eq.1 hb with lb | rfl
    · rw [extend_old la lb, agree a la b lb]
    · rw [extend_right la, g.symm a ha _ hb, last a la]
    · rw [extend_left lb, last b lb]
    · rw [extend_new, g.zero _ ha]

omit pos in
theorem length_ultrametrics :
    (ultrametrics h n).length = ((List.range' 1 n).map fun x => count x fun y => y = 0 ∨ h x < h y).prod := by
  have lengths (x) : count x (fun y => y = 0 ∨ h x < h y) = (balls h x).length := by
    unfold count balls; congr; funext; congr
  induction n with
  | zero => rfl
  | succ n ih =>
    simp [ultrametrics, List.length_flatMap, List.range'_concat, List.map_const', ih, lengths, Nat.add_comm 1]

theorem count_ultrametrics {f : Nat → α} (sorted : ∀ x < n + 1, ∀ y < x, f y < f x) :
    ∃ L : List (Nat → Nat → α),
    L.length = ((List.range' 1 n).map fun x => count x fun y => y = 0 ∨ h x < h y).prod ∧
    L.Pairwise (fun d d' => ∃ x < n + 1, ∃ y < n + 1, d x y ≠ d' x y) ∧
    ∀ d, let X : Augmented α := ⟨n + 1, f, d⟩
      (X.Ultrametric ∧ ∀ x < X.n, ∀ p, X.staircase id x p ↔ f x ≤ p.σ ∧ 0 ≤ p.ε ∧ (0 < x → p.ε < h x)) ↔
      ∃ d' ∈ L, ∀ x < X.n, ∀ y < X.n, d x y = d' x y :=
  ⟨ultrametrics h n, length_ultrametrics, ultrametrics_distinct pos, fun d =>
    (hasHeights_iff (X := ⟨n + 1, f, d⟩) sorted pos).symm.trans ⟨ultrametrics_complete,
      fun ⟨d', mem, agree⟩ => (ultrametrics_sound pos d' mem).of_agree (Nat.le_refl _) agree⟩⟩

end Staircode.Treegrams
