//! Task `face-grey`: the six faces go evenly from black to white.

pub fn face_grey(face: usize) -> f32 {
    // BEGIN face-grey
    face as f32 / 5.0
    // END face-grey
}
