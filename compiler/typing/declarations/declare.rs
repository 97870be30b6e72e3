//! Type declarations, type extensions and exceptions.

use super::annotation::Arrows;
use crate::types::{ExtensionDecl, Variance};
use crate::typing::Enclosure;
use crate::typing::names::lookup::FoundConstructor;
use crate::typing::prelude::*;

/// A block's tag leaves room for this many constructors with arguments.
const MAX_BLOCK_CONSTRUCTORS: u32 = 246;

fn parameter_names(parameters: &[ast::TypeParameter]) -> impl Iterator<Item = (Option<Symbol>, Span)> {
    parameters.iter().map(|parameter| (parameter.name, parameter.span))
}

fn record_layout(fields: &[FieldDecl], repr: RecordRepr) -> Rc<RecordLayout> {
    let fields = fields.iter().map(|field| FieldLayout { name: field.name, mutable: field.mutable }).collect();
    Rc::new(RecordLayout { fields, repr })
}

impl Typer {
    /// Checks a group of declarations, and gives it an identifier each. It is not yet in scope.
    pub fn type_group(&mut self, recursive: bool, group: &[ast::TypeDeclaration], defines: bool) -> Vec<SignatureItem> {
        self.pool.level += 1;
        let ids: Vec<_> = group.iter().map(|written| self.pool.ident(written.name.text, self.pool.level)).collect();
        self.declaring.clone_from(&ids);
        let mut declarations: Vec<_> = self.scoped(|typer| {
            for (id, written) in ids.iter().zip(group).filter(|_| recursive) {
                let parameters = written.parameters.iter().map(|_| typer.pool.generic_var()).collect();
                typer.bind(*id, Entry::Type(Rc::new(TypeDecl::abstract_type(parameters, written.span))));
            }
            ids.iter().zip(group).map(|(id, written)| typer.type_declaration(*id, written)).collect()
        });
        self.declaring.clear();
        for (id, declaration) in ids.iter().zip(&mut declarations) {
            let is_new = declaration.manifest.is_none() && !declaration.is_abstract();
            declaration.origin = (is_new && defines && self.enclosure == Enclosure::Static).then_some(*id);
        }
        self.complete_declarations(&ids, &mut declarations, group);
        let item = |(index, (id, declaration))| SignatureItem {
            id,
            entry: Entry::Type(Rc::new(declaration)),
            continues: index > 0,
            recursive: false,
        };
        ids.into_iter().zip(declarations).enumerate().map(item).collect()
    }

    /// All but the variances and the checks that need the whole group.
    pub fn type_declaration(&mut self, id: PathId, written: &ast::TypeDeclaration) -> TypeDecl {
        let mut declaration =
            self.deepened(|typer| typer.with_variables(Arrows::Pure, |typer| typer.declaration_body(written)));
        for ty in declaration.parameters.iter().chain(&declaration.manifest) {
            self.pool.generalize(*ty);
        }
        if let (true, Some(row)) = (declaration.private_row, declaration.manifest) {
            // In `private [> ... ] as 'a`, the variable is the type itself.
            let mut copies =
                Copies::from_iter([(self.pool.find(row), self.pool.constr(id, declaration.parameters.clone()))]);
            let node =
                self.pool.node(row).map_children(|child| self.pool.rewrite(child, &mut copies, &mut |_, _, _| None));
            declaration.manifest = Some(self.pool.add_at(node, GENERIC));
        }
        match &declaration.definition {
            Definition::Record(_, fields) => self.generalize_fields(fields),
            Definition::Variant(_, constructors) => {
                for c in constructors {
                    self.generalize_constructor(c);
                }
            }
            Definition::Abstract | Definition::Open => {}
        }
        declaration
    }

    fn generalize_fields(&mut self, fields: &[FieldDecl]) {
        for ty in fields.iter().flat_map(|field| field.universals.iter().chain([&field.ty])) {
            self.pool.generalize(*ty);
        }
    }

    fn generalize_constructor(&mut self, constructor: &ConstructorDecl) {
        for ty in constructor.arguments.iter().chain(&constructor.result) {
            self.pool.generalize(*ty);
        }
        self.generalize_fields(constructor.inline_fields());
    }

    fn declaration_body(&mut self, written: &ast::TypeDeclaration) -> TypeDecl {
        let parameters = self.parameters(parameter_names(&written.parameters));
        let mut declaration =
            TypeDecl { private: written.private, ..TypeDecl::abstract_type(parameters, written.span) };
        for (left, right) in &written.constraints {
            self.equate(left, right);
        }
        declaration.manifest = written.manifest.as_ref().map(|manifest| self.annotation(manifest));
        let unboxed = ast::find_attribute(&written.attributes, "unboxed").is_some();
        declaration.definition = match &written.representation {
            ast::Representation::Abstract => Definition::Abstract,
            ast::Representation::Open => Definition::Open,
            ast::Representation::Record(fields) => {
                let fields = self.fields(fields);
                let is_float = |field: &FieldDecl| {
                    let representation = self.pool.representation(field.ty);
                    field.universals.is_empty() && self.pool.is(representation, self.pool.predefined.float)
                };
                let repr = match fields.iter().all(is_float) {
                    _ if unboxed => RecordRepr::Unboxed,
                    true => RecordRepr::Float,
                    false => RecordRepr::Block(0),
                };
                Definition::Record(record_layout(&fields, repr), fields)
            }
            ast::Representation::Variant(constructors) => self.variant_definition(constructors, unboxed, written.span),
        };
        let one_immutable = |fields: &[FieldDecl]| matches!(fields, [only] if !only.mutable);
        let can_unbox = match &declaration.definition {
            Definition::Record(_, fields) => one_immutable(fields),
            Definition::Variant(_, all) => {
                matches!(&all[..], [only] if only.arguments.len() == 1 || one_immutable(only.inline_fields()))
            }
            Definition::Abstract | Definition::Open => false,
        };
        if unboxed && !can_unbox {
            self.error(
                written.span,
                "only a type of one constructor with one argument, or of one immutable field, can be unboxed",
            );
        }
        let is_row =
            |ty| matches!(self.pool.node(ty), node @ (Node::Variant(_) | Node::Object(_)) if node.is_flexible());
        declaration.private_row =
            written.private && declaration.is_abstract() && declaration.manifest.is_some_and(is_row);
        let kind =
            |parameter: &ast::TypeParameter| parameter.name.map_or(Kind::Unknown, |name| self.variables.kind(name));
        declaration.kinds = written.parameters.iter().map(kind).collect();
        self.check_closed_declaration(&mut declaration);
        declaration
    }

    fn check_closed_declaration(&mut self, declaration: &mut TypeDecl) {
        let mut bound = self.pool.variables(&declaration.parameters);
        if let Some(manifest) = declaration.manifest {
            bound.extend(declaration.private_row.then(|| self.pool.find(manifest)));
            self.check_closed(&[manifest], &bound, declaration.span);
        }
        match &declaration.definition {
            Definition::Record(_, fields) => self.check_closed_fields(fields, &bound),
            Definition::Variant(_, constructors) => {
                for c in constructors {
                    self.check_closed_constructor(c, &bound);
                }
            }
            Definition::Abstract | Definition::Open => {}
        }
    }

    fn check_closed_fields(&mut self, fields: &[FieldDecl], bound: &[TypeId]) {
        for field in fields {
            let universals = field.universals.iter().map(|variable| self.pool.find(*variable));
            let bound: Vec<_> = universals.chain(bound.iter().copied()).collect();
            self.check_closed(&[field.ty], &bound, field.span);
        }
    }

    fn check_closed_constructor(&mut self, constructor: &ConstructorDecl, bound: &[TypeId]) {
        if constructor.result.is_none() {
            self.check_closed(&constructor.arguments, bound, constructor.span);
            self.check_closed_fields(constructor.inline_fields(), bound);
        }
    }

    pub fn check_closed(&mut self, types: &[TypeId], bound: &[TypeId], span: Span) {
        let is_free = |variable: &TypeId| !bound.contains(variable) && self.pool.level_of(*variable) != GENERIC;
        let Some(free) = self.pool.variables(types).into_iter().find(is_free) else { return };
        let message = match self.pool.node(free) {
            Node::Var(Some(name)) => format!("the type variable `'{name}` is not bound in this declaration"),
            Node::Var(None) => "a type variable is not bound in this declaration".into(),
            _ => format!("`{}` hides a type variable that is not bound in this declaration", self.show(free)),
        };
        self.report(Diagnostic::error(message).at(span, "").note("make it a parameter of the type"));
        self.pool.set_node(free, Node::Link(ERROR));
    }

    /// If any variables are `listed`, they must stay variables, and no others be named but the `outer` ones.
    pub fn check_listed(&mut self, listed: &[TypeId], types: &[TypeId], outer: &[TypeId], span: Span) {
        if listed.is_empty() {
            return;
        }
        let known: Vec<_> = listed.iter().chain(outer).map(|variable| self.pool.find(*variable)).collect();
        if !known.iter().all(|variable| self.pool.node(*variable).is_flexible()) {
            self.error(span, "a quantified variable of this type cannot be generalised");
        }
        let mut bound = self.pool.variables(types);
        bound.retain(|variable| known.contains(variable) || !matches!(self.pool.node(*variable), Node::Var(Some(_))));
        self.check_closed(types, &bound, span);
    }

    pub fn check_distinct(&mut self, what: &str, names: impl Iterator<Item = ast::Name>) {
        let mut seen = FxHashMap::default();
        for name in names {
            if let Some(first) = seen.insert(name.text, name.span) {
                let error = Diagnostic::error(format!("the {what} `{}` is defined twice", name.text));
                self.report(error.at(name.span, "").at(first, "first here"));
            }
        }
    }

    fn fields(&mut self, written: &[ast::FieldDeclaration]) -> Vec<FieldDecl> {
        self.check_distinct("field", written.iter().map(|field| field.name));
        let field = |field: &ast::FieldDeclaration| {
            let (universals, ty) = match &field.annotation.kind {
                ast::TypeKind::Poly(names, body) => {
                    self.with_quantified(names, |typer, all| (all, typer.annotation(body)))
                }
                _ => (Vec::new(), self.annotation(&field.annotation)),
            };
            if !universals.iter().all(|variable| self.pool.node(*variable).is_flexible()) {
                self.error(field.annotation.span, "a quantified variable of this type cannot be generalised");
            }
            FieldDecl { name: field.name.text, mutable: field.mutable, universals, ty, span: field.span }
        };
        written.iter().map(field).collect()
    }

    fn variant_definition(&mut self, written: &[ast::ConstructorDeclaration], unboxed: bool, span: Span) -> Definition {
        self.check_distinct("constructor", written.iter().map(|constructor| constructor.name));
        let mut blocks = 0;
        let constructor = |written: &ast::ConstructorDeclaration| {
            let constructor =
                self.constructor(written, if unboxed { RecordRepr::Unboxed } else { RecordRepr::Block(blocks) });
            blocks += u32::from(constructor.arity() > 0);
            constructor
        };
        let constructors: Vec<_> = written.iter().map(constructor).collect();
        if blocks > MAX_BLOCK_CONSTRUCTORS {
            self.error(span, format!("a type may have at most {MAX_BLOCK_CONSTRUCTORS} constructors with arguments"));
        }
        Definition::Variant(Rc::new(VariantLayout::new(&constructors, unboxed)), constructors)
    }

    fn constructor(&mut self, written: &ast::ConstructorDeclaration, repr: RecordRepr) -> ConstructorDecl {
        let Some(result) = &written.result else { return self.constructor_arguments(written, repr) };
        self.with_variables(Arrows::Pure, |typer| {
            typer.with_quantified(&written.variables, |typer, listed| {
                let constructor = ConstructorDecl {
                    result: Some(typer.annotation(result)),
                    ..typer.constructor_arguments(written, repr)
                };
                let types: Vec<_> = constructor.arguments.iter().copied().chain(constructor.result).collect();
                typer.check_listed(&listed, &types, &[], written.span);
                constructor
            })
        })
    }

    fn constructor_arguments(&mut self, written: &ast::ConstructorDeclaration, repr: RecordRepr) -> ConstructorDecl {
        let (name, span) = (written.name.text, written.span);
        let mut constructor = ConstructorDecl { name, arguments: Vec::new(), inline: None, result: None, span };
        match &written.arguments {
            ast::ConstructorArguments::Tuple(types) => {
                constructor.arguments = types.iter().map(|ty| self.annotation(ty)).collect()
            }
            ast::ConstructorArguments::Record(fields) => {
                let fields = self.fields(fields);
                let mut parameters = self.pool.variables(&fields.iter().map(|field| field.ty).collect::<Vec<_>>());
                let mut universals = fields.iter().flat_map(|field| &field.universals).map(|ty| self.pool.find(*ty));
                let universals: Vec<_> = universals.by_ref().collect();
                parameters.retain(|variable| !universals.contains(variable));
                constructor.inline = Some(Rc::new(TypeDecl {
                    variances: vec![Variance::STRICT; parameters.len()],
                    definition: Definition::Record(record_layout(&fields, repr), fields),
                    ..TypeDecl::abstract_type(parameters, span)
                }));
            }
        }
        constructor
    }

    /// Binds the constructors. Each comes with the slot that it is another name for, if any.
    pub fn type_extension(
        &mut self,
        written: &ast::TypeExtension,
        defines: bool,
    ) -> Vec<(SignatureItem, Binder, Option<Slot>)> {
        let path = self.find(Namespace::Type, &written.name);
        let declaration = path.map(|path| self.pool.type_decl(path));
        let fault = match &declaration {
            Some(declaration) if !matches!(declaration.definition, Definition::Open) => Some("is not extensible"),
            Some(declaration)
                if declaration.private
                    && written.constructors.iter().any(|c| matches!(c, ast::ExtensionConstructor::Declare(_)))
                    && defines =>
            {
                Some("is private")
            }
            Some(declaration) if declaration.parameters.len() != written.parameters.len() => {
                Some("has another number of parameters")
            }
            _ => None,
        };
        if let Some(fault) = fault {
            self.error(written.name.span, format!("the type `{}` {fault}", written.name.ident));
        }
        let extension = |constructor| {
            self.extension(constructor, written.private, |typer| {
                let parameters = typer.parameters(parameter_names(&written.parameters));
                let (Some(path), Some(declaration), None) = (path, &declaration, fault) else { return ERROR };
                let expected = typer.pool.copy_all(&declaration.parameters, &mut Copies::default());
                for (parameter, expected) in parameters.iter().zip(expected) {
                    typer.expect_as("parameter", written.name.span, *parameter, Expected::bare(expected));
                }
                typer.pool.constr(path, parameters)
            })
        };
        let extensions: Vec<_> = written.constructors.iter().map(extension).collect();
        if let (Some(declaration), None) = (&declaration, fault) {
            for (extension, ..) in &extensions {
                self.check_extension_variance(declaration, written, extension);
            }
        }
        extensions
            .into_iter()
            .map(|(extension, binder, slot)| (self.bind_extension(binder, extension), binder, slot))
            .collect()
    }

    pub fn exception(&mut self, written: &ast::ExtensionConstructor) -> (SignatureItem, Binder, Option<Slot>) {
        let (extension, binder, slot) = self.extension(written, false, |typer| typer.pool.predefined.exn);
        (self.bind_extension(binder, extension), binder, slot)
    }

    fn bind_extension(&mut self, binder: Binder, extension: ExtensionDecl) -> SignatureItem {
        self.bind(PathId(binder.id.0), Entry::Extension(Rc::new(extension)))
    }

    fn extension(
        &mut self,
        written: &ast::ExtensionConstructor,
        private: bool,
        extended: impl FnOnce(&mut Typer) -> TypeId,
    ) -> (ExtensionDecl, Binder, Option<Slot>) {
        let (extended, constructor, slot) = self.deepened(|typer| {
            typer.with_variables(Arrows::Pure, |typer| {
                let extended = extended(typer);
                let (constructor, slot) = match written {
                    ast::ExtensionConstructor::Declare(written) => {
                        (typer.constructor(written, RecordRepr::Extension), None)
                    }
                    ast::ExtensionConstructor::Rebind(name, old) => typer.rebound(*name, old, extended, private),
                };
                if slot.is_none() && extended != ERROR {
                    let bound = typer.pool.variables(&[extended]);
                    typer.check_closed_constructor(&constructor, &bound);
                    if let Node::Constr(path, _) = typer.pool.node(extended) {
                        typer.check_result(&constructor, path);
                    }
                }
                (extended, constructor, slot)
            })
        });
        self.pool.generalize(extended);
        self.generalize_constructor(&constructor);
        let binder = self.binder(constructor.name, constructor.span);
        (ExtensionDecl { extended, constructor, private }, binder, slot)
    }

    fn rebound(
        &mut self,
        name: ast::Name,
        old: &ast::LongName,
        extended: TypeId,
        private: bool,
    ) -> (ConstructorDecl, Option<Slot>) {
        let blank =
            ConstructorDecl { name: name.text, arguments: Vec::new(), inline: None, result: None, span: name.span };
        let unknown = self.pool.var();
        let (path, extension) = match self.find_constructor(old, unknown) {
            Some(FoundConstructor::Extension(path, extension)) => (path, extension),
            Some(FoundConstructor::Variant(..)) => {
                self.error(old.span, format!("`{}` is not an exception or an extension constructor", old.ident));
                return (blank, None);
            }
            None => return (blank, None),
        };
        if extension.private && !private {
            self.error(old.span, format!("the constructor `{}` is private", old.ident));
        }
        let mut copies = Copies::default();
        let old_extended = self.pool.copy(extension.extended, &mut copies);
        self.expect_as("constructor", old.span, old_extended, Expected::bare(extended));
        let mut constructor = ConstructorDecl { name: name.text, span: name.span, ..extension.constructor.clone() };
        if constructor.result.is_none() {
            constructor.arguments = self.pool.copy_all(&constructor.arguments, &mut copies);
            if let Some(inline) = constructor.inline.as_mut().map(Rc::make_mut)
                && let Definition::Record(_, fields) = &mut inline.definition
            {
                inline.parameters = self.pool.copy_all(&inline.parameters, &mut copies);
                for field in fields {
                    field.universals = self.pool.copy_all(&field.universals, &mut copies);
                    field.ty = self.pool.copy(field.ty, &mut copies);
                }
            }
        }
        (constructor, Some(self.slot(path)))
    }
}
