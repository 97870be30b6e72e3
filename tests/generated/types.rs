//! The types of generated programs.
//!
//! Templates write a type in prefix form, one letter a constructor: `FiLs` is `int -> string list`.

use crate::random::Random;

/// A constructor's letter and its arguments. `A`, `B`, `D` and `E` are a template's variables, and `a` is the one
/// unknown type inside a polymorphic function or a functor. `It` is the type `t`, kept apart: its only value is that of the
/// variable `same`, so whatever has it must be `same` itself.
#[derive(Clone, PartialEq)]
pub struct Type(pub char, pub Vec<Type>);

/// Each constructor, its OCaml text, its simplest value and its printer. `#0` and `#1` stand for those of its arguments.
const CONSTRUCTORS: [(char, &str, &str, &str); 30] = [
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
    ('n', "narrow", "`Blue", "(fun (n : narrow) -> show_tag (n :> tag))"),
    ('j', "Small.t", "(Small.make 4)", "(fun (n : Small.t) -> string_of_int (n :> int))"),
    ('g', "Level.t", "(Level.make 2.5)", "(fun (x : Level.t) -> show_float (x :> float))"),
    ('I', "#0", "same", "#0"),
    ('U', "(#0 few)", "(`Full #0)", "(function `Empty -> \"E\" | `Full x -> #0 x)"),
    ('W', "(#0 many)", "(`Full #0)", "(show_many #0)"),
    ('N', "(#0 node)", "{ id = 1; part = #0; scale = 2. }", "(show_node #0)"),
    ('T', "(#0 Atomic.t)", "(Atomic.make #0)", "(fun a -> #0 (Atomic.get a))"),
    ('G', "(#0 term)", "(Value #0)", "(fun t -> #0 (eval t))"),
    ('M', "(module Held with type result = #0)", "(hold 0 (fun _ -> #0))", "(fun m -> #0 (use_held m))"),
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

fn arity(letter: char) -> usize {
    let text = CONSTRUCTORS.iter().find(|&&(known, ..)| known == letter).map_or("", |&(_, text, ..)| text);
    text.matches('#').count()
}

impl Type {
    pub fn parse(text: &str) -> Type {
        Type::read(&mut text.trim().chars())
    }

    fn read(letters: &mut std::str::Chars) -> Type {
        let letter = letters.next().expect("a template's type is complete");
        Type(letter, (0..arity(letter)).map(|_| Type::read(letters)).collect())
    }

    /// Only data is stored in mutable places, so no function can reach itself, and every program ends.
    pub fn random(random: &mut Random, depth: usize, data: bool, generic: bool) -> Type {
        if depth == 0 || random.one_in(2) {
            return Type(random.letter(if generic { "aaaaiiifsb" } else { "iiiiffffssbbuclwpvvvnj" }), Vec::new());
        }
        let letter = random.letter(if data { "LLLOOYYRVKPPPWNT" } else { "LLLOOYYRVKPPPWNTFFFFFZGM" });
        let data = data || "YRKT".contains(letter);
        Type(letter, (0..arity(letter)).map(|_| Type::random(random, depth - 1, data, generic)).collect())
    }

    pub fn arrow(from: Type, to: Type) -> Type {
        Type('F', vec![from, to])
    }

    /// Whether it can be compared and hashed, and kept in an array or a `ref`. There `ocamlopt` too takes a number out
    /// of its box, so one whose identity is watched is no data.
    pub fn is_data(&self) -> bool {
        let is_watched_number = self.0 == 'I' && "flwga".contains(self.1[0].0);
        !"FZGM".contains(self.0) && !is_watched_number && self.1.iter().all(Type::is_data)
    }

    pub fn mentions(&self, letters: &str) -> bool {
        letters.contains(self.0) || self.1.iter().any(|argument| argument.mentions(letters))
    }

    /// A subtype, or if not `is_covariant` a supertype, that differs in most of the places where it can.
    pub fn narrowed(&self, random: &mut Random, is_covariant: bool) -> Type {
        const NARROW_AND_WIDE: [(char, char); 4] = [('n', 'v'), ('U', 'W'), ('j', 'i'), ('g', 'f')];
        let mut pairs =
            NARROW_AND_WIDE.iter().map(|&(narrow, wide)| if is_covariant { (wide, narrow) } else { (narrow, wide) });
        let letter = pairs.find(|&(from, _)| from == self.0 && !random.one_in(5)).map_or(self.0, |(_, to)| to);
        let argument = |(at, argument): (usize, &Type)| match self.0 {
            'F' if at == 0 => argument.narrowed(random, !is_covariant),
            'F' | 'L' | 'O' | 'P' | 'V' | 'Z' | 'N' | 'U' | 'W' => argument.narrowed(random, is_covariant),
            _ => argument.clone(),
        };
        Type(letter, self.1.iter().enumerate().map(argument).collect())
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
