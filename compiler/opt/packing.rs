//! The ways in which a block can travel as its parts instead. Shared by the passes that unbox.

use super::constant_fold::made_as;
use crate::ir::*;

pub const MOST_PARTS: usize = 6;

/// What all the values that reach a place have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Packing {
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

impl Packing {
    pub fn merge(self, other: Packing) -> Packing {
        match (self, other) {
            (Packing::Nothing, packing) | (packing, Packing::Nothing) => packing,
            (Packing::Immediate, Packing::Block { tag, size, .. })
            | (Packing::Block { tag, size, .. }, Packing::Immediate) => Packing::Block { tag, size, optional: true },
            (Packing::Block { tag, size, optional }, Packing::Block { tag: t, size: s, optional: o })
                if (tag, size) == (t, s) =>
            {
                Packing::Block { tag, size, optional: optional || o }
            }
            _ if self == other => self,
            _ => Packing::Anything,
        }
    }

    fn made_by(op: Op, size: usize) -> Option<Packing> {
        match op {
            Op::Box(boxed) => Some(Packing::Boxed(boxed)),
            Op::Alloc(tag, Mutability::Immutable) if (1..=MOST_PARTS).contains(&size) && tag != tag::OBJECT => {
                Some(Packing::Block { tag, size: size as u32, optional: false })
            }
            _ => None,
        }
    }

    /// The packing of an atom, and whether it is a block that this function allocates.
    pub fn of(atom: Atom, function: &Function, definitions: &[Option<&Stmt>], program: &Program) -> (Packing, bool) {
        let by_type = |shape| match program.shapes[shape] {
            Shape::Boxed(boxed) => Some(Packing::Boxed(boxed)),
            Shape::Tuple(ref parts) => Packing::made_by(Op::Alloc(0, Mutability::Immutable), parts.len()),
            _ => None,
        };
        let packing = match atom {
            Atom::Int(0..256) => Some(Packing::Immediate),
            Atom::Const(id) => match program.constants[id] {
                Constant::Boxed(boxed, _) => Some(Packing::Boxed(boxed)),
                _ if program.constants.is_blank(atom) => Some(Packing::Nothing),
                _ => made_as(&program.constants, id).and_then(|(op, parts)| Packing::made_by(op, parts.len())),
            },
            Atom::Global(global) => by_type(program.globals[global].shape),
            Atom::Var(var) => {
                match definitions[var.index()].and_then(|made| Packing::made_by(made.op, made.args.len())) {
                    Some(packing) => return (packing, true),
                    None => by_type(function.vars[var].shape),
                }
            }
            _ => None,
        };
        (packing.unwrap_or(Packing::Anything), false)
    }

    /// The loads that take a block of this packing apart.
    pub fn loads(self) -> Vec<Op> {
        match self {
            Packing::Boxed(boxed) => vec![Op::Unbox(boxed)],
            Packing::Block { tag: tag::DOUBLE_ARRAY, size, .. } => {
                (0..size).map(|at| Op::FloatField(at, Mutability::Immutable)).collect()
            }
            Packing::Block { size, .. } => (0..size).map(|at| Op::Field(at, Mutability::Immutable)).collect(),
            _ => Vec::new(),
        }
    }

    /// The operation that puts it together again.
    pub fn maker(self) -> Op {
        match self {
            Packing::Boxed(boxed) => Op::Box(boxed),
            Packing::Block { tag, .. } => Op::Alloc(tag, Mutability::Immutable),
            _ => Op::Copy(Rep::Value),
        }
    }
}

/// The variable for what a load gives, out of such a block.
pub fn part(load: Op, whole: Var, shapes: &Shapes) -> Var {
    let shape = match (load, &shapes[whole.shape]) {
        (Op::Field(index, _), Shape::Tuple(parts)) => parts.get(index as usize).map(|part| part.of_value()),
        _ => None,
    };
    let rep = load.signature(&[]).result.unwrap_or(Rep::Value);
    Var { rep, shape: shape.unwrap_or(ShapeId::UNKNOWN), identity: whole.identity.of_part() }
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
