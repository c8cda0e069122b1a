// The calls of the classic or the any-angle start-kit, answered by the subgoal library.

#include <cstdio>
#include <cstdlib>
#include <type_traits>

#include "Entry.h"
#include "subgoal.h"

namespace {

constexpr bool IS_CLASSIC = std::is_integral<decltype(xyLoc::x)>::value;

// The entry to submit: "name" or "name:key=value,key=value", as `subgoal entries` lists them.
constexpr const char *SUBMITTED = IS_CLASSIC ? "hl-sg" : "hl-vg";

// `subgoal run --kit` names another entry for each call.
const char *const ENTRY = std::getenv("SUBGOAL_ENTRY") ? std::getenv("SUBGOAL_ENTRY") : SUBMITTED;

using Point = std::conditional<IS_CLASSIC, subgoal_cell, subgoal_point>::type;

[[maybe_unused]] subgoal_status find(subgoal_finder *finder, subgoal_cell start, subgoal_cell goal,
                                     const subgoal_cell **path, size_t *count) {
  return subgoal_cell_path(finder, start, goal, path, count);
}

[[maybe_unused]] subgoal_status find(subgoal_finder *finder, subgoal_point start,
                                     subgoal_point goal, const subgoal_point **path,
                                     size_t *count) {
  return subgoal_point_path(finder, start, goal, path, count);
}

// The kit has no way to hear of a failure.
void require(subgoal_status status) {
  if (status != SUBGOAL_OK) {
    std::fprintf(stderr, "error: %s\n", subgoal_last_error());
    std::exit(2);
  }
}

}  // namespace

std::string GetName() { return ENTRY; }

void PreprocessMap(const std::vector<bool> &bits, int width, int height,
                   const std::string &filename) {
  const std::vector<uint8_t> cells(bits.begin(), bits.end());
  require(subgoal_preprocess(ENTRY, {cells.data(), width, height}, filename.c_str()));
}

void *PrepareForSearch(const std::vector<bool> &bits, int width, int height,
                       const std::string &filename) {
  const std::vector<uint8_t> cells(bits.begin(), bits.end());
  const subgoal_map map = {cells.data(), width, height};
  subgoal_finder *finder = nullptr;
  if (subgoal_open(ENTRY, map, filename.c_str(), &finder) != SUBGOAL_OK) {
    std::fprintf(stderr, "warning: %s; rebuilding the index in memory\n", subgoal_last_error());
    require(subgoal_open(ENTRY, map, nullptr, &finder));
  }
  return finder;
}

bool GetPath(void *data, xyLoc s, xyLoc g, std::vector<xyLoc> &path) {
  const Point *points = nullptr;
  size_t count = 0;
  const subgoal_status status =
      find(static_cast<subgoal_finder *>(data), Point{s.x, s.y}, Point{g.x, g.y}, &points, &count);
  // The competition wants an empty path where there is none, and where the start is the goal.
  if (status != SUBGOAL_BAD_POINT) require(status);
  path.resize(count > 1 ? count : 0);
  for (size_t i = 0; i < path.size(); i++) path[i] = {points[i].x, points[i].y};
  return true;
}
