"""Parse the shape of a code, which is its sequence of grammar terminals.

All codes share a few hundred shapes, so lark parses each shape once and the result is cached. For a
shape that does not parse, `find_nearest_shape` searches for the cheapest edits that make it parse,
so that one fault does not hide the others.
"""

import heapq
import itertools
from functools import cache, lru_cache
from typing import Any, Literal, NamedTuple, cast

from lark import Lark, Token, Tree, UnexpectedToken
from lark.parsers.lalr_analysis import Shift
from lark.parsers.lalr_parser_state import ParseConf

from railcode.fields import Kind
from railcode.resources import GRAMMARS

Shape = tuple[str, ...]

UNKNOWN_WORD = "UNKNOWN_WORD"  # the terminal of a word that is in no vocabulary
END_OF_CODE = "$END"  # lark's terminal for the end of the input


class ParsedShape(NamedTuple):
    """The kind of code that a shape is, and the role of each of its words."""

    kind: Kind
    roles: tuple[str, ...]  # for each word, the grammar rule that wraps it, or ""


@cache
def get_parser() -> Lark:
    """Return the lark parser for order codes, which is built on first use."""
    grammar = (GRAMMARS / "order_code.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", lexer="basic")


def get_terminal_pattern(name: str) -> str:
    """Return the pattern that the grammar file gives a terminal."""
    return get_parser().get_terminal(name).pattern.value


@lru_cache(maxsize=4096)
def parse_shape(shape: Shape) -> ParsedShape | None:
    """Return the kind of code and the role of each word, or None if no code has this shape."""
    if UNKNOWN_WORD in shape:
        return None
    parse = get_parser().parse_interactive("")
    try:
        for index, terminal in enumerate(shape):
            parse.feed_token(Token(terminal, str(index)))
        tree = parse.feed_eof()
    except UnexpectedToken:
        return None
    code = tree.children[-1]
    roles = [""] * len(shape)
    for field in code.children:
        if isinstance(field, Tree):
            roles[int(str(field.children[0]))] = str(field.data)
    return ParsedShape(cast(Kind, str(code.data)), tuple(roles))


# The cost of each edit: the more likely the mistake, the lower. A code that was cut short is more
# likely than one with a gap, and both are more likely than a known word in the wrong place.
_SKIP_UNKNOWN = 100
_REPLACE_UNKNOWN = 200  # plus the word's position, so that the first unknown word fills a gap
_ADD_AT_END = 300
_ADD_INSIDE = 850
_ADD_NUMBER_INSIDE = 880
_REPLACE_BY_PRELOAD = 1000  # as in 2-1-820, where the K was lost
_SKIP_KNOWN = 1100
_SKIP_BLOCK_TYPE = 2500  # unless an L shows that a rail was meant
_GIVE_UP_ABOVE = 5000
_MAX_UNKNOWN_WORDS = 6  # each one multiplies the search, and a text with more is not a code

Action = Literal["keep", "skip", "replace", "add"]

_State = tuple[int, ...]
_Node = tuple[int, _State]  # the index of the next word, and the parser's state before it
_Step = tuple[_Node, Action, str]  # the node that it starts from, and its edit's terminal


class Edit(NamedTuple):
    """One step in turning a faulty shape into a valid one."""

    action: Action
    position: int  # the index of the word; for "add", of the word that follows
    terminal: str
    expected: tuple[str, ...]  # the terminals that the grammar allows here
    role: str = ""


@cache
def _build_transitions() -> dict[_State, dict[str, _State]]:
    """Map each parser state to the state that each terminal leads to.

    Codes do not nest, so there are few states.
    """
    table = get_parser().parse_interactive("").parser_state.parse_conf
    moves: dict[_State, dict[str, _State]] = {}
    waiting: list[_State] = [(table.start_state,)]
    while waiting:
        if (state := waiting.pop()) in moves:
            continue
        terminals = sorted(name for name in table.states[state[-1]] if name.isupper())
        targets = {each: _follow(table, state, each) for each in terminals}
        moves[state] = {each: target for each, target in targets.items() if target}
        waiting += (target for each, target in moves[state].items() if each != END_OF_CODE)
    return moves


def _follow(table: ParseConf[Any], state: _State, terminal: str) -> _State | None:
    """Return the parser's stack after it has read a terminal, or None if it cannot read that."""
    while terminal in table.states[state[-1]]:
        action, argument = table.states[state[-1]][terminal]
        if action is Shift:
            return (*state, argument)
        state = state[: len(state) - len(argument.expansion)]  # the argument is a finished rule
        state = (*state, table.states[state[-1]][argument.origin.name][1])
        if terminal == END_OF_CODE and state[-1] == table.end_state:
            return state
    return None


def is_code_shape(shape: Shape) -> bool:
    """Tell whether a shape parses. For many new shapes, this is faster than `parse_shape`."""
    moves = _build_transitions()
    state = next(iter(moves))
    for terminal in shape:
        if terminal not in moves[state]:
            return False
        state = moves[state][terminal]
    return END_OF_CODE in moves[state]


@lru_cache(maxsize=4096)
def find_nearest_shape(shape: Shape) -> tuple[Kind, tuple[Edit, ...]] | None:
    """Return the kind of the nearest valid shape and the edits that lead to it.

    Return None if no valid shape is near.
    """
    edits = _find_cheapest_edits(shape) if shape.count(UNKNOWN_WORD) <= _MAX_UNKNOWN_WORDS else ()
    found = parse_shape(tuple(edit.terminal for edit in edits if edit.action != "skip"))
    if found is None:
        return None
    roles = iter(found.roles)
    return found.kind, tuple(
        edit if edit.action == "skip" else edit._replace(role=next(roles)) for edit in edits
    )


def _find_cheapest_edits(shape: Shape) -> tuple[Edit, ...]:
    """Find the cheapest edits that make a shape parse, or return none if they cost too much.

    This is Dijkstra's search over pairs of a word's index and a parser state.
    """
    # Fetched once, as threads that start together may number the states differently.
    moves = _build_transitions()
    order = itertools.count()
    queue: list[tuple[int, int, _Node, _Step | None]] = [(0, 0, (0, next(iter(moves))), None)]
    steps: dict[_Node, _Step | None] = {}  # the last step of the cheapest way to each node
    while queue:
        cost, _, node, step = heapq.heappop(queue)
        if cost > _GIVE_UP_ABOVE:
            break
        if node in steps:
            continue
        steps[node] = step
        index, state = node
        if index == len(shape) and END_OF_CODE in moves[state]:
            edits = []
            while step:
                node, action, terminal = step
                edits.append(Edit(action, node[0], terminal, expected=tuple(moves[node[1]])))
                step = steps[node]
            return tuple(reversed(edits))
        for more, action, terminal, target in _list_possible_edits(shape, node, moves[state]):
            reached = (index + (action != "add"), target)
            heapq.heappush(queue, (cost + more, next(order), reached, (node, action, terminal)))
    return ()


def _list_possible_edits(
    shape: Shape, node: _Node, targets: dict[str, _State]
) -> list[tuple[int, Action, str, _State]]:
    """List the edits that are possible at one word: the cost, action, terminal and next state."""
    index, state = node
    words = [(terminal, target) for terminal, target in targets.items() if terminal != END_OF_CODE]
    if index == len(shape):
        return [(_ADD_AT_END, "add", terminal, target) for terminal, target in words]

    found = shape[index]
    choices: list[tuple[int, Action, str, _State]] = []
    if found in targets:
        choices.append((0, "keep", found, targets[found]))
    skip_cost = _SKIP_UNKNOWN if found == UNKNOWN_WORD else _SKIP_KNOWN
    if found == "BLOCK_TYPE" and found in targets and "UNIT" not in shape:
        skip_cost = _SKIP_BLOCK_TYPE
    choices.append((skip_cost, "skip", found, state))
    for terminal, target in words:
        add_cost = _ADD_NUMBER_INSIDE if terminal == "NUMBER" else _ADD_INSIDE
        choices.append((add_cost, "add", terminal, target))
        if found == UNKNOWN_WORD:
            choices.append((_REPLACE_UNKNOWN + index, "replace", terminal, target))
        elif (found, terminal) == ("NUMBER", "PRELOAD"):
            choices.append((_REPLACE_BY_PRELOAD, "replace", terminal, target))
    return choices
