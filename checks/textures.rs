//! The probe of task `textures`.
//!
//! glapp compiles this with that task's file alone, and compares the lines that start with `@`.

#[allow(unused)]
#[path = "../src/assignment/mod.rs"]
mod assignment;

fn main() {
    for sampler in ["colorTexture", "normalTexture", "heightTexture"] {
        let mut textures = assignment::textures::TEXTURES.iter();
        match textures.find(|texture| texture.sampler == sampler) {
            Some(fed) => println!("@{sampler} reads: {} as Kind::{:?}", fed.file, fed.kind),
            None => println!("@{sampler} reads: nothing"),
        }
    }
}
