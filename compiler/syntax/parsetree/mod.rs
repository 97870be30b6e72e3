//! OCaml 5.3's `Parsetree`, as preprocessors write it, to the syntax tree.
//!
//! A constructor is known by its number among those that have arguments, in the order of `parsetree.mli`. Each node
//! gets a span of its own, since a preprocessor gives one place to many.

mod declaration;
mod expression;
mod module;
mod objects;
mod pattern;
mod types;

use super::ast::*;
use super::literal;
use super::marshal::{self, Value};
use super::parser::negated;
use crate::source::{FileId, Point, Position, SourceMap, Span, Symbol, deeper};

/// What a tree of any version starts with. A letter for its kind and three digits follow.
const MAGIC: &[u8] = b"Caml1999";
const IMPLEMENTATION: &[u8] = b"Caml1999M035";
const INTERFACE: &[u8] = b"Caml1999N035";

struct Reader {
    file: FileId,
    points: Vec<Point>,
    /// The file that the latest place was in.
    latest: Symbol,
}

pub fn is_tree(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC) && matches!(bytes.get(MAGIC.len()), Some(b'M' | b'N'))
}

/// The tree that `bytes` start with, and what follows it.
pub fn split_first(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let rest = marshal::skip(marshal::skip(bytes.get(INTERFACE.len()..)?)?)?;
    Some(bytes.split_at(bytes.len() - rest.len()))
}

/// `None` if the bytes are not a tree of this version of OCaml.
pub fn implementation(sources: &mut SourceMap, name: &str, bytes: &[u8]) -> Option<(FileId, Structure)> {
    read(sources, name, bytes.strip_prefix(IMPLEMENTATION)?, Reader::structure)
}

pub fn interface(sources: &mut SourceMap, name: &str, bytes: &[u8]) -> Option<(FileId, Signature)> {
    read(sources, name, bytes.strip_prefix(INTERFACE)?, Reader::signature)
}

fn read<T>(
    sources: &mut SourceMap,
    name: &str,
    bytes: &[u8],
    items: fn(&mut Reader, Value) -> T,
) -> Option<(FileId, T)> {
    let (graph, _) = marshal::read(marshal::skip(bytes)?)?;
    let (file, latest) = (sources.add(name, Vec::new()), Symbol::new(name));
    let start = Point { position: Position { file: latest, line: 1, column: 0 }, offset: 0 };
    let mut reader = Reader { file, points: vec![start], latest };
    let items = items(&mut reader, graph.root());
    sources.set_points(file, reader.points);
    graph.vouch((file, items))
}

fn symbol(text: Value) -> Symbol {
    Symbol::new(&text.text())
}

fn long_ident(path: Value) -> LongIdent {
    let part = |index| Box::new(deeper(|| long_ident(path.field(index))));
    match path.tag() {
        Some(1) => LongIdent::Dot(part(0), symbol(path.field(1))),
        Some(2) => LongIdent::Apply(part(0), part(1)),
        _ => LongIdent::Ident(symbol(path.field(0))),
    }
}

fn label(label: Value) -> Label {
    match label.tag() {
        None => Label::None,
        Some(0) => Label::Labelled(symbol(label.field(0))),
        Some(_) => Label::Optional(symbol(label.field(0))),
    }
}

fn unsupported(what: &str) -> Unsupported {
    Unsupported(Symbol::new(what))
}

fn extension(node: Value) -> Unsupported {
    unsupported(&format!("extension nodes (`%{}`)", node.field(0).field(0).text()))
}

/// A literal that may have a sign, and a letter for its type.
fn number(written: Value) -> Option<Constant> {
    let [digits, suffix] = written.fields();
    let mut text = digits.bytes().to_vec();
    text.extend(suffix.option().map(|letter| letter.int() as u8));
    let unsigned = text.strip_prefix(b"-").or(text.strip_prefix(b"+")).unwrap_or(&text);
    let is_float = written.tag() == Some(3);
    let constant = match literal::number(unsigned) {
        Ok(([], Ok(constant))) if matches!(constant, Constant::Float(_)) == is_float => constant,
        // A preprocessor may write any float that `float_of_string` reads.
        _ if is_float => return digits.text().replace('_', "").parse().ok().map(Constant::Float),
        _ => return None,
    };
    if text.starts_with(b"-") { negated(&constant) } else { Some(constant) }
}

fn constant(constant: Value) -> Constant {
    let kind = constant.field(0);
    match kind.tag() {
        Some(1) => Constant::Char(kind.field(0).int() as u8),
        Some(2) => Constant::String(kind.field(0).bytes().to_vec()),
        _ => number(kind).unwrap_or_else(|| kind.misread(Constant::Int(0))),
    }
}

/// The expression that is all of an attribute's or an extension's payload.
fn lone_expression(payload: Value) -> Option<Value> {
    let mut items = payload.field(0).list().map(|item| item.field(0));
    let only = (payload.tag() == Some(0)).then(|| items.next())??;
    (only.tag() == Some(0) && items.next().is_none()).then(|| only.field(0))
}

impl Reader {
    fn span(&mut self, location: Value) -> Span {
        let start = self.points.len() as u32;
        for end in location.fields::<2>() {
            let [file, line, line_start, offset] = end.fields();
            if file.bytes() != self.latest.as_str().as_bytes() {
                self.latest = symbol(file);
            }
            let column = offset.int().saturating_sub(line_start.int()).max(0) as u32;
            let position = Position { file: self.latest, line: line.int() as u32, column };
            self.points.push(Point { position, offset: offset.int().max(0) as u32 });
        }
        Span { file: self.file, start, end: start + 1 }
    }

    fn all<T>(&mut self, list: Value, mut read: impl FnMut(&mut Reader, Value) -> T) -> Vec<T> {
        list.list().map(|item| read(self, item)).collect()
    }

    fn maybe<T>(&mut self, option: Value, read: impl FnOnce(&mut Reader, Value) -> T) -> Option<T> {
        option.option().map(|item| read(self, item))
    }

    fn name(&mut self, located: Value) -> Name {
        Name { text: symbol(located.field(0)), span: self.span(located.field(1)) }
    }

    /// `None` is `_`.
    fn module_name(&mut self, located: Value) -> Option<Name> {
        located.field(0).option().map(|text| Name { text: symbol(text), span: self.span(located.field(1)) })
    }

    fn long_name(&mut self, located: Value) -> LongName {
        LongName { ident: long_ident(located.field(0)), span: self.span(located.field(1)) }
    }

    fn attribute(&mut self, attribute: Value) -> Attribute {
        let [name, payload, location] = attribute.fields();
        let mut name = self.name(name);
        name.text = name.text.as_str().strip_prefix("ocaml.").map_or(name.text, Symbol::new);
        let payload = lone_expression(payload).map(|value| self.boxed_expr(value));
        Attribute { name, payload, span: self.span(location) }
    }

    fn attributes(&mut self, attributes: Value) -> Attributes {
        self.all(attributes, Reader::attribute)
    }
}
