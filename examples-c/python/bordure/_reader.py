"""Reading FASTA and FASTQ."""

from collections.abc import Iterator
from typing import NamedTuple, Protocol

from . import _structs as c
from ._constants import END, ERROR_BUFFER_TOO_SMALL, NEED_INPUT, OK
from ._library import Error, check, lib
from ._memory import Memory, decode_name, field

_CHUNK = 1 << 17


class Record(NamedTuple):
    """A named sequence. Only FASTQ has a quality."""

    name: str
    sequence: str
    quality: str | None = None
    description: str = ""


class Readable(Protocol):
    def read(self, size: int, /) -> bytes: ...


def read(file: Readable) -> Iterator[Record]:
    """Gives the records of a binary file, as from open(path, "rb") or gzip.open(path).

    The `detail` of an Error is its line.
    """
    reader, entry, gathered = c.Reader(), c.Entry(), Memory.allocate(_CHUNK)
    check(lib.bdr_reader_start(0, reader))
    while (status := lib.bdr_reader_next(reader, gathered.address, gathered.size, entry)) != END:
        if status == OK:
            quality = field(entry, "quality")
            yield Record(
                decode_name(field(entry.record, "name") or b""),
                (field(entry.record, "sequence") or b"").decode(),
                None if quality is None else quality.decode(),
                decode_name(field(entry, "description") or b""),
            )
        elif status == NEED_INPUT:
            # The reader points into the chunk until it asks for the next.
            chunk = file.read(_CHUNK)
            if not isinstance(chunk, bytes):
                raise TypeError("the file must be open in binary mode")
            if chunk:
                check(lib.bdr_reader_feed(reader, chunk, len(chunk)))
            else:
                check(lib.bdr_reader_finish(reader))
        elif status == ERROR_BUFFER_TOO_SMALL:
            gathered = gathered.resized(2 * gathered.size)
        else:
            raise Error(status, entry.detail, f"line {entry.detail}")
