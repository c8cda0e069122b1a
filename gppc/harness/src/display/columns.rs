//! Columns in a terminal.

use unicode_width::UnicodeWidthStr;

use super::printable;

/// The columns that tables keep within.
pub const WIDTH: usize = 80;

/// Leaves room for two names and two numbers on a line.
pub const WIDEST_CELL: usize = 28;

/// A line for each row, with the columns that pass `is_numeric` aligned right.
pub fn aligned(rows: &[Vec<String>], is_numeric: impl Fn(usize) -> bool) -> Vec<String> {
    let rows: Vec<Vec<String>> =
        rows.iter().map(|row| row.iter().map(|cell| printable(cell)).collect()).collect();
    let widest = |column: usize| rows.iter().filter_map(|row| Some(row.get(column)?.width())).max();
    let widths: Vec<usize> = (0..).map_while(widest).collect();
    let line = |row: &Vec<String>| {
        let mut line = String::new();
        for (column, (cell, width)) in row.iter().zip(&widths).enumerate() {
            let padding = " ".repeat(width - cell.width());
            match is_numeric(column) {
                true => line.extend([&padding, cell, "  "]),
                false => line.extend([cell, &padding, "  "]),
            }
        }
        line.trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}

/// Deals columns of these widths into tables that fit `room`. Each table repeats the first `kept`
/// columns, and the others stay together in groups of `group`.
pub fn blocks(widths: &[usize], kept: usize, group: usize, room: usize) -> Vec<Vec<usize>> {
    let columns = Vec::from_iter(0..widths.len());
    let (kept, others) = columns.split_at(kept.min(widths.len()));
    let needed = |block: &[usize]| block.iter().map(|&column| widths[column] + 2).sum::<usize>();
    let (mut full, mut block) = (Vec::new(), kept.to_vec());
    for group in others.chunks(group) {
        if block.len() > kept.len() && needed(&block) + needed(group) > room + 2 {
            full.push(std::mem::replace(&mut block, kept.to_vec()));
        }
        block.extend(group);
    }
    full.push(block);
    full
}

/// `text`, with its middle left out if it is wider than `room`.
pub fn elided(text: &str, room: usize) -> String {
    elided_until(&printable(text), room, |text| text.width() <= room)
}

/// `text`, or else as many of its first and last letters as fit, up to `most`.
pub fn elided_until(text: &str, most: usize, fits: impl Fn(&String) -> bool) -> String {
    let letters: Vec<char> = text.chars().collect();
    let keeping = |kept: usize| -> String {
        let (head, tail) = (&letters[..kept / 2], &letters[letters.len() - kept.div_ceil(2)..]);
        head.iter().chain(&['…']).chain(tail).collect()
    };
    let shorter = (0..letters.len().min(most)).rev().map(keeping);
    std::iter::once(text.to_owned()).chain(shorter).find(fits).unwrap_or_default()
}

/// A paragraph in lines of at most [`WIDTH`], each with its newline.
pub fn wrapped(text: &str) -> String {
    let words = text.split(' ').map(|word| elided(word, WIDTH));
    lines_of(words, |line| line.width() <= WIDTH).join("\n") + "\n"
}

/// The words, with as many on each line as fit.
pub fn lines_of(words: impl Iterator<Item = String>, fits: impl Fn(&str) -> bool) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if fits(&format!("{line} {word}")) => line.extend([" ", &word]),
            _ => lines.push(word),
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    #[test]
    fn blocks_repeat_the_first_columns_and_keep_groups_whole() {
        assert_eq!(super::blocks(&[4, 3, 3, 3, 3], 1, 2, 24), [vec![0, 1, 2, 3, 4]]);
        assert_eq!(super::blocks(&[4, 3, 3, 3, 3], 1, 2, 23), [[0, 1, 2], [0, 3, 4]]);
        assert_eq!(super::blocks(&[4, 99], 1, 1, 20), [[0, 1]]);
    }

    #[test]
    fn wide_and_escaped_characters_keep_the_columns() {
        let rows =
            [["地図", "1"], ["a\n", "22"], ["b", "333"]].map(|row| row.map(String::from).into());
        assert_eq!(
            super::aligned(&rows, |column| column == 1),
            ["地図    1", "a\\n    22", "b     333"]
        );
    }
}
