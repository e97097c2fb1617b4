//! The bodies of the fuzz targets. Each takes any bytes, and panics only if it has found a fault. They live here so that
//! they can reach inside, and so that a test can replay an input.

mod choices;
mod drawing;
mod exercise;
mod folding;
mod reading;

pub use drawing::rasterizer;
pub use folding::folder;
pub use reading::{front_end, loader};

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    fn files_in(folder: &str) -> impl Iterator<Item = std::path::PathBuf> {
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
    }

    /// The targets hold the assertions.
    #[test]
    fn the_targets_pass_on_their_seeds() {
        for path in files_in("tests/bytecode/v1").chain(files_in("tests/bytecode/v2")).chain(files_in("tests/errors")) {
            let bytes = fs::read(&path).unwrap();
            match path.extension().unwrap().to_str().unwrap().parse() {
                Ok(language) => front_end(language, &bytes),
                Err(_) => loader(&bytes[10..]),
            }
        }
        let mut rng = fastrand::Rng::with_seed(1);
        for length in 0..300 {
            let bytes: Vec<u8> = (0..length).map(|_| rng.u8(..)).collect();
            rasterizer(&bytes);
            folder(&bytes);
        }
    }
}
