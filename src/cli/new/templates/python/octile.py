"""A* on a grid with eight moves. x is the column and y the row, from the top left."""

import heapq
import math

Point = tuple[int, int]

MOVES = [(dx, dy, math.hypot(dx, dy)) for dx in (-1, 0, 1) for dy in (-1, 0, 1) if dx or dy]


def octile(a: Point, b: Point) -> float:
    """Return the length of a shortest path if nothing is in the way."""
    dx, dy = abs(a[0] - b[0]), abs(a[1] - b[1])
    return max(dx, dy) + (math.sqrt(2) - 1) * min(dx, dy)


class Search:
    """A map, and the counts of the last query."""

    def __init__(self, bits: list[bool], width: int, height: int) -> None:
        self.bits, self.width, self.height = bits, width, height
        self.expansions = 0

    def is_free(self, x: int, y: int) -> bool:
        """Tell whether a cell is on the map and free."""
        return 0 <= x < self.width and 0 <= y < self.height and self.bits[y * self.width + x]

    def find(self, start: Point, goal: Point) -> list[Point]:
        """Return the cells of a shortest path, or none if there is no path."""
        is_free = self.is_free
        distances, parents, closed = {start: 0.0}, {start: start}, set()
        queue = [(0.0, start)] if is_free(*start) else []
        self.expansions = 0
        while queue and queue[0][1] != goal:
            x, y = cell = heapq.heappop(queue)[1]
            if cell in closed:
                continue
            closed.add(cell)
            self.expansions += 1
            for dx, dy, step in MOVES:
                to, distance = (x + dx, y + dy), distances[cell] + step
                # A diagonal move needs both cells beside it free.
                is_legal = is_free(*to) and is_free(x + dx, y) and is_free(x, y + dy)
                if is_legal and to not in closed and distance < distances.get(to, math.inf):
                    distances[to], parents[to] = distance, cell
                    heapq.heappush(queue, (distance + octile(to, goal), to))
        path = [goal] if queue else []
        while path and path[-1] != start:
            path.append(parents[path[-1]])
        return path[::-1]
