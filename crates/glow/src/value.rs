//! A call's arguments and its result, as a watcher sees them.

use std::marker::PhantomData;

use real::*;

#[repr(C)]
#[derive(Clone, Copy)]
pub enum Value<'a> {
    /// `None`, or no result.
    Nothing,
    Bool(bool),
    Int(i32),
    Uint(u32),
    Float(f64),
    /// The number of a texture, a buffer or the like, or a uniform's location.
    Object(u32),
    Text(Slice<'a, u8>),
    Ints(Slice<'a, i32>),
    Uints(Slice<'a, u32>),
    Floats(Slice<'a, f32>),
    /// A slice of bytes, or one that the call fills. This is its length.
    Length(usize),
    /// A place in the buffer that is bound, which is given instead of a slice.
    Offset(u32),
    /// Something that no watcher needs.
    Other,
}

impl Value<'_> {
    pub fn number(self) -> Option<u32> {
        match self {
            Value::Int(number) => Some(number.cast_unsigned()),
            Value::Uint(number) | Value::Object(number) => Some(number),
            _ => None,
        }
    }

    /// Returns the length of a slice.
    pub fn length(self) -> Option<usize> {
        match self {
            Value::Ints(slice) => Some(slice.length),
            Value::Uints(slice) => Some(slice.length),
            Value::Floats(slice) => Some(slice.length),
            Value::Length(length) => Some(length),
            _ => None,
        }
    }
}

/// A `&[T]`, with a layout that does not depend on the compiler.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Slice<'a, T> {
    start: *const T,
    length: usize,
    borrowed: PhantomData<&'a T>,
}

impl<'a, T> Slice<'a, T> {
    pub(crate) fn of(slice: &'a [T]) -> Slice<'a, T> {
        Slice { start: slice.as_ptr(), length: slice.len(), borrowed: PhantomData }
    }

    pub fn get(&self) -> &'a [T] {
        // SAFETY: these are the parts of a slice that is still borrowed.
        unsafe { std::slice::from_raw_parts(self.start, self.length) }
    }
}

impl<'a> Slice<'a, u8> {
    pub fn text(&self) -> &'a str {
        str::from_utf8(self.get()).unwrap_or_default()
    }
}

pub(crate) trait AsValue<'a>: Sized {
    fn as_value(&self) -> Value<'a> {
        Value::Other
    }

    /// Returns the result of a call that was skipped, if this type has one to give.
    fn if_skipped() -> Option<Self> {
        None
    }
}

macro_rules! values {
    ($($kind:ty: |$it:ident| $value:expr;)*) => {
        $(impl<'a> AsValue<'a> for $kind {
            fn as_value(&self) -> Value<'a> {
                let $it = self;
                $value
            }
        })*
    };
}

values! {
    bool: |it| Value::Bool(*it);
    i32: |it| Value::Int(*it);
    u32: |it| Value::Uint(*it);
    f32: |it| Value::Float(f64::from(*it));
    f64: |it| Value::Float(*it);
    &'a str: |it| Value::Text(Slice::of(it.as_bytes()));
    &'a [i32]: |it| Value::Ints(Slice::of(it));
    &'a [u32]: |it| Value::Uints(Slice::of(it));
    &'a [f32]: |it| Value::Floats(Slice::of(it));
    &[u8]: |it| Value::Length(it.len());
    &[&str]: |it| Value::Length(it.len());
    NativeBuffer: |it| Value::Object(it.0.get());
    NativeFramebuffer: |it| Value::Object(it.0.get());
    NativeProgram: |it| Value::Object(it.0.get());
    NativeQuery: |it| Value::Object(it.0.get());
    NativeRenderbuffer: |it| Value::Object(it.0.get());
    NativeSampler: |it| Value::Object(it.0.get());
    NativeShader: |it| Value::Object(it.0.get());
    NativeTexture: |it| Value::Object(it.0.get());
    NativeTransformFeedback: |it| Value::Object(it.0.get());
    NativeVertexArray: |it| Value::Object(it.0.get());
    NativeUniformLocation: |it| Value::Object(it.0);
    &NativeUniformLocation: |it| Value::Object(it.0);
    PixelPackData<'_>: |it| match it {
        PixelPackData::BufferOffset(offset) => Value::Offset(*offset),
        PixelPackData::Slice(room) => room.as_value(),
    };
    PixelUnpackData<'_>: |it| match it {
        PixelUnpackData::BufferOffset(offset) => Value::Offset(*offset),
        PixelUnpackData::Slice(bytes) => bytes.as_value(),
    };
    CompressedPixelUnpackData<'_>: |it| match it {
        CompressedPixelUnpackData::BufferRange(range) => Value::Offset(range.start),
        CompressedPixelUnpackData::Slice(bytes) => bytes.as_value(),
    };
}

macro_rules! others {
    ($($kind:ty),*) => { $(impl AsValue<'_> for $kind {})* };
}

others!(i64, u64, usize, *mut u8, String, NativeFence, ProgramBinary, &ProgramBinary);
others!(ActiveAttribute, ActiveUniform, ActiveTransformFeedback, ShaderPrecisionFormat);

impl<T> AsValue<'_> for Vec<T> {}

impl<'a, T, const N: usize> AsValue<'a> for &[[T; N]] {
    fn as_value(&self) -> Value<'a> {
        Value::Length(self.len())
    }
}

impl<'a, T> AsValue<'a> for &mut [T] {
    fn as_value(&self) -> Value<'a> {
        Value::Length(self.len())
    }
}

impl<'a> AsValue<'a> for () {
    fn as_value(&self) -> Value<'a> {
        Value::Nothing
    }

    fn if_skipped() -> Option<()> {
        Some(())
    }
}

impl<'a, T: AsValue<'a>> AsValue<'a> for Option<T> {
    fn as_value(&self) -> Value<'a> {
        self.as_ref().map_or(Value::Nothing, T::as_value)
    }

    fn if_skipped() -> Option<Option<T>> {
        Some(None)
    }
}

impl<'a, T: AsValue<'a>> AsValue<'a> for Result<T, String> {
    fn as_value(&self) -> Value<'a> {
        self.as_ref().map_or(Value::Nothing, T::as_value)
    }
}
