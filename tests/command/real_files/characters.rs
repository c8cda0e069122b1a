//! Rows of characters, with odd headers or none, and the terms in which warnings reach Rust.

use subgoal::gppc::{Classic, MapOptions, Track};

use crate::desk::{Desk, HOOK, assert_has, map};

#[test]
fn rows_without_a_header_are_a_map() {
    let (desk, walled) = (Desk::new(), "@@@@@/@..@./@@...");
    for text in [
        "#####\n#..#.\n##...\n",
        "#####\n#  # \n##   \n",
        "█████\r\n█..█.\r\n██...",
        "# the cellar\n#####\n#..#.  \n##...\n",
        "# # # # #\n# . . # .\n# # . . .\n",
        "@,@,@,@,@\n@,S,.,@,.\n@,@,.,.,G\n",
    ] {
        assert_eq!(desk.put("a.txt", text).rows_of("a.txt", &["3 rows of 5"]), walled, "{text}");
    }
    assert_eq!(
        desk.put("a.txt", "#. \n# .\n#..\n".replace(". ", "..")).rows_of("a.txt", &["` `"]),
        "@../@@./@.."
    );
    assert_eq!(
        desk.put("a.txt", "###\n000\n#0#\n").rows_of("a.txt --passable 0", &[]),
        "@@@/.../@.@"
    );
    desk.refuses("a.txt", "####\n#.#\n####\n", &["a.txt:2: row 1 has 3 cells"]);
    desk.refuses("a.txt", "Dear reader,\nthis is no map.\n", &["is no header line"]);
}

#[test]
fn an_unknown_type_or_key_is_passed_over_with_a_warning() {
    let desk = Desk::new();
    for (from, to, warning) in [
        ("octile", "unknown", "a.map:1: type `unknown`"),
        ("map\n", "margin 2\nmap\n", "a.map:4: the header's `margin 2`"),
        ("type octile", "name: cellar", "a.map:1: the header's `name: cellar`"),
    ] {
        assert_eq!(
            desk.put("a.map", map(HOOK).replace(from, to)).rows_of("a.map", &[warning]),
            HOOK
        );
    }
}

#[test]
fn a_terrain_map_gets_advice_that_frees_all_its_letters() {
    let desk = Desk::new();
    desk.put("a.map", map("AABC/GSTW/O@AA"))
        .rows_of("a.map", &["terrain map", "--passable ABCOTW"]);
    assert_eq!(desk.rows_of("a.map --passable ABCOTW", &[]), "..../..../.@..");
    desk.put("a.map", map("1239")).rows_of("a.map", &["terrain map", "--passable 1239"]);
    desk.put("a.map", map("@T")).rows_of("a.map", &["no free cell"]);
}

#[test]
fn a_program_is_warned_in_its_own_terms() {
    let (desk, mut warnings) = (Desk::new(), Vec::new());
    desk.put("a.csv", "0,1\n0,0\n");
    Classic::read_map(&desk.path("a.csv"), &MapOptions::default(), &mut warnings).unwrap();
    assert_has(&warnings[0], "`MapOptions::passable = \"1\"`");
    assert!(!warnings[0].contains("--passable"));
}
