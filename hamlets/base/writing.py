"""The one place where files are written: whole or not at all."""

import os
import re
import secrets
import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import TypeAlias

from hamlets.base.errors import InputError
from hamlets.base.paths import PathLike

Content: TypeAlias = str | bytes | Mapping[str, str]  # of a file, or of each file of a folder


def check_writable(path: PathLike, *, folder: bool = False) -> None:
    """Fail before the work rather than after it."""
    target = Path(path)
    if target.exists() and target.is_dir() != folder:
        raise InputError(f"cannot write {target}: it is {'not ' * folder}a folder")
    if not target.parent.is_dir():
        raise InputError(f"cannot write {target}: there is no folder {target.parent}")


def write_whole(path: PathLike, content: Content) -> None:
    """Write a file whole or not at all: until the new one is complete, the old one stays."""
    check_writable(path, folder=isinstance(content, Mapping))
    if isinstance(content, Mapping):
        _write_folder(Path(os.path.realpath(path)), content)
        return
    data = content.encode() if isinstance(content, str) else content
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{secrets.token_hex(8)}.part")
    try:
        if Path(path).exists() and not Path(path).is_file():  # a pipe or a device must not be replaced
            Path(path).write_bytes(data)
            return
        try:
            with open(draft, "xb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {error.strerror}") from None


def _write_folder(target: Path, files: Mapping[str, str]) -> None:
    """Swap a finished copy in. Files named like ours but for their numbers are an older export's; others stay."""
    draft, old = (target.with_name(f".{secrets.token_hex(8)}.part") for _ in range(2))
    ours = {re.sub(r"\d+", "", name) for name in files}
    try:
        if target.exists():
            shutil.copytree(target, draft, symlinks=True)
        draft.mkdir(exist_ok=True)
        for file in draft.iterdir():
            if re.sub(r"\d+", "", file.name) in ours:
                file.unlink()
        for name, text in files.items():
            (draft / name).write_text(text, "utf-8")
        if target.exists():
            target.rename(old)
        draft.rename(target)
    except OSError as error:
        raise InputError(f"cannot write {target}: {error.strerror or error}") from None
    finally:
        if old.exists() and not target.exists():
            old.rename(target)
        for leftover in (draft, old):
            shutil.rmtree(leftover, ignore_errors=True)
