//! OpenGL behind safe types. Each owns its GL object and frees it when dropped. frame.rs has the
//! calls that every frame makes, and the other files make the objects.
//!
//! Apart from glow, this is the only library with unsafe code. It all rests on one rule: a [`Gpu`] keeps its context alive
//! and current, cannot leave its thread, and is held by every object made from it. Nothing here uses a
//! function newer than GL 4.1, or newer than 3.3 without asking first.
//!
//! A scene may mix these types with raw calls. `gpu.gl` is glow's context, and each object has its `handle`.
//! `#[track_caller]` makes a function's calls count as made by the line that called it, for the inspector.

#![allow(unsafe_code)]

mod block;
mod buffer;
pub mod build;
mod capture;
mod context;
mod display;
mod draw;
mod driver;
mod frame;
mod framebuffer;
pub mod guest;
pub mod inspector;
mod program;
mod read_back;
mod target;
mod texture;
mod uniform;
mod watching;

pub use buffer::Geometry;
pub use capture::Captured;
pub use context::{Gpu, WindowSurface};
pub use display::{Events, connect_to_display};
pub use draw::Draw;
pub use driver::DriverError;
pub use frame::Fill;
pub use framebuffer::Framebuffer;
pub use program::{Compiled, Program};
pub use read_back::BoundTexture;
pub use target::{Precision, Target};
pub use texture::{Sampling, Texture, rows_from_bottom};
pub use uniform::Value;
pub use watching::Watcher;
