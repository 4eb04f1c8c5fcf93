//! Keeping shaders that were written for release 1 of glapp working. framework/finish.glsl does
//! the rest.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, LazyLock};

use regex_lite::Regex;

use super::declarations::declaration;
use super::print;
use super::source::Source;
use super::text::{find_word, regex};
use crate::assignment::assn5::PACKED_SHADER;

/// The file that declares the tasks that the framework calls.
pub const DECLARATIONS: &str = "framework/tasks.glsl";
/// The file that includes them in the fragment stage. Release 1 had none.
pub const CALLED_TASKS: &str = "fragment-tasks.glsl";

/// Release 1's names for the readout's constant and uniforms.
pub const ALIASES: &str = "#define PROBING FOR_READOUT
#define probeQuestion readoutQuestion
#define probeRead readoutRead
";

/// The names that the framework has taken since release 1, for its own use.
const NEW_PRIVATE_NAMES: &[&str] = &[
    "READER_BINARY",
    "READER_EXACT",
    "READER_LINEAR",
    "READER_OTHER",
    "READER_SHADOW",
    "afterPlay",
    "colorShiftPerPixel",
    "colorShiftPerUv",
    "eyeRay",
    "heightsAreClamped",
    "isDoubleSided",
    "keptNumber",
    "keptPrint",
    "keptRay",
    "keptReader",
    "meshColor",
    "notePrint",
    "noteRay",
    "noteReads",
    "overUvs",
    "printAt",
    "printBits",
    "printEach",
    "printedNumbers",
    "readoutAnswer",
    "readsSoFar",
    "sideFacing",
    "withShoulder",
];
/// Those that it has taken for today's terrain.frag to call.
const NEW_PUBLIC_NAMES: &[&str] = &["exactHit", "exactShadow", "meshFrame"];
/// Those that it has taken for any shader to call.
const NEW_TOOLS: &[&str] = &[print::NAME, "remapDiverging"];

static DEFINITION: LazyLock<Regex> = LazyLock::new(|| {
    regex(r"\b(?:define|void|bool|u?int|float|[biu]?vec[234]|mat[234x]+)\s+(?<name>\w+)")
});

/// Tells whether the user has a function, a variable or a macro of that name.
pub fn is_defined_by_user(source: &Source, name: &str) -> bool {
    let lines = source.lines.iter().filter(|line| line.users_origin().is_some());
    let mut naming = lines.filter(|line| line.code.contains(name));
    naming.any(|line| DEFINITION.captures_iter(&line.code).any(|found| &found["name"] == name))
}

/// Tells whether a stage that includes `files` counts on the framework to include the packed map's
/// shader.
pub fn expects_packed(files: &[String]) -> bool {
    has(files, DECLARATIONS) && (has(files, "framework/finish.glsl") || !has(files, PACKED_SHADER))
}

/// Returns the path of [`CALLED_TASKS`], if the stage at `name` needs it and has not included it.
pub fn missing_tasks(name: &str, files: &[String]) -> Option<String> {
    let folder = files.iter().find_map(|file| file.strip_suffix(DECLARATIONS))?;
    (name.ends_with(".frag") && !has(files, CALLED_TASKS))
        .then(|| format!("{folder}{CALLED_TASKS}"))
}

/// Renames the framework's newer functions and variables where the user has the same name. That
/// goes for the newer tasks too, whose lines are `called_tasks`.
pub fn give_up_names(source: &mut Source, files: &[String], called_tasks: Range<usize>) {
    let is_todays = has(files, "framework/pixel.glsl") && !has(files, "framework/finish.glsl");
    let public_names = if is_todays { &[] } else { NEW_PUBLIC_NAMES };
    for name in NEW_PRIVATE_NAMES.iter().chain(public_names) {
        if !source.uses_of(name).is_empty() {
            rename(source, name, None);
        }
    }
    for name in NEW_TOOLS {
        if is_defined_by_user(source, name) {
            rename(source, name, None);
        }
    }

    let globals = top_level_code(source);
    let framework = source.lines.iter().filter(|line| line.users_origin().is_none());
    let declared: Vec<String> =
        framework.filter_map(|line| Some(declaration(&line.code)?.1.into())).collect();
    for name in declared {
        let defines_it = |file: &Arc<Path>| find_word(&globals[file], &name).next().is_some();
        if globals.keys().filter(|file| defines_it(file)).count() < 2 {
            continue;
        }
        // The list has release 1's tasks first, so the last to define the name is the newer task.
        let origins =
            source.lines[called_tasks.clone()].iter().filter_map(|line| line.users_origin());
        if let Some(task) = origins.map(|origin| origin.file.clone()).rfind(defines_it) {
            rename(source, &name, Some(&task));
        }
    }
}

/// Changes a name in the framework's lines, and in those of a `task`'s file.
fn rename(source: &mut Source, name: &str, task: Option<&Path>) {
    for line in &mut source.lines {
        if line.users_origin().is_none_or(|origin| Some(&*origin.file) == task) {
            let starts: Vec<usize> = find_word(&line.code, name).collect();
            for &start in starts.iter().rev() {
                line.code.insert_str(start, "glapp_");
            }
        }
    }
}

/// Returns, for each of the user's files, the code outside all brackets: where global names are.
fn top_level_code(source: &Source) -> BTreeMap<Arc<Path>, String> {
    let (mut by_file, mut depth): (BTreeMap<Arc<Path>, String>, i32) = Default::default();
    for line in &source.lines {
        let Some(origin) = line.users_origin() else { continue };
        let code = by_file.entry(origin.file.clone()).or_default();
        for letter in line.code.chars().chain([' ']) {
            depth += i32::from("({".contains(letter)) - i32::from(")}".contains(letter));
            code.push(if depth == 0 { letter } else { ' ' });
        }
    }
    by_file
}

fn has(files: &[String], name: &str) -> bool {
    files.iter().any(|file| Path::new(file).ends_with(name))
}
