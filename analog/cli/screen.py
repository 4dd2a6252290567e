"""A result cut down to one screen."""

import math
from dataclasses import replace
from os import terminal_size

from analog.support.names import counted
from analog.support.tables import Table
from analog.support.tabulated import Answer

MOST_LINES = 50
USUAL_LINES = 24


def screenful(result: Answer, screen: terminal_size, warned_above: bool) -> str:
    """The summary, as many of the tables as fit after it, and how to get the others."""
    summary, tables = result.summary, result.tables()
    room = min(MOST_LINES, max(USUAL_LINES, screen.lines)) - 1  # the prompt takes one
    if warned_above:
        room -= sum(_height(f"warning: {warning}", screen) for warning in result.warnings)
        verdict = f"{summary.verdict} See the {counted(len(result.warnings), 'warning')} above."
        summary = replace(summary, verdict=verdict if result.warnings else summary.verdict, warnings=[])
    shown = str(summary)
    for number, table in enumerate(tables):
        afterwards = _left_out(tables[number + 1 :])
        if len(table.rows) > room or _height(f"{shown}\n\n{table.text()}{afterwards}", screen) > room:
            return shown + _left_out(tables[number:])
        shown += f"\n\n{table.text()}"
    return shown


def _left_out(tables: list[Table]) -> str:
    rows = counted(sum(len(table.rows) for table in tables), "row")
    return f"\n[Not shown: {counted(len(tables), 'table')} of {rows}. Add --all, or pipe the output.]" if tables else ""


def _height(text: str, screen: terminal_size) -> int:
    return sum(max(1, math.ceil(len(line) / screen.columns)) for line in text.split("\n"))
