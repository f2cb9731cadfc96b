"""What any program needs, with nothing of staircodes in it. `staircode_proofs` may use this folder."""
