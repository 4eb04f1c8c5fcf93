//! An open scene. Everything that glapp draws is drawn through here.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};
use gl::inspector::Attention;
use gl::{BoundTexture, Gpu, Precision, Target};
use glam::{UVec2, Vec3};
use glsl::Diagnostic;
use project::{SoFar, upgrade, wrong_usage};

use crate::debugger::{Audit, Calls, Debugger, NoteTaker, Readout};
use crate::parameters::{Flag, Parameter, Section, Value};
use crate::programs::{Purpose, ShaderVersion};
use crate::{Application, Frame, Scene, Settings, Setup, parameters};

/// What the user has asked for. What is `None` is left to the scene.
#[derive(Clone, Default)]
pub struct Request {
    pub settings: Settings,
    pub eye: Option<Vec3>,
    pub at: Option<Vec3>,
    pub fov: Option<f32>,
    pub light: Option<Vec3>,
    /// Whether the user asked for the size. Otherwise a window shrinks to fit the screen.
    pub is_size_chosen: bool,
}

pub struct Renderer {
    pub application: Application,
    pub(crate) scene: Box<dyn Scene>,
    /// As the scene has filled it in.
    pub setup: Setup,
    pub calls: Calls,
}

/// What came of drawing a frame.
#[derive(Default)]
pub struct Drawn {
    pub warnings: Vec<Diagnostic>,
    /// From the first pass until the GPU had finished, without any compiling.
    pub time: Duration,
    /// Those that the shaders read. Only an audit lists them.
    pub textures: Vec<BoundTexture>,
    /// The uniforms that the shaders read, and that the scene itself does not set.
    pub left_to_user: BTreeSet<String>,
}

impl Renderer {
    /// Opens the scene that is asked for, and returns the settings to start with. Its remarks are in `setup.notes`.
    pub fn open(
        gpu: &Gpu,
        application: &Application,
        request: &Request,
    ) -> Result<(Renderer, Settings)> {
        let name = &request.settings.scene;
        let scene = application.scenes.iter().find(|(known, _)| known == name);
        let (_, open) = scene.with_context(|| format!("there is no scene {name}"))?;
        let mut notes = Vec::new();
        let course = SoFar::load(&project::to_draw(), &mut notes);
        if let Some(assignment) = course.waiting_scenes.get(name) {
            notes.push(format!(
                "{assignment} has not been handed out, so this scene is not drawn in full."
            ));
        }

        let mut asked = Settings {
            parameters: Rc::new(parameters::of_show().into()),
            ..request.settings.clone()
        };
        asked.maps.look = course.look.clone();
        let shaders = upgrade::shaders(project::shaders(asked.shaders.as_deref()))?;
        let mut setup = Setup::new(gpu, asked, shaders, course);
        setup.notes = notes;
        // Shaders that were upgraded are a copy in memory, so a save must open the scene again.
        if setup.shaders.on_disk("").is_none() {
            let folder = project::shaders(setup.settings.shaders.as_deref());
            for name in folder.paths_under(&[""]) {
                setup.watched.extend(folder.on_disk(&name));
            }
        }
        gpu.reset();
        let no_watcher = Rc::new(RefCell::new(()));
        let (scene, opening) =
            gpu.inspect(Attention::Recording, no_watcher, || without_panic(|| open(&mut setup)));
        // A call that failed may be why the scene gave up.
        let scene = scene.map_err(|error| match opening.problems.first() {
            Some(problem) => error.context(format!("{}: {}", problem.place, problem.message)),
            None => error,
        })?;
        gpu.check()?;

        // A scene's own slider needs no line in main.rs. With no flag of its own, it takes `--set`.
        for parameter in Rc::make_mut(&mut setup.settings.parameters) {
            let has_flag = application.flags.iter().any(|one| one.name == parameter.name);
            if parameter.flag == Flag::Own && parameter.section != Section::Show && !has_flag {
                parameter.flag = Flag::Set;
            }
        }
        let mut settings = setup.settings.clone();
        settings.camera.eye = request.eye.unwrap_or(setup.camera.eye);
        settings.camera.at = request.at.unwrap_or(setup.camera.at);
        settings.camera.fov = request.fov.unwrap_or(setup.camera.fov);
        settings.light = request.light.unwrap_or(setup.light);
        if settings.camera.eye.distance(settings.camera.at) < 1e-6 {
            return Err(wrong_usage("--eye and --at are the same point. Move one of them."));
        }
        let calls = Calls { opening, ..Calls::default() };
        Ok((Renderer { application: application.clone(), scene, setup, calls }, settings))
    }

    pub fn gpu(&self) -> &Gpu {
        &self.setup.gpu
    }

    /// Makes the table of parameters: the shaders' switches, the assignments', the scene's own, and the
    /// shaders' uniforms.
    pub(crate) fn parameters(&self, version: &ShaderVersion) -> Rc<Vec<Parameter>> {
        let mut rows = Vec::new();
        for (switch, is_on) in version.all_shaders().flat_map(|shaders| &shaders.switches) {
            rows.push(Parameter::of_switch(switch, *is_on));
        }
        if version.all_shaders().any(|shaders| shaders.declares_switches) {
            for switch in &self.setup.course.switches {
                rows.push(Parameter::of_switch(switch, false));
            }
        }
        rows.extend(self.setup.settings.parameters.iter().cloned());
        let uniforms = version.all_shaders().flat_map(|shaders| &shaders.uniforms);
        let has_control =
            |one: &&glsl::marks::OwnUniform| one.size() > 0 && (one.is_read || one.mark.is_some());
        rows.extend(uniforms.filter(has_control).map(Parameter::of_uniform));

        let mut table: Vec<Parameter> = Vec::new();
        for mut row in rows {
            if row.flag == Flag::OnOff {
                self.fit_switch(&mut row);
            }
            if !table.iter().any(|known| known.is(row.flag, &row.name)) {
                table.push(row);
            }
        }
        Rc::new(table)
    }

    /// Gives a switch its key, and any reason why it cannot work.
    fn fit_switch(&self, switch: &mut Parameter) {
        let own_key = self.application.keys.iter().find(|(_, name)| *name == switch.name);
        switch.key = own_key.map(|&(key, _)| key).or(switch.key);
        if let Some(assignment) = self.setup.course.waiting_switches.get(&switch.name) {
            switch.obstacle = Some(format!("{assignment} has not been handed out"));
            switch.label = format!("{} ({assignment})", switch.name);
            switch.key = None;
        } else if let Some(reason) = self.setup.obstacles.get(&switch.name) {
            switch.obstacle = Some(reason.clone());
        }
    }

    /// Tells whether the pixels stand for numbers. They are then never scaled or averaged.
    pub(crate) fn draws_values(&self, version: &ShaderVersion, settings: &Settings) -> bool {
        version.calls_show() || self.scene.legend(settings).is_some()
    }

    /// Draws a frame: a picture on a target of bytes, and raw values on one of floats. If the shaders
    /// are at fault, the error is their `Diagnostics`.
    pub(crate) fn draw(
        &mut self,
        version: &ShaderVersion,
        settings: &Settings,
        picture: &Target,
        audit: Audit,
    ) -> Result<Drawn> {
        let purpose =
            if self.scene.legend(settings).is_some() { Purpose::Picture } else { Purpose::Showing };
        let debugger = Rc::new(RefCell::new(Debugger::new(picture, audit, None)));
        let mut drawn = self.run_scene(version, settings, picture, purpose, &debugger)?;
        // Counting what each draw covers makes a software driver compile again. A blank picture is worth that.
        if audit == Audit::Now && picture.looks_blank() {
            return self.draw(version, settings, picture, Audit::AndRecord);
        }
        debugger.borrow_mut().finish(picture, self.setup.sampler_advice, &mut drawn)?;
        drawn.warnings.splice(..0, self.calls.warnings.clone());
        Ok(drawn)
    }

    /// Reads out a pixel, counted from the lower left. Returns `None` if nothing is drawn there.
    pub(crate) fn read_out(
        &mut self,
        version: &ShaderVersion,
        settings: &Settings,
        pixel: UVec2,
    ) -> Result<Option<Readout>> {
        let picture = Target::new(self.gpu(), settings.size, Precision::Bytes)?;
        let note_taker = Some(NoteTaker::new(pixel, picture.size()));
        let debugger = Rc::new(RefCell::new(Debugger::new(&picture, Audit::Skip, note_taker)));
        self.run_scene(version, settings, &picture, Purpose::Readout, &debugger)?;
        let note_taker = debugger.borrow_mut().note_taker.take();
        let Some(mut readout) = note_taker.and_then(NoteTaker::readout) else { return Ok(None) };
        readout.explanation = self.scene.explain(&readout.traces, settings);
        Ok(Some(readout))
    }

    /// Lets the scene draw, while the debugger watches each draw call.
    fn run_scene(
        &mut self,
        version: &ShaderVersion,
        settings: &Settings,
        picture: &Target,
        purpose: Purpose,
        debugger: &Rc<RefCell<Debugger>>,
    ) -> Result<Drawn> {
        let audit = debugger.borrow().audit;
        let attention = match audit {
            Audit::AndRecord => Attention::Recording,
            // Only checking keeps a dangerous draw from being made.
            Audit::Skip if self.calls.frames_audited > 0 && !self.calls.frame.has_failure() => {
                Attention::Low
            }
            _ => Attention::Checking,
        };
        let gpu = &self.setup.gpu;
        let frame = Frame {
            gpu,
            gl: &gpu.gl,
            settings,
            picture,
            version,
            purpose,
            debugger,
            warnings: RefCell::default(),
            build_time: Cell::default(),
        };

        // Time with the CPU's clock and glFinish, because llvmpipe's timer queries are wrong.
        let start = Instant::now();
        gpu.reset();
        let (result, report) =
            gpu.inspect(attention, debugger.clone(), || without_panic(|| self.scene.draw(&frame)));
        gpu.reset();
        gpu.finish();
        let time = start.elapsed().saturating_sub(frame.build_time.get());

        if audit != Audit::Skip {
            self.calls.set_frame(report, settings.camera != self.setup.camera);
        }
        let driver_result = gpu.check();
        if let Some(failure) = debugger.borrow_mut().failure.take() {
            return Err(failure);
        }
        result?;
        driver_result?;
        Ok(Drawn { warnings: frame.warnings.take(), time, ..Drawn::default() })
    }
}

/// Turns a panic in a scene's code into an error, so that the window stays open.
fn without_panic<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    let result = catch_unwind(AssertUnwindSafe(work));
    result.unwrap_or_else(|_| Err(anyhow!("the scene's Rust panicked. The terminal has the line.")))
}

/// Fails for a switch that the scene lacks. Returns a note on each other choice that does nothing.
pub(crate) fn review_choices(settings: &Settings) -> Result<Vec<String>> {
    let mut notes = Vec::new();
    let mut blocked: BTreeMap<&String, Vec<&str>> = BTreeMap::new();
    for ((flag, name), value) in &settings.chosen {
        let is_on = *value == Value::of_bool(true);
        match (flag, settings.find(*flag, name)) {
            (Flag::OnOff, Some(Parameter { obstacle: Some(reason), .. })) if is_on => {
                blocked.entry(reason).or_default().push(name);
            }
            (Flag::OnOff, None) => {
                let switches = settings.parameters.iter().filter(|one| one.flag == Flag::OnOff);
                let names: Vec<&str> = switches.map(|one| one.name.as_str()).collect();
                let known = if names.is_empty() {
                    "This scene has none".into()
                } else {
                    format!("The switches are {}", names.join(", "))
                };
                let flag = if is_on { "--on" } else { "--off" };
                return Err(wrong_usage(format!("{flag}: there is no switch '{name}'. {known}.")));
            }
            (Flag::Own, None) => {
                notes.push(format!("--{name} does nothing with this scene and these shaders."))
            }
            _ => {}
        }
    }
    for (reason, names) in blocked {
        notes.push(format!("{reason}, so these switches do nothing: {}", names.join(", ")));
    }
    Ok(notes)
}
