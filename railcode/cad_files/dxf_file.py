"""A DXF file's own stamps, set so that the same input gives the same bytes on the same day."""

import datetime
import io
import uuid

from ezdxf import units
from ezdxf.document import CREATED_BY_EZDXF, WRITTEN_BY_EZDXF, Drawing
from ezdxf.tools.juliandate import juliandate
from ezdxf.version import __version__

from railcode.support.dates import document_date

_METRIC = 1


class _Repeatable(Drawing):
    def update_all(self) -> None:
        """ezdxf calls this just before it writes, to stamp the time and a random identity."""
        super().update_all()
        day = datetime.datetime.combine(document_date(), datetime.time())
        self.header["$TDCREATE"] = self.header["$TDUPDATE"] = juliandate(day)
        self.header["$VERSIONGUID"] = self.header["$FINGERPRINTGUID"]
        for key in (CREATED_BY_EZDXF, WRITTEN_BY_EZDXF):
            self.ezdxf_metadata()[key] = __version__


def blank_document() -> Drawing:
    document = _Repeatable.new("R2010")
    document.units = units.MM
    document.header["$MEASUREMENT"] = _METRIC
    return document


def as_bytes(document: Drawing, name: str) -> bytes:
    identity = uuid.uuid5(uuid.NAMESPACE_OID, name)
    document.header["$FINGERPRINTGUID"] = f"{{{identity}}}".upper()
    for kind in sorted(document.entitydb.dxf_types_in_use()):  # ezdxf would take a set's order
        document.classes.add_class(kind)
    text = io.StringIO()
    document.write(text)
    return document.encode(text.getvalue())
