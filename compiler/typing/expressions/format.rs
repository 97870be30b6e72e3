//! String literals where a format is expected.

use crate::syntax::format::{self, Argument as Consumed};
use crate::typing::prelude::*;

/// The parameters of a format that are the same for all its conversions.
#[derive(Clone, Copy)]
struct Context {
    channel: TypeId,
    printed: TypeId,
}

/// What a conversion asks for, with the types that do not depend on the format around it.
enum Asked {
    Value(TypeId),
    Printer(TypeId),
    Action,
    Reader {
        value: TypeId,
        kept: bool,
    },
    /// A format of this type, and then what that asks for.
    Substitution(TypeId, Vec<Asked>),
}

impl Typer {
    /// The path of `format6`, if that is what `ty` is.
    pub fn expected_format(&mut self, ty: TypeId) -> Option<PathId> {
        self.format_type_named("format6", ty)
    }

    /// Whether these are the constructors of `format6`, which a program may declare again.
    pub fn declares_format(&mut self, constructors: &[ConstructorDecl]) -> bool {
        matches!(constructors, [only] if only.name.as_str() == "Format"
            && matches!(only.arguments[..], [steps, _] if self.format_type_named("fmt", steps).is_some()))
    }

    fn format_type_named(&mut self, wanted: &str, ty: TypeId) -> Option<PathId> {
        let Node::Constr(path, [_, _, _, _, _, _]) = self.pool.head_node(ty) else { return None };
        let Path::Dot(unit, _, name) = self.pool.path(path) else { return None };
        (name.as_str() == wanted && self.library.get(&Symbol::new("CamlinternalFormatBasics")) == Some(&unit))
            .then_some(path)
    }

    pub fn format_literal(&mut self, text: &[u8], format: PathId, span: Span, expected: Expected) -> Expr {
        match format::parse(text) {
            Ok(directives) => {
                let asked = self.asked(format, &format::arguments(&directives));
                let ty = self.format_type(format, &asked);
                self.found(ExprKind::Format(text.to_vec()), ty, span, expected)
            }
            Err(why) => {
                self.error(span, format!("invalid format: {why}"));
                self.found(ExprKind::Unreachable, ERROR, span, expected)
            }
        }
    }

    /// The type of a format that asks for these.
    fn format_type(&mut self, format: PathId, asked: &[Asked]) -> TypeId {
        let [channel, printed, last_reader, result] = [(); 4].map(|()| self.pool.var());
        let (values, readers) = self.consume(asked, Context { channel, printed }, (result, last_reader));
        self.pool.constr(format, vec![values, channel, printed, readers, last_reader, result])
    }

    fn asked(&mut self, format: PathId, consumed: &[Consumed]) -> Vec<Asked> {
        let ask = |consumed: &Consumed| {
            let known = &self.pool.predefined;
            match consumed {
                Consumed::Int => Asked::Value(known.int),
                Consumed::Int32 => Asked::Value(known.int32),
                Consumed::Int64 => Asked::Value(known.int64),
                Consumed::Nativeint => Asked::Value(known.nativeint),
                Consumed::Float => Asked::Value(known.float),
                Consumed::Char => Asked::Value(known.char),
                Consumed::String => Asked::Value(known.string),
                Consumed::Bool => Asked::Value(known.bool),
                Consumed::Printer => Asked::Printer(self.pool.var()),
                Consumed::Action => Asked::Action,
                Consumed::Reader => Asked::Reader { value: self.pool.var(), kept: true },
                Consumed::SkippedReader => Asked::Reader { value: self.pool.var(), kept: false },
                Consumed::Format(inner) => {
                    let inner = self.asked(format, inner);
                    Asked::Value(self.format_type(format, &inner))
                }
                Consumed::Substitution(inner) => {
                    let inner = self.asked(format, inner);
                    Asked::Substitution(self.format_type(format, &inner), inner)
                }
            }
        };
        consumed.iter().map(ask).collect()
    }

    /// The library calls printers and readers from where no handler of the caller's is known, so all are pure.
    fn pure_function(&mut self, parameters: &[TypeId], result: TypeId) -> TypeId {
        parameters.iter().rfold(result, |result, parameter| self.pool.arrow(Label::None, *parameter, PURE, result))
    }

    /// Adds arrows for the values and for the readers to the types `after` them.
    fn consume(&mut self, asked: &[Asked], context: Context, after: (TypeId, TypeId)) -> (TypeId, TypeId) {
        asked.iter().rfold(after, |(mut values, mut readers), asked| {
            let parameters = match *asked {
                Asked::Value(ty) => vec![ty],
                Asked::Printer(value) => vec![self.pure_function(&[context.channel, value], context.printed), value],
                Asked::Action => vec![self.pure_function(&[context.channel], context.printed)],
                Asked::Reader { value, kept } => {
                    let reader = self.pure_function(&[context.channel], value);
                    readers = self.pure_function(&[reader], readers);
                    kept.then_some(value).into_iter().collect()
                }
                Asked::Substitution(format, ref inner) => {
                    (values, readers) = self.consume(inner, context, (values, readers));
                    vec![format]
                }
            };
            (self.pure_function(&parameters, values), readers)
        })
    }
}
