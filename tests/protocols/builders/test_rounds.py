import numpy as np
import pytest

from protocols.builders.rounds import in_rounds
from protocols.operations import Op

HOME, SPARE, NEAR, FAR, VILLAGER = range(5)
HAMLETS = np.array([0, 0, 0, 1, 1])
SLOTS = np.array([0, 1, 2, 1, 0])
IS_VILLAGER = np.array([True, False, False, False, True])


@pytest.mark.parametrize(
    "leaving", [[(Op.MX, HOME, -1)], [(Op.CX, SPARE, HOME), (Op.CX, HOME, SPARE), (Op.CX, SPARE, HOME)]]
)
def test_a_wire_leaves_its_villager_only_once_it_has_reached_the_next(leaving):
    """The new villager is busy until a second pair is made, and nothing else holds the old one back."""
    rows = [(Op.PREPARE, HOME, -1), (Op.PREPARE, SPARE, -1), (Op.BELL, NEAR, FAR), (Op.MX, NEAR, -1), (Op.MX, FAR, -1)]
    rows += [(Op.BELL, NEAR, FAR), (Op.PREPARE, VILLAGER, -1), (Op.CZ, FAR, VILLAGER), (Op.H, VILLAGER, -1), *leaving]
    entry, exit_ = [Op.H, VILLAGER, -1], list(leaving[0])
    unguarded, guarded = (in_rounds(np.array(rows), HAMLETS, SLOTS, 0, marks).tolist() for marks in (None, IS_VILLAGER))
    assert unguarded.index(exit_) < unguarded.index(entry)
    assert guarded.index(entry) < guarded.index(exit_)
