"""Record each formula that a calculation applies, as an id and numbers.

The life summary turns these steps into sentences.
"""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from railcode.diagnostics import Frozen

StepId = Literal[
    "radial-load",
    "lateral-load",
    "equivalent-load",
    "shifted-loads",
    "stepped-mean",
    "sliced-mean",
    "linear-mean",
    "sine-mean",
    "life",
    "hours",
    "rotary-hours",
    "years",
    "preloaded-life",
    "static-safety",
    "friction",
    "deflection",
]


class Step(Frozen):
    """One formula as it was applied, with its inputs and its result.

    `values` holds the inputs by their symbols, and `terms` the terms of a sum. `block`, `phase` and
    `point` count from 1.
    """

    id: StepId
    result: float
    values: dict[str, float]
    terms: tuple[tuple[float, ...], ...] = ()
    block: int | None = None
    phase: int | None = None
    point: int | None = None
    in_emergency_stop: bool = False

    def __hash__(self) -> int:
        return hash((self.id, self.result))


class Trace(NamedTuple):
    """Collects steps, and marks each with the block, phase or point that it is about.

    A copy made with `_replace` has other marks, but adds to the same `steps`.
    """

    steps: list[Step]
    block: int | None = None
    phase: int | None = None
    point: int | None = None
    in_emergency_stop: bool = False

    def add(
        self, id_: StepId, result: float, terms: Iterable[tuple[float, ...]] = (), **values: float
    ) -> None:
        """Record one formula with its result, the terms of its sum, and its inputs by symbol."""
        about = {key: getattr(self, key) for key in self._fields if key != "steps"}
        self.steps.append(Step(id=id_, result=result, values=values, terms=tuple(terms), **about))
