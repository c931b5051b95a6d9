"""A file's bytes and text, whatever it was packed or encoded with, within limits."""

import codecs
import gzip
import hashlib
import io
import re
import zipfile
import zlib
from pathlib import Path

from cohortes.diagnostics.faults import Fault, InputError

LARGEST_FILE = 1024**3
MOST_ROWS = 30_000_000
_CHUNK = 2**24
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_CODE_PAGES = ("cp1252", "cp850", "mac_roman", "latin-1")
_USUAL_LETTERS = re.compile(
    "(?<=[a-zA-Z])[áéíóúñüçàèòãõâêôäößåæøð]|[ÁÉÍÓÚÅÄÖØáåéþ](?=[a-z])|(?<=[A-Z])[ÁÉÍÓÚÑ]"
)


def read_bytes(path: Path, name: str) -> bytes:
    """Unpacked, if it is gzip or a zip of one file. A workbook is left as it is."""
    try:
        _refuse_beyond(path.stat().st_size, name, "is")
        with path.open("rb") as file:
            start = file.read(4)
        if start.startswith(b"\x1f\x8b"):
            return _gunzipped(path, name)
        if start == b"PK\x03\x04":
            with zipfile.ZipFile(path) as archive:
                members = [member for member in archive.infolist() if not member.is_dir()]
                _refuse_beyond(sum(member.file_size for member in members), name, "unpacks to")
                if len(members) == 1:
                    return archive.read(members[0])
        return path.read_bytes()
    except (OSError, EOFError, ValueError, RuntimeError, zlib.error, zipfile.BadZipFile) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(Fault(name, f"cannot be read ({reason})", "Copy it again")) from error


def archived(raw: bytes, name: str) -> dict[str, bytes]:
    """The members of a zip. Empty for a workbook or any other."""
    if not raw.startswith(b"PK\x03\x04"):
        return {}
    try:
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            members = [member for member in archive.infolist() if not member.is_dir()]
            if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
                return {}
            _refuse_beyond(sum(member.file_size for member in members), name, "unpacks to")
            return {m.filename: archive.read(m) for m in members if "__MACOSX" not in m.filename}
    except (OSError, EOFError, ValueError, RuntimeError, zlib.error, zipfile.BadZipFile) as error:
        raise InputError(Fault(name, f"cannot be read ({error})", "Copy it again")) from error


def sha256(path: Path) -> str:
    """Empty for a file that is absent or cannot be read: reading it says why."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return ""


def _gunzipped(path: Path, name: str) -> bytes:
    chunks: list[bytes] = []
    with gzip.open(path) as file:
        while chunk := file.read(_CHUNK):
            chunks.append(chunk)
            _refuse_beyond((len(chunks) - 1) * _CHUNK + len(chunk), name, "unpacks to")
    return b"".join(chunks)


def _refuse_beyond(size: int, name: str, verb: str) -> None:
    if size > LARGEST_FILE:
        cause = f"{verb} more than {LARGEST_FILE // 2**20:,} MB"
        raise InputError(Fault(name, cause, "Split it, by years for instance"))


def read_text(path: Path, name: str) -> str:
    return decoded(read_bytes(path, name), name)


def decoded(raw: bytes, name: str) -> str:
    """With every line ended by a line feed alone."""
    encoding = _encoding(raw, name)
    try:
        text = raw.decode(encoding)
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        cause = f"is {encoding.removesuffix('-sig').upper()} text with a broken character"
        raise InputError(Fault(name, cause, "Save it again as UTF-8", line)) from error
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(Fault(name, "holds a NUL character", "Save it as UTF-8 text", line))
    text = text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").removesuffix("\x1a")
    if text.count("\n") > MOST_ROWS:
        raise InputError(Fault(name, f"has more than {MOST_ROWS:,} rows", "Split it"))
    return text


def _encoding(raw: bytes, file: str) -> str:
    if marked := next((name for mark, name in _MARKS.items() if raw.startswith(mark)), None):
        return marked
    start = raw[:200]
    for name, zeros in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if zeros.count(0) > 0.8 * len(zeros):
            return name
    if raw.isascii() or re.search(rb"\xc3[\x80-\xbf]", raw):
        return "utf-8"
    try:
        raw.decode("utf-8")
    except UnicodeDecodeError:
        if word := re.search(rb"[\x80-\xff]{4}", raw):
            line, remedy = raw.count(b"\n", 0, word.start()) + 1, "Save it again as UTF-8"
            cause = "is in a code page of another script than the Latin one"
            raise InputError(Fault(file, cause, remedy, line)) from None
        # No file says which code page it is in: take the one that gives the most usual letters.
        sample = b" ".join(re.findall(rb".?[\x80-\xff].?", raw)[:5000])
        return max(_CODE_PAGES, key=lambda page: _plausibility(sample, page))
    return "utf-8"


def _plausibility(sample: bytes, page: str) -> int:
    text = sample.decode(page, "replace")
    return -1 if "\ufffd" in text else len(_USUAL_LETTERS.findall(text))
