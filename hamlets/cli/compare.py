"""`hamlets compare`."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any

import hamlets
from hamlets.cli import options
from hamlets.cli.printing import progress_bar

if TYPE_CHECKING:
    from protocols import Plan

# `exact` can run for very long. This round number trades the graphs that it finishes against the wait for the table.
_EXACT_SECONDS = 5
_COLUMNS = ("bell_pairs", "rounds", "cut_edges", "vcg", "cut_rank", "lower_bound", "seconds")
_PROTOCOL_COLUMNS = ("bell_pairs", "lower_bound", "rounds", "local_gates", "local_depth")
_NAME_WIDTH = 16
_COLUMN_WIDTH = 12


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
    header: options.Header = None,
    columns: options.Columns = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """Run every method on one graph, then every protocol on auto's partition, and tabulate the verified plans."""
    import protocols
    from hamlets.model.graph import describe
    from hamlets.partitioners.registry import PARTITIONERS

    graph, read_as = options.load_input(
        source, translation=translation, format=format, index=index, header=header, columns=columns, seed=seed
    )
    shared: dict[str, Any] = {
        "capacity": options.parse_each(capacity, "a capacity"),
        "mayors": options.parse_each(mayors, "a number of mayors"),
        "topology": topology,
        "network": network,
        "pinned": options.parse_pins(pins),
        "seed": seed,
    }
    rows: list[dict[str, Any]] = []
    first = None
    for method in PARTITIONERS:
        limit = _EXACT_SECONDS if method == "exact" and time_limit is None else time_limit
        try:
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
        rows.append(_row(method, plan))
        first = first or plan
    assert first is not None
    k = len(first.partition.network)
    by_protocol = _protocol_rows(first.partition, seed)
    if as_json:
        document = {
            "format": "hamlets-comparison/1",
            "vertices": len(graph),
            "edges": len(graph.edges),
            "hamlets": k,
            "protocol": protocol,
            "methods": rows,
            "protocols": by_protocol,
            **options.read_as_key(read_as),
        }
        print(json.dumps(document))
    else:
        print(f"{source}: {describe(graph)}; k = {k}; protocol {protocol}")
        print(f"Read as {read_as}\n" if read_as else "")
        _print_table(rows, "method", _COLUMNS)
        print(f"\nEach protocol on the partition of {first.partition.method}:\n")
        has_fidelity = any(row.get("fidelity") is not None for row in by_protocol)
        _print_table(by_protocol, "protocol", _PROTOCOL_COLUMNS + (("fidelity",) if has_fidelity else ()))


def _row(method: str, plan: Plan) -> dict[str, Any]:
    from protocols.exports.plan_json import costs_by_name

    return {
        "method": method,
        "protocol": plan.protocol.name,
        "rounds": len(plan.rounds),
        "bell_pairs": plan.bell_pairs,
        **costs_by_name(plan.partition),
        "seconds": round(plan.seconds["partition"], 2),
        "verified": plan.verified,
        "scope": dict(plan.verdict.scope) if plan.verdict else {},
    }


def _protocol_rows(split: hamlets.Partition, seed: int) -> list[dict[str, Any]]:
    import protocols
    from protocols.choosing import each_protocol

    rows: list[dict[str, Any]] = []
    for name, found in each_protocol(split).items():
        if isinstance(found, hamlets.InputError):
            rows.append({"protocol": name, "skipped": str(found)})
            continue
        plan = protocols.Plan(split, found)
        protocols.verify(plan)
        fidelity = plan.fidelity(seed=seed)
        rows.append(
            {
                "protocol": name,
                "bell_pairs": plan.bell_pairs,
                "lower_bound": split.costs.lower_bound,
                "rounds": len(plan.rounds),
                "local_gates": plan.local_gates,
                "local_depth": plan.local_depth,
                "fidelity": None if fidelity is None else round(fidelity.estimate, 4),
            }
        )
    return rows


def _print_table(rows: list[dict[str, Any]], key: str, columns: tuple[str, ...]) -> None:
    """A line for each method or protocol, and below the table why any were skipped."""
    _print_line(key, [name.replace("_", " ") for name in columns])
    for row in rows:
        cells = ["skipped"] if "skipped" in row else ["" if row[name] is None else f"{row[name]:,}" for name in columns]
        _print_line(row[key], cells)
    for row in rows:
        if "skipped" in row:
            print(f"\n{row['skipped']}")


def _print_line(name: str, cells: list[str]) -> None:
    print(name.ljust(_NAME_WIDTH) + "".join(cell.rjust(_COLUMN_WIDTH) for cell in cells))
