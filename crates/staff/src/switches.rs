//! Refusing a course whose switches cannot work. Only the master is held to this.

use anyhow::{Result, ensure};
use kit::Application;
use project::term::load::ensure_distinct;
use project::term::switch::Switch;

use crate::master::Master;

/// The letters that the window takes for itself.
const TAKEN_KEYS: &str = "WASDRC";

pub fn ensure_they_work(master: &Master, application: &Application) -> Result<()> {
    let term = &master.course.term;
    let mut names: Vec<String> = term.switches().into_iter().map(|switch| switch.name).collect();
    for program in master.programs() {
        let mut switches: Vec<Switch> =
            program.switches.into_iter().map(|(switch, _)| switch).collect();
        names.extend(switches.iter().map(|switch| switch.name.clone()));
        if program.declares_switches {
            switches.extend(term.switches());
            ensure_distinct("the switch", switches.iter().map(|switch| &switch.name))?;
            ensure_distinct("the constant", switches.iter().map(|switch| &switch.constant))?;
            ensure_distinct_keys(&switches, application)?;
        }
    }
    for assignment in term.all() {
        let pictured = assignment.pictures.iter().flat_map(|picture| &picture.on);
        for name in assignment.brings.iter().chain(pictured) {
            let known = names.join(", ");
            ensure!(
                names.contains(name),
                "{}: there is no switch '{name}'. The switches are {known}.",
                assignment.name
            );
        }
    }
    Ok(())
}

fn ensure_distinct_keys(switches: &[Switch], application: &Application) -> Result<()> {
    let mut taken = TAKEN_KEYS.to_owned();
    taken.extend(application.flags.iter().filter_map(|parameter| parameter.key));
    let mut keys: Vec<(char, &str)> = application.keys.clone();
    keys.extend(switches.iter().filter_map(|switch| Some((switch.key?, switch.name.as_str()))));
    for (key, name) in keys {
        let key = key.to_ascii_uppercase();
        ensure!(
            !taken.contains(key),
            "the switch `{name}` cannot have the key {key}. Choose none of {taken}."
        );
        taken.push(key);
    }
    Ok(())
}
