"""The `frame-analog` command. It is the only part of the package that prints."""

import click

from analog.cli import editing, files, kits, moving_loads, pictures, plastic, stability, statics, vibration
from analog.cli.process import Commands, own_process

COMMANDS_BY_PURPOSE = {
    "The analog": [editing.edit, statics.solve, statics.compare, statics.netlist, pictures.explore],
    "Kits to build": [kits.breadboard, kits.readings],
    "Further analyses": [
        moving_loads.influence,
        stability.buckle,
        stability.roof,
        plastic.collapse,
        vibration.modes,
        vibration.sweep,
        vibration.shake,
    ],
    "Pictures and reports": [pictures.plot, pictures.report],
    "Frame files": [files.examples, files.convert],
}


class CommandsByPurpose(Commands):
    """Its help lists the commands in groups."""

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, self.commands))
        for purpose, group in COMMANDS_BY_PURPOSE.items():
            rows = [(str(command.name).ljust(width), command.get_short_help_str(limit=100)) for command in group]
            with formatter.section(purpose):
                formatter.write_dl(rows)


@click.group(
    cls=CommandsByPurpose,
    context_settings={"help_option_names": ["-h", "--help"], "show_default": True, "max_content_width": 100},
)
@click.version_option(package_name="frame-analog")
def commands() -> None:
    """Solve structural frames as electrical circuits in ngspice.

    FILE is a frame in a .toml, .json or Frame3DD .3dd or .csv file, or the name of an example. To model your own,
    start from a copy of one:

    \b
      frame-analog examples portal --out mine.toml
      frame-analog report mine.toml --out mine.html

    Exit status: 0 done; 1 compare is outside its tolerance, or readings finds a fault; 2 wrong input or a mechanism;
    3 ngspice is missing or failed.
    """


for group in COMMANDS_BY_PURPOSE.values():
    for command in group:
        commands.add_command(command)


def main() -> None:
    """Run the command line as a process of its own."""
    with own_process():
        commands(prog_name="frame-analog")
