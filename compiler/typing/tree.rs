//! The typed tree. It is fully elaborated: reading it takes no environment, only the tables of the [`Checker`].
//!
//! `let` and `else if` chains and runs of operators nest, so walks recurse through [`crate::source::deeper`].
//!
//! [`Checker`]: super::Checker

use crate::source::{Span, Symbol, deeper};
pub use crate::syntax::ast::Constant;
pub use crate::types::{
    ClassId, ConstructorLayout, ConstructorRepr, EffectId, FieldLayout, NativeKind, Primitive, RecordLayout,
    RecordRepr, Shape, TypeId, VarId, VariantLayout,
};
use std::rc::Rc;

/// A variable where it is bound.
#[derive(Clone, Copy, Debug)]
pub struct Binder {
    pub id: VarId,
    pub name: Symbol,
    pub span: Span,
}

/// A variable, then fields of structures: `M.N.x` is `M` with two steps. A unit's root is its [`Unit::id`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Access {
    pub root: VarId,
    /// Positions among the [`Structure::exports`], after coercions.
    pub steps: Vec<(u32, Symbol)>,
}

/// Where the identity of an exception or extension constructor is kept.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    /// `Not_found`, `Failure`, `Match_failure` and the other exceptions that the compiler defines.
    Predefined(Symbol),
    Declared(Access),
}

#[derive(Clone, Debug)]
pub enum Constructor {
    /// The type's constructors, and an index among them.
    Variant(Rc<VariantLayout>, usize),
    /// With `inline`, the one argument is a [`RecordRepr::Extension`] record, which is the whole value.
    Extension { name: Symbol, slot: Slot, arity: usize, inline: bool },
}

#[derive(Clone, Debug)]
pub struct Field {
    pub record: Rc<RecordLayout>,
    pub index: usize,
}

// Evidence

/// Read with [`super::Checker::evidence`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct EvidenceId(pub u32);

/// The dictionaries given to a use of a variable, read with [`super::Checker::dictionaries`]. Mostly none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dictionaries(pub u32);

/// Read with [`super::Checker::derived`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DerivedId(pub u32);

/// How to come by a dictionary: of a class, or of one field of an open record type.
#[derive(Clone, Debug)]
pub enum Evidence {
    /// Bound by [`ExprKind::Abstract`], [`Instance::parameters`] or [`Derived::parameters`].
    Parameter(VarId),
    /// The [`Instance`] with this id, from any unit, given one dictionary for each of its parameters.
    Instance(VarId, Vec<EvidenceId>),
    /// The superclass at this index of the class's dictionary.
    Superclass(usize, EvidenceId),
    /// A structural instance, given one dictionary for each of its parameters.
    Derived(DerivedId, Vec<EvidenceId>),
    /// The record's type is known, and this is the field.
    Field(Field),
}

/// A structural instance. It is closed, and may refer to itself, with other arguments too.
#[derive(Clone, Debug)]
pub struct Derived {
    pub class: ClassId,

    pub parameters: Vec<VarId>,
    /// `Eq` for `Ord`; otherwise none.
    pub superclasses: Vec<EvidenceId>,
    pub parts: Parts,
}

/// The dictionaries, of the same class, of what a type is made of.
#[derive(Clone, Debug)]
pub enum Parts {
    Tuple(Vec<EvidenceId>),
    List(EvidenceId),
    Array(EvidenceId),
    Record(Rc<RecordLayout>, Vec<EvidenceId>),
    /// For each constructor, a `Tuple` of its arguments (perhaps empty) or its inline `Record`.
    Variant(Rc<VariantLayout>, Vec<Parts>),
    /// The tags of a polymorphic variant, by name.
    Tags(Vec<(Symbol, Option<EvidenceId>)>),
}

/// What lowering needs of a class. Read with [`super::Checker::class`].
#[derive(Clone, Debug)]
pub struct ClassLayout {
    pub name: Symbol,
    pub superclasses: Vec<ClassId>,
    pub methods: Vec<Symbol>,
    /// For each method, the variable that its default is bound to by a top-level `let` at the class. It is an
    /// [`ExprKind::Abstract`] of the class's dictionary alone.
    pub defaults: Vec<Option<VarId>>,
}

/// Methods, superclasses and other instances may mention the instance itself.
#[derive(Debug)]
pub struct Instance {
    /// The name is for people: `Show_list`.
    pub binder: Binder,
    pub class: ClassId,
    pub parameters: Vec<VarId>,
    pub superclasses: Vec<EvidenceId>,
    /// In the class's order, defaults filled in. A method with constraints of its own is an [`ExprKind::Abstract`].
    pub methods: Vec<Expr>,
}

// Patterns

#[derive(Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub ty: TypeId,
    pub span: Span,
}

#[derive(Debug)]
pub enum PatternKind {
    Any,
    /// Also `(module M)`. The alternatives of an or-pattern bind the same ids.
    Var(Binder),
    Alias(Box<Pattern>, Binder),
    Constant(Constant),
    /// Characters, both ends included, the lower first.
    Interval(u8, u8),
    Tuple(Vec<Pattern>),
    /// As many patterns as the constructor's arity.
    Construct(Constructor, Vec<Pattern>),
    /// A polymorphic variant. [`super::Checker::tags`] lists its siblings.
    Variant(Symbol, Option<Box<Pattern>>),
    /// The fields named, by rising index.
    Record(Rc<RecordLayout>, Vec<(usize, Pattern)>),
    /// Fields of an open record type, by name, each with its dictionary.
    RowRecord(Vec<(Symbol, EvidenceId, Pattern)>),
    Array(Vec<Pattern>),
    Or(Vec<Pattern>),
    Lazy(Box<Pattern>),
}

impl Pattern {
    pub fn subpatterns(&self) -> Vec<&Pattern> {
        use PatternKind::*;
        match &self.kind {
            Any | Var(_) | Constant(_) | Interval(..) | Variant(_, None) => Vec::new(),
            Alias(inner, _) | Lazy(inner) | Variant(_, Some(inner)) => vec![inner],
            Tuple(parts) | Construct(_, parts) | Array(parts) | Or(parts) => parts.iter().collect(),
            Record(_, fields) => fields.iter().map(|field| &field.1).collect(),
            RowRecord(fields) => fields.iter().map(|field| &field.2).collect(),
        }
    }
}

// Expressions

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: TypeId,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    /// With dictionaries, the variable holds an `Abstract` of as many, and is applied to them.
    Var(Access, Dictionaries),
    Primitive(Rc<Primitive>),
    /// The method at this index. The first dictionary is the class's, and any others are the method's own.
    Method(ClassId, usize, Dictionaries),
    /// The function of one argument that performs the operation at this index.
    Operation(EffectId, usize),
    /// A function of one or more dictionaries. Its body is evaluated at each use.
    Abstract(Vec<VarId>, Box<Expr>),
    Constant(Constant),
    /// The text of a format literal, which is known to parse.
    Format(Vec<u8>),
    Let(Bindings, Box<Expr>),
    LetMutable(Binder, Box<Expr>, Box<Expr>),
    ReadMutable(VarId),
    Assign(VarId, Box<Expr>),
    Function(Box<Function>),
    /// In the order of the callee's parameters, with `Some` and `None` supplied for optional ones.
    Apply(Box<Expr>, Vec<Argument>),
    Match(Box<Match>),
    Tuple(Vec<Expr>),
    /// As many arguments as the constructor's arity.
    Construct(Constructor, Vec<Expr>),
    /// A literal of the predefined list type, never empty.
    List(Vec<Expr>),
    Variant(Symbol, Option<Box<Expr>>),
    /// One entry for each field of the layout; `None` is copied from `base`.
    Record {
        layout: Rc<RecordLayout>,
        fields: Vec<Option<Expr>>,
        base: Option<Box<Expr>>,
    },
    Field(Box<Expr>, Field),
    SetField(Box<Expr>, Field, Box<Expr>),
    /// `r.f` through the field's dictionary.
    RowField(Box<Expr>, EvidenceId),
    RowSetField(Box<Expr>, EvidenceId, Box<Expr>),
    /// `{ r with f = e; ... }` through dictionaries, sorted by name.
    RowUpdate(Box<Expr>, Vec<(EvidenceId, Expr)>),
    Array(Vec<Expr>),
    If(Box<Expr>, Box<Expr>, Option<Box<Expr>>),
    Sequence(Vec<Expr>),
    While(Box<Expr>, Box<Expr>),
    For {
        index: Binder,
        from: Box<Expr>,
        to: Box<Expr>,
        upward: bool,
        accumulator: Option<Box<(Pattern, Expr)>>,
        body: Box<Expr>,
    },
    ForIn(Box<ForIn>),
    /// These act on the innermost loop whose body they are in.
    Break,
    Continue,
    /// `let module`, `let exception` and `let open struct`.
    LetItem(Box<Item>, Box<Expr>),
    Assert(Box<Expr>),
    Lazy(Box<Expr>),
    Pack(Box<Module>),
    Object(Box<ObjectExpr>),
    /// `[%extension_constructor C]`
    Slot(Slot),
    /// The body of a refutation case. In a unit with errors, also what stands for a faulty expression.
    Unreachable,
}

impl Expr {
    /// Whether evaluating it again does no work that a program could notice.
    pub fn is_cheap(&self) -> bool {
        use ExprKind::*;
        match &self.kind {
            Var(..)
            | Primitive(_)
            | Method(..)
            | Operation(..)
            | Abstract(..)
            | Constant(_)
            | Function(_)
            | Variant(_, None) => true,
            Tuple(parts) | Construct(_, parts) | List(parts) => parts.iter().all(|part| deeper(|| part.is_cheap())),
            Array(elements) => elements.is_empty(),
            _ => false,
        }
    }
}

#[derive(Debug)]
pub enum Argument {
    Given(Expr),
    /// The application is then a function of its omitted arguments, in order. Never the last.
    Omitted(TypeId),
}

#[derive(Debug)]
pub struct Bindings {
    /// Then each pattern is a variable, and the definitions have been found legal.
    pub recursive: bool,
    pub bindings: Vec<Binding>,
}

#[derive(Debug)]
pub struct Binding {
    pub pattern: Pattern,
    pub value: Expr,
    pub span: Span,
    pub has_attributes: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Inline {
    #[default]
    Unstated,
    Always,
    Never,
}

/// A function with its syntactic arity: no pattern is matched and no default evaluated until all arguments are there.
#[derive(Debug)]
pub struct Function {
    pub parameters: Vec<Parameter>,
    pub body: FunctionBody,
    pub inline: Inline,
    pub tail_mod_cons: bool,
}

#[derive(Debug)]
pub struct Parameter {
    pub pattern: Pattern,
    /// With a default, the argument is an option and the pattern matches its contents.
    pub default: Option<Expr>,
    /// The argument's type.
    pub ty: TypeId,
    pub span: Span,
}

#[derive(Debug)]
pub enum FunctionBody {
    Expr(Expr),
    /// One more argument, of this type.
    Cases(TypeId, Vec<Case>, Span),
}

#[derive(Debug)]
pub struct Case {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Expr,
}

/// `match` and `try`.
#[derive(Debug)]
pub struct Match {
    pub scrutinee: Expr,
    /// Then the scrutinee's value is the result, and no case has a `value`.
    pub is_try: bool,
    pub cases: Vec<MatchCase>,
    /// OCaml's own `effect p, k` cases. Never beside `operations`.
    pub effects: Vec<EffectCase>,
    /// Checked handlers. They cover every operation of each effect that they name, for every argument.
    pub operations: Vec<OperationCase>,
}

/// At least one pattern is there. `p | exception q` has both, which bind the same ids.
#[derive(Debug)]
pub struct MatchCase {
    pub value: Option<Pattern>,
    pub exception: Option<Pattern>,
    pub guard: Option<Expr>,
    pub body: Expr,
}

#[derive(Debug)]
pub struct EffectCase {
    /// An `Effect.Deep.continuation`.
    pub continuation: Option<Binder>,
    pub case: Case,
}

#[derive(Debug)]
pub struct OperationCase {
    pub effect: EffectId,
    pub operation: usize,
    /// A function of one argument.
    pub continuation: Option<Binder>,
    /// The function that resumes by raising its argument.
    pub abort: Option<Binder>,
    /// How often the case mentions either of them.
    pub mentions: usize,
    /// Its pattern matches the operation's argument.
    pub case: Case,
}

/// The types whose instance of `Iter` is known to visit their elements in order.
#[derive(Clone, Copy, PartialEq)]
pub enum Collection {
    List,
    Array,
    String,
    Range,
}

#[derive(Debug)]
pub struct ForIn {
    /// `Iter`'s `fold`, as an [`ExprKind::Method`]. It takes `fun acc element -> ...`, `acc`, then the collection.
    pub fold: Expr,
    pub element: Pattern,
    pub collection: Expr,
    pub accumulator: Option<(Pattern, Expr)>,
    pub body: Expr,
}

// Objects

/// Each `VarId` that comes first is a [`ClassBody::object`].
#[derive(Debug)]
pub enum ObjectExpr {
    Send(Expr, Symbol),
    /// The method may be private.
    SendToSelf(VarId, Symbol),
    /// With one of [`Inherited::called`].
    SendToParent(VarId, Symbol, VarId),
    Variable(VarId, Symbol),
    SetVariable(VarId, Symbol, Expr),
    Copy(VarId, Vec<(Symbol, Expr)>),
    New(Access),
    /// With the names of its public methods.
    Immediate(ClassBody, Vec<Symbol>),
    /// The expression of a class is functions, applications and `let`s around just one of these two.
    Body(ClassBody),
    Named(Access),
}

#[derive(Debug)]
pub struct ClassDefinition {
    pub binder: Binder,
    /// The `let`s that it starts with.
    pub once: Vec<Item>,
    pub value: Expr,
    pub public: Vec<Symbol>,
}

#[derive(Debug)]
pub struct ClassBody {
    /// What holds self in its methods.
    pub object: VarId,
    /// These two have the virtual and the inherited ones too, and are sorted by name.
    pub variables: Vec<FieldLayout>,
    pub private: Vec<Symbol>,
    /// In the order written.
    pub members: Vec<ClassMember>,
}

#[derive(Debug)]
pub enum ClassMember {
    Parent(Inherited),
    Variable(Symbol, Expr),
    Method(Symbol, MethodCode),
    Initializer(MethodCode),
}

#[derive(Debug)]
pub struct Inherited {
    pub class: Expr,
    /// What its type shows. Its other members are distinct from any of the same name.
    pub methods: Vec<Symbol>,
    pub variables: Vec<Symbol>,
    /// Its own versions of methods that are called by way of `as`, each with a variable for it.
    pub called: Vec<(Symbol, VarId)>,
}

#[derive(Debug)]
pub struct MethodCode {
    pub body: Expr,
    /// The parameters and `let`s of the class that it uses, which the object must keep for it.
    pub kept: Vec<VarId>,
}

impl ObjectExpr {
    pub fn parts(&self) -> Vec<&Expr> {
        match self {
            ObjectExpr::Send(inner, _) | ObjectExpr::SetVariable(_, _, inner) => vec![inner],
            ObjectExpr::Copy(_, fields) => fields.iter().map(|(_, value)| value).collect(),
            ObjectExpr::Immediate(body, _) | ObjectExpr::Body(body) => body
                .members
                .iter()
                .map(|member| match member {
                    ClassMember::Parent(parent) => &parent.class,
                    ClassMember::Variable(_, value) => value,
                    ClassMember::Method(_, code) | ClassMember::Initializer(code) => &code.body,
                })
                .collect(),
            ObjectExpr::SendToSelf(..)
            | ObjectExpr::SendToParent(..)
            | ObjectExpr::Variable(..)
            | ObjectExpr::New(_)
            | ObjectExpr::Named(_) => Vec::new(),
        }
    }
}

// Modules

#[derive(Debug)]
pub struct Module {
    pub kind: ModuleKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ModuleKind {
    Access(Access),
    Structure(Structure),
    /// A generative functor, and one whose parameter is `_`, have a binder too.
    Functor(Binder, Box<Module>),
    /// The argument of `F ()` is an empty structure.
    Apply(Box<Module>, Box<Module>),
    Coerce(Box<Module>, Coercion),
    Unpack(Box<Expr>),
}

#[derive(Debug, Default)]
pub struct Structure {
    pub items: Vec<Item>,
    /// The fields, in order: values, modules (aliases too), classes of objects and extension constructors. Externals,
    /// the methods of type classes and operations have none.
    pub exports: Vec<VarId>,
}

#[derive(Debug)]
pub enum Item {
    Eval(Expr),
    Let(Bindings),
    /// A new exception or extension constructor, or with a slot another name for an old one.
    Extension(Binder, Option<Slot>),
    Module(Binder, Module),
    RecursiveModules(Vec<RecursiveModule>),
    /// Binds each field of the module, in order.
    Include(Module, Vec<Binder>),
    /// They may mention one another.
    Instances(Vec<Instance>),
    /// Classes of objects, which may mention one another.
    Classes(Vec<ClassDefinition>),
}

#[derive(Debug)]
pub struct RecursiveModule {
    pub binder: Binder,
    /// There if the module is safe: a stand-in can be built before its definition is evaluated.
    pub stand_in: Option<StandIn>,
    pub module: Module,
}

#[derive(Clone, Debug)]
pub enum StandIn {
    Function,
    Lazy,
    Structure(Vec<StandIn>),
}

/// Turns a module into the layout of another signature.
#[derive(Debug)]
pub enum Coercion {
    Identity,
    /// The fields of the result.
    Structure(Vec<CoercedField>),
    /// For the argument, then for the result.
    Functor(Box<Coercion>, Box<Coercion>),
    /// Binds a value to the variable and evaluates the expression, which adapts its dictionaries.
    Value(VarId, Box<Expr>),
}

#[derive(Debug)]
pub enum CoercedField {
    Field(u32, Coercion),
    /// The target of an alias that may hold nothing itself.
    Aliased(Access, Coercion),
    /// An external, a method or an operation that becomes an ordinary value.
    Computed(Expr),
}

/// One file, with its interface applied.
#[derive(Debug)]
pub struct Unit {
    pub id: VarId,
    pub name: Symbol,
    pub structure: Structure,
    /// From the structure to the layout that other units use.
    pub coercion: Coercion,
}
