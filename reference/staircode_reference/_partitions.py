"""Sub-partitions: the partitions of subsets of a finite set."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Self, TypeAlias

from ._errors import InputError
from ._spaces import Point

Block: TypeAlias = frozenset[Point]
_NOBODY: Block = frozenset()


@dataclass(frozen=True, init=False)
class SubPartition:
    """Disjoint non-empty blocks of points. ``P <= Q`` says that P refines Q.

    Parameters
    ----------
    blocks : iterable of iterables of int
        Kept as a tuple of frozensets, sorted by least point.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.SubPartition([[0], [2]]) <= ref.SubPartition([[0, 2], [1]])
    True
    """

    blocks: tuple[Block, ...]

    def __init__(self, blocks: Iterable[Iterable[Point]] = ()) -> None:
        object.__setattr__(self, "blocks", tuple(sorted(map(frozenset, blocks), key=sorted)))
        if not all(self.blocks) or sum(map(len, self.blocks)) != len(self.underlying_set):
            raise InputError(f"the blocks {self} must be disjoint and non-empty")

    @classmethod
    def components(cls, points: Iterable[Point], links: Iterable[Iterable[Point]]) -> Self:
        """The finest partition of the points that keeps each link within a block.

        Parameters
        ----------
        points : iterable of int
            The underlying set.
        links : iterable of iterables of int
            Each holds some of the points.

        Returns
        -------
        SubPartition
            The connected components.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> ref.SubPartition.components(range(4), [(0, 2), (2, 3)])
        {0 2 3 | 1}
        """
        block = {x: frozenset([x]) for x in points}
        for link in links:
            try:
                merged = _NOBODY.union(*map(block.__getitem__, link))
            except KeyError as stranger:
                raise InputError(f"a link holds {stranger}, which is not among {sorted(block)}") from None
            block.update(dict.fromkeys(merged, merged))
        return cls._of(frozenset(block.values()))

    @classmethod
    @lru_cache(maxsize=1 << 12)
    def _of(cls, blocks: frozenset[Block]) -> Self:
        return cls(blocks)

    @cached_property
    def underlying_set(self) -> Block:
        """The points that are in some block."""
        return _NOBODY.union(*self.blocks)

    def block_of(self, x: Point) -> Block:
        """[x]: the block that holds x.

        Parameters
        ----------
        x : int
            A point.

        Returns
        -------
        frozenset of int
            Empty if x is not in the underlying set.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> ref.SubPartition([[0, 2], [1]]).block_of(2)
        frozenset({0, 2})
        """
        return self._block_of.get(x, _NOBODY)

    @cached_property
    def _block_of(self) -> dict[Point, Block]:
        return {x: block for block in self.blocks for x in block}

    def __le__(self, other: "SubPartition") -> bool:
        return all(block <= other.block_of(min(block)) for block in self.blocks)

    def __iter__(self) -> Iterator[Block]:
        return iter(self.blocks)

    def __len__(self) -> int:
        return len(self.blocks)

    def __repr__(self) -> str:
        return "{" + " | ".join(" ".join(map(str, sorted(block))) for block in self) + "}"
