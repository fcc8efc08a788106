"""The figures of bellows, tape, a cap or a grease fitting."""

from collections.abc import Iterator

from railcode.catalog import Catalog, rows
from railcode.rules.rulebook import Accessory
from railcode.spec.models import AccessorySpec, BellowsFit, Dimension, Footnote
from railcode.syntax import OrderCode
from railcode.wording import listed

_BELLOWS_COLUMNS = ("H1", "P1", "P2", "P3", "b1", "b2", "t1", "t2", "t3", "t4")
_FITTING_USES = {
    "side": "side fitting",
    "connector": "connector for the side fitting of a flange block",
    "pipe": "joint for a copper pipe",
}


def accessory_spec(code: OrderCode, row: Accessory, catalog: Catalog) -> AccessorySpec:
    match row:
        case rows.Bellows():
            return _bellows(code, row, catalog)
        case rows.Tape():
            return AccessorySpec(
                model=row.model,
                type="tape",
                fits=(f"{row.series}{row.size:02d}",),
                dimensions_mm=_dimensions(
                    {"Width W": row.width_mm, "Thickness t": row.thickness_mm}
                ),
                length_mm=code.length_mm,
            )
        case rows.Cap():
            return AccessorySpec(
                model=row.model,
                type="cap",
                fits=tuple(rail.model for rail in catalog.rails if rail.cap == row.model),
                dimensions_mm=_dimensions(
                    {"Diameter D": row.diameter_mm, "Height H": row.height_mm}
                ),
            )
        case rows.Fitting():
            return _fitting(row, catalog)


def _dimensions(figures: dict[str, float | None]) -> tuple[Dimension, ...]:
    return tuple(Dimension(name=k, value_mm=v) for k, v in figures.items() if v is not None)


def _bellows(code: OrderCode, row: rows.Bellows, catalog: Catalog) -> AccessorySpec:
    assert code.length_mm and code.collapsed_mm
    figures = {name: getattr(row, f"{name.lower()}_mm") for name in _BELLOWS_COLUMNS}
    return AccessorySpec(
        model=row.model,
        type="bellows",
        fits=(f"{row.series}{row.size:02d}",),
        dimensions_mm=_dimensions({"Width W": row.width_mm, "Height H": row.height_mm, **figures}),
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


def _fitting(row: rows.Fitting, catalog: Catalog) -> AccessorySpec:
    same = [fitting for fitting in catalog.fittings if fitting.model == row.model]
    options = ["the standard seals" if option == "none" else option for option in row.options]
    use = _FITTING_USES.get(row.position, f"front fitting for blocks with {listed(options)}")
    return AccessorySpec(
        model=row.model,
        type="grease fitting",
        fits=tuple(
            rail.model
            for rail in catalog.rails
            if any(rail.series == fitting.series and rail.size in fitting.sizes for fitting in same)
        ),
        dimensions_mm=_dimensions({"Length L": row.length_mm, "Length L1": row.thread_length_mm}),
        thread=row.thread,
        inlet_thread=row.inlet_thread,
        use=f"{use}; the thread used in {row.region}" if row.region else use,
    )


def accessory_footnotes(row: Accessory) -> Iterator[Footnote]:
    if isinstance(row, rows.Bellows) and row.ratio_derived:
        text = "Ratio A is blank for this model. It follows from the catalog's rule for its size."
        yield Footnote(kind="derived", figures=("accessory.max_ratio",), text=text)
