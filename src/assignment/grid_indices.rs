//! Task `grid-indices`: the triangles that join a grid of vertices.

/// Returns two triangles for each of `columns` by `rows` cells. Each is three indices of vertices.
///
/// The vertices are the cells' corners. They are stored row by row from the bottom, and each row from the
/// left. Every triangle must be counter-clockwise, seen that way. Their order, and the diagonal that cuts a cell, are
/// yours to choose.
pub fn grid_indices(columns: u32, rows: u32) -> Vec<[u32; 3]> {
    // BEGIN grid-indices
    let mut triangles = Vec::new();
    for row in 0..rows {
        for column in 0..columns {
            let low_left = row * (columns + 1) + column;
            let high_left = low_left + columns + 1;
            triangles.push([low_left, low_left + 1, high_left + 1]);
            triangles.push([low_left, high_left + 1, high_left]);
        }
    }
    triangles
    // END grid-indices
}
