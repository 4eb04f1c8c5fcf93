//! The probe of task `keys`.
//!
//! glapp compiles this with that task's file alone, and compares the lines that start with `@`.

#[allow(unused)]
#[path = "../src/assignment/mod.rs"]
mod assignment;

fn main() {
    for key in ['N', 'H', 'F'] {
        let mut toggles = assignment::keys::TOGGLES.iter();
        match toggles.find(|toggle| toggle.key.eq_ignore_ascii_case(&key)) {
            Some(toggle) => println!("@{key} switches: Feature::{:?}", toggle.feature),
            None => println!("@{key} switches: nothing"),
        }
    }
}
