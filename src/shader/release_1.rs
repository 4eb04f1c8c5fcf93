//! Keeping shaders that were written for release 1 of glapp working. framework/finish.glsl does
//! the rest.

use std::ops::Range;

use super::declarations::declaration;
use super::source::{Line, Source};
use super::text::find_word;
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
    "eyeRay",
    "keptRay",
    "keptReader",
    "noteRay",
    "noteReads",
    "readoutAnswer",
    "readsSoFar",
];
/// Those that it has taken for today's terrain.frag to call.
const NEW_PUBLIC_NAMES: &[&str] = &["exactHit", "exactShadow", "meshFrame"];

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
            rename(source, name, 0..0);
        }
    }

    let of_tasks = top_level(&source.lines[called_tasks.clone()]);
    let of_user = top_level(&source.lines[..called_tasks.start])
        + &top_level(&source.lines[called_tasks.end..]);
    let framework = source.lines.iter().filter(|line| line.users_origin().is_none());
    let declared: Vec<String> =
        framework.filter_map(|line| Some(declaration(&line.code)?.1.into())).collect();
    for name in declared {
        if [&of_tasks, &of_user].iter().all(|code| find_word(code, &name).next().is_some()) {
            rename(source, &name, called_tasks.clone());
        }
    }
}

/// Changes a name in the framework's lines, and in the lines `also`.
fn rename(source: &mut Source, name: &str, also: Range<usize>) {
    for (index, line) in source.lines.iter_mut().enumerate() {
        if line.users_origin().is_none() || also.contains(&index) {
            let starts: Vec<usize> = find_word(&line.code, name).collect();
            for &start in starts.iter().rev() {
                line.code.insert_str(start, "glapp_");
            }
        }
    }
}

/// Returns the user's code that is outside all brackets, which is where global names are declared.
fn top_level(lines: &[Line]) -> String {
    let (mut code, mut depth) = (String::new(), 0);
    let users = lines.iter().filter(|line| line.users_origin().is_some());
    for letter in users.flat_map(|line| line.code.chars().chain([' '])) {
        depth += i32::from("({".contains(letter)) - i32::from(")}".contains(letter));
        code.push(if depth == 0 { letter } else { ' ' });
    }
    code
}

fn has(files: &[String], name: &str) -> bool {
    files.iter().any(|file| std::path::Path::new(file).ends_with(name))
}
