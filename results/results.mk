# Measures the frontiers, and puts their plots and tables in results/.
#
#   make results DATA=FOLDER [PEERS=FOLDER]
#
# DATA holds gppc-2014/, anyangle/ and lattice/. PEERS holds start-kit executables: other people's,
# and classic-kit and anyangle-kit, which are the two kits built with this version's `make startkit`.
# Our entries race the peers inside those, so that one loop times both sides.
#
# The rows of each query and report.html stay in target/results/. RESUME=1 carries on after a kill.
# Each part is also a target, such as results-peers, and has a folder of results/:
#   peers         all queries of the speed set
#   speed         adds A* and the hierarchies on cells to those, on a sample
#   official      the whole official set
#   dissertation  the slower entries, on every tenth query of that set
#   anyangle
#   lattice
PARTS = peers speed official dissertation anyangle lattice

# Queries a map, where it is not all of them.
speed_sample ?= 200

# Timed passes, where there is more than one.
peers_repeat ?= 3
anyangle_repeat ?= 3

# Speed-ups are over the first entry.
peers_entries ?= $(call peers,SGCH-JPD Warthog-JPS2 Warthog-JPSplus subgoal-fast) jps jps-plus sg jp \
	2-sg n-sg r-ch-sg ch-sg ch-jp hl-sg:budget=12 hl-sg:cells=all hl-sg tree-sg
speed_entries ?= astar ch-gppc ch r-ch $(call peers,Warthog-Astar)
official_entries ?= ch-sg hl-sg:budget=64 hl-sg tree-sg
dissertation_entries ?= ch-sg ch-jp n-sg r-ch-sg 2-sg jp sg jps-plus jps
anyangle_entries ?= $(call peers,RayScan) polyanya eps seps:epsilon=32 seps:ratio=1.08 cpe hl-vg
lattice_entries ?= lattice-astar $(addprefix lattice-astar:weight=,1.5 2 3) \
	lattice-astar:heuristic=grid $(foreach w,2 3,lattice-astar:heuristic=grid,weight=$(w)) \
	lattice-sg lattice-sg:spanner=1.5 lattice-scsg lattice-scsg:shortcuts=0

peers = $(if $(PEERS),$(addprefix exec:rivals/,$(notdir $(wildcard $(1:%=$(PEERS)/%)))))
in_kit = $(if $(PEERS),--kit rivals/$1-kit)

peers_inputs ?= $(SPEED_SET:%=data/gppc-2014/%.map.scen) $(call in_kit,classic)
speed_inputs ?= $(peers_inputs)
official_inputs ?= data/gppc-2014
dissertation_inputs ?= tenth --maps data/gppc-2014
anyangle_inputs ?= data/anyangle/*.map.scen $(call in_kit,anyangle)
lattice_inputs ?= data/lattice/arena2-unicycle.scen \
	--mprim data/lattice/unicycle_noturninplace.mprim

# The part that another is compared with, which must have run first.
speed_beside = peers

RUNS = $(or $(CARGO_TARGET_DIR),target)/results

.PHONY: results results-links results-tenth $(PARTS:%=results-%)
.NOTPARALLEL:

results: $(PARTS:%=results-%)

# Links stand for the folders, so that the published commands hold no path of this computer.
results-links:
	test -d "$(DATA)"
	$(CARGO) build $(BUILD) --bin subgoal
	mkdir -p "$(RUNS)"
	cp -f "$(BUILT)/subgoal" "$(RUNS)"
	ln -sfn "$$(realpath "$(DATA)")" "$(RUNS)/data"
	$(if $(PEERS),ln -sfn "$$(realpath "$(PEERS)")" "$(RUNS)/rivals")

# Unlike --sample, this keeps each map's share of the queries, and so of a mean over them.
results-dissertation: results-tenth
results-tenth: results-links
	cd "$(RUNS)" && mkdir -p tenth && for scenario in data/gppc-2014/*.scen; do \
		awk 'NR == 1 || NR % 10 == 6' "$$scenario" > "tenth/$${scenario##*/}"; done

# An entry's failure, status 1, is a result too: it is published, and then fails the target.
$(PARTS:%=results-%): results-%: results-links
	$(foreach part,$($*_beside),test -d "$(RUNS)/$(part)" &&) true
	$(if $(RESUME),,rm -rf "$(RUNS)/$*")
	cd "$(RUNS)" && { ./subgoal run $($*_inputs) $($*_entries:%=--entry %) \
		$($*_repeat:%=--repeat %) $($*_sample:%=--sample %) --out $* || test $$? = 1; }
	rm -rf "$(RUNS)/$*/indexes" "$(RUNS)/$*-report" results/$* && mkdir results/$*
	cd "$(RUNS)" && { ./subgoal report $* $($*_beside) --out $*-report; status=$$?; } && \
		cd $*-report && cp *.svg *.md *-entries.csv *-maps.csv "$(CURDIR)/results/$*" && \
		exit $$status
