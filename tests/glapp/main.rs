//! Tests of the built program, run as a user runs it, on a real GL context.
//!
//! Tests that need more than a GL driver (Xvfb, other people's sample files) are `#[ignore]`d, and
//! scripts/test and .ci/run ask for them.

// Some tests run on Linux alone, and what they import goes unused elsewhere.
#![cfg_attr(not(target_os = "linux"), allow(unused_imports))]

mod support;

mod architecture;
mod assignments;
#[cfg(target_os = "linux")]
mod autograder;
mod bad_input;
mod check;
mod course_scenes;
mod cpp_glapp;
mod debugging;
mod displacement;
#[cfg(unix)]
mod docs;
#[cfg(target_os = "linux")]
mod doubts;
mod editors;
mod errors;
mod exact;
#[cfg(target_os = "linux")]
mod faults;
mod fork;
mod frame;
mod grade;
mod gradebook;
#[cfg(unix)]
mod hand_out;
mod images;
mod inspector;
mod interview;
mod judging;
mod legal_glsl;
mod look;
mod materials;
mod merging;
mod mesh_files;
mod meshes;
mod one_verdict;
mod own_calls;
mod own_scene;
mod pebbles;
mod picture;
mod playing;
mod policy;
mod printing;
mod project;
#[cfg(target_os = "linux")]
mod real_class;
mod real_files;
#[cfg(target_os = "linux")]
mod rebuild;
mod regrade;
mod release_2;
mod released;
mod relief;
#[cfg(target_os = "linux")]
mod reload;
#[cfg(target_os = "linux")]
mod review;
mod rosters;
mod samples;
mod solutions;
mod starter;
#[cfg(unix)]
mod submit;
#[cfg(unix)]
mod teams;
mod term;
mod term_grades;
#[cfg(target_os = "linux")]
mod whole_term;
#[cfg(target_os = "linux")]
mod window;
#[cfg(target_os = "linux")]
mod window_tools;
mod written_probes;
