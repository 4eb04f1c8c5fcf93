//! Parsers for the flags' values. clap puts the flag and the value in front of each error.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use glam::{UVec2, Vec3};

use crate::asset::formats;
use crate::asset::image::MAX_SIDE;
use crate::assignment::Feature;
use crate::scene::settings::{Steps, Tess};

type Parsed<T> = Result<T, String>;

/// Exactly `N` values with commas between them.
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
    let direction = Some(point(text)?).filter(|direction| direction.length() > 1e-9);
    direction.ok_or("a direction cannot be 0,0,0. Try 0,0,1".into())
}

pub fn size(text: &str) -> Parsed<UVec2> {
    let size = list(&text.replace(['x', 'X'], ",")).map(UVec2::from);
    let size = size.filter(|size| size.min_element() > 0 && size.max_element() <= MAX_SIDE as u32);
    size.ok_or(format!("give a width and a height from 1 to {MAX_SIDE}, such as 1280x720"))
}

pub fn pixel(text: &str) -> Parsed<UVec2> {
    list(text).map(UVec2::from).ok_or("give two whole numbers, such as 640,200".into())
}

pub fn range(text: &str) -> Parsed<[f32; 2]> {
    let range = list::<f32, 2>(text).filter(|[a, b]| (a - b).is_normal());
    range.ok_or("give two different numbers, such as -5,5".into())
}

pub fn assignment(text: &str) -> Parsed<(String, Vec<f32>)> {
    let parsed = text.split_once('=').and_then(|(name, value)| {
        let number = |word: &str| word.parse().ok().filter(|number: &f32| number.is_finite());
        Some((name.to_owned(), value.split(',').map(number).collect::<Option<_>>()?))
    });
    parsed.ok_or("give a name and its numbers, such as gain=0.5 or tint=1,0.8,0.6".into())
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

pub fn feature() -> impl TypedValueParser<Value = Feature> {
    PossibleValuesParser::new(Feature::ALL.iter().map(|feature| feature.name())).try_map(|name| {
        Feature::ALL.iter().copied().find(|feature| feature.name() == name).ok_or("no such feature")
    })
}

fn file_ending_in(text: &str, endings: &[&str]) -> Parsed<PathBuf> {
    let path = Some(PathBuf::from(text)).filter(|path| endings.contains(&&*formats::ending(path)));
    path.ok_or(format!("the name must end in one of .{}", endings.join(", .")))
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
