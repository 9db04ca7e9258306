"""The one place where files are read."""

import codecs
import gzip
import io
import json
import os
import re
import sys
import zlib
from contextlib import nullcontext
from typing import Any

from hamlets.base.errors import InputError
from hamlets.base.limits import MAX_FILE_BYTES, MAX_LINES, MAX_SAVED_BYTES, check_limit
from hamlets.base.paths import PathLike

_MARKS = (  # UTF-32 first: its little-endian mark starts like UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_BINARY = "this is a binary file; save it as text"
_COMMENT = re.compile(rb"(?m)(^[ \t]*(?:#|%|c )|(?:^|[ \t;])//)[^\r\n]*[\x80-\xff][^\r\n]*")


def read_text(path: PathLike, *, saved: bool = False) -> str:
    """A file's text with plain newlines, whatever its compression, Unicode form and line ends. `-` is stdin.

    A file that the toolkit `saved` may be larger than any input, unless it is compressed.
    """
    try:
        with nullcontext(sys.stdin.buffer) if os.fspath(path) == "-" else open(path, "rb") as stream:
            data = _read_capped(stream, MAX_SAVED_BYTES if saved else MAX_FILE_BYTES)
        if data.startswith(b"\x1f\x8b"):
            data = _read_capped(gzip.GzipFile(fileobj=io.BytesIO(data)), MAX_FILE_BYTES)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data is damaged ({error})") from None
    except OSError as error:
        raise InputError(f"cannot read it ({error.strerror})") from None
    check_limit(max(data.count(b"\n"), data.count(b"\r")), MAX_LINES, "lines")
    text = _decode(data)
    if not text.strip():
        raise InputError("the file is empty")
    if "\0" in text:
        raise InputError(_BINARY)
    return (re.sub(r"\r+\n|\r", "\n", text) if "\r" in text else text).lstrip("\ufeff").rstrip("\x1a")


def _read_capped(stream: Any, limit: int) -> bytearray:
    data = bytearray()
    while chunk := stream.read(2**22):
        data += chunk
        if b"\0\0\0\0\0\0\0\0" in chunk and not data.startswith(b"\x1f\x8b"):  # in no encoding is that text
            raise InputError(_BINARY)
        if len(data) > limit:
            raise InputError(f"the file is over the limit of {limit >> 20} MiB, unpacked")
    return data


def _encoding(head: bytes) -> str:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    if head.startswith(b"PK\x03\x04"):
        raise InputError("this is a zip archive or a workbook; unpack it, or save it as CSV")
    if declared := re.match(rb"\s*<\?xml[^>]*encoding=[\"']((?!utf)[\w-]+)", head, re.IGNORECASE):
        return declared[1].decode()
    if head[1::2].count(0) > len(head) / 4:
        return "utf-16-le"
    return "utf-16-be" if head[::2].count(0) > len(head) / 4 else "utf-8"


def _decode(data: bytearray) -> str:
    encoding = _encoding(bytes(data[:200]))
    try:
        return data.decode(encoding)
    except LookupError:
        raise InputError(f"line 1: unknown encoding {encoding!r}") from None
    except UnicodeDecodeError as error:
        if encoding == "utf-8" and (uncommented := _COMMENT.sub(rb"\1", data)) != data:
            return _decode(bytearray(uncommented))  # a comment in some code page changes nothing
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"line {line}: byte {data[error.start]:#04x} is not {encoding.upper()} text; save the file as UTF-8"
        ) from None


def parse_json(text: str) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: the JSON is malformed or cut short ({error.msg})") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    except ValueError:
        raise InputError("the JSON holds a number with thousands of digits") from None
