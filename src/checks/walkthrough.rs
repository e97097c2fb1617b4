//! The listings in `docs/architecture.md`, which follows one program from text to pixels, are what the code gives.

use std::sync::Arc;

use super::harness::DEFAULT;
use crate::compile::{Block, Stmt, Tree};
use crate::driver::{Executable, Optimizations};
use crate::lang::parsed;
use crate::source::Source;
use crate::{Language, Options, Program};

const PAGE: &str = include_str!("../../docs/architecture.md");

/// The page's first block of code with this label.
fn block(label: &str) -> &'static str {
    let (_, rest) = PAGE.split_once(&format!("```{label}\n")).unwrap();
    rest.split("```").next().unwrap()
}

fn assert_listed(label: &str, listing: &str) {
    assert!(block(label) == listing, "the block should be:\n```{label}\n{listing}```");
}

fn program() -> Program {
    Program::compile(Language::Leona, "bow.leona", block("leona")).unwrap()
}

#[test]
fn the_tokens_are_as_listed() {
    let source = Arc::new(Source::decode("bow.leona", block("leona").as_bytes()));
    let lexemes = Language::Leona.parse_tolerantly(&source).lexemes;
    let line = |lexeme: &crate::lang::Lexeme| {
        let span = lexeme.span.range();
        format!("{:<7} {:<5} {:?}\n", format!("{span:?}"), &source.text[span], lexeme.role)
    };
    assert_listed("tokens", &(lexemes.iter().take(11).map(line).collect::<String>() + "…\n"));
}

#[test]
fn the_tree_is_as_listed() {
    fn outline(tree: &Tree, block: Block, indent: &str) -> String {
        let lines = tree.statements(block).map(|statement| match statement {
            Stmt::Command(op, _) => format!("{indent}Command({op:?})\n"),
            Stmt::Repeat(count, body) => {
                format!("{indent}Repeat({count:?})\n{}", outline(tree, body, &format!("{indent}    ")))
            }
            other => panic!("the page does not explain {other:?}"),
        });
        lines.collect()
    }
    let (tree, _) = parsed(Language::Leona, block("leona"));
    assert_listed("tree", &outline(&tree, tree.top, ""));
}

#[test]
fn the_bytecode_is_as_listed() {
    let mut listing = Vec::new();
    program().module.disassemble(&mut listing).unwrap();
    assert_listed("bytecode", str::from_utf8(&listing).unwrap());
}

#[test]
fn the_register_code_is_as_listed() {
    let program = program();
    let (code, _) =
        Executable::new(&program.module, Optimizations { fold: true, fuse: true }).translate(&DEFAULT.policy());
    assert_listed("registers", &code.listing());
}

#[test]
fn the_pixels_are_as_listed() {
    let options = Options { size: (40, 21), line_width: Some(1.0), ..Options::default() };
    let picture = program().render(&options).unwrap();
    // The pen is blue and the paper white, so red tells how much is covered.
    let shade = |pixel: &[u8]| match pixel[0] {
        0..128 => '#',
        128..224 => '.',
        _ => ' ',
    };
    let row = |pixels: &[u8]| format!("|{}|\n", pixels.chunks(4).map(shade).collect::<String>());
    assert_listed("pixels", &picture.rgba().chunks(4 * picture.width() as usize).map(row).collect::<String>());
}
