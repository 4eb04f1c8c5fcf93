//! Where a draw goes: the framebuffer, its attachments and the viewport.

use std::fmt;
use std::num::NonZeroU32;

use assets::Image;
use glow::{DRAW_FRAMEBUFFER, HasContext};
use serde::Serialize;

use super::history::{Deed, History};
use super::{Kind, Place, Problem, ask, names};
use crate::Gpu;

/// The most pixels on a side of an attachment's picture.
const PICTURE_SIDE: usize = 320;

#[derive(Clone, Serialize)]
pub struct Target {
    /// 0 is the window's own.
    pub framebuffer: u32,
    pub attachments: Vec<Attachment>,
    /// Its left, its bottom, its width and its height.
    pub viewport: [i32; 4],
    #[serde(skip)]
    status: u32,
}

#[derive(Clone, Serialize)]
pub struct Attachment {
    /// Such as `COLOR_ATTACHMENT0`.
    pub name: String,
    /// `None` for a renderbuffer.
    pub texture: Option<u32>,
    pub level: u32,
    pub size: [u32; 2],
    pub format: String,
    #[serde(rename = "written")]
    pub is_written: bool,
    #[serde(skip)]
    point: u32,
}

impl Target {
    pub(super) fn of(gpu: &Gpu, history: &History) -> Target {
        let (gl, mut viewport) = (&gpu.gl, [0; 4]);
        let framebuffer = ask::setting(gl, glow::DRAW_FRAMEBUFFER_BINDING);
        // SAFETY: the context is current, and the viewport has four numbers.
        let status = unsafe {
            gl.get_parameter_i32_slice(glow::VIEWPORT, &mut viewport);
            gl.check_framebuffer_status(DRAW_FRAMEBUFFER)
        };
        let points =
            (glow::COLOR_ATTACHMENT0..=glow::COLOR_ATTACHMENT7).chain([glow::DEPTH_ATTACHMENT]);
        let attachments = points
            .filter(|_| framebuffer != 0)
            .filter_map(|point| Attachment::at(gpu, point, history));
        Target { framebuffer, attachments: attachments.collect(), viewport, status }
    }

    /// Returns the size that can be drawn on, which is that of the smallest attachment.
    pub fn size(&self) -> [u32; 2] {
        [0, 1].map(|axis| self.attachments.iter().map(|one| one.size[axis]).min().unwrap_or(0))
    }

    pub(super) fn problems(&self, draw: &Place, history: &History) -> Vec<Problem> {
        let bound = Deed::Changed(glow::DRAW_FRAMEBUFFER_BINDING);
        if self.framebuffer == 0 {
            let message = "This leaves no framebuffer bound, so what is drawn next is lost. The window shows \
                           `frame.picture`: bind that one's framebuffer.";
            let line = history.line_of(&[bound]).unwrap_or(draw);
            return vec![Problem::new(Kind::Failure, line, message)];
        }
        let why = match self.status {
            glow::FRAMEBUFFER_COMPLETE => return Vec::new(),
            glow::FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT => "nothing is attached to it".into(),
            glow::FRAMEBUFFER_INCOMPLETE_ATTACHMENT => match self.attachments.iter().find(|one| one.size[0] == 0) {
                Some(empty) => format!("its {} has no image. Give it a size first", empty.name),
                None => "an attachment's format does not suit its place, as a colour's does not suit the depth".into(),
            },
            glow::FRAMEBUFFER_INCOMPLETE_DRAW_BUFFER | glow::FRAMEBUFFER_INCOMPLETE_READ_BUFFER => {
                "draw_buffer or read_buffer names an attachment that it lacks. With no colour, set both to NONE".into()
            }
            other => format!("the driver says {}", names::constant(other)),
        };
        let line = history.line_of(&[Deed::Attached(self.framebuffer), bound]).unwrap_or(draw);
        let message = format!("The framebuffer is incomplete, so nothing was drawn: {why}.");
        vec![Problem::new(Kind::Failure, line, message)]
    }
}

impl fmt::Display for Target {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [width, height] = self.size();
        write!(out, "framebuffer #{}, {width}x{height}", self.framebuffer)
    }
}

impl Attachment {
    fn at(gpu: &Gpu, point: u32, history: &History) -> Option<Attachment> {
        use glow::*;
        let gl = &gpu.gl;
        // SAFETY: the context is current, and each answer is one number.
        let its = |what: u32| unsafe {
            gl.get_framebuffer_attachment_parameter_i32(DRAW_FRAMEBUFFER, point, what)
                .cast_unsigned()
        };
        let is_texture = match its(FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) {
            NONE => return None,
            kind => kind == TEXTURE,
        };
        let number = its(FRAMEBUFFER_ATTACHMENT_OBJECT_NAME);
        let level = if is_texture { its(FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL) } else { 0 };
        let [width, height, format] = if is_texture {
            let kind = history.kinds.get(&number).copied().unwrap_or(TEXTURE_2D);
            let questions = [TEXTURE_WIDTH, TEXTURE_HEIGHT, TEXTURE_INTERNAL_FORMAT];
            ask::with_texture(gpu, kind, number, || {
                questions.map(|what| ask::of_level(gpu, kind, level, what))
            })
        } else {
            let questions = [RENDERBUFFER_WIDTH, RENDERBUFFER_HEIGHT, RENDERBUFFER_INTERNAL_FORMAT];
            // SAFETY: the context has just given both handles.
            unsafe {
                let old = gl.get_parameter_renderbuffer(RENDERBUFFER_BINDING);
                gl.bind_renderbuffer(RENDERBUFFER, NonZeroU32::new(number).map(NativeRenderbuffer));
                let answers =
                    questions.map(|what| gl.get_renderbuffer_parameter_i32(RENDERBUFFER, what));
                gl.bind_renderbuffer(RENDERBUFFER, old);
                answers.map(i32::cast_unsigned)
            }
        };
        let is_written = if point == DEPTH_ATTACHMENT {
            ask::setting(gl, DEPTH_TEST) != 0 && ask::setting(gl, DEPTH_WRITEMASK) != 0
        } else {
            (DRAW_BUFFER0..=DRAW_BUFFER7).any(|output| ask::setting(gl, output) == point)
        };
        let [name, format] = [point, format].map(names::constant);
        Some(Attachment {
            name,
            texture: is_texture.then_some(number),
            level,
            size: [width, height],
            format,
            is_written,
            point,
        })
    }

    /// Makes a small picture of what it holds, while its framebuffer is still bound. Depths are stretched, so
    /// that the nearest is black. Returns `None` for one that holds integers, or several samples a pixel.
    pub(super) fn picture(&self, gpu: &Gpu) -> Option<Image> {
        let [width, height] = self.size.map(|side| side as usize);
        let is_depth = self.point == glow::DEPTH_ATTACHMENT;
        let step = width.max(height).div_ceil(PICTURE_SIDE).max(1);
        let rows = self.read_rows(gpu, step).filter(|_| width > 0)?;
        let pixels =
            rows.iter().flat_map(|row| row.chunks(if is_depth { 1 } else { 4 }).step_by(step));
        let nearest = pixels.clone().map(|pixel| pixel[0]).fold(1.0 - 1e-6, f32::min);
        let colors = pixels.map(|pixel| match *pixel {
            [red, green, blue, _] => [red, green, blue],
            _ => [(pixel[0] - nearest) / (1.0 - nearest); 3],
        });
        Some(Image::from_values(width.div_ceil(step), colors))
    }

    /// Reads every `step`th row, from the top.
    fn read_rows(&self, gpu: &Gpu, step: usize) -> Option<Vec<Vec<f32>>> {
        use glow::*;
        let (gl, [width, height]) = (&gpu.gl, self.size.map(u32::cast_signed));
        let unusual = [PIXEL_PACK_BUFFER_BINDING, PACK_SKIP_ROWS, PACK_SKIP_PIXELS];
        if unusual.into_iter().any(|name| ask::setting(gl, name) != 0) {
            return None;
        }
        let (format, channels) =
            if self.point == DEPTH_ATTACHMENT { (DEPTH_COMPONENT, 1) } else { (RGBA, 4) };
        let mut rows = Vec::new();
        // SAFETY: the context has just given the handles, and each row has room for its floats.
        unsafe {
            let old = gl.get_parameter_framebuffer(READ_FRAMEBUFFER_BINDING);
            let drawn_on = gl.get_parameter_framebuffer(DRAW_FRAMEBUFFER_BINDING);
            gl.bind_framebuffer(READ_FRAMEBUFFER, drawn_on);
            let old_buffer = ask::setting(gl, READ_BUFFER);
            gl.read_buffer(if format == RGBA { self.point } else { old_buffer });
            for y in (0..height).rev().step_by(step) {
                let mut row = vec![0.0; width as usize * channels];
                let room = PixelPackData::Slice(Some(bytemuck::cast_slice_mut(&mut row)));
                gl.read_pixels(0, y, width, 1, format, FLOAT, room);
                rows.push(row);
            }
            gl.read_buffer(old_buffer);
            gl.bind_framebuffer(READ_FRAMEBUFFER, old);
        }
        gpu.check().is_ok().then_some(rows)
    }
}
