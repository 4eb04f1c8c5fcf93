//! One version of a scene's shaders, and the programs that have been built from it so far.

use std::cell::{Cell, RefCell};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Context, Result, ensure};
use assets::image::Channel::{A, B, G, R};
use assets::material::recipe::Location;
use assets::{Average, Kind, mipmap};
use gl::build::{self, Built};
use gl::{Gpu, Program, Sampling, Texture};
use glsl::marks::Mark;
use glsl::notes::{self, Notes};
use glsl::{Diagnostic, Diagnostics, Reader, Shaders, Source, Stage, tools};
use project::layout::{DATA, SHADERS};
use project::{SoFar, layout};

use crate::{Settings, Setup};

/// Dragging a constant's slider through its range must not keep a program for every value.
const MOST_PROGRAMS: usize = 32;

/// A shader that declares this macro gets 1 in it during a readout.
const FOR_READOUT: &str = "FOR_READOUT";

/// Takes the place of every fragment stage, while the real ones have never compiled.
const GREY: &str =
    "#version 330 core\nout vec4 fragColor;\nvoid main() { fragColor = vec4(0.5, 0.5, 0.5, 1.0); }";

/// The files of one program's stages.
#[derive(Clone, PartialEq)]
pub struct ProgramFiles(pub(crate) Rc<[String]>);

/// What a frame is drawn for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Picture,
    /// A picture in which `show()` paints its values.
    Showing,
    Readout,
}

/// A program that has been built, and what the debugger must know of it.
pub struct Ready {
    pub built: Built,
    pub shaders: Rc<Shaders>,
    pub purpose: Purpose,
    /// If it is for a readout, which outputs hold what it printed.
    pub notes: Option<Notes>,
    /// How many more of its draws are first tried on a tiny picture, to find an endless loop cheaply.
    pub trials_left: Cell<u8>,
    pub has_drawn: Cell<bool>,
    /// The error, once a loop of it has had to be stopped. It is then never used again.
    pub endless_loop: RefCell<Option<Diagnostic>>,
}

/// All that makes one program differ from another.
#[derive(PartialEq)]
struct Variant {
    files: ProgramFiles,
    constants: Vec<(String, String)>,
    purpose: Purpose,
}

/// Failures are kept too, so that a broken shader is not compiled again for every frame.
type Attempt = Result<Rc<Ready>, Diagnostics>;

pub struct ShaderVersion {
    gpu: Gpu,
    programs: Vec<(ProgramFiles, Rc<Shaders>)>,
    /// Those that `// texture FILE` asks for, by their samplers.
    textures: Vec<(String, Texture)>,
    /// The newest last.
    built: RefCell<Vec<(Variant, Attempt)>>,
}

impl ShaderVersion {
    /// Reads the scene's shaders, and compiles nothing yet. The path of each file that it looks
    /// for, found or not, is added to `wanted`.
    pub fn read(
        setup: &Setup,
        is_playing: bool,
        wanted: &mut Vec<PathBuf>,
    ) -> Result<ShaderVersion, Diagnostics> {
        let Setup { gpu, course, .. } = setup;
        let mut reader = Reader { is_playing, ..Reader::new(&setup.shaders, &course.switches) };
        let read: Result<Vec<Shaders>, Diagnostics> =
            setup.programs.iter().map(|files| reader.program(&files.0)).collect();
        wanted.append(&mut reader.wanted);

        let mut programs = Vec::new();
        let mut textures: Vec<(String, Texture)> = Vec::new();
        for (files, mut shaders) in setup.programs.iter().zip(read?) {
            for uniform in &shaders.uniforms {
                let Some(Mark::Texture { file, is_data }) = &uniform.mark else { continue };
                // Graded code must not come to depend on a file that the grader does not load.
                let is_graded = !is_playing && is_task(&uniform.origin.file, course);
                if is_graded || textures.iter().any(|(name, _)| *name == uniform.name) {
                    continue;
                }
                wanted.extend(project::data().on_disk(file));
                match load_texture(gpu, file, *is_data) {
                    Ok(texture) => textures.push((uniform.name.clone(), texture)),
                    Err(error) => shaders.warnings.push(uniform.warning(format!("{error:#}"))),
                }
            }
            programs.push((files.clone(), shaders.into()));
        }
        Ok(ShaderVersion { gpu: gpu.clone(), programs, textures, built: RefCell::default() })
    }

    /// Reads the scene's shaders with every fragment stage painting grey. A program that cannot be read is left out.
    pub fn grey(setup: &Setup) -> ShaderVersion {
        let mut reader = Reader::new(&setup.shaders, &setup.course.switches);
        let mut read = |file: &String| match Stage::of_file(file) {
            Some(Stage::Fragment) => Ok((Stage::Fragment, Source::generated(GREY))),
            _ => reader.stage(file),
        };
        let mut programs = Vec::new();
        for files in &setup.programs {
            if let Ok(stages) = files.0.iter().map(&mut read).collect() {
                programs.push((files.clone(), Shaders::of(stages).into()));
            }
        }
        let (textures, built) = (Vec::new(), RefCell::default());
        ShaderVersion { gpu: setup.gpu.clone(), programs, textures, built }
    }

    pub fn all_shaders(&self) -> impl Iterator<Item = &Shaders> {
        self.programs.iter().map(|(_, shaders)| &**shaders)
    }

    pub fn shaders(&self, files: &ProgramFiles) -> Result<&Rc<Shaders>> {
        let found = self.programs.iter().find(|(known, _)| known == files);
        Ok(&found.with_context(|| format!("{} has not been read", files.0.join(" with ")))?.1)
    }

    pub fn can_play(&self) -> bool {
        self.all_shaders().any(|shaders| shaders.can_play)
    }

    pub fn calls_show(&self) -> bool {
        self.all_shaders().any(|shaders| shaders.tools.contains(&tools::SHOW))
    }

    /// Tells whether the user has declared a uniform, such as `time`, and left it for glapp to feed.
    pub fn asks_for(&self, name: &str) -> bool {
        let mut uniforms = self.all_shaders().flat_map(|shaders| &shaders.uniforms);
        uniforms.any(|uniform| uniform.name == name && uniform.mark.is_none())
    }

    /// Returns all the code, for telling whether a save has changed any.
    pub fn bare_code(&self) -> String {
        let stages = self.all_shaders().flat_map(|shaders| &shaders.stages);
        stages.map(|(_, source)| glsl::text::bare_code(&source.text())).collect()
    }

    /// Returns a program, which is built when it is first needed. If the shaders are at fault, the error is
    /// their `Diagnostics`.
    pub fn program(
        &self,
        files: &ProgramFiles,
        settings: &Settings,
        more: &[(&str, bool)],
        purpose: Purpose,
    ) -> Result<Rc<Ready>> {
        let shaders = self.shaders(files)?;
        let takes_notes = !shaders.tools.is_empty() || !shaders.early_printers.is_empty();
        let purpose = match purpose {
            Purpose::Showing if shaders.tools.contains(&tools::SHOW) => purpose,
            Purpose::Readout if takes_notes => purpose,
            _ => Purpose::Picture,
        };
        let more = [more, &[(FOR_READOUT, purpose == Purpose::Readout)]].concat();
        let constants = constants_for(shaders, settings, &more);
        let variant = Variant { files: files.clone(), constants, purpose };

        let mut all = self.built.borrow_mut();
        let attempt = match all.iter().find(|(known, _)| *known == variant) {
            Some((_, attempt)) => attempt.clone(),
            None => {
                let attempt = match self.build(shaders, &variant) {
                    Ok(ready) => Ok(Rc::new(ready)),
                    // Any other error is the machine's, and may not happen again.
                    Err(error) => Err(error.downcast::<Diagnostics>()?),
                };
                if all.len() == MOST_PROGRAMS {
                    all.drain(..1);
                }
                all.push((variant, attempt.clone()));
                attempt
            }
        };
        let ready = attempt?;
        if let Some(error) = ready.endless_loop.borrow().clone() {
            return Err(Diagnostics::from(error).into());
        }
        Ok(ready)
    }

    fn build(&self, shaders: &Rc<Shaders>, variant: &Variant) -> Result<Ready> {
        ensure!(
            self.gpu.driver.has_tessellation || !shaders.has_tessellation(),
            "tessellation needs OpenGL 4.1, and this driver is older."
        );
        let mut stages = shaders.with_constants(&variant.constants);
        if variant.purpose == Purpose::Showing
            && let Some((Stage::Fragment, source)) = stages.last_mut()
        {
            tools::paint_shown(source);
        }
        let notes =
            (variant.purpose == Purpose::Readout).then(|| notes::take(&mut stages, shaders));
        let page = notes.as_ref().map(|notes| (notes::PAGE, notes.first_output));
        Ok(Ready {
            built: Built::guarded(&self.gpu, &stages, page.as_slice(), false)?,
            shaders: shaders.clone(),
            purpose: variant.purpose,
            notes,
            trials_left: Cell::new(4),
            has_drawn: Cell::new(false),
            endless_loop: RefCell::new(None),
        })
    }

    /// Sets the uniforms that come from glapp and from the user. The program must be active.
    pub fn feed(&self, program: &Program, settings: &Settings) {
        program.set(glsl::TIME, settings.time);
        program.set(glsl::RESOLUTION, settings.size.as_vec2());
        program.set(glsl::MOUSE, settings.mouse);
        for parameter in settings.parameters.iter() {
            if parameter.is_always_fed || settings.choice_of(parameter).is_some() {
                for (name, numbers) in parameter.as_uniforms(&settings.value(parameter)) {
                    program.set_chosen(name, &numbers);
                }
            }
        }
        for (sampler, texture) in &self.textures {
            program.set_texture(sampler, texture);
        }
    }

    /// Compiles each stage that no frame has needed yet, to find any error in it.
    pub fn review_unused(&self, settings: &Settings) -> Result<()> {
        let built = self.built.borrow();
        let mut seen: Vec<&String> =
            built.iter().flat_map(|(variant, _)| variant.files.0.iter()).collect();
        for (files, shaders) in &self.programs {
            let stages = shaders.with_constants(&constants_for(shaders, settings, &[]));
            for (file, (stage, source)) in files.0.iter().zip(stages) {
                let can_compile = self.gpu.driver.has_tessellation || !stage.is_tessellation();
                if can_compile && !seen.contains(&file) {
                    build::review(&self.gpu, stage, &source, &mut Vec::new())?;
                    seen.push(file);
                }
            }
        }
        Ok(())
    }
}

/// Lists the values of the constants that these shaders use: the parameters', and `more`.
fn constants_for(
    shaders: &Shaders,
    settings: &Settings,
    more: &[(&str, bool)],
) -> Vec<(String, String)> {
    let mut constants = Vec::new();
    for parameter in settings.parameters.iter() {
        constants.extend(parameter.as_constants(&settings.value(parameter)));
    }
    constants.extend(more.iter().map(|&(name, is_so)| (name.into(), u8::from(is_so).to_string())));
    constants.retain(|(name, _)| shaders.constants.contains(name));
    constants
}

fn is_task(file: &Path, course: &SoFar) -> bool {
    let mut names = course.task_files.iter().filter_map(|path| layout::inside(path, SHADERS));
    names.any(|name| file.ends_with(name))
}

fn load_texture(gpu: &Gpu, file: &str, is_data: bool) -> Result<Texture> {
    ensure!(layout::is_direct(file), "{file} is outside {DATA}/. Move it in.");
    let image = Location::Data(file.into()).image((!is_data).then_some(Kind::Color))?;
    let image =
        if image.has_alpha() { image.select([R, G, B, A]) } else { image.select([R, G, B]) };
    let (levels, sampling) = if is_data {
        (mipmap::chain(image.in_whole_bytes(), Average::Numbers), Sampling::Data)
    } else {
        (mipmap::chain(image.rescaled(255), Average::Light), Sampling::Srgb)
    };
    Texture::new(gpu, &levels, sampling).with_context(|| format!("cannot use {file}"))
}
