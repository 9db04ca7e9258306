"""OneAdapt: lattices whose links through time are bounded and may be skewed."""

__all__ = [
    "backend",  # the back end, and the mapper as DC-MBQC calls it
    "percolation",  # the PL ratio
    "surface_code",  # dynamic refresh of surface-code blocks
]
