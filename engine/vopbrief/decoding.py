"""Files to bytes, and bytes to text, however the file was saved."""

import codecs
import re
from pathlib import Path

from charset_normalizer import from_bytes

from vopbrief import limits
from vopbrief.errors import refusal

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = "cp1252"
_CODE_PAGES = [_WESTERN, "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "cp932", "gb18030", "mac_roman"]
_FIX = "Save it as UTF-8."


def read_file(path: Path) -> bytes:
    """The bytes of a file, or a refusal that says why not."""
    try:
        if not path.is_file():
            raise refusal(str(path), "This is a folder, not a file." if path.is_dir() else "There is no such file.")
        limits.enforce("file_mb", path.stat().st_size / 1e6, str(path))
        return path.read_bytes()
    except OSError as error:
        raise refusal(str(path), f"The file cannot be read: {error.strerror}.") from error


def decode(data: bytes, notices: list[str], chosen: str | None = None) -> str:
    """The file's text. A file does not name its code page, so the one taken is added to `notices`."""
    marked = _marked_encoding(data) or chosen
    try:
        text = data.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        if marked:
            raise refusal(f"byte {error.start + 1}", f"The file is not valid {marked}.", _FIX) from error
        text = _decode_code_page(data, notices)
    if "\0" in text:
        raise refusal("", "This is not a text file.", _FIX)
    return text.lstrip("\ufeff").rstrip("\x1a")


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[offset::2].count(0) > len(head) / 4:
            return encoding
    return None


def _is_cyrillic(word: str) -> bool:
    """A heading or two is too little for the library. Other scripts, read as Cyrillic, mix cases or lack vowels."""
    cased = word.islower() or word.istitle() or word.isupper()
    return cased and 0.2 <= len(re.findall("[аеёиоуыэюяії]", word.lower())) / len(word) <= 0.7


def _decode_code_page(data: bytes, notices: list[str]) -> str:
    lines = b"\n".join(line for line in data[:200_000].splitlines() if not line.isascii())
    candidates = [match.encoding for match in from_bytes(lines, cp_isolation=_CODE_PAGES)]
    # A few accents or currency signs say too little to overrule the commonest code page. Whole words say more.
    if not (words := re.findall(rb"[\x80-\xff]{4,}", lines)):
        candidates.insert(0, _WESTERN)
    elif all(min(word) >= 0xA8 and _is_cyrillic(word.decode("cp1251")) for word in words):
        candidates.insert(0, "cp1251")
    for encoding in [*candidates, _WESTERN]:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        notices.append(
            f"The file is not UTF-8 and was read as {encoding}. If any letter looks wrong, save it as UTF-8."
        )
        return text
    raise refusal("", "The file's text encoding is not recognised.", _FIX)
