//! Examining a whole project, in which all of the application is the student's work. A person marks it,
//! so this gathers what they need: the changes, the write-up's pictures, and the student's own scenes.

mod builder;
mod cargo;
mod changes;
mod write_up;

use anyhow::Result;
use check::Work;
use check::marks::Mark;
use kit::cli::paint::{Painted, View};
use project::layout::{SCENES, SHADERS};
use project::{layout, some_of, start_of};
use serde::{Deserialize, Serialize};

pub use builder::{Builder, NotBuilt, Program};
pub use changes::{Change, Original};
pub use write_up::for_page;

use super::exam::Picture;
use super::pictures::own_view;

const MOST_VIEWS: usize = 8;
const SIZE: &str = "640x360";

/// What the marking page shows of it.
#[derive(Serialize, Deserialize)]
pub struct WholeProject {
    pub changes: Vec<Change>,
    /// Those that the write-up names.
    pub pictures: Vec<Shown>,
    /// What their own program drew, by the options that it was given. Or else why it drew nothing at all.
    pub views: Result<Vec<Shown>, String>,
}

/// A picture, or why there is none.
#[derive(Serialize, Deserialize)]
pub struct Shown {
    pub name: String,
    pub picture: Result<Picture, String>,
}

/// How the build went.
#[derive(Clone, Serialize, Deserialize)]
pub struct Build {
    pub compiles: Mark,
    /// Whether it may go better with `--trust-code`, or on another run.
    pub needs_trust: bool,
    pub may_change: bool,
}

impl WholeProject {
    pub fn examine(
        builder: &Builder<'_>,
        work: &Work,
        original: &Original<'_>,
        write_up_file: &str,
    ) -> Result<(WholeProject, Build)> {
        let (changes, write_up) =
            (original.changes_in(work, write_up_file), work.text(write_up_file));
        let pictures = write_up::pictures_in(&write_up, work);
        let program = builder.build(work)?;
        let needs_trust = matches!(program, Err(NotBuilt::NeedsTrust(_)));
        let may_change = matches!(program, Err(NotBuilt::NotTried(_)));

        let (views, compiles) = match program {
            Ok(program) => draw(&program, views_of(&write_up, &changes, work), work)?,
            Err(NotBuilt::Refused(why)) => (Err(why.clone()), Mark::nothing(why)),
            Err(
                NotBuilt::NeedsTrust(why) | NotBuilt::Incomplete(why) | NotBuilt::NotTried(why),
            ) => (Err(why.clone()), Mark::suggested(1.0, why)),
        };
        Ok((WholeProject { changes, pictures, views }, Build { compiles, needs_trust, may_change }))
    }
}

/// Lists the options of each view to draw: the write-up's, and one for each other scene that the student has changed.
fn views_of(write_up: &str, changes: &[Change], work: &Work) -> Vec<String> {
    let mut views = write_up::views_in(write_up);
    for path in work.files.keys() {
        let Some(stem) = layout::inside(path, SCENES).and_then(|name| name.strip_suffix(".rs"))
        else {
            continue;
        };
        let code = work.text(path);
        let affects_it = |change: &Change| {
            let shader = layout::inside(&change.path, SHADERS);
            change.path == *path || shader.is_some_and(|name| code.contains(&format!("{name:?}")))
        };
        // As in build.rs, `mine copy.rs` is no scene, and nor is a module with no `open`.
        let is_scene = !stem.contains([' ', '.', '/']) && code.contains("\npub fn open(");
        let flags = format!("--scene {}", stem.replace('_', "-"));
        let is_listed = views.iter().any(|view| format!("{view} ").contains(&format!("{flags} ")));
        if is_scene && !is_listed && changes.iter().any(affects_it) {
            views.push(flags);
        }
    }
    views
}

/// Draws the views with these options, and marks whether their shaders compile.
fn draw(
    program: &Program<'_>,
    mut options: Vec<String>,
    work: &Work,
) -> Result<(Result<Vec<Shown>, String>, Mark)> {
    if options.is_empty() {
        let why = "The Rust compiles, but no scene was drawn: none has been changed, and the write-up names none.";
        return Ok((Err(why.into()), Mark::suggested(1.0, why.into())));
    }
    let left_out = options.split_off(options.len().min(MOST_VIEWS));
    let views: Vec<View> = options.iter().map(|flags| own_view(flags, SIZE)).collect();

    let (mut shown, mut faults, mut share) = (Vec::new(), Vec::new(), 1.0);
    for (name, painted) in options.into_iter().zip(program.draw(&views)?) {
        if matches!(painted, Painted::ShaderErrors(_)) {
            share = 0.0;
        }
        let picture = match painted {
            // Their program may have printed anything, so it is decoded before a browser gets it.
            Painted::Jpeg(file) => for_page(&name, &file).map_err(|error| error.to_string()),
            Painted::ShaderErrors(why) | Painted::Failed(why) => {
                Err(start_of(why.trim(), 2000).to_owned())
            }
        };
        // Several views often fail in one way.
        if let Err(why) = &picture
            && !faults.iter().any(|fault: &String| fault.ends_with(why))
        {
            faults.push(format!("{name} was not drawn.\n{why}"));
        }
        shown.push(Shown { name, picture });
    }
    if !left_out.is_empty() {
        shown.push(Shown {
            name: some_of(&left_out),
            picture: Err(format!("Only the first {MOST_VIEWS} views are drawn.")),
        });
    }
    if !faults.is_empty() {
        faults.extend(work.refusals().into_iter().take(MOST_VIEWS));
    }
    if faults
        .iter()
        .any(|fault| ["denied", "not permitted"].iter().any(|words| fault.contains(words)))
    {
        faults.push(
            "The grader's sandbox lets a program read only its own project, and write nothing."
                .into(),
        );
    }
    // The grader's driver or its sandbox may be to blame, so a person decides.
    let mark =
        if faults.is_empty() { Mark::FULL } else { Mark::suggested(share, faults.join("\n")) };
    Ok((Ok(shown), mark))
}
