"""A PDF's streams, each measured before it is unpacked.

pdfminer unpacks a stream whole, however large it turns out to be, and takes a broken one for empty.
"""

import io
import zlib
from collections.abc import Iterator
from typing import Any

from pdfminer import pdftypes
from pdfminer.lzw import LZWDecoder
from pdfminer.pdfparser import PDFParser
from pdfminer.pdftypes import PDFStream

from railcode.orders.readers.order_file import Budget, OrderFile
from railcode.orders.readers.unreadable import DamagedError

_STEP = 4096  # packed bytes, which give at most 4 MiB
_LONGEST_RUN = 64  # bytes for each packed one
_CHECKSUM = 4  # bytes; some programs write a wrong one


class BoundedParser(PDFParser):
    def __init__(self, file: OrderFile) -> None:
        super().__init__(file.rewound())
        self._budget = file.budget

    def push(self, *entries: Any) -> None:
        for position, value in entries:
            is_stream = isinstance(value, PDFStream)
            super().push((position, _BoundedStream(value, self._budget) if is_stream else value))


class _BoundedStream(PDFStream):
    def __init__(self, stream: PDFStream, budget: Budget) -> None:
        super().__init__(stream.attrs, stream.rawdata or b"", stream.decipher)
        self._budget = budget

    def decode(self) -> None:
        data = self.rawdata or b""
        if self.decipher:
            data = self.decipher(self.objid or 0, self.genno or 0, data, self.attrs)
        for packing, settings in self.get_filters():
            for size in _unpacked_sizes(packing, data):
                self._budget.spend(size)
            data = PDFStream({"Filter": packing, "DecodeParms": settings}, data).get_data()
        self.data, self.rawdata = data, None


def _unpacked_sizes(packing: object, data: bytes) -> Iterator[int]:
    if packing in pdftypes.LITERALS_FLATE_DECODE:
        yield from _inflated_sizes(data)
    elif packing in pdftypes.LITERALS_LZW_DECODE:
        yield from map(len, LZWDecoder(io.BytesIO(data)).run())
    elif packing in pdftypes.LITERALS_RUNLENGTH_DECODE:
        yield _LONGEST_RUN * len(data)
    elif packing in pdftypes.LITERALS_CCITTFAX_DECODE:
        raise DamagedError  # only pictures are compressed as a fax, and no picture is unpacked


def _inflated_sizes(data: bytes) -> Iterator[int]:
    inflater, packed = zlib.decompressobj(), memoryview(data)[:-_CHECKSUM]
    for start in range(0, len(packed), _STEP):
        yield len(inflater.decompress(packed[start : start + _STEP]))
        if inflater.eof:
            return
