# Races between entries. Run nothing else meanwhile.

.PHONY: bench bench-anyangle bench-bounded bench-dynamic bench-earlier bench-editing bench-lattice bench-lattice-large bench-library bench-robots growth

# make bench DATA=gppc-2014 [ENTRIES=hl-sg] [PEER=path/to/run KIT=path/to/our/run] [SAMPLE=300]
SPEED_SET = ca_caverns1 lt_0_lowtown w_woundedcoast orz100d orz900d BigGameHunters \
	AcrosstheCape Aurora maze-400-4 maze-1400-14 room-400-40 random-400-33
BASELINE = $(if $(PEER),exec:$(PEER),astar)
IN_KIT = $(if $(KIT),--kit "$(KIT)")
# Queries a map; empty for all, which would take A* many minutes.
SAMPLE ?= $(if $(PEER),,300)

bench:
	$(SUBGOAL) run $(SPEED_SET:%="$(DATA)/%.map.scen") $(SAMPLE:%=--sample %) --repeat 3 --rebuild \
		$(IN_KIT) --baseline "$(BASELINE)" $(ENTRIES:%=--entry %)

EUCLIDEAN_SET = ca_caverns1 lt_0_lowtown w_woundedcoast orz100d orz900d BigGameHunters \
	AcrosstheCape maze-400-4 room-400-40 random-100-33
EUCLIDEAN_MAPS = $(EUCLIDEAN_SET:%="$(DATA)/%.map.scen")

# make bench-anyangle DATA=anyangle [PEER=path/to/run KIT=path/to/our/run]
bench-anyangle:
	$(SUBGOAL) run $(EUCLIDEAN_MAPS) --repeat 3 --rebuild $(IN_KIT) \
		--baseline "$(if $(PEER),exec:$(PEER),polyanya)" $(addprefix --entry ,polyanya eps hl-vg)

# make bench-bounded DATA=anyangle [DELTAS="8 4 2 1"]
DELTAS ?= 8

bench-bounded:
	$(SUBGOAL) run $(EUCLIDEAN_MAPS) --repeat 3 --baseline eps \
		--entry seps:epsilon=32 --entry seps:ratio=1.08 $(DELTAS:%=--entry cpe:delta=%)

# make bench-dynamic DATA=dynamic EARLIER=path/to/an/earlier/subgoal
EARLIER ?= $(error give an earlier release's executable as EARLIER=FILE)

bench-dynamic:
	$(CARGO) bench $(BUILD) --bench dynamic -- "$(EARLIER)" "$(DATA)"/*/*.scen

# make bench-earlier DATA=FOLDER EARLIER=path/to/an/earlier/subgoal [RACES=speed]
# DATA holds gppc-2014/ and anyangle/. A race is their entry, our entry and the scenarios.
RACES ?= speed trees anyangle official
speed_race = hl-sg hl-sg $(SPEED_SET:%="$(DATA)/gppc-2014/%.map.scen")
trees_race = hl-sg tree-sg $(SPEED_SET:%="$(DATA)/gppc-2014/%.map.scen")
anyangle_race = hl-vg hl-vg $(EUCLIDEAN_SET:%="$(DATA)/anyangle/%.map.scen")
official_race = hl-sg hl-sg "$(DATA)"/gppc-2014/*.scen

bench-earlier:
	set -e; $(foreach race,$(RACES),$(CARGO) bench $(BUILD) --bench earlier -- "$(EARLIER)" $($(race)_race);)

bench-editing:
	$(CARGO) bench $(BUILD) --bench editing

UNICYCLE = --mprim "$(DATA)/unicycle_noturninplace.mprim" --baseline lattice-astar --rebuild

bench-lattice:
	$(SUBGOAL) run "$(DATA)/arena2-unicycle.scen" $(UNICYCLE) $(SAMPLE:%=--sample %) --repeat 3 \
		$(addprefix --entry lattice-,sg sg:heuristic=euclidean scsg scsg:ratio=1.1 scsg:heuristic=euclidean \
		scsg:bound=125,refine=125,highways=0,spanner=1,shortcuts=0,heuristic=euclidean)

# All 200 queries on 7.6 million states, which takes minutes.
bench-lattice-large:
	$(SUBGOAL) run "$(DATA)/Aurora-unicycle.scen" $(UNICYCLE) --entry lattice-scsg

# make bench-robots DATA=robots [ROBOT_MAPS=caves] [SEED=3]
ROBOT_MAPS ?= caves depot
SEED ?= 3
ROBOTS = $(or $(CARGO_TARGET_DIR),target)/robots
caves_problem = caves --size 128 --queries 200 --out $(ROBOTS)
depot_problem = scenario "$(DATA)/depot.yaml" --queries 40 --out $(ROBOTS)/depot.scen

bench-robots:
	set -e; for vehicle in "$(DATA)"/*.mprim "$(DATA)"/*.json; do echo "$$vehicle"; \
		rm -rf $(ROBOTS); mkdir -p $(ROBOTS); \
		$(foreach map,$(ROBOT_MAPS),$(SUBGOAL) generate $($(map)_problem) --seed $(SEED) --mprim "$$vehicle";) \
		$(SUBGOAL) run $(ROBOTS) --maps "$(DATA)" --mprim "$$vehicle" --rebuild --out $(ROBOTS)/out \
			--entry lattice-scsg --baseline lattice-astar --repeat 3 --json; \
	done

# make bench-library DATA=gppc-2014 [ONLY="queries memory cancelling"]
bench-library:
	$(CARGO) bench $(BUILD) --no-default-features --bench library -- "$(DATA)/Aurora.map" $(ONLY)

# make growth [ONLY="maze queries ch-sg"] [EARLIER=path/to/an/earlier/subgoal DATA=FOLDER]
growth:
	$(CARGO) bench $(BUILD) --bench growth -- $(ONLY)
