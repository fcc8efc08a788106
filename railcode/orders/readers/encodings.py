"""Decoding: the character encoding of a text file, and files that are embedded as base64.

When nothing declares the encoding, its code page is guessed. An order has few words beyond ASCII,
too few for a statistical detector, which takes the Polish Ilość for Iloœæ. On 1,040 short lists in
13 languages, charset-normalizer kept every letter of 76 %, even when told the five code pages to
choose from, and the spelling rules here of 98 %. So the rules come first, and charset-normalizer
settles what they leave open, such as Greek or Japanese.
"""

import base64
import binascii
import codecs
import io
import re
from typing import BinaryIO

from railcode.diagnostics import InputError
from railcode.messages import msg
from railcode.orders.readers.pictures import PICTURE_START
from railcode.support.files import encoding_from_bom
from railcode.support.limits import MIB

SAMPLE_BYTES = 64 * 1024

_CONTROL_BYTES = re.compile(rb"[\x00-\x08\x0e-\x19]")
_EBCDIC_STARTS = tuple(each.encode("cp500") for each in ("<?xml", "UNA:+", "UNB+", "ISA*"))
_DECLARATION = re.compile(
    rb"""\A\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)|<meta\b[^<>]*?charset\s*=\s*["']?([\w.:-]+)""",
    re.IGNORECASE,
)
# Programs on Windows declare the encoding on the left, but write its superset on the right.
_SUPERSETS = {
    "iso8859-1": "cp1252",
    "iso8859-9": "cp1254",
    "euc_kr": "cp949",
    "gb2312": "gb18030",
    "shift_jis": "cp932",
}

_GERMAN = (
    "[äöüß]"  # it has the same bytes in all three code pages, and is mixed with their languages
)
_CZECH_Y = r"(?<=\w)ý(?=ch|m|\b)|(?<=v)ý"
# The letters of each language beyond ASCII, in the places where it has them.
_SPELLINGS = {
    "cp1252": (
        "[äöüßé]",  # German
        "[åäöéü]",  # Swedish and Finnish
        r"[åø]|æ(?=[a-z])|é\b",  # Danish and Norwegian
        r"[éâêîôûëï]|[àù]\b|ç(?=[aou])|œ(?=[ui])|è(?=[^\Waeiouy]{1,2}e|s\b)",  # French
        r"[àèéìòù]\b",  # Italian
        "[áéíóúü]|(?<=[aeiou])ñ",  # Spanish
        "[áàâéêíóôú]|ç(?=[aouãõ])|ã(?![a-df-np-rt-z])|õ(?=e)",  # Portuguese
    ),
    "cp1250": (
        "[ąćęłńóśźż]",  # Polish
        f"[áčďéěíňóřšťúůž]|{_CZECH_Y}",  # Czech
        f"[áäčďéíĺľňóôŕšťúž]|{_CZECH_Y}",  # Slovak
        "[áéíóöőúüű]",  # Hungarian
        "[čćđšž]",  # Croatian and Slovene
        "[ăâîş]|ţ(?=[iăea])",  # Romanian
        _GERMAN,
    ),
    "cp1254": ("[çıöşüâ]|(?<=[aeiouıöü])ğ", _GERMAN),  # Turkish
}
# Two of the rarer symbols side by side are likelier a Korean syllable, such as the °³ of 개.
_SYMBOLS = re.compile(
    r"°±|[\xa0€•…–—‘’‚“”„«»№™]|\b[Øø]\b|[Øø](?=\d)|\b[nN]º"
    r"|(?<![^\0-\xa0])(?:[\xad°±×÷µ§©®·]|(?<![A-Za-z])[£¼½¾¿¡]|²(?!\w)|(?<![^m\W])³(?!\w))(?![^\0-\xa0])"
)
_NOT_A_LETTER = re.compile(r"[\x00-@\[-`{-\x7f]+")
_CYRILLIC_WORD = re.compile("[А-ЯЁІЇЄҐ]?[а-яёіїєґ]+|[А-ЯЁІЇЄҐ]+")
_CYRILLIC_VOWEL = re.compile("[аеёиоуыэюяіїє]|^(?:шт|мм|[вкмсх])$", re.IGNORECASE)
_COMMON_HANGUL = re.compile(rb"(?:[\xa1-\xa3\xa7\xb0-\xc8][\xa1-\xfe])+")
_HIGH_BYTES = re.compile(rb"[\x80-\xff]+")
_OTHER_CODE_PAGES = ("cp1253", "cp1257", "cp850", "iso8859_2", "koi8_r", "cp932", "gb18030", "big5")
_LEAST_FIT = 0.9
_ENOUGH_FOR_STATISTICS = 40  # bytes beyond ASCII, in different words

_BASE64 = re.compile(r"(?:data:[\w/.+-]*;base64,)?([A-Za-z0-9+/\s]+={0,2})\s*")
_SHORTEST_BASE64 = 200
_DOCUMENT_STARTS = (b"%PDF", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"{\\rtf")


def detect_encoding(file: BinaryIO, chosen: str | None, declared: str | None) -> str | None:
    """Return a file's encoding, or None if it is not text.

    A byte-order mark wins, and then the encoding `chosen` by the user. One that is `declared` by a
    mail or by the file itself is believed only if the bytes agree with it.
    """
    head = file.read(SAMPLE_BYTES)
    if head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return None
    if (
        found := encoding_from_bom(head)
        or _resolve_chosen(chosen, head)
        or _detect_utf16_or_32(head)
    ):
        return found
    if head.startswith(_EBCDIC_STARTS):
        return "cp500"
    if len(_CONTROL_BYTES.findall(head.rstrip(b"\0"))) > max(len(head) / 50, 2):
        return None
    if not declared and (match := _DECLARATION.search(head[:2048])):
        declared = (match[1] or match[2]).decode()
    codec = _find_codec(declared or "") or ""
    sample = _sample_non_utf8(file)
    if sample is None:
        return codec if codec.startswith(("iso2022", "utf-7")) else "utf-8"
    if codec and not codec.startswith(("utf", "ascii")):
        return _SUPERSETS.get(codec, codec)
    runs = _HIGH_BYTES.findall(sample)
    if sum(len(run.decode(errors="ignore").encode()) for run in runs) > 0.8 * sum(map(len, runs)):
        return "utf-8"  # mostly UTF-8, with a damaged character
    return _guess_code_page(sample)


def decode_text(content: bytes, declared: str | None = None) -> str:
    """Decode bytes that are known to be text, such as a mail's body."""
    encoding = detect_encoding(io.BytesIO(content), None, declared)
    return content.decode(encoding or "utf-8", errors="replace")


def _find_codec(name: str) -> str | None:
    """Return Python's name for an encoding, or None if it is unknown or not meant for files."""
    try:
        found = codecs.lookup(name).name
        b"\xff".decode(found, errors="replace")
    except (LookupError, ValueError):
        return None
    # From Python 3.13 on, punycode passes the test above.
    return None if found.endswith(("escape", "punycode")) else found


def _resolve_chosen(encoding: str | None, head: bytes) -> str | None:
    """Return the encoding that the user asked for, with a byte order if it needs one."""
    if not encoding:
        return None
    name = _find_codec(encoding)
    if name is None:
        raise InputError(msg("no such encoding: {name}", name=repr(encoding)))
    if name in ("utf-16", "utf-32"):
        is_big_endian = head[0::2].count(0) > head[1::2].count(0)
        return f"{name}-be" if is_big_endian else f"{name}-le"
    return name


def _detect_utf16_or_32(head: bytes) -> str | None:
    """Detect UTF-16 or UTF-32 with no byte-order mark, by the zeros beside each Latin letter."""
    if re.match(rb"(?:[^\0].\0\0){4}", head, re.DOTALL) and not any(head[3::4]):
        return "utf-32-le"
    if re.match(rb"(?:\0\0.[^\0]){4}", head, re.DOTALL) and not any(head[0::4]):
        return "utf-32-be"
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _sample_non_utf8(file: BinaryIO) -> bytes | None:
    """Return lines from where the file stops being UTF-8, or None if all of it is UTF-8."""
    file.seek(0)
    decoder = codecs.getincrementaldecoder("utf-8")()
    while chunk := file.read(MIB):
        try:
            decoder.decode(chunk, final=len(chunk) < MIB)
        except UnicodeDecodeError:
            lines = (line for line in chunk.splitlines() if not line.isascii())
            return b"\n".join(lines)[:SAMPLE_BYTES]
    return None


def _guess_code_page(sample: bytes) -> str:
    """Return the code page in which the sample's words are best spelled."""
    fits = {name: _latin_fit(_non_ascii_words(sample, name), name) for name in _SPELLINGS}
    fits |= {
        "cp949": _korean_fit(sample),
        "cp1251": _cyrillic_fit(_non_ascii_words(sample, "cp1251")),
    }
    best = max(fits.values())
    nearest = [name for name, fit in fits.items() if fit == best]
    is_short = sum(map(len, set(_HIGH_BYTES.findall(sample)))) < _ENOUGH_FOR_STATISTICS
    if is_short or (best >= _LEAST_FIT and not nearest[1:]):
        return nearest[0]
    from charset_normalizer import from_bytes  # noqa: PLC0415 - slow, and rarely needed

    candidates = nearest if best >= _LEAST_FIT else [*fits, *_OTHER_CODE_PAGES]
    found = from_bytes(sample, cp_isolation=candidates).best()
    return found.encoding if found else nearest[0]


def _non_ascii_words(sample: bytes, encoding: str) -> set[str]:
    """Decode the sample, and return the words that have a letter beyond ASCII."""
    text = _SYMBOLS.sub(" ", sample.decode(encoding, errors="replace"))
    return {word for word in _NOT_A_LETTER.split(text) if not word.isascii()}


def _latin_fit(words: set[str], encoding: str) -> float:
    """Return the share of the words that are well spelled in a language of this code page.

    A word that fits only a second language counts half.
    """

    def is_spelled(word: str, letters: str) -> bool:
        has_latin = len(word) == 1 or re.search("[A-Za-z]", word)
        return bool(has_latin) and re.sub(letters, "", word.replace("İ", "i").lower()).isascii()

    spelled = [{word for word in words if is_spelled(word, each)} for each in _SPELLINGS[encoding]]
    in_one, in_any = max(map(len, spelled)), len(set[str]().union(*spelled))
    return (in_one + in_any) / (2 * len(words)) if words else 1


def _cyrillic_fit(words: set[str]) -> float:
    """Return the share of the words that look like Russian or Ukrainian."""
    spelled = [w for w in words if _CYRILLIC_WORD.fullmatch(w) and _CYRILLIC_VOWEL.search(w)]
    return len(spelled) / len(words) if words else 0


def _korean_fit(sample: bytes) -> float:
    """Return the share of the runs of high bytes that are common Korean syllables."""
    runs = set(_HIGH_BYTES.findall(sample))
    return sum(bool(_COMMON_HANGUL.fullmatch(run)) for run in runs) / (len(runs) or 1)


def decode_base64_file(text: str, *, is_announced: bool = False) -> bytes | None:
    """Return the file that a value in XML, JSON or HTML holds as base64, or None.

    `is_announced` says that the format marks the value as a file. Any other value must be long, and
    decode to text or to a known kind of file.
    """
    match = _BASE64.fullmatch(text) if is_announced or len(text) >= _SHORTEST_BASE64 else None
    if not match:
        return None
    try:
        content = base64.b64decode("".join(match[1].split()), validate=True)
    except binascii.Error:
        return None
    is_text = not re.search(rb"[\x00-\x08\x0e-\x1f]", content[:1000]) and b"\n" in content
    is_file = (
        is_announced
        or is_text
        or content.startswith(_DOCUMENT_STARTS)
        or PICTURE_START.match(content)
    )
    return content if is_file else None
