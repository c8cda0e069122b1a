/// Writes an index, if the search needs one. This runs in a process of its own.
pub fn preprocess_map(_bits: &[bool], _width: i32, _height: i32, _index_file: &Path) {}

/// Loads the index. This is not timed. `bits[y * width + x]` tells whether a cell is free.
pub fn prepare_for_search(bits: &[bool], width: i32, height: i32, _index_file: &Path) -> Search {
    Search::new(bits, width, height)
}

/// A path from the start to the goal, or no points if there is none. This is timed.
pub fn get_path(search: &mut Search, start: Point, goal: Point) -> Vec<Point> {
    let mut path = search.find(start, goal);
    path.reverse();
    path
}
