//! A second picture on the left of a line, to compare the present one with.

use std::rc::Rc;
use std::time::Duration;

use anyhow::Result;
use egui::{
    Align2, Area, Color32, Context, CursorIcon, FontId, Id, LayerId, Painter, Pos2, Sense, Stroke,
    pos2, vec2,
};
use gl::{Precision, Target};
use glam::UVec2;
use glsl::Diagnostic;

use super::command::differences;
use super::drawing::Picture;
use super::live::Live;
use crate::Settings;
use crate::debugger::Audit;
use crate::programs::ShaderVersion;

/// The width of the handle by which the mouse drags the line.
const GRIP: f32 = 12.0;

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
    picture: Option<Result<Target>>,
    pub frame_time: Duration,
    /// The newest shaders that have drawn with no error, and the last before them whose code differed.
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
        let Some((version, settings)) = self.left_side(live, &frame.settings) else { return };
        let settings = settings.scaled(frame.scale);
        let target = match old {
            Some(target) if target.size() == settings.size => Ok(target),
            _ => Target::new(live.renderer.gpu(), settings.size, Precision::Bytes),
        };
        self.picture = Some(target.and_then(|target| {
            self.frame_time = live.renderer.draw(&version, &settings, &target, Audit::Skip)?.time;
            Ok(target)
        }));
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
        let left = Settings { size, camera, light, is_playing, time, is_time_fixed, mouse, ..held };
        Some((running, left))
    }

    pub fn copy_to_window(&self, size: UVec2) {
        if let Some(Ok(target)) = &self.picture {
            target.framebuffer.copy_to_window(size, (self.place * size.x as f32).round() as u32);
        }
    }

    fn follow_saves(&mut self, live: &Live) {
        let is_known = self.latest.as_ref().is_some_and(|latest| Rc::ptr_eq(latest, &live.running));
        // An error in the Rust says nothing about the shaders.
        let is_broken = |one: &Diagnostic| one.is_error() && !live.rust_problems.contains(one);
        if is_known || live.problems.iter().any(is_broken) {
            return;
        }
        if let Some(earlier) = self.latest.replace(live.running.clone())
            && earlier.bare_code() != live.running.bare_code()
        {
            self.before_save = Some(earlier);
        }
    }

    /// Draws the line, its handle, and a caption on each side.
    pub fn show_line(&mut self, context: &Context, live: &Live, settings: &Settings) {
        let Some([left, right]) = self.captions(live, settings) else { return };
        let screen = context.viewport_rect();
        let x = self.place * screen.width();
        let painter = context.layer_painter(LayerId::background());
        painter.vline(x, screen.y_range(), Stroke::new(1.0, Color32::WHITE));
        caption(&painter, pos2(x - GRIP, screen.bottom() - GRIP), Align2::RIGHT_BOTTOM, left);
        caption(&painter, pos2(x + GRIP, screen.bottom() - GRIP), Align2::LEFT_BOTTOM, right);

        // A popup may be over the line, and then the mouse is the popup's.
        let strip = Area::new(Id::new("divider")).order(egui::Order::Middle).constrain(false);
        strip.fixed_pos(pos2(x - GRIP / 2.0, screen.center().y - 20.0)).show(context, |ui| {
            let (handle, grip) = ui.allocate_exact_size(vec2(GRIP, 40.0), Sense::DRAG);
            ui.painter().rect_filled(handle, 4.0, Color32::WHITE);
            let grip = grip.on_hover_cursor(CursorIcon::ResizeHorizontal);
            if let Some(pointer) = grip.interact_pointer_pos() {
                self.place = (pointer.x / screen.width()).clamp(0.0, 1.0);
            }
        });
    }

    fn captions(&self, live: &Live, settings: &Settings) -> Option<[String; 2]> {
        if let Some(Err(error)) = &self.picture {
            return Some([format!("{error:#}").lines().next()?.into(), "now".into()]);
        }
        Some(match self.left.as_ref()? {
            Left::BeforeSave if self.before_save.is_none() => {
                ["edit a shader, and save it".into(), "now".into()]
            }
            Left::BeforeSave => ["before your last save".into(), "now".into()],
            Left::Held(_) => {
                let (_, held) = self.left_side(live, settings)?;
                let (was, is) = (differences(&held, settings), differences(settings, &held));
                let hint =
                    if was.is_empty() && is.is_empty() { ": now change a setting" } else { "" };
                [format!("before{was}"), format!("after{is}{hint}")]
            }
        })
    }
}

fn caption(painter: &Painter, place: Pos2, corner: Align2, text: String) {
    let words = painter.layout(text, FontId::proportional(14.0), Color32::WHITE, 300.0);
    let area = corner.anchor_size(place, words.size());
    painter.rect_filled(area.expand(4.0), 4.0, Color32::from_black_alpha(200));
    painter.galley(area.min, words, Color32::WHITE);
}
