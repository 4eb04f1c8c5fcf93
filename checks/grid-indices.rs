//! The probe of task `grid-indices`. It looks at what the triangles cover, so any order and either diagonal pass.

#[allow(unused)]
#[path = "../src/assignment/grid_indices.rs"]
mod grid_indices;
#[allow(unused)]
mod probe;

use glam::Vec2;

const PROPERTIES: [&str; 5] = ["count", "in-range", "in-a-cell", "winding", "covered"];

fn main() {
    let mut probe = probe::Probe::start();
    for side in [1, 2 + probe.below(2) as u32, 4 + probe.below(4) as u32] {
        for (which, property) in PROPERTIES.into_iter().enumerate() {
            let inputs = format!("columns = {side}, rows = {side}");
            probe.case(property, inputs, move || measures(side, side)[which].to_string());
        }
        for (columns, rows) in [(side, side + 2), (side + 3, side)] {
            let is_right =
                move || measures(columns, rows) == [2 * (columns * rows) as usize, 0, 0, 0, 0];
            probe.case("oblong", format!("columns = {columns}, rows = {rows}"), move || {
                is_right().to_string()
            });
        }
    }
    probe.run();
}

/// Returns a number for each of the [`PROPERTIES`].
fn measures(columns: u32, rows: u32) -> [usize; 5] {
    let indices = grid_indices::grid_indices(columns, rows);
    let places: Vec<Vec2> = (0..=rows)
        .flat_map(|y| (0..=columns).map(move |x| Vec2::new(x as f32, y as f32)))
        .collect();
    let place = |index: u32| places.get(index as usize).copied().unwrap_or(Vec2::splat(-9.0));
    let triangles: Vec<[Vec2; 3]> = indices.iter().map(|triangle| triangle.map(place)).collect();

    let area = |&[a, b, c]: &[Vec2; 3]| (b - a).perp_dot(c - a);
    let is_half_a_cell = |&[a, b, c]: &[Vec2; 3]| {
        a.max(b).max(c) - a.min(b).min(c) == Vec2::ONE && area(&[a, b, c]) != 0.0
    };
    let covers = |&[a, b, c]: &[Vec2; 3], point: Vec2| {
        let sides = [[a, b, point], [b, c, point], [c, a, point]].map(|part| area(&part));
        sides.iter().all(|&side| side > 0.0) || sides.iter().all(|&side| side < 0.0)
    };
    // One point in each of the four quarters that a cell's two diagonals make.
    let is_covered = |corner: Vec2| {
        let points =
            [[0.5, 0.2], [0.8, 0.5], [0.5, 0.8], [0.2, 0.5]].map(|at| corner + Vec2::from(at));
        points.iter().all(|&point| triangles.iter().filter(|one| covers(one, point)).count() == 1)
    };
    let cells = places.iter().filter(|corner| corner.x < columns as f32 && corner.y < rows as f32);
    [
        triangles.len(),
        indices.as_flattened().iter().filter(|&&index| index as usize >= places.len()).count(),
        triangles.iter().filter(|one| !is_half_a_cell(one)).count(),
        triangles.iter().filter(|one| area(one) < 0.0).count(),
        cells.filter(|&&corner| !is_covered(corner)).count(),
    ]
}
