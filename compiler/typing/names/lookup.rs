//! From names to what they stand for. A lookup that fails has reported why.

use crate::types::ExtensionDecl;
use crate::typing::errors::hint::suggest;
use crate::typing::modules::include::Mode;
use crate::typing::prelude::*;
use ast::LongIdent;

pub fn noun(namespace: Namespace) -> &'static str {
    match namespace {
        Namespace::Value => "value",
        Namespace::Type => "type",
        Namespace::Constructor => "constructor",
        Namespace::Field => "record field",
        Namespace::Module => "module",
        Namespace::ModuleType => "module type",
        Namespace::Class | Namespace::ObjectClass => "class",
        Namespace::ClassType => "class type",
        Namespace::Effect => "effect",
    }
}

pub enum FoundConstructor {
    Variant(PathId, Rc<TypeDecl>, usize),
    Extension(PathId, Rc<ExtensionDecl>),
}

/// A constructor's types, with new variables.
pub struct ConstructorInstance {
    pub arguments: Vec<TypeId>,
    pub result: TypeId,
    /// The variables of the arguments that the result does not mention.
    pub existentials: Vec<(TypeId, Option<Symbol>)>,
}

impl FoundConstructor {
    pub fn declaration(&self) -> &ConstructorDecl {
        match self {
            FoundConstructor::Extension(_, extension) => &extension.constructor,
            FoundConstructor::Variant(_, declaration, index) => match &declaration.definition {
                Definition::Variant(_, constructors) => &constructors[*index],
                _ => unreachable!("a constructor belongs to a variant"),
            },
        }
    }

    pub fn is_private(&self) -> bool {
        match self {
            FoundConstructor::Variant(_, declaration, _) => declaration.private,
            FoundConstructor::Extension(_, extension) => extension.private,
        }
    }
}

impl Typer {
    /// All that the name may stand for, the innermost first. `None` if its module is faulty.
    pub fn candidates(&mut self, namespace: Namespace, name: &LongIdent, span: Span) -> Option<Vec<Member>> {
        self.sight_name(namespace, name, span);
        let wanted = if matches!(namespace, Namespace::Constructor | Namespace::Field) { usize::MAX } else { 1 };
        match name {
            LongIdent::Ident(name) => Some(self.scope.lookup(namespace, *name).take(wanted).collect()),
            LongIdent::Dot(prefix, name) => {
                let module = self.find_module(prefix, span)?;
                let Some(components) = self.pool.components(module) else {
                    self.not_a_structure(&ModuleType::Alias(module), span);
                    return None;
                };
                let members = components.lookup(namespace, *name).take(wanted).collect();
                Some(members)
            }
            LongIdent::Apply(..) => Some(Vec::new()),
        }
    }

    pub fn find(&mut self, namespace: Namespace, name: &ast::LongName) -> Option<PathId> {
        let found = self.candidates(namespace, &name.ident, name.span)?.first().map(|member| member.path);
        match found {
            Some(path) => self.note_use(namespace, &name.ident, name.span, path, 0),
            None => self.unbound(namespace, &name.ident, name.span),
        }
        found
    }

    pub fn find_module(&mut self, name: &LongIdent, span: Span) -> Option<PathId> {
        if let LongIdent::Apply(functor, argument) = name {
            let (functor, argument) = (self.find_module(functor, span)?, self.find_module(argument, span)?);
            match &self.pool.scrape(&ModuleType::Alias(functor)) {
                ModuleType::Functor(signature) if let Some((_, parameter)) = &signature.parameter => {
                    self.include(&ModuleType::Alias(argument), parameter, Mode::Exact, span);
                    let applied = self.pool.intern(Path::Apply(functor, argument));
                    return matches!(self.without_cycles(ModuleType::Alias(applied), span), ModuleType::Alias(_))
                        .then_some(applied);
                }
                ModuleType::Error => {}
                _ => self.error(span, format!("`{name}` applies a module that is not an applicative functor")),
            }
            return None;
        }
        let member = self.candidates(Namespace::Module, name, span)?.first().map(|member| member.path);
        let unit = match name {
            _ if member.is_some() => member,
            LongIdent::Ident(name) => self.library.get(&crate::typing::library_name(*name)).copied(),
            LongIdent::Dot(prefix, name) => {
                let prefix = self.find_module(prefix, span)?;
                self.library.get(name).copied().filter(|_| self.includes_stdlib(prefix))
            }
            LongIdent::Apply(..) => None,
        };
        match unit {
            Some(path) => self.note_use(Namespace::Module, name, span, path, 0),
            None => self.unbound(Namespace::Module, name, span),
        }
        unit
    }

    pub fn find_module_quietly(&mut self, name: &ast::LongName) -> Option<PathId> {
        let reported = self.diagnostics.len();
        let module = self.find_module(&name.ident, name.span);
        self.diagnostics.truncate(reported);
        module
    }

    pub fn unbound(&mut self, namespace: Namespace, name: &LongIdent, span: Span) {
        if let Some(refusal) = self.refusal(name, span) {
            return self.diagnostics.push(refusal);
        }
        if self.may_be_generated(name, span) {
            self.damage.is_spoilt = true;
            return;
        }
        let last = name.last();
        let mut names = Vec::new();
        match name {
            LongIdent::Dot(prefix, _) => {
                let components = self.find_module(prefix, span).and_then(|module| self.pool.components(module));
                let members = components.iter().flat_map(|components| &components.members);
                names.extend(members.filter(|member| member.namespace == namespace).map(|member| member.name));
            }
            _ if self.scope.gaps > 0 => return,
            _ if self.diagnostics.len() > 100 => {}
            _ => names.extend(self.scope.names(namespace)),
        }
        if namespace == Namespace::Module {
            names.extend(self.library.keys());
        }
        let mut error = Diagnostic::error(format!("unbound {} `{name}`", noun(namespace))).at(span, "");
        if let (Namespace::Value, LongIdent::Ident(text)) = (namespace, name) {
            let error = self.unbound_value(error, ast::Name { text: *text, span }, names);
            return self.diagnostics.extend(error);
        }
        suggest(&mut error, last, names);
        // A module that is simply not there is one fault, however often it is named.
        let is_said = || self.diagnostics.iter().any(|earlier| earlier.message == error.message);
        if namespace != Namespace::Module || !error.notes.is_empty() || !is_said() {
            self.diagnostics.push(error);
        }
    }

    pub fn not_a_structure(&mut self, module: &ModuleType, span: Span) {
        match self.pool.scrape(module) {
            ModuleType::Error => {
                if let Some(message) = self.unfound_interface(module) {
                    self.error(span, message);
                }
            }
            ModuleType::Functor(_) => self.error(span, "this module is a functor: apply it to get at its components"),
            _ => self.error(span, "this module has an abstract type, so it has no components"),
        }
    }

    fn constructor_at(&mut self, member: Member) -> Option<FoundConstructor> {
        match self.pool.entry(member.path)? {
            Entry::Extension(extension) => Some(FoundConstructor::Extension(member.path, extension)),
            Entry::Type(declaration) if matches!(declaration.definition, Definition::Variant(..)) => {
                Some(FoundConstructor::Variant(member.path, declaration, member.index as usize))
            }
            _ => None,
        }
    }

    /// The constructor of the expected type if that is known, or else the last of that name.
    pub fn find_constructor(&mut self, name: &ast::LongName, expected: TypeId) -> Option<FoundConstructor> {
        self.sight_expected(name.ident.last(), expected, false);
        self.choose_constructor(name, expected).inspect(|found| self.note_constructor(name, found))
    }

    fn choose_constructor(&mut self, name: &ast::LongName, expected: TypeId) -> Option<FoundConstructor> {
        let candidates = self.candidates(Namespace::Constructor, &name.ident, name.span)?;
        if let Some((path, declaration)) = self.pool.concrete(expected) {
            for candidate in &candidates {
                let found = self.constructor_at(*candidate)?;
                let owner = match &found {
                    FoundConstructor::Variant(owner, ..) => Some(*owner),
                    FoundConstructor::Extension(_, extension) => {
                        self.pool.concrete(extension.extended).map(|found| found.0)
                    }
                };
                if owner.is_some_and(|owner| self.pool.same_type(owner, path)) {
                    return Some(found);
                }
            }
            if let (Definition::Variant(_, constructors), LongIdent::Ident(text)) =
                (&declaration.definition, &name.ident)
            {
                if let Some(index) = constructors.iter().position(|constructor| constructor.name == *text) {
                    return Some(FoundConstructor::Variant(path, declaration, index));
                }
                if candidates.is_empty() && self.scope.gaps == 0 {
                    let message = format!("the type `{}` has no constructor `{text}`", self.show(expected));
                    let mut error = Diagnostic::error(message).at(name.span, "");
                    suggest(&mut error, *text, constructors.iter().map(|constructor| constructor.name));
                    self.diagnostics.push(error);
                    return None;
                }
            }
        }
        if candidates.is_empty() && self.pool.find(expected) != ERROR {
            self.unbound(Namespace::Constructor, &name.ident, name.span);
        }
        self.constructor_at(*candidates.first()?)
    }

    pub fn instantiate_constructor(&mut self, found: &FoundConstructor) -> ConstructorInstance {
        let declaration = found.declaration();
        let mut copies = Copies::default();
        let (inline, result) = match found {
            FoundConstructor::Extension(path, extension) => {
                (Path::Inline(*path, 0), self.pool.copy(declaration.result.unwrap_or(extension.extended), &mut copies))
            }
            FoundConstructor::Variant(path, owner, index) => {
                let result =
                    declaration.result.map(|result| self.pool.copy(result, &mut copies)).unwrap_or_else(|| {
                        let arguments = self.pool.copy_all(&owner.parameters, &mut copies);
                        self.pool.constr(*path, arguments)
                    });
                (Path::Inline(*path, *index as u32), result)
            }
        };
        self.pool.expect_instances(result);
        let mut existentials = Vec::new();
        if declaration.result.is_some() {
            let inline_parameters = declaration.inline.iter().flat_map(|inline| &inline.parameters);
            let parts: Vec<_> = declaration.arguments.iter().chain(inline_parameters).copied().collect();
            existentials = self.pool.variables(&parts);
            existentials.retain(|variable| !copies.contains_key(variable) && self.pool.level_of(*variable) == GENERIC);
        }
        let mut arguments = self.pool.copy_all(&declaration.arguments, &mut copies);
        if let Some(record) = &declaration.inline {
            let (path, parameters) = (self.pool.intern(inline), self.pool.copy_all(&record.parameters, &mut copies));
            arguments.push(self.pool.constr(path, parameters));
        }
        let name = |variable| if let Node::Var(name) = self.pool.node(variable) { name } else { None };
        let existentials =
            existentials.into_iter().filter_map(|variable| Some((*copies.get(&variable)?, name(variable))));
        ConstructorInstance { arguments, result, existentials: existentials.collect() }
    }

    pub fn constructor_tree(&mut self, found: &FoundConstructor) -> Constructor {
        match found {
            FoundConstructor::Variant(_, owner, index) if let Definition::Variant(layout, all) = &owner.definition => {
                if self.declares_format(all) {
                    return Constructor::Variant(
                        Rc::new(VariantLayout { is_format: true, ..VariantLayout::new(all, false) }),
                        0,
                    );
                }
                Constructor::Variant(layout.clone(), *index)
            }
            FoundConstructor::Variant(path, ..) | FoundConstructor::Extension(path, _) => {
                let declaration = found.declaration();
                let (arity, inline) = (declaration.arity(), declaration.inline.is_some());
                Constructor::Extension { name: declaration.name, slot: self.slot(*path), arity, inline }
            }
        }
    }

    /// A constructor of the predefined `list` or `option`.
    pub fn predefined_constructor(&mut self, path: PathId, index: usize) -> Constructor {
        let found = FoundConstructor::Variant(path, self.pool.type_decl(path), index);
        self.constructor_tree(&found)
    }

    pub fn arity_error(&mut self, found: &FoundConstructor, given: usize, span: Span) {
        let declaration = found.declaration();
        let count = |count| match count {
            0 => "no argument".to_string(),
            1 => "1 argument".to_string(),
            _ => format!("{count} arguments"),
        };
        let message = format!(
            "the constructor `{}` takes {}, but is given {}",
            declaration.name,
            count(declaration.arity()),
            count(given)
        );
        self.report(Diagnostic::error(message).at(span, "").at(declaration.span, "it is declared here"));
    }
}
