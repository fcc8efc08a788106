"""Edits the text of a STEP file (ISO 10303-21): its header, and its solids' names and colours.

Open CASCADE would write the time of day, and would order the colours by their memory addresses.
Writing them here makes the same input give the same bytes on the same day.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

from railcode.messages import Text
from railcode.messages.formatting import make_printable
from railcode.support.dates import get_document_date

_LONGEST_LINE = 256  # characters in one string of the header
_OPEN_CASCADE_HEADER = re.compile(rb"FILE_DESCRIPTION.*?(?=FILE_SCHEMA)", re.DOTALL)
_OCCURRENCE = re.compile(rb"(NEXT_ASSEMBLY_USAGE_OCCURRENCE\()\s*'\d+'([^;]*)")
_LINE_BREAK = re.compile(rb"\n *")
_SOLID = re.compile(rb"(MANIFOLD_SOLID_BREP\(\s*)''")
_SOLID_AND_CONTEXT = re.compile(
    rb"ADVANCED_BREP_SHAPE_REPRESENTATION\(\s*''\s*,\s*\(\s*#\d+\s*,\s*(#\d+)\s*\)\s*,\s*(#\d+)"
)
_END = b"ENDSEC;"
# The entities that colour one solid. {0} to {8} are their new numbers.
_STYLE = """\
{0} = MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',({1}),{context});
{1} = STYLED_ITEM('color',({2}),{solid});
{2} = PRESENTATION_STYLE_ASSIGNMENT(({3}));
{3} = SURFACE_STYLE_USAGE(.BOTH.,{4});
{4} = SURFACE_SIDE_STYLE('',({5}));
{5} = SURFACE_STYLE_FILL_AREA({6});
{6} = FILL_AREA_STYLE('',({7}));
{7} = FILL_AREA_STYLE_COLOUR('',{8});
{8} = COLOUR_RGB('',{rgb});
"""


class SolidStyle(NamedTuple):
    """The name and the colour that one solid gets in the file."""

    name: str
    colour: str  # as rrggbb


def quote_step_string(text: str) -> str:
    """Return text as a quoted STEP string in ASCII, escaped so that nothing in it can end it."""

    def escape(character: str) -> str:
        if character in "'\\":
            return 2 * character
        if character.isascii():
            return character
        point = ord(character)
        return f"\\X2\\{point:04X}\\X0\\" if point <= 0xFFFF else f"\\X4\\{point:08X}\\X0\\"

    return f"'{''.join(map(escape, make_printable(text)))}'"


def finish_step_file(
    content: bytes, name: str, notes: Iterable[Text], solids: Sequence[SolidStyle]
) -> bytes:
    """Add the header and the solids' names and colours to the file that Open CASCADE wrote.

    `solids` must be in the file's order, which is the order in which the assembly first uses them.
    """
    names = (quote_step_string(solid.name).encode() for solid in solids)
    content = _SOLID.sub(lambda found: found[1] + next(names), content)
    data, _, tail = _renumber_occurrences(content).rpartition(_END)
    content = data + "".join(_write_colours(data, solids)).encode() + _END + tail
    return _OPEN_CASCADE_HEADER.sub(lambda _: _write_header(name, notes).encode(), content, count=1)


def _renumber_occurrences(content: bytes) -> bytes:
    """Renumber the assembly's occurrences from 1, and put each on one line.

    Open CASCADE counts them on through the life of the process, and longer numbers change where it
    wraps lines.
    """
    numbers = count(1)
    return _OCCURRENCE.sub(
        lambda found: b"%b'%d'%b" % (found[1], next(numbers), _LINE_BREAK.sub(b"", found[2])),
        content,
    )


def _write_colours(data: bytes, solids: Sequence[SolidStyle]) -> Iterator[str]:
    """Yield the entities that colour each solid, numbered on from the file's last entity."""
    last = data[data.rindex(b"\n#") + 2 :].partition(b" =")[0]
    free = (f"#{number}" for number in count(int(last) + 1))
    for solid, (entity, context) in zip(solids, _SOLID_AND_CONTEXT.findall(data), strict=True):
        rgb = ",".join(f"{channel / 255:.4f}" for channel in bytes.fromhex(solid.colour))
        entities = [next(free) for _ in _STYLE.splitlines()]
        yield _STYLE.format(*entities, solid=entity.decode(), context=context.decode(), rgb=rgb)


def _write_header(name: str, notes: Iterable[Text]) -> str:
    """Return the FILE_DESCRIPTION and FILE_NAME records, with the notes as the description."""
    lines = (
        quote_step_string(note[at : at + _LONGEST_LINE])
        for note in map(str, notes)
        for at in range(0, len(note), _LONGEST_LINE)
    )
    description = ",\n  ".join(lines)
    return (
        f"FILE_DESCRIPTION(({description}),'2;1');\n"
        f"FILE_NAME({quote_step_string(name)},'{get_document_date()}T00:00:00',(''),(''),"
        "'Open CASCADE','railcode','');\n"
    )
