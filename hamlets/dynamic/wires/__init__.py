"""Dynamic plans for circuits, in which each wire advances in its own villager and moves between hamlets."""

__all__ = [
    "form",  # a program as wires and commuting gates
    "itinerary",  # what happens to the wires, event by event
    "planning",  # choose a translation and find its itinerary
]
