//! Holds the source to the layers that `docs/architecture.md` describes.

mod imports;

use std::collections::BTreeSet;
use std::path::Path;

use imports::{Imports, Sources, imports};

/// Each part of `src`, and the parts that it builds on. It may import those, and whatever they may import.
const LAYERS: &[(&str, &[&str])] = &[
    ("source", &[]),
    ("geometry", &[]),
    ("diagnostic", &["source"]),
    ("threads", &["diagnostic"]),
    ("event", &["geometry", "diagnostic"]),
    ("bytecode", &["event"]),
    ("compile", &["bytecode"]),
    ("lang", &["compile"]),
    ("analysis", &["lang"]),
    ("vm", &["bytecode"]),
    ("runtime", &["vm"]),
    ("fold", &["runtime", "threads"]),
    ("driver", &["fold"]),
    ("raster", &["event", "threads"]),
    ("export", &["raster"]),
    ("job", &["lang", "driver", "export"]),
    ("grade", &["job"]),
    ("api", &["grade"]),
    ("system", &["api"]),
    ("lsp", &["system", "analysis"]),
    // `leonac --lsp` starts the language server.
    ("cli", &["lsp"]),
    ("pad/engine", &["api", "analysis"]),
    ("pad/server", &["pad/engine", "system"]),
    ("pad/browser", &["pad/engine"]),
    ("pad", &["pad/server", "pad/browser"]),
    ("checks", &["api", "analysis"]),
    ("lib", &["cli", "pad", "checks"]),
    ("bin", &[]),
];

/// What the pad's engine must leave to its host.
const HOST_ONLY: [&str; 4] = ["std::fs", "std::net", "std::thread", "std::process"];

fn sources() -> Sources {
    let mut sources = Sources::new();
    let mut folders = vec![Path::new("src").to_owned()];
    while let Some(folder) = folders.pop() {
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                let name = path.strip_prefix("src").unwrap().to_str().unwrap().replace('\\', "/");
                sources.insert(name, std::fs::read_to_string(&path).unwrap());
            }
        }
    }
    sources
}

fn layer_of(file: &str) -> &'static str {
    let holds_file = |layer: &&str| file.strip_prefix(layer).is_some_and(|rest| rest.starts_with(['/', '.']));
    LAYERS.iter().map(|&(layer, _)| layer).find(holds_file).unwrap_or_else(|| panic!("{file} is in no layer"))
}

fn may_import(layer: &str, other: &str) -> bool {
    let (_, below) = LAYERS.iter().find(|&&(name, _)| name == layer).unwrap();
    layer == other || below.iter().any(|below| may_import(below, other))
}

fn imports_against_the_layers(imports: &Imports) -> Vec<String> {
    let pairs = imports.iter().flat_map(|(file, imported)| imported.iter().map(move |other| (file, other)));
    let wrong = pairs.filter(|(file, other)| !may_import(layer_of(file), layer_of(other)));
    wrong.map(|(file, other)| format!("{file} imports {other}")).collect()
}

/// Finds circles by depth-first search: one for each import that leads back to a file on the current path.
fn circles(imports: &Imports) -> Vec<String> {
    fn visit<'a>(
        imports: &'a Imports,
        file: &'a str,
        path: &mut Vec<&'a str>,
        seen: &mut BTreeSet<&'a str>,
    ) -> Vec<String> {
        if let Some(start) = path.iter().position(|&other| other == file) {
            return vec![format!("{} -> {file}", path[start..].join(" -> "))];
        }
        if !seen.insert(file) {
            return Vec::new();
        }
        path.push(file);
        let found = imports[file].iter().flat_map(|next| visit(imports, next, path, seen)).collect();
        path.pop();
        found
    }
    let mut seen = BTreeSet::new();
    imports.keys().flat_map(|file| visit(imports, file, &mut Vec::new(), &mut seen)).collect()
}

#[test]
fn imports_point_only_down() {
    let mut sources = sources();
    // A test may drive its module from above.
    sources.iter_mut().filter(|(file, _)| file.contains("/tests")).for_each(|(_, text)| text.clear());
    let wrong = imports_against_the_layers(&imports(&sources));
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let circles = circles(&imports(&sources()));
    assert!(circles.is_empty(), "{circles:#?}");
}

#[test]
fn the_pads_engine_leaves_files_sockets_and_threads_to_its_host() {
    for (file, text) in sources().iter().filter(|(file, _)| layer_of(file) == "pad/engine") {
        assert_eq!(HOST_ONLY.iter().find(|&&module| text.contains(module)), None, "{file}");
    }
}

#[test]
fn a_wrong_import_is_seen_through_re_exports_and_within_expressions() {
    let files = [
        ("lib.rs", "mod fold; mod vm;"),
        ("fold/mod.rs", "mod folder; pub use folder::{Folder as Folding};"),
        ("fold/folder.rs", "use std::fmt; use crate::{vm::Vm};"),
        ("vm/mod.rs", "mod state; pub use state::Vm;"),
        ("vm/state.rs", "fn new() { crate::fold::Folding::new() }"),
    ];
    let imports = imports(&files.map(|(file, text)| (file.to_owned(), text.to_owned())).into());
    assert_eq!(imports_against_the_layers(&imports), ["vm/state.rs imports fold/folder.rs"]);
    assert_eq!(circles(&imports), ["fold/folder.rs -> vm/state.rs -> fold/folder.rs"]);
}

/// The pad has no flags, and can leave out only those that a report was given as such.
#[test]
fn below_the_programs_a_flag_is_named_only_for_the_command_line() {
    // Of detection the pad takes only the language.
    let reaches_pad = |file: &str| may_import("pad/engine", layer_of(file)) && file != "lang/detect.rs";
    for (file, text) in sources().iter().filter(|(file, _)| reaches_pad(file) && !file.contains("/tests")) {
        for paragraph in text.split("\n\n") {
            let mut code = paragraph.lines().filter(|line| !line.trim_start().starts_with("//"));
            let flag = code.find(|line| line.contains("`--") && !line.contains("`--`"));
            assert!(flag.is_none() || paragraph.contains(".on_command_line("), "{file}: {flag:?}");
        }
    }
}
