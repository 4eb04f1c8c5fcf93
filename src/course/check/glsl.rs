//! Drawing a GLSL probe. This runs in the child process.

use std::collections::BTreeSet;

use anyhow::Result;
use glam::{UVec2, Vec3};

use super::cases::{Cases, Value};
use super::maps;
use super::plates::{Plate, Plates};
use super::seal::Seal;
use super::trial::{Output, Trial, UNSET_VALUES};
use crate::gl::{Gpu, Precision, Target};
use crate::project::folder::Folder;
use crate::project::layout::{PROBE_FRAGMENT_STAGE, PROBE_VERTEX_STAGE};
use crate::render::gpu_scene::GpuScene;
use crate::render::version::ShaderVersion;
use crate::render::{Audit, build, draw_frame};
use crate::scene::Scene;
use crate::scene::settings::{Settings, Steps};
use crate::shader::diagnostic::Diagnostic;
use crate::shader::stage::Stage;
use crate::shader::variant::{Purpose, Variant};
use crate::shader::{Shaders, include, preprocess, unset};
use crate::term::setup::Setup;

/// While one case is shown, each pixel of so many panels carries one number of it.
const PANELS_TO_SHOW: usize = 16;

pub fn run(
    gpu: &Gpu,
    plates: &mut Plates,
    trial: &Trial,
    seed: u32,
    seal: &mut Seal<'_>,
) -> Result<Output> {
    let size = trial.side().pow(2);
    let usual = settings(trial, seed, None);
    let cells = is_in_vertices(trial).then_some(usual.size);
    let scene = plates.get(gpu, Plate { heights: trial.file.heights, seed, cells }, usual.tile)?;
    let mut draw_with = |steps: Option<[u32; 2]>, is_reviewed: bool| {
        let shaders = Shaders { is_reviewed, ..shaders(trial, seed, seal, steps)? };
        draw(scene, trial, seal, shaders, &settings(trial, seed, steps))
    };
    if let Some(case) = trial.case_to_show {
        let steps = trial.properties.get(case / size).and_then(|property| property.steps);
        let (numbers, output) = draw_with(steps, false)?;
        return Ok(Output { shown: shown(&numbers, &seal.labels), ..output });
    }

    // The step counts are constants, so a property that has others needs a program of its own.
    let (mut cases, output) = draw_with(None, false)?;
    let others: BTreeSet<[u32; 2]> = trial.properties.iter().filter_map(|one| one.steps).collect();
    for steps in others.into_iter().map(Some) {
        let (again, _) = draw_with(steps, true)?;
        for (case, numbers) in again.into_iter().enumerate() {
            if trial.properties[case / size].steps == steps {
                cases[case] = numbers;
            }
        }
    }
    Ok(Output { cases: Cases::Numbers(cases), ..output })
}

/// Gathers the two stages, with the probe's constants written in and its names sealed.
fn shaders(
    trial: &Trial,
    seed: u32,
    seal: &mut Seal<'_>,
    steps: Option<[u32; 2]>,
) -> Result<Shaders> {
    let mut constants =
        format!("#define PROBE_SEED {seed}u\n#define PROBE_SIDE {}\n", trial.side());
    let case = trial.case_to_show.map_or(-1, |case| case as i64);
    constants += &format!("#define PROBE_CASE {case}\n");
    for (index, property) in
        trial.properties.iter().enumerate().filter(|(_, one)| !one.id.is_empty())
    {
        let name = property.id.to_uppercase().replace('-', "_");
        // The driver then drops the code of the panels that another program draws.
        let test =
            if property.steps == steps { &format!("probePanel() == {index}") } else { "false" };
        constants += &format!("#define PROBE_{name} ({test})\n");
    }

    let probe = trial.file.probe.as_str();
    let names = if is_in_vertices(trial) {
        [probe, PROBE_FRAGMENT_STAGE]
    } else {
        [PROBE_VERTEX_STAGE, probe]
    };
    let folder = Folder::of_texts(&trial.texts);
    let mut stages = Vec::new();
    for (stage, name) in [Stage::Vertex, Stage::Fragment].into_iter().zip(names) {
        let mut source = include::flatten(&folder, name, &mut Vec::new())?;
        source.insert(1, &constants);
        seal.apply(&mut source);
        stages.push((stage, source));
    }
    Ok(Shaders::of(stages))
}

fn is_in_vertices(trial: &Trial) -> bool {
    trial.file.probe.ends_with(".vert")
}

/// Returns each pixel's numbers, and an output that lacks them.
fn draw(
    scene: &mut GpuScene,
    trial: &Trial,
    seal: &Seal<'_>,
    mut shaders: Shaders,
    settings: &Settings,
) -> Result<(Vec<Vec3>, Output)> {
    let gpu = &scene.gpu.clone();
    let [even, odd] = trial.unset_value.map_or(UNSET_VALUES, |value| [value; 2]);
    let unset_constant = format!("{odd:?}");
    let unset_value = match trial.can_show_a_case() {
        true => seal.with_endings(&format!("probeCase() % 2 == 0 ? {even:?} : {odd:?}")),
        false => unset_constant.clone(),
    };

    let mut output = Output::default();
    let mut warnings = Vec::new();
    let written = shaders.stages_for(Variant::new(settings, Purpose::Raw), &settings.setup);
    for ((stage, written), (_, source)) in written.iter().zip(&mut shaders.stages) {
        let Ok(code) = preprocess::run(written, &gpu.driver.extensions) else { continue };
        let fillings = unset::fill(&code, &unset_value, &unset_constant);
        if !fillings.is_empty() {
            // Hear the driver on the code as it was written, before that is changed.
            build::review(gpu, *stage, written, &mut warnings)?;
            *source = code.written_with(fillings);
            output.has_unset = true;
        }
    }

    let target = Target::new(gpu, settings.size, Precision::Floats)?;
    let drawn =
        draw_frame(scene, &ShaderVersion::new(gpu, shaders), settings, &target, Audit::Now)?;
    let warnings = if output.has_unset { warnings } else { drawn.warnings };
    output.warnings = warnings.iter().filter_map(|warning| students_own(warning, trial)).collect();
    Ok((Cases::numbers_in(&target.floats(), trial.side()), output))
}

/// Writes a warning on one line, if it is about one of the student's files.
fn students_own(warning: &Diagnostic, trial: &Trial) -> Option<String> {
    let (origin, _) = warning.place.as_ref()?;
    let first_line = warning.to_string().lines().next()?.to_owned();
    trial.is_students(&origin.file).then_some(first_line)
}

fn settings(trial: &Trial, seed: u32, steps: Option<[u32; 2]>) -> Settings {
    let panels = if trial.case_to_show.is_some() { PANELS_TO_SHOW } else { trial.properties.len() };
    let size = UVec2::new(panels as u32, 1) * trial.side() as u32;
    let usual = Settings::in_course(&Scene::plane(), Setup::of(trial.switches.clone()).into());
    let steps = steps.map_or(usual.steps, |[linear, binary]| Steps { linear, binary });
    Settings { size, steps, camera: maps::camera(seed), ..usual }
}

/// Puts together the variables that a probe has shown. Each pixel has a label, the place of one
/// number within its variable, and that number.
fn shown(pixels: &[Vec3], labels: &[String]) -> Vec<(String, Value)> {
    let mut shown: Vec<(String, Vec<f32>)> = Vec::new();
    for &Vec3 { x: label, y: place, z: number } in pixels {
        let Some(name) = labels.get((label as usize).wrapping_sub(1)) else { break };
        match shown.last_mut() {
            Some((_, numbers)) if place > 0.0 => numbers.push(number),
            _ => shown.push((name.clone(), vec![number])),
        }
    }
    shown.into_iter().map(|(name, numbers)| (name, Value::Numbers(numbers))).collect()
}
