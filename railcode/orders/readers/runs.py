"""A cell's text, gathered from runs of which some are struck out or hidden."""

from dataclasses import dataclass, field

from railcode.diagnostics import Span
from railcode.orders.lines import Mark
from railcode.orders.readers.unreadable import too_long
from railcode.support import limits


@dataclass(slots=True)
class Runs:
    parts: list[str] = field(default_factory=list)
    length: int = 0
    struck: list[Span] = field(default_factory=list)
    is_hidden: bool = False  # any of it

    def add(self, text: str, *, struck: bool = False, hidden: bool = False) -> None:
        if not text:
            return
        start, self.length = self.length, self.length + len(text)
        if self.length > limits.LINE_CHARACTERS:
            raise too_long()
        self.parts.append(text)
        self.is_hidden = self.is_hidden or (hidden and not text.isspace())
        if struck and self.struck and self.struck[-1][1] == start:
            self.struck[-1] = (self.struck[-1][0], self.length)
        elif struck:
            self.struck.append((start, self.length))

    def extend(self, other: "Runs", between: str) -> None:
        self.add(between if self.length else "")
        self.struck += [(start + self.length, end + self.length) for start, end in other.struck]
        self.add(other.text)
        self.is_hidden = self.is_hidden or other.is_hidden

    @property
    def text(self) -> str:
        return "".join(self.parts)

    @property
    def last(self) -> str:
        return self.parts[-1][-1] if self.parts else ""

    def cut(self, start: int, end: int) -> "Runs":
        text = self.text[start:end]
        spans = ((max(first, start) - start, min(last, end) - start) for first, last in self.struck)
        return Runs(
            [text] if text else [], len(text), [(a, b) for a, b in spans if a < b], self.is_hidden
        )

    def stripped(self) -> "Runs":
        text = self.text
        return self.cut(len(text) - len(text.lstrip()), len(text.rstrip()))

    def lines(self) -> list["Runs"]:
        found, start = [], 0
        self.parts = [self.text]
        for line in self.text.split("\n"):
            found.append(self.cut(start, start + len(line)))
            start += len(line) + 1
        return found

    @property
    def mark(self) -> Mark | None:
        if not (self.is_hidden or self.struck):
            return None
        return Mark(hidden="cell" if self.is_hidden else None, struck=tuple(self.struck))
