"""Writes the CAD file of an order code: a STEP assembly or a DXF drawing.

`placing.py` turns a spec and an optional axis into a `GuideLayout`. `step.py` and `dxf.py` each
have a `write` that turns the layout into a file's bytes, and `formats.py` chooses between them. All
the shapes come from `railcode.geometry`. Read `cad` below first.
"""

from railcode.cad_files.formats import parse_cad_format
from railcode.cad_files.placing import lay_out_for_cad
from railcode.catalog import CatalogLike, resolve_catalog
from railcode.checking import decode
from railcode.languages import localized
from railcode.sizing.axis import AxisLike, load_axis

__all__ = ["cad"]


def cad(
    text: str,
    catalog: CatalogLike = "sbc",
    *,
    format: str = "step",  # noqa: A002 - the name that the command and the route have too
    axis: AxisLike | None = None,
    allow_joints: bool = False,
    language: str | None = None,
    units: str | None = None,
) -> bytes:
    """Make the CAD file of an order code or a bare model, in millimetres.

    x runs along the rail from its first end, y across it from its centre line, and z up from its
    base. A block alone is centred on x = 0.

    Args:
        text: The code, in any spelling that `check` accepts.
        catalog: A catalog's name or path, or what `load_catalog` returned.
        format: `"step"` for an assembly of solids, or `"dxf"` for views and drilling patterns.
        axis: An axis as `life` takes it, to place the rails and blocks. Without one, a single rail
            is shown, with its blocks at mid-rail.
        allow_joints: Accept a rail that is too long to be made in one piece.
        language: That of the file's notes and labels, such as `"de"`.
        units: `"mm"` or `"inch"`, for the figures in those texts. The geometry is always in mm.

    Returns:
        The file. What was assumed is written in it: in a STEP file's description, and under a
        DXF's title.

    Raises:
        InvalidCode: The text is neither a valid code nor a bare model.
        InputError: The format, catalog or axis cannot be used, the axis does not fit the rail, or
            the catalog prints no shape for the part.
        RailcodeError: STEP was asked for, and the extra `railcode[cad]` is not installed.

    Example:
        >>> import railcode
        >>> b"AcDbDimension" in railcode.cad("SBG25FL-2-K1-820-N", format="dxf")
        True
    """
    with localized(language, units, catalog):
        chosen, loaded = parse_cad_format(format), resolve_catalog(catalog)
        spec = decode(text, loaded, allow_joints=allow_joints)
        return chosen.write(
            lay_out_for_cad(spec, None if axis is None else load_axis(axis), loaded)
        )
