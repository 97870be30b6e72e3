//! String literals where a format is expected.

use super::prelude::*;
use crate::syntax::format::{self, Argument as Consumed};

/// The parameters of a format that are the same for all its conversions.
#[derive(Clone, Copy)]
struct Context {
    format: PathId,
    channel: TypeId,
    printed: TypeId,
}

impl Typer {
    /// The path of `format6`, if that is what `ty` is.
    pub(super) fn expected_format(&mut self, ty: TypeId) -> Option<PathId> {
        let Node::Constr(path, [_, _, _, _, _, _]) = self.pool.head_node(ty) else { return None };
        let Path::Dot(unit, _, name) = self.pool.path(path) else { return None };
        (name.as_str() == "format6" && self.library.get(&Symbol::new("CamlinternalFormatBasics")) == Some(&unit))
            .then_some(path)
    }

    pub(super) fn format_literal(&mut self, text: &[u8], format: PathId, span: Span, expected: Expected) -> Expr {
        match format::parse(text) {
            Ok(directives) => {
                let ty = self.format_type(format, &format::arguments(&directives)).0;
                self.found(ExprKind::Format(text.to_vec()), ty, span, expected)
            }
            Err(why) => {
                self.error(span, format!("invalid format: {why}"));
                self.found(ExprKind::Unreachable, ERROR, span, expected)
            }
        }
    }

    /// The type of a format that consumes these, and its six arguments.
    fn format_type(&mut self, format: PathId, consumed: &[Consumed]) -> (TypeId, [TypeId; 6]) {
        let [channel, printed, last_reader, result] = [(); 4].map(|()| self.pool.var());
        let (values, readers) = self.consume(consumed, Context { format, channel, printed }, (result, last_reader));
        let arguments = [values, channel, printed, readers, last_reader, result];
        (self.pool.constr(format, arguments.to_vec()), arguments)
    }

    /// The library calls printers and readers from where no handler of the caller's is known, so all are pure.
    fn pure_function(&mut self, parameters: &[TypeId], result: TypeId) -> TypeId {
        parameters.iter().rfold(result, |result, parameter| self.pool.arrow(Label::None, *parameter, PURE, result))
    }

    /// Adds arrows for the values and for the readers to the types `after` them.
    fn consume(&mut self, consumed: &[Consumed], context: Context, after: (TypeId, TypeId)) -> (TypeId, TypeId) {
        consumed.iter().rfold(after, |(mut values, mut readers), consumed| {
            let known = &self.pool.predefined;
            let parameters = match consumed {
                Consumed::Int => vec![known.int],
                Consumed::Int32 => vec![known.int32],
                Consumed::Int64 => vec![known.int64],
                Consumed::Nativeint => vec![known.nativeint],
                Consumed::Float => vec![known.float],
                Consumed::Char => vec![known.char],
                Consumed::String => vec![known.string],
                Consumed::Bool => vec![known.bool],
                Consumed::Printer => {
                    let value = self.pool.var();
                    vec![self.pure_function(&[context.channel, value], context.printed), value]
                }
                Consumed::Action => vec![self.pure_function(&[context.channel], context.printed)],
                Consumed::Reader | Consumed::SkippedReader => {
                    let value = self.pool.var();
                    let reader = self.pure_function(&[context.channel], value);
                    readers = self.pure_function(&[reader], readers);
                    if *consumed == Consumed::Reader { vec![value] } else { Vec::new() }
                }
                Consumed::Format(inner) => vec![self.format_type(context.format, inner).0],
                Consumed::Substitution(inner) => {
                    let (format, [own_values, channel, printed, own_readers, last_reader, result]) =
                        self.format_type(context.format, inner);
                    let links = [
                        (channel, context.channel),
                        (printed, context.printed),
                        (last_reader, readers),
                        (result, values),
                    ];
                    links.into_iter().for_each(|(variable, ty)| self.pool.set_node(variable, Node::Link(ty)));
                    (values, readers) = (own_values, own_readers);
                    vec![format]
                }
            };
            (self.pure_function(&parameters, values), readers)
        })
    }
}
