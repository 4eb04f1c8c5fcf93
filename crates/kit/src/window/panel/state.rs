//! What the panel shows and changes.

use crate::Settings;
use crate::window::keyboard::Action;
use crate::window::live::Live;
use crate::window::tasks::Tasks;
use crate::window::wipe::Wipe;

pub struct State<'a> {
    pub settings: &'a mut Settings,
    pub live: &'a Live,
    pub wipe: &'a mut Wipe,
    pub tasks: Option<&'a Tasks>,
    pub is_walking: bool,
    /// Whether the first control is to take the keyboard's focus.
    pub wants_focus: bool,
    /// What the panel's buttons ask for.
    pub actions: Vec<Action>,
}
