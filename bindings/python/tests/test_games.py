"""Editing as a game uses it: copies, forks, Ctrl-C, refused edits and refused memory."""

import copy
import multiprocessing
import pickle
import signal
import subprocess
import sys
import threading
import time

import numpy as np
import pytest
from oracle import free_cells, noise

import subgoal

COPIES = [copy.copy, copy.deepcopy, lambda planner: pickle.loads(pickle.dumps(planner))]
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs fork and its limits")
forks = pytest.mark.filterwarnings("ignore:.*fork")


@pytest.mark.parametrize("duplicate", COPIES)
@pytest.mark.parametrize("is_edited", [False, True])
def test_a_copy_is_independent(duplicate, is_edited):
    planner = subgoal.Planner(np.ones((3, 5), bool))
    planner.level = "cellar"
    if is_edited:
        planner.set_cell((4, 2), False)
    other = duplicate(planner)
    assert (other.entry, other.level) == (planner.entry, "cellar")
    assert (other.to_map() == planner.to_map()).all()
    planner.set_rect((2, 0, 1, 3), False)
    other.set_cell((1, 0), False)
    assert planner.distance((0, 0), (4, 0)) is None
    assert planner.distance((0, 0), (1, 0)) == 1
    assert other.distance((0, 0), (4, 0)) == pytest.approx(4 + 2**0.5)


@pytest.mark.parametrize("duplicate", COPIES)
def test_the_planners_of_the_other_tracks_are_copied_too(duplicate):
    free = np.ones((30, 30), bool)
    mesh = subgoal.Mesh([(0, 0), (9, 0), (0, 9)], [[0, 1, 2]])
    for planner, ends in [
        (subgoal.AnyAnglePlanner(free), [(1, 1), (4, 5)]),
        (subgoal.AnyAnglePlanner(mesh), [(0.5, 0.5), (3.5, 4.5)]),
        (subgoal.LatticePlanner(subgoal.LatticeMap(free)), [(9, 9, 0), (14, 9, 0)]),
    ]:
        assert duplicate(planner).distance(*ends) == pytest.approx(5)


@forks
@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_a_planner_goes_to_another_process(method):
    planner = subgoal.Planner(np.ones((2, 3), bool))
    planner.set_cell((1, 0), False)
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert pool.apply_async(planner.distance, [(0, 0), (2, 0)]).get(60) == 4


def status_of_child(work):
    child = multiprocessing.get_context("fork").Process(target=work, daemon=True)
    child.start()
    child.join(60)
    child.kill()
    return child.exitcode


@on_linux
@forks
@pytest.mark.parametrize("busy", ["querying", "editing", "first edits"])
def test_a_child_works_or_raises_whatever_another_thread_was_doing(busy):
    free = noise(0, (128, 128), 0.1)
    planner, cells = subgoal.Planner(free, entry="dynamic-sg:labels=none"), free_cells(free, 0, 60)
    fixed, stop = subgoal.Planner(free, entry="jps"), threading.Event()
    step = {
        "querying": lambda: planner.matrix(cells, cells),
        "editing": lambda: (planner.set_map(~free), planner.set_map(free)),
        "first edits": lambda: copy.copy(fixed).set_cell((0, 0), True),
    }[busy]

    def keep_busy():
        while not stop.is_set():
            step()

    def child():
        new = subgoal.Planner(np.ones((2, 3), bool))
        new.set_cell((1, 0), False)
        assert new.distance((0, 0), (2, 0)) == 4
        try:
            planner.set_rect((0, 0, 2, 1), True)
        except RuntimeError as error:
            sys.exit("forked" not in str(error))
        assert planner.distance((0, 0), (1, 0)) == 1

    thread = threading.Thread(target=keep_busy)
    thread.start()
    try:
        assert [status_of_child(child) for _ in range(6)] == [0] * 6
    finally:
        stop.set()
        thread.join()


@on_linux
@forks
def test_a_child_finishes_improving_though_labels_were_being_built():
    planner = subgoal.Planner(noise(0, (128, 128), 0.1))
    planner.set_rect((9, 0, 2, 99), False)
    assert not planner.improve(1000)

    def child():
        while not planner.improve(0.05):
            time.sleep(0.01)

    assert status_of_child(child) == 0


@pytest.mark.parametrize("call", ["matrix", "nearest", "distances"])
def test_ctrl_c_stops_a_query_that_would_take_hours(call):
    free = np.ones((700, 700), bool)
    free[:, -2] = False
    planner, far = subgoal.Planner(free, entry="astar"), np.tile([699, 0], (10**6, 1))
    starts = {"matrix": [(0, 0)], "nearest": (0, 0), "distances": 0 * far}[call]
    signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.5, signal.raise_signal, [signal.SIGINT])
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        getattr(planner, call)(starts, far)
    timer.join()
    assert planner.distance((0, 0), (1, 0)) == 1


@pytest.mark.parametrize(
    "edit",
    [
        lambda planner: planner.set_cell((2, 0), np.inf),
        lambda planner: planner.set_cell((2, 0), 100),
        lambda planner: planner.set_cell((2, 0), np.nan),
        lambda planner: planner.set_rect((2, 0, 1, 1), -1),
        lambda planner: planner.set_rect((2, 0, 1, 1), "no"),
        lambda planner: planner.set_rect((2, 0, 9, 1), True),
        lambda planner: planner.set_cell((9, 0), True),
        lambda planner: planner.set_map([[True]]),
    ],
)
def test_a_refused_edit_leaves_the_planner_as_it_was(edit):
    free = np.array([[1, 1, 0, 1]], bool)
    planner = subgoal.Planner(free)
    with pytest.raises(ValueError, match=r"cell|map"):
        edit(planner)
    assert planner.entry == "hl-sg"
    assert (planner.to_map() == free).all()


def test_a_masked_cell_is_blocked_in_an_edit():
    planner = subgoal.Planner(np.ones((1, 4), bool))
    planner.set_map(np.ma.array([[1, 1, 1, 1]], mask=[[0, 1, 0, 0]]))
    planner.set_cell((2, 0), np.ma.masked)
    planner.set_cell((3, 0), np.ma.array(True, mask=True))
    assert planner.to_map().tolist() == [[True, False, False, False]]


@pytest.mark.parametrize("scale", [1, 10**12, 1e200])
def test_a_far_goal_keeps_its_direction(scale):
    planner = subgoal.Planner([[1, 1, 1], [1, 1, 0], [1, 1, 0]])
    assert planner.path_towards((0, 0), (300_000 * scale, 100_000 * scale))[-1].tolist() == [2, 0]
    with pytest.raises(ValueError, match=r"\(0.5, 70000\)"):
        planner.path_towards((0, 0), (0.5, 70_000))


def test_slow_queries_of_hl_sg_let_other_threads_run():
    free = noise(0, (256, 256), 0.1)
    # The budget leaves it no labels, so it searches.
    planner, (start, goal) = subgoal.Planner(free, budget=0.8), free_cells(free, 0, 2)
    interval, go, ran = sys.getswitchinterval(), threading.Event(), []
    other = threading.Thread(target=lambda: ran.append(go.wait()))
    sys.setswitchinterval(100)
    try:
        other.start()
        go.set()
        deadline = time.monotonic() + 10
        while not ran and time.monotonic() < deadline:
            planner.distance(start, goal)
        assert ran == [True]
    finally:
        sys.setswitchinterval(interval)
        other.join()


@on_linux
def test_refused_memory_raises():
    script = """
import resource, numpy, subgoal
planner = subgoal.Planner(numpy.ones((2560, 2560), bool), entry="jps")
planner.set_rect((100, 100, 2400, 2400), False)
planner.set_cell((1, 0), False)
held = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (held + 30_000_000, resource.RLIM_INFINITY))
try:
    planner.distance((0, 0), (2, 0))
except MemoryError as error:
    print(error)
resource.setrlimit(resource.RLIMIT_AS, (resource.RLIM_INFINITY,) * 2)
print(planner.distance((0, 0), (2, 0)))
"""
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert ended.stdout == "the system refused 79 MB of memory for a search\n4.0\n", ended.stderr
