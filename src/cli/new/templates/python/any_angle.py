"""A* on the visibility graph of a grid's corners. Point (x, y) is the top left of cell (x, y)."""

import heapq
import math

Point = tuple[int, int]


class Search:
    """A map, its visibility graph, and the counts of the last query."""

    def __init__(self, bits: list[bool], width: int, height: int) -> None:
        self.free = {(x, y) for y in range(height) for x in range(width) if bits[y * width + x]}
        self.expansions = 0
        # No path may pass through a point where two blocked cells touch diagonally.
        self.pinched: set[Point] = set()
        self.neighbours: dict[Point, list[Point]] = {}
        for x, y in ((x, y) for y in range(1, height) for x in range(1, width)):
            around = [(x - dx, y - dy) in self.free for dy in (0, 1) for dx in (0, 1)]
            if around[0] == around[3] != around[1] == around[2]:
                self.pinched.add((x, y))
            # A shortest path bends only where one of four cells is blocked.
            if sum(around) == 3:
                self.neighbours[x, y] = []
        for a in self.neighbours:
            for b in self.neighbours:
                if a < b and self.sees(a, b):
                    self.neighbours[a].append(b)
                    self.neighbours[b].append(a)

    def sees(self, a: Point, b: Point) -> bool:
        """Tell whether a path may go straight from one point to the other."""
        dx, dy = b[0] - a[0], b[1] - a[1]
        nx, ny, sx, sy = abs(dx), abs(dy), -1 if dx < 0 else 1, -1 if dy < 0 else 1
        # A pinched start or goal is open only towards its own cell.
        if (a in self.pinched and min(dx, dy) < 0) or (b in self.pinched and max(dx, dy) > 0):
            return False
        i = j = 0  # The columns and the rows that the segment has crossed.
        while i < nx or j < ny:
            x, y = a[0] + sx * i - (sx < 0), a[1] + sy * j - (sy < 0)
            # Along a line of the grid, the cell on either side will do.
            if (x, y) not in self.free and (x - (nx == 0), y - (ny == 0)) not in self.free:
                return False
            side = (i + 1) * ny - (j + 1) * nx
            i, j = i + (side <= 0), j + (side >= 0)
            point = (a[0] + sx * i, a[1] + sy * j)
            if side * nx * ny == 0 and point != b and point in self.pinched:
                return False
        return True

    def find(self, start: Point, goal: Point) -> list[Point]:
        """Return the ends and the bends of a shortest path, or none if there is no path."""
        seen_from_start = [corner for corner in self.neighbours if self.sees(start, corner)]
        distances, parents, closed = {start: 0.0}, {start: start}, set()
        queue = [(0.0, start)]
        self.expansions = 0
        while queue and queue[0][1] != goal:
            point = heapq.heappop(queue)[1]
            if point in closed:
                continue
            closed.add(point)
            self.expansions += 1
            corners = self.neighbours.get(point, seen_from_start)
            for to in [goal] if self.sees(point, goal) else corners:
                distance = distances[point] + math.dist(point, to)
                # The margin keeps rounding from adding bends on a straight line.
                if distance < distances.get(to, math.inf) - 1e-9:
                    distances[to], parents[to] = distance, point
                    heapq.heappush(queue, (distance + math.dist(to, goal), to))
        path = [goal] if queue else []
        while path and path[-1] != start:
            path.append(parents[path[-1]])
        return path[::-1]
