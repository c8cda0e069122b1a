// A* on a grid with eight moves. This file also works in the competition's start-kit as it is.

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

const double SQRT2 = std::sqrt(2.0);

struct Point {
  int x, y;
};

// The length of a shortest path if nothing is in the way.
double Octile(Point a, Point b) {
  int dx = std::abs(a.x - b.x), dy = std::abs(a.y - b.y);
  return std::max(dx, dy) + (SQRT2 - 1) * std::min(dx, dy);
}

struct Search {
  struct Node {
    double distance;
    int parent;
    unsigned query;  // The last query that reached it, so that nothing needs clearing.
    bool closed;
  };

  std::vector<bool> bits;
  int width, height;
  std::vector<Node> nodes;
  unsigned query = 0;
  long expansions = 0;

  Search(const std::vector<bool> &bits, int width, int height)
      : bits(bits), width(width), height(height), nodes(bits.size()) {}

  bool IsFree(int x, int y) const { return x >= 0 && x < width && y >= 0 && y < height && bits[y * width + x]; }

  // The cells of a shortest path, or none if there is no path.
  std::vector<Point> Find(Point start, Point goal) {
    using Item = std::pair<double, int>;
    std::priority_queue<Item, std::vector<Item>, std::greater<Item>> open;
    auto reach = [&](Point point, double distance, int parent) {
      int cell = point.y * width + point.x;
      Node &node = nodes[cell];
      if (node.query == query && (node.closed || node.distance <= distance)) return;
      node = {distance, parent, query, false};
      open.push({distance + Octile(point, goal), cell});
    };
    query++;
    expansions = 0;
    if (IsFree(start.x, start.y)) reach(start, 0, -1);
    while (!open.empty()) {
      int cell = open.top().second, x = cell % width, y = cell / width;
      open.pop();
      if (x == goal.x && y == goal.y) return PathTo(cell);
      if (nodes[cell].closed) continue;
      nodes[cell].closed = true;
      expansions++;
      for (int dy = -1; dy <= 1; dy++) {
        for (int dx = -1; dx <= 1; dx++) {
          // A diagonal move needs both cells beside it free.
          if (IsFree(x + dx, y + dy) && IsFree(x + dx, y) && IsFree(x, y + dy)) {
            reach({x + dx, y + dy}, nodes[cell].distance + (dx && dy ? SQRT2 : 1), cell);
          }
        }
      }
    }
    return {};
  }

  std::vector<Point> PathTo(int cell) const {
    std::vector<Point> path;
    for (; cell >= 0; cell = nodes[cell].parent) path.push_back({cell % width, cell / width});
    std::reverse(path.begin(), path.end());
    return path;
  }
};

}  // namespace
