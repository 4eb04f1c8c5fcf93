//! A set of switches.

use crate::assignment::Feature;
use crate::term::switch::Slot;

/// The features that read the height map.
pub const NEED_HEIGHTS: &[Feature] =
    &[Feature::Relief, Feature::Shadow, Feature::Displace, Feature::Packed, Feature::Exact];

/// The switches that are on, one bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Features(u64);

impl Features {
    pub fn of(features: &[Feature]) -> Features {
        let mut all = Features::default();
        for &feature in features {
            all.set(feature, true);
        }
        all
    }

    pub fn has(self, switch: impl Into<Slot>) -> bool {
        self.0 & bit(switch.into()) != 0
    }

    pub fn set(&mut self, switch: impl Into<Slot>, is_on: bool) {
        if is_on {
            self.0 |= bit(switch.into());
        } else {
            self.0 &= !bit(switch.into());
        }
    }

    #[must_use]
    pub fn with(mut self, switch: impl Into<Slot>, is_on: bool) -> Features {
        self.set(switch, is_on);
        self
    }
}

fn bit(Slot(index): Slot) -> u64 {
    1 << index
}
