//! Keeping shaders that were written for release 1 of glapp working. framework/finish.glsl does
//! the rest.

use super::source::Source;
use super::text::find_word;

/// The file that declares the tasks that the framework calls.
pub const DECLARATIONS: &str = "framework/tasks.glsl";
/// What release 1's framework included in its place.
pub const PAM_INCLUDE: &str = "\"../pam.glsl\"";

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

/// Tells whether a stage that includes `files` counts on the framework to include pam.glsl.
pub fn expects_pam(files: &[String]) -> bool {
    has(files, DECLARATIONS) && (has(files, "framework/finish.glsl") || !has(files, "pam.glsl"))
}

/// Renames the framework's newer functions and variables where the user has the same name.
pub fn give_up_names(source: &mut Source, files: &[String]) {
    let is_todays = has(files, "framework/pixel.glsl") && !has(files, "framework/finish.glsl");
    let public_names = if is_todays { &[] } else { NEW_PUBLIC_NAMES };
    for name in NEW_PRIVATE_NAMES.iter().chain(public_names) {
        if source.uses_of(name).is_empty() {
            continue;
        }
        for line in source.lines.iter_mut().filter(|line| line.users_origin().is_none()) {
            let starts: Vec<usize> = find_word(&line.code, name).collect();
            for &start in starts.iter().rev() {
                line.code.insert_str(start, "glapp_");
            }
        }
    }
}

fn has(files: &[String], name: &str) -> bool {
    files.iter().any(|file| std::path::Path::new(file).ends_with(name))
}
