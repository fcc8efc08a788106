"""The date that a generated file carries."""

import datetime
import os

from railcode.diagnostics import InputError
from railcode.messages import msg


def get_document_date() -> datetime.date:
    """Return the date to print on a generated file: today, or the day of SOURCE_DATE_EPOCH.

    There is no time of day, so the same input gives the same bytes all day.
    """
    epoch = os.environ.get("SOURCE_DATE_EPOCH")
    if not epoch:
        return datetime.datetime.now().astimezone().date()
    try:
        return datetime.datetime.fromtimestamp(int(epoch), datetime.UTC).date()
    except (ValueError, OverflowError, OSError) as error:
        raise InputError(
            msg("SOURCE_DATE_EPOCH should be a count of seconds, not {given}", given=repr(epoch))
        ) from error
