//! `Printf` on a literal format, as straight calls.
//!
//! As in the library, nothing is printed until every argument has come. Formats with `*`, sub-formats or scanning
//! conversions are left to the library's interpreter.

use super::format::spec;
use crate::ir::{Atom, ShapeId};
use crate::lower::Lowerer;
use crate::lower::expression::apply::Operand;
use crate::lower::place::Place;
use crate::source::Symbol;
use crate::syntax::format::{self, Amount, Conversion, Directive, Spec};
use crate::typing::tree::{Expr, ExprKind};
use std::rc::Rc;

/// Where the text goes. A target other than a standard channel is the argument before the format.
#[derive(Clone, Copy, PartialEq)]
enum Target {
    Standard(&'static str),
    Channel,
    Buffer,
    String,
    Continuation,
}

const PRINTERS: [(&str, Target); 6] = [
    ("printf", Target::Standard("stdout")),
    ("eprintf", Target::Standard("stderr")),
    ("fprintf", Target::Channel),
    ("bprintf", Target::Buffer),
    ("sprintf", Target::String),
    ("ksprintf", Target::Continuation),
];

enum Step {
    Text(Vec<u8>),
    Flush,
    /// The function of `CamlinternalPrint` that converts the argument.
    Value(&'static str, Conversion, Spec),
    /// `%a` or `%t`: a function, and this many arguments for it.
    Call(usize),
}

impl Step {
    fn arguments(&self) -> usize {
        match self {
            Step::Text(_) | Step::Flush => 0,
            Step::Value(..) => 1,
            Step::Call(count) => 1 + count,
        }
    }
}

fn step(directive: Directive) -> Option<Step> {
    let (conversion, spec) = match directive {
        Directive::Text(text) | Directive::Layout(_, text) => return Some(Step::Text(text)),
        Directive::Flush => return Some(Step::Flush),
        Directive::Convert(conversion, spec) if !spec.skip && ![spec.width, spec.precision].contains(&Amount::Star) => {
            (conversion, spec)
        }
        _ => return None,
    };
    let converter = match conversion {
        Conversion::Int => "of_int",
        Conversion::Int32 => "of_int32",
        Conversion::Int64 => "of_int64",
        Conversion::Nativeint => "of_nativeint",
        Conversion::Float => "of_float",
        Conversion::Char => "of_char",
        Conversion::String => "of_string",
        Conversion::Bool => "of_bool",
        Conversion::Printer => return Some(Step::Call(1)),
        Conversion::Action => return Some(Step::Call(0)),
        _ => return None,
    };
    Some(Step::Value(converter, conversion, spec))
}

fn is_plain(spec: &Spec, letter: u8) -> bool {
    *spec == Spec { letter, ..Spec::default() }
}

impl<'t> Lowerer<'t> {
    /// `None`, with nothing emitted, unless this is such a call.
    pub fn literal_printf(&mut self, callee: &'t Expr, arguments: &[&'t Expr], result: ShapeId) -> Option<Atom> {
        let (position, source) =
            arguments.iter().take(2).enumerate().find_map(|(i, argument)| match &argument.kind {
                ExprKind::Format(source) => Some((i, source)),
                _ => None,
            })?;
        let (_, target) = PRINTERS.into_iter().find(|(name, _)| self.is_library(callee, "Printf", name))?;
        if position != usize::from(!matches!(target, Target::Standard(_) | Target::String)) {
            return None;
        }
        let steps: Vec<Step> = format::parse(source).ok()?.into_iter().map(step).collect::<Option<_>>()?;
        let wanted = position + steps.iter().map(Step::arguments).sum::<usize>();
        let given = self.operands(&[&arguments[..position], &arguments[position + 1..]].concat());
        if let Some((operands, extra)) = given.split_at_checked(wanted) {
            let printed = self.print(target, &steps, operands);
            return Some(self.apply_value(printed, extra, result));
        }
        let (shapes, _) = self.split_arrows(result, wanted - given.len());
        Some(self.closure("printf", &shapes, |this, late| {
            let operands: Vec<Operand> = given.into_iter().chain(late.iter().copied().zip(shapes.clone())).collect();
            this.print(target, &steps, &operands)
        }))
    }

    /// Whether `callee` is this function of the library, under any name.
    pub fn is_library(&self, callee: &Expr, module: &str, name: &str) -> bool {
        let ExprKind::Var(access, _) = &callee.kind else { return false };
        let Some(&known) = self.library.get(&(Symbol::new(module), Symbol::new(name))) else { return false };
        matches!((self.access(access), self.place(known)), (Place::Closed(a), Place::Closed(b)) if Rc::ptr_eq(&a, &b))
    }

    fn print(&mut self, target: Target, steps: &[Step], operands: &[Operand]) -> Atom {
        let (sink, mut operands) = match target {
            Target::Standard(name) => (self.library_value("Stdlib", name), operands),
            Target::String => (Atom::UNIT, operands),
            _ => (operands[0].0, &operands[1..]),
        };
        let makes_text = matches!(target, Target::String | Target::Continuation);
        let mut texts = Vec::new();
        for step in steps {
            let own;
            (own, operands) = operands.split_at(step.arguments());
            if makes_text {
                texts.extend(self.step_text(step, own));
            } else {
                self.write_step(target == Target::Buffer, sink, step, own);
            }
        }
        match target {
            Target::String => self.concatenate(&texts),
            Target::Continuation => {
                let text = self.concatenate(&texts);
                self.call(sink, &[text])
            }
            _ => Atom::UNIT,
        }
    }

    fn call_printer(&mut self, sink: Atom, operands: &[Operand]) -> Atom {
        let arguments = [&[(sink, ShapeId::UNKNOWN)], &operands[1..]].concat();
        self.apply_value(operands[0].0, &arguments, ShapeId::UNKNOWN)
    }

    fn step_text(&mut self, step: &Step, operands: &[Operand]) -> Option<Atom> {
        Some(match step {
            Step::Flush => return None,
            Step::Text(text) => self.ir.program.constants.string(text),
            Step::Call(_) => self.call_printer(Atom::UNIT, operands),
            Step::Value(_, _, given) if is_plain(given, b's') => operands[0].0,
            Step::Value(_, Conversion::Int, given) if is_plain(given, b'd') => {
                self.runtime("mlc_string_of_int", &[operands[0].0])
            }
            Step::Value(converter, conversion, given) => {
                let spec = spec(&mut self.ir.program.constants, conversion, given);
                self.call_library("CamlinternalPrint", converter, &[spec, operands[0].0])
            }
        })
    }

    fn write_step(&mut self, to_buffer: bool, sink: Atom, step: &Step, operands: &[Operand]) {
        let character = match step {
            Step::Text(text) if text.len() == 1 => Some(Atom::Int(text[0].into())),
            Step::Value(_, _, given) if given.letter == b'c' => Some(operands[0].0),
            _ => None,
        };
        match (step, character) {
            (_, Some(character)) if to_buffer => self.call_library("Buffer", "add_char", &[sink, character]),
            (_, Some(character)) => self.runtime("caml_ml_output_char", &[sink, character]),
            (Step::Call(_), _) => self.call_printer(sink, operands),
            _ => match self.step_text(step, operands) {
                Some(text) if to_buffer => self.call_library("Buffer", "add_string", &[sink, text]),
                Some(text) => self.call_library("Stdlib", "output_string", &[sink, text]),
                None if to_buffer => return,
                None => self.runtime("caml_ml_flush", &[sink]),
            },
        };
    }

    fn concatenate(&mut self, texts: &[Atom]) -> Atom {
        match *texts {
            [only] => only,
            [left, right] => self.runtime("mlc_string_concat", &[left, right]),
            _ => {
                let list =
                    texts.iter().rev().fold(Atom::Int(0), |rest, &text| self.block(0, &[text, rest], ShapeId::DATA));
                let separator = self.string("");
                self.runtime("mlc_string_join", &[separator, list])
            }
        }
    }
}
