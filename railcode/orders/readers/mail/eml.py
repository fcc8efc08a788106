"""The reader of MIME: a mail saved as .eml, a mailbox of them, and a page saved as MHTML."""

import email
import re
from collections.abc import Iterator
from email import errors, header
from email.message import Message

from railcode.messages import msg
from railcode.orders.lines import Unread
from railcode.orders.readers.encodings import decode_base64_file, decode_text
from railcode.orders.readers.mail.content import Attachment, MailBody, MailContent
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.unreadable import cut_off, damaged_if_it_fails, encrypted, too_deep
from railcode.support import limits

_HEADERS = re.compile(r"(?:From .*\n)?(?:[!-9;-~]+:.*\n(?:[ \t].*\n)*+)++")
# Without one of these nothing is encoded, and the file is better read as the text that it is.
_MIME_HEADER = re.compile(
    r"^(?:MIME-Version|Content-Type|Content-Transfer-Encoding|Received|Message-ID):|^Subject:.*=\?",
    re.IGNORECASE | re.MULTILINE,
)
_NEXT_IN_MAILBOX = re.compile(rb"\n(?=From \S+ +\w{3} \w{3} [ \d]\d .*\n[\w-]+:)")
_NO_ORDER = re.compile(
    r"text/(?:css|javascript|rfc822-headers)|font/.*|message/(?:global-headers|feedback-report)"
    r"|message/(?:global-)?(?:delivery-status|disposition-notification)"
    r"|application/(?:x-)?(?:pkcs7-signature|pgp-signature|pgp-keys|javascript|font-.*|applefile"
    r"|mso|vnd\.ms-officetheme)"
)
_CUT_OFF = (errors.CloseBoundaryNotFoundDefect, errors.InvalidBase64LengthDefect)


def recognises(file: OrderFile) -> bool:
    """Return whether the text starts with mail headers, at least one of them typical of MIME."""
    headers = _HEADERS.match(file.opening + "\n")
    return bool(headers and _MIME_HEADER.search(headers[0]))


def read(file: OrderFile) -> Lines:
    """Yield the lines of the mail, or of each mail in a mailbox."""
    content = file.read_bytes()
    if (file.encoding or "").startswith(("utf-16", "utf-32", "utf-8-sig")):
        content = content.decode(file.encoding or "", errors="replace").encode()
    content = content.lstrip()
    mails = _NEXT_IN_MAILBOX.split(content) if content.startswith(b"From ") else [content]
    if mails[1:]:
        for number, mail in enumerate(mails, start=1):
            yield from file.member(f"message {number}", mail)
        return
    mail_content = MailContent()
    with damaged_if_it_fails(msg("is a damaged mail")):
        try:
            message = email.message_from_bytes(content)
        except RecursionError:
            raise too_deep() from None
        mail_content.subject = _decode_header(message["Subject"])
        mail_content.sender = _decode_header(message["From"])
        _add_part(message, mail_content, depth=0)
    yield from mail_content.read_lines(file)


def _add_part(
    part: Message, mail_content: MailContent, depth: int, *, is_resource: bool = False
) -> None:
    """Add a MIME part, and the parts inside it, to the mail's content.

    A resource is a part that a page refers to, such as a picture or another sheet.
    """
    kind = part.get_content_type()
    if depth > limits.NESTING:
        raise too_deep()
    if kind == "multipart/encrypted" or part.get_param("smime-type") == "enveloped-data":
        mail_content.unread.append(Unread(part.get_filename(), "encrypted", encrypted().message))
    elif kind == "message/external-body":
        mail_content.unread.append(
            Unread(_attachment_name(part), "link", msg("is only a link to a file"))
        )
    elif kind == "multipart/alternative" and part.is_multipart():
        _add_alternatives(part, mail_content, depth)
    elif kind.startswith("multipart/") and part.is_multipart():
        for index, each in enumerate(_subparts(part)):
            _add_part(
                each, mail_content, depth + 1, is_resource=index > 0 and kind == "multipart/related"
            )
    elif not _NO_ORDER.fullmatch(kind):
        _add_body_or_attachment(part, mail_content, is_resource)
    if any(isinstance(defect, _CUT_OFF) for defect in part.defects):
        mail_content.unread.append(cut_off())


def _add_alternatives(part: Message, mail_content: MailContent, depth: int) -> None:
    """Add the versions of one body, such as plain text and HTML, with the HTML first."""
    versions: list[MailBody] = []
    for each in reversed(_subparts(part)):
        inner = MailContent(attachments=mail_content.attachments, unread=mail_content.unread)
        _add_part(each, inner, depth + 1)
        if bodies := [best for best, *_ in inner.bodies]:
            is_html = any(body.is_html for body in bodies)
            versions.append(MailBody("\n".join(body.text for body in bodies), is_html))
            versions += [other for _, *others in inner.bodies for other in others]
    if versions:
        mail_content.bodies.append(sorted(versions, key=lambda body: not body.is_html))


def _add_body_or_attachment(part: Message, mail_content: MailContent, is_resource: bool) -> None:
    kind, charset = part.get_content_type(), part.get_content_charset()
    if part.is_multipart():
        mail_content.attachments += map(_forwarded_as_attachment, _subparts(part))
        return
    content = part.get_payload(decode=True)
    assert isinstance(content, bytes)
    disposition = part.get_content_disposition()
    if kind.startswith("multipart/"):  # with no boundary to be found
        mail_content.unread.append(Unread(None, "damaged", msg("is a damaged mail")))
    is_attached = is_resource or disposition == "attachment" or part.get_filename()
    if kind in ("text/plain", "text/html") and not is_attached:
        text = decode_text(content, charset)
        if str(part.get_param("format", "")).lower() == "flowed":
            deletes_space = str(part.get_param("delsp", "")).lower() == "yes"
            text = "\n".join(_join_flowed_lines(text, deletes_space))
        mail_content.bodies.append([MailBody(text, kind == "text/html")])
    else:
        is_inline = (
            is_resource or disposition == "inline" or (not disposition and "Content-ID" in part)
        )
        content_id = str(part.get("Content-ID", "")).strip("<> ")
        mail_content.attachments.append(
            Attachment(_attachment_name(part), content, charset, is_inline, content_id)
        )


def _forwarded_as_attachment(message: Message) -> Attachment:
    """Convert a mail inside a mail back to a file.

    Python parses the inner mail even if it came as base64, and then finds no headers in it.
    """
    name = _decode_header(message["Subject"]).strip() or "message"
    content = message.as_bytes(policy=message.policy.clone(max_line_length=None))
    if not message.keys():
        return Attachment(
            name, decode_base64_file(decode_text(content), is_announced=True) or content
        )
    return Attachment(name, b"MIME-Version: 1.0\n" + content)


def _subparts(message: Message) -> list[Message]:
    return [each for each in message.get_payload() if isinstance(each, Message)]


def _attachment_name(part: Message) -> str:
    """Return a part's file name, or else the end of its address, or else its media type."""
    location = re.split(r"[/\\]", str(part.get("Content-Location", "")))[-1]
    return (
        _decode_header(part.get_filename()) or location or part.get_content_type().replace("/", ".")
    )


def _decode_header(value: str | header.Header | None) -> str:
    try:
        words = header.decode_header(value or "")
    except errors.HeaderParseError:
        return str(value)
    return "".join(w if isinstance(w, str) else decode_text(w, charset) for w, charset in words)


def _join_flowed_lines(text: str, deletes_space: bool) -> Iterator[str]:
    """Yield the paragraphs of a text in format=flowed (RFC 3676).

    A line that ends in a space continues on the next, if that is quoted as deeply.
    """
    paragraph: list[str] = []
    depth = 0
    for line in re.split(r"\r?\n", text):
        words = line.lstrip(">")
        if paragraph and len(line) - len(words) != depth:
            yield _quote(paragraph, depth)
            paragraph = []
        depth, words = len(line) - len(words), words.removeprefix(" ")
        is_flowed = words.endswith(" ") and words != "-- "
        paragraph.append(words[:-1] if is_flowed and deletes_space else words)
        if not is_flowed:
            yield _quote(paragraph, depth)
            paragraph = []
    if paragraph:
        yield _quote(paragraph, depth)


def _quote(paragraph: list[str], depth: int) -> str:
    """Join a paragraph's lines, with one set of its quote marks in front."""
    return "> " * depth + "".join(paragraph)
