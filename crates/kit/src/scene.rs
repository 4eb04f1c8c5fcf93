//! What a scene is, and what it is handed when it opens.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::rc::Rc;

use anyhow::Result;
use assets::Bounds;
use gl::Gpu;
use glam::{Vec2, Vec3};
use glsl::Stage;
use project::{Folder, SoFar};

use crate::debugger::Trace;
use crate::parameters::Parameter;
use crate::{Camera, Frame, ProgramFiles, Settings};

/// Makes a scene's objects, once. It runs again if a file that the scene watches is saved, and on R.
pub type Open = fn(&mut Setup) -> Result<Box<dyn Scene>>;

/// Takes the camera, the keys (x is D less A, and y is W less S) and the seconds. Returns the new eye.
type Walk = fn(Camera, Vec2, f32) -> Vec3;

pub trait Scene {
    /// Draws one picture, pass by pass. The last pass draws on `frame.picture`.
    fn draw(&mut self, frame: &Frame) -> Result<()>;

    /// Says what the colours mean, if the pixels stand for numbers. They are then never scaled or averaged.
    fn legend(&self, _settings: &Settings) -> Option<Legend> {
        None
    }

    /// Makes something of what the shaders gave to `traceAs()` at a clicked pixel. With `None`, the
    /// readout just lists it.
    fn explain(&self, _traces: &[Trace], _settings: &Settings) -> Option<Explanation> {
        None
    }
}

/// A scene reads what the user asked for here, and fills in the rest.
pub struct Setup {
    pub gpu: Gpu,
    /// What the user asked for. Its camera and its light are not decided yet.
    pub settings: Settings,
    /// The folder that the shaders come from.
    pub shaders: Folder,

    /// Where the camera starts, unless the user says.
    pub camera: Camera,
    /// Likewise, the direction toward the light.
    pub light: Vec3,
    /// About where things are. It limits how far the camera zooms.
    pub bounds: Bounds,
    /// Gives the point of the ground at an x and a y. With this the camera walks, and without it orbits.
    pub ground: Option<Rc<dyn Fn(Vec2) -> Vec3>>,
    /// Moves the eye while W, A, S or D is held, in place of the usual walking.
    pub walk: Option<Walk>,
    /// Whether the Rust reads the time, so that the window must draw without rest. A shader that declares
    /// `uniform float time` is redrawn without this.
    pub is_animated: bool,
    /// What the keys 1 to 9 do.
    pub presets: Vec<Preset>,
    /// Files whose saving opens the scene again.
    pub watched: Vec<PathBuf>,
    /// Remarks for the user, which are printed.
    pub notes: Vec<String>,
    /// Goes into the warning about a sampler that has no texture. End each sentence of it with a space.
    pub sampler_advice: &'static str,

    pub(crate) course: SoFar,
    pub(crate) programs: Vec<ProgramFiles>,
    /// The switches that cannot work, each with the reason.
    pub(crate) obstacles: BTreeMap<String, String>,
}

impl Setup {
    pub(crate) fn new(gpu: &Gpu, settings: Settings, shaders: Folder, course: SoFar) -> Setup {
        Setup {
            gpu: gpu.clone(),
            settings,
            shaders,
            camera: Camera::default(),
            light: Vec3::new(-0.6, -0.55, 0.6),
            bounds: Bounds { low: Vec3::splat(-5.0), high: Vec3::splat(5.0) },
            ground: None,
            walk: None,
            is_animated: false,
            presets: Vec::new(),
            watched: Vec::new(),
            notes: Vec::new(),
            sampler_advice: "",
            course,
            programs: Vec::new(),
            obstacles: BTreeMap::new(),
        }
    }

    /// Names the files of one program's stages, such as `["a.vert", "a.frag"]`. They are read again on
    /// each save. Give the result to [`Frame::use_program`].
    pub fn program(&mut self, files: &[&str]) -> ProgramFiles {
        let mut files = files.to_vec();
        files.sort_by_key(|file| Stage::of_file(file));
        let program = ProgramFiles(files.iter().map(|&file| file.into()).collect());
        self.programs.push(program.clone());
        program
    }

    /// Adds a parameter to the panel. One that only the shaders read needs no Rust: mark it in the GLSL.
    pub fn declare(&mut self, parameter: Parameter) {
        Rc::make_mut(&mut self.settings.parameters).push(parameter);
    }

    pub(crate) fn can_walk(&self) -> bool {
        self.ground.is_some() || self.walk.is_some()
    }

    /// Keeps a switch off, and makes it grey in the panel.
    pub fn disable(&mut self, switch: &str, reason: &str) {
        self.obstacles.entry(switch.into()).or_insert(reason.into());
    }
}

/// Some switches, which one key sets together.
#[derive(Clone)]
pub struct Preset {
    pub name: &'static str,
    pub switches: Vec<(&'static str, bool)>,
}

pub struct Legend {
    pub title: String,
    pub ramps: Vec<Ramp>,
    pub remark: &'static str,
}

/// A strip of colours between two labels.
pub struct Ramp {
    pub low: String,
    pub high: String,
    /// Takes a place along the strip, from 0 to 1.
    pub color: Box<dyn Fn(f32) -> Vec3>,
}

impl Ramp {
    pub fn new(low: &str, high: &str, color: impl Fn(f32) -> Vec3 + 'static) -> Ramp {
        Ramp { low: low.into(), high: high.into(), color: Box::new(color) }
    }
}

/// A scene's own view of one pixel's traces.
#[derive(Default)]
pub struct Explanation {
    /// Each with its name. They are printed, shown, and written as JSON.
    pub values: Vec<(&'static str, Vec<f32>)>,
    /// More lines to print, and more fields for the JSON.
    pub more_text: String,
    pub more_json: Vec<(&'static str, serde_json::Value)>,
    pub draw_diagram: Option<DrawDiagram>,
}

/// Draws a diagram beside the values, no wider than the number that it is given.
pub type DrawDiagram = Box<dyn Fn(&mut egui::Ui, f32)>;
