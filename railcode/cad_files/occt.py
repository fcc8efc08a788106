"""Imports Open CASCADE, and says how to install it if it is missing.

It is the optional extra `railcode[cad]`. No other module imports it.
"""

from railcode.diagnostics import RailcodeError
from railcode.messages import msg

try:
    from OCP.BRep import BRep_Builder
    from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut
    from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace, BRepBuilderAPI_MakePolygon
    from OCP.BRepPrimAPI import (
        BRepPrimAPI_MakeCylinder,
        BRepPrimAPI_MakePrism,
        BRepPrimAPI_MakeRevol,
    )
    from OCP.gp import gp_Ax1, gp_Ax2, gp_Dir, gp_Pnt, gp_Trsf, gp_Vec
    from OCP.IFSelect import IFSelect_ReturnStatus
    from OCP.Interface import Interface_Static
    from OCP.Message import Message, Message_Gravity
    from OCP.STEPCAFControl import STEPCAFControl_Writer
    from OCP.TCollection import TCollection_ExtendedString
    from OCP.TDataStd import TDataStd_Name
    from OCP.TDocStd import TDocStd_Document
    from OCP.TopAbs import TopAbs_ShapeEnum
    from OCP.TopExp import TopExp_Explorer
    from OCP.TopLoc import TopLoc_Location
    from OCP.TopoDS import TopoDS_Compound
    from OCP.XCAFDoc import XCAFDoc_DocumentTool
except ModuleNotFoundError as error:
    raise RailcodeError(
        msg(
            "a STEP file needs the CAD extra: {command}. DXF works without it.",
            command="pip install 'railcode[cad]'",
        )
    ) from error
except ImportError as error:
    raise RailcodeError(
        msg(
            "the CAD extra cannot load ({cause}). It needs libGL and libX11: {command} (on Debian)",
            cause=str(error),
            command="apt-get install libgl1 libx11-6",
        )
    ) from error

__all__ = [
    "BRepAlgoAPI_Cut",
    "BRepBuilderAPI_MakeFace",
    "BRepBuilderAPI_MakePolygon",
    "BRepPrimAPI_MakeCylinder",
    "BRepPrimAPI_MakePrism",
    "BRepPrimAPI_MakeRevol",
    "BRep_Builder",
    "IFSelect_ReturnStatus",
    "Interface_Static",
    "Message",
    "Message_Gravity",
    "STEPCAFControl_Writer",
    "TCollection_ExtendedString",
    "TDataStd_Name",
    "TDocStd_Document",
    "TopAbs_ShapeEnum",
    "TopExp_Explorer",
    "TopLoc_Location",
    "TopoDS_Compound",
    "XCAFDoc_DocumentTool",
    "gp_Ax1",
    "gp_Ax2",
    "gp_Dir",
    "gp_Pnt",
    "gp_Trsf",
    "gp_Vec",
]
