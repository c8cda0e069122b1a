//! Reads the `result.csv` that a start-kit writes: times, lengths and the entry's own counters.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use crate::display::printable;
use crate::results::reserved_columns;
use crate::runner::pass::figures::QueryFigures;
use crate::runner::pass::measurements::{Counter, Pass, WrittenLength};
use crate::runner::pass::tally::EXPANSIONS_COUNTER;
use gppc::StartKit;

/// The last columns of both kinds of start-kit. Only the dynamic one has the first.
const KIT_COLUMNS: [&str; 7] =
    [CHANGE, "path_size", LENGTH, "ref_length", "time_cost", "20steps_cost", "max_step_time"];
const CHANGE: &str = "snapshot_time";
const LENGTH: &str = "path_length";
/// The start-kits' first columns, which only say what was asked.
const LABELS: [&str; 4] = ["map", "scen", "experiment_id", "snapshot_id"];
const MOST_COUNTERS: usize = 64;
/// No line is kept beyond this, which is room for some ten million points.
const LONGEST_LINE: u64 = 1 << 27;

/// Where each figure stands, counted from the right, as the names in the first columns may hold
/// commas that no quotes guard.
struct Columns {
    /// How many the header names, or `None` if it has none of the start-kit's names.
    count: Option<usize>,
    times: [usize; 3],
    change: Option<usize>,
    length: Option<usize>,
    counters: Vec<(usize, String)>,
}

impl Columns {
    fn new(header: &[String], kit: StartKit) -> Result<Columns, String> {
        let known = |name: &String| {
            let mut all = KIT_COLUMNS.iter().chain(&LABELS);
            all.find(|known| known.eq_ignore_ascii_case(name))
                .map_or(name.clone(), |&k| k.to_owned())
        };
        let header = &Vec::from_iter(header.iter().map(known))[..];
        let is_named = header.iter().any(|name| name == "time_cost");
        if header.iter().any(|name| name.contains([';', '\t', '\r'])) {
            return Err(
                "it must have commas between its fields, and a line feed after each row".into()
            );
        }
        let most = if kit == StartKit::Library { 10 } else { 9 };
        if !is_named && header.len() > most {
            return Err("it has further columns, but none named time_cost".to_owned());
        }
        let standard = KIT_COLUMNS.map(str::to_owned);
        let names = Vec::from_iter(if is_named { header } else { &standard }.iter().rev());
        let place = |wanted: &str| names.iter().rposition(|name| *name == wanted);
        let [.., total, first, longest] = KIT_COLUMNS;
        let [Some(total), Some(first), Some(longest)] = [total, first, longest].map(place) else {
            return Err(format!("its last columns are not {}", KIT_COLUMNS[4..].join(",")));
        };
        let ours = reserved_columns();
        let mut counters: Vec<(usize, String)> = Vec::new();
        for (column, &name) in names.iter().enumerate().rev() {
            if !name.is_empty() && !KIT_COLUMNS.iter().chain(&LABELS).any(|known| known == name) {
                let is_taken = ours.contains(name) && name != EXPANSIONS_COUNTER;
                let name =
                    printable(&if is_taken { format!("counter_{name}") } else { name.clone() });
                if counters.iter().any(|(_, earlier)| *earlier == name) {
                    return Err(format!("it has two columns named `{name}`"));
                } else if counters.len() == MOST_COUNTERS {
                    return Err(format!("it has over {MOST_COUNTERS} columns of its own"));
                }
                counters.push((column, name));
            }
        }
        let change = (kit == StartKit::Library).then(|| place(CHANGE).unwrap_or(longest + 6));
        let (count, times) = (is_named.then_some(names.len()), [total, first, longest]);
        Ok(Columns { count, times, change, length: place(LENGTH), counters })
    }

    fn read(&self, fields: &[String], pass: &mut Pass) -> Result<(), String> {
        let is_number = |field: &String| field.parse::<f64>().is_ok();
        if let Some(count) = self.count {
            // With a number where the header has its third column, no name has held a comma.
            let has_more = fields.len() > count && fields.get(2).is_some_and(is_number);
            if has_more || (fields.len() < count && !self.counters.is_empty()) {
                return Err(format!("has {} fields, and the header names {count}", fields.len()));
            }
        }
        let field = |column: usize| fields.iter().rev().nth(column).map_or("", String::as_str);
        let mut figures = QueryFigures::default();
        for (figure, &column) in figures.iter_mut().zip(self.times.iter().chain(&self.change)) {
            *figure = match field(column).parse::<f64>() {
                Ok(time) if (0.0..1e15).contains(&time) && time.fract() == 0.0 => time as u64,
                Ok(time) if time > 0.0 => {
                    let time = field(column);
                    return Err(format!("has the time {time}, but times are whole nanoseconds"));
                }
                _ => return Err("has no times, which are whole nanoseconds".to_owned()),
            };
        }
        let length = self.length.and_then(|column| WrittenLength::parse(field(column)));
        if pass.lengths.len() == pass.figures.len() {
            pass.lengths.extend(length);
        }
        if length.is_none() && self.count.is_some() && pass.doubts.is_empty() {
            let loss = "so its timed paths cannot be compared with the checked ones";
            pass.doubts.push(format!("its result.csv lacks a {LENGTH}, {loss}"));
        }
        pass.figures.push(figures);
        for (counter, &(column, _)) in pass.counters.iter_mut().zip(&self.counters) {
            counter.values.push(field(column).parse().unwrap_or(f64::NAN));
        }
        Ok(())
    }
}

/// Reads rows into `pass` until there are `queries`. Returns whether the file ends with a whole line.
pub(super) fn read(
    file: &Path,
    kit: StartKit,
    queries: usize,
    pass: &mut Pass,
) -> Result<bool, String> {
    let file = File::open(file).ok().filter(|_| file.is_file());
    let mut input = BufReader::new(file.ok_or("the entry did not write it")?);
    let mut line = Vec::new();
    let mut next = |line: &mut Vec<u8>| read_line(&mut input, line).map_err(|e| e.to_string());
    next(&mut line)?;
    let mut is_whole = line.ends_with(b"\n");
    let columns =
        Columns::new(&fields(line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&line)), kit)?;
    let counter = |(_, name): &(_, String)| Counter { name: name[..].into(), values: Vec::new() };
    pass.counters = columns.counters.iter().map(counter).collect();
    while next(&mut line)? && pass.figures.len() <= queries {
        is_whole = line.ends_with(b"\n");
        // Only the last row may lack its line end. Any other was cut short.
        if !line.trim_ascii().is_empty() && (is_whole || pass.figures.len() + 1 >= queries) {
            let row = pass.figures.len() + 1;
            columns.read(&fields(&line), pass).map_err(|cause| format!("row {row} {cause}"))?;
        }
    }
    pass.counters.retain(|counter| counter.mean().is_some());
    Ok(is_whole)
}

/// Splits a line at the commas outside quotes.
fn fields(line: &[u8]) -> Vec<String> {
    let (text, mut is_quoted) = (String::from_utf8_lossy(line), false);
    let is_separator = |character| {
        is_quoted ^= character == '"';
        character == ',' && !is_quoted
    };
    let unquoted = |field: &str| match field.strip_prefix('"').and_then(|f| f.strip_suffix('"')) {
        Some(within) => within.replace("\"\"", "\""),
        None => field.to_owned(),
    };
    // A quote with no partner is part of a name.
    match text.matches('"').count() % 2 {
        0 => text.split(is_separator).map(|field| unquoted(field.trim())).collect(),
        _ => text.split(',').map(|field| field.trim().to_owned()).collect(),
    }
}

/// Returns false at the end of the input.
pub(super) fn read_line(input: &mut impl BufRead, line: &mut Vec<u8>) -> io::Result<bool> {
    line.clear();
    Ok(input.take(LONGEST_LINE).read_until(b'\n', line)? > 0)
}
