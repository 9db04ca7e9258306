"""Checkers. They share no code with the builders or the costs, which import-linter enforces."""
