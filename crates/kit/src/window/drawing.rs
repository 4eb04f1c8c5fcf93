//! The window's frames. While things move, it draws a small picture quickly. When they stop, it draws
//! one at full size, and then each further frame makes that smoother.

use std::time::{Duration, Instant};

use anyhow::Result;
use glam::UVec2;
use project::notice;
use winit::event_loop::{ActiveEventLoop, ControlFlow};

use super::Window;
use super::panel::{Popup, State};
use crate::Settings;
use crate::debugger::Audit;
use crate::samples::Samples;

/// A picture at rest ends as the mean of this many samples, as `render --samples` draws it.
const SAMPLES_AT_REST: u32 = 8;

/// A picture to draw.
#[derive(PartialEq)]
pub struct Picture {
    pub settings: Settings,
    pub is_moving: bool,
    /// The share of its width and height that is really drawn.
    pub scale: f32,
}

impl Window {
    /// Puts one frame on the screen: the scene, and the panel over it.
    pub fn draw(&mut self, events: &ActiveEventLoop) -> Result<()> {
        events.set_control_flow(ControlFlow::Wait);
        let Some(size) = self.surface.follow_window() else { return Ok(()) };
        self.settings.size = self.live.renderer.gpu().driver.fitted(size);
        self.motion.advance(&mut self.settings, &self.live);

        let is_moving = self.motion.is_moving();
        let may_shrink = is_moving && !self.live.draws_values(&self.settings);
        let scale = if may_shrink { self.pace.scale() } else { 1.0 };
        let picture = Picture { settings: self.settings.clone(), is_moving, scale };
        let is_new_picture = self.drawn.as_ref() != Some(&picture);
        if is_new_picture {
            self.draw_picture(picture);
        } else if self.is_refining {
            // After a failure, such as a lack of memory, the picture is only less smooth.
            let _ = self.draw_sample();
            self.is_refining = self.samples.is_some();
        }

        let start = Instant::now();
        self.live.renderer.gpu().reset();
        self.live.target.framebuffer.copy_to_window(size, size.x);
        self.wipe.copy_to_window(size);
        self.live.renderer.gpu().flush(); // so that the driver copies while the panel is laid out
        self.run_panel(events, size);
        self.surface.present()?;
        self.surface.set_title(self.title());
        if is_new_picture && self.is_tracing {
            self.trace_frame(start.elapsed());
        }
        self.ask_for_next_frame();
        Ok(())
    }

    /// The title also tells of a build or an error, in case the panel is hidden.
    fn title(&self) -> &'static str {
        if self.is_building() {
            "glapp (building)"
        } else if self.live.is_stale() && self.live.has_drawn {
            "glapp (error: this is an old picture)"
        } else if self.live.is_stale() {
            "glapp (error: no picture yet)"
        } else {
            "glapp"
        }
    }

    fn draw_picture(&mut self, picture: Picture) {
        let audit = match self.panel.popup {
            Some(Popup::Calls(_)) => Audit::AndRecord,
            _ if picture.is_moving => Audit::Skip,
            _ => Audit::Now,
        };
        self.live.draw(&picture.settings.scaled(picture.scale), audit);
        self.wipe.draw(&mut self.live, &picture);
        self.pace.record(picture.scale, self.live.drawn.time + self.wipe.frame_time);

        // Smoothing would spoil a comparison, and pixels that stand for numbers.
        let must_be_exact = self.wipe.left.is_some() || self.live.draws_values(&self.settings);
        self.is_refining = !must_be_exact && !picture.is_moving;
        self.samples = None;

        let camera = picture.settings.camera;
        if self.drawn.as_ref().is_some_and(|drawn| drawn.settings.camera != camera) {
            // Close any readout, since its pixel is now on something else.
            self.panel.popup.take_if(|popup| matches!(popup, Popup::Readout(_)));
        }
        if !picture.is_moving {
            match &mut self.panel.popup {
                Some(Popup::Textures(viewer)) => viewer.texels = None,
                Some(Popup::Readout(clicked)) => {
                    let pixel = clicked.pixel;
                    self.read_out(pixel);
                }
                Some(Popup::Calls(_)) | None => {}
            }
        }
        self.drawn = Some(picture);
    }

    /// Draws just one more sample, so that no key waits long. The last puts their mean in the picture.
    fn draw_sample(&mut self) -> Result<()> {
        let live = &mut self.live;
        let mut samples = match self.samples.take() {
            Some(samples) => samples,
            None => Samples::starting_with(live.renderer.gpu(), &live.target)?,
        };
        samples.draw_another(&mut live.renderer, &live.running, &self.settings)?;
        if samples.mean.count == SAMPLES_AT_REST {
            live.target.write(&samples.mean.pixels());
        } else {
            self.samples = Some(samples);
        }
        Ok(())
    }

    /// Draws the panel, and does what its buttons ask.
    fn run_panel(&mut self, events: &ActiveEventLoop, size: UVec2) {
        let before = self.settings.clone();
        let mut state = State {
            is_building: self.is_building(),
            settings: &mut self.settings,
            live: &self.live,
            wipe: &mut self.wipe,
            tasks: self.tasks.as_ref(),
            is_walking: self.motion.is_walking,
            wants_focus: std::mem::take(&mut self.panel.wants_focus),
            actions: Vec::new(),
        };
        let delay = self.panel.draw(&self.surface.window, size, &mut state);
        let actions = state.actions;
        if let Some(time) = delay.and_then(|delay| Instant::now().checked_add(delay)) {
            events.set_control_flow(ControlFlow::WaitUntil(time));
        }
        if self.settings != before && self.panel.is_sliding() {
            self.motion.nudge();
        }
        for action in actions {
            self.act(events, action);
        }
    }

    /// Asks for another frame, unless the picture is finished and the panel is up to date.
    fn ask_for_next_frame(&mut self) {
        // Start any check only now, so that it never holds up the picture of the same save.
        let has_new_list = match &mut self.tasks {
            Some(tasks) if self.panel.is_visible => tasks.advance(),
            _ => false,
        };
        // New shaders may have just drawn. If they read the time, this starts it running.
        self.motion.advance(&mut self.settings, &self.live);
        let is_final = |drawn: &Picture| !drawn.is_moving && drawn.settings == self.settings;
        let is_at_rest = !self.motion.is_moving() && self.drawn.as_ref().is_some_and(is_final);
        if has_new_list || self.is_refining || !is_at_rest {
            self.redraw();
        }
    }

    fn trace_frame(&self, time_to_show: Duration) {
        let UVec2 { x, y } = self.live.target.size();
        let drawn = self.live.drawn.time.as_secs_f64() * 1e3;
        let shown = time_to_show.as_secs_f64() * 1e3;
        let times = format!("trace: drawn in {drawn:.1} ms at {x}x{y}, shown in {shown:.1} ms");
        // Counting is slow, and would hold up the motion.
        if self.drawn.as_ref().is_some_and(|drawn| drawn.is_moving) {
            notice!("{times}, in motion");
        } else {
            notice!("{times}, {} GL objects", self.live.renderer.gpu().count_objects());
        }
    }
}
