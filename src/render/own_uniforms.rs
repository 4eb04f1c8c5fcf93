//! Feeding the uniforms and the textures that the user declares.

use std::ops::RangeInclusive;

use anyhow::{Context, Result};
use glam::{Vec2, Vec3, Vec4};

use super::version::ShaderVersion;
use crate::asset::image::Channel::{A, B, G, R};
use crate::asset::material::recipe::Location;
use crate::asset::mipmap::{self, Average};
use crate::assignment::Kind;
use crate::gl::{Gpu, Program, Sampling, Texture, Value};
use crate::scene::settings::Settings;
use crate::shader::diagnostic::Diagnostic;
use crate::shader::own_uniform::{Mark, OwnUniform};
use crate::shader::{MOUSE, RESOLUTION, Shaders, TIME, lint, members};

/// The texture units between the material's and the depth passes'.
const UNITS: RangeInclusive<u32> = 7..=12;

pub fn set(program: &Program, settings: &Settings, version: &ShaderVersion) {
    program.set_named(TIME, Value::Float(settings.time));
    program.set_named(RESOLUTION, Value::Vec2(settings.size.as_vec2()));
    program.set_named(MOUSE, Value::Vec2(settings.mouse));
    for uniform in &version.shaders.uniforms {
        let value = match uniform.value(settings).as_deref() {
            Some(&[x]) if uniform.kind == "bool" => Value::Bool(x != 0.0),
            Some(&[x]) if uniform.kind == "int" => Value::Int(x.round() as i32),
            Some(&[x]) if uniform.kind == "uint" => Value::Uint(x.round() as u32),
            Some(&[x]) => Value::Float(x),
            Some(&[x, y]) => Value::Vec2(Vec2::new(x, y)),
            Some(&[x, y, z]) => Value::Vec3(Vec3::new(x, y, z)),
            Some(&[x, y, z, w]) => Value::Vec4(Vec4::new(x, y, z, w)),
            _ => continue,
        };
        program.set_named(&uniform.name, value);
    }
    for (unit, (sampler, texture)) in UNITS.zip(&version.textures) {
        texture.bind(unit);
        program.set_named(sampler, Value::Sampler(unit));
    }
}

/// Uploads the marked textures, by their samplers' names. One that cannot be read becomes a warning.
pub fn load_textures(gpu: &Gpu, shaders: &mut Shaders) -> Vec<(String, Texture)> {
    let mut textures = Vec::new();
    for uniform in &shaders.uniforms {
        let Some(Mark::Texture { file, is_data }) = &uniform.mark else { continue };
        match load_texture(gpu, file, *is_data) {
            Ok(texture) => textures.push((uniform.name.clone(), texture)),
            Err(error) => shaders.warnings.push(uniform.warning(format!("{error:#}"))),
        }
    }
    textures
}

fn load_texture(gpu: &Gpu, file: &str, is_data: bool) -> Result<Texture> {
    let image = Location::Data(file.into()).image((!is_data).then_some(Kind::Color))?;
    let image =
        if image.has_alpha() { image.select([R, G, B, A]) } else { image.select([R, G, B]) };
    let (levels, sampling) = if is_data {
        (mipmap::chain(image.in_whole_bytes(), Average::Numbers), Sampling::Data)
    } else {
        (mipmap::chain(image.rescaled(255), Average::Light), Sampling::Srgb)
    };
    Texture::new(gpu, &levels, sampling).with_context(|| format!("cannot use {file}"))
}

/// Warns of each uniform that a program has drawn with, though nothing gave it a value, or only a guess.
pub fn unfed(program: &Program, shaders: &Shaders) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for name in program.never_set() {
        let is_it = |uniform: &&OwnUniform| Some(&*uniform.name) == name.split(['[', '.']).next();
        let own = shaders.uniforms.iter().find(is_it);
        if own.is_some_and(|own| shaders.has_warning_at(&own.origin)) {
            continue;
        }
        if program.samplers().any(|sampler| sampler == name) {
            warnings.push(lint::unfed_sampler(name, &shaders.stages));
        } else if let Some(own) = own.filter(|own| own.declared.is_none() && own.is_read) {
            warnings.push(lint::unfed_uniform(own));
        }
    }
    for (name, usual) in members::guesses(&program.members()) {
        let own = shaders
            .uniforms
            .iter()
            .find(|own| own.name == name && own.is_read && own.mark.is_none());
        let kinds: &[&str] = if usual == "fog" { &["vec3", "vec4"] } else { &["mat4"] };
        let is_of_its_type = |own: &&OwnUniform| kinds.contains(&own.kind.as_str());
        warnings.extend(own.filter(is_of_its_type).map(|own| lint::guessed_member(own, usual)));
    }
    warnings.dedup();
    warnings
}
