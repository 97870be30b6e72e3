//! Tokens to the syntax tree. Parsing stops at the first error.

mod binding;
mod class;
mod declaration;
mod expression;
mod input;
mod item;
mod module;
mod names;
mod pattern;
mod simple;
mod types;

use super::ast::{Signature, Structure};
use super::token::{Lexed, Token};
use crate::diagnostic::Diagnostic;
use input::{Fault, Input, Parsed};

pub fn implementation(lexed: &mut Lexed) -> Result<Structure, Diagnostic> {
    whole(lexed, item::structure, "a definition")
}

pub fn interface(lexed: &mut Lexed) -> Result<Signature, Diagnostic> {
    whole(lexed, item::signature, "a declaration such as `val` or `type`")
}

fn whole<T>(lexed: &mut Lexed, items: fn(Input) -> Parsed<T>, wanted: &str) -> Result<T, Diagnostic> {
    class::mark_instances(lexed);
    let input = Input::new(lexed);
    match items(input) {
        Ok((rest, tree)) if rest.peek() == Token::EndOfFile => Ok(tree),
        Ok((rest, _)) if rest.peek().nesting() < 0 => {
            Err(Diagnostic::error(format!("syntax error: this {} closes nothing", rest.peek())).at(rest.span(), ""))
        }
        Ok((rest, _)) => Err(rest.unexpected(wanted)),
        Err(nom::Err::Failure(Fault::Reported(diagnostic))) => Err(*diagnostic),
        Err(_) => Err(input.unexpected(wanted)),
    }
}
