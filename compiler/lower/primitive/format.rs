//! Literal formats as the constants that stdlib/camlinternalDirective.mli describes.

use crate::ir::{Atom, Constant, Constants};
use crate::syntax::format::{self, Amount, Conversion, Directive, Layout, Spec};

/// The value of a literal that the type checker has accepted as a format.
pub fn constant(constants: &mut Constants, source: &[u8]) -> Atom {
    let directives = format::parse(source).expect("the type checker has parsed this format");
    let fields = vec![list(constants, &directives), constants.string(source)];
    constants.add(Constant::Block(0, fields))
}

fn list(constants: &mut Constants, directives: &[Directive]) -> Atom {
    directives.iter().rev().fold(Atom::Int(0), |rest, first| {
        let first = directive(constants, first);
        constants.add(Constant::Block(0, vec![first, rest]))
    })
}

fn directive(constants: &mut Constants, directive: &Directive) -> Atom {
    let (tag, fields) = match directive {
        Directive::Flush => return Atom::Int(0),
        Directive::Text(text) => (0, vec![constants.string(text)]),
        Directive::Convert(kind, given) => (1, vec![spec(constants, kind, given)]),
        Directive::Layout(kind, text) => (2, vec![layout(constants, *kind), constants.string(text)]),
        Directive::OpenBox(inner) => (3, vec![list(constants, inner)]),
        Directive::OpenTag(inner) => (4, vec![list(constants, inner)]),
    };
    constants.add(Constant::Block(tag, fields))
}

pub fn spec(constants: &mut Constants, kind: &Conversion, spec: &Spec) -> Atom {
    let flags = [spec.left, spec.zeros, spec.plus, spec.space, spec.alternate, spec.skip];
    let flags = flags.iter().rev().fold(0, |bits, &flag| bits << 1 | i64::from(flag));
    let amount = |amount| match amount {
        Amount::Absent => Atom::Int(-1),
        Amount::Star => Atom::Int(-2),
        Amount::Fixed(number) => Atom::Int(number),
    };
    let letter = Atom::Int(spec.letter.into());
    let fields =
        vec![conversion(constants, kind), letter, Atom::Int(flags), amount(spec.width), amount(spec.precision)];
    constants.add(Constant::Block(0, fields))
}

fn conversion(constants: &mut Constants, conversion: &Conversion) -> Atom {
    let (tag, field) = match conversion {
        Conversion::Int => return Atom::Int(0),
        Conversion::Int32 => return Atom::Int(1),
        Conversion::Int64 => return Atom::Int(2),
        Conversion::Nativeint => return Atom::Int(3),
        Conversion::Float => return Atom::Int(4),
        Conversion::Char => return Atom::Int(5),
        Conversion::String => return Atom::Int(6),
        Conversion::Bool => return Atom::Int(7),
        Conversion::Counter => return Atom::Int(8),
        Conversion::Printer => return Atom::Int(9),
        Conversion::Action => return Atom::Int(10),
        Conversion::Reader => return Atom::Int(11),
        Conversion::Set(bits) => (0, constants.string(bits)),
        Conversion::FormatType(inner) => (1, list(constants, inner)),
        Conversion::Substitution(inner) => (2, list(constants, inner)),
    };
    constants.add(Constant::Block(tag, vec![field]))
}

fn layout(constants: &mut Constants, layout: Layout) -> Atom {
    match layout {
        Layout::CloseBox => Atom::Int(0),
        Layout::CloseTag => Atom::Int(1),
        Layout::Flush => Atom::Int(2),
        Layout::Newline => Atom::Int(3),
        Layout::FlushNewline => Atom::Int(4),
        Layout::Escape => Atom::Int(5),
        Layout::Stop => Atom::Int(6),
        Layout::Break { spaces, indent } => {
            constants.add(Constant::Block(0, vec![Atom::Int(spaces), Atom::Int(indent)]))
        }
        Layout::Size(size) => constants.add(Constant::Block(1, vec![Atom::Int(size)])),
    }
}
