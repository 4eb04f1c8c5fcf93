//! `glapp inspect`: what a texture or a material is.

use std::path::PathBuf;

use anyhow::Result;
use serde_json::{Value, json};

use crate::asset::formats;
use crate::asset::image::Channel::{self, A};
use crate::asset::image::Image;
use crate::asset::material::conventions::Evidence;
use crate::asset::material::{names, normals};
use crate::assignment::Kind;
use crate::console::say;
use crate::course::FORMAT;
use crate::scene::settings::name_of;

#[derive(clap::Args)]
pub struct Inspect {
    /// Images, such as a normal map and then its height map, or a material's folder
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Where in its file the height is
    #[arg(long, value_name = "CHANNEL", ignore_case = true)]
    height_channel: Option<Channel>,
    #[arg(long)]
    json: bool,
}

impl Inspect {
    pub fn run(&self) -> Result<()> {
        let mut paths = Vec::new();
        for path in &self.files {
            if path.is_dir() {
                let found = names::find(path)?;
                paths.extend(
                    [found.color, found.normal, found.height]
                        .iter()
                        .flatten()
                        .map(|source| source.path()),
                );
            } else {
                paths.push(path.clone());
            }
        }
        let images: Vec<Image> =
            paths.iter().map(|path| formats::load(path)).collect::<Result<_>>()?;
        let named = |index: usize| names::kind_of(&paths[index]);
        let all = 0..images.len();
        let normal = all.clone().find(|&index| normals::looks_like_normals(&images[index]));
        let normal = normal.or(all.clone().find(|&index| named(index) == Some(Kind::Normal)));
        let is_height = |index: usize| {
            named(index) == Some(Kind::Height) || named(index).is_none() && images[index].is_grey()
        };
        let others = all.clone().filter(|&index| Some(index) != normal);
        let follows =
            |index: &usize| normal.is_some_and(|normal| *index > normal) && named(*index).is_none();
        let height =
            others.clone().find(|&index| is_height(index)).or(others.clone().find(follows));

        let (mut evidence, mut errors) = (Evidence::default(), Vec::new());
        if let Some(normal) = normal {
            let mut map = images[normal].clone();
            normals::complete(&mut map);
            let alpha = (map.has_alpha() && height.is_none()).then(|| map.select([A]));
            evidence = Evidence::of(
                &map,
                height.map(|height| &images[height]).or(alpha.as_ref()),
                self.height_channel,
            );
            errors = compression_errors(&map)?;
        }
        let describe = |index: usize| {
            let Image { width, height: rows, channels, max, .. } = images[index];
            let kind = match index {
                _ if Some(index) == normal && normals::lacks_z(&images[index]) => {
                    "two-channel normal"
                }
                _ if Some(index) == normal => "normal",
                _ if Some(index) == height || is_height(index) => "height",
                _ => "color",
            };
            json!({ "path": paths[index].to_string_lossy(), "width": width, "height": rows, "channels": channels, "bits": max.ilog2() + 1, "kind": kind })
        };
        let report = json!({
            "format": FORMAT,
            "files": all.map(describe).collect::<Value>(),
            "green": evidence.green.as_ref().map(name_of),
            "white": evidence.white.as_ref().map(name_of),
            "height_channel": evidence.channel.as_ref().map(name_of),
            "depth": evidence.depth.map(|depth| (f64::from(depth) * 1e4).round() / 1e4),
            "compression": errors.iter().map(|(name, mean, most)| json!({ "name": name, "mean_degrees": mean, "p99_degrees": most })).collect::<Value>(),
        });
        if self.json {
            say!("{report:#}")
        } else {
            print(&report, normal.is_some(), &errors)
        }
        Ok(())
    }
}

#[cfg(feature = "master")]
use crate::asset::dds::angular_errors as compression_errors;

/// A starter has no block compressor.
#[cfg(not(feature = "master"))]
fn compression_errors(_: &Image) -> Result<Vec<(&'static str, f32, f32)>> {
    Ok(Vec::new())
}

fn print(report: &Value, has_normals: bool, errors: &[(&str, f32, f32)]) {
    let word = |value: &Value| match value {
        Value::String(text) => text.clone(),
        Value::Null => "unsure".into(),
        number => number.to_string(),
    };
    for file in report["files"].as_array().into_iter().flatten() {
        let [path, width, height, channels, bits, kind] =
            ["path", "width", "height", "channels", "bits", "kind"].map(|key| word(&file[key]));
        say!("{path}: {kind} map, {width}x{height}, {channels} x {bits} bits");
    }
    if has_normals {
        say!("green: {}\nwhite: {}", word(&report["green"]), word(&report["white"]));
    }
    for (key, label) in
        [("height_channel", "the height's channel"), ("depth", "the depth that the normals imply")]
    {
        if !report[key].is_null() {
            say!("{label}: {}", word(&report[key]));
        }
    }
    if !errors.is_empty() {
        say!("compression would turn the normals by   mean   99th percentile");
        errors.iter().for_each(|(name, mean, most)| say!("  {name:36} {mean:5.2}°  {most:5.2}°"));
    }
}
