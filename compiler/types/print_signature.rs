//! Signatures and their items as source text.

use super::print::Precedence;
use super::print_names::Declared;
use super::*;
use crate::source::Symbol;

fn value_name(name: Symbol) -> String {
    let text = name.as_str();
    let is_word = text.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '\'');
    let is_infix = matches!(text, "mod" | "land" | "lor" | "lxor" | "lsl" | "lsr" | "asr" | "or");
    if is_word && !is_infix && !matches!(text, "true" | "false") && crate::syntax::is_keyword(text) {
        return format!("\\#{text}");
    }
    if is_word && !is_infix || matches!(text, "()" | "[]") { text.into() } else { format!("( {text} )") }
}

/// `first`, the lines indented, and `end`: on one line if they fit.
fn block(first: &str, lines: &[String]) -> String {
    if lines.iter().map(|line| line.len() + 1).sum::<usize>() < 50 && lines.iter().all(|line| !line.contains('\n')) {
        return lines.iter().fold(first.to_string(), |text, line| format!("{text} {line}")) + " end";
    }
    lines.iter().fold(first.to_string(), |text, line| format!("{text}\n  {}", line.replace('\n', "\n  "))) + "\nend"
}

impl Printer<'_> {
    pub fn items(&mut self, items: &[SignatureItem]) -> Vec<String> {
        let (mut lines, in_scope, taken) = (Vec::new(), self.homes.in_scope.len(), self.homes.taken.len());
        for (index, item) in items.iter().enumerate() {
            if let Some(declared) = Declared::of(&item.entry) {
                self.homes.declare(self.pool.name(item.id), declared);
            }
            let is_implied = |before: &SignatureItem| {
                matches!(before.entry, Entry::ObjectClass(_) | Entry::ClassType(_))
                    && self.pool.name(before.id) == self.pool.name(item.id)
            };
            if item.entry.is_member() || items[..index].last().is_some_and(is_implied) {
                continue;
            }
            let name = (item.entry.namespace(), self.pool.name(item.id));
            self.homes.taken.extend((name.0 == Namespace::Type).then_some(name));
            let text = self.item(name.1, &item.entry);
            self.homes.taken.extend((name.0 == Namespace::Module).then_some(name));
            lines.push(match text.split_once(' ') {
                Some((_, rest)) if item.continues => format!("and {rest}"),
                Some(("class", rest)) if item.recursive => {
                    format!("and {}", rest.strip_prefix("type ").unwrap_or(rest))
                }
                Some(("module", rest)) if item.recursive => format!("module rec {rest}"),
                _ => text,
            });
        }
        self.homes.in_scope.truncate(in_scope);
        self.homes.taken.truncate(taken);
        lines
    }

    pub fn item(&mut self, name: Symbol, entry: &Entry) -> String {
        self.complete = true;
        let is_declaration = self.is_declaration || !matches!(entry, Entry::Value(_) | Entry::Module(_));
        self.declaring(is_declaration, |printer| printer.entry(name, entry))
    }

    fn declaring(&mut self, is_declaration: bool, print: impl FnOnce(&mut Self) -> String) -> String {
        let outer = std::mem::replace(&mut self.is_declaration, is_declaration);
        let text = print(self);
        self.is_declaration = outer;
        text
    }

    fn entry(&mut self, name: Symbol, entry: &Entry) -> String {
        match entry {
            Entry::Value(value) => self.value(name, value, 0),
            Entry::Type(declaration) => self.type_declaration(name, declaration),
            Entry::Extension(extension) => {
                let constructor = &extension.constructor;
                let types: Vec<_> =
                    [extension.extended].into_iter().chain(constructor.parts()).chain(constructor.result).collect();
                self.prepare(&types);
                if self.pool.is(extension.extended, self.pool.predefined.exn) {
                    return format!("exception {}", self.constructor(constructor));
                }
                let private = if extension.private { "private " } else { "" };
                format!("type {} += {private}{}", self.ty(extension.extended), self.constructor(constructor))
            }
            Entry::Module(ModuleType::Alias(path)) => format!("module {name} = {}", self.path(*path)),
            Entry::Module(module) => {
                self.homes.within.push(name);
                let text = self.module(module);
                self.homes.within.pop();
                format!("module {name} : {text}")
            }
            Entry::ObjectClass(class) => self.object_class("class", name, ":", class),
            Entry::ClassType(class) => self.object_class("class type", name, "=", class),
            Entry::ModuleType(None) => format!("module type {name}"),
            Entry::ModuleType(Some(module)) => format!("module type {name} = {}", self.module(module)),
            Entry::Class(class) => {
                self.prepare(&class.parameters);
                let mut head = format!(
                    "class {}{}",
                    self.prefixed(name.to_string(), &class.parameters),
                    self.context(&class.superclasses)
                );
                for (index, sides) in class.dependencies.iter().enumerate() {
                    let [from, to] = [&sides.0, &sides.1].map(|side| {
                        side.iter().map(|index| self.ty(class.parameters[*index])).collect::<Vec<_>>().join(" ")
                    });
                    head += if index == 0 && class.superclasses.is_empty() { " when " } else { ", " };
                    head += &format!("{from} -> {to}");
                }
                let methods: Vec<_> = class.methods.iter().map(|(name, method)| self.value(*name, method, 1)).collect();
                block(&format!("{head} = sig"), &methods)
            }
            Entry::Effect(effect) => {
                self.prepare(&effect.parameters);
                let head = self.prefixed(name.to_string(), &effect.parameters);
                let operation = |(name, operation): &(Symbol, Value)| {
                    let mut operation = operation.clone();
                    if let Node::Arrow(label, parameter, _, result) = self.pool.node(operation.ty) {
                        operation.ty = self.pool.arrow(label, parameter, PURE, result);
                    }
                    self.value(*name, &operation, 0)
                };
                let operations: Vec<_> = effect.operations.iter().map(operation).collect();
                block(&format!("effect {head} = sig"), &operations)
            }
        }
    }

    fn object_class(&mut self, keyword: &str, name: Symbol, sign: &str, declaration: &ObjectClassDecl) -> String {
        let class = &declaration.class;
        let (mut arrows, mut rest) = (Vec::new(), class.ty);
        while let Node::Arrow(label, parameter, row, result) = self.pool.node(rest) {
            arrows.push(self.pool.arrow(label, parameter, row, ERROR));
            rest = result;
        }
        let members =
            class.variables.values().map(|variable| variable.ty).chain(class.methods.values().map(|method| method.ty));
        let types: Vec<_> = declaration.parameters.iter().chain(&arrows).copied().chain(members).collect();
        let this = self.prepare_class(&types, class.self_type);
        let word = |holds: bool, word: &'static str| if holds { word } else { "" };
        let (mut lines, mut parameters) = (Vec::new(), Vec::new());
        for parameter in &declaration.parameters {
            let shown = if self.pool.is_var(*parameter) { *parameter } else { self.pool.generic_var() };
            parameters.push(self.ty(shown));
            if shown != *parameter {
                lines.push(format!("constraint {} = {}", self.ty(shown), self.ty(*parameter)));
            }
        }
        let parameters = if parameters.is_empty() { String::new() } else { format!("[{}] ", parameters.join(", ")) };
        let arrows: String = arrows.into_iter().map(|arrow| self.ty(arrow).trim_end_matches('_').to_string()).collect();
        for (name, variable) in &class.variables {
            lines.push(format!(
                "val {}{}{name} : {}",
                word(variable.mutable, "mutable "),
                word(variable.is_virtual, "virtual "),
                self.ty(variable.ty)
            ));
        }
        for (name, method) in &class.methods {
            lines.push(format!(
                "method {}{}{name} : {}",
                word(method.private, "private "),
                word(method.is_virtual, "virtual "),
                self.ty(method.ty)
            ));
        }
        let (is_virtual, this) =
            (word(declaration.is_virtual, "virtual "), this.map_or(String::new(), |this| format!(" ({this})")));
        block(&format!("{keyword} {is_virtual}{parameters}{name} {sign} {arrows}object{this}"), &lines)
    }

    /// The first `implied` predicates are left out.
    fn value(&mut self, name: Symbol, value: &Value, implied: usize) -> String {
        let classes =
            value.predicates.iter().filter(|predicate| matches!(predicate.requirement, Requirement::Class(_)));
        let arguments = classes.flat_map(|predicate| predicate.arguments.iter().copied());
        self.prepare(&[value.ty].into_iter().chain(arguments).collect::<Vec<_>>());
        if matches!(value.kind, ValueKind::Method(..) | ValueKind::Operation(..)) {
            let rows: Vec<_> = self.pool.row_variables(&[value.ty]).into_iter().collect();
            self.mention(&rows);
        }
        let ty = match &value.kind {
            ValueKind::Primitive(primitive)
                if primitive.parameters.iter().chain([&primitive.result]).any(|kind| *kind != NativeKind::Value) =>
            {
                self.native_type(value.ty, primitive)
            }
            _ => self.ty(value.ty),
        };
        let text = format!("{} : {}{}", value_name(name), ty, self.context(&value.predicates[implied..]));
        let ValueKind::Primitive(primitive) = &value.kind else { return format!("val {text}") };
        let (name, native) = (primitive.name, primitive.native_name);
        let second = if native == name { String::new() } else { format!(" \"{native}\"") };
        format!("external {text} = \"{name}\"{second}{}", if primitive.noalloc { " [@@noalloc]" } else { "" })
    }

    /// The type of an `external`, with the way in which each part reaches C.
    fn native_type(&mut self, mut ty: TypeId, primitive: &Primitive) -> String {
        let mut text = String::new();
        for (index, kind) in primitive.parameters.iter().chain([&primitive.result]).enumerate() {
            let (label, part, arrow) = match self.pool.node(ty) {
                Node::Arrow(label, parameter, _, result) if index < primitive.parameters.len() => {
                    ty = result;
                    match (label, self.pool.node(parameter)) {
                        (Label::Labelled(name), _) => (format!("{name}:"), parameter, " -> "),
                        (Label::Optional(name), Node::Constr(_, [inner])) => (format!("?{name}:"), *inner, " -> "),
                        _ => (String::new(), parameter, " -> "),
                    }
                }
                _ => (String::new(), ty, ""),
            };
            let part = self.part(part, Precedence::Tuple);
            text += &match kind {
                NativeKind::Value => format!("{label}{part}{arrow}"),
                NativeKind::Untagged => format!("{label}({part} [@untagged]){arrow}"),
                _ => format!("{label}({part} [@unboxed]){arrow}"),
            };
        }
        text
    }

    /// A value's type and constraints. Its variables are named as they are in the type `around`.
    pub fn scheme(&mut self, value: &Value, around: Option<TypeId>) -> String {
        let own = [vec![value.ty], constrained_types(&value.predicates)].concat();
        let variables = self.pool.variables(around.as_slice());
        let around = around.filter(|_| self.pool.variables(&own).iter().any(|own| variables.contains(own)));
        self.prepare(&own);
        around.map(|around| self.ty(around));
        format!("{}{}", self.ty(value.ty), self.context(&value.predicates))
    }

    pub fn named_scheme(&mut self, name: Symbol, value: &Value, around: Option<TypeId>) -> String {
        format!("{} : {}", value_name(name), self.scheme(value, around))
    }

    /// The constructor or the field at an index of the type at `path`, with its type.
    pub fn type_part(&mut self, path: PathId, owner: &TypeDecl, index: usize) -> Option<String> {
        let whole = self.pool.constr(path, owner.parameters.clone());
        match &owner.definition {
            Definition::Variant(_, constructors) => {
                let constructor = constructors.get(index)?;
                let result = constructor.result.unwrap_or(whole);
                self.prepare(&constructor.parts().chain([result]).collect::<Vec<_>>());
                Some(self.constructor(&ConstructorDecl { result: Some(result), ..constructor.clone() }))
            }
            Definition::Record(_, fields) => {
                self.prepare(&[whole, fields.get(index)?.ty]);
                self.ty(whole);
                Some(self.fields(&fields[index..=index]).strip_prefix("{ ")?.strip_suffix("; }")?.into())
            }
            Definition::Abstract | Definition::Open => None,
        }
    }

    fn fields(&mut self, fields: &[FieldDecl]) -> String {
        let field = |field: &FieldDecl| {
            let universals: Vec<_> = field.universals.iter().map(|variable| self.ty(*variable)).collect();
            let prefix = if universals.is_empty() { String::new() } else { universals.join(" ") + ". " };
            format!("{}{} : {prefix}{}; ", if field.mutable { "mutable " } else { "" }, field.name, self.ty(field.ty))
        };
        format!("{{ {}}}", fields.iter().map(field).collect::<String>())
    }

    /// A type where braces alone would declare a record.
    fn anonymous(&mut self, ty: TypeId, precedence: Precedence) -> String {
        let text = self.part(ty, precedence);
        if matches!(self.pool.node(ty), Node::Record(row) if !row.open) { format!("({text})") } else { text }
    }

    fn constructor(&mut self, constructor: &ConstructorDecl) -> String {
        let arguments = match constructor.inline {
            Some(_) => self.fields(constructor.inline_fields()),
            None if let [only] = constructor.arguments[..] => self.anonymous(only, Precedence::Atom),
            None => {
                constructor.arguments.iter().map(|ty| self.part(*ty, Precedence::Atom)).collect::<Vec<_>>().join(" * ")
            }
        };
        let name = value_name(constructor.name);
        match (constructor.result, arguments.is_empty()) {
            (None, true) => name,
            (None, false) => format!("{name} of {arguments}"),
            (Some(result), true) => format!("{name} : {}", self.part(result, Precedence::Atom)),
            (Some(result), false) => format!("{name} : {arguments} -> {}", self.part(result, Precedence::Atom)),
        }
    }

    fn type_declaration(&mut self, name: Symbol, declaration: &TypeDecl) -> String {
        let mut types = declaration.parameters.clone();
        types.extend(declaration.manifest);
        match &declaration.definition {
            Definition::Record(_, fields) => types.extend(fields.iter().map(|field| field.ty)),
            Definition::Variant(_, constructors) => {
                types.extend(constructors.iter().filter(|c| c.result.is_none()).flat_map(ConstructorDecl::parts));
            }
            Definition::Abstract | Definition::Open => {}
        }
        let whole = self.pool.tuple(types);
        self.prepare(&[whole]);
        self.mention(&declaration.parameters);
        let states_variance = declaration.is_abstract() && declaration.abbreviation().is_none();
        let mut constraints = String::new();
        let mut parameters = Vec::new();
        for (parameter, variance) in declaration.parameters.iter().zip(&declaration.variances) {
            let sign = match (states_variance, variance.positive, variance.negative) {
                (true, true, false) => "+",
                (true, false, true) => "-",
                _ => "",
            };
            let is_repeated = declaration.parameters[..parameters.len()]
                .iter()
                .any(|other| self.pool.find(*other) == self.pool.find(*parameter));
            let shown = if self.pool.is_var(*parameter) && !is_repeated {
                self.ty(*parameter)
            } else {
                let stand_in = self.pool.generic_var();
                let name = self.ty(stand_in);
                constraints += &format!(" constraint {name} = {}", self.ty(*parameter));
                name
            };
            parameters.push(format!("{sign}{}{shown}", if states_variance && variance.injective { "!" } else { "" }));
        }
        let mut text = match &parameters[..] {
            [] => format!("type {name}"),
            [only] => format!("type {only} {name}"),
            _ => format!("type ({}) {name}", parameters.join(", ")),
        };
        let private = if declaration.private { "private " } else { "" };
        if let Some(manifest) = declaration.manifest {
            text += &format!(
                " = {}{}",
                if declaration.is_abstract() { private } else { "" },
                self.anonymous(manifest, Precedence::Alias)
            );
        }
        match &declaration.definition {
            Definition::Abstract => {}
            Definition::Open => text += &format!(" = {private}.."),
            Definition::Record(_, fields) => text += &format!(" = {private}{}", self.fields(fields)),
            Definition::Variant(_, constructors) => {
                let constructor = |constructor: &ConstructorDecl| {
                    if let Some(result) = constructor.result {
                        let whole = self.pool.tuple(constructor.parts().chain([result]).collect());
                        self.prepare(&[whole]);
                    }
                    self.constructor(constructor)
                };
                let constructors: Vec<_> = constructors.iter().map(constructor).collect();
                text += &match constructors.iter().map(|constructor| constructor.len() + 3).sum::<usize>() {
                    0 => format!(" = {private}|"),
                    1..70 => format!(" = {private}{}", constructors.join(" | ")),
                    _ => format!(
                        " ={}\n  | {}",
                        if declaration.private { " private" } else { "" },
                        constructors.join("\n  | ")
                    ),
                };
            }
        }
        text + &constraints + if declaration.is_unboxed() { " [@@unboxed]" } else { "" }
    }

    pub fn module(&mut self, module: &ModuleType) -> String {
        match module {
            ModuleType::Named(path) => self.path(*path),
            ModuleType::Alias(path) => format!("(module {})", self.path(*path)),
            ModuleType::Error => "_".into(),
            ModuleType::Signature(signature) => match signature.shown_as {
                Some(path) if !self.names_effect(module) => self.path(path),
                _ => block("sig", &self.items(&signature.items)),
            },
            ModuleType::Functor(functor) => {
                let parameter = match &functor.parameter {
                    Some((id, module)) => {
                        format!("{} : {}", self.pool.name(*id), self.declaring(true, |printer| printer.module(module)))
                    }
                    None => String::new(),
                };
                format!("functor ({parameter}) -> {}", self.module(&functor.result))
            }
        }
    }

    fn names_effect(&mut self, module: &ModuleType) -> bool {
        let mut found = false;
        self.pool.for_values(module, &mut |pool, _, value| {
            pool.walk(&[value.ty], |_, node| {
                found |= matches!(node, Node::Effect(..));
                !found
            });
        });
        found
    }
}
