# Short names for the everyday commands.

CARGO ?= cargo
# PROFILE=dev shares the build of `make test`, and saves minutes where speed does not matter.
PROFILE ?= release
BUILD = --locked --profile $(PROFILE)
BUILT = $(or $(CARGO_TARGET_DIR),target)/$(PROFILE:dev=debug)
SUBGOAL = $(CARGO) run --quiet $(BUILD) --
SHIPPING = $(CARGO) test --workspace --locked --test shipping -- --ignored

# A folder of maps and scenarios, and what to run on it.
DATA ?= $(error give the folder of maps and scenarios as DATA=FOLDER)
ENTRIES ?= ch-sg

.PHONY: demo test lint lint-foreign doc official bench test-entries test-entries-full
.PHONY: startkit dist test-report test-slurm test-dist test-install test-manual
.PHONY: test-dialects fuzz growth

demo:
	$(SUBGOAL) demo

test:
	$(CARGO) test --workspace --locked

lint:
	$(CARGO) fmt --all --check
	$(CARGO) clippy --workspace --all-targets --locked -- -D warnings
	$(CARGO) clippy --package subgoal --no-default-features --features c-api --locked -- -D warnings
	$(CARGO) fmt --manifest-path fuzz/Cargo.toml --check
	$(CARGO) clippy --manifest-path fuzz/Cargo.toml --target-dir $(or $(CARGO_TARGET_DIR),target) \
		--no-default-features --locked -- -D warnings

# The JavaScript, shell, C and C++. Needs eslint, node-typescript, shellcheck and cppcheck.
lint-foreign:
	tsc --noEmit --allowJs --checkJs --strict --target es2020 gppc/src/report/page.js
	NODE_PATH=/usr/share/nodejs eslint --format unix --no-eslintrc \
		--config gppc/src/report/eslintrc.json gppc/src/report/page.js
	shellcheck .ci/run src/cli/submit/compile.sh src/c_api/startkit/compile.sh
	cppcheck --quiet --error-exitcode=1 --enable=warning,portability -I src/c_api \
		src/c_api/startkit/Entry.cpp tests/shipping/c_interface.c

doc:
	RUSTDOCFLAGS="-D warnings" $(CARGO) doc --workspace --no-deps --locked

# The page in Chromium, and the report's memory on the scale of the official set.
test-report:
	$(CARGO) test --workspace --locked --test report -- --ignored

# `run --slurm` on a Slurm of its own, on loopback. Needs slurmctld, slurmd, slurm-client and munge.
test-slurm:
	$(CARGO) test --workspace --locked --test running -- --ignored slurm::

# What to copy into a start-kit, to submit with the kit's own main.cpp.
startkit:
	$(CARGO) rustc $(BUILD) --lib --crate-type staticlib --no-default-features --features c-api
	mkdir -p dist/startkit
	cp src/c_api/subgoal.h src/c_api/startkit/* dist/startkit
	strip -S -o dist/startkit/libsubgoal.bin "$(BUILT)/libsubgoal.a"

VERSION = $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
RELEASE = subgoal-$(VERSION)-$(shell rustc --print host-tuple)

# The release archive. Its executable is static, so it and its submissions run on any Linux.
dist: startkit
	$(CARGO) rustc $(BUILD) --bin subgoal -- -C target-feature=+crt-static -C strip=symbols
	rm -rf dist/$(RELEASE)
	mkdir -p dist/$(RELEASE)/completions
	cp -R "$(BUILT)/subgoal" dist/startkit docs $(wildcard README.md results) LICENSE-* dist/$(RELEASE)
	"$(BUILT)/subgoal" completions bash > dist/$(RELEASE)/completions/subgoal.bash
	"$(BUILT)/subgoal" completions zsh > dist/$(RELEASE)/completions/_subgoal
	"$(BUILT)/subgoal" completions fish > dist/$(RELEASE)/completions/subgoal.fish
	tar -C dist -czf dist/$(RELEASE).tar.gz $(RELEASE)

# The archive's C interface and Entry.cpp, and submissions in a bare root. Needs g++ and unshare.
test-dist: dist
	ARCHIVE=dist/$(RELEASE).tar.gz $(SHIPPING) dist::

# `cargo install` from the last commit and from the packages.
test-install:
	$(SHIPPING) install::

# The manual's links, and each `sh` block of the README, in a folder that holds what DATA holds.
test-manual:
	DATA="$(DATA)" PROFILE=$(PROFILE) $(SHIPPING) manual::

# make test-dialects DATA=dialects
test-dialects:
	DATA="$(DATA)" $(CARGO) test --workspace --locked --test files -- --ignored dialects::

# make fuzz TARGET=scenario [SECONDS=600]. Needs cargo-fuzz.
TARGET ?= map
SECONDS ?= 120
SAMPLES = gppc/tests/inputs/samples

fuzz:
	mkdir -p fuzz/corpus/$(TARGET)
	git archive -o fuzz/corpus/$(TARGET)/samples.zip HEAD:$(SAMPLES)
	git archive -o fuzz/corpus/$(TARGET)/samples.tar HEAD:$(SAMPLES) hook.map hook.map.scen
	$(CARGO) fuzz run --dev --sanitizer none $(TARGET) fuzz/corpus/$(TARGET) $(SAMPLES) fuzz/seeds \
		-- -max_total_time=$(SECONDS) -max_len=4096 -timeout=20 -dict=fuzz/words.dict

# make growth [ONLY="maze queries ch-sg"]
growth:
	$(CARGO) bench $(BUILD) --bench growth -- $(ONLY)

# Writes the files of this version that later ones must open. Run it just before a release.
.PHONY: fixtures
fixtures:
	$(SHIPPING) fixtures::write

# make official DATA=gppc-2014 [ENTRIES="ch-sg hl-sg"]
official:
	$(SUBGOAL) run "$(DATA)" $(ENTRIES:%=--entry %)

# make bench DATA=gppc-2014 [ENTRIES=hl-sg] [PEER=path/to/run] [SAMPLE=300]
SPEED_SET = ca_caverns1 lt_0_lowtown w_woundedcoast orz100d orz900d BigGameHunters \
	AcrosstheCape Aurora maze-400-4 maze-1400-14 room-400-40 random-400-33
BASELINE = $(if $(PEER),exec:$(PEER),astar)
# Queries a map; empty for all, which would take A* many minutes.
SAMPLE ?= $(if $(PEER),,300)

bench:
	$(SUBGOAL) run $(SPEED_SET:%="$(DATA)/%.map.scen") $(SAMPLE:%=--sample %) --repeat 3 --rebuild \
		--baseline "$(BASELINE)" $(ENTRIES:%=--entry %)

# The lattices' component counts and reference lengths: make test-lattice DATA=lattice [SAMPLE=]
.PHONY: test-lattice bench-lattice bench-lattice-large
test-lattice:
	DATA="$$(realpath "$(DATA)")" SAMPLE=$(SAMPLE) \
		$(CARGO) test --workspace --locked --test lattice -- --ignored

UNICYCLE = --mprim "$(DATA)/unicycle_noturninplace.mprim" --baseline lattice-astar --rebuild

bench-lattice:
	$(SUBGOAL) run "$(DATA)/arena2-unicycle.scen" $(UNICYCLE) $(SAMPLE:%=--sample %) --repeat 3 \
		--entry lattice-sg --entry lattice-scsg

# All 200 queries on 7.6 million states, which takes minutes.
bench-lattice-large:
	$(SUBGOAL) run "$(DATA)/Aurora-unicycle.scen" $(UNICYCLE) --entry lattice-scsg

# make official-anyangle DATA=anyangle [MESHES=meshes/scene_mp_2p_01.mesh.scen]
.PHONY: official-anyangle bench-anyangle bench-bounded
EUCLIDEAN_SET = ca_caverns1 lt_0_lowtown w_woundedcoast orz100d orz900d BigGameHunters \
	AcrosstheCape maze-400-4 room-400-40 random-100-33
EUCLIDEAN_MAPS = $(EUCLIDEAN_SET:%="$(DATA)/%.map.scen")

# The oracle confirms some of the paths that are longer than the shortest, which is slow on meshes.
official-anyangle:
	$(SUBGOAL) run "$(DATA)" $(MESHES) --rebuild $(addprefix --entry ,polyanya eps hl-vg)
	$(SUBGOAL) run "$(DATA)" --rebuild --entry seps --entry cpe

# make bench-anyangle DATA=anyangle [PEER=path/to/run]
bench-anyangle:
	$(SUBGOAL) run $(EUCLIDEAN_MAPS) --repeat 3 --rebuild \
		--baseline "$(if $(PEER),exec:$(PEER),polyanya)" $(addprefix --entry ,polyanya eps hl-vg)

# make bench-bounded DATA=anyangle [DELTAS="8 4 2 1"]
DELTAS ?= 8

bench-bounded:
	$(SUBGOAL) run $(EUCLIDEAN_MAPS) --repeat 3 --baseline eps \
		--entry seps:epsilon=32 --entry seps:ratio=1.08 $(DELTAS:%=--entry cpe:delta=%)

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

include results/results.mk
