"""A file's bytes, read up to a limit and unpacked if they are gzip, bzip2 or xz. The content tells, not the name."""

import bz2
import gzip
import io
import lzma
import os
import re
import sys
import zlib
from collections.abc import Callable
from typing import Any, NamedTuple

from hamlets.base.errors import InputError
from hamlets.base.limits import MAX_FILE_BYTES
from hamlets.base.paths import PathLike

BINARY = "this is a binary file; save it as text"

_NEVER_TEXT = bytes(8)  # so many zero bytes in a row are text in no encoding
_CHUNK_BYTES = 4 * 2**20  # a round number: few reads, yet a binary or endless file is soon refused


class _Compression(NamedTuple):
    name: str
    start: bytes  # a pattern that its files start with
    open: Callable[[io.BytesIO], Any]


_COMPRESSIONS = (
    _Compression("gzip", rb"\x1f\x8b", gzip.open),
    _Compression("bzip2", rb"BZh[1-9](1AY&SY|\x17rE8P\x90)", bz2.open),  # a first block, or the end of an empty file
    _Compression("xz", rb"\xfd7zXZ\x00", lzma.open),
)


def read_unpacked(path: PathLike, limit: int) -> bytearray:
    """`-` is standard input. `limit` is for the bytes as stored; what they unpack to has the limit of any input."""
    data = _read_stored(path, limit)
    compression = _compression_of(data)
    if compression is None:
        return data
    try:
        with compression.open(io.BytesIO(data)) as stream:
            unpacked = _read_up_to(stream, MAX_FILE_BYTES)
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise InputError(f"the {compression.name} data is damaged ({error})") from None
    if _compression_of(unpacked):
        raise InputError("the file is compressed twice; unpack it once")
    return unpacked


def _compression_of(data: bytearray) -> _Compression | None:
    return next((compression for compression in _COMPRESSIONS if re.match(compression.start, data)), None)


def _read_stored(path: PathLike, limit: int) -> bytearray:
    try:
        if os.fspath(path) == "-":
            return _read_up_to(sys.stdin.buffer, limit)
        with open(path, "rb") as stream:
            _check_length(os.fstat(stream.fileno()).st_size, limit)
            return _read_up_to(stream, limit)
    except OSError as error:
        raise InputError(f"cannot read it ({error.strerror})") from None


def _read_up_to(stream: Any, limit: int) -> bytearray:
    """All of a stream, which is refused as soon as it proves binary or longer than the limit."""
    data = bytearray()
    while chunk := stream.read(_CHUNK_BYTES):
        data += chunk
        if b"\0" in chunk and _NEVER_TEXT in chunk and not _compression_of(data):  # one byte is much quicker to find
            raise InputError(BINARY)
        _check_length(len(data), limit)
    return data


def _check_length(length: int, limit: int) -> None:
    if length > limit:
        raise InputError(f"the file is over the limit of {limit // 2**20:,} MiB, unpacked")
