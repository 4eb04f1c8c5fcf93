//! Letting an editor compile each task's file alone. Editors run glslang, which needs a version, a
//! declaration of every name, and a `main`.

use anyhow::Result;
use glsl::heading::{EXTENSION, HIDE, INCLUDE};
use glsl::{Shaders, directive, include, tools};
use project::layout::{EDITOR_SOURCE, PLAY_FILE, SHADERS};
use project::{Folder, Switch, layout};

use crate::Master;

const REASON: &str = "// lets an editor check this file alone";

/// What each stage must have. The file's own `main`, if it has one, becomes just another function.
const ENDING: &str = "\
#if defined GL_TESSELLATION_CONTROL_SHADER
layout(vertices = 3) out;
#elif defined GL_TESSELLATION_EVALUATION_SHADER
layout(triangles) in;
#endif
#ifndef GL_TESSELLATION_EVALUATION_SHADER
#define gl_TessCoord vec3(0.0)
#endif
void main() {}
#define main mainOfThisFile
";

pub struct Editor {
    folder: Folder,
    programs: Vec<Shaders>,
    /// The files that get a heading.
    paths: Vec<String>,
    switches: Vec<Switch>,
}

impl Editor {
    pub fn new(master: &Master) -> Editor {
        let folder = Folder::in_memory(master.solution.files.clone()).inner(SHADERS);
        let term = &master.course.term;
        let paths = term.task_paths().cloned().chain([PLAY_FILE.into()]).collect();
        Editor { programs: master.programs(), folder, paths, switches: term.switches() }
    }

    /// Returns a file's text as a starter has it. Only the shaders that students write change.
    pub fn with_heading(&self, path: &str, text: String) -> String {
        let is_task = self.paths.iter().any(|known| known == path);
        let name = match layout::inside(path, SHADERS) {
            Some(name) if is_task && !name.contains('/') => name,
            _ => return text,
        };
        let heading = format!("{EXTENSION}\n{INCLUDE}  {REASON}");
        if text.starts_with("#version")
            && let Some((version, rest)) = text.split_once('\n')
        {
            return format!("{version}\n{heading}\n\n{}", with_includes_hidden(rest));
        }
        let file = self.folder.path(name);
        let is_tessellation = self.programs.iter().any(|one| one.only_tessellation_reads(&file));
        let version = if is_tessellation { 410 } else { 330 };
        format!("#version {version} core\n{heading}\n\n{text}")
    }

    /// Writes the file that each heading includes: the framework in one piece, and the tasks' names.
    pub fn framework<'a>(&self, signatures: impl Iterator<Item = &'a str>) -> Result<String> {
        let mut source = include::flatten(&self.folder, &[EDITOR_SOURCE], &mut Vec::new())?;
        source.declare_switches(&self.switches);
        // Drop the lines of any task's file that was included, since they are the solution.
        source.lines.retain(|line| line.users_origin().is_none() && !line.code.trim().is_empty());
        let framework: String =
            source.lines.iter().map(|line| format!("{}\n", line.code.trim_end())).collect();
        let tools = tools::for_editors();
        let tasks: String =
            signatures.filter(|one| *one != "void main()").map(|one| format!("{one};\n")).collect();
        Ok(format!(
            "// Only editors read this. It is made from shaders/framework/, which has the comments.\n\
             #define IN_EDITOR\n{tools}{framework}{tasks}{ENDING}"
        ))
    }
}

/// Wraps a file's own includes in a conditional that editors skip.
/// glslang refuses the `#version` of an included file, and includes a file as often as it is named.
fn with_includes_hidden(text: &str) -> String {
    let mut lines: Vec<&str> = text.lines().collect();
    let is_include = |line: &&str| matches!(directive(line), Some(("include", _)));
    if let Some(first) = lines.iter().position(is_include)
        && let Some(last) = lines.iter().rposition(is_include)
    {
        let comments =
            lines[..first].iter().rev().take_while(|line| line.starts_with("//")).count();
        lines.insert(last + 1, "#endif");
        lines.insert(first - comments, HIDE);
    }
    lines.join("\n") + "\n"
}
