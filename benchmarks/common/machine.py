"""An asv plug-in that describes this machine, so that a first `asv run` asks no questions.

QSUBSTR_MACHINE names the machine where its host name changes from run to run, as in CI.
"""

import os

from asv.machine import Machine, MachineCollection
from asv.util import UserError


def setup() -> None:
    """Register this machine with asv, unless it is known. asv calls this on loading the plug-in."""
    Machine.hardcoded_machine_name = os.environ.get("QSUBSTR_MACHINE")
    name = Machine.get_unique_machine_name()
    try:
        known = MachineCollection.load(name)["machine"]
    except UserError:
        known = None
    if known is None or (Machine.hardcoded_machine_name and known != name):
        MachineCollection.save(name, {**Machine.get_defaults(), "machine": name})
