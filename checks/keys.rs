//! The probe of task `keys`.

#[allow(unused)]
#[path = "../src/assignment/mod.rs"]
mod assignment;
#[allow(unused)]
mod probe;

use assignment::Feature;
use assignment::keys::TOGGLES;

fn main() {
    let mut probe = probe::Probe::start();
    probe.case("new-lines", "all the lines of TOGGLES".into(), || {
        let is_new = |key: char, feature: Feature| {
            "NHnh".contains(key) || matches!(feature, Feature::Normal | Feature::Relief)
        };
        TOGGLES.iter().any(|toggle| is_new(toggle.key, toggle.feature)).to_string()
    });
    for (property, key) in [("n", 'N'), ("h", 'H'), ("f", 'F')] {
        probe.case(property, format!("the key {key}"), move || {
            let toggles = TOGGLES.iter().filter(|toggle| toggle.key.eq_ignore_ascii_case(&key));
            let mut features: Vec<String> =
                toggles.map(|one| format!("Feature::{:?}", one.feature)).collect();
            features.dedup();
            if features.is_empty() { "nothing".into() } else { features.join(" and ") }
        });
    }
    probe.run();
}
