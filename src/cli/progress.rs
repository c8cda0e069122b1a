//! Shows progress on standard error: bars on a terminal, and otherwise a line for each row of a run.

use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use framework::progress::{Observer, observe};
use gppc::{Result, Track};
use harness::display::{grouped, printable};
use harness::results::{Row, Status};
use harness::runner::{Event, Plan};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::output;
use super::table::figure;

const BAR: &str = "{elapsed_precise} [{bar:24}] {pos}/{len} rows  {wide_msg}";
const STAGE_BAR: &str = "{elapsed_precise} [{bar:24}] {percent:>3}%  {wide_msg}";
const STAGE_STEPS: u64 = 1000;
/// Work that is done sooner shows nothing.
const PATIENCE: Duration = Duration::from_millis(800);
/// Seldom, since drawing competes with the timed process.
const TICK: Duration = Duration::from_millis(250);

fn bar(length: u64, template: &str, target: ProgressDrawTarget) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the template is valid");
    ProgressBar::with_draw_target(Some(length), target).with_style(style.progress_chars("=> "))
}

/// Does `work`, which is called `name` until it names its own stages, and prints its warnings.
pub(super) fn show<R>(name: &'static str, work: impl FnOnce() -> R) -> R {
    let bar = bar(STAGE_STEPS, STAGE_BAR, ProgressDrawTarget::hidden()).with_message(name);
    let (for_reports, for_warnings) = (bar.clone(), bar.clone());
    let report = move |stage, fraction: f64| {
        for_reports.set_message(stage);
        for_reports.set_position((fraction * STAGE_STEPS as f64) as u64);
    };
    let warn = move |text: &str| for_warnings.suspend(|| output::warn(text));
    let observer =
        Observer { report: Some(Box::new(report)), warn: Some(Box::new(warn)), cancel: None };
    thread::scope(|scope| {
        // Dropping the sender tells the other thread that the work has ended.
        let (_working, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            if ended.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                    bar.tick();
                }
                bar.finish_and_clear();
            }
        });
        observe(observer, work).expect("nothing cancels it")
    })
}

/// Runs the plan into `out`.
pub(super) fn run<T: Track>(plan: &Plan<T>, out: &Path, quiet: bool) -> Result<Vec<Row>> {
    let target = if quiet { ProgressDrawTarget::hidden() } else { ProgressDrawTarget::stderr() };
    let rows = plan.manifest().planned_rows as u64;
    let bar = bar(rows, BAR, target);
    if !bar.is_hidden() {
        bar.enable_steady_tick(TICK);
    }
    let rows = plan.run(out, &|event| match event {
        Event::Resumed(done) => {
            bar.set_position(done as u64);
            let out = out.display();
            bar.suspend(|| {
                output::note(format_args!("resuming {out}: {done} of {rows} rows are done"))
            });
        }
        Event::Progress { row, phase, done, total, .. } if !bar.is_hidden() => {
            let mut message = format!("{} on {}: {phase}", row.entry, row.map);
            if total > 0 {
                message += &format!(" {} of {}", grouped(done as u64), grouped(total as u64));
            }
            bar.set_message(printable(&message));
        }
        Event::Stage { row, name, fraction, .. } if !bar.is_hidden() => {
            let (entry, map, percent) = (&row.entry, &row.map, (100.0 * fraction).floor());
            bar.set_message(printable(&format!("{name} {percent}%: {entry} on {map}")));
        }
        Event::Row(row) => {
            bar.inc(1);
            let (entry, map, status) = (&row.entry, &row.map, row.status);
            if status != Status::Ok {
                let message = printable(&format!("{entry} on {map}: {status}: {}", row.message));
                bar.suspend(|| output::warn(message));
            } else if bar.is_hidden() && !quiet {
                let (done, mean) = (bar.position(), figure(row.mean_us));
                output::progress(&format!("[{done}/{rows}] {entry} on {map}: {mean} µs"));
            }
        }
        Event::Warning(text) => bar.suspend(|| output::warn(text)),
        Event::Unverified(text) => bar.suspend(|| output::note(text)),
        _ => {}
    });
    bar.finish_and_clear();
    rows
}
