"""JSON and JSON Lines. Each item of a list is a line, and its keys label its cells."""

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, TextIO

from railcode.messages import msg
from railcode.orders.lines import OrderLine
from railcode.orders.readers.base64_files import embedded_file
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.plain_text import lines_of
from railcode.orders.readers.unreadable import UnreadableError, too_deep, too_long
from railcode.support import limits

Event = tuple[str, Any]  # as ijson names them
Record = list[tuple[str, str]]  # the label and the text of each cell

_START = re.compile(
    r'(?:\[\s*)*\{\s*["}]|(?:\[\s*)+(?:\]\s*(?:[],]|\Z)|"|(?:-?[0-9.]+|null|true|false)\s*,)'
    r"|(?:\[\s*){2}"
)
_ITEM_NAME = re.compile(r"[A-Z][- ]?[0-9]{2}|[0-9]{2}[- ]?[A-Za-z0-9]|\b[a-z]{2,3}[0-9]{2}\b")
_CHUNK_CHARACTERS = 64 * 1024


def recognises(file: OrderFile) -> bool:
    is_named_so = file.name.lower().endswith(".json") and file.opening.startswith(("{", "["))
    return is_named_so or bool(_START.match(file.opening[:1000]))


def read(file: OrderFile) -> Lines:
    is_lines = _is_json_lines(file.opening)
    text = file.text()
    records = _json_lines(text) if is_lines else enumerate(_records(_events(text)), start=1)
    attached: list[tuple[str, bytes]] = []
    for number, record in records:
        labels, cells = [label for label, _ in record], [cell for _, cell in record]
        for index, content in enumerate(map(embedded_file, cells)):
            if content:
                attached.append((labels[index], content))
                cells[index] = ""
        if labels == [str(place) for place in range(1, len(labels) + 1)]:
            yield OrderLine(number, cells, labels=labels)  # an array is a row, and may be a header
        else:
            yield OrderLine(number, cells, labels=labels, layout="record")
    for name, content in attached:
        yield from file.member(name, content)


class _Object(list[tuple[str, Any]]):
    """Pairs, since a key that is given twice would lose a value in a dict."""


def _parsed(text: str) -> Any:
    try:
        return json.loads(
            text, object_pairs_hook=_Object, parse_int=str, parse_float=str, strict=False
        )
    except RecursionError:
        raise too_deep() from None


def _is_json_lines(opening: str) -> bool:
    first, _, rest = opening.partition("\n")
    try:
        return bool(rest.strip()) and _parsed(first) is not None
    except json.JSONDecodeError:
        return False


def _json_lines(text: TextIO) -> Iterator[tuple[int, Record]]:
    for number, line in enumerate(lines_of(text), start=1):
        try:
            value = _parsed(line) if line.strip() else None
        except json.JSONDecodeError as error:
            message = msg("line {line} is not valid JSON: {cause}", line=number, cause=error.msg)
            raise UnreadableError("damaged", message) from error
        events = _events_of([value] if type(value) is list else value)
        for record in list(_records(events)) or [[]]:
            yield number, record


def _events(text: TextIO) -> Iterator[Event]:
    """A small document needs no library. A large one is read as a stream."""
    start = text.read(limits.LINE_CHARACTERS)
    if len(start) < limits.LINE_CHARACTERS:
        try:
            yield from _events_of(_parsed(start))
            return
        except json.JSONDecodeError as error:
            if sum(map(start.count, "{[")) - sum(map(start.count, "}]")) > limits.NESTING:
                raise too_deep() from error
            if error.msg != "Extra data":  # one document after another is read as a stream
                raise _not_json(error) from error
    text.seek(0)
    import ijson  # noqa: PLC0415

    source = _Utf8(text)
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


def _events_of(value: Any) -> Iterator[Event]:
    if isinstance(value, _Object):
        yield "start_map", None
        for key, item in value:
            yield "map_key", key
            yield from _events_of(item)
        yield "end_map", None
    elif isinstance(value, list):
        yield "start_array", None
        for item in value:
            yield from _events_of(item)
        yield "end_array", None
    else:
        yield "value", value


@dataclass
class _Utf8:
    """Feeds ijson, and stops a value so long that it would be held whole."""

    text: TextIO
    since_value: int = field(default=0, init=False)

    def read(self, size: int) -> bytes:
        chunk = self.text.read(min(size, _CHUNK_CHARACTERS))
        self.since_value += len(chunk)
        if self.since_value > limits.LINE_CHARACTERS:
            raise too_long()
        return chunk.encode()


@dataclass
class _Open:
    """An object or array that has not ended. It has `cells` of its own if it is a line."""

    is_list: bool
    path: str  # of keys, from the start of its line
    cells: Record
    is_line: bool
    is_in_an_item: bool = False
    key: str = ""
    items: int = 0

    def next_path(self) -> str:
        self.items += 1
        key = str(self.items) if self.is_list and self.is_in_an_item else self.key
        return f"{self.path}.{key}" if self.path and key else self.path or key


def _records(events: Iterable[Event]) -> Iterator[Record]:
    """An object's own values follow the lines that it holds."""
    stack = [_Open(is_list=False, path="", cells=[], is_line=False)]
    for event, value in events:
        top = stack[-1]
        if event == "map_key":
            top.key = _text(value)
        elif event in ("end_map", "end_array"):
            if stack.pop().is_line and top.cells:
                yield top.cells
        elif event in ("start_map", "start_array"):
            stack.append(_opened(top, len(stack), is_list=event == "start_array"))
        elif _is_item_name(top.key):
            yield [("key", top.key), ("value", _text(value))]
        elif len(stack) == 1 or (top.is_list and not top.is_in_an_item):
            yield [(top.next_path() or "value", _text(value))]
        elif len(top.cells) <= limits.COLUMNS:
            top.cells.append((top.next_path(), _text(value)))


def _opened(parent: _Open, depth: int, *, is_list: bool) -> _Open:
    if depth > limits.NESTING:
        raise too_deep()
    if _is_item_name(parent.key):
        return _Open(is_list, "", [("key", parent.key)], is_line=True, is_in_an_item=True)
    path = parent.next_path()
    if parent.is_list or (depth == 1 and not is_list):
        return _Open(is_list, "", [], True, is_in_an_item=parent.is_list)
    return _Open(is_list, path, parent.cells, False, parent.is_in_an_item)


def _is_item_name(key: str) -> bool:
    """A key such as SBG25FL-K1 is data. One of a schema, such as address2, is not."""
    return bool(_ITEM_NAME.search(key))


def _text(value: object) -> str:
    """JSON can spell half of a surrogate pair, which no file can hold."""
    text = json.dumps(value) if isinstance(value, bool) else "" if value is None else str(value)
    return text if text.isascii() else text.encode(errors="replace").decode()
