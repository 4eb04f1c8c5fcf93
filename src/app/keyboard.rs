//! What each key does.
//!
//! Keys that move go by their place on the keyboard, so that WASD stays together on AZERTY and
//! Dvorak. Keys that switch go by their letter, so that N is always the key marked N.

use glam::{IVec2, UVec2, Vec2};
use winit::keyboard::{Key, KeyCode, ModifiersState, NamedKey};

use crate::assignment::Feature::{self, Displace, Normal, Relief, Shadow, Wireframe};
use crate::assignment::assn5;
use crate::scene::features::Features;
use crate::term::setup::Setup;
use crate::term::switch::Slot;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    /// While held: to the right and forward.
    Move(Vec2),
    /// While held: counter-clockwise and up.
    MoveLight(Vec2),
    Toggle(Slot),
    /// An index into [`PRESETS`].
    Preset(usize),
    /// To the next view or the one before.
    StepView(isize),
    SwitchCamera,
    TogglePanel,
    /// Lets the keyboard work the panel's controls.
    FocusPanel,
    ToggleTextures,
    TogglePlay,
    CompareWithHeld,
    CompareWithBeforeSave,
    /// Counted from the lower left.
    ReadOut(UVec2),
    /// To the right and up.
    MoveReadout(IVec2),
    CopyCommand,
    KeepDepth,
    Reload,
    Screenshot,
    /// Whatever is open, and last of all the window.
    Close,
}

/// What keys 1 to 5 switch on.
pub const PRESETS: [(&str, &[Feature]); 5] = [
    ("wireframe", &[Wireframe]),
    ("plain", &[]),
    ("normal mapped", &[Normal]),
    ("displaced", &[Normal, Displace]),
    ("relief", &[Normal, Relief]),
];

/// Sets the features that shape the stones. Fog, the texture and the packed map stay as they are.
pub fn apply_preset(features: &mut Features, preset: usize) {
    let (_, wanted) = PRESETS[preset];
    for feature in [Wireframe, Normal, Relief, Displace, Shadow, Feature::Exact] {
        features.set(feature, wanted.contains(&feature));
    }
}

/// Looks up what a key does, from its `place` on the keyboard and its `meaning` in the layout.
pub fn action(
    place: KeyCode,
    meaning: &Key,
    modifiers: ModifiersState,
    setup: &Setup,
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
        KeyCode::Digit1 | KeyCode::Numpad1 => Action::Preset(0),
        KeyCode::Digit2 | KeyCode::Numpad2 => Action::Preset(1),
        KeyCode::Digit3 | KeyCode::Numpad3 => Action::Preset(2),
        KeyCode::Digit4 | KeyCode::Numpad4 => Action::Preset(3),
        KeyCode::Digit5 | KeyCode::Numpad5 => Action::Preset(4),
        // Assignments may give any letter to a switch, so the tools have none.
        KeyCode::F2 if modifiers.shift_key() => Action::CompareWithBeforeSave,
        KeyCode::F2 => Action::CompareWithHeld,
        KeyCode::F3 => Action::ToggleTextures,
        KeyCode::F4 => Action::TogglePlay,
        KeyCode::F6 => Action::FocusPanel,
        KeyCode::F5 => Action::Reload, // Colemak's R is one of the four that walk
        KeyCode::Tab => Action::TogglePanel,
        KeyCode::F12 => Action::Screenshot,
        _ if *meaning == Key::Named(NamedKey::Escape) => Action::Close,
        _ => match letter(place, meaning)? {
            'R' => Action::Reload,
            'C' => Action::SwitchCamera,
            'V' => Action::StepView(if modifiers.shift_key() { -1 } else { 1 }),
            letter => Action::Toggle(switched_by(letter, setup)?),
        },
    })
}

/// Finds a letter's switch: in the student's own list of keys, or else among the assignments'.
fn switched_by(letter: char, setup: &Setup) -> Option<Slot> {
    let own = assn5::toggles().map(|toggle| (toggle.key, Slot::from(toggle.feature)));
    let added = setup.slots().filter_map(|(slot, switch)| Some((switch.key?, slot)));
    own.chain(added).find(|(key, _)| key.eq_ignore_ascii_case(&letter)).map(|(_, slot)| slot)
}

/// Returns the key's capital letter. Where the layout is not Latin, that is QWERTY's letter there.
fn letter(place: KeyCode, meaning: &Key) -> Option<char> {
    match meaning.to_text()?.chars().next()? {
        latin if latin.is_ascii() => Some(latin.to_ascii_uppercase()),
        _ => format!("{place:?}").strip_prefix("Key")?.chars().next(),
    }
}
