//! What only instructors have: making the starter, and grading.

pub mod answers;
pub mod bench;
mod digest;
pub mod grade;
mod maps;
pub mod master;
pub mod proof;
pub mod starter;
mod variations;

#[cfg(test)]
#[path = "../../tests/unit/properties.rs"]
mod properties;
