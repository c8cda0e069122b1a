//! Tables, lists in brackets and NumPy's arrays.

use crate::desk::{Desk, HOOK, Ran};

#[test]
fn a_list_of_rows_is_read_by_its_brackets() {
    let desk = Desk::new();
    let rows = serde_json::json!([[0, 0, 0, 0], [1, 1, 1, 0], [0, 0, 0, 0]]);
    for text in [
        &rows.to_string(),
        &format!("{rows:#}"),
        &format!("{rows:#}").replace("  ", "\t"),
        &rows.to_string().replace('0', "false").replace('1', "true"),
        "[[0. 0. 0. 0.]\n [1. 1.\n  1. 0.]\n [0. 0. 0. 0.]]",
        "grid = np.array([[0, 0, 0, 0], # top\n (1, 1, 1, 0), [0, 0, 0, 0],], dtype=uint8)",
        "int grid[3][4] = {{0,0,0,0},{1,1,1,0},{0,0,0,0}};",
        "[0,0,0,0;1,1,1,0;0,0,0,0]",
        "[0 0 0 0\n1 1 1 0\n0 0 0 0]",
        "[0,0,0,0]\n[1,1,1,0]\n[0,0,0,0]",
        "[\n\"0000\",\n\"1110\",\n\"0000\"\n]",
    ] {
        assert_eq!(desk.put("a.json", text).rows_of("a.json", &[]), HOOK, "{text}");
    }
    for (text, cause) in [
        ("[\"..#\", \"...\"]", "a list of strings"),
        ("[[\".\", \"#\"]]", "a list of strings"),
        ("[0, 0, 1, 0]", "one flat list"),
        ("[\n0,\n0,\n1,\n0\n]", "one flat list"),
        ("[[[0, 0], [0, 1]], [[0, 0], [0, 1]]]", "three axes"),
        ("[[0, 0], [0]]", "row 1 has 1 cells"),
        ("[[0, 0], [0, 1], 1, [0, 0]]", "`1` is in no row"),
        ("[[0, 0], [0, null]]", "holds `null`"),
        ("[[0, 0], [0, 1]", "never closed"),
        ("[[0, 0]]\n[[0, 1]]", "a second list"),
    ] {
        desk.refuses("a.json", text, &[cause]);
    }
}

#[test]
fn other_numbers_than_0_and_1_need_the_free_ones_named() {
    let desk = Desk::new();
    desk.refuses("a.csv", "-1,-1,12,-1\n7,1,2,-1\n-1,-1,-1,-1\n", &["holds `-1`", "--passable=-1"]);
    assert_eq!(desk.rows_of("a.csv --passable=-1,12", &[]), HOOK);
    assert_eq!(desk.rows_of("a.csv --passable -1", &[]), "..@./@@@./....");
    assert_eq!(desk.rows_of("a.csv --passable 5", &["no free cell"]), "@@@@/@@@@/@@@@");
    desk.subgoal("inspect a.csv --passable x").ends(2).says(&["`x` is none"]);
    assert_eq!(desk.put("a.txt", "0020\n1310\n0000\n").rows_of("a.txt --passable 20", &[]), HOOK);
    assert_eq!(desk.put("a.csv", "5,5\n7,5\n").rows_of("a.csv --passable 5", &[]), "../@.");
}

#[test]
fn titles_labels_and_sizes_above_the_rows_are_told_apart() {
    let (desk, rows) = (Desk::new(), "0,0,0,0\n1,1,1,0\n0,0,0,0\n");
    let numbered = "0,0,0,0,0\n1,1,1,1,0\n2,0,0,0,0\n";
    for (head, rows, warning) in [
        ("Level 2,,,\n\n", rows, "a.csv:1: `Level 2` is taken as a title"),
        ("3\n4\n", rows, "a.csv:2: `4` is taken as a title"),
        ("A,B,C,D\n", rows, "`A,B,C,D` is taken as a title"),
        ("0,1,2,3\n", rows, "numbers the columns"),
        (",0,1,2,3\n", numbered, "the first column number"),
        (",a,b,c,d\n", numbered, "the first column numbers"),
        ("4 3\n", rows, "the width and then the height"),
        ("4 3\n", "....\n@@@.\n....\n", "the width and then the height"),
    ] {
        desk.put("a.csv", format!("{head}{rows}"));
        assert_eq!(desk.rows_of("a.csv --passable 0", &[warning]), HOOK, "{head}");
    }
    // Only an empty corner shows that a first column which counts up is no part of the map.
    assert_eq!(
        desk.put("a.txt", "Level 2\n0 0 0\n1 0 0\n").rows_of("a.txt", &["title"]),
        ".../@.."
    );
    for (text, cause) in [
        ("0,0,0\n#N/A,1,1\n0,0,0\n", "a.csv:2: column 0 holds `#N/A` in row 2"),
        ("#N/A,1,1\n0,0,0\n0,0,0\n", "a.csv:1: column 0 holds `#N/A`"),
        ("0,x,1\n0,0,0\n0,0,0\n", "a.csv:1: column 1 holds `x`"),
        ("0,x\n0,0,0\n0,0,0\n", "a.csv:1: column 1 holds `x`"),
        ("0,0,0\n#,0,#\n", "a.csv:2: column 0 holds `#`"),
        (",0,1\n1,0,\n", "a.csv:1: column 0 holds nothing"),
        ("0,0,0\n0,,1\n0,0,0\n", "a.csv:2: column 1 holds nothing"),
    ] {
        desk.refuses("a.csv", text, &[cause]);
    }
}

fn npy(kind: &str, order: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': '{kind}', 'fortran_order': {order}, 'shape': ({shape}), }}\n");
    [b"\x93NUMPY\x01\0", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat()
}

#[test]
fn an_array_of_any_type_and_order_is_a_table() {
    let desk = Desk::new();
    for (kind, one) in [
        ("|b1", &[1][..]),
        ("|i1", &[1]),
        ("<u2", &[1, 0]),
        (">i4", &[0, 0, 0, 1]),
        ("<i8", &1i64.to_le_bytes()),
        ("<f2", &[0, 0x3c]),
        (">f4", &1f32.to_be_bytes()),
        ("<f8", &1f64.to_le_bytes()),
    ] {
        for (order, cells) in [("False", "000011100000"), ("True", "010010010000")] {
            let data =
                cells.bytes().flat_map(|cell| one.iter().map(move |byte| byte * (cell - b'0')));
            desk.put("a.npy", npy(kind, order, "3, 4", &Vec::from_iter(data)));
            assert_eq!(desk.rows_of("a.npy", &["0 is taken as free"]), HOOK, "{kind} {order}");
        }
    }
    for (bytes, cause) in [
        (npy("|u1", "False", "1, 2", &[0, 100]), "the cell (1, 0) holds 100"),
        (npy("|u1", "False", "2,", &[0, 0]), "two axes"),
        (npy("|O", "False", "1, 1", &[0; 8]), "not real numbers"),
        (npy("<f8", "False", "16000, 16000", &[0; 8]), "cut off"),
        (npy("<f8", "False", "30000, 30000", &[]), "beyond the limit"),
        (b"\x93NUMPY\x02\0\xff\xff\xff\xff".to_vec(), "cut off"),
    ] {
        desk.refuses("a.npy", bytes, &[cause]);
    }
}

#[test]
fn the_files_of_editors_are_refused_by_name() {
    let desk = Desk::new();
    for (text, says) in [
        (
            "<?xml version=\"1.0\"?>\n<map width=\"2\">\n<data>\n0,1,\n0,0\n</data></map>",
            ["Tiled", "CSV"],
        ),
        ("{ \"height\":1,\n\"layers\":[{\"data\":[0, 1]}], \"tilewidth\":16}", ["Tiled", "CSV"]),
        ("{\n\"__header__\": {},\n\"levels\": []}", ["LDtk", "CSV"]),
        ("# Blender\no Floor\nv 0 0 0\nv 1 0 0\nv 0 0 1\nf 1 2 3\n", ["OBJ", ".mesh"]),
        ("{\"grid\": [[0, 1], [0, 0]]}", ["JSON object", "array of rows"]),
    ] {
        desk.refuses("level", text, &says);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_vast_line_is_refused_in_little_memory() {
    let desk = Desk::new();
    for (name, text, cause) in [
        ("a.yaml", format!("image: [{}]", "[1],".repeat(700_000)), "beyond the limit"),
        ("a.csv", "0,".repeat(2_000_000), "beyond the limit"),
        ("a.txt", "0".repeat(2_000_000), "beyond the limit"),
        ("a.json", format!("[{}]", "[0],".repeat(700_000)), "beyond the limit"),
    ] {
        let script = format!("ulimit -d 40000; exec \"$SUBGOAL\" convert {name}");
        Ran::of(desk.put(name, text).program("sh").args(["-c", &script])).ends(2).says(&[cause]);
    }
}
