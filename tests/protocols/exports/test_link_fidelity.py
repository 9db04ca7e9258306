import math

import pytest

import protocols
from hamlets import Link, Network


def test_run_time_and_fidelity_follow_from_the_links():
    network = Network([3, 3], links={(0, 1): Link(rate=50, fidelity=0.9)})
    plan = protocols.distribute(
        [(v, v + 3) for v in range(3)], network=network, assignment={v: v // 3 for v in range(6)}
    )
    found = plan.fidelity(shots=20_000)
    assert plan.run_time == pytest.approx(3 / 50)
    assert found.error == pytest.approx(math.sqrt(0.729 * 0.271 / 20_000), rel=0.05)
    assert abs(found.estimate - 0.9**3) < 4 * found.error
    ideal = protocols.distribute("grid:2x2", 2)
    assert (ideal.run_time, ideal.fidelity()) == (None, None)
