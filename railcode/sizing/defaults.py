"""Fill in what an axis leaves out, and record each default as an assumption for the reader."""

from collections.abc import Iterable
from statistics import fmean
from typing import NamedTuple

from railcode.catalog import Catalog, rows
from railcode.catalog.model import key_of
from railcode.catalog.rows import Row
from railcode.diagnostics import wrong_key
from railcode.messages import Message, Text, catalog_text, msg, plural
from railcode.messages.quantities import Force, Hours, Number, Percent, Speed, Temperature
from railcode.sizing.axis import Axis
from railcode.sizing.axis.given_load import is_given_as_mass
from railcode.sizing.axis.model import OUT_AND_BACK, make_choice_error
from railcode.sizing.axis.tables import normalize_keyword
from railcode.sizing.loads.layout import BlockLayout
from railcode.sizing.models import Assumption, Duty, Factors, Ratings, RunningTime

AssumedTexts = dict[str, Text]  # what was assumed, by the key that was not given


def make_assumptions(assumed: Iterable[tuple[str, Text]]) -> tuple[Assumption, ...]:
    """Turn pairs of a key and its text into the `Assumption` objects of a result."""
    return tuple(Assumption(key=key, text=text) for key, text in assumed)


def find_inherited_source(catalog: Catalog, table: str, row: Row) -> Message | None:
    """Return the title of the document that an inherited row comes from.

    Returns None if the row is the catalog's own, and not from the catalog that it extends.
    """
    inherited = catalog.base.table(table) if catalog.base else None
    if inherited is None or inherited.get(*key_of(row)) is not row:
        return None
    return catalog_text(inherited.get_document(row))


def with_source(text: Text, source: Message | None) -> Text:
    """Add "(from the ...)" to a text, unless `source` is None."""
    # Translators: {source} is the title of a catalog.
    return msg("{text} (from the {source})", text=text, source=source) if source else text


def list_axis_assumptions(axis: Axis) -> AssumedTexts:
    """List what is assumed about the loads and the motion where the axis leaves keys out."""
    assumed: AssumedTexts = (
        {}
        if axis.has_given_load
        else _list_table_assumptions(axis) | _list_motion_assumptions(axis)
    )
    if axis.load and is_given_as_mass(axis.load):
        assumed["load"] = msg("a load given as a mass is converted to its weight")
    if not axis.has_stroke:
        assumed["motion.stroke_mm"] = msg("the stroke fits the rail, and is not a short one")
    return assumed


def _list_table_assumptions(axis: Axis) -> AssumedTexts:
    """List what is assumed about the mounting, the drive and the masses."""
    assumed: AssumedTexts = {}
    if axis.mounting is None:
        assumed["mounting"] = msg("the axis is horizontal, with the table above the rails")
    if axis.drive_at_mm is None:
        assumed["drive_at_mm"] = msg("the drive pushes at y = 0, level with the ball rows")
    if axis.loads and not axis.mass:
        assumed["mass"] = msg("the table weighs nothing")
    elif axis.moving_rail:
        assumed["mass"] = msg("the masses include the moving rails")
    names = {move.name for move in axis.move} & set(OUT_AND_BACK)
    if any(load.during in names for load in axis.loads):
        assumed["during"] = msg(
            "a load that acts forward or on return does so in every move that way, "
            "whatever the moves are named"
        )
    return assumed


def _list_motion_assumptions(axis: Axis) -> AssumedTexts:
    """List what is assumed about speed, acceleration and the emergency stop."""
    assumed: AssumedTexts = {}
    motion, mirrored = axis.motion, msg("deceleration equals acceleration")
    if axis.move:
        if any(move.acceleration_m_s2 and not move.deceleration_m_s2 for move in axis.move):
            assumed["move.deceleration_m_s2"] = mirrored
    elif motion is None or not (motion.acceleration_m_s2 or motion.deceleration_m_s2):
        assumed["motion.acceleration_m_s2"] = msg("inertia is left out")
    else:
        if motion.acceleration_m_s2 is None:
            assumed["motion.acceleration_m_s2"] = msg("acceleration equals deceleration")
        if motion.deceleration_m_s2 is None:
            assumed["motion.deceleration_m_s2"] = mirrored
        if motion.speed_m_s is None:
            assumed["motion.speed_m_s"] = msg("the table speeds up until it must slow down")
    if axis.mass and axis.emergency_stop_m_s2 is None:
        assumed["emergency_stop_m_s2"] = msg("there is no emergency stop")
    return assumed


def find_contact_factor(catalog: Catalog, blocks: int) -> rows.ContactFactor | None:
    """Find the catalog's contact factor fC for this many blocks in close contact."""
    fitting = (row for row in catalog.contact_factors if row.blocks <= blocks)
    return min(fitting, key=lambda row: row.factor, default=None)


def find_duty_source(catalog: Catalog, name: str) -> Message | None:
    """Return the title of the document that a duty comes from, or None for the catalog's own."""
    if general := catalog.general_duties.get(name):
        return catalog_text(catalog.general_duties.get_document(general))
    return find_inherited_source(catalog, "duties", catalog.duties[name])


def _match_choice(key: str, given: str, choices: Iterable[str]) -> str:
    """Return the choice that the user's word names, ignoring case. Raises SettingsError if none."""
    names = list(choices)
    alike = (name for name in names if normalize_keyword(name) == normalize_keyword(given))
    if name := given if given in names else next(alike, None):
        return name
    raise make_choice_error(key, names, given)


class Defaults(NamedTuple):
    """Looks up the values that an axis may leave out, and records each default in `assumed`."""

    axis: Axis
    catalog: Catalog
    assumed: AssumedTexts

    def factors(self, guide: Ratings, layout: BlockLayout, speed: float | None) -> Factors:
        """Return the factors of the life formula: those of the axis, or else the defaults."""
        axis, method = self.axis, self.catalog.method
        if axis.hardness_factor is None:
            band = Number(*method.full_hardness_hrc, between=None)
            self.assumed["hardness_factor"] = msg("fH = 1, as for HRC {band}", band=band)
        if axis.temperature_factor is None:
            hottest = Temperature(method.full_rating_up_to_c)
            self.assumed["temperature_factor"] = msg("fT = 1, as for up to {limit}", limit=hottest)
        contact = axis.contact_factor or self._choose_contact_factor(guide, layout)
        load = axis.load_factor or self._choose_load_factor(speed)
        percent, reliability = self._choose_reliability()
        return Factors(
            hardness=axis.hardness_factor or 1,
            temperature=axis.temperature_factor or 1,
            contact=contact,
            load=load,
            reliability=reliability,
            reliability_percent=percent,
        )

    def _choose_contact_factor(self, guide: Ratings, layout: BlockLayout) -> float:
        """Choose fC by how many blocks in a row are in close contact."""
        close = (guide.length_mm or 0) * (1 + self.catalog.method.close_contact_gap_share)
        count = layout.count_close_blocks(close)
        row = find_contact_factor(self.catalog, count) if count > 1 else None
        if row is None:
            self.assumed["contact_factor"] = msg(
                "fC = 1, as for blocks that are not in close contact"
            )
            return 1
        text = plural(
            "fC = {factor}, for {count} block in close contact",
            "fC = {factor}, for {count} blocks in close contact",
            count=count,
            factor=Number(row.factor),
        )
        source = find_inherited_source(self.catalog, "contact_factors", row)
        self.assumed["contact_factor"] = with_source(text, source)
        return row.factor

    def _choose_load_factor(self, speed: float | None) -> float:
        """Choose fW as the top of the catalog's range for a speed in m/s."""
        if speed is None:
            self.assumed["load_factor"] = msg(
                "fW = 1, as no speed is given: no allowance for vibration"
            )
            return 1
        bands = (b for b in self.catalog.load_factors if speed <= (b.up_to_m_s or speed))
        band = min(bands, key=lambda each: each.max_factor, default=None)
        if band is None:
            cause = msg("is required, as the catalog has none for {speed}", speed=Speed(speed))
            raise wrong_key("load_factor", cause)
        text = msg(
            "fW = {factor}, the top of the band of {band} for {speed}",
            factor=Number(band.max_factor),
            band=Number(band.min_factor, band.max_factor, between=None),
            speed=Speed(speed, places=2),
        )
        source = find_inherited_source(self.catalog, "load_factors", band)
        self.assumed["load_factor"] = with_source(text, source)
        return band.max_factor

    def _choose_reliability(self) -> tuple[float, float]:
        """Return the lowest listed reliability that is enough, in percent, and its factor a1."""
        wanted = self.axis.reliability_percent
        enough = [row for row in self.catalog.reliability_factors if row.percent >= (wanted or 0)]
        if not enough:
            raise wrong_key("reliability_percent", msg("the catalog has no factor for it"))
        row = min(enough, key=lambda each: each.percent)
        if wanted is None:
            self.assumed["reliability_percent"] = msg(
                "{percent} of blocks reach the life", percent=Percent(row.percent)
            )
        elif row.percent != wanted:
            self.assumed["reliability_percent"] = msg(
                "{wanted} has no published factor, so that of {used} is used",
                wanted=Percent(wanted),
                used=Percent(row.percent),
            )
        return row.percent, row.factor

    def duty(self) -> Duty:
        """Return the axis's duty (the catalog's first by default) and the safety it needs."""
        duties = {row.duty: row for row in (*self.catalog.duties, *self.catalog.general_duties)}
        row = duties[_match_choice("duty", self.axis.duty or next(iter(duties), ""), duties)]
        required = self.axis.required_static_safety
        if self.axis.duty is None and required is None:
            # Translators: {duty} is a catalog's description, such as "moving, normal load".
            text = msg(
                "the duty is {duty}, for which a static safety of {safety} is advised",
                duty=catalog_text(row.description),
                safety=Number(row.max_safety),
            )
            self.assumed["duty"] = with_source(text, find_duty_source(self.catalog, row.duty))
        return Duty(
            name=row.duty,
            description=catalog_text(row.description),
            safety_band=(row.min_safety, row.max_safety),
            required_safety=required or row.max_safety,
        )

    def running_time(self) -> RunningTime | None:
        """Return how much the axis runs, or None if it says nothing of that and needs no years."""
        given, method = self.axis.operation, self.catalog.method
        if given is None and self.axis.required_life_years is None:
            return None
        hours, days = (given.hours_per_day, given.days_per_year) if given else (None, None)
        if hours is None:
            hours = method.hours_per_day
            text = msg("the axis runs {hours} a day", hours=Hours(hours))
            self.assumed["operation.hours_per_day"] = text
        if days is None:
            days = method.days_per_year
            text = msg("the axis runs {days} days a year", days=Number(days))
            self.assumed["operation.days_per_year"] = text
        return RunningTime(hours_per_day=hours, days_per_year=days)

    def friction_coefficient(self) -> float:
        """Return the axis's friction coefficient, or else the middle of the catalog's range."""
        catalog, kind = self.catalog, self.axis.guide.type if self.axis.guide else None
        kinds = (each.guide_type for each in catalog.friction)
        row = catalog.friction[_match_choice("guide.type", kind, kinds)] if kind else None
        if self.axis.friction_coefficient is not None:
            return self.axis.friction_coefficient
        usual = catalog.method.friction_coefficient
        band = (row.min_coefficient, row.max_coefficient) if row else usual
        text = msg(
            "µ = {coefficient}, the middle of {band}",
            coefficient=Number(fmean(band), places=5),
            band=Number(*band, places=5, between=None),
        )
        owner = catalog
        while owner.base and owner.base.method.friction_coefficient == usual:
            owner = owner.base
        source = None if row or owner is catalog else owner.worded_title
        self.assumed["friction_coefficient"] = with_source(text, source)
        return fmean(band)

    def seal_drag_n(self, guide: Ratings) -> float:
        """Return the drag of one block's seals in N: the guide's own, or else a typical value."""
        if guide.seal_drag_n is not None:
            return guide.seal_drag_n
        usual = self.catalog.method.seal_drag_n
        self.assumed["guide.seal_drag_n"] = msg(
            "seal drag is {force} per block, as no figure is published", force=Force(usual)
        )
        return usual
