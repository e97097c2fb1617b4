//! The one file that the pad may read and write, and the decoding of files that the page opens by itself.

use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use serde_json::{Value, json};

use crate::bytecode::MAGIC;
use crate::diagnostic::{Error, ErrorKind, quoted};
use crate::lang::{Language, detect};
use crate::pad::engine::draft::check_length;
use crate::source::Source;
use crate::system::{StagedFile, about, read};

pub(super) struct Document {
    path: PathBuf,
    language: Option<Language>,
    /// Held from the look at the disk to the rename, so that two pages cannot both pass for up to date.
    saving: Mutex<()>,
}

pub(super) enum Saved {
    /// With the file's new version.
    Written(String),
    /// The file is no longer the version that the page had. With the version that it is, if it exists.
    Changed(Option<String>),
}

impl Document {
    /// Fails now, and not in the browser, if the file is there and cannot be edited.
    pub fn new(path: PathBuf, language: Option<Language>) -> Result<Self, Error> {
        if path == Path::new("-") {
            return Err(Error::new(ErrorKind::Usage, "leonapad edits a file, and cannot take standard input"));
        }
        let language = language.map_or_else(|| Language::of_file(&path.to_string_lossy()), |given| Ok(Some(given)))?;
        let document = Self { path: std::path::absolute(path)?, language, saving: Mutex::default() };
        document.load().map(|_| document)
    }

    /// The file as it is on disk now. One that does not exist is empty, and has no version.
    pub fn load(&self) -> Result<Value, Error> {
        let name = self.path.file_name().unwrap_or_default().to_string_lossy();
        let bytes = self.contents()?;
        let mut file = decode(&name, bytes.as_deref().unwrap_or_default(), self.language)?;
        file["path"] = self.path.to_string_lossy().into();
        file["version"] = bytes.as_deref().map(version).into();
        file["namedLanguage"] = self.language.map(Language::name).into();
        Ok(file)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The version that is on disk now, if the file exists.
    pub fn version(&self) -> io::Result<Option<String>> {
        Ok(self.contents()?.as_deref().map(version))
    }

    /// Writes the text, if the file is still at the version that the page knows. Windows line ends are kept.
    pub fn save(&self, text: &str, known: Option<&str>) -> Result<Saved, Error> {
        check_length(text.len())?;
        let _saving = self.saving.lock().unwrap_or_else(PoisonError::into_inner);
        let old = self.contents()?;
        let found = old.as_deref().map(version);
        if found.as_deref() != known {
            return Ok(Saved::Changed(found));
        }
        let has_returns = old.is_some_and(|old| old.windows(2).any(|pair| pair == b"\r\n"));
        let text = if has_returns { &text.replace('\n', "\r\n") } else { text };
        let mut file = StagedFile::create(&self.path)?;
        file.write_all(text.as_bytes())?;
        file.commit()?;
        Ok(Saved::Written(version(text.as_bytes())))
    }

    fn contents(&self) -> io::Result<Option<Vec<u8>>> {
        // Reading a pipe or a terminal could wait for ever.
        if self.path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return Err(about("edit", &self.path.to_string_lossy(), &io::Error::other("it is no ordinary file")));
        }
        match read(&self.path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            read => read.map(Some),
        }
    }
}

/// Tells contents apart. A time stamp would miss a quick change, and take a mere touch for one.
fn version(bytes: &[u8]) -> String {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    format!("{:016x}", hasher.finish())
}

/// A file's name, its text, and its language if that can be told.
pub(super) fn decode(name: &str, bytes: &[u8], language: Option<Language>) -> Result<Value, Error> {
    let source = Arc::new(Source::decode(name, bytes));
    if let Some(format) = bytes.starts_with(&MAGIC).then_some("bytecode").or_else(|| source.foreign_format()) {
        let message = format!("{} is not a program's text: it looks like {format}", quoted(name));
        return Err(Error::new(ErrorKind::File, message));
    }
    check_length(source.text.len())?;
    let language = language.or_else(|| Language::of_file(name).ok()?).or_else(|| detect(&source).0);
    Ok(json!({ "name": name, "text": source.text, "language": language.map(Language::name) }))
}
