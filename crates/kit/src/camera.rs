//! The eye, and the ways in which it moves. Z is up.

use std::f32::consts::{FRAC_PI_2, TAU};

use assets::Bounds;
use glam::camera::rh::view;
use glam::{Mat4, Vec2, Vec3};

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

/// Gives the point of the ground at an x and a y.
pub type Ground<'a> = &'a dyn Fn(Vec2) -> Vec3;

impl Default for Camera {
    fn default() -> Camera {
        Camera::new(Vec3::new(2.0, -5.0, 2.5), Vec3::ZERO)
    }
}

impl Camera {
    pub fn new(eye: Vec3, at: Vec3) -> Camera {
        Camera { eye, at, fov: 50.0 }
    }

    /// Places a walker at `place`, looking along +Y at the ground ahead.
    pub fn standing(ground: Ground, place: Vec2) -> Camera {
        let eye = ground(place) + EYE_HEIGHT * Vec3::Z;
        Camera::new(eye, ground(place + 32.0 * Vec2::Y))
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

    pub fn view_from_world(&self) -> Mat4 {
        let forward = (self.at - self.eye).normalize();
        view::look_to_mat4(self.eye, forward, self.right().cross(forward))
    }

    /// Returns a near and a far distance that hug `bounds`, to make the most of the depth buffer.
    pub fn near_and_far(&self, aspect: f32, bounds: Bounds) -> (f32, f32) {
        let nearest = self.eye.distance(self.eye.clamp(bounds.low, bounds.high));
        let half_height = (self.fov.to_radians() / 2.0).tan();
        // The near plane's corners are this much farther from the eye than its centre.
        let corner = Vec3::new(half_height * aspect, half_height, 1.0).length();
        let near = (0.9 * nearest / corner).max(1e-4 * bounds.diagonal());
        let far = 1.1 * (nearest + bounds.diagonal());
        (near, far)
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
    pub fn circled(self, share: f32, ground: Option<Ground>) -> Camera {
        let mut eye = self.at + (self.eye - self.at).rotate_z(share * TAU);
        if let Some(ground) = ground {
            let clearance = (self.eye.z - ground(self.eye.truncate()).z).min(EYE_HEIGHT);
            eye.z = eye.z.max(ground(eye.truncate()).z + clearance);
        }
        Camera { eye, ..self }
    }

    /// Multiplies the distance to the point looked at, within limits that suit `bounds`.
    pub fn zoom(&mut self, factor: f32, bounds: Bounds) {
        let offset = (self.eye - self.at) * factor;
        self.eye =
            self.at + offset.clamp_length(0.005 * bounds.diagonal(), 5.0 * bounds.diagonal());
    }

    /// Walks `step.x` to the right and `step.y` forward, stopping at the ground's edge.
    pub fn walk(&mut self, step: Vec2, ground: Ground) {
        let place = self.eye.truncate() + self.right().truncate().rotate(step);
        let eye = ground(place) + EYE_HEIGHT * Vec3::Z;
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
