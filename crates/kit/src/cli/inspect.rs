//! `glapp inspect`: what a texture or a material is.

use std::path::PathBuf;

use anyhow::Result;
use assets::material::inspection::{Inspected, Inspection, Loss, inspect};
use assets::{Channel, Image, Kind, normals};
use project::console::{print_notes, say};
use project::stored::FORMAT;
use project::{Choice, flags};
use serde_json::json;

#[derive(clap::Args)]
pub struct Inspect {
    /// Images, such as a normal map and then its height map, or a material's folder
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Where in its file the height is
    #[arg(long, value_name = "CHANNEL", ignore_case = true, value_parser = flags::choice::<Channel>())]
    height_channel: Option<Channel>,
    #[arg(long)]
    json: bool,
}

impl Inspect {
    pub fn run(&self) -> Result<()> {
        let mut notes = Vec::new();
        let inspection = inspect(&self.files, self.height_channel, &mut notes)?;
        print_notes(&notes);
        if self.json {
            print_json(&inspection);
        } else {
            print(&inspection);
        }
        Ok(())
    }
}

fn print(inspection: &Inspection) {
    for file in &inspection.files {
        let Image { width, height, channels, .. } = file.image;
        let (path, kind, bits) = (file.path.display(), kind(file), bits(file));
        say!("{path}: {kind} map, {width}x{height}, {channels} x {bits} bits");
    }
    if let Some(evidence) = inspection.evidence {
        say!("green: {}", evidence.green.map_or("unsure", Choice::name));
        say!("white: {}", evidence.white.map_or("unsure", Choice::name));
        if let Some(channel) = evidence.channel {
            say!("the height's channel: {}", channel.name());
        }
        if let Some(depth) = evidence.depth {
            say!("the depth that the normals imply: {}", rounded(depth));
        }
    }
    if !inspection.losses.is_empty() {
        say!("compression would turn the normals by   mean   99th percentile");
    }
    for Loss { name, mean_degrees, p99_degrees } in &inspection.losses {
        say!("  {name:36} {mean_degrees:5.2}°  {p99_degrees:5.2}°");
    }
}

fn print_json(inspection: &Inspection) {
    let mut files = Vec::new();
    for file in &inspection.files {
        files.push(json!({
            "path": file.path.to_string_lossy(),
            "width": file.image.width,
            "height": file.image.height,
            "channels": file.image.channels,
            "bits": bits(file),
            "kind": kind(file),
        }));
    }
    let mut losses = Vec::new();
    for Loss { name, mean_degrees: mean, p99_degrees: p99 } in &inspection.losses {
        losses.push(json!({ "name": name, "mean_degrees": mean, "p99_degrees": p99 }));
    }
    let evidence = inspection.evidence.unwrap_or_default();
    let report = json!({
        "format": FORMAT,
        "files": files,
        "green": evidence.green.map(Choice::name),
        "white": evidence.white.map(Choice::name),
        "height_channel": evidence.channel.map(Choice::name),
        "depth": evidence.depth.map(rounded),
        "compression": losses,
    });
    say!("{report:#}");
}

fn kind(file: &Inspected) -> &'static str {
    match file.kind {
        Kind::Color => "color",
        Kind::Normal if normals::lacks_z(&file.image) || normals::has_x_in_alpha(&file.image) => {
            "two-channel normal"
        }
        Kind::Normal => "normal",
        Kind::Height => "height",
    }
}

fn bits(file: &Inspected) -> u32 {
    file.image.max.ilog2() + 1
}

fn rounded(depth: f32) -> f64 {
    (f64::from(depth) * 1e4).round() / 1e4
}
