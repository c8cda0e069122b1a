//! Reads the times in the `result.csv` that a start-kit writes.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use super::figures::QueryFigures;

const TIME_COLUMNS: &str = "time_cost,20steps_cost,max_step_time";
/// No line is kept beyond this, which is room for some ten million points.
const LONGEST_LINE: u64 = 1 << 27;
/// The dynamic start-kit's `snapshot_time` has this many columns between it and the times.
const COLUMNS_AFTER_CHANGE: usize = 3;

pub(super) fn read_times(
    file: &Path,
    queries: usize,
    has_changes: bool,
) -> io::Result<Vec<QueryFigures>> {
    if !file.is_file() {
        return Err(io::Error::other("the entry did not write it"));
    }
    let (mut input, mut line, mut figures) =
        (BufReader::new(File::open(file)?), Vec::new(), vec![]);
    read_line(&mut input, &mut line)?;
    let header = String::from_utf8_lossy(&line).replace(char::is_whitespace, "");
    if header.contains("time_cost") && !header.ends_with(TIME_COLUMNS) {
        return Err(io::Error::other(format!("its last columns are not {TIME_COLUMNS}")));
    }
    while read_line(&mut input, &mut line)? && figures.len() <= queries {
        let text = String::from_utf8_lossy(&line);
        // Counted from the right, as the names in the first columns may hold commas.
        let mut times = text.rsplit(',').map(|field| {
            field.trim().parse::<f64>().ok().filter(|time| (0.0..1e15).contains(time))
        });
        let [longest, first, total] = [(); 3].map(|()| times.next().flatten());
        let change =
            if has_changes { times.nth(COLUMNS_AFTER_CHANGE).flatten() } else { Some(0.0) };
        match [total, first, longest, change] {
            [Some(total), Some(first), Some(longest), Some(change)] => {
                figures.push([total, first, longest, change].map(|time| time as u64));
            }
            _ if text.trim().is_empty() => {}
            _ => return Err(io::Error::other(format!("row {} has no times", figures.len() + 1))),
        }
    }
    match figures.len() == queries {
        true => Ok(figures),
        false => Err(io::Error::other(format!("it has not one row for each of {queries} queries"))),
    }
}

/// Returns false at the end of the input.
pub(super) fn read_line(input: &mut impl BufRead, line: &mut Vec<u8>) -> io::Result<bool> {
    line.clear();
    Ok(input.take(LONGEST_LINE).read_until(b'\n', line)? > 0)
}
