//! What only instructors have: making the starter, handing it out, and grading.

pub mod answers;
mod bench;
pub mod bundle;
mod cli;
pub mod deliver;
mod digest;
pub mod grade;
mod maps;
pub mod master;
pub mod progress;
pub mod proof;
pub mod review;
pub mod starter;
mod switches;
mod variations;

pub use cli::run;
