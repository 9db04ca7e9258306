"""A growing list of parities, each of which knows the layer in which its value is known."""

from collections.abc import Iterable, Sequence

from compile_mbqc.results.rules import Parity

NOTHING = 0  # the number of the parity that is always 0
_ALWAYS_KNOWN = -1  # before the first layer


class Parities:
    def __init__(self, measured_in: Sequence[int]) -> None:
        self.measured_in = list(measured_in)  # each photon's layer; set a vertex's before a parity takes its outcome
        self.rows = [Parity()]
        self.known_in = [_ALWAYS_KNOWN]

    def add(self, parities: Iterable[int] = (), photons: Sequence[int] = (), constant: int = 0) -> int:
        """The number of the parity that is the sum of these."""
        terms = tuple(parity for parity in parities if parity != NOTHING)
        if not photons and not constant and len(terms) <= 1:
            return terms[0] if terms else NOTHING
        self.rows.append(Parity(constant, tuple(photons), terms))
        layers = [self.measured_in[photon] for photon in photons] + [self.known_in[parity] for parity in terms]
        self.known_in.append(max(layers, default=_ALWAYS_KNOWN))
        return len(self.rows) - 1

    def shortened(self, wanted: Iterable[int]) -> tuple[list[Parity], dict[int, int]]:
        """Fewer rows for the wanted parities, and their new numbers. One that is used once is written where it is."""
        uses = [0] * len(self.rows)
        has_row = {NOTHING, *wanted}
        for parity in reversed(range(len(self.rows))):
            if uses[parity] > 1:
                has_row.add(parity)
            if uses[parity] or parity in has_row:
                for term in self.rows[parity].parities:
                    uses[term] += 1
        new_number = {parity: i for i, parity in enumerate(sorted(has_row))}
        return [self._written_out(parity, new_number) for parity in new_number], new_number

    def _written_out(self, parity: int, new_number: dict[int, int]) -> Parity:
        constant = 0
        photons: list[int] = []
        terms = []
        to_write = [parity]
        while to_write:
            row = self.rows[to_write.pop()]
            constant ^= row.constant
            photons += row.photons
            for term in row.parities:
                if term in new_number:
                    terms.append(new_number[term])
                else:
                    to_write.append(term)
        return Parity(constant, tuple(sorted(photons)), tuple(sorted(terms)))
