/* The C interface of subgoal: shortest paths on grids, by eight moves or at any angle.
 * Link the static library with -lpthread -ldl -lm. Licence: MIT OR Apache-2.0. */

#ifndef SUBGOAL_H
#define SUBGOAL_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* After any status but SUBGOAL_OK, subgoal_last_error() names the cause. */
typedef enum subgoal_status {
  SUBGOAL_OK = 0,
  /* A start or goal is blocked or off the map, or an edit is off the map. */
  SUBGOAL_BAD_POINT = 1,
  /* An argument, an entry's name or an index file cannot be used. */
  SUBGOAL_ERROR = 2,
  /* A fault inside the library. The finder that met it refuses all further queries. */
  SUBGOAL_PANIC = 3
} subgoal_status;

/* width * height bytes, row by row from the top left. A zero is a blocked cell. */
typedef struct subgoal_map {
  const uint8_t *cells;
  int32_t width, height;
} subgoal_map;

/* A point of the classic track, and one of the any-angle track. */
typedef struct subgoal_cell { int16_t x, y; } subgoal_cell;
typedef struct subgoal_point { double x, y; } subgoal_point;

/* An index and one search state. Use a finder on one thread at a time. */
typedef struct subgoal_finder subgoal_finder;

/* Builds the index of `map` into `index_file`. `entry` is "name" or "name:key=value,key=value",
 * of the classic, the any-angle or the dynamic track. */
subgoal_status subgoal_preprocess(const char *entry, subgoal_map map, const char *index_file);

/* Loads the index that the same entry built for the same map, or builds one in memory if
 * `index_file` is NULL. The map is copied. On failure, *finder is NULL. */
subgoal_status subgoal_open(const char *entry, subgoal_map map, const char *index_file,
                            subgoal_finder **finder);

/* Makes a finder for another thread. It shares the index, and may outlive the original. */
subgoal_status subgoal_share(const subgoal_finder *original, subgoal_finder **finder);

/* Frees a finder. NULL is allowed. */
void subgoal_close(subgoal_finder *finder);

/* Finds a path with a classic entry or "dynamic-sg": the start, each turning point and the goal.
 * "tree-sg" may also list points at which the path goes straight on.
 * *count is 0 if there is no path or on failure, and 1 if the start is the goal. *path belongs to
 * the finder, and lasts until its next query. */
subgoal_status subgoal_cell_path(subgoal_finder *finder, subgoal_cell start, subgoal_cell goal,
                                 const subgoal_cell **path, size_t *count);

/* The same, with an any-angle entry. */
subgoal_status subgoal_point_path(subgoal_finder *finder, subgoal_point start, subgoal_point goal,
                                  const subgoal_point **path, size_t *count);

/* Opens (`is_free` is not 0) or closes the rectangle whose top left cell is (x, y). The entry must
 * be "dynamic-sg". All finders that share the index see the edit, and may be querying meanwhile. */
subgoal_status subgoal_set_rect(subgoal_finder *finder, int32_t x, int32_t y, int32_t width,
                                int32_t height, int is_free);

/* Lets "dynamic-sg" spend about so many microseconds on making later queries faster. Answers are
 * right without it. *is_done becomes 1 if nothing is left to do, and else 0; it may be NULL. */
subgoal_status subgoal_improve(subgoal_finder *finder, uint32_t microseconds, int *is_done);

/* The cause of this thread's last failure. The text lasts until its next one. */
const char *subgoal_last_error(void);

#ifdef __cplusplus
}
#endif

#endif
