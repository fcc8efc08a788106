"""What the standards for orders mean by their elements and codes, as `standards.toml` lists it.

The tables hold what is known to be good. A value or an element that they lack is never taken for
harmless: the value becomes a doubt, and the element's role is "unknown".
"""

import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from pathlib import Path

from railcode.orders.lines import Role


@dataclass(frozen=True, eq=False)
class Standard:
    """The tables of one standard. The head of `standards.toml` describes each field."""

    required: Sequence[Sequence[str]]
    new_order: Mapping[str, Sequence[str]]
    roles: Mapping[Role, str]
    cancelled: Mapping[str, Sequence[str]] = field(default_factory=dict)
    pack_sizes: Sequence[str] = ()
    parents: Sequence[str] = ()
    lines: Mapping[str, str] = field(default_factory=dict)
    deliveries: str = ""
    depth: int = 0
    roots: Sequence[str] = ()

    @cached_property
    def role_patterns(self) -> dict[Role, re.Pattern[str]]:
        """The patterns of each role, as one regular expression to search a path with."""
        return {
            role: re.compile(f"(?<![^/])(?:{'|'.join(map(_to_regex, patterns.split()))})")
            for role, patterns in self.roles.items()
        }


def _to_regex(pattern: str) -> str:
    end = "(?=/@|$)" if pattern.endswith("$") else "(?=/|$)"
    return re.escape(pattern.removesuffix("$")).replace(r"\*", "[^/]*") + end


@cache
def load_standards() -> dict[str, Standard]:
    """Return all the standards by name."""
    tables = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
    return {name: Standard(**table) for name, table in tables.items()}


@lru_cache(maxsize=1024)
def find_role(standard: Standard, path: str) -> Role:
    """Return the role of the cell at a path, such as OrderLine/LineItem/Item/Name.

    An attribute of a known element is a reference, unless a pattern names the attribute itself.
    """
    for role, pattern in standard.role_patterns.items():
        if match := pattern.search(path):
            return "reference" if "/@" in path[match.end() :] else role
    return "unknown"
