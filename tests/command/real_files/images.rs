//! What greys, colours and transparency mean, in a ROS map and in a bare image.

use super::unit_yaml;
use crate::desk::Desk;
use crate::robot_maps::pgm;

/// One row of pixels: red, green, blue and alpha.
fn png(pixels: &[[u8; 4]]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, pixels.len() as u32, 1);
    encoder.set_color(png::ColorType::Rgba);
    encoder.write_header().unwrap().write_image_data(pixels.as_flattened()).unwrap();
    bytes
}

#[test]
fn each_mode_reads_greys_as_nav2_does() {
    let desk = Desk::new();
    desk.put("a.pgm", "P2 8 1 255\n0 30 98 99 100 101 150 254\n");
    for (extra, blocked, free) in [
        ("mode: raw", "...@@@@@", "...@@..."),
        ("mode: scale", "@@......", "@@......"),
        ("mode: trinary", "@@@@@@@.", "@@......"),
    ] {
        desk.put("a.yaml", unit_yaml() + extra);
        assert_eq!(desk.rows_of("a.yaml", &[]), blocked, "{extra}");
        assert_eq!(desk.rows_of("a.yaml --unknown free", &[]), free, "{extra}");
    }
    // Yellow is light and magenta dark, though their samples have the same mean.
    desk.put("a.pgm", png(&[[255, 255, 0, 255], [255, 0, 255, 255], [255, 255, 255, 254]]));
    assert_eq!(desk.rows_of("a.yaml", &[]), ".@@");
}

#[test]
fn unexplored_space_that_the_thresholds_free_is_warned_of() {
    let desk = Desk::new();
    desk.put("a.pgm", pgm("...../????./.....")).put("a.yaml", unit_yaml().replace("0.196", "0.25"));
    let path = |rest: &str| desk.subgoal(&format!("path a.yaml 0.5,2.5 0.5,0.5 --json {rest}"));
    assert_eq!(path("").says(&["4 cells", "--unknown blocked"]).length(), Some(2.0));
    assert_eq!(path("--unknown blocked").says_nothing().length(), Some(10.0));
    assert_eq!(path("--unknown free").says_nothing().length(), Some(2.0));
    assert_eq!(desk.rows_of("a.pgm --unknown blocked", &[]), "...../@@@@./.....");

    desk.subgoal("generate scenario a.yaml --queries 3 --unknown blocked").ends(0);
    desk.run("a.yaml --unknown blocked").ends(0).solves(&[3]);
}

#[test]
fn a_bare_image_is_laid_on_white() {
    let desk = Desk::new();
    desk.put("a.png", png(&[[0, 0, 0, 0], [0, 0, 0, 240], [0, 0, 0, 255], [0, 0, 0, 20]]));
    assert_eq!(desk.rows_of("a.png --unknown free", &[]), ".@@.");
    assert_eq!(desk.rows_of("a.png", &["1 pixels are transparent"]), "@@@.");
}

#[test]
fn two_dark_greys_are_a_mask() {
    let desk = Desk::new();
    for image in ["P2 3 1 255\n1 0 1\n", "P2 3 1 65535\n1 0 1\n", "P2 3 1 255\n100 20 100\n"] {
        assert_eq!(desk.put("b.pgm", image).rows_of("b.pgm", &["a mask"]), ".@.");
    }
    assert_eq!(desk.put("b.pgm", "P2 3 1 255\n1 0 2\n").rows_of("b.pgm", &["no free cell"]), "@@@");
    desk.put("a.pgm", "P2 3 1 255\n1 0 1\n").put("a.yaml", unit_yaml());
    assert_eq!(desk.rows_of("a.yaml", &["no free cell"]), "@@@");
}

#[test]
fn what_ros_loads_is_loaded_with_a_warning() {
    let desk = Desk::new();
    desk.put("a.pgm", pgm(".@."));
    for (from, to, warning) in
        [("0.65", "0.1", "above the `occupied_thresh`"), ("0.0]", "0, 0]", "has 4 numbers")]
    {
        assert_eq!(
            desk.put("a.yaml", unit_yaml().replace(from, to)).rows_of("a.yaml", &[warning]),
            ".@."
        );
    }
    desk.put("a.yaml", unit_yaml()).put("a.pgm", [&pgm(".@.")[..], b"\n\n\0\0"].concat());
    assert_eq!(desk.rows_of("a.yaml", &["4 bytes follow"]), ".@.");
    for image in [&b"P1 3 1\n010"[..], b"P4 3 1\n\x40", b"P5\r\n3 1\r\n255\r\n\xfe\0\xfe"] {
        assert_eq!(desk.put("a.pgm", image).rows_of("a.yaml", &[]), ".@.");
    }
    desk.refuses("a.pgm", b"P5 2 1 100\n\0\xff", &["above the greatest grey"]);
}
