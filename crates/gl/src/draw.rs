//! One draw call that a scene has asked for, which the debugger and the inspector may make again.

use std::cell::Cell;
use std::num::NonZeroU32;

use glam::{IVec2, UVec2};
use glow::HasContext;
use glow::watch::Call;

use crate::{Framebuffer, Gpu};

pub struct Draw<'a> {
    pub gpu: &'a Gpu,
    pub(crate) call: &'a Call<'a>,
    /// Whether [`Draw::run`] is to count what it draws.
    pub(crate) is_counted: Cell<bool>,
    /// That count, once it has run.
    pub(crate) samples: Cell<Option<u32>>,
}

impl<'a> Draw<'a> {
    /// Even a loop that is stopped takes long in a large picture, so a new program first draws this small.
    pub const TRIAL_SIZE: UVec2 = UVec2::splat(24);

    /// Returns `None` for a call that is not one of OpenGL 4.1's draws.
    pub(crate) fn of(gpu: &'a Gpu, call: &'a Call<'a>) -> Option<Draw<'a>> {
        let name = call.name();
        let is_draw = name.starts_with("draw_arrays") || name.starts_with("draw_elements");
        let draw = Draw { gpu, call, is_counted: Cell::default(), samples: Cell::default() };
        (is_draw && !name.ends_with("base_instance")).then_some(draw)
    }

    /// Makes the call as the scene meant it.
    pub fn run(&self) {
        if self.is_counted.get() {
            self.samples.set(self.count_samples());
        } else {
            self.make();
        }
    }

    /// Makes the call, and counts the samples that pass every test. It cannot count while the scene does.
    pub(crate) fn count_samples(&self) -> Option<u32> {
        let gl = &self.gpu.gl;
        // SAFETY: the context is current, and the query is new.
        unsafe {
            let Ok(query) = gl.create_query() else { return None };
            gl.begin_query(glow::SAMPLES_PASSED, query);
            let has_begun = self.gpu.check().is_ok();
            self.make();
            let samples = has_begun.then(|| {
                gl.end_query(glow::SAMPLES_PASSED);
                gl.get_query_parameter_u32(query, glow::QUERY_RESULT)
            });
            gl.delete_query(query);
            samples
        }
    }

    fn make(&self) {
        let (gl, call) = (&self.gpu.gl, self.call);
        let (mode, kind) = (call.uint("mode"), call.uint("element_type"));
        let [first, count, offset, instances, base] =
            ["first", "count", "offset", "instance_count", "base_vertex"]
                .map(|name| call.int(name));
        // SAFETY: this is the scene's own call, with its own arguments.
        unsafe {
            match call.name() {
                "draw_arrays" => gl.draw_arrays(mode, first, count),
                "draw_arrays_instanced" => gl.draw_arrays_instanced(mode, first, count, instances),
                "draw_arrays_indirect_offset" => gl.draw_arrays_indirect_offset(mode, offset),
                "draw_elements" => gl.draw_elements(mode, count, kind, offset),
                "draw_elements_indirect_offset" => {
                    gl.draw_elements_indirect_offset(mode, kind, offset)
                }
                "draw_elements_base_vertex" => {
                    gl.draw_elements_base_vertex(mode, count, kind, offset, base)
                }
                _ => gl.draw_elements_instanced_base_vertex(
                    mode, count, kind, offset, instances, base,
                ),
            }
        }
    }

    /// Makes the call on another framebuffer, with a viewport of `size` whose lower left is at `corner`.
    /// Call it inside [`Draw::with_saved_state`].
    pub fn run_on(&self, framebuffer: &Framebuffer, corner: IVec2, size: UVec2) {
        // SAFETY: the handle is live.
        unsafe {
            self.gpu.gl.bind_framebuffer(glow::FRAMEBUFFER, Some(framebuffer.handle));
            self.gpu.gl.viewport(corner.x, corner.y, size.x as i32, size.y as i32);
        }
        self.make();
    }

    pub fn program(&self) -> Option<glow::Program> {
        self.object(glow::CURRENT_PROGRAM).map(glow::NativeProgram)
    }

    pub fn framebuffer(&self) -> Option<glow::Framebuffer> {
        self.object(glow::DRAW_FRAMEBUFFER_BINDING).map(glow::NativeFramebuffer)
    }

    /// Returns the viewport's lower left corner, and its size.
    pub fn viewport(&self) -> (IVec2, UVec2) {
        let mut numbers = [0; 4];
        // SAFETY: the viewport has four numbers.
        unsafe { self.gpu.gl.get_parameter_i32_slice(glow::VIEWPORT, &mut numbers) };
        let [x, y, width, height] = numbers;
        (IVec2::new(x, y), IVec2::new(width, height).as_uvec2())
    }

    /// Tells whether a capability, such as `glow::BLEND`, is on.
    pub fn has(&self, capability: u32) -> bool {
        // SAFETY: the context is current.
        unsafe { self.gpu.gl.is_enabled(capability) }
    }

    /// Runs `work` with no blending, masks or scissors, and then puts the scene's own state back.
    pub fn with_saved_state<T>(&self, work: impl FnOnce() -> T) -> T {
        let gl = &self.gpu.gl;
        let (corner, size) = self.viewport();
        let drawn_on = self.framebuffer();
        let read_from = self.object(glow::READ_FRAMEBUFFER_BINDING).map(glow::NativeFramebuffer);
        let mut were_on = vec![glow::BLEND, glow::SCISSOR_TEST, glow::FRAMEBUFFER_SRGB];
        were_on.retain(|&capability| self.has(capability));
        // SAFETY: the context is current, it has just given every handle, and the mask has four numbers.
        unsafe {
            let [red, green, blue, alpha] = gl.get_parameter_bool_array(glow::COLOR_WRITEMASK);
            let [depth_test, writes_depth, active_unit] =
                [glow::DEPTH_FUNC, glow::DEPTH_WRITEMASK, glow::ACTIVE_TEXTURE]
                    .map(|name| gl.get_parameter_i32(name) as u32);
            were_on.iter().for_each(|&capability| gl.disable(capability));
            gl.color_mask(true, true, true, true);
            gl.depth_mask(true);
            // A draw that is made again must pass against its own depths.
            let is_reversed = matches!(depth_test, glow::GREATER | glow::GEQUAL);
            gl.depth_func(if is_reversed { glow::GEQUAL } else { glow::LEQUAL });

            let result = work();

            were_on.iter().for_each(|&capability| gl.enable(capability));
            gl.color_mask(red, green, blue, alpha);
            gl.depth_mask(writes_depth != 0);
            gl.depth_func(depth_test);
            gl.active_texture(active_unit);
            gl.bind_framebuffer(glow::DRAW_FRAMEBUFFER, drawn_on);
            gl.bind_framebuffer(glow::READ_FRAMEBUFFER, read_from);
            gl.viewport(corner.x, corner.y, size.x as i32, size.y as i32);
            result
        }
    }

    fn object(&self, binding: u32) -> Option<NonZeroU32> {
        // SAFETY: the context is current.
        NonZeroU32::new(unsafe { self.gpu.gl.get_parameter_i32(binding) } as u32)
    }
}
