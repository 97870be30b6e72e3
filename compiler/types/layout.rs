//! How declared types and externals are represented at run time.

use crate::source::Symbol;

/// Names a value, module, extension constructor, dictionary or type. No two binders of a program share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VarId(pub u32);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TypeId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ClassId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct EffectId(pub u32);

#[derive(Debug)]
pub struct VariantLayout {
    /// In the order of declaration.
    pub constructors: Vec<ConstructorLayout>,
    pub constants: u32,
    pub blocks: u32,
    /// Some constructor states its result type, so typing may rule cases out.
    pub generalized: bool,
    /// Its one constructor is OCaml's `Format`, whose first argument is kept as a list of directives.
    pub is_format: bool,
}

#[derive(Debug)]
pub struct ConstructorLayout {
    pub name: Symbol,
    /// One for an inline record.
    pub arity: usize,
    pub repr: ConstructorRepr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConstructorRepr {
    Constant(u32),
    Block(u32),
    /// The value is its one argument, an inline record that carries this tag.
    Inline(u32),
    /// The value is its one argument.
    Unboxed,
}

#[derive(Debug)]
pub struct RecordLayout {
    /// In the order of declaration; by name for an anonymous record.
    pub fields: Vec<FieldLayout>,
    pub repr: RecordRepr,
}

#[derive(Clone, Copy, Debug)]
pub struct FieldLayout {
    pub name: Symbol,
    pub mutable: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RecordRepr {
    /// A block with this tag, which is 0 unless the record is inline.
    Block(u32),
    Float,
    /// The value is its one field.
    Unboxed,
    /// Inline in an extension constructor, whose slot comes before the fields. It is only ever built as the direct
    /// argument of that constructor.
    Extension,
}

/// How an argument or the result of an `external` reaches C.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NativeKind {
    Value,
    Float,
    Int32,
    Int64,
    Nativeint,
    Untagged,
}

#[derive(Debug)]
pub struct Primitive {
    /// The first name written, such as `%addint` or `caml_sin_float`.
    pub name: Symbol,
    /// The second name if there is one, else the first.
    pub native_name: Symbol,
    /// As many as its arity.
    pub parameters: Vec<NativeKind>,
    pub result: NativeKind,
    pub noalloc: bool,
    pub declared: Declared,
}

/// What the declaration of an `external` says, from which lowering tells whether it is a cast.
#[derive(Debug)]
pub struct Declared {
    pub shape: Shape,
    pub in_library: bool,
    /// No type variable, function or `Obj.t` is among its parameters and its result.
    pub passes_only_data: bool,
    /// Its first parameter is a record whose first field is mutable, and not a flat float.
    pub takes_cell: bool,
}

/// An interface may give an external a narrower type.
impl PartialEq for Primitive {
    fn eq(&self, other: &Primitive) -> bool {
        let call = |this: &Primitive| (this.name, this.native_name, this.result, this.noalloc);
        call(self) == call(other) && self.parameters == other.parameters
    }
}

/// What the optimiser may know of a type, with abbreviations expanded.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Unknown,
    /// A type variable or an abstract type without parameters. Only the very same type has the same number.
    Var(u32),
    Immediate,
    /// All its values are immediate, but a coercion may widen it, or a value may be the witness of an equation.
    Constants,
    Float,
    /// `string` or `bytes`.
    String,
    Int32,
    Int64,
    Nativeint,
    Array(Box<Shape>),
    Tuple(Vec<Shape>),
    /// A flat record of so many floats.
    Floats(u32),
    Arrow(Box<Shape>, Box<Shape>),
    /// Any other type that is never a float, a lazy value or a forwarding pointer.
    Data(u32, Vec<Shape>),
}

/// The number that stands for a polymorphic variant's tag.
pub fn tag_hash(name: Symbol) -> i64 {
    let hash = name.as_str().bytes().fold(0u32, |hash, byte| hash.wrapping_mul(223).wrapping_add(byte.into()));
    i64::from((hash << 1) as i32 >> 1)
}
