//! From the user's options to the vehicle that drives on a map.

use std::path::Path;

use super::motion::Pricing;
use super::{Footprint, LatticeMap, Primitives, mprim};
use crate::formats::GridFile;
use crate::formats::text::Text;
use crate::tracks::map_options::{Setting, Terms};
use crate::{Error, GridMap, MapFrame, MapOptions, Result};

impl Primitives {
    /// Reads an SBPL `.mprim` file or a Nav2 JSON lattice. A turn on the spot costs `turn_cost`
    /// times its multiplier.
    pub fn read(path: impl AsRef<Path>, turn_cost: f64) -> Result<Primitives> {
        read(path.as_ref(), by_length(turn_cost)?)
    }
}

fn read(path: &Path, pricing: Pricing) -> Result<Primitives> {
    let text = Text::read(path)?;
    if !text.content().trim_start().starts_with('{') {
        return mprim::parse(&text, pricing);
    }
    #[cfg(not(feature = "robot-files"))]
    return Err(crate::formats::needs_feature(path));
    #[cfg(feature = "robot-files")]
    super::nav2::parse(&text, pricing)
}

fn by_length(turn_cost: f64) -> Result<Pricing> {
    match (0.001..=1000.0).contains(&turn_cost) {
        true => Ok(Pricing::Length { turn_cost }),
        false => Err(Error::Map(format!("the turn cost must be 0.001 to 1000, not {turn_cost}"))),
    }
}

fn not_both(options: &MapOptions, settings: [Setting; 2]) -> Error {
    let [one, other] = settings.map(|setting| options.name(setting));
    Error::Map(format!("give {one} or {other}, not both"))
}

fn pricing(options: &MapOptions) -> Result<Pricing> {
    let refuse = |cause: &str| Err(Error::Map(cause.to_owned()));
    match options.speeds {
        None => by_length(options.turn_cost.unwrap_or(Primitives::DEFAULT_TURN_COST)),
        Some(_) if options.turn_cost.is_some() => {
            Err(not_both(options, [Setting::SPEEDS, Setting::TURN_COST]))
        }
        Some(speeds) if !speeds.iter().all(|part| (0.001..=1000.0).contains(part)) => {
            refuse("the speed and the time to turn must each be 0.001 to 1000")
        }
        Some([metres_a_second, seconds_per_45_degrees]) => {
            Ok(Pricing::Time { metres_a_second, seconds_per_45_degrees })
        }
    }
}

fn primitives(options: &MapOptions) -> Result<Primitives> {
    let (source, pricing) =
        (options.mprim.as_deref().unwrap_or(Path::new("car")), pricing(options)?);
    let is_bare_word = source.extension().is_none() && source.components().count() == 1;
    let set = match source.to_str().filter(|_| is_bare_word && !source.is_file()) {
        Some(_) if options.speeds.is_some() => {
            let [speeds, file] = [Setting::SPEEDS, Setting::MPRIM].map(|name| options.name(name));
            return Err(Error::Map(format!("{speeds} needs a file of primitives in {file}")));
        }
        Some(name) => Primitives::built_in(name)?,
        None => read(source, pricing)?,
    };
    match options.reverse {
        Some(multiplier) => set.with_reverse(multiplier),
        None => Ok(set),
    }
}

impl LatticeMap {
    /// The lattice on `grid` of the vehicle that `options` describe. A bare grid has no metres, so
    /// look at its [warnings](LatticeMap::warnings), or use [`LatticeMap::with_options_in`].
    pub fn with_options(grid: GridMap, options: &MapOptions) -> Result<LatticeMap> {
        let options = options.for_library();
        let mut map = on_map(grid.into(), &options, &mut Vec::new())?;
        let remedy = match options.terms {
            Terms::Python => "give `frame=MapFrame(file)`",
            _ => "use `LatticeMap::with_options_in`",
        };
        match map.primitives().resolution() {
            _ if options.footprint.is_none() => {}
            None => map.warnings.0.last_mut().into_iter().for_each(|last| *last += &format!("; {remedy}")),
            Some(cell) => map.warnings.0.push(format!(
                "the grid has no frame, so its cells are taken to be the vehicle's {cell} m, and the \
                 footprint's y to run down the rows, which mirrors it on a ROS map; {remedy}"
            )),
        }
        Ok(map)
    }

    /// As [`LatticeMap::with_options`], for a grid that lies in `frame`. All is then as if it had
    /// been read from the frame's file.
    pub fn with_options_in(
        frame: MapFrame,
        grid: GridMap,
        options: &MapOptions,
    ) -> Result<LatticeMap> {
        if let Some(rows) = frame.rows().filter(|&rows| rows != grid.height()) {
            let own = grid.height();
            return Err(Error::Map(format!(
                "the frame is for {rows} rows, but the grid has {own}"
            )));
        }
        let read = GridFile { frame: Some(frame), ..grid.into() };
        on_map(read, &options.for_library(), &mut Vec::new())
    }
}

/// The defaults are the `car` set, and a disc of half a cell.
pub(super) fn on_map(
    GridFile { grid, footprint_grid, frame, .. }: GridFile,
    options: &MapOptions,
    warnings: &mut Vec<String>,
) -> Result<LatticeMap> {
    let (primitives, earlier) = (primitives(options)?, warnings.len());
    warnings.extend_from_slice(primitives.warnings());
    let cell = frame.map(|frame| frame.resolution()).or(primitives.resolution());
    let footprint = match (&options.footprint, options.radius) {
        (Some(_), Some(_)) => return Err(not_both(options, [Setting::FOOTPRINT, Setting::RADIUS])),
        (Some(footprint), None) => footprint.in_units([cell.unwrap_or(1.0); 2]),
        (None, radius) => Footprint::Disc(radius.unwrap_or(LatticeMap::DEFAULT_RADIUS)),
    };
    if options.footprint.is_some() && cell.is_none() {
        let cause = "neither the map nor the vehicle gives a cell's size in metres";
        warnings.push(format!("{cause}, so the footprint is taken in cells"));
    } else if let Some(radius) = options.radius.filter(|&r| frame.is_some() && r > 0.0 && r < 0.5) {
        let [given, meant] = [Setting::RADIUS, Setting::FOOTPRINT].map(|name| options.name(name));
        warnings.push(format!("{given} is in cells; for {radius} m, give {meant} {radius}"));
    }
    let mut map = LatticeMap::with_footprint(grid, primitives, footprint)?;
    (map.footprint_grid, map.warnings.0) = (footprint_grid, warnings[earlier..].to_vec());
    match frame {
        Some(frame) => map.in_frame(frame),
        None => Ok(map),
    }
}
