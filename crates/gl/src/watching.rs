//! Seeing each OpenGL call as it is made, even a raw one. That is how the debugger and the inspector work
//! in any pass of any scene, with no help from it.
//!
//! crates/glow calls the functions below. The calls that they make themselves are not watched.

use std::cell::RefCell;
use std::ffi::{CStr, c_char, c_void};
use std::rc::Rc;

use glow::HasContext;
use glow::watch::{self, Call, Decision, Value};
use glutin::prelude::GlDisplay;

use crate::inspector::history::History;
use crate::inspector::{Attention, Inspector, Report};
use crate::{Draw, Gpu};

pub trait Watcher {
    /// Takes the place of a draw call. Nothing is drawn unless this calls [`Draw::run`].
    fn on_draw(&mut self, draw: &Draw<'_>) {
        draw.run();
    }

    /// Hears that the scene has given a uniform a value.
    fn on_uniform_set(&mut self, _program: glow::Program, _name: &str) {}

    /// Hears that a call begins, and then, with `None`, that it has returned.
    fn on_call(&mut self, _call: Option<&Call<'_>>) {}
}

/// The watcher that only lets each draw run.
impl Watcher for () {}

struct Watching {
    /// This is kept for as long as the context is.
    history: History,
    /// These two are there only during [`Gpu::inspect`].
    inspector: Option<Inspector>,
    watcher: Option<Rc<RefCell<dyn Watcher>>>,
    /// An error that is no slip of the scene's, and waits for [`Gpu::check`].
    error: Option<u32>,
}

thread_local! {
    static WATCHING: RefCell<Option<Watching>> = const { RefCell::new(None) };
}

/// Starts to watch a new context.
pub(crate) fn start(gpu: &Gpu) {
    let history = History::new(gpu.gl.clone());
    WATCHING.set(Some(Watching { history, inspector: None, watcher: None, error: None }));
    watch::start(watch::Watcher { before, after, address_of });
}

/// Returns `None` if that is in use already, which means that the watching has made this call itself.
fn with_watching<T>(work: impl FnOnce(&mut Watching) -> T) -> Option<T> {
    let tried = WATCHING.try_with(|watching| watching.try_borrow_mut().ok()?.as_mut().map(work));
    tried.ok().flatten()
}

pub(crate) fn take_error() -> Option<u32> {
    with_watching(|watching| watching.error.take())?
}

impl Gpu {
    /// Runs `work` under the inspector's eye, and tells a watcher of its calls.
    pub fn inspect<T>(
        &self,
        attention: Attention,
        watcher: Rc<RefCell<dyn Watcher>>,
        work: impl FnOnce() -> T,
    ) -> (T, Report) {
        if attention != Attention::Low {
            // SAFETY: the context is current.
            unsafe { self.gl.get_error() }; // the work must not find an error of the last frame's
        }
        let inspector = Some(Inspector::new(self, attention));
        with_watching(|watching| {
            (watching.inspector, watching.watcher) = (inspector, Some(watcher))
        });
        let result = work();
        let report = with_watching(|watching| {
            watching.watcher = None;
            Some(watching.inspector.take()?.finish(&watching.history))
        });
        (result, report.flatten().unwrap_or_default())
    }
}

extern "C" fn before(call: &Call<'_>) -> Decision {
    let decision = with_watching(|Watching { history, inspector, watcher, .. }| {
        let mut watcher = watcher.as_ref()?.borrow_mut();
        watcher.on_call(Some(call));
        let decision = inspector.as_mut()?.before(call, history, |draw| watcher.on_draw(draw));
        if decision == Decision::Skip {
            watcher.on_call(None);
        }
        Some(decision)
    });
    decision.flatten().unwrap_or(Decision::Make)
}

extern "C" fn after(call: &Call<'_>, result: Value<'_>, error: u32) {
    with_watching(|Watching { history, inspector, watcher, error: waiting }| {
        let is_explained =
            inspector.as_mut().is_some_and(|one| one.after(call, result, error, history));
        if error == glow::NO_ERROR {
            history.remember(call, result);
        } else if !is_explained {
            *waiting = waiting.or(Some(error));
        }

        let Some(mut watcher) = watcher.as_ref().map(|one| one.borrow_mut()) else { return };
        watcher.on_call(None);
        if let Some((program, name)) = history.uniform_set_by(call) {
            watcher.on_uniform_set(program, name);
        }
    });
}

unsafe extern "C" fn address_of(name: *const c_char) -> *const c_void {
    // SAFETY: the caller passes a name that ends in a zero.
    let name = unsafe { CStr::from_ptr(name) };
    let address = with_watching(|watching| {
        Some(watching.inspector.as_ref()?.gpu.display.get_proc_address(name))
    });
    address.flatten().unwrap_or_default()
}
