//! The ways in which a block can travel as its parts instead. Shared by the passes that unbox.

use super::constant_fold::made_as;
use crate::ir::*;

const MOST_PARTS: usize = 6;
const BLANK: u32 = u32::MAX;

/// What all the values that reach a place have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// No value reaches it.
    Nothing,
    /// Small constants.
    Immediate,
    Boxed(Boxed),
    /// An immutable block of this tag and size or, if `optional`, a small constant.
    Block {
        tag: u8,
        size: u32,
        optional: bool,
    },
    Anything,
}

impl Form {
    pub fn merge(self, other: Form) -> Form {
        match (self, other) {
            (Form::Nothing, form) | (form, Form::Nothing) => form,
            (Form::Immediate, Form::Block { tag, size, .. }) | (Form::Block { tag, size, .. }, Form::Immediate) => {
                Form::Block { tag, size, optional: true }
            }
            (Form::Block { tag, size, optional }, Form::Block { tag: t, size: s, optional: o })
                if (tag, size) == (t, s) =>
            {
                Form::Block { tag, size, optional: optional || o }
            }
            _ if self == other => self,
            _ => Form::Anything,
        }
    }

    fn made_by(op: Op, size: usize) -> Option<Form> {
        match op {
            Op::Box(boxed) => Some(Form::Boxed(boxed)),
            Op::Alloc(tag, Mutability::Immutable) if (1..=MOST_PARTS).contains(&size) && tag != tag::OBJECT => {
                Some(Form::Block { tag, size: size as u32, optional: false })
            }
            _ => None,
        }
    }

    /// The form of an atom, and whether it is a block that this function allocates.
    pub fn of(atom: Atom, function: &Function, definitions: &[Option<&Stmt>], program: &Program) -> (Form, bool) {
        let by_type = |shape| match program.shapes[shape] {
            Shape::Boxed(boxed) if program.trusts_types => Some(Form::Boxed(boxed)),
            Shape::Tuple(ref parts) if program.trusts_types => {
                Form::made_by(Op::Alloc(0, Mutability::Immutable), parts.len())
            }
            _ => None,
        };
        let form = match atom {
            Atom::Int(0..256) => Some(Form::Immediate),
            Atom::Const(id) => match program.constants[id] {
                Constant::Boxed(boxed, _) => Some(Form::Boxed(boxed)),
                Constant::Cell(BLANK, ..) => Some(Form::Nothing),
                _ => made_as(&program.constants, id).and_then(|(op, parts)| Form::made_by(op, parts.len())),
            },
            Atom::Global(global) => by_type(program.globals[global].shape),
            Atom::Var(var) => match definitions[var.index()].and_then(|made| Form::made_by(made.op, made.args.len())) {
                Some(form) => return (form, true),
                None => by_type(function.vars[var].shape),
            },
            _ => None,
        };
        (form.unwrap_or(Form::Anything), false)
    }

    /// The loads that take a block of this form apart.
    pub fn loads(self) -> Vec<Op> {
        match self {
            Form::Boxed(boxed) => vec![Op::Unbox(boxed)],
            Form::Block { tag: tag::DOUBLE_ARRAY, size, .. } => {
                (0..size).map(|at| Op::FloatField(at, Mutability::Immutable)).collect()
            }
            Form::Block { size, .. } => (0..size).map(|at| Op::Field(at, Mutability::Immutable)).collect(),
            _ => Vec::new(),
        }
    }

    /// The operation that puts it together again.
    pub fn maker(self) -> Op {
        match self {
            Form::Boxed(boxed) => Op::Box(boxed),
            Form::Block { tag, .. } => Op::Alloc(tag, Mutability::Immutable),
            _ => Op::Copy(Rep::Value),
        }
    }
}

/// The variable for what a load gives, out of a block of this shape.
pub fn part(load: Op, whole: ShapeId, shapes: &Shapes) -> Var {
    match (load, &shapes[whole]) {
        (Op::Field(index, _), Shape::Tuple(parts)) => {
            Var::value(parts.get(index as usize).copied().unwrap_or(ShapeId::UNKNOWN))
        }
        _ => Var::of(load.signature(&[]).result.unwrap_or(Rep::Value)),
    }
}

/// Whether an operation only looks at its argument, so that the block itself need not exist.
pub fn inspects(op: Op, args: &[Atom]) -> bool {
    matches!(op, Op::Field(..) | Op::FloatField(..) | Op::Unbox(_) | Op::IsInt | Op::Tag)
        || matches!((op, args), (Op::Compare(Num::Int, _), [_, Atom::Int(_)]))
}

/// Something to pass for a part that is never read.
pub fn filler(rep: Rep) -> Atom {
    match rep {
        Rep::Value => Atom::UNIT,
        Rep::Word => Atom::Word(0),
        Rep::Float => Atom::Float(0),
    }
}

/// A value that is never used, but that can safely be taken apart as any form.
pub fn blank(constants: &mut Constants) -> Atom {
    constants.add(Constant::Cell(BLANK, 0, vec![Atom::UNIT; MOST_PARTS]))
}
