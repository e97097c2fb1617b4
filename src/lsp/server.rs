//! The server's main loop and lifecycle. It answers each message before it reads the next.

use std::collections::HashMap;
use std::io::{self, BufRead, Write};

use lsp_server::{ErrorCode, Message, Notification, Request, Response, ResponseError};
use serde_json::{Value, json};

use super::answers::{self, Context};
use super::capabilities::ClientCapabilities;
use super::document::Document;
use super::json::{Answer, Failure, string};
use super::transport::{Received, receive};
use super::{diagnostics, semantic};
use crate::diagnostic::quoted;
use crate::lang::Language;

/// How the editor left. The protocol wants a failing exit status unless it asked for a shutdown first.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ending {
    Orderly,
    Abrupt,
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Starting,
    Running,
    ShutDown,
}

struct Server {
    stage: Stage,
    /// The language of every document, if `--lang` names one.
    language: Option<Language>,
    client: ClientCapabilities,
    documents: HashMap<String, Document>,
}

/// Serves an editor until it says `exit` or closes the input.
pub(crate) fn serve(
    input: &mut dyn BufRead,
    mut output: &mut dyn Write,
    language: Option<Language>,
) -> io::Result<Ending> {
    let mut server =
        Server { stage: Stage::Starting, language, client: ClientCapabilities::default(), documents: HashMap::new() };
    loop {
        let reply = match receive(input)? {
            Received::Message(Message::Request(request)) => Some(server.respond(request)),
            Received::Message(Message::Notification(notification)) if notification.method == "exit" => break,
            Received::Message(Message::Notification(notification)) => server.handle_notification(&notification),
            Received::Message(Message::Response(_)) | Received::Response => None,
            Received::Malformed(malformed) => {
                malformed.answer(output)?;
                None
            }
            Received::End => break,
        };
        if let Some(reply) = reply {
            reply.write(&mut output)?;
        }
    }
    Ok(if server.stage == Stage::ShutDown { Ending::Orderly } else { Ending::Abrupt })
}

/// What answers a request about a document.
fn handler(method: &str) -> Option<fn(Context<'_>) -> Answer> {
    Some(match method.strip_prefix("textDocument/")? {
        "completion" => answers::completion,
        "hover" => answers::hover,
        "definition" => answers::definition,
        "references" => answers::references,
        "documentHighlight" => answers::highlights,
        "prepareRename" => answers::prepare_rename,
        "rename" => answers::rename,
        "documentSymbol" => answers::outline,
        "codeAction" => diagnostics::code_actions,
        "semanticTokens/full" => semantic::tokens,
        "documentColor" => answers::colors,
        "colorPresentation" => answers::color_presentation,
        _ => return None,
    })
}

impl Server {
    fn respond(&mut self, Request { id, method, params }: Request) -> Message {
        let error = |Failure { code, message }| ResponseError { code: code as i32, message, data: None };
        Response { id, response_result: self.answer(&method, &params).map_err(error) }.into()
    }

    fn answer(&mut self, method: &str, params: &Value) -> Answer {
        match (self.stage, method) {
            (Stage::Starting, "initialize") => {
                self.stage = Stage::Running;
                self.client = ClientCapabilities::read(params);
                let server = json!({ "name": "leonac", "version": env!("CARGO_PKG_VERSION") });
                Ok(json!({ "capabilities": self.client.offer(semantic::legend()), "serverInfo": server }))
            }
            (Stage::Starting, _) => Err(Failure::new(ErrorCode::ServerNotInitialized, "`initialize` must come first")),
            (Stage::ShutDown, _) => Err(Failure::new(ErrorCode::InvalidRequest, "the server has been shut down")),
            (Stage::Running, "initialize") => Err(Failure::new(ErrorCode::InvalidRequest, "`initialize` came twice")),
            (Stage::Running, "shutdown") => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            (Stage::Running, _) => self.answer_about_document(method, params),
        }
    }

    fn answer_about_document(&mut self, method: &str, params: &Value) -> Answer {
        let unknown = || Failure::new(ErrorCode::MethodNotFound, format!("there is no method {}", quoted(method)));
        let handler = handler(method).ok_or_else(unknown)?;
        let client = self.client;
        let document = self.document(params)?;
        match document.analysis()? {
            Some(analysis) => handler(Context { document, analysis, params, client }),
            // These two alone may not be answered with null.
            None if method.ends_with("documentColor") || method.ends_with("colorPresentation") => Ok(json!([])),
            None => Ok(Value::Null),
        }
    }

    fn document(&mut self, params: &Value) -> Result<&mut Document, Failure> {
        let uri = string(params, "/textDocument/uri")?;
        self.documents
            .get_mut(uri)
            .ok_or_else(|| Failure::new(ErrorCode::InvalidParams, format!("`{uri}` is not open")))
    }

    /// Returns the notification to send back, if there is one.
    fn handle_notification(&mut self, Notification { method, params }: &Notification) -> Option<Message> {
        const ERROR: u32 = 1;
        let published = match method.as_str() {
            _ if self.stage != Stage::Running => return None,
            "textDocument/didOpen" => self.open(params),
            "textDocument/didChange" => self.change(params),
            "textDocument/didClose" => self.close(params),
            _ => return None,
        };
        let (method, params) = match published {
            Ok(params) => ("textDocument/publishDiagnostics", params),
            // A notification has no answer that could carry the error.
            Err(failure) => {
                ("window/logMessage", json!({ "type": ERROR, "message": format!("{method}: {}", failure.message) }))
            }
        };
        Some(Notification { method: method.to_owned(), params }.into())
    }

    fn open(&mut self, params: &Value) -> Answer {
        let document = Document::open(params, self.language)?;
        let published = diagnostics::published(&document, self.client);
        self.documents.insert(document.uri.clone(), document);
        Ok(published)
    }

    fn change(&mut self, params: &Value) -> Answer {
        let client = self.client;
        let document = self.document(params)?;
        document.change(params)?;
        Ok(diagnostics::published(document, client))
    }

    fn close(&mut self, params: &Value) -> Answer {
        let uri = string(params, "/textDocument/uri")?;
        self.documents.remove(uri);
        Ok(json!({ "uri": uri, "diagnostics": [] }))
    }
}
