//! Finds the polygon that a start or goal belongs to.
//!
//! On a grid, that is the polygon just east of the point and a hair south of it. So the point
//! belongs to its own cell, as the rules ask at a pinch.

use std::sync::Arc;

use framework::csr::Csr;
use gppc::anyangle::{Mesh, Point};

use super::HalfEdge;
use crate::point::ExactPoint;

pub(super) enum Locator {
    /// For each row, the polygons along it, each with its first column.
    Rows(Csr<(u32, u32)>),
    /// For each row, the western sides of the polygons along it, in order. It takes any point.
    WesternSides(Csr<u32>),
    /// The mesh that was given, and what became of each of its polygons.
    Mesh(Arc<Mesh>, Vec<u32>),
}

impl Locator {
    pub(super) fn rows<P: ExactPoint>(polygons: &Csr<HalfEdge<P>>) -> Locator {
        let mut rows: Vec<Vec<(u32, u32)>> = Vec::new();
        let mut ends = Vec::new();
        for (polygon, sides) in polygons.iter() {
            // A convex outline crosses each of its rows twice, so sorted crossings pair up.
            ends.clear();
            for side in sides {
                ends.extend(crossings(side.from, polygons.items()[side.next as usize].from));
            }
            ends.sort_unstable();
            for &[(row, first), (_, end)] in ends.as_chunks().0 {
                rows.resize_with(rows.len().max(row + 1), Vec::new);
                rows[row].extend((first < end).then_some((first, polygon)));
            }
        }
        rows.iter_mut().for_each(|row| row.sort_unstable());
        Locator::Rows(rows.into_iter().collect())
    }

    pub(super) fn western_sides<P: ExactPoint>(sides: &[HalfEdge<P>]) -> Locator {
        let mut rows: Vec<Vec<(u64, u32)>> = Vec::new();
        for (number, side) in (0..).zip(sides) {
            let (from, to) = (side.from.point(), sides[side.next as usize].from.point());
            rows.resize_with(rows.len().max(from.y as usize), Vec::new);
            for (y, row) in rows[..from.y as usize].iter_mut().enumerate().skip(to.y as usize) {
                // Sides meet only between rows, so in the middle they are far more than rounding apart.
                let x = to.x + (from.x - to.x) * (y as f64 + 0.5 - to.y) / (from.y - to.y);
                row.push((x.to_bits(), number));
            }
        }
        rows.iter_mut().for_each(|row| row.sort_unstable());
        Locator::WesternSides(rows.iter().map(|row| row.iter().map(|&(_, side)| side)).collect())
    }

    pub(super) fn western_sides_bytes<P: ExactPoint>(sides: &[HalfEdge<P>]) -> usize {
        let row = |side: &HalfEdge<P>| side.from.point().y as usize;
        let spans =
            sides.iter().map(|side| row(side).saturating_sub(row(&sides[side.next as usize])));
        (spans.sum::<usize>() + sides.iter().map(row).max().unwrap_or(0)) * size_of::<u32>()
    }

    /// The answer for a blocked cell means nothing.
    #[inline]
    pub(super) fn polygon<P: ExactPoint>(&self, sides: &[HalfEdge<P>], at: P) -> Option<u32> {
        let point = at.point();
        match self {
            Locator::Rows(rows) if (point.y as usize) < rows.len() => {
                let row = rows.get(point.y as u32);
                let before = row.partition_point(|&(first, _)| first <= point.x as u32);
                row[..before].last().map(|&(_, polygon)| polygon)
            }
            Locator::WesternSides(rows) if (point.y as usize) < rows.len() => {
                let (row, side) = (rows.get(point.y as u32), |number: u32| &sides[number as usize]);
                let is_passed =
                    |&west: &u32| at.side(side(west).from, side(side(west).next).from) >= 0;
                row[..row.partition_point(is_passed)].last().map(|&west| side(west).polygon)
            }
            Locator::Rows(_) | Locator::WesternSides(_) => None,
            Locator::Mesh(mesh, numbers) => mesh.locate(point).map(|given| numbers[given as usize]),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        match self {
            Locator::Rows(rows) => size_of_val(rows.items()) + rows.len() * size_of::<u32>(),
            Locator::WesternSides(rows) => (rows.items().len() + rows.len()) * size_of::<u32>(),
            Locator::Mesh(_, numbers) => size_of_val(&numbers[..]),
        }
    }
}

/// Each row that a side spans, less its last, with the first column at or beyond the side.
fn crossings<P: ExactPoint>(from: P, to: P) -> impl Iterator<Item = (usize, u32)> {
    let mut ends = [from.point(), to.point()].map(|Point { x, y }| (y as i32, x as i32));
    ends.sort_unstable();
    let [(top, top_x), (bottom, bottom_x)] = ends;
    (top..bottom).map(move |row| {
        let column = top_x - ((top_x - bottom_x) * (row - top)).div_euclid(bottom - top);
        (row as usize, column as u32)
    })
}
