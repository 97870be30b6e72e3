//! Makes a well-typed program that ends, by filling the holes of `templates.txt` at random.

use crate::program::{Features, Part, Program};
use crate::random::Random;
use crate::types::{Bindings, Type};

const VARIABLES: &str = "ABDE";

struct Template {
    weight: usize,
    result: Type,
    text: &'static str,
}

#[derive(Clone)]
struct Variable {
    name: String,
    ty: Type,
    /// Its `a` stands for any data.
    polymorphic: bool,
}

struct Generator {
    random: Random,
    templates: Vec<Template>,
    scope: Vec<Variable>,
    /// Whether the type `a` is in scope, with its value `given`.
    generic: bool,
    names: usize,
}

fn templates(features: Features) -> Vec<Template> {
    let parse = |line: &'static str| {
        let (weight, rest) = line.split_once(' ')?;
        let (result, text) = rest.split_once(' ')?;
        let needs = [('+', features.additions), ('!', features.casts), ('=', features.identity)];
        let is_allowed = needs.iter().all(|&(mark, is_on)| is_on || !weight.contains(mark));
        let weight = weight.trim_end_matches(['+', '!', '=']).parse().ok().filter(|_| is_allowed)?;
        Some(Template { weight, result: Type::parse(result), text })
    };
    include_str!("templates.txt").lines().filter_map(parse).collect()
}

pub fn features(seed: u64) -> Features {
    let lot = seed % 8;
    Features { additions: lot == 0, casts: matches!(lot, 1 | 2), identity: matches!(lot, 0 | 2 | 3 | 4) }
}

pub fn generate(seed: u64) -> Program {
    let features = features(seed);
    let mut generator =
        Generator { random: Random(seed), templates: templates(features), scope: Vec::new(), generic: false, names: 0 };
    Program { seed, features, items: (0..8).map(|index| generator.item(index)).collect() }
}

impl Generator {
    fn fresh(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn any_type(&mut self, data: bool) -> Type {
        let known = (!self.scope.is_empty() && self.random.one_in(2)).then(|| self.random.below(self.scope.len()));
        match known.map(|index| &self.scope[index]) {
            Some(variable) if !variable.polymorphic && (!data || variable.ty.is_data()) => variable.ty.clone(),
            _ => Type::random(&mut self.random, 2, data, self.generic),
        }
    }

    fn declare(&mut self, name: &str, ty: Type) {
        self.scope.push(Variable { name: name.into(), ty, polymorphic: false });
    }

    fn item(&mut self, index: usize) -> Vec<Part> {
        match (index, self.random.below(6)) {
            (1, 0..=2) => {
                let (name, ty) = (self.fresh("global"), self.any_type(false));
                let narrow = ty.narrowed(&mut self.random, true);
                let (text, fallback) = (narrow.text(), narrow.simplest());
                let parts = vec![
                    format!("let {name} : {text} = try ").into(),
                    self.expr(&narrow, 1),
                    format!(" with _ -> {fallback}").into(),
                ];
                self.declare(&name, narrow.clone());
                self.declare(&format!("({name} : {text} :> {})", ty.text()), ty);
                parts
            }
            (0, _) => {
                let (name, ty) = (self.fresh("global"), Type(self.random.letter("RYKT"), vec![self.any_type(true)]));
                self.declare(&name, ty.clone());
                vec![format!("let {name} : {} = {}", ty.text(), ty.simplest()).into()]
            }
            (1..=3, 0..=2) => self.function(false),
            (1..=3, 3 | 4) => self.function(true),
            (1..=3, _) => self.functor(),
            _ => {
                let ty = self.any_type(false);
                vec![format!("let () = report (fun () -> {} ", ty.printer()).into(), self.expr(&ty, 3), ")".into()]
            }
        }
    }

    /// The text from a function's parameters to its end, and its type.
    fn definition(&mut self) -> (Vec<Part>, Type) {
        let outer = self.scope.len();
        if self.generic {
            self.declare("given", Type::parse("a"));
        }
        let mut head = String::from(if self.generic { " (given : 'a)" } else { "" });
        for _ in 0..=self.random.below(3) {
            let (name, ty) = (self.fresh("p"), self.any_type(false));
            head += &format!(" ({name} : {})", ty.text());
            self.declare(&name, ty);
        }
        let result = self.any_type(false);
        let parts = vec![format!("{head} : {} = spend (); ", result.text()).into(), self.expr(&result, 2)];
        (parts, self.scope.drain(outer..).rev().fold(result, |result, parameter| Type::arrow(parameter.ty, result)))
    }

    fn function(&mut self, polymorphic: bool) -> Vec<Part> {
        self.generic = polymorphic;
        let (name, (mut parts, ty)) = (self.fresh("f"), self.definition());
        self.generic = false;
        parts.insert(0, format!("let {name}").into());
        self.scope.push(Variable { name, ty, polymorphic });
        parts
    }

    /// A functor whose function sees its parameter's type as `a`, and two applications of it.
    fn functor(&mut self) -> Vec<Part> {
        let name = self.fresh("Functor");
        self.generic = true;
        self.declare("X.step", Type::parse("Faa"));
        let (mut parts, ty) = self.definition();
        self.scope.pop();
        self.generic = false;
        parts.insert(0, format!("module {name} (X : sig type t val step : t -> t end) = struct let f").into());
        parts.push(" let _ = fun (x : X.t) -> f x end".into());
        for _ in 0..2 {
            let (applied, argument) = (self.fresh("M"), self.any_type(true));
            let text = argument.text();
            parts.push(
                format!("\nmodule {applied} = {name} (struct type t = {text} let step (x : t) : t = spend (); ").into(),
            );
            self.declare("x", argument.clone());
            parts.extend([self.expr(&argument, 1), " end)".into()]);
            self.scope.pop();
            self.declare(&format!("{applied}.f"), ty.substitute(&vec![('a', argument)]));
        }
        parts
    }

    fn expr(&mut self, ty: &Type, depth: usize) -> Part {
        let from_scope = if depth == 0 { !self.random.one_in(5) } else { self.random.one_in(3) };
        let parts = from_scope.then(|| self.use_variable(ty, depth)).flatten().or_else(|| self.use_template(ty, depth));
        Part::Expr(ty.clone(), parts.unwrap_or_else(|| vec![ty.simplest().into()]))
    }

    fn coercion(&mut self, ty: &Type, depth: usize) -> Part {
        let narrow = ty.narrowed(&mut self.random, true);
        let annotation = format!(" : {} :> {}", narrow.text(), ty.text());
        Part::Expr(ty.clone(), vec![self.expr(&narrow, depth), annotation.into()])
    }

    /// A variable, applied to as many arguments as make it a `ty`.
    fn use_variable(&mut self, ty: &Type, depth: usize) -> Option<Vec<Part>> {
        let mut uses = Vec::new();
        for variable in &self.scope {
            let (mut result, mut parameters) = (&variable.ty, Vec::new());
            loop {
                let mut bindings = Bindings::new();
                if result.matches(ty, if variable.polymorphic { "a" } else { "" }, &mut bindings) {
                    uses.push((variable.clone(), parameters.clone(), bindings));
                }
                if result.0 != 'F' || depth == 0 {
                    break;
                }
                parameters.push(result.1[0].clone());
                result = &result.1[1];
            }
        }
        let latest_of_two = self.random.below(uses.len().max(1)).max(self.random.below(uses.len().max(1)));
        let (variable, parameters, mut bindings) = uses.into_iter().nth(latest_of_two)?;
        if variable.polymorphic {
            bindings.push(('a', self.any_type(true)));
        }
        let arguments = parameters.iter().map(|parameter| self.expr(&parameter.substitute(&bindings), depth - 1));
        Some(std::iter::once(variable.name.into()).chain(arguments).collect())
    }

    fn use_template(&mut self, ty: &Type, depth: usize) -> Option<Vec<Part>> {
        let fits = |template: &&Template| {
            (depth > 0 || !template.text.contains("<<")) && template.result.matches(ty, VARIABLES, &mut Bindings::new())
        };
        let fitting: Vec<&Template> = self.templates.iter().filter(fits).collect();
        let mut ticket = self.random.below(fitting.iter().map(|template| template.weight).sum::<usize>().max(1));
        let template = fitting
            .into_iter()
            .find(|template| ticket.checked_sub(template.weight).map(|left| ticket = left).is_none())?;
        let (text, mut bindings) = (template.text, Bindings::new());
        template.result.matches(ty, VARIABLES, &mut bindings);
        for variable in VARIABLES.chars() {
            let ty = self.any_type(!"AB".contains(variable));
            bindings.push((variable, ty));
        }
        let bound = |variable| Type::parse(variable).substitute(&bindings);
        let has_no_instance = text.starts_with("weigh") && bound("D").mentions("vnjgaIUWNT");
        // A second `same` would hide the first.
        let watches = text.contains("let same") || text.contains("let rec same");
        let is_nested = watches && self.scope.iter().any(|variable| variable.name == "same");
        if has_no_instance || is_nested || (text.contains("(val ") && ty.mentions("a")) {
            return self.use_template(ty, depth);
        }
        Some(self.expand(text, &bindings, depth.saturating_sub(1)))
    }

    fn expand(&mut self, mut text: &str, bindings: &Bindings, depth: usize) -> Vec<Part> {
        let suffix = self.fresh("");
        let type_of = |text: &str| Type::parse(text).substitute(bindings);
        let mut parts = Vec::new();
        let mut in_string = false;
        while let Some(first) = text.chars().next() {
            let enclosed = |opener, closer| text.strip_prefix(opener).and_then(|rest: &str| rest.split_once(closer));
            let part;
            (part, text) = if let Some((hole, rest)) = enclosed("<<", ">>") {
                let (hole, depth) = hole.strip_prefix('+').map_or((hole, depth), |hole| (hole, depth + 1));
                let (ty, variables) = hole.split_once(';').unwrap_or((hole, ""));
                let outer = self.scope.clone();
                self.scope.retain(|variable| !ty.starts_with('!') || variable.ty.is_data() || variable.name == "same");
                for (name, ty) in variables.split(',').filter_map(|variable| variable.trim().split_once(':')) {
                    self.declare(&if name.len() == 1 { format!("{name}{suffix}") } else { name.into() }, type_of(ty));
                }
                let wanted = type_of(ty.trim_start_matches(['!', '^']));
                let expr = if ty.starts_with('^') { self.coercion(&wanted, depth) } else { self.expr(&wanted, depth) };
                self.scope = outer;
                (expr, rest)
            } else if let Some((choices, rest)) = enclosed("<(", ")>") {
                let choices: Vec<String> =
                    choices.replace(" ~", " \0").split('~').map(|one| one.replace('\0', "~")).collect();
                (choices[self.random.below(choices.len())].clone().into(), rest)
            } else if let Some((ty, rest)) = enclosed("<:", ":>") {
                (type_of(ty).printer().into(), rest)
            } else if let Some((ty, rest)) = enclosed("<=", "=>") {
                (type_of(ty).text().into(), rest)
            } else if first == '%' && !in_string {
                (format!("{}{suffix}", &text[1..2]).into(), &text[2..])
            } else {
                in_string ^= first == '"';
                (text[..1].into(), &text[1..])
            };
            parts.push(part);
        }
        parts
    }
}
