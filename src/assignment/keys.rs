//! Task `keys`: which key switches which feature.

use super::{Feature, Toggle};

/// N switches `Feature::Normal` and H switches `Feature::Relief`. W, A, S and D walk, and R, C and
/// V are taken too.
#[rustfmt::skip]
pub const TOGGLES: &[Toggle] = &[
    Toggle { key: 'F', feature: Feature::Fog },
    // BEGIN keys
    Toggle { key: 'N', feature: Feature::Normal },
    Toggle { key: 'H', feature: Feature::Relief },
    // END keys
    Toggle { key: 'K', feature: Feature::Shadow },
    Toggle { key: 'T', feature: Feature::Displace },
    Toggle { key: 'P', feature: Feature::Packed },
    Toggle { key: 'G', feature: Feature::Texture },
    Toggle { key: 'L', feature: Feature::Wireframe },
    Toggle { key: 'X', feature: Feature::Exact },
    Toggle { key: 'M', feature: Feature::ShadowMap },
    Toggle { key: 'B', feature: Feature::Ssao },
];
