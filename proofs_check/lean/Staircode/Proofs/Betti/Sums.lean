import Staircode.Proofs.Betti.Corners
import Staircode.Proofs.Betti.Resolutions
/-! The Betti numbers of isomorphic modules, of direct sums, and of sums of staircases. -/
namespace Staircode.Betti
variable {F : Type} [Lean.Grind.Field F] {M N : PersistenceModule F Grade} {V W : (Nat → F) → Prop}

/-! ### Isomorphic modules have the same resolutions -/

theorem betti_isomorphic (hm : M.Finite) (hn : N.Finite) (iso : Isomorphic M N) : betti M = betti N := by
  obtain ⟨f, iso⟩ := iso
  obtain ⟨G, cover, minimal⟩ := exists_minimal_cover hm
  let G' : Generators F := { G with image := fun i => f (G.grade i) (G.image i) }
  have t := hn.boundaries_subspace
  have commutes {p a} (free : G.free.chains p a) : N.Equal p (f p (G.map p a)) (G'.map p a) := by
    have mem (i) (ne : a i ≠ 0) := cover.into i (free i ne).1
    refine (t p).of_add 1 (iso.combine (m := G.bound p) hm.1 hn.1 fun i _ ne =>
        hm.chains_mono (free i ne).2 (mem i ne))
      ((t p).combine (m := G.bound p) fun i _ ne => iso.natural (free i ne).2 (mem i ne)) fun z => ?_
    simp only [Generators.map, G']
    generalize f p (combine (G.bound p) a G.image) z = s
    simp only [combine]
    induction G.bound p <;> grind [sum]
  have same : G'.kernel N = G.kernel M := by
    simp only [Generators.kernel]; congr 1; funext p a
    exact propext (and_congr_right fun free => ⟨fun b => iso.injective (map_chains hm cover.into free)
      ((t p).of_add 1 b (commutes free) (by grind)), fun b =>
      (t p).of_add (-1) (iso.boundaries b) (commutes free) (by grind)⟩)
  have cover' : G'.Covers N := ⟨fun i u => iso.chains (cover.into i u), fun {p c} h => by
    obtain ⟨b, hb, e⟩ := iso.surjective h
    obtain ⟨a, free, e'⟩ := cover.onto hb
    have linear := iso.linear (-1) hb (map_chains hm cover.into free)
    have zero := iso.boundaries (c := fun z => b z + -1 * G.map p a z)
      ((hm.boundaries_subspace p).of_mul 1 e' (by grind))
    exact ⟨a, free, (t p).of_add 1 ((t p).add 1 e (commutes free)) ((t p).add (-1) zero linear) (by grind)⟩⟩
  obtain ⟨H, r⟩ := exists_resolution (kernel_finite hm G)
  obtain ⟨A, ra, a0, a1⟩ := resolution_cons cover minimal r
  obtain ⟨B, rb, b0, b1⟩ :=
    resolution_cons cover' (by rw [Generators.Minimal, same]; exact minimal) (same ▸ r)
  funext i p
  rw [← number_eq_betti hm ra, ← number_eq_betti hn rb]
  cases i with
  | zero => rw [a0, b0]; rfl
  | succ i => rw [a1, b1]

/-! ### Direct sums -/

def Pair (V W : (Nat → F) → Prop) (c : Nat → F) : Prop := V (fun z => c (2 * z)) ∧ W fun z => c (2 * z + 1)

def interleave (v w : Nat → F) (z : Nat) : F := if z % 2 = 0 then v (z / 2) else w (z / 2)

omit [Lean.Grind.Field F] in
@[simp] theorem interleave_even (v w : Nat → F) (z) : interleave v w (2 * z) = v z := by simp [interleave]

omit [Lean.Grind.Field F] in
@[simp] theorem interleave_odd (v w : Nat → F) (z) : interleave v w (2 * z + 1) = w z := by
  simp [interleave, show (2 * z + 1) / 2 = z by omega]

theorem zero_of_halves {c : Nat → F} {z} (even : 2 * (z / 2) = z → c (2 * (z / 2)) = 0)
    (odd : 2 * (z / 2) + 1 = z → c (2 * (z / 2) + 1) = 0) : c z = 0 := by
  rcases (by omega : 2 * (z / 2) = z ∨ 2 * (z / 2) + 1 = z) with e | e
  · exact e ▸ even e
  · exact e ▸ odd e

theorem pair_finite (f : FiniteSpace V) (g : FiniteSpace W) : FiniteSpace (Pair V W) :=
  let ⟨m, hm⟩ := f.bounded
  let ⟨n, hn⟩ := g.bounded
  ⟨⟨⟨f.zero, g.zero⟩, fun r b c => ⟨f.add r b.1 c.1, g.add r b.2 c.2⟩⟩, 2 * (m + n), fun _ h _ _ =>
    zero_of_halves (fun _ => hm _ h.1 _ (by omega)) fun _ => hn _ h.2 _ (by omega)⟩

theorem dim_pair (f : FiniteSpace V) (g : FiniteSpace W) : dim (Pair V W) = dim V + dim W := by
  have even (i) : Pivot (Pair V W) (2 * i) ↔ Pivot V i :=
    ⟨fun ⟨c, h, on, one⟩ => ⟨_, h.1, fun z _ => on _ (by omega), one⟩, fun ⟨c, h, on, one⟩ =>
      ⟨interleave c fun _ => 0, by simp [Pair, h, g.zero], fun z _ =>
        zero_of_halves (fun _ => by simpa using on _ (by omega)) (by simp), by simpa⟩⟩
  have odd (i) : Pivot (Pair V W) (2 * i + 1) ↔ Pivot W i :=
    ⟨fun ⟨c, h, on, one⟩ => ⟨_, h.2, fun z _ => on _ (by omega), one⟩, fun ⟨c, h, on, one⟩ =>
      ⟨interleave (fun _ => 0) c, by simp [Pair, h, f.zero], fun z _ =>
        zero_of_halves (by simp) fun _ => by simpa using on _ (by omega), by simpa⟩⟩
  obtain ⟨n, hn⟩ := (pair_finite f g).bounded
  have half {v w} (hv : V v) (hw : W w) := hn (interleave v w) (by simp [Pair, hv, hw])
  rw [dim_eq_count (n := 2 * n) fun c h z _ => hn c h z (by omega),
    dim_eq_count (V := V) (n := n) fun c h z _ => by simpa using half h g.zero (2 * z) (by omega),
    dim_eq_count (V := W) (n := n) fun c h z _ => by simpa using half f.zero h (2 * z + 1) (by omega)]
  clear hn half
  induction n with
  | zero => rfl
  | succ n ih =>
    rw [Nat.mul_succ, count_succ, count_succ, ih, propext (even n), propext (odd n), count_succ, count_succ]
    omega

theorem plus_pair {V' W' : (Nat → F) → Prop} : Plus (Pair V W) (Pair V' W') = Pair (Plus V V') (Plus W W') :=
  funext fun _ => propext ⟨fun ⟨_, v, w⟩ => ⟨⟨_, v.1, w.1⟩, _, v.2, w.2⟩,
    fun ⟨⟨v, hv, hv'⟩, w, hw, hw'⟩ => ⟨interleave v w, by simp [Pair, *]⟩⟩

theorem directSum_finite (hm : M.Finite) (hn : N.Finite) : (M.directSum N).Finite :=
  have chains (p) := pair_finite (chains_finite hm p) (chains_finite hn p)
  ⟨⟨fun p => (chains p).1, fun p => (pair_finite (boundaries_finite hm p) (boundaries_finite hn p)).1,
    And.imp hm.boundaries_le hn.boundaries_le, fun le => And.imp (hm.chains_mono le) (hn.chains_mono le),
    fun le => And.imp (hm.boundaries_mono le) (hn.boundaries_mono le)⟩, fun p => (chains p).2⟩

theorem betti_directSum (hm : M.Finite) (hn : N.Finite) (i p) :
    betti (M.directSum N) i p = betti M i p + betti N i p := by
  have chains (p) : dim ((M.directSum N).chains p) = _ := dim_pair (chains_finite hm p) (chains_finite hn p)
  have boundaries (p) : dim ((M.directSum N).boundaries p) = _ :=
    dim_pair (boundaries_finite hm p) (boundaries_finite hn p)
  have before (k ε) : Before (M.directSum N) k ε = Pair (Before M k ε) (Before N k ε) :=
    funext fun c => propext ⟨fun h => ⟨⟨h.1.1, fun e _ => h.2 e _⟩, h.1.2, fun e _ => h.2 e _⟩,
      fun h => ⟨⟨h.1.1, h.2.1⟩, fun e _ => zero_of_halves (fun _ => h.1.2 e _) fun _ => h.2.2 e _⟩⟩
  have earlier (k ε) : Earlier (M.directSum N) k ε = Pair (Earlier M k ε) (Earlier N k ε) := by
    simp only [Earlier, before, ← plus_pair]; rfl
  have dying (k ε) : Dying (M.directSum N) k ε = Pair (Dying M k ε) (Dying N k ε) := by
    funext c; simp only [Dying, Pair, PersistenceModule.directSum]; ac_rfl
  have sums (k ε) : top (M.directSum N) k ε = top M k ε + top N k ε ∧
      hilbert (M.directSum N) k ε = hilbert M k ε + hilbert N k ε ∧
      socle (M.directSum N) k ε = socle M k ε + socle N k ε := by
    constructor
    · simp only [top, earlier, chains, dim_pair (earlier_finite hm k ε) (earlier_finite hn k ε)]; omega
    match k, ε with
    | 0, _ | _, 0 => simp
    | k + 1, ε + 1 =>
      simp only [hilbert, socle, chains, boundaries, dying, dim_pair (dying_finite hm k ε)
        (dying_finite hn k ε)]
      omega
  obtain ⟨k, ε⟩ := p
  apply Int.ofNat_inj.1
  rw [Int.natCast_add, betti_eq hm, betti_eq hn, betti_eq (directSum_finite hm hn)]
  match i with
  | 0 | 1 | 2 | _ + 3 => simp only [formula, difference, sums] <;> omega

/-! ### Sums of staircases, where each subspace is spanned by coordinates -/

variable {m : Nat} {J : Nat → Grade → Prop}

theorem staircases_finite (s : ∀ x < m, IsGridStaircase (J x)) : (intervalSum F m J).Finite := by
  refine ⟨⟨fun _ => supported_subspace _, fun _ => supported_subspace _,
    fun h i ne => ⟨(h i ne).1, (h i ne).2.1⟩, fun le h i ne => ?_, fun le h i ne => ?_⟩,
    fun _ => (supported_finite fun _ => And.left).2⟩
  · obtain ⟨lt, r, le', mem⟩ := h i ne
    exact ⟨lt, r, grade_trans le' le, mem⟩
  · obtain ⟨lt, ⟨r, le', mem⟩, out⟩ := h i ne
    obtain ⟨b, s⟩ := s i lt
    exact ⟨lt, ⟨r, grade_trans le' le, mem⟩, fun h => out ((s _ h).2 _ le (Nat.le_trans (s _ mem).1 le'.1))⟩

theorem betti_staircases (s : ∀ x < m, IsGridStaircase (J x)) : betti (intervalSum F m J) = gamma m J := by
  have f := staircases_finite (F := F) s
  let Born (p i) := i < m ∧ ∃ q ≤ p, J i q
  have codim {V W : (Nat → F) → Prop} (S T U : Nat → Prop) (lt : ∀ i, S i → i < m)
      (hv : ∀ c, V c ↔ Supported S c) (hw : ∀ c, W c ↔ Supported T c) (ht : ∀ i, T i ↔ S i ∧ ¬ U i)
      (hu : ∀ i < m, U i → S i) : (dim V - dim W : Int) = count m U := by
    rw [dim_congr hv, dim_congr hw, dim_supported lt, dim_supported fun i h => lt i ((ht i).1 h).1,
      count_split S U, count_congr fun i _ => ht i, count_congr
        fun i lt => ⟨And.right, fun u => ⟨hu i lt u, u⟩⟩]
    omega
  have hilbert_eq (k ε) : hilbert (intervalSum F m J) k ε = count m fun x => Inside (J x) k ε := by
    match k, ε with
    | 0, _ | _, 0 => rw [count_eq_zero.2 (by simp [Inside])]; simp
    | k + 1, ε + 1 =>
      simp only [inside_succ]
      exact codim (Born ⟨k, ε⟩) _ _ (fun _ => And.left) (fun _ => .rfl) (fun _ => .rfl)
        (fun _ => and_assoc.symm) fun i lt h => ⟨lt, _, grade_refl _, h⟩
  have zero (k ε) : top (intervalSum F m J) k ε = gamma m J 0 ⟨k, ε⟩ := by
    have t := supported_subspace (F := F) fun i => Born ⟨k, ε⟩ i ∧ ¬ Corner (J i) ⟨k, ε⟩ 0
    refine codim (Born ⟨k, ε⟩) _ _ (fun _ => And.left) (fun _ => .rfl) (fun c => ⟨fun h => ?_, fun h => ?_⟩)
      (fun _ => .rfl) fun i lt h => ⟨lt, _, grade_refl _, h.1⟩
    · refine h.le t (fun c h i ne => ⟨f.boundaries_le h i ne, fun e => (h i ne).2.2 e.1⟩)
        fun q c le other h i ne => ⟨f.chains_mono le h i ne, fun e => ?_⟩
      obtain ⟨-, r, le', mem⟩ := h i ne
      have := e.2 r mem
      simp only [grade_le, Ne, grade_eq] at le le' this other; omega
    · refine supported_mem (n := m) (earlier_finite f k ε).1 (fun i h => h.1.1)
        (fun i ⟨⟨lt, born⟩, no⟩ => ?_) h
      by_cases mem : J i ⟨k, ε⟩
      · have before (q) (le : q ≤ ⟨k, ε⟩) (ne : q ≠ ⟨k, ε⟩) (h : J i q) :=
          earlier_of_lt (c := point i) f le ne (supported_point ⟨lt, q, grade_refl q, h⟩)
        have := (inside_around (s i lt) k ε).2.1 (inside_succ.2 mem)
        rw [corner_zero (s i lt), inside_succ] at no
        by_cases e : ε = 0
        · have : Inside (J i) k (ε + 1) := by grind
          exact before _ (by simp [grade_le]) (by have := this.1; simp; omega) this.2.2
        · exact before _ (by simp [grade_le]) (by simp; omega) (this (by omega)).2.2
      · exact earlier_of_boundary f (supported_point ⟨lt, born, mem⟩)
  have two (k ε) : socle (intervalSum F m J) k ε = gamma m J 2 ⟨k, ε⟩ := by
    rw [gamma, count_congr fun i lt => corner_two (s i lt)]
    match k, ε with
    | 0, _ | _, 0 => rw [count_eq_zero.2 (by simp [Inside])]; simp
    | k + 1, ε + 1 =>
      simp only [inside_succ]
      have up : (⟨k, ε⟩ : Grade) ≤ ⟨k, ε + 1⟩ := by simp [grade_le]
      have right : (⟨k, ε⟩ : Grade) ≤ ⟨k + 1, ε⟩ := by simp [grade_le]
      refine codim (fun i => Born ⟨k, ε⟩ i ∧ ¬ J i ⟨k, ε + 1⟩ ∧ ¬ J i ⟨k + 1, ε⟩) _ _ (fun _ h => h.1.1)
        (fun c => ⟨fun h i ne => ⟨h.1 i ne, (h.2.1 i ne).2.2, (h.2.2 i ne).2.2⟩, fun h => ?_⟩) (fun _ => .rfl)
        (fun i => ⟨fun h => ?_, by grind⟩) fun i lt h => ⟨⟨lt, _, grade_refl _, h.1⟩, h.2⟩
      · have chain : (intervalSum F m J).chains ⟨k, ε⟩ c := fun i ne => (h i ne).1
        exact ⟨chain, fun i ne => and_assoc.1 ⟨f.chains_mono up chain i ne, (h i ne).2.1⟩,
          fun i ne => and_assoc.1 ⟨f.chains_mono right chain i ne, (h i ne).2.2⟩⟩
      · have dead {q} (le : ⟨k, ε⟩ ≤ q) :=
          (f.boundaries_mono (c := point i) le (supported_point h) i (by grind [point])).2.2
        exact ⟨⟨⟨h.1, h.2.1⟩, dead up, dead right⟩, fun g => h.2.2 g.1⟩
  funext i ⟨k, ε⟩
  apply Int.ofNat_inj.1
  rw [betti_eq f]
  match i with
  | 0 => exact zero k ε
  | 1 => have := gamma_difference s k ε; simp only [formula, difference, zero, two, hilbert_eq] at *; omega
  | 2 => exact two k ε
  | _ + 3 => rw [gamma, count_eq_zero.2 (by simp [Corner])]; rfl

end Staircode.Betti
