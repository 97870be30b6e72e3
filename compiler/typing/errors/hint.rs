//! Guesses at what was meant: near names, the habits of other languages, and the commonest slips with types.

use crate::typing::prelude::*;

/// Names from other languages, and what OCaml has instead.
const HABITS: [(&[&str], &str); 11] = [
    (&["%"], "the remainder is `a mod b`"),
    (&["//"], "a comment is written `(* like this *)`, and `/` divides integers"),
    (&["/=", "=/=", "!=="], "`<>` means \"is not equal to\""),
    (&["==="], "`=` compares two values"),
    (&["++"], "`@` joins lists, `^` joins strings, and `incr` adds one to a reference"),
    (&["+=", "-=", "*="], "update a reference as in `total := !total + 1`"),
    (&["return"], "there is no `return`: a function gives the value of its last expression"),
    (&["null", "nil"], "an absent value is `None`, and the empty list is `[]`"),
    (&["elif", "elsif", "elseif"], "write `else if`"),
    (&["print", "println", "puts"], "print with `print_endline`, `print_int` or `Printf.printf`"),
    (&["printf", "sprintf", "eprintf"], "it is in the module `Printf`: write `Printf.` before it"),
];

/// A name whose definition, which is not recursive, is being checked.
pub struct Defining {
    name: ast::Name,
    advice: &'static str,
    /// Its use in there has been explained, or follows from another error.
    pub is_excused: bool,
}

impl Defining {
    pub fn of(binding: &ast::Binding) -> Option<Defining> {
        let advice = match binding.value.kind {
            ast::ExprKind::Sequence(_) => {
                "this definition goes on past its `;`: end it with `in`, or at the top level `;;`"
            }
            _ => "to use this name in its own definition, write `let rec`",
        };
        Some(Defining {
            name: crate::typing::expressions::binding::bound_name(&binding.pattern)?,
            advice,
            is_excused: false,
        })
    }
}

/// Offers the nearest of the names, if one is near.
pub fn suggest(error: &mut Diagnostic, wrong: Symbol, names: impl IntoIterator<Item = Symbol>) {
    if let Some(right) = nearest(wrong, names) {
        error.notes.push(format!("did you mean `{right}`?"));
        error.correction = Some(Box::new(crate::diagnostic::Correction { wrong, right }));
    }
}

pub fn nearest(wrong: Symbol, names: impl IntoIterator<Item = Symbol>) -> Option<Symbol> {
    let length = wrong.as_str().len();
    let limit = match length {
        0..=2 => return None,
        3..=4 => 1,
        _ => 2,
    };
    let near = names.into_iter().filter(|name| name.as_str().len().abs_diff(length) <= limit);
    let (distance, name) = near.map(|name| (strsim::osa_distance(wrong.as_str(), name.as_str()), name)).min()?;
    (distance <= limit).then_some(name)
}

impl Typer {
    /// Completes the error for an unbound value, unless it would only repeat another. `names` are those in scope.
    pub fn unbound_value(&mut self, mut error: Diagnostic, name: ast::Name, names: Vec<Symbol>) -> Option<Diagnostic> {
        // An error that was only tried out, and taken back, excuses nothing.
        let has_errors = self.has_errors();
        if let Some(own) = self.defining.iter_mut().rfind(|own| own.name.text == name.text) {
            let is_excused = std::mem::replace(&mut own.is_excused, true) && has_errors;
            return (!is_excused).then(|| error.at(own.name.span, own.advice));
        }
        let is_later = |other: &&ast::Name| other.text == name.text && other.span.start > name.span.start;
        if let Some(later) = self.upcoming.iter().rfind(is_later) {
            let error = error.at(later.span, "it is defined only here");
            return Some(error.note("define it first, or join the two definitions with `let rec ... and ...`"));
        }
        let habit = HABITS.iter().find(|(names, _)| names.contains(&name.text.as_str()));
        match habit {
            Some((_, note)) => error.notes.push(note.to_string()),
            None => suggest(&mut error, name.text, names),
        }
        Some(error)
    }

    /// For an operand that suits a similar operator. `a.(i)` and `s.[i]` are calls of `get` and `set`.
    fn operator_hint(&mut self, operator: &str, actual: TypeId, expected: TypeId) -> Option<&'static str> {
        let mut head = |ty| match self.pool.head_node(ty) {
            Node::Constr(path, _) => self.pool.name(path).as_str(),
            _ => "",
        };
        Some(match (operator, head(actual), head(expected)) {
            ("!", "bool", "ref") => "`!` reads a reference; `not` negates a `bool`",
            ("+", "list", "int") | ("^", "list", "string") => "`@` joins lists",
            ("@", "string", "list") => "`^` joins strings",
            ("@", found, "list") if found != "list" => {
                "`@` joins two lists: put one element in brackets, or before `::`"
            }
            ("get" | "set", "string", "array") => "a string is indexed as `s.[i]`",
            ("get" | "set", "array", "string") => "an array is indexed as `a.(i)`",
            ("get", "list", "array" | "string") => "a list has no index: use `List.nth`, or an array",
            (":=", found, "ref") if found != "ref" => {
                "`:=` assigns a reference, as made by `ref`; `<-` assigns a mutable field or an array's element"
            }
            _ => return None,
        })
    }

    fn is_overloaded(&mut self, operator: &str) -> bool {
        let member = self.scope.lookup(Namespace::Value, Symbol::new(operator)).next();
        member.and_then(|member| self.pool.value(member.path)).is_some_and(|value| !value.predicates.is_empty())
    }

    pub fn hint(&mut self, actual: TypeId, expected: Expected) -> Option<String> {
        let known = &self.pool.predefined;
        let (int, float, string, char, unit) = (known.int, known.float, known.string, known.char, known.unit);
        let mut are = |a, b| self.pool.is(actual, a) && self.pool.is(expected.ty, b);
        let operator = if let Reason::Argument(_, Some(name)) = expected.reason { name.as_str() } else { "" };
        if are(float, int) {
            return Some(match operator {
                "+" | "-" | "*" | "/" if self.is_overloaded(operator) => {
                    "both operands must have one type: `float_of_int` converts an integer".into()
                }
                "+" | "-" | "*" | "/" => format!("`{operator}` is for integers; for floats write `{operator}.`"),
                "~-" => "`-` is for integers; for floats write `-.`".into(),
                _ => "`int_of_float` converts a float to an integer".into(),
            });
        }
        if are(int, float) {
            return Some("write a float with a point, as in `2.`, or convert an integer with `float_of_int`".into());
        }
        if are(string, int) && operator == "+" {
            return Some("`^` joins strings".into());
        }
        if are(int, string) {
            return Some("`string_of_int` converts an integer to a string".into());
        }
        if are(char, string) || are(string, char) {
            return Some("'a' is a character and \"a\" is a string".into());
        }
        if let Node::Constr(path, [content]) = self.pool.head_node(expected.ty)
            && operator == "="
            && self.pool.name(path).as_str() == "ref"
            && self.would_unify(actual, *content)
        {
            return Some("`=` compares: `:=` assigns a reference, and `!` reads it".into());
        }
        if let Some(habit) = self.operator_hint(operator, actual, expected.ty) {
            return Some(habit.into());
        }
        let mut missing = Vec::new();
        let mut result = actual;
        while let Node::Arrow(label, parameter, _, rest) = self.pool.head_node(result) {
            missing.extend((!matches!(label, Label::Optional(_))).then_some((label, parameter)));
            result = rest;
            if self.would_unify(result, expected.ty) {
                return Some(match missing[..] {
                    [(Label::None, only)] if self.pool.is(only, unit) => {
                        "this is a function: did you forget to apply it to `()`?".into()
                    }
                    [(Label::Labelled(name), _)] => format!("the argument `~{name}` is missing"),
                    [(_, only)] => format!("an argument of type `{}` is missing", self.show(only)),
                    _ => format!("{} more arguments are needed", missing.len()),
                });
            }
        }
        match self.pool.head_node(actual) {
            Node::Constr(path, [inner]) if self.would_unify(*inner, expected.ty) && !self.pool.is_var(expected.ty) => {
                match self.pool.name(path).as_str() {
                    "ref" => Some("this is a reference: `!` reads its value".into()),
                    "option" => Some("this is an option: `match` it to get at its value".into()),
                    _ => None,
                }
            }
            _ => None,
        }
    }
}
