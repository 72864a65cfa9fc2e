"""Reads text as people save it, and writes files so that a failure loses nothing."""

import codecs
import io
import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from analysis.errors import DiskError, InputError

_MARKS = (  # UTF-32 comes first, since its mark starts with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def as_path(name: str, path: object) -> Path:
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InputError(f"{name} must be the path of a file, not {repr(path)[:60]}")
    return Path(path)


def read_bytes(path: Path, size: int = -1) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(size)
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror}); check the path") from None


def read_text(path: Path) -> str:
    """UTF-8, UTF-16 or UTF-32, with or without a mark, or else Windows-1252. Lines end in LF."""
    return decoded(read_bytes(path))[0]


def marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte order mark gives, if there is one."""
    return next((name for mark, name in _MARKS if data.startswith(mark)), None)


def decoded(data: bytes) -> tuple[str, bool]:
    """The text, and whether it is no Unicode, and was read as Windows-1252."""
    encoding = marked_encoding(data) or "utf-8"
    if encoding == "utf-8" and 4 * data[:200].count(0) > len(data[:200]):
        encoding = "utf-16-be" if data[:200].index(0) % 2 == 0 else "utf-16-le"
    try:
        return plain_lines(data.decode(encoding)), False
    except UnicodeDecodeError:
        return plain_lines(data.decode("cp1252", "replace")), True


def plain_lines(text: str) -> str:
    """Without the marks at its ends, and with LF after each line."""
    if "\0" in text:
        raise InputError("is not a text file, or is damaged; save it again as UTF-8 text")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def require_suffix(path: Path, suffixes: Collection[str]) -> str:
    if path.suffix.lower() not in suffixes:
        raise InputError(f"{path}: the name must end in one of {', '.join(suffixes)}")
    return path.suffix.lower()


def _temporary_name(folder: Path, suffix: str = "") -> Path:
    return folder / f".{os.urandom(6).hex()}.tmp{suffix}"


def require_writable(path: Path, *sources: str | Path) -> None:
    """Refuse at once, and not after the work, a file that cannot or must not be written."""
    with writing(path):
        folder = next((parent for parent in path.absolute().parents if parent.exists()), None)
        if folder is None:
            raise OSError("its drive does not exist")
        if path.is_dir():
            raise InputError(f"{path}: is a folder; give a file name")
        trial = _temporary_name(folder)  # on Windows, tempfile retries a denied folder for ever
        trial.touch(exist_ok=False)
        trial.unlink()
        if path.exists() and any(Path(s).exists() and path.samefile(s) for s in sources):
            raise InputError(f"{path}: would overwrite the input; choose another name")


def require_folder(path: Path) -> None:
    """Refuse at once a folder that files could not be written to. It need not exist yet."""
    with writing(path):
        if path.exists() and not path.is_dir():
            raise InputError(f"{path}: is a file; give a folder")
    require_writable(path / "figure.svg")


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Turns a failure of the disk inside the block into one message about `path`."""
    try:
        yield
    except OSError as error:
        reason = error.strerror or error
        raise DiskError(f"{path}: cannot be written ({reason}); choose another place") from None


@contextmanager
def replacing(path: Path, folder: Path | None = None) -> Iterator[Path]:
    """A temporary path that takes the place of `path` only if the block succeeds.

    It lies beside `path`, or in `folder`. Its name is short, however long that of `path` is.
    """
    with writing(path):
        target = path.resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        temporary = _temporary_name(folder or target.parent, target.suffix)
        try:
            yield temporary
            temporary.replace(target)
        finally:
            temporary.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    with replacing(path) as temporary:  # the text may hold a file's name that is not UTF-8
        temporary.write_text(text, encoding="utf-8", errors="replace", newline="\n")


def workbook_bytes(book: Any) -> bytes:
    """If openpyxl met a full disk itself, its archive would print a traceback later."""
    book.save(file := io.BytesIO())
    return file.getvalue()
