"""Find the SBC codes that can replace another maker's guide, and rank them.

A block's footprint is its height, width and hole spacings. A replacement has the same footprint as
the original. It is a drop-in if it also bolts to the same bed and table with no machining.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from railcode import diagnostics as ids
from railcode.catalog import Catalog, rows
from railcode.diagnostics import Finding
from railcode.fields import END_DISTANCES, OrderCode
from railcode.makers.conversion import compare_symbols, convert, translate_fields
from railcode.makers.descriptions import list_conditions
from railcode.makers.differences import Change, compare_figures
from railcode.makers.figures import collect_code_figures, collect_guide_figures
from railcode.makers.fit import list_fit_checks
from railcode.makers.guides import ForeignGuide
from railcode.makers.strength import Ratios, Strength, compute_ratios
from railcode.messages import Text
from railcode.rules import Rulebook
from railcode.spec.original import GuideFigures

MOST_NEAREST = 3  # how many to offer if no block has the same footprint
# A note that a catalog figure is disputed matters to a replacement only for these figures.
_COMPARED_FIGURES = frozenset({"block.thread", "block.dynamic_load_n", "block.static_load_n"})


class Replacement(NamedTuple):
    """An SBC code that can replace a guide, and how it differs from that guide."""

    code: OrderCode
    figures: GuideFigures
    ratios: Ratios
    changes: list[Change]  # the most serious first
    remarks: list[Text]  # the catalog's warnings and notes on the code
    conditions: tuple[Text, ...] = ()  # to be confirmed before ordering

    @property
    def strength(self) -> Strength:
        """How its load ratings compare with the original's. Headlines and colours follow this."""
        return self.ratios.strength

    @property
    def is_weaker(self) -> bool:
        """Whether it has a shorter life or a lower static load rating, by however little."""
        return any(change.is_weakness for change in self.changes)

    @property
    def obstacles(self) -> int:
        """The number of changes that prevent it from being a drop-in."""
        return sum(change.prevents_drop_in for change in self.changes)

    @property
    def is_drop_in(self) -> bool:
        """Whether it bolts to the same bed and table with no machining."""
        return not self.obstacles

    @property
    def rank(self) -> tuple[object, ...]:
        """A key that sorts the best replacement first.

        Drop-ins come first. Among them, the equivalent or stronger block that needs the least extra
        room comes first, and the weaker ones follow with the strongest first.
        """
        length, is_too_weak = self.figures.length_mm, self.strength == "weaker"
        by_strength = (-self.ratios.life, -self.ratios.static, length)
        # Blocks that are about as long as the original, or shorter, all count as the same length.
        needs_room = any(
            change.kind == "block-length" and change.is_worse and not change.is_minor
            for change in self.changes
        )
        by_size = (length if needs_room else 0, self.is_weaker, length, self.ratios.life)
        features = sum(change.kind == "feature" for change in self.changes)
        return self.obstacles, is_too_weak, by_strength if is_too_weak else by_size, features


def find_replacements(
    guide: ForeignGuide, rulebook: Rulebook, *, allow_joints: bool
) -> list[Replacement]:
    """Return the SBC codes whose block has the same footprint as the guide's, best first."""
    old = collect_guide_figures(guide)
    footprint = get_footprint(old)
    blocks = [block for block in rulebook.catalog.blocks if get_footprint(block) == footprint]
    found = _build_replacements(blocks, guide, old, rulebook, allow_joints)
    return sorted(found, key=lambda each: each.rank)


def find_nearest(
    guide: ForeignGuide, rulebook: Rulebook, *, allow_joints: bool
) -> list[Replacement]:
    """Return the few SBC codes that come closest, for a guide whose footprint no SBC block has."""
    old = collect_guide_figures(guide)
    for blocks in group_blocks_by_distance(old, rulebook.catalog):
        if found := list(_build_replacements(blocks, guide, old, rulebook, allow_joints)):
            return sorted(found, key=lambda each: each.rank)[:MOST_NEAREST]
    return []


def get_footprint(block: rows.Block | GuideFigures) -> tuple[float, float, float, float]:
    """Return a block's height, width and two hole spacings. A missing spacing is 0."""
    across, along = block.hole_spacing_across_mm, block.hole_spacing_along_mm
    return block.height_mm, block.width_mm, across or 0, along or 0


def group_blocks_by_distance(old: GuideFigures, catalog: Catalog) -> list[list[rows.Block]]:
    """Group the SBC blocks with other footprints by how much they differ, nearest group first.

    Blocks on a rail of the same width come first, since the bed costs more to change than the
    table. Next comes the sum of the differences, in which the height counts twice.
    """
    groups: dict[tuple[float, float], list[rows.Block]] = {}
    for block in catalog.blocks:
        differences = [
            abs(a - b) for a, b in zip(get_footprint(block), get_footprint(old), strict=True)
        ]
        rail = catalog.rails[catalog.rail_series(block.series), block.size]
        if any(differences):
            distance = (abs(rail.width_mm - old.rail_width_mm), differences[0] + sum(differences))
            groups.setdefault(distance, []).append(block)
    # Any other rail width needs a new bed, so those groups are sorted by their total difference.
    return [groups[key] for key in sorted(groups, key=lambda key: (key[0] > 0, sum(key)))]


def select_remarks(findings: Iterable[Finding]) -> list[Text]:
    """Return the messages of the findings, except disputes about figures that are not compared."""
    return [
        finding.message
        for finding in findings
        if finding.rule != ids.DISPUTED_FIGURE or _COMPARED_FIGURES.intersection(finding.figures)
    ]


def _build_replacements(
    blocks: Iterable[rows.Block],
    guide: ForeignGuide,
    old: GuideFigures,
    rulebook: Rulebook,
    allow_joints: bool,
) -> Iterator[Replacement]:
    """Yield a replacement for each of these blocks that the catalog sells."""
    catalog, wanted = rulebook.catalog, translate_fields(guide, old, rulebook)
    for block in blocks:
        rail = catalog.rails[catalog.rail_series(block.series), block.size]
        fields = wanted if rail.pitch_mm == old.pitch_mm else wanted | {END_DISTANCES: None}
        if conversion := convert(fields, block, rulebook, allow_joints=allow_joints):
            with_mounting = _add_rail_mounting(conversion.code, fields, rulebook)
            new = collect_code_figures(with_mounting, rulebook)
            ratios = compute_ratios(old, None, new, block.series, catalog)
            changes = [
                *compare_figures(old, new, ratios),
                *compare_symbols(guide, conversion, catalog),
            ]
            changes.sort(key=lambda change: change.sort_key)
            remarks = select_remarks(conversion.findings)
            conditions = (*list_conditions(guide, old, new), *list_fit_checks(old, new))
            yield Replacement(conversion.code, new, ratios, changes, remarks, conditions)


def _add_rail_mounting(code: OrderCode, wanted: dict[str, object], rulebook: Rulebook) -> OrderCode:
    """Add the wanted rail mounting to a block's code, only for comparing the figures.

    A block's code cannot say how its rail is mounted, but that rail can be ordered separately.
    """
    if code.kind == "block" and rulebook.get_model_data(code).bottom_rail:
        return code.with_field("rail_mounting", wanted.get("rail_mounting"))
    return code
