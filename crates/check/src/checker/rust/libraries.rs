//! The crates that a task may use: glow and glam. They are compiled once for each version of rustc, from
//! source that is inside this program, and kept in the user's cache folder.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result, anyhow, ensure};
use project::{TempFolder, files};

/// A hash of the source, and each file's path and bytes. build.rs writes this.
static SOURCE: (u64, &[(&str, &[u8])]) = include!(concat!(env!("OUT_DIR"), "/libraries.rs"));

/// Each crate's name, and rustc's options for it. `glow` is crates/glow, and `real` is the one that it wraps.
const REAL: (&str, &str) = ("real", "--edition=2021");
const GLOW: (&str, &str) = ("glow", "--edition=2024 --extern=real=libreal.rlib");
const GLAM: (&str, &str) = (
    "glam",
    r#"--edition=2024 --cfg=feature="std" --cfg=feature="f64" --cfg=feature="i32" --cfg=feature="u32""#,
);

/// What lets rustc find them, once they are in its current folder.
pub const OPTIONS: [&str; 3] =
    ["--extern=glow=libglow.rlib", "--extern=glam=libglam.rlib", "-Ldependency=."];

enum Home {
    Cache(PathBuf),
    /// For a user who has no cache folder to write in.
    ThisRun(TempFolder),
}

/// Puts the compiled crates in `folder`. So a compiler in a sandbox needs to read no other.
pub fn put_in(folder: &Path, rustc: &Path) -> Result<()> {
    static HOME: Mutex<Option<Home>> = Mutex::new(None);
    let mut home = HOME.lock().unwrap_or_else(PoisonError::into_inner);
    let built = match home.take() {
        Some(known) if known.path().exists() => known,
        _ => Home::prepare(rustc).context("cannot compile glow and glam for the Rust tasks")?,
    };
    let built = home.insert(built).path();
    for (name, _) in [REAL, GLOW, GLAM] {
        files::link_or_copy(&built.join(file_of(name)), &folder.join(file_of(name)))?;
    }
    Ok(())
}

impl Home {
    fn path(&self) -> &Path {
        match self {
            Home::Cache(path) => path,
            Home::ThisRun(folder) => folder.path(),
        }
    }

    fn prepare(rustc: &Path) -> Result<Home> {
        let mut hasher = DefaultHasher::new();
        (SOURCE.0, [REAL, GLOW, GLAM], Command::new(rustc).arg("-vV").output()?.stdout)
            .hash(&mut hasher);
        let cache =
            std::env::var_os("XDG_CACHE_HOME").filter(|path| !path.is_empty()).map(PathBuf::from);
        let cache = cache.or_else(|| Some(std::env::home_dir()?.join(".cache")));
        let folder =
            cache.map(|cache| cache.join("glapp").join(format!("{:016x}", hasher.finish())));

        // While one glapp compiles them, any other waits for this lock.
        let lock = folder.as_ref().and_then(|folder| {
            fs::create_dir_all(folder).ok()?;
            File::create(folder.join("lock")).ok().filter(|file| file.lock().is_ok())
        });
        let home = match folder.filter(|_| lock.is_some()) {
            Some(folder) => Home::Cache(folder),
            None => Home::ThisRun(TempFolder::new()?),
        };
        if ![REAL, GLOW, GLAM].iter().all(|(name, _)| home.path().join(file_of(name)).exists()) {
            build(rustc, home.path())?;
        }
        Ok(home)
    }
}

fn build(rustc: &Path, home: &Path) -> Result<()> {
    let scratch = TempFolder::new()?;
    for (path, bytes) in SOURCE.1 {
        files::write(&scratch.path().join(path), bytes)?;
    }
    let compile = |(name, options): (&str, &str)| {
        let mut command = Command::new(rustc);
        command.current_dir(scratch.path()).args(options.split(' '));
        command.args([
            "--crate-type=rlib",
            "--cap-lints=allow",
            "-Cembed-bitcode=no",
            "-Cdebug-assertions=off",
        ]);
        let compiled = command.args(["--crate-name", name, &format!("{name}/lib.rs")]).output()?;
        ensure!(compiled.status.success(), "{}", String::from_utf8_lossy(&compiled.stderr));
        Ok(())
    };
    std::thread::scope(|scope| {
        let glam = scope.spawn(|| compile(GLAM));
        compile(REAL).and_then(|()| compile(GLOW))?;
        glam.join().map_err(|_| anyhow!("a thread panicked"))?
    })?;
    for (name, _) in [REAL, GLOW, GLAM] {
        files::write(
            &home.join(file_of(name)),
            &files::read(&scratch.path().join(file_of(name)))?,
        )?;
    }
    Ok(())
}

fn file_of(name: &str) -> String {
    format!("lib{name}.rlib")
}
