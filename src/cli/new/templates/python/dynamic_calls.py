def map_change(search: Search, rectangles: list[tuple[int, int, int, int]]) -> None:
    """Learn that each x, y, width and height was overwritten. This counts towards the next query.

    The driver has already changed the bits in place, and that is all that A* needs.
    """
