//! What only instructors have: making the starter, handing it out, and grading.

mod answers;
mod bench;
mod bundle;
mod cli;
mod deliver;
mod digest;
pub mod grade;
mod interview;
mod maps;
pub mod master;
mod probes;
mod proof;
pub mod review;
mod starter;
mod variations;

pub use cli::run;
pub use master::Master;
