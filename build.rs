//! Turns the grammars into parsers, and lists the files that are built into the pad.

use std::error::Error;
use std::path::Path;
use std::{env, fs, io};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=grammar");
    let out = env::var("OUT_DIR")?;
    let list =
        |name: &str, files: Vec<String>| fs::write(Path::new(&out).join(name), format!("[{}]", files.join(",\n")));
    list("examples.rs", files_in("examples", is_program)?)?;
    list("starters.rs", files_in("src/pad/engine/starters", is_program)?)?;
    list("page.rs", files_in("src/pad/page", is_for_browser)?)?;
    lalrpop::Configuration::new().set_in_dir("grammar").set_out_dir(&out).process()
}

fn is_program(extension: &str) -> bool {
    Path::new(&format!("grammar/{extension}.lalrpop")).exists()
}

fn is_for_browser(extension: &str) -> bool {
    matches!(extension, "html" | "css" | "js" | "svg")
}

/// A pair for each wanted file under a folder, as Rust source: its path from there, and its contents.
fn files_in(folder: &str, is_wanted: fn(&str) -> bool) -> io::Result<Vec<String>> {
    println!("cargo::rerun-if-changed={folder}");
    let mut rows = Vec::new();
    let mut prefixes = vec![String::new()];
    while let Some(prefix) = prefixes.pop() {
        for entry in fs::read_dir(format!("{folder}/{prefix}")).into_iter().flatten() {
            let entry = entry?;
            let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
            if entry.file_type()?.is_dir() {
                prefixes.push(format!("{name}/"));
            } else if name.rsplit('.').next().is_some_and(is_wanted) {
                let path = format!("/{folder}/{name}");
                rows.push(format!(r#"({name:?}, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), {path:?})))"#));
            }
        }
    }
    rows.sort();
    Ok(rows)
}
