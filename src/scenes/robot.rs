//! The scene of assn2: a robot that walks in a circle, and a crane that follows a ball. Your matrices
//! place the parts and the camera.

#[path = "../assignment/about_pivot.rs"]
mod about_pivot;
#[path = "../assignment/keyframes.rs"]
mod keyframes;
#[path = "../assignment/look_at.rs"]
mod look_at;
#[path = "../assignment/perspective.rs"]
mod perspective;
#[path = "../assignment/reach.rs"]
mod reach;
#[path = "../assignment/rotate.rs"]
mod rotate;
#[path = "../assignment/scene_graph.rs"]
mod scene_graph;
#[path = "../assignment/walk.rs"]
mod walk;

use std::f32::consts::TAU;

use anyhow::Result;
use assets::mesh::shapes;
use gl::{Geometry, Program};
use glam::{Mat4, Quat, Vec2, Vec3, Vec4, vec3, vec4};
use kit::{Camera, Frame, ProgramFiles, Scene, Settings, Setup};

use about_pivot::turn_about;
use keyframes::{Key, angle_at};
use rotate::rotation;
use scene_graph::{Node, world_matrices};

const ORANGE: Vec4 = vec4(0.98, 0.55, 0.16, 0.0);
const STEEL: Vec4 = vec4(0.62, 0.68, 0.76, 0.0);
const DARK: Vec4 = vec4(0.2, 0.24, 0.32, 0.0);
const TEAL: Vec4 = vec4(0.1, 0.75, 0.75, 0.0);

/// Times and angles, over one stride of each leg.
type Swing = &'static [(f32, f32)];
const STILL: Swing = &[(0.0, 0.0)];
const HIP: Swing = &[(0.0, 0.5), (0.5, -0.45), (0.85, 0.6)];
const KNEE: Swing = &[(0.0, -0.05), (0.45, -0.25), (0.7, -1.25)];
const SHOULDER: Swing = &[(0.0, -0.7), (0.5, 0.6)];
const ELBOW: Swing = &[(0.0, 0.3), (0.5, 1.3)];
const NOD: Swing = &[(0.0, 0.0), (0.25, -0.12), (0.5, 0.0), (0.75, -0.12)];

/// One box of the robot. Its places are those of the robot at rest, which faces +Y.
struct Part {
    parent: Option<usize>,
    /// The joint, which turns about X.
    pivot: Vec3,
    swing: Swing,
    /// The share of a stride by which it is late.
    delay: f32,
    centre: Vec3,
    half_size: Vec3,
    paint: Vec4,
}

struct Robot {
    parts: Vec<Part>,
    cube: Geometry,
    ball: Geometry,
    program: ProgramFiles,
}

pub fn open(setup: &mut Setup) -> Result<Box<dyn Scene>> {
    setup.camera = Camera::new(vec3(4.6, -6.4, 3.0), vec3(0.6, 0.0, 1.5));
    setup.walk = Some(|camera, keys, seconds| {
        walk::walk(camera.eye, (camera.at - camera.eye).normalize(), keys, 4.0, seconds)
    });
    setup.is_animated = true;
    Ok(Box::new(Robot {
        parts: parts(),
        cube: Geometry::of_mesh(&setup.gpu, &shapes::cube())?,
        ball: Geometry::of_mesh(&setup.gpu, &shapes::sphere())?,
        program: setup.program(&["robot.vert", "robot.frag"]),
    }))
}

impl Scene for Robot {
    fn draw(&mut self, frame: &Frame) -> Result<()> {
        let Settings { camera, size, jitter, time, .. } = *frame.settings;
        let aspect = size.x as f32 / size.y as f32;
        let clip_from_view = perspective::projection(camera.fov.to_radians(), aspect, 0.1, 100.0);
        // A picture with smooth edges is the mean of several, each shifted by part of a pixel.
        let shift = Mat4::from_translation((2.0 * jitter / size.as_vec2()).extend(0.0));

        frame.picture.framebuffer.begin([0.76, 0.85, 0.95]);
        let program = frame.use_program(&self.program)?;
        program.set("viewFromWorld", look_at::look_at(camera.eye, camera.at, Vec3::Z));
        program.set("clipFromView", shift * clip_from_view);

        let floor = placed(vec3(0.0, 0.0, -0.1), vec3(25.0, 25.0, 0.1));
        draw_shape(&program, &self.cube, floor, vec4(0.85, 0.83, 0.78, 1.0));
        for post in 0..12 {
            let centre = (11.0 * Vec2::from_angle(TAU * (post as f32 + 0.5) / 12.0)).extend(1.5);
            draw_shape(&program, &self.cube, placed(centre, vec3(0.3, 0.3, 1.5)), STEEL);
        }
        self.draw_robot(&program, time);
        self.draw_crane(&program, time);
        Ok(())
    }
}

impl Robot {
    fn draw_robot(&self, program: &Program, time: f32) {
        // The body goes around a circle. Every other part only turns at its joint.
        let world_from_body =
            rotation(Vec3::Z, 0.45 * time - 1.4) * Mat4::from_translation(2.6 * Vec3::X);
        let mut nodes = Vec::new();
        for part in &self.parts {
            let keys: Vec<Key> =
                part.swing.iter().map(|&(time, angle)| Key { time, angle }).collect();
            let joint = turn_about(part.pivot, Vec3::X, angle_at(&keys, 0.6 * time - part.delay));
            let parent_from_node = if part.parent.is_some() { joint } else { world_from_body };
            nodes.push(Node { parent: part.parent, parent_from_node });
        }
        for (part, world_from_node) in self.parts.iter().zip(world_matrices(&nodes)) {
            let world_from_model = world_from_node * placed(part.centre, part.half_size);
            draw_shape(program, &self.cube, world_from_model, part.paint);
        }
    }

    fn draw_crane(&self, program: &Program, time: f32) {
        let (shoulder, bone) = (vec3(-2.0, 4.0, 0.3), 2.4);
        let ball = shoulder + vec3(3.0 * (0.7 * time - 0.3).cos(), 1.0, 2.0 + (1.3 * time).sin());
        let elbow = reach::elbow(shoulder, ball, bone, bone, Vec3::Z);
        let hand = elbow + bone * (ball - elbow).normalize_or(Vec3::Z);
        for (from, to) in [(shoulder, elbow), (elbow, hand)] {
            let turn = Quat::from_rotation_arc(Vec3::Z, (to - from).normalize_or(Vec3::Z));
            let half_size = vec3(0.13, 0.13, from.distance(to) / 2.0);
            let arm = Mat4::from_scale_rotation_translation(half_size, turn, from.midpoint(to));
            draw_shape(program, &self.cube, arm, TEAL);
            draw_shape(program, &self.ball, placed(from, Vec3::splat(0.3)), DARK);
        }
        draw_shape(program, &self.ball, placed(ball, Vec3::splat(0.35)), vec4(0.95, 0.2, 0.3, 0.0));
    }
}

fn placed(centre: Vec3, half_size: Vec3) -> Mat4 {
    Mat4::from_translation(centre) * Mat4::from_scale(half_size)
}

fn draw_shape(program: &Program, shape: &Geometry, world_from_model: Mat4, paint: Vec4) {
    program.set("worldFromModel", world_from_model);
    program.set("paint", paint);
    shape.draw();
}

/// Lists the body, the head, and then the eye, the leg and the arm of each side.
fn parts() -> Vec<Part> {
    // Each box hangs down from its pivot.
    let part = |parent: Option<usize>, pivot: Vec3, half_size: Vec3, swing: Swing, paint: Vec4| {
        let delay = if pivot.x < 0.0 { 0.5 } else { 0.0 };
        Part {
            parent,
            pivot,
            swing,
            delay,
            centre: pivot - half_size.z * Vec3::Z,
            half_size,
            paint,
        }
    };
    let body = part(None, vec3(0.0, 0.0, 2.6), vec3(0.45, 0.3, 0.55), STILL, ORANGE);
    let head = part(Some(0), vec3(0.0, 0.0, 2.6), vec3(0.33, 0.3, 0.27), NOD, STEEL);
    let mut parts = vec![body, Part { centre: vec3(0.0, 0.0, 2.92), ..head }];
    for side in [-1.0, 1.0] {
        parts.push(part(
            Some(1),
            vec3(0.15 * side, 0.3, 3.04),
            vec3(0.08, 0.03, 0.07),
            STILL,
            TEAL,
        ));
        let (thigh, leg, arm) = (parts.len(), 0.24 * side, 0.6 * side);
        parts.extend([
            part(Some(0), vec3(leg, 0.0, 1.5), vec3(0.17, 0.17, 0.35), HIP, STEEL),
            part(Some(thigh), vec3(leg, 0.0, 0.8), vec3(0.14, 0.14, 0.33), KNEE, ORANGE),
            part(Some(thigh + 1), vec3(leg, 0.1, 0.16), vec3(0.17, 0.3, 0.08), STILL, DARK),
            part(Some(0), vec3(arm, 0.0, 2.52), vec3(0.13, 0.13, 0.3), SHOULDER, STEEL),
            part(Some(thigh + 3), vec3(arm, 0.0, 1.92), vec3(0.11, 0.11, 0.26), ELBOW, ORANGE),
            part(Some(thigh + 4), vec3(arm, 0.0, 1.4), vec3(0.14, 0.14, 0.1), STILL, DARK),
        ]);
    }
    parts
}
