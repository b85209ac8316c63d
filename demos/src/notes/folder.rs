//! The folder of notes, and all reading and writing of files.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Component, Path, PathBuf};

const SIZE_LIMIT: u64 = 4 << 20;

/// What a folder holds before it exists. The first save into it writes them out.
const SAMPLES: [(&str, &str); 3] = [
    ("Welcome.txt", include_str!("samples/welcome.txt")),
    ("Packing list.txt", include_str!("samples/packing.txt")),
    ("Scripts.txt", include_str!("samples/scripts.txt")),
];

/// The note that opens first, if the folder has it.
pub const WELCOME: &str = SAMPLES[0].0;

#[derive(Debug)]
pub struct Folder {
    pub path: PathBuf,
    /// Only names of files directly in the folder are accepted.
    pub is_confined: bool,
}

impl Folder {
    /// The names of its files, in alphabetical order.
    pub fn names(&self) -> Vec<String> {
        let mut names: Vec<String> = match fs::read_dir(&self.path) {
            Ok(entries) => entries
                .flatten()
                .filter(|entry| entry.path().is_file())
                .filter_map(|entry| entry.file_name().into_string().ok())
                .filter(|name| !name.starts_with('.'))
                .collect(),
            Err(_) if !self.path.exists() => SAMPLES.iter().map(|sample| sample.0.to_owned()).collect(),
            Err(_) => Vec::new(),
        };
        names.sort_by_key(|name| name.to_lowercase());
        names
    }

    /// The file that a user means by a name or a path.
    pub fn resolve(&self, typed: &str) -> io::Result<PathBuf> {
        let path = Path::new(typed);
        if typed.trim().is_empty() || path.file_name().is_none() {
            return Err(io::Error::other("That is not the name of a file."));
        }
        if self.is_confined && !matches!(path.components().collect::<Vec<_>>()[..], [Component::Normal(_)]) {
            return Err(io::Error::other("Give the name of a file in the notes folder, with no path."));
        }
        Ok(match (path.strip_prefix("~"), std::env::home_dir()) {
            (Ok(rest), Some(home)) if !self.is_confined => home.join(rest),
            _ => self.path.join(path),
        })
    }

    /// A file's bytes, or `None` if there is no such file.
    pub fn read(&self, path: &Path) -> io::Result<Option<Vec<u8>>> {
        match fs::metadata(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => {
                let sample = SAMPLES.iter().find(|(name, _)| self.path.join(name) == path);
                return Ok(sample.filter(|_| !self.path.exists()).map(|(_, text)| text.as_bytes().to_vec()));
            }
            // Opening a pipe or a device could wait for ever.
            Ok(metadata) if !metadata.is_file() => return Err(io::Error::other("It is not a plain file.")),
            _ => {}
        }
        let mut bytes = Vec::new();
        File::open(path)?.take(SIZE_LIMIT + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > SIZE_LIMIT {
            return Err(io::Error::other(format!("It is larger than {} MB.", SIZE_LIMIT >> 20)));
        }
        Ok(Some(bytes))
    }

    /// Writes a file all at once: whatever happens, it has either its old bytes or its new ones.
    pub fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        if path.parent() == Some(&self.path) && !self.path.exists() {
            fs::create_dir_all(&self.path)?;
            SAMPLES.iter().try_for_each(|(name, text)| replace(&self.path.join(name), text.as_bytes()))?;
        }
        replace(path, bytes)
    }
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A link stays a link, and the file that it points to gets the text.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let permissions = fs::metadata(&path).ok().map(|metadata| metadata.permissions());
    if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(io::Error::other("The file is read-only."));
    }
    let create = |path: &Path| File::create_new(path);
    let mut draft = tempfile::Builder::new().make_in(path.parent().unwrap_or(Path::new(".")), create)?;
    if let Some(permissions) = permissions {
        draft.as_file().set_permissions(permissions)?;
    }
    draft.write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    Ok(())
}
