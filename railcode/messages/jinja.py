"""The message functions and quantity classes that every Jinja template can use.

Users copy and edit the templates, so no name in `TEMPLATE_GLOBALS` may change or go.
"""

from typing import Any

from railcode.messages import message, quantities

_FUNCTIONS = (
    message.msg,
    message.msg_in,
    message.plural,
    message.catalog_text,
    message.all_of,
    message.any_of,
    message.joined,
    message.capitalized,
    quantities.Day,
)
_QUANTITIES = {
    name: value
    for name, value in vars(quantities).items()
    if isinstance(value, type) and issubclass(value, quantities.Number)
}

TEMPLATE_GLOBALS: dict[str, Any] = {each.__name__: each for each in _FUNCTIONS} | _QUANTITIES
