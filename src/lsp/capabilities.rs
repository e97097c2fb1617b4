//! What the editor has said that it can take, and what the server offers in return.

use serde_json::{Value, json};

use super::json::is_true;

/// The protocol takes whatever an editor does not announce for missing, and so does the default.
#[derive(Clone, Copy, Default)]
pub(super) struct ClientCapabilities {
    pub markdown: bool,
    pub nested_outline: bool,
    /// Whether it knows the kinds of completion item that came after the protocol's first version.
    pub later_completion_kinds: bool,
    pub prepare_rename: bool,
    /// Whether a code action may be an edit. Otherwise it must be a command, and the server has none.
    pub code_action_edits: bool,
    pub preferred_actions: bool,
    /// Whether a diagnostic may point at other places too.
    pub related_information: bool,
    pub diagnostic_versions: bool,
}

impl ClientCapabilities {
    /// From the parameters of `initialize`.
    pub fn read(params: &Value) -> Self {
        let announced = &params["capabilities"]["textDocument"];
        let has = |path| announced.pointer(path).is_some_and(|value| !value.is_null());
        let formats = announced["hover"]["contentFormat"].as_array();
        // The formats are in the editor's order of preference.
        let format = formats.into_iter().flatten().find(|&format| format == "markdown" || format == "plaintext");
        Self {
            markdown: format.is_some_and(|format| format == "markdown"),
            nested_outline: is_true(announced, "/documentSymbol/hierarchicalDocumentSymbolSupport"),
            later_completion_kinds: has("/completion/completionItemKind/valueSet"),
            prepare_rename: is_true(announced, "/rename/prepareSupport"),
            code_action_edits: has("/codeAction/codeActionLiteralSupport"),
            preferred_actions: is_true(announced, "/codeAction/isPreferredSupport"),
            related_information: is_true(announced, "/publishDiagnostics/relatedInformation"),
            diagnostic_versions: is_true(announced, "/publishDiagnostics/versionSupport"),
        }
    }

    /// The server's own capabilities, in the forms that this editor understands.
    pub fn offer(self, semantic_legend: Value) -> Value {
        const INCREMENTAL: u32 = 2;
        let rename = if self.prepare_rename { json!({ "prepareProvider": true }) } else { true.into() };
        let actions = if self.code_action_edits { json!({ "codeActionKinds": ["quickfix"] }) } else { false.into() };
        json!({
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": INCREMENTAL },
            "completionProvider": { "triggerCharacters": [".", ":"] },
            "hoverProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "documentHighlightProvider": true,
            "renameProvider": rename,
            "documentSymbolProvider": true,
            "codeActionProvider": actions,
            "semanticTokensProvider": { "legend": semantic_legend, "full": true },
            "colorProvider": true,
        })
    }
}
