from dataclasses import replace

import pytest

import hamlets
import protocols
from hamlets import Network


@pytest.mark.parametrize(
    ("network", "fault"),
    [
        (Network([2] * 3, mayors=2, links=[(0, 1), (0, 2)]), "needs a link between hamlets 1 and 2"),
        (Network([2] * 3, mayors=1, links=[(0, 1), (1, 2)]), "has no slot"),
    ],
)
def test_a_missing_link_or_a_mayor_too_many_is_rejected(network, fault):
    plan = protocols.distribute("complete:6", 3, topology="line", mayors=2)
    with pytest.raises(hamlets.VerificationError, match=fault):
        protocols.verify(replace(plan, partition=replace(plan.partition, network=network)))
