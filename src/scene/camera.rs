//! The eye, and the ways in which it moves.

use std::f32::consts::{FRAC_PI_2, TAU};

use glam::camera::rh::{proj::opengl, view};
use glam::{Mat4, Vec2, Vec3};

use super::mesh::Bounds;
use super::terrain::Terrain;

/// How far over the ground a walker's eye is, in model units.
const EYE_HEIGHT: f32 = 9.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    pub eye: Vec3,
    /// The point in the middle of the picture.
    pub at: Vec3,
    /// The vertical field of view, in degrees.
    pub fov: f32,
}

impl Camera {
    pub fn new(eye: Vec3, at: Vec3) -> Camera {
        Camera { eye, at, fov: 50.0 }
    }

    /// Places a walker at `place`, looking along +Y at the ground ahead.
    pub fn standing(terrain: &Terrain, place: Vec2) -> Camera {
        let eye = terrain.ground(place) + EYE_HEIGHT * Vec3::Z;
        Camera::new(eye, terrain.ground(place + 32.0 * Vec2::Y))
    }

    /// Frames all of `bounds`, from the front and a little above, or from above if it is flat.
    /// `radius` is how far from its centre the farthest point lies.
    pub fn framing(bounds: Bounds, radius: f32) -> Camera {
        let size = bounds.high - bounds.low;
        let rise = if size.z < 0.2 * size.y { 1.4 } else { 0.45 };
        let direction = if size.x < 0.2 * size.y.min(size.z) {
            Vec3::new(1.0, -0.35, rise)
        } else {
            Vec3::new(0.35, -1.0, rise)
        };
        Camera::new(bounds.centre() + 2.6 * radius * direction.normalize(), bounds.centre())
    }

    /// Returns the direction to the right of the picture. Looking straight down, that is +X.
    fn right(&self) -> Vec3 {
        (self.at - self.eye).cross(Vec3::Z).normalize_or(Vec3::X)
    }

    pub fn view_from_model(&self) -> Mat4 {
        let forward = (self.at - self.eye).normalize();
        view::look_to_mat4(self.eye, forward, self.right().cross(forward))
    }

    /// Returns the perspective projection. Its near and far planes hug `bounds`, to make the most of
    /// the depth buffer.
    pub fn clip_from_view(&self, aspect: f32, bounds: Bounds) -> Mat4 {
        let nearest = self.eye.distance(self.eye.clamp(bounds.low, bounds.high));
        let half_height = (self.fov.to_radians() / 2.0).tan();
        // The near plane's corners are this much farther from the eye than its centre.
        let corner = Vec3::new(half_height * aspect, half_height, 1.0).length();
        let near = (0.9 * nearest / corner).max(1e-4 * bounds.diagonal());
        let far = 1.1 * (nearest + bounds.diagonal());
        opengl::perspective(self.fov.to_radians(), aspect, near, far)
    }

    /// Turns the head by radians to the left and up.
    pub fn look(&mut self, angles: Vec2) {
        self.at = self.eye + turned(self.at - self.eye, angles);
    }

    /// Circles the point looked at, so that the gaze turns by radians to the left and up.
    pub fn orbit(&mut self, angles: Vec2) {
        self.eye = self.at - turned(self.at - self.eye, angles);
    }

    /// Returns the camera a `share` of a whole turn round the point looked at, and over any ground.
    #[must_use]
    pub fn circled(self, share: f32, terrain: Option<&Terrain>) -> Camera {
        let mut eye = self.at + (self.eye - self.at).rotate_z(share * TAU);
        if let Some(terrain) = terrain {
            let clearance = (self.eye.z - terrain.ground(self.eye.truncate()).z).min(EYE_HEIGHT);
            eye.z = eye.z.max(terrain.ground(eye.truncate()).z + clearance);
        }
        Camera { eye, ..self }
    }

    /// Multiplies the distance to the point looked at, within limits that suit `bounds`.
    pub fn zoom(&mut self, factor: f32, bounds: Bounds) {
        let offset = (self.eye - self.at) * factor;
        self.eye =
            self.at + offset.clamp_length(0.005 * bounds.diagonal(), 5.0 * bounds.diagonal());
    }

    /// Walks `step.x` to the right and `step.y` forward, stopping at the terrain's edge.
    pub fn walk(&mut self, step: Vec2, terrain: &Terrain) {
        let place = self.eye.truncate() + self.right().truncate().rotate(step);
        let eye = terrain.ground(place) + EYE_HEIGHT * Vec3::Z;
        self.at += eye - self.eye;
        self.eye = eye;
    }
}

/// Turns `vector` by radians about Z and then upward, stopping just short of vertical.
pub fn turned(vector: Vec3, angles: Vec2) -> Vec3 {
    const STEEPEST: f32 = FRAC_PI_2 - 0.01;
    let level = vector.truncate();
    let heading = level.normalize_or(Vec2::Y).rotate(Vec2::from_angle(angles.x));
    let pitch = (vector.z.atan2(level.length()) + angles.y).clamp(-STEEPEST, STEEPEST);
    (heading * pitch.cos()).extend(pitch.sin()) * vector.length()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_walker_keeps_its_height_and_stops_at_the_edge() {
        let terrain = Terrain::hills(2);
        let mut camera = Camera::standing(&terrain, Vec2::ZERO);
        for _ in 0..100 {
            camera.walk(Vec2::new(1.0, 7.0), &terrain);
            let height = camera.eye.z - terrain.ground(camera.eye.truncate()).z;
            assert!((height - EYE_HEIGHT).abs() < 1e-4, "the eye is {height} over the ground");
        }
        assert!(camera.eye.truncate().abs_diff_eq(Vec2::new(100.0, 300.0), 0.05), "{camera:?}");
    }

    #[test]
    fn orbiting_keeps_the_target_and_the_distance_and_never_flips() {
        let mut camera = Camera::new(Vec3::new(0.0, -3.0, 4.0), Vec3::ZERO);
        camera.orbit(Vec2::new(FRAC_PI_2, -9.0));
        assert_eq!(camera.at, Vec3::ZERO);
        assert!(camera.eye.abs_diff_eq(Vec3::new(0.05, 0.0, 5.0), 1e-3), "{camera:?}");
    }
}
