//! Exercises, whose model answers travel in links. Each request carries its model, and nothing is kept between them.

mod model;
mod requests;
mod target;
mod terms;

pub(super) use requests::answer;
