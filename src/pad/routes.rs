//! What the page can ask for. The routes are private to it, and change with it.

use std::sync::Arc;
use std::time::Duration;

use axum::body::Bytes;
use axum::extract::{DefaultBodyLimit, Path, State};
use axum::response::Redirect;
use axum::routing::{get, post};
use axum::{Json, Router, middleware};
use serde::Deserialize;
use serde_json::{Value, json};

use super::assets::{EXAMPLES, asset};
use super::document::{Document, Saved, decode};
use super::draft::{Colouring, Compiler, Draft};
use super::export::{Format, export};
use super::frame::frame;
use super::guard::{Guard, protect};
use super::limits::{MAX_REQUEST, MAX_SIDE};
use super::refusal::Refusal;
use super::runs::{Purpose, Runs};
use super::scene::Scene;
use crate::diagnostic::{Error, ErrorKind};
use crate::lang::Language;

pub(super) struct Pad {
    document: Option<Document>,
    /// The language of `--lang`.
    language: Option<Language>,
    timeout: Duration,
    compiler: Compiler,
    runs: Runs,
}

impl Pad {
    pub fn new(document: Option<Document>, language: Option<Language>, timeout: Duration) -> Self {
        Self { document, language, timeout, compiler: Compiler::default(), runs: Runs::new() }
    }
}

/// The pad lasts as long as the process, so every thread may simply borrow it.
type Shared = State<&'static Pad>;
type Reply<T> = Result<T, Refusal>;

pub(super) fn router(pad: Pad, guard: Guard) -> Router {
    let path = |rest: &str| format!("/{}{rest}", guard.token);
    let home = Redirect::temporary(&path("/"));
    Router::new()
        .route(&path(""), get(async move || home))
        .route(&path("/"), get(async || asset("index.html")))
        .route(&path("/{name}"), get(async |Path(name): Path<String>| asset(&name)))
        .route(&path("/api/start"), post(start))
        .route(&path("/api/colour"), post(colour))
        .route(&path("/api/compile"), post(compile))
        .route(&path("/api/draw"), post(draw))
        .route(&path("/api/export/{format}"), post(download))
        .route(&path("/api/stop/{page}"), post(stop))
        .route(&path("/api/decode/{name}"), post(open))
        .route(&path("/api/save"), post(save))
        .layer(DefaultBodyLimit::max(MAX_REQUEST))
        .layer(middleware::from_fn_with_state(Arc::new(guard), protect))
        .with_state(&*Box::leak(Box::new(pad)))
}

async fn start(State(pad): Shared) -> Reply<Json<Value>> {
    let language = |language: &Language| json!({ "name": language.name(), "title": language.to_string() });
    let example =
        |&(name, text): &(&str, &str)| json!({ "name": name, "text": text, "language": name.rsplit('.').next() });
    Ok(Json(json!({
        "languages": Language::ALL.iter().map(language).collect::<Value>(),
        "language": pad.language.map(Language::name),
        "examples": EXAMPLES.iter().map(example).collect::<Value>(),
        "file": pad.runs.chore(|| pad.document.as_ref().map(Document::load).transpose()).await?,
        "maxSide": MAX_SIDE,
    })))
}

async fn colour(State(pad): Shared, Json(draft): Json<Draft>) -> Reply<Json<Colouring>> {
    pad.runs.chore(move || draft.colouring()).await.map(Json)
}

async fn compile(State(pad): Shared, Json(draft): Json<Draft>) -> Reply<Json<Value>> {
    pad.runs.chore(move || Ok(pad.compiler.review(&draft))).await.map(Json)
}

async fn draw(State(pad): Shared, Json(scene): Json<Scene>) -> Reply<Vec<u8>> {
    let work = pad.runs.run(scene.page, Purpose::Canvas, move |run| {
        frame(&*pad.compiler.compile(&scene.draft)?, &scene, run, pad.timeout)
    });
    work.await
}

async fn download(State(pad): Shared, Path(format): Path<Format>, Json(scene): Json<Scene>) -> Reply<Vec<u8>> {
    let work = pad.runs.run(scene.page, Purpose::Export, move |run| {
        export(format, &*pad.compiler.compile(&scene.draft)?, &scene, run, pad.timeout)
    });
    work.await
}

async fn stop(State(pad): Shared, Path(page): Path<u32>) -> Json<Value> {
    Json(json!({ "runs": pad.runs.stop(page) }))
}

/// The name only tells the language: no file is touched.
async fn open(State(pad): Shared, Path(name): Path<String>, bytes: Bytes) -> Reply<Json<Value>> {
    pad.runs.chore(move || decode(&name, &bytes, None)).await.map(Json)
}

#[derive(Deserialize)]
struct Edition {
    text: String,
    /// Of the file that the text is to replace.
    version: Option<String>,
}

async fn save(State(pad): Shared, Json(Edition { text, version }): Json<Edition>) -> Reply<Json<Value>> {
    let no_file = || Error::new(ErrorKind::Usage, "leonapad was started without a file");
    let document = pad.document.as_ref().ok_or_else(no_file)?;
    Ok(match pad.runs.chore(move || document.save(&text, version.as_deref())).await? {
        Saved::Written(version) => Json(json!({ "isWritten": true, "version": version })),
        Saved::Changed(version) => Json(json!({ "isWritten": false, "version": version })),
    })
}
