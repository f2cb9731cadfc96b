"""Many spaces: listed or drawn, and answered by the fast path."""
