//! The table of parameters. A switch or a slider is declared once: by a mark in a shader, or as a
//! [`Parameter`] in Rust. Its flag, its key, its control in the panel, its value in GLSL and its part
//! of "copy render command" all come from its row here.

use std::ops::RangeInclusive;
use std::path::Path;

use anyhow::Result;
use glsl::marks::{Mark, OwnUniform};
use glsl::{Remap, marks};
use project::{Choice, Switch};
use serde::{Deserialize, Serialize};

#[derive(Clone)]
pub struct Parameter {
    pub name: String,
    pub flag: Flag,
    /// For `--help`: what follows the flag, such as `A,B`, and what it means.
    pub value_name: &'static str,
    pub help: &'static str,
    pub kind: Kind,
    /// Its value until the user chooses one.
    pub usual: Value,
    /// Which numbers it may have, and what to say of any others.
    pub allows: fn(&[f32]) -> bool,
    pub advice: &'static str,
    /// The constants or the uniforms that get it. With four numbers and two names, each name gets two.
    pub glsl: Vec<String>,
    /// If false, those uniforms are set only once the user has chosen a value.
    pub is_always_fed: bool,
    pub label: String,
    pub section: Section,
    /// It flips a switch, or steps through a choice.
    pub key: Option<char>,
    /// Stores its number in the project at that path. With this, it gets a button that does so.
    pub keep: Option<fn(&Path, f32) -> Result<()>>,
    /// Why it cannot work here, if it cannot.
    pub obstacle: Option<String>,
}

/// How the command line gives a parameter. Each way has its own names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
pub enum Flag {
    /// `--on NAME` and `--off NAME`.
    OnOff,
    /// `--NAME VALUE`.
    Own,
    /// `--set NAME=VALUE`, for a uniform.
    Set,
}

#[derive(Clone)]
pub enum Kind {
    Checkbox,
    /// One for each of its numbers.
    Sliders(Vec<Slider>),
    /// Numbers that have no range, and are typed or dragged.
    Fields {
        are_whole: bool,
    },
    /// Linear light.
    Color,
    /// One of these names, each with what it means.
    Choice(Vec<(&'static str, &'static str)>),
    /// These two have no control in the panel.
    File,
    Seed,
}

#[derive(Clone)]
pub struct Slider {
    pub label: String,
    pub range: RangeInclusive<f32>,
    pub scale: Scale,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Scale {
    Linear,
    Logarithmic,
    WholeNumbers,
}

/// Where in the panel a control goes.
#[derive(Clone, Copy, PartialEq)]
pub enum Section {
    Main,
    /// Under a heading that starts closed.
    More,
    /// Only while a shader calls `show()`.
    Show,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub enum Value {
    /// A switch has one: 1 for on, and 0 for off.
    Numbers(Vec<f32>),
    Text(String),
}

impl Value {
    pub fn of_bool(is_so: bool) -> Value {
        Value::Numbers(vec![is_so.into()])
    }

    pub fn numbers(&self) -> &[f32] {
        if let Value::Numbers(numbers) = self { numbers } else { &[] }
    }

    /// Writes it as a flag takes it.
    pub fn text(&self) -> String {
        match self {
            Value::Numbers(numbers) => {
                numbers.iter().map(f32::to_string).collect::<Vec<String>>().join(",")
            }
            Value::Text(text) => text.clone(),
        }
    }
}

impl Slider {
    pub fn new(label: &str, range: RangeInclusive<f32>, scale: Scale) -> Slider {
        Slider { label: label.into(), range, scale }
    }
}

impl Parameter {
    /// Makes one for the flag `--name`. Fill in the rest with `..Parameter::new(...)`.
    pub fn new(name: &str, value_name: &'static str, help: &'static str) -> Parameter {
        Parameter {
            name: name.into(),
            flag: Flag::Own,
            value_name,
            help,
            kind: Kind::File,
            usual: Value::Text(String::new()),
            allows: |_| true,
            advice: "give its numbers, with commas between them",
            glsl: Vec::new(),
            is_always_fed: true,
            label: name.into(),
            section: Section::Main,
            key: None,
            keep: None,
            obstacle: None,
        }
    }

    /// Makes a switch that no shader reads.
    pub fn switch(name: &str, is_on: bool) -> Parameter {
        let usual = Value::of_bool(is_on);
        Parameter { flag: Flag::OnOff, kind: Kind::Checkbox, usual, ..Parameter::new(name, "", "") }
    }

    pub(crate) fn of_switch(switch: &Switch, is_on: bool) -> Parameter {
        let Switch { name, constant, label, key } = switch.clone();
        Parameter { glsl: vec![constant], label, key, ..Parameter::switch(&name, is_on) }
    }

    pub(crate) fn of_uniform(uniform: &OwnUniform) -> Parameter {
        let scale = if uniform.is_whole() { Scale::WholeNumbers } else { Scale::Linear };
        let kind = match uniform.mark {
            _ if uniform.kind == "bool" => Kind::Checkbox,
            Some(Mark::Color) => Kind::Color,
            Some(Mark::Slider { low, high }) => {
                let mut sliders = Vec::new();
                for axis in &[".x", ".y", ".z", ".w"][..uniform.size()] {
                    let suffix = if uniform.size() == 1 { "" } else { axis };
                    let label = format!("{}{suffix}", uniform.name);
                    sliders.push(Slider { label, range: low..=high, scale });
                }
                Kind::Sliders(sliders)
            }
            _ => Kind::Fields { are_whole: uniform.is_whole() },
        };
        Parameter {
            flag: Flag::Set,
            kind,
            usual: Value::Numbers(uniform.initial()),
            glsl: vec![uniform.name.clone()],
            is_always_fed: uniform.mark.is_some(),
            ..Parameter::new(&uniform.name, "", "")
        }
    }

    pub fn is(&self, flag: Flag, name: &str) -> bool {
        self.flag == flag && self.name == name
    }

    /// Reads what follows its flag. The error says what to give instead.
    pub(crate) fn parse(&self, text: &str) -> Result<Value, String> {
        match self.kind {
            Kind::Seed if text.parse::<u64>().is_err() => {
                Err("give a whole number, 0 or more".into())
            }
            Kind::Choice(_) | Kind::File | Kind::Seed => Ok(Value::Text(text.into())),
            _ => {
                let numbers: Option<Vec<f32>> =
                    text.split(',').map(|word| marks::number(word.trim())).collect();
                let fits = |numbers: &Vec<f32>| {
                    numbers.len() == self.usual.numbers().len() && (self.allows)(numbers)
                };
                numbers.filter(fits).map(Value::Numbers).ok_or(self.advice.into())
            }
        }
    }

    /// Pairs each of its names in GLSL with that name's share of a value. A choice counts from 0.
    pub(crate) fn as_uniforms(&self, value: &Value) -> Vec<(&str, Vec<f32>)> {
        let mut numbers = value.numbers().to_vec();
        if let Kind::Choice(choices) = &self.kind {
            let index = choices.iter().position(|(name, _)| *name == value.text());
            numbers.push(index.unwrap_or(0) as f32);
        }
        let share = (numbers.len() / self.glsl.len().max(1)).max(1);
        self.glsl.iter().map(String::as_str).zip(numbers.chunks(share).map(Vec::from)).collect()
    }

    /// Pairs those names with their values as GLSL text. The choice `hit` of the macro `VIEW` is `VIEW_HIT`.
    pub(crate) fn as_constants(&self, value: &Value) -> Vec<(String, String)> {
        let written = |(name, numbers): (&str, Vec<f32>)| match self.kind {
            Kind::Choice(_) => (name.into(), format!("{name}_{}", value.text().to_uppercase())),
            _ => (name.into(), Value::Numbers(numbers).text()),
        };
        self.as_uniforms(value).into_iter().map(written).collect()
    }
}

/// Two rows are the same if they would give GLSL the same.
impl PartialEq for Parameter {
    fn eq(&self, other: &Parameter) -> bool {
        self.is(other.flag, &other.name)
            && (&self.usual, &self.glsl, &self.obstacle)
                == (&other.usual, &other.glsl, &other.obstacle)
    }
}

/// Lists the parameters of `show()`, which every scene has.
pub(crate) fn of_show() -> [Parameter; 3] {
    let new = |name, value_name, glsl: &str, help| Parameter {
        kind: Kind::Fields { are_whole: false },
        glsl: vec![glsl.into()],
        section: Section::Show,
        ..Parameter::new(name, value_name, help)
    };

    let help = "How the numbers given to show() in a shader become colours";
    let remap = Parameter {
        kind: Kind::Choice(Remap::ALL.iter().map(|remap| (remap.name(), remap.help())).collect()),
        usual: Value::Text(Remap::Unit.name().into()),
        label: "show() remap".into(),
        ..new("remap", "NAME", "glappRemap", help)
    };
    let help = "The numbers that `--remap range` makes black and white [default: 0,10]";
    let range = Parameter {
        usual: Value::Numbers(vec![0.0, 10.0]),
        allows: |ends| (ends[0] - ends[1]).is_normal(),
        advice: "give two different numbers, such as -5,5",
        ..new("range", "A,B", "glappRemapEnds", help)
    };
    let help = "Where `--remap threshold` turns white [default: 0.5]";
    let threshold = Parameter {
        usual: Value::Numbers(vec![0.5]),
        advice: "give a number",
        ..new("threshold", "X", "glappRemapLevel", help)
    };
    [remap, range, threshold]
}
