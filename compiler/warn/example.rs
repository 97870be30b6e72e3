//! Writes the example of a value that a match misses.

use crate::patterns::head::{Head, Key};
use crate::patterns::tag_hash;
use crate::source::deeper;
use crate::typing::Checker;
use crate::typing::tree::*;
use rustc_hash::FxHashMap;

/// Numbers a part of the matched value. The whole is 0.
pub type Part = usize;
pub type Parts = FxHashMap<(Part, Key), Part>;

pub enum Fact<'t> {
    /// The part has this head, as this pattern does.
    Has(Head, &'t Pattern),
    /// It is this, which no pattern names.
    Is(Text),
    /// It is a constructor of a GADT that no pattern names, which its type may rule out.
    Doubtful,
}

/// From loosest to tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Level {
    Cons,
    Application,
    Atom,
}

type Text = (String, Level);

fn atom(text: impl Into<String>) -> Text {
    (text.into(), Level::Atom)
}

fn at_least(level: Level, (text, own): &Text) -> String {
    if *own < level { format!("({text})") } else { text.clone() }
}

fn joined(parts: &[Text], separator: &str) -> String {
    parts.iter().map(|(text, _)| text.as_str()).collect::<Vec<_>>().join(separator)
}

fn applied(name: &str, arguments: &[Text]) -> Text {
    match (name, arguments) {
        (_, []) => atom(name),
        ("::", [head, (tail, _)]) => (format!("{} :: {tail}", at_least(Level::Application, head)), Level::Cons),
        (_, [only]) => (format!("{name} {}", at_least(Level::Atom, only)), Level::Application),
        _ => (format!("{name} ({})", joined(arguments, ", ")), Level::Application),
    }
}

fn constant(value: &Constant) -> Text {
    let text = match value {
        Constant::Int(number) => number.to_string(),
        Constant::Int32(number) => format!("{number}l"),
        Constant::Int64(number) => format!("{number}L"),
        Constant::Nativeint(number) => format!("{number}n"),
        Constant::Float(number) => format!("{number:?}"),
        Constant::Char(code) => format!("'{}'", code.escape_ascii()),
        Constant::String(text) => format!("\"{}\"", text.escape_ascii()),
    };
    let level = if text.starts_with('-') { Level::Application } else { Level::Atom };
    (text, level)
}

/// A value of the pattern's type whose head is not `named`.
pub fn absent<'t>(checker: &Checker, pattern: &Pattern, named: impl Fn(&Head) -> bool) -> Fact<'t> {
    let wildcards = |count| vec![atom("_"); count];
    let first_absent = |make: fn(i64) -> Constant| {
        (0..).map(make).find(|value| !named(&Head::of_constant(value))).map(|value| constant(&value))
    };
    let text = match &pattern.kind {
        PatternKind::Construct(Constructor::Variant(layout, _), _) if layout.generalized => return Fact::Doubtful,
        PatternKind::Construct(Constructor::Variant(layout, _), _) => (layout.constructors.iter())
            .find(|constructor| !named(&Head::of_constructor(constructor)))
            .map(|constructor| applied(constructor.name.as_str(), &wildcards(constructor.arity))),
        PatternKind::Variant(..) => {
            let is_named = |name| named(&Head::Immediate(tag_hash(name))) || named(&Head::Tagged(tag_hash(name)));
            let tag = checker.tags(pattern.ty).and_then(|tags| tags.into_iter().find(|&(name, _)| !is_named(name)));
            Some(tag.map_or(atom("`AnyOtherTag"), |(name, has_argument)| {
                applied(&format!("`{name}"), &wildcards(has_argument.into()))
            }))
        }
        PatternKind::Array(_) => (0..)
            .find(|&length| !named(&Head::Length(length)))
            .map(|length| atom(format!("[|{}|]", joined(&wildcards(length as usize), "; ")))),
        PatternKind::Interval(..) | PatternKind::Constant(Constant::Char(_)) => {
            first_absent(|n| Constant::Char((n + 97) as u8))
        }
        PatternKind::Constant(Constant::Int(_)) => first_absent(Constant::Int),
        PatternKind::Constant(Constant::Int32(_)) => first_absent(|n| Constant::Int32(n as i32)),
        PatternKind::Constant(Constant::Int64(_)) => first_absent(Constant::Int64),
        PatternKind::Constant(Constant::Nativeint(_)) => first_absent(Constant::Nativeint),
        PatternKind::Constant(Constant::Float(_)) => first_absent(|n| Constant::Float(n as f64)),
        PatternKind::Constant(Constant::String(_)) => first_absent(|n| Constant::String(vec![b'*'; n as usize])),
        _ => None,
    };
    Fact::Is(text.unwrap_or(atom("_")))
}

/// The value that the facts describe. Of two facts about one part, the later holds.
pub fn text(facts: &[(Part, Fact)], parts: &Parts) -> String {
    describe(Some(0), &facts.iter().map(|(part, fact)| (*part, fact)).collect(), parts).0
}

fn describe(part: Option<Part>, facts: &FxHashMap<Part, &Fact>, parts: &Parts) -> Text {
    let (head, pattern) = match part.and_then(|part| facts.get(&part)) {
        Some(Fact::Has(head, pattern)) => (head, pattern),
        Some(Fact::Is(text)) => return text.clone(),
        _ => return atom("_"),
    };
    let inner = |key| deeper(|| describe(part.and_then(|part| parts.get(&(part, key)).copied()), facts, parts));
    let first = |count: usize| (0..count).map(|index| inner(Key::Index(index))).collect::<Vec<_>>();
    let record = |fields: &mut dyn Iterator<Item = (crate::source::Symbol, Key)>| {
        let shown: Vec<_> = fields.map(|(name, key)| (name, inner(key).0)).filter(|(_, text)| text != "_").collect();
        let text: String = shown.iter().map(|(name, text)| format!("{name} = {text}; ")).collect();
        atom(if shown.is_empty() { "_".into() } else { format!("{{ {text}_ }}") })
    };
    match (&pattern.kind, head) {
        (PatternKind::Interval(..), Head::Immediate(code)) => constant(&Constant::Char(*code as u8)),
        (PatternKind::Constant(value), _) => constant(value),
        (PatternKind::Tuple(all), _) => atom(format!("({})", joined(&first(all.len()), ", "))),
        (PatternKind::Array(all), _) => atom(format!("[|{}|]", joined(&first(all.len()), "; "))),
        (PatternKind::Construct(Constructor::Variant(layout, index), all), _) => {
            applied(layout.constructors[*index].name.as_str(), &first(all.len()))
        }
        (PatternKind::Construct(Constructor::Extension { name, .. }, all), _) => {
            applied(name.as_str(), &first(all.len()))
        }
        (PatternKind::Variant(name, argument), _) => applied(&format!("`{name}"), &first(argument.iter().len())),
        (PatternKind::Lazy(_), _) => applied("lazy", &first(1)),
        (PatternKind::Record(layout, _), _) => {
            record(&mut layout.fields.iter().enumerate().map(|(index, field)| (field.name, Key::Index(index))))
        }
        (PatternKind::RowRecord(fields), _) => {
            record(&mut fields.iter().map(|field| (field.0, Key::RowField(field.0))))
        }
        _ => atom("_"),
    }
}
