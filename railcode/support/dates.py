"""The date that a generated file carries."""

import datetime
import os

from railcode.diagnostics import InputError
from railcode.messages import msg


def document_date() -> datetime.date:
    """Today, or the day of SOURCE_DATE_EPOCH. No time of day is kept, so bytes repeat."""
    epoch = os.environ.get("SOURCE_DATE_EPOCH")
    if not epoch:
        return datetime.datetime.now().astimezone().date()
    try:
        return datetime.datetime.fromtimestamp(int(epoch), datetime.UTC).date()
    except (ValueError, OverflowError, OSError) as error:
        raise InputError(
            msg("SOURCE_DATE_EPOCH should be a count of seconds, not {given}", given=repr(epoch))
        ) from error
