"""Timing work and processes, and reading their memory."""

import contextlib
import math
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

RAILCODE = str(Path(sys.executable).with_name("railcode"))
_SECONDS_BETWEEN_READINGS = 0.02


class Setting(NamedTuple):
    folder: Path  # empty, and deleted afterwards
    scale: float
    soak_minutes: float

    def scaled(self, count: int) -> int:
        return math.ceil(count * self.scale)


class Line(NamedTuple):
    work: str
    measured: float
    baseline: float
    at_most: float | None = None
    remark: str = ""
    unit: str = "s"

    @property
    def ratio(self) -> float:
        return self.measured / self.baseline

    @property
    def is_missed(self) -> bool:
        return self.at_most is not None and not 0 < self.ratio <= self.at_most


class Usage(NamedTuple):
    seconds: float
    peak_mb: float


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def in_turns(rounds: int, *works: Callable[[], object]) -> list[float]:
    """The median time of each. Taking turns, they suffer alike from a busy machine."""
    times = [[timed(work) for work in works] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def run(*command: object) -> None:
    _finish(_start(command))


def usage(*command: object) -> Usage:
    """Run a command, and watch the memory of all its processes."""
    start, process, peak = time.perf_counter(), _start(command), 0.0
    while process.poll() is None:
        peak = max(peak, memory_mb(process.pid, "VmHWM"))
        time.sleep(_SECONDS_BETWEEN_READINGS)
    _finish(process)
    return Usage(time.perf_counter() - start, peak)


def memory_mb(pid: int, figure: str = "VmRSS") -> float:
    """Return the memory of a process and of all below it."""
    return sum(list_memory_mb(pid, figure))


def list_memory_mb(pid: int, figure: str = "VmRSS") -> Iterator[float]:
    """Yield the memory of a process, then of each below it. VmRSS is resident, VmHWM its peak."""
    with contextlib.suppress(FileNotFoundError, ProcessLookupError):  # it may end at any moment
        if found := re.search(rf"{figure}:\s*(\d+) kB", Path(f"/proc/{pid}/status").read_text()):
            yield int(found[1]) / 1024
    for children in _lists_of_children(pid):
        for child in children.split():
            yield from list_memory_mb(int(child), figure)


def _lists_of_children(pid: int) -> list[str]:
    """One for each thread that is still there."""
    lists = []
    with contextlib.suppress(FileNotFoundError, ProcessLookupError):
        for thread in Path(f"/proc/{pid}/task").iterdir():
            with contextlib.suppress(FileNotFoundError, ProcessLookupError):
                lists.append((thread / "children").read_text())
    return lists


def _start(command: tuple[object, ...]) -> subprocess.Popen[bytes]:
    words = [str(word) for word in command]
    return subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def _finish(process: subprocess.Popen[bytes]) -> None:
    if process.wait() not in (0, 1):  # 1 is for an invalid code
        raise SystemExit(f"{process.args!r} ended with status {process.returncode}")
