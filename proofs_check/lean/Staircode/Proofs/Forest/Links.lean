import Staircode.Proofs.Basic
import Staircode.Programs.Forest
/-! What links mean. Two sets of edges have the same clusters at a scale when the same colourings are constant
along them, so everything is said of colourings. The key fact is `Joined.of_agree`: whether two points are
joined depends only on the links of points that are no younger. -/
namespace Staircode
variable {X : Space} {L M : Links} {c : Nat → Nat} {E E' : List WeightedEdge} {l : Link}
variable {k m ε w w' x y a b p : Nat}

/-- The colouring is constant along the edges of length at most `ε`. -/
def Respects (E : List WeightedEdge) (ε : Nat) (c : Nat → Nat) : Prop :=
  ∀ e ∈ E, e.length ≤ ε → c e.younger = c e.older

@[simp, grind .] theorem respects_nil : Respects [] ε c := by simp [Respects]

@[simp, grind =] theorem respects_cons {e} :
    Respects (e :: E) ε c ↔ (e.length ≤ ε → c e.younger = c e.older) ∧ Respects E ε c := by
  simp [Respects]

@[simp, grind =] theorem respects_append : Respects (E ++ E') ε c ↔ Respects E ε c ∧ Respects E' ε c := by
  simp only [Respects, List.forall_mem_append]

theorem respects_perm (h : E.Perm E') : Respects E ε c ↔ Respects E' ε c := by
  simp only [Respects, h.mem_iff]

/-- The colouring is constant along the edges of `X` at the grade `(k, ε)`. -/
def Colours (X : Space) (k ε : Nat) (c : Nat → Nat) : Prop := ∀ v y, Edge X k ε v y → c v = c y

theorem colours_zero : Colours X 0 ε c := by simp [Colours, Edge]

theorem colours_succ :
    Colours X (k + 1) ε c ↔ Colours X k ε c ∧ ∀ y < k, ∀ w, X k y w → w ≤ ε → c k = c y := by
  simp only [Colours, Edge]
  refine ⟨fun h => ⟨by grind, fun y lt w e le => h k y ⟨lt, by omega, w, e, le⟩⟩, ?_⟩
  rintro ⟨old, new⟩ v y ⟨lt, hv, w, e, le⟩
  by_cases v = k
  · grind
  · exact old v y ⟨lt, by omega, w, e, le⟩

namespace Links

@[simp] theorem get_empty : empty.get x = none := rfl

theorem get_set (h : l.parent < x) : (L.set x l).get y = if y = x then some l else L.get y := by
  simp only [get, set, Table.get_set]; split <;> simp_all

theorem height_set (h : l.parent < x) :
    (L.set x l).height y = if y = x then some l.height else L.height y := by
  simp only [height, get_set h]; split <;> rfl

/-- The colouring is constant along the links of height at most `ε`. -/
def Fits (L : Links) (ε : Nat) (c : Nat → Nat) : Prop :=
  ∀ x l, L.get x = some l → l.height ≤ ε → c x = c l.parent

theorem fits_set (h : l.parent < x) : (L.set x l).Fits ε c ↔ (l.height ≤ ε → c x = c l.parent) ∧
    ∀ y l, y ≠ x → L.get y = some l → l.height ≤ ε → c y = c l.parent := by
  simp only [Fits, get_set h]
  exact ⟨fun f => ⟨by simpa using f x l, by grind⟩, by grind⟩

/-- The height of `x` is above `w`. -/
def Above (L : Links) (w x : Nat) : Prop := ∀ h, L.height x = some h → w < h

theorem within_eq_none : L.within w x = none ↔ L.Above w x := by
  cases h : L.get x <;> simp [within, Above, height, h]

/-- The end of the plain climb. -/
def elder (L : Links) (w x : Nat) : Nat :=
  match _h : L.within w x with
  | some l => L.elder w l.parent
  | none => x
decreasing_by exact within_lt _h

theorem elder_le : L.elder w x ≤ x := by fun_induction elder <;> grind [→ within_lt]

theorem elder_fits : L.Fits w (L.elder w) := by
  intro x l h le
  have := within_eq_some.2 ⟨h, le⟩
  rw [elder]; grind

theorem elder_eq_self : L.elder w x = x ↔ L.Above w x := by
  rw [← within_eq_none, elder]
  split
  next l h => have := within_lt h; have := @elder_le L w l.parent; grind
  next h => simp [h]

theorem constant_to_elder (h : ∀ y ≤ x, ∀ l, L.get y = some l → l.height ≤ w → c y = c l.parent) :
    c x = c (L.elder w x) := by
  fun_induction elder with
  | case1 x l e ih =>
    have := within_lt e
    rw [← ih fun y le => h y (by omega)]
    exact h x (Nat.le_refl _) l (within_eq_some.1 e).1 (within_eq_some.1 e).2
  | case2 => rfl

/-- The links join `a` and `b` at the scale `w`. -/
def Joined (L : Links) (w a b : Nat) : Prop := ∀ ε c, w ≤ ε → L.Fits ε c → c a = c b

theorem Joined.refl : L.Joined w a a := fun _ _ _ _ => rfl
theorem Joined.symm (h : L.Joined w a b) : L.Joined w b a := fun ε c le f => (h ε c le f).symm

theorem Joined.trans (h : L.Joined w a b) (g : L.Joined w b x) : L.Joined w a x :=
  fun ε c le f => (h ε c le f).trans (g ε c le f)

theorem Joined.mono (h : L.Joined w a b) (le : w ≤ w') : L.Joined w' a b :=
  fun ε c le' => h ε c (by omega)

theorem joined_parent (h : L.get x = some l) : L.Joined l.height x l.parent := fun _ _ le f => f x l h le

/-- A climb from a point before `m` reads no link from `m` on. -/
theorem Joined.of_agree (h : L.Joined w a b) (ha : a < m) (hb : b < m)
    (agree : ∀ x < m, M.get x = L.get x) : M.Joined w a b := by
  intro ε c le f
  have climb x (hx : x < m) : c x = c (L.elder ε x) :=
    constant_to_elder fun y le l e => f y l (agree y (by omega) ▸ e)
  rw [climb a ha, climb b hb, h ε _ le elder_fits]

theorem Joined.set (h : L.Joined w a b) (ha : a < x) (hb : b < x) (lt : l.parent < x) :
    (L.set x l).Joined w a b :=
  h.of_agree ha hb fun y _ => by rw [get_set lt, if_neg (by omega)]

/-- A link may point at any older point of the cluster that it joins. -/
theorem fits_repoint (h : L.get x = some l) (lt : p < x) (j : L.Joined l.height x p) :
    (L.set x ⟨p, l.height⟩).Fits ε c ↔ L.Fits ε c := by
  have new := ((joined_parent h).symm.trans j).set (l := ⟨p, l.height⟩) (parent_lt h) lt lt ε c
  have old := j ε c
  rw [fits_set lt] at new ⊢
  unfold Fits at old ⊢
  grind

/-- More edges, lower heights. -/
theorem Above.of_fits (h : M.Above w x) (fits : ∀ c, M.Fits w c → L.Fits w c) : L.Above w x := by
  intro _ e
  obtain ⟨l, hl, rfl⟩ := Option.map_eq_some_iff.1 e
  have := fits _ elder_fits x l hl
  have := elder_eq_self.2 h
  have := parent_lt hl
  have := @elder_le M w l.parent
  omega

/-- The parent of `x` is the oldest point of the cluster that it joins. -/
def Settled (L : Links) (x : Nat) : Prop := ∀ l, L.get x = some l → L.Above l.height l.parent

/-! ### The links of a space -/

/-- The links have the clusters of the first `k` points of `X`, at every scale. -/
def Models (L : Links) (X : Space) (k : Nat) : Prop := ∀ ε c, L.Fits ε c ↔ Colours X k ε c

theorem Models.connected (m : L.Models X k) (j : L.Joined ε x y) : Connected X k ε x y :=
  Chain.of_colourings fun c h => j ε c (Nat.le_refl _) ((m ε c).2 h)

theorem Models.connected_elder (m : L.Models X k) : Connected X k ε x (L.elder ε x) :=
  Chain.of_colourings fun c h => constant_to_elder fun y _ => (m ε c).2 h y

theorem Models.same_elder (m : L.Models X k) (h : Connected X k ε x y) : L.elder ε x = L.elder ε y :=
  Chain.constant _ ((m ε _).1 elder_fits) h

theorem Models.height_eq (m : L.Models X k) : L.height x = Staircode.height X k x := by
  have key ε : (∃ y < x, Connected X k ε x y) ↔ ¬ L.Above ε x := by
    rw [← elder_eq_self]
    refine ⟨fun ⟨y, lt, c⟩ => ?_, fun ne => ⟨_, Nat.lt_of_le_of_ne elder_le ne, m.connected_elder⟩⟩
    have := m.same_elder c; have := @elder_le L ε y; omega
  simp only [Staircode.height, key, Above]
  symm
  cases L.height x <;> simp [least_eq_none, least_eq_some]

theorem Models.conqueror_eq (m : L.Models X k) (s : L.Settled x) :
    (L.get x).map (·.parent) = conqueror X k x := by
  rw [conqueror, ← m.height_eq, height]
  cases h : L.get x with
  | none => rfl
  | some l =>
    have c := m.connected (joined_parent h)
    refine (least_eq_some.2 ⟨c, fun y c' => ?_⟩).symm
    have := m.same_elder (c.symm.trans c')
    rw [elder_eq_self.2 (s l h)] at this
    exact this ▸ elder_le

theorem Models.present (m : L.Models X k) (h : L.get x = some l) : x < k := by
  have := (m.connected (joined_parent h)).present
  have := parent_lt h
  omega

end Links
end Staircode
