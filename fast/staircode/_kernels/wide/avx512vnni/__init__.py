"""The wide kernels that gain from VNNI and vector popcounts. The others are those for avx512."""
