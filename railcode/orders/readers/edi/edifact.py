"""The reader of UN/EDIFACT messages.

A message may declare its own separators and escape ("release") character in a UNA segment, and may
be folded into lines at any place.
"""

import re
from collections.abc import Iterator

from railcode.orders.readers.edi.segments import EdiItems, FreeTextJoiner, field_at, is_qualifier
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.records import Code, Quantity, Record
from railcode.orders.readers.unreadable import cut_off

Segment = list[list[str]]  # elements, each of components; the first is the tag

_START = re.compile(
    r"UNA[^\w \n]{2}[.,].{2,5}?\s*UN[BGH]|UNB[+\x1d][A-Z]{4}[:\x1f]|UNH\+[^+\n]*\+[A-Z]{6}\b", re.S
)
_UNA = re.compile(r"(UNA[^\w \n]{2}[.,]...)(?=\s*UN[BGH])", re.DOTALL)
_DEFAULT_UNA = "UNA:+.? '"
_LEVEL_B_UNA = "UNA\x1f\x1d.  \x1c"  # the default for character set B
_ENDS_THE_ITEMS = ("UNS", "UNT")
_ORDERED_QUANTITY = "21"
_DELIVERY_QUANTITIES = ("11", "113")  # split, and to be delivered
_OTHER_QUANTITIES = ("1", "47", "12")  # discrete, invoiced and despatched: where nothing is ordered
_SCHEDULES = ("SCC", "LOC")  # these start a group with a part of the quantity, by date or by place
_SUBSTITUTES = ("2", "3", "4")  # in PIA: a possible substitute, substituted by, and substituted for
# Each segment's element of free text, the component where the text starts, and its widths.
_FREE_TEXT = {"IMD": (3, 3, (35, 256)), "FTX": (4, 0, (70, 512))}


def recognises(file: OrderFile) -> bool:
    """Return whether the text starts as an EDIFACT interchange or message does."""
    return bool(_START.match(file.opening))


def read(file: OrderFile) -> Lines:
    """Yield a record for each line item, and for the segments before and after the items."""
    items, text, is_open = EdiItems("edifact"), FreeTextJoiner(), False
    schedule = ""  # the tag of the group that the item's quantities are now in
    for segment in _parse_segments(
        file.read_bytes().decode(file.encoding or "utf-8", errors="replace")
    ):
        tag, codes = segment[0][0], _list_codes(segment)
        if tag == "UNB":
            items.envelope = codes
        if tag in ("UNB", "UNH"):
            yield from items.start_message()
        elif tag == "LIN" or tag in _ENDS_THE_ITEMS:
            yield from items.close(opens_an_item=tag == "LIN")
        if tag in ("UNH", "UNT"):
            is_open = tag == "UNH"
        if tag == "LIN" or tag in _SCHEDULES:
            schedule = "" if tag == "LIN" else tag
        items.check_tag(tag)
        items.record.codes += codes
        _add_segment(segment, items.record, text)
        if tag == "QTY" and items.is_in_an_item and segment[1:]:
            _add_quantity(segment[1], schedule, items)
    yield from items.close()
    if is_open:
        yield cut_off()


def _list_codes(segment: Segment) -> list[Code]:
    """Return the first value in each element of a segment, with its label."""
    return [
        (f"{segment[0][0]}/{index}", next(filter(None, components), ""))
        for index, components in enumerate(segment[1:], start=1)
    ]


def _add_quantity(components: list[str], schedule: str, items: EdiItems) -> None:
    """Add a QTY segment to the item, as its quantity or as that of one delivery."""
    record, qualifier = items.record, components[0]
    quantity = Quantity(field_at(components, 1), field_at(components, 2))
    label, is_ordered = f"QTY+{qualifier}", qualifier == _ORDERED_QUANTITY
    if qualifier in _DELIVERY_QUANTITIES or (schedule and is_ordered):
        record.add_delivery(schedule or "QTY", quantity)
        if not record.quantities:
            items.set_unit(quantity.unit)
    elif is_ordered or (qualifier in _OTHER_QUANTITIES and not record.quantities):
        if is_ordered and all(earlier != label for earlier, _ in reversed(record.codes)):
            record.quantities.clear()  # another kind has only stood in for the ordered one
        record.quantities.append(quantity)
        items.set_unit(record.quantities[0].unit)
    record.codes.append((label, quantity.figure))


def _add_segment(segment: Segment, record: Record, text: FreeTextJoiner) -> None:
    """Add a segment's values to the record, without its qualifiers."""
    tag = segment[0][0]
    is_a_substitute = tag == "PIA" and any(each[0] in _SUBSTITUTES for each in segment[1:2])
    if not re.fullmatch("[A-Z]{3}", tag):
        record.add("text", tag)
    place, first, widths = _FREE_TEXT.get(tag, (0, 0, ()))
    if not place:
        text.end()
    for index, components in enumerate(segment):
        if place and index == place:
            others = [*components[:first], *(components[first + 2 :] if first else ())]
            record.add(
                f"{tag}/{index}", " ".join(each for each in others if not is_qualifier(each))
            )
            text.add(
                record, f"{tag}/Description", components[first:][: 2 if first else None], widths
            )
            continue
        for each in components[0 if index else 1 :]:
            if not is_qualifier(each):
                record.add(f"{tag}/{index}", each, "substitute" if is_a_substitute else "")


def _parse_segments(text: str) -> Iterator[Segment]:
    """Yield all the segments. Each interchange in the text may have separators of its own."""
    first, *rest = _UNA.split(text.lstrip("\ufeff"))
    default = _DEFAULT_UNA if "'" in first else _DEFAULT_UNA[:-1] + "\n"
    if first.lstrip().startswith("UNB\x1d"):
        default = _LEVEL_B_UNA
    for una, body in zip([default, *rest[0::2]], [first, *rest[1::2]], strict=True):
        component, element, _, release, _, terminator = list(una[3:])
        ends = "\r\n" if terminator in "\r\n" else terminator
        unfolded = body if terminator in "\r\n" else re.sub("[\r\n]", "", body)
        yield from _split_interchange(
            unfolded.rstrip("\x1a\0"), component, element, release.strip(), ends
        )


def _split_interchange(
    text: str, component: str, element: str, release: str, ends: str
) -> Iterator[Segment]:
    """Split one interchange into segments by its separators, and remove the escape characters."""
    special, released = re.escape(component + element + ends + release), re.escape(release)
    escape = f"{released}.?|" if release else ""
    segment: Segment = [[]]
    for match in re.finditer(f"((?:{escape}[^{special}]+)*+)(.|\\Z)", text, re.DOTALL):
        value, separator = match.groups()
        segment[-1].append(
            re.sub(f"{released}(.)", r"\1", value) if release in value and release else value
        )
        if separator == element:
            segment.append([])
        elif separator != component:
            segment[0][0] = segment[0][0].strip()
            if segment != [[""]]:
                yield segment
            segment = [[]]
