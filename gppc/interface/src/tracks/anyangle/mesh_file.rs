//! Reads Polyanya's `.mesh` files.
//!
//! Format 2 numbers from 0, lists the polygons around each vertex and marks walls with -1.
//! Format 3 numbers from 1, holds blocked polygons too and marks walls with a number below 1.

use super::mesh::{Mesh, MeshEdge, walls};
use super::point::Point;
use crate::Result;
use crate::formats::WEIGHTED_MESH;
use crate::formats::text::{Span, Text, Words};

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Two,
    Three,
}

struct Header {
    format: Format,
    vertices: usize,
    polygons: usize,
}

/// A polygon as the file has it, with neighbours numbered from 0 among all of the file's.
struct Face<'a> {
    first_word: Span<'a>,
    is_free: bool,
    edges: Vec<MeshEdge>,
}

pub(super) fn parse(text: &Text) -> Result<Mesh> {
    let text = &text.without_comments();
    let mut words = text.words();
    let header = header(&mut words)?;
    let vertices = (0..header.vertices).map(|_| vertex(&mut words, &header));
    let vertices = vertices.collect::<Result<Vec<Point>>>()?;
    if let Some(first) = words.peek().filter(|_| lacks_neighbours(words.clone(), &header)) {
        return Err(first.error(
            "the polygons list no neighbours; after its vertices, each needs the polygon beyond \
             each edge, or -1 for a wall",
        ));
    }
    let faces = (0..header.polygons).map(|_| face(&mut words, &header));
    let mut faces = faces.collect::<Result<Vec<Face>>>()?;
    words.end("the last polygon")?;

    let mut free_numbers = 0..;
    let number = |face: &Face| face.is_free.then(|| free_numbers.next()).flatten();
    let numbers: Vec<Option<u32>> = faces.iter().map(number).collect();
    faces.retain(|face| face.is_free);
    if faces.is_empty() {
        return Err(text.error_at_end("the mesh has no free polygon"));
    }
    for edge in faces.iter_mut().flat_map(|face| &mut face.edges) {
        edge.neighbour = edge.neighbour.and_then(|other| numbers[other as usize]);
    }
    let outlines = faces.iter_mut().map(|face| std::mem::take(&mut face.edges)).collect();
    Mesh::from_outlines(vertices, outlines)
        .map_err(|(polygon, flaw)| faces[polygon].first_word.error(format!("the polygon {flaw}")))
}

fn header(words: &mut Words) -> Result<Header> {
    if let Some(word) = words.peek().filter(|word| word.is("weighted_mesh")) {
        return Err(word.error(WEIGHTED_MESH));
    }
    words.keyword("mesh")?;
    let format = match words.integer::<i64>("the mesh format")? {
        2 => Format::Two,
        3 => Format::Three,
        other => return Err(words.error(format!("mesh format {other} is not read, only 2 and 3"))),
    };
    let vertices = words.count("the number of vertices", 2)?;
    let polygons = words.count("the number of polygons", 4)?;
    Ok(Header { format, vertices, polygons })
}

fn vertex(words: &mut Words, header: &Header) -> Result<Point> {
    let point = Point::new(words.real("a vertex's x")?, words.real("a vertex's y")?);
    if !Mesh::is_in_range(point) {
        let most = Mesh::MAX_COORDINATE;
        return Err(words.error(format!("a coordinate is beyond the limit of {most:e}")));
    }
    if header.format == Format::Two {
        for _ in 0..words.count("the number of polygons at a vertex", 1)? {
            neighbour(words, header)?;
        }
    }
    Ok(point)
}

/// Whether the rest of the file is exactly the polygons with their vertices alone.
fn lacks_neighbours(mut words: Words, header: &Header) -> bool {
    let has_vertices = |_| {
        let size = words.nth(usize::from(header.format == Format::Three));
        let size = size.and_then(|word| word.integer::<usize>("").ok()).filter(|&size| size >= 3);
        size.is_some_and(|size| words.nth(size - 1).is_some())
    };
    (0..header.polygons).all(has_vertices) && words.next().is_none()
}

fn face<'a>(words: &mut Words<'a>, header: &Header) -> Result<Face<'a>> {
    let first_word = words.clone().word("the last polygon")?;
    let is_free = header.format == Format::Two
        || match words.integer::<i64>("a polygon's traversable mark")? {
            0 => false,
            1 => true,
            other => return Err(words.error(format!("a polygon is marked {other}, not 0 or 1"))),
        };
    let size = words.count("the number of a polygon's vertices", 2)?;
    if size < 3 {
        return Err(words.error(format!("a polygon has {size} vertices, fewer than 3")));
    }
    let vertices = (0..size).map(|_| {
        let number = words.integer("a polygon's vertex")?;
        index(words, header, ("vertex", number), header.vertices)
    });
    let mut edges = walls(&vertices.collect::<Result<Vec<u32>>>()?);
    for edge in &mut edges {
        edge.neighbour = neighbour(words, header)?;
    }
    Ok(Face { first_word, is_free, edges })
}

fn neighbour(words: &mut Words, header: &Header) -> Result<Option<u32>> {
    match (header.format, words.integer("a neighbouring polygon")?) {
        (Format::Two, -1) | (Format::Three, ..=0) => Ok(None),
        (_, number) => index(words, header, ("polygon", number), header.polygons).map(Some),
    }
}

/// Turns the file's number for one of `count` things into an index from 0.
fn index(words: &Words, header: &Header, (what, number): (&str, i64), count: usize) -> Result<u32> {
    let first = i64::from(header.format == Format::Three);
    u32::try_from(number - first).ok().filter(|&index| (index as usize) < count).ok_or_else(|| {
        words.error(format!("there is no {what} {number}: the file has {count}, from {first} up"))
    })
}
