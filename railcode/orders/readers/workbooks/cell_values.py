"""A workbook cell's value as text: what its number format adds, and what its formula implies."""

import datetime
import math
import re
from functools import lru_cache
from typing import Any

GENERAL = "General"
# The formats that a file names by number alone. Dates are left out, as they vary by country.
BUILT_IN_FORMATS = {1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 49: "@"}

_FORMAT_TOKEN = re.compile(r'"[^"]*"|\\.|\[[^]]*\]|[_*].|General|.', re.DOTALL | re.IGNORECASE)
_PART_NUMBER_TEXT = re.compile(r"[A-Za-z]-? ?[0-9]|[A-Za-z]{2}-?\0|\0-[A-Za-z]|\0[A-Z]{1,3}\b")

_STRING_LITERAL = r'"(?:[^"]|"")*+"'
_ONLY_TEXT = re.compile(rf"\s*{_STRING_LITERAL}(?:\s*&\s*{_STRING_LITERAL})*+\s*")
_GIVES_TEXT = re.compile(
    r'\s*(?:"|(?:_xlfn\.)?(?:CONCAT|CONCATENATE|TEXTJOIN|TEXT|UPPER|LOWER|TRIM|LEFT|RIGHT|MID'
    r"|SUBSTITUTE|REPLACE|HYPERLINK)\()",
    re.IGNORECASE,
)
_GIVES_A_NUMBER = re.compile(r"\s*(?:SUM|COUNT|ROUND|PRODUCT|SUBTOTAL|AVERAGE|MIN|MAX)", re.I)
_LEAST_WITH_AN_EXPONENT = 1e15
_MOST_BRACKETS = 64  # Excel's own limit


def value_to_text(value: Any) -> str:
    """Convert a cell's value to text, without its number format."""
    if isinstance(value, float):
        if value.is_integer() and 0 < value < _LEAST_WITH_AN_EXPONENT:
            return str(int(value))  # the same text, in a third of the time
        return f"{value:.15g}" if math.isfinite(value) else ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(abs(value.total_seconds())), 60)
        sign = "-" if value.total_seconds() < 0 else ""
        return f"{sign}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(value)


def apply_number_format(value: Any, number_format: str) -> tuple[str, bool]:
    """Return a value's text, and whether its format added words that could be part of a code.

    Only such words and leading zeros are applied. Units, currencies and decimals are not.
    """
    text, is_text = value_to_text(value), isinstance(value, str)
    if not (text and (is_text or text.isdigit())):
        return text, False
    parts, has_words = _format_template(number_format, is_text)
    places = parts.count(None)
    if not places:
        return ("".join(map(str, parts)), True) if has_words else (text, False)
    digits = text if is_text else text.zfill(_format_section(number_format, False).count("0"))
    first = max(len(digits) - places + 1, 0)
    filled = iter([*[""] * (places - len(digits) - 1), digits[:first], *digits[first:]])
    return "".join(next(filled) if part is None else part for part in parts), has_words


def hides_value(number_format: str) -> bool:
    """Return whether the number format makes the cell look empty."""
    return number_format == ";;;"


@lru_cache(maxsize=256)
def is_cosmetic(number_format: str) -> bool:
    """Return whether every value is read the same with the number format as without it."""
    adds_text = any(any(_format_template(number_format, is_text)) for is_text in (False, True))
    return not (adds_text or hides_value(number_format))


def adds_part_number_text(text: str, value: str) -> bool:
    """Return whether a cell's shown `text` puts pieces of a part number around its `value`."""
    return (
        bool(value) and text != value and bool(_PART_NUMBER_TEXT.search(text.replace(value, "\0")))
    )


@lru_cache(maxsize=256)
def _format_section(number_format: str, is_text: bool) -> list[str]:
    """Return the tokens of the format that apply to a text, or to a positive number."""
    sections: list[list[str]] = [[]]
    for part in _FORMAT_TOKEN.findall(number_format):
        if part == ";":
            sections.append([])
        elif part[0] not in "[_*":
            sections[-1].append(part)
    if is_text:
        return next((each for each in sections if "@" in each), [])
    return sections[0]


@lru_cache(maxsize=256)
def _format_template(number_format: str, is_text: bool) -> tuple[list[str | None], bool]:
    """Return the format's literal parts, with None for each placeholder, and if it adds words.

    The list is empty if the format adds neither such words nor leading zeros.
    """
    section = _format_section(number_format, is_text)
    parts = [
        None if part in ("0", "#", "@") or part.title() == GENERAL else part.strip('"\\')
        for part in section
    ]
    outline = "".join("\0" if part is None else part for part in parts)
    has_words = bool(_PART_NUMBER_TEXT.search(outline)) and not {".", ","} & set(section)
    is_padded = section.count("0") > 1 and all(p in "0- " or p[0] in '"\\' for p in section)
    return (parts, has_words) if has_words or is_padded else ([], False)


def constant_text(formula: str) -> str | None:
    """Return the result of a formula that only joins strings, such as `="007"`, or else None."""
    if not _ONLY_TEXT.fullmatch(formula):
        return None
    return "".join(text[1:-1].replace('""', '"') for text in re.findall(_STRING_LITERAL, formula))


def is_placeholder_zero(formula: str, *, is_calculated: bool) -> bool:
    """Return whether a formula's saved zero may stand for a result that was never calculated.

    Programs that cannot calculate save a zero. That matters where the result may be text.
    """
    outline = re.sub(rf"{_STRING_LITERAL}|'[^']*'", "", formula)
    for _ in range(_MOST_BRACKETS):
        outline, count = re.subn(r"\([^()]*\)", "", outline)
        if not count:
            break
    if "&" in outline or _GIVES_TEXT.match(formula):
        return True
    is_arithmetic = re.search(r".[-+*/^]", outline) or _GIVES_A_NUMBER.match(formula)
    return not (is_calculated or is_arithmetic)
