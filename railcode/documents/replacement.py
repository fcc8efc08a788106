"""The replacement sheet: one page that compares a guide with the SBC code that replaces it."""

import textwrap
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from railcode.catalog import CatalogLike
from railcode.checking import decode
from railcode.documents.document import Document, make_file_stem
from railcode.documents.drawings.canvas import Drawing, estimate_text_width
from railcode.documents.drawings.overlay import draw_overlays
from railcode.documents.page_setup import PageSetup, PathLike, clean_user_text
from railcode.documents.sheet import build_datasheet_content
from railcode.geometry.block import BlockShape, build_block_shape
from railcode.languages import localized
from railcode.makers.differences import RATING_KINDS, DifferenceKind, format_rating
from railcode.makers.fit import may_bottom_out, may_touch_shoulder
from railcode.makers.strength import MARGIN, Strength
from railcode.messages import Text, current_locale, joined, msg, render_sentence
from railcode.messages.quantities import Length, Number, Percent, RatingDistance, Travel
from railcode.replacements.axis_check import describe_axis_check
from railcode.replacements.offers import Alternative, Alternatives, choose_tone
from railcode.replacements.substitutes import alternatives
from railcode.sizing.axis import AxisLike
from railcode.spec.original import GuideFigures

_LINE_WIDTH = 82  # in the measure of `estimate_text_width`: about 60 Latin letters
_ROOMY_LINES, _DENSE_LINES = 24, 31  # the most lines at the normal size, and at "tight"
_REASON_WIDTH, _REASON_MM = 2 * _LINE_WIDTH, 4.3  # the size of one line under the verdict
_ROOMY_TOP_MM = 58  # the most that the reasons and the drawings take at the normal size
_LONGEST_NAME = 60  # of an axis, in characters

_STRENGTH_HEADLINES: dict[Strength, Text] = {
    "stronger": msg("Stronger than the original."),
    "equivalent": msg("Equivalent in strength to the original."),
    "weaker": msg("Weaker than the original."),
}


def replacement_sheet(
    text: str,
    catalog: CatalogLike = "sbc",
    *,
    choose: str | int | None = None,
    axis: AxisLike | None = None,
    customer: str = "",
    reference: str = "",
    brand: PathLike | None = None,
    templates: PathLike | None = None,
    paper: str = "a4",
    allow_joints: bool = False,
    language: str | None = None,
    units: str | None = None,
) -> bytes:
    """Make the page that shows a customer a guide, its replacement, and all that differs.

    Args:
        text: Another maker's number or an SBC code, as `alternatives` takes it.
        catalog: A catalog's name or path, or what `load_catalog` returned.
        choose: An alternative's model, its code, or its number from 1. The first if not given.
            Where nothing has the guide's footprint, the choice is among the nearest.
        axis: An axis file or mapping. The sheet then says whether the guide is enough for it.
        customer: Printed in the letterhead, as plain text.
        reference: Such as a quotation's number. Printed below the customer.
        brand: The path of a brand file, with the seller's name, logo and colour.
        templates: A folder of templates, each replacing the packaged one of its name.
        paper: `"a4"` or `"letter"`.
        allow_joints: Accept a rail that is too long to be made in one piece.
        language: Such as `"de"`. If not given, the brand's, or else English.
        units: `"mm"` or `"inch"`. If not given, the brand's, or else mm.

    Returns:
        A PDF/A-3b file, with the comparison attached as JSON.

    Raises:
        InvalidCode: The text is neither a valid code nor a model of another maker's.
        InputError: It names no block with figures, there is no such choice, or the catalog,
            axis, brand, templates, paper, language or units cannot be used.
        RailcodeError: The Pango library, or a font for the language, is not installed.

    Example:
        >>> import railcode
        >>> railcode.replacement_sheet("HGW25CC", choose="SBI25FL", customer="Example Ltd")[:5]
        b'%PDF-'
    """
    with localized(language, units, catalog):
        page_setup = PageSetup.from_options(customer, reference, brand, templates, paper)
    with page_setup.localized(language, units, catalog):
        found = alternatives(text, catalog, axis=axis, allow_joints=allow_joints)
        chosen = found.chosen(choose)
        sheet = build_replacement_document(
            found, chosen, page_setup, catalog, allow_joints=allow_joints
        )
        return sheet.pdf()


def build_replacement_document(
    found: Alternatives,
    chosen: Alternative,
    page_setup: PageSetup,
    catalog: CatalogLike,
    *,
    allow_joints: bool,
) -> Document:
    """Build the document that compares the original guide of `found` with `chosen`."""
    assert found.original
    spec = decode(chosen.code, catalog, allow_joints=allow_joints)
    # The letterhead and the footer, which may be a seller's own, read the replacement's sheet.
    sheet = build_datasheet_content(spec, ())
    title = msg("{code} in place of {model}", code=chosen.code, model=found.original.name)
    # The customer gets the one that was chosen, and not the seller's other choices.
    kept: dict[str, object] = {"alternatives" if found.alternatives else "nearest": (chosen,)}
    attached = found.model_copy(update=kept | {"summary": "", "headline": ""}).model_dump_json(
        indent=1
    )
    return Document(
        title,
        page_setup,
        {"sheet": sheet, "replacement": _build_page(found, chosen, build_block_shape(spec))},
        {f"{make_file_stem(chosen.code)}-replacement.json": attached},
        frame="replacement.html",
    )


class ComparedRow(NamedTuple):
    """One row of the side-by-side table: a figure of the original and of the replacement."""

    label: str
    original: str
    replacement: str
    css_class: str  # worse, differs, or nothing


class ChangeLine(NamedTuple):
    """One item in the list "What changes". Its CSS class is "worse" or empty."""

    text: str
    css_class: str


@dataclass
class ReplacementPage:
    """The content of a replacement sheet. Templates see it as `replacement`.

    Its texts are plain strings, since a seller's template may treat them as such.
    """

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
    changes: list[ChangeLine]
    assumptions: list[str]
    notes: list[str]  # below the verdict: why it is equivalent, and how it does on the axis

    @property
    def density(self) -> str:
        """The CSS class that shrinks the text to keep the sheet to one page, if it needs one.

        It is "", "tight" or "tightest", by the length of the lists and the height of the top half.
        """
        texts = [
            *(each.text for each in self.changes),
            *self.assumptions,
            *self.conditions,
            *self.notes,
        ]
        lines = sum(1 + estimate_text_width(text) // _LINE_WIDTH for text in texts)
        reasons = [*self.weaknesses, *self.notes, *self.conditions]
        reason_lines = sum(1 + estimate_text_width(text) // _REASON_WIDTH for text in reasons)
        top_mm = self.drawings[0].height + _REASON_MM * reason_lines
        if lines <= _ROOMY_LINES and top_mm <= _ROOMY_TOP_MM:
            return ""
        return "tight" if lines <= _DENSE_LINES else "tightest"


def _build_page(found: Alternatives, chosen: Alternative, shape: BlockShape) -> ReplacementPage:
    """Build the sheet's verdict, drawings, table and lists. `shape` is the new block's shape."""
    original = found.original
    assert original and original.figures and chosen.figures
    old, new = original.figures, chosen.figures
    weaknesses = [d for d in chosen.differences if d.needs_warning and d.kind in RATING_KINDS]
    return ReplacementPage(
        code=chosen.code,
        typed=clean_user_text(" ".join(found.code.split())),
        old=old,
        new=new,
        verdict=str(_write_verdict(chosen, fits=bool(found.alternatives))),
        tone=choose_tone(chosen),
        weaknesses=[render_sentence(each.message) for each in weaknesses],
        conditions=[render_sentence(each) for each in chosen.conditions],
        drawings=draw_overlays(old, new, shape),
        rows=list(_compare_figures(old, new, chosen)),
        changes=[
            *(
                ChangeLine(render_sentence(each.message), "worse" if each.needs_warning else "")
                for each in sorted(chosen.differences, key=lambda d: not d.needs_warning)
                if each not in weaknesses
            ),
            *(ChangeLine(render_sentence(each), "") for each in chosen.other_remarks),
        ],
        assumptions=[render_sentence(each) for each in original.assumptions],
        notes=list(_list_notes(chosen)),
    )


def _list_notes(chosen: Alternative) -> Iterator[str]:
    """Yield why a guide with a lower rating is still equivalent, and how it does on the axis."""
    if chosen.weaker and chosen.strength == "equivalent":
        margin = Percent(MARGIN * 100)
        yield str(msg("No load rating is more than {margin} below the original's.", margin=margin))
    if chosen.on_axis:
        name = textwrap.shorten(chosen.on_axis.name or "", _LONGEST_NAME, placeholder="…")
        label = clean_user_text(name) or msg("Axis")
        yield str(joined([label, " ".join(describe_axis_check(chosen.on_axis))], ": "))


def _write_verdict(chosen: Alternative, *, fits: bool) -> Text:
    """Say whether the replacement fits and whether it is strong enough.

    A doubt about the fit comes first, unless the replacement is weaker or fails on the axis.
    """
    if not fits:
        fit = msg("Nothing fits the same holes: this is the nearest.")
    elif chosen.drop_in and chosen.conditions:
        fit = msg("Confirm before ordering.")
    elif chosen.drop_in:
        fit = msg("It bolts to the same bed and table.")
    else:
        fit = msg("It is not a drop-in replacement.")
    assessment = chosen.on_axis.assessment if chosen.on_axis else None
    strength = _STRENGTH_HEADLINES[chosen.strength]
    if assessment == "fail":
        return joined([msg("Not enough for this axis."), strength, fit], " ")
    if chosen.strength == "weaker":
        if assessment == "pass":
            strength = msg("Weaker than the original, but enough for this axis.")
        return joined([strength, fit], " ")
    is_fit_in_doubt = chosen.conditions or not chosen.drop_in
    return joined([fit, strength] if is_fit_in_doubt else [strength, fit], " ")


def _describe_block_bolts(figures: GuideFigures) -> Text:
    if figures.thread is None:
        return msg("{count} × {bolt} from below", count=figures.holes, bolt=figures.through_bolt)
    return joined([figures.holes, figures.thread], " × ")


def _describe_rail_bolts(figures: GuideFigures) -> Text | None:
    if figures.rail_mounted_from == "bottom":
        return msg("{bolt} from below", bolt=figures.rail_bolt)
    return figures.rail_bolt


def _describe_rail_set(figures: GuideFigures) -> Text | None:
    """Give the number of rails in a matched set. A code for one says nothing of the axis."""
    return str(figures.rails_per_axis) if (figures.rails_per_axis or 1) > 1 else None


def _format_lengths(*values: float | None, between: str = " × ") -> Text | None:
    """Format lengths for a table cell, or return None if none is given.

    In inches they have no unit names, which would leave no room for the labels.
    """
    if not any(values):
        return None
    lengths = Length(*filter(None, values), between=between)
    return lengths.bare() if current_locale().units == "inch" else lengths


_Cell = Callable[[GuideFigures], Text | None]
# Each row's label, the kinds of difference that mark it, and its cell.
_ROWS: list[tuple[Text, tuple[DifferenceKind, ...], _Cell]] = [
    (msg("Dynamic rating C"), ("dynamic-load",), lambda f: format_rating(f.dynamic_load_n)),
    (msg("Static rating C0"), ("static-load",), lambda f: format_rating(f.static_load_n)),
    (msg("C is rated over"), (), lambda f: RatingDistance(f.rating_distance_km)),
    (msg("Height H"), ("height",), lambda f: _format_lengths(f.height_mm)),
    (msg("Width W"), ("width",), lambda f: _format_lengths(f.width_mm)),
    (msg("Length L"), ("block-length",), lambda f: _format_lengths(f.length_mm)),
    (msg("Holes B × J"), ("hole-spacing",), lambda f: _format_lengths(*f.hole_spacings_mm)),
    (msg("Block bolts"), ("block-thread", "block-bolts", "block-holes"), _describe_block_bolts),
    (msg("Rail"), (), lambda f: f.rail_model),
    (
        msg("Rail W1 × H1"),
        ("rail-width",),
        lambda f: _format_lengths(f.rail_width_mm, f.rail_height_mm),
    ),
    (msg("Rail pitch"), ("pitch",), lambda f: _format_lengths(f.pitch_mm)),
    (msg("Row spacing"), ("hole-rows",), lambda f: _format_lengths(f.hole_row_spacing_mm)),
    (msg("Rail bolts"), ("rail-bolt", "rail-mounting"), _describe_rail_bolts),
    (msg("Rail length"), ("rail-length",), lambda f: _format_lengths(f.rail_length_mm)),
    (
        msg("End distances"),
        ("end-distances",),
        lambda f: _format_lengths(*f.end_distances_mm or (), between=" / "),
    ),
    (msg("Blocks on a rail"), (), lambda f: str(f.blocks_per_rail or "")),
    (msg("Rails on the axis"), (), _describe_rail_set),
    (msg("Longest stroke"), ("stroke",), lambda f: Travel(f.stroke_mm) if f.stroke_mm else None),
]


def _compare_figures(
    old: GuideFigures, new: GuideFigures, chosen: Alternative
) -> Iterator[ComparedRow]:
    """Yield the rows of the side-by-side table, marking those that differ or are worse."""
    worse = {each.kind for each in chosen.differences if each.needs_warning}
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
    yield from _compare_fit(old, new)


def _compare_fit(old: GuideFigures, new: GuideFigures) -> Iterator[ComparedRow]:
    """Yield a row for each figure that the customer is asked to check on the machine."""
    rows = [
        (msg("Clearance below"), may_touch_shoulder, old.clearance_mm, new.clearance_mm),
        (msg("Thread depth"), may_bottom_out, old.thread_depth_mm, new.thread_depth_mm),
    ]
    for label, is_in_doubt, *figures in rows:
        if is_in_doubt(old, new):
            before, after = (str(_format_lengths(each) or "–") for each in figures)
            yield ComparedRow(str(label), before, after, "worse")
