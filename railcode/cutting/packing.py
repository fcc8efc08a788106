"""Place pieces on drilled bars. Lengths are whole micrometres, so every comparison is exact."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

UM_PER_MM = 1000


class PieceType(NamedTuple):
    """A length, and the distance from its first end to its first hole. It is never turned round."""

    length: int
    end_distance: int


class BarType(NamedTuple):
    """Bars of one length and first hole. `in_stock` is None if there is any number of them."""

    length: int
    first_hole: int
    in_stock: int | None
    is_remnant: bool


class FilledBar(NamedTuple):
    """One bar, by its index among the job's bar types, with its pieces from the first end on."""

    bar: int
    pieces: list[PieceType]


class Job(NamedTuple):
    """All that is to be cut from one kind of rail."""

    demand: Counter[PieceType]
    bars: list[BarType]
    pitch: int
    kerf: int
    shortest_remnant: int

    def find_start(self, piece: PieceType, bar: BarType, free_from: int) -> int | None:
        """Return the first place from `free_from` on where a piece fits with its holes, if any."""
        on_first_hole = bar.first_hole - piece.end_distance
        holes_skipped = max(0, -((on_first_hole - free_from) // self.pitch))
        start = on_first_hole + holes_skipped * self.pitch
        return start if start + piece.length <= bar.length else None

    def list_starts(self, pieces: Iterable[PieceType], bar: BarType) -> Iterator[int]:
        """Yield where each piece starts, when each is as near to the first end as it can be."""
        free_from = 0
        for piece in pieces:
            start = self.find_start(piece, bar, free_from)
            assert start is not None
            yield start
            free_from = start + piece.length + self.kerf


def count_pieces(plan: Iterable[FilledBar]) -> Counter[PieceType]:
    """Return how many of each piece a plan cuts."""
    return Counter(piece for filled in plan for piece in filled.pieces)


def pack_longest_first(job: Job) -> list[FilledBar]:
    """Make a simple valid plan: put each piece, longest first, on the first bar that has room.

    Remnants come before new bars. A piece that the stock cannot serve is left out.
    """
    order = sorted(range(len(job.bars)), key=lambda index: _rank_bar(job.bars[index]))
    plan: list[FilledBar] = []
    free_from: list[int] = []  # on each bar of the plan
    used: Counter[int] = Counter()
    for piece in sorted(job.demand.elements(), reverse=True):
        has_room = (
            index
            for index, filled in enumerate(plan)
            if job.find_start(piece, job.bars[filled.bar], free_from[index]) is not None
        )
        in_stock = (
            bar
            for bar in order
            if used[bar] != job.bars[bar].in_stock
            and job.find_start(piece, job.bars[bar], 0) is not None
        )
        if (index := next(has_room, None)) is None:
            if (bar := next(in_stock, None)) is None:
                continue
            index = len(plan)
            used[bar] += 1
            plan.append(FilledBar(bar, []))
            free_from.append(0)
        start = job.find_start(piece, job.bars[plan[index].bar], free_from[index])
        assert start is not None
        plan[index].pieces.append(piece)
        free_from[index] = start + piece.length + job.kerf
    return plan


def _rank_bar(bar: BarType) -> tuple[bool, int]:
    """Rank the shortest remnant first, and then the longest new bar."""
    return not bar.is_remnant, bar.length if bar.is_remnant else -bar.length
