//! `[@tail_mod_cons]`: a call whose result only fills a field of a new block becomes a tail call.
//!
//! Such a function gets a *writer* for each field position that it fills. A writer takes the block as a first
//! argument, and stores its result there instead of returning it.

use super::apply::flatten;
use super::data::field_offset;
use super::function::{arity, split_dictionaries};
use super::recursive::binder;
use crate::ir::{Atom, Mutability, Op, ShapeId};
use crate::lower::Lowerer;
use crate::lower::additions::direct::Endings;
use crate::patterns::tag_hash;
use crate::source::{Span, Symbol, deeper};
use crate::typing::tree::*;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// What becomes of the value of an expression in tail position.
#[derive(Clone, Copy, PartialEq)]
pub enum Sink {
    Value,
    /// It is the result of a `[@tail_mod_cons]` function.
    Result,
    /// It is stored in this field of this block.
    Field(Atom, u32),
    /// It ends a case of a handler that has no fiber.
    Case(Endings),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Ordinary,
    /// A `[@tail_mod_cons]` function as its callers know it.
    Direct,
    /// Its writer for this field.
    Writer(u32),
}

/// A function to define.
pub struct Member<'t> {
    pub variable: VarId,
    pub name: Symbol,
    pub written_name: Symbol,
    pub span: Span,
    pub definition: &'t Expr,
    pub role: Role,
}

impl Member<'_> {
    pub fn is_writer(&self) -> bool {
        matches!(self.role, Role::Writer(_))
    }
}

#[derive(Default)]
pub struct Writers {
    arities: FxHashMap<VarId, usize>,
    /// The variable of each writer. They are numbered down from the top, clear of the checker's.
    variables: FxHashMap<(VarId, u32), VarId>,
}

/// A block that an expression builds: its tag, what comes before its arguments, and the arguments.
struct Construction<'t> {
    tag: u8,
    prefix: Option<Prefix<'t>>,
    arguments: Vec<&'t Expr>,
}

enum Prefix<'t> {
    Hash(Symbol),
    Slot(&'t Slot),
}

fn construction(expr: &Expr) -> Option<Construction<'_>> {
    let (tag, prefix, arguments) = match &expr.kind {
        ExprKind::Tuple(parts) => (0, None, parts.iter().collect()),
        ExprKind::Variant(name, Some(argument)) => (0, Some(Prefix::Hash(*name)), vec![&**argument]),
        ExprKind::Construct(Constructor::Variant(layout, _), _) if layout.is_format => return None,
        ExprKind::Construct(Constructor::Variant(layout, index), arguments) => match layout.constructors[*index].repr {
            ConstructorRepr::Block(tag) => (tag, None, arguments.iter().collect()),
            _ => return construction(arguments.first()?),
        },
        ExprKind::Construct(Constructor::Extension { slot, inline: false, .. }, arguments) => {
            (0, Some(Prefix::Slot(slot)), arguments.iter().collect())
        }
        ExprKind::Record { layout, fields, .. } if field_offset(layout, 0) == 0 => {
            let RecordRepr::Block(tag) = layout.repr else { return None };
            (tag, None, fields.iter().map(Option::as_ref).collect::<Option<_>>()?)
        }
        _ => return None,
    };
    Some(Construction { tag: tag as u8, prefix, arguments })
}

/// The tail positions of a form that has some.
fn tails(expr: &Expr) -> Vec<&Expr> {
    match &expr.kind {
        ExprKind::Let(_, body) | ExprKind::LetMutable(_, _, body) | ExprKind::LetItem(_, body) => vec![body],
        ExprKind::Sequence(steps) => steps.last().into_iter().collect(),
        ExprKind::If(_, yes, no) => [&**yes].into_iter().chain(no.as_deref()).collect(),
        ExprKind::Match(matching) => matching.cases.iter().map(|case| &case.body).collect(),
        _ => Vec::new(),
    }
}

fn annotated(definition: &Expr) -> Option<&Function> {
    match &split_dictionaries(definition).1.kind {
        ExprKind::Function(function) if function.tail_mod_cons => Some(function),
        _ => None,
    }
}

impl<'t> Lowerer<'t> {
    /// The functions that a group of bindings defines, writers included.
    pub fn plan_functions(&mut self, bindings: impl Iterator<Item = &'t Binding> + Clone) -> Vec<Member<'t>> {
        let special = bindings.clone().filter_map(|binding| Some((binding, annotated(&binding.value)?)));
        self.writers.arities.extend(special.clone().map(|(binding, _)| (binder(binding).id, arity(&binding.value))));
        let mut offsets = BTreeSet::new();
        for (_, function) in special {
            match &function.body {
                FunctionBody::Expr(body) => self.find_offsets(body, &mut offsets),
                FunctionBody::Cases(_, cases, _) => {
                    for case in cases.iter() {
                        self.find_offsets(&case.body, &mut offsets);
                    }
                }
            }
        }
        let mut members = Vec::new();
        for binding in bindings {
            let (binder, definition, span) = (binder(binding), &binding.value, binding.span);
            let (name, is_special) = (self.function_name(binder.name.as_str()), annotated(definition).is_some());
            let role = if is_special { Role::Direct } else { Role::Ordinary };
            members.push(Member { variable: binder.id, name, written_name: binder.name, span, definition, role });
            for &offset in offsets.iter().filter(|_| is_special) {
                let fresh = VarId(u32::MAX - self.writers.variables.len() as u32);
                let variable = *self.writers.variables.entry((binder.id, offset)).or_insert(fresh);
                let name = Symbol::new(&format!("{name}.writer"));
                members.push(Member {
                    variable,
                    name,
                    written_name: binder.name,
                    span,
                    definition,
                    role: Role::Writer(offset),
                });
            }
        }
        members
    }

    fn find_offsets(&self, expr: &Expr, offsets: &mut BTreeSet<u32>) {
        if let Some((block, hole)) = self.hole(expr) {
            offsets.insert((hole + usize::from(block.prefix.is_some())) as u32);
            deeper(|| self.find_offsets(block.arguments[hole], offsets));
        }
        for tail in tails(expr) {
            deeper(|| self.find_offsets(tail, offsets));
        }
    }

    /// The function, dictionaries and arguments of a full call of a `[@tail_mod_cons]` function.
    fn special_call<'e>(&self, expr: &'e Expr) -> Option<(VarId, Dictionaries, Vec<&'e Expr>)> {
        let (callee @ Expr { kind: ExprKind::Var(access, dictionaries), .. }, arguments) = flatten(expr, Vec::new())
        else {
            return None;
        };
        let count = self.checker.dictionaries(*dictionaries).len() + arguments.len();
        (access.steps.is_empty()
            && self.checker.tail_call(callee) != Some(false)
            && self.writers.arities.get(&access.root) == Some(&count))
        .then_some((access.root, *dictionaries, arguments))
    }

    fn ends_in_call(&self, expr: &Expr) -> bool {
        self.special_call(expr).is_some() || tails(expr).into_iter().any(|tail| deeper(|| self.ends_in_call(tail)))
    }

    /// Whether the expression leads to a call that is marked `[@tailcall]`.
    fn asks_for_hole(&self, expr: &Expr) -> bool {
        let inner = construction(expr).map_or_else(|| tails(expr), |block| block.arguments);
        matches!(&expr.kind, ExprKind::Apply(callee, _) if self.checker.tail_call(callee) == Some(true))
            || inner.into_iter().any(|part| deeper(|| self.asks_for_hole(part)))
    }

    fn leads_to_call(&self, expr: &Expr) -> bool {
        deeper(|| {
            self.special_call(expr).is_some()
                || self.hole(expr).is_some()
                || tails(expr).into_iter().any(|tail| self.leads_to_call(tail))
        })
    }

    /// The block that an expression builds, and the argument that such a call computes: the marked one, or else the last.
    fn hole<'e>(&self, expr: &'e Expr) -> Option<(Construction<'e>, usize)> {
        let block = construction(expr)?;
        let holes: Vec<usize> =
            (0..block.arguments.len()).filter(|&index| self.leads_to_call(block.arguments[index])).collect();
        let marked = holes.iter().find(|&&index| holes.len() > 1 && self.asks_for_hole(block.arguments[index]));
        let hole = *marked.or(holes.last())?;
        Some((block, hole))
    }

    /// What the function gives once `value` has gone to the sink.
    pub fn deliver(&mut self, value: Atom, sink: Sink) -> Atom {
        match sink {
            Sink::Field(block, offset) => self.ir.op(Op::SetField(offset), &[block, value]),
            Sink::Case(endings) => self.escape_with(endings, |_| value),
            Sink::Value | Sink::Result => value,
        }
    }

    /// An expression in tail position that has no tail positions of its own.
    pub fn tail_mod_cons(&mut self, expr: &'t Expr, sink: Sink) -> Atom {
        if let Sink::Field(block, offset) = sink
            && let Some((function, dictionaries, arguments)) = self.special_call(expr)
            && let Some(&writer) = self.writers.variables.get(&(function, offset))
        {
            let (operands, checker) = (self.operands(&arguments), self.checker);
            let dictionaries: Vec<Atom> =
                checker.dictionaries(dictionaries).iter().map(|&one| self.dictionary(one)).collect();
            let hidden = std::iter::once(block).chain(dictionaries).map(|value| (value, ShapeId::DATA));
            let writer = self.variable(writer);
            return self.apply_value(writer, &hidden.chain(operands).collect::<Vec<_>>(), ShapeId::IMMEDIATE);
        }
        let Some((Construction { tag, prefix, arguments }, hole)) = self.hole(expr) else {
            let value = self.expr(expr);
            return self.deliver(value, sink);
        };
        // The orders are `ocamlopt`'s. The function itself builds a block in the ordinary way unless its hole is a call, and a
        // writer evaluates from left to right.
        let is_ordinary = sink == Sink::Result && !self.ends_in_call(arguments[hole]);
        let mut order: Vec<usize> = (0..arguments.len()).filter(|&index| is_ordinary || index != hole).collect();
        if sink == Sink::Result {
            order.reverse();
        }
        let mut fields = vec![Atom::UNIT; arguments.len()];
        for index in order {
            fields[index] = self.expr_into(arguments[index], if index == hole { sink } else { Sink::Value });
        }
        let offset = (hole + usize::from(prefix.is_some())) as u32;
        match prefix {
            Some(Prefix::Hash(name)) => fields.insert(0, Atom::Int(tag_hash(name))),
            Some(Prefix::Slot(slot)) => fields.insert(0, self.slot(slot)),
            None => {}
        }
        let shape = self.shape(expr.ty);
        if is_ordinary {
            return self.block(tag, &fields, shape);
        }
        let block = self.ir.shaped(Op::Alloc(tag, Mutability::Mutable), &fields, shape);
        self.deliver(block, sink);
        let rest = self.expr_into(arguments[hole], Sink::Field(block, offset));
        if sink == Sink::Result { block } else { rest }
    }
}
