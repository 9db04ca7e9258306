"""A sweep's inputs and networks. The caller's process reads them, since a cluster's workers may not see its disk."""

import hashlib
import json
import os
import warnings
from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from hamlets.base.errors import InputError, choose, warn
from hamlets.base.paths import PathLike
from hamlets.circuits.translate import TRANSLATIONS
from hamlets.inputs.loading import is_generated, load_described
from hamlets.inputs.network_file import StatedNetwork, network_to_json, stated_network
from hamlets.inputs.readers.builder import FileOptions
from hamlets.inputs.saved import graph_to_json
from hamlets.model.network import Network
from hamlets.partitioning.request import Loaded, loaded, translations_for
from hamlets.sweep.case import Case

_FINGERPRINT_DIGITS = 12  # 48 bits, so that an edit all but never leaves them as they were


class Job(NamedTuple):
    """All that a worker needs for one case.

    Attributes:
        source: the input, or a generator's text, which the worker builds with the case's seed.
        warnings: what reading the input warned of.
    """

    case: Case
    source: Loaded | str
    translation: str | None
    network: StatedNetwork | None
    warnings: str


class _Reading(NamedTuple):
    found: Loaded | InputError
    warnings: str


class Sources:
    """The inputs and the networks, by name. One that cannot be read fails its own cases and no others."""

    def __init__(
        self,
        inputs: Mapping[str, object],
        networks: Mapping[str, Network | PathLike],
        options: FileOptions,
        translation: str | None,
    ) -> None:
        choose(TRANSLATIONS, translation or "simplified", "translation")
        self.inputs = list(inputs)
        self.networks = list(networks)
        self._inputs = inputs
        self._options = options
        self._translation = translation
        self._networks = {name: _stated(network) for name, network in networks.items()}
        self._objects: dict[str, _Reading] = {}
        self._last_file: dict[str, _Reading] = {}  # one at a time, as the cases of a file come one after another
        self._input_hashes: dict[str, str] = {}
        self._network_hashes = {name: _network_hash(found) for name, found in self._networks.items()}

    def network(self, name: str) -> StatedNetwork | None:
        """None if it cannot be read."""
        found = self._networks[name]
        return None if isinstance(found, InputError) else found

    def read_with(self, name: str) -> str | None:
        """The options that were given for reading this input."""
        given: dict[str, object] = {"translation": self._translation}
        if self._is_file(name):
            format, index, header, columns = self._options
            headings = None if columns is None else ",".join(map(str, columns))
            given |= {"format": format, "index": index, "header": header, "columns": headings}
        return " ".join(f"{option}={value}" for option, value in given.items() if value is not None) or None

    def fingerprint(self, name: str, network: str | None, *, of_files: bool) -> str | None:
        """A hash of the input and the network. It covers an input that goes by its file's name only if `of_files`."""
        source = self._inputs[name]
        goes_by_own_name = isinstance(source, str | os.PathLike) and os.fspath(source) == name
        content = ""
        if not goes_by_own_name or (of_files and self._is_file(name)):
            if name not in self._input_hashes:
                self._input_hashes[name] = self._input_hash(name)
            content += self._input_hashes[name]
        if network is not None:
            content += self._network_hashes[network]
        # The prefix keeps a spreadsheet from taking the digits for a number.
        return f"sha256:{_hash(content)[:_FINGERPRINT_DIGITS]}" if content else None

    def job(self, case: Case) -> Job:
        """Raises an `InputError` if the case's input or network cannot be read."""
        network = None if case.network is None else self._networks[case.network]
        if isinstance(network, InputError):
            raise InputError(str(network))
        source = self._inputs[case.input]
        if is_generated(source):
            return Job(case, str(source), self._translation, network, "")
        found, warned = self._reading(case.input)
        if isinstance(found, InputError):
            raise InputError(str(found))
        return Job(case, found, self._translation, network, warned)

    def _is_file(self, name: str) -> bool:
        source = self._inputs[name]
        return isinstance(source, str | os.PathLike) and not is_generated(source)

    def _input_hash(self, name: str) -> str:
        source = self._inputs[name]
        if is_generated(source):
            return _hash(str(source))
        if isinstance(source, str | os.PathLike) and os.path.isfile(source):
            with suppress(OSError), open(source, "rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
        # An object or a pipe has no bytes to look at again, so it is read at once and kept.
        self._objects[name] = self._reading(name)
        found = self._objects[name].found
        if isinstance(found, InputError):
            return _hash(str(found))
        return _hash(json.dumps([graph_to_json(found.graph), found.translations]))

    def _reading(self, name: str) -> _Reading:
        if name in self._objects:
            return self._objects[name]
        if name not in self._last_file:
            self._last_file = {name: self._read(name)}
        return self._last_file[name]

    def _read(self, name: str) -> _Reading:
        """Each warning is passed on once, with the input's name."""
        source = self._inputs[name]
        found: Loaded | InputError
        with warnings.catch_warnings(record=True, action="always", category=UserWarning) as caught:
            try:
                if self._is_file(name):
                    graph = load_described(source, self._options, self._translation, seed=0).graph
                    found = Loaded(graph, translations_for(self._translation))
                else:
                    found = loaded(source, self._translation, seed=0)
            except InputError as error:
                found = error
        messages = dict.fromkeys(str(warning.message).removeprefix(f"{name}: ") for warning in caught or [])
        for message in messages:
            warn(f"{name}: {message}")
        return _Reading(found, "; ".join(messages))


def _stated(network: Network | PathLike) -> StatedNetwork | InputError:
    try:
        return stated_network(network)
    except InputError as error:
        return error


def _network_hash(found: StatedNetwork | InputError) -> str:
    """Of what the network is, so that a new comment in its file changes nothing."""
    if isinstance(found, InputError):
        return _hash(str(found))
    return _hash(json.dumps([network_to_json(found.network), found.has_capacities]))


def _hash(text: str) -> str:
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()
