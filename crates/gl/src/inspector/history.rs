//! Which line last changed each thing. OpenGL can say that a texture is incomplete, but not who made it so.

use std::collections::{BTreeSet, HashMap};
use std::num::NonZeroU32;
use std::rc::Rc;

use glow::watch::{Call, Value};
use glsl::guard::Loops;

use super::{Place, ask};

/// Something that a call does. The first number is that of the object that it is done to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Deed {
    MadeTexture(u32),
    GaveImage(u32),
    /// Made room in a texture, which nothing has filled since.
    LeftEmpty(u32),
    /// Made all of its levels at once, with `tex_storage`.
    FixedLevels(u32),
    /// Generated a level after the first, or filled one.
    MadeMipmaps(u32),
    /// Set that parameter of a texture.
    SetParameter(u32, u32),
    /// In a vertex array, at that location.
    Described(u32, u32),
    Enabled(u32, u32),
    /// Gave a location one value for all vertices.
    GaveConstant(u32),
    Attached(u32),
    Linked(u32),
    /// In a program, at that location.
    LookedUp(u32, u32),
    SetUniform(u32, u32),
    /// Enabled a capability, such as `CULL_FACE`.
    SwitchedOn(u32),
    /// Changed a setting, such as `VIEWPORT`.
    Changed(u32),
}

impl Deed {
    fn texture(self) -> Option<u32> {
        use Deed::*;
        match self {
            MadeTexture(it) | GaveImage(it) | LeftEmpty(it) => Some(it),
            FixedLevels(it) | MadeMipmaps(it) | SetParameter(it, _) => Some(it),
            _ => None,
        }
    }

    fn vertex_array(self) -> Option<u32> {
        match self {
            Deed::Described(it, _) | Deed::Enabled(it, _) => Some(it),
            _ => None,
        }
    }

    fn program(self) -> Option<u32> {
        match self {
            Deed::Linked(it) | Deed::LookedUp(it, _) | Deed::SetUniform(it, _) => Some(it),
            _ => None,
        }
    }
}

#[derive(Default)]
pub struct Shader {
    pub kind: u32,
    pub text: String,
    pub given_at: Option<Place>,
}

#[derive(Default)]
pub struct Program {
    pub attached: Vec<u32>,
    /// The text of all the shaders that it was linked from.
    pub text: String,
    /// The uniforms that have been looked up, by location.
    pub names: HashMap<u32, String>,
    /// Only for one that raw calls have linked.
    pub loops: Loops,
}

pub struct History {
    gl: Rc<glow::Context>,
    deeds: HashMap<Deed, Place>,
    pub shaders: HashMap<u32, Shader>,
    pub programs: HashMap<u32, Program>,
    /// Each texture's kind, such as `TEXTURE_2D`.
    pub kinds: HashMap<u32, u32>,
    /// The units that the application has put a texture on.
    pub units: BTreeSet<u32>,
    program_in_use: u32,
}

impl History {
    pub fn new(gl: Rc<glow::Context>) -> History {
        let (deeds, shaders, programs, kinds, units) = Default::default();
        History { gl, deeds, shaders, programs, kinds, units, program_in_use: 0 }
    }

    pub fn has(&self, deed: Deed) -> bool {
        self.deeds.contains_key(&deed)
    }

    /// Returns the application's line that did the first of these deeds that it has done.
    pub fn line_of(&self, deeds: &[Deed]) -> Option<&Place> {
        deeds.iter().filter_map(|deed| self.deeds.get(deed)).find(|place| place.is_users())
    }

    /// Returns the program and the name of the uniform that a call of the application's sets, if it sets one.
    pub fn uniform_set_by(&self, call: &Call<'_>) -> Option<(glow::Program, &str)> {
        let (program, location) = self.uniform_of(call).filter(|_| Place::of(call).is_users())?;
        let name = self.programs.get(&program)?.names.get(&location)?;
        Some((glow::NativeProgram(NonZeroU32::new(program)?), name))
    }

    fn uniform_of(&self, call: &Call<'_>) -> Option<(u32, u32)> {
        let location =
            call.argument("location")?.number().filter(|_| !call.name().starts_with("get_"))?;
        let named = call.argument("program").and_then(Value::number);
        Some((named.unwrap_or(self.program_in_use), location))
    }

    /// Takes note of a call that OpenGL has accepted.
    pub fn remember(&mut self, call: &Call<'_>, result: Value<'_>) {
        let deed = (self.of_programs(call, result))
            .or_else(|| self.of_textures(call, result))
            .or_else(|| self.of_settings(call));
        if let Some(deed) = deed {
            self.deeds.insert(deed, Place::of(call));
        }
    }

    fn of_programs(&mut self, call: &Call<'_>, result: Value<'_>) -> Option<Deed> {
        let (program, shader) = (call.uint("program"), call.uint("shader"));
        match call.name() {
            "create_shader" => {
                let kind = call.uint("shader_type");
                self.shaders.insert(result.number()?, Shader { kind, ..Shader::default() });
            }
            "shader_source" => {
                let known = self.shaders.get_mut(&shader)?;
                (known.text, known.given_at) = (call.text("source").into(), Some(Place::of(call)));
            }
            "delete_shader"
                if self.programs.values().all(|one| !one.attached.contains(&shader)) =>
            {
                self.shaders.remove(&shader);
            }
            "attach_shader" => self.programs.entry(program).or_default().attached.push(shader),
            "detach_shader" => {
                self.programs.get_mut(&program)?.attached.retain(|&one| one != shader)
            }
            "link_program" => {
                self.forget(Deed::program, program);
                let known = self.programs.get_mut(&program)?;
                let shaders = known.attached.iter().filter_map(|shader| self.shaders.get(shader));
                known.text = shaders.map(|shader| shader.text.as_str()).collect();
                known.loops = Loops::default();
                return Some(Deed::Linked(program));
            }
            "delete_program" => {
                self.forget(Deed::program, program);
                self.programs.remove(&program);
            }
            "use_program" => self.program_in_use = program,
            "get_uniform_location" => {
                let location = result.number()?;
                self.programs.get_mut(&program)?.names.insert(location, call.text("name").into());
                return Place::of(call).is_users().then_some(Deed::LookedUp(program, location));
            }
            _ => {
                let (program, location) = self.uniform_of(call)?;
                // Of the two, only the later line is worth pointing at.
                self.deeds.remove(&Deed::LookedUp(program, location));
                return Some(Deed::SetUniform(program, location));
            }
        }
        None
    }

    /// Forgets what was done to an object, since OpenGL may give its number to a new one.
    fn forget(&mut self, object_of: fn(Deed) -> Option<u32>, number: u32) {
        self.deeds.retain(|&deed, _| object_of(deed) != Some(number));
    }

    fn of_textures(&mut self, call: &Call<'_>, result: Value<'_>) -> Option<Deed> {
        use Deed::*;
        let (name, target, texture) = (call.name(), call.uint("target"), call.uint("texture"));
        let bound = || ask::bound_texture(&self.gl, target);
        match name {
            "create_texture" => return Some(MadeTexture(result.number()?)),
            "delete_texture" => self.forget(Deed::texture, texture),
            "bind_texture" if texture != 0 => {
                self.kinds.insert(texture, target);
                if Place::of(call).is_users() {
                    self.units
                        .insert(ask::setting(&self.gl, glow::ACTIVE_TEXTURE) - glow::TEXTURE0);
                }
            }
            "generate_texture_mipmap" => return Some(MadeMipmaps(texture)),
            "texture_storage_2d" | "texture_storage_3d" => return Some(FixedLevels(texture)),
            "generate_mipmap" => return Some(MadeMipmaps(bound()?)),
            _ if call.int("level") > 0 && !name.starts_with("get_") => {
                return Some(MadeMipmaps(if texture == 0 { bound()? } else { texture }));
            }
            _ if name.starts_with("tex_parameter") => {
                return Some(SetParameter(bound()?, call.uint("parameter")));
            }
            _ if name.contains("framebuffer_texture") || name == "framebuffer_renderbuffer" => {
                self.deeds.remove(&LeftEmpty(texture)); // it will be drawn on
                return Some(Attached(ask::setting(&self.gl, glow::DRAW_FRAMEBUFFER_BINDING)));
            }
            "texture_sub_image_2d" | "texture_sub_image_3d" | "bind_image_texture" => {
                self.deeds.remove(&LeftEmpty(texture));
            }
            _ if name.contains("tex_sub_image") => drop(self.deeds.remove(&LeftEmpty(bound()?))),
            _ if name.contains("tex_image_") || name.starts_with("tex_storage") => {
                let texture = bound()?;
                if name.starts_with("tex_storage") {
                    self.deeds.insert(FixedLevels(texture), Place::of(call));
                }
                let has_no_pixels = matches!(call.argument("pixels"), None | Some(Value::Nothing));
                if has_no_pixels && !name.starts_with("copy_") {
                    self.deeds.insert(LeftEmpty(texture), Place::of(call));
                } else {
                    self.deeds.remove(&LeftEmpty(texture));
                }
                return Some(GaveImage(texture));
            }
            _ => {}
        }
        None
    }

    fn of_settings(&mut self, call: &Call<'_>) -> Option<Deed> {
        let array = || ask::setting(&self.gl, glow::VERTEX_ARRAY_BINDING);
        let index = call.uint("index");
        Some(match call.name() {
            "enable_vertex_attrib_array" | "disable_vertex_attrib_array" => {
                Deed::Enabled(array(), index)
            }
            name if name.starts_with("vertex_attrib_pointer") => Deed::Described(array(), index),
            name if name.starts_with("vertex_attrib_")
                && call.argument("x").or(call.argument("v")).is_some() =>
            {
                Deed::GaveConstant(index)
            }
            "delete_vertex_array" => {
                self.forget(Deed::vertex_array, call.uint("vertex_array"));
                return None;
            }
            "enable" => Deed::SwitchedOn(call.uint("parameter")),
            "viewport" => Deed::Changed(glow::VIEWPORT),
            "scissor" => Deed::Changed(glow::SCISSOR_BOX),
            "cull_face" => Deed::Changed(glow::CULL_FACE_MODE),
            "front_face" => Deed::Changed(glow::FRONT_FACE),
            "depth_func" => Deed::Changed(glow::DEPTH_FUNC),
            "clear_depth" | "clear_depth_f32" | "clear_depth_f64" => {
                Deed::Changed(glow::DEPTH_CLEAR_VALUE)
            }
            "bind_framebuffer" => Deed::Changed(glow::DRAW_FRAMEBUFFER_BINDING),
            _ => return None,
        })
    }
}
