//! Each layer of the toolkit uses only those before it.

use std::fs;
use std::path::{Path, PathBuf};

/// From the bottom up. Modules on one line may use each other.
const LAYERS: &[&[&str]] = &[
    &["base"],
    &["paint"],
    &["platform"],
    &["tree", "widget"],
    &["text"],
    &["view"],
    &["frame"],
    &["controls"],
    &["app", "widgets"],
    &["window"],
    &["harness"],
    &["devtools"],
    &["assembly", "prelude"],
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
    let mut exports = root.split("\npub use ").skip(1).filter_map(|export| export.split(';').next());
    let export =
        exports.find(|export| words(export).any(|word| word == name)).filter(|_| layer_of(name).is_none());
    export.and_then(|export| words(export).next()).unwrap_or(name)
}

/// The first name of each path in a list such as `{a, b::{c, d}}`, which starts after its brace.
fn heads(list: &str) -> Vec<&str> {
    let (mut depth, mut heads) = (0, Vec::from_iter(words(list).next()));
    for (at, letter) in list.char_indices() {
        match letter {
            '{' => depth += 1,
            '}' if depth == 0 => break,
            '}' => depth -= 1,
            ',' if depth == 0 && !list[at + 1..].trim_start().starts_with('}') => {
                heads.extend(words(&list[at..]).next())
            }
            _ => {}
        }
    }
    heads
}

/// The modules above `module` that `source` uses. It lies `depth` folders below the crate's root.
fn upward<'a>(module: &str, depth: usize, source: &'a str, root: &'a str) -> Vec<&'a str> {
    let own = layer_of(module).unwrap_or_else(|| panic!("give `{module}` a layer"));
    let in_comment = |at: usize| source[..at].rsplit('\n').next().unwrap().contains("//");
    let climb = "super::".repeat(depth);
    let code = source.split("\nmod tests {").next().unwrap();
    let paths = code.match_indices("crate::").chain(code.match_indices(&climb));
    let paths = paths.filter(|path| !in_comment(path.0)).map(|(at, start)| &source[at + start.len()..]);
    let names =
        paths.flat_map(|path| path.strip_prefix('{').map_or_else(|| words(path).take(1).collect(), heads));
    names.map(|name| home(name, root)).filter(|used| layer_of(used) > Some(own)).collect()
}

#[test]
fn imports_point_down() {
    let top = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let root = fs::read_to_string(top.join("lib.rs")).unwrap();
    let (mut checked, mut faults) = (0, Vec::new());
    for file in sources(&top) {
        let path = file.strip_prefix(&top).unwrap().with_extension("");
        let parts: Vec<_> =
            path.iter().map(|part| part.to_str().unwrap()).filter(|&part| part != "mod").collect();
        if parts[0] != "lib" {
            let source = fs::read_to_string(&file).unwrap();
            let used = upward(parts[0], parts.len(), &source, &root);
            faults.extend((!used.is_empty()).then(|| format!("{} uses {used:?}", path.display())));
            checked += 1;
        }
    }
    assert!(faults.is_empty(), "these imports point up: {faults:#?}");
    assert!(checked > 100, "only {checked} files were found");
}

#[test]
fn an_import_that_points_up_is_seen_however_it_is_written() {
    let root = "\npub use app::{\n    App,\n    Ui,\n};\npub use base::Key;";
    for source in ["use crate::app::Tools;", "use crate::{\n Key,\n Ui,\n};", "super::super::app::f()"] {
        assert_eq!(upward("frame", 2, source, root), ["app"], "{source}");
    }
    assert!(upward("frame", 2, "use crate::{Key, tree::{app, Ui}}; // crate::App", root).is_empty());
}
