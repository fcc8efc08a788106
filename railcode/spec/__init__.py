"""OrderCode and Catalog to Spec: every figure of one part."""

from railcode.spec.models import Segment, Spec
from railcode.spec.resolve import resolve

__all__ = ["Segment", "Spec", "resolve"]
