"""A frame's TOML text brought into step with a changed document, with its comments and its order kept."""

from collections.abc import Iterator
from contextlib import suppress
from difflib import SequenceMatcher
from functools import lru_cache
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Array

from analog.formats.documents import parse_toml
from analog.formats.frames import inline_toml
from analog.support.errors import InputError

Document = dict[str, Any]

_LAST_TREE: dict[str, tomlkit.TOMLDocument] = {}  # by its text: tomlkit's parsing is slower than ngspice's solving


@lru_cache(maxsize=4)
def document_of(text: str) -> Document:
    """What the text holds. It is shared between callers, so copy it before any change."""
    return parse_toml(text)


def parse_ahead(text: str) -> None:
    """Make the first edit of this text as quick as the later ones."""
    if text not in _LAST_TREE:
        with suppress(TOMLKitError, RecursionError):
            _remember(text, _tree_of(text))


def rewritten(text: str, document: Document) -> str:
    """The text, changed only where the document differs from what it holds."""
    with suppress(TOMLKitError, LookupError, InputError):
        tree = _LAST_TREE.pop(text, None) or _tree_of(text)
        _update_table(tree, document_of(text), document, is_top=True)
        written = tree.as_string()
        _remember(written, tree)
        written = _with_lost_comments(text, written)
        if _without_empty_tables(document_of(written)) == _without_empty_tables(document):
            return written
    raise InputError("this change does not fit the way that the text is laid out; make it in the text pane")


def _tree_of(text: str) -> tomlkit.TOMLDocument:
    """Its last line is ended first, or a new table would be written on it."""
    return tomlkit.parse(text if text.endswith("\n") else text + "\n")


def _without_empty_tables(document: Document) -> Document:
    """A table that is written with dotted keys, or as [members.AB], goes with its last entry."""
    return {key: value for key, value in document.items() if value != {}}


def _remember(text: str, tree: tomlkit.TOMLDocument) -> None:
    _LAST_TREE.clear()
    _LAST_TREE[text] = tree


def _update_table(table: Any, old: Document, new: Document, is_top: bool = False) -> None:
    for key in [key for key in old if key not in new]:
        del table[key]
    for key, value in new.items():
        before = old.get(key)
        if before == value:
            continue
        if isinstance(before, dict) and isinstance(value, dict) and not _is_inline(table[key]):
            _update_entries(table, key, before, value)
        elif isinstance(before, list) and isinstance(table[key], AoT):
            _update_list_of_tables(table[key], before, value)
        elif isinstance(before, list) and isinstance(value, list) and "\n" in table[key].as_string():
            _update_lines_of_list(table[key], before, value)
        else:
            table[key] = _under_a_heading(value) if is_top and key not in old else _on_one_line(value)


def _update_entries(parent: Any, key: str, old: Document, new: Document) -> None:
    """The table is looked up for each change: tomlkit's view of one that is written in pieces lasts for only one."""
    for name, value in new.items():
        if old.get(name) != value:
            _update_table(parent[key], {name: old[name]} if name in old else {}, {name: value})
    for name in [name for name in old if name not in new]:
        del parent[key][name]


def _update_list_of_tables(tables: AoT, old: list[Document], new: list[Document]) -> None:
    for index, before, after in _changes(old, new):
        if after is None:
            del tables[index]
        elif before is None:
            tables.insert(index, _under_a_heading(after))
        else:
            _update_table(tables[index], before, after)


def _update_lines_of_list(items: Array, old: list[Any], new: list[Any]) -> None:
    """A list over several lines may have a comment on each."""
    for index, before, after in _changes(old, new):
        if after is None:
            del items[index]
        elif before is None:
            items.insert(index, _on_one_line(after))
        else:
            items[index] = _on_one_line(after)


def _changes(old: list[Any], new: list[Any]) -> Iterator[tuple[int, Any, Any]]:
    """The steps from one list to the other: an index, with the item before and after, or None where there is none."""
    runs = SequenceMatcher(None, list(map(repr, old)), list(map(repr, new)), autojunk=False).get_opcodes()
    for _, start, stop, new_start, new_stop in reversed([run for run in runs if run[0] != "equal"]):
        paired = min(stop - start, new_stop - new_start)
        for k in range(paired):
            yield start + k, old[start + k], new[new_start + k]
        for k in reversed(range(start + paired, stop)):
            yield k, old[k], None
        for k in range(paired, new_stop - new_start):
            yield start + k, None, new[new_start + k]


def _is_inline(item: object) -> bool:
    """An inline table holds no comment, so it is written afresh."""
    return isinstance(item, tomlkit.items.InlineTable)


def _on_one_line(value: Any) -> Any:
    return tomlkit.value(inline_toml(value))


def _under_a_heading(value: Any) -> Any:
    if isinstance(value, list):
        return AoT([_under_a_heading(each) for each in value])
    if not isinstance(value, dict):
        return _on_one_line(value)
    table = tomlkit.table(is_super_table=False)
    for key, entry in value.items():
        table[key] = _on_one_line(entry)
    return table


def _with_lost_comments(old: str, new: str) -> str:
    """tomlkit takes the comments below a table for part of it, and would delete them with it."""
    before, after = old.splitlines(keepends=True), new.splitlines(keepends=True)
    if len(_comments(after)) >= len(_comments(before)):
        return new
    lines = []
    for change, start, stop, new_start, new_stop in SequenceMatcher(None, before, after, autojunk=False).get_opcodes():
        lines += after[new_start:new_stop]
        if change != "equal":
            lines += _comments(before[start:stop])
    return "".join(line if line.endswith("\n") else line + "\n" for line in lines)


def _comments(lines: list[str]) -> list[str]:
    return [line for line in lines if line.lstrip().startswith("#")]
