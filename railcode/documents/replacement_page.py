"""What a replacement sheet says, in the order of the page."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from railcode.documents.drawings.canvas import Drawing, text_width
from railcode.documents.drawings.overlay import overlays
from railcode.documents.page_setup import as_text
from railcode.geometry.block import BlockShape
from railcode.makers.differences import RATINGS, DifferenceKind, rating
from railcode.messages import Text, current_locale, joined, msg, sentence
from railcode.messages.quantities import Length, Number, RatingDistance, Travel
from railcode.replacements.offers import Alternative, Alternatives
from railcode.spec.original import GuideFigures

_LINE_WIDTH = 82  # as `text_width` has it: about 60 Latin letters
_ROOMY_LINES, _DENSE_LINES = 24, 31
_REASON_MM, _ROOMY_TOP_MM = 4.3, 58  # one line of the verdict; those and the drawings


class ComparedRow(NamedTuple):
    label: str
    original: str
    replacement: str
    css_class: str  # worse, differs, or nothing


class Point(NamedTuple):
    text: str
    css_class: str


@dataclass
class ReplacementPage:
    """Its texts are plain strings, since a seller's template may treat them as such."""

    code: str
    typed: str
    old: GuideFigures
    new: GuideFigures
    verdict: str
    tone: str
    weaknesses: list[str]
    conditions: list[str]
    drawings: list[Drawing]
    rows: list[ComparedRow]
    changes: list[Point]
    assumptions: list[str]

    @property
    def density(self) -> str:
        """A long list is set smaller, so that the sheet stays one page. So is a tall top half."""
        texts = [*(each.text for each in self.changes), *self.assumptions, *self.conditions]
        lines = sum(1 + text_width(text) // _LINE_WIDTH for text in texts)
        top_mm = self.drawings[0].height + _REASON_MM * len(self.weaknesses + self.conditions)
        if lines <= _ROOMY_LINES and top_mm <= _ROOMY_TOP_MM:
            return ""
        return "tight" if lines <= _DENSE_LINES else "tightest"


def page_of(found: Alternatives, chosen: Alternative, shape: BlockShape) -> ReplacementPage:
    original = found.original
    assert original and original.figures and chosen.figures
    old, new = original.figures, chosen.figures
    weaknesses = [each for each in chosen.differences if each.worse and each.kind in RATINGS]
    is_certain = chosen.drop_in and not chosen.conditions
    return ReplacementPage(
        code=chosen.code,
        typed=as_text(" ".join(found.code.split())),
        old=old,
        new=new,
        verdict=str(_verdict(chosen, fits=bool(found.alternatives))),
        tone="fails" if chosen.weaker else "holds" if is_certain else "doubtful",
        weaknesses=[sentence(each.message) for each in weaknesses],
        conditions=[sentence(each) for each in chosen.conditions],
        drawings=overlays(old, new, shape),
        rows=list(_rows(old, new, chosen)),
        changes=[
            *(
                Point(sentence(each.message), "worse" if each.worse else "")
                for each in chosen.differences
                if each not in weaknesses
            ),
            *(Point(sentence(each), "") for each in chosen.other_remarks),
        ],
        assumptions=[sentence(each) for each in original.assumptions],
    )


def _verdict(chosen: Alternative, *, fits: bool) -> Text:
    if not fits:
        fit = msg("Nothing fits the same holes: this is the nearest.")
    elif chosen.drop_in and chosen.conditions:
        fit = msg("Confirm before ordering.")
    elif chosen.drop_in:
        fit = msg("It bolts to the same bed and table.")
    else:
        fit = msg("It is no drop-in.")
    strength = (
        msg("Weaker than the original.") if chosen.weaker else msg("No weaker than the original.")
    )
    is_fit_in_doubt = chosen.conditions or not chosen.drop_in
    return joined(
        [fit, strength] if is_fit_in_doubt and not chosen.weaker else [strength, fit], " "
    )


def _block_bolts(figures: GuideFigures) -> Text:
    if figures.thread is None:
        return msg("{count} × {bolt} from below", count=figures.holes, bolt=figures.through_bolt)
    return joined([figures.holes, figures.thread], " × ")


def _rail_bolts(figures: GuideFigures) -> Text | None:
    if figures.rail_mounted_from == "bottom":
        return msg("{bolt} from below", bolt=figures.rail_bolt)
    return figures.rail_bolt


def _lengths(*values: float | None, between: str = " × ") -> Text | None:
    """In inches they are bare, as two pairs of units would leave no room for the labels."""
    if not any(values):
        return None
    lengths = Length(*filter(None, values), between=between)
    return lengths.bare() if current_locale().units == "inch" else lengths


_Cell = Callable[[GuideFigures], Text | None]
# Each row's label, the kinds of difference that mark it, and its cell.
_ROWS: list[tuple[Text, tuple[DifferenceKind, ...], _Cell]] = [
    (msg("Dynamic rating C"), ("dynamic-load",), lambda f: rating(f.dynamic_load_n)),
    (msg("Static rating C0"), ("static-load",), lambda f: rating(f.static_load_n)),
    (msg("C is rated over"), (), lambda f: RatingDistance(f.rating_distance_km)),
    (msg("Height H"), ("height",), lambda f: _lengths(f.height_mm)),
    (msg("Width W"), ("width",), lambda f: _lengths(f.width_mm)),
    (msg("Length L"), ("block-length",), lambda f: _lengths(f.length_mm)),
    (msg("Holes B × J"), ("hole-spacing",), lambda f: _lengths(*f.hole_spacings_mm)),
    (msg("Block bolts"), ("block-thread", "block-bolts", "block-holes"), _block_bolts),
    (msg("Rail"), (), lambda f: f.rail_model),
    (msg("Rail W1 × H1"), ("rail-width",), lambda f: _lengths(f.rail_width_mm, f.rail_height_mm)),
    (msg("Rail pitch"), ("pitch",), lambda f: _lengths(f.pitch_mm)),
    (msg("Row spacing"), ("hole-rows",), lambda f: _lengths(f.hole_row_spacing_mm)),
    (msg("Rail bolts"), ("rail-bolt", "rail-mounting"), _rail_bolts),
    (msg("Rail length"), ("rail-length",), lambda f: _lengths(f.rail_length_mm)),
    (
        msg("End distances"),
        ("end-distances",),
        lambda f: _lengths(*f.end_distances_mm or (), between=" / "),
    ),
    (msg("Blocks on a rail"), (), lambda f: str(f.blocks_per_rail or "")),
    (msg("Rails on the axis"), (), lambda f: str(f.rails_per_axis or "")),
    (msg("Longest stroke"), ("stroke",), lambda f: Travel(f.stroke_mm) if f.stroke_mm else None),
]


def _rows(old: GuideFigures, new: GuideFigures, chosen: Alternative) -> Iterator[ComparedRow]:
    worse = {each.kind for each in chosen.differences if each.worse}
    life = Number(chosen.rounded_life_ratio)
    mark = "worse" if "dynamic-load" in worse else "differs" if chosen.life_ratio != 1 else ""
    yield ComparedRow(str(msg("Life under the same load")), "1", f"× {life}", mark)
    for label, kinds, cell in _ROWS:
        before, after = cell(old), cell(new)
        if before or after:
            texts = (str(before or "–"), str(after or "–"))
            is_different = bool(before and after) and texts[0] != texts[1]
            mark = "worse" if worse.intersection(kinds) else "differs" if is_different else ""
            yield ComparedRow(str(label), *texts, mark)
