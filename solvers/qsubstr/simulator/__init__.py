"""The bit-sliced simulator. It sees gates only, never the strings or a classical answer.

plan, levels, tiles, segments   sort the bands into levels and tiles, never gate by gate
kernel, bitmaps                 run the gates on one chunk
walker, branches                visit the chunks in order, and share them among threads
mirror, shared, sparse          spare gates that undo others, or that an earlier oracle ran
effect, basis                   yield signs and check the ancillas; run a single branch
state, hadamard, simulator      hold the amplitudes, and apply effects and Hadamard layers
faults, trajectories            noisy shots
layers                          puts an SDK's Hadamard gates back into whole layers
"""

from qsubstr.simulator.effect import numbers
from qsubstr.simulator.simulator import Simulator

__all__ = ["Simulator", "numbers"]
