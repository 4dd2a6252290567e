"""A student who builds from the instruction page alone, on boards whose rails are broken in the middle."""

import re
from collections import defaultdict
from html.parser import HTMLParser

import networkx as nx

from tests.common import run_deck

PREFIXES = {"": 1, "k": 1e3, "M": 1e6, "µ": 1e-6, "n": 1e-9, "p": 1e-12}


class Page(HTMLParser):
    """Each table's rows by its caption; and the words outside them, with each caption in its place."""

    def __init__(self, html):
        super().__init__()
        self.tables, self.words, self._rows, self._caption, self._inside = defaultdict(list), "", [], "", None
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        if tag == "table":
            self._rows, self._caption = [], ""
        elif tag == "tr":
            self._rows.append([])
        elif tag in ("td", "th"):
            self._rows[-1].append("")
        if tag in ("td", "th", "caption", "style"):
            self._inside = tag

    def handle_endtag(self, tag):
        if tag == self._inside:
            self._inside = None
        if tag == "table":
            name = self._caption or f"table {len(self.tables)}"
            self.tables[name] += [dict(zip(self._rows[0], row, strict=False)) for row in self._rows[1:]]
            self.words += f"[{name}]"

    def handle_data(self, data):
        if self._inside == "caption":
            self._caption += data
        elif self._inside in ("td", "th"):
            self._rows[-1][-1] += data
        elif not self._inside:
            self.words += re.sub(r"\s+", " ", data)


def hole_of(text, board=1):
    """The board, row and column of a hole such as "board 2, c17" or "top red rail 5", which must exist."""
    named, rail, row, column = re.fullmatch(
        r"(?:board (\d+), )?(?:((?:top|bottom) (?:red|blue)) rail |([a-j]))(\d+)", text
    ).groups()
    column = int(column)
    assert (3 <= column <= 61 and column % 6 != 2) if rail else 1 <= column <= 63, text
    return int(named or board), rail or row, column


def strip_of(hole):
    board, row, column = hole
    return (board, row, column > 32) if len(row) > 1 else (board, row <= "e", column)


class Build:
    """The boards as the page says to build them. No hole may be used twice."""

    def __init__(self, html):
        self.page, self.parts, self.jumpers = Page(html), {}, {}
        tables = self.page.tables
        for caption, rows in tables.items():
            for row in rows if caption.endswith(": fit") else []:
                self._fit(row, [hole_of(row[end]) for end in ("from", "to")])
        self.props = {row["prop"]: [hole_of(row["from"]), hole_of(row["to"])] for row in tables.get("Props", [])}
        self.leads = {row["lead"]: hole_of(row["hole"]) for row in tables["Leads"]}
        self.test_points = {row["node"]: row["hole"] for row in tables.get("Test points", [])}
        self.supply = float(re.search(r"supply set to ([\d.]+) V", self.page.words)[1])
        fitted = [*(holes for _, holes in self.parts.values()), *self.jumpers.values(), *self.props.values()]
        self.used = [hole for holes in (*fitted, self.leads.values()) for hole in holes]
        assert len(set(self.used)) == len(self.used)

    def _fit(self, row, ends):
        if re.fullmatch(r"[WE]\d+", row["part"]):
            self.jumpers[row["part"]] = ends
        elif amount := re.fullmatch(r"([\d.]+) (\w?)[ΩF]", row["value"]):
            self.parts[row["part"]] = (float(amount[1]) * PREFIXES[amount[2]], ends)
        else:  # a chip's pins run anticlockwise from pin 1
            (board, near, first), (_, far, last) = ends
            assert (near, far) == ("f", "e")
            columns = range(first, last + 1)
            pins = [(board, near, column) for column in columns] + [(board, far, column) for column in columns[::-1]]
            self.parts[row["part"]] = (row["value"], pins)

    def lead(self, words):
        (hole,) = (hole for name, hole in self.leads.items() if words in name)
        return hole

    def nets(self, props=(), moving_lead=None):
        """A function from a hole to its node, with the named props fitted and the moving lead in the given hole."""
        wires = [*self.jumpers.values(), *(self.props[name] for name in props)]
        if moving_lead:
            assert hole_of(moving_lead) not in self.used
            wires.append([self.lead("moving lead"), hole_of(moving_lead)])
        graph = nx.empty_graph(map(strip_of, self.used))
        graph.add_edges_from(tuple(map(strip_of, ends)) for ends in wires)
        ground = strip_of(self.lead("− terminal"))
        names = {
            strip: "0" if ground in joined else f"net{number}"
            for number, joined in enumerate(nx.connected_components(graph))
            for strip in joined
        }
        return lambda hole: names[strip_of(hole)]

    def read(self, holes, scratch, *, props=(), moving_lead=None, models=""):
        """ngspice's volts at holes such as "c17", against the meter's black lead.

        `models` holds a .subckt for each chip, named after its part number and with the package's pins in order.
        """
        net = self.nets(props, moving_lead)
        lines = ["as built", f"Vsupply {net(self.lead('+ terminal'))} 0 {self.supply}", models]
        for name, (value, pins) in self.parts.items():
            letter = "X" if isinstance(value, str) else ""
            lines.append(f"{letter}{name} {' '.join(map(net, pins))} {value}")
        black, *read = map(net, [self.lead("black lead"), *map(hole_of, holes)])
        prints = [f"print v({node})" for node in sorted({black, *read} - {"0"})]
        lines += [".control", "set numdgt=12", "op", *prints, "quit", ".endc", ".end", ""]
        (scratch / "built.cir").write_text("\n".join(lines))
        volts = run_deck(scratch / "built.cir") | {"v(0)": 0.0}
        return [volts[f"v({node})"] - volts[f"v({black})"] for node in read]

    def direct_steps(self):
        """For each step of a direct kit: the props that are then fitted, its deck, and its rows of readings."""
        fitted, steps = set(), []
        for words, deck, table in re.findall(r"Step \d+: (.*?)rows of (\S+\.cir).*?\[(table \d+)\]", self.page.words):
            for verb, names in re.findall(r"(Fit|Pull) ((?:P\d+,? ?)+)", words):
                named = set(re.findall(r"P\d+", names))
                fitted = fitted | named if verb == "Fit" else fitted - named
            steps.append((sorted(fitted), deck, self.page.tables[table]))
        return steps

    def measuring_steps(self):
        """For each step of a measuring kit: its joint, the moving lead's hole, its deck, and its rows of readings."""
        pattern = (
            r"Step \d+: turn joint (.*?) about .*?moving lead into (.*?)\. .*?rows of (\S+\.cir).*?\[(table \d+)\]"
        )
        found = re.findall(pattern, self.page.words)
        return [(joint, hole, deck, self.page.tables[table]) for joint, hole, deck, table in found]
