"""The reader of JSON and JSON Lines. Each item of a list is a line, labelled by its keys."""

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, Literal, TextIO

from railcode.messages import msg
from railcode.orders.lines import OrderLine
from railcode.orders.readers.encodings import decode_base64_file
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.plain_text import read_bounded_lines
from railcode.orders.readers.unreadable import UnreadableError, too_deep, too_long
from railcode.support import limits

Event = tuple[str, Any]  # as ijson names them
_Fields = list[tuple[str, str]]  # the label and the text of each cell
_Record = tuple[str, _Fields]  # with the keys that lead to it, joined by /

_START = re.compile(
    r'(?:\[\s*)*\{\s*["}]|(?:\[\s*)+(?:\]\s*(?:[],]|\Z)|"|(?:-?[0-9.]+|null|true|false)\s*,)'
    r"|(?:\[\s*){2}"
)
_ITEM_NAME = re.compile(r"[A-Z][- ]?[0-9]{2}|[0-9]{2}[- ]?[A-Za-z0-9]|\b[a-z]{2,3}[0-9]{2}\b")
_CHUNK_CHARACTERS = 64 * 1024


def recognises(file: OrderFile) -> bool:
    """Return whether the text starts as JSON does."""
    is_named_so = file.name.lower().endswith(".json") and file.opening.startswith(("{", "["))
    return is_named_so or bool(_START.match(file.opening[:1000]))


def read(file: OrderFile) -> Lines:
    """Yield an order line for each record, and then the lines of any files embedded as base64."""
    is_lines = _is_json_lines(file.opening)
    text = file.open_text()
    records = (
        _read_json_lines(text)
        if is_lines
        else enumerate(_events_to_records(_read_events(text)), start=1)
    )
    attached: list[tuple[str, bytes]] = []
    for number, (holder, record) in records:
        labels, cells = [label for label, _ in record], [cell for _, cell in record]
        for index, content in enumerate(map(decode_base64_file, cells)):
            if content:
                attached.append((labels[index], content))
                cells[index] = ""
        paths = [f"{holder}/{label.replace('.', '/')}" for label in labels]
        # An array is a row, and may be a header.
        is_array = labels == [str(place) for place in range(1, len(labels) + 1)]
        layout: Literal["table", "record"] = "table" if is_array else "record"
        yield OrderLine(number, cells, labels=labels, layout=layout, paths=paths)
    for name, content in attached:
        yield from file.member(name, content)


class _Object(list[tuple[str, Any]]):
    """A JSON object as a list of pairs, since a dict would lose a key that is given twice."""


def _parse(text: str) -> Any:
    """Parse a JSON text, and keep its numbers as they were written."""
    try:
        return json.loads(
            text, object_pairs_hook=_Object, parse_int=str, parse_float=str, strict=False
        )
    except RecursionError:
        raise too_deep() from None


def _is_json_lines(opening: str) -> bool:
    """Return whether the first line is a whole JSON value, and more lines follow."""
    first, _, rest = opening.partition("\n")
    try:
        return bool(rest.strip()) and _parse(first) is not None
    except json.JSONDecodeError:
        return False


def _read_json_lines(text: TextIO) -> Iterator[tuple[int, _Record]]:
    """Yield each record of a JSON Lines file, with the number of its line."""
    for number, line in enumerate(read_bounded_lines(text), start=1):
        try:
            value = _parse(line) if line.strip() else None
        except json.JSONDecodeError as error:
            message = msg("line {line} is not valid JSON: {cause}", line=number, cause=error.msg)
            raise UnreadableError("damaged", message) from error
        events = _value_to_events([value] if type(value) is list else value)
        for record in list(_events_to_records(events)) or [("", [])]:
            yield number, record


def _read_events(text: TextIO) -> Iterator[Event]:
    """Yield a document's parsing events. Only a large document needs ijson, to stream it."""
    start = text.read(limits.LINE_CHARACTERS)
    if len(start) < limits.LINE_CHARACTERS:
        try:
            yield from _value_to_events(_parse(start))
            return
        except json.JSONDecodeError as error:
            if sum(map(start.count, "{[")) - sum(map(start.count, "}]")) > limits.NESTING:
                raise too_deep() from error
            if error.msg != "Extra data":  # one document after another is read as a stream
                raise _not_json(error) from error
    text.seek(0)
    import ijson  # noqa: PLC0415

    source = _BoundedUtf8Reader(text)
    try:
        for event in ijson.basic_parse(source, multiple_values=True):
            source.since_value = 0
            yield event
    except UnreadableError:
        raise
    except (ijson.JSONError, ValueError, ArithmeticError) as error:
        raise _not_json(error) from error


def _not_json(error: Exception) -> UnreadableError:
    cause = str(error).partition("\n")[0].partition("\\n")[0]
    return UnreadableError("damaged", msg("is not valid JSON: {cause}", cause=cause))


def _value_to_events(value: Any) -> Iterator[Event]:
    """Yield the events that ijson would give for a value that is already parsed."""
    if isinstance(value, _Object):
        yield "start_map", None
        for key, item in value:
            yield "map_key", key
            yield from _value_to_events(item)
        yield "end_map", None
    elif isinstance(value, list):
        yield "start_array", None
        for item in value:
            yield from _value_to_events(item)
        yield "end_array", None
    else:
        yield "value", value


@dataclass
class _BoundedUtf8Reader:
    """Feeds text to ijson as UTF-8, and stops at a single value that is longer than the limit."""

    text: TextIO
    since_value: int = field(default=0, init=False)

    def read(self, size: int) -> bytes:
        chunk = self.text.read(min(size, _CHUNK_CHARACTERS))
        self.since_value += len(chunk)
        if self.since_value > limits.LINE_CHARACTERS:
            raise too_long()
        return chunk.encode()


@dataclass
class _Container:
    """An object or array that has not ended. It has `cells` of its own if it is a line."""

    is_list: bool
    path: str  # the keys that lead to it from the start of its line
    cells: _Fields
    is_line: bool
    is_in_an_item: bool = False
    key: str = ""
    items: int = 0

    def next_path(self) -> str:
        """Count one more value in this container, and return its label."""
        self.items += 1
        key = str(self.items) if self.is_list and self.is_in_an_item else self.key
        return f"{self.path}.{key}" if self.path and key else self.path or key


def _events_to_records(events: Iterable[Event]) -> Iterator[_Record]:
    """Group parsing events into records. An object's own values follow the lines inside it."""
    stack = [_Container(is_list=False, path="", cells=[], is_line=False)]
    for event, value in events:
        top = stack[-1]
        if event == "map_key":
            top.key = _to_text(value)
        elif event in ("end_map", "end_array"):
            if stack.pop().is_line and top.cells:
                yield _join_keys(stack), top.cells
        elif event in ("start_map", "start_array"):
            stack.append(_open_container(top, len(stack), is_list=event == "start_array"))
        elif _is_item_name(top.key):
            yield _join_keys(stack), [("key", top.key), ("value", _to_text(value))]
        elif len(stack) == 1 or (top.is_list and not top.is_in_an_item):
            yield _join_keys(stack[:-1]), [(top.next_path() or "value", _to_text(value))]
        elif len(top.cells) <= limits.COLUMNS:
            top.cells.append((top.next_path(), _to_text(value)))


def _join_keys(stack: list[_Container]) -> str:
    return "/".join(each.key for each in stack if each.key and not _is_item_name(each.key))


def _open_container(parent: _Container, depth: int, *, is_list: bool) -> _Container:
    """Start an object or an array, either as a new line or as more cells of its parent's line."""
    if depth > limits.NESTING:
        raise too_deep()
    if _is_item_name(parent.key):
        return _Container(is_list, "", [("key", parent.key)], is_line=True, is_in_an_item=True)
    path = parent.next_path()
    if parent.is_list or (depth == 1 and not is_list):
        return _Container(is_list, "", [], True, is_in_an_item=parent.is_list)
    return _Container(is_list, path, parent.cells, False, parent.is_in_an_item)


def _is_item_name(key: str) -> bool:
    """Return whether a key is data, such as SBG25FL-K1, and not a field name, such as address2."""
    return bool(_ITEM_NAME.search(key))


def _to_text(value: object) -> str:
    """Convert a JSON value to a cell's text. Half of a surrogate pair becomes a question mark."""
    text = json.dumps(value) if isinstance(value, bool) else "" if value is None else str(value)
    return text if text.isascii() else text.encode(errors="replace").decode()
