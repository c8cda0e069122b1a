// The dynamic track's calls. In the start-kit, its own Entry.h takes the place of this file.
#pragma once

#include <cstdint>

extern "C" {

// x is the column and y the row, from the top left.
struct gppc_point {
  uint16_t x, y;
};

// The points that one call adds to a path. They must last until the next call.
struct gppc_path {
  const gppc_point *path;
  uint32_t length;
  uint8_t incomplete;
};

// A rectangle of cells whose top-left one is at pos. A bit is set where its cell is free.
struct gppc_patch {
  const uint8_t *bitarray;
  uint16_t width, height;
  gppc_point pos;
};

inline int gppc_patch_get(gppc_patch patch, int cell) { return patch.bitarray[cell / 8] >> cell % 8 & 1; }

void gppc_preprocess_init_map(gppc_patch map, const char *filename);
void *gppc_search_init(gppc_patch map, const char *filename);
void gppc_map_change(void *data, const gppc_patch *changes, uint32_t count);
gppc_path gppc_get_path(void *data, gppc_point start, gppc_point goal);
void gppc_free_data(void *data);
const char *gppc_get_name();
}
