"""Build the spec of an accessory: bellows, tape, a cap or a grease fitting."""

from collections.abc import Iterator
from typing import Any

from railcode.catalog import Catalog, rows
from railcode.catalog.manifest import AccessoryFacts
from railcode.fields import NONE, OrderCode
from railcode.messages import Message, Text, any_of, catalog_text, joined, msg
from railcode.rules.rulebook import AccessoryRow
from railcode.spec.descriptions import optional_text
from railcode.spec.models import AccessorySpec, BellowsFit, Dimension, Footnote

_BELLOWS_COLUMNS = ("H1", "P1", "P2", "P3", "b1", "b2", "t1", "t2", "t3", "t4")
_FITTING_USES = {
    "side": msg("side fitting"),
    "connector": msg("connector for the side fitting of a flange block"),
    "pipe": msg("joint for a copper pipe"),
}
_WIDTH, _HEIGHT, _LENGTH = msg("Width"), msg("Height"), msg("Length")


def build_accessory_spec(code: OrderCode, row: AccessoryRow, catalog: Catalog) -> AccessorySpec:
    """Build the accessory section of a spec from the accessory's row in the catalog."""
    match row:
        case rows.Bellows():
            return _build_bellows_spec(code, row, catalog)
        case rows.Tape():
            return AccessorySpec(
                model=row.model,
                type="tape",
                fits=(f"{row.series}{row.size:02d}",),
                dimensions_mm=_build_dimensions(
                    (_WIDTH, "W", row.width_mm), (msg("Thickness"), "t", row.thickness_mm)
                ),
                length_mm=code.length_mm,
                **_collect_facts(catalog.facts.tape),
            )
        case rows.Cap():
            return AccessorySpec(
                model=row.model,
                type="cap",
                fits=tuple(rail.model for rail in catalog.rails if rail.cap == row.model),
                dimensions_mm=_build_dimensions(
                    (msg("Diameter"), "D", row.diameter_mm), (_HEIGHT, "H", row.height_mm)
                ),
                **_collect_facts(catalog.facts.cap),
            )
        case rows.Fitting():
            return _build_fitting_spec(row, catalog)


def _collect_facts(facts: AccessoryFacts) -> dict[str, Any]:
    """Return the `AccessorySpec` fields that are the same for every size of tape or cap."""
    return {
        "material": optional_text(facts.material),
        "advice": (catalog_text(facts.advice),) if facts.advice else (),
        "tolerance_mm": facts.tolerance_mm,
    }


def _build_dimensions(*figures: tuple[Text, str, float | None]) -> tuple[Dimension, ...]:
    """Build a dimension from each label, symbol and value, skipping those with no value."""
    return tuple(
        Dimension(name=f"{label} {symbol}".lstrip(), value_mm=value, label=label, symbol=symbol)
        for label, symbol, value in figures
        if value is not None
    )


def _build_bellows_spec(code: OrderCode, row: rows.Bellows, catalog: Catalog) -> AccessorySpec:
    assert code.length_mm and code.collapsed_mm
    lettered = (("", name, getattr(row, f"{name.lower()}_mm")) for name in _BELLOWS_COLUMNS)
    return AccessorySpec(
        model=row.model,
        type="bellows",
        fits=(f"{row.series}{row.size:02d}",),
        dimensions_mm=_build_dimensions(
            (_WIDTH, "W", row.width_mm), (_HEIGHT, "H", row.height_mm), *lettered
        ),
        length_mm=code.length_mm,
        collapsed_length_mm=code.collapsed_mm,
        stroke_mm=code.length_mm - code.collapsed_mm,
        ratio=round(code.length_mm / code.collapsed_mm, 3),
        max_ratio=row.max_ratio,
        block_bolts=row.block_bolts,
        rail_bolt=row.rail_bolt,
        block_fits=tuple(
            BellowsFit(**fit.model_dump(exclude={"model"}))
            for fit in catalog.bellows_mounting
            if fit.model == row.model
        ),
    )


def _build_fitting_spec(row: rows.Fitting, catalog: Catalog) -> AccessorySpec:
    same = [fitting for fitting in catalog.fittings if fitting.model == row.model]
    return AccessorySpec(
        model=row.model,
        type="grease fitting",
        fits=tuple(
            rail.model
            for rail in catalog.rails
            if any(rail.series == fitting.series and rail.size in fitting.sizes for fitting in same)
        ),
        dimensions_mm=_build_dimensions(
            (_LENGTH, "L", row.length_mm), (_LENGTH, "L1", row.thread_length_mm)
        ),
        thread=row.thread,
        inlet_thread=row.inlet_thread,
        use=_describe_use(row),
    )


def _describe_use(row: rows.Fitting) -> Message:
    """Say what a grease fitting is for, and in which region its thread is used."""
    options = any_of(msg("the standard seals") if each == NONE else each for each in row.options)
    use = _FITTING_USES.get(row.position) or msg(
        "front fitting for blocks with {options}", options=options
    )
    if row.region is None:
        return use
    return joined([use, msg("the thread used in {region}", region=catalog_text(row.region))], "; ")


def list_accessory_footnotes(row: AccessoryRow) -> Iterator[Footnote]:
    """Yield a footnote for each of an accessory's figures that is derived rather than printed."""
    if isinstance(row, rows.Bellows) and row.ratio_derived:
        text = msg(
            "Ratio A is blank for this model. It follows from the catalog's rule for its size."
        )
        yield Footnote(kind="derived", figures=("accessory.max_ratio",), text=text)
