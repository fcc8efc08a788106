"""An order code as fields. `OrderCode` is the one table of them, and all else here follows from it.

A new option is one more `_block_option` or `_rail_option` in it, and its symbols in a catalog.
"""

from collections.abc import Callable, Iterator
from typing import Annotated, Any, Final, Literal, NamedTuple, get_args, get_type_hints

from railcode.messages import Message, msg, msg_in
from railcode.messages.formatting import number

Kind = Literal["assembly", "block", "rail", "accessory", "model"]

ROMAN_NUMERALS: Final = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
NONE: Final = "none"  # how a condition, or a user, names an option that is not ordered
ENDS: Final = "end_distances_mm"


class Field(NamedTuple):
    label: Message
    part: Literal["model", "block", "rail", "assembly", "bellows"]  # what it describes
    terminal: str = ""  # the grammar's terminal for its symbols, if the catalog lists any
    is_optional: bool = False
    adds_length: bool = False  # to the block
    on_a_lone_rail: Literal["in place", "first", "implied"] = "in place"
    limits_length: bool = False  # of the rail
    written: Callable[[Any], str] = str


def _block_option(label: Message, *, adds_length: bool = False) -> Field:
    return Field(label, "block", "OPTION", is_optional=True, adds_length=adds_length)


def _rail_option(label: Message) -> Field:
    """The grammar takes it wherever it takes a coating."""
    return Field(label, "rail", "COATING", is_optional=True)


def _as_pair(ends: tuple[float, float]) -> str:
    return "/".join(map(number, ends))


def _as_numeral(rails: int) -> str:
    return ROMAN_NUMERALS[rails - 1] if rails > 1 else ""


class OrderCode(NamedTuple):
    """What a code says, checked or not, in canonical order. A field that it leaves out is None.

    An accessory uses the same fields: SH25A is series SH, size 25, block type A.
    """

    kind: Kind
    series: Annotated[str, Field(msg("series"), "model")]
    size: Annotated[int | None, Field(msg("size"), "model")] = None
    block_type: Annotated[str | None, Field(msg("block type"), "model", is_optional=True)] = None
    fitting: Annotated[str | None, _block_option(msg("grease fitting"))] = None
    container: Annotated[str | None, _block_option(msg("container"), adds_length=True)] = None
    seal: Annotated[str | None, _block_option(msg("seal"), adds_length=True)] = None
    end_plate: Annotated[str | None, _block_option(msg("end plates"), adds_length=True)] = None
    count: Annotated[int | None, Field(msg_in("count of", "blocks"), "assembly")] = None  # type: ignore[assignment]
    preload: Annotated[str | None, Field(msg("preload"), "block", "PRELOAD")] = None
    length_mm: Annotated[int | None, Field(msg("length"), "rail")] = None
    accuracy: Annotated[
        str | None, Field(msg("accuracy"), "rail", "GRADE", on_a_lone_rail="implied")
    ] = None
    coating: Annotated[str | None, _rail_option(msg("coating"))] = None
    rail_mounting: Annotated[
        str | None,
        Field(
            msg("rail mounting"),
            "rail",
            "RAIL_MOUNTING",
            is_optional=True,
            on_a_lone_rail="first",
            limits_length=True,
        ),
    ] = None
    end_distances_mm: Annotated[
        tuple[float, float] | None,
        Field(msg("end distances"), "rail", is_optional=True, written=_as_pair),
    ] = None
    rails: Annotated[
        int | None, Field(msg_in("count of", "rails"), "assembly", written=_as_numeral)
    ] = None
    collapsed_mm: Annotated[int | None, Field(msg("collapsed length"), "bellows")] = None

    @property
    def model(self) -> str:
        if self.size is None:
            return self.series
        return f"{self.series}{str(self.size).zfill(2)}{self.block_type or ''}"

    @property
    def canonical(self) -> str:
        return "-".join([self.model, *self.tail()])

    def alone(self, kind: Literal["block", "rail"]) -> "OrderCode":
        """The block or the rail of an assembly."""
        return OrderCode(kind, **{name: getattr(self, name) for name in FIELDS_OF_KIND[kind]})

    def changed(self, field: str, value: Any) -> "OrderCode":
        return self._replace(**{field: value})

    def tail(self) -> Iterator[str]:
        """The canonical segments after the model."""
        if self.collapsed_mm is not None:
            return iter([f"{self.collapsed_mm}/{self.length_mm}"])
        segments = [write(self[at]) for at, write in _SEGMENTS[self.kind] if self[at] is not None]
        return filter(None, segments)

    def written(self) -> Iterator[tuple[str, str, int]]:
        """Each field of a guide's canonical code, with its text and where that starts."""
        yield "series", self.series, 0
        size = str(self.size).zfill(2)
        yield "size", size, len(self.series)
        if self.block_type:
            yield "block_type", self.block_type, len(self.series) + len(size)
        end = len(self.model)
        for at, write in _SEGMENTS[self.kind]:
            if self[at] is not None and (text := write(self[at])):
                yield self._fields[at], text, end + 1
                end += 1 + len(text)


FIELDS: Final[dict[str, Field]] = {
    name: hint.__metadata__[0]
    for name, hint in get_type_hints(OrderCode, include_extras=True).items()
    if name != "kind"
}


if any(field.terminal == "OPTION" and field.part != "block" for field in FIELDS.values()):
    raise TypeError("the grammar takes OPTION on a block, whose code would then lose it")


def _named(holds: Callable[[Field], object]) -> tuple[str, ...]:
    return tuple(name for name, field in FIELDS.items() if holds(field))


MODEL_PARTS: Final = _named(lambda field: field.part == "model")
SYMBOL_FIELDS: Final = _named(lambda field: field.terminal)
OPTION_FIELDS: Final = _named(lambda field: field.terminal and field.is_optional)
LENGTHENING_FIELDS: Final = _named(lambda field: field.adds_length)

FIELDS_OF_KIND: Final[dict[str, tuple[str, ...]]] = {
    "model": MODEL_PARTS,
    "block": _named(lambda field: field.part in ("model", "block")),
    "rail": ("series", "size", *_named(lambda field: field.part == "rail")),
    "assembly": _named(lambda field: field.part != "bellows"),
    "accessory": ("series", "size", "length_mm"),
}


def is_implied(name: str, kind: str) -> bool:
    """Whether a code of this kind has a value for the field without writing it."""
    return kind == "rail" and FIELDS[name].on_a_lone_rail == "implied"


def required_fields(kind: str) -> list[str]:
    """Those that a block, a rail or an assembly cannot be ordered without."""
    written = (name for name in FIELDS_OF_KIND[kind] if not is_implied(name, kind))
    return [name for name in written if not FIELDS[name].is_optional]


def _segments(kind: str) -> list[tuple[int, Callable[[Any], str]]]:
    """The place in an OrderCode and the writer of each segment after the model."""
    names = [n for n in FIELDS_OF_KIND[kind] if n not in MODEL_PARTS and not is_implied(n, kind)]
    writers = {name: FIELDS[name].written for name in names}
    if kind in ("rail", "accessory"):
        writers["length_mm"] = "{}L".format
        leading = [name for name in names if FIELDS[name].on_a_lone_rail == "first"]
        names = list(dict.fromkeys(["length_mm", *leading, *names]))
    return [(OrderCode._fields.index(name), writers[name]) for name in names]


_SEGMENTS: Final = {kind: _segments(kind) for kind in get_args(Kind)}
