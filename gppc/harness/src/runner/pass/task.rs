//! What a pass is given.

use std::path::Path;

use crate::results::Row;
use crate::runner::event::{Event, Observer};
use crate::runner::settings::Settings;
use gppc::formats::Scenario;
use gppc::{Guarantee, Track};

pub(crate) struct Task<'a, T: Track> {
    pub(crate) row: &'a Row,
    pub(crate) guarantee: Guarantee,
    pub(crate) map: &'a T::Map,
    pub(crate) map_path: &'a Path,
    pub(crate) scenario: &'a Scenario<T>,
    pub(crate) settings: &'a Settings,
    pub(crate) observe: Observer<'a>,
}

impl<T: Track> Task<'_, T> {
    pub(crate) fn len(&self) -> usize {
        self.scenario.queries().len()
    }

    pub(crate) fn report(&self, phase: &'static str, done: usize, total: usize) {
        (self.observe)(Event::Progress { row: self.row, phase, done, total });
    }

    pub(crate) fn warn(&self, text: &str) {
        (self.observe)(Event::Warning(text));
    }
}
