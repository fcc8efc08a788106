"""State a cutting job as an arc-flow model for HiGHS.

A piece can start at only one place for each hole. Those places are the nodes of a graph along the
bar. An arc is either a piece, which leads to the first node after its end and the kerf, or waste,
which leads to the next node. One unit of flow through the graph is one bar with its pieces.
"""

import math
import time
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import highspy

from railcode.cutting.packing import FilledBar, Job, PieceType, count_pieces

TOLERANCE = 1e-5
_START = -1  # the node before a bar's first place
_END = math.inf  # the node after its last
_OPTIONS: dict[str, bool | float | str] = {
    "output_flag": False,
    "mip_rel_gap": 0.0,
    # The default, the dual simplex method, takes up to sixty times as long on these models.
    "simplex_strategy": 4,
    "mip_lp_solver": "ipm",
    # These heuristics start searches of their own, which run far past the time limit.
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


class Arc(NamedTuple):
    """A step along a bar: the bar's opening, a piece, or waste."""

    bar: int
    tail: float
    head: float
    piece: PieceType | None = None
    leftover: int = 0  # the remnant after a piece, if this arc makes it the bar's last

    @property
    def opens_bar(self) -> bool:
        """Return whether this is the arc that every use of its bar begins with."""
        return self.tail == _START


Goal = Callable[[Arc], int]  # an arc's cost; the lower the sum, the better the plan


class Result(NamedTuple):
    """A plan, and a value of the goal that no plan can go below."""

    plan: list[FilledBar]
    bound: float


class FlowModel:
    """The graph of a job. `with_leftovers` adds an arc for each last piece that leaves a remnant.

    Both ways of improving a plan take one goal, and keep the `kept` goals as good as they are.
    """

    def __init__(self, job: Job, *, with_leftovers: bool) -> None:
        self.job, self.with_leftovers = job, with_leftovers
        in_stock = (index for index, bar in enumerate(job.bars) if bar.in_stock != 0)
        self._arcs = [arc for bar in in_stock for arc in self._list_arcs(bar)]
        # An arc is known by its bar, its node, its piece, and whether it leaves a remnant.
        self._columns = {
            (a.bar, a.tail, a.piece, bool(a.leftover)): i for i, a in enumerate(self._arcs)
        }
        self._leaving: dict[tuple[int, float], list[int]] = defaultdict(list)
        for column, arc in enumerate(self._arcs):
            self._leaving[arc.bar, arc.tail].append(column)
        fitting = {arc.piece for arc in self._arcs}
        self.servable = Counter({p: count for p, count in job.demand.items() if p in fitting})

    def measure(self, goal: Goal, plan: list[FilledBar]) -> int:
        """Return a goal's value for a plan."""
        return sum(goal(self._arcs[column]) * flow for column, flow in self._to_flows(plan).items())

    def round_relaxation(
        self, goal: Goal, plan: list[FilledBar], kept: Sequence[Goal], deadline: float
    ) -> Result:
        """Allow fractions of bars, keep the whole bars or else the most used one, and repeat.

        On a large job this finds in a second what the exact search needs minutes for.
        """
        highs = self._build_program(goal, plan, kept)
        bound, rounded = -math.inf, list[FilledBar]()
        while _run(highs, deadline) == highspy.HighsModelStatus.kOptimal:
            bound = bound if rounded else highs.getObjectiveValue()
            bars = self._to_bars(highs, less=self._to_flows(rounded))
            if not bars:
                return Result(min(plan, rounded, key=lambda each: self.measure(goal, each)), bound)
            whole = [bar for bar, flow in bars for _ in range(int(flow + TOLERANCE))]
            rounded += whole or [_choose_bar(bars, self.servable - count_pieces(rounded))]
            for column, flow in self._to_flows(rounded).items():
                highs.changeColBounds(column, flow, self._find_most_flow(self._arcs[column]))
        return Result(plan, bound)

    def search_exactly(
        self, goal: Goal, plan: list[FilledBar], kept: Sequence[Goal], deadline: float
    ) -> Result:
        """Let HiGHS search for the best plan, starting from the given one."""
        highs = self._build_program(goal, plan, kept)
        flows, start = self._to_flows(plan), highspy.HighsSolution()
        start.col_value = [float(flows[column]) for column in range(len(self._arcs))]
        for column in range(len(self._arcs)):
            highs.changeColIntegrality(column, highspy.HighsVarType.kInteger)
        highs.setSolution(start)
        _run(highs, deadline)
        if highs.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
            return Result(plan, -math.inf)
        found = [bar for bar, flow in self._to_bars(highs, Counter()) for _ in range(round(flow))]
        best = min(plan, found, key=lambda each: self.measure(goal, each))
        return Result(best, highs.getInfo().mip_dual_bound)

    def _list_arcs(self, index: int) -> Iterator[Arc]:
        job, bar = self.job, self.job.bars[index]
        # A piece need only be tried at the first place after the bar's start or another piece.
        placed: set[tuple[int, PieceType]] = set()
        waiting, seen = [0], {0}
        while waiting:
            free_from = waiting.pop()
            for piece in job.demand:
                if (start := job.find_start(piece, bar, free_from)) is not None:
                    placed.add((start, piece))
                    if (end := start + piece.length + job.kerf) not in seen:
                        seen.add(end)
                        waiting.append(end)
        nodes = [*sorted({start for start, _ in placed}), _END]
        if placed:
            yield from (Arc(index, *pair) for pair in pairwise([_START, *nodes]))
        for start, piece in sorted(placed):
            end = start + piece.length + job.kerf
            yield Arc(index, start, nodes[bisect_left(nodes, end)], piece)
            if self.with_leftovers and bar.length - end >= max(job.shortest_remnant, 1):
                yield Arc(index, start, _END, piece, bar.length - end)

    def _build_program(
        self, goal: Goal, plan: list[FilledBar], kept: Sequence[Goal]
    ) -> highspy.Highs:
        highs = highspy.Highs()  # type: ignore[no-untyped-call]
        for name, value in _OPTIONS.items():
            highs.setOptionValue(name, value)
        for column, arc in enumerate(self._arcs):
            highs.addVar(0, self._find_most_flow(arc))
            highs.changeColCost(column, goal(arc))
        for lower, upper, terms in self._list_rows(plan, kept):
            highs.addRow(lower, upper, len(terms), list(terms), list(terms.values()))
        return highs

    def _find_most_flow(self, arc: Arc) -> float:
        return (self.job.bars[arc.bar].in_stock or math.inf) if arc.opens_bar else math.inf

    def _list_rows(
        self, plan: list[FilledBar], kept: Sequence[Goal]
    ) -> Iterator[tuple[float, float, dict[int, int]]]:
        """Yield the constraints: what enters a node leaves it, the demand, and the kept goals."""
        nodes: dict[tuple[int, float], dict[int, int]] = defaultdict(dict)
        pieces: dict[PieceType, dict[int, int]] = defaultdict(dict)
        for column, arc in enumerate(self._arcs):
            nodes[arc.bar, arc.tail][column] = -1
            nodes[arc.bar, arc.head][column] = 1
            if arc.piece:
                pieces[arc.piece][column] = 1
        yield from ((0, 0, row) for (_, node), row in nodes.items() if node not in (_START, _END))
        serves_all = count_pieces(plan) == self.servable
        for piece, wanted in self.servable.items():
            yield wanted if serves_all else 0, wanted, pieces[piece]
        for goal in kept:
            row = {column: cost for column, arc in enumerate(self._arcs) if (cost := goal(arc))}
            yield -math.inf, self.measure(goal, plan), row

    def _to_flows(self, plan: list[FilledBar]) -> Counter[int]:
        """Return the flow on each arc that a plan stands for."""
        flows: Counter[int] = Counter()
        for bar, pieces in plan:
            starts = self.job.list_starts(pieces, self.job.bars[bar])
            todo, node = list(zip(starts, pieces, strict=True)), float(_START)
            while node != _END:
                piece = todo.pop(0)[1] if todo and todo[0][0] == node else None
                last = self._columns.get((bar, node, piece, True)) if piece and not todo else None
                column = self._columns[bar, node, piece, False] if last is None else last
                flows[column] += 1
                node = self._arcs[column].head
        return flows

    def _to_bars(self, highs: highspy.Highs, less: Counter[int]) -> list[tuple[FilledBar, float]]:
        """Split a solution's flow into ways to fill a bar, each with how often it is used."""
        flows = [flow - less[column] for column, flow in enumerate(highs.getSolution().col_value)]
        bars = []
        for bar in range(len(self.job.bars)):
            while self._leaving[bar, _START]:
                path, node = [], float(_START)
                while node != _END:
                    path.append(max(self._leaving[bar, node], key=flows.__getitem__))
                    node = self._arcs[path[-1]].head
                if (used := min(flows[column] for column in path)) < TOLERANCE:
                    break
                for column in path:
                    flows[column] -= used
                if pieces := [piece for column in path if (piece := self._arcs[column].piece)]:
                    bars.append((FilledBar(bar, pieces), used))
        return bars


def _choose_bar(bars: list[tuple[FilledBar, float]], needed: Counter[PieceType]) -> FilledBar:
    """Return the most used bar. Half of a bar may have two of a piece that is needed only once."""
    (bar, pieces), _ = max(bars, key=lambda each: (Counter(each[0].pieces) <= needed, each[1]))
    for piece in (Counter(pieces) - needed).elements():
        pieces.remove(piece)
    return FilledBar(bar, pieces)


def _run(highs: highspy.Highs, deadline: float) -> highspy.HighsModelStatus | None:
    """Solve until the deadline, and return how that ended, or None if there was no time."""
    if (seconds := deadline - time.monotonic()) <= 0:
        return None
    highs.setOptionValue("time_limit", highs.getRunTime() + seconds)  # its clock is never reset
    highs.run()
    return highs.getModelStatus()
