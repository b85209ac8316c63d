//! The examples in the manual are sound.

mod cookbook;
mod flexbox;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use orc_layout::Layout;

use crate::support::{ORC, run};

fn workspace() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// Each page's file name and text.
fn pages() -> impl Iterator<Item = (String, String)> {
    let files =
        [workspace().join("docs"), workspace()].into_iter().flat_map(|folder| fs::read_dir(folder).unwrap());
    let files =
        files.map(|file| file.unwrap()).map(|file| (file.file_name().into_string().unwrap(), file.path()));
    files
        .filter(|(name, _)| name.ends_with(".md"))
        .map(|(name, path)| (name, fs::read_to_string(path).unwrap()))
}

fn page(name: &str) -> String {
    pages().find(|page| page.0 == name).unwrap().1
}

/// An `orc` block of a page.
struct Example {
    /// Blank lines in front make an error's line the page's.
    source: String,
    /// The file and the window sizes of the picture right below it.
    picture: Option<(String, String)>,
}

fn examples(page: &str) -> Vec<Example> {
    let (mut lines, mut examples) = (page.lines().enumerate(), Vec::new());
    while let Some((fence, _)) = lines.find(|(_, line)| line.trim() == "```orc") {
        let block = lines.by_ref().map(|(_, line)| line).take_while(|line| line.trim() != "```");
        let source = "\n".repeat(fence + 1) + &block.collect::<Vec<_>>().join("\n");
        let picture = lines.clone().nth(1).and_then(|(_, line)| {
            let (file, sizes) = line.strip_suffix("\")")?.split_once("](")?.1.split_once(" \"")?;
            Some((file.into(), sizes.into()))
        });
        examples.push(Example { source, picture });
    }
    examples
}

#[test]
fn every_layout_in_the_manual_parses() {
    let mut count = 0;
    for (page, text) in pages() {
        for Example { source, .. } in examples(&text) {
            if let Err(error) = Layout::parse(&source) {
                panic!("{}", error.render(&page, &source));
            }
            count += 1;
        }
    }
    assert!(count > 10, "only {count} layouts were found");
}

#[test]
fn a_layout_in_the_manual_passes_a_strict_check_unless_it_is_there_to_blink() {
    let mut warned = Vec::new();
    for (page, text) in pages() {
        for Example { source, .. } in examples(&text) {
            let output = run(Command::new(ORC).args(["check", "--strict", "-"]), &source);
            let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
            if !output.status.success() || said != "<stdin>: ok\n" {
                warned.push((page.clone(), said));
            }
        }
    }
    warned.sort();
    let pages: Vec<_> = warned.iter().map(|(page, said)| (page.as_str(), said.contains("blinks"))).collect();
    assert_eq!(pages, [("ARCHITECTURE.md", true), ("command.md", true)], "{warned:#?}");
}

#[test]
fn each_recipe_has_a_picture_of_what_the_solver_answers() {
    // The tooltips give each rectangle in the window, whatever the style of the drawing.
    let tooltips = |file: PathBuf| -> Vec<String> {
        let svg = fs::read_to_string(file).unwrap();
        svg.split("<title>").skip(2).map(|rest| rest.split_once("</title>").unwrap().0.into()).collect()
    };
    let (folder, recipes) = (tempfile::tempdir().unwrap(), examples(&page("cookbook.md")));
    let pictures = fs::read_dir(workspace().join("docs/images/cookbook")).unwrap();
    assert_eq!(pictures.count(), recipes.len(), "a picture is missing, or has no recipe");
    for Example { source, picture } in recipes {
        let (file, sizes) = picture.unwrap_or_else(|| panic!("no picture of {}", source.trim()));
        let (drawn, sizes) =
            (folder.path().join("drawn.svg"), sizes.split(' ').flat_map(|size| ["--size", size]));
        let output = run(Command::new(ORC).args(["solve", "-", "--svg"]).arg(&drawn).args(sizes), source);
        assert!(
            output.status.success() && !String::from_utf8_lossy(&output.stdout).contains("does not fit"),
            "{file}"
        );
        let kept = tooltips(workspace().join("docs").join(&file));
        assert!(
            !kept.is_empty() && kept == tooltips(drawn),
            "{file} is stale: run scripts/cookbook-pictures"
        );
    }
}

#[test]
fn every_page_with_rust_in_it_is_a_doctest() {
    let included = fs::read_to_string(workspace().join("tests/src/lib.rs")).unwrap();
    for (page, _) in pages().filter(|(_, text)| text.contains("```rust")) {
        assert!(included.contains(&format!("/{page}\"")), "include {page} in tests/src/lib.rs");
    }
}
