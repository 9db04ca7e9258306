"""The one place where files are written: whole or not at all.

The content goes to a hidden draft beside its target, and a rename then puts the draft in the target's place. So a
full disk or Ctrl-C leaves the old file as it was.
"""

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
        cause = "it is not a folder" if folder else "it is a folder"
        raise InputError(f"cannot write {target}: {cause}")
    if not target.parent.is_dir():
        raise InputError(f"cannot write {target}: there is no folder {target.parent}")


def write_whole(path: PathLike, content: Content) -> None:
    """Write a file or a folder whole or not at all: until the new one is complete, the old one stays."""
    check_writable(path, folder=isinstance(content, Mapping))
    target = Path(os.path.realpath(path))  # a symbolic link stays, and what it points to is replaced
    if isinstance(content, Mapping):
        _replace_folder(target, content)
        return
    data = content.encode() if isinstance(content, str) else content
    try:
        if Path(path).exists() and not Path(path).is_file():  # a pipe or a device must not be replaced
            Path(path).write_bytes(data)
        else:
            _replace_file(target, data)
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {error.strerror}") from None


def _replace_file(target: Path, data: bytes) -> None:
    draft = _hidden_beside(target)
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


def _replace_folder(target: Path, files: Mapping[str, str]) -> None:
    """Swap a finished copy in. Files named like ours but for their numbers are an older export's; others stay."""
    draft = _hidden_beside(target)
    backup = _hidden_beside(target)  # a rename cannot replace a folder that holds files, so the old one steps aside
    our_names = {_without_numbers(name) for name in files}
    try:
        if target.exists():
            shutil.copytree(target, draft, symlinks=True)
        draft.mkdir(exist_ok=True)
        for file in draft.iterdir():
            if _without_numbers(file.name) in our_names:
                file.unlink()
        for name, text in files.items():
            (draft / name).write_text(text, "utf-8")
        if target.exists():
            target.rename(backup)
        draft.rename(target)
    except OSError as error:
        raise InputError(f"cannot write {target}: {error.strerror or error}") from None
    finally:
        if backup.exists() and not target.exists():  # stopped between the two renames
            backup.rename(target)
        for leftover in (draft, backup):
            shutil.rmtree(leftover, ignore_errors=True)


def _hidden_beside(target: Path) -> Path:
    """A fresh name in the target's folder, since a rename is atomic only within one file system."""
    return target.with_name(f".{secrets.token_hex(8)}.part")


def _without_numbers(name: str) -> str:
    return re.sub(r"\d+", "", name)
