//! `glapp inspect`: what a texture or a material is.

use std::path::PathBuf;

use anyhow::Result;
use assets::material::Map;
use assets::material::inspection::{Inspection, Loss, inspect};
use assets::{Channel, Image, Kind, normals};
use project::{Choice, FORMAT, flags, print_notes, say};
use serde_json::json;

#[derive(clap::Args)]
pub struct Inspect {
    /// Images, such as a normal map and then its height map, or a material's folder
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Where in its file the height is
    #[arg(long, value_name = "CHANNEL", ignore_case = true, value_parser = flags::choice::<Channel>())]
    height_channel: Option<Channel>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

impl Inspect {
    pub fn run(&self) -> Result<()> {
        let mut notes = Vec::new();
        let inspection = inspect(&self.files, self.height_channel, &mut notes)?;
        print_notes(&notes);
        let (lines, json) = report(&inspection);
        if self.json {
            say!("{json:#}");
        } else {
            lines.iter().for_each(|line| say!("{line}"));
        }
        Ok(())
    }
}

/// Puts the findings into lines of text, and into JSON.
fn report(inspection: &Inspection) -> (Vec<String>, serde_json::Value) {
    let (mut lines, mut files, mut losses) = (Vec::new(), Vec::new(), Vec::new());
    for file in &inspection.files {
        let Image { width, height, channels, max, .. } = file.image;
        let (path, kind, bits) = (file.path.to_string_lossy(), kind(file), max.ilog2() + 1);
        lines.push(format!("{path}: {kind} map, {width}x{height}, {channels} x {bits} bits"));
        files.push(json!({
            "path": path,
            "width": width,
            "height": height,
            "channels": channels,
            "bits": bits,
            "kind": kind,
        }));
    }

    let evidence = inspection.evidence.unwrap_or_default();
    let (green, white) = (evidence.green.map(Choice::name), evidence.white.map(Choice::name));
    let channel = evidence.channel.map(Choice::name);
    let depth = evidence.depth.map(|depth| (f64::from(depth) * 1e4).round() / 1e4);
    if inspection.evidence.is_some() {
        lines.push(format!("green: {}", green.unwrap_or("unsure")));
        lines.push(format!("white: {}", white.unwrap_or("unsure")));
        lines.extend(channel.map(|name| format!("the height's channel: {name}")));
        lines.extend(depth.map(|depth| format!("the depth that the normals imply: {depth}")));
        lines.push("compression would turn the normals by   mean   99th percentile".into());
    }
    for Loss { name, mean_degrees: mean, p99_degrees: p99 } in &inspection.losses {
        lines.push(format!("  {name:36} {mean:5.2}°  {p99:5.2}°"));
        losses.push(json!({ "name": name, "mean_degrees": mean, "p99_degrees": p99 }));
    }

    let json = json!({
        "format": FORMAT,
        "files": files,
        "green": green,
        "white": white,
        "height_channel": channel,
        "depth": depth,
        "compression": losses,
    });
    (lines, json)
}

fn kind(file: &Map) -> &'static str {
    match file.kind {
        Kind::Color => "color",
        Kind::Normal if normals::lacks_z(&file.image) || normals::has_x_in_alpha(&file.image) => {
            "two-channel normal"
        }
        Kind::Normal => "normal",
        Kind::Height => "height",
    }
}
