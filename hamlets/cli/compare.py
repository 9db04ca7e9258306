"""`hamlets compare`."""

import json
from typing import Any

import hamlets
from hamlets.cli import options
from hamlets.cli.running import progress_bar

_EXACT_SECONDS = 5
_COLUMNS = ("bell_pairs", "rounds", "cut_edges", "vcg", "cut_rank", "lower_bound", "seconds")


def compare(
    source: options.Input,
    k: options.Hamlets = None,
    protocol: options.ProtocolName = "auto",
    effort: options.Effort = "default",
    time_limit: options.TimeLimit = None,
    capacity: options.Capacity = None,
    mayors: options.Mayors = None,
    topology: options.Topology = None,
    network: options.NetworkFile = None,
    pins: options.Pins = None,
    translation: options.Translation = None,
    format: options.Format = None,
    index: options.Index = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """Run every method on one graph and tabulate the Bell pairs of their verified protocols."""
    import protocols
    from hamlets.model.graph import describe
    from hamlets.partitioners.registry import PARTITIONERS
    from protocols.verification import costs_by_name

    graph = hamlets.load(source, translation=translation, format=format, index=index, seed=seed)
    shared: dict[str, Any] = {
        "capacity": options.parse_each(capacity, "a capacity"),
        "mayors": options.parse_each(mayors, "a number of mayors"),
        "topology": topology,
        "network": network,
        "pinned": options.parse_pins(pins),
        "seed": seed,
    }
    rows: list[dict[str, Any]] = []
    for method in PARTITIONERS:
        try:
            limit = time_limit if time_limit is not None or method != "exact" else _EXACT_SECONDS
            with progress_bar(method) as progress:
                plan = protocols.distribute(
                    graph,
                    k,
                    method=method,
                    protocol=protocol,
                    effort=effort,
                    time_limit=limit,
                    progress=progress,
                    **shared,
                )
        except hamlets.InputError as refusal:
            if not rows:  # the default method takes every valid request
                raise
            rows.append({"method": method, "skipped": str(refusal)})
            continue
        figures = {
            "protocol": plan.protocol.name,
            "rounds": len(plan.rounds),
            "bell_pairs": plan.bell_pairs,
            **costs_by_name(plan.partition),
        }
        rows.append({"method": method, **figures, "seconds": round(plan.seconds["partition"], 2), "verified": True})
    k = len(plan.partition.network)
    if as_json:
        head = {"format": "hamlets-comparison/1", "vertices": len(graph), "edges": len(graph.edges), "hamlets": k}
        print(json.dumps(head | {"protocol": protocol, "methods": rows}))
        return
    print(f"{source}: {describe(graph)}; k = {k}; protocol {protocol}\n")
    print("method".ljust(16) + "".join(name.replace("_", " ").rjust(12) for name in _COLUMNS))
    for row in rows:
        cells = ["skipped"] if "skipped" in row else [f"{row[name]:,}" for name in _COLUMNS]
        print(row["method"].ljust(16) + "".join(cell.rjust(12) for cell in cells))
    for row in rows:
        if "skipped" in row:
            print(f"\n{row['skipped']}")
