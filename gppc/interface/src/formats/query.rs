//! A query, and what becomes of those whose ends are blocked.

use super::text::Span;
use crate::Result;

/// A start and a goal.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Query<P> {
    /// Where the path starts.
    pub start: P,
    /// Where the path ends.
    pub goal: P,
    /// The shortest length, if the file gives one. Between two points, 0 stands for no path.
    pub length: Option<f64>,
    /// The group of queries of similar length that it belongs to.
    pub bucket: u32,
    /// Its place among all the file's queries, counted from 0: the start-kit's `experiment_id`.
    #[doc(hidden)]
    pub id: u32,
    /// Its line in the file, counted from 1.
    #[doc(hidden)]
    pub line: u32,
    /// Whether the file says that there is no path, which from a point to itself 0 cannot.
    pub(crate) has_no_path: bool,
}

impl<P> Query<P> {
    /// A query from no file, in the bucket that its length suggests.
    #[doc(hidden)]
    pub fn new(start: P, goal: P, length: Option<f64>) -> Query<P> {
        let bucket = (length.unwrap_or(0.0) / 4.0) as u32;
        Query { start, goal, length, bucket, id: 0, line: 0, has_no_path: false }
    }

    /// The same query, with its ends in another form.
    pub(crate) fn with_ends<Q>(&self, start: Q, goal: Q) -> Query<Q> {
        let Query { length, bucket, id, line, has_no_path, .. } = *self;
        Query { start, goal, length, bucket, id, line, has_no_path }
    }

    pub(crate) fn map<Q>(self, convert: impl Fn(P) -> Q) -> Query<Q>
    where
        P: Copy,
    {
        self.with_ends(convert(self.start), convert(self.goal))
    }
}

/// What to do with a query that cannot be asked on the map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unusable {
    /// It is an error.
    Refuse,
    /// Leave it out if an end is blocked or off the map.
    SkipBlocked,
    /// Also pay no heed to the size that it gives for the map, as the start-kits do.
    CarryOn,
}

/// The queries of a file that have an end which is blocked or off the map.
#[derive(Default)]
pub(super) struct BlockedEnds<'a> {
    /// The first one's line, and what is wrong there.
    pub(super) first: Option<(Span<'a>, String)>,
    count: usize,
}

impl<'a> BlockedEnds<'a> {
    pub(super) fn add(&mut self, line: Span<'a>, cause: String) {
        self.first.get_or_insert((line, cause));
        self.count += 1;
    }

    /// The warning about them, among `total` queries. It is an error where they may not be.
    pub(super) fn warning(self, total: usize, unusable: Unusable) -> Result<Option<String>> {
        let (Some((line, cause)), count) = (self.first, self.count) else { return Ok(None) };
        let fault = |outcome: &str| {
            line.error(format!("{cause}; {count} of {total} queries have a blocked end{outcome}"))
        };
        match unusable {
            Unusable::CarryOn => Ok(Some(fault(", and get an empty path").to_string())),
            _ if total == 1 => Err(line.error(&cause)),
            _ if count == total => Err(fault(", so --skip-blocked leaves none")),
            Unusable::Refuse => Err(fault(": leave them out with --skip-blocked")),
            Unusable::SkipBlocked => Ok(Some(fault(", and are left out").to_string())),
        }
    }
}
