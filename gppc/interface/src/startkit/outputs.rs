//! Times the queries, and writes `result.csv` field for field as the start-kits do.

use std::io::{BufWriter, Write};

use super::console::{create, still_open};
use super::{Call, RESULTS, check_line};
use crate::formats::{Query, Scenario};
use crate::timing::{Timer, Timing};
use crate::{Error, Result, Searcher, Track};

/// Small, since the competition counts it as the entry's memory.
const PATH_ROOM: usize = 1 << 19;
const HEADER: &str =
    "map,scen,experiment_id,path_size,path_length,ref_length,time_cost,20steps_cost,max_step_time";

pub(super) fn run_queries<T: Track>(
    call: &Call,
    map: &T::Map,
    scenario: &Scenario<T>,
    searcher: &mut Searcher<T>,
    console: &mut dyn Write,
) -> Result<()> {
    let files = format!("{},{}", call.map.display(), call.scenario.unwrap_or(call.map).display());
    let mut results = BufWriter::new(create(RESULTS)?);
    let mut console = BufWriter::new(console);
    let mut printing = call.check;
    writeln!(results, "{HEADER}").map_err(Error::file(RESULTS))?;
    let ends: Vec<_> = scenario.queries().iter().map(|query| (query.start, query.goal)).collect();
    let mut write = |query: Query<Vec<f64>>, timing: Timing, path: &[T::Point]| {
        let Timing { total, first_steps, max_step, .. } = timing;
        let (id, size, length) = (query.id, path.len(), T::path_length(map, path));
        let reference = query.length.unwrap_or(0.0);
        let times = format_args!("{total},{first_steps},{max_step}");
        writeln!(results, "{files},{id},{size},{length:.9},{reference:.9},{times}")
            .map_err(Error::file(RESULTS))?;
        if printing {
            let ends = [query.start, query.goal].concat();
            let written = check_line::write::<T>(map, &ends, path, &mut console);
            printing = still_open(written.and_then(|()| console.flush()))?;
        }
        Ok::<(), Error>(())
    };
    // A query with a blocked end is not asked, but keeps its row.
    let as_written = |end: [f64; 3]| end[..T::AXES.len()].to_vec();
    let mut skipped = scenario.skipped.iter().map(|query| query.map(as_written)).peekable();
    let mut queries = scenario.queries().iter();
    // `-check` prints each path at once, so that its last line tells where an entry failed.
    let room = if call.check { 0 } else { PATH_ROOM };
    Timer::<T>::new(&ends, room).run((map, scenario.changes()), searcher, |answers| {
        for ((timing, path), query) in answers.zip(&mut queries) {
            while let Some(earlier) = skipped.next_if(|other| other.id < query.id) {
                write(earlier, Timing::default(), &[])?;
            }
            write(query.map(T::coordinates), timing, path)?;
        }
        Ok::<(), Error>(())
    })?;
    skipped.try_for_each(|query| write(query, Timing::default(), &[]))?;
    results.flush().map_err(Error::file(RESULTS))
}
