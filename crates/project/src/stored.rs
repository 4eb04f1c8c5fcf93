//! Reading the TOML and JSON files that people keep from one release to the next.

use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::text;

/// The version of each file that glapp stores, course.toml apart, and of the JSON that it prints.
pub const FORMAT: u32 = 1;

/// Reads a TOML file that people edit. An error gives the line.
pub fn parse_toml<T: DeserializeOwned>(file: &[u8], path: &Path) -> Result<T> {
    parse_toml_up_to(FORMAT, file, path)
}

/// Does the same for a kind of file whose `newest` format is a later one.
pub fn parse_toml_up_to<T: DeserializeOwned>(newest: u32, file: &[u8], path: &Path) -> Result<T> {
    #[derive(Deserialize)]
    struct Version {
        format: Option<u32>,
    }
    // A no-break space comes with pasting from a web page. Two blanks keep the offsets as they are.
    let text = text::decode(file).replace('\u{a0}', "  ");
    let explain = |error: toml::de::Error| {
        let number = line_of(file, error.span().unwrap_or_default().start);
        let line = text.lines().nth(number - 1).unwrap_or_default();
        let message = error.message().trim().replace("f64", "a number");
        let message = message.replace("u32", "a whole number").replace("u16", "a whole number");
        anyhow!("{}:{number}: {message}, in: {line}", path.display())
    };
    let Version { format } = toml::from_str(&text).map_err(explain)?;
    check_format(format.unwrap_or(1), newest, path)?;
    toml::from_str(&text).map_err(explain)
}

/// Returns the line, from 1, of an offset into the file's decoded text.
pub fn line_of(file: &[u8], offset: usize) -> usize {
    text::decode(file).bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1
}

/// Reads a JSON file that glapp wrote.
pub fn parse_json<T: DeserializeOwned>(file: &[u8], path: &Path) -> Result<T> {
    let damaged = || format!("{} is damaged. Restore it from git or a backup", path.display());
    let value: serde_json::Value =
        serde_json::from_str(&text::decode(file)).with_context(damaged)?;
    check_format(u32::deserialize(&value["format"]).with_context(damaged)?, FORMAT, path)?;
    serde_json::from_value(value).with_context(damaged)
}

/// Writes a value as the pretty JSON that glapp stores, with a line end.
pub fn to_json(value: &impl Serialize) -> Result<Vec<u8>> {
    Ok((serde_json::to_string_pretty(value)? + "\n").into())
}

fn check_format(format: u32, newest: u32, path: &Path) -> Result<()> {
    let path = path.display();
    ensure!(format <= newest, "{path} has format {format}, from a newer glapp. Use that one.");
    Ok(())
}
