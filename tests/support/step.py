"""Reading a STEP file back, as a CAD program would."""

import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from OCP.Bnd import Bnd_Box
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepAlgoAPI import BRepAlgoAPI_Common
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepGProp import BRepGProp
from OCP.GeomAbs import GeomAbs_SurfaceType
from OCP.GProp import GProp_GProps
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_ChildIterator, TDF_Label
from OCP.TDocStd import TDocStd_Document
from OCP.TopAbs import TopAbs_ShapeEnum
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS
from OCP.XCAFDoc import XCAFDoc_DocumentTool, XCAFDoc_ShapeTool


class Solid(NamedTuple):
    path: tuple[str, ...]  # the names of its occurrence and of those above it
    part: str
    shape: Any  # where it stands in the assembly


def _name(label):
    name = TDataStd_Name()
    assert label.FindAttribute(TDataStd_Name.GetID_s(), name)
    return name.Get().ToExtString()


def _children(label):
    children = TDF_ChildIterator(label)
    while children.More():
        yield children.Value()
        children.Next()


def _solids(label, path, location):
    if not XCAFDoc_ShapeTool.IsAssembly_s(label):
        yield Solid(path, _name(label), XCAFDoc_ShapeTool.GetShape_s(label).Moved(location))
        return
    for component in _children(label):
        part = TDF_Label()
        assert XCAFDoc_ShapeTool.GetReferredShape_s(component, part)
        within = location.Multiplied(XCAFDoc_ShapeTool.GetLocation_s(component))
        yield from _solids(part, (*path, _name(component)), within)


def solids_in(content):
    """Read a STEP file's bytes, and return each solid where it stands in the assembly."""
    document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    reader = STEPCAFControl_Reader()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "read.step")
        path.write_bytes(content)
        assert reader.Perform(str(path), document)
    shapes = _children(XCAFDoc_DocumentTool.ShapesLabel_s(document.Main()))
    [top] = filter(XCAFDoc_ShapeTool.IsFree_s, shapes)
    return list(_solids(top, (), TopLoc_Location()))


def box_of(*shapes):
    """Return the bounding box: the smallest x, y and z, and then the largest."""
    box = Bnd_Box()
    for shape in shapes:
        BRepBndLib.AddOptimal_s(shape, box, False, False)
    return tuple(round(at, 4) for at in (*box.CornerMin().Coord(), *box.CornerMax().Coord()))


def bores_in(shape):
    """Return each vertical cylindrical face as (x, y, diameter, bottom, top)."""
    found, faces = set(), TopExp_Explorer(shape, TopAbs_ShapeEnum.TopAbs_FACE)
    while faces.More():
        surface = BRepAdaptor_Surface(TopoDS.Face(faces.Current()))
        if surface.GetType() == GeomAbs_SurfaceType.GeomAbs_Cylinder:
            cylinder, box = surface.Cylinder(), box_of(faces.Current())
            figures = (*cylinder.Location().Coord()[:2], 2 * cylinder.Radius(), box[2], box[5])
            found.add(tuple(round(each, 4) for each in figures))
        faces.Next()
    return found


def volume_of(shape):
    properties = GProp_GProps()
    BRepGProp.VolumeProperties_s(shape, properties)
    return properties.Mass()


def overlap(first, second):
    """Return the volume that two solids share."""
    a, b = box_of(first), box_of(second)
    if any(a[axis] >= b[axis + 3] or b[axis] >= a[axis + 3] for axis in range(3)):
        return 0
    return volume_of(BRepAlgoAPI_Common(first, second).Shape())
