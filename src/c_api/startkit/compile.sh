#!/bin/sh
# Builds ./run from the start-kit's sources and the subgoal library.
# The library is not called *.a, since the kit's .gitignore would hide it.
set -eu
cd "$(dirname "$0")"
mkdir -p index_data
g++ -O3 -std=c++17 -DNDEBUG -o run ./*.cpp libsubgoal.bin -Wl,--gc-sections -lpthread -ldl -lm
