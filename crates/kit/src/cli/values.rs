//! Parsers for the flags' values. clap puts the flag and the value in front of each error.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::str::FromStr;

use assets::image::MAX_SIDE;
use glam::{UVec2, Vec2, Vec3};
use glsl::marks;
use project::files;

type Parsed<T> = Result<T, String>;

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

pub fn name_and_numbers(text: &str) -> Parsed<(String, Vec<f32>)> {
    const ADVICE: &str =
        "give a name and its numbers, such as gain=0.5, tint=1,0.8,0.6 or isOn=true";
    let (name, value) = text.split_once('=').ok_or(ADVICE)?;
    let mut numbers = Vec::new();
    for word in value.split(',') {
        numbers.push(marks::number(word).ok_or(ADVICE)?);
    }
    Ok((name.to_owned(), numbers))
}

pub fn file_ending_in(endings: &'static [&str]) -> impl Fn(&str) -> Parsed<PathBuf> + Clone {
    move |text| {
        let path = PathBuf::from(text);
        if !endings.contains(&files::ending(&path).as_str()) {
            return Err(format!("the name must end in one of .{}", endings.join(", .")));
        }
        Ok(path)
    }
}
