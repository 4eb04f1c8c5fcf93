//! The surface's sliders and views. Each gets its flag, its control and its value in GLSL from here. Its
//! switches are in shaders/framework/parameters.glsl.

use glam::Vec3;
use kit::parameters::Scale::{Linear, Logarithmic, WholeNumbers};
use kit::parameters::{Kind, Parameter, Section, Slider, Value};
use kit::{Legend, Preset, Ramp, Settings, Setup};
use project::term::look::{self, DEPTHS};

use super::model::Model;

const VIEWS: [(&str, &str); 10] = [
    ("color", "The lit picture"),
    ("position", "The point in model space, after any displacement"),
    ("uv", "u and v before relief"),
    ("hit", "u, v and depth after relief"),
    ("normal", "The normal that is shaded with, in model space"),
    ("tangent", "T, in model space"),
    ("bitangent", "B, in model space"),
    ("shadow", "1 in the light, 0 in shadow"),
    ("steps", "How many times the height map was read"),
    ("error", "Where the hit is over a texel from the exact one"),
];

pub fn all() -> Vec<Parameter> {
    let view = Parameter {
        kind: Kind::Choice(VIEWS.into()),
        usual: Value::Text("color".into()),
        glsl: vec!["VIEW".into()],
        key: Some('V'),
        ..Parameter::new("view", "NAME", "What each pixel shows")
    };
    let depth = Parameter {
        kind: Kind::Sliders(vec![Slider::new("relief depth", 0.0..=0.2, Linear)]),
        usual: Value::Numbers(vec![assets::pebbles::DEPTH]),
        allows: |depth| DEPTHS.contains(&depth[0]),
        advice: "give a number from 0 to 10",
        glsl: vec!["textureDepth".into()],
        keep: Some(look::keep_depth),
        ..Parameter::new("depth", "D", DEPTH_HELP)
    };
    let tile = Parameter {
        kind: Kind::Sliders(vec![Slider::new("tiling", 0.25..=200.0, Logarithmic)]),
        usual: Value::Numbers(vec![1.0]),
        allows: |tile| (1e-3..=1e4).contains(&tile[0]),
        advice: "give a number from 0.001 to 10000",
        ..Parameter::new("tile", "N", "Texture repeats across the scene")
    };
    let steps = Parameter {
        kind: Kind::Sliders(vec![
            Slider::new("linear steps", 1.0..=64.0, WholeNumbers),
            Slider::new("binary steps", 0.0..=10.0, WholeNumbers),
        ]),
        usual: Value::Numbers(vec![10.0, 5.0]),
        allows: |steps| {
            let are_whole = steps.iter().all(|count| count.fract() == 0.0);
            are_whole && (1.0..=4096.0).contains(&steps[0]) && (0.0..=24.0).contains(&steps[1])
        },
        advice: "give 1 to 4096 linear steps and 0 to 24 binary ones, such as 10,5",
        glsl: vec!["linearSteps".into(), "binarySteps".into()],
        section: Section::More,
        ..Parameter::new(
            "steps",
            "LINEAR,BINARY",
            "Steps of the two relief searches [default: 10,5]",
        )
    };
    let tess = Parameter {
        kind: Kind::Sliders(vec![
            Slider::new("tess min", 1.0..=64.0, Linear),
            Slider::new("tess max", 1.0..=64.0, Linear),
            Slider::new("tess near", 0.0..=200.0, Linear),
            Slider::new("tess far", 0.0..=200.0, Linear),
        ]),
        usual: Value::Numbers(vec![1.0; 4]),
        allows: |tess| {
            [1.0, tess[0], tess[1], 64.0].is_sorted() && [0.0, tess[2], tess[3], 1e12].is_sorted()
        },
        advice: "give 1 <= MIN <= MAX <= 64 and 0 <= NEAR <= FAR, such as 1,32,10,70",
        section: Section::More,
        ..Parameter::new("tess", "MIN,MAX,NEAR,FAR", TESS_HELP)
    };
    vec![view, depth, tile, steps, tess]
}

const DEPTH_HELP: &str = "How far black lies under the surface, as a fraction of one repeat's width \
    [default: the project's, or what the normals imply, or 0.05]";
const TESS_HELP: &str =
    "Tessellation factors, and the distances between which they fall from MAX to MIN";

/// Declares the parameters of these `names`, with the values that suit the model.
pub fn declare(setup: &mut Setup, model: &Model, names: &[&str]) {
    let implied = model.parts.iter().find_map(|part| part.maps.material.implied_depth);
    let depth = setup.settings.maps.look.depth.or(implied);
    for mut parameter in all().into_iter().filter(|one| names.contains(&one.name.as_str())) {
        match parameter.name.as_str() {
            "depth" if let Some(depth) = depth => parameter.usual = Value::Numbers(vec![depth]),
            "tile" => parameter.usual = Value::Numbers(vec![model.tile]),
            "tess" => parameter.usual = Value::Numbers(model.tess.into()),
            _ => {}
        }
        setup.declare(parameter);
    }
}

/// Lists what the keys 1 to 5 do. Fog, the texture and the packed map stay as they are.
pub fn presets() -> Vec<Preset> {
    let shaping = ["wireframe", "normal", "relief", "displace", "shadow", "exact"];
    let preset = |name: &'static str, on: &[&str]| Preset {
        name,
        switches: shaping.map(|switch| (switch, on.contains(&switch))).into(),
    };
    vec![
        preset("wireframe", &["wireframe"]),
        preset("plain", &[]),
        preset("normal mapped", &["normal"]),
        preset("displaced", &["normal", "displace"]),
        preset("relief", &["normal", "relief"]),
    ]
}

/// Returns the count of height reads at the top of the `steps` view's heat map.
pub fn most_reads(settings: &Settings) -> f32 {
    let [linear, binary] = settings.numbers("steps");
    let search = if settings.is_on("exact") { 40.0 } else { linear + binary };
    search + if settings.is_on("shadow") { 32.0 } else { 0.0 }
}

/// Says what the chosen view's colours mean. The shaders' side is framework/views.glsl.
pub fn legend(settings: &Settings) -> Option<Legend> {
    let channels = |names: &[&str], low: &str, high: &str| {
        let ramp = |(name, axis): (&&str, Vec3)| {
            Ramp::new(low, &format!("{high}  {name}"), move |at| at * axis)
        };
        names.iter().zip(Vec3::AXES).map(ramp).collect()
    };
    let (view, title) = VIEWS.into_iter().find(|(name, _)| *name == settings.text("view"))?;
    let ramps = match view {
        "color" => return None,
        "position" => channels(&["x", "y", "z"], "least", "most"),
        "uv" => channels(&["u", "v"], "0", "1, repeating"),
        "hit" => channels(&["u", "v", "depth"], "0", "1"),
        "shadow" => vec![Ramp::new("0", "1", Vec3::splat)],
        "steps" => vec![Ramp::new("0", &most_reads(settings).to_string(), |heat| {
            3.0 * heat - Vec3::new(0.0, 1.0, 2.0)
        })],
        "error" => vec![Ramp::new("1", "16 texels", |miss| Vec3::new(1.0, 0.6 - 0.6 * miss, 0.0))],
        _ => channels(&["x", "y", "z"], "-1", "1"),
    };
    let remark = if view == "error" { "Grey is within one texel." } else { "" };
    Some(Legend { title: title.into(), ramps, remark })
}
