// A* on the visibility graph of a grid's corners. This file also works in the competition's
// start-kit as it is. Point (x, y) is the top-left corner of cell (x, y).

#include "Entry.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <functional>
#include <map>
#include <queue>
#include <string>
#include <utility>
#include <vector>

namespace {

struct Point {
  int x, y;
};

double Distance(Point a, Point b) { return std::hypot(a.x - b.x, a.y - b.y); }

struct Search {
  std::vector<bool> bits;
  int width, height;
  // The corners, and then a place each for the goal and the start.
  std::vector<Point> points;
  std::vector<std::vector<int>> neighbours;
  long expansions = 0;

  Search(const std::vector<bool> &bits, int width, int height) : bits(bits), width(width), height(height) {
    // A shortest path bends only where one of four cells is blocked.
    for (int y = 1; y < height; y++) {
      for (int x = 1; x < width; x++) {
        if (IsFree(x - 1, y - 1) + IsFree(x, y - 1) + IsFree(x - 1, y) + IsFree(x, y) == 3) points.push_back({x, y});
      }
    }
    int corners = points.size();
    points.resize(corners + 2);
    neighbours.resize(corners + 2);
    for (int a = 0; a < corners; a++) {
      for (int b = 0; b < a; b++) {
        if (!Sees(points[a], points[b])) continue;
        neighbours[a].push_back(b);
        neighbours[b].push_back(a);
      }
    }
  }

  bool IsFree(int x, int y) const { return x >= 0 && x < width && y >= 0 && y < height && bits[y * width + x]; }

  // Whether two blocked cells touch diagonally at this point, which no path may pass through.
  bool IsPinched(int x, int y) const {
    bool own = IsFree(x, y);
    return IsFree(x - 1, y - 1) == own && IsFree(x - 1, y) != own && IsFree(x, y - 1) != own;
  }

  bool Sees(Point a, Point b) const {
    int nx = std::abs(b.x - a.x), ny = std::abs(b.y - a.y), sx = b.x < a.x ? -1 : 1, sy = b.y < a.y ? -1 : 1;
    // A pinched start or goal is open only towards its own cell.
    if (IsPinched(a.x, a.y) && (b.x < a.x || b.y < a.y)) return false;
    if (IsPinched(b.x, b.y) && (a.x < b.x || a.y < b.y)) return false;
    // The segment has crossed i columns and j rows.
    for (int i = 0, j = 0; i < nx || j < ny;) {
      int x = a.x + sx * i - (sx < 0), y = a.y + sy * j - (sy < 0);
      // Along a line of the grid, the cell on either side will do.
      if (!IsFree(x, y) && !(nx == 0 && IsFree(x - 1, y)) && !(ny == 0 && IsFree(x, y - 1))) return false;
      long side = long(i + 1) * ny - long(j + 1) * nx;
      i += side <= 0;
      j += side >= 0;
      bool on_corner = side == 0 || nx == 0 || ny == 0;
      if (on_corner && (i < nx || j < ny) && IsPinched(a.x + sx * i, a.y + sy * j)) return false;
    }
    return true;
  }

  // The ends and the bends of a shortest path, or none if there is no path.
  std::vector<Point> Find(Point start, Point goal) {
    expansions = 0;
    if (Distance(start, goal) == 0) return {start};
    int last = points.size() - 2, first = last + 1;
    points[last] = goal;
    points[first] = start;
    neighbours[first].clear();
    for (int corner = 0; corner < last; corner++) {
      if (Sees(start, points[corner])) neighbours[first].push_back(corner);
    }
    using Item = std::pair<double, int>;
    std::priority_queue<Item, std::vector<Item>, std::greater<Item>> open;
    std::vector<double> distances(points.size(), HUGE_VAL);
    std::vector<int> parents(points.size(), -1);
    std::vector<bool> closed(points.size());
    auto reach = [&](int from, int to) {
      double step = Distance(points[from], points[to]), distance = distances[from] + step;
      // The margin keeps rounding from adding bends on a straight line.
      if (step == 0 || distance >= distances[to] - 1e-9) return;
      distances[to] = distance;
      parents[to] = from;
      open.push({distance + Distance(points[to], goal), to});
    };
    distances[first] = 0;
    open.push({0, first});
    while (!open.empty() && open.top().second != last) {
      int vertex = open.top().second;
      open.pop();
      if (closed[vertex]) continue;
      closed[vertex] = true;
      expansions++;
      if (Sees(points[vertex], goal)) reach(vertex, last);
      for (int neighbour : neighbours[vertex]) reach(vertex, neighbour);
    }
    std::vector<Point> path;
    for (int vertex = open.empty() ? -1 : last; vertex >= 0; vertex = parents[vertex]) path.push_back(points[vertex]);
    std::reverse(path.begin(), path.end());
    return path;
  }
};

}  // namespace
