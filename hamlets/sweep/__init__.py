"""Partition many cases in parallel into a CSV file that a rerun resumes."""

__all__ = [
    "entry",  # `sweep`, which runs the cases that a file lacks
    "table",  # `Case`, and the CSV file
]
