"""Checkers of what a program computes, which share no code with the translation from its circuit."""

__all__ = [
    "computation",  # runs them all, and says what they found
]
