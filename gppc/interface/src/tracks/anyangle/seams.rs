//! Seams: edges at which two polygons meet at equal points that have different numbers.
//!
//! Modelling tools often give each polygon vertices of its own. A seam may also be meant as a wall
//! of no thickness, so it is joined only on request.

use std::collections::HashMap;

use super::{Mesh, MeshEdge};
use crate::tracks::map_options::Setting;
use crate::{Error, MapOptions, Result};

/// A polygon, and an edge's place in it.
type Side = (usize, usize);

impl Mesh {
    /// The number of walls at which two polygons meet at equal points with different numbers. No
    /// path crosses them unless the mesh is [joined](Mesh::joined).
    pub fn seams(&self) -> usize {
        self.sides_of_seams(&self.first_numbers()).len()
    }

    /// The same mesh with its polygons joined at all its [seams](Mesh::seams).
    pub fn joined(&self) -> Result<Mesh> {
        let numbers = self.first_numbers();
        let weld = |edge: &MeshEdge| MeshEdge {
            from: numbers[edge.from as usize],
            to: numbers[edge.to as usize],
            ..*edge
        };
        let outline = |polygon| Vec::from_iter(self.edges(polygon).iter().map(weld));
        let mut outlines = Vec::from_iter((0..self.polygon_count()).map(outline));
        for [one, other] in self.sides_of_seams(&numbers) {
            outlines[one.0][one.1].neighbour = Some(other.0 as u32);
            outlines[other.0][other.1].neighbour = Some(one.0 as u32);
        }
        Mesh::from_outlines(self.vertices().to_vec(), outlines)
            .map_err(|(polygon, flaw)| Error::Map(format!("once joined, polygon {polygon} {flaw}")))
    }

    /// What the user should know of its seams, in the terms of `options`.
    #[doc(hidden)]
    pub fn warning(&self, options: &MapOptions) -> Option<String> {
        Some(self.seams()).filter(|&count| count > 0).map(|count| {
            format!(
                "polygons meet at equal points with different numbers along {count} edges, which \
                 count as walls; to let paths cross them, give {}",
                options.name(Setting::JOIN)
            )
        })
    }

    /// For each vertex, the first that is at the same point.
    fn first_numbers(&self) -> Vec<u32> {
        let mut first = HashMap::new();
        // Adding zero turns -0 into 0.
        let keys = self.vertices().iter().map(|at| [at.x, at.y].map(|part| (part + 0.0).to_bits()));
        keys.zip(0..).map(|(key, number)| *first.entry(key).or_insert(number)).collect()
    }

    fn sides_of_seams(&self, numbers: &[u32]) -> Vec<[Side; 2]> {
        let (mut walls, mut seams) = (HashMap::<_, (Side, &MeshEdge)>::new(), Vec::new());
        for polygon in 0..self.polygon_count() {
            let edges = self.edges(polygon).iter().enumerate();
            for (place, edge) in edges.filter(|(_, edge)| edge.neighbour.is_none()) {
                let (from, to) = (numbers[edge.from as usize], numbers[edge.to as usize]);
                let side = (polygon as usize, place);
                match walls.remove(&(to, from)) {
                    Some((_, twin)) if (twin.to, twin.from) == (edge.from, edge.to) => {}
                    Some((other, _)) => seams.push([other, side]),
                    None => _ = walls.insert((from, to), (side, edge)),
                }
            }
        }
        seams
    }
}
