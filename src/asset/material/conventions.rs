//! Telling green-up from green-down, and height from depth, by the data.
//!
//! A normal leans downhill. Red always points to the right, so its correlation with the height's
//! slope across tells what white means, and green's with the slope up the picture then tells which
//! way green points. Without heights, green can still be told: the slopes of a real surface have
//! no curl, and with green read the wrong way they do.

use clap::ValueEnum;
use glam::{Vec2, Vec3};

use super::recipe::Recipe;
use super::{MapChoices, normals};
use crate::asset::image::Channel::{self, B, G, R};
use crate::asset::image::Image;
use crate::console::notice;

/// A correlation under this is no evidence.
const WEAKEST: f32 = 0.25;

/// Which way a normal map's green points in its picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, ValueEnum)]
pub enum Green {
    Up,
    Down,
    #[default]
    Auto,
}

/// What white means in a height map.
#[derive(Clone, Copy, Debug, Default, PartialEq, ValueEnum)]
pub enum White {
    High,
    Deep,
    #[default]
    Auto,
}

/// Each is `None` where the data does not say.
#[derive(Default)]
pub struct Evidence {
    pub green: Option<Green>,
    pub white: Option<White>,
    /// Which channel of a height file that is not grey agrees with the normals.
    pub channel: Option<Channel>,
    /// The depth that the normals were made for, as a fraction of the map's width.
    pub depth: Option<f32>,
}

/// Averages over a coarse grid, from the top row. Fine detail is mostly noise and compression.
struct Grid<T> {
    width: usize,
    cells: Vec<T>,
}

impl<T: Copy + std::iter::Sum + std::ops::Div<f32, Output = T>> Grid<T> {
    /// Up to 4 by 4 of the pixels in each cell stand for it.
    fn of(image: &Image, [width, height]: [usize; 2], value: impl Fn(&[u16]) -> T) -> Grid<T> {
        let cell = |index: usize| {
            let pixel = |part: usize| {
                let x = (8 * (index % width) + 2 * (part % 4) + 1) * image.width / (8 * width);
                let y = (8 * (index / width) + 2 * (part / 4) + 1) * image.height / (8 * height);
                value(&image.samples[(y * image.width + x) * image.channels..][..image.channels])
            };
            (0..16).map(pixel).sum::<T>() / 16.0
        };
        Grid { width, cells: (0..width * height).map(cell).collect() }
    }

    /// For each cell that is not on the border: itself, and those left, right, below and above.
    fn crosses(&self) -> impl Iterator<Item = [T; 5]> + Clone {
        let inner = (self.width..self.cells.len().saturating_sub(self.width))
            .filter(|at| (1..self.width - 1).contains(&(at % self.width)));
        inner.map(|at| {
            [at, at - 1, at + 1, at + self.width, at - self.width].map(|at| self.cells[at])
        })
    }
}

/// Pearson's r, and the slope of the line that best gives the second of each pair from the first.
fn correlation(pairs: impl Iterator<Item = (f32, f32)> + Clone) -> (f32, f32) {
    let count = pairs.clone().count() as f32;
    let mean = pairs.clone().map(Vec2::from).sum::<Vec2>() / count;
    let sums: Vec3 = pairs
        .map(|pair| Vec2::from(pair) - mean)
        .map(|off| (off * off).extend(off.x * off.y))
        .sum();
    // Few pairs correlate by chance, and so does rounding.
    let r = sums.z / (sums.x * sums.y).sqrt();
    if r.abs() * count.sqrt() > 4.0 && sums.x.min(sums.y) > 1e-6 * count {
        (r, sums.z / sums.x)
    } else {
        (0.0, 0.0)
    }
}

impl Evidence {
    /// `heights` is as its file has it, and need not be the size of `normals`.
    pub fn of(normals: &Image, heights: Option<&Image>, channel: Option<Channel>) -> Evidence {
        let size = |most: usize| {
            let maps = [Some(normals), heights]
                .into_iter()
                .flatten()
                .filter(|map| map.width * map.height > 1);
            maps.fold([most; 2], |[width, height], map| {
                [width.min(map.width), height.min(map.height)]
            })
        };
        // The slope that each normal stands for, in the picture's own right and up if green is up.
        let slope = |pixel: &[u16]| {
            let normal = normals::decode(pixel, normals.max);
            -normal.truncate() / normal.z.max(0.1 * normal.length()).max(1e-3)
        };
        let grids = [256, 96].map(|most| (size(most), Grid::of(normals, size(most), slope)));
        let mut evidence = Evidence::default();

        if let Some(heights) = heights {
            let is_grey = heights.is_grey();
            let channels =
                channel.map_or(if is_grey { vec![R] } else { vec![R, G, B] }, |only| vec![only]);
            let fits = channels.iter().flat_map(|&channel| {
                grids
                    .iter()
                    .map(move |(size, slopes)| (fit(slopes, heights, *size, channel), channel))
            });
            let best = fits.max_by(|(a, _), (b, _)| {
                (a[0].0.abs() + a[1].0.abs()).total_cmp(&(b[0].0.abs() + b[1].0.abs()))
            });
            if let Some(([(across, _), (up, _)], best)) =
                best.filter(|([(across, _), _], _)| across.abs() >= WEAKEST)
            {
                evidence.white = Some(if across > 0.0 { White::High } else { White::Deep });
                evidence.green = (up.abs() >= WEAKEST).then_some(if across * up > 0.0 {
                    Green::Up
                } else {
                    Green::Down
                });
                evidence.channel = (channel.is_none() && !is_grey).then_some(best);
                evidence.depth = Some(fit(&grids[0].1, heights, grids[0].0, best)[0].1.abs());
            }
        }
        let curls = grids.iter().map(|(_, slopes)| {
            correlation(
                slopes
                    .crosses()
                    .map(|[_, left, right, below, above]| (above.x - below.x, right.y - left.y)),
            )
            .0
        });
        let curl = curls.max_by(|a, b| a.abs().total_cmp(&b.abs())).filter(|r| r.abs() >= WEAKEST);
        evidence.green =
            evidence.green.or(curl.map(|r| if r > 0.0 { Green::Up } else { Green::Down }));
        evidence
    }
}

/// The correlations of the heights' slopes with the normals' `slopes`: across, and up.
fn fit(
    slopes: &Grid<Vec2>,
    heights: &Image,
    size: [usize; 2],
    channel: Channel,
) -> [(f32, f32); 2] {
    let index = if heights.channels < 3 && channel != Channel::A {
        0
    } else {
        (channel as usize).min(heights.channels - 1)
    };
    let grid = Grid::of(heights, size, |pixel| f32::from(pixel[index]) / f32::from(heights.max));
    let rises = grid.crosses().map(|[_, left, right, below, above]| {
        Vec2::new(right - left, above - below) * size[0] as f32 / 2.0
    });
    let pairs = rises.zip(slopes.crosses().map(|[slope, ..]| slope));
    [0, 1]
        .map(|axis| correlation(pairs.clone().map(move |(rise, slope)| (rise[axis], slope[axis]))))
}

/// The user's word first, then the evidence, then the names, then up and high. Says in one line
/// what was left to it.
pub fn settle(
    evidence: Option<&Evidence>,
    has_heights: bool,
    recipe: &Recipe,
    choices: &MapChoices,
) -> (Green, White) {
    let mut findings = Vec::new();
    let is_asked = evidence.is_some();
    let green = decide(
        "green",
        [choices.green, recipe.green, Green::Up],
        evidence.and_then(|found| found.green),
        is_asked,
        &mut findings,
    );
    let white = decide(
        "white",
        [choices.white, recipe.white, White::High],
        evidence.and_then(|found| found.white),
        is_asked && has_heights,
        &mut findings,
    );
    if let Some(channel) = evidence.and_then(|found| found.channel) {
        findings.push((format!("the height is in {channel:?}"), "--height-channel".into()));
    }
    if let Some(source) = recipe.normal.as_ref().filter(|_| !findings.is_empty()) {
        let (found, flags): (Vec<String>, Vec<String>) = findings.into_iter().unzip();
        notice!(
            "note: {}: {}. To override: {}.",
            source.path().display(),
            found.join(", "),
            flags.join(", ")
        );
    }
    (green, white)
}

fn decide<T: ValueEnum + Copy + Default + PartialEq>(
    name: &str,
    [chosen, hinted, usual]: [T; 3],
    found: Option<T>,
    is_asked: bool,
    findings: &mut Vec<(String, String)>,
) -> T {
    if chosen != T::default() {
        return chosen;
    }
    let value = found.unwrap_or(if hinted == T::default() { usual } else { hinted });
    let word = |value: &T| {
        value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    };
    if is_asked || value != usual {
        let other = T::value_variants().iter().find(|other| **other != value).unwrap_or(&usual);
        let finding = if found.is_some() {
            format!("{name} is {}", word(&value))
        } else {
            format!("{name} is taken as {} (the data does not say)", word(&value))
        };
        findings.push((finding, format!("--{name} {}", word(other))));
    }
    value
}
