"""The planners of the tracks."""

from __future__ import annotations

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


class _Planner(Generic[MapT, NumberT]):
    """The calls that all tracks share."""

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
        native_map = self._native_map(free)
        self._native = _native.Planner.build(
            native_map, entry, budget, threads or 0, progress, cancel
        )

    @staticmethod
    def _native_map(free: MapT) -> _native.Map:
        raise NotImplementedError

    @classmethod
    def load(cls: type[PlannerT], free: MapT, file: File) -> PlannerT:
        """Load the index that `save` wrote for the same map, in Python or in Rust."""
        planner = cls.__new__(cls)
        planner._native = _native.Planner.load(cls._native_map(free), file)
        return planner

    def save(self, file: File) -> None:
        """Save the index, without the map, to a file that appears whole or not at all.

        A planner that was loaded, edited or given a budget preprocesses its map again for this.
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


# Keeps two first edits from each making a planner, of which one would be lost.
_FIRST_EDIT = threading.Lock()


class Planner(_Planner[ArrayLike, np.int64]):
    """Shortest paths by eight moves, with no cutting of corners, on a grid that may be edited.

    ``free`` is an array indexed ``[y, x]`` in which true is free, and a point is ``(x, y)``.
    Any number of threads may query and edit one planner.
    """

    __module__ = "subgoal"
    _takes_edits = False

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
        self._editable().set_cell(cell, bool(free))

    def set_rect(self, rect: Sequence[int], free: bool) -> None:
        """Open the rectangle ``(x, y, width, height)``, or close it. It must be on the map."""
        self._editable().set_rect(rect, bool(free))

    def set_map(self, free: ArrayLike) -> None:
        """Replace the map by one of the same shape. It costs little where they agree."""
        self._editable().set_map(grid_of(free))

    def improve(self, seconds: float) -> bool:
        """Spend about so long on making queries faster after edits, and tell if nothing is left."""
        return self._native.improve(seconds)

    def to_map(self) -> NDArray[np.bool_]:
        """Copy the map as it stands."""
        return self._native.to_map().cells()

    def _editable(self) -> _native.Planner:
        if not self._takes_edits:
            with _FIRST_EDIT:
                self._native = self._native.editable() or self._native
                self._takes_edits = True
        return self._native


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
