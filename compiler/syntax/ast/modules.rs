//! Modules, module types, and their items.

use super::*;

#[derive(Clone, Debug)]
pub struct ModuleExpr {
    pub kind: ModuleExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ModuleExprKind {
    Ident(LongName),
    Structure(Structure),
    Functor(FunctorParameter, Box<ModuleExpr>),
    /// `F ()` has no argument.
    Apply(Box<ModuleExpr>, Option<Box<ModuleExpr>>),
    Constraint(Box<ModuleExpr>, Box<ModuleType>),
    /// `(val e)`. `(val e : S)` has a constraint around `e`.
    Unpack(Box<Expr>),
    Unsupported(Unsupported),
}

#[derive(Clone, Debug)]
pub enum FunctorParameter {
    /// `()`
    Generative,
    Named(Option<Name>, Box<ModuleType>),
}

#[derive(Clone, Debug)]
pub struct ModuleType {
    pub kind: ModuleTypeKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ModuleTypeKind {
    Ident(LongName),
    Signature(Signature),
    Functor(FunctorParameter, Box<ModuleType>),
    With(Box<ModuleType>, Vec<WithConstraint>),
    TypeOf(Box<ModuleExpr>),
    /// `module type of M [@remove_aliases]`
    TypeOfWithoutAliases(Box<ModuleExpr>),
    /// The right side of `module M = N` in a signature.
    Alias(LongName),
    Unsupported(Unsupported),
}

/// `destructive` is `:=`.
#[derive(Clone, Debug)]
pub enum WithConstraint {
    Type { name: LongName, declaration: Box<TypeDeclaration>, destructive: bool },
    Module { name: LongName, target: LongName, destructive: bool },
    ModuleType { name: LongName, target: ModuleType, destructive: bool },
}

#[derive(Clone, Debug)]
pub struct Open {
    /// In a signature, always an `Ident`.
    pub module: ModuleExpr,
}

/// `module M (X : S) : T = e` has its parameters and its constraint inside `module`.
#[derive(Clone, Debug)]
pub struct ModuleBinding {
    pub name: Option<Name>,
    pub module: ModuleExpr,
    pub span: Span,
    pub attributes: Attributes,
}

#[derive(Clone, Debug)]
pub struct ModuleDeclaration {
    pub name: Option<Name>,
    pub module_type: ModuleType,
}

pub type Structure = Vec<StructureItem>;

#[derive(Clone, Debug)]
pub struct StructureItem {
    pub kind: StructureItemKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StructureItemKind {
    Eval(Expr),
    Let {
        recursive: bool,
        bindings: Vec<Binding>,
    },
    External(ValueDescription),
    /// `recursive` is false with `nonrec`.
    Type {
        recursive: bool,
        declarations: Vec<TypeDeclaration>,
    },
    TypeExtension(TypeExtension),
    Exception(ExtensionConstructor),
    Module(ModuleBinding),
    RecursiveModules(Vec<ModuleBinding>),
    ModuleType(Name, Option<ModuleType>),
    Open(Open),
    Include(ModuleExpr),
    /// `[@@@name]`, such as `mlc.rows` and `warning`.
    Attribute(Attribute),
    ObjectClasses(Vec<ObjectClass<ClassExpr>>),
    ClassTypes(Vec<ObjectClass<ClassType>>),
    Class(ClassDeclaration),
    Instances(Vec<InstanceDeclaration>),
    Effect(EffectDeclaration),
    Unsupported(Unsupported),
    Faulty(Faulty),
}

pub type Signature = Vec<SignatureItem>;

#[derive(Clone, Debug)]
pub struct SignatureItem {
    pub kind: SignatureItemKind,
    pub span: Span,
}

impl SignatureItem {
    pub fn is_attribute(&self, name: &str) -> bool {
        matches!(&self.kind, SignatureItemKind::Attribute(attribute) if attribute.name.text.as_str() == name)
    }
}

#[derive(Clone, Debug)]
pub enum SignatureItemKind {
    Value(ValueDescription),
    Type {
        recursive: bool,
        declarations: Vec<TypeDeclaration>,
    },
    /// `type t := u`
    TypeSubstitution(Vec<TypeDeclaration>),
    TypeExtension(TypeExtension),
    Exception(ExtensionConstructor),
    Module(ModuleDeclaration),
    /// `module M := N`
    ModuleSubstitution(Name, LongName),
    RecursiveModules(Vec<ModuleDeclaration>),
    ModuleType(Name, Option<ModuleType>),
    /// `module type S := T`
    ModuleTypeSubstitution(Name, ModuleType),
    Open(Open),
    Include(ModuleType),
    Attribute(Attribute),
    ObjectClasses(Vec<ObjectClass<ClassType>>),
    ClassTypes(Vec<ObjectClass<ClassType>>),
    Class(ClassDeclaration),
    Effect(EffectDeclaration),
    Unsupported(Unsupported),
    Faulty(Faulty),
}
