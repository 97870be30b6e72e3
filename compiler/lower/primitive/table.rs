//! What each primitive that the compiler knows means. Programs name them as OCaml does.

use crate::ir::{self, Arith, Boxed, FloatOp, Test, Width};

/// A kind of number as a value: `None` is `int`.
pub type Number = Option<Boxed>;

#[derive(Clone, Copy)]
pub enum Meaning {
    Identity,
    Opaque,
    /// Ignores its argument.
    Constant(i64),
    /// Facts about the whole program: whether it needs OCaml's layouts, whether it has threads, and the list of its units.
    ExactLayouts,
    Threads,
    UnitNames,
    Raise(ir::Raise),
    RaiseWithBacktrace,
    /// `@@`, or with the function last `|>`.
    Apply {
        function: usize,
    },
    Not,
    /// `&&` or `||`, with both operands already evaluated.
    Logic(Arith),
    Arithmetic(Number, Arith),
    Negate(Number),
    /// Adds a constant to an `int`.
    Offset(i64),
    /// Adds a constant to an `int ref`.
    OffsetReference(i64),
    Float(FloatOp),
    Convert(Number, Number),
    FloatToBits,
    BitsToFloat,
    SwapBytes(Number),
    Compare(Number, Test),
    Unchanged,
    Structural(Test),
    CompareStrings(Test),
    Hash,
    MakeBlock,
    MakeReference,
    Field(u32),
    SetField(u32),
    IsInt,
    CurrentTag,
    SetTag,
    Length,
    ArrayGet {
        elements: Elements,
        checked: bool,
    },
    ArraySet {
        elements: Elements,
        checked: bool,
    },
    StringLength,
    Load {
        width: Width,
        checked: bool,
    },
    Store {
        width: Width,
        checked: bool,
    },
    /// Reads or writes a bigarray of bytes as a string.
    Bigstring {
        width: Width,
        checked: bool,
        stores: bool,
    },
    CustomWord(u32),
    AtomicLoad,
    Exchange,
    CompareAndSet,
    FetchAndAdd,
    Force,
    Location(Location),
    /// A function of the library, by its module, name and arity.
    Library(&'static str, &'static str, usize),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Elements {
    /// As the array's type says.
    Typed,
    Float,
    Unknown,
}

#[derive(Clone, Copy)]
pub enum Location {
    Text,
    File,
    Line,
    Position,
    Module,
    Function,
}

impl Meaning {
    /// `None` where a declaration may choose.
    pub fn arity(self) -> Option<usize> {
        use Meaning::*;
        Some(match self {
            Location(_) => return None,
            Bigstring { stores, .. } => 2 + usize::from(stores),
            Library(_, _, arity) => arity,
            ArraySet { .. } | Store { .. } | CompareAndSet => 3,
            Apply { .. }
            | Logic(_)
            | Arithmetic(..)
            | Compare(..)
            | Unchanged
            | RaiseWithBacktrace
            | Structural(_)
            | CompareStrings(_)
            | SetField(_)
            | SetTag
            | ArrayGet { .. }
            | Load { .. }
            | Exchange
            | FetchAndAdd => 2,
            _ => 1,
        })
    }
}

fn arithmetic(name: &str) -> Option<Arith> {
    Some(match name {
        "add" => Arith::Add,
        "sub" => Arith::Sub,
        "mul" => Arith::Mul,
        "div" => Arith::Div,
        "mod" => Arith::Mod,
        "and" => Arith::And,
        "or" => Arith::Or,
        "xor" => Arith::Xor,
        "lsl" => Arith::ShiftLeft,
        "lsr" => Arith::ShiftRightUnsigned,
        "asr" => Arith::ShiftRight,
        _ => return None,
    })
}

fn test(name: &str) -> Option<Test> {
    Some(match name {
        "eq" | "equal" => Test::Eq,
        "noteq" | "notequal" => Test::Ne,
        "lt" | "lessthan" => Test::Lt,
        "le" | "lessequal" => Test::Le,
        "gt" | "greaterthan" => Test::Gt,
        "ge" | "greaterequal" => Test::Ge,
        "compare" => Test::Order,
        _ => return None,
    })
}

fn number(name: &str) -> Option<Number> {
    Some(match name {
        "int" => None,
        "float" => Some(Boxed::Float),
        "int32" => Some(Boxed::Int32),
        "int64" => Some(Boxed::Int64),
        "nativeint" => Some(Boxed::Nativeint),
        _ => return None,
    })
}

/// `add`, `neg`, `of_int` and so on, for one kind of number.
fn numeric(kind: Number, operation: &str) -> Option<Meaning> {
    if let Some(source) = operation.strip_prefix("of_") {
        return Some(Meaning::Convert(number(source)?, kind));
    }
    if let Some(target) = operation.strip_prefix("to_") {
        return Some(Meaning::Convert(kind, number(target)?));
    }
    let binary = arithmetic(operation).filter(|found| {
        kind != Some(Boxed::Float) || matches!(found, Arith::Add | Arith::Sub | Arith::Mul | Arith::Div)
    });
    (binary.map(|operation| Meaning::Arithmetic(kind, operation)))
        .or((operation == "neg").then_some(Meaning::Negate(kind)))
        .or(test(operation).map(|test| Meaning::Compare(kind, test)))
}

/// `array_safe_get`, `bytes_length`, `string_get16u` and so on.
fn indexed(container: &str, operation: &str) -> Option<Meaning> {
    let operation = operation.strip_prefix("safe_").unwrap_or(operation);
    let (operation, checked) = match operation.strip_prefix("unsafe_").or(operation.strip_suffix('u')) {
        Some(operation) => (operation, false),
        None => (operation, true),
    };
    let elements = if container == "array" { Elements::Typed } else { Elements::Float };
    let width = match operation.get(3..) {
        Some("16") => Width::U16,
        Some("32") => Width::I32,
        Some("64") => Width::I64,
        _ => Width::U8,
    };
    Some(match (container, operation) {
        ("array" | "floatarray", "length") => Meaning::Length,
        ("array" | "floatarray", "get") => Meaning::ArrayGet { elements, checked },
        ("array" | "floatarray", "set") => Meaning::ArraySet { elements, checked },
        ("string" | "bytes", "length") => Meaning::StringLength,
        ("string" | "bytes", "get" | "get16" | "get32" | "get64") => Meaning::Load { width, checked },
        ("string" | "bytes", "set" | "set16" | "set32" | "set64") => Meaning::Store { width, checked },
        ("bigstring", "get" | "get16" | "get32" | "get64") => Meaning::Bigstring { width, checked, stores: false },
        ("bigstring", "set" | "set16" | "set32" | "set64") => Meaning::Bigstring { width, checked, stores: true },
        _ => return None,
    })
}

/// `ref_1`, `unsafe_set_2`, `dim_3` and so on.
fn bigarray(operation: &str) -> Option<Meaning> {
    let (verb, dimensions) = operation.strip_prefix("unsafe_").unwrap_or(operation).split_once('_')?;
    let index = ["1", "2", "3"].iter().position(|digit| *digit == dimensions)?;
    let module = ["Bigarray.Array1", "Bigarray.Array2", "Bigarray.Array3"][index];
    Some(match verb {
        "ref" => Meaning::Library(module, "get", index + 2),
        "set" => Meaning::Library(module, "set", index + 3),
        "dim" => Meaning::Library(module, ["dim", "dim2", "dim3"][index], 1),
        _ => return None,
    })
}

fn builtin(name: &str) -> Option<Meaning> {
    use Meaning::*;
    Some(match name {
        "identity" | "bytes_to_string" | "bytes_of_string" => Identity,
        "exact_layouts" => ExactLayouts,
        "threads" => Threads,
        "unit_names" => UnitNames,
        "opaque" => Opaque,
        "ignore" | "poll" | "big_endian" | "ostype_win32" | "ostype_cygwin" | "backend_type" => Constant(0),
        "ostype_unix" => Constant(1),
        "word_size" => Constant(64),
        "int_size" => Constant(63),
        "max_wosize" => Constant((1 << 54) - 1),
        "sys_argv" => Library("Sys", "argv", 0),
        "raise" => Raise(ir::Raise::Fresh),
        "reraise" => Raise(ir::Raise::Again),
        "raise_notrace" => Raise(ir::Raise::Untraced),
        "raise_with_backtrace" => RaiseWithBacktrace,
        "apply" => Apply { function: 0 },
        "revapply" => Apply { function: 1 },
        "boolnot" => Not,
        "sequand" => Logic(Arith::And),
        "sequor" => Logic(Arith::Or),
        "succint" => Offset(1),
        "predint" => Offset(-1),
        "incr" => OffsetReference(1),
        "decr" => OffsetReference(-1),
        "absfloat" => Float(FloatOp::Abs),
        "intoffloat" => Convert(Some(Boxed::Float), None),
        "floatofint" => Convert(None, Some(Boxed::Float)),
        "bswap16" => SwapBytes(None),
        "bswap_int32" => SwapBytes(Some(Boxed::Int32)),
        "bswap_int64" => SwapBytes(Some(Boxed::Int64)),
        "bswap_native" => SwapBytes(Some(Boxed::Nativeint)),
        "eq" | "noteq" => Compare(None, test(name)?),
        "unchanged" => Unchanged,
        "hash" => Hash,
        "makeblock" => MakeBlock,
        "makemutable" => MakeReference,
        "field0" => Field(0),
        "field1" => Field(1),
        "setfield0" => SetField(0),
        "setfield1" => SetField(1),
        "obj_is_int" => IsInt,
        "obj_current_tag" => CurrentTag,
        "obj_set_tag" => SetTag,
        "obj_size" => Length,
        "obj_field" => ArrayGet { elements: Elements::Unknown, checked: false },
        "obj_set_field" => ArraySet { elements: Elements::Unknown, checked: false },
        "atomic_load" => AtomicLoad,
        "atomic_exchange" => Exchange,
        "atomic_cas" => CompareAndSet,
        "atomic_fetch_add" => FetchAndAdd,
        "lazy_force" => Force,
        "perform" => Library("CamlinternalEffect", "perform", 1),
        "loc_LOC" => Location(self::Location::Text),
        "loc_FILE" => Location(self::Location::File),
        "loc_LINE" => Location(self::Location::Line),
        "loc_POS" => Location(self::Location::Position),
        "loc_MODULE" => Location(self::Location::Module),
        "loc_FUNCTION" => Location(self::Location::Function),
        _ if let Some(index) = name.strip_prefix("custom_word") => CustomWord(index.parse().ok()?),
        _ if let Some(test) = test(name) => Structural(test),
        _ if let Some(operation) = name.strip_prefix("caml_ba_") => bigarray(operation)?,
        _ if let Some((kind, operation)) = name.strip_prefix("caml_").unwrap_or(name).split_once('_') => {
            number(kind).map_or_else(|| indexed(kind, operation), |kind| numeric(kind, operation))?
        }
        _ if let Some(operation) = name.strip_suffix("int") => numeric(None, operation)?,
        _ => numeric(Some(Boxed::Float), name.strip_suffix("float")?)?,
    })
}

/// Functions of OCaml's runtime that need no call.
fn intrinsic(name: &str) -> Option<Meaning> {
    Some(match name {
        "sqrt_float" => Meaning::Float(FloatOp::Sqrt),
        "lex_engine" => Meaning::Library("Lexing", "plain_automaton", 3),
        "new_lex_engine" => Meaning::Library("Lexing", "binding_automaton", 3),
        "int_of_float" | "float_of_int" | "abs_float" | "add_float" | "sub_float" | "mul_float" | "div_float"
        | "neg_float" => builtin(&name.replace('_', ""))?,
        "string_get"
        | "string_get16"
        | "string_get32"
        | "string_get64"
        | "bytes_get"
        | "bytes_get16"
        | "bytes_get32"
        | "bytes_get64"
        | "bytes_set"
        | "bytes_set16"
        | "bytes_set32"
        | "bytes_set64"
        | "bytes_of_string"
        | "bswap16"
        | "array_get"
        | "array_set"
        | "array_unsafe_get"
        | "array_unsafe_set"
        | "floatarray_get"
        | "floatarray_set"
        | "floatarray_unsafe_get"
        | "floatarray_unsafe_set"
        | "atomic_load"
        | "atomic_exchange"
        | "atomic_cas"
        | "atomic_fetch_add" => builtin(name)?,
        "string_of_bytes" => Meaning::Identity,
        "ml_string_length" | "ml_bytes_length" => Meaning::StringLength,
        "int32_bswap" | "int64_bswap" | "nativeint_bswap" => Meaning::SwapBytes(number(name.split_once('_')?.0)?),
        _ if let Some(constant) = name.strip_prefix("sys_const_") => builtin(constant)?,
        "int64_bits_of_float" => Meaning::FloatToBits,
        "int64_float_of_bits" => Meaning::BitsToFloat,
        _ => match name.split_once('_') {
            None => Meaning::Structural(test(name)?),
            Some(("string" | "bytes", operation)) => Meaning::CompareStrings(test(operation)?),
            Some((kind, operation)) => numeric(number(kind)?, operation)?,
        },
    })
}

/// `None` for a C function, and for a name with `%` that the compiler does not know.
pub fn meaning(name: &str) -> Option<Meaning> {
    name.strip_prefix('%').map_or_else(|| intrinsic(name.strip_prefix("caml_")?), builtin)
}
