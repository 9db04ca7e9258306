"""The one place where files become text.

The encoding is told by a byte order mark, by an XML declaration, or by the zero bytes of UTF-16; otherwise it is UTF-8.
Legacy code pages cannot be told apart, so text that is not UTF-8 is taken for the commonest, Windows-1252, with a
warning. A file that mixes the two is refused, since one label could then become two vertices.
"""

import codecs
import json
import re
from collections import Counter
from typing import Any

from hamlets.base.errors import InputError, excerpt, warn
from hamlets.base.limits import MAX_FILE_BYTES, MAX_LINES, MAX_SAVED_BYTES, check_limit
from hamlets.base.paths import PathLike, file_name
from hamlets.inputs.unpacking import BINARY, read_unpacked

_BYTE_ORDER_MARKS = (  # UTF-32 first: its little-endian mark starts like UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_ZIP_START = b"PK\x03\x04"
_DOS_END_OF_FILE = "\x1a"

_HEAD_BYTES = 200  # looked at to tell the encoding; room for an XML declaration
_UTF16_ZERO_SHARE = 0.25  # ASCII in UTF-16 is half zero bytes, and UTF-8 text has none: this is midway

_XML_ENCODING = re.compile(rb"\s*<\?xml[^>]*encoding=[\"']((?!utf)[\w-]+)", re.IGNORECASE)
_COMMENT = re.compile(rb"(?m)(?:^[ \t]*[#%]|(?:^|[ \t;])//)[^\r\n]*")
_UTF8_CHARACTER = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}")
_CONTROL_CHARACTER = re.compile(rb"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_DIMACS_HEADER = re.compile(rb"(?m)^p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+")
_DIMACS_COMMENT = re.compile(rb"(?m)^[ \t]*[c#%][^\r\n]*")


def read_text(path: PathLike, *, saved: bool = False) -> str:
    """A file's text with plain newlines, whatever its compression, encoding and line ends. `-` is stdin.

    A file that the toolkit `saved` may be larger than any input, unless it is compressed.
    """
    data = read_unpacked(path, MAX_SAVED_BYTES if saved else MAX_FILE_BYTES)
    check_limit(max(data.count(b"\n"), data.count(b"\r") if b"\r" in data else 0), MAX_LINES, "lines")
    text = _decode(data, file_name(path)).lstrip("\N{BYTE ORDER MARK}").rstrip(_DOS_END_OF_FILE)
    if not text or text.isspace():
        raise InputError("the file is empty")
    if "\0" in text:
        raise InputError(BINARY)
    return _with_plain_newlines(text) if "\r" in text else text


def _with_plain_newlines(text: str) -> str:
    if "\r\r\n" in text:  # Windows line ends that were converted once more
        text = re.sub(r"(?<!\r)\r++\n", "\n", text)
    return text.replace("\r\n", "\n").replace("\r", "\n")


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


def _decode(data: bytearray, name: str) -> str:
    encoding = _encoding(bytes(data[:_HEAD_BYTES]))
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise InputError(f"{_fault(error, encoding.upper())}; save the file as UTF-8") from None
    except (LookupError, UnicodeError):
        raise InputError(f"line 1: unknown encoding {encoding!r}") from None
    # A comment in some code page changes nothing, so it needs no warning.
    comment = _DIMACS_COMMENT if _DIMACS_HEADER.search(data) else _COMMENT
    try:
        return comment.sub(_as_utf8, data).decode()
    except UnicodeDecodeError as error:
        return _as_windows_1252(data, name, _fault(error, "UTF-8"))


def _as_utf8(comment: re.Match[bytes]) -> bytes:
    try:
        return comment[0].decode().encode()
    except UnicodeDecodeError:
        return comment[0].decode("cp1252", "replace").encode()


def _as_windows_1252(data: bytearray, name: str, fault: str) -> str:
    """`fault` says where the data fails as UTF-8."""
    if _CONTROL_CHARACTER.search(data):
        raise InputError(BINARY)
    if _UTF8_CHARACTER.search(data):
        raise InputError(f"{fault}, though other characters are; save the whole file as UTF-8")
    try:
        text = data.decode("cp1252")
    except UnicodeDecodeError as error:
        raise InputError(f"{_fault(error, 'UTF-8 or Windows-1252')}; save the file as UTF-8") from None
    warn(f"{name}: {fault}, so the file was read as Windows-1252; if its labels look wrong, save it as UTF-8")
    return text


def _fault(error: UnicodeDecodeError, encoding: str) -> str:
    line = error.object.count(b"\n", 0, error.start) + 1
    return f"line {line}: byte {error.object[error.start]:#04x} is not {encoding} text"


def _without_repeated_keys(members: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(members)
    if len(found) < len(members):
        [(key, _)] = Counter(key for key, _ in members).most_common(1)
        raise InputError(f"a JSON object has the key {excerpt(key)} twice")
    return found


def parse_json(text: str, *, unique_keys: bool = False) -> Any:
    """`json.loads`, with every way that it can fail turned into an `InputError`.

    Of a repeated key, JSON silently keeps the last. `unique_keys` refuses that, for files that people type.
    """
    try:
        return json.loads(text, object_pairs_hook=_without_repeated_keys if unique_keys else None)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: the JSON is malformed or cut short ({error.msg})") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    except ValueError:
        raise InputError("the JSON holds a number with thousands of digits") from None
