"""Measure many cases in parallel, into a CSV file that a rerun resumes."""

__all__ = [
    "axes",  # `Axes`, the values whose combinations are the cases
    "case",  # `Case`, one such combination
    "costs",  # measuring a case by its partition alone
    "entry",  # `sweep`, which runs the cases that a file lacks
    "picture",  # Bell pairs against the axis that varies
    "sources",  # `Sources`, the inputs and networks, and the `Job` that a worker gets
    "table",  # the CSV file, and its rows
]
