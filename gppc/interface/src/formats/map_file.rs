//! A map file of any kind, told by its contents and not by its name.

use std::path::{Path, PathBuf};

use super::kind::Kind;
use super::text::{Text, read_bytes};
use super::{GridFile, characters, magic, map, sbpl, table, version_2};
use crate::tracks::map_options::{Setting, Terms};
use crate::{Error, GridMap, MapFrame, MapOptions, Result};

/// A file that has been read, but not yet parsed.
pub struct MapFile(Contents);

enum Contents {
    Image(PathBuf, Vec<u8>),
    /// NumPy's `.npy`.
    Array(PathBuf, Vec<u8>),
    Text(Text, Kind),
}

impl MapFile {
    /// Reads the file once, so that it may be a pipe.
    pub fn read(path: &Path) -> Result<MapFile> {
        let bytes = read_bytes(path).map_err(Error::file(path))?;
        Ok(MapFile(if magic::image_format(&bytes).is_some() {
            Contents::Image(path.to_owned(), bytes)
        } else if bytes.starts_with(magic::NPY) {
            Contents::Array(path.to_owned(), bytes)
        } else {
            let text = Text::decode(path, bytes)?;
            let kind = Kind::of(&text);
            Contents::Text(text, kind)
        }))
    }

    fn path(&self) -> &Path {
        match &self.0 {
            Contents::Image(path, _) | Contents::Array(path, _) => path,
            Contents::Text(text, _) => text.path(),
        }
    }

    fn text_of(&self, wanted: Kind) -> Option<&Text> {
        match &self.0 {
            Contents::Text(text, kind) if *kind == wanted => Some(text),
            _ => None,
        }
    }

    /// The text, if this is a mesh.
    pub fn mesh(&self) -> Option<&Text> {
        self.text_of(Kind::Mesh)
    }

    /// The text, if this is a scenario that holds its own map.
    pub(crate) fn scenario(&self) -> Option<&Text> {
        self.text_of(Kind::ScenarioWithMap)
    }

    /// Whether it begins as a grid or a mesh does, and so is no scenario.
    pub fn is_map(&self) -> bool {
        self.scenario().or(self.text_of(Kind::Unknown)).is_none()
    }

    /// Whether it is of a kind that may say where its cells lie in metres.
    pub fn has_frame(&self) -> bool {
        self.text_of(Kind::Ros).or(self.text_of(Kind::Sbpl)).is_some()
    }

    /// The width and the height. Where a header gives them, the cells are not made.
    pub fn size(&self) -> Result<(usize, usize)> {
        if let Some(text) = self.text_of(Kind::MovingAi) {
            return map::parse_size(text);
        }
        self.any_grid().map(|grid| (grid.width(), grid.height()))
    }

    /// Checks that the file can be read as a grid.
    pub fn check(&self) -> Result<()> {
        self.any_grid().map(drop)
    }

    fn any_grid(&self) -> Result<GridMap> {
        // With a number named as free, a table may hold any others.
        let options = MapOptions { passable: "0".to_owned(), ..MapOptions::default() };
        Ok(self.parse(&options, &mut Vec::new())?.grid)
    }

    /// Makes the grid, adding anything that the user should know to `warnings`.
    pub fn parse(&self, options: &MapOptions, warnings: &mut Vec<String>) -> Result<GridFile> {
        let uses: &[Setting] = match self.0 {
            Contents::Image(..) | Contents::Text(_, Kind::Ros) => &[Setting::UNKNOWN_FREE],
            Contents::Text(_, Kind::Sbpl) => &[],
            _ => &[Setting::PASSABLE],
        };
        options.warn_of_unused(self.path(), uses, warnings);
        let read = self.parse_kind(options, warnings)?;
        if read.grid.bits().iter().all(|&byte| byte == 0) {
            warnings.push(format!("{}: the map has no free cell", self.path().display()));
        }
        Ok(read)
    }

    fn parse_kind(&self, options: &MapOptions, warnings: &mut Vec<String>) -> Result<GridFile> {
        let grid = match &self.0 {
            Contents::Image(path, bytes) => {
                super::image::bare::parse(path, bytes, options, warnings)
            }
            #[cfg(feature = "robot-files")]
            Contents::Array(path, bytes) => table::npy::parse(path, bytes, options, warnings),
            #[cfg(feature = "robot-files")]
            Contents::Text(text, Kind::Ros) => return super::ros::parse(text, options, warnings),
            #[cfg(not(feature = "robot-files"))]
            Contents::Array(_, _bytes) => Err(magic::needs_feature(self.path())),
            #[cfg(not(feature = "robot-files"))]
            Contents::Text(_, Kind::Ros) => Err(magic::needs_feature(self.path())),
            Contents::Text(text, Kind::Sbpl) => return sbpl::parse(text, warnings),
            Contents::Text(text, Kind::Table) => table::parse(text, options, warnings),
            Contents::Text(text, Kind::List) => table::list::parse(text, options, warnings),
            Contents::Text(text, Kind::Characters) => characters::parse(text, options, warnings),
            Contents::Text(text, Kind::ScenarioWithMap) => {
                version_2::only_map(text, options, warnings)
            }
            Contents::Text(text, Kind::Mesh) => {
                Err(text.error_at_start(mesh_as_grid(text, options)))
            }
            Contents::Text(text, Kind::Unsupported(cause)) => Err(text.error_at_start(cause)),
            Contents::Text(text, Kind::MovingAi | Kind::Unknown) => {
                map::parse(text, options, warnings)
            }
        };
        grid.map(GridFile::from)
    }
}

pub(crate) const WEIGHTED_MESH: &str = "this is a `weighted_mesh`, whose polygons have costs; \
    only meshes without costs, in formats 2 and 3, are supported";

fn mesh_as_grid(text: &Text, options: &MapOptions) -> &'static str {
    match options.terms {
        _ if text.words().next().is_some_and(|word| word.is("weighted_mesh")) => WEIGHTED_MESH,
        Terms::Flags => "this is a navigation mesh; read it with --track anyangle",
        Terms::Rust => "this is a navigation mesh; read it with `AnyAngle::read_map`",
        Terms::Python => "this is a navigation mesh; read it with `Mesh.read`",
    }
}

/// Reads a grid of any kind, adding anything that the user should know to `warnings`.
pub fn read_map(path: &Path, options: &MapOptions, warnings: &mut Vec<String>) -> Result<GridMap> {
    Ok(MapFile::read(path)?.parse(options, warnings)?.grid)
}

impl MapFrame {
    /// The frame of a ROS map or an SBPL environment. Other maps have none.
    pub fn read(path: impl AsRef<Path>) -> Result<Option<MapFrame>> {
        let file = MapFile::read(path.as_ref())?;
        match file.has_frame() {
            true => Ok(file.parse(&MapOptions::default(), &mut Vec::new())?.frame),
            false => Ok(None),
        }
    }
}
