"""The planners of the tracks."""

from __future__ import annotations

import copy
import threading
from collections.abc import Callable, Sequence
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._maps import File, LatticeMap, Mesh, grid_of

Point = Sequence[float] | NDArray[Any]
MapT = TypeVar("MapT")
NumberT = TypeVar("NumberT", np.int64, np.float64)
PlannerT = TypeVar("PlannerT", bound="_Planner[Any, Any]")


def _rows(role: str, points: ArrayLike) -> NDArray[np.float64]:
    rows = np.require(points, np.float64, ["C_CONTIGUOUS", "ALIGNED", "ENSUREARRAY"])
    if rows.shape == (0,):
        return rows.reshape(0, 0)
    if rows.ndim != 2 or rows.shape[1] == 0:
        raise ValueError(f"the {role} must have a point in each row, not the shape {rows.shape}")
    return rows


def _is_free(value: ArrayLike) -> bool:
    """Read one cell by the rules for an array of them."""
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if np.ndim(value) != 0:
        raise ValueError(f"a cell is True or False, not {value!r}")
    if np.ma.is_masked(value):
        return False
    if value not in (0, 1):
        raise ValueError(f"a cell is True or 1 for free and False or 0 for blocked, not {value!r}")
    return bool(value)


def _unpickle(cls: type[PlannerT], free: object, index: bytes) -> PlannerT:
    return cls._around(free, lambda native_map: _native.Planner.read(native_map, index))


class _Planner(Generic[MapT, NumberT]):
    """The calls that all tracks share. A copy, a deep copy or a pickle is independent."""

    # The attributes that belong to one planner, and that a copy makes for itself.
    _OWN = ("_native", "_edited", "_map")

    def __init__(
        self,
        free: MapT,
        *,
        entry: str | None = None,
        budget: float | None = None,
        threads: int | None = None,
        progress: Callable[[str, float], object] | None = None,
        cancel: threading.Event | None = None,
    ) -> None:
        """Preprocess a copy of the map. Ctrl-C stops that.

        ``entry`` is ``name`` or ``name:key=value,key=value``, in place of the track's default.
        ``budget`` caps `index_bytes`, in megabytes. ``threads`` is all cores unless given.
        ``progress(stage, fraction)`` is called on this thread, and what it raises stops the build.
        Setting the event ``cancel`` stops it with `CancelledError`.
        """
        if threads is not None and threads < 0:
            raise ValueError(f"a build cannot have {threads} threads")
        native_map = self._keep_map(free)
        self._native = _native.Planner.build(
            native_map, entry, budget, threads or 0, progress, cancel
        )

    @staticmethod
    def _native_map(free: MapT) -> _native.Map:
        raise NotImplementedError

    def _keep_map(self, free: MapT) -> _native.Map:
        """Remember what a pickle needs of the map. The caller may go on to change an array."""
        native_map = self._native_map(free)
        self._map = free if isinstance(free, Mesh | LatticeMap) else native_map
        return native_map

    @classmethod
    def _around(
        cls: type[PlannerT], free: object, open_index: Callable[[_native.Map], _native.Planner]
    ) -> PlannerT:
        planner = cls.__new__(cls)
        planner._native = open_index(planner._keep_map(free))
        return planner

    def _map_of(self, native: _native.Planner) -> object:
        return self._map.cells() if isinstance(self._map, _native.Map) else self._map

    def _attributes(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name not in self._OWN}

    def __copy__(self: PlannerT) -> PlannerT:
        planner = type(self).__new__(type(self))
        vars(planner).update(self._attributes(), _map=self._map, _native=self._native.copy())
        return planner

    def __deepcopy__(self: PlannerT, memo: dict[int, Any]) -> PlannerT:
        planner = memo[id(self)] = copy.copy(self)
        vars(planner).update(copy.deepcopy(self._attributes(), memo))
        return planner

    def __reduce__(self) -> tuple[Any, ...]:
        # Another thread may edit this planner between reading its map and writing its index.
        still = self._native.copy()
        return _unpickle, (type(self), self._map_of(still), still.write()), self._attributes()

    @classmethod
    def load(cls: type[PlannerT], free: MapT, file: File) -> PlannerT:
        """Load the index that `save` wrote for the same map, in Python or in Rust."""
        return cls._around(free, lambda native_map: _native.Planner.load(native_map, file))

    def save(self, file: File) -> None:
        """Save the index, without the map, to a file that appears whole or not at all.

        It builds nothing. Labels that edits have outdated stay so, until `improve` renews them.
        """
        self._native.save(file)

    @property
    def entry(self) -> str:
        """The entry's name, followed by the options that differ from their defaults."""
        return self._native.entry()

    @property
    def index_bytes(self) -> int:
        """The size of the index in memory."""
        return self._native.index_bytes()

    def path(self, start: Point, goal: Point) -> NDArray[NumberT] | None:
        """Find a path, with the start, each turning point and the goal as rows, or ``None``.

        ``tree-sg`` may also list points at which the path goes straight on. A start or goal that
        is blocked or off the map raises `PointError`, as in every query.
        """
        return self._native.path(start, goal)

    def distance(self, start: Point, goal: Point) -> float | None:
        """Find the length of that path, or ``None`` if there is none."""
        return self._native.distance(start, goal)

    def nearest(self, start: Point, goals: ArrayLike) -> tuple[int, NDArray[NumberT]] | None:
        """Find the row of the goal with the shortest path, and that path, if any has one."""
        return self._native.nearest(start, _rows("goals", goals))

    def matrix(self, starts: ArrayLike, goals: ArrayLike) -> NDArray[np.float64]:
        """Find the distance from every start to every goal, indexed ``[start, goal]``.

        It is ``inf`` where there is no path. On a grid it costs far less than its pairs would.
        """
        return self._native.matrix(_rows("starts", starts), _rows("goals", goals))

    def distances(self, starts: ArrayLike, goals: ArrayLike) -> NDArray[np.float64]:
        """Find the distance from each start to the goal in the same row, on all cores.

        It is ``inf`` where there is no path.
        """
        return self._native.distances(_rows("starts", starts), _rows("goals", goals))

    def paths(self, starts: ArrayLike, goals: ArrayLike) -> list[NDArray[NumberT] | None]:
        """Find the `path` from each start to the goal in the same row, on all cores."""
        return self._native.paths(_rows("starts", starts), _rows("goals", goals))

    def __repr__(self) -> str:
        return f"<subgoal.{type(self).__name__} with {self.entry}>"


class Planner(_Planner[ArrayLike, np.int64]):
    """Shortest paths by eight moves, with no cutting of corners, on a grid that may be edited.

    ``free`` is an array indexed ``[y, x]`` in which true is free, and a point is ``(x, y)``.
    Any number of threads may query and edit one planner.
    """

    __module__ = "subgoal"

    @staticmethod
    def _native_map(free: ArrayLike) -> _native.Map:
        return grid_of(free)

    def path(
        self, start: Point, goal: Point, *, all_cells: bool = False
    ) -> NDArray[np.int64] | None:
        """Find a shortest path, as an array with a row ``(x, y)`` for each point, or ``None``.

        The points are the start, each turning point and the goal; with ``all_cells``, every cell.
        A start or goal that is blocked or off the map raises `PointError`, as in every query.
        """
        return self._native.all_cells(start, goal) if all_cells else self._native.path(start, goal)

    def path_towards(
        self, start: Point, goal: Point, *, all_cells: bool = False
    ) -> NDArray[np.int64]:
        """Find the path to the reachable cell that is nearest to ``goal`` in a straight line.

        The goal may be on a wall, on an island or off the map.
        """
        return self._native.path_towards(start, goal, all_cells)

    def connected(self, start: Point, goal: Point) -> bool:
        """Tell whether any path joins two cells, in constant time while the map stays the same."""
        return self._native.connected(start, goal)

    def set_cell(self, cell: Point, free: bool) -> None:
        """Open a cell, or close it. The first edit changes the entry to ``dynamic-sg``."""
        self._edit(_native.Planner.set_cell, cell, _is_free(free))

    def set_rect(self, rect: Sequence[int], free: bool) -> None:
        """Open the rectangle ``(x, y, width, height)``, or close it. It must be on the map."""
        self._edit(_native.Planner.set_rect, rect, _is_free(free))

    def set_map(self, free: ArrayLike) -> None:
        """Replace the map by one of the same shape. It costs little where they agree."""
        self._edit(_native.Planner.set_map, grid_of(free))

    def improve(self, seconds: float) -> bool:
        """Spend about so long on making queries faster after edits, and tell if nothing is left."""
        return self._native.improve(seconds)

    def to_map(self) -> NDArray[np.bool_]:
        """Copy the map as it stands."""
        return self._native.to_map().cells()

    def _map_of(self, native: _native.Planner) -> object:
        return native.to_map().cells()

    def _edit(self, edit: Callable[..., _native.Planner | None], *arguments: object) -> None:
        # A first edit makes a new native planner. Where threads race, `setdefault` picks one winner
        # with no lock, which a forked child might inherit held.
        if made := edit(self._native, *arguments):
            self._native = winner = vars(self).setdefault("_edited", made)
            if winner is not made:
                edit(winner, *arguments)


class AnyAnglePlanner(_Planner[ArrayLike | Mesh, np.float64]):
    """Shortest paths of straight segments at any angle, on an array of cells or on a `Mesh`.

    The cell ``free[y, x]`` is the square from ``(x, y)`` to ``(x + 1, y + 1)``, and a start or
    goal is any point of a free cell or polygon.
    """

    __module__ = "subgoal"

    @staticmethod
    def _native_map(free: ArrayLike | Mesh) -> _native.Map:
        return free._native if isinstance(free, Mesh) else grid_of(free).for_any_angle()


class LatticePlanner(_Planner[LatticeMap, np.int64]):
    """A vehicle's paths on a `LatticeMap`. A point is ``(x, y, heading)``.

    A path has the states between primitives, and its distance is their cost. The default entry's
    paths are near the cheapest; those of ``lattice-astar`` and ``lattice-sg`` are the cheapest.
    """

    __module__ = "subgoal"

    @staticmethod
    def _native_map(free: LatticeMap) -> _native.Map:
        if not isinstance(free, LatticeMap):
            raise TypeError("a LatticePlanner takes a subgoal.LatticeMap, which has the vehicle")
        return free._native

    def poses(self, start: Point, goal: Point) -> NDArray[np.float64] | None:
        """Find a path as rows of ``(x, y, yaw)`` along all its curves, or ``None``.

        They are in metres if the map's file has a frame, and else in cells.
        """
        return self._native.poses(start, goal)
