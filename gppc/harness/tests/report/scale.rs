//! Twenty entries on as many maps and queries as the official set has.

use std::fs;

use crate::runs::{Outcome, Written, add_crowd, folder};

#[test]
#[ignore = "writes 400 MB of rows: run `make test-report`"]
fn the_official_set_takes_under_a_gigabyte() {
    const QUERIES: u64 = 347_868;
    const MAPS: u64 = 132;
    let dir = tempfile::tempdir().unwrap();
    let run = folder(dir.path(), |_| {});
    for map in 0..MAPS {
        let family = ["maze", "random", "room", "orz", "lt_", "Aurora"][map as usize % 6];
        add_crowd(&run, &format!("{family}-{map}"), (QUERIES + map) / MAPS);
    }
    let written = Written::of(&[dir.path()]);
    assert!(written.report.summary().contains("132 maps, 347,868 queries"));

    let status = fs::read_to_string("/proc/self/status").unwrap();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    let peak_kb: u64 = peak.trim_end_matches("kB").trim().parse().unwrap();
    let page_kb = written.text("report.html").len() / 1000;
    println!("peak memory {peak_kb} kB, page {page_kb} kB");
    assert!(peak_kb * 1024 < 1_000_000_000);
    assert!(page_kb < 2000);
}

#[test]
fn no_plot_grows_with_the_number_of_queries() {
    let sizes = [5_000u32, 40_000].map(|queries| {
        let dir = tempfile::tempdir().unwrap();
        let run = folder(dir.path(), |_| {});
        for (entry, period) in [("x", 53), ("y", 59)] {
            let times = Vec::from_iter((0..queries).map(|query| f64::from(query % period + 1)));
            Outcome { profiled: true, ..Outcome::new(entry, "a", &times) }.add_to(&run);
        }
        Written::of(&[dir.path()]).text("report.html").len()
    });
    assert!(sizes[1] < sizes[0] * 11 / 10, "{sizes:?}");
}
