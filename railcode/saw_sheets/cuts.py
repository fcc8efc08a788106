"""Work out the saw cuts that free each piece of a plan, in sawing order.

A cut's mark is on the face of the piece, so the blade always runs outside the piece: before the
mark at its start, and after the mark at its end.
"""

from collections.abc import Iterator
from itertools import count, groupby
from string import ascii_uppercase
from typing import NamedTuple

from railcode.cutting.packing import UM_PER_MM
from railcode.cutting.plan import CutBar, CutPiece, CutPlan
from railcode.messages import Message, msg, plural
from railcode.messages.quantities import Length


class Step(NamedTuple):
    """A piece, its letter, and the number of the cut at each end, if that end needs one."""

    letter: str
    piece: CutPiece
    start_cut: int | None
    end_cut: int | None


class BarGroup(NamedTuple):
    """Bars that follow each other, and are sawn alike for the same order lines."""

    numbers: range
    bar: CutBar
    steps: list[Step]

    @property
    def name(self) -> Message:
        """The bars' numbers on the sheet, such as "Bars 3–5"."""
        first, last = self.numbers[0], self.numbers[-1]
        numbers = str(first) if first == last else f"{first}–{last}"
        return plural("Bar {numbers}", "Bars {numbers}", len(self.numbers), numbers=numbers)

    @property
    def material(self) -> Message:
        """What to fetch from the stock."""
        values = {"count": len(self.numbers), "rail": self.bar.rail}
        length = Length(self.bar.length_mm)
        if self.bar.is_remnant:
            return msg("{count} × {rail}, remnant of {length}", length=length, **values)
        return msg("{count} × {rail}, new bar of {length}", length=length, **values)

    @property
    def first_end(self) -> Message:
        """How to tell the end that every mark is measured from."""
        return msg("First end: first hole at {distance}", distance=Length(self.bar.first_hole_mm))

    @property
    def remnant_label(self) -> Message | None:
        """What to write on the remnant, if one is kept."""
        if (remnant := self.bar.remnant) is None:
            return None
        return msg(
            "Label the remnant: {rail}, {length}, first hole {distance} from the sawn end",
            rail=remnant.rail,
            length=Length(remnant.length_mm),
            distance=Length(remnant.first_hole_mm),
        )


def group_bars(plan: CutPlan) -> Iterator[BarGroup]:
    """Yield the plan's bars with their cuts, numbered from 1 and with equal ones together."""
    numbers = range(1, 1)
    for bar, equal in groupby(plan.bars):
        numbers = range(numbers.stop, numbers.stop + len(list(equal)))
        yield BarGroup(numbers, bar, list(_list_steps(bar, plan.kerf_mm)))


def _list_steps(bar: CutBar, kerf_mm: float) -> Iterator[Step]:
    """Yield each piece with its cuts. The bar's end, or the cut before, may have made a face."""
    cuts, face = count(1), 0.0
    for index, piece in enumerate(bar.pieces):
        start_cut = next(cuts) if _are_apart(face, piece.start_mm) else None
        end_cut = next(cuts) if _are_apart(piece.end_mm, bar.length_mm) else None
        yield Step(_name_piece(index), piece, start_cut, end_cut)
        face = piece.end_mm + kerf_mm


def _are_apart(first_mm: float, second_mm: float) -> bool:
    return round(first_mm * UM_PER_MM) != round(second_mm * UM_PER_MM)


def _name_piece(index: int) -> str:
    """Count A to Z and then AA, since bars, cuts and order lines all have numbers."""
    rounds, letter = divmod(index, len(ascii_uppercase))
    return (_name_piece(rounds - 1) if rounds else "") + ascii_uppercase[letter]
