//! The user's own uniforms, those marked `// slider`.

use glam::{Vec2, Vec3, Vec4};

use crate::gl::{Program, Value};
use crate::scene::settings::Settings;
use crate::shader::slider::Slider;

pub fn set(program: &Program, settings: &Settings, sliders: &[Slider]) {
    for slider in sliders {
        let value = match *slider.value(settings) {
            [x] if slider.is_whole => Value::Int(x.round() as i32),
            [x] => Value::Float(x),
            [x, y] => Value::Vec2(Vec2::new(x, y)),
            [x, y, z] => Value::Vec3(Vec3::new(x, y, z)),
            [x, y, z, w] => Value::Vec4(Vec4::new(x, y, z, w)),
            _ => continue,
        };
        program.set_named(&slider.name, value);
    }
}
