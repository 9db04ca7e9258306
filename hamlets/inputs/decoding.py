"""The one place where files are read.

Bytes are read up to a limit, unpacked if they are gzip, and decoded. The encoding is told by a byte order mark, by an
XML declaration, or by the zero bytes of UTF-16; otherwise it is UTF-8. Legacy code pages cannot be told apart, so
text in one is refused unless it stands only in comments.
"""

import codecs
import gzip
import io
import json
import os
import re
import sys
import zlib
from typing import Any

from hamlets.base.errors import InputError
from hamlets.base.limits import MAX_FILE_BYTES, MAX_LINES, MAX_SAVED_BYTES, check_limit
from hamlets.base.paths import PathLike

_BYTE_ORDER_MARKS = (  # UTF-32 first: its little-endian mark starts like UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_GZIP_START = b"\x1f\x8b"
_ZIP_START = b"PK\x03\x04"
_NEVER_TEXT = bytes(8)  # so many zero bytes in a row are text in no encoding
_DOS_END_OF_FILE = "\x1a"
_BINARY = "this is a binary file; save it as text"

_CHUNK_BYTES = 4 * 2**20  # a round number: few reads, yet a binary or endless file is soon refused
_HEAD_BYTES = 200  # looked at to tell the encoding; room for an XML declaration
_UTF16_ZERO_SHARE = 0.25  # ASCII in UTF-16 is half zero bytes, and UTF-8 text has none: this is midway

_XML_ENCODING = re.compile(rb"\s*<\?xml[^>]*encoding=[\"']((?!utf)[\w-]+)", re.IGNORECASE)
_NON_ASCII_COMMENT = re.compile(rb"(?m)(?P<opening>^[ \t]*(?:#|%|c )|(?:^|[ \t;])//)[^\r\n]*[\x80-\xff][^\r\n]*")


def read_text(path: PathLike, *, saved: bool = False) -> str:
    """A file's text with plain newlines, whatever its compression, Unicode form and line ends. `-` is stdin.

    A file that the toolkit `saved` may be larger than any input, unless it is compressed.
    """
    data = _read_unpacked(path, MAX_SAVED_BYTES if saved else MAX_FILE_BYTES)
    check_limit(max(data.count(b"\n"), data.count(b"\r")), MAX_LINES, "lines")
    text = _decode(data)
    if not text.strip():
        raise InputError("the file is empty")
    if "\0" in text:
        raise InputError(_BINARY)
    if "\r" in text:
        text = re.sub(r"\r+\n|\r", "\n", text)
    return text.lstrip("\N{BYTE ORDER MARK}").rstrip(_DOS_END_OF_FILE)


def _read_unpacked(path: PathLike, limit: int) -> bytearray:
    try:
        if os.fspath(path) == "-":
            data = _read_up_to(sys.stdin.buffer, limit)
        else:
            with open(path, "rb") as stream:
                data = _read_up_to(stream, limit)
        if data.startswith(_GZIP_START):
            data = _read_up_to(gzip.GzipFile(fileobj=io.BytesIO(data)), MAX_FILE_BYTES)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data is damaged ({error})") from None
    except OSError as error:
        raise InputError(f"cannot read it ({error.strerror})") from None
    return data


def _read_up_to(stream: Any, limit: int) -> bytearray:
    """All of a stream, which is refused as soon as it proves binary or longer than the limit."""
    data = bytearray()
    while chunk := stream.read(_CHUNK_BYTES):
        data += chunk
        if _NEVER_TEXT in chunk and not data.startswith(_GZIP_START):
            raise InputError(_BINARY)
        if len(data) > limit:
            raise InputError(f"the file is over the limit of {limit // 2**20} MiB, unpacked")
    return data


def _encoding(head: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    if head.startswith(_ZIP_START):
        raise InputError("this is a zip archive or a workbook; unpack it, or save it as CSV")
    if declared := _XML_ENCODING.match(head):
        return declared[1].decode()
    # In UTF-16, an ASCII character's zero byte comes second if little-endian, and first if big-endian.
    if head[1::2].count(0) > _UTF16_ZERO_SHARE * len(head):
        return "utf-16-le"
    if head[0::2].count(0) > _UTF16_ZERO_SHARE * len(head):
        return "utf-16-be"
    return "utf-8"


def _decode(data: bytearray) -> str:
    encoding = _encoding(bytes(data[:_HEAD_BYTES]))
    try:
        return data.decode(encoding)
    except LookupError:
        raise InputError(f"line 1: unknown encoding {encoding!r}") from None
    except UnicodeDecodeError as error:
        if encoding == "utf-8":  # a comment in some code page changes nothing, so try again with those emptied
            emptied = _NON_ASCII_COMMENT.sub(rb"\g<opening>", data)
            if emptied != data:
                return _decode(bytearray(emptied))
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"line {line}: byte {data[error.start]:#04x} is not {encoding.upper()} text; save the file as UTF-8"
        ) from None


def parse_json(text: str) -> Any:
    """`json.loads`, with every way that it can fail turned into an `InputError`."""
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: the JSON is malformed or cut short ({error.msg})") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    except ValueError:
        raise InputError("the JSON holds a number with thousands of digits") from None
