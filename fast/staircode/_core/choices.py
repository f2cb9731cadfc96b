"""The names that users choose among. The command line reads them before NumPy loads."""

from typing import Literal, get_args

Kind = Literal["points", "distances", "edges"]

KINDS = get_args(Kind)
SPACE_FUNCTIONS = ("codensity", "density", "eccentricity")
GRAPH_FUNCTIONS = ("degree", "closeness", "forman_ricci", "ollivier_ricci")
GRAPH_METRICS = ("shortest_path", "diffusion")
_LARGE_IS_OLD = ("density", "degree", "closeness")


def descends(built_in: str | None, descending: bool | None) -> bool:
    """Whether large values are old: as the user said, or else as is natural for the built-in function."""
    return built_in in _LARGE_IS_OLD if descending is None else bool(descending)
