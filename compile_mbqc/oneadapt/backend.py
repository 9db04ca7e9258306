"""`--backend oneadapt`, and `--mapper oneadapt` under `dc-mbqc`."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product

from compile_mbqc.hardware.machine import CongestionError, Hardware
from compile_mbqc.mapping.job import qubits_for
from compile_mbqc.mapping.request import Request
from compile_mbqc.oneadapt.mapper import Mapper, Settings, TooDeepError
from compile_mbqc.oneadapt.percolation import pl_ratio
from compile_mbqc.results.compiled import Lattice
from hamlets.base.arrays import Array
from hamlets.base.errors import InputError, choose

_DEFAULT_LIMIT = 10
_REFRESH_IS_PERIODIC = {"dynamic": False, "periodic": True}


def oneadapt(
    request: Request, *, refresh: str = "dynamic", skew: bool = True, fusion_success: float | None = None
) -> Lattice:
    lattice = map_lattice(request, [None], periodic=choose(_REFRESH_IS_PERIODIC, refresh, "refresh"), skew=skew)
    details: dict[str, object] = {"refresh": refresh, "skew": skew}
    if fusion_success is not None:
        ratio = pl_ratio(lattice, fusion_success, seed=request.seed)
        details |= {
            "fusion_success": fusion_success,
            "pl_ratio": ratio,
            "physical_layers": math.ceil(ratio * lattice.depth),
        }
    return replace(lattice, details=details)


def map_lattice(
    request: Request, offers: Sequence[Array | None], *, periodic: bool = False, skew: bool = True
) -> Lattice:
    """The shallowest of a few attempts, over the partitions offered and the mapper's settings."""
    request = replace(request, max_link=(limit := request.max_link or _DEFAULT_LIMIT))
    shares = [qubits_for(request.job, homes) for homes in offers]
    if limit == 1 and not (shares := [qubits for qubits in shares if not qubits.remote]):
        raise InputError(
            "a link that crosses a connection layer is 2 layers long, so several QPUs need a limit of 2 or more"
        )

    def attempt(hardware: Hardware) -> Lattice:
        best = None
        for qubits in shares:
            periods = sorted({min(limit, period) for period in (3, 5, 10)}) if qubits.remote else [1]
            styles = [(True, math.inf), (False, math.inf), (False, 0), (True, len(hardware.grid))]
            for period, (by_path, look_ahead) in product(periods, styles[:: 3 if qubits.remote else 1]):
                settings = Settings(limit // period * period, skew, periodic, by_path, look_ahead, period)
                with suppress(CongestionError, TooDeepError):
                    best = Mapper(request.job, qubits, hardware, settings).run(best.depth - 1 if best else math.inf)
        if best is None:
            raise CongestionError
        return best

    return request.on_grid(attempt, request.side())
