//! What follows a frame: the panel, the title, the readout, and asking for the next.

use std::time::{Duration, Instant};

use glam::UVec2;
use winit::event_loop::{ActiveEventLoop, ControlFlow};

use super::drawing::Window;
use super::motion::CameraMode;
use super::panel::state::State;
use super::quality::Picture;
use project::console::notice;

impl Window {
    pub fn on_new_picture(&mut self, frame: Picture) {
        // A comparison is of exact pictures.
        let is_exact = self.wipe.left.is_some() || self.live.draws_values(&self.settings);
        self.quality.on_drawn(&frame, self.live.drawn.time + self.wipe.frame_time, !is_exact);

        // Say so in the title too, in case the panel is hidden.
        let title = if self.live.is_stale() { "glapp (stale: see the terminal)" } else { "glapp" };
        self.surface.set_title(title);

        let camera = frame.settings.camera;
        if self.drawn.as_ref().is_some_and(|drawn| drawn.settings.camera != camera) {
            self.panel.close_readout(); // its pixel is now on something else
        }
        if !frame.is_moving {
            self.panel.on_still_picture();
            if let Some(pixel) = self.panel.clicked_pixel() {
                self.read_out(pixel);
            }
        }
        self.drawn = Some(frame);
    }

    /// Draws the panel, and does what its buttons ask.
    pub fn run_panel(&mut self, events: &ActiveEventLoop, size: UVec2) {
        let before = self.settings.clone();
        let mut state = State {
            settings: &mut self.settings,
            live: &self.live,
            wipe: &mut self.wipe,
            tasks: self.tasks.as_ref(),
            is_walking: self.motion.mode == CameraMode::Walk,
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

    pub fn on_presented(&mut self, is_new_picture: bool, time_to_show: Duration) {
        if is_new_picture && self.is_tracing {
            self.trace_frame(time_to_show);
        }
        // Start any check only now, so that it never holds up the picture of the same save.
        let has_new_list = match &mut self.tasks {
            Some(tasks) if self.panel.is_visible => tasks.advance(),
            _ => false,
        };
        // This finds out whether the shaders that have just drawn want the time.
        self.motion.advance(&mut self.settings, &self.live);
        let is_final = |drawn: &Picture| !drawn.is_moving && drawn.settings == self.settings;
        let is_at_rest = !self.motion.is_moving() && self.drawn.as_ref().is_some_and(is_final);
        if has_new_list || self.quality.is_refining || !is_at_rest {
            self.redraw();
        }
    }

    fn trace_frame(&self, time_to_show: Duration) {
        let size = self.live.target.size();
        let times = format!(
            "trace: drawn in {:.1} ms at {}x{}, shown in {:.1} ms",
            self.live.drawn.time.as_secs_f64() * 1e3,
            size.x,
            size.y,
            time_to_show.as_secs_f64() * 1e3
        );
        // Counting is slow, and would hold up the motion.
        if self.drawn.as_ref().is_some_and(|drawn| drawn.is_moving) {
            notice!("{times}, in motion");
        } else {
            notice!("{times}, {} GL objects", self.live.renderer.gpu().count_objects());
        }
    }
}
