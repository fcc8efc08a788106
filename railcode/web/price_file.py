"""Keep the server's price list in step with its file."""

import io
import threading
from pathlib import Path

from railcode.catalog import Catalog
from railcode.diagnostics import InputError, RailcodeError
from railcode.enquiries import PriceList, load_prices
from railcode.messages import msg
from railcode.support import limits
from railcode.support.files import check_size, describe_os_error


class NamedBytes(io.BytesIO):
    """A file in memory, with the name that errors and price steps call it by."""

    def __init__(self, content: bytes, name: str) -> None:
        super().__init__(content)
        self.name = name


class PriceFile:
    """The price list that the server was started with. Answers name its file, never its folder."""

    def __init__(self, path: str, catalog: Catalog) -> None:
        """Load the list, or raise InputError with the line number of each bad row."""
        self._path, self._catalog = Path(path), catalog
        self._lock = threading.Lock()
        self._content = self._read(path)
        self._prices = self._parse(self._content)

    def load(self) -> PriceList:
        """Return the prices that the file holds now. It is parsed again only if it has changed.

        A file that has gone bad is an error, since the prices from before may be out of date.
        """
        with self._lock:
            try:
                content = self._read(self._path.name)
                if content != self._content:
                    self._prices, self._content = self._parse(content), content
            except InputError as error:
                cause = msg("the server's price list cannot be used: {cause}", cause=str(error))
                raise RailcodeError(cause) from error
            return self._prices

    def _read(self, name: str) -> bytes:
        try:
            with self._path.open("rb") as file:
                return check_size(file.read(limits.UPLOAD_BYTES + 1), limits.UPLOAD_BYTES, name)
        except OSError as error:
            cause = describe_os_error(error)
            raise InputError(msg("cannot read {path}: {cause}", path=name, cause=cause)) from error

    def _parse(self, content: bytes) -> PriceList:
        return load_prices(NamedBytes(content, self._path.name), self._catalog)
