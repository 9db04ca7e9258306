"""Run an exported application on SimulaQron, on loopback only: FOLDER FORMALISM BASES...

Prints each run's outcomes in those bases, or for the bases "" the circuit's own bits by name.
With HAMLET_0_DELAY set, hamlet 0 is that many seconds late to answer each call and to make each Bell pair.
"""

import json
import os
import socket
import sys
import time
from pathlib import Path


def reserve_port():
    """A socket that holds a free port. On Linux a node can still listen there, and nothing else is given the port."""
    holder = socket.socket()
    holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    holder.bind(("127.0.0.1", 0))
    return holder


def delay_hamlet_0(app, seconds):
    from netqasm.sdk import EPRSocket

    def late(method):
        def call(*arguments):
            time.sleep(seconds)
            return method(*arguments)

        return call

    (program,) = (program for program in app.app.programs if program.party == "hamlet0")
    entry = program.entry

    def late_entry(**inputs):  # runs in that hamlet's own process
        socket.socket.accept = late(socket.socket.accept)
        EPRSocket.create_keep = late(EPRSocket.create_keep)
        return entry(**inputs)

    program.entry = late_entry


def main(folder, formalism, *runs):
    os.environ["NETQASM_SIMULATOR"] = "simulaqron"
    from twisted.internet.posixbase import PosixReactorBase

    listen = PosixReactorBase.listenTCP  # SimulaQron would listen on every interface
    PosixReactorBase.listenTCP = lambda reactor, port, factory: listen(reactor, port, factory, interface="127.0.0.1")

    from netqasm.runtime.application import app_instance_from_path
    from netqasm.runtime.settings import Formalism
    from simulaqron.run.run import run_applications
    from simulaqron.settings import simulaqron_settings
    from simulaqron.settings.simulaqron_config import SimBackend

    simulaqron_settings.sim_backend = {"stab": SimBackend.STABILIZER, "dm": SimBackend.QUTIP}[formalism]
    simulaqron_settings.max_app_waiting_time = 45
    results = []
    for bases in runs:
        app = app_instance_from_path(folder)
        if delay := os.environ.get("HAMLET_0_DELAY"):
            delay_hamlet_0(app, float(delay))
        holders = [reserve_port() for _ in range(3 * len(app.program_inputs))]
        ports = iter([holder.getsockname()[1] for holder in holders])
        if sys.platform != "linux":
            for holder in holders:
                holder.close()
        roles = ("app_socket", "qnodeos_socket", "vnode_socket")
        nodes = [{name: {role: ["127.0.0.1", next(ports)] for role in roles}} for name in app.program_inputs]
        Path("network.json").write_text(json.dumps([{"name": "default", "nodes": nodes, "topology": None}]))
        for inputs in app.program_inputs.values():
            inputs["bases"] = bases
        (found,) = run_applications(
            app, network_cfg="network.json", formalism=Formalism(formalism), enable_logging=False
        )
        outcomes = {output: bit for node in found.values() for output, bit in node.items()}
        named = {name: bit for name, bit in outcomes.items() if isinstance(name, str)}
        results.append([outcomes[i] for i in range(len(bases))] if bases else named)
    print(json.dumps(results))


if __name__ == "__main__":
    main(*sys.argv[1:])
