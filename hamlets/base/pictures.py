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


def new_figure(title: str, size: tuple[float, float]) -> Any:
    from matplotlib.figure import Figure

    figure = Figure(figsize=size, layout="constrained")
    figure.suptitle(title, parse_math=False)
    return figure


def colours(count: int) -> Array:
    """Light enough for black text on them."""
    from matplotlib import colormaps

    palette = np.array([colormaps["tab20"](i)[:3] for i in [*range(0, 20, 2), *range(1, 20, 2)]])
    return np.asarray(0.25 + 0.75 * palette[np.arange(count) % 20])


def whole_ticks(axis: Any) -> None:
    axis.get_major_locator().set_params(integer=True, min_n_ticks=1)


def renderer_for(path: PathLike) -> Callable[[Any], bytes]:
    """Turns a figure into the bytes that this path's suffix asks for."""
    with located(str(path)):
        format = choose(_FORMATS, Path(path).suffix.lower(), "picture suffix")

    def render(figure: Any) -> bytes:
        figure.savefig(stream := io.BytesIO(), format=format, dpi=110)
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
