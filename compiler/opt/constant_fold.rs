//! Computes operations on constants, exactly as the generated code would.

use crate::ir::*;

/// What is known of how a value was made: an operation and its arguments.
pub type Made<'a> = (Op, &'a [Atom]);

pub fn made_as(constants: &Constants, id: ConstId) -> Option<Made<'_>> {
    match &constants[id] {
        Constant::Block(tag, fields) => Some((Op::Alloc(*tag, Mutability::Immutable), fields)),
        Constant::Cell(_, tag, fields) => Some((Op::Alloc(*tag, Mutability::Mutable), fields)),
        Constant::Closure(function, args) => Some((Op::Closure(*function, ShapeId::UNKNOWN), args)),
        Constant::Predefined(_) => Some((Op::Alloc(tag::OBJECT, Mutability::Mutable), &[Atom::UNIT; 2])),
        Constant::String(_) | Constant::Boxed(..) => None,
    }
}

/// The result of looking into a block that was made in a known way.
pub fn inspect(op: Op, (maker, parts): Made) -> Option<Atom> {
    let part = |index: u32| parts.get(index as usize).copied();
    match (op, maker) {
        (Op::IsInt, _) if maker.allocates() => Some(Atom::bool(false)),
        (Op::Tag, Op::Alloc(tag, _)) | (Op::CurrentTag, Op::Alloc(tag, Mutability::Immutable)) => {
            Some(Atom::Int(tag.into()))
        }
        (Op::Length, Op::Alloc(..) | Op::MakeArray(_)) => Some(Atom::Int(parts.len() as i64)),
        (Op::FloatField(index, _), Op::Alloc(tag::DOUBLE_ARRAY, Mutability::Immutable)) => part(index),
        (Op::Field(index, _), Op::Alloc(tag, Mutability::Immutable)) if tag != tag::DOUBLE_ARRAY => part(index),
        (Op::Captured(_, index), Op::Closure(..)) => part(index),
        (Op::Unbox(wanted), Op::Box(boxed)) if wanted.num().rep() == boxed.num().rep() => part(0),
        _ => None,
    }
}

/// The result of an operation that makes no block, if its arguments decide it.
pub fn evaluate(constants: &Constants, op: Op, args: &[Atom]) -> Option<Atom> {
    use Atom::{Const, Float, Int, Word};
    match (op, args) {
        (Op::Copy(_), &[atom]) => Some(atom),
        (Op::IsInt, [Int(_)]) => Some(Atom::bool(true)),
        (Op::IsInt, [Const(_)]) => Some(Atom::bool(false)),
        (Op::Select(_), &[Int(condition), yes, no]) => Some(if condition != 0 { yes } else { no }),
        (Op::Arith(Num::Float, arith), &[Float(a), Float(b)]) => float(arith, f64::from_bits(a), f64::from_bits(b)),
        (Op::Arith(num, arith), &[Int(a) | Word(a), Int(b) | Word(b)]) => Some(wrap(num, integer(num, arith, a, b)?)),
        (Op::Compare(_, test), &[Int(a) | Word(a), Int(b) | Word(b)]) => Some(outcome(test, a.cmp(&b))),
        (Op::Compare(_, test), &[Float(a), Float(b)]) => {
            Some(outcome(test, f64::from_bits(a).partial_cmp(&f64::from_bits(b))?))
        }
        (Op::Compare(_, test @ (Test::Eq | Test::Ne)), [a @ (Int(_) | Const(_)), b @ (Int(_) | Const(_))]) => {
            Some(Atom::bool((a == b) == (test == Test::Eq)))
        }
        (Op::Float(FloatOp::Neg), &[Float(bits)]) => Some(Float(bits ^ 1 << 63)),
        (Op::Float(FloatOp::Abs), &[Float(bits)]) => Some(Float(bits & !(1 << 63))),
        (Op::Convert(_, Num::Float), &[Int(number) | Word(number)]) => Some(Atom::float(number as f64)),
        (Op::Convert(_, to), &[Int(number) | Word(number)]) => Some(wrap(to, number)),
        (Op::FloatToBits, &[Float(bits)]) => Some(Word(bits as i64)),
        (Op::BitsToFloat, &[Word(bits)]) => Some(Float(bits as u64)),
        (_, &[Const(id)]) => match (op, &constants[id]) {
            (Op::Unbox(Boxed::Float), Constant::Boxed(_, bits)) => Some(Float(*bits as u64)),
            (Op::Unbox(_), Constant::Boxed(_, number)) => Some(Word(*number)),
            (Op::StringLength, Constant::String(text)) => Some(Int(text.len() as i64)),
            _ => inspect(op, made_as(constants, id)?),
        },
        _ => None,
    }
}

pub fn outcome(test: Test, order: std::cmp::Ordering) -> Atom {
    match test {
        Test::Eq => Atom::bool(order.is_eq()),
        Test::Ne => Atom::bool(order.is_ne()),
        Test::Lt => Atom::bool(order.is_lt()),
        Test::Le => Atom::bool(order.is_le()),
        Test::Gt => Atom::bool(order.is_gt()),
        Test::Ge => Atom::bool(order.is_ge()),
        Test::Order => Atom::Int(order as i64),
    }
}

pub fn wrap(num: Num, number: i64) -> Atom {
    match num {
        Num::Int => Atom::Int(number << 1 >> 1),
        Num::Int32 => Atom::Word((number as i32).into()),
        Num::Int64 | Num::Float => Atom::Word(number),
    }
}

fn integer(num: Num, arith: Arith, a: i64, b: i64) -> Option<i64> {
    let bits = match num {
        Num::Int => 63,
        Num::Int32 => 32,
        Num::Int64 | Num::Float => 64,
    };
    let count = (0..bits).contains(&b).then_some(b);
    Some(match arith {
        Arith::Add => a.wrapping_add(b),
        Arith::Sub => a.wrapping_sub(b),
        Arith::Mul => a.wrapping_mul(b),
        Arith::Div => a.checked_div(b)?,
        Arith::Mod => a.checked_rem(b)?,
        Arith::And => a & b,
        Arith::Or => a | b,
        Arith::Xor => a ^ b,
        Arith::ShiftLeft => a << count?,
        Arith::ShiftRight => a >> count?,
        Arith::ShiftRightUnsigned => ((a as u64) << (64 - bits) >> (64 - bits) >> count?) as i64,
    })
}

/// A `nan` is left for the target to make.
fn float(arith: Arith, a: f64, b: f64) -> Option<Atom> {
    let result = match arith {
        Arith::Add => a + b,
        Arith::Sub => a - b,
        Arith::Mul => a * b,
        Arith::Div => a / b,
        _ => return None,
    };
    (!result.is_nan()).then(|| Atom::float(result))
}
