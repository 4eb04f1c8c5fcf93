//! Seeing each draw call as it is made, even a raw one. That is how the debugger works in any pass of any
//! scene, with no help from it.
//!
//! glow asks for the address of each OpenGL function. For the few below it is given ours, which tells
//! the [`Watcher`], and the watcher makes the real call.

use std::cell::RefCell;
use std::ffi::{CStr, c_char, c_void};
use std::num::NonZeroU32;
use std::rc::Rc;
use std::sync::atomic::{AtomicPtr, Ordering};

use glam::{IVec2, UVec2};
use glow::HasContext;

use crate::{Framebuffer, Gpu};

pub trait Watcher {
    /// Takes the place of a draw call. Nothing is drawn unless this calls [`Draw::run`].
    fn on_draw(&mut self, draw: &Draw<'_>);

    /// Hears that raw code has asked for a uniform's location, which means that it will set it.
    fn on_uniform_lookup(&mut self, program: glow::Program, name: &str);
}

type Watching = (Gpu, Rc<RefCell<dyn Watcher>>);

thread_local! {
    static WATCHING: RefCell<Option<Watching>> = const { RefCell::new(None) };
}

impl Gpu {
    /// Sends the draw calls to a watcher from now on, or to none.
    pub fn watch(&self, watcher: Option<Rc<RefCell<dyn Watcher>>>) {
        WATCHING.set(watcher.map(|watcher| (self.clone(), watcher)));
    }
}

/// Runs `tell` on the watcher. Returns false if there is none, or if it is making this call itself.
fn tell_watcher(tell: impl FnOnce(&Gpu, &mut dyn Watcher)) -> bool {
    let Some((gpu, watcher)) = WATCHING.with_borrow(Clone::clone) else { return false };
    let Ok(mut watcher) = watcher.try_borrow_mut() else { return false };
    tell(&gpu, &mut *watcher);
    true
}

/// Writes `watched_draw`, with a function that stands in for each of these draw calls.
macro_rules! draw_calls {
    ($($name:literal ($($argument:ident: $kind:ty),*);)*) => {
        fn watched_draw(name: &CStr, real: *const c_void) -> Option<*const c_void> {
            $(if name == $name {
                static REAL: AtomicPtr<c_void> = AtomicPtr::new(std::ptr::null_mut());
                extern "system" fn ours($($argument: $kind),*) {
                    // SAFETY: this is the driver's function of that signature, and it gets its own arguments.
                    let call = || unsafe {
                        let real: extern "system" fn($($kind),*) = std::mem::transmute(REAL.load(Ordering::Relaxed));
                        real($($argument),*)
                    };
                    if !tell_watcher(|gpu, watcher| watcher.on_draw(&Draw { gpu, call: &call })) {
                        call();
                    }
                }
                REAL.store(real.cast_mut(), Ordering::Relaxed);
                return Some(ours as *const c_void);
            })*
            None
        }
    };
}

draw_calls! {
    c"glDrawArrays" (mode: u32, first: i32, count: i32);
    c"glDrawArraysInstanced" (mode: u32, first: i32, count: i32, instances: i32);
    c"glDrawArraysIndirect" (mode: u32, offset: usize);
    c"glDrawElements" (mode: u32, count: i32, kind: u32, offset: usize);
    c"glDrawElementsBaseVertex" (mode: u32, count: i32, kind: u32, offset: usize, base: i32);
    c"glDrawElementsInstanced" (mode: u32, count: i32, kind: u32, offset: usize, instances: i32);
    c"glDrawElementsInstancedBaseVertex" (mode: u32, count: i32, kind: u32, offset: usize, instances: i32, base: i32);
    c"glDrawElementsIndirect" (mode: u32, kind: u32, offset: usize);
}

static REAL_LOOKUP: AtomicPtr<c_void> = AtomicPtr::new(std::ptr::null_mut());

extern "system" fn watched_lookup(program: u32, name: *const c_char) -> i32 {
    // SAFETY: this is the driver's glGetUniformLocation, and glow passes a name that ends in a zero.
    unsafe {
        let real: extern "system" fn(u32, *const c_char) -> i32 =
            std::mem::transmute(REAL_LOOKUP.load(Ordering::Relaxed));
        if let Some(handle) = NonZeroU32::new(program).map(glow::NativeProgram) {
            let name = CStr::from_ptr(name).to_string_lossy();
            tell_watcher(|_, watcher| watcher.on_uniform_lookup(handle, &name));
        }
        real(program, name)
    }
}

/// Returns the address that glow is to have for a function, whose `real` one is the driver's.
pub(crate) fn address_for_glow(name: &CStr, real: *const c_void) -> *const c_void {
    if real.is_null() {
        real
    } else if name == c"glGetUniformLocation" {
        REAL_LOOKUP.store(real.cast_mut(), Ordering::Relaxed);
        watched_lookup as *const c_void
    } else {
        watched_draw(name, real).unwrap_or(real)
    }
}

/// One draw call, which has not been made yet. It can be made any number of times.
pub struct Draw<'a> {
    pub gpu: &'a Gpu,
    call: &'a dyn Fn(),
}

impl Draw<'_> {
    pub fn run(&self) {
        (self.call)();
    }

    /// Makes the call on another framebuffer, with a viewport of `size` whose lower left is at `corner`.
    /// Call it inside [`Draw::with_saved_state`].
    pub fn run_on(&self, framebuffer: &Framebuffer, corner: IVec2, size: UVec2) {
        // SAFETY: the handle is live.
        unsafe {
            self.gpu.gl.bind_framebuffer(glow::FRAMEBUFFER, Some(framebuffer.handle));
            self.gpu.gl.viewport(corner.x, corner.y, size.x as i32, size.y as i32);
        }
        self.run();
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
