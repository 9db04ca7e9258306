"""`--backend oneadapt`, and `--mapper oneadapt` under `dc-mbqc`: try a few settings, and keep the shallowest."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from compile_mbqc.hardware.machine import CongestionError, Hardware
from compile_mbqc.mapping.job import Qubits, qubits_for
from compile_mbqc.mapping.request import Request
from compile_mbqc.oneadapt.mapper import Mapper, Settings, TooDeepError
from compile_mbqc.results.compiled import Lattice
from hamlets.base.errors import InputError, choose

_DEFAULT_LIMIT = 10  # layers that a link may span
_REFRESH_IS_PERIODIC = {"dynamic": False, "periodic": True}
# Frequent connection layers keep the waits for remote links short, and rare ones leave more layers to compute in.
# The periods to try were set by trial.
_CONNECTION_PERIODS = (3, 5, 10)


def oneadapt(request: Request, *, refresh: str = "dynamic", skew: bool = True) -> Lattice:
    periodic = choose(_REFRESH_IS_PERIODIC, refresh, "refresh")
    _, lattice = map_lattice(request, [qubits_for(request.job)], periodic=periodic, skew=skew)
    return replace(lattice, details={"refresh": refresh, "skew": skew})


def map_lattice(
    request: Request, candidates: Sequence[Qubits], *, periodic: bool = False, skew: bool = True
) -> tuple[int, Lattice]:
    """The number of the candidate that gives the shallowest lattice under any setting, and that lattice."""
    limit = request.max_link or _DEFAULT_LIMIT
    request = replace(request, max_link=limit)
    usable = {number: qubits for number, qubits in enumerate(candidates) if limit > 1 or not qubits.remote}
    if not usable:
        raise InputError(
            "a link that crosses a connection layer is 2 layers long, so several QPUs need a limit of 2 or more"
        )

    def shallowest(hardware: Hardware) -> tuple[int, Lattice]:
        best = None
        most_layers = math.inf
        for number, qubits in usable.items():
            for settings in _settings_to_try(Settings(limit, skew, periodic), qubits, len(hardware.grid)):
                with suppress(CongestionError, TooDeepError):
                    lattice = Mapper(request.job, qubits, hardware, settings).run(most_layers)
                    best = number, lattice
                    most_layers = lattice.depth - 1
        if best is None:
            raise CongestionError
        return best

    return request.on_grid(shallowest, request.square_side())


def _settings_to_try(asked: Settings, qubits: Qubits, sites: int) -> Iterator[Settings]:
    """Starting sources early gives more to do in each layer, but crowds the grid, so both ways are tried."""
    by_chain = replace(asked, by_chain=True, look_ahead=math.inf)
    by_chain_sparing = replace(asked, by_chain=True, look_ahead=sites)
    if not qubits.remote:
        yield by_chain
        yield replace(asked, by_chain=False, look_ahead=math.inf)
        yield replace(asked, by_chain=False, look_ahead=0)
        yield by_chain_sparing
        return
    for period in sorted({min(asked.limit, period) for period in _CONNECTION_PERIODS}):
        limit = asked.limit - asked.limit % period
        yield replace(by_chain, limit=limit, connection_period=period)
        yield replace(by_chain_sparing, limit=limit, connection_period=period)
