//! A compiled program, and all that can be done with one.

use std::cell::RefCell;
use std::io::Write;
use std::sync::Arc;

use image::RgbaImage;

use super::picture::Picture;
use super::sink::{Adapter, Sink};
use crate::bytecode::{MAGIC, Verified};
use crate::diagnostic::{Diagnostic, Error, ErrorKind, quoted};
use crate::event::{Discard, EventSink};
use crate::fold::Detail;
use crate::grade::{Criteria, Grade, Model};
use crate::job::{Clock, Console, Job, NoConsole, Options, Output, Summary};
use crate::lang::{self, Compiled, Language};
use crate::runtime::first_unknown_primitive;
use crate::source::{MAX_FILE_SIZE, Source};

/// A program as verified bytecode. It can run any number of times, on any thread.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) module: Verified,
    pub(crate) warnings: Vec<Diagnostic>,
    /// The language, if it was guessed from the text.
    guessed: Option<Language>,
}

impl Program {
    /// Compiles a source file's contents, in any common encoding. `name` is what messages call the file.
    ///
    /// ```
    /// use leona::{ErrorKind, Language, Program};
    ///
    /// let error = Program::compile(Language::Leona, "slip.leona", "FORW 10\nLEFT 90.").unwrap_err();
    /// assert_eq!((error.kind(), error.position()), (ErrorKind::Syntax, Some((2, 1))));
    /// ```
    pub fn compile(language: Language, name: &str, source: impl AsRef<[u8]>) -> Result<Self, Error> {
        lang::compile(language, &decode(name, source.as_ref())?).map(Self::new)
    }

    /// Loads and verifies the contents of a `.lbc` file. `name` is what messages call the file.
    ///
    /// ```
    /// use leona::{Language, Program};
    ///
    /// let bytes = Program::compile(Language::Turtle, "line.turtle", "fd 10")?.save()?;
    /// assert!(Program::load("line.lbc", &bytes).is_ok());
    /// assert!(Program::load("line.lbc", &bytes[1..]).is_err());
    /// # Ok::<(), leona::Error>(())
    /// ```
    pub fn load(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        check_size(name, bytes.len())?;
        let module = Verified::from_bytes(name, bytes)?;
        if let Some(unknown) = first_unknown_primitive(&module) {
            let message = format!("the bytecode is invalid: no primitive answers its call of {}", quoted(unknown));
            let help = "upgrade Leona, or compile the source again with this `leonac`";
            return Err(Diagnostic::error(ErrorKind::File, message).help(help).in_file(name, None).into());
        }
        Ok(Self { module, warnings: Vec::new(), guessed: None })
    }

    /// Takes any file as the command line does: as bytecode if its magic number or its extension says so, and else as
    /// source in the language that is given, that its extension names, or that its text reads as.
    #[cfg_attr(not(feature = "programs"), allow(dead_code))]
    pub(crate) fn open(name: &str, bytes: &[u8], language: Option<Language>) -> Result<Self, Error> {
        if bytes.starts_with(&MAGIC) || name.to_ascii_lowercase().ends_with(".lbc") {
            return Self::load(name, bytes);
        }
        match language.or_else(|| Language::of_file(name)) {
            Some(language) => Self::compile(language, name, bytes),
            None => {
                let (guessed, compiled) = lang::detect(&decode(name, bytes)?);
                Ok(Self { guessed, ..Self::new(compiled?) })
            }
        }
    }

    /// Compiles Leona as the lab's judge reads it, which is without variables.
    #[cfg_attr(not(feature = "programs"), allow(dead_code))]
    pub(crate) fn compile_for_kattis(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        lang::compile_for_kattis(&decode(name, bytes)?).map(Self::new)
    }

    /// Adds a note to the error of a run, if a wrong guess at the language could be its cause.
    #[cfg_attr(not(feature = "programs"), allow(dead_code))]
    pub(crate) fn note_guess(&self, mut error: Error) -> Error {
        if let Some(language) = self.guessed
            && error.kind().is_mistake_in_program()
        {
            error.diagnostics.push(lang::guess_note(language, self.module.line_table.file()));
        }
        error
    }

    fn new(Compiled { module, warnings }: Compiled) -> Self {
        Self { module, warnings, guessed: None }
    }

    /// The contents of a `.lbc` file. It fails only if the file would be too large to load again.
    pub fn save(&self) -> Result<Vec<u8>, Error> {
        let bytes = self.module.to_bytes();
        if bytes.len() > MAX_FILE_SIZE {
            let error = Diagnostic::error(
                ErrorKind::Limit,
                format!("the bytecode would be larger than {} MiB", MAX_FILE_SIZE >> 20),
            );
            return Err(error
                .on_command_line("", Some("`--strip` leaves out the line table"))
                .in_file(self.module.line_table.file(), None)
                .into());
        }
        Ok(bytes)
    }

    /// Forgets the source's name and lines. The saved file is smaller, and errors have no place.
    pub fn strip(&mut self) {
        self.module.strip();
    }

    /// What the compiler warned about, as the command line shows it.
    pub fn warnings(&self) -> Vec<String> {
        self.warnings.iter().map(|warning| warning.human(false).trim_end().to_owned()).collect()
    }

    /// Runs the program once, and gives a sink every event. See [`Sink`] for an example.
    pub fn run(&self, sink: &mut (impl Sink + ?Sized), options: &Options) -> Result<Summary, Error> {
        let adapter = Adapter(RefCell::new(sink));
        self.stream(Detail::Every, &mut &adapter, &mut &adapter, options)
    }

    /// Runs the program only for its summary. Constant loops are folded, and take no time. It gets no input.
    ///
    /// ```
    /// use leona::{Language, Options, Program};
    ///
    /// let source = r#"DOWN. REP 1000000000 REP 1000000000 "FORW 1. LEFT 90.""#;
    /// let summary = Program::compile(Language::Leona, "many.leona", source)?.measure(&Options::default())?;
    /// assert_eq!(summary.segments, Some(10u128.pow(18)));
    /// # Ok::<(), leona::Error>(())
    /// ```
    pub fn measure(&self, options: &Options) -> Result<Summary, Error> {
        self.stream(Detail::Tally, &mut Discard, &mut NoConsole, options)
    }

    /// Draws the program's picture. It gets no input, and what it prints is dropped.
    pub fn render(&self, options: &Options) -> Result<Picture, Error> {
        let mut image = RgbaImage::default();
        self.write(Output::Pixels(&mut image), options)?;
        Ok(Picture(image))
    }

    /// Writes the program's picture as SVG. As in [`Self::render`], it gets no input, and what it prints is dropped.
    /// After an error, what has been written is not a whole file.
    pub fn write_svg(&self, mut out: impl Write, options: &Options) -> Result<(), Error> {
        self.write(Output::Svg(&mut out), options)
    }

    /// As [`Self::write_svg`], but as one page of PDF.
    ///
    /// ```
    /// use leona::{Language, Options, Program};
    ///
    /// let program = Program::compile(Language::Leona, "square.leona", r#"DOWN. REP 4 "FORW 50. LEFT 90.""#)?;
    /// let mut options = Options::default();
    /// options.page = Some((148.0, 210.0));
    /// options.unit = Some(1.0);
    ///
    /// let mut pdf = Vec::new();
    /// program.write_pdf(&mut pdf, &options)?;
    /// assert!(pdf.starts_with(b"%PDF"));
    /// # Ok::<(), leona::Error>(())
    /// ```
    pub fn write_pdf(&self, mut out: impl Write, options: &Options) -> Result<(), Error> {
        self.write(Output::Pdf(&mut out), options)
    }

    /// Takes this program as a model answer, and compares what a submission draws and prints with it. A submission that
    /// fails gets a grade all the same, so an error is the model's.
    ///
    /// ```
    /// use leona::{Aspect, Criteria, Language, Program, Verdict};
    ///
    /// let model = Program::compile(Language::Logo, "model.logo", "repeat 4 [fd 100 rt 90]")?;
    /// let large = Program::compile(Language::Logo, "large.logo", "repeat 4 [fd 150 rt 90]")?;
    /// let mut criteria = Criteria::default();
    /// assert_eq!(model.grade(&large, &criteria)?.why, "the right shape, but 1.5 times as large");
    ///
    /// criteria.ignore = vec![Aspect::Scale];
    /// assert_eq!(model.grade(&large, &criteria)?.verdict, Verdict::Right);
    /// # Ok::<(), leona::Error>(())
    /// ```
    pub fn grade(&self, submission: &Self, criteria: &Criteria) -> Result<Grade, Error> {
        let model = Model::new(&self.module, criteria, Clock::start(None))?;
        Ok(model.grade(&submission.module, None)?.0)
    }

    fn write(&self, output: Output<'_>, options: &Options) -> Result<(), Error> {
        Job::new(options.clone()).run(&self.module, vec![output], &mut NoConsole)?;
        Ok(())
    }

    fn stream(
        &self,
        detail: Detail,
        sink: &mut dyn EventSink,
        console: &mut dyn Console,
        options: &Options,
    ) -> Result<Summary, Error> {
        let job = Job::new(options.clone());
        let outcome = job.stream(&job.translate(&self.module), detail, sink, console);
        let summary = Summary::of(&outcome, &self.module.start);
        outcome.result.map(|()| summary)
    }
}

fn check_size(name: &str, length: usize) -> Result<(), Error> {
    let error = || Diagnostic::error(ErrorKind::Limit, format!("the file is larger than {} MiB", MAX_FILE_SIZE >> 20));
    if length > MAX_FILE_SIZE { Err(error().in_file(name, None).into()) } else { Ok(()) }
}

fn decode(name: &str, bytes: &[u8]) -> Result<Arc<Source>, Error> {
    check_size(name, bytes.len()).map(|()| Arc::new(Source::decode(name, bytes)))
}
