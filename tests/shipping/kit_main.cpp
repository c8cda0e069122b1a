// Calls Entry.cpp as a start-kit does, and prints a path, one to itself and one that is cut off.

#include <iostream>

#include "Entry.h"

std::string GetName();
void PreprocessMap(const std::vector<bool> &, int, int, const std::string &);
void *PrepareForSearch(const std::vector<bool> &, int, int, const std::string &);
bool GetPath(void *, xyLoc, xyLoc, std::vector<xyLoc> &);

int main() {
  const std::vector<bool> bits = {1, 1, 1, 0, 1, 0, 0, 1, 0, 1, 1, 1, 1, 0, 1};
  const std::string file = "index_data/" + GetName() + "-map";
  PreprocessMap(bits, 5, 3, file);
  void *data = PrepareForSearch(bits, 5, 3, file);
  for (const xyLoc goal : {xyLoc{0, 2}, xyLoc{0, 0}, xyLoc{4, 0}}) {
    std::vector<xyLoc> path;
    if (!GetPath(data, {0, 0}, goal, path)) return 1;
    for (const xyLoc point : path) std::cout << point.x << ',' << point.y << ' ';
    std::cout << '\n';
  }
}
