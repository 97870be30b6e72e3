//! What a name can stand for. The types in these are schemes: their variables are generic.

use super::layout::*;
use super::{Namespace, ObjectClassDecl, PathId, Variance};
use crate::source::{Span, Symbol};
use std::rc::Rc;

#[derive(Clone, Debug)]
pub enum Entry {
    Value(Rc<Value>),
    Type(Rc<TypeDecl>),
    Extension(Rc<ExtensionDecl>),
    Module(ModuleType),
    /// `None` is abstract.
    ModuleType(Option<ModuleType>),
    Class(Rc<ClassDecl>),
    Effect(Rc<EffectDecl>),
    /// A class type and a type of its name follow it.
    ObjectClass(Rc<ObjectClassDecl>),
    /// A type of its name follows it.
    ClassType(Rc<ObjectClassDecl>),
}

impl Entry {
    pub fn namespace(&self) -> Namespace {
        match self {
            Entry::Value(_) => Namespace::Value,
            Entry::Type(_) => Namespace::Type,
            Entry::Extension(_) => Namespace::Constructor,
            Entry::Module(_) => Namespace::Module,
            Entry::ModuleType(_) => Namespace::ModuleType,
            Entry::Class(_) => Namespace::Class,
            Entry::Effect(_) => Namespace::Effect,
            Entry::ObjectClass(_) => Namespace::ObjectClass,
            Entry::ClassType(_) => Namespace::ClassType,
        }
    }

    /// A method or an operation, which comes with its class or effect.
    pub fn is_member(&self) -> bool {
        let Entry::Value(value) = self else { return false };
        matches!(value.kind, ValueKind::Method(..) | ValueKind::Operation(..))
    }

    /// Whether a structure has a field for it at run time.
    pub fn has_field(&self) -> bool {
        match self {
            Entry::Value(value) => matches!(value.kind, ValueKind::Regular | ValueKind::Computed { .. }),
            Entry::Extension(_) | Entry::Module(_) | Entry::ObjectClass(_) => true,
            _ => false,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Value {
    pub ty: TypeId,
    /// A use gives one dictionary for each.
    pub predicates: Vec<Predicate>,
    pub kind: ValueKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ValueKind {
    Regular,
    /// Has constraints and is no function, so each use evaluates it.
    Computed {
        /// Evaluating it only applies methods.
        is_formula: bool,
    },
    Primitive(Rc<Primitive>),
    Mutable,
    /// A recursive binding, seen from its own group, with the number of arguments that its definition takes.
    Recursive(usize),
    Method(ClassId, usize),
    Operation(EffectId, usize),
    Object(ObjectName),
}

/// A name that the body of a class binds. The variable is the one that holds the object in its methods.
#[derive(Clone, Copy, Debug)]
pub enum ObjectName {
    This(VarId),
    Variable {
        object: VarId,
        mutable: bool,
    },
    /// The parent that the field at this index inherits from.
    Ancestor {
        object: VarId,
        field: usize,
    },
    /// Any of these, where there is no object yet.
    Unavailable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Requirement {
    Class(ClassId),
    /// The way to this field of the one argument, an open record type.
    Field(Symbol),
}

#[derive(Clone, Debug)]
pub struct Predicate {
    pub requirement: Requirement,
    pub arguments: Vec<TypeId>,
}

/// The arguments of all the predicates.
pub fn constrained_types(predicates: &[Predicate]) -> Vec<TypeId> {
    predicates.iter().flat_map(|predicate| predicate.arguments.iter().copied()).collect()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Nothing has used it yet.
    Unknown,
    Type,
    /// It takes one argument.
    Higher,
    Row,
}

#[derive(Clone, Debug)]
pub struct TypeDecl {
    /// Distinct variables, unless the type has constraints.
    pub parameters: Vec<TypeId>,
    pub kinds: Vec<Kind>,
    pub variances: Vec<Variance>,
    pub definition: Definition,
    pub manifest: Option<TypeId>,
    pub private: bool,
    /// The manifest is the bound of a private row.
    pub private_row: bool,
    pub immediate: bool,
    /// For a record or variant outside any functor, its first path, which sealing keeps: instances go by it.
    pub origin: Option<PathId>,
    pub span: Span,
}

impl TypeDecl {
    pub fn abstract_type(parameters: Vec<TypeId>, span: Span) -> TypeDecl {
        TypeDecl {
            kinds: vec![Kind::Unknown; parameters.len()],
            variances: vec![Variance::INVARIANT; parameters.len()],
            parameters,
            definition: Definition::Abstract,
            manifest: None,
            private: false,
            private_row: false,
            immediate: false,
            origin: None,
            span,
        }
    }

    pub fn is_abstract(&self) -> bool {
        matches!(self.definition, Definition::Abstract)
    }

    pub fn is_unboxed(&self) -> bool {
        match &self.definition {
            Definition::Record(layout, _) => layout.repr == RecordRepr::Unboxed,
            Definition::Variant(layout, _) => layout.constructors.iter().any(|c| c.repr == ConstructorRepr::Unboxed),
            Definition::Abstract | Definition::Open => false,
        }
    }

    /// What the type is equal to everywhere.
    pub fn abbreviation(&self) -> Option<TypeId> {
        self.manifest.filter(|_| !(self.private && self.is_abstract()))
    }
}

#[derive(Clone, Debug)]
pub enum Definition {
    Abstract,
    Open,
    Record(Rc<RecordLayout>, Vec<FieldDecl>),
    Variant(Rc<VariantLayout>, Vec<ConstructorDecl>),
}

#[derive(Clone, Debug)]
pub struct FieldDecl {
    pub name: Symbol,
    pub mutable: bool,
    pub universals: Vec<TypeId>,
    pub ty: TypeId,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct ConstructorDecl {
    pub name: Symbol,
    pub arguments: Vec<TypeId>,
    /// In place of arguments. Its parameters are the variables of its fields.
    pub inline: Option<Rc<TypeDecl>>,
    pub result: Option<TypeId>,
    pub span: Span,
}

impl ConstructorDecl {
    pub fn arity(&self) -> usize {
        self.arguments.len() + usize::from(self.inline.is_some())
    }

    pub fn inline_fields(&self) -> &[FieldDecl] {
        match self.inline.as_deref() {
            Some(TypeDecl { definition: Definition::Record(_, fields), .. }) => fields,
            _ => &[],
        }
    }

    /// The types of its arguments or fields.
    pub fn parts(&self) -> impl Iterator<Item = TypeId> {
        self.arguments.iter().copied().chain(self.inline_fields().iter().map(|field| field.ty))
    }
}

#[derive(Clone, Debug)]
pub struct ExtensionDecl {
    /// The extended type, applied to its parameters.
    pub extended: TypeId,
    pub constructor: ConstructorDecl,
    pub private: bool,
}

#[derive(Clone, Debug)]
pub struct ClassDecl {
    pub id: ClassId,
    pub parameters: Vec<TypeId>,
    pub kinds: Vec<Kind>,
    pub superclasses: Vec<Predicate>,
    /// The parameters at the first indices decide those at the second.
    pub dependencies: Vec<(Vec<usize>, Vec<usize>)>,
    /// The first predicate of each is the class itself.
    pub methods: Vec<(Symbol, Value)>,
    pub span: Span,
}

impl ClassDecl {
    /// The parameters that choose an instance.
    pub fn deciding(&self) -> impl Iterator<Item = usize> {
        let mut decided = vec![false; self.parameters.len()];
        for (from, to) in &self.dependencies {
            if !from.iter().all(|index| decided[*index]) || from.is_empty() {
                for index in to.iter().filter(|index| !from.contains(index)) {
                    decided[*index] = true;
                }
            }
        }
        (0..decided.len()).filter(move |index| !decided[*index])
    }
}

#[derive(Clone, Debug)]
pub struct EffectDecl {
    pub id: EffectId,
    pub parameters: Vec<TypeId>,
    pub kinds: Vec<Kind>,
    /// Each is an arrow whose row is the effect alone.
    pub operations: Vec<(Symbol, Value)>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ModuleType {
    Named(PathId),
    Signature(Rc<Signature>),
    Functor(Rc<Functor>),
    /// That very module.
    Alias(PathId),
    /// Stands for a fault already reported.
    Error,
}

impl ModuleType {
    /// Itself, and the types of its submodules and of its functors' results, however deep.
    pub fn parts(&self) -> Vec<&ModuleType> {
        let (mut parts, mut pending) = (Vec::new(), vec![self]);
        while let Some(part) = pending.pop() {
            parts.push(part);
            match part {
                ModuleType::Signature(signature) => {
                    pending.extend(signature.items.iter().filter_map(|item| match &item.entry {
                        Entry::Module(inner) => Some(inner),
                        _ => None,
                    }))
                }
                ModuleType::Functor(functor) => pending.push(&functor.result),
                ModuleType::Named(_) | ModuleType::Alias(_) | ModuleType::Error => {}
            }
        }
        parts
    }

    pub fn signature(items: Vec<SignatureItem>) -> ModuleType {
        ModuleType::Signature(Rc::new(Signature { items, shown_as: None }))
    }
}

#[derive(Clone, Debug)]
pub struct Functor {
    /// `None` for a generative functor.
    pub parameter: Option<(PathId, ModuleType)>,
    pub result: ModuleType,
    /// The weak rows of variants and objects that nothing outside its body shares. They may mention the parameter, so
    /// each application gets copies, and they themselves are never refined.
    pub own_rows: Vec<TypeId>,
}

impl Functor {
    /// Of a module type that is written out, which has nothing weak.
    pub fn stated(parameter: Option<(PathId, ModuleType)>, result: ModuleType) -> ModuleType {
        ModuleType::Functor(Rc::new(Functor { parameter, result, own_rows: Vec::new() }))
    }
}

/// Its items refer to each other by their ids. From outside they are reached through a path to the module.
#[derive(Clone, Debug, Default)]
pub struct Signature {
    pub items: Vec<SignatureItem>,
    /// The module type that this is the sealed copy of.
    pub shown_as: Option<PathId>,
}

#[derive(Clone, Debug)]
pub struct SignatureItem {
    pub id: PathId,
    pub entry: Entry,
    /// It is defined together with the item before.
    pub continues: bool,
    /// It is a module of a `module rec`, or a class that is defined together with the one before.
    pub recursive: bool,
}

impl SignatureItem {
    pub fn new(id: PathId, entry: Entry) -> SignatureItem {
        SignatureItem { id, entry, continues: false, recursive: false }
    }
}
