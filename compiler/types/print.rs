//! Types as source text.
//!
//! An effect row shows only if it names an effect or shares its variable with one that does, so a program without
//! checked effects never sees one.

use super::print_names::{Declared, Homes};
use super::*;
use crate::source::deeper;
use rustc_hash::{FxHashMap, FxHashSet};

/// A type in a message is cut short after this many nodes.
const MAX_NODES_SHOWN: usize = 400;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Precedence {
    Alias,
    Arrow,
    Tuple,
    Atom,
}

/// Gives a variable one name in all the types that it prints.
pub struct Printer<'a> {
    pub(super) pool: &'a mut Pool,
    names: FxHashMap<TypeId, String>,
    taken: FxHashSet<String>,
    /// Rows that are reached twice, and so are written with `as`.
    aliased: FxHashSet<TypeId>,
    written: FxHashSet<TypeId>,
    shown_rows: FxHashSet<TypeId>,
    row_uses: FxHashMap<TypeId, u32>,
    paths: FxHashMap<String, Vec<PathId>>,
    budget: usize,
    /// For a signature: nothing is cut short, and variables that are not generic are marked as weak.
    pub(super) complete: bool,
    weak: FxHashMap<TypeId, usize>,
    /// Shows closed empty rows too, for a message about them.
    pub all_rows: bool,
    /// A plain arrow here would not stand for a row variable that was written, as it does in the `val` of a module.
    pub(super) is_declaration: bool,
    pub(super) homes: Homes,
}

impl<'a> Printer<'a> {
    /// `types` are all those that will be printed together.
    pub fn new(pool: &'a mut Pool, types: &[TypeId]) -> Printer<'a> {
        let mut printer = Printer {
            pool,
            names: FxHashMap::default(),
            taken: FxHashSet::default(),
            aliased: FxHashSet::default(),
            written: FxHashSet::default(),
            shown_rows: FxHashSet::default(),
            row_uses: FxHashMap::default(),
            paths: FxHashMap::default(),
            budget: 0,
            complete: false,
            weak: FxHashMap::default(),
            all_rows: false,
            is_declaration: false,
            homes: Homes::default(),
        };
        printer.prepare(types);
        printer
    }

    /// Starts afresh for these types.
    pub(super) fn prepare(&mut self, types: &[TypeId]) {
        self.names.clear();
        self.taken.clear();
        self.aliased.clear();
        self.written.clear();
        self.shown_rows.clear();
        self.row_uses.clear();
        for ty in types {
            self.budget = if self.complete { MAX_TYPE_SIZE } else { MAX_NODES_SHOWN * 2 };
            self.survey(*ty, &mut FxHashSet::default(), &mut Vec::new());
        }
    }

    fn survey(&mut self, ty: TypeId, seen: &mut FxHashSet<TypeId>, inside: &mut Vec<TypeId>) {
        let ty = self.pool.find(ty);
        if self.budget == 0 {
            return;
        }
        self.budget -= 1;
        let own = self.pool.node(ty);
        let node = match own {
            Node::Rigid(Rigid { bound: Some(bound), .. }) | Node::Quantified(bound) => *bound,
            _ => own,
        };
        match node {
            Node::Var(Some(name)) | Node::Rigid(&Rigid { name: Some(name), kind: RigidKind::Universal, .. })
                if !self.names.contains_key(&ty) && !self.is_weak(ty) && self.taken.insert(name.to_string()) =>
            {
                self.names.insert(ty, format!("'{name}"));
            }
            node if self.pool.may_close_cycle(ty, node) => {
                if inside.contains(&ty) || node.is_flexible() && !seen.insert(ty) {
                    self.aliased.insert(ty);
                    return;
                }
                inside.push(ty);
                deeper(|| node.for_children(|child| self.survey(child, seen, inside)));
                inside.pop();
                return;
            }
            Node::Arrow(_, _, row, _) => {
                let (effects, tail) = self.pool.effects(row);
                *self.row_uses.entry(tail).or_default() += 1;
                if self.is_declaration && matches!(self.pool.node(tail), Node::Var(Some(_))) {
                    self.mention(&[tail]);
                }
                if !effects.is_empty()
                    || matches!(self.pool.node(tail), Node::Var(Some(_)) | Node::Rigid(_)) && !self.complete
                {
                    self.shown_rows.insert(tail);
                }
            }
            Node::Constr(_, arguments) => {
                for argument in arguments {
                    let (effects, tail) = self.pool.effects(*argument);
                    if matches!(self.pool.node(tail), Node::Var(_) | Node::Rigid(_)) {
                        *self.row_uses.entry(tail).or_default() +=
                            if effects.is_empty() || !self.complete { 1 } else { 2 };
                        self.shown_rows.insert(tail);
                    }
                }
            }
            _ => {}
        }
        deeper(|| node.for_children(|child| self.survey(child, seen, inside)));
    }

    /// For a type that may not be among those given, such as the part at which two of them clash.
    fn survey_cycles(&mut self, ty: TypeId) {
        let kept = (self.budget, self.row_uses.clone(), self.shown_rows.clone());
        self.survey(ty, &mut FxHashSet::default(), &mut Vec::new());
        (self.budget, self.row_uses, self.shown_rows) = kept;
    }

    /// Declares that these variables are written out elsewhere, so that rows that end in them show.
    pub(super) fn mention(&mut self, variables: &[TypeId]) {
        for variable in variables {
            let variable = self.pool.find(*variable);
            self.shown_rows.insert(variable);
            *self.row_uses.entry(variable).or_default() += 1;
        }
    }

    fn is_weak(&self, ty: TypeId) -> bool {
        self.complete && self.pool.node(ty).is_flexible() && self.pool.level_of(ty) != GENERIC
    }

    fn variable(&mut self, ty: TypeId) -> String {
        if self.is_weak(ty) {
            let next = self.weak.len() + 1;
            return format!("'_weak{}", self.weak.entry(ty).or_insert(next));
        }
        self.fresh_name(ty, 0)
    }

    fn fresh_name(&mut self, ty: TypeId, first: usize) -> String {
        if let Some(name) = self.names.get(&ty) {
            return name.clone();
        }
        let spell = |index: usize| {
            let letter = char::from(b'a' + (index % 26) as u8);
            if index < 26 { letter.to_string() } else { format!("{letter}{}", index / 26) }
        };
        let start = if self.taken.len() > 26 { self.taken.len() } else { first };
        let name = (start..).map(spell).find(|name| !self.taken.contains(name)).unwrap_or_default();
        self.taken.insert(name.clone());
        self.names.insert(ty, format!("'{name}"));
        format!("'{name}")
    }

    /// Prepares for the types of a class, in which the type of self is shown only by a name. Gives that if they use it.
    pub(super) fn prepare_class(&mut self, types: &[TypeId], self_type: TypeId) -> Option<String> {
        let (self_type, whole) = (self.pool.find(self_type), self.pool.tuple(types.to_vec()));
        self.prepare(&[whole]);
        self.aliased.insert(self_type);
        self.written.insert(self_type);
        self.pool.occurs_in(self_type, types).then(|| self.variable(self_type))
    }

    pub fn path(&mut self, id: PathId) -> String {
        match self.pool.path(id) {
            Path::Ident(name)
                if self.homes.taken.contains(&(Namespace::Module, name)) && self.homes.in_stdlib.contains(&id) =>
            {
                format!("Stdlib.{name}")
            }
            Path::Ident(name) => name.to_string(),
            Path::Dot(parent, namespace, name) => match self.path(parent).as_str() {
                "Stdlib" if self.homes.taken.contains(&(namespace, name)) => format!("Stdlib.{name}"),
                "" | "Stdlib" => name.to_string(),
                parent => format!("{parent}.{name}"),
            },
            Path::Apply(functor, argument) => match self.path(functor).as_str() {
                "" => String::new(),
                functor => format!("{functor}({})", self.path(argument)),
            },
            Path::Inline(owner, index) => match &self.pool.type_decl(owner).definition {
                Definition::Variant(_, constructors) => {
                    format!("{}.{}", self.path(owner), constructors[index as usize].name)
                }
                _ => self.path(owner),
            },
        }
    }

    /// In a message, different types of one name are told apart as `t` and `t/2`.
    fn type_path(&mut self, id: PathId) -> String {
        let text = self.path(id);
        if self.complete {
            return text;
        }
        let known = self.paths.entry(text.clone()).or_default();
        let index = known.iter().position(|other| self.pool.same_type(*other, id)).unwrap_or_else(|| {
            known.push(id);
            known.len() - 1
        });
        if index == 0 { text } else { format!("{text}/{}", index + 1) }
    }

    pub fn ty(&mut self, ty: TypeId) -> String {
        self.part(ty, Precedence::Alias)
    }

    pub(super) fn part(&mut self, ty: TypeId, precedence: Precedence) -> String {
        self.budget = if self.complete { MAX_TYPE_SIZE } else { MAX_NODES_SHOWN };
        if !self.complete {
            self.written.clear();
            self.survey_cycles(ty);
        }
        self.at(ty, precedence)
    }

    fn list(&mut self, types: &[TypeId], precedence: Precedence, separator: &str) -> String {
        types.iter().map(|ty| self.at(*ty, precedence)).collect::<Vec<_>>().join(separator)
    }

    fn at(&mut self, ty: TypeId, precedence: Precedence) -> String {
        let ty = self.pool.find(ty);
        if self.budget == 0 {
            return "...".into();
        }
        self.budget -= 1;
        let (text, own) = if !self.aliased.contains(&ty) {
            deeper(|| self.node(ty, self.pool.node(ty)))
        } else if self.written.insert(ty) {
            let name = self.variable(ty);
            (format!("{} as {name}", self.node(ty, self.pool.node(ty)).0), Precedence::Alias)
        } else {
            (self.variable(ty), Precedence::Atom)
        };
        if own < precedence { format!("({text})") } else { text }
    }

    pub(super) fn applied(&mut self, arguments: &[TypeId], name: String) -> String {
        match arguments {
            [] => name,
            [only] if *only == HOLE => name,
            [only] => format!("{} {name}", self.at(*only, Precedence::Atom)),
            _ => format!("({}) {name}", self.list(arguments, Precedence::Alias, ", ")),
        }
    }

    fn node(&mut self, ty: TypeId, node: Node) -> (String, Precedence) {
        let text = match node {
            Node::Var(_) | Node::Link(_) => self.variable(ty),
            Node::Rigid(Rigid { bound: Some(bound), .. }) | Node::Quantified(bound) => return self.node(ty, *bound),
            Node::Poly(variables, body) => {
                let names: Vec<_> = variables.iter().map(|variable| self.variable(self.pool.find(*variable))).collect();
                return (format!("{}. {}", names.join(" "), self.at(body, Precedence::Alias)), Precedence::Alias);
            }
            Node::Object(row) => {
                let method = |method: &RowField| format!("{} : {}", method.name, self.at(method.ty, Precedence::Alias));
                let methods: Vec<_> = row.fields.iter().map(method).chain(row.open.then(|| "..".into())).collect();
                format!("< {} >", methods.join("; "))
            }
            Node::Rigid(Rigid { kind: RigidKind::Universal, .. }) => self.variable(ty),
            Node::Rigid(Rigid { name: Some(name), .. }) => name.to_string(),
            Node::Rigid(_) => self.variable(ty).replace('\'', "$"),
            Node::Arrow(label, parameter, row, result) => {
                let parameter = match (label, self.pool.node(parameter)) {
                    (Label::None, _) => self.at(parameter, Precedence::Tuple),
                    (Label::Labelled(name), _) => format!("{name}:{}", self.at(parameter, Precedence::Tuple)),
                    (Label::Optional(name), Node::Constr(_, [inner])) => {
                        format!("?{name}:{}", self.at(*inner, Precedence::Tuple))
                    }
                    (Label::Optional(name), _) => format!("?{name}:_"),
                };
                let arrow = self.row(row).map_or("->".into(), |row| format!("-{row}->"));
                return (format!("{parameter} {arrow} {}", self.at(result, Precedence::Arrow)), Precedence::Arrow);
            }
            Node::Tuple(parts) => return (self.list(parts, Precedence::Atom, " * "), Precedence::Tuple),
            Node::Constr(path, arguments) => {
                let name = self.type_path(path);
                self.applied(arguments, name)
            }
            Node::Apply(function, argument) => match self.pool.expand_globally(ty) {
                Some(expansion) => self.at(expansion, Precedence::Atom),
                None => format!("{} {}", self.at(argument, Precedence::Atom), self.at(function, Precedence::Atom)),
            },
            Node::Variant(row) => self.variant(row),
            Node::Record(row) => {
                let field = |field: &RowField| {
                    let mutable = if field.mutable { "mutable " } else { "" };
                    format!("{mutable}{} : {}", field.name, self.at(field.ty, Precedence::Alias))
                };
                let fields: Vec<_> = row.fields.iter().map(field).chain(row.open.then(|| "..".into())).collect();
                format!("{{ {} }}", fields.join("; "))
            }
            Node::Package(path, fields) => {
                let mut text = format!("(module {}", self.path(path));
                for (index, (name, ty)) in fields.iter().enumerate() {
                    let name = name.iter().map(|part| part.as_str()).collect::<Vec<_>>().join(".");
                    let word = if index == 0 { "with" } else { "and" };
                    text += &format!(" {word} type {name} = {}", self.at(*ty, Precedence::Arrow));
                }
                text + ")"
            }
            Node::Pure | Node::Plain | Node::Effect(..) => self.row(ty).unwrap_or("[]".into()),
            Node::Hole | Node::Error => "_".into(),
        };
        (text, Precedence::Atom)
    }

    fn variant(&mut self, row: VariantRow) -> String {
        let tag = |tag: &Tag| match (tag.constant, self.list(tag.types, Precedence::Arrow, " & ")) {
            (_, types) if types.is_empty() => format!("`{}", tag.name),
            (true, types) => format!("`{} of & {types}", tag.name),
            (false, types) => format!("`{} of {types}", tag.name),
        };
        let tags = row.tags.iter().map(tag).collect::<Vec<_>>().join(" | ");
        let present = row.tags.iter().filter(|tag| tag.presence == Presence::Present);
        let present: String = present.map(|tag| format!(" `{}", tag.name)).collect();
        match (row.closed, row.is_static()) {
            (_, true) => format!("[ {tags} ]"),
            (false, _) => format!("[> {tags} ]"),
            (true, _) if present.is_empty() => format!("[< {tags} ]"),
            (true, _) => format!("[< {tags} >{present} ]"),
        }
    }

    fn row(&mut self, row: TypeId) -> Option<String> {
        let (effects, tail) = self.pool.effects(row);
        let closed = [PURE, PLAIN, ERROR].contains(&tail);
        let shared =
            !closed && self.shown_rows.contains(&tail) && self.row_uses.get(&tail).is_some_and(|uses| *uses > 1);
        let shows_tail = shared || self.all_rows && matches!(self.pool.node(tail), Node::Rigid(_));
        if effects.is_empty() && !shows_tail {
            return (self.all_rows && closed).then(|| "[]".into());
        }
        let mut effects: Vec<_> = effects.iter().map(|effect| self.effect(effect)).collect();
        effects.sort();
        let parts =
            [Some(effects.join(", ")).filter(|text| !text.is_empty()), shows_tail.then(|| self.fresh_name(tail, 4))];
        Some(format!("[{}]", parts.into_iter().flatten().collect::<Vec<_>>().join(" | ")))
    }

    pub fn effect(&mut self, effect: &Performed) -> String {
        let name = self.homes.name(self.pool.effect_names[effect.effect.0 as usize], Declared::Effect(effect.effect));
        self.prefixed(name, effect.arguments)
    }

    /// `Show ('a list)`
    pub(super) fn prefixed(&mut self, name: String, arguments: &[TypeId]) -> String {
        self.budget = self.budget.max(MAX_NODES_SHOWN / 4);
        arguments.iter().fold(name, |text, argument| {
            let argument = self.at(*argument, Precedence::Alias);
            if argument.contains([' ', '[']) { format!("{text} ({argument})") } else { format!("{text} {argument}") }
        })
    }

    pub fn predicate(&mut self, predicate: &Predicate) -> String {
        match predicate.requirement {
            Requirement::Class(class) => {
                let name = self.homes.name(self.pool.class_names[class.0 as usize], Declared::Class(class));
                self.prefixed(name, &predicate.arguments)
            }
            Requirement::Field(_) => self.ty(predicate.arguments[0]),
        }
    }

    /// ` when Show 'a, Eq 'a`, or nothing. Fields are not listed, since the type shows them.
    pub(super) fn context(&mut self, predicates: &[Predicate]) -> String {
        let classes = predicates.iter().filter(|predicate| matches!(predicate.requirement, Requirement::Class(_)));
        let classes: Vec<_> = classes.map(|predicate| self.predicate(predicate)).collect();
        if classes.is_empty() { String::new() } else { format!(" when {}", classes.join(", ")) }
    }

    /// Whether the type is shown as `'a`.
    pub fn is_variable(&self, ty: TypeId) -> bool {
        matches!(self.pool.node(ty), Node::Var(_) | Node::Rigid(Rigid { kind: RigidKind::Universal, bound: None, .. }))
    }
}
