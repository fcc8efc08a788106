"""A bounded cache for the look-ups made on every word, where lru_cache takes twice as long."""

from collections.abc import Callable
from typing import TypeVar

Value = TypeVar("Value")

_MOST_WORDS = 8192


class Memo(dict[str, Value]):
    def __init__(self, work_out: Callable[[str], Value]) -> None:
        self._work_out = work_out

    def __missing__(self, word: str) -> Value:
        if len(self) >= _MOST_WORDS:
            self.clear()
        value = self[word] = self._work_out(word)
        return value
