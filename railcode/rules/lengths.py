"""The rules that need arithmetic: rail length, hole pattern, joints, fit and bellows ratio.

All lengths are in mm.
"""

import math
from typing import NamedTuple

from railcode import diagnostics as ids
from railcode.catalog import rows
from railcode.catalog.manifest import Facts
from railcode.catalog.rows import Rail
from railcode.diagnostics import Finding
from railcode.fields import END_DISTANCES, LENGTHENING_FIELDS, OrderCode
from railcode.messages import Message, joined, msg, plural, with_page_variant
from railcode.messages.quantities import Length, Metres, Number

EPSILON_MM = 1e-6


class HolePattern(NamedTuple):
    """The number of holes along a rail, and the distances from its two ends to the nearest."""

    total: int
    ends_mm: tuple[float, float]


class JointedPiece(NamedTuple):
    """One piece of a rail that is butt-jointed from several."""

    length_mm: float
    holes: int


def compute_hole_pattern(
    rail: Rail, length_mm: int, ends_mm: tuple[float, float] | None
) -> HolePattern | None:
    """Return a rail's hole pattern, or None if the given end distances do not match the pitch.

    It solves L = (holes − 1) × F + G1 + G2. With no end distances given, the two are equal, and the
    rail has as many holes as the minimum end distance allows.
    """
    if ends_mm is None:
        usable_mm = length_mm - 2 * rail.min_end_distance_mm
        pitches = math.floor(usable_mm / rail.pitch_mm + EPSILON_MM)
        end = (length_mm - pitches * rail.pitch_mm) / 2
        return HolePattern(pitches + 1, (end, end))
    between = length_mm - ends_mm[0] - ends_mm[1]
    pitches = round(between / rail.pitch_mm)
    if abs(between - pitches * rail.pitch_mm) > EPSILON_MM:
        return None
    return HolePattern(pitches + 1, ends_mm)


def split_into_pieces(
    holes: HolePattern, pitch_mm: float, longest_mm: int, min_holes: int
) -> list[JointedPiece] | None:
    """Split a long rail into the fewest pieces, as equal as possible.

    Each joint is midway between two holes. Return None if a piece would have too few holes.
    """
    first, last = (end - pitch_mm / 2 for end in holes.ends_mm)
    for count in range(2, holes.total // min_holes + 1):
        extras = [first, *[0.0] * (count - 2), last]
        capacity = [math.floor((longest_mm - extra) / pitch_mm + EPSILON_MM) for extra in extras]
        if min(capacity) < min_holes:
            return None
        if sum(capacity) >= holes.total:
            for _ in range(sum(capacity) - holes.total):
                capacity[max(reversed(range(count)), key=capacity.__getitem__)] -= 1
            shares = zip(capacity, extras, strict=True)
            return [JointedPiece(round(n * pitch_mm + extra, 3), n) for n, extra in shares]
    return None


_LENGTH = "length_mm"
_HOW_TO_ALLOW_JOINTS = with_page_variant(
    "--allow-joints",
    on_page=msg("tick Allow joints"),
    in_erp=msg("ask your administrator"),
)


def get_max_piece_mm(code: OrderCode, rail: rows.Rail, bottom: rows.BottomRail | None) -> int:
    """Return the longest rail that is made in one piece, for the code's mounting."""
    if code.rail_mounting and bottom:
        return min(bottom.max_length_mm, rail.max_length_mm)
    return rail.max_length_mm


def report_too_long(
    code: OrderCode, length: int, rail: rows.Rail, longest: int, facts: Facts, allow_joints: bool
) -> Finding:
    """Report a rail that is longer than one piece: an error, or a warning if it can be jointed."""
    fact = msg(
        "{length} is longer than the {longest} that {rail} rail is made in",
        length=Length(length),
        longest=Length(longest),
        rail=rail.model,
    )
    if not rail.jointable:
        remedy = msg("it cannot be jointed")
    elif code.rail_mounting:
        remedy = msg("only top-mounted rails can be butt-jointed")
    elif length > facts.max_jointed_length_mm:
        limit = Metres(facts.max_jointed_length_mm / 1000)
        remedy = msg("even butt-jointed, the limit is {limit}", limit=limit)
    elif not allow_joints:
        remedy = msg(
            "it can be butt-jointed if joints are allowed ({how})", how=_HOW_TO_ALLOW_JOINTS
        )
    else:
        return _report_jointed(
            fact, compute_hole_pattern(rail, length, code.end_distances_mm), rail, longest, facts
        )
    message = joined([fact, remedy], "; ")
    return Finding(ids.RAIL_TOO_LONG, "error", _LENGTH, message, ("rail_mounting",))


def _report_jointed(
    fact: Message, holes: HolePattern | None, rail: rows.Rail, longest: int, facts: Facts
) -> Finding:
    """Warn that a rail comes in pieces, or report an error if a piece would have too few holes."""
    if holes is None:
        outcome = msg("it is butt-jointed")
    elif cut := split_into_pieces(holes, rail.pitch_mm, longest, facts.min_holes_per_piece):
        outcome = msg("it comes as {pieces} butt-jointed pieces", pieces=len(cut))
    else:
        outcome = msg(
            "a piece would have fewer than {holes} holes", holes=facts.min_holes_per_piece
        )
        return Finding(
            ids.HOLE_PATTERN, "error", _LENGTH, joined([fact, outcome], "; "), (END_DISTANCES,)
        )
    return Finding(ids.JOINTED_RAIL, "warning", _LENGTH, joined([fact, outcome], "; "))


def check_holes(code: OrderCode, length: int, rail: rows.Rail, facts: Facts) -> list[Finding]:
    """Check a rail's end distances, and that it has room for enough bolt holes."""
    ends = code.end_distances_mm
    if ends is None and length >= facts.min_holes * rail.pitch_mm + 2 * rail.min_end_distance_mm:
        return []
    holes = compute_hole_pattern(rail, length, ends)
    findings = _check_end_distances(length, ends, holes, rail) if ends else []
    if holes and holes.total < facts.min_holes:
        message = msg(
            "{length} leaves room for fewer than {holes} bolt holes at a pitch of {pitch}",
            length=Length(length),
            holes=facts.min_holes,
            pitch=Length(rail.pitch_mm),
        )
        findings.append(Finding(ids.HOLE_PATTERN, "error", _LENGTH, message, (END_DISTANCES,)))
    return findings


def _check_end_distances(
    length: int, ends: tuple[float, float], holes: HolePattern | None, rail: rows.Rail
) -> list[Finding]:
    """Check that the given end distances match the pitch, and are within the limits."""
    findings = []
    least, pitch = rail.min_end_distance_mm, rail.pitch_mm
    if holes is None:
        message = msg(
            "{difference:bare} = {between} is not a multiple of the {pitch} pitch",
            difference=Length(length, *ends, between=" − "),
            between=Length(length - sum(ends)),
            pitch=Length(pitch),
        )
        findings.append(Finding(ids.HOLE_PATTERN, "error", END_DISTANCES, message, (_LENGTH,)))
    if min(ends) < least:
        message = msg(
            "an end distance of {end} is below the minimum for {rail}, {least}",
            end=Length(min(ends)),
            rail=rail.model,
            least=Length(least),
        )
        findings.append(Finding(ids.HOLE_PATTERN, "error", END_DISTANCES, message))
    if max(ends) > pitch - least + EPSILON_MM:
        message = msg(
            "an end distance of {end} is above {most}, so the cut may pass through a hole",
            end=Length(max(ends)),
            most=Length(pitch - least),
        )
        findings.append(Finding(ids.END_DISTANCE, "warning", END_DISTANCES, message))
    return findings


def report_non_standard_length(length: int, rail_model: str) -> Finding:
    """Warn that a rail is cut to order, because its length is not a standard one."""
    message = msg(
        "{length} is not a standard length of {rail} rail, so it is cut to order",
        length=Length(length),
        rail=rail_model,
    )
    return Finding(ids.NON_STANDARD_LENGTH, "warning", _LENGTH, message)


def report_blocks_do_not_fit(count: int, block_length_mm: float, length: int) -> Finding:
    """Report that the blocks together are longer than the rail."""
    message = plural(
        "{count} block of {block} needs {needed}, but the rail is {length}",
        "{count} blocks of {block} need {needed}, but the rail is {length}",
        count=count,
        block=Length(block_length_mm),
        needed=Length(count * block_length_mm),
        length=Length(length),
    )
    return Finding(ids.BLOCKS_DO_NOT_FIT, "error", _LENGTH, message, ("count", *LENGTHENING_FIELDS))


def compute_bellows_lengths(stroke_mm: int, bellows: rows.Bellows) -> tuple[int, int]:
    """Return the collapsed and the extended length of bellows for a stroke.

    The catalog's formulas are Lmin = stroke ÷ (A − 1) and Lmax = Lmin + stroke.
    """
    collapsed = math.ceil(stroke_mm / (bellows.max_ratio - 1))
    return collapsed, collapsed + stroke_mm


def check_bellows(collapsed: int, extended: int, bellows: rows.Bellows) -> list[Finding]:
    """Check that the extended length exceeds the collapsed one, but by no more than the ratio."""
    if extended <= collapsed:
        message = msg(
            "the extended length, {extended}, must exceed the collapsed, {collapsed}",
            extended=Length(extended),
            collapsed=Length(collapsed),
        )
    elif extended > collapsed * bellows.max_ratio:
        message = msg(
            "{extended} ÷ {collapsed} = {ratio}, but {model} "
            "extends to at most {most} times its collapsed length",
            extended=extended,
            collapsed=collapsed,
            ratio=Number(extended / collapsed),
            model=bellows.model,
            most=Number(bellows.max_ratio),
        )
    else:
        return []
    return [Finding(ids.BELLOWS_RATIO, "error", "collapsed_mm", message)]
