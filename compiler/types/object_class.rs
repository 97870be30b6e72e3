//! The types of the classes of objects.

use super::*;
use crate::source::{Span, Symbol};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug)]
pub struct InstanceVariable {
    pub ty: TypeId,
    pub mutable: bool,
    pub is_virtual: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct MethodDecl {
    pub ty: TypeId,
    pub private: bool,
    pub is_virtual: bool,
}

#[derive(Clone, Debug)]
pub struct ClassType {
    /// An arrow for each parameter, and then `self_type`.
    pub ty: TypeId,
    /// An open object type that has the public methods. Each subclass has its own copy, with more.
    pub self_type: TypeId,
    pub variables: BTreeMap<Symbol, InstanceVariable>,
    pub methods: BTreeMap<Symbol, MethodDecl>,
}

/// A class, or a class type.
#[derive(Clone, Debug)]
pub struct ObjectClassDecl {
    pub parameters: Vec<TypeId>,
    pub class: ClassType,
    /// The type of `new`, which only a concrete class has.
    pub constructor: Option<TypeId>,
    pub is_virtual: bool,
    /// False until its definition has been checked. Until then nothing can inherit from it.
    pub is_complete: bool,
    pub span: Span,
}

impl ClassType {
    pub fn of(self_type: TypeId) -> ClassType {
        ClassType { ty: self_type, self_type, variables: BTreeMap::new(), methods: BTreeMap::new() }
    }

    pub fn public_methods(&self) -> impl Iterator<Item = (Symbol, TypeId)> {
        self.methods.iter().filter(|(_, method)| !method.private).map(|(name, method)| (*name, method.ty))
    }
}

impl ObjectClassDecl {
    /// All its types but that of `new`.
    pub fn types(&self) -> Vec<TypeId> {
        let mut types = Vec::new();
        self.map(|ty| {
            types.push(ty);
            ty
        });
        types
    }

    /// With all its types but that of `new` changed, in the order of [`ObjectClassDecl::types`].
    pub fn map(&self, mut change: impl FnMut(TypeId) -> TypeId) -> ObjectClassDecl {
        let mut changed = self.clone();
        let ObjectClassDecl { parameters, class: ClassType { ty, self_type, variables, methods }, .. } = &mut changed;
        let members = variables
            .values_mut()
            .map(|variable| &mut variable.ty)
            .chain(methods.values_mut().map(|method| &mut method.ty));
        for ty in parameters.iter_mut().chain([ty, self_type]).chain(members) {
            *ty = change(*ty);
        }
        changed
    }
}

impl Pool {
    /// An instance with its own type of self, even while the other variables of the class are not yet generic.
    pub fn class_instance(&mut self, declaration: &ObjectClassDecl) -> ObjectClassDecl {
        let (types, self_type) = (declaration.types(), declaration.class.self_type);
        let copies = match self.level_of(self_type) {
            _ if self_type == ERROR => return declaration.clone(),
            GENERIC => self.copy_all(&types, &mut Copies::default()),
            _ => self.renew(&[self_type], &types, &mut Copies::default()),
        };
        let mut copies = copies.into_iter();
        declaration.map(|ty| copies.next().unwrap_or(ty))
    }

    /// The parameters of a class, with `result` after them.
    pub fn with_result(&mut self, class: TypeId, result: TypeId) -> TypeId {
        let Node::Arrow(label, parameter, row, rest) = self.node(class) else { return result };
        let rest = crate::source::deeper(|| self.with_result(rest, result));
        self.arrow(label, parameter, row, rest)
    }

    pub fn object_class(&mut self, id: PathId) -> Option<std::rc::Rc<ObjectClassDecl>> {
        if let Some(Entry::ObjectClass(class) | Entry::ClassType(class)) = self.entry(id) { Some(class) } else { None }
    }
}
