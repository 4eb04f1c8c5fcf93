//! How long a fresh glapp takes to its first frame, and how much memory.

use std::fmt::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde::Serialize;

use crate::asset::folder::Folder;
use crate::asset::image::Image;
use crate::asset::{files, formats, pebbles};
use crate::console::notice;
use crate::course::check::worker::this_program;

#[derive(Serialize)]
pub struct Launch {
    pub name: &'static str,
    /// The median of three.
    pub seconds: f64,
    /// The peak resident size. Only Linux tells it.
    pub megabytes: Option<u64>,
}

pub fn measure(with_loading: bool) -> Result<Vec<Launch>> {
    let scratch = tempfile::tempdir()?;
    let folder = scratch.path();
    let mut launches = vec![launch("default view", folder, &[])?];
    if with_loading {
        notice!("writing a large material and a large mesh");
        for (name, file) in [
            ("color", pebbles::COLOR_FILE),
            ("normal", pebbles::NORMAL_FILE),
            ("height", pebbles::HEIGHT_FILE),
        ] {
            let small = formats::decode(&Folder::data().read(file)?, Path::new(file))?;
            formats::save(&tiled(&small), &folder.join(format!("big/{name}.png")))?;
        }
        files::write(&folder.join("big.obj"), hills(708).as_bytes())?;
        launches.push(launch("4096x4096 material, PNG", folder, &["--material", "big"])?);
        launches.push(launch("million-triangle OBJ", folder, &["--scene", "big.obj"])?);
    }
    Ok(launches)
}

fn launch(name: &'static str, folder: &Path, options: &[&str]) -> Result<Launch> {
    let (mut times, mut kilobytes) = (Vec::new(), None);
    for _ in 0..3 {
        let mut command = Command::new(this_program());
        command.args(["render", "-o", "frame.ppm"]).args(options).current_dir(folder);
        command.env("MESA_SHADER_CACHE_DISABLE", "true").env("__GL_SHADER_DISK_CACHE", "0");
        let start = Instant::now();
        let mut child = command
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .context("cannot start a second glapp")?;
        while child.try_wait()?.is_none() {
            let status =
                std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
            let peak = status.lines().find_map(|line| {
                line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<u64>().ok()
            });
            kilobytes = kilobytes.max(peak);
            std::thread::sleep(Duration::from_millis(4));
        }
        times.push(start.elapsed());
        ensure!(child.wait()?.success(), "glapp render failed on the {name}.");
    }
    Ok(Launch {
        name,
        seconds: crate::render::median(&times).as_secs_f64(),
        megabytes: kilobytes.map(|size| size >> 10),
    })
}

/// The image 8 by 8 times.
fn tiled(image: &Image) -> Image {
    let rows = image.samples.chunks(image.width * image.channels).flat_map(|row| row.repeat(8));
    Image {
        width: 8 * image.width,
        height: 8 * image.height,
        samples: rows.collect::<Vec<_>>().repeat(8),
        ..*image
    }
}

/// An OBJ of `cells` by `cells` squares, with uvs and normals but, like every OBJ, no tangents.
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
