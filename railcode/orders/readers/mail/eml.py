"""MIME: a mail saved as .eml, a mailbox of them, and a page saved as MHTML."""

import email
import re
from collections.abc import Iterator
from email import errors, header
from email.message import Message

from railcode.messages import msg
from railcode.orders.lines import Unread
from railcode.orders.readers.base64_files import embedded_file
from railcode.orders.readers.encodings import decoded
from railcode.orders.readers.mail.letters import Attachment, Body, Letter
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.unreadable import cut_off, damaged_if_it_fails, encrypted, too_deep
from railcode.support import limits

_HEADERS = re.compile(r"(?:From .*\n)?(?:[!-9;-~]+:.*\n(?:[ \t].*\n)*+)++")
# Without one of these nothing is encoded, and the file is better read as the text that it is.
_OF_MIME = re.compile(
    r"^(?:MIME-Version|Content-Type|Content-Transfer-Encoding|Received|Message-ID):|^Subject:.*=\?",
    re.IGNORECASE | re.MULTILINE,
)
_NEXT_IN_MAILBOX = re.compile(rb"\n(?=From \S+ +\w{3} \w{3} [ \d]\d .*\n[\w-]+:)")
_NO_ORDER = re.compile(
    r"text/(?:css|javascript)|font/.*|message/(?:delivery-status|disposition-notification)"
    r"|application/(?:x-)?(?:pkcs7-signature|pgp-signature|pgp-keys|javascript|font-.*|applefile"
    r"|mso|vnd\.ms-officetheme)"
)
_CUT_OFF = (errors.CloseBoundaryNotFoundDefect, errors.InvalidBase64LengthDefect)


def recognises(file: OrderFile) -> bool:
    headers = _HEADERS.match(file.opening + "\n")
    return bool(headers and _OF_MIME.search(headers[0]))


def read(file: OrderFile) -> Lines:
    content = file.whole()
    if (file.encoding or "").startswith(("utf-16", "utf-32", "utf-8-sig")):
        content = content.decode(file.encoding or "", errors="replace").encode()
    content = content.lstrip()
    mails = _NEXT_IN_MAILBOX.split(content) if content.startswith(b"From ") else [content]
    if mails[1:]:
        for number, mail in enumerate(mails, start=1):
            yield from file.member(f"message {number}", mail)
        return
    letter = Letter()
    with damaged_if_it_fails(msg("is a damaged mail")):
        try:
            message = email.message_from_bytes(content)
        except RecursionError:
            raise too_deep() from None
        letter.subject = _header(message["Subject"])
        _gather(message, letter, depth=0)
    yield from letter.lines(file)


def _gather(part: Message, letter: Letter, depth: int, *, is_resource: bool = False) -> None:
    """A resource is a part that a page refers to, such as a picture or another sheet."""
    kind = part.get_content_type()
    if depth > limits.NESTING:
        raise too_deep()
    if kind == "multipart/encrypted" or part.get_param("smime-type") == "enveloped-data":
        letter.unread.append(Unread(part.get_filename(), "encrypted", encrypted().message))
    elif kind == "message/external-body":
        letter.unread.append(Unread(_name(part), "link", msg("is only a link to a file")))
    elif kind == "multipart/alternative" and part.is_multipart():
        _gather_versions(part, letter, depth)
    elif kind.startswith("multipart/") and part.is_multipart():
        for index, each in enumerate(_parts(part)):
            _gather(each, letter, depth + 1, is_resource=index > 0 and kind == "multipart/related")
    elif not _NO_ORDER.fullmatch(kind):
        _gather_leaf(part, letter, is_resource)
    if any(isinstance(defect, _CUT_OFF) for defect in part.defects):
        letter.unread.append(cut_off())


def _gather_versions(part: Message, letter: Letter, depth: int) -> None:
    versions: list[Body] = []
    for each in reversed(_parts(part)):
        inner = Letter(attachments=letter.attachments, unread=letter.unread)
        _gather(each, inner, depth + 1)
        if bodies := [best for best, *_ in inner.bodies]:
            is_html = any(body.is_html for body in bodies)
            versions.append(Body("\n".join(body.text for body in bodies), is_html))
            versions += [other for _, *others in inner.bodies for other in others]
    if versions:
        letter.bodies.append(sorted(versions, key=lambda body: not body.is_html))


def _gather_leaf(part: Message, letter: Letter, is_resource: bool) -> None:
    kind, charset = part.get_content_type(), part.get_content_charset()
    if part.is_multipart():
        letter.attachments += map(_forwarded, _parts(part))
        return
    content = part.get_payload(decode=True)
    assert isinstance(content, bytes)
    disposition = part.get_content_disposition()
    if kind.startswith("multipart/"):  # with no boundary to be found
        letter.unread.append(Unread(None, "damaged", msg("is a damaged mail")))
    is_attached = is_resource or disposition == "attachment" or part.get_filename()
    if kind in ("text/plain", "text/html") and not is_attached:
        text = decoded(content, charset)
        if str(part.get_param("format", "")).lower() == "flowed":
            deletes_space = str(part.get_param("delsp", "")).lower() == "yes"
            text = "\n".join(_unflowed(text, deletes_space))
        letter.bodies.append([Body(text, kind == "text/html")])
    else:
        is_inline = (
            is_resource or disposition == "inline" or (not disposition and "Content-ID" in part)
        )
        content_id = str(part.get("Content-ID", "")).strip("<> ")
        letter.attachments.append(Attachment(_name(part), content, charset, is_inline, content_id))


def _forwarded(message: Message) -> Attachment:
    """Python parses a mail within a mail, even one that came as base64 and so has no headers."""
    name = _header(message["Subject"]).strip() or "message"
    content = message.as_bytes(policy=message.policy.clone(max_line_length=None))
    if not message.keys():
        return Attachment(name, embedded_file(decoded(content), is_announced=True) or content)
    return Attachment(name, b"MIME-Version: 1.0\n" + content)


def _parts(message: Message) -> list[Message]:
    return [each for each in message.get_payload() if isinstance(each, Message)]


def _name(part: Message) -> str:
    location = re.split(r"[/\\]", str(part.get("Content-Location", "")))[-1]
    return _header(part.get_filename()) or location or part.get_content_type().replace("/", ".")


def _header(value: str | header.Header | None) -> str:
    try:
        words = header.decode_header(value or "")
    except errors.HeaderParseError:
        return str(value)
    return "".join(w if isinstance(w, str) else decoded(w, charset) for w, charset in words)


def _unflowed(text: str, deletes_space: bool) -> Iterator[str]:
    """By RFC 3676, a line that ends in a space goes on in the next that is quoted as deeply."""
    paragraph: list[str] = []
    depth = 0
    for line in re.split(r"\r?\n", text):
        words = line.lstrip(">")
        if paragraph and len(line) - len(words) != depth:
            yield "".join(paragraph)
            paragraph = []
        depth, words = len(line) - len(words), words.removeprefix(" ")
        is_flowed = words.endswith(" ") and words != "-- "
        paragraph.append(words[:-1] if is_flowed and deletes_space else words)
        if not is_flowed:
            yield "".join(paragraph)
            paragraph = []
    if paragraph:
        yield "".join(paragraph)
