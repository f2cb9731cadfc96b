"""What a search covers. The conjecture and these settings determine its result."""

from collections import Counter
from dataclasses import dataclass, fields
from typing import Any

from staircode_proofs._enumeration.types import functions
from staircode_proofs._errors import ProofError

CHOICES = {
    "mode": ("exhaustive", "orders", "random", "anneal", "sat"),
    "ties": ("none", "function", "distances", "both"),
    "family": ("metric", "euclidean", "graph", "ultrametric"),
}
OWN = "own"
"""The family, when the conjecture's file provides it."""
DRAWS_PER_STREAM = 1024
"""Random spaces are drawn so many at a time."""
DRAWING_MODES = ("random", "anneal")
BY_A_SOLVER = ", by a SAT solver"
_LEAST = {
    "min_points": 1,
    "max_points": 1,
    "dimension": 1,
    "draws": 1,
    "seed": 0,
    "functions": 1,
    "generator": 1,
    "levels": 1,
    "conflicts": 1,
}
_MOST = {"max_points": 16, "dimension": 100, "functions": 4, "generator": 2, "levels": 120}
_MODES_OF = {
    "family": DRAWING_MODES,
    "dimension": DRAWING_MODES,
    "draws": DRAWING_MODES,
    "seed": (*DRAWING_MODES, "sat"),
    "generator": ("random",),
    "conflicts": ("sat",),
}
"""The options that only some modes have. If no mode is named, such an option selects its first."""
_TIES_IN_WORDS = {
    "none": "without ties",
    "function": "with ties in f",
    "distances": "with tied distances",
    "both": "with ties in f and in the distances",
}


@dataclass(frozen=True)
class Settings:
    """Checked settings, with every default filled in."""

    mode: str = "exhaustive"
    ties: str = "none"
    min_points: int = 1
    max_points: int = 5
    family: str = "metric"
    dimension: int = 2
    draws: int = 100_000
    seed: int = 0
    functions: int = 1
    generator: int = 2
    births: tuple[int, ...] = ()
    """The sizes of the groups that are tied in f, from old to young, if they are fixed."""
    levels: int = 0
    """If not 0, the distances take at most `levels + 1` values."""
    conflicts: int = 300_000

    @classmethod
    def choose(cls, defaults: dict[str, Any], given: dict[str, Any], own: str | None = None) -> "Settings":
        """The settings that the user has `given`, then the conjecture's `defaults`, then ours.

        `own` is the mode of the conjecture's own family, if it has one.
        """
        options = {name: _checked(name, value) for name, value in (defaults | given).items()}
        if own is not None and "family" not in given:
            unused = {"ties", "dimension", "functions", "generator", "births", "levels"} | (
                {"mode"} if options.get("mode") != own else set()
            )
            if clash := sorted(unused & options.keys()):
                raise ProofError(
                    f"{clash[0]} does not apply to the file's own family; name another with --family"
                )
            options |= {"family": OWN, "mode": own}
        _choose_mode(options, given)
        _choose_ties(options, given)
        _choose_sizes(options, given)
        settings = cls(**options)
        if settings.min_points > settings.max_points:
            raise ProofError(f"min_points is {settings.min_points}, above max_points, {settings.max_points}")
        if not settings.draws_per_task:
            raise ProofError(f"draws must be at least {len(settings.sizes)}, one for each number of points")
        return settings

    @property
    def sizes(self) -> range:
        return range(self.min_points, self.max_points + 1)

    @property
    def draws_per_task(self) -> int:
        """Tasks take the sizes in turn, so there must be a task for each size, however few the draws."""
        return min(DRAWS_PER_STREAM, self.draws // len(self.sizes))

    @property
    def tied_function(self) -> bool:
        return self.ties in ("function", "both")

    @property
    def tied_distances(self) -> bool:
        return self.ties in ("distances", "both")

    def patterns(self, n: int) -> list[tuple[int, ...]]:
        """A function on n points for each pattern of ties that is allowed."""
        return [function_with(self.births)] if self.births else functions(n, self.tied_function)

    def __str__(self) -> str:
        family = f"{self.dimension}-D Euclidean" if self.family == "euclidean" else self.family
        what = {
            "exhaustive": "every combinatorial type",
            "orders": "every order of the distances",
            "random": f"{self.draws:,} draws of {family} spaces with seed {self.seed},",
            "anneal": f"annealing over {self.draws:,} {family} spaces with seed {self.seed},",
            "sat": "every order of the distances",
        }[self.mode]
        sizes = f"{self.min_points} to {self.max_points}" if len(self.sizes) > 1 else self.min_points
        if self.family == OWN:
            draws = (
                f"{self.draws:,} draws with seed {self.seed} from " if self.mode == "random" else "all of "
            )
            return f"{draws}the file's own family on {sizes} points"
        functions = f" with {self.functions} functions" if self.functions > 1 else ""
        solver = BY_A_SOLVER if self.mode == "sat" else ""
        return f"{what} on {sizes} points{functions}, {self.ties_in_words()}{solver}"

    def ties_in_words(self) -> str:
        if not self.births and not self.levels:
            return _TIES_IN_WORDS[self.ties]
        function = "ties in f" if self.tied_function else "no ties in f"
        distances = "tied distances" if self.tied_distances else "distinct distances"
        if self.births:
            function = f"births {','.join(map(str, self.births))}"
        if self.levels:
            distances = f"at most {self.levels + 1} different distances"
        return f"with {function} and {distances}"


def function_with(births: tuple[int, ...]) -> tuple[int, ...]:
    """The function 1, 2, ... that ties groups of these sizes."""
    return tuple(value for value, size in enumerate(births, 1) for _ in range(size))


def births_of(f: tuple[int, ...]) -> tuple[int, ...]:
    """The inverse of `function_with`."""
    return tuple(Counter(f).values())


def _choose_mode(options: dict[str, Any], given: dict[str, Any]) -> None:
    for name, modes in _MODES_OF.items():
        if name in options:
            options.setdefault("mode", "sat" if "conflicts" in options else modes[0])
    mode = options.setdefault("mode", Settings.mode)
    if "dimension" in options:
        options.setdefault("family", "euclidean")
    for name, modes in _MODES_OF.items():
        # Every mode covers the metric family.
        if name in given and mode not in modes and (name, given[name]) != ("family", "metric"):
            others = f", or with --mode {' or '.join(modes[1:])}" if modes[1:] else ""
            raise ProofError(f"{name} applies to the {modes[0]} mode only{others}")
    if "dimension" in given and options["family"] != "euclidean":
        raise ProofError("dimension applies to the euclidean family only")
    if options.get("functions", 1) > 1:
        if mode == "sat":
            raise ProofError("the sat mode takes one function; use --mode orders, random or anneal")
        if mode == "exhaustive":
            # A type fixes the clusters for one function only.
            options["mode"] = "orders"


def _choose_ties(options: dict[str, Any], given: dict[str, Any]) -> None:
    """`births` and `levels` bring their ties with them. Only the user can contradict that."""
    asked = options.get("ties", "none")
    function, distances = asked in ("function", "both"), asked in ("distances", "both")
    if "births" in options:
        function = function or max(options["births"]) > 1
    if "levels" in options:
        distances = True
        if options["mode"] in DRAWING_MODES and options.get("family") in ("euclidean", "graph"):
            raise ProofError(f"levels does not apply to the {options['family']} family; use --ties distances")
    options["ties"] = CHOICES["ties"][function + 2 * distances]
    if given.get("ties") == "none" != options["ties"]:
        raise ProofError(f"{'levels' if distances else 'births'} makes ties, which --ties none forbids")


def _choose_sizes(options: dict[str, Any], given: dict[str, Any]) -> None:
    if "births" in options:
        n = sum(options["births"])
        if not given.get("min_points", n) <= n <= given.get("max_points", n):
            raise ProofError(f"births makes {n} points; leave out --min-points and --max-points")
        options |= {"min_points": n, "max_points": n}
    least = options.get("min_points", 0)
    if options["mode"] in DRAWING_MODES:
        options.setdefault("max_points", max(7, least))
        options.setdefault("min_points", min(4, options["max_points"]))
    most = 7 if options["mode"] == "sat" else 4 if options.get("functions", 1) > 1 else Settings.max_points
    options.setdefault("max_points", max(most, least))
    if "min_points" in given and "max_points" not in given:
        options["max_points"] = max(options["max_points"], least)
    if "max_points" in given and "min_points" not in given and least:
        options["min_points"] = min(options["max_points"], least)


def _checked(name: str, value: object) -> Any:
    if name in CHOICES:
        if value not in CHOICES[name]:
            raise ProofError(f"{name} must be one of {', '.join(CHOICES[name])}, not {value!r}")
    elif name == "births":
        return _checked_births(value)
    elif name not in _LEAST:
        known = ", ".join(field.name for field in fields(Settings))
        raise ProofError(f"{name!r} is no option of the search; the options are {known}")
    elif type(value) is not int or value < _LEAST[name]:
        raise ProofError(f"{name} must be an integer of at least {_LEAST[name]}, not {value!r}")
    elif value > (most := _MOST.get(name.replace("min_", "max_"), value)):
        raise ProofError(f"{name} can be at most {most}, not {value}")
    return value


def _checked_births(value: object) -> tuple[int, ...]:
    sizes = value
    if isinstance(value, str):
        sizes = [int(part) if part.strip().isdecimal() else None for part in value.split(",")]
    if not isinstance(sizes, list | tuple) or not sizes or any(type(k) is not int or k < 1 for k in sizes):
        raise ProofError(f"births must be the sizes of the tied groups, such as 4,2,2, not {value!r}")
    if sum(sizes) > _MOST["max_points"]:
        raise ProofError(f"births makes {sum(sizes)} points; a search takes at most {_MOST['max_points']}")
    return tuple(sizes)
