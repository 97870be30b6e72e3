//! The types and exceptions that exist before `Stdlib`.

use super::*;
use crate::source::{Span, Symbol};
use std::rc::Rc;

#[derive(Default)]
pub struct Predefined {
    pub items: Vec<SignatureItem>,
    pub int: TypeId,
    pub char: TypeId,
    pub string: TypeId,
    pub bytes: TypeId,
    pub float: TypeId,
    pub bool: TypeId,
    pub unit: TypeId,
    pub exn: TypeId,
    pub int32: TypeId,
    pub int64: TypeId,
    pub nativeint: TypeId,
    pub extension_constructor: TypeId,
    pub array: PathId,
    pub list: PathId,
    pub option: PathId,
    pub lazy: PathId,
    pub effect: PathId,
    pub continuation: PathId,
    /// Every predefined path is below this one.
    pub end: PathId,
}

impl VariantLayout {
    pub fn new(constructors: &[ConstructorDecl], unboxed: bool) -> VariantLayout {
        let generalized = constructors.iter().any(|constructor| constructor.result.is_some());
        let mut layout =
            VariantLayout { constructors: Vec::new(), constants: 0, blocks: 0, generalized, is_format: false };
        for constructor in constructors {
            let repr = match constructor.arity() {
                0 => ConstructorRepr::Constant(layout.constants),
                _ if unboxed => ConstructorRepr::Unboxed,
                _ if constructor.inline.is_some() => ConstructorRepr::Inline(layout.blocks),
                _ => ConstructorRepr::Block(layout.blocks),
            };
            *(if constructor.arity() == 0 { &mut layout.constants } else { &mut layout.blocks }) += 1;
            layout.constructors.push(ConstructorLayout { name: constructor.name, arity: constructor.arity(), repr });
        }
        layout
    }
}

fn constructor(name: &str, arguments: Vec<TypeId>) -> ConstructorDecl {
    ConstructorDecl { name: Symbol::new(name), arguments, inline: None, result: None, span: Span::default() }
}

fn variant(constructors: Vec<ConstructorDecl>) -> Definition {
    Definition::Variant(Rc::new(VariantLayout::new(&constructors, false)), constructors)
}

impl Pool {
    fn predefine(&mut self, id: PathId, entry: Entry) {
        self.define(id, entry.clone());
        self.predefined.items.push(SignatureItem::new(id, entry));
    }

    /// `definition` is given the type itself and its parameters.
    fn predefine_type(
        &mut self,
        name: &str,
        variances: &[Variance],
        definition: impl FnOnce(TypeId, &[TypeId]) -> Definition,
    ) -> (PathId, TypeId) {
        let id = self.ident(Symbol::new(name), 0);
        let parameters: Vec<_> = variances.iter().map(|_| self.generic_var()).collect();
        let ty = self.constr(id, parameters.clone());
        let declaration = TypeDecl {
            definition: definition(ty, &parameters),
            kinds: vec![Kind::Type; parameters.len()],
            variances: variances.iter().map(|variance| Variance { injective: true, ..*variance }).collect(),
            immediate: matches!(name, "int" | "char" | "bool" | "unit"),
            ..TypeDecl::abstract_type(parameters, Span::default())
        };
        self.predefine(id, Entry::Type(Rc::new(declaration)));
        (id, ty)
    }

    pub(super) fn define_predefined(&mut self) {
        let (covariant, invariant) = (Variance::COVARIANT, Variance::INVARIANT);
        let hidden = |_, _: &[TypeId]| Definition::Abstract;
        let [int, char, string, bytes, float, int32, int64, nativeint, extension_constructor, _] = [
            "int",
            "char",
            "string",
            "bytes",
            "float",
            "int32",
            "int64",
            "nativeint",
            "extension_constructor",
            "floatarray",
        ]
        .map(|name| self.predefine_type(name, &[], hidden).1);
        let constants = |names: &[&str]| variant(names.iter().map(|name| constructor(name, Vec::new())).collect());
        let bool = self.predefine_type("bool", &[], |_, _| constants(&["false", "true"])).1;
        let unit = self.predefine_type("unit", &[], |_, _| constants(&["()"])).1;
        let exn = self.predefine_type("exn", &[], |_, _| Definition::Open).1;
        let array = self.predefine_type("array", &[invariant], hidden).0;
        let lazy = self.predefine_type("lazy_t", &[covariant], hidden).0;
        let effect = self.predefine_type("eff", &[invariant], |_, _| Definition::Open).0;
        let continuation = self.predefine_type("continuation", &[covariant.flip(), covariant], hidden).0;
        let (list, _) = self.predefine_type("list", &[covariant], |list, element| {
            variant(vec![constructor("[]", Vec::new()), constructor("::", vec![element[0], list])])
        });
        let (option, _) = self.predefine_type("option", &[covariant], |_, element| {
            variant(vec![constructor("None", Vec::new()), constructor("Some", element.to_vec())])
        });
        let place = self.tuple(vec![string, int, int]);
        let exceptions: [(&[&str], &[TypeId]); 3] = [
            (
                &["Out_of_memory", "Not_found", "End_of_file", "Division_by_zero", "Stack_overflow", "Sys_blocked_io"],
                &[],
            ),
            (&["Invalid_argument", "Failure", "Sys_error"], &[string]),
            (&["Match_failure", "Assert_failure", "Undefined_recursive_module"], &[place]),
        ];
        for (names, arguments) in exceptions {
            for name in names {
                let id = self.ident(Symbol::new(name), 0);
                let constructor = constructor(name, arguments.to_vec());
                self.predefine(
                    id,
                    Entry::Extension(Rc::new(ExtensionDecl { extended: exn, constructor, private: false })),
                );
            }
        }
        self.predefined = Predefined {
            items: std::mem::take(&mut self.predefined.items),
            end: self.ident(Symbol::new(""), 0),
            int,
            char,
            string,
            bytes,
            float,
            bool,
            unit,
            exn,
            int32,
            int64,
            nativeint,
            extension_constructor,
            array,
            list,
            option,
            lazy,
            effect,
            continuation,
        };
    }

    pub fn option_of(&mut self, ty: TypeId) -> TypeId {
        self.constr(self.predefined.option, vec![ty])
    }

    /// Whether `ty` is `known`, a predefined type without parameters.
    pub fn is(&mut self, ty: TypeId, known: TypeId) -> bool {
        matches!((self.head_node(ty), self.node(known)), (Node::Constr(a, _), Node::Constr(b, _)) if a == b)
    }
}
