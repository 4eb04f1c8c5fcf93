//! The steps of `glapp grade`: from a class's repositories to grades, feedback and a report.
//!
//! Each student goes through three steps. `collect` fetches the tag and records when it was seen.
//! `exam` runs the commit; that is slow, so what it finds is kept. `marks` lays the policy and the
//! TAs' overrides over the findings; that is instant, so every command does it again.

pub mod book;
pub mod class;
pub mod collect;
pub mod doubt;
pub mod exam;
pub mod finals;
pub mod folder;
pub mod grades;
pub mod identity;
pub mod marks;
pub mod mirror;
mod options;
pub mod pictures;
pub mod record;
pub mod report;
pub mod rubric;
pub mod settle;
pub mod sheet;
mod team;
pub mod totals;
mod upgrade;
pub mod whole;

pub use book::Book;
pub use class::Class;
pub use doubt::{Cure, Doubt, Kind};
pub use exam::{Exhibits, Findings};
pub use finals::Finals;
pub use folder::GradesFolder;
pub use grades::{Grade, State};
pub use marks::overrides::{Override, Overrides};
pub use marks::policy::{Points, Policy};
pub use marks::ruling::{Ruling, Standing};
pub use options::Options;
pub use pictures::Pictures;
pub use rubric::{Item, Rubric};
pub use sheet::roster::{Student, id_key};
pub use team::Team;
