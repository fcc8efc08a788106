"""Builds the content of a life summary: its results, the inputs it repeats, and its drawings."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from railcode.documents.drawings.axis import AxisScene, draw_axis_views
from railcode.documents.drawings.axis_charts import draw_load_chart, draw_speed_chart
from railcode.documents.drawings.canvas import Drawing
from railcode.documents.formula_steps import FormulaStep, list_formula_steps
from railcode.documents.life_notation import (
    format_with_unit,
    format_without_unit,
    label_phases,
    select_phases_to_show,
)
from railcode.documents.page_setup import clean_user_text
from railcode.documents.sheet import FigureLine, Remark, Section, make_remark
from railcode.messages import Message, Text, all_of, catalog_text, joined, msg, msg_in, plural
from railcode.messages.quantities import (
    Acceleration,
    Force,
    Hours,
    Length,
    Mass,
    Moment,
    Number,
    Percent,
    RatingDistance,
    Seconds,
    Speed,
    Stiffness,
    Temperature,
    Travel,
)
from railcode.sizing.assessment import TONES
from railcode.sizing.axis import Axis, tables
from railcode.sizing.axis.given_load import parse_load
from railcode.sizing.models import Life
from railcode.sizing.result_text import (
    find_max_emergency_load_n,
    format_capped,
    format_deflection,
    format_life,
    format_regrease_interval,
    format_running_time,
    format_safety,
    format_static_safety,
    format_years,
    list_required_lives,
    name_move,
)

_Row = tuple[Text, str, Text | None]  # label, symbol and value; one with no value is left out

_MOUNTINGS = {
    "horizontal": msg_in("mounting", "horizontal"),
    "inverted": msg_in("mounting", "inverted"),
    "wall": msg_in("mounting", "wall"),
    "vertical": msg_in("mounting", "vertical"),
}
_DIRECTIONS: dict[tables.During, Message] = {
    "both": msg("both ways"),
    "forward": msg("forward only"),
    "return": msg("return only"),
}
_MAX_MOVES_NAMED = 6
_TIE = 1 + 1e-9  # loads within this ratio count as equal, and the first block is named


class LoadLine(NamedTuple):
    """One row of the table of loads: a mass, a force or a moment, and when it acts."""

    tag: str  # as in the drawings: M1, F1
    name: str
    size: str
    at_mm: tuple[float, float, float] | None  # a pure moment has no place
    during: tables.During
    between_mm: tuple[float, float] | None
    effect: str = ""  # what a force does to the table, in words

    @property
    def limits(self) -> list[Text]:
        """The named moves and the part of the travel to which the load is confined."""
        limits: list[Text] = (
            [] if isinstance(self.during, str) else list(map(clean_user_text, self.during))
        )
        if (more := len(limits) - _MAX_MOVES_NAMED) > 0:
            limits[_MAX_MOVES_NAMED:] = [plural("{count} more move", "{count} more moves", more)]
        if self.between_mm:
            limits.append(Travel(*self.between_mm, typeset=True, between=None))
        return limits

    @property
    def acts(self) -> Message:
        """When the load acts, such as "both ways" or "forward only", with its limits."""
        return joined(
            [_DIRECTIONS[self.during], *self.limits] if self.during in _DIRECTIONS else self.limits
        )


class MoveLine(NamedTuple):
    """One row of the table of moves, with the largest block load during the move."""

    number: int
    name: str
    move: tables.Move
    peak_n: float | None  # the largest load on a block, and that block
    block: int | None


@dataclass
class LifeSheet:
    """The content of a life summary, in the order of the page. Templates see it as `life`."""

    result: Life
    guide_name: str
    axis_name: str
    tiles: list[FigureLine]
    remarks: list[Remark]
    sections: list[Section]
    load_lines: list[LoadLine]
    move_lines: list[MoveLine]
    views: list[Drawing]
    charts: list[Drawing]
    letters: list[str]  # one label for each phase
    telling_phases: list[int]  # the indexes of the phases that the tables show
    steps: list[FormulaStep]
    tone: str  # the verdict's CSS class

    # For the templates to call.
    lifetime = staticmethod(format_life)
    safety = staticmethod(format_safety)
    as_text = staticmethod(clean_user_text)
    deflection_text = staticmethod(format_deflection)

    @property
    def drawings(self) -> list[Drawing]:
        """The views of the axis, followed by the charts."""
        return [*self.views, *self.charts]

    @property
    def loads(self) -> list[tuple[str, ...]]:
        """The loads as rows of text, which users' copies of older templates read.

        Those templates head the positions with mm, and write "only" after any last cell but "both".
        """
        rows: list[tuple[str, ...]] = []
        for load in self.load_lines:
            place = str(format_without_unit(Number, *load.at_mm)) if load.at_mm else "–"
            way = [load.during] if load.during in ("forward", "return") else []
            when = str(joined([*way, *load.limits])) or "both"
            rows.append((load.tag, load.name, load.size, place, when))
        return rows


def build_life_sheet(life: Life) -> LifeSheet:
    """Turn a life calculation into the tables, drawings and formulas of its summary."""
    has_table = not life.axis.has_given_load
    charts = [draw_speed_chart(life), draw_load_chart(life)] if has_table else []
    sections = [
        Section(str(msg("Guide")), _make_figure_lines(_list_guide_rows(life))),
        Section(str(msg("Axis")), _make_figure_lines(_list_axis_rows(life))),
        Section(str(msg("Factors")), _make_figure_lines(_list_factor_rows(life))),
        Section(str(msg("Further results")), _make_figure_lines(_list_further_results(life))),
    ]
    return LifeSheet(
        result=life,
        guide_name=clean_user_text(life.guide.name),
        axis_name=clean_user_text(life.axis.name or ""),
        tiles=_make_figure_lines(_list_headline_rows(life)),
        remarks=[
            Remark.of("error", each.message) if each.severity == "error" else make_remark(each)
            for each in life.diagnostics
        ],
        sections=[section for section in sections if section.rows],
        load_lines=list(_list_load_lines(life)),
        move_lines=list(_list_move_lines(life)),
        views=draw_axis_views(AxisScene.from_life(life)) if has_table else [],
        charts=[chart for chart in charts if chart],
        letters=label_phases(life),
        telling_phases=select_phases_to_show(life),
        tone=TONES[life.assessment],
        steps=list_formula_steps(life),
    )


def _make_figure_lines(lines: Iterable[_Row]) -> list[FigureLine]:
    """Turn rows into the plain strings that templates show, leaving out those with no value."""
    return [
        FigureLine(str(label), symbol, str(value), notes="")
        for label, symbol, value in lines
        if value
    ]


def _list_headline_rows(life: Life) -> Iterator[_Row]:
    """Yield the main results, which the summary shows as large tiles."""
    if life.life_h is not None:
        hours = format_life(life.life_h, Hours)
        if life.life_years is None:
            yield msg("Running time"), "", hours
        else:
            # Translators: stands under a life in years.
            label = msg("In service, or {hours} of running", hours=hours)
            yield label, "", format_years(life.life_years)
    percent = Percent(life.factors.reliability_percent)
    yield msg("Life, {percent} reliability", percent=percent), "", format_life(life.life_km)
    if life.life_with_preload_km is not None:
        yield msg("Life counting the preload"), "", format_life(life.life_with_preload_km)
    required = Number(life.duty.required_safety)
    if life.axis.required_static_safety:
        label = msg("Static safety; needs {required}", required=required)
    else:
        label = msg("Static safety; {required} is advised", required=required)
    yield label, "", format_static_safety(life)
    if peak := max(block.max_load_n for block in life.blocks):
        yield msg("Largest block load"), "", format_capped(peak, Force)


def _list_factor_rows(life: Life) -> Iterator[_Row]:
    factors = life.factors
    on_rating = Number(factors.hardness, factors.temperature, factors.contact, between=" / ")
    yield msg("Hardness / temperature / contact"), "fH / fT / fC", on_rating
    yield msg("Load factor"), "fW", Number(factors.load)
    percent = Percent(factors.reliability_percent)
    yield msg("Reliability of {percent}", percent=percent), "a1", Number(factors.reliability)
    yield msg("Duty"), "", life.duty.description


def _list_further_results(life: Life) -> Iterator[_Row]:
    if stop := find_max_emergency_load_n(life):
        yield msg("Block load in an emergency stop"), "", format_capped(stop, Force)
    allowable = life.allowable
    if allowable.load_n:
        yield msg("Static load limit of one block"), "", format_capped(allowable.load_n, Force)
    roll, pitch, yaw = allowable.roll_moment_nm, allowable.pitch_moment_nm, allowable.yaw_moment_nm
    if roll and pitch and yaw:
        yield (
            msg("Its limits in roll / pitch / yaw"),
            "",
            format_with_unit(Moment, roll, pitch, yaw),
        )
    yield (
        msg("Friction, without preload"),
        "",
        format_capped(life.drive.friction_n, Force, places=1),
    )
    if life.resultants:
        yield msg("Peak drive force"), "", format_capped(life.drive.peak_force_n, Force)
    if life.relubrication:
        yield msg("Regrease"), "", format_regrease_interval(life.relubrication)
    if life.rotary:
        yield msg("DN value"), "", format_without_unit(Number, life.rotary.dn_value)


def _format_given(kind: type[Number], *values: float | None) -> Number | None:
    """Format the values that are not None as one quantity, or return None if all are None."""
    given = [value for value in values if value is not None]
    return kind(*given, grouped=True, typeset=True, between=" / ") if given else None


def _list_guide_rows(life: Life) -> Iterator[_Row]:
    """Yield the ratings and sizes of the guide that the calculation used."""
    guide, basis = life.guide, RatingDistance(life.guide.rating_distance_km)
    if guide.rolling_element == "ball":
        label = msg("Dynamic rating ({distance}, balls)", distance=basis)
    else:
        label = msg("Dynamic rating ({distance}, rollers)", distance=basis)
    yield label, "C", _format_given(Force, guide.dynamic_load_n)
    yield msg("Static rating"), "C0", _format_given(Force, guide.static_load_n)
    yield msg("Ratings from"), "", guide.edition and catalog_text(guide.edition)
    yield msg("Static roll moment"), "", _format_given(Moment, guide.roll_moment_nm)
    yield msg("Static pitch moment"), "", _format_given(Moment, guide.pitch_moment_nm)
    yield msg("Static yaw moment"), "", _format_given(Moment, guide.yaw_moment_nm)
    yield msg("Dynamic torque rating"), "CT", _format_given(Moment, guide.dynamic_torque_nm)
    yield msg("Static torque rating"), "", _format_given(Moment, guide.static_torque_nm)
    if life.axis.guide:
        diameter = life.axis.guide.ball_pitch_diameter_mm
        yield msg("Ball pitch diameter"), "dm", _format_given(Length, diameter)
    yield msg("Preload"), "", _format_given(Force, guide.preload_n)
    yield msg("Block length"), "", _format_given(Length, guide.length_mm)
    if life.axis.guide and not life.axis.has_given_load:  # any other is among the assumptions
        yield msg("Ball rows below the top"), "", _format_given(Length, guide.ball_depth_mm)
    yield (
        msg("Block stiffness, as given"),
        "k",
        _format_given(Stiffness, life.axis.block_stiffness_n_um),
    )


def _list_axis_rows(life: Life) -> Iterator[_Row]:
    """Yield the inputs of the axis: its load or layout, its motion and the life required."""
    axis = life.axis
    if axis.has_given_load:
        yield msg("Load on one block"), "", _describe_given_load(axis.load) if axis.load else None
        yield msg("Torque"), "T", _format_given(Moment, axis.torque_nm)
    else:
        yield msg_in("axis", "Mounting"), "", joined(_describe_mounting(axis))
        yield msg("Layout"), "", _describe_layout(life)
        if axis.block_positions_mm:
            yield msg("Blocks at x"), "", _format_given(Travel, *sorted(axis.block_positions_mm))
        is_from_top = axis.heights_from == "block-top"
        yield (
            msg("Heights from"),
            "",
            msg("the block's top") if is_from_top else msg("the ball rows"),
        )
        yield msg("Drive at y / z"), "", _format_given(Travel, *axis.drive_at_mm or ())
    if axis.motion:
        yield from _list_motion_rows(axis.motion)
    elif life.cycle:
        yield msg("Stroke"), "", _format_given(Travel, life.cycle.stroke_mm)
        yield msg("Travel of a cycle"), "", _format_given(Travel, life.cycle.travel_mm)
        yield msg("Time of a cycle"), "", _format_given(Seconds, life.cycle.duration_s)
    yield msg("Emergency stop"), "", _format_given(Acceleration, axis.emergency_stop_m_s2)
    yield msg("Overtravel at each end"), "", _format_given(Travel, axis.overtravel_mm)
    yield msg("Temperature"), "", _format_given(Temperature, axis.temperature_c)
    if life.running_time and axis.operation:
        yield msg("Running time"), "", format_running_time(life.running_time)
    if required := list_required_lives(axis):
        yield msg("Required life"), "", all_of(required)


def _describe_mounting(axis: Axis) -> Iterator[Message]:
    """Yield the phrases that say how the axis is mounted and tilted."""
    yield _MOUNTINGS[axis.mounting or "horizontal"]
    for name, angle in (("x", axis.tilt_x_deg), ("y", axis.tilt_y_deg)):
        if angle:
            # Translators: a tilt, as in "25° about x".
            yield msg("{angle}° about {axis}", angle=format_without_unit(Number, angle), axis=name)
    if axis.moving_rail:
        yield msg("moving rail")


def _describe_layout(life: Life) -> Message:
    """Say how many rails and blocks there are, such as "2 rails with 2 blocks"."""
    count = life.blocks[-1].rail
    rails = plural("{count} rail", "{count} rails", count=count)
    # Translators: {rails} is such as "2 rails", and {count} is the blocks on each of them.
    return plural(
        "{rails} with {count} block",
        "{rails} with {count} blocks",
        count=len(life.blocks) // count,
        rails=rails,
    )


def _list_motion_rows(motion: tables.Motion) -> Iterator[_Row]:
    yield msg("Stroke"), "", _format_given(Travel, motion.stroke_mm)
    yield msg("Speed"), "", _format_given(Speed, motion.speed_m_s)
    ramps = _format_given(Acceleration, motion.acceleration_m_s2, motion.deceleration_m_s2)
    yield msg("Speeding up / slowing down"), "", ramps
    for label, rate in (
        (msg("Cycles, out and back"), motion.cycles_per_min),
        (msg("Revolutions"), motion.revolutions_per_min),
    ):
        if rate:
            yield label, "", msg("{rate}\u00a0a minute", rate=Number(rate, grouped=True))


def _describe_given_load(text: str) -> Message:
    """Describe a load that the user gave for one block: steady, stepped, linear or sine."""
    load = parse_load(text)
    peak = format_with_unit(Force, load.loads_n[-1])
    match load.profile:
        case "steady":
            return peak
        case "stepped":
            return joined(
                # Translators: one step of a load, as in "5000 N for 300 mm".
                msg(
                    "{load} for {travel}",
                    load=format_with_unit(Force, newtons),
                    travel=format_with_unit(Travel, mm),
                )
                for newtons, mm in zip(load.loads_n, load.distances_mm, strict=True)
            )
        case "linear":
            return msg(
                "{least} to {peak}, linear",
                least=format_without_unit(Force, load.loads_n[0]),
                peak=peak,
            )
        case "sine":
            return msg("{peak} peak, sine", peak=peak)
        case "half-sine":
            return msg("{peak} peak, half-sine", peak=peak)


def _list_load_lines(life: Life) -> Iterator[LoadLine]:
    effects = {force.tag: force.text for force in life.forces}
    for tag, load in life.axis.tagged_loads():
        if isinstance(load, tables.Mass):
            kind, size, place = msg("mass"), format_with_unit(Mass, load.kg, places=3), load.at_mm
        elif isinstance(load, tables.Force):
            kind, size, place = msg("force"), format_with_unit(Force, *load.n), load.at_mm
        else:
            kind, size, place = msg("moment"), format_with_unit(Moment, *load.nm), None
        name = clean_user_text(str(load.name or kind))
        between = tables.get_travel_range(load)
        yield LoadLine(tag, name, str(size), place, load.during, between, effects.get(tag, ""))


def _list_move_lines(life: Life) -> Iterator[MoveLine]:
    """Yield each move of the axis, with its largest block load and the block that bears it."""
    peaks: dict[int | None, tuple[float, int]] = {}
    for block in life.blocks:
        for phase, load in zip(life.phases, block.loads, strict=False):
            if load.equivalent_n > peaks.get(phase.move, (0, 0))[0] * _TIE:
                peaks[phase.move] = load.equivalent_n, block.number
    for number, move in enumerate(life.axis.move, start=1):
        name = clean_user_text(str(name_move(move, number)))
        yield MoveLine(number, name, move, *peaks.get(number, (None, None)))
