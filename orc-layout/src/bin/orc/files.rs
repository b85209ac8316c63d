//! Reading layouts and writing pictures.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use orc_layout::{Layout, Solver, strategy};

use crate::Failure;
use crate::arguments::Search;

/// A layout that was read and found sound.
pub struct Input {
    /// What messages call the file.
    pub name: String,
    pub layout: Layout,
    path: PathBuf,
}

impl Input {
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let piped = path == "-";
        let name = if piped { "<stdin>".into() } else { path.display().to_string() };
        let bytes = if piped { read_capped(io::stdin()) } else { File::open(path).and_then(read_capped) };
        let bytes =
            bytes.map_err(|error| Failure::Message(format!("{name}: error: cannot read it: {error}")))?;
        let layout =
            Layout::from_bytes(&bytes).map_err(|error| Failure::Message(error.render(&name, &bytes)))?;
        Ok(Self { name, layout, path: path.into() })
    }

    /// A new solver, which knows nothing of earlier sizes.
    pub fn solver(&self, search: &Search) -> Result<Solver, Failure> {
        let solver = Solver::new(self.layout.clone());
        let mut solver = solver.map_err(|error| Failure::Message(error.render(&self.name, "")))?;
        // Any other unknown name was refused with the arguments.
        let lacks_z3 = "error: `pure-z3` needs Z3, and this `orc` was built without `--features z3`";
        let strategy = strategy::named(&search.strategy.to_ascii_lowercase());
        solver.set_strategy(strategy.ok_or_else(|| Failure::Message(lacks_z3.into()))?);
        solver.set_budget(search.budget);
        solver.check_strategy().map_err(|error| Failure::Message(error.render(&self.name, "")))?;
        Ok(solver)
    }

    pub fn write_picture(&self, path: &Path, svg: &str) -> Result<(), Failure> {
        let failure = |cause: &dyn std::fmt::Display| {
            Failure::Message(format!("{}: error: cannot write the picture: {cause}", path.display()))
        };
        let is_input =
            path.canonicalize().is_ok_and(|out| self.path.canonicalize().is_ok_and(|own| own == out));
        if is_input || path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("orc")) {
            return Err(failure(&"that is the name of a layout, which would be lost"));
        }
        if path == "-" {
            return Err(failure(&"`--svg` takes the name of a file"));
        }
        fs::write(path, svg).map_err(|error| failure(&error))
    }
}

/// One byte past the limit is enough for the parser to refuse the file.
fn read_capped(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(Layout::FILE_LIMIT as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
