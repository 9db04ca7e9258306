"""OpenQASM 2 and 3.

`reading` is the way in, and the work has three stages.

- Parsing: `statements`, `expressions` and `pragmas` turn `tokens` into the records of `syntax`.
- Running: the `interpreter` runs each statement as it is parsed, and adds to the `output`. `evaluation` and
  `arithmetic` work out `values`, `declarations` and `registers` give names their meaning, and `returned_bits` serves
  subroutines. `lookahead` holds loops to the `limits`.
- Gates: `gates` writes a call out as `operations`, through the `libraries` and the `modifiers`, and `controls` brings
  those to library gates.
"""

from hamlets.inputs.readers.qasm.reading import read

__all__ = ["read"]
