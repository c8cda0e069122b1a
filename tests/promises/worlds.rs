//! A small map of each kind with every entry for it, for the tests that hold of all static entries.
//! The `index` fuzz target uses them too.

use gppc::anyangle::AnyAngle;
use gppc::lattice::Lattice;
use gppc::{AnyEntry, BulkQuery, Classic, Inspection, Track, index_file};
use subgoal::{GridMap, LatticeMap, Listed, Mesh, Point, Primitives};

/// A seeded source of numbers: SplitMix64.
pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, end: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (mixed ^ mixed >> 31) as usize % end
    }
}

pub struct World<T: Track> {
    pub map: T::Map,
    /// Every listed entry, and some with options that reach other code.
    pub entries: Vec<AnyEntry<T>>,
    /// Some have no path.
    pub queries: Vec<[T::Point; 2]>,
}

impl<T: Listed> World<T> {
    fn new(map: T::Map, variants: &[&str]) -> Self {
        let listings = T::listings();
        let specs = listings.iter().map(|listing| listing.name()).chain(variants.iter().copied());
        let mut dice = Dice(1);
        let points = std::iter::repeat_with(|| {
            T::random_point(&map, &mut |end| dice.below(end as usize) as u32)
        });
        let points: Vec<_> =
            points.filter(|&point| T::check_endpoint(&map, point).is_ok()).take(120).collect();
        let entries = specs.map(|spec| T::entry(spec).unwrap()).collect();
        World { entries, queries: points.as_chunks().0.to_vec(), map }
    }
}

impl<T: Track> World<T> {
    /// Loads an index with these bytes of `entry` and sound checksums. If it is accepted, asks every
    /// query and returns true.
    pub fn load_and_ask(&self, entry: &AnyEntry<T>, body: &[u8]) -> bool {
        let (mut file, mut path) = (Vec::new(), Vec::new());
        index_file::write_with(entry, &self.map, &mut file, |out| Ok(out.write_all(body)?))
            .unwrap();
        let Ok(prepared) = index_file::read(entry, &self.map, &mut file.as_slice()) else {
            return false;
        };
        prepared.inspect(&mut Inspection::default());
        let mut searcher = prepared.searcher();
        for &[start, goal] in &self.queries {
            searcher.whole_path(start, goal, &mut path);
            T::path_length(&self.map, &path);
            searcher.get_distance(start, goal);
        }
        let [starts, goals] =
            [0, 1].map(|end| Vec::from_iter(self.queries.iter().take(9).map(|ends| ends[end])));
        searcher.get_bulk(BulkQuery::Matrix {
            starts: &starts,
            goals: &goals,
            distances: &mut Vec::new(),
        });
        true
    }
}

/// One cell in `sparseness` is blocked, and a wall shuts off the last two columns.
fn scattered(side: usize, sparseness: usize) -> GridMap {
    let mut dice = Dice(2);
    GridMap::from_fn(side, side, |x, _| dice.below(sparseness) != 0 && x != side - 3).unwrap()
}

pub fn classic() -> World<Classic> {
    let variants = [
        "ch-sg:refine=f,cells=all",
        "hl-sg:budget=0.02,cells=all",
        "hl-sg:budget=0.008",
        "n-sg:reach=cf",
    ];
    World::new(scattered(20, 12), &variants)
}

pub fn any_angle_grid() -> World<AnyAngle> {
    World::new(scattered(16, 9).into(), &["cpe:delta=2", "seps:ratio=1.1"])
}

/// The free cells of a grid as polygons, sheared so that no coordinate is whole.
pub fn any_angle_mesh() -> World<AnyAngle> {
    let grid = scattered(10, 9);
    let corners = || (0..11u32).flat_map(|y| (0..11u32).map(move |x| (x, y)));
    let sheared =
        |(x, y): (u32, u32)| Point::new(f64::from(x) + 0.1 * f64::from(y), 0.7 * f64::from(y));
    let free = corners().filter(|&(x, y)| grid.is_free(x as i32, y as i32));
    let polygons: Vec<_> =
        free.map(|(x, y)| [0, 1, 12, 11].map(|step| 11 * y + x + step)).collect();
    let mesh = Mesh::new(corners().map(sheared).collect(), &polygons).unwrap();
    World::new(mesh.into(), &["cpe:delta=1"])
}

pub fn lattice() -> World<Lattice> {
    let map = LatticeMap::new(scattered(14, 40), Primitives::built_in("quarter").unwrap(), 0.3);
    let variants = [
        "lattice-astar:heuristic=grid",
        "lattice-sg:reach=bd,bound=4",
        "lattice-scsg:reach=f,bound=4,refine=6",
        "lattice-scsg:ratio=1.05,heuristic=euclidean",
    ];
    World::new(map.unwrap(), &variants)
}

/// Makes one test for each world, which gives it to `$check`.
macro_rules! in_every_world {
    ($check:ident) => {
        $crate::worlds::in_every_world!($check: classic any_angle_grid any_angle_mesh lattice);
    };
    ($check:ident: $($world:ident)*) => {
        mod $check {$(
            #[test]
            fn $world() {
                super::$check($crate::worlds::$world());
            }
        )*}
    };
}

pub(crate) use in_every_world;
