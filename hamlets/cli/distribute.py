"""`hamlets distribute`."""

from __future__ import annotations

import json
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Option

from hamlets.base.stopwatch import timed
from hamlets.cli import options
from hamlets.cli.plan_report import plan_report
from hamlets.cli.printing import print_fields, progress_bar, with_reading


def distribute(
    source: options.Input,
    k: options.Hamlets = None,
    method: Annotated[
        str,
        Option(metavar="NAME", help="auto, bury, bury-seeded, metis, kernighan-lin, random, saran-vazirani or exact."),
    ] = "auto",
    protocol: options.ProtocolName = "auto",
    objective: Annotated[
        str,
        Option(metavar="NAME", help="What auto chooses the protocol by: bell-pairs, or fidelity on a noisy network."),
    ] = "bell-pairs",
    effort: options.Effort = "default",
    time_limit: options.TimeLimit = None,
    capacity: options.Capacity = None,
    mayors: options.Mayors = None,
    topology: options.Topology = None,
    network: options.NetworkFile = None,
    pins: options.Pins = None,
    assignment: Annotated[Path | None, Option(metavar="FILE", help="Take this partition as it is.")] = None,
    refine: Annotated[bool, Option("--refine", help="Search onward from --assignment.")] = False,
    dynamic: Annotated[
        str | None, Option(metavar="NAME", help="Reuse villagers once they are measured: rigid or eager.")
    ] = None,
    layers: Annotated[Path | None, Option(metavar="FILE", help="Each vertex's layer, for a bare graph.")] = None,
    inputs: Annotated[
        str | None,
        Option(metavar="NAME", help="A circuit's inputs: lazy (made when needed) or resident (there from the start)."),
    ] = None,
    vertex_order: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="The order of an --assignment or --layers without labels: graph (the default) or label.",
        ),
    ] = None,
    seed_vertex: Annotated[str | None, Option(metavar="LABEL", help="Where bury-seeded starts.")] = None,
    samples: Annotated[int | None, Option(metavar="N", help="How many partitions random draws.")] = None,
    output: Annotated[Path | None, Option("-o", "--output", metavar="FILE", help="Save the plan as JSON.")] = None,
    emit: Annotated[
        list[Path] | None,
        Option(metavar="FILE", help="Write the protocol: .stim, .qasm, .json or .netqasm. Repeatable."),
    ] = None,
    unmeasured: Annotated[
        bool, Option("--unmeasured", help="Emit as version 0.1.0 does: outputs unmeasured, and inputs numbered.")
    ] = False,
    plot: options.Plot = None,
    verify: Annotated[bool, Option(help="Prove the protocol correct.")] = True,
    scheduler: options.Scheduler = None,
    translation: options.Translation = None,
    format: options.Format = None,
    index: options.Index = None,
    header: options.Header = None,
    columns: options.Columns = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """Split a graph over hamlets and build the protocol that makes its graph state."""
    import protocols
    from hamlets.base.pictures import renderer_for
    from hamlets.base.workers import cluster
    from hamlets.base.writing import write_whole
    from hamlets.partitioning.request import Loaded, translations_for
    from hamlets.partitioning.sizes import partitionable_sizes
    from protocols.exports.options import Options
    from protocols.exports.registry import exporter_for
    from protocols.plan import plan_summary, plan_text

    emit = emit or []
    exporters = {path: exporter_for(path) for path in emit}
    render = renderer_for(plot) if plot else None
    options.check_outputs([output, plot, *emit], inputs=[source, layers, network])

    seconds: dict[str, float] = {}
    with timed(seconds, "read"), partitionable_sizes(method, k, protocol):
        graph, read_as = options.load_input(
            source, translation=translation, format=format, index=index, header=header, columns=columns, seed=seed
        )
    with cluster(scheduler) as executor, progress_bar("Searching") as progress:
        plan = protocols.distribute(
            Loaded(graph, translations_for(translation)),
            k,
            method=method,
            protocol=protocol,
            objective=objective,
            effort=effort,
            time_limit=time_limit,
            capacity=options.parse_each(capacity, "a capacity"),
            mayors=options.parse_each(mayors, "a number of mayors"),
            topology=topology,
            network=network,
            pinned=options.parse_pins(pins),
            assignment=assignment,
            refine=refine,
            dynamic=dynamic,
            layers=layers,
            inputs=inputs,
            vertex_order=vertex_order,
            seed_vertex=seed_vertex,
            samples=samples,
            seed=seed,
            verify=verify,
            executor=executor,
            progress=progress,
        )
    plan = replace(plan, seconds={**plan.seconds, **seconds})
    fidelity = plan.fidelity(seed=seed)

    # Everything is made before anything is written, so that an export that fails leaves no other file behind.
    asked = Options(unmeasured=unmeasured)
    files = {path: export(plan.protocol, plan.partition, asked) for path, export in exporters.items()}
    if output:
        files[output] = plan_text(plan, fidelity)
    if plot and render:
        files[plot] = render(plan.plot())
    json_text = json.dumps(plan_summary(plan, fidelity) | options.read_as_key(read_as)) if as_json else ""
    for path, content in files.items():
        write_whole(path, content)
    if as_json:
        print(json_text)
    else:
        fields = with_reading(plan_report(plan, source, fidelity), read_as)
        fields["Wrote"] = ", ".join(map(str, files))
        print_fields(fields)
