//! The dissertation's lattices, in the folder that `DATA` names. `make test-lattice` runs this.

use std::path::PathBuf;

use gppc::lattice::Lattice;
use gppc::{MapOptions, Track};

use crate::worlds::counts;

/// Uras 2019, figure 4.9e.
#[test]
#[ignore = "needs the benchmark files"]
fn the_largest_components_are_the_dissertations() {
    let data = PathBuf::from(std::env::var_os("DATA").expect("DATA names the folder"));
    let mut options = MapOptions::default();
    options.mprim = Some(data.join("unicycle_noturninplace.mprim"));
    for (name, size) in
        [("arena2.map", [375_391, 1_262_812]), ("Aurora.map", [7_584_050, 27_203_641])]
    {
        let map = Lattice::read_map(&data.join(name), &options, &mut Vec::new()).unwrap();
        assert_eq!(counts("lattice-astar", &map, ["component_vertices", "component_edges"]), size);
    }
}
