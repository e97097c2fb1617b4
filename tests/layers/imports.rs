//! Reads which source file imports which. An import counts towards the file that defines the item, not towards one that
//! only re-exports it.

use std::collections::{BTreeMap, BTreeSet};

/// The text of each file, by its path within `src`, such as `vm/mod.rs`.
pub type Sources = BTreeMap<String, String>;
/// For each file, the files that it imports from.
pub type Imports = BTreeMap<String, BTreeSet<String>>;

type ItemPath = Vec<String>;

struct Module {
    file: String,
    /// Each path that the file uses, with the name that it binds. A path within an expression binds none.
    uses: Vec<(ItemPath, String)>,
}

pub fn imports(sources: &Sources) -> Imports {
    let module =
        |(file, text): (&String, &String)| (module_path(file), Module { file: file.clone(), uses: uses(text) });
    let modules: BTreeMap<ItemPath, Module> = sources.iter().map(module).collect();
    let imports_of = |(home, module): (&ItemPath, &Module)| {
        let files = module.uses.iter().filter_map(|(path, _)| defining_file(&modules, home, path));
        (module.file.clone(), files.filter(|&file| *file != module.file).cloned().collect())
    };
    modules.iter().map(imports_of).collect()
}

fn module_path(file: &str) -> ItemPath {
    let parts = file.trim_end_matches(".rs").split('/');
    parts.filter(|part| !["mod", "lib"].contains(part)).map(String::from).collect()
}

/// The file that defines what `path` names in the module `home`, unless that is in another crate.
fn defining_file<'a>(modules: &'a BTreeMap<ItemPath, Module>, home: &[String], path: &[String]) -> Option<&'a String> {
    let mut current = home.to_vec();
    for (index, name) in path.iter().enumerate() {
        let child = [&current[..], std::slice::from_ref(name)].concat();
        match name.as_str() {
            "crate" => current.clear(),
            "super" => _ = current.pop(),
            "self" => {}
            // LALRPOP writes this module, and it is not in `src`.
            "grammar" => return None,
            _ if modules.contains_key(&child) => current = child,
            _ => {
                let mut uses = modules[&current].uses.iter();
                return match uses.find(|(used, bound)| bound == name && used[0] != *name) {
                    Some((used, _)) => defining_file(modules, &current, &[used, &path[index + 1..]].concat()),
                    None if index == 0 => None,
                    None => Some(&modules[&current].file),
                };
            }
        }
    }
    // Naming a folder's module imports nothing yet. The paths that go through that name do.
    Some(&modules[&current].file).filter(|file| !file.ends_with("mod.rs"))
}

/// The paths in a file, without those in its comments and its unit tests.
fn uses(text: &str) -> Vec<(ItemPath, String)> {
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let tokens: Vec<&str> = code.lines().filter(|line| !line.trim_start().starts_with("//")).flat_map(tokens).collect();
    let mut found = Vec::new();
    let mut rest = &tokens[..];
    while let [first, after @ ..] = rest {
        let starts_path = is_name(first) && after.first() == Some(&"::");
        if *first == "use" && after.get(1).is_some_and(|&token| token == "::" || after[0] == "{") {
            rest = use_tree(after, &[], &mut found);
        } else if starts_path {
            let length = rest.chunks(2).take_while(|pair| is_name(pair[0]) && pair.get(1) == Some(&"::")).count();
            let path = rest.iter().step_by(2).take(length + 1).filter(|token| is_name(token));
            found.push((path.map(|&name| name.to_owned()).collect(), String::new()));
            rest = &rest[2 * length..];
        } else {
            rest = after;
        }
    }
    found
}

/// Reads one tree such as `a::{b, c as d}`, and returns the tokens after it.
fn use_tree<'t>(tokens: &'t [&'t str], prefix: &[String], found: &mut Vec<(ItemPath, String)>) -> &'t [&'t str] {
    let extended = |name: &str| [prefix, &[name.to_owned()]].concat();
    let (path, bound, rest) = match tokens {
        ["{", members @ ..] => {
            let mut rest = members;
            while rest[0] != "}" {
                rest = use_tree(rest, prefix, found);
                rest = rest.strip_prefix(&[","]).unwrap_or(rest);
            }
            return &rest[1..];
        }
        [name, "::", rest @ ..] => return use_tree(rest, &extended(name), found),
        [name, "as", alias, rest @ ..] => (extended(name), *alias, rest),
        ["self", rest @ ..] => (prefix.to_vec(), prefix.last().unwrap().as_str(), rest),
        [name, rest @ ..] => (extended(name), *name, rest),
        [] => panic!("a `use` has no end"),
    };
    found.push((path, bound.to_owned()));
    rest
}

fn is_name(token: &str) -> bool {
    token.starts_with(|first: char| first.is_alphanumeric() || first == '_')
}

/// Names, `::`, and single other characters.
fn tokens(line: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    let mut rest = line.trim_start();
    while let Some(first) = rest.chars().next() {
        let length = match rest.find(|letter: char| !letter.is_alphanumeric() && letter != '_') {
            Some(0) if rest.starts_with("::") => 2,
            Some(0) => first.len_utf8(),
            end_of_name => end_of_name.unwrap_or(rest.len()),
        };
        tokens.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }
    tokens
}
