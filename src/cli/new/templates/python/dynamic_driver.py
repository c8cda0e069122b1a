"""Keeps the dynamic track's protocol for entry.py: driver.py -pre|-run|-check|-full SCENARIO.

subgoal runs and compares this entry, but the competition's server takes only a shared library.
"""

import itertools
import math
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import entry

HEADER = (
    "scen,experiment_id,snapshot_id,snapshot_time,path_size,path_length,ref_length,"
    "time_cost,20steps_cost,max_step_time"
)

# A query's bucket, ends and length as they are written, and the rectangles overwritten before it.
Query = tuple[list[str], list[tuple[int, int, int, int]]]


def take(words: Iterator[str], count: int) -> list[str]:
    """Return the next words."""
    return list(itertools.islice(words, count))


class Scenario:
    """A scenario of version 2, with the map as it stands for the query that was read last."""

    def __init__(self, file: Path) -> None:
        self.words = iter(file.read_text().split())
        self.height, self.width, columns = map(int, take(self.words, 8)[3::2])
        self.columns = take(self.words, columns)
        self.bits = [True] * (self.width * self.height)
        words = iter((file.parent / take(self.words, 3)[1]).read_text().split())
        count = int(take(words, 4)[3])
        self.patches = [take(words, int(take(words, 7)[3])) for _ in range(count)]

    def queries(self) -> Iterator[Query]:
        """Yield each query, after applying the patches before it."""
        rectangles = []
        for command in self.words:
            if command == "P":
                _, number, x, y = map(int, take(self.words, 4))
                rows = self.patches[number]
                for offset, row in enumerate(rows):
                    first = (y + offset) * self.width + x
                    self.bits[first : first + len(row)] = [cell in ".GS" for cell in row]
                rectangles.append((x, y, len(rows[0]), len(rows)))
            else:
                fields, lengths = take(self.words, 5), take(self.words, len(self.columns))
                yield [*fields, lengths[self.columns.index("octile")]], rectangles
                rectangles = []


def run_queries(search: entry.Search, name: str, queries: Iterator[Query], check: bool) -> None:
    """Time each change and query, and write result.csv. To check, also print each path."""
    counters = list(entry.get_counters(search))
    # Each row is flushed, so that the last one tells where an entry failed.
    with open("result.csv", "w", buffering=1) as results:
        print(HEADER, *counters, sep=",", file=results)
        for number, ((bucket, sx, sy, gx, gy, reference), rectangles) in enumerate(queries):
            start, goal, change = (int(sx), int(sy)), (int(gx), int(gy)), 0
            if rectangles:
                began = time.perf_counter_ns()
                entry.map_change(search, rectangles)
                change = time.perf_counter_ns() - began
            began = time.perf_counter_ns()
            path = entry.get_path(search, start, goal)
            took = time.perf_counter_ns() - began + change
            # On this track, a start that is the goal is given twice.
            path = path * 2 if path == [start] == [goal] else path
            length = sum(math.dist(a, b) for a, b in itertools.pairwise(path)) if path else -1
            values = entry.get_counters(search)
            row = [name, number, bucket, change, len(path), length, reference, *[took] * 3]
            print(*row, *(values[name] for name in counters), sep=",", file=results)
            if check:
                # The verdict is only a placeholder: subgoal judges the points itself.
                verdict = f"{'complete' if path else 'empty-path'} {length}"
                print("query", number, bucket, sx, sy, gx, gy)
                print("path complete", len(path), *itertools.chain(*path))
                print(f"eval {verdict}\nfinal {verdict}", flush=True)


def main() -> None:
    """Make the calls that the command line asks for."""
    if len(sys.argv) != 3 or sys.argv[1] not in ("-pre", "-run", "-check", "-full"):
        sys.exit("expected -pre, -run, -check or -full, and a scenario")
    flag, name = sys.argv[1:]
    scenario = Scenario(Path(name))
    queries = scenario.queries()
    # The patches before the first query make the first map, and are no change.
    first: Query = (next(queries)[0], [])
    index_file = f"index_data/entry-{Path(name).stem}"
    arguments = scenario.bits, scenario.width, scenario.height, index_file
    if flag in ("-pre", "-full"):
        entry.preprocess_map(*arguments)
    if flag != "-pre":
        search = entry.prepare_for_search(*arguments)
        run_queries(search, name, itertools.chain([first], queries), check=flag == "-check")


if __name__ == "__main__":
    main()
