//! What the panel shows and changes.

use crate::app::keyboard::Action;
use crate::app::live::Live;
use crate::app::tasks::Tasks;
use crate::app::wipe::Wipe;
use crate::scene::settings::Settings;

pub struct Subject<'a> {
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
