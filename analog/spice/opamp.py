"""An operational amplifier as a subcircuit, from the figures of its data sheet."""

from math import pi
from typing import NamedTuple

OUTPUT_OHMS = 100.0
INNER_FARADS = 1e-9


class OpAmp(NamedTuple):
    name: str
    gain: float
    offset: float  # volts, at most
    bias: float  # amperes, out of each input
    headroom: float  # volts that the output stays below the supply
    footroom: float  # and above the ground
    output_current: float  # amperes, at most
    bandwidth: float  # hertz, at a gain of one
    slew_rate: float  # volts per second

    def subcircuit(self) -> list[str]:
        """The model's lines. Its nodes are the + and − inputs, the supply's + and −, and the output.

        A limited current charges a capacitor, which gives the slew rate, the bandwidth and the gain. A second pole
        stands at twice the bandwidth, for a phase margin of about 65°. The model has no R line, so that every one of
        those in a deck is a part to be bought.
        """
        siemens = 2 * pi * self.bandwidth * INNER_FARADS
        most_amperes = self.slew_rate * INNER_FARADS
        drive = f"{siemens:.6g}*(v(plus,minus)+offset)"
        drive = f"time>0 ? {_limited(drive, most_amperes)} : {drive}"  # nothing slews at an operating point
        output = _limited(f"v(delayed,out)/{OUTPUT_OHMS:g}", self.output_current)
        # With no supply the swing is open, so that ngspice's first step, from all zeros, is that of a linear circuit.
        above = f"v(inner,low)-max(v(high,low)-{self.headroom:g},0.1)"
        below = f"v(inner,low)-min(v(high,low)-0.1,{self.footroom:g})"
        return [
            f".subckt {self.name} plus minus high low out offset=0",
            f"Iplus high plus {self.bias:g}",
            f"Iminus high minus {self.bias:g}",
            f"Bdrive low inner I={drive}",
            f"Ggain inner low inner low {siemens / self.gain:.6g}",
            f"Cinner inner low {INNER_FARADS:g}",
            f"Bswing inner low I=max({above},0)+min({below},0)",
            f"Gdelay low delayed inner delayed {2 * siemens:.6g}",
            f"Cdelay delayed low {INNER_FARADS:g}",
            f"Bout high out I={output}",
            "Bclamp out low I=max(v(out,high)-0.1,0)+min(v(out,low)+0.1,0)",  # the output stays within the supply
            ".ends",
        ]


def _limited(current: str, most: float) -> str:
    """A slight slope past the limit leads ngspice's iteration back from there."""
    return f"max(min({current},{most:.6g}),{-most:.6g})+1e-4*{current}"
