//! Unsaved text, kept in the user's state folder. Each edited file has a folder there, with one draft for each load of
//! the page that has left changes.

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::{SystemTime, UNIX_EPOCH};
use std::{env, fs};

use serde::{Deserialize, Serialize};

use crate::diagnostic::{Error, ErrorKind};
use crate::pad::engine::Fields;
use crate::system::{StagedFile, about, resolve};

/// Names one revision of one draft.
#[derive(Clone, Deserialize)]
pub(super) struct Edition {
    /// 32 hexadecimal digits, which the page picks.
    id: String,
    revision: u64,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Contents {
    name: String,
    language: String,
    text: String,
    input: String,
    /// Whether the text began as an example or as another file.
    is_foreign: bool,
    /// The version of the file on disk that the text was made from.
    version: Option<String>,
}

#[derive(Deserialize, Serialize)]
pub(super) struct StoredDraft {
    id: String,
    revision: u64,
    /// When it was stored, since 1970.
    milliseconds: u64,
    /// The edited file, for a person who searches the drafts by hand.
    path: String,
    contents: Contents,
}

pub(super) struct DraftStore {
    /// `None` if the user has no home.
    folder: Option<PathBuf>,
    path: String,
    /// The latest revision of each draft that has been stored or removed. Requests may overtake each other, and an
    /// older one must then do nothing.
    latest: Mutex<HashMap<String, u64>>,
}

impl DraftStore {
    /// The drafts of a file, or of the pad that has none.
    pub fn of(file: Option<&Path>) -> Self {
        let file = file.map(|file| resolve(file).unwrap_or_else(|_| file.to_owned()));
        let name = file.as_deref().map_or("untitled".to_owned(), folder_name);
        Self {
            folder: state_folder().map(|state| state.join("leonapad").join("drafts").join(name)),
            path: file.map(|file| file.to_string_lossy().into_owned()).unwrap_or_default(),
            latest: Mutex::default(),
        }
    }

    pub fn ids(&self) -> Vec<String> {
        let entries = self.folder.iter().flat_map(fs::read_dir).flatten().flatten();
        let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
        names.filter_map(|name| Some(name.strip_suffix(".json")?.to_owned())).filter(|id| is_id(id)).collect()
    }

    /// The newest first. A file that cannot be read as a draft is left alone.
    pub fn all(&self) -> Vec<StoredDraft> {
        let mut drafts: Vec<_> = self.ids().iter().filter_map(|id| self.read(id)).collect();
        drafts.sort_by_key(|draft| std::cmp::Reverse(draft.milliseconds));
        drafts
    }

    /// Stores a draft, or removes it if it has no contents. Then removes the drafts that it replaces, unless they have
    /// changed since.
    pub fn keep(&self, edition: Edition, contents: Option<Contents>, replaces: &[Edition]) -> Result<(), Error> {
        if !replaces.iter().chain([&edition]).all(|edition| is_id(&edition.id)) {
            return Err(Error::new(ErrorKind::Usage, "a draft's id is 32 hexadecimal digits"));
        }
        let mut latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        if latest.get(&edition.id).is_some_and(|&revision| revision >= edition.revision) {
            return Ok(());
        }
        match contents {
            Some(contents) => self.write(edition.clone(), contents)?,
            None => self.remove(&edition.id)?,
        }
        for older in replaces {
            if self.read(&older.id).is_some_and(|draft| draft.revision <= older.revision) {
                self.remove(&older.id)?;
            }
        }
        for Edition { id, revision } in replaces.iter().cloned().chain([edition]) {
            let known = latest.entry(id).or_default();
            *known = revision.max(*known);
        }
        Ok(())
    }

    fn file(&self, id: &str) -> Option<PathBuf> {
        Some(self.folder.as_ref()?.join(format!("{id}.json")))
    }

    fn read(&self, id: &str) -> Option<StoredDraft> {
        Fields::parse(&fs::read(self.file(id)?).ok()?).ok()?.all().ok()
    }

    fn write(&self, edition: Edition, contents: Contents) -> io::Result<()> {
        let (Some(folder), Some(path)) = (&self.folder, self.file(&edition.id)) else {
            return Err(io::Error::other("there is no home folder; set XDG_STATE_HOME"));
        };
        create_private_folder(folder).map_err(|error| about("make", &folder.to_string_lossy(), &error))?;
        let milliseconds = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_millis() as u64;
        let draft =
            StoredDraft { id: edition.id, revision: edition.revision, milliseconds, path: self.path.clone(), contents };
        let mut file = StagedFile::create(&path)?;
        file.make_private()?;
        file.write_all(&serde_json::to_vec(&draft)?)?;
        file.commit()
    }

    fn remove(&self, id: &str) -> io::Result<()> {
        match self.file(id) {
            Some(path) if path.exists() => {
                fs::remove_file(&path).map_err(|error| about("remove", &path.to_string_lossy(), &error))
            }
            _ => Ok(()),
        }
    }
}

fn is_id(text: &str) -> bool {
    text.len() == 32 && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

pub(super) fn state_folder() -> Option<PathBuf> {
    let named = |variable| env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    if let Some(folder) = named("XDG_STATE_HOME") {
        Some(folder)
    } else if cfg!(windows) {
        named("LOCALAPPDATA")
    } else if cfg!(target_os = "macos") {
        Some(env::home_dir()?.join("Library/Application Support"))
    } else {
        Some(env::home_dir()?.join(".local/state"))
    }
}

/// The start of the file's name, and the 64-bit FNV-1a hash of its path. Later releases must find the same folder.
fn folder_name(file: &Path) -> String {
    let bytes = file.as_os_str().as_encoded_bytes();
    let hash = bytes
        .iter()
        .fold(0xCBF2_9CE4_8422_2325, |hash: u64, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01B3));
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let plain = name.chars().map(|letter| if letter.is_ascii_alphanumeric() { letter } else { '_' });
    format!("{}-{hash:016x}", plain.take(40).collect::<String>())
}

pub(super) fn create_private_folder(folder: &Path) -> io::Result<()> {
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folder_is_named_by_the_published_hash() {
        assert_eq!(folder_name(Path::new("foobar")), "foobar-85944171f73967e8");
    }
}
