//! Takes the place of the instructors' tools, which a starter lacks.
//!
//! Each file in this folder replaces one module that only the master builds.
