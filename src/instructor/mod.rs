//! What only instructors have: making the starter, handing it out, and grading.

pub mod answers;
pub mod bench;
pub mod bundle;
pub mod deliver;
mod digest;
pub mod grade;
mod maps;
pub mod master;
pub mod progress;
pub mod proof;
pub mod review;
pub mod starter;
mod variations;

#[cfg(test)]
#[path = "../../tests/unit/properties.rs"]
mod properties;

#[cfg(all(test, target_os = "linux"))]
#[path = "../../tests/unit/text_passes.rs"]
mod text_passes;
