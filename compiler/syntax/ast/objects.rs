//! The syntax of objects, of their classes, and of class types.

use super::*;

/// A part of `< ... >`.
#[derive(Clone, Debug)]
pub enum ObjectField {
    Method(Name, Type),
    Inherit(Type),
}

/// `class virtual ['a] name = definition`, and likewise in a signature and after `class type`.
#[derive(Clone, Debug)]
pub struct ObjectClass<T> {
    pub name: Name,
    pub is_virtual: bool,
    pub parameters: Vec<TypeParameter>,
    pub definition: T,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct ClassExpr {
    pub kind: ClassExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ClassExprKind {
    /// `[t, u] name`
    Named(LongName, Vec<Type>),
    Body(ClassBody),
    Function(Vec<Parameter>, Box<ClassExpr>),
    Apply(Box<ClassExpr>, Vec<(Label, Expr)>),
    Let {
        recursive: bool,
        bindings: Vec<Binding>,
        body: Box<ClassExpr>,
    },
    Constraint(Box<ClassExpr>, Box<ClassType>),
    Open(LongName, Box<ClassExpr>),
    Unsupported(Unsupported),
}

/// `object (this) ... end`
#[derive(Clone, Debug)]
pub struct ClassBody {
    pub this: Option<Pattern>,
    pub fields: Vec<ClassField>,
}

#[derive(Clone, Debug)]
pub struct ClassField {
    pub kind: ClassFieldKind,
    pub span: Span,
    pub attributes: Attributes,
}

#[derive(Clone, Debug)]
pub enum ClassFieldKind {
    /// `inherit class as name`
    Inherit(ClassExpr, Option<Name>),
    Variable {
        name: Name,
        mutable: bool,
        definition: MemberDefinition,
    },
    Method {
        name: Name,
        private: bool,
        definition: MemberDefinition,
    },
    Constraint(Type, Type),
    Initializer(Expr),
    Unsupported(Unsupported),
}

#[derive(Clone, Debug)]
pub enum MemberDefinition {
    Virtual(Type),
    /// `overrides` is the `!`. Only a method has an annotation here: `t`, `'a. t`, or `type a. t` with `abstract_types`.
    Concrete {
        overrides: bool,
        abstract_types: Vec<Name>,
        annotation: Option<Type>,
        value: Box<Expr>,
    },
}

#[derive(Clone, Debug)]
pub struct ClassType {
    pub kind: ClassTypeKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ClassTypeKind {
    Named(LongName, Vec<Type>),
    /// `object (this) ... end`
    Signature(Option<Type>, Vec<ClassSpecification>),
    Arrow(Label, Type, Box<ClassType>),
    Open(LongName, Box<ClassType>),
    Unsupported(Unsupported),
}

#[derive(Clone, Debug)]
pub enum ClassSpecification {
    Inherit(ClassType),
    Variable { name: Name, mutable: bool, is_virtual: bool, annotation: Type },
    Method { name: Name, private: bool, is_virtual: bool, annotation: Type },
    Constraint(Type, Type),
}
