"""A simulator of saved layouts and lattices, written from docs/photonic-files.md. It uses none of the toolkit.

Stim makes the photons and carries out the fusions and other Pauli measurements. A state vector then takes the vertices.
"""

from collections import Counter

import numpy as np
import stim

X, Y, Z = np.array([[0, 1], [1, 0]]), np.array([[0, -1j], [1j, 0]]), np.diag([1, -1])
AXES = {"XY": (X, Y), "YZ": (Z, Y), "XZ": (Z, X)}
CLIFFORDS = {"H": (X + Z) / 2**0.5, "S": np.diag([1, 1j])}


def photons_of(document):
    """All photons, the edges of their graph state, the fused pairs, and the basis of any other that is no vertex."""
    if "states" in document:
        size = document["resource_state"]["photons"]
        firsts = range(0, len(document["states"]) * size, size)
        edges = [(first + p, first + q) for first in firsts for p, q in document["resource_state"]["edges"]]
        fused = [(s * size + p, t * size + q) for s, p, t, q, *_ in document["fusions"] + document["remote"]]
        return list(range(len(firsts) * size)), edges, fused, "Z"
    cells = document["cells"]
    photons, edges = list(range(len(cells))), []
    for i, (a, b, *_) in enumerate(document["links"] + document["remote"]):
        if cells[a][4] == cells[b][4]:
            photons.append(len(cells) + i)
            edges += [(a, photons[-1]), (photons[-1], b)]
        else:
            edges.append((a, b))
    return photons, edges, [], "X"


class Shot:
    """Starts with every photon measured but the vertices'."""

    def __init__(self, document, rng):
        self.rules, self.rng = document["rules"], rng
        self.left = [photon for _, photon, *_ in self.rules["measured"] + self.rules["kept"]]
        photons, edges, fused, basis = photons_of(document)
        others = sorted(set(photons) - set(self.left))
        qubit = {photon: i for i, photon in enumerate(self.left + others)}
        simulator = stim.TableauSimulator(seed=rng.randrange(2**32))
        simulator.h(*qubit.values())
        simulator.cz(*(qubit[photon] for edge in edges for photon in edge))
        partner = dict(fused) | {b: a for a, b in fused}
        self.outcomes = {}
        for photon in others:
            own = qubit[photon]
            observable = f"X{own}*Z{qubit[partner[photon]]}" if photon in partner else f"{basis}{own}"
            self.outcomes[photon] = int(simulator.measure_observable(stim.PauliString(observable)))
        simulator.set_num_qubits(len(self.left))
        self.state = simulator.state_vector(endian="big").reshape([2] * len(self.left))

    def value(self, parity):
        constant, photons, parities = self.rules["parities"][parity]
        return (constant + sum(self.outcomes[photon] for photon in photons) + sum(map(self.value, parities))) % 2

    def branches(self, row):
        """For each outcome of a measurement, its chance and the shot that follows."""
        _, photon, _, plane, angle, negate, _ = row
        turn = np.pi * angle * (-1) ** self.value(negate)
        _, vectors = np.linalg.eigh(np.cos(turn) * AXES[plane][0] + np.sin(turn) * AXES[plane][1])
        for outcome in (0, 1):
            state = np.tensordot(vectors[:, 1 - outcome].conj(), self.state, (0, self.left.index(photon)))
            chance = np.linalg.norm(state) ** 2
            if chance > 1e-9:
                after = object.__new__(Shot)
                vars(after).update(vars(self), state=state / chance**0.5, outcomes=self.outcomes | {photon: outcome})
                after.left = [other for other in self.left if other != photon]
                yield chance, after

    def measure(self, *rows):
        shot = self
        for row in rows:
            chances, shots = zip(*shot.branches(row), strict=True)
            [shot] = self.rng.choices(shots, chances)
        return shot

    def bits(self):
        return tuple(map(self.value, self.rules["bits"]))

    def qubits(self):
        return tuple(map(self.value, self.rules["qubits"].values()))


def sampled_bits(document, shots, rng):
    """Each shot in the file's own order, as hardware would run it."""
    return Counter(Shot(document, rng).measure(*document["rules"]["measured"]).bits() for _ in range(shots))


def exact_chances(document, rng, read=Shot.bits):
    """The outcomes of the inputs and the outputs are followed both ways, and all others are drawn at random.

    The answer does not depend on those others, so no sampling error is left.
    """
    program = document.get("program", document["graph"])
    inputs, outputs = set(program["inputs"]), {v for v, *_ in program["outputs"]}
    rows = sorted(document["rules"]["measured"], key=lambda row: (row[0] not in inputs, row[0] in outputs))
    branches = [(1.0, Shot(document, rng))]
    for row in rows:
        if row[0] in inputs | outputs:
            branches = [(so_far * chance, after) for so_far, shot in branches for chance, after in shot.branches(row)]
        else:
            branches = [(so_far, shot.measure(row)) for so_far, shot in branches]
    chances = Counter()
    for chance, shot in branches:
        chances[read(shot)] += chance
    return chances


def kept_state(document, rng):
    """The state of the kept photons after one shot, with the first as the highest qubit."""
    shot = Shot(document, rng).measure(*document["rules"]["measured"])
    state = shot.state
    for axis, (_, _, x, z, clifford) in enumerate(document["rules"]["kept"]):
        for gate in [X] * shot.value(x) + [Z] * shot.value(z) + [CLIFFORDS[name] for name in clifford]:
            state = np.moveaxis(np.tensordot(gate, state, (1, axis)), 0, axis)
    return state.ravel()
