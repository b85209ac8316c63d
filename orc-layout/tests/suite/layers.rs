//! Each layer of the solver uses only those before it.

use std::fs;
use std::path::{Path, PathBuf};

/// From the bottom up. Modules on one line may use each other.
const LAYERS: &[&[&str]] = &[
    &["math", "budget"],
    &["model", "notation", "error", "viewport", "solution"],
    &["tree"],
    &["geometry"],
    &["qp", "dag"],
    &["search"],
    &["strategy"],
    &["solver"],
    &["drag"],
];

fn layer_of(module: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.contains(&module))
}

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_alphanumeric() && letter != '_').filter(|word| !word.is_empty())
}

/// The module that a name at the crate's root stands for, given the text of `lib.rs`.
fn home<'a>(name: &'a str, root: &'a str) -> &'a str {
    let mut exports = root.lines().filter_map(|line| line.strip_prefix("pub use "));
    match exports.find(|export| words(export).any(|word| word == name)) {
        _ if layer_of(name).is_some() => name,
        Some(export) => words(export).next().unwrap(),
        // The rest is the model's, which is exported whole.
        None if name.starts_with(char::is_uppercase) => "model",
        None => "math",
    }
}

/// The modules above `module` that `source` uses. It lies `depth` folders below the crate's root.
fn upward<'a>(module: &str, depth: usize, source: &'a str, root: &'a str) -> Vec<&'a str> {
    let own = layer_of(module).unwrap_or_else(|| panic!("give `{module}` a layer"));
    let in_comment = |at: usize| source[..at].rsplit('\n').next().unwrap().contains("//");
    let climb = "super::".repeat(depth);
    let code = source.split("#[cfg(test)]").next().unwrap();
    let paths = code.match_indices("crate::").chain(code.match_indices(&climb));
    let paths = paths.filter(|path| !in_comment(path.0)).map(|(at, start)| &source[at + start.len()..]);
    let names = paths.flat_map(|path| match path.strip_prefix('{') {
        Some(list) => words(list.split(';').next().unwrap()).collect(),
        None => words(path).take(1).collect::<Vec<_>>(),
    });
    names.map(|name| home(name, root)).filter(|used| layer_of(used) > Some(own)).collect()
}

#[test]
fn imports_point_down() {
    let top = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let root = fs::read_to_string(top.join("lib.rs")).unwrap();
    let mut checked = 0;
    for file in sources(&top) {
        let path = file.strip_prefix(&top).unwrap().with_extension("");
        let parts: Vec<_> =
            path.iter().map(|part| part.to_str().unwrap()).filter(|&part| part != "mod").collect();
        if !["lib", "bin"].contains(&parts[0]) {
            let source = fs::read_to_string(&file).unwrap();
            let used = upward(parts[0], parts.len(), &source, &root);
            assert!(used.is_empty(), "{} uses {used:?}, of a higher layer", path.display());
            checked += 1;
        }
    }
    assert!(checked > 50, "only {checked} files were found");
}

#[test]
fn an_import_that_points_up_is_seen_however_it_is_written() {
    let root = "pub use solver::{Reason, Solver};";
    for source in
        ["use crate::solver::Known;", "use crate::{\n Kind,\n Solver,\n};", "super::super::solver::f()"]
    {
        assert_eq!(upward("tree", 2, source, root), ["solver"], "{source}");
    }
    assert!(upward("tree", 2, "use crate::math::X; // crate::Solver", root).is_empty());
}
