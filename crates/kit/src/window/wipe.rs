//! A second picture on the left of a line, to compare the present one with.

use std::rc::Rc;
use std::time::Duration;

use anyhow::Result;
use glam::UVec2;

use super::live::Live;
use super::quality::Picture;
use crate::Settings;
use crate::debugger::Audit;
use crate::programs::ShaderVersion;
use gl::{Precision, Target};

/// What the left side is drawn with.
pub enum Left {
    /// The settings as they were when the user held them.
    Held(Box<Settings>),
    /// The shaders as they were before the last save that changed their code.
    BeforeSave,
}

pub struct Wipe {
    pub left: Option<Left>,
    /// Where the line is, from 0 at the left to 1 at the right.
    pub place: f32,
    /// The left side's picture, or why there is none.
    pub picture: Option<Result<Target>>,
    pub frame_time: Duration,
    latest: Option<Rc<ShaderVersion>>,
    pub before_save: Option<Rc<ShaderVersion>>,
}

impl Default for Wipe {
    fn default() -> Wipe {
        let frame_time = Duration::ZERO;
        Wipe { left: None, place: 0.5, picture: None, frame_time, latest: None, before_save: None }
    }
}

impl Wipe {
    pub fn draw(&mut self, live: &mut Live, frame: &Picture) {
        self.follow_saves(live);
        self.frame_time = Duration::ZERO;
        let old = self.picture.take().and_then(Result::ok);
        if let Some((version, settings)) = self.left_side(live, &frame.settings) {
            self.picture = Some(self.draw_left(live, &version, &frame.scaled(&settings), old));
        }
    }

    /// Returns what the left side is drawn with, if there is one. It has the present viewpoint, light
    /// and time, so that the pictures line up.
    pub fn left_side(
        &self,
        live: &Live,
        present: &Settings,
    ) -> Option<(Rc<ShaderVersion>, Settings)> {
        let running = live.running.clone();
        let Left::Held(held) = self.left.as_ref()? else {
            return Some((self.before_save.clone().unwrap_or(running), present.clone()));
        };
        let Settings { size, camera, light, is_playing, time, is_time_fixed, mouse, .. } = *present;
        let held = Settings::clone(held);
        Some((
            running,
            Settings { size, camera, light, is_playing, time, is_time_fixed, mouse, ..held },
        ))
    }

    fn draw_left(
        &mut self,
        live: &mut Live,
        version: &ShaderVersion,
        settings: &Settings,
        old: Option<Target>,
    ) -> Result<Target> {
        let target = match old {
            Some(target) if target.size() == settings.size => target,
            _ => Target::new(live.renderer.gpu(), settings.size, Precision::Bytes)?,
        };
        self.frame_time = live.renderer.draw(version, settings, &target, Audit::Skip)?.time;
        Ok(target)
    }

    pub fn copy_to_window(&self, size: UVec2) {
        if let Some(Ok(target)) = &self.picture {
            target.framebuffer.copy_to_window(size, (self.place * size.x as f32).round() as u32);
        }
    }

    fn follow_saves(&mut self, live: &Live) {
        let is_known = self.latest.as_ref().is_some_and(|latest| Rc::ptr_eq(latest, &live.running));
        if is_known || live.is_stale() {
            return;
        }
        let earlier = self.latest.replace(live.running.clone());
        let differs = |earlier: &Rc<ShaderVersion>| earlier.bare_code() != live.running.bare_code();
        self.before_save = earlier.filter(differs).or(self.before_save.take());
    }
}
