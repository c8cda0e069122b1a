// The competition's calls. In the start-kit, its own Entry.h takes the place of this file.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

// x is the column and y the row, from the top left.
struct xyLoc {
  int16_t x, y;
};

// bits[y * width + x] tells whether a cell is free.
void PreprocessMap(const std::vector<bool> &bits, int width, int height, const std::string &filename);
void *PrepareForSearch(const std::vector<bool> &bits, int width, int height, const std::string &filename);
bool GetPath(void *data, xyLoc start, xyLoc goal, std::vector<xyLoc> &path);
std::string GetName();
