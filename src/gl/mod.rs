//! OpenGL behind safe types. Each owns its GL object and frees it when dropped. frame.rs has the
//! calls that every frame makes, and the other files make the objects.
//!
//! This is the only unsafe code, apart from the tasks that own_cube.rs calls. It all rests on one
//! rule: a [`Gpu`] keeps its context alive and current, cannot leave its thread, and is held by every
//! object made from it. Nothing here uses a function newer than GL 4.1, or newer than 3.3 without
//! asking first.

#![allow(unsafe_code)]

mod block;
mod bounds;
mod buffer;
mod context;
mod depth_map;
mod display;
mod driver;
mod frame;
mod framebuffer;
mod overlay;
mod own_cube;
mod program;
mod read_back;
mod recording;
mod replay;
mod target;
mod texture;
mod uniform;

pub use buffer::{Attribute, Geometry};
pub use context::{Gpu, WindowSurface};
pub use depth_map::{DepthMap, DepthUse};
pub use display::{Events, connect_to_display};
pub use driver::DriverError;
pub use frame::{Fill, Primitive};
pub use overlay::Overlay;
pub use own_cube::OwnCube;
pub use program::{Compiled, Program};
pub use recording::{Call, Refusal};
pub use replay::replay;
pub use target::{Precision, Target};
pub use texture::{Sampling, Texture};
pub use uniform::{Uniform, Value};
