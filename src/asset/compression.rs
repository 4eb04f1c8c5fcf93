//! The kinds of block compression that a DDS file can hold.

use crate::words::choices;

choices! {
    pub enum Compression {
        Bc1 = "bc1", "Colour, in 4 bits a pixel";
        Bc3 = "bc3", "Colour and alpha, in 8";
        Bc4 = "bc4", "Grey, in 4";
        Bc5 = "bc5", "Red and green, in 8: the one for normal maps";
        Bc7 = "bc7", "Colour and alpha, finer, in 8";
    }
}
