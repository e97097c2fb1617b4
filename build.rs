//! Turns the grammars into parsers, and lists the examples that `leonapad` offers.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=grammar");
    let out = env::var("OUT_DIR")?;
    fs::write(Path::new(&out).join("examples.rs"), examples()?)?;
    lalrpop::Configuration::new().set_in_dir("grammar").set_out_dir(out).process()
}

/// An array of the name and the contents of each file in `examples/` whose extension names a grammar.
fn examples() -> Result<String, Box<dyn Error>> {
    println!("cargo::rerun-if-changed=examples");
    let mut rows = Vec::new();
    for entry in fs::read_dir("examples").into_iter().flatten() {
        let name = entry?.file_name().to_string_lossy().into_owned();
        if name.rsplit_once('.').is_some_and(|(_, language)| Path::new(&format!("grammar/{language}.lalrpop")).exists())
        {
            rows.push(format!(
                r#"({name:?}, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/", {name:?})))"#
            ));
        }
    }
    rows.sort();
    Ok(format!("[{}]", rows.join(",\n")))
}
