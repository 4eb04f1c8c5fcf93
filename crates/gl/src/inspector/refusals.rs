//! Words for a call that OpenGL has refused, or that has found nothing. OpenGL itself gives only a code.

use std::num::NonZeroU32;

use glow::HasContext;
use glow::watch::{Call, Value};
use glsl::text::find_word;

use super::history::History;
use super::{Kind, Place, Problem, ask, names};
use crate::{DriverError, Gpu};

/// Tutorials still set this, though glow has no name for it.
const OLD_GENERATE_MIPMAP: u32 = 0x8191;

pub fn of_error(gpu: &Gpu, call: &Call<'_>, error: u32) -> Problem {
    let signature = names::signature(call.name(), &names::arguments(call));
    let meaning = DriverError::Other(error).meaning();
    let advice = advice(gpu, call, error).unwrap_or_default();
    let message = format!("OpenGL refused {signature}: {meaning}. {advice}");
    Problem::new(Kind::Failure, &Place::of(call), message.trim_end())
}

/// Knows the usual reasons.
fn advice(gpu: &Gpu, call: &Call<'_>, error: u32) -> Option<&'static str> {
    use glow::*;
    let lacks = |binding: u32| ask::setting(&gpu.gl, binding) == 0;
    let (name, parameter) = (call.name(), call.uint("parameter"));
    let is_pointer = name.starts_with("vertex_attrib_pointer");
    Some(match (name, error) {
        ("enable" | "disable", _) if ask::texture_binding(parameter).is_some() => {
            "Only old OpenGL has that switch. Delete the line."
        }
        ("active_texture", _) if call.uint("unit") < TEXTURE0 => {
            "It takes a constant, TEXTURE0 + n, and not the unit's plain number."
        }
        ("bind_texture", INVALID_ENUM) => {
            "The target is a kind of texture, such as TEXTURE_2D, and not a unit."
        }
        ("bind_texture", _) => {
            "A texture keeps the kind that it was first bound as, and must not have been deleted."
        }
        ("get_shader_info_log" | "get_program_info_log", INVALID_VALUE) => {
            "It has been deleted. Read its log before that."
        }
        ("generate_mipmap", INVALID_OPERATION) => {
            "It needs level 0's pixels first, in a format that can be blended."
        }

        _ if name.starts_with("tex_parameter") => match parameter {
            TEXTURE_MAG_FILTER => {
                "Mipmaps are for shrinking. The filter that magnifies is only NEAREST or LINEAR."
            }
            TEXTURE_MIN_FILTER => {
                "The filter that shrinks is NEAREST, LINEAR, or one such as LINEAR_MIPMAP_LINEAR."
            }
            TEXTURE_WRAP_S | TEXTURE_WRAP_T | TEXTURE_WRAP_R => {
                "A wrap is REPEAT, MIRRORED_REPEAT, CLAMP_TO_EDGE or CLAMP_TO_BORDER."
            }
            OLD_GENERATE_MIPMAP => {
                "That is GENERATE_MIPMAP, which only old OpenGL has. Call generate_mipmap instead."
            }
            _ => "After the target comes the parameter's name, and then its value.",
        },
        _ if name.starts_with("tex_storage") => {
            "It needs an internal format that has a size, such as RGB8, and from 1 level up to as many as \
             halving gives. It works only once on a texture."
        }
        _ if name.starts_with("tex_image") => {
            "The level and the border are usually 0. The internal format says how the GPU stores the pixels, \
             as RGB8 does, and must be of the same sort as the format. After tex_storage, use tex_sub_image."
        }
        _ if name.starts_with("tex_sub_image") => {
            "It only fills room that tex_image or tex_storage has made."
        }

        _ if name.starts_with("uniform_") && lacks(CURRENT_PROGRAM) => "No program is in use.",
        ("uniform_1_i32", INVALID_VALUE) => {
            "A sampler takes the unit's plain number, and not a constant such as TEXTURE0."
        }
        _ if name.starts_with("uniform_") => {
            "The call must have the uniform's own type and size, and a location from the program that is in \
             use. A sampler is set with uniform_1_i32."
        }

        _ if name.contains("vertex_attrib") && lacks(VERTEX_ARRAY_BINDING) => {
            "No vertex array is bound."
        }
        _ if is_pointer && lacks(ARRAY_BUFFER_BINDING) => {
            "It points into the bound buffer, and none is bound."
        }
        _ if is_pointer && !(1..=4).contains(&call.int("size")) => {
            "The size counts numbers, from 1 to 4. Only the stride and the offset count bytes."
        }
        ("vertex_attrib_pointer_i32", INVALID_ENUM) => {
            "That call is for a shader's `in int`. Floats take vertex_attrib_pointer_f32."
        }
        (_, INVALID_OPERATION) if name.starts_with("buffer_") => {
            "It acts on the bound buffer. Is one bound?"
        }
        ("use_program", _) => "The program must have linked. Read its log.",
        (_, INVALID_FRAMEBUFFER_OPERATION) => "The framebuffer is incomplete.",
        _ => return None,
    })
}

/// Reports a name that has no location, if the shaders do not even have the word. A name that they have may
/// lack one too, since compilers drop what is not used, and that is no fault.
pub fn of_missing_name(
    gpu: &Gpu,
    call: &Call<'_>,
    result: Value<'_>,
    history: &History,
) -> Option<Problem> {
    let is_lookup = matches!(call.name(), "get_uniform_location" | "get_attrib_location");
    if !is_lookup || !matches!(result, Value::Nothing) || !Place::of(call).is_users() {
        return None;
    }
    let (name, text) = (call.text("name"), &history.programs.get(&call.uint("program"))?.text);
    let is_there = |word: &str| !word.is_empty() && find_word(text, word).next().is_some();
    let mut words = name.split('.').map(|part| part.split('[').next().unwrap_or_default());
    if words.all(is_there) {
        return None;
    }

    let likeness = |other: &String| {
        (100.0 * strsim::jaro_winkler(&other.to_lowercase(), &name.to_lowercase())) as u32
    };
    let guess = names_to_look_up(gpu, call)?.into_iter().max_by_key(likeness);
    let guess = guess.filter(|other| likeness(other) > 80);
    let advice = guess.map(|word| format!(" Did you mean {word}?")).unwrap_or_default();
    let message =
        format!("{name:?} has no location, because the shaders have no such name.{advice}");
    Some(Problem::new(Kind::Useless, &Place::of(call), message))
}

/// Lists the names for which the same call would have found a location.
fn names_to_look_up(gpu: &Gpu, call: &Call<'_>) -> Option<Vec<String>> {
    let (gl, program) = (&gpu.gl, glow::NativeProgram(NonZeroU32::new(call.uint("program"))?));
    // SAFETY: the program is known, and each index is under the count that it gave.
    Some(unsafe {
        if call.name() == "get_attrib_location" {
            let all = 0..gl.get_active_attributes(program);
            all.filter_map(|index| Some(gl.get_active_attribute(program, index)?.name)).collect()
        } else {
            let all = 0..gl.get_active_uniforms(program);
            all.filter_map(|index| Some(gl.get_active_uniform(program, index)?.name))
                .filter(|name| gl.get_uniform_location(program, name).is_some())
                .collect()
        }
    })
}
