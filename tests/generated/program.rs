//! A generated program as a tree, so that a failing one can be shrunk.

use crate::types::Type;

#[derive(Clone)]
pub enum Part {
    Text(String),
    Expr(Type, Vec<Part>),
}

/// What a program may use beyond what all do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Features {
    pub additions: bool,
    pub casts: bool,
    pub identity: bool,
}

#[derive(Clone)]
pub struct Program {
    pub seed: u64,
    pub features: Features,
    pub items: Vec<Vec<Part>>,
}

/// One source file that runs each program in turn, as a module.
pub fn source(batch: &[Program]) -> String {
    let mut source = String::from(include_str!("preamble.txt"));
    if batch.iter().any(|program| program.features.additions) {
        source += include_str!("preamble_of_additions.txt");
    }
    for program in batch {
        source += &format!("module Seed{0} = struct\nlet () = start {0}\n{1}end\n", program.seed, program.text());
    }
    source
}

impl<T: Into<String>> From<T> for Part {
    fn from(text: T) -> Part {
        Part::Text(text.into())
    }
}

fn render(parts: &[Part]) -> String {
    let one = |part: &Part| match part {
        Part::Text(text) => text.clone(),
        Part::Expr(_, parts) => format!("({})", render(parts)),
    };
    parts.iter().map(one).collect()
}

/// The expression that comes after `skip` others, from the outside in.
fn nth<'p>(parts: &'p mut [Part], skip: &mut usize) -> Option<&'p mut Part> {
    for part in parts.iter_mut().filter(|part| matches!(part, Part::Expr(..))) {
        if *skip == 0 {
            return Some(part);
        }
        *skip -= 1;
        if let Part::Expr(_, inner) = part
            && let Some(found) = nth(inner, skip)
        {
            return Some(found);
        }
    }
    None
}

/// What might stand for an expression: the simplest value of its type, or one of its own parts.
fn replacements(expr: &Part) -> Vec<Part> {
    let Part::Expr(ty, parts) = expr else { return Vec::new() };
    let inner = parts.iter().filter(|part| matches!(part, Part::Expr(other, _) if other == ty)).cloned();
    std::iter::once(Part::Expr(ty.clone(), vec![ty.simplest().into()])).chain(inner).collect()
}

impl Program {
    pub fn text(&self) -> String {
        self.items.iter().fold(String::new(), |text, item| text + &render(item) + "\n")
    }

    /// Makes the program smaller for as long as it `still_fails`, which an ill-typed attempt must not.
    pub fn shrink(&mut self, still_fails: impl Fn(&Program) -> bool) {
        for index in (0..self.items.len()).rev() {
            let mut attempt = self.clone();
            attempt.items.remove(index);
            if still_fails(&attempt) {
                *self = attempt;
                continue;
            }
            let mut position = 0;
            while let Some(expr) = nth(&mut self.items[index], &mut position.clone()).cloned() {
                let attempts = replacements(&expr).into_iter().filter_map(|replacement| {
                    let mut attempt = self.clone();
                    *nth(&mut attempt.items[index], &mut position.clone())? = replacement;
                    Some(attempt)
                });
                let size = self.text().len();
                match attempts.into_iter().find(|attempt| attempt.text().len() < size && still_fails(attempt)) {
                    Some(smaller) => *self = smaller,
                    None => position += 1,
                }
            }
        }
    }
}
