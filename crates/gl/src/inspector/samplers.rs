//! What a sampler reads: a unit, and the texture on that unit. And why that may be black.

use std::num::NonZeroU32;

use serde::Serialize;

use super::history::{Deed, History};
use super::targets::Target;
use super::{Kind, Place, Problem, ask, names};
use crate::Gpu;

#[derive(Clone, Serialize)]
pub struct Sampler {
    pub name: String,
    pub location: u32,
    pub unit: u32,
    pub texture: Option<Texture>,
    /// The kind of texture that it reads, if the inspector knows that kind.
    #[serde(skip)]
    kind: Option<u32>,
    /// The units that have such a texture of the application's, if its own has none.
    #[serde(skip)]
    other_units: Vec<u32>,
}

#[derive(Clone, Serialize)]
pub struct Texture {
    pub number: u32,
    pub size: [u32; 2],
    pub format: String,
    pub min_filter: String,
    /// The first and the last mip level that may be read.
    pub levels: [u32; 2],
    /// Why it cannot be read as it was meant to be.
    pub flaw: Option<&'static str>,
    /// The deeds that may be to blame, the likeliest first.
    #[serde(skip)]
    suspects: Vec<Deed>,
}

impl Sampler {
    /// `glsl_type` is one such as `SAMPLER_2D`.
    pub(super) fn of(
        gpu: &Gpu,
        name: String,
        location: u32,
        glsl_type: u32,
        unit: u32,
        history: &History,
    ) -> Sampler {
        use glow::*;
        let kind = match glsl_type {
            SAMPLER_1D => Some(TEXTURE_1D),
            SAMPLER_2D | SAMPLER_2D_SHADOW | INT_SAMPLER_2D | UNSIGNED_INT_SAMPLER_2D => {
                Some(TEXTURE_2D)
            }
            SAMPLER_3D | INT_SAMPLER_3D | UNSIGNED_INT_SAMPLER_3D => Some(TEXTURE_3D),
            SAMPLER_CUBE | SAMPLER_CUBE_SHADOW => Some(TEXTURE_CUBE_MAP),
            SAMPLER_2D_ARRAY | SAMPLER_2D_ARRAY_SHADOW => Some(TEXTURE_2D_ARRAY),
            _ => None,
        };
        let mut sampler =
            Self { name, location, unit, texture: None, kind, other_units: Vec::new() };
        let Some(kind) = kind else { return sampler };
        let bound = || ask::bound_texture(&gpu.gl, kind).filter(|&number| number != 0);
        if unit < ask::setting(&gpu.gl, MAX_COMBINED_TEXTURE_IMAGE_UNITS) {
            sampler.texture = ask::on_unit(gpu, unit, || {
                Some(self::Texture::of(gpu, kind, bound()?, glsl_type, history))
            });
        }
        if sampler.texture.is_none() {
            let units = history.units.iter().copied();
            sampler.other_units =
                units.filter(|&unit| ask::on_unit(gpu, unit, bound).is_some()).collect();
        }
        sampler
    }

    pub fn texture_in_words(&self) -> String {
        match &self.texture {
            Some(Texture { number, size: [width, height], format, min_filter, .. }) => {
                format!("texture #{number}, {width}x{height} {format}, {min_filter}")
            }
            None if self.kind.is_some() => "no texture".into(),
            None => "a kind of texture that is not looked into".into(),
        }
    }

    /// `line` is where the sampler was last set or looked up.
    pub(super) fn problem(
        &self,
        line: &Place,
        draw: &Place,
        target: &Target,
        history: &History,
    ) -> Option<Problem> {
        let Sampler { name, unit, .. } = self;
        let Some(texture) = &self.texture else {
            let kind = names::constant(self.kind?);
            let units: Vec<String> =
                self.other_units.iter().map(|unit| format!("unit {unit}")).collect();
            let others = if units.is_empty() {
                "No unit has one".into()
            } else {
                format!("There is one on {}", units.join(" and "))
            };
            let message = format!(
                "The sampler {name} reads black, because its unit, {unit}, has no {kind}. {others}. Make a unit \
                 active, then bind the texture, and set the sampler to that unit's number."
            );
            return Some(Problem::new(Kind::Useless, line, message));
        };
        if let Some(flaw) = texture.flaw {
            let line = history.line_of(&texture.suspects).unwrap_or(draw);
            let message = format!("The texture that {name} reads {flaw}");
            return Some(Problem::new(Kind::Useless, line, message));
        }
        let [first, last] = texture.levels;
        let attachment = target.attachments.iter().find(|one| {
            one.is_written
                && one.texture == Some(texture.number)
                && (first..=last).contains(&one.level)
        })?;
        let message = format!(
            "The sampler {name} reads the texture that this draws on, as its {}. What it reads is undefined. \
             Draw on another texture.",
            attachment.name
        );
        Some(Problem::new(Kind::Useless, draw, message))
    }
}

const NO_IMAGE: &str = "is incomplete, and so black: it has no image at its first level. It must be bound \
    when tex_image_2d is called, with level 0.";
const UNEQUAL_FACES: &str =
    "is incomplete, and so black: its six faces must all be there, with one size.";
const NO_MIPMAPS: &str = "is incomplete, and so black: its TEXTURE_MIN_FILTER needs mipmaps, and they are \
    missing. Call generate_mipmap after its pixels are in, or else choose a filter with no MIPMAP.";
const BLENDED_INTEGERS: &str =
    "is incomplete, and so 0: it holds integers, so both filters must be NEAREST.";
const NO_PIXELS: &str =
    "has room but no pixels. It was given None, and nothing has filled it or drawn on it.";
const EMPTY_MIPMAPS: &str = "has room for mipmaps, which its filter reads, but nothing has filled them. Call \
    generate_mipmap after its pixels are in.";
const NOT_COMPARED: &str =
    "must have its TEXTURE_COMPARE_MODE on for a shadow sampler, and off for any other.";
const LEVELS_CUT_OFF: &str =
    "has mipmaps that are never read, because its TEXTURE_MAX_LEVEL allows only one level.";

impl Texture {
    /// Describes the texture on the active unit.
    fn of(gpu: &Gpu, kind: u32, number: u32, glsl_type: u32, history: &History) -> Texture {
        use glow::*;
        let gl = &gpu.gl;
        // SAFETY: the context is current, and each parameter is one number.
        let own = |name: u32| unsafe { gl.get_tex_parameter_i32(kind, name).cast_unsigned() };
        // A sampler object on the unit takes the place of the texture's own filters.
        let parameter = |name: u32| match NonZeroU32::new(ask::setting(gl, SAMPLER_BINDING)) {
            // SAFETY: as above, and the context has just given the handle.
            Some(object) => unsafe {
                gl.get_sampler_parameter_i32(NativeSampler(object), name).cast_unsigned()
            },
            None => own(name),
        };
        let (first, most) = (own(TEXTURE_BASE_LEVEL).min(12), own(TEXTURE_MAX_LEVEL));
        let size_of = |image: u32, level: u32| ask::size_of_level(gpu, image, level);
        let format_of = |level: u32| ask::of_level(gpu, kind, level, TEXTURE_INTERNAL_FORMAT);
        let (size, min_filter) = (size_of(kind, first), parameter(TEXTURE_MIN_FILTER));
        let wants_mipmaps = min_filter != NEAREST && min_filter != LINEAR;
        let smallest = first + size[0].max(size[1]).max(1).ilog2();
        let mut last = if wants_mipmaps { smallest.min(most).max(first) } else { first };

        let is_there = |level: u32| {
            size_of(kind, level) == size.map(|side| (side >> (level - first)).max(1))
                && format_of(level) == format_of(first)
        };
        let has_storage = history.has(Deed::FixedLevels(number));
        if has_storage {
            last = (first..=last).take_while(|&level| is_there(level)).last().unwrap_or(first);
        }
        let faces = TEXTURE_CUBE_MAP_POSITIVE_X..=TEXTURE_CUBE_MAP_NEGATIVE_Z;
        let has_unequal_faces =
            kind == TEXTURE_CUBE_MAP && faces.into_iter().any(|face| size_of(face, first) != size);
        let is_integers = (INT_SAMPLER_1D..=UNSIGNED_INT_SAMPLER_BUFFER).contains(&glsl_type);
        let is_blended = parameter(TEXTURE_MAG_FILTER) != NEAREST
            || ![NEAREST, NEAREST_MIPMAP_NEAREST].contains(&min_filter);
        let is_shadow =
            [SAMPLER_2D_SHADOW, SAMPLER_CUBE_SHADOW, SAMPLER_2D_ARRAY_SHADOW].contains(&glsl_type);
        let set = |name: u32| Deed::SetParameter(number, name);
        let made_mipmaps = Deed::MadeMipmaps(number);
        let has_own_mipmaps = smallest > 0 && history.line_of(&[made_mipmaps]).is_some();

        let (flaw, mut suspects) = if size[0] == 0 {
            (Some(NO_IMAGE), vec![set(TEXTURE_BASE_LEVEL)])
        } else if has_unequal_faces {
            (Some(UNEQUAL_FACES), vec![])
        } else if !(first..=last).all(is_there) {
            (Some(NO_MIPMAPS), vec![made_mipmaps, set(TEXTURE_MIN_FILTER)])
        } else if is_integers && is_blended {
            (Some(BLENDED_INTEGERS), vec![set(TEXTURE_MIN_FILTER)])
        } else if is_shadow != (parameter(TEXTURE_COMPARE_MODE) != NONE) {
            (Some(NOT_COMPARED), vec![set(TEXTURE_COMPARE_MODE)])
        } else if history.line_of(&[Deed::LeftEmpty(number)]).is_some() {
            (Some(NO_PIXELS), vec![])
        } else if has_storage && last > first && !history.has(made_mipmaps) {
            (Some(EMPTY_MIPMAPS), vec![set(TEXTURE_MIN_FILTER)])
        } else if wants_mipmaps && has_own_mipmaps && most == 0 {
            (Some(LEVELS_CUT_OFF), vec![set(TEXTURE_MAX_LEVEL)])
        } else {
            (None, vec![])
        };
        suspects.extend([Deed::GaveImage(number), Deed::MadeTexture(number)]);
        let [format, min_filter] = [format_of(first), min_filter].map(names::constant);
        Self { number, size, format, min_filter, levels: [first, last], flaw, suspects }
    }
}
