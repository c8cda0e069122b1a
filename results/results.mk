# Measures the frontiers, and puts their plots and tables in results/.
#
#   make results DATA=FOLDER [PEERS=FOLDER]
#
# DATA holds gppc-2014/, anyangle/ and lattice/, and PEERS holds start-kit executables. The rows of
# each query and report.html stay in target/results/. RESUME=1 carries on after a kill.
#
# Each part is also a target, such as results-speed:
#   speed     all queries of the speed set, into results/speed/
#   cells     adds A* and the hierarchies on cells to those, on a sample
#   official  the whole official set, into results/official/
#   slower    adds the slower subgoal entries to those
#   jumps     adds jump point search to those
#   anyangle  into results/anyangle/
#   lattice   into results/lattice/
PARTS = speed cells official slower jumps anyangle lattice

# Queries a map; empty for all of them.
speed_sample ?=
cells_sample ?= 200
official_sample ?=
slower_sample ?=
jumps_sample ?=
anyangle_sample ?=
lattice_sample ?= 300

# Timed passes, where there is more than one.
speed_repeat ?= 3
anyangle_repeat ?= 3

# Speed-ups are over the first entry.
speed_entries ?= jps jps-plus sg jp 2-sg n-sg r-ch-sg ch-sg ch-jp \
	hl-sg:budget=12 hl-sg:budget=24 hl-sg:cells=all hl-sg $(call peers,$(GRID_PEERS))
cells_entries ?= astar ch-gppc ch r-ch $(call peers,Warthog-Astar)
official_entries ?= ch-sg ch-jp hl-sg:budget=64 hl-sg:budget=128 hl-sg
slower_entries ?= sg jp 2-sg n-sg r-ch-sg
jumps_entries ?= jps jps-plus
anyangle_entries ?= $(call peers,RayScan) polyanya eps seps:epsilon=32 seps:ratio=1.08 cpe hl-vg
lattice_entries ?= lattice-astar $(addprefix lattice-astar:weight=,1.5 2 3) \
	lattice-astar:heuristic=grid $(foreach w,2 3,lattice-astar:heuristic=grid,weight=$(w)) \
	lattice-sg lattice-sg:spanner=1.5 lattice-scsg lattice-scsg:shortcuts=0

GRID_PEERS ?= Warthog-JPS2 Warthog-JPSplus subgoal-fast SGCH-JPD
peers = $(if $(PEERS),$(addprefix exec:peers/,$(notdir $(wildcard $(1:%=$(PEERS)/%)))))

speed_inputs ?= $(SPEED_SET:%=data/gppc-2014/%.map.scen)
cells_inputs ?= $(speed_inputs)
official_inputs ?= data/gppc-2014
slower_inputs ?= $(official_inputs)
jumps_inputs ?= $(official_inputs)
anyangle_inputs ?= data/anyangle/*.map.scen
lattice_inputs ?= data/lattice/arena2-unicycle.scen \
	--mprim data/lattice/unicycle_noturninplace.mprim

# The parts that another is compared with, which must have run first, and where a part is published.
cells_beside = speed
slower_beside = official
jumps_beside = official slower
published = results/$(firstword $($*_beside) $*)

RUNS = $(or $(CARGO_TARGET_DIR),target)/results

.PHONY: results results-links $(PARTS:%=results-%)
.NOTPARALLEL:

results: $(PARTS:%=results-%)

# Links stand for the folders, so that the published commands hold no path of this computer.
results-links:
	test -d "$(DATA)"
	$(CARGO) build $(BUILD) --bin subgoal
	mkdir -p "$(RUNS)"
	cp -f "$(BUILT)/subgoal" "$(RUNS)"
	ln -sfn "$$(realpath "$(DATA)")" "$(RUNS)/data"
	$(if $(PEERS),ln -sfn "$$(realpath "$(PEERS)")" "$(RUNS)/peers")

# An entry's failure, status 1, is a result too: it is published, and then fails the target.
$(PARTS:%=results-%): results-%: results-links
	$(foreach part,$($*_beside),test -d "$(RUNS)/$(part)" &&) true
	$(if $(RESUME),,rm -rf "$(RUNS)/$*")
	cd "$(RUNS)" && { ./subgoal run $($*_inputs) $($*_entries:%=--entry %) \
		$($*_repeat:%=--repeat %) $($*_sample:%=--sample %) --out $* || test $$? = 1; }
	rm -rf "$(RUNS)/$*/indexes" "$(RUNS)/$*-report" $(published) && mkdir $(published)
	cd "$(RUNS)" && { ./subgoal report $* $($*_beside) --out $*-report; status=$$?; } && \
		cd $*-report && cp *.svg *.md *-entries.csv *-maps.csv "$(CURDIR)/$(published)" && \
		exit $$status
