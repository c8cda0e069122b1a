//! Query time against the length of the path, a line for each entry.

use super::axis::Axis;
use super::labels::PixelBox;
use super::markers::{OURS, OUTSIDE};
use super::{PlotSize, Sheet, subtitle};
use crate::draw::svg::{Escaped, put, text_width};
use crate::report::compare::Comparison;
use crate::report::tally::Tally;
use crate::report::units;

/// Dark enough to read as text. Lines take them in order of speed, so neighbours differ. Outside
/// entries have the colour that they have on a frontier.
const COLOURS: [&str; 6] = [OURS, "#1b7f4b", "#a3248f", "#52606d", "#0a7f92", "#7a6410"];

/// One line: its whole name, its label, and pairs of a length and a time in microseconds.
struct Curve<'a> {
    name: &'a str,
    label: String,
    is_outside: bool,
    samples: Vec<(f64, f64)>,
}

pub(super) fn time_against_length(comparison: &Comparison, layout: PlotSize) -> Option<String> {
    let curves = comparison.standings.iter().map(|standing| Curve {
        name: &standing.entry,
        label: layout.label(standing, 0.3),
        is_outside: standing.is_outside,
        samples: standing.by_length.clone(),
    });
    let title = "Query time against path length".to_owned();
    draw(Sheet::new(layout, title, &subtitle(comparison)), curves.collect())
}

/// Plots named series of path lengths and times in microseconds, unless no path has a length.
pub fn plot_times(
    title: &str,
    subtitle: &str,
    series: &[(&str, Vec<(f64, f64)>)],
) -> Option<String> {
    let curves = series.iter().map(|(name, samples)| {
        let mut tally = Tally::default();
        samples.iter().for_each(|&(length, micros)| tally.count_time(Some(length), micros));
        Curve { name, label: (*name).to_owned(), is_outside: false, samples: tally.curve() }
    });
    draw(Sheet::new(PlotSize::WIDE, title.to_owned(), subtitle), curves.collect())
}

fn draw(mut sheet: Sheet, mut lines: Vec<Curve>) -> Option<String> {
    lines.retain(|line| !line.samples.is_empty());
    lines.first()?;
    let layout = sheet.layout;
    let widest = lines.iter().map(|line| text_width(&line.label, layout.font)).fold(0.0, f64::max);
    let gutter = layout.font * 1.8;
    let frame = sheet.frame(lines.len(), widest + gutter + 8.0);
    let PixelBox { left, top, right, bottom } = frame;

    let samples = || lines.iter().flat_map(|line| &line.samples);
    let x = Axis::new(samples().map(|s| s.0), [left, right], [10.0, 0.0], units::plain);
    let y = Axis::new(samples().map(|s| s.1 / 1e6), [bottom, top], [12.0; 2], units::seconds);
    sheet.axes(frame, &x, &y, "Length of the shortest path");
    let point = |&(length, micros): &(f64, f64)| [x.place(length), y.place(micros / 1e6)];
    let curves: Vec<Vec<[f64; 2]>> =
        lines.iter().map(|line| line.samples.iter().map(point).collect()).collect();
    let ends: Vec<[f64; 2]> = curves.iter().filter_map(|curve| curve.last().copied()).collect();
    let levels = spread(&ends, layout.font + 3.0, [top, bottom]);

    for (i, line) in lines.iter().enumerate() {
        let colour = if line.is_outside { OUTSIDE } else { COLOURS[i % COLOURS.len()] };
        put!(
            &mut sheet.body,
            "\n<g class=\"entry curve\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"1.6\" \
             stroke-linecap=\"round\"><title>{}</title>",
            Escaped(line.name)
        );
        sheet.line(&curves[i], "");
        sheet.line(&[ends[i]; 2], "stroke-width=\"5\"");
        sheet.line(&[ends[i], [right + gutter - 3.0, levels[i]]], "stroke-width=\".6\"");
        let style = format!("fill=\"{colour}\" stroke=\"none\"");
        sheet.text([right + gutter, levels[i] + layout.font * 0.33], &line.label, &style);
        sheet.body += "</g>";
    }
    Some(sheet.finish())
}

/// Heights near those of `ends`, in the same order, at least `gap` apart and within `range`.
fn spread(ends: &[[f64; 2]], gap: f64, [top, bottom]: [f64; 2]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..ends.len()).collect();
    order.sort_by(|&a, &b| ends[a][1].total_cmp(&ends[b][1]));
    // Labels that would touch are stacked, and the stack is centred on their lines' ends.
    let mut blocks: Vec<(f64, f64)> = Vec::new();
    for &i in &order {
        let (mut first, mut size) = (ends[i][1], 1.0);
        let reaches = |&mut (above, count): &mut (f64, f64), first| above + count * gap > first;
        while let Some((above, count)) = blocks.pop_if(|block| reaches(block, first)) {
            first = (above * count + (first - count * gap) * size) / (count + size);
            size += count;
        }
        blocks.push((first, size));
    }
    let stacked = blocks
        .into_iter()
        .flat_map(|(first, size)| (0..size as u32).map(move |i| first + f64::from(i) * gap));
    let mut levels = vec![0.0; ends.len()];
    for (rank, (&i, level)) in order.iter().zip(stacked).enumerate() {
        let (above, below) = (rank as f64, (ends.len() - 1 - rank) as f64);
        levels[i] = level.max(top + above * gap).min(bottom - below * gap);
    }
    levels
}
