//! What an option means in an index that does not name it.
//!
//! Format 1 left out the options that had their default, so these are the defaults of version 0.1.0.
//! No value here may change. When an entry gains an option, add the value that keeps its old
//! behaviour.

const OMITTED: &[(&str, &[(&str, &str)])] = &[
    ("astar", &[CELLS]),
    ("jps", &[CELLS]),
    ("jps-plus", &[CELLS]),
    ("jp", &[CELLS]),
    ("sg", &[CELLS]),
    ("2-sg", &[CELLS]),
    ("n-sg", &[("reach", "f"), ("levels", "all"), ("partition", "advanced"), CELLS]),
    ("r-ch", &[("reach", "f"), CELLS]),
    ("r-ch-sg", &[("reach", "f"), CELLS]),
    ("ch-gppc", &[CELLS]),
    ("ch", &[("refine", "cf"), CELLS]),
    ("ch-jp", &[CELLS]),
    ("ch-sg", &[("refine", "cf"), EFFORT, CELLS]),
    ("hl-sg", &[("budget", "auto"), EFFORT, CELLS]),
    ("seps", &[("epsilon", "none"), ("ratio", "none")]),
    ("cpe", &[("delta", "8"), ("memory", "auto")]),
    ("hl-vg", &[("budget", "auto"), ("memory", "auto"), EFFORT]),
    ("lattice-astar", &[("weight", "1"), ("heuristic", "euclidean")]),
    (
        "lattice-sg",
        &[("reach", "f"), ("bound", "auto"), ("cover", "grow"), ("spanner", "1"), LANDMARKS],
    ),
    (
        "lattice-scsg",
        &[
            ("reach", "cf"),
            ("bound", "auto"),
            ("refine", "auto"),
            ("highways", "1"),
            ("spanner", "1.5"),
            ("weight", "1"),
            ("shortcuts", "1"),
            ("ratio", "none"),
            EFFORT,
            LANDMARKS,
        ],
    ),
];

const CELLS: (&str, &str) = ("cells", "turns");
const LANDMARKS: (&str, &str) = ("heuristic", "landmarks");
/// Older indexes were built with full effort. But that only decides what is built, and with this
/// value they still open under the entry's plain name.
const EFFORT: (&str, &str) = ("effort", "bounded");

/// Gives `stored` the options that it leaves out.
pub(super) fn complete(stored: &mut crate::Spec) {
    // This one default depended on another option: it held only if there was no `ratio`.
    if stored.name() == "seps" && stored.options.is_empty() {
        stored.options.push(("epsilon".to_owned(), "32".to_owned()));
    }
    let omitted = OMITTED.iter().find(|(name, _)| *name == stored.name());
    for &(key, value) in omitted.map_or(&[][..], |(_, options)| options) {
        if stored.options.iter().all(|(given, _)| given != key) {
            stored.options.push((key.to_owned(), value.to_owned()));
        }
    }
}
