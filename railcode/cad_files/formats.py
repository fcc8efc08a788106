"""The CAD formats, and the notes that a file of any format carries.

A format's library is imported only when such a file is written.
"""

from importlib import import_module
from typing import NamedTuple

from railcode.diagnostics import InputError
from railcode.geometry.layout import GuideLayout
from railcode.geometry.shapes import X
from railcode.messages import Text, any_of, current_locale, msg


class CadFormat(NamedTuple):
    """A CAD format: its name, which is also the name of its module, and its file suffixes."""

    name: str
    suffixes: tuple[str, ...]

    def write(self, layout: GuideLayout) -> bytes:
        """Return the layout as a file of this format."""
        content: bytes = import_module(f"railcode.cad_files.{self.name}").write(layout)
        return content


FORMATS = (CadFormat("step", (".step", ".stp")), CadFormat("dxf", (".dxf",)))


def find_cad_format(suffix: str) -> CadFormat | None:
    """Return the format that has a file suffix such as `.stp`, or None if none has it."""
    return next((each for each in FORMATS if suffix.lower() in each.suffixes), None)


def parse_cad_format(name: str) -> CadFormat:
    """Return the format that a user named, such as `step`. Raise InputError if it is unknown."""
    if chosen := find_cad_format(f".{name}"):
        return chosen
    choices = any_of(each.name for each in FORMATS)
    raise InputError(
        msg("a CAD format is {choices}, not {given}", choices=choices, given=repr(name))
    )


def list_cad_notes(layout: GuideLayout) -> list[Text]:
    """List the notes for a CAD file: what it shows, its units, its source and what was assumed."""
    catalog = layout.spec.catalog_title
    basis = msg("In millimetres. Figures from the {catalog}.", catalog=catalog)
    if current_locale().units == "inch":
        basis = msg(
            "Drawn in millimetres; its texts give inches, with millimetres in brackets. "
            "Figures from the {catalog}.",
            catalog=catalog,
        )
    notes: list[Text] = [layout.spec.description, basis]
    if layout.rail or layout.block:
        notes += [
            msg("Outlines are simplified, and on the safe side for a collision check."),
            msg("Threads are shown at their nominal diameter. The reference faces look toward +y."),
        ]
    if layout.block and layout.block.measure_reach(X):
        notes.append(msg("The grease fitting may be at either end of its block."))
    return [*notes, *layout.assumptions]
