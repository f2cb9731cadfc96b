import Staircode.Definitions.Staircases
/-! The spaces of the lower bound on the number of steps. -/
namespace Staircode

/-- Points at the positions `p 0`, `p 1`, ... of a line. -/
def Space.line (p : Nat → Nat) : Space := .ofDist fun a b => max (p a) (p b) - min (p a) (p b)

end Staircode
