# The checks that need more than `make test` does: other programs, or public data.

SHIPPING = $(CARGO) test --workspace --locked --test shipping -- --ignored

.PHONY: test-report test-new test-slurm test-dist test-install test-manual test-dialects fuzz fixtures
.PHONY: test-lattice official-anyangle official-dynamic test-entries test-entries-full

# The page in Chromium, the tables in pdflatex, and the report's memory on the scale of the official set.
test-report:
	$(CARGO) test --workspace --locked --test report -- --ignored

# `run --slurm` on a Slurm of its own, on loopback. Needs slurmctld, slurmd, slurm-client and munge.
test-slurm:
	$(CARGO) test --workspace --locked --test command -- --ignored slurm::

# Each entry that `subgoal new` writes, with its language's linters. Needs g++, cppcheck and shellcheck.
test-new:
	$(PYTHON) -m venv $(PYTHON_BUILT)/linters
	$(PYTHON_BUILT)/linters/bin/pip install --quiet --disable-pip-version-check ruff==0.17.8 mypy==2.5.0
	PATH="$$PATH:$(PYTHON_BUILT)/linters/bin" $(SHIPPING) new::

# The archive's C interface and Entry.cpp, and submissions in a bare root. Needs g++ and unshare.
test-dist: dist
	ARCHIVE=dist/$(RELEASE).tar.gz $(SHIPPING) dist::

# `cargo install` from the last commit and from the packages. Cargo would take an earlier commit's
# build of our crates for this one's, so that is forgotten first.
test-install:
	rm -rf $(or $(CARGO_TARGET_DIR),target)/tmp/install/unoptimised/.fingerprint/subgoal-*
	$(SHIPPING) install::

# The manual's links and commands. The README's run in a folder that holds what DATA holds.
test-manual:
	DATA="$(DATA)" PROFILE=$(PROFILE) $(SHIPPING) manual::

# make test-dialects DATA=dialects
test-dialects:
	DATA="$(DATA)" $(CARGO) test --workspace --locked --test command -- --ignored dialects::

# make fuzz TARGET=scenario [SECONDS=600] [SANITIZER=address]. Needs cargo-fuzz, and for a sanitizer
# nightly Rust.
SANITIZER ?= none
TARGET ?= map
SECONDS ?= 120
SAMPLES = gppc/harness/tests/inputs/samples

fuzz:
	mkdir -p fuzz/corpus/$(TARGET)
	git archive -o fuzz/corpus/$(TARGET)/samples.zip HEAD:$(SAMPLES)
	git archive -o fuzz/corpus/$(TARGET)/samples.tar HEAD:$(SAMPLES) hook.map hook.map.scen
	$(CARGO) fuzz run --dev --sanitizer $(SANITIZER) $(TARGET) fuzz/corpus/$(TARGET) $(SAMPLES) fuzz/seeds \
		-- -max_total_time=$(SECONDS) -max_len=4096 -timeout=20 -dict=fuzz/words.dict

# Writes the files of this version that later ones must open. Run it just before a release.
fixtures:
	$(SHIPPING) fixtures::write

# The lattices' component counts and reference lengths: make test-lattice DATA=lattice [SAMPLE=]
test-lattice:
	DATA="$$(realpath "$(DATA)")" SAMPLE=$(SAMPLE) \
		$(CARGO) test --workspace --locked --test lattice -- --ignored

# make official-anyangle DATA=anyangle [MESHES=meshes/scene_mp_2p_01.mesh.scen]
# The oracle confirms some of the paths that are longer than the shortest, which is slow on meshes.
official-anyangle:
	$(SUBGOAL) run "$(DATA)" $(MESHES) --rebuild $(addprefix --entry ,polyanya eps hl-vg)
	$(SUBGOAL) run "$(DATA)" --rebuild --entry seps --entry cpe

# make official-dynamic DATA=dynamic: both entries promise optimal answers, so any other fails.
official-dynamic:
	$(SUBGOAL) run "$(DATA)" --rebuild --entry dynamic-jps --entry dynamic-sg

# make test-entries DATA=gppc-2014: each grid entry's paths are optimal on the official maps. It leaves
# out the maps that take longest to preprocess; test-entries-full leaves out none, and takes a while.
ON_CORNERS = astar jps jps-plus jp sg 2-sg n-sg r-ch-sg ch-jp ch-sg
ON_CELLS = ch-gppc ch r-ch
VARIANTS = n-sg:reach=cf n-sg:partition=basic r-ch-sg:reach=cf ch-sg:refine=none ch-sg:refine=f
CELL_MAPS = ca_caverns1 lt_0_lowtown w_woundedcoast orz900d maze-400-4 random-400-33
OFFICIAL_MAPS = [!mr]* *-[146]00-*
CHECK = $(SUBGOAL) run --rebuild --jobs 2

test-entries-full: CELL_MAPS = $(SPEED_SET)
test-entries-full: OFFICIAL_MAPS = *
test-entries test-entries-full:
	$(CHECK) $(SPEED_SET:%="$(DATA)"/%.map.scen) --sample 100 $(addprefix --entry ,$(ON_CORNERS) $(VARIANTS))
	$(CHECK) $(CELL_MAPS:%="$(DATA)"/%.map.scen) $(ON_CELLS:%=--entry %)
	$(CHECK) $(OFFICIAL_MAPS:%="$(DATA)"/%.map.scen) --sample 20 $(ON_CORNERS:%=--entry %)
