//! NumPy's `.npy`: a table of any type of number, in C's order or Fortran's.

use std::path::Path;

use npyz::{DType, Deserialize, NpyFile, Order, TypeChar};

use super::legend::Legend;
use crate::formats::printable;
use crate::{Error, GridMap, MapOptions, Result};

/// A table's header is far shorter. The crate allocates whatever length one claims, and parses it
/// by recursion.
const MAX_HEADER_BYTES: usize = 4096;
const MOST_BRACKETS: usize = 8;

pub(in crate::formats) fn parse(
    path: &Path,
    bytes: &[u8],
    options: &MapOptions,
    warnings: &mut Vec<String>,
) -> Result<GridMap> {
    let legend = Legend::new(path, options, false)?;
    let read = read(bytes, &legend);
    let grid = read.map_err(|cause| Error::Map(format!("{}: {cause}", path.display())))?;
    legend.warn_of_guess(path, warnings);
    Ok(grid)
}

fn read(bytes: &[u8], legend: &Legend) -> Result<GridMap, String> {
    check_header(bytes)?;
    let file = NpyFile::new(bytes).map_err(damaged)?;
    let &[height, width] = file.shape() else {
        return Err(format!(
            "a map has two axes, [y, x], but this has the shape {:?}",
            file.shape()
        ));
    };
    let size = [width, height].map(|side| usize::try_from(side).unwrap_or(usize::MAX));
    GridMap::check_size(size[0], size[1]).map_err(|cause| cause.to_string())?;
    let refusal =
        format!("the array's type is {:.60}, not real numbers", printable(&file.dtype().descr()));
    let DType::Plain(kind) = file.dtype() else { return Err(refusal) };
    let table = Table { file, size, legend };
    match (kind.type_char(), kind.size_field()) {
        (TypeChar::Bool, 1) => table.grid::<bool>(f64::from),
        (TypeChar::Int, 1) => table.grid::<i8>(f64::from),
        (TypeChar::Int, 2) => table.grid::<i16>(f64::from),
        (TypeChar::Int, 4) => table.grid::<i32>(f64::from),
        (TypeChar::Int, 8) => table.grid(|value: i64| value as f64),
        (TypeChar::Uint, 1) => table.grid::<u8>(f64::from),
        (TypeChar::Uint, 2) => table.grid::<u16>(f64::from),
        (TypeChar::Uint, 4) => table.grid::<u32>(f64::from),
        (TypeChar::Uint, 8) => table.grid(|value: u64| value as f64),
        (TypeChar::Float, 2) => table.grid::<npyz::half::f16>(f64::from),
        // By its digits, so that 0.1 is the 0.1 that the user names.
        (TypeChar::Float, 4) => table.grid(|value: f32| match value.fract() == 0.0 {
            true => value.into(),
            false => value.to_string().parse().unwrap_or(f64::NAN),
        }),
        (TypeChar::Float, 8) => table.grid(|value: f64| value),
        _ => Err(refusal + " of up to 64 bits"),
    }
}

fn check_header(bytes: &[u8]) -> Result<(), String> {
    let (length, rest) = match bytes[6..] {
        [1, _, a, b, ref rest @ ..] => (u16::from_le_bytes([a, b]).into(), rest),
        [_, _, a, b, c, d, ref rest @ ..] => (u32::from_le_bytes([a, b, c, d]) as usize, rest),
        _ => (usize::MAX, bytes),
    };
    let header = rest.get(..length).ok_or_else(|| damaged("it ends within its header"))?;
    let brackets = header.iter().filter(|byte| b"([{".contains(byte)).count();
    // Sides that have this many digits between them could overflow the crate's product of them.
    let digits = header.iter().filter(|byte| byte.is_ascii_digit()).count();
    match length > MAX_HEADER_BYTES || brackets > MOST_BRACKETS || digits > 19 {
        true => Err("the header is not that of a table of numbers within the limits".to_owned()),
        false => Ok(()),
    }
}

fn damaged(cause: impl ToString) -> String {
    format!("the array is damaged or cut off ({:.80})", printable(&cause.to_string()))
}

struct Table<'a> {
    file: NpyFile<&'a [u8]>,
    size: [usize; 2],
    legend: &'a Legend<'a>,
}

impl Table<'_> {
    fn grid<N: Deserialize>(self, to_real: fn(N) -> f64) -> Result<GridMap, String> {
        let ([width, height], is_by_rows) = (self.size, self.file.order() == Order::C);
        // The bits grow with the data, so that nothing is allocated on the header's word alone.
        let mut free = bitvec::vec::BitVec::<u8>::new();
        for (at, value) in self.file.data::<N>().map_err(damaged)?.enumerate() {
            let value = to_real(value.map_err(damaged)?);
            free.push(self.legend.is_free(value).map_err(|cause| {
                let (x, y) =
                    if is_by_rows { (at % width, at / width) } else { (at / height, at % height) };
                format!("the cell ({x}, {y}) holds {value}{cause}")
            })?);
        }
        let at = |x, y| if is_by_rows { y * width + x } else { x * height + y };
        GridMap::from_fn(width, height, |x, y| free[at(x, y)]).map_err(|cause| cause.to_string())
    }
}
