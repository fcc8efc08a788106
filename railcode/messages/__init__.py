"""Build text for people that can be rendered in any language and in mm or inches.

Code does not build strings for the reader. It calls `msg` with a whole English sentence and named
values, and a figure among them is a quantity such as `Length(800)`. The message is translated and
its units converted only when `str` is called on it, by the current `Locale`. Read `message.py`
first, then `quantities.py`.
"""

from railcode.messages.locales import Locale, Units, current_locale, derive_locale, use_locale
from railcode.messages.message import (
    Message,
    Text,
    all_of,
    any_of,
    capitalized,
    catalog_text,
    joined,
    msg,
    msg_in,
    plural,
    render_sentence,
    with_page_variant,
    with_suggestion,
)

__all__ = [
    "Locale",
    "Message",
    "Text",
    "Units",
    "all_of",
    "any_of",
    "capitalized",
    "catalog_text",
    "current_locale",
    "derive_locale",
    "joined",
    "msg",
    "msg_in",
    "plural",
    "render_sentence",
    "use_locale",
    "with_page_variant",
    "with_suggestion",
]
