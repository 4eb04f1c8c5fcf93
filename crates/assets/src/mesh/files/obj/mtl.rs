//! MTL, the materials of an OBJ.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use glam::{Affine2, Vec2};
use project::{files, text};

use super::{Statement, statements, with_lines_joined};
use crate::material::recipe::MapRecipe;
use crate::mesh::files::{find_named_file, note_on_missing};
use crate::{Kind, Recipe, Wrap, normals, srgb};

/// The materials of all the files that an OBJ names.
#[derive(Default)]
pub struct Library {
    materials: BTreeMap<String, Material>,
    /// Whether every file could be read. If not, a missing material needs no note of its own.
    has_all_files: bool,
}

#[derive(Default)]
struct Material {
    /// Where its maps are looked for: beside the MTL, and beside the OBJ.
    folders: [PathBuf; 2],
    /// In linear light.
    color: Option<[f32; 3]>,
    /// What glapp cannot draw of it, apart from maps.
    left_out: Vec<&'static str>,
    /// The arguments of each statement that names a map, by its keyword.
    maps: BTreeMap<String, String>,
}

/// From the OBJ's own uvs to those at which a material's maps are read.
#[derive(Clone, Copy, Default)]
pub struct UvTransforms {
    pub color: Affine2,
    /// The normals and the heights.
    pub surface: Affine2,
    pub has_color_map: bool,
}

/// A map that was found, and the transform of its uvs.
type Found = (MapRecipe, Affine2);

impl Library {
    /// Reads the files in the arguments of each `mtllib` of the OBJ at `obj`.
    pub fn read(lists: &BTreeSet<&str>, obj: &Path, notes: &mut Vec<String>) -> Library {
        let mut library = Library { has_all_files: true, ..Library::default() };
        let folder = files::folder_of(obj);
        for name in lists.iter().flat_map(|list| file_names(list)) {
            // Renaming a pair of files leaves the old name inside the OBJ.
            let namesake = Some(obj.with_extension("mtl")).filter(|path| path.is_file());
            let read = match find_named_file(folder, &name).or(namesake) {
                Some(path) => library
                    .add(&path, folder)
                    .map_err(|error| format!("{} is left out: {error}", path.display())),
                None => Err(note_on_missing(&name)),
            };
            library.has_all_files &= read.is_ok();
            notes.extend(read.err());
        }
        library
    }

    fn add(&mut self, path: &Path, folder_of_obj: &Path) -> anyhow::Result<()> {
        let file = files::read(path)?;
        files::refuse_lfs_pointer(&file)?;
        let text = with_lines_joined(&text::decode(&file));
        let mut name = "";
        for statement in statements(&text) {
            if statement.keyword == "newmtl" {
                name = statement.arguments;
                let folders = [files::folder_of(path), folder_of_obj].map(Path::to_path_buf);
                self.materials.insert(name.into(), Material { folders, ..Material::default() });
            } else if let Some(material) = self.materials.get_mut(name) {
                material.take(statement);
            }
        }
        Ok(())
    }

    /// Finds a material's maps. What glapp cannot draw of it joins `left_out`.
    pub fn material(
        &self,
        name: &str,
        left_out: &mut BTreeSet<String>,
        notes: &mut Vec<String>,
    ) -> (Recipe, UvTransforms) {
        let plain = Recipe { is_whole: true, ..Recipe::default() };
        let Some(material) = self.materials.get(name) else {
            if self.has_all_files && !name.is_empty() {
                notes.push(format!("no MTL has the material {name}, so its faces get no maps."));
            }
            return (plain, UvTransforms::default());
        };
        let mut unused = material.maps.clone();
        let mut find = |keywords: &[&str]| {
            let named: Vec<String> =
                keywords.iter().filter_map(|&keyword| unused.remove(keyword)).collect();
            material.find(named.first()?, notes)
        };
        let color = find(&["map_kd"]);
        let mut normal = find(&["norm", "map_kn", "map_norm", "map_normal"]);
        let mut height = find(&["disp", "map_disp"]);
        if let Some(bump) = find(&["map_bump", "bump"]) {
            let path = bump.0.location.path();
            let is_the_color = color.as_ref().is_some_and(|(map, _)| map.location.path() == path);
            match kind_of_bump(&bump.0) {
                Kind::Height => _ = height.get_or_insert(bump),
                Kind::Normal if !is_the_color => _ = normal.get_or_insert(bump),
                _ => notes.push(format!(
                    "{} is a colour picture, so it is left out as a bump map.",
                    path.display()
                )),
            }
        }
        left_out.extend(unused.into_keys());
        left_out.extend(material.left_out.iter().copied().map(String::from));

        let transform_of = |map: Option<&Found>| map.map(|&(_, transform)| transform);
        let surface = transform_of(normal.as_ref().or(height.as_ref()).or(color.as_ref()))
            .unwrap_or_default();
        if transform_of(height.as_ref()).is_some_and(|own| own != surface) {
            left_out.insert("a height map's own -s and -o".into());
        }
        let transforms = UvTransforms {
            surface,
            color: transform_of(color.as_ref()).unwrap_or(surface),
            has_color_map: color.is_some(),
        };
        let [color, normal, height] = [color, normal, height].map(|found| Some(found?.0));
        let flat = material.color.map(|color| MapRecipe::flat(color.map(srgb::encode)));
        (Recipe { color: color.or(flat), normal, height, ..plain }, transforms)
    }
}

/// Splits the arguments of an `mtllib`. A name may have blanks, so only `.mtl` ends one.
fn file_names(list: &str) -> Vec<String> {
    let words: Vec<&str> = list.split_whitespace().take_while(|word| *word != "#").collect();
    let ends_name = |word: &&str| word.trim_matches('"').to_lowercase().ends_with(".mtl");
    words.split_inclusive(ends_name).map(|name| name.join(" ")).collect()
}

/// `map_Bump` is meant for heights, is mostly used for normals, and sometimes gets the colour map.
/// Only the picture can tell. If it cannot be read, loading it as normals will say why.
fn kind_of_bump(map: &MapRecipe) -> Kind {
    let Ok(image) = map.location.image(Some(Kind::Normal)) else { return Kind::Normal };
    let is_nearly_grey =
        |[r, g, b, _]: [u16; 4]| r.abs_diff(g).max(g.abs_diff(b)) <= image.max / 16;
    if image.pixels().all(is_nearly_grey) && !normals::has_x_in_alpha(&image) {
        Kind::Height
    } else if normals::looks_like_normals(&image) {
        Kind::Normal
    } else {
        Kind::Color
    }
}

impl Material {
    fn take(&mut self, statement: Statement<'_>) {
        match (&*statement.keyword, statement.numbers::<f32>().as_deref()) {
            ("kd", Some(&[grey])) => self.color = Some([grey; 3]),
            ("kd", Some(&[red, green, blue, ..])) => self.color = Some([red, green, blue]),
            ("d", Some(&[..1.0])) => self.left_out.push("transparency"),
            ("ke", Some(light)) if light.iter().any(|&part| part > 0.0) => {
                self.left_out.push("emission")
            }
            (keyword, _)
                if keyword.starts_with("map_")
                    || ["bump", "disp", "norm", "refl"].contains(&keyword) =>
            {
                self.maps.insert(statement.keyword, statement.arguments.into());
            }
            _ => {}
        }
    }

    /// Reads a map's arguments: a file's name, which may have blanks, and options on either side of it.
    fn find(&self, arguments: &str, notes: &mut Vec<String>) -> Option<Found> {
        let (mut scale, mut offset) = (Vec2::ONE, Vec2::ZERO);
        let (mut strength, mut wrap) = (1.0, Wrap::Repeat);
        let mut name = Vec::new();
        let mut words = arguments.split_whitespace().take_while(|word| *word != "#").peekable();
        while let Some(word) = words.next() {
            // Takes the numbers that follow, and returns the first two.
            let mut numbers = |usual: f32| {
                let is_number = |word: &&str| word.parse().is_ok_and(f32::is_finite);
                let found: Vec<f32> =
                    (0..3).map_while(|_| words.next_if(is_number)?.parse().ok()).collect();
                Vec2::from([0, 1].map(|at| found.get(at).copied().unwrap_or(usual)))
            };
            match &*word.to_lowercase() {
                "-s" => scale = numbers(1.0),
                "-o" => offset = numbers(0.0),
                "-bm" => strength = numbers(1.0).x,
                "-mm" => {
                    if numbers(0.0) != Vec2::Y {
                        notes.push(format!("-mm is left out of {arguments}."));
                    }
                }
                "-t" | "-boost" | "-texres" => _ = numbers(0.0),
                "-clamp" => {
                    wrap = if words.next() == Some("on") { Wrap::Clamp } else { Wrap::Repeat }
                }
                "-blendu" | "-blendv" | "-cc" | "-colorspace" | "-imfchan" | "-type" => {
                    _ = words.next()
                }
                _ => name.push(word),
            }
        }
        let name = Some(name.join(" ")).filter(|name| !name.is_empty())?;
        let Some(path) = self.folders.iter().find_map(|folder| find_named_file(folder, &name))
        else {
            notes.push(note_on_missing(&name));
            return None;
        };
        let map = MapRecipe { wrap: [wrap; 2], strength, ..MapRecipe::file(path) };
        Some((map, Affine2::from_scale_angle_translation(scale, 0.0, offset)))
    }
}
