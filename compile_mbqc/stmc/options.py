"""What a draft of a tile can do next about a task: finish it, or give one qubit a new tip."""

from typing import NamedTuple

from compile_mbqc.stmc.tasks import NOBODY, Task
from compile_mbqc.stmc.tips import LEAVES, QUBIT, Draft, Setting, distances, site_of
from hamlets.base.kernels import kernel

_MOST_SITES = 32  # tried for a qubit that may start anywhere, since each takes a copy of the draft


class Step(NamedTuple):
    """A new tip."""

    qubit: int
    site: int
    states_needed: int  # by the task's route afterwards


@kernel
def finishes(setting: Setting, draft: Draft, task: Task) -> list[int]:
    """The sites for the task's second qubit that need no further route. A tip that goes on must keep a leaf."""
    sites = [0][:0]
    first = site_of(draft, task.first)
    second = site_of(draft, task.second)
    for site, goes_on in ((first, task.first_goes_on), (second, task.second_goes_on)):
        if site >= 0 and goes_on and draft.sites[site, LEAVES] < 2:
            return sites
    if task.starts_second:
        for site in range(len(draft.sites)):
            is_handed_over = site == first and not task.first_goes_on
            if is_handed_over or (_is_free(draft, site) and (first < 0 or _are_adjacent(setting, first, site))):
                sites.append(site)
    elif second < 0 or _are_adjacent(setting, first, second):
        sites.append(second)
    return sites[:: 1 + len(sites) // _MOST_SITES]


@kernel
def steps(setting: Setting, draft: Draft, task: Task) -> list[Step]:
    """The new tips worth trying. A used tip may be renewed on its site, and one with no partner yet may go anywhere."""
    found = [Step(0, 0, 0)][:0]
    first = site_of(draft, task.first)
    second = site_of(draft, task.second)
    if first >= 0 and second >= 0 and not _are_adjacent(setting, first, second):
        return _steps_closer(setting, draft, first, second)
    for qubit, site in ((task.first, first), (task.second, second)):
        if site >= 0 and draft.sites[site, LEAVES] < setting.leaves:
            found.append(Step(qubit, site, 0))
    if first >= 0 and second < 0:
        for site in setting.sides[first]:
            if _is_free(draft, site):
                found.append(Step(task.first, site, 0))
    return found


@kernel
def _steps_closer(setting: Setting, draft: Draft, first: int, second: int) -> list[Step]:
    """Either tip steps along a shortest route. A tip that stands in the way of a shorter one may step aside."""
    found = [Step(0, 0, 0)][:0]
    from_first = distances(setting, draft.sites, first)
    from_second = distances(setting, draft.sites, second)
    apart = from_first[second]  # or -1
    for here in range(len(draft.sites)):
        qubit = draft.sites[here, QUBIT]
        if qubit == NOBODY or from_first[here] < 0 or from_second[here] < 0:
            continue
        through = from_first[here] + from_second[here]
        to_go = from_second if here == first else from_first
        for site in setting.sides[here]:
            if not _is_free(draft, site):
                continue
            if here in (first, second):
                if to_go[site] == apart - 1:
                    found.append(Step(qubit, site, apart - 2))
            elif apart < 0 or through + 1 < apart:
                sites = draft.sites.copy()
                sites[here, QUBIT] = NOBODY
                sites[site, QUBIT] = qubit
                then_apart = distances(setting, sites, first)[second]
                if then_apart > 0 or apart < 0:
                    found.append(Step(qubit, site, then_apart - 1 if then_apart > 0 else len(sites)))
    return found


@kernel
def _is_free(draft: Draft, site: int) -> bool:
    return bool(site >= 0 and draft.sites[site, QUBIT] == NOBODY)


@kernel
def _are_adjacent(setting: Setting, a: int, b: int) -> bool:
    sides = setting.sides
    return b in (sides[a, 0], sides[a, 1], sides[a, 2], sides[a, 3])
