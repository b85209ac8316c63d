//! Turns the programs of the tutorial into modules, so that `tutorial.rs` can drive the very text that people read.

use std::path::PathBuf;
use std::{env, fs};

const TUTORIAL: &str = "../docs/tutorial.md";

fn block<'a>(section: &'a str, language: &str) -> Option<&'a str> {
    Some(section.split_once(&format!("```{language}\n"))?.1.split_once("```")?.0)
}

fn main() {
    println!("cargo::rerun-if-changed={TUTORIAL}");
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    let tutorial = fs::read_to_string(TUTORIAL).unwrap().replace("\r\n", "\n");
    let (mut modules, mut programs) = (String::new(), String::new());
    for section in tutorial.split("\n## ") {
        let Some(program) = block(section, "rust,no_run") else { continue };
        let heading = section.lines().next().unwrap();
        let name = heading.to_lowercase().replace(',', "").replace(' ', "_");
        let mut program = program
            .replace("fn main() -> Result<(), Error>", "pub fn app() -> Result<App, Error>")
            .replace(".run()", ".ready()");
        if let Some(layout) = block(section, "orc") {
            let file = out.join("search.orc");
            fs::write(&file, layout).unwrap();
            program = program.replace("\"search.orc\"", &format!("{file:?}"));
        }
        modules += &format!("mod {name} {{\nuse super::Ready;\n{program}}}\n");
        programs += &format!("({heading:?}, {name}::app), ");
    }
    let source = format!("{modules}const PROGRAMS: &[(&str, Program)] = &[{programs}];\n");
    fs::write(out.join("tutorial.rs"), source).unwrap();
}
