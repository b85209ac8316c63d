//! The layouts in the manual are sound. Its Rust examples are doctests of the `orc-tests` crate.

use std::fs;
use std::path::Path;

use orc_layout::Layout;

#[test]
fn every_layout_in_the_manual_parses() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let files = [root.join("docs"), root].into_iter().flat_map(|folder| fs::read_dir(folder).unwrap());
    let mut count = 0;
    for page in
        files.map(|file| file.unwrap().path()).filter(|path| path.extension().is_some_and(|it| it == "md"))
    {
        let text = fs::read_to_string(&page).unwrap();
        let mut lines = text.lines().enumerate();
        while let Some((fence, _)) = lines.find(|(_, line)| line.trim() == "```orc") {
            let block = lines.by_ref().map(|(_, line)| line).take_while(|line| line.trim() != "```");
            // Blank lines in front make an error's line the page's.
            let source = "\n".repeat(fence + 1) + &block.collect::<Vec<_>>().join("\n");
            if let Err(error) = Layout::parse(&source) {
                panic!("{}", error.render(&page.display().to_string(), &source));
            }
            count += 1;
        }
    }
    assert!(count > 10, "only {count} layouts were found");
}
