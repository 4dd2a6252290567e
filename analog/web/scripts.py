"""A page's script as one text, so that the page is one file and needs no build step."""

import re
from pathlib import Path

from markupsafe import Markup

IMPORT = re.compile(r'^import [^;]* from "([^"]+)";\n', re.M)
ONLY_FOR_TOOLS = re.compile(r"^export |^ */\*\*.*?\*/\n", re.M | re.S)


def joined_script(entry: Path) -> Markup:
    """The module and all that it imports, each after its own imports. They share one scope, so names must differ."""
    texts: list[str] = []
    seen: set[Path] = set()

    def add(module: Path) -> None:
        seen.add(module)
        text = module.read_text(encoding="utf-8")
        for relative in IMPORT.findall(text):
            if (imported := (module.parent / relative).resolve()) not in seen:
                add(imported)
        texts.append(ONLY_FOR_TOOLS.sub("", IMPORT.sub("", text)))

    add(entry.resolve())
    return Markup("\n".join(texts))


def joined_styles(*sheets: Path) -> Markup:
    """The style sheets, in order."""
    return Markup("\n".join(sheet.read_text(encoding="utf-8") for sheet in sheets))
