"""Users' text made harmless."""

import re
import unicodedata
from collections.abc import Sequence


def printable(text: str) -> str:
    """Text on one line, without the control characters that a terminal or a simulator would obey."""
    if text.isprintable():
        return text
    return "".join(character if character.isprintable() else " " for character in text)


def file_names(names: Sequence[str], longest: int = 40, keep: str = "") -> list[str]:
    """A harmless piece of a file's or a part's name for each name, distinct even where letter case is ignored.

    It has only letters without accents, digits, underscores, and the characters in `keep`.
    """
    unaccented = (re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name)) for name in names)
    plain = [re.sub(f"[^A-Za-z0-9_{re.escape(keep)}]+", "_", name)[:longest] for name in unaccented]
    if len({name.lower() for name in plain}) == len(plain):
        return plain
    return [f"{number}_{name}" for number, name in enumerate(plain, start=1)]


def shortened(text: str, longest: int = 32) -> str:
    """Text on one line of bounded length."""
    return printable(text if len(text) <= longest else text[: longest - 1] + "…")


def counted(count: int, noun: str) -> str:
    """Such as "1 case" or "1,200 rows"."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"
