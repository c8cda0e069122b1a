//! Decides what kind of map a text is, from its first lines. No reader guesses that again.

use super::text::{Span, Text, number};
use super::{characters, map, sbpl, table, version_2};

/// How many lines may come before those that show the kind.
const HEAD_LINES: usize = 32;
/// How far into a file an editor's signature is looked for.
const HEAD_BYTES: usize = 1 << 16;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// Rows of characters under a header.
    MovingAi,
    /// Rows of characters alone.
    Characters,
    Ros,
    Sbpl,
    Table,
    /// A table in brackets, as JSON and programs write one.
    List,
    Mesh,
    /// A scenario of version 2, which holds its own map.
    ScenarioWithMap,
    /// A map that cannot be read, with the reason and the way out.
    Unsupported(&'static str),
    /// Anything else, such as a scenario.
    Unknown,
}

const TILED: &str = "this is a Tiled map; export the layer of its walls as CSV, and name the tile \
    numbers that are free as passable (an empty tile is -1)";
const LDTK: &str = "this is an LDtk project; give the CSV file of an IntGrid layer from its Super \
    Simple Export, and name the values that are free as passable (an empty cell is 0)";
const OBJ: &str = "this is a Wavefront OBJ model; write its walkable faces as a .mesh file of 2-D \
    polygons, or make a `Mesh` of them in Rust or Python";
const LATTICE: &str = "this file holds a vehicle's motion primitives, not a map";
const STRINGS: &str = "this is a list of strings; write each row's characters on a line, with no brackets or \
    quotes, or else give numbers, as in [[0, 1], [0, 0]]";
const JSON_OBJECT: &str =
    "this is a JSON object; save its grid alone, as an array of rows such as [[0, 1], [0, 0]]";

impl Kind {
    pub(super) fn of(text: &Text) -> Kind {
        let has_map_line = text.lines().take(HEAD_LINES).any(|line| line.is("map"));
        let first = text.lines().find(|line| !line.text.starts_with(['#', '/']));
        let begins_with = |keywords: &[&str]| {
            let word = first.and_then(|line| line.text.split(ends_keyword).next());
            keywords
                .iter()
                .any(|keyword| word.is_some_and(|word| word.eq_ignore_ascii_case(keyword)))
        };
        if is_ros(text) {
            Kind::Ros
        } else if sbpl::is_announced(text) {
            Kind::Sbpl
        } else if begins_with(&["mesh", "weighted_mesh"]) {
            Kind::Mesh
        } else if version_2::is_announced(text) && !has_map_line {
            Kind::ScenarioWithMap
        } else if begins_with(&["type", "height", "width"]) || has_map_line {
            Kind::MovingAi
        } else if begins_with(&["version", "voxel"]) {
            Kind::Unknown
        } else if let Some(cause) = unsupported(text) {
            Kind::Unsupported(cause)
        } else if characters::has_walls_among_digits(text) {
            Kind::Characters
        } else if table::list::is_announced(text) {
            Kind::List
        } else if table::is_announced(text) {
            Kind::Table
        } else if first.is_some_and(|line| map::size_line(line).is_some()) {
            Kind::MovingAi
        } else if characters::is_announced(text) {
            Kind::Characters
        } else {
            Kind::Unknown
        }
    }
}

const ROS_KEYS: [&str; 7] =
    ["image", "resolution", "origin", "negate", "occupied_thresh", "free_thresh", "mode"];

fn is_ros(text: &Text) -> bool {
    let has_ending = text.path().extension().is_some_and(|ending| {
        ending.eq_ignore_ascii_case("yaml") || ending.eq_ignore_ascii_case("yml")
    });
    let first = text.lines().find(|line| !line.text.starts_with(['#', '%']) && line.text != "---");
    let key = first.and_then(|line| Some(line.with(line.text.split_once(':')?.0)));
    has_ending || key.is_some_and(|key| ROS_KEYS.iter().any(|known| key.is(known)))
}

fn ends_keyword(character: char) -> bool {
    character.is_whitespace() || ":=#/".contains(character)
}

fn unsupported(text: &Text) -> Option<&'static str> {
    let content = text.content().trim_start();
    let head = &content[..content.floor_char_boundary(HEAD_BYTES)];
    let is_object = head.strip_prefix('{').is_some_and(|rest| {
        let key = rest.trim_start().strip_prefix('"').and_then(|rest| rest.split_once('"'));
        key.is_some_and(|(_, rest)| rest.trim_start().starts_with(':'))
    });
    let has_key = |keys: &[&str]| is_object && keys.iter().any(|key| content.contains(key));
    let is_vertex = |line: Span| {
        let mut words = line.words();
        words.next().is_some_and(|word| word.text == "v")
            && words.take(3).filter(|word| number(word.text).is_some()).count() == 3
    };
    let item = head.trim_start_matches(|c: char| c == '[' || c.is_whitespace());
    let string = item.strip_prefix(['"', '\'']).and_then(|rest| rest.split(['"', '\'']).next());
    if head.starts_with('[') && string.is_some_and(|string| number(string).is_none()) {
        Some(STRINGS)
    } else if has_key(&["\"__header__\"", "\"jsonVersion\"", "\"layerInstances\""]) {
        Some(LDTK)
    } else if has_key(&["\"tilewidth\"", "\"tiledversion\"", "\"tilesets\""])
        || (head.starts_with('<') && head.contains("<map"))
    {
        Some(TILED)
    } else if has_key(&["\"lattice_metadata\""]) || head.starts_with("resolution_m") {
        Some(LATTICE)
    } else if is_object {
        Some(JSON_OBJECT)
    } else {
        text.lines()
            .filter(|line| !line.text.starts_with('#'))
            .take(HEAD_LINES)
            .any(is_vertex)
            .then_some(OBJ)
    }
}
