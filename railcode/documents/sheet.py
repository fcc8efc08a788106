"""Builds the content of a datasheet: titled tables, with a footnote on each doubtful figure."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from railcode.diagnostics import DISPUTED_FIGURE, Diagnostic, Severity
from railcode.documents import figures
from railcode.documents.drawings.canvas import Drawing
from railcode.documents.drawings.views import draw_spec_views
from railcode.documents.figures import Figure, gather_unlabelled_dimensions
from railcode.messages import Text, msg, render_sentence
from railcode.spec import Spec

_SEVERITIES = {"error": msg("Error"), "warning": msg("Warning"), "note": msg("Note")}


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


def build_datasheet_content(spec: Spec, diagnostics: Iterable[Diagnostic]) -> Sheet:
    """Turn a spec and its diagnostics into the drawings, tables and remarks of a datasheet."""
    sheet = Sheet(spec, draw_spec_views(spec, on_paper=True))
    sheet.ratings = sheet.rows(figures.list_headline_figures(spec))
    for title, lines in figures.list_figure_tables(spec):
        if rows := sheet.rows(lines):
            sheet.sections.append(Section(str(title), rows))
    shown = [each for each in diagnostics if each.rule != DISPUTED_FIGURE]
    assumptions = [note.text for note in spec.footnotes if note.kind == "assumed"]
    sheet.remarks = [
        *(Remark.of("warning", each.message) for each in shown if each.severity != "note"),
        *(Remark(str(msg("Assumed")), text, "assumed") for text in assumptions),
        *(Remark.of("note", each.message) for each in shown if each.severity == "note"),
    ]
    # This is a remark, so that users' copies of older templates print it too.
    for line in sheet.rows(
        [gather_unlabelled_dimensions(spec.accessory)] if spec.accessory else []
    ):
        sheet.remarks.append(Remark(line.label, line.value, notes=line.notes))
    sheet.advice = [text for part in (spec.block, spec.rail) if part for text in part.advice]
    return sheet
