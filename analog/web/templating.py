"""Filling the HTML templates. Everything that goes in is escaped."""

from functools import cache
from typing import Any

import jinja2
from markupsafe import Markup

from analog.formats.output import MAKER
from analog.support.errors import warnings_so_far
from analog.support.names import printable


def page(template: str, package: str = "analog.web", **values: Any) -> str:
    """A whole page, from the `package`'s templates. Those may extend this one's."""
    return _environment(package).get_template(template).render(maker=MAKER, warnings=warnings_so_far(), **values)


@cache
def _environment(package: str) -> jinja2.Environment:
    """It keeps the templates that it has compiled."""
    loader = jinja2.ChoiceLoader([jinja2.PackageLoader(name) for name in (package, "analog.web")])
    environment = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    environment.filters |= {"html": lambda part: Markup(part.html()), "printable": printable}
    return environment
