"""What `--help` shows for each command: its options under headings, and then examples."""

from typing import Any

from typer.core import TyperCommand

# For the list of commands, in which a longer line would be cut short.
SUMMARIES = {
    "distribute": "Plan a graph, a circuit or a state on several QPUs.",
    "compile": "Compile for photonic hardware.",
    "verify": "Prove a saved plan, layout or lattice again.",
    "compare": "Set all methods and protocols side by side.",
    "sweep": "Cost many inputs on many machines.",
    "crosscheck": "Compare with QuantumHamlets.jl.",
}

_READING = ["--translation", "--format", "--index", "--header", "--columns"]
_MACHINE = ["--hamlets", "--capacity", "--mayors", "--topology", "--network"]
_SEARCH = ["--method", "--protocol", "--objective", "--effort", "--time-limit", "--seed-vertex", "--samples"]
_RESULTS = ["--output", "--emit", "--unmeasured", "--plot", "--verify", "--json"]
_OTHER = "Other options"

# For each command, the options under each heading. It need not have all of those that are listed.
GROUPS = {
    "distribute": {
        "The machine": _MACHINE,
        "The search": [*_SEARCH, "--seed", "--scheduler"],
        "Placing vertices yourself": ["--pin", "--assignment", "--refine", "--vertex-order"],
        "Making vertices while others are measured": ["--dynamic", "--layers", "--inputs"],
        "Reading the input": _READING,
        "Results": _RESULTS,
    },
    "compile": {
        "The hardware": ["--backend", "--grid", "--resource-state", "--max-link", "--mapper", "--clock"],
        "Noise": ["--fusion-success", "--photon-loss"],
        "Following a plan": ["--plan", "--hamlet"],
        "Back end dc-mbqc": ["--qpus", "--topology", "--network", "--k-max", "--partitioner", "--scheduler"],
        "Back end oneadapt": ["--refresh", "--no-skew"],
        "Back end stmc": ["--tile", "--copies", "--failure", "--time-limit"],
        "Reading the input": _READING,
        "Results": [*_RESULTS, "--baseline"],
    },
    "verify": {"Results": _RESULTS},
    "compare": {
        "The machine": _MACHINE,
        "The search": [*_SEARCH, "--pin", "--seed"],
        "Reading the input": _READING,
        "Results": _RESULTS,
    },
    "sweep": {
        "The machines": [*_MACHINE, "--dynamic", "--plans"],
        "The search": [*_SEARCH, "--seed"],
        "Running the cases": ["--scheduler", "--retry"],
        "Reading the inputs": _READING,
        "Results": _RESULTS,
    },
    "crosscheck": {
        "The case": ["--hamlets", "--effort", "--seed"],
        "Julia": ["--recorded", "--install", "--timeout"],
        "Reading the input": _READING,
        "Results": _RESULTS,
    },
}

# For each command, what an example does and its command line. The tests run them in this order.
EXAMPLES = {
    "distribute": {
        "Split a 6 x 6 cluster state over 3 hamlets, and save the plan": "grid:6x6 -k 3 -o plan.json",
        "Run a circuit on 2 small hamlets, and export it": "qft:4 -k 2 --dynamic eager --emit out.qasm",
    },
    "compile": {
        "Compile a circuit for one photonic QPU, and save a file that runs it": "qft:6 -o layout.json",
        "Spread it over a line of 3 QPUs": "qft:6 --backend dc-mbqc --qpus 3 --topology line",
    },
    "verify": {"Prove a plan that distribute saved": "plan.json"},
    "compare": {"See what each method and protocol needs for a small lattice": "grid:3x3 -k 2"},
    "sweep": {
        "Compare lines with rings": "grid:6x6 -k 3,4 --topology line,ring --mayors 2 --method bury --plot sweep.png"
    },
    "crosscheck": {"Compare with a recording, which needs no Julia": "grid:6x6 -k 3 --recorded"},
}


class GroupedCommand(TyperCommand):
    """Typer groups options only in Rich's panels, which are slow to import and read badly through a pipe."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        groups = GROUPS[str(self.name)]
        sections: dict[str, list[tuple[str, str]]] = {heading: [] for heading in ("Arguments", *groups, _OTHER)}
        for parameter in self.get_params(ctx):
            if parameter.param_type_name == "argument":
                heading = "Arguments"
            else:
                heading = next((name for name, flags in groups.items() if set(flags) & set(parameter.opts)), _OTHER)
            if (record := parameter.get_help_record(ctx)) is not None:
                sections[heading].append(record)
        for heading, records in sections.items():
            if records:
                with formatter.section(heading):
                    formatter.write_dl(records)

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        with formatter.section("Examples"):
            for purpose, arguments in EXAMPLES[str(self.name)].items():
                formatter.write_text(f"{purpose}:")
                formatter.write(f"    hamlets {self.name} {arguments}\n")  # unwrapped, so that it can be copied
