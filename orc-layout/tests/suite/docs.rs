//! The examples in the manual are sound.

use std::fs;
use std::path::PathBuf;

use orc_layout::Layout;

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

#[test]
fn every_layout_in_the_manual_parses() {
    let mut count = 0;
    for (page, text) in pages() {
        let mut lines = text.lines().enumerate();
        while let Some((fence, _)) = lines.find(|(_, line)| line.trim() == "```orc") {
            let block = lines.by_ref().map(|(_, line)| line).take_while(|line| line.trim() != "```");
            // Blank lines in front make an error's line the page's.
            let source = "\n".repeat(fence + 1) + &block.collect::<Vec<_>>().join("\n");
            if let Err(error) = Layout::parse(&source) {
                panic!("{}", error.render(&page, &source));
            }
            count += 1;
        }
    }
    assert!(count > 10, "only {count} layouts were found");
}

#[test]
fn every_page_with_rust_in_it_is_a_doctest() {
    let included = fs::read_to_string(workspace().join("tests/src/lib.rs")).unwrap();
    for (page, _) in pages().filter(|(_, text)| text.contains("```rust")) {
        assert!(included.contains(&format!("/{page}\"")), "include {page} in tests/src/lib.rs");
    }
}
