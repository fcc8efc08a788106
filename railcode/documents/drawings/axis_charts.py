"""Draws two charts of an axis: its speed over one cycle, and its block loads by phase."""

import math
from itertools import accumulate

from railcode.documents.drawings.canvas import (
    Drawing,
    Label,
    add_label_if_clear,
    estimate_text_width,
)
from railcode.documents.life_notation import MAX_PHASES_SHOWN, label_phases
from railcode.messages import Message, msg
from railcode.messages.quantities import Force, Number, Seconds, Speed
from railcode.sizing.models import BlockLife, Life

_CHART_FRAME = (88, 46)
_PLOT = (13, 5, 86, 36)  # left, top, right, bottom
_MAX_BARS = 4

_Span = tuple[str, float, float]  # a label, and where it starts and ends on the chart


def draw_speed_chart(life: Life) -> Drawing | None:
    """Draw the speed over the time of one cycle, or return None if no speed is known."""
    speeds = [phase.speeds_m_s for phase in life.phases if phase.speeds_m_s]
    if not speeds:
        return None
    left, top, right, bottom = _PLOT
    times = [0.0, *accumulate(phase.duration_s or 0 for phase in life.phases)]
    fastest, middle = max(abs(speed) for pair in speeds for speed in pair), (top + bottom) / 2
    drawing = Drawing(*_CHART_FRAME, str(msg("Speed in {unit} over one cycle", unit=Speed.unit())))
    xs = [left + (right - left) * time / times[-1] for time in times]

    def find_y(speed: float) -> float:
        return middle - speed / fastest * (middle - top)

    for speed in (fastest, 0, -fastest):
        drawing.line("grid", (left, find_y(speed)), (right, find_y(speed)))
        text = str(Speed(speed, typeset=True).bare())
        drawing.labels.append(Label(left - 1, find_y(speed) + 0.9, text, "end"))
    spans = _list_spans(life, xs)
    for x in (*(start for _, start, _ in spans), right):
        drawing.line("grid", (x, top), (x, bottom))
    curve = [(xs[i + end], find_y(pair[end])) for i, pair in enumerate(speeds) for end in (0, 1)]
    drawing.line("curve", *curve)
    drawing.labels.append(Label(left, top - 1.5, str(Seconds(0)), "start"))
    drawing.labels.append(Label(right, top - 1.5, str(Seconds(times[-1], places=2)), "end"))
    _label_spans(drawing, spans)
    return drawing


def _list_spans(life: Life, xs: list[float]) -> list[_Span]:
    """List the labelled spans under a chart: one per phase or, if there are many, one per move.

    `xs` are the positions on the chart of the phases' boundaries.
    """
    if len(life.phases) <= MAX_PHASES_SHOWN or not life.axis.move:
        return list(zip(label_phases(life), xs, xs[1:], strict=False))
    starts: dict[str, float] = {}
    for phase, x in zip(life.phases, xs, strict=False):
        starts.setdefault(str(phase.move), x)
    edges = [*starts.values(), xs[-1]]
    return list(zip(starts, edges, edges[1:], strict=False))


def _label_spans(drawing: Drawing, spans: list[_Span]) -> None:
    """Write each span's label under the chart.

    A few labels are staggered until they fit. Of many, those that find no room are left out.
    """
    drops = (3.5, 6.2, 8.9) if len(spans) <= MAX_PHASES_SHOWN else (3.5,)
    for text, start, end in spans:
        middle = min((start + end) / 2, drawing.width - estimate_text_width(text) / 2 - 0.1)
        for drop in drops:
            if add_label_if_clear(drawing, Label(middle, _PLOT[3] + drop, text), gap=0.8):
                break


def draw_load_chart(life: Life) -> Drawing | None:
    """Draw the blocks' loads: as bars for a few phases, or as the limiting block's curve.

    Return None if the life is unlimited.
    """
    if life.life_km is None or life.limiting_block is None:
        return None
    return (
        _draw_load_bars(life)
        if len(life.phases) <= MAX_PHASES_SHOWN
        else _draw_load_curve(life, life.limiting_block)
    )


def _start_load_chart(title: Message, blocks: list[BlockLife]) -> tuple[Drawing, float]:
    """Start a chart with a scale of loads. Return it and the load in N at the scale's top."""
    drawing = Drawing(*_CHART_FRAME, str(title))
    left, top, right, bottom = _PLOT
    peak = max(load.equivalent_n for block in blocks for load in block.loads)
    per_newton = Force.in_readers_units(1)
    step = _choose_tick_step(peak * per_newton / 4)
    ceiling = math.ceil(peak * per_newton / step) * step
    for tick in range(round(ceiling / step) + 1):
        y = bottom - (bottom - top) * tick * step / ceiling
        drawing.line("grid", (left, y), (right, y))
        drawing.labels.append(Label(left - 1, y + 0.9, _format_tick(tick * step), "end"))
    return drawing, ceiling / per_newton


def _draw_load_curve(life: Life, number: int) -> Drawing:
    """Draw the load on block `number` over the travel of one cycle."""
    block = life.blocks[number - 1]
    title = msg(
        "Equivalent load in {unit} on block {block}, over the travel of a cycle",
        unit=Force.unit(),
        block=number,
    )
    drawing, ceiling = _start_load_chart(title, [block])
    left, top, right, bottom = _PLOT
    travels = [0.0, *accumulate(phase.distance_mm or 0 for phase in life.phases)]
    xs = [left + (right - left) * travel / travels[-1] for travel in travels]
    ys = [bottom - (bottom - top) * load.equivalent_n / ceiling for load in block.loads]
    drawing.line("curve", *((xs[i + end], y) for i, y in enumerate(ys) for end in (0, 1)))
    _label_spans(drawing, [span for span in _list_spans(life, xs) if span[2] > span[1]])
    return drawing


def _draw_load_bars(life: Life) -> Drawing:
    """Draw a group of bars for each phase, with one bar for each of the most loaded blocks."""
    blocks = _pick_most_loaded(life)
    if len(blocks) == len(life.blocks):
        title = msg("Equivalent load in {unit} on each block, by phase", unit=Force.unit())
    else:
        title = msg(
            "Equivalent load in {unit} on the most loaded blocks, by phase", unit=Force.unit()
        )
    drawing, ceiling = _start_load_chart(title, blocks)
    left, top, right, bottom = _PLOT
    group = (right - left) / len(life.phases)
    bar = min(group * 0.86 / len(blocks), 7)
    for index, letter in enumerate(label_phases(life)):
        centre = left + group * (index + 0.5)
        for place, block in enumerate(blocks):
            x = centre + bar * (place - len(blocks) / 2)
            height = (bottom - top) * block.loads[index].equivalent_n / ceiling
            pen = "limit" if block.number == life.limiting_block else "bar"
            drawing.rectangle(pen, x, bottom - height, x + bar, bottom)
            add_label_if_clear(drawing, Label(x + bar / 2, bottom + 3, str(block.number)), gap=0.2)
        drawing.labels.append(Label(centre, bottom + 7, letter))
    return drawing


def _pick_most_loaded(life: Life) -> list[BlockLife]:
    """Return the few blocks with the highest mean load, in the order of their numbers."""
    heaviest = sorted(life.blocks, key=lambda block: -block.mean_load_n)[:_MAX_BARS]
    return sorted(heaviest, key=lambda block: block.number)


def _choose_tick_step(least: float) -> float:
    """Return the smallest step of 1, 2 or 5 times a power of ten that is at least `least`."""
    power = math.pow(10, math.floor(math.log10(least)))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least * 0.999)


def _format_tick(value: float) -> str:
    if value == 0 or 0.01 <= value < 1e6:
        return str(Number(value, grouped=True))
    return f"{value:.2g}"  # in full it would not fit the margin
