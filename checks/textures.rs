//! The probe of task `textures`.

#[allow(unused)]
#[path = "../src/assignment/mod.rs"]
mod assignment;
#[allow(unused)]
mod probe;

use assignment::Texture;
use assignment::textures::TEXTURES;

const SAMPLERS: [&str; 3] = ["colorTexture", "normalTexture", "heightTexture"];

fn main() {
    let mut probe = probe::Probe::start();
    probe
        .case("new-lines", "all the lines of TEXTURES".into(), || (TEXTURES.len() > 1).to_string());
    for (sampler, [is_fed, file, kind]) in [
        ("normalTexture", ["normals-fed", "normals-file", "normals-kind"]),
        ("heightTexture", ["heights-fed", "heights-file", "heights-kind"]),
        ("colorTexture", ["colour"; 3]),
    ] {
        // As in the window, the first line for a sampler is the one that counts.
        let fed = TEXTURES.iter().find(|texture| texture.sampler == sampler);
        // A line whose sampler is misspelt may have the rest right.
        let is_stray = |texture: &&Texture| !SAMPLERS.contains(&texture.sampler);
        let line = fed.or(TEXTURES.iter().find(is_stray));
        let inputs = || format!("the sampler {sampler}");
        probe.case(is_fed, inputs(), move || fed.is_some().to_string());
        probe.case(file, inputs(), move || line.map_or("nothing", |line| line.file).into());
        probe.case(kind, inputs(), move || {
            line.map_or("nothing".into(), |line| format!("Kind::{:?}", line.kind))
        });
    }
    probe.run();
}
