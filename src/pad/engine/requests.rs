//! Every request that the engine answers. They are private to the page, and change with it.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use serde_json::{Value, json};

use super::assist::Caret;
use super::draft::{Compiler, Draft, decode};
use super::host::Host;
use super::limits::MAX_SIDE;
use super::message::{Answer, Fields, Refusal, RefusalKind};
use super::run::{Run, RunId, RunTable, seed_of};
use super::{ending, examples, exercise, languages, view};
use crate::lang::Language;

/// What the page needs to know before it starts. A host adds the file and the drafts.
pub(crate) fn setup() -> Value {
    json!({
        "languages": Language::ALL.iter().copied().map(languages::describe).collect::<Value>(),
        "examples": examples::gallery(),
        "maxSide": MAX_SIDE,
    })
}

pub(crate) struct Engine {
    host: Box<dyn Host>,
    compiler: Compiler,
    runs: RunTable,
}

impl Engine {
    pub fn new(host: Box<dyn Host>) -> Self {
        Self { host, compiler: Compiler::default(), runs: RunTable::default() }
    }

    /// Answers a request such as `draw` or `export/png`. It may be called from several threads at once, and `run` is
    /// answered only when the run has ended. Setting `cancel` ends the work early.
    pub fn answer(&self, request: &str, body: &[u8], cancel: &AtomicBool) -> Result<Answer, Refusal> {
        let fields = || Fields::parse(body);
        let clock = self.host.clock().with_cancel(Some(cancel));
        let (name, argument) = request.split_once('/').unwrap_or((request, ""));
        let json: Value = match name {
            // The argument is a file's name, and the body is its contents.
            "decode" => decode(argument, body, None)?,
            "colour" => return Ok(Answer::json(&fields()?.all::<Draft>()?.colouring()?)),
            "compile" => self.compiler.review(&fields()?.all()?),
            "ending" => ending::implied_call(&*self.compiler.compile(&fields()?.all()?)?).into(),
            "recognise" => fields()?.all::<Draft>()?.other_language()?,
            "complete" => Caret::of(&fields()?)?.complete()?,
            "explain" => Caret::of(&fields()?)?.explain()?,
            "run" => {
                let run = self.admit(&fields()?)?;
                run.execute(&*self.host, cancel);
                run.progress()
            }
            // These two are for a run that goes on in another engine. They take its request, and then its news.
            "follow" => self.admit(&fields()?).map(|_| Value::Null)?,
            "news" => self.runs.latest()?.follow(body)?.into(),
            "progress" => self.runs.find(RunId::of(&fields()?)?).map(|run| run.progress()).into(),
            "answer" => {
                let fields = fields()?;
                self.runs.get(RunId::of(&fields)?)?.answer(fields.get("line")?);
                Value::Null
            }
            "stop" => self.runs.find(RunId::of(&fields()?)?).map(|run| run.stop()).into(),
            "draw" | "pick" => {
                let fields = fields()?;
                let run = self.runs.get(RunId::of(&fields)?)?;
                let view = if name == "draw" { view::frame } else { view::pick };
                return Ok(view(&run, &fields, clock)?);
            }
            "export" => {
                let fields = fields()?;
                let draft = fields.get("draft")?;
                let program = self.compiler.compile(&draft)?;
                // The page's latest run may be of an older text, and there may be none.
                let run = RunId::of(&fields).ok().and_then(|id| self.runs.find(id)).filter(|run| run.draft == draft);
                let seed = run.as_ref().map_or(seed_of(&fields)?, |run| run.seed);
                return Ok(view::export(argument, &program, run.as_deref(), seed, &fields, clock)?);
            }
            "exercise" => return exercise::answer(argument, &fields()?, &self.compiler, clock),
            "thumbnail" => return examples::thumbnail(argument, clock),
            _ => return Err(Refusal::new(RefusalKind::NotFound, "there is no such request")),
        };
        Ok(Answer::json(&json))
    }

    /// Compiles the program of a `run` request ahead of it, for a host that limits how many compile at once.
    pub fn prepare_run(&self, body: &[u8]) -> Result<(), Refusal> {
        self.compiler.compile(&Fields::parse(body)?.get("draft")?)?;
        Ok(())
    }

    fn admit(&self, fields: &Fields) -> Result<Arc<Run>, Refusal> {
        let draft = fields.get("draft")?;
        let program = self.compiler.compile(&draft)?;
        let run = Arc::new(Run::new(draft, program, fields, self.host.clock())?);
        self.runs.admit(RunId::of(fields)?, Arc::clone(&run))?;
        Ok(run)
    }
}
