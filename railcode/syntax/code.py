"""An order code as fields, and its one canonical spelling."""

from collections.abc import Iterator
from typing import Any, Final, Literal, NamedTuple

from railcode.wording import number

Kind = Literal["assembly", "block", "rail", "accessory", "model"]

ROMAN_NUMERALS: Final = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")

MODEL_PARTS: Final = ("series", "size", "block_type")
OPTIONAL_FIELDS: Final = ("fitting", "container", "seal", "end_plate", "coating", "rail_mounting")

FIELD_LABELS: Final = {
    "series": "series",
    "size": "size",
    "block_type": "block type",
    "fitting": "grease fitting",
    "container": "container",
    "seal": "seal",
    "end_plate": "end plates",
    "count": "blocks",
    "preload": "preload",
    "length_mm": "length",
    "accuracy": "accuracy",
    "coating": "coating",
    "rail_mounting": "rail mounting",
    "end_distances_mm": "end distances",
    "rails": "rails",
    "collapsed_mm": "collapsed length",
}


class OrderCode(NamedTuple):
    """What a code says, checked or not. A field that it leaves out is None.

    An accessory uses the same fields: SH25A is series SH, size 25, block type A.
    """

    kind: Kind
    series: str
    size: int | None = None
    block_type: str | None = None
    fitting: str | None = None
    container: str | None = None
    seal: str | None = None
    end_plate: str | None = None
    count: int | None = None  # type: ignore[assignment]  # hides tuple.count
    preload: str | None = None
    length_mm: int | None = None
    accuracy: str | None = None
    coating: str | None = None
    rail_mounting: str | None = None
    end_distances_mm: tuple[float, float] | None = None
    rails: int | None = None
    collapsed_mm: int | None = None

    @property
    def model(self) -> str:
        if self.size is None:
            return self.series
        return f"{self.series}{str(self.size).zfill(2)}{self.block_type or ''}"

    @property
    def canonical(self) -> str:
        return "-".join([self.model, *self.tail()])

    def block_alone(self) -> "OrderCode":
        options = (self.fitting, self.container, self.seal, self.end_plate)
        return OrderCode(
            "block", self.series, self.size, self.block_type, *options, None, self.preload
        )

    def changed(self, field: str, value: Any) -> "OrderCode":
        return self._replace(**{field: value})

    def tail(self) -> Iterator[str]:
        """The canonical segments after the model."""
        ends = self.end_distances_mm and "/".join(map(number, self.end_distances_mm))
        parts: tuple[str | None, ...]
        if self.kind == "assembly":
            parts = (
                self.fitting,
                self.container,
                self.seal,
                self.end_plate,
                f"{self.count}",
                self.preload,
                f"{self.length_mm}",
                self.accuracy,
                self.coating,
                self.rail_mounting,
                ends,
                ROMAN_NUMERALS[self.rails - 1] if self.rails and self.rails > 1 else None,
            )
        elif self.kind == "rail":
            parts = (f"{self.length_mm}L", self.rail_mounting, self.coating, ends)
        elif self.collapsed_mm is not None:
            parts = (f"{self.collapsed_mm}/{self.length_mm}",)
        elif self.length_mm is not None:
            parts = (f"{self.length_mm}L",)
        else:
            parts = (self.fitting, self.container, self.seal, self.end_plate, self.preload)
        return filter(None, parts)
