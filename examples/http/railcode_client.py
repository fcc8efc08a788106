"""Call `check_line` on a railcode server, from Python 3.10 with only the standard library.

To use it with the Odoo or the ERPNext recipe:

1. Copy this file beside the recipe's sale_order.py or rail_codes.py.
2. There, replace `import railcode` with `from . import railcode_client as railcode`. In Odoo, also
   remove "external_dependencies" from the manifest.
3. In the ERP's environment, set RAILCODE_URL, and RAILCODE_API_KEY if the server has a key.
"""

import json
import os
from http.client import HTTPException
from types import SimpleNamespace
from urllib.error import HTTPError
from urllib.request import Request, urlopen

TIMEOUT_S = 5


class NotCheckedError(Exception):
    """The server is down, too slow or refused the request. The line may be right or wrong."""


def check_line(item: str | None, description: str | None = "", **options) -> SimpleNamespace:
    """Return the line's `codes`, `errors` and `remarks`, or raise `NotCheckedError`.

    The options are `catalog`, `allow_joints`, `language` and `units`.
    """
    if not (server := os.environ.get("RAILCODE_URL", "")).startswith(("http://", "https://")):
        raise NotCheckedError("set RAILCODE_URL to the railcode server's address")
    body = {"item": item or "", "description": description or "", **options}
    request = Request(  # noqa: S310 - the scheme is checked above
        f"{server.rstrip('/')}/v1/check-line",
        json.dumps(body).encode(),
        {"Content-Type": "application/json"},
    )
    if key := os.environ.get("RAILCODE_API_KEY"):
        request.add_unredirected_header("Authorization", f"Bearer {key}")
    try:
        with urlopen(request, timeout=TIMEOUT_S) as response:  # noqa: S310
            return json.load(response, object_hook=lambda fields: SimpleNamespace(**fields))
    except HTTPError as error:
        raise NotCheckedError(f"the railcode server answered {_describe(error)}") from error
    except (OSError, HTTPException, ValueError) as error:
        raise NotCheckedError(f"the railcode server gave no usable answer: {error}") from error


def _describe(error: HTTPError) -> str:
    """Give the status with railcode's own explanation, which a proxy's error page lacks."""
    try:
        with error:
            return f"{error.code}: {json.load(error)['detail']}"
    except (OSError, HTTPException, ValueError, LookupError, TypeError):
        return f"{error.code}: {error.reason}"
