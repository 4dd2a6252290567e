"""Circuits in, ngspice run, voltages out. Nothing here knows of frames."""
