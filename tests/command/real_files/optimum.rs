//! `subgoal path` shows the optimum beside an answer that is longer.

use serde_json::json;

use crate::desk::{Desk, assert_has, map};

#[test]
fn a_detour_is_shown_with_the_shortest_path() {
    let desk = Desk::new();
    let line = "0 0 4 0 valid 4 0 0 0 2 4 2 4 0 8.00000";
    desk.put("a.map", map("...../...../.....")).mock("long", "-check", &format!("echo {line}"));
    let path = |rest: &str| desk.subgoal(&format!("path a.map 0,0 4,0 {rest}")).ends(0);
    let found = path("-e exec:long --json --svg a.svg").json();
    assert_eq!([&found["length"], &found["optimum"]], [8.0, 4.0]);
    assert_eq!(found["optimal_path"], json!([[0, 0], [4, 0]]));
    assert_has(desk.text("a.svg"), "optimum 4");
    assert_has(desk.text("a.svg"), "M0.5 0.5 4.5 0.5");
    let ran = path("-e exec:long").says(&["optimum 4.000000", "100%"]);
    assert_eq!(ran.stdout, "length 8.000000\npath 0,0 0,2 4,2 4,0\n");

    let found = path("--json --svg a.svg").json();
    assert_eq!([&found["optimum"], &found["optimal_path"]], [&json!(4.0), &json!(null)]);
    assert!(!desk.text("a.svg").contains("optimum"));
}
