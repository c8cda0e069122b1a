//! Merges polygons by taking out edges, the longest first, wherever the result stays convex.

use framework::csr::Csr;
use framework::sort;

use super::NONE;
use super::outlines::{Border, Outlines, owners, successors};
use crate::point::ExactPoint;

pub(super) fn merge<P: ExactPoint>(given: &Csr<Border<P>>) -> Outlines<P> {
    let borders = given.items();
    let next = take_out_edges(borders, successors(given));
    let owners = owners(given);
    let mut merged_into = vec![NONE; given.len()];
    let mut numbers = vec![NONE; borders.len()];
    let mut polygons = Csr::default();
    for first in 0..borders.len() {
        if next[first] == NONE || numbers[first] != NONE {
            continue;
        }
        let after = |&side: &usize| Some(next[side] as usize).filter(|&side| side != first);
        let outline = || std::iter::successors(Some(first), after);
        for (number, side) in (polygons.items().len() as u32..).zip(outline()) {
            numbers[side] = number;
        }
        // The merged polygon is all that can be reached across the edges that were taken out.
        let mut pieces = vec![owners[first]];
        while let Some(piece) = pieces.pop() {
            if std::mem::replace(&mut merged_into[piece as usize], polygons.len() as u32) == NONE {
                let gone = given.range(piece).filter(|&side| next[side] == NONE);
                pieces.extend(gone.map(|side| owners[borders[side].twin as usize]));
            }
        }
        polygons.push(outline().map(|side| borders[side]));
    }
    let polygons = polygons.map(|&Border { from, twin }| Border {
        from,
        twin: numbers.get(twin as usize).copied().unwrap_or(NONE),
    });
    Outlines { polygons, merged_into }
}

/// Returns the new successor of each side, or none for a side that is gone.
fn take_out_edges<P: ExactPoint>(borders: &[Border<P>], mut next: Vec<u32>) -> Vec<u32> {
    let mut previous = vec![0; next.len()];
    (0..).zip(&next).for_each(|(side, &after)| previous[after as usize] = side);
    let from = |side: u32| borders[side as usize].from;
    let mut edges: Vec<[u32; 2]> = (0..).zip(borders).map(|(side, at)| [side, at.twin]).collect();
    edges.retain(|&[side, twin]| twin != NONE && side < twin);
    sort::by_key(&mut edges, |&[side, twin]| !from(side).distance(from(twin)).to_bits());
    for [side, twin] in edges {
        let joints = [(side, twin), (twin, side)]
            .map(|(one, other)| (previous[one as usize], next[other as usize]));
        let stays_convex = |&(arriving, leaving): &(u32, u32)| {
            from(leaving).is_convex(from(arriving), from(next[leaving as usize]))
        };
        if joints.iter().all(stays_convex) {
            for (arriving, leaving) in joints {
                (next[arriving as usize], previous[leaving as usize]) = (leaving, arriving);
            }
            (next[side as usize], next[twin as usize]) = (NONE, NONE);
        }
    }
    next
}
