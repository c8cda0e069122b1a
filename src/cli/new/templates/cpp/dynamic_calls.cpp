struct State {
  Search search;
  std::vector<gppc_point> path;
};

// Runs once for each scenario, in a process of its own, and may write an index of the first map.
void gppc_preprocess_init_map(gppc_patch, const char *) {}

// May read that index. It is not timed, and each later call gets what it returns.
void *gppc_search_init(gppc_patch map, const char *) {
  State *state = new State{Search(std::vector<bool>(map.width * map.height), map.width, map.height), {}};
  gppc_map_change(state, &map, 1);
  return state;
}

// Its time counts towards the next query. Where patches overlap, the later one wins.
void gppc_map_change(void *data, const gppc_patch *changes, uint32_t count) {
  Search &search = static_cast<State *>(data)->search;
  for (const gppc_patch *patch = changes; patch != changes + count; patch++) {
    for (int cell = 0; cell < patch->width * patch->height; cell++) {
      int x = patch->pos.x + cell % patch->width, y = patch->pos.y + cell / patch->width;
      search.bits[y * search.width + x] = gppc_patch_get(*patch, cell);
    }
  }
}

// No points mean no path. A change may have blocked the start or the goal.
gppc_path gppc_get_path(void *data, gppc_point start, gppc_point goal) {
  State &state = *static_cast<State *>(data);
  state.path.clear();
  for (Point point : state.search.Find({start.x, start.y}, {goal.x, goal.y})) {
    state.path.push_back({uint16_t(point.x), uint16_t(point.y)});
  }
  // A start that is the goal is given twice.
  if (state.path.size() == 1) state.path.push_back(start);
  return {state.path.data(), uint32_t(state.path.size()), false};
}

void gppc_free_data(void *data) { delete static_cast<State *>(data); }

const char *gppc_get_name() { return "entry"; }
