//! Every mention of one thing, across the workspace.
//!
//! A value and the `val` that a signature has for it are one thing. So are all the methods of one name, and all the row
//! fields, among the units of a program.

use super::analysis::Analysis;
use super::queries::{Answer, Query, Refusal};
use crate::driver::workspace::unit_of;
use crate::source::Symbol;
use crate::typing::editor::{Declaration, Link, Mention, Shared, Thing};
use lsp_types::{Location, ReferenceParams};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// A [`Thing`] that stays the same when its unit is checked again.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Declared(Declaration),
    Shared(Shared),
    Unit(Option<usize>),
}

/// How much counts as the same thing.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Reach {
    /// A definition, and the signatures that it is given.
    Signatures,
    /// Also what must have its name: a functor's parameter, and the other arguments of that.
    Ties,
    /// Also every field of its name, since an open record may be any record.
    Fields,
}

pub struct Family {
    /// In order. Each has its unit, and whether another kind of name is punned with it.
    pub mentions: Vec<(Mention, usize, bool)>,
    pub declarations: Vec<Declaration>,
    /// The units that were searched.
    pub units: BTreeSet<usize>,
}

fn key(analysis: &Analysis, thing: Thing) -> Key {
    match thing {
        Thing::Declared(declared) => Key::Declared(declared),
        Thing::Shared(kind, _) => Key::Shared(kind),
        Thing::Unit(unit) => Key::Unit(analysis.stack.index(unit)),
    }
}

/// Adds what the links tie to the keys. A library's signature ties nothing further.
fn follow(links: &[Link], keys: &mut FxHashSet<Key>, analysis: &Analysis) {
    let mut pending: Vec<_> = keys.iter().copied().collect();
    while let Some(next) = pending.pop() {
        let Key::Declared(declared) = next else { continue };
        let ends = links.iter().flat_map(|link| [(link.specified, link.actual), (link.actual, link.specified)]);
        for (_, other) in ends.filter(|(one, _)| *one == declared && analysis.owner(declared.span.file).is_some()) {
            pending.extend(keys.insert(Key::Declared(other)).then_some(Key::Declared(other)));
        }
    }
}

impl Query<'_> {
    /// Loads all that may depend on the open units. That may give units and files new numbers, so it comes first.
    pub fn survey(&mut self, uri: &lsp_types::Uri) -> Answer<()> {
        let files = self.client.documents.keys().cloned().chain(super::client::file_of(uri));
        let units: BTreeSet<_> = files.flat_map(|file| self.analysis.workspace.neighbours(&unit_of(&file))).collect();
        let mut generation = None;
        while generation.replace(self.analysis.generation) != Some(self.analysis.generation) {
            for unit in &units {
                self.analysis.load(unit);
                if (self.is_cancelled)() {
                    return Err(Refusal::cancelled());
                }
            }
        }
        Ok(())
    }

    /// The units in which a mention of the key, or a tie to it, may be.
    fn users(&self, key: Key, start: usize) -> FxHashSet<usize> {
        let live = &self.analysis.live;
        match key {
            Key::Declared(declared) => match self.analysis.owner(declared.span.file) {
                Some(owner) => live.dependents([owner]),
                None => live.owned.units.keys().copied().collect(),
            },
            Key::Unit(unit) => live.dependents(unit),
            Key::Shared(_) => {
                let mut related = FxHashSet::from_iter([start]);
                loop {
                    let mut wider = FxHashSet::from_iter(live.closure(live.dependents(related.iter().copied())));
                    wider.retain(|index| live.owned.units.contains_key(index));
                    if wider.len() == related.len() {
                        return related;
                    }
                    related = wider;
                }
            }
        }
    }

    /// `start` is a mention in the checked unit `index`.
    pub fn family(&mut self, index: usize, start: Mention, reach: Reach) -> Answer<Family> {
        let name: Symbol = start.name;
        let mut keys = FxHashSet::from_iter([key(self.analysis, start.thing)]);
        keys.extend((reach == Reach::Fields).then_some(Key::Shared(Shared::RowField)));
        let is_local = matches!(start.thing, Thing::Declared(declared) if self.analysis.syntax_facts(index).is_local(declared.span));
        let (mut units, mut asked, mut links, mut found) =
            (BTreeSet::new(), FxHashSet::default(), Vec::new(), Vec::new());
        while let Some(&next) = keys.iter().find(|key| !asked.contains(*key)) {
            asked.insert(next);
            let users = if is_local { FxHashSet::from_iter([index]) } else { self.users(next, index) };
            for unit in self.analysis.live.closure(users.iter().copied()) {
                // A functor may be applied in a file that never has the name.
                let may_matter = |analysis: &Analysis| reach > Reach::Signatures || analysis.has_word(unit, name);
                if !users.contains(&unit)
                    || !self.analysis.live.owned.units.contains_key(&unit)
                    || !may_matter(self.analysis)
                    || !units.insert(unit)
                {
                    continue;
                }
                let path = self.analysis.own(unit).path.clone();
                self.analysis.load(&path);
                self.check(unit)?;
                let ties = self.analysis.links(unit).into_iter();
                links.extend(
                    ties.filter(|link| link.actual.name == name && (link.defines || reach > Reach::Signatures)),
                );
                if self.analysis.has_word(unit, name) {
                    let mentions = self.analysis.mentions(unit).into_iter().filter(|(mention, _)| mention.name == name);
                    found.extend(mentions.map(|(mention, _)| (mention, unit, key(self.analysis, mention.thing))));
                }
            }
            keys.extend(
                found.iter().filter(|(mention, ..)| reach == Reach::Fields && mention.is_field()).map(|(.., key)| *key),
            );
            follow(&links, &mut keys, self.analysis);
        }
        found.sort_by_key(|(mention, ..)| mention.span);
        let mut mentions = Vec::new();
        for together in found.chunk_by(|(a, ..), (b, ..)| a.span == b.span) {
            let wanted = together.iter().find(|(.., key)| keys.contains(key));
            mentions.extend(wanted.map(|(mention, unit, _)| {
                (*mention, *unit, together.iter().any(|(other, ..)| other.is_field() != mention.is_field()))
            }));
        }
        let declarations =
            keys.iter().filter_map(|key| if let Key::Declared(declared) = key { Some(*declared) } else { None });
        Ok(Family { mentions, declarations: declarations.collect(), units })
    }

    pub fn references(&mut self, asked: &ReferenceParams) -> Answer<Option<Vec<Location>>> {
        self.survey(&asked.text_document_position.text_document.uri)?;
        let Some((index, start)) = self.named(&asked.text_document_position)? else { return Ok(None) };
        let mut mentions = self.family(index, start, Reach::Signatures)?.mentions;
        mentions.retain(|(mention, ..)| asked.context.include_declaration || !mention.is_declaration);
        let mut locations = self.client.locations(self.analysis, mentions.iter().map(|(mention, ..)| mention.span));
        locations
            .retain(|location| super::text::path_of(&location.uri).is_none_or(|file| !super::client::is_copy(&file)));
        Ok(Some(locations))
    }
}
