def preprocess_map(bits: list[bool], width: int, height: int, index_file: str) -> None:
    """Write an index, if the search needs one. This runs in a process of its own."""


def prepare_for_search(bits: list[bool], width: int, height: int, index_file: str) -> Search:
    """Load the index. This is not timed. bits[y * width + x] tells whether a cell is free."""
    return Search(bits, width, height)


def get_path(search: Search, start: Point, goal: Point) -> list[Point]:
    """Return a path from the start to the goal, or no points if there is none. This is timed."""
    return search.find(start, goal)


def get_counters(search: Search) -> dict[str, float]:
    """Return numbers about the last query, which become columns of result.csv."""
    return {"expansions": search.expansions}
