#!/bin/sh
# The competition's server runs this, once it has installed the packages in apt.txt.
set -eu
cd "$(dirname "$0")"
mkdir -p index_data
