import Staircode.Proofs.Modules
import Staircode.Proofs.Strata.Grid
/-! A barcode of H0 is the same as a family of generators. The vertical maps of H0 are onto, so each interval
has a least grade, at the scale 0, and one chain born there spans its summand everywhere. -/
namespace Staircode
variable {R : Type} [Lean.Grind.CommRing R] {X : Space} {K : Nat → Prop} {m i k : Nat}
  {J : Nat → Grid K → Prop} {I : Grid K → Prop} {g : Nat → Nat → R} {a c : Nat → R} {p q : Grid K}

instance : Std.IsPreorder (Grid K) :=
  ⟨fun _ => ⟨Nat.le_refl _, Nat.le_refl _⟩, fun _ _ _ a b => ⟨Nat.le_trans a.1 b.1, Nat.le_trans a.2 b.2⟩⟩

theorem gridHomology.lawful : (gridHomology R X K).Lawful := (H0.lawful X).restrict fun _ _ le => le

namespace Strata

/-- `I` has begun by the time there are `k` points. -/
def Born (I : Grid K → Prop) (k : Nat) : Prop := ∃ p, I p ∧ p.k ≤ k

theorem Born.of (h : I p) : Born I p.k := ⟨p, h, Nat.le_refl _⟩

/-- From its first column on, `I` is closed downwards. -/
def Descends (I : Grid K → Prop) : Prop := ∀ ⦃p q⦄, I q → p ≤ q → Born I p.k → I p

theorem Descends.floor (d : Descends I) (h : I p) : I ⟨p.k, 0, p.attained⟩ :=
  d h ⟨Nat.le_refl _, Nat.zero_le _⟩ (.of (p := p) h)

theorem Descends.below (d : Descends I) (b : Born I p.k) : ∃ q ≤ p, I q :=
  let ⟨q, h, le⟩ := b; ⟨⟨q.k, 0, q.attained⟩, ⟨le, Nat.zero_le _⟩, d.floor h⟩

theorem Descends.least (d : Descends I) (h : I p) : ∃ s, I s ∧ ∀ q, I q → s ≤ q := by
  obtain ⟨_, ⟨s, hs, rfl⟩, first⟩ := exists_least (P := fun k => ∃ s, I s ∧ s.k = k) ⟨p, h, rfl⟩
  exact ⟨_, d.floor hs, fun q hq => ⟨first _ ⟨q, hq, rfl⟩, Nat.zero_le _⟩⟩

theorem Descends.convex (d : Descends I) : Convex I := fun _ _ _ ha hb le le' => d hb le' ⟨_, ha, le.1⟩

theorem Descends.interval (d : Descends I) (h : I p) : IsInterval I :=
  let ⟨_, hs, least⟩ := d.least h; .of_least d.convex hs least

/-- The chain `g i` spans a summand on `J i`, and H0 is the sum of these. -/
structure Generates (X : Space) (m : Nat) (J : Nat → Grid K → Prop) (g : Nat → Nat → R) : Prop where
  descends : ∀ i < m, Descends (J i)
  born : ∀ i < m, ∀ k, Born (J i) k → On k (g i)
  dies : ∀ i < m, ∀ p : Grid K, Born (J i) p.k → ¬ J i p → Boundary X p.k p.ε (g i)
  spans (p : Grid K) {c} : On p.k c →
    ∃ a, (∀ i, a i ≠ 0 → i < m ∧ Born (J i) p.k) ∧ Boundary X p.k p.ε fun z => c z - combine m a g z
  independent (p : Grid K) {a} : (∀ i, a i ≠ 0 → i < m ∧ Born (J i) p.k) →
    Boundary X p.k p.ε (combine m a g) → ∀ i, J i p → a i = 0

theorem Generates.not_boundary (G : Generates X m J g) (nontrivial : (1 : R) ≠ 0) (hi : i < m) (j : J i p) :
    ¬ Boundary X p.k p.ε (g i) := fun b => nontrivial <| (if_pos rfl).symm.trans <|
  G.independent p (a := point i) (fun l ne => by obtain rfl : l = i := (by grind [point]); exact ⟨hi, .of j⟩)
    (by rwa [combine_point hi]) i j

theorem Generates.isIsomorphism (G : Generates X m J g) :
    IsIsomorphism (intervalSum R m J) (gridHomology R X K) fun _ a => combine m a g := by
  have born {p a} (h : (intervalSum R m J).chains p a) (i) (ne : a i ≠ 0) : i < m ∧ Born (J i) p.k :=
    let ⟨hi, q, le, j⟩ := h i ne; ⟨hi, q, j, le.1⟩
  refine ⟨⟨fun h => ?_, fun h => ?_, fun r _ _ => ?_, fun _ _ => gridHomology.lawful.refl⟩,
    fun {p _} h z i ne => ?_, fun {p _} h => ?_⟩
  · exact (On.subspace _).combine fun i hi ne => G.born i hi _ (born h i ne).2
  · exact (Boundary.subspace ..).combine fun i hi ne =>
      let ⟨_, ⟨q, le, j⟩, out⟩ := h i ne; G.dies i hi _ ⟨q, j, le.1⟩ out
  · rw [funext (combine_add r)]; exact gridHomology.lawful.refl
  · exact ⟨(h i ne).1, (h i ne).2, fun j => ne (G.independent p (born h) z i j)⟩
  · obtain ⟨a, ha, e⟩ := G.spans p h
    exact ⟨a, fun i ne => ⟨(ha i ne).1, Descends.below (G.descends i (ha i ne).1) (ha i ne).2⟩, e⟩

theorem Generates.isBarcode (G : Generates X m J g) : IsBarcode (gridHomology R X K) m J :=
  ⟨fun i hi ⟨_, h⟩ => Descends.interval (G.descends i hi) h, _, G.isIsomorphism⟩

/-- Every class at `p` comes from the scale 0, so each interval reaches down to it. -/
theorem descends_of_isomorphic (nontrivial : (1 : R) ≠ 0) (convex : ∀ i < m, Convex (J i))
    (iso : Isomorphic (intervalSum R m J) (gridHomology R X K)) (hi : i < m) : Descends (J i) := by
  obtain ⟨f, H, -⟩ := iso.choose_spec.inverse (intervalSum.lawful convex) gridHomology.lawful
  intro p q hq le ⟨s, hs, early⟩
  obtain ⟨c, hc, e⟩ := H.surjective (intervalSum.chains_point hi (Std.le_refl s) hs)
  have natural := H.natural (p := ⟨s.k, 0, s.attained⟩) (q := s) ⟨Nat.le_refl _, Nat.zero_le _⟩ hc
  obtain ⟨-, t, low, ht⟩ := H.chains (p := ⟨s.k, 0, s.attained⟩) hc i (by
    rwa [← intervalSum.coordinate natural hs, ← intervalSum.coordinate e hs, point, if_pos rfl])
  exact convex i hi ht hq (Std.le_trans low ⟨early, Nat.zero_le _⟩) le

theorem generates_of_isomorphic (nontrivial : (1 : R) ≠ 0) (convex : ∀ i < m, Convex (J i))
    (iso : Isomorphic (intervalSum R m J) (gridHomology R X K)) : ∃ g : Nat → Nat → R, Generates X m J g := by
  have descends (i) (hi : i < m) : Descends (J i) := descends_of_isomorphic nontrivial convex iso hi
  have l := gridHomology.lawful (R := R) (X := X) (K := K)
  obtain ⟨f, H⟩ := iso
  -- The generator is the image of the coordinate at the least grade.
  have exists_generator (i) : ∃ g : Nat → R, i < m →
      (∀ k, Born (J i) k → On k g) ∧ ∀ p, Born (J i) p.k →
          (gridHomology R X K).Equal p (f p (point i)) g := by
    by_cases h : i < m ∧ ∃ p, J i p
    · obtain ⟨hi, p, hp⟩ := h
      obtain ⟨s, hs, least⟩ := Descends.least (descends i hi) hp
      have chain := intervalSum.chains_point (R := R) hi (Std.le_refl s) hs
      refine ⟨f s (point i), fun _ => ⟨fun k ⟨q, hq, le⟩ => ?_, fun p b => ?_⟩⟩
      · exact On.mono (H.chains chain) (Nat.le_trans (least q hq).1 le)
      · obtain ⟨q, le, hq⟩ := Descends.below (descends i hi) b
        exact H.natural (Std.le_trans (least q hq) le) chain
    · exact ⟨fun _ => 0, fun hi => ⟨fun _ _ _ _ => rfl, fun _ ⟨q, hq, _⟩ => (h ⟨hi, q, hq⟩).elim⟩⟩
  obtain ⟨g, spec⟩ := Classical.axiomOfChoice exists_generator
  have chains {p : Grid K} {a} : (intervalSum R m J).chains p a ↔ ∀ i, a i ≠ 0 → i < m ∧ Born (J i) p.k :=
    forall_congr' fun i => imp_congr_right fun _ => and_congr_right fun hi =>
      ⟨fun ⟨q, le, j⟩ => ⟨q, j, le.1⟩, Descends.below (descends i hi)⟩
  have image {p a} (h : (intervalSum R m J).chains p a) :
      (gridHomology R X K).Equal p (f p a) (combine m a g) :=
    l.trans (H.expand convex l h) (l.combine fun i hi ne => (spec i hi).2 p (chains.1 h i ne).2)
  refine ⟨g, descends, fun i hi => (spec i hi).1, fun i hi p b out => ?_, fun p c hc => ?_,
    fun p a ha z i j => Classical.byContradiction fun ne => ?_⟩
  · obtain ⟨q, le, hq⟩ := Descends.below (descends i hi) b
    exact l.boundary (l.symm ((spec i hi).2 p b)) (H.boundaries (intervalSum.boundaries_point hi le hq out))
  · obtain ⟨a, ha, e⟩ := H.surjective (p := p) hc
    exact ⟨a, chains.1 ha, l.trans e (image ha)⟩
  · exact (H.injective (chains.2 ha) (l.boundary (image (chains.2 ha)) z) i ne).2.2 j

/-! ### When the intervals are the staircases -/

theorem staircases_descend {x} : Descends (staircases X K x) :=
  fun _ _ h le ⟨_, s, early⟩ => Staircase.down h (Nat.lt_of_lt_of_le s.1 early) le.1 le.2

theorem born_staircase {x} (hx : x < p.k) (h : staircases X K x q) : Born (staircases X K x) p.k := by
  rcases Nat.le_total q.k p.k with le | le
  · exact ⟨q, h, le⟩
  · exact ⟨⟨p.k, 0, p.attained⟩, Staircase.down h hx le (Nat.zero_le _), Nat.le_refl _⟩

theorem Born.lt {x} (b : Born (staircases X K x) k) : x < k := let ⟨_, s, le⟩ := b; Nat.lt_of_lt_of_le s.1 le

theorem combine_on (h : On k a) (le : k ≤ m) : combine m a g = combine k a g :=
  funext fun _ => sum_on (fun x hx => by rw [h x hx]; grind) le

theorem _root_.Staircode.Splits.dies {x ε} (s : Splits X g k) (hx : x < k) (dead : ¬ Staircase X x k ε) :
    Boundary X k ε (g x) :=
  combine_point (g := g) hx ▸ (s.kernel ε (point x)).2 (by grind [point])

variable {n : Nat}

theorem generates_of_splits (bound : ∀ k, K k → k ≤ n) (s : ∀ k, K k → Splits X g k) :
    Generates X n (staircases X K) g where
  descends _ _ := staircases_descend
  born x _ _ := fun ⟨p, h, le⟩ => ((s p.k p.attained).born x h.1).mono le
  dies x _ p b := (s p.k p.attained).dies b.lt
  spans p c hc := by
    classical
    obtain ⟨a, e⟩ := (s p.k p.attained).onto p.ε c hc
    have := bound _ p.attained
    refine ⟨fun x => if Staircase X x p.k p.ε then a x else 0, fun x ne => ?_, ?_⟩
    · have h : Staircase X x p.k p.ε := by grind
      exact ⟨by have := h.1; omega, .of (p := p) h⟩
    · rw [combine_on (k := p.k) (fun x _ => if_neg fun h => by have := h.1; omega) this]
      refine (Boundary.subspace ..).of_add 1 e (((s p.k p.attained).kernel p.ε
        fun x => a x + -1 * if Staircase X x p.k p.ε then a x else 0).2 (by grind)) fun z => ?_
      rw [combine_add]; grind
  independent p a ha z := by
    rw [combine_on (k := p.k) (fun x le => Classical.byContradiction fun ne =>
      Nat.not_lt.2 le (ha x ne).2.lt) (bound _ p.attained)] at z
    exact ((s p.k p.attained).kernel _ _).1 z

theorem Generates.dec (bound : ∀ k, K k → k ≤ n) (G : Generates X n (staircases X K) g) : Dec R X K := by
  classical
  -- A point with an empty staircase gets the zero chain.
  refine ⟨fun x => if ∃ q, staircases X K x q then g x else fun _ => 0, fun k hk => ?_⟩
  have le := bound k hk
  have born {x q} (hx : x < k) (h : staircases X K x q) := born_staircase (p := ⟨k, 0, hk⟩) hx h
  have same (a : Nat → R) : combine k a (fun x => if ∃ q, staircases X K x q then g x else fun _ => 0) =
      combine n (fun x => if Born (staircases X K x) k then a x else 0) g := by
    rw [combine_on (k := k) (m := n) (fun x _ => if_neg fun b => by have := b.lt; omega) le]
    refine funext fun z => sum_congr fun x hx => ?_
    have : (∃ q, staircases X K x q) ↔ Born (staircases X K x) k :=
      ⟨fun ⟨_, h⟩ => born hx h, fun ⟨q, h, _⟩ => ⟨q, h⟩⟩
    by_cases b : Born (staircases X K x) k <;> simp only [this, b, if_true, if_false] <;> grind
  refine ⟨fun x hx => ?_, fun ε c hc => ?_, fun ε a => ?_⟩
  · split
    next h => exact G.born x (by omega) k (born hx h.choose_spec)
    next => exact fun _ _ => rfl
  · obtain ⟨a, ha, e⟩ := G.spans ⟨k, ε, hk⟩ hc
    refine ⟨a, ?_⟩
    rwa [same, show (fun x => if Born (staircases X K x) k then a x else 0) = a from
      funext fun x => by have := ha x; grind]
  · rw [same]
    refine ⟨fun z x h => ?_, fun h => (Boundary.subspace ..).combine fun x hx ne => ?_⟩
    · have := G.independent ⟨k, ε, hk⟩ (fun x ne => by
        have b : Born (staircases X K x) k := by grind
        exact ⟨by have := b.lt; omega, b⟩) z x h
      rwa [if_pos (Born.of (I := staircases X K x) (p := ⟨k, ε, hk⟩) h)] at this
    · exact G.dies x hx ⟨k, ε, hk⟩ (by grind) fun s => by have := h x s; grind

theorem dec_iff_isomorphic (nontrivial : (1 : R) ≠ 0) (bound : ∀ k, K k → k ≤ n) :
    Dec R X K ↔ Isomorphic (intervalSum R n (staircases X K)) (gridHomology R X K) :=
  ⟨fun ⟨_, s⟩ => ⟨_, (generates_of_splits bound s).isIsomorphism⟩, fun iso =>
    (generates_of_isomorphic nontrivial (fun _ _ => Descends.convex staircases_descend) iso).choose_spec.dec
      bound⟩

theorem _root_.Staircode.Dec.isBarcode (dec : Dec R X K) (bound : ∀ k, K k → k ≤ n) :
    IsBarcode (gridHomology R X K) n (staircases X K) :=
  (generates_of_splits bound dec.choose_spec).isBarcode

theorem dec_iff_isBarcode (nontrivial : (1 : R) ≠ 0) (bound : ∀ k, K k → k ≤ n) :
    Dec R X K ↔ IsBarcode (gridHomology R X K) n (staircases X K) :=
  ⟨(·.isBarcode bound), fun B => (dec_iff_isomorphic nontrivial bound).2 B.isomorphic⟩

end Strata
end Staircode
