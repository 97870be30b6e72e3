//! Text to tokens to the syntax tree.

pub mod ast;
pub mod format;
pub mod free;
mod lexer;
mod literal;
pub mod marshal;
mod parser;
pub mod parsetree;
#[cfg(test)]
mod tests;
mod token;
pub mod visit;

use crate::diagnostic::Diagnostic;
use crate::source::{FileId, SourceMap, Span};

/// Parses a `.ml` file. Text with an error in it is left as a faulty item.
pub fn implementation(sources: &mut SourceMap, file: FileId) -> (ast::Structure, Vec<Diagnostic>) {
    parse(sources, file)
}

/// Parses a `.mli` file, likewise.
pub fn interface(sources: &mut SourceMap, file: FileId) -> (ast::Signature, Vec<Diagnostic>) {
    parse(sources, file)
}

/// The places of a text's tokens, and of its doc comments.
pub fn tokens_and_comments(file: FileId, text: &[u8]) -> (Vec<Span>, Vec<Span>) {
    let lexed = lexer::lex(file, text);
    let tokens = lexed.tokens.iter().filter(|(token, _)| *token != token::Token::EndOfFile);
    (tokens.map(|(_, span)| *span).collect(), lexed.doc_comments)
}

pub fn is_keyword(word: &str) -> bool {
    word.starts_with(char::is_alphabetic) && token::Token::fixed(word.as_bytes()).is_some()
}

fn parse<T: parser::Item>(sources: &mut SourceMap, file: FileId) -> (Vec<T>, Vec<Diagnostic>) {
    let mut lexed = lexer::lex(file, sources.text(file));
    sources.set_directives(file, std::mem::take(&mut lexed.directives));
    (parser::file(&mut lexed), lexed.errors.into_inner())
}
