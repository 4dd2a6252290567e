"""The units that a heading or a note states, however they are spelt."""

import re
from collections.abc import Iterable

from analog.frame.structure.catalogue import UNIT_SPELLINGS

SECOND = r"s(?:ec(?:ond)?s?)?"
PER = r"\s*(?:/|_?per_?|_|p)\s*"
PER_SECOND = rf"(?:{PER}{SECOND}|[\s·⋅*.]*{SECOND}\^?-1)"
SQUARED = rf"(?:\s?(?:\^|\*\*|_|Â)?\s?2|[/*·_]{SECOND}|s|{PER}{SECOND}|\s+squared)"
PER_SECOND_SQUARED = rf"(?:{PER}{SECOND}{SQUARED}|[\s·⋅*.]*{SECOND}\^?-2|s2)"
LENGTH = "|".join(UNIT_SPELLINGS.values())
ACCELERATIONS = {f"{length}/s²": f"(?:{spelt}){PER_SECOND_SQUARED}" for length, spelt in UNIT_SPELLINGS.items()} | {
    "gal": "gals?",
    "mg": r"mg|milli-?g",
    "%g": r"(?:%|percent)\s?g",
    "g": r"g(?:'?s)?",
}
ACCELERATION = "|".join(ACCELERATIONS.values())
VELOCITY = f"(?:{LENGTH}){PER_SECOND}|kine"
TIMES = {
    1.0: SECOND,
    1e-3: r"ms|msecs?|millis\w*|мс",
    1e-6: r"[uμ]s(?:ecs?)?|micros\w*",
    1e-9: r"ns|nanos\w*",
    60.0: r"mins?|minutes?",
    3600.0: r"h|hrs?|hours?",
}
TIME = "|".join(TIMES.values())
BRACKETED = re.compile(r"[(\[{<]([^()\[\]{}<>]*)[)\]}>]")
UNITS_ARE = r"\bunits?\b\W*(?:(?:of|are|is|in)\W+)*"
INTRODUCTION = rf"(?:{UNITS_ARE}|\bin\s+|[(\[]\s*)"
UNKNOWN = rf"counts?|m?v|volts?|%|kn|kips?|[nuμ]g|[mμu]gals?|\w{{1,3}}{PER_SECOND_SQUARED}|\w{{1,2}}/с\^?2"
POWER_OF_TEN = r"(?:[x×*·]\s*10|\b10\^|\b1e[+-]?\d)"


def alone(pattern: str) -> str:
    """A pattern that matches only where it is no part of a longer word or unit."""
    return rf"(?<![^\W_])(?<!%)(?:{pattern})(?![^\W_]|[/^*]|-\d)"


def spaced(heading: str) -> str:
    """With the words of one such as timeMs parted."""
    return re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", heading)


def acceleration_in_heading(heading: str) -> str:
    """One of `ACCELERATIONS`, or as it is written a unit that is none of them, such as 0.01 g; or else nothing."""
    heading = re.sub(r"\$|\^\{(-?2)\}", r"\1", spaced(heading))
    if re.search(POWER_OF_TEN, BRACKETED.sub("", heading), re.I):
        return heading
    for inside in map(str.strip, BRACKETED.findall(heading)):
        if symbol := _symbol(inside):
            return symbol
        is_multiple = re.search(rf"\d.*(?:{ACCELERATION})$|^(?:{ACCELERATION})\s*[/*x×]\s*\d", inside, re.I)
        if is_multiple or re.fullmatch(UNKNOWN, inside, re.I):
            return inside
    symbols = _symbols(re.sub(r"\b[aux]_g\b", "", heading, flags=re.I))  # that g is for the ground
    return next((symbol for symbol in ACCELERATIONS if symbol in symbols), "")


def acceleration_in_notes(notes: Iterable[str]) -> str:
    """The one unit of acceleration that lines of prose give for the values, if there is one."""
    stated = set()
    mentioned = set()
    for note in notes:
        note = re.sub(rf"(?:{ACCELERATION})[)\]]?\s*[:=,;]\s*[+-]?\.?\d", "", note, flags=re.I)  # as in PGA (g): 0.3
        stated |= {_symbol(match[1]) for match in re.finditer(f"{INTRODUCTION}({alone(ACCELERATION)})", note, re.I)}
        mentioned |= {symbol for symbol in _symbols(note) if "/" in symbol}
    found = stated | mentioned
    return found.pop() if len(found) == 1 else ""


def seconds_in_heading(heading: str) -> float | None:
    """The size of the unit of time that it states, unless that is a multiple such as 1/100 s."""
    heading = re.sub(r"\d\s*[^\W\d]+", "", spaced(heading))
    found = [size for size, spelt in TIMES.items() if re.search(alone(spelt), heading, re.I)]
    return found[0] if len(found) == 1 else None


def is_multiple_of_time(heading: str) -> bool:
    """Whether it states a unit such as 1/100 s."""
    multiple = rf"[x×*]?\s*(?:1/10+|0[.,]0*1|10\^?[-(][-\d)]+|1e-\d+)\s*(?:{TIME})"
    return any(re.fullmatch(multiple, inside.strip(), re.I) for inside in BRACKETED.findall(heading))


def seconds_in_notes(notes: Iterable[str]) -> float | None:
    """The size of the unit in a phrase such as "time in ms"."""
    phrase = re.search(
        rf"\btimes?\s*(?:is |are )?{INTRODUCTION}({alone(TIME)})(?![)\]]?\s*[:=])", "\n".join(notes), re.I
    )
    return seconds_in_heading(phrase[1]) if phrase else None


def _symbols(text: str) -> set[str]:
    """The units of acceleration in a text, but for those of a value that it quotes, such as a peak of 0.3 g."""
    found = re.finditer(rf"(\b\d[\d.,]*\s*)?({alone(ACCELERATION)})", text, re.I)
    return {_symbol(match[2]) for match in found if not match[1]}


def _symbol(unit: str) -> str:
    return next((symbol for symbol, spelt in ACCELERATIONS.items() if re.fullmatch(spelt, unit, re.I)), "")
