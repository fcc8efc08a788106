"""Writes a layout as a STEP assembly, using Open CASCADE.

Each distinct solid is stored once, and placed wherever it occurs. The names of parts are never
translated, because a designer's data management system keeps them as identifiers.
"""

import io
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from railcode.cad_files import occt
from railcode.cad_files.formats import list_cad_notes
from railcode.cad_files.step_text import SolidStyle, finish_step_file
from railcode.diagnostics import InputError, RailcodeError
from railcode.geometry.block import BlockShape, Facing
from railcode.geometry.layout import GuideLayout
from railcode.geometry.shapes import Body, BodyName, Bore, Cylinder, Point3, Prism, X, Y, Z
from railcode.messages import msg

# Open CASCADE's binding has no type information.
OcctLabel = Any  # refers to a part or an assembly in a document
OcctShape = Any

_COLOURS: dict[BodyName, str] = {
    "rail": "b9c0c6",
    "body": "d9dee2",
    "end plate": "5f6a73",
    "container": "14507a",
    "seal": "2f3840",
    "scraper": "eceff1",
    "grease fitting": "c9a64b",
    "cap": "2f3840",
    "tape": "d9dee2",
}
_METRES_PER_MM = 0.001
_BREAKTHROUGH_MM = 1  # a drill goes this far past an open end, as coincident faces are slow to cut
# Surface curves are left out: they would double the file, and CAD programs calculate them again.
_SETTINGS = {"write.step.unit": "MM", "write.surfacecurve.mode": "Off"}
_ONE_AT_A_TIME = threading.Lock()  # the writer's settings and counters are global


class _Assembler:
    """Builds an Open CASCADE document of named assemblies and the parts in them."""

    def __init__(self) -> None:
        self.document = occt.TDocStd_Document(occt.TCollection_ExtendedString("XmlXCAF"))
        occt.XCAFDoc_DocumentTool.SetLengthUnit_s(self.document, _METRES_PER_MM)
        self.shapes = occt.XCAFDoc_DocumentTool.ShapeTool_s(self.document.Main())
        self.solids: list[SolidStyle] = []
        self._parts: dict[Body, OcctLabel] = {}
        self._names: dict[str, int] = {}

    def add_assembly(self, name: str) -> OcctLabel:
        """Add an empty assembly to the document, and return its label."""
        return _set_name(self.shapes.NewShape(), self._make_unique(name))

    def place(self, parent: OcctLabel, child: OcctLabel, name: str, at: Point3) -> None:
        """Put an instance of `child`, called `name`, into the assembly `parent` at a point."""
        _set_name(self.shapes.AddComponent(parent, child, _make_translation(at)), name)

    def add_body(self, parent: OcctLabel, body: Body, model: str, name: str, y: float = 0) -> None:
        """Put a body into the assembly `parent`. Its solid is built only if its shape is new."""
        shape, (x0, y0, z0) = _move_to_origin(body)
        if shape not in self._parts:
            title = f"{model} {body.name}" + (" (simplified)" if body.basis == "simplified" else "")
            solid = SolidStyle(self._make_unique(title), _COLOURS[body.name])
            self._parts[shape] = _set_name(
                self.shapes.AddShape(_build_solid(shape), False), solid.name
            )
            self.solids.append(solid)
        self.place(parent, self._parts[shape], name, (x0, y0 + y, z0))

    def _make_unique(self, name: str) -> str:
        """Return `name`, with a number added if it has been used before.

        CAD programs take two parts of the same name for the same part.
        """
        self._names[name] = count = self._names.get(name, 0) + 1
        return name if count == 1 else f"{name} {count}"


def _set_name(label: OcctLabel, name: str) -> OcctLabel:
    occt.TDataStd_Name.Set_s(label, occt.TCollection_ExtendedString(name))
    return label


def write(layout: GuideLayout) -> bytes:
    """Return the STEP file of a layout, with the notes in its header."""
    with _ONE_AT_A_TIME, _silence_open_cascade():
        assembler = _Assembler()
        _assemble(assembler, layout)
        assembler.shapes.UpdateAssemblies()
        writer, content = occt.STEPCAFControl_Writer(), io.BytesIO()
        done = occt.IFSelect_ReturnStatus.IFSelect_RetDone
        with _apply_writer_settings():
            is_written = writer.Transfer(assembler.document) and writer.WriteStream(content) == done
    if not is_written:
        raise RailcodeError(msg("Open CASCADE could not write {code}", code=layout.spec.code))
    return finish_step_file(
        content.getvalue(), layout.spec.code, list_cad_notes(layout), assembler.solids
    )


def _assemble(assembler: _Assembler, layout: GuideLayout) -> None:
    """Add the layout's accessory, rails and blocks to one top-level assembly.

    Parts are named after their own codes, so that the names in two files for one machine never
    clash.
    """
    spec = layout.spec
    top = assembler.add_assembly(spec.code)
    if layout.accessory:
        assembler.add_body(top, layout.accessory.body, spec.code, layout.accessory.body.name)
    if layout.rail:
        pieces = layout.rail.pieces
        for rail, y in enumerate(layout.rail_ys, start=1):
            for number, piece in enumerate(pieces, start=1):
                name = f"rail {rail} piece {number}" if len(pieces) > 1 else f"rail {rail}"
                assembler.add_body(top, piece, spec.parts[1 if spec.block else 0].code, name, y)
    if layout.block:
        code = spec.parts[0].code if spec.parts else spec.code
        variants: dict[Facing | None, OcctLabel] = {}
        for number, (x, y, facing) in enumerate(layout.placements, start=1):
            way = facing if layout.block.fitting else None
            if way not in variants:
                variants[way] = _assemble_block(assembler, layout.block, way, code)
            assembler.place(top, variants[way], f"block {number}", (x, y, 0))


def _assemble_block(
    assembler: _Assembler, block: BlockShape, facing: Facing | None, code: str
) -> OcctLabel:
    """Add a sub-assembly for a block whose fitting points toward `facing`, and return its label."""
    variant = ""
    if block.fitting:
        variant = {-1: "", 1: ", fitting opposite", None: ", no fitting"}[facing]
    label = assembler.add_assembly(f"{code} block{variant}")
    counts: dict[str, int] = {}
    for body in block.list_bodies(facing):
        counts[body.name] = counts.get(body.name, 0) + 1
        assembler.add_body(label, body, code, f"{body.name} {counts[body.name]}")
    return label


@contextmanager
def _apply_writer_settings() -> Iterator[None]:
    """Apply our settings to Open CASCADE's STEP writer, and restore the old ones afterwards.

    The settings are global, and the calling program may use Open CASCADE too.
    """
    before = {name: occt.Interface_Static.CVal_s(name) for name in _SETTINGS}
    for name, value in _SETTINGS.items():
        occt.Interface_Static.SetCVal_s(name, value)
    try:
        yield
    finally:
        for name, value in before.items():
            occt.Interface_Static.SetCVal_s(name, value)


@contextmanager
def _silence_open_cascade() -> Iterator[None]:
    """Stop Open CASCADE from printing statistics on standard output, where the file may go."""
    printers = list(occt.Message.DefaultMessenger_s().Printers())
    levels = [printer.GetTraceLevel() for printer in printers]
    for printer in printers:
        printer.SetTraceLevel(occt.Message_Gravity.Message_Fail)
    try:
        yield
    finally:
        for printer, level in zip(printers, levels, strict=True):
            printer.SetTraceLevel(level)


def _move_to_origin(body: Body) -> tuple[Body, Point3]:
    """Return the body moved to the origin, and the point where it stood.

    Bodies of the same shape then compare equal, so each is stored once.
    """
    if isinstance(body, Cylinder):
        return body._replace(base=(0, 0, 0)), body.base
    holes = tuple(hole.moved(-body.start) for hole in body.holes)
    length = round(body.end - body.start, 6)
    return body._replace(start=0, end=length, holes=holes), (body.start, 0, 0)


def _make_translation(to: Point3) -> Any:
    """Return an Open CASCADE location that moves a shape by the vector `to`."""
    move = occt.gp_Trsf()
    move.SetTranslation(occt.gp_Vec(*to))
    return occt.TopLoc_Location(move)


def _build_solid(body: Body) -> OcctShape:
    """Build a body as an Open CASCADE solid, with its holes drilled."""
    if isinstance(body, Cylinder):
        direction = occt.gp_Dir(*(float(axis == body.axis) for axis in (X, Y, Z)))
        frame = occt.gp_Ax2(occt.gp_Pnt(*body.base), direction)
        return occt.BRepPrimAPI_MakeCylinder(frame, body.diameter / 2, body.length).Solid()
    face = _build_face((body.start, y, z) for y, z in body.profile.points)
    blank = occt.BRepPrimAPI_MakePrism(face, occt.gp_Vec(body.end - body.start, 0, 0)).Shape()
    return _drill_holes(blank, body) if body.holes else blank


def _build_face(corners: Iterable[Point3]) -> OcctShape:
    """Build a flat face from the corners of a polygon."""
    outline = occt.BRepBuilderAPI_MakePolygon()
    for corner in corners:
        outline.Add(occt.gp_Pnt(*corner))
    outline.Close()
    return occt.BRepBuilderAPI_MakeFace(outline.Wire(), True).Face()


def _drill_holes(blank: OcctShape, prism: Prism) -> OcctShape:
    """Cut all the prism's holes out of the solid `blank`.

    It is one cut, because the time for a cut per hole grows with the square of their number.
    """
    drills = {bores: _build_drill(bores, prism) for bores in {hole.bores for hole in prism.holes}}
    builder, tools = occt.BRep_Builder(), occt.TopoDS_Compound()
    builder.MakeCompound(tools)
    for hole in prism.holes:
        builder.Add(tools, drills[hole.bores].Moved(_make_translation((hole.x, hole.y, 0))))
    cut = occt.BRepAlgoAPI_Cut(blank, tools)
    solids = []
    if cut.IsDone():
        found = occt.TopExp_Explorer(cut.Shape(), occt.TopAbs_ShapeEnum.TopAbs_SOLID)
        while found.More():
            solids.append(found.Current())
            found.Next()
    if len(solids) != 1:
        raise InputError(msg("the catalog's holes do not fit the part; check its figures"))
    return solids[0]


def _build_drill(bores: tuple[Bore, ...], prism: Prism) -> OcctShape:
    """Build the solid that a stepped hole removes, by revolving its outline about the z axis."""
    low, high = prism.extent
    wall = [(bore.diameter / 2, z) for bore in bores for z in (bore.bottom, bore.top)]
    if wall[0][1] <= low[Z]:
        wall[0] = (wall[0][0], low[Z] - _BREAKTHROUGH_MM)
    if wall[-1][1] >= high[Z]:
        wall[-1] = (wall[-1][0], high[Z] + _BREAKTHROUGH_MM)
    face = _build_face((radius, 0, z) for radius, z in [(0, wall[0][1]), *wall, (0, wall[-1][1])])
    upright = occt.gp_Ax1(occt.gp_Pnt(0, 0, 0), occt.gp_Dir(0, 0, 1))
    return occt.BRepPrimAPI_MakeRevol(face, upright).Shape()
