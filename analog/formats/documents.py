"""TOML and JSON text as dictionaries, with errors that name the line and the likely cause."""

import json
import re
from collections import Counter
from typing import Any

import numpy as np

from analog.formats.text import line_of
from analog.support.errors import InputError
from analog.support.names import printable

MAX_NESTING = 32
STRINGS_AND_COMMENTS = re.compile(r""""(?:[^"\\\n]|\\.)*+"?|'[^'\n]*+'?|#.*""")
LIKELY_CAUSES = (
    (r"^```", "remove the code fence"),
    (r"^(//|/\*)", "remove the comment"),
    (r"^[}\]]", "look for a comma too many, or a missing value, before it"),
    (r"[“”‘’„]", "use plain quotes, not typographic ones"),
    (r"[−–]\s*\d", "use a plain hyphen for the minus sign"),
    (r"[\xa0\u202f\u200b]", "it holds a no-break or invisible space; type the line again"),
    (r"[=:]\s*-?\d+,\d", "write decimals with a point"),
    (r"[=:\[,]\s*-?(\.\d|\d+\.(?!\d))", "give a digit on both sides of a decimal point"),
    (r"^[^\"#=]*(\w +\w|[^\0-\x7f])", "put a name with spaces or accents in quotes"),
    (r"[=:\[,]\s*[A-Za-z]\w*\s*($|[,\]}#])", "put text in quotes"),
)


def parse_toml(text: str) -> dict[str, Any]:
    """The dictionary that TOML text holds."""
    import tomllib

    bare = _check_nesting(text)
    if deep := re.search(rf"(?:\.[\w\- \t]*+){{{MAX_NESTING}}}", bare):
        raise _too_deep(line_of(bare, deep.start()))
    try:
        return tomllib.loads(text)
    except ValueError as error:
        place = re.search(r" \(at (?:line (\d+).*|end of document)\)", str(error))
        line = int(place[1]) if place and place[1] else line_of(text, len(text.rstrip()))
        raise _bad_syntax("TOML", text, line, str(error)[: place.start() if place else 40]) from None


def parse_json(text: str) -> Any:
    """The value that JSON text holds."""

    def table(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(found := dict(pairs)) < len(pairs):
            ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
            raise InputError(f"{key!r} is given twice in one table; remove or rename one")
        return found

    _check_nesting(text)
    try:
        return json.loads(text, object_pairs_hook=table)
    except json.JSONDecodeError as error:
        raise _bad_syntax("JSON", text, error.lineno, error.msg) from None
    except ValueError:
        raise InputError("a number has thousands of digits; shorten it") from None


def _check_nesting(text: str) -> str:
    """Refuse brackets too deep for the parsers. Returns the text without its strings and comments."""
    bare = STRINGS_AND_COMMENTS.sub("", text)
    codes = np.frombuffer(bare.encode("ascii", errors="replace"), dtype=np.uint8)
    steps = np.zeros(256, dtype=np.int8)
    steps[list(b"[{")] = 1
    steps[list(b"]}")] = -1
    if (too_deep := np.cumsum(steps[codes], dtype=np.int32) > MAX_NESTING).any():
        raise _too_deep(line_of(bare, int(too_deep.argmax())))
    return bare


def _too_deep(line: int) -> InputError:
    return InputError(f"line {line}: the nesting is deeper than the limit of {MAX_NESTING}; a frame needs at most 5")


def _bad_syntax(language: str, text: str, line: int, complaint: str) -> InputError:
    written = text.split("\n")[line - 1].split("  #")[0].strip()[:200]
    remedy = next((cause for pattern, cause in LIKELY_CAUSES if re.search(pattern, written)), "correct it")
    if re.search("overwrite|twice", complaint):
        complaint = "a name is defined twice"
        remedy = "remove or rename one"
        remedy = "head each load with [[loads]]" if re.match(r"\[+loads", written) else remedy
    return InputError(f"line {line} is not valid {language} ({complaint}): {printable(written[:80])} ; {remedy}")
