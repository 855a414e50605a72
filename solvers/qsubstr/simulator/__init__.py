"""The bit-sliced simulator. It sees gates only, never the strings or a classical answer."""

from qsubstr.simulator.effect import numbers
from qsubstr.simulator.simulator import Simulator

__all__ = ["Simulator", "numbers"]
