//! Where a material's maps are to be found.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;

use super::conventions::{Green, White};
use super::{MapChoices, names};
use crate::asset::files;
use crate::asset::folder::Folder;
use crate::asset::image::Image;

#[derive(Clone)]
pub enum Source {
    File(PathBuf),
    /// A file of data/.
    Data(&'static str),
    /// A file inside another, whose path this is.
    Inside(PathBuf, Arc<[u8]>),
    Pixels(Arc<Image>),
}

impl Source {
    /// One pixel, of values 0..1.
    pub fn flat<const N: usize>(value: [f32; N]) -> Source {
        Source::Pixels(Image::from_values(1, [value].into_iter()).into())
    }

    pub fn path(&self) -> PathBuf {
        match self {
            Source::File(path) | Source::Inside(path, _) => path.clone(),
            Source::Data(name) => Folder::data().path(name),
            Source::Pixels(_) => PathBuf::new(),
        }
    }

    /// The file's bytes. Pixels have none.
    pub fn read(&self) -> Result<Vec<u8>> {
        match self {
            Source::File(path) => files::read(path),
            Source::Data(name) => Ok(Folder::data().read(name)?.to_vec()),
            Source::Inside(_, file) => Ok(file.to_vec()),
            Source::Pixels(_) => Ok(Vec::new()),
        }
    }
}

/// The default is the pebbles.
#[derive(Clone, Default)]
pub struct Recipe {
    pub color: Option<Source>,
    pub normal: Option<Source>,
    pub height: Option<Source>,
    /// Whether a missing map is flat, and not the pebbles'.
    pub is_whole: bool,
    /// Whether the normal map's alpha is the height, if it has one and there is no other.
    pub alpha_is_height: bool,
    /// What the files' names or their format suggest. The data outweighs it.
    pub green: Green,
    pub white: White,
    /// Whether the user's choices leave it as it is.
    pub is_fixed: bool,
}

impl Recipe {
    pub fn with_choices(&self, choices: &MapChoices) -> Result<Recipe> {
        let mut recipe =
            choices.material.as_deref().map_or_else(|| Ok(self.clone()), names::find)?;
        let chosen = |path: &Option<PathBuf>| path.clone().map(Source::File);
        recipe.color = chosen(&choices.color).or(recipe.color);
        if choices.normal.is_some() {
            (recipe.normal, recipe.green, recipe.alpha_is_height) =
                (chosen(&choices.normal), Green::Auto, true);
        }
        if choices.height.is_some() {
            (recipe.height, recipe.white) = (chosen(&choices.height), White::Auto);
        }
        if recipe.is_whole {
            recipe.color.get_or_insert(Source::flat([0.6; 3]));
            if recipe.normal.is_none() {
                recipe.height.get_or_insert(Source::flat([1.0]));
            }
        }
        Ok(recipe)
    }
}
