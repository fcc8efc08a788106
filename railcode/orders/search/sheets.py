"""The search of one sheet: a pure function of its lines, with a few lines of look-ahead."""

from collections import deque
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from functools import partial

from railcode.checking import Result
from railcode.diagnostics import Diagnostic
from railcode.orders.lines import OrderLine
from railcode.orders.search import foreign_numbers, marks, remarks
from railcode.orders.search.fates import Checked, Fate, Hit, Kept, Passed, with_remarks
from railcode.orders.search.judge import Judge, kit_of
from railcode.orders.search.line_text import LineText
from railcode.orders.search.prose import Prose
from railcode.orders.search.quantities import Stated, quantities
from railcode.orders.search.repeats import originals
from railcode.orders.search.tables import Tables, document_of, has_a_figure
from railcode.rules import Rulebook
from railcode.syntax.spelling import normalize_text

LINES_AHEAD = 6

Wanted = Container[int] | None  # the cells to search, if not all


class Search:
    def __init__(
        self, rulebook: Rulebook, check: Callable[[str], Result], field_width: int | None = None
    ) -> None:
        self._rulebook, self._check, self._field_width = rulebook, check, field_width
        self._kit = kit_of(rulebook)
        self._judge = Judge(self._kit, check)
        self._foreign_opening = foreign_numbers.opening()

    def of(
        self, lines: Iterable[tuple[OrderLine, Wanted]], tables: Tables
    ) -> Iterator[tuple[OrderLine, list[Hit]]]:
        """Each line, with the fate of each mention in it."""
        prose = Prose("")
        for line, wanted, text, below in self._with_lines_below(lines):
            _, hits = self._searched(line, wanted, text, below, tables)
            if line.layout == "text":
                prose = prose if prose.document == document_of(line) else Prose(document_of(line))
                hits = prose.applied_to(hits, text, below)
            yield line, hits

    def go_past(self, row: OrderLine, tables: Tables) -> None:
        """Leaves `tables` as the search of this row would. Most rows need no search for that."""
        text = self._text_of(row)
        if has_a_figure(text):
            tables.header_over(text, has_mention=True)
        else:
            self._searched(row, None, text, (), tables)

    def _with_lines_below(
        self, lines: Iterable[tuple[OrderLine, Wanted]]
    ) -> Iterator[tuple[OrderLine, Wanted, LineText, Sequence[LineText]]]:
        waiting: deque[tuple[OrderLine, Wanted]] = deque()
        texts: deque[LineText] = deque()
        for line, wanted in lines:
            waiting.append((line, wanted))
            texts.append(self._text_of(line))
            if len(texts) > LINES_AHEAD:
                yield *waiting.popleft(), texts.popleft(), texts
        while texts:
            yield *waiting.popleft(), texts.popleft(), texts

    def _text_of(self, line: OrderLine) -> LineText:
        return LineText(self._as_left(line) if line.marks else line)

    def _searched(
        self,
        line: OrderLine,
        wanted: Wanted,
        text: LineText,
        below: Sequence[LineText],
        tables: Tables,
    ) -> tuple[OrderLine, list[Hit]]:
        first = self._kit.mentions.first(text.text)
        may_be_foreign = self._foreign_opening.search(text.text)
        has_mention = bool(text.taken or may_be_foreign) or (
            first is not None and first.kind != "front"
        )
        text.header = tables.header_over(text, has_mention=has_mention)
        fates = list(self._judge.fates(text, first, below)) if first else []
        if may_be_foreign:
            fates = foreign_numbers.with_foreign(fates, text, self._check)
        if wanted is not None:
            fates = [fate for fate in fates if text.cell_at(fate.span[0]) in wanted]
        if not fates:
            fates = self._short_name(text, wanted)
        return line, self._hits(fates, text, below) if fates else []

    def _short_name(self, text: LineText, wanted: Wanted) -> list[Fate]:
        """A fitting such as 4N could be anything, unless its cell is the only one searched."""
        cells = text.line.cells
        if wanted is None and len(cells) > 1:
            return []
        searched = [index for index in range(len(cells)) if wanted is None or index in wanted]
        name = cells[searched[0]].strip() if len(searched) == 1 else ""
        if normalize_text(name) not in self._rulebook.accessories:
            return []
        return [Checked(text.cells[searched[0]], name, self._check(name))]

    def _hits(self, fates: list[Fate], text: LineText, below: Sequence[LineText]) -> list[Hit]:
        if text.line.marks:
            fates = [self._unless_a_choice(fate, text) for fate in fates]
        kept = [fate for fate in fates if not isinstance(fate, Passed)]
        hits = [Hit(f, text.cell_at(f.span[0])) for f in fates if isinstance(f, Passed)]
        firsts = originals(kept, text, self._rulebook.catalog) if kept[1:] else [0] * len(kept)
        for index, first in enumerate(firsts):
            if first != index:
                kept[first] = with_remarks(kept[first], *_left_by(kept[index], kept[first], text))
        for index, stated in enumerate(quantities(kept, firsts, text, below) if kept else ()):
            fate = kept[index]
            cell = text.cell_at(fate.span[0])
            if firsts[index] == index:
                hits.append(self._hit(fate, cell, stated, text))
            else:
                hits.append(Hit(Passed(fate.span, fate.text, "repeat"), cell))
        return sorted(hits, key=lambda hit: hit.fate.span) if hits[1:] else hits

    def _hit(self, fate: Kept, cell: int, stated: Stated, text: LineText) -> Hit:
        quantity = stated.quantity
        if quantity is None and not stated.columns:
            quantity = foreign_numbers.quantity_within(fate)
        told: list[Diagnostic] = []
        if text.line.marks:
            told += self._of_marks(fate, stated, text)
            if marks.cancels_only_the_quantity(text.line, cell, stated.cells(text)):
                quantity = None
        told += remarks.on_a_quantity(fate.text, quantity)
        if self._field_width is not None:
            content = text.text[slice(*text.cells[cell])]
            is_last = fate.span[1] == text.cells[cell][0] + len(content.rstrip())
            filled = len(text.line.cells[cell].strip()) if is_last else 0
            if self._field_width in (filled, len(fate.text)):
                told.append(remarks.may_be_cut(fate.text, self._field_width))
        return Hit(with_remarks(fate, *told), cell, quantity, stated.is_unstated)

    def _of_marks(self, fate: Kept, stated: Stated, text: LineText) -> Iterable[Diagnostic]:
        """One warning for each rule, though a code may lie in several cells."""
        cell_marks, (start, end) = text.line.marks or {}, fate.span
        warn = partial(remarks.is_marked, fate.text)
        told: dict[str, Diagnostic] = {}
        for cell in range(text.cell_at(start), text.cell_at(end - 1) + 1):
            if mark := cell_marks.get(cell):
                span = text.in_its_cell(cell, start, end)
                for rule, message in marks.on_a_code(mark, span):
                    told.setdefault(rule, warn(rule, message))
                typed = text.line.cells[cell]
                for front in (typed[span[0] : at] for at in mark.unsure_joins if at < span[1]):
                    if self._kit.edges.is_whole(normalize_text(front)):
                        told[front] = remarks.may_be_otherwise(fate.text, self._check(front))
        for mark in filter(None, map(cell_marks.get, stated.cells(text))):
            for rule, message in marks.on_a_quantity(mark):
                told.setdefault(rule, warn(rule, message))
        return told.values()

    def _unless_a_choice(self, fate: Fate, text: LineText) -> Fate:
        mark = (text.line.marks or {}).get(text.cell_at(fate.span[0]))
        is_model = isinstance(fate, Checked) and fate.result.kind == "model"
        is_choice = is_model and mark is not None and mark.hidden == "sheet"
        return Passed(fate.span, fate.text, "drop-down") if is_choice else fate

    def _as_left(self, line: OrderLine) -> OrderLine:
        kit = self._kit

        def is_a_code(part: str) -> bool:
            text = normalize_text(part)
            first = kit.mentions.first(text)
            end = kit.edges.end(text, text, first.start, len(text)) if first else 0
            return first is not None and kit.edges.is_whole(text[first.start : end])

        return marks.without_struck(
            line, lambda s: bool(kit.mentions.first(normalize_text(s))), is_a_code
        )


def _left_by(repeat: Kept, original: Kept, text: LineText) -> Iterator[Diagnostic]:
    """A repeat is dropped, but not what it casts doubt on."""
    if isinstance(repeat, Checked) and isinstance(original, Checked) and repeat.result.valid:
        if repeat.result.canonical != original.result.canonical:
            yield remarks.has_a_front_elsewhere(original.text, repeat.result)
        else:
            yield from (
                remarks.moved(each, original.text)
                for each in repeat.remarks
                if each.severity == "warning"
            )
    mark = (text.line.marks or {}).get(text.cell_at(repeat.span[0]))
    if mark and mark.struck and text.cell_at(original.span[0]) not in (text.line.marks or {}):
        yield remarks.struck_elsewhere(original.text)
