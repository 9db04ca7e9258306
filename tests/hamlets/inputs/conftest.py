import pytest

import hamlets


@pytest.fixture
def read(tmp_path):
    """Save text or bytes under a file name, and load that file."""

    def read(name, content, **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return hamlets.load(tmp_path / name, **options)

    return read
