"""Try one block of the catalog on an axis: build its order code, and check it."""

import itertools
import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from railcode.catalog import rows
from railcode.checking.nearest_valid import CodeFixer
from railcode.diagnostics import Diagnostic, Finding
from railcode.fields import OPTION_FIELDS, OrderCode
from railcode.messages import Message, Text, msg
from railcode.messages.quantities import Length
from railcode.rules import Rulebook
from railcode.sizing import rule_ids as ids
from railcode.sizing.axis import Axis
from railcode.sizing.case import Case, build_case
from railcode.sizing.diagnosis import diagnose_as_given
from railcode.sizing.diagnosis.input_rules import diagnose_missing_load
from railcode.sizing.diagnosis.motion_rules import assume_least_acceleration
from railcode.sizing.loads.layout import BlockLayout
from railcode.sizing.loads.motion import Cycle
from railcode.sizing.result_text import format_life_in, format_safety
from railcode.sizing.selection_models import Wishes
from railcode.spec import build_spec


class CodeBuilder(NamedTuple):
    """Builds the order code that puts a block on the axis, with the options that were asked for."""

    axis: Axis
    wishes: Wishes
    layout: BlockLayout
    cycle: Cycle
    rulebook: Rulebook
    overtravel_mm: float
    allow_joints: bool

    def build_code(self, block: rows.Block) -> tuple[OrderCode, list[Finding]]:
        """Return the first valid code for a block, or else the one with the fewest errors.

        The code's errors are returned with it.
        """
        nearest, attempts = CodeFixer(self.rulebook, self.allow_joints), []
        for code in self._generate_codes(block):
            attempts.append((code, nearest.find_errors(code)))
            if not attempts[-1][1]:
                break
        return min(attempts, key=lambda attempt: len(attempt[1]))

    def _generate_codes(self, block: rows.Block) -> Iterator[OrderCode]:
        """Yield the codes to try for a block, the preferred one first."""
        catalog, wishes, axis = self.rulebook.catalog, self.wishes, self.axis
        options: dict[str, Any] = {field: wishes.symbol(field) for field in OPTION_FIELDS}
        if (axis.temperature_c or 0) > catalog.facts.max_temperature_c and not options["end_plate"]:
            hottest = catalog.hottest_end_plate()
            options["end_plate"] = hottest.symbol if hottest else None
        code = OrderCode("assembly", block.series, block.size, block.block_type, **options)
        code = code._replace(count=self.layout.per_rail, rails=self.layout.rails)
        preloads = (
            [preload] if (preload := wishes.symbol("preload")) else self.rulebook.usual_preloads
        )
        if self.cycle.stroke_mm is None:
            yield from (code._replace(preload=each).extract_part("block") for each in preloads)
            return
        grades = [grade] if (grade := wishes.symbol("accuracy")) else catalog.symbols_of("accuracy")
        lengths = self._list_rail_lengths(code, self.cycle.stroke_mm + 2 * self.overtravel_mm)
        for length, grade, preload in itertools.product(lengths, grades, preloads):
            yield code._replace(length_mm=length, preload=preload, accuracy=grade)

    def _list_rail_lengths(self, code: OrderCode, travel_mm: float) -> list[int]:
        """List the rail lengths to try for a travel, in order of preference.

        They are the shortest standard rail, one cut to whole hole pitches, and one cut to the
        millimetre.
        """
        subject = self.rulebook.get_model_data(code)
        assert subject.rail
        needed = self.layout.rail_needed_mm(
            travel_mm, self.rulebook.get_block_length(code).length_mm
        )
        ends, pitch = 2 * subject.rail.end_distance_mm, subject.rail.pitch_mm
        on_pitch = ends + max(math.ceil((needed - ends) / pitch), 1) * pitch
        standard = [length for length in subject.standard_lengths_mm if length >= needed][:1]
        return list(dict.fromkeys([*standard, math.ceil(on_pitch), math.ceil(needed)]))


class Shortfall(NamedTuple):
    """A requirement that a guide misses, and the change that would let it pass."""

    requirement: str
    message: Text
    change: Message | None = None
    ratio: float = 1  # what is needed over what there is, measured as a load or a size


class Trial(NamedTuple):
    """The outcome of trying one block on an axis."""

    block: rows.Block
    code: OrderCode
    code_errors: list[Finding]
    case: Case
    assumes_acceleration: bool  # the axis gave no acceleration, so the least possible one is used
    diagnostics: list[Diagnostic]
    missing_load: list[Diagnostic]  # warnings that the loads do not reach the blocks
    shortfalls: list[Shortfall]

    @property
    def is_suitable(self) -> bool:
        """Whether the block has a valid code and meets every requirement."""
        return not (self.code_errors or self.shortfalls)


def try_block(block: rows.Block, builder: CodeBuilder) -> Trial:
    """Build a code for a block, size it on the axis, and collect the requirements it misses."""
    code, errors = builder.build_code(block)
    # A code that cannot be made is still sized, as a bare model, to find the nearest.
    sized = OrderCode("model", block.series, block.size, block.block_type) if errors else code
    case = build_case(
        builder.axis, build_spec(sized, builder.rulebook), builder.rulebook.catalog, builder.cycle
    )
    accelerated, acceleration_warning = assume_least_acceleration(case)
    case = accelerated if acceleration_warning else case
    found = [*filter(None, [acceleration_warning]), *diagnose_as_given(case)]
    failed = [each for each in found if each.severity == "error" or each.rule == ids.STATIC_SAFETY]
    shortfalls = [
        *_check_size_limits(block, builder.wishes),
        *(_make_shortfall(each, case) for each in failed),
    ]
    missing_load = list(diagnose_missing_load(accelerated))
    return Trial(
        block, code, errors, case, bool(acceleration_warning), found, missing_load, shortfalls
    )


def _check_size_limits(block: rows.Block, wishes: Wishes) -> Iterator[Shortfall]:
    """Yield a shortfall if the block is too high, and one if it is too wide."""
    if (limit := wishes.max_height_mm) and block.height_mm > limit:
        size = Length(block.height_mm)
        message = msg(
            "its height is {size}, above the limit of {limit}", size=size, limit=Length(limit)
        )
        change = msg("allow a height of {size}", size=size)
        yield Shortfall("max_height_mm", message, change, block.height_mm / limit)
    if (limit := wishes.max_width_mm) and block.width_mm > limit:
        size = Length(block.width_mm)
        message = msg(
            "its width is {size}, above the limit of {limit}", size=size, limit=Length(limit)
        )
        change = msg("allow a width of {size}", size=size)
        yield Shortfall("max_width_mm", message, change, block.width_mm / limit)


def _make_shortfall(found: Diagnostic, case: Case) -> Shortfall:
    """Turn a failed rule into a shortfall, with the change that would satisfy it, if any."""
    guide, layout = case.guide, case.layout
    plain = Shortfall(found.rule, found.message)
    if found.rule == ids.LIFE_TOO_SHORT:
        worst = max(case.list_missed_lives(case.life_km), key=lambda m: m.required / m.reached)
        life = format_life_in(worst.reached, worst.unit)
        ratio = (worst.required / worst.reached) ** (1 / guide.exponent)
        return plain._replace(change=msg("accept a life of {life}", life=life), ratio=ratio)
    if found.rule == ids.STATIC_SAFETY and (safety := case.static_safety):
        change = msg("accept a static safety of {safety}", safety=format_safety(safety))
        ratio = case.duty.required_safety / safety
        return plain._replace(change=change if safety >= 1 else None, ratio=ratio)
    if found.rule == ids.BLOCKS_OVERLAP and guide.length_mm and guide.width_mm:
        pairs = (
            (guide.length_mm, min(layout.gaps, default=0)),
            (guide.width_mm, layout.rail_spacing),
        )
        change = msg(
            "space the blocks by {length} or more, and the rails by {width} or more",
            length=Length(guide.length_mm),
            width=Length(guide.width_mm),
        )
        return plain._replace(change=change, ratio=max(size / gap for size, gap in pairs if gap))
    return plain
