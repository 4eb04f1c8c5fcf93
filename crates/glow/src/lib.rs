//! The crate [glow](https://docs.rs/glow/0.16), with the file and the line of each call.
//!
//! Every name is glow's own, and every call does what glow's does. But first it tells a watcher what it
//! is and where it was made. That is how the inspector and `check` can name your line.

#![allow(unsafe_code, clippy::missing_safety_doc, clippy::too_many_arguments)]

mod calls;
mod context;
mod value;
pub mod watch;

// These two take the place of glow's own.
pub use calls::HasContext;
pub use context::Context;
pub use real::*;
