"""Work out the number and positions of an axis's rails and blocks."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from railcode.diagnostics import wrong_key
from railcode.messages import joined, msg, plural
from railcode.messages.quantities import Length
from railcode.sizing.axis import Axis
from railcode.spec import Spec

_MIN_SPACING_MM = 1


@dataclass(frozen=True)
class BlockLayout:
    """The positions of the blocks under the table, in mm.

    Blocks are ordered rail by rail from −y, and on each rail from −x. A spacing that is not given
    is 0.
    """

    rails: int
    rail_spacing: float
    positions: tuple[float, ...]  # the x of each block on a rail, in the axis's coordinates

    @property
    def per_rail(self) -> int:
        """The number of blocks on each rail."""
        return len(self.positions)

    @property
    def span(self) -> float:
        """The distance between the centres of the first and last block on a rail."""
        return self.positions[-1] - self.positions[0]

    @cached_property
    def gaps(self) -> list[float]:
        """The distance from each block's centre to the next one's on the same rail."""
        return [round(after - before, 9) for before, after in pairwise(self.positions)]

    @cached_property
    def centre_x(self) -> float:
        """The mean x of the blocks."""
        return math.fsum(self.positions) / self.per_rail

    @cached_property
    def places(self) -> list[tuple[float, float]]:
        """The x and y of every block, in the axis's coordinates."""
        ys = ((rail - (self.rails - 1) / 2) * self.rail_spacing for rail in range(self.rails))
        return [(x + 0.0, y + 0.0) for y in ys for x in self.positions]  # 0.0, never -0.0

    @cached_property
    def sum_xx(self) -> float:
        """Σx² of the blocks about their centre, in mm². It is 0 with one block per rail."""
        return sum((x - self.centre_x) ** 2 for x, _ in self.places)

    @cached_property
    def sum_yy(self) -> float:
        """Σy² of the blocks about their centre, in mm². It is 0 with one rail."""
        return sum(y * y for _, y in self.places)

    def corner_indexes(self) -> list[int]:
        """Return the indexes of the corner blocks.

        Load is convex in a block's position, so no block carries more than the worst corner.
        """
        total = len(self.places)
        return sorted({0, self.per_rail - 1, total - self.per_rail, total - 1})

    def count_close_blocks(self, reach: float) -> int:
        """Count the most blocks in a row whose centres are each within `reach` of the next."""
        longest = row = 1
        for gap in self.gaps:
            row = row + 1 if 0 < gap <= reach else 1
            longest = max(longest, row)
        return longest

    def rail_needed_mm(self, stroke_mm: float, block_length_mm: float) -> float:
        """Calculate the shortest rail that holds the blocks over a stroke.

        Blocks whose spacing is not given are taken to be end to end.
        """
        span = self.span or (self.per_rail - 1) * block_length_mm
        return round(stroke_mm + span + block_length_mm, 6)


def build_layout(axis: Axis, spec: Spec | None) -> BlockLayout:
    """Build the layout from the axis's keys and its order code. Raises SettingsError.

    If the load on one block is given directly, the counts and spacings are optional.
    """
    rails = _resolve_count(axis, "rails", axis.rails, spec)
    if axis.block_positions_mm:
        positions = _check_positions(axis, sorted(axis.block_positions_mm), spec)
        return BlockLayout(rails, _resolve_spacing(axis, "rail_spacing_mm", rails), positions)
    count = _resolve_count(axis, "blocks_per_rail", axis.blocks_per_rail, spec)
    across = _resolve_spacing(axis, "rail_spacing_mm", rails)
    along = _resolve_spacing(axis, "block_spacing_mm", count)
    return BlockLayout(rails, across, tuple((i - (count - 1) / 2) * along for i in range(count)))


def _check_positions(axis: Axis, positions: list[float], spec: Spec | None) -> tuple[float, ...]:
    """Check that listed block positions match the number of blocks and are far enough apart."""
    key, count = "block_positions_mm", len(positions)
    if axis.blocks_per_rail not in (None, count):
        cause = plural(
            "places {count} block, but a rail has {other}",
            "places {count} blocks, but a rail has {other}",
            count=count,
            other=axis.blocks_per_rail,
        )
        raise wrong_key(key, cause)
    _resolve_count(axis, key, count, spec)
    if any(after - before < _MIN_SPACING_MM for before, after in pairwise(positions)):
        cause = msg("blocks should be {least} or more apart", least=Length(_MIN_SPACING_MM))
        raise wrong_key(key, cause)
    return tuple(positions)


def _resolve_count(axis: Axis, key: str, given: int | None, spec: Spec | None) -> int:
    """Return the number of rails or of blocks per rail, on which the axis and code must agree."""
    coded = (spec.rails_per_axis if key == "rails" else spec.blocks_per_rail) if spec else None
    if spec and given and coded and given != coded:
        cause = msg(
            "the axis has {given}, but {code} has {coded}", given=given, code=spec.code, coded=coded
        )
        if key == "rails":
            cause = joined([cause, msg("a code for two rails ends in -II")], "; ")
        raise wrong_key(key, cause)
    if given or coded or axis.has_given_load:
        return given or coded or 1
    raise wrong_key(key, msg("is required, unless an assembly code gives it"))


def _resolve_spacing(axis: Axis, key: str, count: int) -> float:
    """Return the spacing of `count` rails or blocks, or 0 where none is needed."""
    spacing: float | None = getattr(axis, key)
    if count == 1 or (spacing is None and axis.has_given_load):
        return 0
    if spacing is not None and spacing >= _MIN_SPACING_MM:
        return spacing
    if key == "rail_spacing_mm":
        cause = plural(
            "a spacing of {least} or more is required for {count} rail",
            "a spacing of {least} or more is required for {count} rails",
            count=count,
            least=Length(_MIN_SPACING_MM),
        )
    else:
        cause = plural(
            "a spacing of {least} or more is required for {count} block",
            "a spacing of {least} or more is required for {count} blocks",
            count=count,
            least=Length(_MIN_SPACING_MM),
        )
    raise wrong_key(key, cause)
