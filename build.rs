//! Turns the grammars into parsers, and lists the examples that `leonapad` offers.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=grammar");
    let out = env::var("OUT_DIR")?;
    fs::write(Path::new(&out).join("examples.rs"), programs_in("examples")?)?;
    fs::write(Path::new(&out).join("starters.rs"), programs_in("src/pad/engine/starters")?)?;
    lalrpop::Configuration::new().set_in_dir("grammar").set_out_dir(out).process()
}

/// An array of the name and the contents of each file in a folder whose extension names a grammar.
fn programs_in(folder: &str) -> Result<String, Box<dyn Error>> {
    println!("cargo::rerun-if-changed={folder}");
    let mut rows = Vec::new();
    for entry in fs::read_dir(folder).into_iter().flatten() {
        let name = entry?.file_name().to_string_lossy().into_owned();
        let extension = name.rsplit('.').next().unwrap_or_default();
        if Path::new(&format!("grammar/{extension}.lalrpop")).exists() {
            let path = format!("/{folder}/{name}");
            rows.push(format!(r#"({name:?}, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), {path:?})))"#));
        }
    }
    rows.sort();
    Ok(format!("[{}]", rows.join(",\n")))
}
