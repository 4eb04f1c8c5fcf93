//! Parsers for the flags' values. clap puts the flag and the value in front of each error.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::str::FromStr;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use glam::{UVec2, Vec2, Vec3};

use crate::asset::formats;
use crate::asset::image::MAX_SIDE;
use crate::assignment::Feature;
use crate::project::files;
use crate::scene::settings::Steps;
use crate::scene::tess::Tess;
use crate::shader::own_uniform;
use crate::words::Choice;

type Parsed<T> = Result<T, String>;

/// Makes the error for flags that are each well formed, but wrong together.
pub fn wrong_usage(message: impl std::fmt::Display) -> anyhow::Error {
    clap::Error::raw(clap::error::ErrorKind::ArgumentConflict, message).into()
}

/// Reads exactly `N` values with commas between them.
fn list<T: FromStr, const N: usize>(text: &str) -> Option<[T; N]> {
    let values: Option<Vec<T>> = text.split(',').map(|part| part.trim().parse().ok()).collect();
    values?.try_into().ok()
}

pub fn within(range: RangeInclusive<f32>) -> impl Fn(&str) -> Parsed<f32> + Clone {
    move |text| {
        let number = text.parse().ok().filter(|number| range.contains(number));
        number.ok_or(format!("give a number from {} to {}", range.start(), range.end()))
    }
}

pub fn point(text: &str) -> Parsed<Vec3> {
    let point = list(text).map(Vec3::from).filter(|point| point.length() <= 1e7);
    point.ok_or("give three numbers under a million, such as 0,-2,1.5".into())
}

pub fn direction(text: &str) -> Parsed<Vec3> {
    match point(text)? {
        direction if direction.length() > 1e-9 => Ok(direction),
        _ => Err("a direction cannot be 0,0,0. Try 0,0,1".into()),
    }
}

pub fn size(text: &str) -> Parsed<UVec2> {
    let allowed = 1..=MAX_SIDE as u32;
    match list(&text.replace(['x', 'X'], ",")) {
        Some([x, y]) if allowed.contains(&x) && allowed.contains(&y) => Ok(UVec2::new(x, y)),
        _ => Err(format!("give a width and a height from 1 to {MAX_SIDE}, such as 1280x720")),
    }
}

pub fn pixel(text: &str) -> Parsed<UVec2> {
    list(text).map(UVec2::from).ok_or("give two whole numbers, such as 640,200".into())
}

pub fn place(text: &str) -> Parsed<Vec2> {
    let place = list(text).map(Vec2::from).filter(|place| place.is_finite());
    place.ok_or("give two numbers, such as 640,200".into())
}

pub fn range(text: &str) -> Parsed<[f32; 2]> {
    let range = list::<f32, 2>(text).filter(|[a, b]| (a - b).is_normal());
    range.ok_or("give two different numbers, such as -5,5".into())
}

pub fn name_and_numbers(text: &str) -> Parsed<(String, Vec<f32>)> {
    const ADVICE: &str =
        "give a name and its numbers, such as gain=0.5, tint=1,0.8,0.6 or isOn=true";
    let (name, value) = text.split_once('=').ok_or(ADVICE)?;
    let mut numbers = Vec::new();
    for word in value.split(',') {
        numbers.push(own_uniform::number(word).ok_or(ADVICE)?);
    }
    Ok((name.to_owned(), numbers))
}

pub fn steps(text: &str) -> Parsed<Steps> {
    let most = Steps::MOST;
    match list(text) {
        Some([linear, binary]) if (1..=most.linear).contains(&linear) && binary <= most.binary => {
            Ok(Steps { linear, binary })
        }
        _ => Err(format!(
            "give 1 to {} linear steps and 0 to {} binary ones, such as 10,5",
            most.linear, most.binary
        )),
    }
}

pub fn tess(text: &str) -> Parsed<Tess> {
    match list::<f32, 4>(text) {
        Some([min, max, near, far])
            if [1.0, min, max, Tess::HIGHEST].is_sorted() && [0.0, near, far, 1e12].is_sorted() =>
        {
            Ok(Tess { min, max, near, far })
        }
        _ => Err("give 1 <= MIN <= MAX <= 64 and 0 <= NEAR <= FAR, such as 1,32,10,70".into()),
    }
}

/// Writes the help of `--on`. The course may add switches, so clap cannot list them all.
pub fn help_on_switches() -> String {
    let names: Vec<&str> = Feature::ALL.iter().map(|feature| feature.name()).collect();
    format!(
        "Switches to turn on: {}, or one that an assignment adds. texture, normal and relief start on",
        names.join(", ")
    )
}

/// Accepts the name of one of an enum's values.
pub fn choice<T: Choice>() -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(possible_values::<T>())
        .try_map(|name| named(&name).ok_or("no such name"))
}

/// `None` stands for "auto". With this name, clap does not take it for a flag that is absent.
pub type OrAuto<T> = Option<T>;

pub fn choice_or_auto<T: Choice>() -> impl TypedValueParser<Value = OrAuto<T>> {
    let names = possible_values::<T>().chain([PossibleValue::new("auto")]);
    PossibleValuesParser::new(names).map(|name| named(&name))
}

fn possible_values<T: Choice>() -> impl Iterator<Item = PossibleValue> {
    T::ALL.iter().map(|value| match value.help() {
        "" => PossibleValue::new(value.name()),
        help => PossibleValue::new(value.name()).help(help),
    })
}

fn named<T: Choice>(name: &str) -> Option<T> {
    T::ALL.iter().copied().find(|value| value.name().eq_ignore_ascii_case(name))
}

fn file_ending_in(text: &str, endings: &[&str]) -> Parsed<PathBuf> {
    let path = PathBuf::from(text);
    if endings.contains(&files::ending(&path).as_str()) {
        Ok(path)
    } else {
        Err(format!("the name must end in one of .{}", endings.join(", .")))
    }
}

pub fn image_file(text: &str) -> Parsed<PathBuf> {
    file_ending_in(text, formats::WRITABLE)
}

pub fn rgba_file(text: &str) -> Parsed<PathBuf> {
    file_ending_in(text, &["pam", "png"])
}

pub fn picture_file(text: &str) -> Parsed<PathBuf> {
    file_ending_in(text, &["png", "ppm", "pfm"])
}
