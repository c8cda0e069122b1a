/// Takes a rectangle of new cells, with its top-left corner. This counts towards the next query.
pub fn map_change(search: &mut Search, (x, y): Point, width: i32, bits: &[bool]) {
    for (row, y) in bits.chunks(width as usize).zip(y..) {
        let first = search.cell((x, y));
        search.bits[first..first + row.len()].copy_from_slice(row);
    }
}
