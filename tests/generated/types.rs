//! The types of generated programs.
//!
//! Templates write a type in prefix form, one letter a constructor: `FiLs` is `int -> string list`.

use crate::random::Random;

/// A constructor's letter and its arguments. `A`, `B`, `D` and `E` are a template's variables, and `a` is the one
/// unknown type inside a polymorphic function or a functor.
#[derive(Clone, PartialEq)]
pub struct Type(pub char, pub Vec<Type>);

/// Each constructor, its OCaml text, its simplest value and its printer. `#0` and `#1` stand for those of its arguments.
const CONSTRUCTORS: [(char, &str, &str, &str); 20] = [
    ('i', "int", "1", "string_of_int"),
    ('b', "bool", "true", "string_of_bool"),
    ('f', "float", "1.5", "show_float"),
    ('s', "string", "\"s\"", "String.escaped"),
    ('u', "unit", "()", "Unit.to_string"),
    ('c', "char", "'c'", "Char.escaped"),
    ('l', "int64", "2L", "Int64.to_string"),
    ('w', "int32", "3l", "Int32.to_string"),
    ('p', "point", "{ x = 1.; y = 2. }", "show_point"),
    ('v', "tag", "`Red", "show_tag"),
    ('a', "'a", "given", "(fun _ -> \"?\")"),
    ('L', "(#0 list)", "[#0]", "(show_list #0)"),
    ('O', "(#0 option)", "(Some #0)", "(fun o -> show_list #0 (Option.to_list o))"),
    ('Y', "(#0 array)", "[|#0|]", "(fun a -> show_list #0 (Array.to_list a))"),
    ('R', "(#0 ref)", "(ref #0)", "(fun r -> #0 !r)"),
    ('V', "(#0 chain)", "(One #0)", "(show_chain #0)"),
    ('K', "(#0 cell)", "{ held = #0; label = 0; weight = 0. }", "(show_cell #0)"),
    ('Z', "(#0 Lazy.t)", "(lazy #0)", "(fun z -> #0 (Lazy.force z))"),
    ('P', "(#0 * #1)", "(#0, #1)", "(show_pair #0 #1)"),
    ('F', "(#0 -> #1)", "(fun _ -> #1)", "(fun f -> #1 (f @0))"),
];

pub type Bindings = Vec<(char, Type)>;

impl Type {
    pub fn parse(text: &str) -> Type {
        Type::read(&mut text.trim().chars())
    }

    fn read(letters: &mut std::str::Chars) -> Type {
        let letter = letters.next().expect("a template's type is complete");
        let arity = if "PF".contains(letter) { 2 } else { usize::from("LOYRVKZ".contains(letter)) };
        Type(letter, (0..arity).map(|_| Type::read(letters)).collect())
    }

    /// Only data is stored in mutable places, so no function can reach itself, and every program ends.
    pub fn random(random: &mut Random, depth: usize, data: bool, generic: bool) -> Type {
        if depth == 0 || random.one_in(2) {
            return Type(random.letter(if generic { "aaaaiiifsb" } else { "iiiiiffffssbbuclwpv" }), Vec::new());
        }
        let letter = random.letter(if data { "LLOOYYRVKPPP" } else { "LLOOYYRVKPPPFFFFZ" });
        let data = data || "YRK".contains(letter);
        let count = if "PF".contains(letter) { 2 } else { 1 };
        Type(letter, (0..count).map(|_| Type::random(random, depth - 1, data, generic)).collect())
    }

    pub fn arrow(from: Type, to: Type) -> Type {
        Type('F', vec![from, to])
    }

    /// Whether it can be compared and hashed.
    pub fn is_data(&self) -> bool {
        !"FZ".contains(self.0) && self.1.iter().all(Type::is_data)
    }

    /// Makes this pattern equal to `target` by binding `variables`. All but `A` and `B` take only data.
    pub fn matches(&self, target: &Type, variables: &str, bindings: &mut Bindings) -> bool {
        if !variables.contains(self.0) {
            return self.0 == target.0 && self.1.iter().zip(&target.1).all(|(a, b)| a.matches(b, variables, bindings));
        }
        if let Some((_, bound)) = bindings.iter().find(|(name, _)| *name == self.0) {
            return bound == target;
        }
        bindings.push((self.0, target.clone()));
        "AB".contains(self.0) || target.is_data()
    }

    pub fn substitute(&self, bindings: &Bindings) -> Type {
        match bindings.iter().find(|(name, _)| *name == self.0) {
            Some((_, bound)) => bound.clone(),
            None => Type(self.0, self.1.iter().map(|argument| argument.substitute(bindings)).collect()),
        }
    }

    fn row(&self) -> (char, &'static str, &'static str, &'static str) {
        *CONSTRUCTORS.iter().find(|row| row.0 == self.0).expect("every variable is bound")
    }

    fn fill(&self, pattern: &str, part: fn(&Type) -> String) -> String {
        let numbered = self.1.iter().enumerate();
        numbered.fold(pattern.to_string(), |text, (i, argument)| text.replace(&format!("#{i}"), &part(argument)))
    }

    pub fn text(&self) -> String {
        self.fill(self.row().1, Type::text)
    }

    pub fn simplest(&self) -> String {
        self.fill(self.row().2, Type::simplest)
    }

    /// A function from this type to `string`.
    pub fn printer(&self) -> String {
        self.fill(self.row().3, Type::printer).replace("@0", &self.1.first().map(Type::simplest).unwrap_or_default())
    }
}
