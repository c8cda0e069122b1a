//! The options of `dynamic-sg`, and how it divides a budget.

use gppc::{AnyEntry, Classic, Error, GridMap, Listing, OptionInfo, Options, Result};

use crate::entries::hl_sg;

pub(super) const OPTIONS: &[OptionInfo] = &[
    OptionInfo::new(
        "ratio",
        "W",
        "1",
        "paths may be this many times as long as the shortest, from 1 to 4",
    ),
    OptionInfo::new(
        "labels",
        "renew|first|none",
        "renew",
        "build hl-sg's labels for the first map and whenever it has long been unchanged, only for the first map, or never",
    ),
    OptionInfo::new(
        "ties",
        "any|fixed",
        "any",
        "give any shortest path, or one that depends only on the map and the ends, which is slower",
    ),
    OptionInfo::new("budget", "MB|auto", "auto", "the most that all its tables may take"),
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Labels {
    Renew,
    First,
    None,
}

#[derive(Clone, Copy)]
pub(in crate::dynamic) struct Settings {
    pub ratio: f64,
    pub(super) labels: Labels,
    pub has_fixed_ties: bool,
    budget: Option<u64>,
}

/// The bytes that the tiers may take, where there is a budget.
#[derive(Clone, Copy, Default)]
pub(super) struct Shares {
    pub labels: Option<u64>,
    /// The graph and the landmarks together.
    pub graph: Option<u64>,
}

impl Settings {
    pub(super) fn new(options: &Options) -> Result<Settings> {
        let labels = [("renew", Labels::Renew), ("first", Labels::First), ("none", Labels::None)];
        Ok(Settings {
            ratio: options.number("ratio", "a number from 1 to 4", |w| (1.0..=4.0).contains(&w))?,
            labels: options.choice("labels", &labels)?,
            has_fixed_ties: options.choice("ties", &[("any", false), ("fixed", true)])?,
            budget: hl_sg::budget(options)?,
        })
    }

    /// The bits tier comes first. The labels and the graph each get half of the rest, or all of it if
    /// the other is not kept.
    pub(super) fn shares(self, map: &GridMap, bits: impl FnOnce() -> u64) -> Result<Shares> {
        let Some(budget) = self.budget else { return Ok(Shares::default()) };
        let bits = bits();
        let room = budget.checked_sub(bits).ok_or_else(|| {
            let least = bits.div_ceil(1000) as f64 / 1000.0;
            let cause = "the budget is too small for edits: the minimum for this map is";
            Error::Spec(format!("dynamic-sg: {cause} {least} MB"))
        })?;
        let labels = match self.labels {
            Labels::None => 0,
            _ if self.has_fixed_ties => room,
            _ => room / 2,
        };
        // Labels come with a copy of their map.
        let graph = Some(room - labels);
        Ok(Shares { labels: Some(labels.saturating_sub(map.bits().len() as u64)), graph })
    }
}

impl Shares {
    /// `hl-sg` within the labels' share. It refuses to build if that is too small.
    pub fn labeller(self) -> Result<AnyEntry<Classic>> {
        let budget = self.labels.map_or("auto".into(), |bytes| (bytes as f64 / 1e6).to_string());
        pick_hl_sg(&format!("hl-sg:budget={budget}"))
    }
}

pub(super) fn pick_hl_sg(spec: &str) -> Result<AnyEntry<Classic>> {
    Listing::pick(&[hl_sg::listing()], spec)
}
