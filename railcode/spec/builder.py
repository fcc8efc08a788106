"""Collect the sections of a spec, with its parts list and its footnotes on misprints."""

from collections.abc import Iterator
from typing import Any

from railcode.catalog.conditions import MODEL_FIELDS, FieldTests
from railcode.catalog.manifest import Misprint
from railcode.diagnostics import has_error
from railcode.fields import OrderCode
from railcode.messages import Message, all_of, capitalized, msg
from railcode.rules import Rulebook
from railcode.rules.restrictions import can_match_model, condition_values, find_violations
from railcode.spec import descriptions
from railcode.spec.accessory import build_accessory_spec, list_accessory_footnotes
from railcode.spec.block import build_block_sections, build_preload_spec
from railcode.spec.models import Footnote, MassSpec, Part, RailSpec, Spec
from railcode.spec.rail import (
    build_accuracy_spec,
    build_mounting_spec,
    build_rail_spec,
    list_rail_footnotes,
)
from railcode.spec.section_cache import cached_by_fields


def build_spec(code: OrderCode, rulebook: Rulebook) -> Spec:
    """Build the spec of a valid code or a bare model, in the current locale."""
    sections = (
        _build_accessory_sections(code, rulebook)
        if code.kind == "accessory"
        else _build_guide_sections(code, rulebook)
    )
    sections["footnotes"] += tuple(_list_misprint_footnotes(code, sections, rulebook))
    return Spec(
        code=code.canonical,
        printed=descriptions.format_as_printed(code, rulebook),
        kind=code.kind,
        catalog=rulebook.catalog.name,
        catalog_title=rulebook.catalog.worded_title,
        segments=descriptions.describe_canonical_segments(code, rulebook),
        **sections,
    )


def _build_accessory_sections(code: OrderCode, rulebook: Rulebook) -> dict[str, Any]:
    """Return the `Spec` fields that an accessory has."""
    row = rulebook.accessories[code.model]
    accessory = build_accessory_spec(code, row, rulebook.catalog)
    name = descriptions.name_accessory_type(code, rulebook)
    return {
        "accessory": accessory,
        "description": capitalized(
            msg("{accessory} for {rails} guides", accessory=name, rails=all_of(accessory.fits))
        ),
        "footnotes": tuple(list_accessory_footnotes(row)),
    }


def _build_guide_sections(code: OrderCode, rulebook: Rulebook) -> dict[str, Any]:
    """Return the `Spec` fields that a model, a block, a rail or an assembly has."""
    model_data = rulebook.get_model_data(code)
    assert model_data.rail
    sections: dict[str, Any] = {
        "description": descriptions.describe_guide(code, rulebook),
        "mounting": build_mounting_spec(code, rulebook),
        "footnotes": (),
    }
    if model_data.block:
        block, lubrication, footnotes = build_block_sections(code, rulebook)
        sections |= {"block": block, "lubrication": lubrication, "footnotes": footnotes}
    if code.preload:
        sections["preload"] = build_preload_spec(code, rulebook)
    if code.length_mm and code.accuracy:
        rail = sections["rail"] = build_rail_spec(code, model_data, rulebook)
        sections["accuracy"] = build_accuracy_spec(code, rulebook)
        sections["parts"] = tuple(_list_parts(code, rail, rulebook))
        sections["footnotes"] += tuple(list_rail_footnotes(rail, model_data.rail, rulebook.catalog))
    if code.count and code.rails:
        per_rail = rail.mass_kg + code.count * block.mass_kg
        sections |= {
            "blocks_per_rail": code.count,
            "rails_per_axis": code.rails,
            "max_stroke_mm": round(rail.length_mm - code.count * block.overall_length_mm, 3),
            "mass": MassSpec(
                per_rail_kg=round(per_rail, 6), per_axis_kg=round(per_rail * code.rails, 6)
            ),
        }
    return sections


def _list_misprint_footnotes(
    code: OrderCode, sections: dict[str, Any], rulebook: Rulebook
) -> Iterator[Footnote]:
    """Yield a footnote for each recorded misprint that concerns a figure in these sections."""
    for when, misprint in _find_model_misprints(code, rulebook):
        if all(getattr(code, field) in values for field, values in when):
            figures = tuple(f for f in misprint.figures if f.partition(".")[0] in sections)
            if figures:
                yield Footnote(kind="disputed", figures=figures, text=misprint.text)


@cached_by_fields("size", "block_type")
def _find_model_misprints(code: OrderCode, rulebook: Rulebook) -> list[tuple[FieldTests, Misprint]]:
    """List the misprints that can apply to a model, each with its tests of the other fields."""
    values = condition_values(code, rulebook.catalog.rail_series(code.series))
    found = []
    for misprint in rulebook.catalog.misprints.values():
        tests = misprint.when.tests if misprint.when and misprint.figures else None
        if tests is not None and can_match_model(tests, values):
            found.append((tuple(test for test in tests if test[0] not in MODEL_FIELDS), misprint))
    return found


_BLOCK, _RAIL, _CAP = msg("block"), msg("rail"), msg("hole cap")


def _list_parts(code: OrderCode, rail: RailSpec, rulebook: Rulebook) -> Iterator[Part]:
    """Yield what a rail or an assembly consists of: blocks, the rail and hole caps."""
    row = rulebook.get_model_data(code).rail
    assert row
    if code.count:
        yield _build_part(code.extract_part("block"), _BLOCK, code.count, code, rulebook)
    alone = code.extract_part("rail")._replace(series=row.series, accuracy=rulebook.plain_grade)
    yield _build_part(alone, _RAIL, 1, code, rulebook)
    if row.cap and rail.mounted_from == "top":
        caps = rail.holes * rail.hole_rows
        yield Part(
            code=row.cap,
            description=_CAP,
            per_rail=caps,
            per_axis=caps * (code.rails or 1),
            orderable_separately=True,
            remark=msg("comes with the rail"),
        )


def _build_part(
    piece: OrderCode, description: Message, per_rail: int, whole: OrderCode, rulebook: Rulebook
) -> Part:
    """Build the parts list entry for a block or a rail, noting if it cannot be ordered alone."""
    remark = _explain_assembly_only(whole, rulebook) or _explain_not_sold(piece, rulebook)
    return Part(
        code=piece.canonical,
        description=description,
        per_rail=per_rail,
        per_axis=per_rail * (whole.rails or 1),
        orderable_separately=remark is None,
        remark=remark,
    )


def _explain_not_sold(part: OrderCode, rulebook: Rulebook) -> Message | None:
    """Say that the catalog does not sell this part alone, or return None if it does.

    A valid assembly's parts exist and fit, so only one of the catalog's data rules can forbid one.
    """
    model_data = rulebook.get_model_data(part)
    findings = find_violations(model_data.restrictions, part, model_data.rail_series, frozenset())
    return msg("not sold alone in this catalog") if has_error(findings) else None


def _explain_assembly_only(code: OrderCode, rulebook: Rulebook) -> Message | None:
    """Say why an assembly's parts cannot be ordered separately, or return None if they can.

    A block's code has neither grade nor coating, and a rail that is sold alone has the plain grade.
    """
    if code.kind != "assembly":
        return None
    if code.accuracy != rulebook.plain_grade:
        return msg("grade {accuracy} comes only as an assembly", accuracy=code.accuracy)
    return msg("a coated guide comes only as an assembly") if code.coating else None
