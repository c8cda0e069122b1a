# Measures the frontiers, and puts their plots and tables in results/<part>/.
#
#   make results DATA=FOLDER [PEERS=FOLDER]
#
# DATA holds gppc-2014/, anyangle/ and lattice/, and PEERS holds start-kit executables. Each part is
# also a target: results-official, results-speed, results-anyangle, results-lattice. The rows of
# each query and report.html stay in target/results/<part>/. RESUME=1 carries on after a kill.

# Queries a map; empty for all of them.
OFFICIAL_SAMPLE ?=
SPEED_SAMPLE ?= 100
ANYANGLE_SAMPLE ?=
LATTICE_SAMPLE ?= 200
REPEAT ?= 1

# Speed-ups are over the first entry of a part.
OFFICIAL_ENTRIES ?= ch-sg sg 2-sg jp ch-jp hl-sg hl-sg:budget=64 hl-sg:budget=128
SPEED_ENTRIES ?= astar jps jps-plus sg jp 2-sg n-sg ch-gppc ch r-ch r-ch-sg ch-sg ch-jp hl-sg
ANYANGLE_ENTRIES ?= polyanya eps seps cpe hl-vg
LATTICE_ENTRIES ?= lattice-astar lattice-astar:weight=2 lattice-sg lattice-scsg

SPEED_PEERS ?= Warthog-Astar Warthog-JPS2 Warthog-JPSplus subgoal-fast SGCH-JPD
ANYANGLE_PEERS ?= RayScan

OFFICIAL_INPUTS ?= data/gppc-2014
SPEED_INPUTS ?= $(SPEED_SET:%=data/gppc-2014/%.map.scen)
ANYANGLE_INPUTS ?= data/anyangle/*.map.scen
LATTICE_INPUTS ?= data/lattice/arena2-unicycle.scen --mprim data/lattice/unicycle_noturninplace.mprim

RUNS = $(or $(CARGO_TARGET_DIR),target)/results

# The entries and peers of the part whose variables start with $(1).
peers_of = $(if $(PEERS),$(foreach peer,$($(1)_PEERS),$(if $(wildcard $(PEERS)/$(peer)),$(peer))))
contenders = $(addprefix --entry ,$($(1)_ENTRIES) $(addprefix exec:peers/,$(call peers_of,$(1))))

# Runs part $(1), whose variables start with $(2). Links stand for the folders, so that
# the published commands hold no path of this computer. Failures are published too.
define measure
	$(if $(RESUME),,rm -rf "$(RUNS)/$(1)")
	cd "$(RUNS)" && { ./subgoal run $($(2)_INPUTS) $(call contenders,$(2)) --repeat $(REPEAT) \
		$(addprefix --sample ,$($(2)_SAMPLE)) --out $(1) || test $$? = 1; }
	"$(RUNS)/subgoal" report "$(RUNS)/$(1)" > /dev/null || test $$? = 1
	rm -rf results/$(1) && mkdir results/$(1)
	cd "$(RUNS)/$(1)" && cp *.svg *.md *-entries.csv *-maps.csv "$(CURDIR)/results/$(1)"
endef

.PHONY: results results-links results-official results-speed results-anyangle results-lattice
.NOTPARALLEL:

results: results-speed results-anyangle results-lattice results-official

results-links:
	test -d "$(DATA)"
	$(CARGO) build $(BUILD) --bin subgoal
	mkdir -p "$(RUNS)"
	cp -f "$(BUILT)/subgoal" "$(RUNS)"
	ln -sfn "$$(realpath "$(DATA)")" "$(RUNS)/data"
	$(if $(PEERS),ln -sfn "$$(realpath "$(PEERS)")" "$(RUNS)/peers")

results-official: results-links
	$(call measure,official,OFFICIAL)

results-speed: results-links
	$(call measure,speed,SPEED)

results-anyangle: results-links
	$(call measure,anyangle,ANYANGLE)

results-lattice: results-links
	$(call measure,lattice,LATTICE)
