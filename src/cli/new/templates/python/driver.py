"""Keeps the competition's protocol for entry.py: driver.py -pre|-run|-check|-full MAP SCENARIO."""

import itertools
import math
import os
import sys
import time
from pathlib import Path

import entry

ANY_ANGLE = False
HEADER = (
    "map,scen,experiment_id,path_size,path_length,ref_length,time_cost,20steps_cost,max_step_time"
)


def is_asked_for(variable: str) -> bool:
    """Tell whether the server wants an output. The any-angle one does without asking."""
    return ANY_ANGLE or variable in os.environ


def note_memory(redirection: str) -> None:
    """Write the process's memory into run.info, if the server wants it."""
    if is_asked_for("GPPC_MEMORY_TRACK"):
        os.system(f"pmap -x {os.getpid()} | tail -n 1 {redirection} run.info")


def text(points: list[entry.Point]) -> list[str]:
    """Return the coordinates as -check prints them."""
    return [f"{value:f}" if ANY_ANGLE else str(value) for point in points for value in point]


def run_queries(search: entry.Search, map_file: str, scenario: str, check: bool) -> None:
    """Time each query and write result.csv. To check, also print each path."""
    counters = list(entry.get_counters(search))
    lines = Path(scenario).read_text().splitlines()[1:]
    # Each row is flushed, so that the last one tells where an entry failed.
    with open("result.csv", "w", buffering=1) as results:
        print(HEADER, *counters, sep=",", file=results)
        for number, line in enumerate(filter(str.strip, lines)):
            sx, sy, gx, gy, reference = line.split()[-5:]
            start, goal = (int(sx), int(sy)), (int(gx), int(gy))
            began = time.perf_counter_ns()
            path = entry.get_path(search, start, goal)
            took = time.perf_counter_ns() - began
            # The protocol has no points for a start that is the goal.
            path = [] if path == [start] == [goal] else path
            length = sum(math.dist(a, b) for a, b in itertools.pairwise(path))
            values = entry.get_counters(search)
            row = [map_file, scenario, number, len(path), f"{length:.9f}", reference, *[took] * 3]
            print(*row, *(values[name] for name in counters), sep=",", file=results)
            if check:
                # The word "valid" is only a placeholder: subgoal judges the points itself.
                words = [*text([start, goal]), "valid", str(len(path)), *text(path)]
                print(" ".join(words), f"{length:.5f}", flush=True)


def main() -> None:
    """Make the calls that the command line asks for."""
    if len(sys.argv) != 4 or sys.argv[1] not in ("-pre", "-run", "-check", "-full"):
        sys.exit("expected -pre MAP none, or -run, -check or -full MAP SCENARIO")
    flag, map_file, scenario = sys.argv[1:]
    if is_asked_for("GPPC_REDIRECT_OUTPUT"):
        for stream, name in (1, "run.stdout"), (2, "run.stderr"):
            os.dup2(os.open(name, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o666), stream)
    words = Path(map_file).read_text().split()
    height, width = int(words[3]), int(words[5])
    bits = [cell in ".GS" for row in words[7:] for cell in row]
    index_file = f"index_data/entry-{Path(map_file).stem}"
    if flag in ("-pre", "-full"):
        entry.preprocess_map(bits, width, height, index_file)
    if flag != "-pre":
        search = entry.prepare_for_search(bits, width, height, index_file)
        note_memory(">")
        run_queries(search, map_file, scenario, check=flag == "-check")
        note_memory(">>")


if __name__ == "__main__":
    main()
