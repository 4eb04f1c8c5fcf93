//! A set of features.

use serde::{Deserialize, Serialize};

use crate::assignment::Feature;

/// The features that are on, one bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Features(u32);

impl Features {
    pub fn of(features: &[Feature]) -> Features {
        let mut all = Features::default();
        for &feature in features {
            all.set(feature, true);
        }
        all
    }

    pub fn has(self, feature: Feature) -> bool {
        self.0 & bit(feature) != 0
    }

    pub fn set(&mut self, feature: Feature, is_on: bool) {
        if is_on {
            self.0 |= bit(feature);
        } else {
            self.0 &= !bit(feature);
        }
    }

    #[must_use]
    pub fn with(mut self, feature: Feature, is_on: bool) -> Features {
        self.set(feature, is_on);
        self
    }
}

fn bit(feature: Feature) -> u32 {
    1 << (feature as u32)
}
