import Staircode.Proofs.Forest.Links
/-! Climbs and insertions.

While an insertion holds a displaced link in hand, the jumps that rest on that link are false of the forest.
They start at points younger than both ends still to be joined, so no climb reads them before the link is
back. Hence the invariant is `JumpsTrue m`, which speaks only of the points before `m`. -/
namespace Staircode.Forest
open Links
variable {T : Tuning} {F G H : Forest} {c : Nat → Nat} {E E' : List WeightedEdge} {l : Link}
variable {m ε w x y a b p : Nat}

/-- The jumps of the points before `m` are true. -/
def JumpsTrue (F : Forest) (m : Nat) : Prop :=
  ∀ x < m, ∀ l, F.jumps.get x = some l → F.links.Joined l.height x l.parent

/-- No height rises, and the points whose height falls are marked. -/
structure Lowers (F G : Forest) : Prop where
  size : G.size = F.size
  falls : ∀ x h, F.links.height x = some h → ∃ h' ≤ h, G.links.height x = some h'
  changed : ∀ x, x ∈ G.changed.list ↔ x ∈ F.changed.list ∨ G.links.height x ≠ F.links.height x

theorem Lowers.trans (f : F.Lowers G) (g : G.Lowers H) : F.Lowers H := by
  refine ⟨g.size.trans f.size, fun x => ?_, fun x => ?_⟩
  all_goals have f' := f.falls x; have g' := g.falls x
  · grind
  · rw [g.changed, f.changed]
    cases h : F.links.height x <;> cases h' : G.links.height x <;> grind

/-- `G` is `F` with the edges `E` added. -/
structure Adds (F : Forest) (E : List WeightedEdge) (G : Forest) : Prop extends Lowers F G where
  fits : ∀ ε c, G.links.Fits ε c ↔ F.links.Fits ε c ∧ Respects E ε c
  jumps : ∀ x l, G.jumps.get x = some l → F.jumps.get x = some l ∨ G.links.Joined l.height x l.parent

theorem Adds.joined (f : F.Adds E G) (j : F.links.Joined w a b) : G.links.Joined w a b :=
  fun ε c le h => j ε c le ((f.fits ε c).1 h).1

theorem Adds.jumpsTrue (f : F.Adds E G) (t : F.JumpsTrue m) : G.JumpsTrue m :=
  fun x hx l h => (f.jumps x l h).elim (fun old => f.joined (t x hx l old)) id

theorem Adds.trans (f : F.Adds E G) (g : G.Adds E' H) : F.Adds (E ++ E') H where
  toLowers := f.toLowers.trans g.toLowers
  fits := by simp [g.fits, f.fits, and_assoc]
  jumps x l h := (g.jumps x l h).elim (fun h => (f.jumps x l h).imp_right g.joined) .inr

theorem Adds.congr (f : F.Adds E G) (h : ∀ ε c, F.links.Fits ε c → (Respects E ε c ↔ Respects E' ε c)) :
    F.Adds E' G :=
  { f with fits := fun ε c => (f.fits ε c).trans (and_congr_right (h ε c)) }

/-- `G` is `F` with shorter paths. -/
structure Tidies (F G : Forest) : Prop where
  adds : F.Adds [] G
  height : ∀ x, G.links.height x = F.links.height x
  settled : ∀ x, F.links.Settled x → G.links.Settled x

theorem Tidies.fits (f : F.Tidies G) : G.links.Fits ε c ↔ F.links.Fits ε c := by simp [f.adds.fits]
theorem Tidies.joined (f : F.Tidies G) : G.links.Joined w a b ↔ F.links.Joined w a b := by
  simp [Joined, f.fits]
theorem Tidies.above (f : F.Tidies G) : G.links.Above w x ↔ F.links.Above w x := by simp [Above, f.height]

theorem Tidies.refl (F : Forest) : F.Tidies F :=
  ⟨⟨⟨rfl, by grind, by simp⟩, by simp, fun _ _ => .inl⟩, fun _ => rfl, fun _ => id⟩

theorem Tidies.trans (f : F.Tidies G) (g : G.Tidies H) : F.Tidies H :=
  ⟨f.adds.trans g.adds, by simp [g.height, f.height], fun x s => g.settled x (f.settled x s)⟩

theorem tidies_spend (F : Forest) (w) : F.Tidies (F.spend w) :=
  ⟨⟨⟨rfl, (Tidies.refl F).adds.falls, by simp [spend]⟩, by simp [spend], fun _ _ => .inl⟩,
    fun _ => rfl, fun _ => id⟩

theorem tidies_setJump (lt : l.parent < x) (j : F.links.Joined l.height x l.parent) :
    F.Tidies (F.setJump x l) :=
  ⟨⟨⟨rfl, (Tidies.refl F).adds.falls, by simp [setJump]⟩, by simp [setJump],
    by simp only [setJump, get_set lt]; grind⟩, fun _ => rfl, fun _ => id⟩

theorem tidies_repoint (h : F.links.get x = some l) (lt : p < x) (j : F.links.Joined l.height x p)
    (settled : F.links.Settled x → F.links.Above l.height p) : F.Tidies (F.setLink x ⟨p, l.height⟩) := by
  have heights y : (F.links.set x ⟨p, l.height⟩).height y = F.links.height y := by
    rw [height_set lt]; split <;> simp_all [Links.height]
  refine ⟨⟨⟨rfl, by grind [setLink], by simp [setLink, heights]⟩, by simp [setLink, fits_repoint h lt j],
    fun _ _ => .inl⟩, heights, fun y s l' => ?_⟩
  simp only [setLink, Above, heights, get_set (l := ⟨p, l.height⟩) lt]
  split
  · subst y; rintro ⟨⟩; exact settled s
  · exact s l'

/-- A climb from `x` at the scale `w` ends at `y`. -/
structure Climbs (F : Forest) (w x : Nat) (G : Forest) (y : Nat) : Prop where
  tidies : F.Tidies G
  joined : F.links.Joined w x y
  above : F.links.Above w y

theorem Climbs.after (f : F.Tidies G) (j : F.links.Joined w x p) (g : G.Climbs w p H y) : F.Climbs w x H y :=
  ⟨f.trans g.tidies, j.trans (f.joined.1 g.joined), f.above.1 g.above⟩

theorem leaveJumps_spec {waiting rest} (e : leaveJumps T F l waiting = (G, rest))
    (h : ∀ x ∈ waiting, l.parent < x ∧ F.links.Joined l.height x l.parent) :
    F.Tidies G ∧ rest ⊆ waiting := by
  fun_induction leaveJumps with
  | case1 | case3 => cases e; exact ⟨.refl _, by simp⟩
  | case2 F x waiting _ ih =>
    have ⟨t, sub⟩ := ih e fun y hy => h y (by simp [hy])
    exact ⟨(tidies_setJump (h x (by simp)).1 (h x (by simp)).2).trans t, by simp [sub]⟩

theorem jumpToElder_spec {highest waiting} (e : jumpToElder T F w x highest waiting = (G, y))
    (t : F.JumpsTrue m) (hx : x < m) (h : ∀ z ∈ waiting, x < z ∧ F.links.Joined highest z x) :
    F.Climbs w x G y := by
  fun_induction jumpToElder with
  | case1 F x _ _ top => cases e; exact ⟨.refl _, .refl, within_eq_none.1 top⟩
  | case2 F x highest waiting link hl step highest' waiting' F' rest left ih =>
    have lt : step.parent < x := step_lt hl
    have ⟨j, le⟩ : F.links.Joined step.height x step.parent ∧ step.height ≤ w := by
      unfold step
      cases hj : F.jumps.within w x with
      | none => exact (within_eq_some.1 hl).imp_left joined_parent
      | some jump => exact (within_eq_some.1 hj).imp_left (t x hx jump)
    have j' : F.links.Joined highest' x step.parent := j.mono (Nat.le_max_right ..)
    have all z (hz : z ∈ waiting') : step.parent < z ∧ F.links.Joined highest' z step.parent := by
      obtain rfl | hz : z = x ∨ z ∈ waiting := by clear ih; grind
      · exact ⟨lt, j'⟩
      · exact ⟨Nat.lt_trans lt (h z hz).1, ((h z hz).2.mono (Nat.le_max_left ..)).trans j'⟩
    have ⟨f, sub⟩ := leaveJumps_spec left all
    have f := f.trans (tidies_spend F' 1)
    exact .after f (j.mono le)
      (ih e (f.adds.jumpsTrue t) (by omega) fun z hz => (all z (sub hz)).imp_right f.adds.joined)

theorem tidies_shortcut {up} (h : F.links.get x = some l) (h' : F.links.get l.parent = some up)
    (le : up.height ≤ l.height) :
    F.Tidies (F.setLink x ⟨up.parent, l.height⟩) ∧ F.links.Joined l.height x up.parent :=
  have j := (joined_parent h).trans ((joined_parent h').mono le)
  ⟨tidies_repoint h (Nat.lt_trans (parent_lt h') (parent_lt h)) j fun s =>
    absurd (s l h up.height (by simp [Links.height, h'])) (by omega), j⟩

theorem shorten_spec (e : F.shorten x l = (G, p)) (h : F.links.within w x = some l) :
    F.Tidies G ∧ F.links.Joined w x p := by
  have ⟨h, le⟩ := within_eq_some.1 h
  unfold shorten at e
  split at e <;> cases e
  · exact ⟨.refl _, (joined_parent h).mono le⟩
  next up hu =>
    exact (tidies_shortcut h (within_eq_some.1 hu).1 (within_eq_some.1 hu).2).imp_right (·.mono le)

theorem elderAt_spec {climbed} (e : elderAt T F w x climbed = (G, y)) (t : F.JumpsTrue m) (hx : x < m) :
    F.Climbs w x G y := by
  fun_induction elderAt with
  | case1 F x _ top => cases e; exact ⟨tidies_spend .., .refl, within_eq_none.1 top⟩
  | case2 F x climbed l hl F' p s =>
    have ⟨f, j⟩ := shorten_spec s hl
    have f := f.trans (tidies_spend F' (climbed + 2))
    have := shorten_le s; have := within_lt hl
    exact .after f j (jumpToElder_spec e (f.adds.jumpsTrue t) (by omega) (by simp))
  | case3 F x climbed l hl F' p s _ ih =>
    have ⟨f, j⟩ := shorten_spec s hl
    have := shorten_le s; have := within_lt hl
    exact .after f j (ih e (f.adds.jumpsTrue t) (by omega))

/-! ### Inserting an edge -/

@[simp] theorem _root_.Staircode.Marks.mem_add {M : Marks} : y ∈ (M.add x).list ↔ y = x ∨ y ∈ M.list := by
  have := M.flagged x
  unfold Marks.add; split <;> grind

theorem lowers_setLink (lt : l.parent < x) (above : F.links.Above l.height x) :
    F.Lowers ((F.mark x).setLink x l) := by
  unfold Above at above
  refine ⟨rfl, ?_, ?_⟩ <;> simp only [mark, setLink, height_set lt, Marks.mem_add] <;> grind

/-- After both climbs, it remains to join their ends. -/
theorem two_climbs {F₁ F₂ a' b'} (e₁ : elderAt T F w a = (F₁, a')) (e₂ : elderAt T F₁ w b = (F₂, b'))
    (t : F.JumpsTrue m) (ha : a < m) (hb : b < m) :
    F.Tidies F₂ ∧ max a' b' < m ∧ F₂.links.Above w (max a' b') ∧ ∀ ε c, F.links.Fits ε c →
      (Respects [⟨w, max a' b', min a' b'⟩] ε c ↔ Respects [⟨w, a, b⟩] ε c) := by
  have c₁ := elderAt_spec e₁ t ha
  have c₂ := Climbs.after c₁.tidies .refl (elderAt_spec e₂ (c₁.tidies.adds.jumpsTrue t) hb)
  have := elderAt_le e₁; have := elderAt_le e₂
  refine ⟨c₂.tidies, by omega, c₂.tidies.above.2 ?_, fun ε c f => ?_⟩
  · have := c₁.above; have := c₂.above; grind
  · have := c₁.joined ε c; have := c₂.joined ε c; grind

theorem insert_eq {F₁ F₂ a' b' was} (e₁ : elderAt T F w a = (F₁, a')) (e₂ : elderAt T F₁ w b = (F₂, b')) :
    insert T F a b w was = if a' = b' then (F₂, was) else
      let F₃ := (F₂.mark (max a' b')).setLink (max a' b') ⟨min a' b', w⟩
      (F₂.links.get (max a' b')).elim (F₃, true) fun l => insert T F₃ (min a' b') l.parent l.height true := by
  obtain ⟨rfl, rfl⟩ := Prod.ext_iff.1 e₁
  obtain ⟨rfl, rfl⟩ := Prod.ext_iff.1 e₂
  rw [insert]
  grind

/-- **An insertion adds exactly its edge, at every scale.** It says "not apart" only of joined ends. -/
theorem insert_spec {was apart} (e : insert T F a b w was = (G, apart)) (t : F.JumpsTrue m) (ha : a < m)
    (hb : b < m) : F.Adds [⟨w, a, b⟩] G ∧ (apart = false → was = false ∧ F.links.Joined w a b) := by
  induction F, a, b, w, was using insert.induct T generalizing m with
  | case1 F a b w was F₁ F₂ b' e₂ e₁ =>
    rw [insert_eq e₁ e₂, if_pos rfl] at e
    cases e
    have ⟨f, _, _, same⟩ := two_climbs e₁ e₂ t ha hb
    exact ⟨f.adds.congr (by simpa using same), fun h => ⟨h, fun ε c le f => by have := same ε c f; grind⟩⟩
  | case2 F a b w was F₁ a' e₁ F₂ b' e₂ ne hl =>
    rw [insert_eq e₁ e₂, if_neg ne, hl] at e
    cases e
    have ⟨f, _, above, same⟩ := two_climbs e₁ e₂ t ha hb
    have lt : (Link.mk (min a' b') w).parent < max a' b' := by simp only; omega
    refine ⟨(f.adds.trans ⟨lowers_setLink lt above, fun ε c => ?_, fun _ _ => .inl⟩).congr same, by simp⟩
    simp only [mark, setLink, fits_set lt]
    clear same; unfold Fits; grind
  | case3 F a b w was F₁ a' e₁ F₂ b' e₂ ne l hl ih =>
    rw [insert_eq e₁ e₂, if_neg ne, hl] at e
    have ⟨f, _, above, same⟩ := two_climbs e₁ e₂ t ha hb
    have lt : (Link.mk (min a' b') w).parent < max a' b' := by simp only; omega
    have t₂ := f.adds.jumpsTrue t
    have ⟨g, flag⟩ := ih (m := max a' b') e
      (fun x hx j h => (t₂ x (by omega) j h).set hx (Nat.lt_trans (parent_lt h) hx) lt) lt (parent_lt hl)
    refine ⟨(f.adds.trans ⟨(lowers_setLink lt above).trans g.toLowers, fun ε c => ?_, g.jumps⟩).congr same,
      fun h => by simpa using (flag h).1⟩
    have := above l.height (by simp [Links.height, hl])
    simp only [g.fits, mark, setLink, fits_set lt]
    clear same ih flag g; unfold Fits; grind

end Staircode.Forest
