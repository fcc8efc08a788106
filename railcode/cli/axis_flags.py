"""The flags of `life` and `select` that each set one key of an axis file."""

from collections.abc import Callable, Container, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple

import click

from railcode.cli.locale_options import warn_of_missing_units
from railcode.diagnostics import SettingsError
from railcode.sizing.axis.given_load import LOAD_EXAMPLES

Command = Callable[..., Any]

# The metric unit for each key suffix, where a user who works in inches would use another unit.
_METRIC_UNITS = {
    "_mm": "mm",
    "_m_s": "m/s",
    "_m_s2": "m/s²",
    "_c": "°C",
    "life_km": "km",
    "_n": "N",
    "_nm": "N·m",
}


class Flag(NamedTuple):
    """A command-line flag, named without its dashes, and the dotted axis key that it sets."""

    name: str
    key: str
    help: str
    metavar: str = "N"

    @property
    def argument(self) -> str:
        """The name of the keyword argument in which click passes the flag's value."""
        return self.name.replace("-", "_")

    @property
    def metric_unit(self) -> str:
        """The unit of a number that is typed without one, or "" if inch users use the same unit."""
        return next((unit for end, unit in _METRIC_UNITS.items() if self.key.endswith(end)), "")


AXIS_FLAGS = (
    Flag("stroke", "motion.stroke_mm", "Stroke in mm, or with its unit: 1.2m, 40in."),
    Flag("speed", "motion.speed_m_s", "Speed in m/s, which sets the default fW. Needs --stroke."),
    Flag("acceleration", "motion.acceleration_m_s2", "In m/s², or such as 2g."),
    Flag("cycles-per-min", "motion.cycles_per_min", "Moves out and back a minute."),
    Flag("mounting", "mounting", "horizontal, inverted, wall or vertical.", "NAME"),
    Flag("rails", "rails", "The number of rails."),
    Flag("blocks-per-rail", "blocks_per_rail", "The number of blocks on each rail."),
    Flag("block-spacing", "block_spacing_mm", "Between the blocks' centres, in mm."),
    Flag("overtravel", "overtravel_mm", "Spare travel at each end, in mm."),
    Flag("load-factor", "load_factor", "The allowance for vibration and shock, fW."),
    Flag("hardness-factor", "hardness_factor", "The raceways' hardness factor, fH."),
    Flag("temperature-factor", "temperature_factor", "The temperature factor, fT."),
    Flag("contact-factor", "contact_factor", "The factor for blocks in close contact, fC."),
    Flag("temperature", "temperature_c", "The working temperature, in °C."),
    Flag("reliability", "reliability_percent", "90 to 99 %."),
    Flag("duty", "duty", "moving, moving-impact, stationary or stationary-impact.", "NAME"),
    Flag("life-km", "required_life_km", "The life required, in km."),
    Flag("life-h", "required_life_h", "The life required, in hours."),
    Flag("life-years", "required_life_years", "The life required, in years of service."),
    Flag("hours-per-day", "operation.hours_per_day", "For the life in years."),
    Flag("days-per-year", "operation.days_per_year", "For the life in years."),
    Flag("static-safety", "required_static_safety", "The static safety required."),
)
LIFE_FLAGS = (
    *AXIS_FLAGS,
    Flag("dynamic-load", "guide.dynamic_load_n", "Another guide's C, in N."),
    Flag("static-load", "guide.static_load_n", "Its C0, in N."),
    Flag("roll-moment", "guide.roll_moment_nm", "Its static roll moment, in N·m."),
    Flag("pitch-moment", "guide.pitch_moment_nm", "Its static pitch moment, in N·m."),
    Flag("yaw-moment", "guide.yaw_moment_nm", "Its static yaw moment, in N·m."),
    Flag("rolling-element", "guide.rolling_element", "ball or roller.", "NAME"),
    Flag("rating-distance", "guide.rating_distance_km", "The basis of its C: 50 or 100 km."),
    Flag("guide-type", "guide.type", "For friction: slide-guide, ball-spline, ...", "NAME"),
    Flag("dynamic-torque", "guide.dynamic_torque_nm", "A ball spline's CT, in N·m."),
    Flag("torque", "torque_nm", "The torque on that spline, in N·m."),
    Flag("ball-pitch-diameter", "guide.ball_pitch_diameter_mm", "A turning bushing's dm, in mm."),
    Flag("rpm", "motion.revolutions_per_min", "That bushing's revolutions a minute."),
)


def flag_options(flags: tuple[Flag, ...]) -> Callable[[Command], Command]:
    """Return a decorator that adds these flags, and `--load`, to a command."""

    def add(command: Command) -> Command:
        for flag in reversed(flags):
            click.option(f"--{flag.name}", metavar=flag.metavar, help=flag.help)(command)
        text = f"The load on one block: {', '.join(LOAD_EXAMPLES[:-1])} or {LOAD_EXAMPLES[-1]}."
        return click.option("--load", metavar="N", multiple=True, is_eager=True, help=text)(command)

    return add


def pop_axis_keys(arguments: dict[str, Any], flags: tuple[Flag, ...]) -> dict[str, Any]:
    """Remove the flags' values from a command's arguments, and return them as nested axis keys.

    It also warns a user who works in inches of each number that has no unit.
    """
    keys: dict[str, Any] = {}
    if steps := arguments.pop("load"):
        # Joined by a comma, 5 and 3 would be a load of 5,3.
        keys["load"] = ("," if all("@" in step for step in steps) else ";").join(steps)
    typed = {f"--{flag.name}": (arguments[flag.argument], flag.metric_unit) for flag in flags}
    load_unit = "N@mm" if "@" in keys.get("load", "") else "N"
    warn_of_missing_units({"--load": (keys.get("load"), load_unit), **typed})
    for flag in flags:
        if (value := arguments.pop(flag.argument)) is not None:
            table, _, name = flag.key.rpartition(".")
            (keys.setdefault(table, {}) if table else keys)[name] = value
    return keys


@contextmanager
def name_flags_in_errors(
    flags: Mapping[str, str], keys: Mapping[str, Any], *, has_file: bool
) -> Iterator[None]:
    """Rewrite a SettingsError from the block so that it names flags instead of axis keys.

    `flags` maps keys to flags, and `keys` holds what the flags set. If there is an axis file, a key
    that no flag set keeps its name.
    """
    given = {*keys, *(f"{t}.{k}" for t in keys if isinstance(keys[t], dict) for k in keys[t])}
    try:
        yield
    except SettingsError as error:
        to_rename: Container[str] = given & set(flags) if has_file else flags
        if has_file and not any(wrong.key in to_rename for wrong in error.problems):
            raise
        raise SettingsError(
            wrong._replace(key=flags[wrong.key]) if wrong.key in to_rename else wrong
            for wrong in error.problems
        ) from error


def map_keys_to_flags(flags: tuple[Flag, ...]) -> dict[str, str]:
    """Map each axis key to the flag that sets it, such as `motion.stroke_mm` to `--stroke`."""
    return {"load": "--load"} | {flag.key: f"--{flag.name}" for flag in flags}
