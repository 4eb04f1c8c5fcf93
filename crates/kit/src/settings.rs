//! Everything that decides the picture, as one plain value. Flags, keys and the panel change it, and a
//! scene reads it.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::rc::Rc;

use assets::{MapChoices, Up};
use glam::{UVec2, Vec2, Vec3};

use crate::Camera;
use crate::parameters::{Flag, Parameter, Value};

#[derive(Clone, PartialEq)]
pub struct Settings {
    pub scene: String,
    /// The file that `--scene` named, and its axis that points up.
    pub file: Option<PathBuf>,
    pub up: Option<Up>,
    pub maps: MapChoices,
    /// A folder of shaders, in place of the project's own.
    pub shaders: Option<PathBuf>,

    /// The picture's width and height in pixels.
    pub size: UVec2,
    pub camera: Camera,
    /// Toward the light.
    pub light: Vec3,
    /// In seconds.
    pub time: f32,
    /// Whether the window leaves the time as it is.
    pub is_time_fixed: bool,
    /// In pixels from the lower left.
    pub mouse: Vec2,
    /// Whether the student's own shader, play.glsl, also runs, and can change each pixel.
    pub is_playing: bool,

    /// The scene's table of parameters, and the values that the user has chosen for some of them.
    pub parameters: Rc<Vec<Parameter>>,
    pub chosen: BTreeMap<(Flag, String), Value>,

    /// How far the picture is shifted, in pixels. Several shifts make one smooth picture.
    pub jitter: Vec2,
    /// Up to 1. While things move, the window may draw only this share of its width and height.
    pub scale: f32,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            scene: String::new(),
            file: None,
            up: None,
            maps: MapChoices::default(),
            shaders: None,
            size: UVec2::new(1280, 720),
            camera: Camera::default(),
            light: Vec3::Z,
            time: 0.0,
            is_time_fixed: false,
            mouse: Vec2::ZERO,
            is_playing: false,
            parameters: Rc::default(),
            chosen: BTreeMap::new(),
            jitter: Vec2::ZERO,
            scale: 1.0,
        }
    }
}

impl Settings {
    /// Tells whether a switch is on. One that the scene lacks is off.
    pub fn is_on(&self, switch: &str) -> bool {
        self.find(Flag::OnOff, switch).is_some_and(|one| self.value(one) == Value::of_bool(true))
    }

    /// Returns the numbers of a parameter that the scene or its shaders declare.
    pub fn numbers<const N: usize>(&self, name: &str) -> [f32; N] {
        let value =
            self.find(Flag::Own, name).or(self.find(Flag::Set, name)).map(|one| self.value(one));
        value.and_then(|value| value.numbers().try_into().ok()).unwrap_or([0.0; N])
    }

    pub fn number(&self, name: &str) -> f32 {
        self.numbers::<1>(name)[0]
    }

    /// Returns such a parameter's choice, or its file's name. It is empty if there is none.
    pub fn text(&self, name: &str) -> String {
        self.find(Flag::Own, name).map(|one| self.value(one).text()).unwrap_or_default()
    }

    /// Tells whether the user has given such a parameter a value.
    pub fn is_chosen(&self, name: &str) -> bool {
        self.chosen.contains_key(&(Flag::Own, name.into()))
    }

    pub fn find(&self, flag: Flag, name: &str) -> Option<&Parameter> {
        self.parameters.iter().find(|one| one.is(flag, name))
    }

    /// Returns what the user has chosen, which outlives a reload unless the uniform's type has changed.
    pub fn choice_of(&self, parameter: &Parameter) -> Option<&Value> {
        let chosen = self.chosen.get(&(parameter.flag, parameter.name.clone()));
        chosen.filter(|value| value.numbers().len() == parameter.usual.numbers().len())
    }

    pub fn value(&self, parameter: &Parameter) -> Value {
        if parameter.obstacle.is_some() {
            return Value::of_bool(false);
        }
        self.choice_of(parameter).unwrap_or(&parameter.usual).clone()
    }

    pub fn choose(&mut self, flag: Flag, name: &str, value: Value) {
        self.chosen.insert((flag, name.into()), value);
    }

    /// Returns the settings for the same picture at a `scale` of up to 1.
    #[must_use]
    pub fn scaled(&self, scale: f32) -> Settings {
        let size = (self.size.as_vec2() * scale).ceil().as_uvec2();
        Settings { size, scale, mouse: self.mouse * scale, ..self.clone() }
    }
}
