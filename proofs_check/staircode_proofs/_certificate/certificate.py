"""Certificates: spaces in exact numbers, and facts about them that the reference recomputes.

Nothing here loads the fast path, and nothing in a file is ever evaluated. A fact names one of a
fixed set of questions.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import combinations
from typing import Any

from staircode._base.lazy import pickled_as
from staircode_proofs._certificate.conjecture import Source, load
from staircode_proofs._certificate.contents import Contents, always_stated
from staircode_proofs._certificate.describing import latex, text
from staircode_proofs._certificate.drawing import save_picture
from staircode_proofs._certificate.preview import preview
from staircode_proofs._errors import CertificateError, ProofError
from staircode_proofs._exact.documents import (
    Document,
    PathLike,
    canonical,
    checked,
    digest,
    read_document,
    sealed,
    write_document,
)
from staircode_proofs._exact.numbers import Number, read_number, to_json, write_number
from staircode_proofs._space.facts import FACT_NAMES, Fact, recording
from staircode_proofs._space.space import Space, as_space

_SCHEMA = {"kind": str, "statement": str, "subjects": int, "spaces": list, "facts": list}
_SINCE_VERSION = dict.fromkeys(("summands", "hilbert", "rank", "matching_distance"), 2) | dict.fromkeys(
    ("summands_over", "betti_over", "hom_dimension", "end_dimension", "summand_end_dimensions"), 3
)
_SPACE_SCHEMA = {"d": list, "f": list, "metric": bool, "coordinates": object}
_FACT_SCHEMA = {"space": int, "name": str, "arguments": list, "value": object}


@pickled_as("staircode_proofs.Certificate")
@dataclass(frozen=True)
class Certificate(Contents):
    """A counterexample to a statement, or a witness for one.

    Made by `certify`, `witness`, `search` and `verify`. ``print`` gives it in words.

    Attributes
    ----------
    kind : "counterexample" or "witness"
        What the spaces are to the statement.
    statement : str
        The claim, in words.
    subjects : int
        The statement is about the first `subjects` spaces. The conjecture derived any others.
    spaces : tuple of Space
        All that the facts speak of.
    facts : tuple of Fact
        Everything that the conjecture read, then each space's staircode, Betti numbers and strata.

    Examples
    --------
    >>> from staircode_proofs import Space, witness
    >>> certificate = witness("Some ER space is not Rep.", Space([4, 2, 3]))
    >>> {fact.name: fact.value for fact in certificate.facts[2:]}
    {'ult': False, 'rep': False, 'er': True, 'dec': True}
    """

    def save(self, path: PathLike) -> None:
        """Write the certificate as JSON, atomically.

        Parameters
        ----------
        path : path
            A file that is there is replaced.

        Examples
        --------
        >>> from staircode_proofs import Space, verify, witness
        >>> witness("Some ER space is not Rep.", Space([4, 2, 3])).save("er.json")
        >>> verify("er.json").spaces
        (Space([4, 2, 3], [1, 2, 3]),)
        """
        write_document(path, self._document())

    def latex(self) -> str:
        """A LaTeX fragment that needs only amsmath.

        Returns
        -------
        str
            The points are numbered from 1, as in the paper.

        Examples
        --------
        >>> from staircode_proofs import Space, witness
        >>> certificate = witness("Some ER space is not Rep.", Space([4, 2, 3]))
        >>> print(certificate.latex().splitlines()[3])
        The space $X$ has 3 points. It is not Ult, not Rep, ER, Dec.
        """
        return latex(self)

    def draw(self, path: PathLike) -> None:
        """Draw each space beside its staircases. Needs Matplotlib.

        Parameters
        ----------
        path : path
            A .png, .svg or .pdf file.

        Raises
        ------
        ProofError
            If a space has several functions.

        Examples
        --------
        >>> from staircode_proofs import Space, witness
        >>> certificate = witness("Some ER space is not Rep.", Space([4, 2, 3]))
        >>> certificate.draw("er.svg")
        """
        save_picture(self, path)

    def __str__(self) -> str:
        return text(self)

    def _repr_html_(self) -> str:
        return preview(self)

    def _document(self) -> Document:
        def argument(value: object) -> Any:
            return {"space": self.spaces.index(value)} if isinstance(value, Space) else to_json(value)

        facts = [
            {
                "space": self.spaces.index(space),
                "name": name,
                "arguments": list(map(argument, arguments)),
                "value": to_json(value),
            }
            for space, name, arguments, value in self.facts
        ]
        heading = {"kind": self.kind, "statement": self.statement, "subjects": self.subjects}
        body = {**heading, "spaces": list(map(_write_space, self.spaces)), "facts": facts}
        return sealed("certificate", body, self._version())

    def _version(self) -> int:
        """The first that can hold it, so that older readers can verify all that they have words for."""
        several = any(space.functions > 1 for space in self.spaces)
        return max([2 if several else 1, *(_SINCE_VERSION.get(fact.name, 1) for fact in self.facts)])


def witness(statement: str, *spaces: Space) -> Certificate:
    """A certificate of the staircode, the Betti numbers and the strata of each space.

    Parameters
    ----------
    statement : str
        What the spaces show. Its words are not checked.
    *spaces : Space
        At least one.

    Returns
    -------
    Certificate
        Of the kind "witness".

    Examples
    --------
    >>> from staircode_proofs import Space, witness
    >>> print(witness("Some ER space is not Rep.", Space([4, 2, 3])))
    Witness for: Some ER space is not Rep.
    X: 3 points; not Ult, not Rep, ER, Dec
    ...
    """
    if not spaces:
        raise ProofError("a witness needs at least one space")
    return _assemble("witness", statement, list(map(_on_the_reference, spaces)), [])


def certify(conjecture: PathLike, *spaces: Space) -> Certificate:
    """A certificate that spaces which you already have refute a conjecture, or reach a value.

    Parameters
    ----------
    conjecture : path
        The conjecture's Python file. It is run.
    *spaces : Space
        One metric space, or two for a conjecture about pairs.

    Returns
    -------
    Certificate
        A counterexample; or a witness for the value, if the file defines ``maximise``.

    Raises
    ------
    ProofError
        If they do not refute it.

    Examples
    --------
    >>> from pathlib import Path
    >>> from staircode_proofs import Space, certify
    >>> _ = Path("all_rep.py").write_text("def conjecture(space): return space.rep")
    >>> certify("all_rep.py", Space([4, 2, 3])).facts[0]
    Fact(space=Space([4, 2, 3], [1, 2, 3]), name='rep', arguments=(), value=False)
    """
    certificate = certificate_of(Source.read(conjecture), spaces)
    if certificate is None:
        raise ProofError(f"this is no counterexample to {conjecture}")
    return certificate


def certificate_of(source: Source, spaces: Sequence[Space]) -> Certificate | None:
    """Run a conjecture on the reference, and keep what it read if it fails or gives a value."""
    conjecture = load(source)
    if len(spaces) != conjecture.arity:
        raise ProofError(f"{source.path} is about {conjecture.arity} space(s) at a time, not {len(spaces)}")
    subjects = [_on_the_reference(space, metric=True) for space in spaces]
    if conjecture.maximises:
        with recording() as read:
            value = conjecture.value(*subjects)
        return (
            None
            if value is None
            else _assemble("witness", with_value(conjecture.statement, value), subjects, read)
        )
    facts = conjecture.refutation(*subjects)
    return None if facts is None else _assemble("counterexample", conjecture.statement, subjects, facts)


def with_value(statement: str, value: Number) -> str:
    return f"{statement} Here the value is {write_number(value)}."


def verify(path: PathLike, conjecture: PathLike | None = None) -> Certificate:
    """Read a certificate and recompute all that it states, with the reference alone.

    Parameters
    ----------
    path : path
        The certificate. Nothing in it is run.
    conjecture : path, optional
        A conjecture's Python file, which is run, to check that the spaces refute it. Without it,
        whether the facts contradict the statement's words is for the reader to see.

    Returns
    -------
    Certificate
        With the recomputed facts.

    Raises
    ------
    CertificateError
        If the file is malformed, a fact is wrong, or anything was edited.

    Examples
    --------
    >>> from staircode_proofs import Space, verify, witness
    >>> witness("Some ER space is not Rep.", Space([4, 2, 3])).save("er.json")
    >>> verify("er.json").statement
    'Some ER space is not Rep.'
    """
    with _place(str(path)):
        document = read_document(path, "certificate", dict.fromkeys((1, 2, 3), _SCHEMA))
        certificate = _recomputed(document)
        if document["digest"] != digest(document):
            raise ProofError("the digest does not match, so the file was edited after it was written")
    if conjecture is not None:
        again = certificate_of(Source.read(conjecture), certificate.spaces[: certificate.subjects])
        if again is None or certificate.kind != again.kind:
            raise CertificateError(f"{path}: this is no counterexample to {conjecture}")
        if again.statement != certificate.statement:
            raise CertificateError(f"{path}: its statement is not that of {conjecture}")
    return certificate


def _on_the_reference(space: Space, **demands: bool) -> Space:
    """A copy that carries no answer from the fast path."""
    return _read_space(_write_space(as_space(space)) | demands)


def _assemble(kind: str, statement: str, subjects: Sequence[Space], read: Iterable[Fact]) -> Certificate:
    spaces = list(subjects)

    def listed(value: Any) -> Any:
        if not isinstance(value, Space) or value in spaces:
            return value
        for space in spaces:
            if (space.d, space.f) == (value.d, value.f):
                return space
        spaces.append(_on_the_reference(value))
        return spaces[-1]

    questions = [
        (listed(space), name, tuple(map(listed, arguments)))
        for space, name, arguments, _ in read
        if name in FACT_NAMES
    ]
    questions += [(space, name, ()) for space in spaces for name in always_stated(space)]
    facts = tuple(_ask(*question) for question in dict.fromkeys(questions))
    return Certificate(kind, statement, len(subjects), tuple(spaces), facts)


def _ask(space: Space, name: str, arguments: tuple[Any, ...]) -> Fact:
    member = getattr(Space, name)
    with recording() as facts:
        (member.fget if isinstance(member, property) else member)(space, *arguments)  # type: ignore[misc]
    return facts[0]


def _recomputed(document: Document) -> Certificate:
    if document["kind"] not in ("counterexample", "witness"):
        raise ProofError('"kind" must be "counterexample" or "witness"')
    if not 1 <= document["subjects"] <= len(document["spaces"]):
        raise ProofError('"subjects" must be from 1 to the number of spaces')
    spaces, facts = [], []
    for index, entry in enumerate(document["spaces"]):
        with _place(f"space {index}"):
            spaces.append(_read_space(entry))
            if document["kind"] == "counterexample" and index < document["subjects"] and not entry["metric"]:
                raise ProofError("a counterexample must be a metric space")
    for index, entry in enumerate(document["facts"]):
        with _place(f"fact {index}"):
            facts.append(_checked_fact(checked(entry, _FACT_SCHEMA), spaces))
    stated = {(fact.space, fact.name) for fact in facts}
    for index, space in enumerate(spaces):
        if missing := [name for name in always_stated(space) if (space, name) not in stated]:
            raise ProofError(f"space {index}: the fact {missing[0]} is missing")
    return Certificate(
        document["kind"], document["statement"], document["subjects"], tuple(spaces), tuple(facts)
    )


def _checked_fact(entry: Document, spaces: list[Space]) -> Fact:
    def space(index: int) -> Space:
        if not 0 <= index < len(spaces):
            raise ProofError(f"there is no space {index}")
        return spaces[index]

    def argument(written: object) -> Any:
        if isinstance(written, dict):
            return space(checked(written, {"space": int})["space"])
        return _read_numbers(written)

    name = entry["name"]
    if name not in FACT_NAMES:
        raise ProofError(f"{name!r:.60} is not among the facts {', '.join(sorted(FACT_NAMES))}")
    try:
        fact = _ask(space(entry["space"]), name, tuple(map(argument, entry["arguments"])))
    except TypeError:
        raise ProofError(f"{name} does not take the arguments {canonical(entry['arguments']):.60}") from None
    stated, found = canonical(entry["value"]), canonical(to_json(fact.value))
    if stated != found:
        raise ProofError(f"{name} of space {entry['space']} is {found:.300}, not {stated:.300}")
    return fact


def _write_space(space: Space) -> Document:
    return {
        "d": to_json([space._d[x][y] for x, y in combinations(space.points, 2)]),
        "f": to_json(space._f),
        "metric": space._reference.broken_axiom() is None,
        "coordinates": to_json(space._coordinates),
    }


def _read_numbers(written: object) -> Any:
    return tuple(map(read_number, written)) if isinstance(written, list) else read_number(written)


def _read_space(written: object) -> Space:
    entry = checked(written, _SPACE_SCHEMA)
    space = Space(map(read_number, entry["d"]), list(map(_read_numbers, entry["f"])), metric=entry["metric"])
    if not entry["metric"] and space._reference.broken_axiom() is None:
        raise ProofError('"metric" is false, but d is a metric')
    if (points := entry["coordinates"]) is None:
        return space
    if not isinstance(points, list) or not all(isinstance(point, list) for point in points):
        raise ProofError('"coordinates" must be null or a list of points')
    embedded = Space.from_points([map(read_number, point) for point in points], space._f)
    if embedded._d != space._d:
        raise ProofError("d is not the Euclidean distance between the coordinates")
    return embedded


@contextmanager
def _place(place: str) -> Iterator[None]:
    try:
        yield
    except (ValueError, RecursionError) as error:
        raise CertificateError(f"{place}: {error}") from None
