//! The rasterizer against the definition of the right picture.

mod dense;
mod reference;
mod single;
