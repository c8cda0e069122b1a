"""The other tracks, the map readers, and saving and loading."""

import errno
import math
import pickle
import warnings

import numpy as np
import pytest
from oracle import free_cells, length, noise

import subgoal

YARD = np.ones((20, 30), bool)
YARD[6:, 14] = False


def test_an_any_angle_path_bends_at_corners_between_any_points():
    planner = subgoal.AnyAnglePlanner(YARD)
    path = planner.path((10.5, 9.25), (20.125, 8))
    assert path.tolist() == [[10.5, 9.25], [14, 6], [15, 6], [20.125, 8]]
    assert planner.distances([path[0]], [path[-1]]) == pytest.approx([length(path)])


def test_a_mesh_comes_from_arrays_or_a_file(tmp_path):
    corners = [(0, 0), (8, 0), (8, 4), (4, 4), (4, 8), (0, 8)]
    planner = subgoal.AnyAnglePlanner(subgoal.Mesh(corners, [[0, 1, 2, 3], [0, 3, 4, 5]]))
    assert planner.path((7.5, 3), (3, 7.5)).tolist() == [[7.5, 3], [4, 4], [3, 7.5]]
    file = tmp_path / "a.mesh"
    file.write_text("mesh\n2\n3 1\n0 0 2 0 -1\n8 0 2 0 -1\n0 8 2 0 -1\n3 0 1 2 -1 -1 -1\n")
    assert subgoal.AnyAnglePlanner(subgoal.Mesh.read(file)).distance((0.5, 1), (3.5, 1)) == 3


def test_a_vehicle_drives_by_its_primitives():
    lattice = subgoal.LatticeMap(YARD, "quarter", radius=0.4)
    planner = subgoal.LatticePlanner(lattice, entry="lattice-astar")
    assert lattice.angles[:2] == pytest.approx([0, math.pi / 2])
    assert planner.distance((2, 3, 0), (22, 3, 0)) == pytest.approx(20)
    assert planner.path((2, 9, 0), (22, 9, 0))[[0, -1]].tolist() == [[2, 9, 0], [22, 9, 0]]
    poses = planner.poses((2, 9, 0), (22, 9, 0))
    assert YARD[poses[:, 1].astype(int), poses[:, 0].astype(int)].all()
    assert poses[-1] == pytest.approx([22.5, 9.5, 0])
    with pytest.raises(subgoal.PointError) as raised:
        planner.path((2, 9, 0), (22, 9, 4))
    assert (raised.value.end, raised.value.fault) == ("goal", "heading")
    with pytest.raises(TypeError, match="LatticeMap"):
        subgoal.LatticePlanner(YARD)


def test_maps_are_read_in_each_format(tmp_path):
    expected = [[True, False, True], [True, True, False]]
    files = {
        "a.map": b"type octile\nheight 2\nwidth 3\nmap\n.@.\n..T\n",
        "a.pgm": b"P5 3 2 255\n\xfe\x00\xfe\xfe\xfe\x00",
        "a.yaml": b"image: a.pgm\nresolution: 0.5\norigin: [1, 2, 0]\nnegate: 0\n"
        b"occupied_thresh: 0.65\nfree_thresh: 0.196\n",
    }
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
        assert subgoal.read_map(tmp_path / name).tolist() == expected
    assert subgoal.read_map(str(tmp_path / "a.map"), passable="T")[1, 2]
    with pytest.warns(UserWarning, match="no effect"):
        subgoal.read_map(tmp_path / "a.pgm", passable="T")
    frame = subgoal.MapFrame(tmp_path / "a.yaml")
    assert (frame.resolution, frame.cell_at(1.6, 2.1)) == (0.5, (1, 1))
    assert frame.to_metres(1.5, 1.5) == (1.75, 2.25)
    lattice = subgoal.LatticeMap(tmp_path / "a.yaml", "quarter", radius=0)
    poses = subgoal.LatticePlanner(lattice).poses((0, 1, 0), (1, 1, 0))
    assert poses[-1] == pytest.approx([1.75, 2.25, 0])
    with pytest.raises(FileNotFoundError, match=r"none\.map"):
        subgoal.read_map(tmp_path / "none.map")
    (tmp_path / "short.map").write_bytes(files["a.map"][:-6])
    with pytest.raises(ValueError, match=r"short\.map"):
        subgoal.read_map(tmp_path / "short.map")


@pytest.mark.parametrize("kind", ["static", "edited", "any-angle", "lattice"])
def test_an_index_is_saved_and_loaded(kind, tmp_path):
    given = free = noise(0, share=0.03)
    points = free_cells(free, 0, 8)
    if kind == "lattice":
        given, points = subgoal.LatticeMap(free, "quarter"), np.pad(points, [(0, 0), (0, 1)])
    classes = {"any-angle": subgoal.AnyAnglePlanner, "lattice": subgoal.LatticePlanner}
    planner = classes.get(kind, subgoal.Planner)(given)
    if kind == "edited":
        planner.set_rect((0, 0, 27, 3), True)
        given = planner.to_map()
    planner.save(tmp_path / "index")
    loaded = type(planner).load(given, tmp_path / "index")
    assert loaded.entry == planner.entry
    np.testing.assert_allclose(loaded.matrix(points, points), planner.matrix(points, points))


def test_an_unfit_index_is_an_error(tmp_path):
    file = tmp_path / "index"
    subgoal.Planner(YARD).save(file)
    with pytest.raises(ValueError, match="another map"):
        subgoal.Planner.load(YARD.T, file)
    file.write_bytes(file.read_bytes()[:-9])
    with pytest.raises(ValueError, match="index"):
        subgoal.Planner.load(YARD, file)
    with pytest.raises(FileNotFoundError):
        subgoal.Planner(YARD).save(tmp_path / "no" / "index")


WALL = np.zeros((3, 5), bool)
WALL[:2, 2] = True


def ros_map(folder, greys, free_thresh=0.196):
    header = f"P5 {greys.shape[1]} {greys.shape[0]} 255\n".encode()
    (folder / "a.pgm").write_bytes(header + greys.astype(np.uint8).tobytes())
    (folder / "a.yaml").write_text(
        "image: a.pgm\nresolution: 0.05\norigin: [1, 2, 0.5]\nnegate: 0\n"
        f"occupied_thresh: 0.65\nfree_thresh: {free_thresh}\n"
    )
    return folder / "a.yaml"


@pytest.mark.parametrize("cells", [np.ones((3, 5), bool), np.where(WALL, np.nan, 1)])
def test_masked_cells_are_blocked_in_every_call(cells):
    masked = np.ma.array(cells, mask=WALL)
    for given in [masked, list(masked)]:
        assert subgoal.Planner(given).distance((0, 0), (4, 0)) == pytest.approx(4 + 8**0.5)
    assert subgoal.AnyAnglePlanner(masked).distance((0, 0), (4, 0)) > 6
    assert (subgoal.for_unit(masked, 1, 1) == ~WALL).all()
    edited = subgoal.Planner(np.ones((3, 5), bool))
    edited.set_map(masked)
    assert (edited.to_map() == ~WALL).all()
    with pytest.raises(subgoal.PointError):
        subgoal.LatticePlanner(subgoal.LatticeMap(masked)).path((2, 0, 0), (4, 0, 0))


@pytest.mark.parametrize(("wall", "free"), [(0, 255), (0, 254), (100, 0), (np.inf, 3), (0.1, 0.9)])
def test_the_comparison_that_is_advised_fits_the_values(wall, free):
    grid = np.where(WALL, wall, free)
    with pytest.raises(ValueError, match=f"holds .*{free}.*pass a comparison") as raised:
        subgoal.Planner(grid)
    advice = str(raised.value).split("`")[1]
    assert (eval(advice, {"grid": grid, "np": np}) == ~WALL).all()


def test_an_array_past_the_limit_is_refused_before_its_values_are_looked_at():
    with pytest.raises(ValueError, match="beyond the limit"):
        subgoal.Planner(np.broadcast_to(7.0, (10**6, 10**6)))


def test_a_far_point_is_quoted_as_it_was_given():
    planner = subgoal.Planner(~WALL)
    for query in [planner.path, lambda start, goal: planner.distances([start], [goal])]:
        with pytest.raises(subgoal.PointError, match=r"the goal \(300000, 1\) is off the map"):
            query((0, 0), (300000, 1))


def test_an_array_with_a_frame_is_as_its_file(tmp_path):
    greys = np.full((40, 70), 254)
    greys[:14, 35] = greys[26:, 35] = 0
    file = ros_map(tmp_path, greys)
    free, frame = subgoal.read_map(file), subgoal.MapFrame(file)

    def through_door(lattice):
        planner = subgoal.LatticePlanner(pickle.loads(pickle.dumps(lattice)), entry="lattice-astar")
        return planner.distance((15, 20, 0), (55, 20, 0))

    lopsided = [[0.1, 0.32], [0.1, -0.1], [-0.1, -0.1], [-0.1, 0.32]]
    for footprint, expected in [(0.35, None), (0.25, 40), (lopsided, 40), (str(lopsided), 40)]:
        assert through_door(subgoal.LatticeMap(file, footprint=footprint)) == expected
        assert through_door(subgoal.LatticeMap(free, footprint=footprint, frame=frame)) == expected
    with pytest.warns(UserWarning, match="taken in cells; give `frame="):
        subgoal.LatticeMap(free, footprint=0.35)
    with pytest.raises(ValueError, match="give `footprint` or `radius`, not both"):
        subgoal.LatticeMap(file, footprint=0.35, radius=1)
    with pytest.raises(TypeError, match="`footprint` is a radius"):
        subgoal.LatticeMap(file, footprint=[0.4, 0.3])


def test_a_state_is_found_in_the_frame_of_the_poses(tmp_path):
    lattice = subgoal.LatticeMap(ros_map(tmp_path, np.full((40, 40), 254)))
    start, goal = lattice.state_at(1.1, 2.7, 0.5), lattice.state_at(1.4, 3.6, 0.5 + math.pi / 2)
    poses = subgoal.LatticePlanner(lattice, entry="lattice-astar").poses(start, goal)
    assert poses[-1] == pytest.approx([1.4, 3.6, 0.5 + math.pi / 2], abs=0.04)


def test_warnings_name_keywords(tmp_path):
    file = ros_map(tmp_path, np.array([[254, 205]]), free_thresh=0.25)
    with pytest.warns(UserWarning, match="`unknown_is_free=False`") as caught:
        assert subgoal.read_map(file).all()
    assert caught[0].filename == __file__
    assert subgoal.read_map(file, unknown_is_free=False).tolist() == [[True, False]]
    np.save(tmp_path / "a.npy", np.asfortranarray(WALL, ">f4"))
    with pytest.warns(UserWarning, match='`passable="1"`'):
        assert (subgoal.read_map(tmp_path / "a.npy") == ~WALL).all()


def test_polygons_that_meet_at_equal_points_are_joined_on_request():
    vertices, polygons = [(0, 0), (4, 0), (4, 4), (0, 0), (4, 4), (0, 4)], [[0, 1, 2], [3, 4, 5]]
    with pytest.warns(UserWarning, match="`join=True`"):
        apart = subgoal.Mesh(vertices, polygons)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        meshes = pickle.loads(pickle.dumps([apart, subgoal.Mesh(vertices, polygons, join=True)]))
    assert [subgoal.AnyAnglePlanner(mesh).distance((3, 2), (1, 2)) for mesh in meshes] == [None, 2]


def test_a_missing_file_has_its_number_and_its_name(tmp_path):
    file = tmp_path / "none.json"
    for read in [
        subgoal.read_map,
        subgoal.MapFrame,
        subgoal.Mesh.read,
        lambda file: subgoal.LatticeMap(YARD, file),
        lambda file: subgoal.Planner.load(YARD, file),
    ]:
        with pytest.raises(FileNotFoundError) as raised:
            read(file)
        assert (raised.value.errno, raised.value.filename) == (errno.ENOENT, str(file))
