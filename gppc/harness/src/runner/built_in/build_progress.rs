//! How a worker that preprocesses tells the runner of its progress: a line for each report.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Write};
use std::sync::Arc;
use std::time::{Duration, Instant};

use framework::progress::Observer;
use gppc::Track;

use crate::runner::event::Event;
use crate::runner::pass::task::Task;

/// Begins a warning. Any other line is the share of a stage that is done, and its name.
const WARNING: &str = "!";
/// Seldom, since the runner that wakes competes with the timed build.
const INTERVAL: Duration = Duration::from_millis(250);

pub(crate) fn sender(pipe: File) -> Observer {
    let pipe = Arc::new(pipe);
    // A write fails only if the runner has closed the pipe, and then it kills the worker.
    let send = move |line: String| _ = (&*pipe).write_all(line.as_bytes());
    let (send_warning, mut sent) = (send.clone(), Instant::now());
    let report = move |stage, fraction| {
        if sent.elapsed() >= INTERVAL {
            sent = Instant::now();
            send(format!("{fraction} {stage}\n"));
        }
    };
    let warn = move |text: &str| send_warning(format!("{WARNING}{text}\n"));
    Observer { report: Some(Box::new(report)), warn: Some(Box::new(warn)), cancel: None }
}

/// Tally on the reports until the worker ends.
pub(crate) fn relay<T: Track>(task: &Task<T>, worker: impl Read) {
    for line in BufReader::new(worker).lines().map_while(Result::ok) {
        if let Some(text) = line.strip_prefix(WARNING) {
            task.warn(&format!("{} on {}: {text}", task.row.entry, task.row.map));
        } else if let Some((Ok(fraction), name)) = line.split_once(' ').map(|(a, b)| (a.parse(), b))
        {
            (task.observe)(Event::Stage { row: task.row, name, fraction });
        }
    }
}
