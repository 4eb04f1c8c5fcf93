//! The name of every folder and special file in a project. No other Rust spells them out.
//!
//! A path here starts at the top of the project, and has `/` between its parts on every system.

/// The GLSL. Each task has one file here.
pub const SHADERS: &str = "shaders";
/// The GLSL that the tasks build on.
pub const SHADER_FRAMEWORK: &str = "shaders/framework";
/// The student's own shader: its name in [`SHADERS`], and its path.
pub const PLAY_SHADER: &str = "play.glsl";
pub const PLAY_FILE: &str = "shaders/play.glsl";
/// The application.
pub const RUST: &str = "src";
pub const RUST_MAIN: &str = "src/main.rs";
/// One file for each scene.
pub const SCENES: &str = "src/scenes";
/// The libraries.
pub const CRATES: &str = "crates";
/// What a student may change as they like. Only a whole project grades it.
pub const OWN_FILES: &[&str] =
    &[PLAY_FILE, "src/scenes/mine.rs", "shaders/mine.vert", "shaders/mine.frag"];
/// The Rust that students edit.
pub const RUST_TASKS: &str = "src/assignment";
/// The maps.
pub const DATA: &str = "data";
/// The course's three maps in [`DATA`], and the one that has the last two packed together.
pub const COLOR_FILE: &str = "pebbles.ppm";
pub const NORMAL_FILE: &str = "pebbles-norm.ppm";
pub const HEIGHT_FILE: &str = "pebbles-bump.ppm";
pub const PACKED_FILE: &str = "pebbles-norm-bump.pam";

/// A folder for each assignment, with these two files.
pub const ASSIGNMENTS: &str = "assignments";
pub const ASSIGNMENT_FILE: &str = "assignment.toml";
pub const HANDOUT_FILE: &str = "HANDOUT.md";

/// The probes that are written by hand, and what all probes are built from.
pub const CHECKS: &str = "checks";
/// What each probe gave for the solution and for the known mistakes.
pub const ANSWERS: &str = "checks/answers";
/// A file here takes the place of the shader or the Rust task of the same name, in other tasks' probes.
pub const STAND_INS: &str = "checks/stand-ins";
/// The edits that bring a student's file from an earlier release up to date.
pub const UPGRADE_FILE: &str = "checks/upgrade.toml";
/// In a starter, the stubs of the tasks that are still to come.
pub const WITHHELD_STUBS: &str = "checks/withheld.json";
/// In a starter, the framework and the probes as they were handed out.
pub const ORIGINALS: &str = "checks/originals.json";
/// The other stage of a GLSL probe's program.
pub const PROBE_VERTEX_STAGE: &str = "checks/probe.vert";
pub const PROBE_FRAGMENT_STAGE: &str = "checks/probe.frag";
/// What the framework's uniforms hold in a probe.
pub const PROBE_UNIFORMS: &str = "checks/uniforms.toml";
/// What GLSL probes are built from.
pub const GLSL_PROBE_SUPPORT: &[&str] = &[
    PROBE_VERTEX_STAGE,
    PROBE_FRAGMENT_STAGE,
    PROBE_UNIFORMS,
    "checks/bare.glsl",
    "checks/inputs.glsl",
    "checks/kinds.glsl",
    "checks/main.glsl",
    "checks/probe.glsl",
    "checks/reads.glsl",
    "checks/showing.glsl",
    "checks/tessellation.glsl",
    "checks/vertex-probe.glsl",
];
pub const RUST_PROBE_BASE: &str = "checks/probe.rs";
/// What Rust probes are built from.
pub const RUST_PROBE_SUPPORT: &[&str] = &[RUST_PROBE_BASE, "checks/kinds.rs", "checks/stage.rs"];

/// Each task's known mistakes and legal alternatives. Only the master has it.
pub const INSTRUCTOR: &str = "instructor";
/// What is in here goes to the top of a starter.
pub const STARTER_EXTRAS: &str = "instructor/starter";
/// The parts that handouts share.
pub const HANDOUT_PARTS: &str = "instructor/handout";
/// The scripts of an autograder's bundle, with a folder for each service.
pub const AUTOGRADER_SCRIPTS: &str = "instructor/autograder";
/// The GitHub Actions workflow that a starter may carry.
pub const WORKFLOW_SOURCE: &str = "instructor/workflow.yml";

/// What `bench` measures, with the shaders of its baseline.
pub const BENCH: &str = "instructor/bench";
/// How a report draws the pictures of an assignment that does not say.
pub const USUAL_PICTURE_FILE: &str = "instructor/usual-picture.toml";

pub const CARGO_FILE: &str = "Cargo.toml";
pub const LOCK_FILE: &str = "Cargo.lock";
/// Where cargo builds.
pub const TARGET: &str = "target";
pub const BUILD_SCRIPT: &str = "build.rs";
pub const COURSE_FILE: &str = "course.toml";
/// In a starter, this lists the framework's files.
pub const MANIFEST_FILE: &str = "starter.json";
/// In the master, what `hand-out` has pushed so far.
pub const HANDED_OUT_FILE: &str = "handed-out.json";
/// Where a student's file is saved before an update, or `take`, replaces it.
pub const SAVED_EDITS: &str = "saved-edits";
/// In a starter, the solutions of earlier assignments.
pub const GIVEN: &str = "given";
/// In a starter, the stubs and the blank write-ups that were changed after the student got them.
pub const CONTRACTS: &str = "contracts";
/// At the top of a student's repository, the marks that were handed back.
pub const FEEDBACK: &str = "feedback";
/// In a starter, what an editor includes when it compiles a task's file alone.
pub const EDITOR_FRAMEWORK: &str = "editor/framework.glsl";
/// In [`SHADERS`], the file that this is made from.
pub const EDITOR_SOURCE: &str = "framework/for-editors.glsl";
/// In a starter, the settings of Visual Studio Code. They are the student's.
pub const EDITOR_SETTINGS: &str = ".vscode";
/// The depth that a student has chosen.
pub const OWN_LOOK_FILE: &str = "my-look.toml";

/// All that a project is built and checked from.
pub const CONTENTS: &[&str] = &[
    BUILD_SCRIPT,
    LOCK_FILE,
    CARGO_FILE,
    "LICENSE-APACHE",
    "LICENSE-MIT",
    COURSE_FILE,
    "rustfmt.toml",
    ASSIGNMENTS,
    CHECKS,
    CRATES,
    DATA,
    INSTRUCTOR,
    SHADERS,
    RUST,
];

/// What else `glapp master` writes, besides each assignment's sample write-up.
pub const MASTER_EXTRAS: &[&str] =
    &[".gitattributes", ".gitignore", "CHANGELOG.md", "README.md", "docs"];

/// The folders in which students work.
pub const WORK: &[&str] = &[SHADERS, RUST_TASKS, DATA];

/// The code that an autograder's bundle has, and a starter has not.
pub const GRADER: &[&str] = &["crates/grader"];

/// What never leaves the master.
const SECRET: &[&str] = &[INSTRUCTOR, "crates/staff", "crates/embedded"];

/// A folder is a project if it has two of these. Any folder might have one by chance, and a
/// project that has lost some files must still count.
pub const LANDMARKS: &[&str] = &[COURSE_FILE, MANIFEST_FILE, ANSWERS, SHADER_FRAMEWORK, RUST_TASKS];

pub fn is_secret(path: &str) -> bool {
    is_under_any(path, SECRET) || is_under_any(path, GRADER)
}

/// Tells whether `path` is part of the libraries or of the probes.
pub fn is_library(path: &str) -> bool {
    is_under_any(path, &[CRATES, CHECKS])
}

/// Tells whether `path` lies in the application, which students may change.
pub fn is_application(path: &str) -> bool {
    is_under_any(path, &[RUST, SHADERS, CARGO_FILE, LOCK_FILE, BUILD_SCRIPT])
}

/// Tells whether a file's name is hidden, or that of an editor's backup.
pub fn is_litter(name: &str) -> bool {
    name.starts_with(['.', '#']) || name.ends_with('~')
}

pub fn join(folder: &str, name: &str) -> String {
    format!("{folder}/{name}")
}

/// Returns where a starter has the new text of a student's file, if the course has changed it since.
pub fn contract_of(path: &str) -> String {
    join(CONTRACTS, path.rsplit('/').next().unwrap_or_default())
}

/// Returns the rest of `path`, if it is inside `folder`.
pub fn inside<'a>(path: &'a str, folder: &str) -> Option<&'a str> {
    path.strip_prefix(folder)?.strip_prefix('/')
}

/// Tells whether `path` is `place` itself, or inside it. Everything is inside the empty place.
pub fn is_under(path: &str, place: &str) -> bool {
    place.is_empty() || path == place || inside(path, place).is_some()
}

pub fn is_under_any(path: &str, places: &[&str]) -> bool {
    places.iter().any(|place| is_under(path, place))
}

/// Follows `path` from the folder of `file`. Returns `None` if it leads out of the top folder.
pub fn path_beside(file: &str, path: &str) -> Option<String> {
    if path.starts_with(['/', '\\']) || path.contains(':') {
        return None;
    }
    let mut names: Vec<&str> = file.split('/').collect();
    names.pop();
    for name in path.split(['/', '\\']) {
        match name {
            "" | "." => {}
            ".." => _ = names.pop()?,
            _ => names.push(name),
        }
    }
    Some(names.join("/"))
}

/// Tells whether `path` goes straight to its file, with no `..` or the like.
pub fn is_direct(path: &str) -> bool {
    path_beside("", path).as_deref() == Some(path)
}
