// Keeps the competition's protocol for Entry.cpp: ./run -pre|-run|-check|-full MAP SCENARIO

#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <map>
#include <type_traits>

#include "Entry.h"

// Stands in where Entry.cpp has no counters.
__attribute__((weak)) std::map<std::string, double> GetCounters(void *) { return {}; }

namespace {

constexpr bool ANY_ANGLE = std::is_floating_point_v<decltype(xyLoc::x)>;

[[noreturn]] void Fail(const std::string &cause) {
  std::cerr << cause << '\n';
  std::exit(2);
}

// The any-angle track's server expects these outputs without asking for them.
bool IsAskedFor(const char *variable) { return ANY_ANGLE || std::getenv(variable); }

void NoteMemory(const std::string &redirection) {
  std::string command = "pmap -x " + std::to_string(getpid()) + " | tail -n 1 " + redirection + " run.info";
  if (IsAskedFor("GPPC_MEMORY_TRACK") && std::system(command.c_str()) != 0) std::cerr << "pmap failed\n";
}

std::vector<bool> ReadMap(const std::string &name, int &width, int &height) {
  std::ifstream file(name);
  std::string word;
  if (!(file >> word >> word >> word >> height >> word >> width >> word)) Fail(name + " is no map");
  std::vector<bool> bits;
  for (char cell; file >> cell;) bits.push_back(cell == '.' || cell == 'G' || cell == 'S');
  if (bits.size() != size_t(width) * height) Fail(name + " is not of the size that it gives");
  return bits;
}

double Length(const std::vector<xyLoc> &path) {
  double length = 0;
  for (size_t i = 1; i < path.size(); i++) length += std::hypot(path[i].x - path[i - 1].x, path[i].y - path[i - 1].y);
  return length;
}

void RunQueries(void *data, const std::string &map, const std::string &scenario, bool check) {
  std::ifstream queries(scenario);
  std::string word;
  if (!(queries >> word) || word != "version" || !(queries >> word)) Fail(scenario + " is no scenario of version 1");
  std::ofstream results("result.csv");
  results << "map,scen,experiment_id,path_size,path_length,ref_length,time_cost,20steps_cost,max_step_time";
  const auto counters = GetCounters(data);
  for (const auto &counter : counters) results << ',' << counter.first;
  results << std::endl << std::fixed << std::setprecision(9);
  std::cout << std::fixed;

  xyLoc start, goal;
  std::vector<xyLoc> path;
  double reference;
  for (int id = 0; queries >> word >> word >> word >> word >> start.x >> start.y >> goal.x >> goal.y >> reference; id++) {
    long total = 0, first_steps = 0, longest = 0;
    path.clear();
    for (bool done = false; !done;) {
      bool is_under_way = Length(path) >= 20 - 1e-6;
      auto began = std::chrono::steady_clock::now();
      done = GetPath(data, start, goal, path);
      long call = std::chrono::nanoseconds(std::chrono::steady_clock::now() - began).count();
      total += call;
      first_steps += is_under_way ? 0 : call;
      longest = std::max(longest, call);
    }
    results << map << ',' << scenario << ',' << id << ',' << path.size() << ',' << Length(path) << ',' << reference;
    results << ',' << total << ',' << first_steps << ',' << longest;
    auto values = GetCounters(data);
    for (const auto &counter : counters) results << ',' << values[counter.first];
    // Each row is flushed, so that the last one tells where an entry failed.
    results << std::endl;
    if (!check) continue;
    // The word "valid" is only a placeholder: subgoal judges the points itself.
    std::cout << std::setprecision(6) << start.x << ' ' << start.y << ' ' << goal.x << ' ' << goal.y;
    std::cout << " valid " << path.size();
    for (xyLoc point : path) std::cout << ' ' << point.x << ' ' << point.y;
    std::cout << ' ' << std::setprecision(5) << Length(path) << std::endl;
  }
}

}  // namespace

int main(int count, char **arguments) {
  const std::string flag = count == 4 ? arguments[1] : "";
  if (flag != "-pre" && flag != "-run" && flag != "-check" && flag != "-full") {
    Fail("expected -pre MAP none, or -run, -check or -full MAP SCENARIO");
  }
  if (IsAskedFor("GPPC_REDIRECT_OUTPUT")) {
    if (!std::freopen("run.stdout", "w", stdout) || !std::freopen("run.stderr", "w", stderr)) return 2;
  }
  int width, height;
  const std::vector<bool> bits = ReadMap(arguments[2], width, height);
  const std::string index = "index_data/" + GetName() + "-" + std::filesystem::path(arguments[2]).stem().string();
  if (flag == "-pre" || flag == "-full") PreprocessMap(bits, width, height, index);
  if (flag == "-pre") return 0;
  void *data = PrepareForSearch(bits, width, height, index);
  NoteMemory(">");
  RunQueries(data, arguments[2], arguments[3], flag == "-check");
  NoteMemory(">>");
}
