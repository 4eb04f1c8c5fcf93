//! Running glapp in a scratch folder, and reading what it draws.

#[cfg(target_os = "linux")]
pub mod browser;
pub mod class;
pub mod field;
pub mod sheets;
pub mod term;
#[cfg(target_os = "linux")]
pub mod xvfb;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use glam::DVec3;

pub const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

/// A scratch folder, which is the current folder of every command run in it.
pub struct Desk {
    folder: tempfile::TempDir,
    pub env: Vec<(&'static str, String)>,
}

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    pub fn of(command: &mut Command) -> Ran {
        let output = command.output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let status = output.status.code().expect("killed by a signal");
        // Mesa prints this among the results under scripts/test-drivers.
        let out = text(&output.stdout)
            .replace("Warning: extension 'GL_KHR_debug' cannot be disabled\n", "");
        Ran { status, out, err: text(&output.stderr) }
    }

    #[track_caller]
    pub fn ok(self) -> Ran {
        assert_eq!(self.status, 0, "{}{}", self.out, self.err);
        self
    }

    /// It exited with `status`, did not panic, and said each of `words` on standard error.
    #[track_caller]
    pub fn fails(self, status: i32, words: &[&str]) -> Ran {
        assert_eq!(self.status, status, "{}{}", self.out, self.err);
        assert!(!self.err.contains("panicked"), "{}", self.err);
        assert_says(&self.err, words);
        self
    }
}

#[track_caller]
pub fn assert_says(text: &str, words: &[&str]) {
    for word in words {
        assert!(text.contains(word), "no {word:?} in:\n{text}");
    }
}

impl Desk {
    pub fn new() -> Desk {
        // The space and the accent put every test's paths through them.
        let folder = tempfile::Builder::new().prefix("glapp é ").tempdir().unwrap();
        Desk { folder, env: vec![] }
    }

    /// With a copy of the project's shaders, for `--shaders shaders`.
    pub fn with_shaders() -> Desk {
        let desk = Desk::new();
        desk.copy_in("shaders");
        desk
    }

    pub fn with_env(mut self, name: &'static str, value: &str) -> Desk {
        self.env.push((name, value.into()));
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    #[track_caller]
    pub fn edit(&self, name: &str, old: &str, new: &str) {
        let text = self.text(name);
        assert!(text.contains(old), "no {old:?} in {name}");
        self.write(name, text.replace(old, new));
    }

    /// Copies one of the project's folders here.
    pub fn copy_in(&self, folder: &str) {
        copy_folder(&Path::new(PROJECT).join(folder), &self.path(folder));
    }

    pub fn program(&self, program: impl AsRef<Path>, arguments: &str) -> Command {
        let mut command = Command::new(program.as_ref());
        command.args(arguments.split_whitespace()).current_dir(self.folder.path());
        for role in ["AUTHOR", "COMMITTER"] {
            command.env(format!("GIT_{role}_NAME"), "student-01");
            command.env(format!("GIT_{role}_EMAIL"), "student-01@example.invalid");
        }
        command.env("GIT_CONFIG_GLOBAL", format!("{PROJECT}/tests/glapp/support/git-settings"));
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").envs(self.env.clone());
        command
    }

    pub fn command(&self, arguments: &str) -> Command {
        self.program(env!("CARGO_BIN_EXE_glapp"), arguments)
    }

    pub fn run(&self, arguments: &str) -> Ran {
        Ran::of(&mut self.command(arguments))
    }

    /// Raw floats, 160x120 unless the options give a size.
    #[track_caller]
    pub fn floats(&self, options: &str) -> Floats {
        self.render("out.pfm", options);
        self.read_floats("out.pfm")
    }

    pub fn read_floats(&self, name: &str) -> Floats {
        let file = self.read(name);
        let mut parts = file.splitn(4, |&byte| byte == b'\n');
        assert_eq!(parts.next().unwrap(), b"PF");
        let size = str::from_utf8(parts.next().unwrap()).unwrap();
        assert_eq!(parts.next().unwrap(), b"-1.0");
        let values = parts.next().unwrap().as_chunks().0.iter();
        let values: Vec<f64> = values.map(|&bytes| f32::from_le_bytes(bytes).into()).collect();
        let width = size.split(' ').next().unwrap().parse().unwrap();
        Floats { width, pixels: values.chunks(3).map(DVec3::from_slice).collect() }
    }

    #[track_caller]
    pub fn picture(&self, options: &str) -> image::RgbImage {
        self.render("out.png", options);
        self.image("out.png")
    }

    pub fn image(&self, name: &str) -> image::RgbImage {
        image::open(self.path(name)).unwrap().into_rgb8()
    }

    #[track_caller]
    fn render(&self, file: &str, options: &str) {
        let size = if options.contains("--size") { "" } else { "--size 160x120" };
        self.run(&format!("render -o {file} {size} {options}")).ok();
    }
}

pub fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        if entry.path().is_dir() {
            copy_folder(&entry.path(), &to.join(entry.file_name()));
        } else {
            fs::write(to.join(entry.file_name()), fs::read(entry.path()).unwrap()).unwrap();
        }
    }
}

/// A .pfm, bottom row first.
pub struct Floats {
    pub width: usize,
    pub pixels: Vec<DVec3>,
}

impl Floats {
    /// The pixels that something was drawn on.
    pub fn drawn(&self) -> impl Iterator<Item = DVec3> {
        self.pairs(self).map(|(pixel, _)| pixel)
    }

    /// Each drawn pixel with the same pixel of `other`. There must be enough to mean something.
    pub fn pairs(&self, other: &Floats) -> impl Iterator<Item = (DVec3, DVec3)> + use<> {
        let pairs = self.pixels.iter().copied().zip(other.pixels.iter().copied());
        let pairs: Vec<_> = pairs.filter(|(pixel, _)| *pixel != DVec3::ZERO).collect();
        assert!(pairs.len() > 200, "only {} pixels were drawn", pairs.len());
        pairs.into_iter()
    }

    pub fn at(&self, x: usize, y: usize) -> DVec3 {
        self.pixels[y * self.width + x]
    }
}

/// At least the share `share` of `errors` are within `limit`. NaN never is.
#[track_caller]
pub fn assert_within(what: &str, errors: impl Iterator<Item = f64>, share: f64, limit: f64) {
    let mut errors: Vec<f64> = errors.map(f64::abs).collect();
    errors.sort_by(f64::total_cmp);
    let error = errors[((errors.len() - 1) as f64 * share).ceil() as usize];
    assert!(
        error <= limit,
        "{what}: {error} at share {share} of {}; the limit is {limit}",
        errors.len()
    );
}

/// An eye at `distance` from the origin, `degrees` from straight above, and the options that look
/// at the plane from there.
pub fn plane_from(degrees: f64, heading: f64, distance: f64) -> (DVec3, String) {
    let (tilt, heading) = (degrees.to_radians(), heading.to_radians());
    let eye =
        distance * DVec3::new(tilt.sin() * heading.cos(), tilt.sin() * heading.sin(), tilt.cos());
    let fov = 2.0 * (0.6 * tilt.cos().max(0.2) / distance).atan().to_degrees();
    (eye, format!("--scene plane --eye {},{},{} --at 0,0,0 --fov {fov}", eye.x, eye.y, eye.z))
}
