//! Time and memory limits, and that nothing outlives its row.

use crate::desk::{Desk, assert_has, column, number};

/// Starts a child that its parent abandons, and notes both.
const LITTER: &str = r#"(sleep 200 & echo $! >> "$HERE/pids"); echo $$ >> "$HERE/pids""#;

#[test]
fn an_entry_that_hangs_or_floods_is_stopped_with_its_children() {
    let desk = Desk::with_problem();
    desk.mock("hangs", "-pre", &format!("trap '' TERM; {LITTER}; exec sleep 200"));
    desk.mock("floods", "-pre", &format!("{LITTER}; while echo more >&2; do echo more; done"));
    let rows = desk.run("a.map -e exec:hangs -e exec:floods --time-limit 0.5").ends(1).rows();
    assert_eq!(column(&rows, "status"), ["timeout", "timeout"]);
    assert!(!desk.has_survivors());
    assert!(desk.files("tmp", "").is_empty());
}

#[test]
fn a_flood_in_place_of_paths_counts_against_the_time_limit() {
    let desk = Desk::with_problem();
    desk.mock("floods", "-check", "exec yes");
    let rows = desk.run("a.map -e exec:floods --time-limit 2").ends(1).rows();
    assert_has(&rows[0]["message"], "checking: ran for over 2 s");
}

#[test]
#[cfg(target_os = "linux")]
fn a_daemon_does_not_outlive_an_entry_that_ends_well() {
    let desk = Desk::with_problem();
    desk.mock("mock", "-run", r#"setsid sleep 200 & echo $! > "$HERE/pids"; honest "$@""#);
    desk.run("a.map -e exec:mock").ends(0).rows();
    assert!(!desk.has_survivors());
}

#[test]
#[cfg(target_os = "linux")]
fn memory_is_each_process_s_own_and_is_limited() {
    let desk = Desk::with_problem();
    let hoard = "dd if=/dev/zero of=/dev/null bs=100M";
    desk.mock("large", "-run", &format!(r#"{hoard} count=1; honest "$@""#));
    let rows = desk.run("a.map -e exec:large -e sg").ends(0).rows();
    assert!(number(&rows[0], "peak_rss_bytes") > 100e6);
    assert!(number(&rows[0], "preprocess_rss_bytes") < 60e6);
    assert!((1e6..60e6).contains(&number(&rows[1], "peak_rss_bytes")));

    desk.mock("stays", "-run", &format!(r#"{hoard} & echo $! > "$HERE/pids"; wait"#));
    let rows = desk.run("a.map -e exec:large -e exec:stays -e sg --memory-limit 60").ends(1).rows();
    assert_eq!(column(&rows, "status"), ["memory", "memory", "ok"]);
    assert!(!desk.has_survivors());
}

#[test]
fn limits_bind_our_own_entries_too() {
    let desk = Desk::with_problem();
    assert_eq!(desk.run("a.map -e sg --memory-limit 0.5").ends(1).rows()[0]["status"], "memory");
    assert_eq!(desk.run("a.map -e sg --time-limit 0.00001").ends(1).rows()[0]["status"], "timeout");
    assert_has(desk.subgoal("run a.map --time-limit 0").ends(2).stderr, "above 0");
}

#[test]
fn timed_phases_do_not_overlap_unless_asked_to() {
    let desk = Desk::with_problem();
    desk.add_problem("b", 2);
    let alone = r#"mkdir "$HERE/busy" && sleep 0.05 && honest "$@" && rmdir "$HERE/busy""#;
    desk.mock("alone", "*", alone);
    desk.run("a.map b.map -e exec:alone").ends(0).rows();

    let both_here = r#"[ -e "$HERE/at-a.map" ] && [ -e "$HERE/at-b.map" ]"#;
    let meet = format!(r#"touch "$HERE/at-$2"; until {both_here}; do sleep 0.02; done"#);
    desk.mock("meets", "-run", &format!(r#"{meet}; honest "$@""#));
    desk.run("a.map b.map -e exec:meets --jobs 2 --time-limit 60").ends(0).rows();
}
