//! What moves: the camera and the light, by held keys and the mouse, and the time.

use std::panic::catch_unwind;
use std::time::{Duration, Instant};

use glam::Vec2;
use glsl::TIME;
use winit::keyboard::KeyCode;

use super::keyboard::Action;
use super::live::Live;
use crate::camera::turned;
use crate::{Camera, Settings, Setup};

/// Model units a second.
const WALKING_SPEED: f32 = 24.0;
/// Radians a second.
const TURNING_SPEED: f32 = 1.2;
/// A drag that has stood still for this long has stopped.
const PAUSE: Duration = Duration::from_millis(120);

pub struct Motion {
    /// Otherwise the camera orbits.
    pub is_walking: bool,
    pub held: Vec<(KeyCode, Action)>,
    /// The time up to which the held keys have had their effect.
    moved_until: Instant,
    /// When a drag, the wheel or a slider last changed something.
    pub nudged_at: Option<Instant>,
    is_time_running: bool,
}

impl Motion {
    pub fn new(scene: &Setup) -> Motion {
        Motion {
            is_walking: scene.can_walk(),
            held: Vec::new(),
            moved_until: Instant::now(),
            nudged_at: None,
            is_time_running: false,
        }
    }

    pub fn is_moving(&self) -> bool {
        let is_nudged = self.nudged_at.is_some_and(|time| time.elapsed() < PAUSE);
        !self.held.is_empty() || is_nudged || self.is_time_running
    }

    /// Makes the picture count as moving for the next [`PAUSE`].
    pub fn nudge(&mut self) {
        self.nudged_at = Some(Instant::now());
    }

    pub fn hold(&mut self, key: KeyCode, action: Action) {
        self.release(key);
        self.held.push((key, action));
    }

    pub fn release(&mut self, key: KeyCode) {
        self.held.retain(|&(held, _)| held != key);
    }

    /// Lets the held keys act for the time since the last call, so that speed does not depend on
    /// the frame rate. Call it before the keys change, and before each frame.
    pub fn advance(&mut self, settings: &mut Settings, live: &Live) {
        let scene = &live.renderer.setup;
        let now = Instant::now();
        let seconds = (now - self.moved_until).as_secs_f32().min(1.0);
        self.moved_until = now;
        if self.is_time_running {
            settings.time += seconds;
        }
        self.is_time_running =
            !settings.is_time_fixed && (scene.is_animated || live.running.asks_for(TIME));

        let (mut heading, mut light) = (Vec2::ZERO, Vec2::ZERO);
        for (_, action) in &self.held {
            match action {
                Action::Move(direction) => heading += direction,
                Action::MoveLight(direction) => light += direction,
                _ => {}
            }
        }
        if light != Vec2::ZERO {
            settings.light = turned(settings.light, light * TURNING_SPEED * seconds);
        }
        let keys = heading;
        let Some(heading) = heading.try_normalize() else { return };
        if self.is_walking
            && let Some(walk) = scene.walk
        {
            // The scene's code may be a student's. A camera could never come back from NaN.
            let camera = settings.camera;
            let eye = catch_unwind(|| walk(camera, keys, seconds)).unwrap_or(camera.eye);
            if eye.length() < 1e4 {
                settings.camera = Camera { eye, at: camera.at + eye - camera.eye, ..camera };
            }
        } else if self.is_walking
            && let Some(ground) = &scene.ground
        {
            settings.camera.walk(heading * WALKING_SPEED * seconds, &**ground);
        } else {
            settings.camera.orbit(Vec2::X * heading.x * TURNING_SPEED * seconds);
            settings.camera.zoom((-heading.y * seconds).exp(), scene.bounds);
        }
    }

    /// Switches between walking and orbiting. A scene that cannot be walked in always orbits.
    pub fn switch_camera(&mut self, settings: &mut Settings, scene: &Setup) {
        self.is_walking = !self.is_walking && scene.can_walk();
        if self.is_walking
            && let Some(ground) = &scene.ground
        {
            settings.camera.walk(Vec2::ZERO, &**ground); // this puts the eye at a walker's height
        }
    }

    /// Looks around, or orbits. `drag` is to the right and down, in heights of the window.
    pub fn drag_camera(&mut self, drag: Vec2, settings: &mut Settings) {
        self.nudge();
        if self.is_walking {
            settings.camera.look(-drag * 2.0 * settings.camera.fov.to_radians());
        } else {
            settings.camera.orbit(-drag * 3.0);
        }
    }

    pub fn drag_light(&mut self, drag: Vec2, settings: &mut Settings) {
        self.nudge();
        settings.light = turned(settings.light, Vec2::new(drag.x, -drag.y) * 3.0);
    }

    pub fn scroll(&mut self, notches: f32, settings: &mut Settings, scene: &Setup) {
        if !self.is_walking {
            self.nudge();
            settings.camera.zoom(0.9_f32.powf(notches), scene.bounds);
        }
    }
}
