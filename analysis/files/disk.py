"""Reads text as people save it, and writes files so that a failure loses nothing."""

import codecs
import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from analysis.errors import InputError

_MARKS = (  # UTF-32 comes first, since its mark starts with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, size: int = -1) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(size)
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror}); check the path") from None


def read_text(path: Path) -> str:
    """UTF-8, UTF-16 or UTF-32, with or without a mark, or else Windows-1252. Lines end in LF."""
    data = read_bytes(path)
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and 4 * data[:200].count(0) > len(data[:200]):
        encoding = "utf-16-be" if data[:200].index(0) % 2 == 0 else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text = data.decode("cp1252", "replace")
    if "\0" in text:
        raise InputError("is not a text file, or is damaged; save it again as UTF-8 text")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def require_suffix(path: Path, suffixes: Collection[str]) -> str:
    if path.suffix.lower() not in suffixes:
        raise InputError(f"{path}: the name must end in one of {', '.join(suffixes)}")
    return path.suffix.lower()


def require_writable(path: Path, *sources: str | Path) -> None:
    """Refuse at once, and not after the work, a file that cannot or must not be written."""
    folder = next(parent for parent in path.absolute().parents if parent.exists())
    if path.is_dir():
        raise InputError(f"{path}: is a folder; give a file name")
    if not folder.is_dir() or not os.access(folder, os.W_OK):
        raise InputError(f"{path}: cannot be written in {folder}; choose another folder")
    if path.exists() and any(Path(s).exists() and path.samefile(s) for s in sources):
        raise InputError(f"{path}: would overwrite the input; choose another name")


@contextmanager
def replacing(path: Path, folder: Path | None = None) -> Iterator[Path]:
    """A temporary path that takes the place of `path` only if the block succeeds.

    It lies beside `path`, or in `folder`.
    """
    target = path.resolve()
    temporary = (folder or target.parent) / f".{target.stem}.{os.getpid()}.tmp{target.suffix}"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        yield temporary
        temporary.replace(target)
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror or error})") from None
    finally:
        if temporary.exists():
            temporary.unlink()


def write_text(path: Path, text: str) -> None:
    with replacing(path) as temporary:
        temporary.write_text(text, encoding="utf-8", newline="\n")
