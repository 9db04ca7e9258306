"""DC-MBQC: many photonic QPUs, joined in connection layers."""

__all__ = [
    "backend",  # the back end
]
