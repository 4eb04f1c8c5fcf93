//! Setting a program's uniforms.

use glam::{Mat4, Vec2, Vec3, Vec4};
use glow::HasContext;

use super::program::{Place, Program};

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
    Mat4(Mat4),
    /// The number of the texture unit to read.
    Sampler(u32),
}

/// A uniform's name in GLSL, and the one Rust type that it can be set to.
pub struct Uniform<T> {
    pub name: &'static str,
    wrap: fn(T) -> Value,
}

impl<T> Uniform<T> {
    /// Takes the kind of [`Value`] that the GLSL declares, such as `Value::Vec3`.
    pub const fn new(name: &'static str, wrap: fn(T) -> Value) -> Uniform<T> {
        Uniform { name, wrap }
    }
}

impl Program {
    /// Sets one of the framework's uniforms. The program must be active.
    pub fn set<T>(&self, uniform: Uniform<T>, value: T) {
        let wrapped = (uniform.wrap)(value); // such as Value::Vec3(value)
        self.set_named(uniform.name, wrapped);
    }

    /// Sets a uniform that the user named. One that the program lacks, or that has another type,
    /// is left alone: compilers drop unused uniforms, and the shaders are the user's to change.
    pub fn set_named(&self, name: &str, value: Value) {
        let Some(active) = self.uniforms.get(name).filter(|it| it.takes(value)) else { return };
        active.is_set.set(true);
        let (gl, at) = match &active.place {
            Place::Alone(location) => (&self.gpu.gl, Some(location)),
            Place::InBlock(member) => return member.write(value),
        };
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
                Value::Mat4(matrix) => gl.uniform_matrix_4_f32_slice(at, false, matrix.as_ref()),
                Value::Sampler(unit) => gl.uniform_1_i32(at, unit as i32),
            }
        }
    }
}
