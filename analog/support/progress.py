"""Where long work says what it is doing. Nothing is shown unless somebody listens, as the command line does."""

import logging

LOG = logging.getLogger("analog.progress")


def announce(activity: str) -> None:
    """Say what is being worked on now."""
    LOG.info(activity)
