//! The built-in meshes. Each fits the cube from -1 to 1, and a repeat of the texture is about 2 wide.

use std::f32::consts::{FRAC_PI_2, PI, TAU};

use glam::{Affine3A, Vec2, Vec3};

use crate::{Mesh, Vertex};

const SLICES: usize = 48;

/// Makes a flat square from -1 to 1, with enough triangles that the highest tessellation factor reaches
/// every texel of 512.
pub fn plane() -> Mesh {
    Mesh::grid(2.0, 8, |_, _| (0.0, Vec3::Z))
}

/// Makes a cube, with the texture upright on its four sides.
pub fn cube() -> Mesh {
    let [x, y, z] = Vec3::AXES;
    let mut cube = Mesh::default();
    for (right, up) in [(x, z), (y, z), (-x, z), (-y, z), (x, y), (x, -y)] {
        let outward = right.cross(up);
        let transform =
            Affine3A::from_cols(right.into(), up.into(), outward.into(), outward.into());
        cube.add(&plane(), transform);
    }
    cube
}

/// Makes an upright prism with flat sides, each 1 from its axis. It has no uvs. Four sides make a cube.
pub fn prism(sides: usize) -> Mesh {
    let half_width = (PI / sides as f32).tan();
    let mut prism = Mesh::default();
    for side in 0..sides {
        let outward = Vec2::from_angle(TAU * side as f32 / sides as f32).extend(0.0);
        let right = half_width * Vec3::Z.cross(outward);
        // A side, with the wedge of the top and of the bottom that it borders.
        let corners = [outward - right, outward + right, Vec3::ZERO];
        let [low, high] = [-1.0, 1.0].map(|z| corners.map(|corner| corner.with_z(z)));
        for [a, b, c] in
            [[low[0], low[1], high[1]], [low[0], high[1], high[0]], high, [low[1], low[0], low[2]]]
        {
            let (first, normal) = (prism.vertices.len() as u32, (b - a).cross(c - a).normalize());
            prism.vertices.extend([a, b, c].map(|corner| Vertex::new(corner, normal, Vec2::ZERO)));
            prism.triangles.push([first, first + 1, first + 2]);
        }
    }
    prism
}

/// Returns the direction of a slice. The last is bit for bit the first, and both are at the back.
fn around(slice: usize) -> Vec2 {
    Vec2::from_angle(FRAC_PI_2 + TAU * (slice % SLICES) as f32 / SLICES as f32)
}

/// Makes a surface of revolution, around which u goes `repeats` times. `profile` takes 0 at the
/// bottom to 1 at the top, and gives the point as (radius, z), its normal in the same way, and v.
fn revolved(stacks: usize, repeats: f32, profile: impl Fn(f32) -> (Vec2, Vec2, f32)) -> Mesh {
    Mesh::sheet([SLICES, stacks], |slice, stack| {
        let (point, normal, v) = profile(stack as f32 / stacks as f32);
        let [point, normal] = [point, normal].map(|flat| (flat.x * around(slice)).extend(flat.y));
        let uv = Vec2::new(repeats * slice as f32 / SLICES as f32, v);
        Vertex::new(point, normal, uv).with_tangent(around(slice).perp().extend(0.0), 1.0)
    })
}

pub fn sphere() -> Mesh {
    revolved(SLICES / 2, 3.0, |up| {
        let radius = if up == 0.0 || up == 1.0 { 0.0 } else { (PI * up).sin() };
        let point = Vec2::new(radius, -(PI * up).cos());
        (point, point, 1.5 * up)
    })
}

/// Makes a cylinder. Its side is cut into stacks, so that tessellation has square cells to work on.
pub fn cylinder(radius: f32) -> Mesh {
    let stacks = (2.0 / (TAU * radius / SLICES as f32)).min(24.0) as usize;
    let repeats = (3.0 * radius).round().max(1.0);
    let per_length = repeats / (TAU * radius);
    let mut cylinder = revolved(stacks, repeats, |up| {
        (Vec2::new(radius, 2.0 * up - 1.0), Vec2::X, 2.0 * up * per_length)
    });
    for end in [1.0, -1.0] {
        let ring = |share: f32| if end > 0.0 { 1.0 - share } else { share };
        let mut cap =
            revolved(6, 1.0, |share| (Vec2::new(radius * ring(share), end), end * Vec2::Y, 0.0));
        for vertex in &mut cap.vertices {
            let uv = vertex.position.truncate() * Vec2::new(1.0, end) * per_length + 0.5;
            *vertex = Vertex { uv, ..*vertex }.with_tangent(Vec3::X, 1.0);
        }
        cylinder.add(&cap.welded(), Affine3A::IDENTITY);
    }
    cylinder
}
