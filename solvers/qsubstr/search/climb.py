"""The `climb` search: maximum finding after Dürr and Høyer (arXiv:quant-ph/9607014).

A *site* is a shift for LCS and a centre for LPS, and an index stands for a batch of neighbouring
sites. Each has a longest match, and each search asks for one that beats the best so far.
"""

from qsubstr.core import progress
from qsubstr.core.task import Match
from qsubstr.search.device import Device
from qsubstr.search.readout import locate, longest, reaching
from qsubstr.search.schedule import for_climb


def climb(device: Device, error: float) -> Match:
    """Improve on the best index until a whole schedule finds none better.

    If the device may lie, each improvement is located and confirmed before the search builds on it.
    """
    shape = device.shape
    schedule = for_climb(shape.batches, error)
    best, index, positions = 0, 0, None
    while best < min(shape.sizes):
        progress.searching(best, best + 1)
        for better in device.amplify(reaching(shape, best + 1), schedule.rounds):
            length = longest(device.check, shape, better, best + 1)
            if device.confirm is None:
                break
            if device.confirm(length, found := locate(device.check, shape, better, length)):
                positions = found
                break
        else:
            break
        best, index = length, better
    positions = positions or locate(device.check, shape, index, best)
    return Match(best, positions, device.spent(schedule.error_bound))
