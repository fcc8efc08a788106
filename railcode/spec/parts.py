"""What a rail or an assembly is made of."""

from collections.abc import Iterator

from railcode.diagnostics import has_error
from railcode.rules import Rulebook, judge
from railcode.spec.models import Part, RailSpec
from railcode.syntax import OrderCode


def parts(code: OrderCode, rail: RailSpec, rulebook: Rulebook) -> Iterator[Part]:
    row = rulebook.subject_of(code).rail
    assert row
    rails = code.rails or 1
    matched = _why_matched(code, rulebook)

    def part(piece: OrderCode, description: str, per_rail: int) -> Part:
        is_offered = not has_error(judge(piece, rulebook, allow_joints=True))
        remark = matched or (None if is_offered else "not sold alone in this catalog")
        return Part(
            code=piece.canonical,
            description=description,
            per_rail=per_rail,
            per_axis=per_rail * rails,
            orderable_separately=remark is None,
            remark=remark,
        )

    if code.count:
        yield part(code.block_alone(), "block", code.count)
    rail_fields = ("size", "length_mm", "coating", "rail_mounting", "end_distances_mm")
    alone = OrderCode("rail", row.series, **{f: getattr(code, f) for f in rail_fields})
    yield part(alone._replace(accuracy=rulebook.plain_grade), "rail", 1)
    if row.cap and rail.mounted_from == "top":
        caps = rail.holes * rail.hole_rows
        yield Part(
            code=row.cap,
            description="hole cap",
            per_rail=caps,
            per_axis=caps * rails,
            orderable_separately=True,
            remark="comes with the rail",
        )


def _why_matched(code: OrderCode, rulebook: Rulebook) -> str | None:
    """A block's code carries neither grade nor coating, and a lone rail has the plain grade."""
    if code.kind != "assembly":
        return None
    if code.accuracy != rulebook.plain_grade:
        return f"grade {code.accuracy} comes only as an assembly"
    return "a coated guide comes only as an assembly" if code.coating else None
