//! What a window hands to the next one. The scene, its files, the camera and the light go as their usual
//! flags. The rest goes as JSON, after `--resume`.

use serde::{Deserialize, Serialize};
use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::window::WindowAttributes;

use crate::Settings;
use crate::parameters::{Flag, Value};
use crate::window::panel::Popup;
use crate::window::panel::readout::Clicked;
use crate::window::{Window, command};

#[derive(Clone, Default, Deserialize, Serialize)]
#[serde(default)]
pub struct Resume {
    /// The hash of the source files that the new program was built from.
    pub built: u64,
    /// These are not flags, because the new program would refuse a flag for a switch that it has lost.
    chosen: Vec<((Flag, String), Value)>,
    is_time_fixed: bool,
    is_walking: bool,
    readout_pixel: Option<[u32; 2]>,
    is_viewing_textures: bool,
    is_viewing_calls: bool,

    size: [u32; 2],
    /// Wayland does not tell a window where it is.
    place: Option<[i32; 2]>,
    is_maximized: bool,
    /// Mostly the user's editor has it, and should keep it.
    has_focus: bool,
}

impl Resume {
    pub fn parse(text: &str) -> serde_json::Result<Resume> {
        serde_json::from_str(text)
    }

    /// Writes the arguments that make a new program open this window again.
    pub(in crate::window) fn arguments(old: &Window, built: u64) -> Vec<String> {
        let window = &old.surface.window;
        let resume = Resume {
            built,
            chosen: old.settings.chosen.clone().into_iter().collect(),
            is_time_fixed: old.settings.is_time_fixed,
            is_walking: old.motion.is_walking,
            readout_pixel: match &old.panel.popup {
                Some(Popup::Readout(clicked)) => Some(clicked.pixel.into()),
                _ => None,
            },
            is_viewing_textures: matches!(old.panel.popup, Some(Popup::Textures(_))),
            is_viewing_calls: matches!(old.panel.popup, Some(Popup::Calls(_))),
            size: old.settings.size.max(old.surface.size()).into(),
            place: window.outer_position().ok().map(Into::into),
            is_maximized: window.is_maximized(),
            has_focus: window.has_focus(),
        };
        let mut arguments = command::scene_arguments(&old.settings, &old.live.renderer);
        arguments.push(format!("--resume={}", serde_json::json!(resume)));
        if !old.panel.is_visible {
            arguments.push("--no-panel".into());
        }
        if old.is_tracing {
            arguments.push("--trace".into());
        }
        arguments
    }

    pub fn restore_settings(&self, settings: &mut Settings) {
        settings.chosen = self.chosen.iter().cloned().collect();
        settings.is_time_fixed = self.is_time_fixed;
    }

    pub fn restore_place(&self, mut attributes: WindowAttributes) -> WindowAttributes {
        attributes.position = self.place.map(|place| PhysicalPosition::<i32>::from(place).into());
        let size = PhysicalSize::<u32>::from(self.size.map(|side| side.max(1)));
        attributes
            .with_inner_size(size)
            .with_maximized(self.is_maximized)
            .with_active(self.has_focus)
    }

    pub(in crate::window) fn restore_tools(&self, window: &mut Window) {
        window.motion.is_walking &= self.is_walking;
        if let Some(pixel) = self.readout_pixel {
            // The first picture reads it out.
            let clicked = Clicked { pixel: pixel.into(), readout: Ok(None) };
            window.panel.popup = Some(Popup::Readout(Box::new(clicked)));
        } else if self.is_viewing_textures {
            window.panel.popup = Some(Popup::Textures(Box::default()));
        } else if self.is_viewing_calls {
            window.panel.popup = Some(Popup::Calls(Box::default()));
        }
    }
}
