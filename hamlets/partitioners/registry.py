"""The table of partitioners, by the names that users give. Each takes a `Task` and returns every vertex's hamlet."""

from collections.abc import Callable

from hamlets.base.arrays import Array
from hamlets.partitioners import exact, saran_vazirani
from hamlets.partitioners.bury import bury, bury_seeded
from hamlets.partitioners.kernighan_lin import kernighan_lin
from hamlets.partitioners.metis import metis
from hamlets.partitioners.sampling import best_random
from hamlets.partitioners.search.auto import auto
from hamlets.partitioners.task import Task

PARTITIONERS: dict[str, Callable[[Task], Array]] = {
    "auto": auto,
    "bury": bury,
    "bury-seeded": bury_seeded,
    "metis": metis,
    "kernighan-lin": kernighan_lin,
    "random": best_random,
    "saran-vazirani": saran_vazirani.saran_vazirani,
    "exact": exact.exact,
}

# The methods that take only small graphs. Each check is given the numbers of vertices, edges and hamlets.
SIZE_CHECKS: dict[str, Callable[[int, int, int], None]] = {
    "saran-vazirani": saran_vazirani.check_size,
    "exact": exact.check_size,
}
