//! A scratch folder to run the programs in.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use image::RgbaImage;
use serde_json::Value;

pub const LEONAC: &str = env!("CARGO_BIN_EXE_leonac");
pub const LEONAVM: &str = env!("CARGO_BIN_EXE_leonavm");
pub const LEONAGRADE: &str = env!("CARGO_BIN_EXE_leonagrade");

pub const SQUARE: &str = r#"DOWN. REP 4 "FORW 100. LEFT 90.""#;
pub const ENDLESS: &str = "t = Turtle(); t.forward(10); t.right(); t.forward(10); print(\"ready\"); while (true) {}";

pub struct Desk(tempfile::TempDir);

#[derive(Debug, PartialEq)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let desk = Self::new();
        desk.write(name, contents);
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    pub fn image(&self, name: &str) -> RgbaImage {
        image::load_from_memory(&self.read(name)).unwrap().into_rgba8()
    }

    pub fn names(&self) -> Vec<String> {
        files_in(self.0.path()).iter().map(|path| name_of(path).to_owned()).collect()
    }

    /// The arguments are split at spaces.
    pub fn command(&self, program: &str, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.0).args(arguments.split_whitespace());
        command
    }

    pub fn feed(&self, program: &str, arguments: &str, input: impl AsRef<[u8]>) -> Ran {
        let output =
            assert_cmd::Command::from(self.command(program, arguments)).write_stdin(input.as_ref()).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Ran { status: output.status.code().expect("the program was killed"), out, err }
    }

    pub fn leonac(&self, arguments: &str) -> Ran {
        self.feed(LEONAC, arguments, "")
    }

    pub fn leonavm(&self, arguments: &str) -> Ran {
        self.feed(LEONAVM, arguments, "")
    }
}

impl Ran {
    /// Standard output, after success.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}", self.err);
        self.out
    }

    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.ok()).unwrap()
    }

    #[track_caller]
    pub fn says(self, status: i32, words: &str) -> Self {
        assert!(
            self.status == status && self.err.contains(words),
            "wanted {status} and {words:?}, got {}: {}",
            self.status,
            self.err
        );
        self
    }
}

/// Runs a program that is given as text.
pub fn run(language: &str, source: impl AsRef<[u8]>, flags: &str) -> Ran {
    let name = format!("a.{language}");
    Desk::with(&name, source).leonavm(&format!("{name} {flags}"))
}

pub fn picture(language: &str, source: &str, flags: &str) -> RgbaImage {
    let desk = Desk::with("a", source);
    desk.leonavm(&format!("a --lang {language} --png a.png {flags}")).ok();
    desk.image("a.png")
}

/// The mean difference of two pictures over all their channels, in levels of 255.
pub fn difference(a: &RgbaImage, b: &RgbaImage) -> f64 {
    assert_eq!(a.dimensions(), b.dimensions());
    a.iter().zip(b.iter()).map(|(a, b)| f64::from(a.abs_diff(*b))).sum::<f64>() / a.len() as f64
}

/// How many pixels differ from the top left one.
pub fn ink(image: &RgbaImage) -> usize {
    image.pixels().filter(|&pixel| pixel != image.get_pixel(0, 0)).count()
}

/// All files under a folder, in order. There must be some.
pub fn files_in(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = paths.flat_map(|path| if path.is_dir() { files_in(path) } else { vec![path] }).collect();
    files.sort();
    assert!(!files.is_empty());
    files
}

pub fn name_of(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}
