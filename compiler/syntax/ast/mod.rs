//! The syntax tree: OCaml 5.3 and the four additions.
//!
//! List literals, arrays and sequences are flat. `let` and `else if` chains and runs of operators nest, so a walk
//! over expressions, patterns or types recurses through [`crate::source::deeper`].
//!
//! The parser removes this sugar: `a.(i)`, `s.[i]`, `b.{i}` and indexing operators become applications of
//! `Array.get` and the like; `a + b` and `-a` apply `+` and `~-`; `a :: b` constructs `::` of a pair; `()`, `[]`,
//! `true` and `false` are constructors; `let f x = e` binds a [`Function`]; puns are written out.

mod declarations;
mod modules;
mod objects;

pub use declarations::*;
pub use modules::*;
pub use objects::*;

use crate::source::{Span, Symbol};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Name {
    pub text: Symbol,
    pub span: Span,
}

/// A name that may be qualified: `x`, `M.x`, `F(M).t`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum LongIdent {
    Ident(Symbol),
    Dot(Box<LongIdent>, Symbol),
    Apply(Box<LongIdent>, Box<LongIdent>),
}

impl LongIdent {
    /// The rightmost name.
    pub fn last(&self) -> Symbol {
        match self {
            LongIdent::Ident(name) | LongIdent::Dot(_, name) => *name,
            LongIdent::Apply(_, argument) => argument.last(),
        }
    }
}

impl fmt::Display for LongIdent {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            LongIdent::Ident(name) => write!(out, "{name}"),
            LongIdent::Dot(prefix, name) => write!(out, "{prefix}.{name}"),
            LongIdent::Apply(functor, argument) => write!(out, "{functor}({argument})"),
        }
    }
}

#[derive(Clone, Debug)]
pub struct LongName {
    pub ident: LongIdent,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    None,
    Labelled(Symbol),
    Optional(Symbol),
}

/// A literal. The lexer has checked its range, and a leading minus is part of it.
#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    Int(i64),
    Int32(i32),
    Int64(i64),
    Nativeint(i64),
    Float(f64),
    Char(u8),
    String(Vec<u8>),
}

/// `[@name payload]`. A leading `ocaml.` is removed from the name.
#[derive(Clone, Debug)]
pub struct Attribute {
    pub name: Name,
    /// The payload if it is a single expression. Other payloads are parsed and dropped.
    pub payload: Option<Box<Expr>>,
    pub span: Span,
}

pub type Attributes = Vec<Attribute>;

/// In the library, the names and instances after this attribute give way to a program's own.
pub const GIVES_WAY: &str = "mlc.gives_way";

pub fn find_attribute<'a>(attributes: &'a [Attribute], name: &str) -> Option<&'a Attribute> {
    attributes.iter().find(|attribute| attribute.name.text.as_str() == name)
}

/// Text that parses and that mlc does not compile. It holds a plural noun: "extension nodes (`%foo`)".
#[derive(Clone, Copy, Debug)]
pub struct Unsupported(pub Symbol);

/// What an item with a syntax error seems to define.
#[derive(Clone, Debug)]
pub enum Faulty {
    Values(Vec<Name>),
    /// So nothing after it can be checked.
    Anything,
}

// Types

#[derive(Clone, Debug)]
pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
    pub attributes: Attributes,
}

#[derive(Clone, Debug)]
pub enum TypeKind {
    Any,
    /// The name has no quote.
    Var(Symbol),
    /// `row` is `None` for a plain `->`.
    Arrow {
        label: Label,
        parameter: Box<Type>,
        row: Option<EffectRow>,
        result: Box<Type>,
    },
    Tuple(Vec<Type>),
    Constructor(LongName, Vec<Type>),
    /// `[A, B | 'e]`, as the argument of a type that takes a row.
    Effects(EffectRow),
    /// `t 'f`: a variable of higher kind, applied.
    VarApply(Name, Vec<Type>),
    Alias(Box<Type>, Name),
    /// `[ .. ]` is closed; `[> .. ]` is not; `[< .. > `A ]` is closed and has `present` (empty without `>`).
    Variant {
        fields: Vec<RowField>,
        closed: bool,
        present: Option<Vec<Name>>,
    },
    /// `'a 'b. t`, only where OCaml allows it, and never with no variables.
    Poly(Vec<Name>, Box<Type>),
    Package(PackageType),
    /// `M.(t)`
    Open(LongName, Box<Type>),
    /// `{ f : t }`, or `{ f : t; .. }` when `open`.
    Record {
        fields: Vec<FieldDeclaration>,
        open: bool,
    },
    /// `< m : t >`, or `< m : t; .. >` when `open`.
    Object {
        fields: Vec<ObjectField>,
        open: bool,
    },
    /// `(t, u) #name`
    Class(LongName, Vec<Type>),
    Unsupported(Unsupported),
}

#[derive(Clone, Debug)]
pub enum RowField {
    /// `` `A `` is constant with no types; `` `A of & t `` is constant with one.
    Tag {
        name: Name,
        constant: bool,
        types: Vec<Type>,
    },
    Inherit(Type),
}

#[derive(Clone, Debug)]
pub struct PackageType {
    pub name: LongName,
    pub constraints: Vec<(LongName, Type)>,
}

/// The inside of `-[State int, Log | 'e]->`. A tail written `_` is the name `_`.
#[derive(Clone, Debug)]
pub struct EffectRow {
    pub effects: Vec<Predicate>,
    pub tail: Option<Name>,
}

/// A class or an effect applied to types: `Show 'a`, `M.State int`.
#[derive(Clone, Debug)]
pub struct Predicate {
    pub name: LongName,
    pub arguments: Vec<Type>,
    pub span: Span,
}

// Patterns

#[derive(Clone, Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
    pub attributes: Attributes,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    Any,
    Var(Name),
    Alias(Box<Pattern>, Name),
    Constant(Constant),
    Interval(Constant, Constant),
    Tuple(Vec<Pattern>),
    /// `C (type a b) p`. Several arguments are one tuple.
    Construct {
        name: LongName,
        existentials: Vec<Name>,
        argument: Option<Box<Pattern>>,
    },
    /// `[p; q]`, never empty: short for whatever `::` and `[]` mean here.
    List(Vec<Pattern>),
    Variant(Symbol, Option<Box<Pattern>>),

    Record {
        fields: Vec<(LongName, Pattern)>,
    },
    Array(Vec<Pattern>),
    /// Two or more alternatives.
    Or(Vec<Pattern>),
    Constraint(Box<Pattern>, Box<Type>),
    /// `#t`
    Type(LongName),
    Lazy(Box<Pattern>),
    /// `(module M)` or `(module _)`. `(module M : S)` is a constraint around it.
    Unpack(Option<Name>),
    Exception(Box<Pattern>),
    /// `effect p, k`: one of OCaml's own handlers.
    Effect(Box<Pattern>, Box<Pattern>),
    /// `effect op p, k` or `effect op p, k, abort`, with `op` in lower case: a checked handler.
    Operation {
        operation: LongName,
        argument: Box<Pattern>,
        continuation: Box<Pattern>,
        abort: Option<Box<Pattern>>,
    },
    Open(LongName, Box<Pattern>),
    Unsupported(Unsupported),
}

// Expressions

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    /// Takes in the parentheses around the expression.
    pub span: Span,
    pub attributes: Attributes,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// Also `break` and `continue`, which are jumps only where no such variable is in scope.
    Ident(LongName),
    Constant(Constant),
    Let {
        recursive: bool,
        bindings: Vec<Binding>,
        body: Box<Expr>,
    },
    /// `let mutable x : t = e in body`
    LetMutable {
        name: Name,
        annotation: Option<Box<Type>>,
        value: Box<Expr>,
        body: Box<Expr>,
    },
    /// `x <- e`
    Assign(Name, Box<Expr>),
    Function(Box<Function>),
    Apply(Box<Expr>, Vec<(Label, Expr)>),
    Match(Box<Expr>, Vec<Case>),
    Try(Box<Expr>, Vec<Case>),
    Tuple(Vec<Expr>),
    /// Several arguments are one tuple.
    Construct(LongName, Option<Box<Expr>>),
    /// `[a; b]`, never empty: short for whatever `::` and `[]` mean here.
    List(Vec<Expr>),
    Variant(Symbol, Option<Box<Expr>>),
    Record {
        fields: Vec<(LongName, Expr)>,
        base: Option<Box<Expr>>,
        /// The fields that are written `mutable`, which makes the record anonymous.
        mutable: Vec<Symbol>,
    },
    Field(Box<Expr>, LongName),
    SetField(Box<Expr>, LongName, Box<Expr>),
    Array(Vec<Expr>),
    If(Box<Expr>, Box<Expr>, Option<Box<Expr>>),
    /// Two or more.
    Sequence(Vec<Expr>),
    While(Box<Expr>, Box<Expr>),
    For {
        index: Box<Pattern>,
        from: Box<Expr>,
        to: Box<Expr>,
        upward: bool,
        accumulator: Option<Box<(Pattern, Expr)>>,
        body: Box<Expr>,
    },
    ForIn(Box<ForIn>),
    Constraint(Box<Expr>, Box<Type>),
    /// `(e : from :> to)`
    Coerce(Box<Expr>, Option<Box<Type>>, Box<Type>),
    LetModule(Option<Name>, Box<ModuleExpr>, Box<Expr>),
    LetException(Box<ExtensionConstructor>, Box<Expr>),
    /// `let open M in e` and `M.(e)`.
    Open(Box<Open>, Box<Expr>),
    Assert(Box<Expr>),
    Lazy(Box<Expr>),
    /// `(module M)`. `(module M : S)` is a constraint around it.
    Pack(Box<ModuleExpr>),
    /// `let* p = e and* q = f in body`: the `let` operator first.
    LetOperator(Vec<OperatorBinding>, Box<Expr>),
    /// `[%extension_constructor C]`
    ExtensionConstructor(LongName),
    /// `e#name`
    Send(Box<Expr>, Name),
    New(LongName),
    Object(Box<ClassBody>),
    /// `{< x = e >}`
    Override(Vec<(Name, Expr)>),
    /// The `.` of a refutation case.
    Unreachable,
    Unsupported(Unsupported),
}

/// `for element in collection with pattern = initial do body done`
#[derive(Clone, Debug)]
pub struct ForIn {
    pub element: Pattern,
    pub collection: Expr,
    pub accumulator: Option<(Pattern, Expr)>,
    pub body: Expr,
}

/// `fun p (type a) q : t -> body`, with the arity as written. `function` alone has no parameters. There may be
/// only `(type a)` parameters, and then it is no function unless its body is.
#[derive(Clone, Debug)]
pub struct Function {
    pub parameters: Vec<Parameter>,
    pub result: Option<TypeConstraint>,
    pub body: FunctionBody,
}

#[derive(Clone, Debug)]
pub enum Parameter {
    Value { label: Label, default: Option<Box<Expr>>, pattern: Pattern, span: Span },
    NewType(Name),
}

#[derive(Clone, Debug)]
pub enum FunctionBody {
    Expr(Expr),
    /// `function ...`, which takes one more argument.
    Cases(Vec<Case>, Span),
}

#[derive(Clone, Debug)]
pub enum TypeConstraint {
    Type(Type),
    Coerce(Option<Type>, Type),
}

#[derive(Clone, Debug)]
pub struct Case {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Expr,
}

#[derive(Clone, Debug)]
pub struct Binding {
    pub pattern: Pattern,
    pub constraint: Option<BindingConstraint>,
    /// `when Show 'a, Eq 'a`, after the type of `let x : t` or of `let f x : t`.
    pub predicates: Vec<Predicate>,
    pub value: Expr,
    pub span: Span,
    pub attributes: Attributes,
}

#[derive(Clone, Debug)]
pub enum BindingConstraint {
    /// `: t`, `: 'a. t` (a `Poly` type) or `: type a b. t` (with `abstract_types`).
    Type {
        abstract_types: Vec<Name>,
        annotation: Type,
    },
    Coerce(Option<Type>, Type),
}

#[derive(Clone, Debug)]
pub struct OperatorBinding {
    pub operator: Name,
    pub pattern: Pattern,
    pub value: Expr,
}
