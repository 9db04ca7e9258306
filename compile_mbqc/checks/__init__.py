"""Checkers. They share no code with the mappers, which import-linter enforces."""
