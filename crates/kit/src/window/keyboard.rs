//! What each key does.
//!
//! Keys that move go by their place on the keyboard, so that WASD stays together on AZERTY and
//! Dvorak. Keys that switch go by their letter, so that F is always the key marked F.

use glam::{IVec2, UVec2, Vec2};
use winit::keyboard::{Key, KeyCode, ModifiersState, NamedKey};

use crate::parameters::{Flag, Parameter};
use crate::{Application, Settings};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    /// While held: to the right and forward.
    Move(Vec2),
    /// While held: counter-clockwise and up.
    MoveLight(Vec2),
    /// Flips the switch in that row of the table of parameters, or steps through the choice.
    Step {
        row: usize,
        by: isize,
    },
    /// Stores the number in that row of the table, for the next run.
    Keep(usize),
    /// An index into the scene's presets.
    Preset(usize),
    OpenScene(&'static str),
    SwitchCamera,
    TogglePanel,
    /// Lets the keyboard work the panel's controls.
    FocusPanel,
    ToggleTextures,
    ToggleCalls,
    TogglePlay,
    CompareWithHeld,
    CompareWithBeforeSave,
    /// Counted from the lower left.
    ReadOut(UVec2),
    /// To the right and up.
    MoveReadout(IVec2),
    CopyCommand,
    Reload,
    Screenshot,
    /// Closes the popup, or else the comparison, or else the window.
    Close,
}

/// Looks up what a key does, from its `place` on the keyboard and its `meaning` in the layout.
pub fn action(
    place: KeyCode,
    meaning: &Key,
    modifiers: ModifiersState,
    settings: &Settings,
    application: &Application,
) -> Option<Action> {
    // Alt+Tab and the like belong to the desktop.
    if !(modifiers - ModifiersState::SHIFT).is_empty() {
        return (letter(place, meaning)? == 'C').then_some(Action::CopyCommand);
    }
    let arrow = |direction: IVec2| match modifiers.shift_key() {
        true => Action::MoveReadout(direction),
        false => Action::MoveLight(direction.as_vec2()),
    };
    Some(match place {
        KeyCode::KeyW => Action::Move(Vec2::Y),
        KeyCode::KeyA => Action::Move(-Vec2::X),
        KeyCode::KeyS => Action::Move(-Vec2::Y),
        KeyCode::KeyD => Action::Move(Vec2::X),
        KeyCode::ArrowUp => arrow(IVec2::Y),
        KeyCode::ArrowLeft => arrow(-IVec2::X),
        KeyCode::ArrowDown => arrow(-IVec2::Y),
        KeyCode::ArrowRight => arrow(IVec2::X),
        KeyCode::Enter | KeyCode::NumpadEnter => Action::MoveReadout(IVec2::ZERO),
        // Assignments may give any letter to a switch, so these tools are on the function keys.
        KeyCode::F2 if modifiers.shift_key() => Action::CompareWithBeforeSave,
        KeyCode::F2 => Action::CompareWithHeld,
        KeyCode::F3 => Action::ToggleTextures,
        KeyCode::F4 => Action::TogglePlay,
        KeyCode::F7 => Action::ToggleCalls,
        KeyCode::F6 => Action::FocusPanel,
        KeyCode::F5 => Action::Reload, // Colemak's R is one of the four that walk
        KeyCode::Tab => Action::TogglePanel,
        KeyCode::F12 => Action::Screenshot,
        _ if *meaning == Key::Named(NamedKey::Escape) => Action::Close,
        _ if let Some(digit) = digit(place) => Action::Preset(digit.checked_sub(1)?),
        _ => match letter(place, meaning)? {
            'R' => Action::Reload,
            'C' => Action::SwitchCamera,
            letter => Action::Step {
                row: row_for(letter, settings, application)?,
                by: if modifiers.shift_key() { -1 } else { 1 },
            },
        },
    })
}

/// Finds a letter's row in the table. The application's list of keys may give one switch several.
fn row_for(letter: char, settings: &Settings, application: &Application) -> Option<usize> {
    let is_it = |key: char| key.eq_ignore_ascii_case(&letter);
    let listed = application.keys.iter().find(|(key, _)| is_it(*key));
    let is_listed = |one: &Parameter| listed.is_some_and(|(_, name)| one.is(Flag::OnOff, name));
    let rows = || settings.parameters.iter();
    rows().position(is_listed).or_else(|| rows().position(|one| one.key.is_some_and(is_it)))
}

fn digit(place: KeyCode) -> Option<usize> {
    let name = format!("{place:?}");
    name.strip_prefix("Digit").or(name.strip_prefix("Numpad"))?.parse().ok()
}

/// Returns the key's capital letter. Where the layout is not Latin, that is QWERTY's letter there.
fn letter(place: KeyCode, meaning: &Key) -> Option<char> {
    match meaning.to_text()?.chars().next()? {
        latin if latin.is_ascii() => Some(latin.to_ascii_uppercase()),
        _ => format!("{place:?}").strip_prefix("Key")?.chars().next(),
    }
}
