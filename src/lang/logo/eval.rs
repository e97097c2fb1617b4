//! Logo's `eval`: the compiler that a running program calls for the lists that it makes and runs.

use std::sync::Arc;

use super::calls::built_in;
use super::definition::{Definition, is_procedure_text};
use super::items::Items;
use super::lower::{Parsed, lower};
use super::node::{At, Kind, Node, Procedure};
use super::parser::{Context, Parser};
use super::reader::read_list;
use super::split::split_word;
use super::stack::with_stack;
use crate::bytecode::spelling::canonical;
use crate::bytecode::{
    Callee, Compiler, Export, Literal, LiteralId, ProcId, Purpose, Request, Signature, Verified, Workspace,
};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::source::{Source, Span};

pub(crate) static COMPILER: Compiler = Compiler { read: read_list, split: split_word, compile, compile_shape };

/// The workspace in which every primitive's name means the primitive.
struct NoProcedures;

impl Workspace for NoProcedures {
    fn procedure(&self, _: &str) -> Option<Callee> {
        None
    }

    fn has_variable(&self, _: &str) -> bool {
        false
    }
}

fn compile(request: Request<'_>) -> Result<Verified, Diagnostic> {
    compile_with_stack(request, Vec::new()).map(|(module, _)| module)
}

fn compile_shape(request: Request<'_>, varies: Vec<bool>) -> Option<Verified> {
    let (module, has_read_varying) = compile_with_stack(request, varies).ok()?;
    // An error that is compiled into the code may quote a constant.
    let holds_error = module.texts.iter().any(|name| matches!(&**name, "%fail" | "%error"));
    (!has_read_varying && !holds_error).then_some(module)
}

/// Also tells whether the module depends on the value of a literal that varies.
fn compile_with_stack(request: Request<'_>, varies: Vec<bool>) -> Result<(Verified, bool), Diagnostic> {
    let size = request.literals.iter().map(|it| if let Literal::Word(word) = it { word.len() } else { 1 }).sum();
    // The code is in no file, so an error is placed at the call that runs it.
    let unplaced = |error: Diagnostic| {
        Diagnostic::error(error.kind().unwrap_or(ErrorKind::Syntax), error.message).maybe_help(error.help)
    };
    with_stack(size, || compile_here(request, varies)).map_err(unplaced)
}

fn compile_here(
    Request { literals, purpose, workspace }: Request<'_>,
    varies: Vec<bool>,
) -> Result<(Verified, bool), Diagnostic> {
    let given = literals.len();
    let root = LiteralId(given as u32 - 1);
    let items = Items::without_places(literals, varies);
    let is_procedure = match purpose {
        Purpose::Procedure => true,
        Purpose::Template(_) => items.members(root).is_some_and(|members| is_procedure_text(&items, members)),
        Purpose::Run | Purpose::Primitive(_) => false,
    };
    let definition = is_procedure.then(|| Definition::from_text(&items, root)).transpose()?;
    let is_primitive = matches!(purpose, Purpose::Primitive(_))
        && items.text(root).is_some_and(|name| built_in(&canonical(&name)).is_some());
    let mut parser = Parser::new(items, 2, Some(if is_primitive { &NoProcedures } else { workspace }));
    let (procedures, mut escapes) = parser.parse_and_analyse(|parser| {
        let code = match &definition {
            Some(definition) => parser.procedure(1, definition),
            None => parser.inline(root, purpose),
        };
        vec![Procedure::top_level(At(Span::default()).nothing()), code]
    })?;
    escapes.has_unseen_code = true;
    parser.resolver.usage.runs_computed_code = true;
    let parsed = Parsed {
        source: &Arc::new(Source::decode("", b"")),
        items: &parser.items,
        given,
        resolver: &parser.resolver,
        escapes: &escapes,
        procedures: &procedures,
    };
    let (module, _) = lower(&parsed);
    Ok((module, parser.items.has_read_varying.get()))
}

impl Parser<'_> {
    /// A list or a template as a procedure with no scope of its own: its `local`, `stop` and `output` act on its caller.
    fn inline(&mut self, root: LiteralId, purpose: Purpose) -> Procedure {
        let at = At(Span::default());
        self.context = Context::Inline;
        let scope = self.resolver.enter(1);
        let count = if let Purpose::Template(count) | Purpose::Primitive(count) = purpose { count } else { 0 };
        let parameters: Vec<_> = (0..count).map(|_| (self.resolver.temporary(), None)).collect();
        let inputs: Vec<Node> = parameters.iter().map(|&(parameter, _)| at.read(parameter)).collect();
        let word = self.items.text(root).map(|word| canonical(&word).into_owned());
        let body = match (purpose, word) {
            (Purpose::Run, _) => {
                let members = self.items.members(root).unwrap_or_default().to_vec();
                self.instructions(&members, at.0, true)
            }
            (_, Some(name)) => self.template(at, &at.word(&name), inputs),
            (_, None) => self.template(at, &at.node(Kind::Literal(root)), inputs),
        };
        self.resolver.leave(scope);
        let export = Export {
            procedure: ProcId(1),
            signature: Signature { required: count, default: count, ..Signature::default() },
            is_macro: false,
            is_fixed: false,
            is_inline: true,
            text: None,
        };
        Procedure { name: "".into(), span: at.0, parameters, body, export: Some(export) }
    }
}
