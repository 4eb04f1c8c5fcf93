//! What the probes that glapp writes are built from: a random input of each kind, and the loop that runs
//! the cases.

use std::fmt::Debug;

use glam::{Mat3, Mat4, Quat, Vec2, Vec3, Vec4};

use super::Probe;

/// A case's inputs in words, and what calls the task and measures its result.
pub type Case = (String, Box<dyn FnOnce() -> String>);

/// Runs some cases of each property. `case` makes one.
pub fn run(properties: &[&'static str], case: fn(&'static str, &mut Random) -> Case) {
    let mut probe = Probe::start();
    for &property in properties {
        let mut random = Random { probe: &mut probe, is_at_edges: property == "edges" };
        let count = if random.is_at_edges { 12 } else { 5 };
        let cases: Vec<Case> = (0..count).map(|_| case(property, &mut random)).collect();
        if property == "varies" {
            probe.case(property, "five sets of inputs".into(), move || {
                let results: Vec<String> = cases.into_iter().map(|(_, run)| run()).collect();
                results.iter().any(|result| *result != results[0]).to_string()
            });
        } else {
            cases.into_iter().for_each(|(inputs, run)| probe.case(property, inputs, run));
        }
    }
    probe.run();
}

pub struct Random<'a> {
    probe: &'a mut Probe,
    is_at_edges: bool,
}

impl Random<'_> {
    /// Fills a value with numbers from `low` to `high`. For the property `edges` they are mostly an end, or 0.
    pub fn range<T: Numbers>(&mut self, low: f32, high: f32) -> T {
        T::filled(&mut || match self.probe.below(if self.is_at_edges { 4 } else { 1 }) {
            1 => low,
            2 => high,
            3 if low * high < 0.0 => 0.0,
            _ => self.probe.between(low, high),
        })
    }

    /// Returns a unit vector. For the property `edges` it lies along an axis.
    pub fn unit(&mut self) -> Vec3 {
        if self.is_at_edges {
            return Vec3::AXES[self.probe.below(3)] * [1.0, -1.0][self.probe.below(2)];
        }
        self.oblique()
    }

    /// Returns a unit vector that lies along no axis, and in no plane of two.
    fn oblique(&mut self) -> Vec3 {
        let parts = Vec3::from(self.probe.near([0.0; 3], 1.0));
        (parts + 0.25 * parts.signum()).normalize()
    }

    pub fn rotation(&mut self) -> Mat3 {
        let quaternion = self.oblique().extend(self.probe.between(0.3, 1.5));
        Mat3::from_quat(Quat::from_vec4(quaternion.normalize()))
    }

    /// Returns a matrix that turns and then moves.
    pub fn rigid(&mut self) -> Mat4 {
        Mat4::from_translation(3.0 * self.oblique()) * Mat4::from_mat3(self.rotation())
    }

    /// Returns a perspective projection, with its near plane at 1 and its far one at 9.
    pub fn lens(&mut self) -> Mat4 {
        let [across, up] = self.probe.near([1.0, 1.5], 0.2);
        let mut lens = Mat4::from_diagonal(Vec4::new(across, up, -1.25, 0.0));
        (lens.z_axis.w, lens.w_axis.z) = (-1.0, -2.25);
        lens
    }
}

/// A type that consists of numbers.
pub trait Numbers {
    fn filled(next: &mut dyn FnMut() -> f32) -> Self;
}

macro_rules! numbers {
    ($($kind:ty: $filled:expr),*) => {
        $(impl Numbers for $kind {
            fn filled(next: &mut dyn FnMut() -> f32) -> Self {
                $filled(Numbers::filled(next))
            }
        })*
    };
}

numbers!(f64: |x: f32| x.into(), bool: |x: f32| x >= 0.5, i32: |x: f32| x.round() as i32);
numbers!(u32: |x: f32| x.round() as u32, usize: |x: f32| x.round() as usize);
numbers!(Vec2: Vec2::from_array, Vec3: Vec3::from_array, Vec4: Vec4::from_array);
numbers!(Mat3: |all| Mat3::from_cols_array(&all), Mat4: |all| Mat4::from_cols_array(&all));

impl Numbers for f32 {
    fn filled(next: &mut dyn FnMut() -> f32) -> f32 {
        next()
    }
}

impl<T: Numbers, const N: usize> Numbers for [T; N] {
    fn filled(next: &mut dyn FnMut() -> f32) -> [T; N] {
        std::array::from_fn(|_| T::filled(next))
    }
}

/// Makes a value live as long as the probe, for a parameter that borrows it.
pub fn kept<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

/// Writes a value with this many decimals, and without the names of glam's types.
pub fn words(value: &dyn Debug, decimals: usize) -> String {
    let mut text = format!("{value:.decimals$?}");
    for name in ["Vec2", "Vec3", "Vec4", "Mat3 ", "Mat4 "] {
        text = text.replace(name, "");
    }
    text
}

/// Is the body of a stand-in. It means nothing, but changes smoothly with each number in the `arguments`.
pub fn scrambled<T: Numbers>(arguments: &dyn Debug) -> T {
    let text = words(arguments, 7);
    let numbers = text.split([' ', ',', '(', ')', '[', ']']).flat_map(str::parse::<f32>);
    let mut mixed = 0.0;
    for (place, number) in numbers.enumerate() {
        mixed += (2.0 + 0.7 * place as f32) * number;
    }
    T::filled(&mut || {
        mixed += 2.0;
        0.5 + 0.4 * mixed.sin()
    })
}
