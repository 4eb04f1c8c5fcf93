//! What a draw reads from buffers: its indices, and each attribute's bytes. And what can go wrong with those.

use std::collections::HashMap;
use std::ops::Range;

use glow::HasContext;
use serde::Serialize;

use super::history::{Deed, History};
use super::{Kind, Place, Problem, ask, names};
use crate::{Draw, Gpu};

/// OpenGL promises this many.
const LOCATIONS: u32 = 16;

#[derive(Clone, Default, Serialize)]
pub struct Vertices {
    /// The vertex array that is bound, or 0.
    pub vertex_array: u32,
    /// Those that the shader reads, and those that are enabled.
    pub attributes: Vec<Attribute>,
    /// One more than the greatest vertex number that the draw uses.
    pub vertex_count: u64,
    #[serde(skip)]
    instance_count: u64,
    /// Why the indices cannot be read.
    #[serde(skip)]
    bad_indices: Option<String>,
}

#[derive(Clone, Serialize)]
pub struct Attribute {
    pub location: u32,
    /// `None` if the shader does not read it.
    pub name: Option<String>,
    #[serde(rename = "enabled")]
    pub is_enabled: bool,
    /// 0 if it has none.
    pub buffer: u32,
    pub buffer_size: u64,
    /// How many numbers, and of which type.
    pub size: u64,
    #[serde(rename = "type")]
    pub kind: String,
    /// Where the first vertex has it.
    pub bytes: Range<u64>,
    /// From one vertex to the next. This is never 0.
    pub stride: u64,
    pub divisor: u64,
    #[serde(skip)]
    is_read_as_wrong_type: bool,
}

impl Vertices {
    pub(super) fn of(draw: &Draw<'_>, program: Option<glow::Program>) -> Vertices {
        let (gpu, call) = (draw.gpu, draw.call);
        let vertex_array = ask::setting(&gpu.gl, glow::VERTEX_ARRAY_BINDING);
        if vertex_array == 0 {
            return Vertices::default();
        }
        let inputs = program.map(|program| inputs(gpu, program)).unwrap_or_default();
        let mut attributes = Vec::new();
        for location in 0..LOCATIONS {
            let attribute = Attribute::at(gpu, location, inputs.get(&location));
            if attribute.is_enabled || attribute.name.is_some() {
                attributes.push(attribute);
            }
        }
        let instances = call.argument("instance_count").map_or(1, |_| call.int("instance_count"));
        let counted = vertex_count(draw);
        Vertices {
            vertex_array,
            attributes,
            vertex_count: counted.clone().unwrap_or(0),
            instance_count: instances.max(0) as u64,
            bad_indices: counted.err(),
        }
    }

    pub(super) fn problems(&self, draw: &Place, history: &History) -> Vec<Problem> {
        if self.vertex_array == 0 {
            let message = "This draws with no vertex array bound. It needs one, even if that has no attributes.";
            return vec![Problem::new(Kind::Failure, draw, message)];
        }
        let mut problems: Vec<Problem> =
            self.bad_indices.iter().map(|why| Problem::new(Kind::Failure, draw, why)).collect();
        for attribute in &self.attributes {
            let Some((kind, words)) = self.flaw(attribute, history) else { continue };
            // One that was never mentioned is missing from the lines that describe those before it.
            let (array, location) = (self.vertex_array, attribute.location);
            let suspects: Vec<Deed> = (0..=location)
                .rev()
                .flat_map(|at| [Deed::Described(array, at), Deed::Enabled(array, at)])
                .collect();
            let message = format!("{} {words}", attribute.title());
            problems.push(Problem::new(kind, history.line_of(&suspects).unwrap_or(draw), message));
        }
        problems
    }

    fn flaw(&self, attribute: &Attribute, history: &History) -> Option<(Kind, String)> {
        let Attribute { location, buffer, buffer_size, stride, ref bytes, .. } = *attribute;
        if !attribute.is_enabled {
            let cure = if buffer == 0 {
                "It needs vertex_attrib_pointer_f32 and"
            } else {
                "It is described, but also needs"
            };
            let words = format!(
                "is disabled, so every vertex gets the same value. {cure} enable_vertex_attrib_array."
            );
            return (!history.has(Deed::GaveConstant(location))).then_some((Kind::Useless, words));
        }
        if buffer == 0 {
            let words = "is enabled but points nowhere, so nothing was drawn. Each location needs its own vertex_attrib_pointer_f32.";
            return Some((Kind::Failure, words.into()));
        }
        attribute.name.as_ref()?;

        let count = if attribute.divisor == 0 {
            self.vertex_count
        } else {
            self.instance_count.div_ceil(attribute.divisor)
        };
        let end = bytes.end.saturating_add(count.saturating_sub(1) * stride);
        if count > 0 && end > buffer_size {
            let words = format!(
                "would read outside its buffer, so nothing was drawn. With an offset of {} and a stride of \
                 {stride}, {count} vertices need {end} bytes, and it has {buffer_size}.",
                bytes.start.cast_signed()
            );
            return Some((Kind::Failure, words));
        }

        let number = (bytes.end - bytes.start).div_ceil(attribute.size.max(1));
        let words = if attribute.is_read_as_wrong_type {
            "is described as floats and declared as integers, or the other way round. Use \
             vertex_attrib_pointer_f32 for a float or a vec, and _i32 for an int."
                .into()
        } else if !bytes.start.is_multiple_of(number) || !stride.is_multiple_of(number) {
            format!(
                "starts in the middle of a number, with an offset of {} and a stride of {stride}. Both count \
                 bytes, {number} to a number.",
                bytes.start
            )
        } else {
            let earlier = self.attributes.iter().take_while(|other| other.location < location);
            let mut shared =
                earlier.filter(|other| other.is_enabled && other.buffer == buffer && count > 1);
            shared.find_map(|other| attribute.clash_with(other))?
        };
        Some((Kind::Useless, words))
    }
}

impl Attribute {
    fn at(gpu: &Gpu, location: u32, input: Option<&glow::ActiveAttribute>) -> Attribute {
        use glow::*;
        let setting = |name: u32| {
            let mut answer = [0.0];
            // SAFETY: a vertex array is bound, and each answer is one number.
            unsafe { gpu.gl.get_vertex_attrib_parameter_f32_slice(location, name, &mut answer) };
            answer[0] as u32
        };
        let mut pointer = std::ptr::null();
        // SAFETY: as above.
        unsafe {
            (gpu.get_vertex_attrib_pointer)(location, VERTEX_ATTRIB_ARRAY_POINTER, &mut pointer)
        };

        let (kind, buffer) =
            (setting(VERTEX_ATTRIB_ARRAY_TYPE), setting(VERTEX_ATTRIB_ARRAY_BUFFER_BINDING));
        let size = u64::from(setting(VERTEX_ATTRIB_ARRAY_SIZE).min(4)); // BGRA is a size too
        let length =
            ask::size_of_packed(kind).unwrap_or(size * ask::size_of_kind(kind).unwrap_or(4));
        let wants_integers = match input.map(|input| input.atype) {
            Some(INT | INT_VEC2..=INT_VEC4) => true,
            other => matches!(other, Some(UNSIGNED_INT | UNSIGNED_INT_VEC2..=UNSIGNED_INT_VEC4)),
        };
        let stride = u64::from(setting(VERTEX_ATTRIB_ARRAY_STRIDE));
        Attribute {
            location,
            name: input.map(|input| input.name.clone()),
            is_enabled: setting(VERTEX_ATTRIB_ARRAY_ENABLED) != 0,
            buffer,
            buffer_size: ask::size_of_buffer(gpu, buffer),
            size,
            kind: names::constant(kind),
            bytes: pointer as u64..(pointer as u64).saturating_add(length),
            stride: if stride == 0 { length } else { stride },
            divisor: setting(VERTEX_ATTRIB_ARRAY_DIVISOR).into(),
            is_read_as_wrong_type: wants_integers != (setting(VERTEX_ATTRIB_ARRAY_INTEGER) != 0),
        }
    }

    pub fn source_in_words(&self) -> String {
        let Attribute { size, kind, bytes, stride, buffer, .. } = self;
        match (self.is_enabled, buffer) {
            (false, _) => "disabled".into(),
            (true, 0) => "no buffer".into(),
            _ => format!("{size} {kind}, bytes {bytes:?} of every {stride} in buffer #{buffer}"),
        }
    }

    fn title(&self) -> String {
        match &self.name {
            Some(name) => format!("The attribute {name}, at location {},", self.location),
            None => format!("Location {}", self.location),
        }
    }

    /// Says how it gets in the way of another attribute in its buffer. Two may have the very same bytes.
    fn clash_with(&self, other: &Attribute) -> Option<String> {
        let (own, theirs, at) = (&self.bytes, &other.bytes, other.location);
        let is_in_their_vertex =
            own.start > theirs.start && own.start < theirs.start + other.stride;
        if own.start != theirs.start && own.start < theirs.end && theirs.start < own.end {
            Some(format!(
                "takes bytes {own:?} of a vertex, but location {at} has bytes {theirs:?}. Check the offsets, which count bytes."
            ))
        } else if is_in_their_vertex && self.stride != other.stride && self.divisor == other.divisor
        {
            Some(format!(
                "steps {} bytes from vertex to vertex, but location {at} steps {} in the same buffer. A stride \
                 is the bytes of one whole vertex. 0 means that one attribute follows itself.",
                self.stride, other.stride
            ))
        } else {
            None
        }
    }
}

/// Lists what the vertex shader reads, by location. A matrix gives only its first column.
fn inputs(gpu: &Gpu, program: glow::Program) -> HashMap<u32, glow::ActiveAttribute> {
    let gl = &gpu.gl;
    // SAFETY: the program has linked, and each index is under the count that it gave.
    unsafe {
        let all = (0..gl.get_active_attributes(program))
            .filter_map(|index| gl.get_active_attribute(program, index));
        all.filter_map(|input| Some((gl.get_attrib_location(program, &input.name)?, input)))
            .collect()
    }
}

/// Works out how many vertices a draw needs in its buffers, or says why its indices cannot be read.
fn vertex_count(draw: &Draw<'_>) -> Result<u64, String> {
    let (gl, call) = (&draw.gpu.gl, draw.call);
    let (count, offset) = (call.int("count"), call.int("offset"));
    if count <= 0 {
        return Ok(0); // an indirect draw has its count on the GPU
    }
    let Some(size) = ask::size_of_kind(call.uint("element_type")) else {
        return Ok(call.int("first").max(0) as u64 + count as u64);
    };
    let buffer = ask::setting(gl, glow::ELEMENT_ARRAY_BUFFER_BINDING);
    if buffer == 0 {
        let why = "This draws with indices, but the vertex array has no index buffer. Bind that to \
                   ELEMENT_ARRAY_BUFFER while the vertex array is bound, and leave it so.";
        return Err(why.into());
    }
    // SAFETY: the buffer is bound.
    let length =
        unsafe { gl.get_buffer_parameter_i32(glow::ELEMENT_ARRAY_BUFFER, glow::BUFFER_SIZE) };
    if offset < 0 || offset as u64 + count as u64 * size > length as u64 {
        return Err(format!(
            "This would read outside its index buffer, so nothing was drawn: {count} indices of {size} bytes \
             from byte {offset}, and it has {length} bytes. The count is of indices, and the offset of bytes."
        ));
    }

    let mut bytes = vec![0; count as usize * size as usize];
    // SAFETY: that range is inside the buffer.
    unsafe { gl.get_buffer_sub_data(glow::ELEMENT_ARRAY_BUFFER, offset, &mut bytes) };
    let indices = bytes.chunks(size as usize).map(|index| match *index {
        [a, b, c, d] => u32::from_ne_bytes([a, b, c, d]),
        [a, b] => u16::from_ne_bytes([a, b]).into(),
        _ => index[0].into(),
    });
    let restart =
        draw.has(glow::PRIMITIVE_RESTART).then(|| ask::setting(gl, glow::PRIMITIVE_RESTART_INDEX));
    let Some(greatest) = indices.filter(|&index| Some(index) != restart).max() else {
        return Ok(0);
    };
    Ok((i64::from(greatest) + i64::from(call.int("base_vertex")) + 1).max(0) as u64)
}
