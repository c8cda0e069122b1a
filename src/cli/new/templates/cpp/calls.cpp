// Runs once for each map, in a process of its own, and may write an index to the named file.
void PreprocessMap(const std::vector<bool> &, int, int, const std::string &) {}

// May read that index. It is not timed, and each call of GetPath gets what it returns.
void *PrepareForSearch(const std::vector<bool> &bits, int width, int height, const std::string &) {
  return new Search(bits, width, height);
}

// Only this is timed. The path stays empty if there is none, or if the start is the goal. To hand
// over a part of the path early, return false: the call is then made again.
bool GetPath(void *data, xyLoc start, xyLoc goal, std::vector<xyLoc> &path) {
  using Coordinate = decltype(start.x);
  auto points = static_cast<Search *>(data)->Find({int(start.x), int(start.y)}, {int(goal.x), int(goal.y)});
  if (points.size() < 2) return true;
  for (Point point : points) path.push_back({Coordinate(point.x), Coordinate(point.y)});
  return true;
}

// Optional, and unknown to the start-kit: numbers about the last query, for result.csv.
std::map<std::string, double> GetCounters(void *data) {
  return {{"expansions", double(static_cast<Search *>(data)->expansions)}};
}

std::string GetName() { return "entry"; }
