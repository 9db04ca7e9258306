"""What all pictures share. Matplotlib is imported only when one is drawn, and never opens a window."""

import io
from abc import ABC, abstractmethod
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import choose, located
from hamlets.base.paths import PathLike
from hamlets.base.writing import write_whole

_FORMATS = {".png": "png", ".svg": "svg", ".pdf": "pdf"}
_DOTS_PER_INCH = 110  # set by trial: more makes small labels sharper, and files larger
_WHITE_SHARE = 0.25  # mixed into each colour; set by trial: more helps black text, and makes the colours more alike


def new_figure(title: str, size: tuple[float, float]) -> Any:
    """An empty figure of this width and height in inches. A `$` in the title stays a `$`."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=size, layout="constrained")
    figure.suptitle(title, parse_math=False)
    return figure


def colours(count: int) -> Array:
    """Rows of red, green and blue, light enough for black text on them. They repeat after 20."""
    from matplotlib import colormaps

    # tab20 alternates a strong and a pale shade of ten hues. The strong ones differ most, so they go first.
    shades = np.array([colormaps["tab20"](i) for i in range(20)])[:, :3]
    palette = np.concatenate((shades[0::2], shades[1::2]))
    chosen = palette[np.arange(count) % len(palette)]
    return np.asarray(_WHITE_SHARE + (1 - _WHITE_SHARE) * chosen)


def whole_ticks(axis: Any) -> None:
    """Put an axis's ticks only at whole numbers."""
    axis.get_major_locator().set_params(integer=True, min_n_ticks=1)


def renderer_for(path: PathLike) -> Callable[[Any], bytes]:
    """A function that turns a figure into the bytes that this path's suffix asks for."""
    with located(str(path)):
        format = choose(_FORMATS, Path(path).suffix.lower(), "picture suffix")

    def render(figure: Any) -> bytes:
        stream = io.BytesIO()
        figure.savefig(stream, format=format, dpi=_DOTS_PER_INCH)
        return stream.getvalue()

    return render


class Pictured(ABC):
    """A result that can be drawn, and that a notebook shows."""

    @abstractmethod
    def _draw(self) -> Any: ...

    def plot(self, path: PathLike | None = None) -> Any:
        """Draw it as a Matplotlib figure, and write that to a `.png`, `.svg` or `.pdf` path if one is given."""
        figure = self._draw()
        if path is not None:
            write_whole(path, renderer_for(path)(figure))
        return figure

    def _repr_png_(self) -> bytes:
        return renderer_for("notebook.png")(self._draw())
