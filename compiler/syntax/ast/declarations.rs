//! What a structure or a signature declares, apart from modules and OCaml's classes.

use super::*;

/// `val` and `external`.
#[derive(Clone, Debug)]
pub struct ValueDescription {
    pub name: Name,
    pub annotation: Type,
    pub predicates: Vec<Predicate>,
    /// Empty for a `val`.
    pub primitive: Vec<Symbol>,
    pub span: Span,
    pub attributes: Attributes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variance {
    Unstated,
    Covariant,
    Contravariant,
}

#[derive(Clone, Debug)]
pub struct TypeParameter {
    /// `None` for `_`.
    pub name: Option<Symbol>,
    pub variance: Variance,
    pub injective: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct TypeDeclaration {
    pub name: Name,
    pub parameters: Vec<TypeParameter>,
    pub constraints: Vec<(Type, Type)>,
    pub representation: Representation,
    pub private: bool,
    pub manifest: Option<Type>,
    pub span: Span,
    pub attributes: Attributes,
}

#[derive(Clone, Debug)]
pub enum Representation {
    Abstract,
    Variant(Vec<ConstructorDeclaration>),
    Record(Vec<FieldDeclaration>),
    Open,
}

#[derive(Clone, Debug)]
pub struct FieldDeclaration {
    pub name: Name,
    pub mutable: bool,
    pub annotation: Type,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct ConstructorDeclaration {
    pub name: Name,
    /// `C : 'a. ...`
    pub variables: Vec<Name>,
    pub arguments: ConstructorArguments,
    pub result: Option<Type>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ConstructorArguments {
    Tuple(Vec<Type>),
    Record(Vec<FieldDeclaration>),
}

#[derive(Clone, Debug)]
pub enum ExtensionConstructor {
    Declare(ConstructorDeclaration),
    /// `C = M.D`
    Rebind(Name, LongName),
}

#[derive(Clone, Debug)]
pub struct TypeExtension {
    pub name: LongName,
    pub parameters: Vec<TypeParameter>,
    pub private: bool,
    pub constructors: Vec<ExtensionConstructor>,
}

/// `class Name 'a 'b when Super 'a, 'a -> 'b = sig ... end`
#[derive(Clone, Debug)]
pub struct ClassDeclaration {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub superclasses: Vec<Predicate>,
    /// The parameters on the left decide those on the right.
    pub dependencies: Vec<(Vec<Name>, Vec<Name>)>,
    pub methods: Vec<ValueDescription>,
    pub defaults: Vec<Binding>,
}

/// `instance Name t when Other 'a = struct ... end`
#[derive(Clone, Debug)]
pub struct InstanceDeclaration {
    pub head: Predicate,
    pub context: Vec<Predicate>,
    pub methods: Vec<Binding>,
}

/// `effect Name 's = sig ... end`
#[derive(Clone, Debug)]
pub struct EffectDeclaration {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub operations: Vec<ValueDescription>,
}
