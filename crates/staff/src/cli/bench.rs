//! `glapp bench`.

use std::path::PathBuf;

use anyhow::Result;
use gl::Gpu;
use kit::Application;
use project::{FORMAT, notice, say};
use serde_json::json;

use crate::bench::launch::LaunchTime;
use crate::bench::{Measurement, Walk, launch};
use crate::{Master, bench};

#[derive(clap::Args)]
pub struct Bench {
    /// Frames of each method
    #[arg(long, value_name = "N", default_value_t = 21, value_parser = clap::value_parser!(u32).range(1..))]
    frames: u32,
    /// Also time loading a 4096x4096 material, and a mesh of a million triangles
    #[arg(long)]
    loading: bool,
    /// Draw a material of your own in place of the course's
    #[arg(long, value_name = "DIR")]
    material: Option<PathBuf>,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
}

impl Bench {
    pub fn run(&self, application: &Application, master: &Master) -> Result<()> {
        let gpu = Gpu::without_window()?;
        notice!("drawing {} frames of each method, in turns", self.frames);
        let mut bench = bench::Bench::new(&gpu, application, master)?;
        bench.material.clone_from(&self.material);
        let (methods, walking) = (bench.measure(self.frames)?, bench.walk(self.frames)?);
        let angles: Vec<f32> = bench.plan.angles.iter().map(|angle| angle.degrees).collect();
        let mut launches = vec![launch::default_view()?];
        if self.loading {
            notice!("writing a large material and a large mesh");
            launches.extend(launch::large_files()?);
        }

        if self.json {
            let report = json!({
                "format": FORMAT,
                "renderer": gpu.driver.to_string(),
                "baseline": methods[0].name,
                "angles": angles,
                "methods": methods,
                "walking": walking,
                "launches": launches,
            });
            say!("{report:#}");
        } else {
            say!("{}; 1280x720; the median of {} frames", gpu.driver, self.frames);
            say!("{}\n", bench.plan.about);
            print(&angles, &methods, &walking, &launches);
        }
        Ok(())
    }
}

fn print(angles: &[f32], methods: &[Measurement], walking: &Walk, launches: &[LaunchTime]) {
    let angles = angles.iter().map(|angle| format!("{angle}°")).collect::<Vec<String>>().join(" ");
    say!("{:32}      ms  ratio   within a texel of exact at {angles}", "");
    for Measurement { name, milliseconds, ratio, accuracy } in methods {
        let shares: String =
            accuracy.iter().flatten().map(|share| format!(" {:6.1}%", 100.0 * share)).collect();
        say!("{name:32} {milliseconds:7.1} {ratio:6.2} {shares}");
    }
    let Walk { frames_per_second, size: [width, height] } = walking;
    say!(
        "\nWalking, with no panel: {frames_per_second:.0} frames a second, drawn at {width}x{height}."
    );
    say!("\nFrom launch to a saved frame, with the shader cache off:");
    for LaunchTime { name, seconds, megabytes } in launches {
        let memory = megabytes.map(|size| format!("{size:5} MB")).unwrap_or_default();
        say!("{name:32} {seconds:7.2} s {memory}");
    }
}
