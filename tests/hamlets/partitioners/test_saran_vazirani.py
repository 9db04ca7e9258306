import pytest

import hamlets


def test_saran_vazirani_refuses_what_it_cannot_finish():
    with pytest.raises(hamlets.InputError, match="cannot finish 10,000 vertices"):
        hamlets.partition("grid:100x100", 2, method="saran-vazirani")
