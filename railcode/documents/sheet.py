"""Builds the content of a datasheet: titled tables, with a footnote on each doubtful figure."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from railcode.diagnostics import (
    ASK_SUPPLIER,
    DISPUTED_FIGURE,
    JOINTED_RAIL,
    NON_STANDARD_LENGTH,
    Diagnostic,
    Severity,
)
from railcode.documents import figures
from railcode.documents.drawings.canvas import TEXT_MM, Drawing, estimate_text_width
from railcode.documents.drawings.views import draw_spec_views
from railcode.documents.figures import Figure, gather_unlabelled_dimensions
from railcode.documents.typography import keep_figures_whole
from railcode.messages import Text, msg, render_sentence
from railcode.spec import Spec
from railcode.spec.models import Segment

_SEVERITIES = {"error": msg("Error"), "warning": msg("Warning"), "note": msg("Note")}
# The tables say these: one as a footnote, and the other in the label of the rail's length.
_RULES_OF_FACT = (JOINTED_RAIL, NON_STANDARD_LENGTH)
_RULES_IN_TABLES = (DISPUTED_FIGURE, NON_STANDARD_LENGTH)

# The strip that explains the code, in mm of paper, as style.css sets it.
_STRIP_WIDTH = 180
_SEGMENT_TEXT_HEIGHT, _CAPTION_TEXT_HEIGHT = 3.7, 2.33
_CELL_PADDING = 2.7


class FigureLine(NamedTuple):
    """One row of a table as a template shows it: label, symbol, value and footnote marks."""

    label: Text
    symbol: str
    value: Text
    notes: str  # numbers of footnotes


class Section(NamedTuple):
    """A table of figures with its title."""

    title: Text
    rows: list[FigureLine]


class Remark(NamedTuple):
    """A sentence that is printed after a bold word such as "Warning" or "Assumed"."""

    kind: Text  # the word before it
    text: Text
    css_class: str = ""
    notes: str = ""  # numbers of footnotes

    @classmethod
    def of(cls, severity: Severity, message: Text) -> "Remark":
        """Make the remark for a diagnostic's message, headed by the name of its severity."""
        return cls(str(_SEVERITIES[severity]), render_sentence(message), severity)


@dataclass
class Sheet:
    """The content of a datasheet. Templates see it as `sheet`.

    Its texts are plain strings, since a seller's template may treat them as such.
    """

    spec: Spec
    drawings: list[Drawing]
    ratings: list[FigureLine] = field(default_factory=list)
    sections: list[Section] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    footnotes: list[str] = field(default_factory=list)
    advice: list[str] = field(default_factory=list)

    @property
    def has_warnings(self) -> bool:
        """Whether any of the remarks is a warning."""
        return any(remark.css_class == "warning" for remark in self.remarks)

    @property
    def segment_rows(self) -> list[tuple[Segment, ...]]:
        """The code's segments in one row, or in two if their captions would not fit in one."""
        segments = self.spec.segments
        if sum(map(_estimate_cell_width, segments)) <= _STRIP_WIDTH:
            return [segments]
        half = math.ceil(len(segments) / 2)
        return [segments[:half], segments[half:]]

    def rows(self, lines: Iterable[Figure]) -> list[FigureLine]:
        """Turn the figures that have a value into table rows, adding to `footnotes` as needed."""
        return [self._make_row(line) for line in lines if line.value]

    def _make_row(self, line: Figure) -> FigureLine:
        """Turn a figure into a row, marking it as assumed or numbering its footnotes."""
        value, numbers = line.value, set()
        for note in self.spec.footnotes:
            if not set(note.figures) & set(line.paths.split()):
                continue
            if note.kind == "assumed":
                value = msg("{value} (assumed)", value=value)
                continue
            text = note.text
            if note.kind == "derived":
                text = str(msg("Derived: {explanation}", explanation=text))
            if text not in self.footnotes:
                self.footnotes.append(text)
            numbers.add(self.footnotes.index(text) + 1)
        notes = ",".join(map(str, sorted(numbers)))
        return FigureLine(str(line.label), line.symbol, str(value), notes)


def _estimate_cell_width(segment: Segment) -> float:
    """Estimate the least width in mm that holds a segment, and its caption with no word broken."""
    words = re.split(r" |(?<=-)", keep_figures_whole(segment.meaning))
    caption = max(map(estimate_text_width, words)) * _CAPTION_TEXT_HEIGHT
    text = estimate_text_width(segment.text) * _SEGMENT_TEXT_HEIGHT
    return max(caption, text) / TEXT_MM + _CELL_PADDING


def make_remark(diagnostic: Diagnostic) -> Remark:
    """Word a diagnostic for the customer, to whom a cut, a joint or a special is no fault."""
    if diagnostic.rule == ASK_SUPPLIER:
        return Remark(str(msg("To be confirmed")), render_sentence(diagnostic.message), "assumed")
    is_fact = diagnostic.severity == "note" or diagnostic.rule in _RULES_OF_FACT
    return Remark.of("note" if is_fact else "warning", diagnostic.message)


def build_datasheet_content(spec: Spec, diagnostics: Iterable[Diagnostic]) -> Sheet:
    """Turn a spec and its diagnostics into the drawings, tables and remarks of a datasheet."""
    sheet = Sheet(spec, draw_spec_views(spec, on_paper=True))
    sheet.ratings = sheet.rows(figures.list_headline_figures(spec))
    for title, lines in figures.list_figure_tables(spec):
        if rows := sheet.rows(lines):
            sheet.sections.append(Section(str(title), rows))
    remarks = [make_remark(each) for each in diagnostics if each.rule not in _RULES_IN_TABLES]
    assumptions = [note.text for note in spec.footnotes if note.kind == "assumed"]
    remarks += [Remark(str(msg("Assumed")), text, "assumed") for text in assumptions]
    urgency = ("warning", "assumed", "note")
    sheet.remarks = sorted(remarks, key=lambda remark: urgency.index(remark.css_class))
    # This is a remark, so that users' copies of older templates print it too.
    for line in sheet.rows(
        [gather_unlabelled_dimensions(spec.accessory)] if spec.accessory else []
    ):
        sheet.remarks.append(Remark(line.label, line.value, notes=line.notes))
    parts = (spec.block, spec.rail, spec.accessory)
    sheet.advice = [text for part in parts if part for text in part.advice]
    return sheet
