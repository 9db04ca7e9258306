"""Independent checks of photonic results: a fusion layout run on Stim photon by photon, and the wait for a basis."""

import stim


def makes_its_graph(layout, seed=0):
    """Whether the layout's measurements and corrections leave its vertices in the graph state, signs included."""
    size = layout.resource_state.photons
    states = range(len(layout.states))
    simulator = stim.TableauSimulator(seed=seed)

    def qubit(state, photon):
        return state * size + photon

    def fuse(a, b):
        xz = simulator.measure_observable(stim.PauliString(f"X{a}*Z{b}"))
        zx = simulator.measure_observable(stim.PauliString(f"Z{a}*X{b}"))
        return int(xz), int(zx)

    simulator.h(*range(len(states) * size))
    simulator.cz(*(qubit(state, photon) for state in states for edge in layout.resource_state.edges for photon in edge))

    fusions = layout.fusions.tolist() + layout.remote.tolist()
    pairs = [(qubit(a, p), qubit(b, q)) for a, p, b, q, *_ in fusions]
    fused = [fuse(*pair) for pair in pairs]

    vertices = [qubit(state, photon) for state, photon in layout.vertices.tolist()]
    in_use = set(vertices).union(*pairs)
    removed = {}
    for state in states:
        for photon in range(size):
            if qubit(state, photon) not in in_use:
                removed[state, photon] = int(simulator.measure(qubit(state, photon)))
    simulator.z(*(vertices[v] for v in layout.corrections(fused, removed)))

    def stabilizer(v):
        factors = [f"X{vertices[v]}"] + [f"Z{vertices[u]}" for u in layout.graph.neighbours(v)]
        return stim.PauliString("*".join(factors))

    return all(simulator.peek_observable_expectation(stabilizer(v)) == 1 for v in range(len(vertices)))


def measurement_wait(layers, dependencies):
    """The longest that a vertex waits after its layer, if each is measured after all that it depends on."""
    measured = list(layers)
    while too_early := [(u, v) for u, v in dependencies if measured[v] <= measured[u]]:
        for u, v in too_early:
            measured[v] = max(measured[v], measured[u] + 1)
    return max(time - layer for time, layer in zip(measured, layers, strict=True))
