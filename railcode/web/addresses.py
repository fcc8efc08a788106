"""Validating the paths, origins and hosts that a server is configured with.

Each is rewritten in the form that requests will use, so that the two can be compared.
"""

import re

from railcode.diagnostics import InputError
from railcode.messages import msg

_HOST_AND_PORT = r"(?:[a-z0-9_-]+(?:\.[a-z0-9_-]+)*|\[[0-9a-f:.]+\])(?::[0-9]{1,5})?"
_DEFAULT_PORTS = {"http": ":80", "https": ":443"}


def normalize_root_path(given: str) -> str:
    """Return a URL prefix with a leading slash and no trailing one, or "" for no prefix."""
    path = f"/{given.strip('/')}".rstrip("/")
    if not re.fullmatch(r"(?:/[\w~-][\w.~-]*)*", path, re.ASCII):
        raise InputError(msg("a root path is like /tools/railcode, not {given}", given=repr(given)))
    return path


def normalize_origin(given: str) -> str:
    """Return a CORS origin as a browser sends it: in lower case, and without a default port."""
    text = given.lower().removesuffix("/")
    if not re.fullmatch(rf"\*|[a-z][a-z0-9+.-]*://{_HOST_AND_PORT}", text):
        raise InputError(
            msg("an origin is like https://erp.example.com, not {given}", given=repr(given))
        )
    return text.removesuffix(_DEFAULT_PORTS.get(text.partition(":")[0], ""))


def normalize_host(given: str) -> str:
    """Return a host name or a pattern such as `*.example.com` in lower case, if it is valid."""
    if not re.fullmatch(rf"\*|(?:\*\.)?{_HOST_AND_PORT}", given.lower()):
        raise InputError(
            msg("a host is like rails.example.com or *.example.com, not {given}", given=repr(given))
        )
    return given.lower()
