//! How entries look on a frontier: colour tells whose they are, and a filled marker is undominated.

use super::sheet::Sheet;

pub(super) const OURS: &str = "#0b63c5";
const OUTSIDE: &str = "#c2570c";
const WRONG: &str = "#cf1124";

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Look {
    pub(super) undominated: bool,
    pub(super) longer_paths: bool,
    pub(super) outside: bool,
    pub(super) default: bool,
    pub(super) wrong: bool,
}

impl Look {
    pub(super) fn colour(self) -> &'static str {
        match self {
            Look { wrong: true, .. } => WRONG,
            Look { outside: true, .. } => OUTSIDE,
            _ => OURS,
        }
    }

    pub(super) fn marker(self, [x, y]: [f64; 2]) -> String {
        let shape = match self {
            Look { wrong: true, .. } => "m-4-4l8 8m0-8l-8 8",
            Look { default: true, .. } => {
                "m0-8.5l2.1 5.6 6 .3-4.7 3.7 1.6 5.8-5-3.3-5 3.3 1.6-5.8-4.7-3.7 6-.3z"
            }
            Look { longer_paths: true, .. } => "m0-5.4l5.2 9.2h-10.4z",
            Look { outside: true, .. } => "m-4.2-4.2h8.4v8.4h-8.4z",
            _ => "m-4.6 0a4.6 4.6 0 1 0 9.2 0a4.6 4.6 0 1 0-9.2 0",
        };
        let stroke = self.colour();
        let fill = if self.undominated { stroke } else { "#fff" };
        format!(
            "<path d=\"M{x:.1} {y:.1}{shape}\" fill=\"{fill}\" stroke=\"{stroke}\" \
             stroke-width=\"1.7\"/>"
        )
    }
}

/// Explains the looks that a plot uses, and its lines, each given with its style.
pub(super) fn key(sheet: &mut Sheet, looks: &[Look], lines: &[(&str, &str)]) {
    let filled = Look { undominated: true, ..Look::default() };
    let any = |has: fn(&Look) -> bool| looks.iter().any(has);
    let items = [
        ("built into subgoal", filled, any(|look| !look.outside)),
        ("its default", Look { default: true, ..filled }, any(|look| look.default)),
        (
            "outside entry",
            Look { outside: true, ..filled },
            any(|look| look.outside && !look.wrong),
        ),
        ("suboptimal paths", Look { longer_paths: true, ..filled }, any(|look| look.longer_paths)),
        ("wrong answers", Look { wrong: true, ..filled }, any(|look| look.wrong)),
        ("hollow: another beats it on both", Look::default(), any(|look| !look.undominated)),
    ];
    let items = Vec::from_iter(items.into_iter().filter(|&(_, _, used)| used));
    let texts = items.iter().map(|item| item.0).chain(lines.iter().map(|line| line.0));
    let places = sheet.key(&Vec::from_iter(texts), 14.0);
    for ((_, look, _), &at) in items.iter().zip(&places) {
        sheet.body += &look.marker(at);
    }
    for ((_, style), &[x, y]) in lines.iter().zip(&places[items.len()..]) {
        sheet.line(&[[x - 7.0, y], [x + 7.0, y]], style);
    }
}
