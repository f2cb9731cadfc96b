import Staircode.Proofs.Strata.CommonBasis
import Staircode.Proofs.Strata.Line
import Staircode.Proofs.Strata.Rectangles
