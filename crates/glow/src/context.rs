//! The context, and the macro that gives it each of glow's calls.

use std::cell::Cell;
use std::ffi::{CStr, c_void};
use std::panic::Location;
use std::sync::Arc;

use real::HasContext;

use crate::value::AsValue;
use crate::watch::{self, Argument, Call, Decision};

#[derive(Debug)]
pub struct Context {
    /// For other crates that take glow's own context. No watcher sees the calls that are made on it.
    pub real: Arc<real::Context>,
    /// An error that was read for the watcher. `get_error` has still to return it.
    unread_error: Cell<u32>,
}

impl Context {
    /// Loads OpenGL's functions. A context must be current.
    pub unsafe fn from_loader_function_cstr(loader: impl FnMut(&CStr) -> *const c_void) -> Context {
        // SAFETY: the caller has promised a context.
        let real = unsafe { real::Context::from_loader_function_cstr(loader) };
        Context { real: Arc::new(real), unread_error: Cell::new(real::NO_ERROR) }
    }

    /// Tells the watcher about a call, has `make` make it, and tells the watcher what came of it.
    #[track_caller]
    pub(crate) unsafe fn watched<'a, R: AsValue<'a>>(
        &self,
        name: &str,
        arguments: &[Argument<'_>],
        make: impl FnOnce() -> R,
    ) -> R {
        let Some(watcher) = watch::watcher() else { return make() };
        let call = Call::new(name, arguments, Location::caller());
        let decision = (watcher.before)(&call);
        if decision == Decision::Skip
            && let Some(nothing) = R::if_skipped()
        {
            return nothing;
        }

        let result = make();
        let mut error = real::NO_ERROR;
        if decision == Decision::MakeAndCheck {
            // SAFETY: the context is current, as it had to be for the call.
            error = unsafe { self.real.get_error() };
            if self.unread_error.get() == real::NO_ERROR {
                self.unread_error.set(error);
            }
        }
        (watcher.after)(&call, result.as_value(), error);
        result
    }

    /// Does as `get_error` does, but leaves out any error that the watcher has been told of.
    pub unsafe fn driver_error(&self) -> u32 {
        // SAFETY: the caller has promised a context.
        unsafe { self.real.get_error() }
    }

    pub(crate) unsafe fn next_error(&self) -> u32 {
        match self.unread_error.replace(real::NO_ERROR) {
            // SAFETY: the caller has promised a context.
            real::NO_ERROR => unsafe { self.real.get_error() },
            error => error,
        }
    }
}

/// Declares `HasContext` as glow does, and implements it for [`Context`]. glow's own trait is sealed.
/// The few generic calls, which only name things for a debugger or read a mask, go unwatched.
macro_rules! has_context {
    (
        watched { $($name:ident($($argument:ident: $kind:ty),*) $(-> $result:ty)?;)* }
        generic { $($generic:ident[$($bounds:tt)*]($($input:ident: $of:ty),*) $(-> $output:ty)?;)* }
    ) => {
        use std::collections::HashSet;
        use std::fmt::Debug;
        use std::hash::Hash;

        pub trait HasContext {
            type Shader: Copy + Debug + Hash + Ord;
            type Program: Copy + Debug + Hash + Ord;
            type Buffer: Copy + Debug + Hash + Ord;
            type VertexArray: Copy + Debug + Hash + Ord;
            type Texture: Copy + Debug + Hash + Ord;
            type Sampler: Copy + Debug + Hash + Ord;
            type Fence: Copy + Debug + Hash + Ord;
            type Framebuffer: Copy + Debug + Hash + Ord;
            type Renderbuffer: Copy + Debug + Hash + Ord;
            type Query: Copy + Debug + Hash + Ord;
            type TransformFeedback: Copy + Debug + Hash + Ord;
            type UniformLocation: Clone + Debug;

            fn supported_extensions(&self) -> &HashSet<String>;
            fn supports_debug(&self) -> bool;
            fn version(&self) -> &Version;
            unsafe fn get_error(&self) -> u32;
            $(#[track_caller] unsafe fn $name(&self, $($argument: $kind),*) $(-> $result)?;)*
            $(unsafe fn $generic<$($bounds)*>(&self, $($input: $of),*) $(-> $output)?;)*
        }

        #[allow(unsafe_op_in_unsafe_fn)] // each call has the contract of the one that it makes
        impl HasContext for Context {
            type Shader = Shader;
            type Program = Program;
            type Buffer = Buffer;
            type VertexArray = VertexArray;
            type Texture = Texture;
            type Sampler = Sampler;
            type Fence = Fence;
            type Framebuffer = Framebuffer;
            type Renderbuffer = Renderbuffer;
            type Query = Query;
            type TransformFeedback = TransformFeedback;
            type UniformLocation = UniformLocation;

            fn supported_extensions(&self) -> &HashSet<String> {
                real::HasContext::supported_extensions(&*self.real)
            }

            fn supports_debug(&self) -> bool {
                real::HasContext::supports_debug(&*self.real)
            }

            fn version(&self) -> &Version {
                real::HasContext::version(&*self.real)
            }

            unsafe fn get_error(&self) -> u32 {
                self.next_error()
            }

            $(unsafe fn $name(&self, $($argument: $kind),*) $(-> $result)? {
                let arguments = [$(watch::Argument::new(stringify!($argument), &$argument)),*];
                let make = || real::HasContext::$name(&*self.real, $($argument),*);
                self.watched(stringify!($name), &arguments, make)
            })*

            $(unsafe fn $generic<$($bounds)*>(&self, $($input: $of),*) $(-> $output)? {
                real::HasContext::$generic(&*self.real, $($input),*)
            })*
        }
    };
}

pub(crate) use has_context;
