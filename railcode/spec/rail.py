"""Build the sections of a spec that describe a rail: its figures, accuracy and mounting."""

from collections.abc import Iterator
from itertools import accumulate
from typing import Any

from railcode.catalog import Catalog, rows
from railcode.fields import FIELDS, SYMBOL_FIELDS, OrderCode
from railcode.messages import catalog_text, msg
from railcode.messages.quantities import Length
from railcode.rules.lengths import (
    JointedPiece,
    compute_hole_pattern,
    get_max_piece_mm,
    split_into_pieces,
)
from railcode.rules.rulebook import ModelData, Rulebook
from railcode.spec.descriptions import collect_advice, optional_text
from railcode.spec.models import (
    AccuracySpec,
    Footnote,
    LevelOffset,
    MountingSpec,
    RailPiece,
    RailSpec,
    Torque,
)
from railcode.spec.section_cache import cached_by_fields


def build_rail_spec(code: OrderCode, model_data: ModelData, rulebook: Rulebook) -> RailSpec:
    """Build the rail section for a valid code, with its holes and any joints."""
    rail, length = model_data.rail, code.length_mm
    assert rail and length
    holes = compute_hole_pattern(rail, length, code.end_distances_mm)
    assert holes
    longest = get_max_piece_mm(code, rail, model_data.bottom_rail)
    cut: list[JointedPiece] | None = [JointedPiece(length, holes.total)]
    if length > longest:
        cut = split_into_pieces(
            holes, rail.pitch_mm, longest, rulebook.catalog.facts.min_holes_per_piece
        )
    assert cut

    figures = _collect_profile_figures(code, rulebook)
    is_standard_end = holes.ends_mm == (rail.end_distance_mm,) * 2
    return RailSpec(
        **figures,
        length_mm=length,
        is_standard_length=length in model_data.standard_lengths_mm,
        max_length_mm=longest,
        holes=holes.total,
        end_distances_mm=holes.ends_mm,
        end_distances_origin=(
            "given" if code.end_distances_mm else "standard" if is_standard_end else "assumed"
        ),
        pieces=tuple([RailPiece(length_mm=each.length_mm, holes=each.holes) for each in cut]),
        joints_mm=tuple([round(at, 3) for at in accumulate([p.length_mm for p in cut[:-1]])]),
        mass_kg=round(figures["mass_kg_per_m"] * length / 1000, 6),
    )


@cached_by_fields("size", *(name for name in SYMBOL_FIELDS if FIELDS[name].part == "rail"))
def _collect_profile_figures(code: OrderCode, rulebook: Rulebook) -> dict[str, Any]:
    """Return the `RailSpec` fields that do not depend on the rail's length."""
    catalog, model_data = rulebook.catalog, rulebook.get_model_data(code)
    rail, bottom = model_data.rail, model_data.bottom_rail if code.rail_mounting else None
    assert rail
    bolt = bottom.thread.partition("x")[0] if bottom else rail.bolt
    torque = catalog.torques.get(bolt)
    material = optional_text(catalog.series[rail.series].material)
    return {
        "model": rail.model,
        "width_mm": rail.width_mm,
        "height_mm": rail.height_mm,
        "pitch_mm": rail.pitch_mm,
        "hole_rows": 2 if rail.hole_row_spacing_mm else 1,
        "hole_row_spacing_mm": rail.hole_row_spacing_mm,
        "mounted_from": "bottom" if bottom else "top",
        "hole_diameter_mm": None if bottom else rail.hole_diameter_mm,
        "counterbore_diameter_mm": None if bottom else rail.counterbore_diameter_mm,
        "counterbore_depth_mm": None if bottom else rail.counterbore_depth_mm,
        "thread": bottom.thread if bottom else None,
        "thread_depth_mm": bottom.thread_depth_mm if bottom else None,
        "bolt": bolt,
        "torque": Torque(**torque.model_dump(exclude={"bolt"})) if torque else None,
        "mass_kg_per_m": (bottom or rail).mass_kg_per_m,
        "material": material and str(material),
        "advice": tuple(map(str, collect_advice(code, catalog))),
    }


def list_rail_footnotes(spec: RailSpec, rail: rows.Rail, catalog: Catalog) -> Iterator[Footnote]:
    """Yield a footnote for assumed end distances, assumed joints and a derived bolt size."""
    if spec.end_distances_origin == "assumed":
        text = msg(
            "The code gives no end distances, and the standard {standard} does not suit this "
            "length. Equal ends of {end} are assumed: to be confirmed with the order.",
            standard=Length(rail.end_distance_mm),
            end=Length(spec.end_distances_mm[0]),
        )
        yield Footnote(kind="assumed", figures=("rail.end_distances_mm", "rail.holes"), text=text)
    if spec.joints_mm:
        text = msg(
            "The joints are assumed to give the fewest pieces, each joint midway between two "
            "holes. The factory matches and numbers them."
        )
        yield Footnote(kind="assumed", figures=("rail.pieces", "rail.joints_mm"), text=text)
    if spec.mounted_from == "top" and (how := catalog.rails.derived.get("bolt")):
        yield Footnote(kind="derived", figures=("rail.bolt",), text=catalog_text(how))


@cached_by_fields("accuracy")
def build_accuracy_spec(code: OrderCode, rulebook: Rulebook) -> AccuracySpec | None:
    """Build the accuracy section, or return None if the catalog has no figures for the grade."""
    catalog, symbol = rulebook.catalog, code.accuracy
    row = catalog.accuracy.get(catalog.rail_series(code.series), symbol)
    if row is None:
        return None
    description = catalog_text(catalog.symbols["accuracy", symbol].description)
    figures = row.model_dump(exclude={"series", "accuracy"})
    return AccuracySpec(symbol=row.accuracy, description=description, **figures)


@cached_by_fields("size", "preload")
def build_mounting_spec(code: OrderCode, rulebook: Rulebook) -> MountingSpec:
    """Build the mounting section. Its tolerances need a preload, so a code with none lacks them."""
    catalog = rulebook.catalog
    rail = catalog.rails[catalog.rail_series(code.series), code.size]
    shoulder = catalog.shoulders.get(rail.series, rail.size)
    key = (rail.series, rail.size, code.preload)
    parallelism = catalog.parallelism.get(*key)
    series = catalog.series[rail.series]
    offsets = []
    for table in (catalog.table("level_offsets"), catalog.table("level_offset_factors")):
        if row := table.get(*key):
            figures = row.model_dump(exclude=set(row.KEY))
            document = catalog_text(table.get_document(row))
            offsets.append(LevelOffset(source=table.source_of(row), document=document, **figures))
    return MountingSpec(
        fillet_radius_mm=shoulder.fillet_radius_mm if shoulder else None,
        block_shoulder_mm=shoulder.block_shoulder_mm if shoulder else None,
        rail_shoulder_mm=shoulder.rail_shoulder_mm if shoulder else None,
        parallelism_mm=parallelism.tolerance_mm if parallelism else None,
        level_offsets=tuple(offsets),
        block_reference_face=optional_text(series.block_reference_face),
        rail_reference_face=optional_text(series.rail_reference_face),
    )
