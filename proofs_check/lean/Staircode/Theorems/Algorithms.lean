import Staircode.Proofs.Basic
