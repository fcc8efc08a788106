"""Turn order lines and stock into a cut plan, one kind of rail at a time."""

import time
from collections import Counter, defaultdict, deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from railcode.catalog import Catalog
from railcode.checking import examine, require_spec
from railcode.cutting.packing import UM_PER_MM, BarType, FilledBar, Job, PieceType
from railcode.cutting.stock import StockBar, dump_stock, list_standard_bars, name_rail
from railcode.diagnostics import Frozen, InputError, RenderedText
from railcode.enquiries.quotation import Quotation, QuotedLine
from railcode.fields import OrderCode
from railcode.messages import Message, Text, joined, msg, plural
from railcode.messages.quantities import Length
from railcode.spec import Spec
from railcode.spec.models import RailSpec
from railcode.support import limits


class CutPiece(Frozen):
    """One rail on a bar. `start_mm` and `end_mm` are measured from the bar's first end.

    `end_distances_mm` are those of its spec, the first being at `start_mm`. `line` counts the
    order's lines from 1, and `asked` has that line's words.
    """

    code: str
    start_mm: float
    length_mm: float
    end_mm: float
    end_distances_mm: tuple[float, float]
    holes: int
    line: int
    asked: str


class CutBar(Frozen):
    """One bar from the stock, with its pieces and the remnant that it leaves, if that is kept."""

    rail: str
    length_mm: float
    first_hole_mm: float
    pitch_mm: float
    is_remnant: bool
    pieces: tuple[CutPiece, ...]
    remnant: StockBar | None
    waste_mm: float  # the kerfs included


class NotCut(Frozen):
    """So many rails of a line that are not in the plan, and why.

    `reason` is `review` or `no-stock`, which leave work to do, or else `factory`.
    """

    line: int
    asked: str
    code: str | None
    quantity: int | None
    reason: str
    message: RenderedText


class CutPlan(Frozen):
    """How to saw an order's rails.

    `optimal` means that the solver proved that no plan serves more, or needs fewer `new_bars`.
    Otherwise no plan needs fewer than `fewest_new_bars`. It is `complete` unless a line is in
    review or the stock cannot serve it.
    """

    bars: tuple[CutBar, ...]
    not_cut: tuple[NotCut, ...]
    optimal: bool
    complete: bool
    new_bars: int
    fewest_new_bars: int
    kerf_mm: float
    shortest_remnant_mm: float
    stock_left: tuple[StockBar, ...]
    summary: RenderedText
    assumptions: tuple[RenderedText, ...]
    warnings: tuple[RenderedText, ...] = ()  # on the lines that are cut
    customer: str = ""
    reference: str = ""

    def dump_stock_left(self) -> str:
        """Return the stock that is left as a CSV file, to be the next plan's stock."""
        return dump_stock(self.stock_left)


class _Wanted(NamedTuple):
    """One rail to cut, and its order line."""

    number: int
    line: QuotedLine
    spec: Spec


def build_plan(
    quotation: Quotation,
    stock: Sequence[StockBar] | None,
    catalog: Catalog,
    *,
    kerf: float,
    shortest_remnant: float,
    time_limit: float,
) -> CutPlan:
    """Plan the ready lines of a quotation. With no stock, use the catalog's longest rails."""
    from railcode.cutting.solver import solve  # noqa: PLC0415 - it loads HiGHS

    standard = list_standard_bars(catalog)
    longest = {bar.rail: bar.length_mm for bar in standard}
    left = _merge_bars(standard if stock is None else stock)
    wanted, not_cut = _sort_lines(quotation.lines, catalog)
    deadline = time.monotonic() + time_limit
    bars: list[CutBar] = []
    fewest, optimal = 0, True
    # The small jobs go first, so that the time which they do not need passes to the large ones.
    for index, (rail, pieces) in enumerate(sorted(wanted.items(), key=lambda each: len(each[1]))):
        own = [bar for bar in left if bar.rail == rail and bar.count != 0]
        job = Job(
            Counter(map(_get_piece_type, pieces)),
            list(_list_bar_types(own, longest[rail])),
            *(_to_um(each) for each in (_get_rail(pieces[0]).pitch_mm, kerf, shortest_remnant)),
        )
        solution = solve(job, max(deadline - time.monotonic(), 0) / (len(wanted) - index))
        fewest, optimal = fewest + solution.fewest_new_bars, optimal and solution.is_optimal
        waiting: dict[PieceType, deque[_Wanted]] = defaultdict(deque)
        for each in pieces:
            waiting[_get_piece_type(each)].append(each)
        in_order = sorted(
            solution.plan,
            key=lambda each: (
                not job.bars[each.bar].is_remnant,
                each.bar,
                [-p.length for p in each.pieces],
            ),
        )
        bars += (_build_bar(rail, filled, job, waiting) for filled in in_order)
        not_cut += _report_unserved([each for rest in waiting.values() for each in rest], rail, job)
    new_bars = sum(not bar.is_remnant for bar in bars)
    return CutPlan(
        bars=tuple(sorted(bars, key=lambda bar: bar.rail)),
        not_cut=tuple(sorted(not_cut, key=lambda each: each.line)),
        optimal=optimal,
        complete=all(each.reason == "factory" for each in not_cut),
        new_bars=new_bars,
        fewest_new_bars=fewest,
        kerf_mm=kerf,
        shortest_remnant_mm=shortest_remnant,
        stock_left=tuple(_list_stock_left(left, bars)),
        summary=_summarize(bars, new_bars, None if optimal else fewest),
        assumptions=tuple(_list_assumptions(kerf, shortest_remnant, has_stock=stock is not None)),
        warnings=tuple(_list_warnings(quotation.lines, bars)),
        customer=quotation.enquiry.customer,
        reference=quotation.enquiry.reference,
    )


def _sort_lines(
    lines: Sequence[QuotedLine], catalog: Catalog
) -> tuple[dict[str, list[_Wanted]], list[NotCut]]:
    """Return the rails to cut by the name of their bars, and the lines that are not to be cut."""
    wanted: dict[str, list[_Wanted]] = defaultdict(list)
    not_cut, count = [], 0
    for number, line in enumerate(lines, start=1):
        if line.status == "review":
            reasons = joined((each.message for each in line.review), "; ")
            message = msg("the line is in review: {reasons}", reasons=reasons)
            not_cut.append(_build_not_cut(number, line, line.quantity, "review", message))
        if line.status != "ready" or not (line.code and line.quantity):
            continue
        checked = examine(line.code, catalog, allow_joints=True)
        spec = require_spec(checked)
        if not (spec.rail and checked.code):
            continue
        if cause := _explain_factory_rail(checked.code, spec):
            not_cut.append(_build_not_cut(number, line, line.quantity, "factory", cause))
            continue
        if (count := count + line.quantity) > limits.CUT_PIECES:
            raise InputError(
                msg(
                    "the order is past the limit of {limit:,} pieces to cut",
                    limit=limits.CUT_PIECES,
                )
            )
        wanted[name_rail(checked.code, spec.rail)] += [_Wanted(number, line, spec)] * line.quantity
    return wanted, not_cut


def _explain_factory_rail(code: OrderCode, spec: Spec) -> Text | None:
    """Say why a rail cannot be sawn from a bar, or return None if it can."""
    rail = spec.rail
    assert rail
    remark = next((p.remark for p in spec.parts[:2] if not p.orderable_separately), None)
    if rail.joints_mm:
        cause: Text | None = msg("it is a jointed rail")
    elif code.coating:
        cause = msg("it is coated")
    elif max(rail.end_distances_mm) >= rail.pitch_mm:
        cause = msg("an end distance of a whole pitch or more would have a hole in it")
    else:
        cause = remark
    return cause and msg("it comes from the factory: {cause}", cause=cause)


def _build_not_cut(
    number: int, line: QuotedLine, quantity: int | None, reason: str, message: Text
) -> NotCut:
    return NotCut(
        line=number,
        asked=line.asked,
        code=line.code,
        quantity=quantity,
        reason=reason,
        message=message,
    )


def _report_unserved(rest: list[_Wanted], rail: str, job: Job) -> Iterator[NotCut]:
    wanted = {each.number: each for each in rest}
    for number, count in Counter(each.number for each in rest).items():
        piece = _get_piece_type(wanted[number])
        long_enough = [bar for bar in job.bars if bar.length >= piece.length]
        if long_enough and all(job.find_start(piece, bar, 0) is None for bar in long_enough):
            message = msg("no bar of {rail} has its holes where this piece needs them", rail=rail)
        else:
            message = msg("the stock has no bar of {rail} left that this piece fits on", rail=rail)
        yield _build_not_cut(number, wanted[number].line, count, "no-stock", message)


def _to_um(millimetres: float) -> int:
    return round(millimetres * UM_PER_MM)


def _get_rail(wanted: _Wanted) -> RailSpec:
    assert wanted.spec.rail
    return wanted.spec.rail


def _get_piece_type(wanted: _Wanted) -> PieceType:
    rail = _get_rail(wanted)
    return PieceType(_to_um(rail.length_mm), _to_um(rail.end_distances_mm[0]))


def _list_bar_types(stock: Sequence[StockBar], whole_mm: float) -> Iterator[BarType]:
    """Convert one rail's stock rows, and tell the new bars from the remnants."""
    longest_mm = max((bar.length_mm for bar in stock), default=0)
    for bar in stock:
        # A seller may buy bars that are shorter than the catalog's whole ones.
        is_bought = bar.count is None or (bar.length_mm == longest_mm and bar.count > 1)
        is_remnant = bar.length_mm < whole_mm and not is_bought
        yield BarType(_to_um(bar.length_mm), _to_um(bar.first_hole_mm), bar.count, is_remnant)


def _build_bar(
    rail: str, filled: FilledBar, job: Job, waiting: dict[PieceType, deque[_Wanted]]
) -> CutBar:
    """Give each piece of a bar to the earliest order line that still waits for one."""
    bar, pieces, free_from = job.bars[filled.bar], [], 0
    for piece, start in zip(filled.pieces, job.list_starts(filled.pieces, bar), strict=True):
        wanted = waiting[piece].popleft()
        pieces.append(
            CutPiece(
                code=wanted.spec.code,
                start_mm=start / UM_PER_MM,
                length_mm=piece.length / UM_PER_MM,
                end_mm=(start + piece.length) / UM_PER_MM,
                end_distances_mm=_get_rail(wanted).end_distances_mm,
                holes=_get_rail(wanted).holes,
                line=wanted.number,
                asked=wanted.line.asked,
            )
        )
        free_from = start + piece.length + job.kerf
    rest, first_hole = bar.length - free_from, (bar.first_hole - free_from) % job.pitch
    is_kept = rest >= job.shortest_remnant and first_hole < rest
    remnant = {"rail": rail, "length_mm": rest / UM_PER_MM, "first_hole_mm": first_hole / UM_PER_MM}
    used = sum(piece.length for piece in filled.pieces) + rest * is_kept
    return CutBar(
        rail=rail,
        length_mm=bar.length / UM_PER_MM,
        first_hole_mm=bar.first_hole / UM_PER_MM,
        pitch_mm=job.pitch / UM_PER_MM,
        is_remnant=bar.is_remnant,
        pieces=tuple(pieces),
        remnant=StockBar(**remnant, count=1) if is_kept else None,
        waste_mm=(bar.length - used) / UM_PER_MM,
    )


def _merge_bars(bars: Sequence[StockBar], taken: Sequence[CutBar] = ()) -> list[StockBar]:
    """Join the rows for equal bars into one, less the bars that were taken."""

    def get_key(bar: StockBar | CutBar) -> tuple[str, int, int]:
        return bar.rail, _to_um(bar.length_mm), _to_um(bar.first_hole_mm)

    counts: Counter[tuple[str, int, int]] = Counter()
    counts.subtract(map(get_key, taken))
    unlimited = {get_key(bar) for bar in bars if bar.count is None}
    for bar in bars:
        counts[get_key(bar)] += bar.count or 0
    return [
        bar.model_copy(update={"count": None if key in unlimited else counts[key]})
        for key, bar in {get_key(bar): bar for bar in bars}.items()
    ]


def _list_stock_left(stock: list[StockBar], bars: Sequence[CutBar]) -> list[StockBar]:
    remnants = [bar.remnant for bar in bars if bar.remnant]
    return [bar for bar in _merge_bars([*stock, *remnants], bars) if bar.count != 0]


def _summarize(bars: Sequence[CutBar], new_bars: int, fewest: int | None) -> Message:
    """Say what the plan uses. `fewest` is the bound, if the plan is not proved best."""
    if not bars:
        return msg("there is nothing to saw")
    counts = msg(
        "{pieces} from {new_bars} and {remnants}",
        pieces=plural("{count} piece", "{count} pieces", sum(len(bar.pieces) for bar in bars)),
        new_bars=plural("{count} new bar", "{count} new bars", new_bars),
        remnants=plural("{count} remnant", "{count} remnants", len(bars) - new_bars),
    )
    if fewest is None:
        return joined([counts, msg("no plan needs fewer new bars")], "; ")
    if fewest in (0, new_bars):
        return joined([counts, msg("this is not proved best")], "; ")
    bound = plural(
        "this is not proved best, but no plan needs fewer than {count} new bar",
        "this is not proved best, but no plan needs fewer than {count} new bars",
        fewest,
    )
    return joined([counts, bound], "; ")


def _list_warnings(lines: Sequence[QuotedLine], bars: Sequence[CutBar]) -> Iterator[Message]:
    for number in sorted({piece.line for bar in bars for piece in bar.pieces}):
        line = lines[number - 1]
        yield from (joined([line.code or "", each], ": ") for each in line.warnings)


def _list_assumptions(
    kerf: float, shortest_remnant: float, *, has_stock: bool
) -> Iterator[Message]:
    yield msg("each saw cut is {kerf} wide", kerf=Length(kerf))
    yield msg("a remnant is kept from {length} up", length=Length(shortest_remnant))
    if not has_stock:
        yield msg("every bar is the catalog's longest, with the standard end distance")
