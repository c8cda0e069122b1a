//! The page in a real browser. Screenshots are left in Cargo's `target/tmp`.

use std::path::Path;

use serde_json::json;
use subgoal_harness::results::Status;

use crate::runs::{AWKWARD, Outcome, Written, add_crowd, folder};
use crate::webdriver::Browser;

const SHOWN: &str = ".view:not([hidden])";

fn crowded_report() -> Written {
    let dir = tempfile::tempdir().unwrap();
    let run = folder(dir.path(), |manifest| manifest.entries = vec!["astar".into()]);
    for map in ["maze-100-1", "maze-400-4", "orz100d", "Aurora", AWKWARD] {
        add_crowd(&run, map, 400);
        let status = if map == "Aurora" { Status::Wrong } else { Status::Ok };
        Outcome { status, ..Outcome::new(AWKWARD, map, &[30.0; 400]) }.add_to(&run);
    }
    Outcome { status: Status::Crashed, ..Outcome::new("dead", "orz100d", &[]) }.add_to(&run);
    Written::of(&[dir.path()])
}

fn column(browser: &Browser, table: &str, number: usize) -> Vec<String> {
    let cells = format!("document.querySelectorAll('{SHOWN} .{table} td:nth-child({number})')");
    serde_json::from_value(browser.eval(&format!("[...{cells}].map(c => c.textContent)"))).unwrap()
}

/// Asserts that, as the browser sets the text, none touches other text or leaves its plot.
fn assert_plots_are_legible(browser: &Browser) {
    assert_legible(browser, SHOWN, 5, 20);
    assert_legible(browser, ".columns", 3, 10);
}

fn assert_legible(browser: &Browser, section: &str, count: usize, fewest_texts: usize) {
    let plots = browser.eval(&format!(
        "[...document.querySelectorAll('{section} svg')].filter(svg => svg.clientWidth).map(svg =>
            [svg, ...svg.querySelectorAll('text')].map(item => {{
                const box = item.getBoundingClientRect();
                return [item.textContent, [box.left, box.top, box.right, box.bottom]];
            }}))"
    ));
    let plots: Vec<Vec<(String, [f64; 4])>> = serde_json::from_value(plots).unwrap();
    assert_eq!(plots.len(), count);
    for plot in plots {
        let ((_, frame), texts) = plot.split_first().unwrap();
        assert!(texts.len() > fewest_texts);
        for (i, (text, a)) in texts.iter().enumerate() {
            assert!((0..2).all(|k| frame[k] <= a[k] && a[k + 2] <= frame[k + 2]), "{text} is cut");
            for (other, b) in &texts[..i] {
                assert!((0..2).any(|k| a[k + 2] <= b[k] || b[k + 2] <= a[k]), "{text} on {other}");
            }
        }
    }
}

#[test]
#[ignore = "needs Chromium: run `make test-report`"]
fn the_page_is_legible_wide_and_narrow() {
    let written = crowded_report();
    for width in [1280, 375] {
        let browser = Browser::open(&written.path("report.html"), width);
        let name = format!("report-{width}.png");
        browser.screenshot(&Path::new(env!("CARGO_TARGET_TMPDIR")).join(name));
        assert_plots_are_legible(&browser);
        let overflow =
            "document.documentElement.scrollWidth - document.documentElement.clientWidth";
        assert_eq!(browser.eval(overflow), 0);
        for family in 2..=5 {
            browser.click(&format!("option:nth-child({family})"));
            assert_plots_are_legible(&browser);
        }
    }
}

#[test]
#[ignore = "needs Chromium: run `make test-report`"]
fn the_page_sorts_and_filters_offline_and_runs_no_name() {
    let written = crowded_report();
    let browser = Browser::open(&written.path("report.html"), 1280);
    assert_eq!(browser.eval("document.title"), "Path planning entries compared");
    assert_eq!(browser.eval("document.scripts.length"), 1);
    assert!(column(&browser, "maps", 1).contains(&AWKWARD.replace('\u{1b}', "\u{fffd}")));
    assert_eq!(column(&browser, "failures", 3), ["wrong", "crashed"]);

    for descending in [false, true] {
        browser.click(&format!("{SHOWN} .entries th:nth-child(8) button"));
        let mut sizes = column(&browser, "entries", 8);
        assert_eq!(sizes.pop().unwrap(), "–");
        let sizes = sizes.iter().map(|size| size.parse::<f64>().unwrap());
        assert!(sizes.map(|size| if descending { -size } else { size }).is_sorted());
    }

    browser.click("option:nth-child(4)");
    assert_eq!(column(&browser, "maps", 1), ["maze-100-1", "maze-400-4"]);
    assert!(column(&browser, "failures", 1).is_empty());
    let caption = browser.eval(&format!("document.querySelector('{SHOWN} svg').textContent"));
    assert!(caption.as_str().unwrap().contains("maze, 2 maps, 800 queries"));

    assert_eq!(browser.eval("performance.getEntriesByType('resource').length"), 0);
    assert_eq!(browser.log(), json!([]));
}
