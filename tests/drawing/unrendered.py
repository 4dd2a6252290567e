"""For tests that make pictures and never look at them."""

from matplotlib.figure import Figure


def skip_rendering(monkeypatch):
    """Figures are still built, with their titles and warnings, but each is saved as an empty picture."""
    monkeypatch.setattr(Figure, "savefig", lambda figure, stream, **options: stream.write(b"<svg/>"))
