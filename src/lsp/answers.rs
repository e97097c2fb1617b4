//! The answers to requests about a document. The numbers for kinds are the protocol's.

use lsp_server::ErrorCode;
use serde_json::{Value, json};

use super::capabilities::ClientCapabilities;
use super::document::Document;
use super::json::{Answer, Failure, field, object, string};
use super::limit::{all_items, first_items};
use crate::analysis::{Analysis, Color, Completion, CompletionKind, Hover, OutlineItem};
use crate::compile::NameKind;
use crate::geometry::Rgb;
use crate::lang::WordKind;
use crate::source::Span;

const MAX_COMPLETIONS: usize = 2000;

/// Each part of a hover's text is cut after this many bytes.
const LONGEST_HOVER: usize = 8000;

/// A request, and what it is about.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub document: &'a Document,
    pub analysis: &'a Analysis,
    pub params: &'a Value,
    pub client: ClientCapabilities,
}

pub(super) fn location(document: &Document, span: Span) -> Value {
    object([("uri", document.uri.as_str().into()), ("range", document.lines.range(span))])
}

pub(super) fn text_edit(document: &Document, span: Span, text: &str) -> Value {
    object([("range", document.lines.range(span)), ("newText", text.into())])
}

pub(super) fn workspace_edit(document: &Document, edits: Vec<Value>) -> Value {
    object([("changes", object([(document.uri.as_str(), edits.into())]))])
}

pub(super) fn completion(Context { document, analysis, params, client }: Context<'_>) -> Answer {
    let completions = analysis.completions(document.cursor(params)?);
    // After a period in Leona or a number's point, a list that nobody asked for would catch the next Enter.
    let trigger = params["context"]["triggerCharacter"].as_str();
    let is_wanted = |choice: &&Completion| match trigger {
        Some(".") => matches!(choice.kind, CompletionKind::Word(WordKind::Method | WordKind::Attribute)),
        Some(sigil) => choice.label.starts_with(sigil),
        None => true,
    };
    let item = |(rank, choice): (usize, &Completion)| {
        let mut item = object([
            ("label", choice.label.as_str().into()),
            ("kind", completion_kind(choice.kind, client).into()),
            ("detail", choice.detail.as_str().into()),
            ("sortText", format!("{rank:06}").into()),
        ]);
        // Editors differ on whether a sigil, or a point in a name, is part of the word that a choice replaces.
        if !choice.label.chars().all(char::is_alphanumeric) {
            item["textEdit"] = text_edit(document, completions.typed, &choice.label);
        }
        if let Some(help) = choice.help {
            item["documentation"] = help.into();
        }
        item
    };
    let wanted = completions.choices.iter().filter(is_wanted);
    if wanted.clone().count() <= MAX_COMPLETIONS
        && let (items, true) = first_items(wanted.clone().enumerate().map(item))
    {
        return Ok(items.into());
    }
    // The editor cannot be left to filter a list that is cut short. It asks again as more is typed.
    let bare = |word: &str| word.trim_start_matches([':', '"']).to_lowercase();
    let typed = bare(document.text(completions.typed));
    let matching = wanted.filter(|choice| bare(&choice.label).starts_with(&typed));
    let (items, _) = first_items(matching.take(MAX_COMPLETIONS).enumerate().map(item));
    Ok(object([("isIncomplete", true.into()), ("items", items.into())]))
}

fn completion_kind(kind: CompletionKind, client: ClientCapabilities) -> u32 {
    match kind {
        CompletionKind::Word(WordKind::Method) => 2,
        CompletionKind::Word(WordKind::Function) | CompletionKind::Name(NameKind::Procedure) => 3,
        CompletionKind::Name(NameKind::Parameter | NameKind::Variable) => 6,
        CompletionKind::Word(WordKind::Attribute) => 10,
        CompletionKind::Word(WordKind::Constant) if client.later_completion_kinds => 21,
        CompletionKind::Word(WordKind::Keyword | WordKind::Constant | WordKind::Form) => 14,
    }
}

pub(super) fn hover(Context { document, analysis, params, client }: Context<'_>) -> Answer {
    let Some(Hover { span, usage, help, example }) = analysis.hover(document.cursor(params)?) else {
        return Ok(Value::Null);
    };
    let code = |code: &str| if client.markdown { format!("```\n{code}\n```") } else { code.to_owned() };
    let shortened = |text: &str| match text.floor_char_boundary(LONGEST_HOVER) {
        end if end < text.len() => format!("{}…", &text[..end]),
        _ => text.to_owned(),
    };
    let mut text = format!("{}\n\n{}", code(&shortened(&usage)), shortened(&help));
    if let Some(example) = example {
        text += &format!("\n\nExample:\n{}", code(example));
    }
    let kind = if client.markdown { "markdown" } else { "plaintext" };
    Ok(json!({ "contents": { "kind": kind, "value": text }, "range": document.lines.range(span) }))
}

pub(super) fn definition(Context { document, analysis, params, .. }: Context<'_>) -> Answer {
    Ok(analysis.definition(document.cursor(params)?).map(|span| location(document, span)).into())
}

pub(super) fn references(Context { document, analysis, params, .. }: Context<'_>) -> Answer {
    let cursor = document.cursor(params)?;
    let left_out = if params["context"]["includeDeclaration"] == false { analysis.definition(cursor) } else { None };
    let occurrences = analysis.references(cursor).into_iter().filter(|occurrence| Some(occurrence.span) != left_out);
    Ok(all_items(occurrences.map(|occurrence| location(document, occurrence.span)))?.into())
}

pub(super) fn highlights(Context { document, analysis, params, .. }: Context<'_>) -> Answer {
    const READ: u32 = 2;
    const WRITE: u32 = 3;
    let occurrences = analysis.references(document.cursor(params)?).into_iter();
    let highlights = occurrences.map(|occurrence| {
        let kind = if occurrence.is_write { WRITE } else { READ };
        object([("range", document.lines.range(occurrence.span)), ("kind", kind.into())])
    });
    Ok(first_items(highlights).0.into())
}

pub(super) fn prepare_rename(Context { document, analysis, params, .. }: Context<'_>) -> Answer {
    Ok(analysis.name_at(document.cursor(params)?).map(|span| document.lines.range(span)).into())
}

pub(super) fn rename(Context { document, analysis, params, .. }: Context<'_>) -> Answer {
    let renaming = analysis.rename(document.cursor(params)?, string(params, "/newName")?);
    let renaming = renaming.map_err(|why| Failure::new(ErrorCode::RequestFailed, why))?;
    let edits = renaming.spans.iter().map(|&span| text_edit(document, span, &renaming.name));
    Ok(workspace_edit(document, all_items(edits)?))
}

pub(super) fn outline(Context { document, analysis, client, .. }: Context<'_>) -> Answer {
    let items = analysis.outline().into_iter();
    let symbol = if client.nested_outline { nested_symbol } else { flat_symbol };
    Ok(first_items(items.map(|item| symbol(document, item))).0.into())
}

fn symbol_kind(kind: NameKind) -> Value {
    match kind {
        NameKind::Procedure => 12.into(),
        NameKind::Parameter | NameKind::Variable => 13.into(),
    }
}

fn nested_symbol(document: &Document, item: OutlineItem) -> Value {
    const MAX_CHILDREN: usize = 1000;
    let children = item.children.into_iter().take(MAX_CHILDREN).map(|child| nested_symbol(document, child));
    object([
        ("name", item.name.into()),
        ("detail", item.detail.unwrap_or_default().into()),
        ("kind", symbol_kind(item.kind)),
        ("range", document.lines.range(item.extent)),
        ("selectionRange", document.lines.range(item.span)),
        ("children", children.collect()),
    ])
}

fn flat_symbol(document: &Document, item: OutlineItem) -> Value {
    object([
        ("name", item.name.into()),
        ("kind", symbol_kind(item.kind)),
        ("location", location(document, item.extent)),
    ])
}

pub(super) fn colors(Context { document, analysis, .. }: Context<'_>) -> Answer {
    let swatches = analysis.swatches().into_iter().map(|swatch| {
        let [red, green, blue] = swatch.color.rgb.channels().map(|level| Value::from(f64::from(level) / 255.0));
        let color = object([("red", red), ("green", green), ("blue", blue), ("alpha", swatch.color.opacity.into())]);
        object([("range", document.lines.range(swatch.span)), ("color", color)])
    });
    Ok(first_items(swatches).0.into())
}

pub(super) fn color_presentation(Context { document, analysis, params, .. }: Context<'_>) -> Answer {
    let part = |name: &str| field(params, &format!("/color/{name}"), "a number", Value::as_f64);
    let rgb = Rgb::mix([part("red")?, part("green")?, part("blue")?]);
    let color = Color { rgb, opacity: part("alpha")?.clamp(0.0, 1.0) };
    let span = document.span(params, "/range")?;
    let presentation = |text: String| json!({ "label": text, "textEdit": text_edit(document, span, &text) });
    Ok(analysis.spell_color(color).into_iter().map(presentation).collect())
}
