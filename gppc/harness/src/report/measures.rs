//! The numeric columns of the tables of entries.

use super::standing::Standing;
use super::units;
use crate::display::rounded;

pub(super) struct Measure {
    pub(super) key: &'static str,
    pub(super) heading: &'static str,
    pub(super) help: &'static str,
    pub(super) value: fn(&Standing) -> Option<f64>,
    pub(super) format: fn(f64) -> String,
}

pub(super) const MEASURES: [Measure; 16] = [
    Measure {
        key: "mean_us",
        heading: "Mean µs",
        help: "Mean time of a query",
        value: |standing| standing.mean_us,
        format: rounded,
    },
    Measure {
        key: "median_us",
        heading: "Median µs",
        help: "Median time of a query",
        value: |standing| standing.median_us,
        format: rounded,
    },
    Measure {
        key: "p99_us",
        heading: "99% µs",
        help: "The time within which 99% of queries end",
        value: |standing| standing.p99_us,
        format: rounded,
    },
    Measure {
        key: "max_us",
        heading: "Worst µs",
        help: "The longest time of a query",
        value: |standing| standing.max_us,
        format: rounded,
    },
    Measure {
        key: "first_steps_us",
        heading: "20 steps µs",
        help: "Mean time until the path is 20 long or whole",
        value: |standing| standing.first_steps_us,
        format: rounded,
    },
    Measure {
        key: "change_us",
        heading: "Change µs",
        help: "Mean time of a change of the map, which also counts towards the next query",
        value: |standing| standing.change_us,
        format: rounded,
    },
    Measure {
        key: "max_change_us",
        heading: "Worst change µs",
        help: "The longest time of a change of the map",
        value: |standing| standing.max_change_us,
        format: rounded,
    },
    Measure {
        key: "speed_up",
        heading: "Speed-up",
        help: "Geometric mean over maps of the ratio of mean query times",
        value: |standing| standing.speed_up,
        format: |ratio| rounded(ratio) + "×",
    },
    Measure {
        key: "index_bytes",
        heading: "Index MB",
        help: "Mean size of the index of a map",
        value: |standing| standing.index_bytes,
        format: |bytes| rounded(bytes / 1e6),
    },
    Measure {
        key: "peak_rss_bytes",
        heading: "Memory MB",
        help: "Mean over maps of the peak memory of the process that answers queries",
        value: |standing| standing.peak_rss_bytes,
        format: |bytes| rounded(bytes / 1e6),
    },
    Measure {
        key: "added_rss_bytes",
        heading: "Added MB",
        help: "The part of that peak that loading the index and searching added",
        value: |standing| standing.added_rss_bytes,
        format: |bytes| rounded(bytes / 1e6),
    },
    Measure {
        key: "preprocess_s",
        heading: "Build s",
        help: "Mean time to preprocess a map",
        value: |standing| standing.preprocess_s,
        format: rounded,
    },
    Measure {
        key: "coverage",
        heading: "Coverage",
        help: "The share of all queries that got a valid answer, even where the entry then failed",
        value: Standing::coverage,
        format: units::share_of_all,
    },
    Measure {
        key: "optimal_share",
        heading: "Optimal",
        help: "The share of paths that are shortest",
        value: |standing| standing.optimal_share,
        format: units::share_of_all,
    },
    Measure {
        key: "mean_ratio",
        heading: "Mean ratio",
        help: "Mean of length over the shortest length",
        value: |standing| standing.mean_ratio,
        format: units::ratio,
    },
    Measure {
        key: "max_ratio",
        heading: "Worst ratio",
        help: "Greatest length over the shortest length",
        value: |standing| standing.max_ratio,
        format: units::ratio,
    },
];
