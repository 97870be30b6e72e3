//! The structural instances of `Show`, `Eq`, `Ord` and `Hash`. The parts of them that need no knowledge of a layout
//! are in `CamlinternalDerive`.

use super::class::Source;
use crate::ir::{Arith, Atom, BlockId, Op, ShapeId, Test};
use crate::lower::Lowerer;
use crate::patterns::tag_hash;
use crate::source::Symbol;
use crate::typing::tree::*;

const LIBRARY: &str = "CamlinternalDerive";

/// Puts a constant constructor before every block, as `compare` does.
const CONSTANT_RANK: i64 = -(1 << 40);

/// How to read one part of a value.
#[derive(Clone, Copy)]
enum Path<'t> {
    Whole,
    Index(usize),
    Field(&'t RecordLayout, usize),
}

/// One of the forms that the values of a type take.
struct Alternative<'t> {
    /// Of the constructor or the tag, as `show` writes it.
    name: Option<String>,
    /// Tells it from the others, and orders it among them.
    rank: i64,
    parts: Vec<(Path<'t>, EvidenceId)>,
}

fn product(parts: &Parts, is_unboxed: bool) -> Vec<(Path<'_>, EvidenceId)> {
    match parts {
        Parts::Record(layout, all) => {
            all.iter().enumerate().map(|(index, &one)| (Path::Field(layout, index), one)).collect()
        }
        Parts::Tuple(all) if is_unboxed => vec![(Path::Whole, all[0])],
        Parts::Tuple(all) => all.iter().enumerate().map(|(index, &one)| (Path::Index(index), one)).collect(),
        _ => Vec::new(),
    }
}

fn alternatives(parts: &Parts) -> Vec<Alternative<'_>> {
    match parts {
        Parts::Variant(layout, all) => (layout.constructors.iter().zip(all))
            .map(|(constructor, parts)| Alternative {
                name: Some(if constructor.name.as_str() == "::" {
                    "(::)".into()
                } else {
                    constructor.name.to_string()
                }),
                rank: match constructor.repr {
                    ConstructorRepr::Constant(number) => CONSTANT_RANK + i64::from(number),
                    ConstructorRepr::Block(tag) | ConstructorRepr::Inline(tag) => tag.into(),
                    ConstructorRepr::Unboxed => 0,
                },
                parts: product(parts, constructor.repr == ConstructorRepr::Unboxed),
            })
            .collect(),
        Parts::Tags(tags) => (tags.iter())
            .map(|&(name, argument)| Alternative {
                name: Some(format!("`{name}")),
                rank: tag_hash(name) + if argument.is_some() { 0 } else { CONSTANT_RANK },
                parts: argument.map(|evidence| (Path::Index(1), evidence)).into_iter().collect(),
            })
            .collect(),
        _ => vec![Alternative { name: None, rank: 0, parts: product(parts, false) }],
    }
}

impl<'t> Lowerer<'t> {
    pub fn derived_method(&mut self, id: DerivedId, index: usize, needed: &[Atom]) -> Atom {
        let derived = self.checker.derived(id);
        let class = self.checker.class(derived.class);
        let name = class.methods[index].as_str();
        let test = match name {
            "show" => return self.closure(name, &[ShapeId::UNKNOWN], |this, value| this.show(derived, value[0])),
            "hash" => return self.closure(name, &[ShapeId::UNKNOWN], |this, value| this.hash(derived, value[0])),
            "=" => Test::Eq,
            "compare" => Test::Order,
            "<" => Test::Lt,
            "<=" => Test::Le,
            ">" => Test::Gt,
            ">=" => Test::Ge,
            _ => {
                let default = self.variable(class.defaults[index].expect("the other methods have defaults"));
                let dictionary = self.make_dictionary(Source::Derived(id), needed);
                return self.call(default, &[dictionary]);
            }
        };
        self.closure(name, &[ShapeId::UNKNOWN; 2], |this, pair| this.comparison(derived, name, test, pair[0], pair[1]))
    }

    fn part_method(&mut self, derived: &Derived, name: &str, evidence: EvidenceId) -> Atom {
        let index = self.checker.class(derived.class).methods.iter().position(|&method| method == Symbol::new(name));
        self.method(derived.class, index.expect("the standard classes have their methods"), evidence)
    }

    /// Applies a part's own method to that part of each value.
    fn on_part(
        &mut self,
        derived: &Derived,
        name: &str,
        (path, evidence): (Path, EvidenceId),
        values: &[Atom],
    ) -> Atom {
        let parts: Vec<Atom> = (values.iter())
            .map(|&value| match path {
                Path::Whole => value,
                Path::Index(index) => self.field(value, index, ShapeId::UNKNOWN),
                Path::Field(layout, index) => self.get_field(value, layout, index, ShapeId::UNKNOWN),
            })
            .collect();
        let method = self.part_method(derived, name, evidence);
        self.call(method, &parts)
    }

    /// For a list or an array, calls the library's `{verb}_list` or `{verb}_array` with these methods of the element.
    fn on_elements(&mut self, derived: &Derived, verb: &str, methods: &[&str], rest: &[Atom]) -> Option<Atom> {
        let (kind, element) = match derived.parts {
            Parts::List(element) => ("list", element),
            Parts::Array(element) => ("array", element),
            _ => return None,
        };
        let mut arguments: Vec<Atom> = methods.iter().map(|name| self.part_method(derived, name, element)).collect();
        arguments.extend(rest);
        Some(self.call_library(LIBRARY, &format!("{verb}_{kind}"), &arguments))
    }

    fn rank(&mut self, derived: &Derived, all: &[Alternative], value: Atom) -> Atom {
        if let [only] = all {
            return Atom::Int(only.rank);
        }
        let is_constant = self.immediate(Op::IsInt, &[value]);
        self.choose(
            is_constant,
            ShapeId::IMMEDIATE,
            |this| this.arithmetic(Arith::Add, value, Atom::Int(CONSTANT_RANK)),
            |this| match derived.parts {
                Parts::Tags(_) => this.field(value, 0, ShapeId::IMMEDIATE),
                _ => this.immediate(Op::Tag, &[value]),
            },
        )
    }

    /// Returns what `each` gives for the alternative of this rank.
    fn return_by_rank(
        &mut self,
        rank: Atom,
        all: &[Alternative<'t>],
        mut each: impl FnMut(&mut Self, &Alternative<'t>) -> Atom,
    ) -> Atom {
        let cases: Vec<(i64, BlockId)> = all.iter().map(|alternative| (alternative.rank, self.ir.block(&[]))).collect();
        self.ir.switch(rank, &cases, None);
        for (alternative, (_, block)) in all.iter().zip(cases) {
            self.ir.enter(block);
            let result = each(self, alternative);
            self.ir.ret(result);
        }
        Atom::UNIT
    }

    fn return_unless(&mut self, condition: Atom, result: impl FnOnce(&mut Self) -> Atom) {
        let (going, leaving) = (self.ir.block(&[]), self.ir.block(&[]));
        self.ir.branch(condition, going, leaving);
        self.ir.enter(leaving);
        let result = result(self);
        self.ir.ret(result);
        self.ir.enter(going);
    }

    fn show(&mut self, derived: &'t Derived, value: Atom) -> Atom {
        self.on_elements(derived, "show", &["show"], &[value]).unwrap_or_else(|| {
            let all = alternatives(&derived.parts);
            let rank = self.rank(derived, &all, value);
            self.return_by_rank(rank, &all, |this, alternative| {
                let name = alternative.name.as_ref().map(|name| this.string(name));
                match (name, this.show_parts(derived, &alternative.parts, value)) {
                    (Some(name), Some(argument)) => this.call_library(LIBRARY, "constructor", &[name, argument]),
                    (name, argument) => name.or(argument).unwrap_or_else(|| this.string("()")),
                }
            })
        })
    }

    fn show_parts(&mut self, derived: &Derived, parts: &[(Path, EvidenceId)], value: Atom) -> Option<Atom> {
        let is_record = matches!(parts.first()?.0, Path::Field(..));
        let texts: Vec<Atom> = parts.iter().map(|&part| self.on_part(derived, "show", part, &[value])).collect();
        if let ([only], false) = (&texts[..], is_record) {
            return Some(*only);
        }
        let list = texts.into_iter().zip(parts).rfold(Atom::UNIT, |tail, (text, (path, _))| {
            let item = match path {
                Path::Field(layout, index) => {
                    let name = self.string(layout.fields[*index].name.as_str());
                    self.block(0, &[name, text], ShapeId::DATA)
                }
                _ => text,
            };
            self.block(0, &[item, tail], ShapeId::DATA)
        });
        Some(self.call_library(LIBRARY, if is_record { "record" } else { "tuple" }, &[list]))
    }

    fn hash(&mut self, derived: &'t Derived, value: Atom) -> Atom {
        self.on_elements(derived, "hash", &["hash"], &[value]).unwrap_or_else(|| {
            let all = alternatives(&derived.parts);
            let rank = self.rank(derived, &all, value);
            self.return_by_rank(rank, &all, |this, alternative| {
                let start = this.call_library(LIBRARY, "mix", &[Atom::Int(0), Atom::Int(alternative.rank)]);
                alternative.parts.iter().fold(start, |sum, &part| {
                    let next = this.on_part(derived, "hash", part, &[value]);
                    this.call_library(LIBRARY, "mix", &[sum, next])
                })
            })
        })
    }

    /// The first parts that differ decide. For `<` and its kin so do two that `compare` finds equal and `<=` does not,
    /// as with `nan`.
    fn comparison(&mut self, derived: &'t Derived, name: &str, test: Test, a: Atom, b: Atom) -> Atom {
        let when_equal = Atom::bool(matches!(test, Test::Eq | Test::Le | Test::Ge));
        let elementwise = match test {
            Test::Eq => self.on_elements(derived, "equal", &[name], &[a, b]),
            Test::Order => self.on_elements(derived, "compare", &[name], &[a, b]),
            _ => {
                let when_shorter = Atom::bool(matches!(test, Test::Lt | Test::Le));
                self.on_elements(derived, "order", &["compare", "<=", name], &[when_shorter, when_equal, a, b])
            }
        };
        if let Some(result) = elementwise {
            return result;
        }
        let all = alternatives(&derived.parts);
        let (rank, other_rank) = (self.rank(derived, &all, a), self.rank(derived, &all, b));
        let is_alike = self.compare(Test::Eq, rank, other_rank);
        self.return_unless(is_alike, |this| this.compare(test, rank, other_rank));
        self.return_by_rank(rank, &all, |this, alternative| {
            let Some((&last, earlier)) = alternative.parts.split_last() else { return when_equal };
            for &part in earlier {
                let first = this.on_part(derived, if test == Test::Eq { name } else { "compare" }, part, &[a, b]);
                let is_tied = if test == Test::Eq { first } else { this.compare(Test::Eq, first, Atom::Int(0)) };
                if matches!(test, Test::Eq | Test::Order) {
                    this.return_unless(is_tied, |_| first);
                    continue;
                }
                this.return_unless(is_tied, |this| this.on_part(derived, name, part, &[a, b]));
                let is_ordered = this.on_part(derived, "<=", part, &[a, b]);
                this.return_unless(is_ordered, |_| Atom::bool(false));
            }
            this.on_part(derived, name, last, &[a, b])
        })
    }
}
