//! The hidden command by which a grader asks a program for pictures. It reads the views on standard input,
//! and prints the pictures, so it works in a sandbox that lets it write no file.

use std::path::PathBuf;

use anyhow::Result;
use assets::codecs;
use gl::{Gpu, Precision};
use glsl::Diagnostics;
use project::say;
use serde::{Deserialize, Serialize};

use crate::Application;
use crate::offscreen::Offscreen;
use crate::parameters::{Flag, Value};

pub const COMMAND: &str = "paint";

/// What the line of each picture starts with. Any other line is the scene's own printing.
const MARK: &str = "@painted ";

#[derive(Clone, Serialize, Deserialize)]
pub struct View {
    /// Scene options, as `render` takes them.
    pub flags: String,
    /// With this, these switches are on, and all the others are off.
    pub on: Option<Vec<String>>,
    /// Another folder of shaders than the project's.
    pub shaders: Option<PathBuf>,
}

#[derive(Serialize, Deserialize)]
pub enum Painted {
    Jpeg(Vec<u8>),
    ShaderErrors(String),
    Failed(String),
}

pub fn run(application: &Application) -> Result<()> {
    let views: Vec<View> = serde_json::from_reader(std::io::stdin())?;
    let gpu = Gpu::without_window()?;
    for view in &views {
        let painted = match paint(application, &gpu, view) {
            Ok(file) => Painted::Jpeg(file),
            Err(error) if error.is::<Diagnostics>() => Painted::ShaderErrors(error.to_string()),
            Err(error) => Painted::Failed(format!("{error:#}")),
        };
        say!("\n{MARK}{}", serde_json::to_string(&painted)?);
    }
    Ok(())
}

/// Reads what [`run`] has printed. After a crash, there are fewer results than views.
pub fn results_in(printed: &[u8]) -> Vec<Painted> {
    let printed = String::from_utf8_lossy(printed);
    let lines = printed.lines().filter_map(|line| line.strip_prefix(MARK));
    lines.map_while(|line| serde_json::from_str(line).ok()).collect()
}

fn paint(application: &Application, gpu: &Gpu, view: &View) -> Result<Vec<u8>> {
    let mut request = super::request_from(application, &view.flags)?;
    request.settings.shaders = view.shaders.clone().or(request.settings.shaders);
    let mut offscreen = Offscreen::open(gpu, application, &request, &mut Vec::new())?;
    if let Some(on) = &view.on {
        let parameters = offscreen.settings.parameters.clone();
        for switch in parameters.iter().filter(|one| one.flag == Flag::OnOff) {
            let value = Value::of_bool(on.contains(&switch.name));
            offscreen.settings.choose(Flag::OnOff, &switch.name, value);
        }
    }
    let (picture, _) = offscreen.draw(Precision::Bytes)?;
    codecs::encode_jpeg(&picture.image())
}
