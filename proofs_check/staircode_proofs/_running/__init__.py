"""Long runs: worker processes, Dask, and checkpoints."""
