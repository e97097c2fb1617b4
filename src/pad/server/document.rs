//! The one file that the pad may read and write.

use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use serde_json::{Value, json};

use crate::diagnostic::{Error, ErrorKind};
use crate::lang::Language;
use crate::pad::engine::{check_length, decode};
use crate::system::{StagedFile, about, read};

pub(super) struct Document {
    path: PathBuf,
    language: Option<Language>,
    /// Held from checking the file's version until it is replaced, so that two pages cannot both pass the check.
    saving: Mutex<()>,
}

impl Document {
    /// Fails now, and not in the browser, if the file is there and cannot be edited.
    pub fn new(path: PathBuf, language: Option<Language>) -> Result<Self, Error> {
        if path == Path::new("-") {
            return Err(Error::new(ErrorKind::Usage, "leonapad edits a file, and cannot take standard input"));
        }
        let language = language.or_else(|| Language::of_file(&path.to_string_lossy()));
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
    /// The answer says whether it was written, and which version is on disk now.
    pub fn save(&self, text: &str, known: Option<&str>) -> Result<Value, Error> {
        check_length(text.len())?;
        let _saving = self.saving.lock().unwrap_or_else(PoisonError::into_inner);
        let old = self.contents()?;
        let found = old.as_deref().map(version);
        if found.as_deref() != known {
            return Ok(json!({ "isWritten": false, "version": found }));
        }
        let has_returns = old.is_some_and(|old| old.windows(2).any(|pair| pair == b"\r\n"));
        let text = if has_returns { &text.replace('\n', "\r\n") } else { text };
        let mut file = StagedFile::create(&self.path)?;
        file.write_all(text.as_bytes())?;
        file.commit()?;
        Ok(json!({ "isWritten": true, "version": version(text.as_bytes()) }))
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

/// A hash of the contents. A time stamp could miss a quick change, and would count a mere `touch` as one.
fn version(bytes: &[u8]) -> String {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    format!("{:016x}", hasher.finish())
}
