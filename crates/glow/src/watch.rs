//! Watching the calls.
//!
//! `check` loads a task as a library, which another version of rustc may have built. So all that passes
//! between a call and its watcher is laid out as C would lay it out.

use std::cell::Cell;
use std::ffi::{c_char, c_void};
use std::panic::Location;

use crate::value::AsValue;
pub use crate::value::{Slice, Value};

#[repr(C)]
#[derive(Clone, Copy)]
pub struct Watcher {
    pub before: extern "C" fn(call: &Call<'_>) -> Decision,
    /// Hears of each call that was made. The error is `NO_ERROR` unless it asked for a check.
    pub after: extern "C" fn(call: &Call<'_>, result: Value<'_>, error: u32),
    /// Finds one of OpenGL's functions, by a name that ends in a zero.
    pub address_of: unsafe extern "C" fn(name: *const c_char) -> *const c_void,
}

#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub enum Decision {
    Make,
    MakeAndCheck,
    /// Only for a call that returns nothing, or an `Option`.
    Skip,
}

thread_local! {
    static WATCHER: Cell<Option<Watcher>> = const { Cell::new(None) };
}

/// Sends this thread's calls to a watcher from now on.
pub fn start(watcher: Watcher) {
    WATCHER.set(Some(watcher));
}

pub fn watcher() -> Option<Watcher> {
    WATCHER.get()
}

#[repr(C)]
pub struct Call<'a> {
    name: Slice<'a, u8>,
    pub arguments: Slice<'a, Argument<'a>>,
    file: Slice<'a, u8>,
    pub line: u32,
}

#[repr(C)]
pub struct Argument<'a> {
    name: Slice<'a, u8>,
    pub value: Value<'a>,
}

impl<'a> Call<'a> {
    pub(crate) fn new(name: &'a str, arguments: &'a [Argument<'a>], at: &Location<'a>) -> Call<'a> {
        let [name, file] = [name, at.file()].map(|text| Slice::of(text.as_bytes()));
        Call { name, arguments: Slice::of(arguments), file, line: at.line() }
    }

    /// Returns glow's name for it, such as `bind_texture`.
    pub fn name(&self) -> &'a str {
        self.name.text()
    }

    pub fn file(&self) -> &'a str {
        self.file.text()
    }

    /// Returns the argument of that name, if the call has one.
    pub fn argument(&self, name: &str) -> Option<Value<'a>> {
        self.arguments.get().iter().find(|one| one.name() == name).map(|one| one.value)
    }

    /// Returns a whole number, or the number of an object. It is 0 for `None`, or if there is no such argument.
    pub fn int(&self, name: &str) -> i32 {
        self.uint(name).cast_signed()
    }

    pub fn uint(&self, name: &str) -> u32 {
        self.argument(name).and_then(Value::number).unwrap_or(0)
    }

    /// Returns a string, or an empty one if there is no such argument.
    pub fn text(&self, name: &str) -> &'a str {
        match self.argument(name) {
            Some(Value::Text(bytes)) => bytes.text(),
            _ => "",
        }
    }
}

impl<'a> Argument<'a> {
    pub(crate) fn new(name: &'a str, value: &impl AsValue<'a>) -> Argument<'a> {
        Argument { name: Slice::of(name.as_bytes()), value: value.as_value() }
    }

    pub fn name(&self) -> &'a str {
        self.name.text()
    }
}
