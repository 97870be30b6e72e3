//! Which names of a unit stand for the same thing. A declaration is known by the place of its name.

use super::notes::{Notes, Referent, Use};
use crate::source::{FileId, SourceMap};
use crate::types::{ObjectName, Pool};
use crate::typing::Checker;
use crate::typing::prelude::*;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Declaration {
    pub name: Symbol,
    /// Empty if it is predefined.
    pub span: Span,
}

/// The kinds of name that no one declaration owns.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Shared {
    RowField,
    Method,
    InstanceVariable,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Thing {
    Declared(Declaration),
    Shared(Shared, Symbol),
    /// A module that is a file.
    Unit(VarId),
}

#[derive(Clone, Copy)]
pub struct Mention {
    /// Of the name alone.
    pub span: Span,
    pub name: Symbol,
    pub thing: Thing,
    pub is_declaration: bool,
    pub(super) referent: Option<Referent>,
}

impl Mention {
    /// One that only the syntax shows.
    pub fn shared(kind: Shared, name: ast::Name, is_declaration: bool) -> Mention {
        Mention {
            span: name.span,
            name: name.text,
            thing: Thing::Shared(kind, name.text),
            is_declaration,
            referent: None,
        }
    }

    pub fn namespace(&self) -> Option<Namespace> {
        match (self.thing, self.referent) {
            (Thing::Shared(Shared::RowField, _), _) => Some(Namespace::Field),
            (_, Some(Referent::Member(member))) => Some(member.namespace),
            _ => None,
        }
    }

    pub fn is_field(&self) -> bool {
        self.namespace() == Some(Namespace::Field)
    }
}

/// Two declarations that must have one name.
#[derive(Clone, Copy)]
pub struct Link {
    pub specified: Declaration,
    pub actual: Declaration,
    /// The second is the definition that the first stands for.
    pub defines: bool,
}

pub fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'\'' | 128..)
}

fn continues(a: u8, b: u8) -> bool {
    let is_symbol = |byte| b"!$%&*+-./:<=>?@^|~#".contains(&byte);
    is_name_byte(a) && is_name_byte(b) || is_symbol(a) && is_symbol(b)
}

/// Each place in the span where the name stands whole.
pub fn find_name(sources: &SourceMap, span: Span, name: Symbol) -> impl DoubleEndedIterator<Item = Span> {
    let text = sources.text(span.file).get(span.start as usize..span.end as usize).unwrap_or_default();
    let name = name.as_str().as_bytes();
    let stands_at = move |&at: &usize| {
        let end = at + name.len();
        !name.is_empty()
            && text[at..].starts_with(name)
            && (at == 0 || !continues(text[at - 1], text[at]))
            && (end == text.len() || !continues(text[end - 1], text[end]))
    };
    let place =
        move |at: usize| Span { start: span.start + at as u32, end: span.start + (at + name.len()) as u32, ..span };
    (0..text.len()).filter(stands_at).map(place)
}

/// Where the name is written, unless the parser made the path up, as it does `Array.get` for `a.(i)`.
fn written_place(used: &Use, sources: &SourceMap) -> Option<Span> {
    let text = sources.text(used.span.file).get(used.span.start as usize..used.span.end as usize)?;
    let words_before = |place: &Span| {
        let before = &text[..(place.start - used.span.start) as usize];
        let words = before.split(|byte| !is_name_byte(*byte)).filter(|word| !word.is_empty());
        words.into_iter().try_fold(0, |count, word| (!word[0].is_ascii_lowercase()).then_some(count + 1))
    };
    let places: Vec<_> = find_name(sources, used.span, used.name).take(8).collect();
    // The depth of a functor's argument leaves out the functor, and that of a punned variable its field's module.
    let exact = places.iter().find(|place| words_before(place) == Some(used.depth));
    exact.or_else(|| places.iter().find(|place| words_before(place) > Some(used.depth))).copied()
}

/// The constructors and fields that an item declares, with those of inline records.
fn parts(pool: &mut Pool, path: PathId) -> Vec<Member> {
    let mut members = Vec::new();
    let Some(entry) = pool.entry(path) else { return members };
    pool.members_of(&entry, path, &mut members);
    for member in members.clone().into_iter().filter(|member| member.namespace == Namespace::Constructor) {
        let inline = pool.intern(Path::Inline(path, member.index));
        members.extend(parts(pool, inline).into_iter().skip(1));
    }
    members
}

/// The text that declares a member, which has its name in it.
fn extent(pool: &mut Pool, member: Member) -> Option<Span> {
    Some(match pool.entry(member.path)? {
        Entry::Type(declaration) => match (&declaration.definition, member.namespace) {
            (Definition::Record(_, fields), Namespace::Field) => fields.get(member.index as usize)?.span,
            (Definition::Variant(_, all), Namespace::Constructor) => all.get(member.index as usize)?.span,
            _ => declaration.span,
        },
        Entry::Value(value) => value.span,
        Entry::Extension(extension) => extension.constructor.span,
        Entry::Class(class) => class.span,
        Entry::Effect(effect) => effect.span,
        Entry::ObjectClass(class) | Entry::ClassType(class) => class.span,
        Entry::Module(_) | Entry::ModuleType(_) => pool.place(member.path),
    })
}

pub(super) fn declaration(pool: &mut Pool, member: Member, sources: &SourceMap) -> Declaration {
    let extent = extent(pool, member).unwrap_or_default();
    Declaration { name: member.name, span: find_name(sources, extent, member.name).next().unwrap_or(extent) }
}

impl Typer {
    fn thing(&mut self, used: &Use, sources: &SourceMap) -> Thing {
        let member = match used.referent {
            Referent::Member(member) => member,
            Referent::RowField(_) => return Thing::Shared(Shared::RowField, used.name),
            Referent::Method(_) => return Thing::Shared(Shared::Method, used.name),
        };
        let declared = declaration(&mut self.pool, member, sources);
        match self.pool.entry(member.path) {
            Some(Entry::Value(value))
                if matches!(value.kind, ValueKind::Object(ObjectName::Variable { .. } | ObjectName::Unavailable)) =>
            {
                Thing::Shared(Shared::InstanceVariable, used.name)
            }
            // An alias that repeats a unit's name, as a library's main module has, is that unit.
            Some(Entry::Module(_))
                if let unit = self.pool.canonical(member.path)
                    && self.roster.all.contains(&unit)
                    && (unit == member.path || self.pool.name(unit) == used.name) =>
            {
                Thing::Unit(VarId(unit.0))
            }
            _ => Thing::Declared(declared),
        }
    }
}

impl Checker {
    /// The names in these files of a unit that declare or use something. A pun is two mentions at one place.
    pub fn mentions(&self, notes: &Notes, files: &[FileId], sources: &SourceMap) -> Vec<Mention> {
        let typer = &mut *self.typer.borrow_mut();
        let (mut mentions, mut seen) = (Vec::new(), FxHashSet::default());
        for used in notes.uses.iter().rev().filter(|used| files.contains(&used.span.file)) {
            let Some(span) = written_place(used, sources) else { continue };
            // The variable of `object (self)` is bound under another identifier.
            if matches!(used.referent, Referent::Member(member) if typer.pool.entry(member.path).is_none()) {
                continue;
            }
            let thing = typer.thing(used, sources);
            let is_declaration = thing == Thing::Declared(Declaration { name: used.name, span });
            let mention = Mention { span, name: used.name, thing, is_declaration, referent: Some(used.referent) };
            mentions.extend(seen.insert((span, mention.is_field())).then_some(mention));
        }
        for path in notes.paths.clone().map(PathId) {
            let is_ident = matches!(typer.pool.path(path), Path::Ident(_));
            let kind = is_ident.then(|| typer.pool.value(path)).flatten().map(|value| value.kind.clone());
            let is_ident = is_ident && !matches!(kind, Some(ValueKind::Object(ObjectName::Unavailable)));
            for member in if is_ident { parts(&mut typer.pool, path) } else { Vec::new() } {
                let extent = extent(&mut typer.pool, member).filter(|extent| files.contains(&extent.file));
                let Some(span) = extent.and_then(|extent| find_name(sources, extent, member.name).next()) else {
                    continue;
                };
                let (name, referent) = (member.name, Referent::Member(member));
                let thing = typer.thing(&Use { span, name, referent, depth: 0 }, sources);
                let mention = Mention { span, name, thing, is_declaration: true, referent: Some(referent) };
                mentions.extend(seen.insert((span, mention.is_field())).then_some(mention));
            }
        }
        mentions.sort_by_key(|mention| (mention.span, mention.is_field()));
        mentions
    }

    /// What the unit's signatures, and its repeated type definitions, tie together.
    pub fn links(&self, notes: &Notes, sources: &SourceMap) -> Vec<Link> {
        let pool = &mut self.typer.borrow_mut().pool;
        let mut pairs: Vec<_> =
            notes.matches.iter().map(|&(specified, actual, seals)| (specified, actual, seals, 0)).collect();
        for path in notes.paths.clone().map(PathId) {
            if let Path::Ident(_) = pool.path(path)
                && let Some(Entry::Type(repeated)) = pool.entry(path)
                && !repeated.is_abstract()
                && let Some(Node::Constr(original, _)) = repeated.manifest.map(|manifest| pool.node(manifest))
            {
                pairs.push((path, original, false, 1));
            }
        }
        let mut links = Vec::new();
        for (specified, actual, defines, skipped) in pairs {
            let [specified, actual] = [specified, actual].map(|path| parts(pool, path));
            for (one, other) in specified.into_iter().zip(actual).skip(skipped).filter(|(a, b)| a.name == b.name) {
                let [specified, actual] = [one, other].map(|member| declaration(pool, member, sources));
                links.extend((specified != actual).then_some(Link { specified, actual, defines }));
            }
        }
        links
    }
}
