import Staircode.Proofs.Betti.Corners
