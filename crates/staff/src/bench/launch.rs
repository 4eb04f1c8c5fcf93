//! How long a fresh glapp takes to its first frame, and how much memory.

use std::fmt::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use assets::material::recipe::Location;
use assets::pebbles::{COLOR_FILE, HEIGHT_FILE, NORMAL_FILE};
use assets::{Image, formats};
use check::child::this_program;
use kit::offscreen::median;
use project::{TempFolder, files};
use serde::Serialize;

#[derive(Serialize)]
pub struct LaunchTime {
    pub name: &'static str,
    /// The median of three.
    pub seconds: f64,
    /// The peak resident size. Only Linux tells it.
    pub megabytes: Option<u64>,
}

pub fn default_view() -> Result<LaunchTime> {
    launch("default view", TempFolder::new()?.path(), &[])
}

/// Writes a large material and a large mesh, and times each.
pub fn large_files() -> Result<[LaunchTime; 2]> {
    let scratch = TempFolder::new()?;
    let folder = scratch.path();
    for (name, file) in [("color", COLOR_FILE), ("normal", NORMAL_FILE), ("height", HEIGHT_FILE)] {
        let small = Location::Data(file.into()).image(None)?;
        formats::save(&tiled(&small), &folder.join(format!("big/{name}.png")))?;
    }
    files::write(&folder.join("big.obj"), hills(708).as_bytes())?;
    Ok([
        launch("4096x4096 material, PNG", folder, &["--material", "big"])?,
        launch("million-triangle OBJ", folder, &["--scene", "big.obj"])?,
    ])
}

fn launch(name: &'static str, folder: &Path, options: &[&str]) -> Result<LaunchTime> {
    let (mut times, mut kilobytes) = (Vec::new(), None);
    for _ in 0..3 {
        let mut command = Command::new(this_program());
        command.args(["render", "-o", "frame.ppm"]).args(options).current_dir(folder);
        command.env("MESA_SHADER_CACHE_DISABLE", "true").env("__GL_SHADER_DISK_CACHE", "0");
        command.stdout(Stdio::null()).stderr(Stdio::null());
        let start = Instant::now();
        let mut child = command.spawn().context("cannot start a second glapp")?;
        while child.try_wait()?.is_none() {
            kilobytes = kilobytes.max(peak_kilobytes(child.id()));
            std::thread::sleep(Duration::from_millis(4));
        }
        times.push(start.elapsed());
        ensure!(child.wait()?.success(), "glapp render failed on the {name}.");
    }
    let megabytes = kilobytes.map(|size| size / 1024);
    Ok(LaunchTime { name, seconds: median(&times).as_secs_f64(), megabytes })
}

fn peak_kilobytes(process: u32) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    peak.trim().strip_suffix(" kB")?.parse().ok()
}

/// Repeats the image 8 by 8 times.
fn tiled(image: &Image) -> Image {
    let rows = image.samples.chunks(image.width * image.channels).flat_map(|row| row.repeat(8));
    Image {
        width: 8 * image.width,
        height: 8 * image.height,
        samples: rows.collect::<Vec<_>>().repeat(8),
        ..*image
    }
}

/// Writes an OBJ of `cells` by `cells` squares, with uvs and normals but, like every OBJ, no tangents.
fn hills(cells: usize) -> String {
    let mut text = String::new();
    for index in 0..(cells + 1).pow(2) {
        let [u, v] =
            [index % (cells + 1), index / (cells + 1)].map(|step| step as f32 / cells as f32);
        let (z, slope) = (0.02 * (20.0 * u).sin(), 0.4 * (20.0 * u).cos());
        let _ = writeln!(text, "v {u:.6} {v:.6} {z:.6}\nvt {u:.6} {v:.6}\nvn {:.4} 0 1", -slope);
    }
    for first in (0..cells.pow(2)).map(|index| 1 + index + index / cells) {
        let [a, b, c, d] = [first, first + 1, first + cells + 2, first + cells + 1]
            .map(|at| format!("{at}/{at}/{at}"));
        let _ = writeln!(text, "f {a} {b} {c}\nf {a} {c} {d}");
    }
    text
}
