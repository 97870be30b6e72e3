//! Text to tokens to the syntax tree.

pub mod ast;
pub mod format;
mod lexer;
mod literal;
mod parser;
#[cfg(test)]
mod tests;
mod token;
pub mod visit;

use crate::diagnostic::Diagnostic;
use crate::source::{FileId, SourceMap};

/// Parses a `.ml` file.
pub fn implementation(sources: &mut SourceMap, file: FileId) -> Result<ast::Structure, Diagnostic> {
    parser::implementation(&mut tokens(sources, file)?)
}

/// Parses a `.mli` file.
pub fn interface(sources: &mut SourceMap, file: FileId) -> Result<ast::Signature, Diagnostic> {
    parser::interface(&mut tokens(sources, file)?)
}

fn tokens(sources: &mut SourceMap, file: FileId) -> Result<token::Lexed, Diagnostic> {
    let mut lexed = lexer::lex(file, sources.text(file))?;
    sources.set_directives(file, std::mem::take(&mut lexed.directives));
    Ok(lexed)
}
