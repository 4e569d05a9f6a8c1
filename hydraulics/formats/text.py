"""Bytes to text, however the file was saved."""

import codecs
import unicodedata

from hydraulics.messages import gettext_noop as _
from hydraulics.messages import refusal

MOST_BYTES = 10 * 1024 * 1024

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Our users write English, Spanish and Portuguese. A general detector has too little to go on in a
# table with one accented header, so the code page that yields most of these letters wins.
_CODE_PAGES = ("cp1252", "cp850", "mac_roman")
_EXPECTED = set("áéíóúüñçãõâêôàÁÉÍÓÚÑÇÃÕÂ²³°º")


def check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise refusal(_("The file is larger than the limit of 10 MB."))


def decode(data: bytes) -> str:
    """Text with plain newlines and no byte-order mark."""
    check_size(len(data))
    try:
        text = _decode(data)
    except UnicodeDecodeError:
        text = "\0"
    text = text.rstrip("\x1a")
    if "\0" in text:
        raise refusal(_("This is not a text file, or it is damaged."))
    return unicodedata.normalize("NFC", text).lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > len(data[:400]) / 4:
        return data.decode("utf-16-le" if odd > even else "utf-16-be")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # One stray byte in a UTF-8 file should not garble its other accents.
        mended = data.decode("utf-8", "replace")
        if 2 * mended.count("\ufffd") < len(mended) - len(mended.encode("ascii", "ignore")):
            return mended
        readings = [data.decode(page, "replace") for page in _CODE_PAGES]
        return max(readings, key=lambda text: sum(text.count(letter) for letter in _EXPECTED))
