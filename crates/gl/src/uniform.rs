//! Setting a program's uniforms. The program must be the active one.
//!
//! A uniform that the program lacks, or that has another type, is left alone: compilers drop unused
//! uniforms, and the shaders are the user's to change. One that stays unset gets a warning later.

use glam::{Mat3, Mat4, Vec2, Vec3, Vec4};
use glow::HasContext;

use crate::program::{Place, Setter};
use crate::{Program, Texture};

/// OpenGL promises a stage the texture units from 0 to this.
const LAST_UNIT: u32 = 15;

/// A value of one of GLSL's types.
#[derive(Clone, Copy)]
pub enum Value {
    Bool(bool),
    Int(i32),
    Uint(u32),
    Float(f32),
    Vec2(Vec2),
    Vec3(Vec3),
    Vec4(Vec4),
    Mat3(Mat3),
    Mat4(Mat4),
    /// The number of the texture unit to read.
    Sampler(u32),
}

macro_rules! values_from {
    ($($rust:ty => $variant:ident),*) => {
        $(impl From<$rust> for Value {
            fn from(value: $rust) -> Value {
                Value::$variant(value)
            }
        })*
    };
}

values_from!(bool => Bool, i32 => Int, u32 => Uint, f32 => Float);
values_from!(Vec2 => Vec2, Vec3 => Vec3, Vec4 => Vec4, Mat3 => Mat3, Mat4 => Mat4);

impl Program {
    /// Sets a uniform, unless the user has chosen its value with a flag or in the panel.
    #[track_caller]
    pub fn set(&self, name: &str, value: impl Into<Value>) {
        self.set_by(Setter::Scene, name, value.into());
    }

    /// Puts a texture on a unit of its own, and makes a sampler read that unit. The units count down
    /// from 15, which leaves the low ones to raw calls.
    #[track_caller]
    pub fn set_texture(&self, sampler: &str, texture: &Texture) {
        if let Some(index) = self.samplers().position(|name| name == sampler) {
            let unit = LAST_UNIT.saturating_sub(index as u32);
            texture.bind(unit);
            self.set(sampler, Value::Sampler(unit));
        }
    }

    /// Sets a bool, a number or a vector to the user's own numbers. [`Program::set`] then leaves it alone,
    /// until the program is next activated.
    pub fn set_chosen(&self, name: &str, numbers: &[f32]) {
        let Some(active) = self.uniforms.get(name) else { return };
        let value = match *numbers {
            [x] if active.kind == glow::BOOL => Value::Bool(x != 0.0),
            [x] if active.kind == glow::INT => Value::Int(x.round() as i32),
            [x] if active.kind == glow::UNSIGNED_INT => Value::Uint(x.round() as u32),
            [x] => Value::Float(x),
            [x, y] => Value::Vec2(Vec2::new(x, y)),
            [x, y, z] => Value::Vec3(Vec3::new(x, y, z)),
            [x, y, z, w] => Value::Vec4(Vec4::new(x, y, z, w)),
            _ => return,
        };
        self.set_by(Setter::User, name, value);
    }

    /// Takes note that raw calls set a uniform.
    pub fn note_set(&self, name: &str) {
        // `lights[2]` counts for the whole of `lights`.
        let whole_name = name.split('[').next();
        for (own_name, active) in &self.uniforms {
            if own_name.split('[').next() == whole_name {
                active.setter.set(Some(Setter::Scene));
            }
        }
    }

    #[track_caller]
    fn set_by(&self, setter: Setter, name: &str, value: Value) {
        // OpenGL lists an array once, by its first element.
        let array = name.strip_suffix(']').and_then(|rest| rest.rsplit_once('['));
        let listed = array.map_or(name.into(), |(array, _)| format!("{array}[0]"));
        let Some(active) = self.uniforms.get(&listed).filter(|it| it.takes(value)) else { return };
        if setter == Setter::Scene && active.setter.get() == Some(Setter::User) {
            return;
        }
        active.setter.set(Some(setter));
        let gl = &self.gpu.gl;
        let location = match &active.place {
            Place::Alone(location) if listed == name => Some(*location),
            Place::InBlock(member) if listed == name => return member.write(value),
            // SAFETY: the handle is live.
            _ => unsafe { gl.get_uniform_location(self.handle, name) },
        };
        let at = location.as_ref();
        // SAFETY: the location is this program's, and the value has the uniform's type.
        unsafe {
            match value {
                Value::Bool(is_so) => gl.uniform_1_i32(at, is_so.into()),
                Value::Int(number) => gl.uniform_1_i32(at, number),
                Value::Uint(number) => gl.uniform_1_u32(at, number),
                Value::Float(number) => gl.uniform_1_f32(at, number),
                Value::Vec2(v) => gl.uniform_2_f32(at, v.x, v.y),
                Value::Vec3(v) => gl.uniform_3_f32(at, v.x, v.y, v.z),
                Value::Vec4(v) => gl.uniform_4_f32(at, v.x, v.y, v.z, v.w),
                Value::Mat3(matrix) => gl.uniform_matrix_3_f32_slice(at, false, matrix.as_ref()),
                Value::Mat4(matrix) => gl.uniform_matrix_4_f32_slice(at, false, matrix.as_ref()),
                Value::Sampler(unit) => gl.uniform_1_i32(at, unit as i32),
            }
        }
    }
}
