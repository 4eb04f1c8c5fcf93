//! What the command lines of several libraries share.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::Choice;

/// Makes the error for flags that are each well formed, but wrong together.
pub fn wrong_usage(message: impl std::fmt::Display) -> anyhow::Error {
    clap::Error::raw(clap::error::ErrorKind::ArgumentConflict, message).into()
}

/// Accepts the name of one of an enum's values.
pub fn choice<T: Choice>() -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(possible_values::<T>())
        .try_map(|name| named(&name).ok_or("no such name"))
}

/// `None` stands for "auto". It is an alias because clap treats a plain `Option` as an optional flag.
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
