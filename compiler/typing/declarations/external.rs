//! `val` and `external`.

use super::annotation::Arrows;
use crate::typing::prelude::*;

impl Typer {
    pub fn value_description(&mut self, written: &ast::ValueDescription) -> SignatureItem {
        let applies = matches!(written.primitive.first().map(|name| name.as_str()), Some("%apply" | "%revapply"));
        let arrows = match written.primitive[..] {
            [] => Arrows::Plain,
            _ if applies => Arrows::Inferred,
            _ => Arrows::Pure,
        };
        let mut value =
            self.deepened(|typer| typer.with_variables(arrows, |typer| typer.described_value(written, &[])));
        if let (true, Node::Arrow(_, parameter, _, result)) = (applies, self.pool.node(value.ty)) {
            // The call has the effects of the function that it is given.
            for rows in self.pool.row_variables(&[parameter, result]).windows(2) {
                self.expect(written.span, rows[0], Expected::bare(rows[1]));
            }
        }
        if !written.primitive.is_empty() {
            if let Some(predicate) = written.predicates.first() {
                self.error(predicate.span, "an external cannot have constraints");
            }
            value.predicates.clear();
            value.kind = ValueKind::Primitive(Rc::new(self.primitive(written, value.ty)));
        }
        self.generalize_value(&value);
        self.check_unambiguous(&value);
        let id = self.pool.ident(written.name.text, 0);
        self.bind(id, Entry::Value(Rc::new(value)))
    }

    /// Not yet generalised. The `outer` variables are not its own.
    pub fn described_value(&mut self, written: &ast::ValueDescription, outer: &[TypeId]) -> Value {
        let (names, body) = match &written.annotation.kind {
            ast::TypeKind::Poly(names, body) => (&names[..], &**body),
            _ => (&[][..], &written.annotation),
        };
        self.with_quantified(names, |typer, listed| {
            let ty = typer.annotation(body);
            typer.check_listed(&listed, &[ty], outer, written.span);
            let mut predicates = typer.predicates(&written.predicates);
            let mut own = typer.pool.variables(&[vec![ty], constrained_types(&predicates)].concat());
            own.retain(|variable| !outer.contains(variable));
            predicates.extend(typer.field_predicates(&own));
            Value { ty, predicates, kind: ValueKind::Regular, span: written.span }
        })
    }

    pub fn generalize_value(&mut self, value: &Value) {
        self.pool.generalize(value.ty);
        for ty in value.predicates.iter().flat_map(|predicate| &predicate.arguments) {
            self.pool.generalize(*ty);
        }
    }

    fn primitive(&mut self, written: &ast::ValueDescription, ty: TypeId) -> Primitive {
        let mut names = written.primitive.clone();
        // An old syntax writes these two flags among the names.
        let mut flag = |index: usize, flag: &str| {
            names.get(index).is_some_and(|name| name.as_str() == flag).then(|| names.remove(index)).is_some()
        };
        let (old_noalloc, all_floats) = (flag(1, "noalloc"), flag(2, "float"));
        let mut annotation = &written.annotation;
        if let ast::TypeKind::Poly(_, body) = &annotation.kind {
            annotation = body;
        }
        let (whole, mut ty) = (ty, ty);
        let mut kinds = Vec::new();
        while let (ast::TypeKind::Arrow { parameter, result, .. }, Node::Arrow(_, first, _, rest)) =
            (&annotation.kind, self.pool.node(ty))
        {
            kinds.push(if all_floats { NativeKind::Float } else { self.native_kind(written, parameter, first) });
            self.check_not_unboxed(annotation);
            (annotation, ty) = (result, rest);
        }
        let result = if all_floats { NativeKind::Float } else { self.native_kind(written, annotation, ty) };
        let has = |name| ast::find_attribute(&written.attributes, name).is_some();
        if old_noalloc && has("noalloc") || all_floats && (has("unboxed") || has("untagged")) {
            self.error(written.span, "this external says the same thing by a name and by an attribute");
        }
        let name = names[0];
        let is_builtin = name.as_str().starts_with('%');
        if kinds.is_empty() && !is_builtin && self.pool.find(ty) != ERROR {
            self.error(written.span, "an external must be a function");
        }
        let needs_two_names = kinds.len() > 5 || kinds.iter().chain([&result]).any(|kind| *kind != NativeKind::Value);
        if needs_two_names && names.len() < 2 && !is_builtin {
            self.error(written.span, "an external with unboxed values or more than five arguments needs two names");
        }
        let noalloc = old_noalloc || all_floats || has("noalloc");
        let (native_name, declared) =
            (names.get(1).copied().unwrap_or(name), self.pool.declared(whole, kinds.len(), self.in_library));
        Primitive { name, native_name, parameters: kinds, result, noalloc, declared }
    }

    fn check_not_unboxed(&mut self, arrow: &ast::Type) {
        if let Some(attribute) =
            ["unboxed", "untagged"].iter().find_map(|name| ast::find_attribute(&arrow.attributes, name))
        {
            self.error(attribute.span, "a function cannot be unboxed: put the attribute and its type in parentheses");
        }
    }

    fn native_kind(&mut self, external: &ast::ValueDescription, written: &ast::Type, ty: TypeId) -> NativeKind {
        let has = |name| {
            [&written.attributes, &external.attributes]
                .iter()
                .filter(|all| ast::find_attribute(all, name).is_some())
                .count()
        };
        let known = &self.pool.predefined;
        let boxed = [
            (known.float, NativeKind::Float),
            (known.int32, NativeKind::Int32),
            (known.int64, NativeKind::Int64),
            (known.nativeint, NativeKind::Nativeint),
        ];
        let head = self.pool.representation(ty);
        let kind = match (has("unboxed"), has("untagged")) {
            (0, 0) => Some(NativeKind::Value),
            (1, 0) => boxed.into_iter().find(|(known, _)| self.pool.is(head, *known)).map(|(_, kind)| kind),
            (0, 1) => self.pool.is_immediate(ty).then_some(NativeKind::Untagged),
            _ => None,
        };
        kind.unwrap_or_else(|| {
            self.error(written.span, "a value of this type cannot be unboxed or untagged so");
            NativeKind::Value
        })
    }
}
