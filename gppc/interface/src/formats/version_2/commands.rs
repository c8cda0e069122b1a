//! A scenario's commands. They are played as they are read, so each is checked on its own map.

use super::header::{self, Header};
use super::tokens::Tokens;
use super::{Contents, Rules};
use crate::formats::query::BlockedEnds;
use crate::formats::text::{Span, Text, number};
use crate::formats::{Changes, Placement, Precision, Query, Unusable};
use crate::{Cell, GridMap, Rect, Result};

pub(super) const MAP_CHANGES: &str =
    "this scenario's map changes; it needs an entry of the dynamic track";

pub(super) struct Reader<'a> {
    tokens: Tokens<'a>,
    /// The grid after the commands that were read.
    pub(super) grid: GridMap,
    costs: Vec<Span<'a>>,
    changes: Changes,
    precision: Precision,
}

impl<'a> Reader<'a> {
    /// Reads the header, and the patches that make the first map.
    pub(super) fn open(text: &'a Text, warnings: &mut Vec<String>) -> Result<Self> {
        let mut tokens = Tokens::new(text);
        let Header { grid, costs, patches } = header::parse(text, &mut tokens, warnings)?;
        let changes = Changes { patches, placements: Vec::new() };
        let mut reader = Reader { tokens, grid, costs, changes, precision: Precision::default() };
        while !reader.tokens.peek().is_some_and(|command| command.is("Q")) {
            let command = reader.tokens.next();
            let command =
                command.ok_or_else(|| text.error_at_end("the scenario holds no queries"))?;
            reader.placement(command, 0)?;
        }
        Ok(reader)
    }

    pub(super) fn finish(mut self, rules: Rules) -> Result<Contents> {
        let is_own = |name: &Span| rules.cost_names.iter().any(|own| name.is(own));
        let (first_map, column) = (self.grid.clone(), self.costs.iter().position(is_own));
        let (mut queries, mut skipped, mut blocked) =
            (Vec::new(), Vec::new(), BlockedEnds::default());
        let mut unchecked_patch = None;
        while let Some(command) = self.tokens.next() {
            if !command.is("Q") {
                let placement = self.placement(command, queries.len() as u32)?;
                match rules.map_may_change {
                    true => self.changes.placements.push(placement),
                    false => unchecked_patch = Some(command),
                }
                continue;
            }
            if let Some(patch) = unchecked_patch.take().filter(|_| self.grid != first_map) {
                return Err(patch.error(MAP_CHANGES));
            }
            let id = (queries.len() + skipped.len()) as u32;
            let (query, claims_path) = self.query(command, id, column)?;
            let ends = [("start", query.start), ("goal", query.goal)];
            let is_on_map =
                |[x, y]: [i32; 2]| self.grid.covers(Rect::new(x as usize, y as usize, 1, 1));
            // A change may bury an end. That is a query like any other, unless it claims a path.
            let may_be_buried = |end| rules.map_may_change && is_on_map(end);
            let mut checked = ends.iter().filter(|&&(_, end)| claims_path || !may_be_buried(end));
            let fault = checked.find_map(|&(name, [x, y])| {
                Some(format!("the {name} {}", self.grid.check_free(x, y).err()?))
            });
            let Some(cause) = fault else {
                queries.push(query.map(Cell::from));
                continue;
            };
            blocked.add(command, cause);
            match rules.unusable == Unusable::CarryOn
                && ends.iter().all(|&(_, end)| may_be_buried(end))
            {
                true => queries.push(Query {
                    length: Some(0.0),
                    has_no_path: true,
                    ..query.map(Cell::from)
                }),
                false => skipped.push(query.map(|[x, y]| [x.into(), y.into(), 0.0])),
            }
        }
        let total = queries.len() + skipped.len();
        let mut warnings = Vec::from_iter(blocked.warning(total, rules.unusable)?);
        if let Some((first, own)) =
            self.costs.first().zip(rules.cost_names.first()).filter(|_| column.is_none())
        {
            let note = format!("no cost is named `{own}`, so no length is for this track's moves");
            warnings.push(first.error(note).to_string());
        }
        // What follows the last query reaches no entry.
        self.changes.placements.retain(|placement| (placement.after as usize) < queries.len());
        let changes = if rules.map_may_change { self.changes } else { Changes::default() };
        Ok(Contents { first_map, queries, changes, precision: self.precision, skipped, warnings })
    }

    fn placement(&mut self, command: Span, after: u32) -> Result<Placement> {
        if !command.is("P") {
            let found = command.quoted();
            return Err(command.error(match number(command.text) {
                Some(_) => format!("{found} is a number too many for the command before it"),
                None => format!("{found} is no command; they are `P` and `Q`"),
            }));
        }
        self.integer::<u32>(command, "the bucket")?;
        let id: u32 = self.integer(command, "the patch's number")?;
        let (x, y): (i32, i32) = (self.integer(command, "x")?, self.integer(command, "y")?);
        let Some(patch) = self.changes.patches.get(id as usize) else {
            let count = self.changes.patches.len();
            let cause = format!("there is no patch {id}; the file has {count}, numbered from 0");
            return Err(command.error(cause));
        };
        let (width, height) = (patch.width(), patch.height());
        let place = Rect::new(x as usize, y as usize, width, height);
        if !self.grid.covers(place) {
            return Err(command.error(format!(
                "patch {id} is {width}x{height}, so at ({x}, {y}) it is off the {}x{} map",
                self.grid.width(),
                self.grid.height()
            )));
        }
        self.grid.overwrite(place, patch.bits());
        Ok(Placement { after, patch: id, corner: Cell::new(x as i16, y as i16) })
    }

    /// A query with the length in `column`, and whether that says that there is a path.
    fn query(
        &mut self,
        command: Span,
        id: u32,
        column: Option<usize>,
    ) -> Result<(Query<[i32; 2]>, bool)> {
        let bucket = self.integer(command, "the bucket")?;
        let mut point =
            || Ok::<_, crate::Error>([self.integer(command, "x")?, self.integer(command, "y")?]);
        let (start, goal, mut given) = (point()?, point()?, f64::NAN);
        for place in 0..self.costs.len() {
            let word = self.field(command, "the length")?;
            let fault =
                || word.error(format!("the length is {}, which is no number", word.quoted()));
            let value = number(word.text).ok_or_else(fault)?;
            if Some(place) == column {
                self.precision.observe(word.text);
                given = value;
            }
        }
        let claims_path = (0.0..f64::INFINITY).contains(&given);
        // The file's -1 for no path is a query's 0.
        let (has_no_path, line) = (given == -1.0, command.line as u32);
        let length = if has_no_path { Some(0.0) } else { claims_path.then_some(given) };
        Ok((Query { start, goal, length, bucket, id, line, has_no_path }, claims_path))
    }

    /// A command that is cut short is blamed itself, and not the one that follows.
    fn field(&mut self, command: Span, what: &str) -> Result<Span<'a>> {
        let word = self.tokens.next().filter(|word| !word.is("P") && !word.is("Q"));
        word.ok_or_else(|| command.error(format!("the command ends before {what}")))
    }

    fn integer<N: TryFrom<i64>>(&mut self, command: Span, what: &str) -> Result<N> {
        self.field(command, what)?.integer(what)
    }
}
