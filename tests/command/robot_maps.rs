//! ROS maps, images, tables and SBPL environments, on every track, and `subgoal convert`.

use std::f64::consts::FRAC_PI_2;

use png::{BitDepth, ColorType};
use serde_json::json;

use crate::desk::{Desk, HOOK, map};

/// Cells of half a metre, with the lower left corner at (-1, -2).
pub const YAML: &str = "image: a.pgm\nresolution: 0.5\norigin: [-1.0, -2.0, 0.0]\nnegate: 0\n\
                        occupied_thresh: 0.65\nfree_thresh: 0.196\n";

/// A binary PGM of rows separated by `/`, in which `?` is ROS's unknown grey.
pub fn pgm(rows: &str) -> Vec<u8> {
    let (width, height) = (rows.find('/').unwrap_or(rows.len()), rows.split('/').count());
    let header = format!("P5\n# saved\n{width} {height}\n255\n").into_bytes();
    [header, greys(rows)].concat()
}

fn greys(rows: &str) -> Vec<u8> {
    let grey = |cell| ['@', '?', '.'].iter().zip([0, 205, 254]).find(|&(&c, _)| c == cell);
    rows.chars().filter_map(|cell| Some(grey(cell)?.1)).collect()
}

fn png(size: (u32, u32), colours: ColorType, depth: BitDepth, pixels: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, size.0, size.1);
    encoder.set_color(colours);
    encoder.set_depth(depth);
    if colours == ColorType::Indexed {
        encoder.set_palette(&[255, 255, 255, 9, 9, 9][..]);
    }
    let mut writer = encoder.write_header().unwrap();
    match pixels {
        [] => writer.write_chunk(png::chunk::IDAT, &[0x78, 0x9c]).unwrap(),
        _ => writer.write_image_data(pixels).unwrap(),
    }
    drop(writer);
    bytes
}

/// The rows that `convert` writes, separated by `/`.
#[track_caller]
fn converted(desk: &Desk, line: &str, says: &[&str]) -> String {
    desk.subgoal(&format!("convert {line} --out new.map --force")).ends(0).says(says);
    desk.text("new.map").lines().skip(4).collect::<Vec<_>>().join("/")
}

const CFG: &str = "discretization(cells): 4 3\nobsthresh: 2\ncost_inscribed_thresh: 2\n\
    cost_possibly_circumscribed_thresh: 0\ncellsize(meters): 0.5\nnominalvel(mpersecs): 1.0\n\
    timetoturn45degsinplace(secs): 2.0\nstart(meters,rads): 0.1 0.1 0\nend(meters,rads): 0.1 1.1 0\n\
    environment:\n0 0 0 0\n2 9 254 0\n0 0 0 0\n";

fn kinds_of_hook() -> Vec<(&'static str, Vec<u8>)> {
    let spread =
        |pixel: fn(u8) -> Vec<u8>| greys(HOOK).into_iter().flat_map(pixel).collect::<Vec<_>>();
    let image = |colours, depth, pixels: &[u8]| png((4, 3), colours, depth, pixels);
    vec![
        ("a.pgm", pgm(HOOK)),
        ("a.yaml", YAML.into()),
        ("text.pgm", "P2 4 3 15\n15 15 9 15 # light\n0 7 0 15\n15 15 15 15\n".into()),
        ("deep.pgm", [b"P5 4 3 65535\n".to_vec(), spread(|grey| vec![grey, 7])].concat()),
        ("grey.png", image(ColorType::Grayscale, BitDepth::Eight, &greys(HOOK))),
        ("deep.png", image(ColorType::Rgb, BitDepth::Sixteen, &spread(|grey| vec![grey; 6]))),
        (
            "clear.png",
            image(
                ColorType::GrayscaleAlpha,
                BitDepth::Eight,
                &spread(|g| vec![255, g | u8::from(g > 0)]),
            ),
        ),
        ("bits.png", image(ColorType::Indexed, BitDepth::One, &[0, 0xe0, 0])),
        ("comma.csv", "0,0,0,0\r\n1,1,1,0\r\n0,0,0,0".into()),
        ("excel.csv", "\u{feff}0,0;0,0;0,0;0,0\n1,0;1,0;1,0;0,0\n0;0;0;0\n;;;\n".into()),
        ("numpy.txt", "0.0e+00 0 0 0\n1.000e+00 1 1 0\n0 0 0 0\n".into()),
        ("list.txt", "[[0, 0, 0, 0],\n [1, 1, 1, 0],\n [0, 0, 0, 0]]\n".into()),
        ("packed.txt", "3 4\n0000\n1110\n0000\n".into()),
        ("sizes.map", "3,4\n....\n@@@.\n....\n".into()),
        ("env.cfg", CFG.into()),
    ]
}

#[test]
fn every_kind_converts_to_the_same_map() {
    let desk = Desk::new();
    for (name, bytes) in kinds_of_hook() {
        assert_eq!(converted(desk.put(name, bytes), name, &[]), HOOK, "{name}");
    }
    assert_eq!(desk.subgoal("convert a.yaml").ends(0).says(&["0.5 m"]).stdout, "a.map\n");
    assert_eq!(desk.text("a.map"), map(HOOK));
    desk.subgoal("convert env.cfg a.map").ends(2).says(&["--force"]);
    desk.subgoal("convert sizes.map --force").ends(2).says(&["the map itself"]);
}

#[test]
fn every_track_takes_every_kind() {
    let desk = Desk::new();
    for (name, bytes) in kinds_of_hook() {
        desk.put(name, bytes);
    }
    for name in ["a.yaml", "grey.png", "comma.csv", "sizes.map", "env.cfg"] {
        for (entry, ends, length) in [
            ("sg", "0,0 0,2", 8.0),
            ("dynamic-jps", "0,0 0,2", 8.0),
            ("polyanya", "0,0 0,2", 4.0 + 10f64.sqrt()),
            ("lattice-astar", "0,0,0 3,0,0", 3.0),
        ] {
            let found =
                desk.subgoal(&format!("path {name} {ends} -e {entry} --cells --json")).length();
            assert!((found.unwrap() - length).abs() < 1e-9, "{name} {entry} {found:?}");
        }
        desk.subgoal(&format!("generate scenario {name} --queries 5")).ends(0);
        desk.run(name).ends(0).solves(&[5]);
    }
    desk.run(".").ends(0).solves(&[5; 5]);
}

#[test]
fn a_table_says_how_it_is_read() {
    let desk = Desk::new();
    desk.put("a.csv", "0,1\n0,0\n");
    assert_eq!(converted(&desk, "a.csv", &["0 is taken as free", "--passable 1"]), ".@/..");
    assert_eq!(converted(&desk, "a.csv --passable 1", &[]), "@./@@");
    desk.subgoal("inspect a.csv --passable 0").ends(0).says_nothing();
    for (text, cause) in [
        ("0,1,0\n0,2,0\n", "a.csv:2: column 1 holds `2`"),
        ("0,1,0\n0,0\n", "a.csv:2: row 1 has 2 cells"),
        ("0,1\n0,0\n#REF!,0\n", "a.csv:3: column 0 holds `#REF!`"),
        ("4,2\n0,1,0\n0,0,0\n", "a.csv:1: the header says 4 rows of 2"),
    ] {
        desk.put("a.csv", text).subgoal("inspect a.csv").ends(2).says(&[cause]);
    }
}

#[test]
fn the_yaml_file_says_what_the_greys_mean() {
    let desk = Desk::new();
    desk.put("a.pgm", "P2 7 1 255\n255 204 203 90 89 20 0\n");
    let yaml = YAML.replace("0.196", "0.2");
    for (from, to, blocked, free) in [
        ("", "", "..@@@@@", "....@@@"),
        ("negate: 0", "mode: scale\nnegate: false", "...@@@@", "...@@@@"),
        ("negate: 0", "negate: 1", "@@@@@..", "@@@...."),
        ("negate: 0", "negate: True # dark is free", "@@@@@..", "@@@...."),
        ("negate: 0", "mode: \"raw\"\nnegate: 0", "@@@....", "......."),
        ("[-1.0, -2.0, 0.0]", "\n  - 1\n  - 2\n  - -nan", "..@@@@@", "....@@@"),
    ] {
        desk.put("a.yaml", yaml.replace(from, to));
        assert_eq!(converted(&desk, "a.yaml", &[]), blocked, "{to}");
        assert_eq!(converted(&desk, "a.yaml --unknown free", &[]), free, "{to}");
    }
    desk.put(
        "b.png",
        png((2, 1), ColorType::Rgba, BitDepth::Eight, &[255, 255, 255, 0, 255, 255, 255, 255]),
    );
    desk.put("a.yaml", YAML.replace("a.pgm", "/home/gone/maps/b.png"));
    assert_eq!(converted(&desk, "a.yaml", &["`b.png` beside this file is used"]), "@.");
    desk.put("a.pgm", pgm(".?@"));
    assert_eq!(converted(&desk, "a.pgm", &["give its YAML file"]), "..@");
}

#[test]
fn a_fault_in_a_ros_map_is_named() {
    let desk = Desk::new();
    desk.put("a.pgm", pgm(HOOK));
    for (good, bad, cause) in [
        ("a.pgm", "lost.pgm", "a.yaml:1: the image `lost.pgm` was not found"),
        ("a.pgm", "a.yaml", "no PNG or PGM"),
        ("resolution: 0.5\n", "", "needs `resolution`"),
        ("0.5", "-1", "a.yaml:2: the side of a cell"),
        (", 0.0]", "]", "a.yaml:3: `origin` must be a list of three"),
        (", 0.0]", "", "no valid YAML"),
        ("negate: 0", "negate: maybe", "a.yaml:4: `negate` is `maybe`"),
        ("negate: 0", "mode: cost", "not trinary, scale or raw"),
        ("negate: 0", "resolution: 1", "a.yaml:4: `resolution` is given twice"),
        ("0.65", "65", "from 0 to 1"),
    ] {
        desk.put("a.yaml", YAML.replace(good, bad))
            .subgoal("inspect a.yaml")
            .ends(2)
            .says(&[cause]);
    }
}

#[test]
fn an_image_beyond_the_limit_or_its_own_size_is_refused() {
    let (desk, claim) = (Desk::new(), |size| png(size, ColorType::Rgba, BitDepth::Sixteen, &[]));
    let whole = png((4, 3), ColorType::Grayscale, BitDepth::Eight, &greys(HOOK));
    for (bytes, cause) in [
        (claim((20_000, 20_000)), "beyond the limit of 268435456 cells"),
        (claim((2_000_000_000, 1)), "beyond the limit of 32767 cells a side"),
        (claim((16_000, 16_000)), "too short for 16000x16000"),
        (whole[..whole.len() - 24].to_vec(), "damaged or cut off"),
        (b"P5 30000 30000 255\n".to_vec(), "beyond the limit"),
        (b"P5 16000 16000 255\n\0".to_vec(), "too short for 16000x16000"),
        (b"P2 2 1 255\n0 256\n".to_vec(), "above the greatest grey"),
        (b"P2 2 1 255\n0 1 2\n".to_vec(), "more than the 2x1 pixels"),
        (b"\xff\xd8\xff\xe0".to_vec(), "JPEG"),
    ] {
        desk.put("image", bytes).subgoal("convert image").ends(2).says(&["image: ", cause]);
    }
}

#[test]
fn a_ros_map_takes_and_gives_metres() {
    let desk = Desk::new();
    desk.put("a.yaml", YAML).put("a.pgm", pgm(HOOK));
    let path = |rest: &str| desk.subgoal(&format!("path a.yaml {rest} --json"));
    let found = path("-0.9,-0.6 -1,-2").ends(0).says_nothing().json();
    assert_eq!(
        found["path"],
        json!([[-0.75, -0.75], [0.75, -0.75], [0.75, -1.75], [-0.75, -1.75]])
    );
    assert_eq!((&found["length"], &found["unit"]), (&json!(4.0), &json!("metres")));
    let found = path("-1,-0.5 -0.9,-1.6 -e polyanya").ends(0).json();
    assert_eq!(found["path"], json!([[-1, -0.5], [0.5, -1], [0.5, -1.5], [-0.9, -1.6]]));
    assert_eq!(path("0,0 0,2 --cells").length(), Some(8.0));
    path("-0.9,-1.2 0,-2").ends(2).says(&["the start (-0.9, -1.2)", "(0, 1) is blocked"]);
    path("0,-2 3,2").ends(2).says(&["off the 4x3 map", "x -1 to 1 and y -2 to -0.5", "--cells"]);

    // The map's x axis points along the world's y.
    desk.put("a.yaml", YAML.replace("0.0]", &format!("{FRAC_PI_2}]")));
    let found = path("-1.1,-1.9,1.5 -1.1,-0.1,1.6 -e lattice-astar").ends(0).json();
    assert_eq!(found["path"][3], json!([-1.25, -0.25, FRAC_PI_2]));
    assert_eq!(found["length"], 1.5);
    path("-1.1,-1.9,inf -1.1,-0.1 -e lattice-astar").ends(2).says(&["write the start as"]);
}

#[test]
fn an_sbpl_environment_has_its_own_query() {
    let desk = Desk::new();
    let found = desk.put("a.cfg", CFG).subgoal("path a.cfg --json").ends(0).says_nothing().json();
    assert_eq!((&found["length"], &found["path"][3]), (&json!(4.0), &json!([0.25, 1.25])));
    assert_eq!(desk.subgoal("path a.cfg --cells --json").length(), Some(8.0));
    assert_eq!(desk.subgoal("path a.cfg 0,0 3,0 --json").length(), Some(3.0));
    desk.put("a.map", map(HOOK)).subgoal("path a.map").ends(2).says(&["give a start and a goal"]);
    desk.put("a.cfg", CFG.replace("2 9", "1 9"));
    assert_eq!(converted(&desk, "a.cfg", &["1 cells have a cost"]), "..../.@@./....");
    for (bad, cause) in [("4 4", "ends after 12 of 4x4 cells"), ("4 2", "follows the 4x2 cells")] {
        desk.put("a.cfg", CFG.replace("4 3", bad)).subgoal("inspect a.cfg").ends(2).says(&[cause]);
    }
}
