"""Maps from arrays and from files."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native

File = str | os.PathLike[str]


def grid_of(free: ArrayLike) -> _native.Map:
    """Copy an array of cells, and refuse one of costs or occupancies. Masked cells are blocked."""
    if isinstance(free, str | os.PathLike):
        raise TypeError(f"a map is an array; to read {os.fspath(free)!r}, call subgoal.read_map")
    # `np.asarray` would drop the masks of a list of rows, and `np.ma.asarray` copies a view.
    given: NDArray[Any] = free if isinstance(free, np.ndarray) else np.ma.asarray(free)
    if given.ndim != 2:
        raise ValueError(f"a map has two axes, [y, x], but this has the shape {given.shape}")
    _native.Map.check_size(given.shape[1], given.shape[0])
    cells, mask = np.asarray(given), np.ma.getmask(given)
    if cells.dtype != np.bool_:
        is_binary = ((cells == 0) | (cells == 1) | mask) if cells.dtype.kind in "iuf" else None
        if is_binary is None or not is_binary.all():
            raise ValueError(_not_a_map(np.ma.array(cells, mask=mask).compressed()))
        cells = cells == 1
    if mask is not np.ma.nomask:
        cells = cells & ~mask
    return _native.Map.from_cells(cells.view(np.uint8))


def _not_a_map(cells: NDArray[Any]) -> str:
    """Name the values in an array, and a comparison that fits them."""
    message = "a map holds True or 1 for free and False or 0 for blocked, but this array of "
    if cells.dtype.kind not in "iufUS":
        return f"{message}{cells.dtype} holds no numbers; pass a comparison, or `grid.astype(bool)`"
    values = np.unique(cells)
    shown = [repr(value) for value in [*values[:5].tolist(), *values[5:][-1:].tolist()]]
    if len(values) > len(shown):
        shown.insert(-1, "...")
    found = f"{cells.dtype} holds {', '.join(shown)}"
    return f"{message}{found}; pass a comparison, such as {_comparison(values)}"


def _comparison(values: NDArray[Any]) -> str:
    """Suggest how to tell the free cells, from an array's sorted values."""
    least, most = values[0].item(), values[-1].item()
    if values.dtype.kind in "US":
        return f"`grid == {'.' if '.' in values.tolist() else least!r}` if that is free"
    if not np.isfinite(values).all():
        return "`np.isfinite(grid)` if only infinity and NaN are blocked"
    if least == -1 and most <= 100:
        return "`grid == 0` for a ROS occupancy grid, or `grid == -1` for Tiled's empty tiles"
    if most == 100 and least == 0:
        return "`grid == 0` for a ROS occupancy grid"
    if most in (254, 255) and 253 in values and 254 in values and least == 0:
        return "`grid < 253` for a Nav2 costmap, or `grid > 127` if light is free"
    if most in (254, 255) and len(values) <= 3:
        return f"`grid == {most!r}` if white is free"
    middle = (least + most) / 2
    return f"`grid > {middle:g}` if high values are free, or `grid <= {middle:g}` if low ones are"


def _warn(messages: Iterable[str], stacklevel: int = 3) -> None:
    for message in messages:
        warnings.warn(message, stacklevel=stacklevel)


def _read(track: str, file: File, options: _native.Options) -> _native.Map:
    native, messages = _native.Map.read(track, file, options)
    _warn(messages, stacklevel=4)
    return native


def _quietly(make: Callable[[], object]) -> object:
    """Unpickle a map, whose warnings were given when it was first made."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return make()


class _Remade:
    """Pickles as the call that made it, in which arrays are copies and paths are absolute."""

    _recipe: Callable[[], object]

    def __reduce__(self) -> tuple[Any, ...]:
        return _quietly, (self._recipe,)


def read_map(
    file: File, *, passable: str = "", unknown_is_free: bool | None = None
) -> NDArray[np.bool_]:
    """Read a grid as an array indexed ``[y, x]``, in which true is free.

    The file may be a Moving AI map, a ROS map's YAML file, an image, a table of numbers, a ``.npy``
    array or an SBPL environment. ``passable`` has the characters that are free besides ``.GS``, or
    a table's free numbers. Unknown cells are blocked unless ``unknown_is_free``; ``False`` also
    blocks the unexplored grey of a ROS map whose thresholds make it free.
    """
    return _read(
        "classic", file, {"passable": passable, "unknown_is_free": unknown_is_free}
    ).cells()


def for_unit(free: ArrayLike, width: int, height: int) -> NDArray[np.bool_]:
    """Derive the map of a unit that covers ``width`` by ``height`` cells.

    A cell is free there if the unit fits with its top left corner on that cell.
    """
    if min(width, height) < 1:
        raise ValueError(f"a unit of {width}x{height} covers no cells")
    return grid_of(free).for_unit(width, height).cells()


class Mesh(_Remade):
    """Convex polygons for an `AnyAnglePlanner`, each a list of indexes into ``vertices``.

    Polygons are joined at edges with the same two indexes, and with ``join`` also at edges whose
    ends are equal points.
    """

    __module__ = "subgoal"

    def __init__(
        self, vertices: ArrayLike, polygons: Sequence[Sequence[int]], *, join: bool = False
    ) -> None:
        if np.ma.is_masked(vertices):
            raise ValueError("some vertices are masked; leave out the polygons that use them")
        points = np.asarray(vertices, float).tolist()
        self._native = _native.Map.from_polygons(points, polygons, join)
        self._recipe = partial(Mesh, points, [list(polygon) for polygon in polygons], join=join)
        _warn(self._native.warnings())

    @classmethod
    def read(cls, file: File, *, join: bool = False) -> Mesh:
        """Read a ``.mesh`` file of format 2 or 3."""
        mesh = cls.__new__(cls)
        mesh._native = _read("anyangle", file, {"unknown_is_free": None, "join": join})
        mesh._recipe = partial(Mesh.read, os.path.abspath(file), join=join)
        return mesh


def _shape(footprint: ArrayLike | None) -> list[list[float]] | float | str | None:
    if footprint is None or isinstance(footprint, str):
        return footprint
    forms = "`footprint` is a radius, a list of corners (x, y) or Nav2's string of them"
    try:
        numbers = np.asarray(footprint, float)
    except (TypeError, ValueError):
        raise TypeError(f"{forms}, not {footprint!r}") from None
    if numbers.ndim == 0:
        return float(numbers)
    if numbers.ndim != 2 or numbers.shape[1] != 2:
        raise TypeError(f"{forms}, not {footprint!r}")
    return [[float(x), float(y)] for x, y in numbers]


class LatticeMap(_Remade):
    """A grid and the vehicle that drives on it, for a `LatticePlanner`.

    ``grid`` is an array, or any file that `read_map` takes. A file keeps its frame in metres, and
    an array has the ``frame`` that is given. ``primitives`` is ``"car"``, ``"quarter"``,
    ``"urban"``, an SBPL ``.mprim`` file or a Nav2 lattice. The vehicle is a disc of ``radius``
    cells, or has a ``footprint`` in metres: a radius, corners, or Nav2's string of them.
    ``turn_cost`` is the cost of turning on the spot, and ``reverse`` lets it drive each primitive
    backwards at that many times its cost. ``speeds`` gives SBPL's costs, from its speed in metres a
    second and its seconds to turn 45 degrees.
    """

    __module__ = "subgoal"

    def __init__(
        self,
        grid: ArrayLike | File,
        primitives: File = "car",
        *,
        radius: float | None = None,
        footprint: ArrayLike | None = None,
        turn_cost: float | None = None,
        reverse: float | None = None,
        speeds: tuple[float, float] | None = None,
        frame: MapFrame | None = None,
        passable: str = "",
        unknown_is_free: bool | None = None,
    ) -> None:
        options: _native.Options = {
            "primitives": primitives,
            "radius": radius,
            "footprint": _shape(footprint),
            "turn_cost": turn_cost,
            "reverse": reverse,
            "speeds": speeds,
            "passable": passable,
            "unknown_is_free": unknown_is_free,
        }
        if frame is not None and not isinstance(frame, MapFrame):
            raise TypeError(f"`frame` is a subgoal.MapFrame, not {frame!r}")
        if not isinstance(grid, str | os.PathLike):
            cells = grid_of(grid)
        elif frame is not None:
            cells = _read("classic", grid, options)
        else:
            cells = None
            self._native = _read("lattice", grid, options)
        if cells is not None:
            self._native = cells.for_vehicle(options, frame._native if frame else None)
            _warn(self._native.warnings())
        if os.path.isfile(primitives):
            options["primitives"] = os.path.abspath(primitives)
        is_file = isinstance(grid, str | os.PathLike)
        source = os.path.abspath(cast(File, grid)) if is_file else self._native.cells()
        self._recipe = partial(LatticeMap, source, frame=frame, **cast(dict[str, Any], options))

    @property
    def angles(self) -> list[float]:
        """The angle of each heading in cells: in radians from +x towards +y, down the rows.

        On a ROS map y points up, so find the heading for a yaw with `state_at`.
        """
        return self._native.angles()

    def state_at(self, x: float, y: float, yaw: float) -> tuple[int, int, int]:
        """Find the state nearest to a pose. The vehicle need not fit there.

        The pose is in the frame of `LatticePlanner.poses`: metres if the map has a frame, and else
        cells.
        """
        return self._native.state_at(x, y, yaw)


class MapFrame(_Remade):
    """Where the cells of a ROS map or an SBPL environment lie in metres."""

    __module__ = "subgoal"

    def __init__(self, file: File) -> None:
        native = _native.Frame.read(file)
        if native is None:
            raise ValueError(f"{os.fspath(file)} does not say where it lies in metres")
        self._native = native
        self._recipe = partial(MapFrame, os.path.abspath(file))

    @property
    def resolution(self) -> float:
        """The side of a cell in metres."""
        return self._native.resolution()

    def cell_at(self, x: float, y: float) -> tuple[int, int]:
        """Find the cell that holds a point in metres. It may be off the map."""
        column, row = self._native.cell_at(x, y)
        return int(column), int(row)

    def to_metres(self, x: float, y: float) -> tuple[float, float]:
        """Convert a point in cells. The centre of a cell is at ``(x + 0.5, y + 0.5)``."""
        return self._native.to_metres(x, y)
