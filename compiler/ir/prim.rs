//! The operations, and the one table of what each takes, gives and does.

use super::{Conduct, External, ExternalId, FuncId, GlobalId, Rep, ShapeId};

/// A kind of number. `Int` is a tagged value; the others are raw, an `Int32` sign-extended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Num {
    Int,
    Int32,
    /// `nativeint` too.
    Int64,
    Float,
}

/// Wraps on overflow. A divisor is not zero (see `CheckDivisor`), and a shift count is an `Int`.
/// Floats have only the first four.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arith {
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    /// -1, 0 or 1, as `compare` gives.
    Order,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FloatOp {
    Neg,
    Abs,
    Sqrt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Boxed {
    Float,
    Int32,
    Int64,
    Nativeint,
}

/// An unaligned little-endian item in memory. Integers are `Rep::Word`, the others `Rep::Float`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Width {
    U8,
    U16,
    /// Sign-extended.
    I32,
    I64,
    F32,
    F64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mutability {
    Immutable,
    Mutable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Raise {
    Fresh,
    /// It was caught, and its backtrace goes on.
    Again,
    /// No case of a handler matched it. Only the calls that the handler was inlined at are added.
    Unmatched,
    Untraced,
}

/// What is done at once to the first field of a block, in one order that all threads agree on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atomic {
    Load,
    /// This and the next give what the field held.
    Exchange,
    FetchAndAdd,
    /// Takes the value that is expected and then the new one, and gives whether it stored.
    CompareAndSet,
    /// Gives the block's tag instead, and shows all that was stored before the tag was set.
    Tag,
}

/// How many effects `Op::Handler` can number.
pub const MOST_HANDLED_EFFECTS: usize = u32::BITS as usize;

pub mod tag {
    use crate::ir::layout;

    pub const LAZY: u8 = layout::TAG_LAZY as u8;
    pub const CLOSURE: u8 = layout::TAG_CLOSURE as u8;
    pub const OBJECT: u8 = layout::TAG_OBJECT as u8;
    pub const FORWARD: u8 = layout::TAG_FORWARD as u8;
    pub const ABSTRACT: u8 = layout::TAG_ABSTRACT as u8;
    pub const STRING: u8 = layout::TAG_STRING as u8;
    pub const DOUBLE: u8 = layout::TAG_DOUBLE as u8;
    pub const DOUBLE_ARRAY: u8 = layout::TAG_DOUBLE_ARRAY as u8;
    pub const CUSTOM: u8 = layout::TAG_CUSTOM as u8;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// A closure, then any number of arguments. The shape is the tuple of those arguments' shapes
    /// at this use, or unknown.
    Apply(ShapeId),
    /// Exactly the function's arguments; the shape as for `Apply`.
    Call(FuncId, ShapeId),
    /// The function applied to fewer arguments than it takes; the shape as for `Apply`.
    Closure(FuncId, ShapeId),
    /// What a closure of this function captured.
    Captured(FuncId, u32),
    /// What `Apply` finally becomes: a call of the code that is the first argument, which takes
    /// exactly the rest, its closure first.
    Enter,
    External(ExternalId),
    GetGlobal(GlobalId),
    SetGlobal(GlobalId),
    /// The identity, hidden from the optimiser.
    Opaque,
    Copy(Rep),
    /// The same value, under a type that it may not have. Gone after `opt/casts.rs`, like the next.
    Cast,
    /// From here on, shapes may rest on the equations that this value of a GADT stands for.
    Equation,
    /// No load or store moves past it, whatever their types.
    Fence,
    /// Only a program with threads has these.
    Atomic(Atomic),
    /// Runs the signal handlers and the finalisers that are waiting, and gives way to other threads.
    Poll,
    /// Tells the backtrace of the exception that is about to be raised.
    Raising(Raise),
    /// The innermost handler of the checked effect with this number. Gone after `opt/handlers.rs`, like the next two.
    Handler(u32),
    /// Makes its argument that handler, and gives a token for what it replaces.
    Install(u32),
    /// Undoes an `Install`, as every way on from one must. It takes the token, and what `Handler` gave before.
    Reinstate(u32),

    /// A block with this tag. With `tag::DOUBLE_ARRAY` the fields are raw floats. A block that
    /// anything will store into, to tie a knot or to finish a list too, must be `Mutable`.
    Alloc(u8, Mutability),
    /// `Immutable` promises that the field will not change after this load.
    Field(u32, Mutability),
    /// The block, then the value.
    SetField(u32),
    FloatField(u32, Mutability),
    SetFloatField(u32),
    IsInt,
    /// The tag of a block, as a value. It will not change after this load.
    Tag,
    /// The tag of a block that `SetTag` may change.
    CurrentTag,
    SetTag,
    /// The number of words in a block: an array's length.
    Length,

    /// An array of the arguments. Here and below the shape is the element's, elements are values,
    /// and the index is a value that has been checked.
    MakeArray(ShapeId),
    ArrayGet(ShapeId),
    ArraySet(ShapeId),
    /// On an array known to be flat; the element is raw.
    FloatArrayGet,
    FloatArraySet,
    StringLength,
    /// A base, which is a value (`bytes`) or a raw address, then an offset in bytes as a value.
    Load(Width),
    /// As `Load`, then the raw item.
    Store(Width),
    /// The same, among the items of a bigarray. These take the array, and no address, so that it stays alive.
    LoadItem(Width),
    StoreItem(Width),
    /// A raw word of a custom block, which only C changes.
    CustomWord(u32),
    /// Raises `Invalid_argument "index out of bounds"` unless 0 <= first < second, which is not negative.
    CheckBound,
    /// Raises `Division_by_zero` on zero.
    CheckDivisor(Num),

    Arith(Num, Arith),
    /// Gives a value. `Eq` and `Ne` at `Int` are physical equality on any values.
    Compare(Num, Test),
    /// `==`, for a library function that only uses it to give back a block that it would otherwise copy: the two values
    /// themselves, or a block that holds one. So it shows no identity unless that block's is seen.
    Unchanged,
    Float(FloatOp),
    /// Between kinds of number, keeping the number as far as it fits.
    Convert(Num, Num),
    /// Between a raw word and a raw float, keeping the bits.
    FloatToBits,
    BitsToFloat,
    /// Of the low 16 bits of an `Int`, or of a whole `Int32` or `Int64`.
    SwapBytes(Num),
    Box(Boxed),
    Unbox(Boxed),
    /// The second argument if the first is true, else the third.
    Select(Rep),

    /// Structural comparison of two values of this shape.
    Structural(Test, ShapeId),
    /// `Hashtbl.hash`.
    Hash(ShapeId),
}

/// What an operation may do. Each allows those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// Equal arguments give an equal result.
    Pure,
    /// Reads or makes mutable state, so it can be dropped but not shared or moved.
    Observes,
    Writes,
    Raises,
}

/// A row of the table. `params` is `None` where the number or the kind of the arguments varies, and
/// `result` where there is none or where it is a callee's.
pub struct Signature {
    pub params: Option<&'static [Rep]>,
    pub result: Option<Rep>,
    pub effect: Effect,
}

impl Num {
    pub fn rep(self) -> Rep {
        match self {
            Num::Int => Rep::Value,
            Num::Int32 | Num::Int64 => Rep::Word,
            Num::Float => Rep::Float,
        }
    }
}

impl Test {
    /// Holds of integers where this does not.
    pub fn negated(self) -> Test {
        match self {
            Test::Eq => Test::Ne,
            Test::Ne => Test::Eq,
            Test::Lt => Test::Ge,
            Test::Le => Test::Gt,
            Test::Gt => Test::Le,
            Test::Ge => Test::Lt,
            Test::Order => Test::Order,
        }
    }

    /// The same test, with its arguments exchanged.
    pub fn mirrored(self) -> Test {
        match self {
            Test::Lt => Test::Gt,
            Test::Le => Test::Ge,
            Test::Gt => Test::Lt,
            Test::Ge => Test::Le,
            Test::Eq | Test::Ne | Test::Order => self,
        }
    }
}

impl Boxed {
    pub fn num(self) -> Num {
        match self {
            Boxed::Float => Num::Float,
            Boxed::Int32 => Num::Int32,
            Boxed::Int64 | Boxed::Nativeint => Num::Int64,
        }
    }
}

impl Width {
    pub fn rep(self) -> Rep {
        if matches!(self, Width::F32 | Width::F64) { Rep::Float } else { Rep::Word }
    }
}

impl Op {
    pub fn signature(self, externals: &[External]) -> Signature {
        use Effect::{Observes, Pure, Raises, Writes};
        use Rep::{Float as F, Value as V, Word as W};
        let row = |params: &'static [Rep], result, effect| Signature { params: Some(params), result, effect };
        let open = |result, effect| Signature { params: None, result, effect };
        let reading = |mutability| if mutability == Mutability::Mutable { Observes } else { Pure };
        let two = |rep| -> &'static [Rep] {
            match rep {
                V => &[V, V],
                W => &[W, W],
                F => &[F, F],
            }
        };
        let one = |rep| &two(rep)[..1];
        match self {
            Op::Apply(_) | Op::Enter => open(Some(V), Raises),
            Op::Copy(rep) => row(one(rep), Some(rep), Pure),
            Op::Call(..) => open(None, Raises),
            Op::Closure(..) => open(Some(V), Pure),
            Op::External(id) => {
                let external = &externals[id.index()];
                let effect = match external.noalloc {
                    true if external.conduct() == Conduct::Pure => Pure,
                    true => Writes,
                    false => Raises,
                };
                open(Some(external.result.rep()), effect)
            }
            Op::Install(_) => row(&[V], Some(V), Writes),
            Op::Reinstate(_) => row(&[V, V], None, Writes),
            Op::GetGlobal(_) | Op::Handler(_) => row(&[], Some(V), Observes),
            Op::SetGlobal(_) => row(&[V], None, Writes),
            Op::Opaque | Op::Cast => row(&[V], Some(V), Writes),
            Op::Poll => row(&[], None, Raises),
            Op::Equation | Op::Raising(_) => row(&[V], None, Writes),
            Op::Fence => row(&[], None, Writes),
            Op::Atomic(Atomic::Load | Atomic::Tag) => row(&[V], Some(V), Writes),
            Op::Atomic(Atomic::Exchange | Atomic::FetchAndAdd) => row(&[V, V], Some(V), Writes),
            Op::Atomic(Atomic::CompareAndSet) => row(&[V, V, V], Some(V), Writes),
            Op::Unchanged => row(&[V, V], Some(V), Pure),
            Op::Alloc(_, mutability) => open(Some(V), reading(mutability)),
            Op::Field(_, mutability) => row(&[V], Some(V), reading(mutability)),
            Op::FloatField(_, mutability) => row(&[V], Some(F), reading(mutability)),
            Op::SetField(_) | Op::SetTag => row(&[V, V], None, Writes),
            Op::SetFloatField(_) => row(&[V, F], None, Writes),
            Op::Captured(..) | Op::IsInt | Op::Tag | Op::Length | Op::StringLength => row(&[V], Some(V), Pure),
            Op::CurrentTag | Op::Hash(_) => row(&[V], Some(V), Observes),
            Op::MakeArray(_) => open(Some(V), Observes),
            Op::ArrayGet(_) => row(&[V, V], Some(V), Observes),
            Op::ArraySet(_) => row(&[V, V, V], None, Writes),
            Op::FloatArrayGet => row(&[V, V], Some(F), Observes),
            Op::FloatArraySet => row(&[V, V, F], None, Writes),
            Op::CustomWord(_) => row(&[V], Some(W), Observes),
            Op::Load(width) | Op::LoadItem(width) => open(Some(width.rep()), Observes),
            Op::Store(_) | Op::StoreItem(_) => open(None, Writes),
            Op::CheckBound => row(&[V, V], None, Raises),
            Op::CheckDivisor(num) => row(one(num.rep()), None, Raises),
            Op::Arith(Num::Int32 | Num::Int64, Arith::ShiftLeft | Arith::ShiftRight | Arith::ShiftRightUnsigned) => {
                row(&[W, V], Some(W), Pure)
            }
            Op::Arith(num, _) => row(two(num.rep()), Some(num.rep()), Pure),
            Op::Compare(num, _) => row(two(num.rep()), Some(V), Pure),
            Op::Float(_) => row(&[F], Some(F), Pure),
            Op::Convert(from, to) => row(one(from.rep()), Some(to.rep()), Pure),
            Op::FloatToBits => row(&[F], Some(W), Pure),
            Op::BitsToFloat => row(&[W], Some(F), Pure),
            Op::SwapBytes(num) => row(one(num.rep()), Some(num.rep()), Pure),
            Op::Box(boxed) => row(one(boxed.num().rep()), Some(V), Pure),
            Op::Unbox(boxed) => row(&[V], Some(boxed.num().rep()), Pure),
            Op::Select(rep) => open(Some(rep), Pure),
            Op::Structural(..) => row(&[V, V], Some(V), Raises),
        }
    }

    pub fn is_call(self) -> bool {
        matches!(self, Op::Apply(_) | Op::Call(..) | Op::Enter)
    }

    /// Whether its result is always an immediate value.
    pub fn gives_immediate(self) -> bool {
        matches!(
            self,
            Op::Arith(Num::Int, _)
                | Op::Convert(_, Num::Int)
                | Op::SwapBytes(Num::Int)
                | Op::Compare(..)
                | Op::Atomic(Atomic::FetchAndAdd | Atomic::CompareAndSet | Atomic::Tag)
                | Op::Unchanged
                | Op::Structural(..)
                | Op::Hash(_)
                | Op::IsInt
                | Op::Tag
                | Op::CurrentTag
                | Op::Length
                | Op::StringLength
        )
    }

    /// Whether its result is always `true` or `false`.
    pub fn gives_truth(self) -> bool {
        matches!(self, Op::IsInt | Op::Unchanged) || matches!(self, Op::Compare(_, test) if test != Test::Order)
    }

    /// Whether it changes the block that is its first argument.
    pub fn stores(self) -> bool {
        matches!(
            self,
            Op::SetField(_) | Op::SetFloatField(_) | Op::SetTag | Op::ArraySet(_) | Op::FloatArraySet | Op::Store(_)
        ) || matches!(self, Op::Atomic(Atomic::Exchange | Atomic::FetchAndAdd | Atomic::CompareAndSet))
    }

    /// Whether its result is a new block.
    pub fn allocates(self) -> bool {
        matches!(self, Op::Alloc(..) | Op::Closure(..) | Op::Box(_) | Op::MakeArray(_))
    }

    /// The function that the operation names.
    pub fn function(self) -> Option<FuncId> {
        match self {
            Op::Call(function, _) | Op::Closure(function, _) => Some(function),
            _ => None,
        }
    }

    pub fn shape_mut(&mut self) -> Option<&mut ShapeId> {
        match self {
            Op::Apply(shape)
            | Op::Call(_, shape)
            | Op::Closure(_, shape)
            | Op::MakeArray(shape)
            | Op::ArrayGet(shape)
            | Op::ArraySet(shape)
            | Op::Structural(_, shape)
            | Op::Hash(shape) => Some(shape),
            _ => None,
        }
    }
}
