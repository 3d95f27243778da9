"""Bytes to text, for every text file that Hibi reads."""

import codecs
import re
from contextlib import suppress

BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
LEGACY_ENCODINGS = ("cp932", "euc_jp", "cp1252")
SAMPLE_CHARACTERS = 200_000
WESTERN_SIGNS = "°²³µ×±€£¥–—‘’“”…·§½¼¾\xa0"


def decode(content: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text and its encoding. Raises UnicodeDecodeError if it is in none that Hibi knows.

    Japanese and Western code pages accept much of each other's text, so the reading with the
    fewest unlikely characters wins. General detectors guess badly on a survey's few short lines.
    """
    encoding = encoding or _marked_encoding(content)
    if encoding:
        return content.decode(encoding).removeprefix("\ufeff"), encoding
    try:
        return content.decode("utf-8"), "utf-8"
    except UnicodeDecodeError as error:
        readings = {}
        for legacy in LEGACY_ENCODINGS:
            with suppress(UnicodeDecodeError):
                readings[legacy] = content.decode(legacy)
        if not readings or _is_damaged_utf8(content):
            raise error from None
    best = min(readings, key=lambda legacy: _oddness(readings[legacy], legacy))
    return readings[best], best


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero byte beside each separator and digit.
    head = content[:4000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > max(len(head) // 50, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _is_damaged_utf8(content: bytes) -> bool:
    """Mostly sound multi-byte UTF-8, which a code page would turn into other characters."""
    text = content[:SAMPLE_CHARACTERS].decode("utf-8", "replace")
    return len(re.findall("[^\x00-\x7f\ufffd]", text)) > 3 * text.count("\ufffd")


def _oddness(text: str, encoding: str) -> float:
    """The share of the text's non-ASCII characters that a survey would hardly hold."""
    runs = re.findall(r"([A-Za-z]?)([^\x00-\x7f]+)(?=([a-z]?))", text[:SAMPLE_CHARACTERS])
    odd = 0.0
    for before, run, after in runs:
        if encoding == "cp1252":
            odd += sum(len(run) > 2 or not (c in WESTERN_SIGNS or "À" <= c <= "ÿ") for c in run)
            odd += 0.5 * (not before and not after and run.strip(WESTERN_SIGNS) != "")
        elif len(run) == 1 and (after or before.islower()):
            odd += 1  # A lone Japanese character inside a Latin word
        else:
            odd += sum(map(_japanese_oddness, run))
    return odd / max(1, sum(len(run) for _, run, _ in runs))


def _japanese_oddness(character: str) -> float:
    if "\uff61" <= character <= "\uff9f":  # Half-width kana: real, but also what misreads give
        return 0.4
    if "\u4e00" <= character <= "\u9fff":
        is_common = b"\xb0" <= character.encode("euc_jp", "replace") < b"\xd0"
        return 0.0 if is_common else 0.6
    return 1.0 if character < "\xa0" or "\ue000" <= character <= "\uf8ff" else 0.0
