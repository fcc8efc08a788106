# SHIM
from railcode.documents.drawings.axis import BlockSize as BlockSize  # noqa
from railcode.documents.drawings.axis import LoadMark as LoadMark  # noqa
from railcode.documents.drawings.axis import AxisScene as Scene

__all__ = ["BlockSize", "LoadMark", "Scene"]
