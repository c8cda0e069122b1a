# Short names for the everyday commands.

CARGO ?= cargo
SUBGOAL = $(CARGO) run --quiet --release --locked --

# A folder of maps and scenarios, and what to run on it.
DATA ?= $(error give the folder of maps and scenarios as DATA=FOLDER)
ENTRIES ?= ch-sg

.PHONY: demo test lint doc official bench

demo:
	$(SUBGOAL) demo

test:
	$(CARGO) test --workspace --locked

lint:
	$(CARGO) fmt --all --check
	$(CARGO) clippy --workspace --all-targets --locked -- -D warnings
	$(CARGO) clippy --package subgoal --no-default-features --locked -- -D warnings

doc:
	RUSTDOCFLAGS="-D warnings" $(CARGO) doc --workspace --no-deps --locked

# make official DATA=gppc-2014 [ENTRIES="ch-sg hl-sg"]
official:
	$(SUBGOAL) run "$(DATA)" $(ENTRIES:%=--entry %)

# make bench DATA=gppc-2014 [ENTRIES=hl-sg] [PEER=path/to/run]
SPEED_SET = ca_caverns1 lt_0_lowtown w_woundedcoast orz100d orz900d BigGameHunters \
	AcrosstheCape Aurora maze-400-4 maze-1400-14 room-400-40 random-400-33
BASELINE = $(if $(PEER),exec:$(PEER),astar)
SAMPLE ?= 300

bench:
	$(SUBGOAL) run $(SPEED_SET:%="$(DATA)/%.map.scen") --sample $(SAMPLE) --repeat 3 \
		--entry "$(BASELINE)" $(ENTRIES:%=--entry %)
