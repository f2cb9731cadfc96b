import Staircode.Proofs.Kissing.Polynomials
/-! The numbers for `Twelve.lean`. Nothing about them is trusted: Lean checks the inequality that they give.

They are a rounded solution of a semidefinite program. Its unknowns are the Gram matrices of the squares
below, up to the total degree 10, with a bounded trace, and it minimises the bound of the sum over thirteen
directions. Each Gram matrix was cut to its largest eigenvalues, and its factors were then corrected by
Newton's method. -/
noncomputable section
namespace Staircode.Kissing

/-- For each term `g(u) g(v) Qₖ(u, v, t)`, the number `k` and the coefficients of `g`. -/
def terms : List (Nat × List Int) := [
  (0, [849343, -57238, 4072351, 3245003, -10940644, -10520887]),
  (0, [872945, 34004, -6271965, -587430, 6082713]),
  (0, [1884129, -1184989, -5640662, 431362]),
  (1, [3281756, 4502402, 3855290, -9402455, -11183393]),
  (1, [351267, -6966667, 2729849, 7559920]),
  (1, [1012674, -2640785, -7126728]),
  (2, [-2980186, 5819973, 213000, -3438027]),
  (2, [-1227311, -614257, 6156230]),
  (2, [-451760, -45216]),
  (3, [-3599799, -1483271, -2844106]),
  (3, [357149, -4943038]),
  (4, [-199551, 2928555]),
  (4, [-1883904])]

/-- Polynomials whose squares count once, and times `(1 + u) (1 - 2 u)`. -/
def pairSquares : List (List Int) × List (List Int) :=
  ([[-4385, -1051504, -403825, 6150788, 608055, -5634467]],
   [[15900, 2448992, 6327043, -682148, -5052937], [-55493, -6155835, -20674678, -15116172]])

/-- A sum of squares that is symmetric in `u, v, t`. Its polynomials are in the elementary symmetric ones.
Each `p` of `even` gives `p²`, and each `(p, q)` of `odd` the three rotations of `(u - v)² (p + t q)²`. -/
structure Squares where
  even : List Poly
  odd : List (Poly × Poly)

/-- One for each of the `weights`. -/
def tripleSquares : List Squares := [
  { even := [⟨[[[195601, -240045, -759258, 551410, 756077, -19], [1504058, -1337534, -3017106, -155],
      [2690828, 77458]], [[319596, 807003, 360], [-1410347]]]⟩]
    odd := [(⟨[[[-291319, 100337, -354032, -399009, -16], [-767158, -673769, 1428], [-76535]], [[1942082,
      -21055]]]⟩, ⟨[[[-538520, 1522312, 1532780, 80], [-1842888, 26362]], [[1345889]]]⟩), (⟨[[[-243363,
      -225043, 540579, 587988, 4], [-737145, -1068068, -106], [-71978]], [[447858, 2784]]]⟩, ⟨[[[-173437,
      -89670, -78292, 463], [-406959, 124749]]]⟩)] },
  { even := [⟨[[[29098, -954387, -154339, 627829], [-241580, 375467]], [[-3187880]]]⟩, ⟨[[[-34348, 602727,
      152520, -679240], [-5676, 836915]]]⟩]
    odd := [(⟨[[[34953, -173908, -602787], [56585]]]⟩, ⟨[[[265752, 821219]]]⟩)] },
  { even := [⟨[[[9111, -277625, -80671, 254444, -2224], [623883, 822504, 414993], [946806]], [[-1315988,
      -1504921]]]⟩]
    odd := [] },
  { even := [⟨[[[5412, 611326, 745841, 136811, 170], [-260486, -284634, 5182], [-1030890]], [[3614652,
      3282595]]]⟩, ⟨[[[2590, -1158142, -1804805, -736917, 52], [967659, 944691, -1360], [8794]],
      [[-338152]]]⟩]
    odd := [(⟨[[[100070, 870264, 782627, 150], [-345850, -9620]], [[-246873]]]⟩, ⟨[[[129518, -88483, -4927],
      [733179]]]⟩)] },
  { even := [⟨[[[190647, 1638783, 1651020, 459431], [624991, 148060]], [[342572]]]⟩]
    odd := [(⟨[[[-4213174, -847856, 1087088], [718063]]]⟩, ⟨[[[-9043125, -3994176]]]⟩), (⟨[[[-2958841,
      -524062, 555868], [1311709]]]⟩, ⟨[[[-3273916]]]⟩)] }]

end Staircode.Kissing
