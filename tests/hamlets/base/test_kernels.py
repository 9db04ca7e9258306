import os
import subprocess
import sys


def test_kernels_and_galois_load_where_numba_finds_no_folder_to_cache_in(tmp_path):
    """Numba is told to look only in NUMBA_CACHE_DIR, which is empty, so it finds what a read-only machine offers."""
    nowhere = {
        "NUMBA_CACHE_LOCATOR_CLASSES": "UserProvidedCacheLocator",
        "NUMBA_CACHE_DIR": "",
        "TMPDIR": str(tmp_path),
    }
    script = "from hamlets import partition; import galois; print(galois.GF2(1) + galois.GF2(1))"
    run = subprocess.run(
        [sys.executable, "-c", script], env=os.environ | nowhere, capture_output=True, text=True, check=False
    )
    assert run.stdout == "0\n", run.stderr
    assert not list(tmp_path.iterdir())
