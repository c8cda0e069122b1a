# Short names for the everyday commands.

CARGO ?= cargo
# PROFILE=dev shares the build of `make test`, and saves minutes where speed does not matter.
# PROFILE=quick is release speed, with symbols for a profiler.
PROFILE ?= release
BUILD = --locked --profile $(PROFILE)
BUILT = $(or $(CARGO_TARGET_DIR),target)/$(PROFILE:dev=debug)
SUBGOAL = $(CARGO) run --quiet $(BUILD) --

# A folder of maps and scenarios, and what to run on it.
DATA ?= $(error give the folder of maps and scenarios as DATA=FOLDER)
ENTRIES ?= ch-sg

.PHONY: demo test lint lint-foreign doc official startkit dist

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
	tsc --noEmit --allowJs --checkJs --strict --target es2020 gppc/harness/templates/page.js
	NODE_PATH=/usr/share/nodejs eslint --format unix --no-eslintrc \
		--config gppc/harness/templates/eslintrc.json gppc/harness/templates/page.js
	NODE_PATH=/usr/share/nodejs eslint --format unix --no-eslintrc --env node \
		--config gppc/harness/templates/eslintrc.json tests/platforms/run.js
	shellcheck .ci/run src/cli/submit/*.sh src/c_api/startkit/compile.sh
	cppcheck --quiet --error-exitcode=1 --enable=warning,portability -I src/c_api \
		src/c_api/startkit/Entry.cpp tests/shipping/c_interface.c tests/shipping/kit_driver.c

doc:
	RUSTDOCFLAGS="-D warnings" $(CARGO) doc --workspace --no-deps --locked

# make official DATA=gppc-2014 [ENTRIES="ch-sg hl-sg"]
official:
	$(SUBGOAL) run "$(DATA)" $(ENTRIES:%=--entry %)

# What to copy into a start-kit, to submit with the kit's own main.cpp.
startkit:
	$(CARGO) rustc $(BUILD) --lib --crate-type staticlib --no-default-features --features c-api
	mkdir -p dist/startkit
	cp src/c_api/subgoal.h src/c_api/startkit/* dist/startkit
	strip -S -o dist/startkit/libsubgoal.bin "$(BUILT)/libsubgoal.a"

VERSION = $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
RELEASE = subgoal-$(VERSION)-$(shell rustc --print host-tuple)

# Appends a file to the archive's executable, as harness::attachments reads it.
attach = (printf '\nsubgoal attachment %s\n' $1 && cat $2) >> dist/$(RELEASE)/subgoal

# The Python wheel, and the release archive. Its executable is static, so it and its submissions run on any Linux. For the
# dynamic track it has two attachments: the entries' shared library, and a driver that can load one.
dist: startkit wheel
	$(CARGO) rustc $(BUILD) --bin subgoal -- -C target-feature=+crt-static -C strip=symbols
	$(CARGO) rustc $(BUILD) --package subgoal-harness --example driver -- -C strip=symbols
	"$(BUILT)/subgoal" build-library dist/library
	rm -rf dist/$(RELEASE)
	mkdir -p dist/$(RELEASE)/completions
	cp -R "$(BUILT)/subgoal" dist/startkit docs $(wildcard README.md results) LICENSE-* dist/$(RELEASE)
	$(call attach,driver,"$(BUILT)/examples/driver")
	$(call attach,library,dist/library)
	"$(BUILT)/subgoal" completions bash > dist/$(RELEASE)/completions/subgoal.bash
	"$(BUILT)/subgoal" completions zsh > dist/$(RELEASE)/completions/_subgoal
	"$(BUILT)/subgoal" completions fish > dist/$(RELEASE)/completions/subgoal.fish
	tar -C dist -czf dist/$(RELEASE).tar.gz $(RELEASE)

include benches/benchmarks.mk tests/checks.mk results/results.mk
include bindings/python/python.mk tests/platforms/platforms.mk
