//! SBPL's `.cfg` environments: a header of `key: values`, the line `environment:`, and a cost for
//! each cell. A cell is an obstacle from `obsthresh` up, and closed to the robot's centre from
//! `cost_inscribed_thresh` up. Lesser costs are not kept.

use super::GridFile;
use super::text::{Span, Text, Words, number};
use crate::{GridMap, MapFrame, Pose, Result};

const SIZE: &str = "discretization(cells)";

pub(super) fn is_announced(text: &Text) -> bool {
    text.words().next().is_some_and(|word| word.is(SIZE))
}

/// Each key, with the numbers that follow it.
struct Header<'a>(Vec<(Span<'a>, Vec<Span<'a>>)>);

impl<'a> Header<'a> {
    fn read(words: &mut Words<'a>) -> Result<Header<'a>> {
        let mut items: Vec<(Span, Vec<Span>)> = Vec::new();
        loop {
            let word = words.word("the line `environment:`")?;
            match items.last_mut() {
                _ if word.is("environment") => return Ok(Header(items)),
                Some((_, values)) if number(word.text).is_some() => values.push(word),
                _ => items.push((word, Vec::new())),
            }
        }
    }

    fn values<const N: usize>(&self, key: &str) -> Result<Option<[Span<'a>; N]>> {
        let Some((word, values)) = self.0.iter().find(|(word, _)| word.is(key)) else {
            return Ok(None);
        };
        let miscount = |_| word.error(format!("`{key}:` takes {N} numbers, not {}", values.len()));
        values[..].try_into().map(Some).map_err(miscount)
    }

    /// The lattice environments give a pose in metres, and the 2-D ones a cell.
    fn end(&self, name: &str, cell_size: f64) -> Result<Option<Pose>> {
        let real = |word: Span| word.real(&format!("a coordinate of the {name}"));
        if let Some([x, y, yaw]) = self.values(&format!("{name}(meters,rads)"))? {
            return Ok(Some(Pose::new(real(x)?, real(y)?, real(yaw)?)));
        }
        let Some([x, y]) = self.values(&format!("{name}(cells)"))? else { return Ok(None) };
        Ok(Some(Pose::new((real(x)? + 0.5) * cell_size, (real(y)? + 0.5) * cell_size, 0.0)))
    }
}

pub(super) fn parse(text: &Text, warnings: &mut Vec<String>) -> Result<GridFile> {
    let mut words = text.words();
    let header = Header::read(&mut words)?;
    let [width, height] = header.values(SIZE)?.ok_or_else(|| words.error("the size is missing"))?;
    let size: (usize, usize) = (width.integer("the width")?, height.integer("the height")?);
    GridMap::check_size(size.0, size.1).map_err(|cause| width.error(cause))?;
    let blocked_from = header.values("obsthresh")?.map_or(Ok(1.0), |[t]| t.real("`obsthresh`"))?;
    let closed_from = match header.values("cost_inscribed_thresh")? {
        Some([word]) if word.real("`cost_inscribed_thresh`")? <= 0.0 => {
            let note = "`cost_inscribed_thresh` would close every cell, and is passed over";
            warnings.push(word.error(note).to_string());
            blocked_from
        }
        Some([word]) => word.real("`cost_inscribed_thresh`")?.min(blocked_from),
        None => blocked_from,
    };
    let frame = header.values("cellsize(meters)")?.map(|[side]| {
        MapFrame::along_rows(side.real("the cell size")?).map_err(|cause| side.error(cause))
    });
    let frame = frame.transpose()?;
    let cell_size = frame.map_or(1.0, |frame| frame.resolution());
    let query = header.end("start", cell_size)?.zip(header.end("end", cell_size)?);

    let mut costs = Vec::new();
    while costs.len() < size.0 * size.1 {
        let Some(word) = words.next() else {
            let (found, (width, height)) = (costs.len(), size);
            return Err(
                words.error(format!("the file ends after {found} of {width}x{height} cells"))
            );
        };
        costs.push(word.integer::<u8>("a cell's cost")?);
    }
    words.end(&format!("the {}x{} cells that `{SIZE}:` gives", size.0, size.1))?;
    let costly = costs.iter().filter(|&&cost| cost > 0 && f64::from(cost) < closed_from).count();
    if costly > 0 {
        warnings.push(format!(
            "{}: {costly} cells have a cost below the thresholds, and count as free at no extra cost",
            text.path().display()
        ));
    }
    let below =
        |limit| GridMap::from_fn(size.0, size.1, |x, y| f64::from(costs[y * size.0 + x]) < limit);
    let grid = below(closed_from)?;
    let footprint_grid = Some(below(blocked_from)?).filter(|wider| *wider != grid);
    Ok(GridFile { grid, footprint_grid, frame, query: query.map(Into::into) })
}
