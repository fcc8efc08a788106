"""The fields of an order code, such as series, size and preload.

`OrderCode` is the only place that lists them: the parser, the canonical code and the rules all
follow from it. To add an option, add one `_block_option` or `_rail_option` to it, and list the
option's symbols in a catalog.
"""

from collections.abc import Callable, Iterator
from typing import Annotated, Any, Final, Literal, NamedTuple, get_args, get_type_hints

from railcode.messages import Message, msg, msg_in
from railcode.messages.formatting import format_number

Kind = Literal["assembly", "block", "rail", "accessory", "model"]

ROMAN_NUMERALS: Final = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
NONE: Final = "none"  # what a rule or a user writes for an option that is not ordered
END_DISTANCES: Final = "end_distances_mm"


class CodeField(NamedTuple):
    """The properties of one field of `OrderCode`: its label, and how it is read and written."""

    label: Message
    part: Literal["model", "block", "rail", "assembly", "bellows"]  # the part that it describes
    terminal: str = ""  # the grammar's terminal for its symbols, if the catalog lists any
    is_optional: bool = False
    adds_length: bool = False  # whether it makes the block longer
    # Where the code of a rail that is sold alone writes it. "implied" means nowhere.
    on_a_lone_rail: Literal["in place", "first", "implied"] = "in place"
    limits_length: bool = False  # whether it can reduce the maximum length of the rail
    written: Callable[[Any], str] = str  # formats a value as the code writes it


def _block_option(label: Message, *, adds_length: bool = False) -> CodeField:
    """Describe an optional field of a block, such as its seal."""
    return CodeField(label, "block", "OPTION", is_optional=True, adds_length=adds_length)


def _rail_option(label: Message) -> CodeField:
    """Describe an optional field of a rail.

    The grammar accepts it wherever it accepts a coating.
    """
    return CodeField(label, "rail", "COATING", is_optional=True)


def _format_end_distances(ends: tuple[float, float]) -> str:
    return "/".join(map(format_number, ends))


def _format_rail_count(rails: int) -> str:
    """Write the number of rails as a Roman numeral. A single rail is not written."""
    return ROMAN_NUMERALS[rails - 1] if rails > 1 else ""


class OrderCode(NamedTuple):
    """The fields of one order code, in canonical order.

    It may or may not be valid. A field that the code leaves out is None. An accessory uses the same
    fields: SH25A is series SH, size 25, block type A.
    """

    kind: Kind
    series: Annotated[str, CodeField(msg("series"), "model")]
    size: Annotated[int | None, CodeField(msg("size"), "model")] = None
    block_type: Annotated[str | None, CodeField(msg("block type"), "model", is_optional=True)] = (
        None
    )
    fitting: Annotated[str | None, _block_option(msg("grease fitting"))] = None
    container: Annotated[str | None, _block_option(msg("container"), adds_length=True)] = None
    seal: Annotated[str | None, _block_option(msg("seal"), adds_length=True)] = None
    end_plate: Annotated[str | None, _block_option(msg("end plates"), adds_length=True)] = None
    count: Annotated[int | None, CodeField(msg_in("count of", "blocks"), "assembly")] = None  # type: ignore[assignment]
    preload: Annotated[str | None, CodeField(msg("preload"), "block", "PRELOAD")] = None
    length_mm: Annotated[int | None, CodeField(msg("length"), "rail")] = None
    accuracy: Annotated[
        str | None, CodeField(msg("accuracy"), "rail", "GRADE", on_a_lone_rail="implied")
    ] = None
    coating: Annotated[str | None, _rail_option(msg("coating"))] = None
    rail_mounting: Annotated[
        str | None,
        CodeField(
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
        CodeField(msg("end distances"), "rail", is_optional=True, written=_format_end_distances),
    ] = None
    rails: Annotated[
        int | None, CodeField(msg_in("count of", "rails"), "assembly", written=_format_rail_count)
    ] = None
    collapsed_mm: Annotated[int | None, CodeField(msg("collapsed length"), "bellows")] = None

    @property
    def model(self) -> str:
        """The series, size and block type as one name, such as SBG25FL."""
        if self.size is None:
            return self.series
        return f"{self.series}{str(self.size).zfill(2)}{self.block_type or ''}"

    @property
    def canonical(self) -> str:
        """The code in its one standard spelling, such as SBG25FL-2-K1-820-N."""
        return "-".join([self.model, *self.tail()])

    def extract_part(self, kind: Literal["block", "rail"]) -> "OrderCode":
        """Return the code of an assembly's block or rail, as it would be ordered on its own."""
        return OrderCode(kind, **{name: getattr(self, name) for name in FIELDS_OF_KIND[kind]})

    def with_field(self, field: str, value: Any) -> "OrderCode":
        """Return a copy with one field set to another value."""
        values = list(self)
        values[self._fields.index(field)] = value
        return OrderCode._make(values)

    def tail(self) -> list[str]:
        """List the segments of the canonical code that follow the model."""
        if self.collapsed_mm is not None:
            return [f"{self.collapsed_mm}/{self.length_mm}"]
        segments = []
        for at, write in _SEGMENT_WRITERS[self.kind]:
            if (value := self[at]) is not None and (text := write(value)):
                segments.append(text)
        return segments

    def locate_segments(self) -> Iterator[tuple[str, str, int]]:
        """Yield the field, text and start index of each segment of a guide's canonical code."""
        yield "series", self.series, 0
        size = str(self.size).zfill(2)
        yield "size", size, len(self.series)
        if self.block_type:
            yield "block_type", self.block_type, len(self.series) + len(size)
        end = len(self.model)
        for at, write in _SEGMENT_WRITERS[self.kind]:
            if self[at] is not None and (text := write(self[at])):
                yield self._fields[at], text, end + 1
                end += 1 + len(text)


FIELDS: Final[dict[str, CodeField]] = {
    name: hint.__metadata__[0]
    for name, hint in get_type_hints(OrderCode, include_extras=True).items()
    if name != "kind"
}


if any(field.terminal == "OPTION" and field.part != "block" for field in FIELDS.values()):
    raise TypeError("OPTION is only for block fields: a block's code would drop any other")


def _select_fields(matches: Callable[[CodeField], object]) -> tuple[str, ...]:
    """Return the names of the fields that match, in canonical order."""
    return tuple(name for name, field in FIELDS.items() if matches(field))


MODEL_PARTS: Final = _select_fields(lambda field: field.part == "model")
SYMBOL_FIELDS: Final = _select_fields(lambda field: field.terminal)
OPTION_FIELDS: Final = _select_fields(lambda field: field.terminal and field.is_optional)
LENGTHENING_FIELDS: Final = _select_fields(lambda field: field.adds_length)

FIELDS_OF_KIND: Final[dict[str, tuple[str, ...]]] = {
    "model": MODEL_PARTS,
    "block": _select_fields(lambda field: field.part in ("model", "block")),
    "rail": ("series", "size", *_select_fields(lambda field: field.part == "rail")),
    "assembly": _select_fields(lambda field: field.part != "bellows"),
    "accessory": ("series", "size", "length_mm"),
}


def is_implied(name: str, kind: str) -> bool:
    """Tell whether this kind of code has a value for the field without writing it.

    A rail that is sold alone has an accuracy grade, but its code does not show one.
    """
    return kind == "rail" and FIELDS[name].on_a_lone_rail == "implied"


def list_required_fields(kind: str) -> list[str]:
    """List the fields that a block, a rail or an assembly cannot be ordered without."""
    written = (name for name in FIELDS_OF_KIND[kind] if not is_implied(name, kind))
    return [name for name in written if not FIELDS[name].is_optional]


def _list_segment_writers(kind: str) -> list[tuple[int, Callable[[Any], str]]]:
    """List each segment after the model, as its index in `OrderCode` and its formatter."""
    names = [n for n in FIELDS_OF_KIND[kind] if n not in MODEL_PARTS and not is_implied(n, kind)]
    writers = {name: FIELDS[name].written for name in names}
    if kind in ("rail", "accessory"):
        writers["length_mm"] = "{}L".format
        leading = [name for name in names if FIELDS[name].on_a_lone_rail == "first"]
        names = list(dict.fromkeys(["length_mm", *leading, *names]))
    return [(OrderCode._fields.index(name), writers[name]) for name in names]


_SEGMENT_WRITERS: Final = {kind: _list_segment_writers(kind) for kind in get_args(Kind)}
