//! The compiler that is lent to a running program, for the lists that it makes and runs.

use std::sync::Arc;

use super::calls::built_in;
use super::definition::{Definition, is_procedure_text};
use super::escape::{DataReach, EscapeAnalysis};
use super::items::Items;
use super::lower::{Parsed, lower};
use super::mentions::Mentions;
use super::node::{At, Kind, Node, Procedure};
use super::parser::{Context, Parser};
use super::reader::read_list;
use super::resolver::CallTarget;
use super::split::split_word;
use super::stack::with_stack;
use crate::bytecode::spelling::folded;
use crate::bytecode::{Compiler, Export, Literal, LiteralId, ProcId, Purpose, Request, Signature, Verified};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::source::{Source, Span};

pub(crate) static COMPILER: Compiler = Compiler { read: read_list, split: split_word, compile };

fn compile(request: Request<'_>) -> Result<Verified, Diagnostic> {
    let size = request.literals.iter().map(|it| if let Literal::Word(word) = it { word.len() } else { 1 }).sum();
    // The code is in no file, so an error is placed at the call that runs it.
    let unplaced = |error: Diagnostic| {
        Diagnostic::error(error.kind().unwrap_or(ErrorKind::Syntax), error.message).maybe_help(error.help)
    };
    with_stack(size, || compile_here(request)).map_err(unplaced)
}

fn compile_here(Request { literals, purpose, callees }: Request<'_>) -> Result<Verified, Diagnostic> {
    let given = literals.len();
    let root = LiteralId(given as u32 - 1);
    let mut parser = Parser::new(Items::without_places(literals), Mentions::open(), 2);
    parser.may_define = true;
    parser.callees = Some(callees);
    let is_text = parser.items.members(root).is_some_and(|members| is_procedure_text(&parser.items, members));
    let code = match purpose {
        Purpose::Procedure => parser.procedure(1, &Definition::from_text(&parser.items, root)?),
        Purpose::Template(_) if is_text => parser.procedure(1, &Definition::from_text(&parser.items, root)?),
        _ => parser.inline(root, purpose),
    };
    parser.check_depth()?;
    let at = At(Span::default());
    let top = Procedure { name: "".into(), span: at.0, parameters: Vec::new(), body: at.nothing(), export: None };
    let data = DataReach { names: Vec::new(), calls: vec![CallTarget::Anything] };
    let mut escapes = EscapeAnalysis::of(&parser.resolver, &data, true);
    escapes.has_unseen_code = true;
    // The code may be running inside a `filled`, or with edges.
    escapes.is_traced.fill(true);
    let parsed = Parsed {
        source: &Arc::new(Source::decode("", b"")),
        items: &parser.items,
        given,
        resolver: &parser.resolver,
        escapes: &escapes,
        procedures: &[top, code],
    };
    Ok(lower(&parsed).0)
}

impl Parser<'_> {
    /// Code that runs on behalf of its caller.
    fn inline(&mut self, root: LiteralId, purpose: Purpose) -> Procedure {
        let at = At(Span::default());
        self.context = Context::Inline;
        let scope = self.resolver.enter(1);
        let count = if let Purpose::Template(count) | Purpose::Primitive(count) = purpose { count } else { 0 };
        let parameters: Vec<_> = (0..count).map(|_| (self.resolver.temporary(), None)).collect();
        let inputs: Vec<Node> = parameters.iter().map(|&(parameter, _)| at.read(parameter)).collect();
        let word = self.items.text(root).map(|word| folded(&word).into_owned());
        let body = match (purpose, word) {
            (Purpose::Run, _) => {
                let members = self.items.members(root).unwrap_or_default().to_vec();
                self.instructions(&members, at.0, true)
            }
            (_, Some(name)) => {
                if matches!(purpose, Purpose::Primitive(_)) && built_in(&name).is_some() {
                    self.callees = None;
                }
                self.template(at, &at.word(&name), inputs)
            }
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
