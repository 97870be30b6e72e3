//! The state of the front end between edits: what is loaded, what is checked, and what an edit undoes.

use super::syntax_facts::SyntaxFacts;
use crate::diagnostic::Diagnostic;
use crate::driver::load::{Live, Own, Supply};
use crate::driver::typed::{Layer, Stack};
use crate::driver::workspace::{Settings, Workspace, unit_of};
use crate::driver::{project, tools};
use crate::source::{FileId, SourceMap, Span, Symbol};
use crate::syntax::visit::Visit;
use crate::typing::editor::{Link, Mention, Notes};
use crate::warn::Policy;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;

/// For tests: checking a unit whose text has this variable's value in it is a fault.
const PLANTED_FAULT: &str = "MLC_LSP_FAULT";

pub struct Analysis {
    pub workspace: Workspace,
    pub sources: SourceMap,
    pub live: Live,
    pub stack: Stack,
    /// The installed packages that have been asked for.
    packages: BTreeSet<String>,
    /// The name that stands for the cursor, during completion.
    pub cursor: Option<Symbol>,
    /// The unit being loaded or checked, to blame for a fault.
    pub busy: Option<PathBuf>,
    /// Counts the fresh starts, after which units and files have new numbers.
    pub generation: u64,
    /// What the user should be told, and that belongs to no file.
    pub complaints: Vec<Diagnostic>,
}

/// The packages that are installed, of these. An editor can do without the rest.
fn supply(packages: &BTreeSet<String>, complaints: &mut Vec<Diagnostic>) -> Option<Supply> {
    let names: Vec<String> = packages.iter().cloned().collect();
    let all = project::packages(&names).or_else(|error| {
        let Some(ocamlfind) = tools::find("ocamlfind") else { return Err(error) };
        let is_there =
            |name: &String| tools::answer(Command::new(&ocamlfind).args(["query", "-recursive", name])).is_ok();
        let (present, missing): (Vec<_>, Vec<_>) = names.into_iter().partition(is_there);
        let supply = project::packages(&present)?;
        complaints.push(Diagnostic::error(format!("these packages are not installed: {}", missing.join(", "))));
        Ok(supply)
    });
    let mut supply = all.map_err(|error| complaints.push(error)).ok()?;
    supply.is_for_types = true;
    Some(supply)
}

impl Analysis {
    pub fn new(settings: Settings) -> Analysis {
        let mut workspace = Workspace::default();
        workspace.settings = settings;
        Analysis {
            workspace,
            sources: SourceMap::default(),
            live: Live::new(None),
            stack: Stack::new(),
            packages: BTreeSet::new(),
            cursor: None,
            busy: None,
            generation: 0,
            complaints: Vec::new(),
        }
    }

    fn start_afresh(&mut self) {
        self.stack.clear();
        let supply = (!self.packages.is_empty()).then(|| supply(&self.packages, &mut self.complaints)).flatten();
        let barred = std::mem::take(&mut self.live.owned.barred);
        (self.sources, self.live, self.stack) = (SourceMap::default(), Live::new(supply), Stack::new());
        (self.live.owned.barred, self.cursor) = (barred, None);
        self.generation += 1;
    }

    /// After a panic, which may have left anything half done. The unit at fault is left alone until it changes.
    pub fn recover(&mut self, message: &str) {
        let error = Diagnostic::error(format!("internal error: {message}"))
            .note("this is a fault in mlc; please report it, with the program that caused it");
        self.live.owned.barred.extend(self.busy.take().map(|unit| (unit, error)));
        self.start_afresh();
    }

    pub fn own(&self, index: usize) -> &Own {
        &self.live.owned.units[&index]
    }

    pub fn index(&self, unit: &Path) -> Option<usize> {
        self.live.owned.indices.get(unit).copied()
    }

    /// The unit of the workspace that has this file.
    pub fn owner(&self, file: FileId) -> Option<usize> {
        self.live.owned.units.iter().find(|(_, own)| own.files.contains(&Some(file))).map(|(index, _)| *index)
    }

    /// The files of any unit, its interface first.
    pub fn files_of(&self, index: usize) -> Vec<FileId> {
        let unit = &self.live.loaded.units[index];
        let declared = unit.interface.iter().flatten().next().map(|item| item.span.file);
        let defined = unit.implementation.iter().flatten().next().map(|item| item.span.file);
        self.live.owned.units.get(&index).map_or([declared, defined], |own| own.files).into_iter().flatten().collect()
    }

    /// The unit that has this file, in the workspace or not.
    pub fn unit_with(&self, file: FileId) -> Option<usize> {
        (0..self.live.loaded.units.len()).find(|index| self.files_of(*index).contains(&file))
    }

    /// Whether the file has the text that it had when it was last parsed, as it has when it is merely opened.
    pub fn is_current(&mut self, file: &Path) -> bool {
        let known = self.index(&unit_of(file)).map(|index| self.files_of(index)).unwrap_or_default();
        let Some(id) = known.into_iter().find(|id| self.path(*id) == file) else { return false };
        self.workspace.disk.read(file).is_ok_and(|text| text == self.sources.text(id))
    }

    /// Takes note of a file's new text. Gives the units that read it.
    pub fn touch(&mut self, file: &Path) -> Vec<PathBuf> {
        self.live.owned.barred.remove(&unit_of(file));
        let reads = |own: &Own| own.is_generated && own.files.iter().flatten().any(|id| self.path(*id) == file);
        let copies = self.live.owned.units.iter().filter(|(_, own)| reads(own)).map(|(index, _)| *index);
        let changed: Vec<_> = copies.chain(self.index(&unit_of(file))).collect();
        self.invalidate(&changed);
        changed.into_iter().map(|index| self.own(index).path.clone()).collect()
    }

    pub fn touch_all(&mut self) {
        self.invalidate(&self.live.owned.units.keys().copied().collect::<Vec<_>>());
    }

    fn invalidate(&mut self, changed: &[usize]) {
        let stale = self.live.invalidate(changed);
        self.stack.forget(|index| stale.contains(&index));
    }

    /// Runs `question` as if the files had these texts.
    pub fn supposing<T>(&mut self, texts: Vec<(PathBuf, String)>, question: impl FnOnce(&mut Analysis) -> T) -> T {
        let swap = |analysis: &mut Analysis, (file, text): (PathBuf, Option<String>)| {
            let old = analysis.workspace.disk.set_unsaved(&file, text);
            analysis.touch(&file);
            (file, old)
        };
        let real: Vec<_> = texts.into_iter().map(|(file, text)| swap(self, (file, Some(text)))).collect();
        let answer = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| question(self)));
        for file in real {
            swap(self, file);
        }
        answer.unwrap_or_else(|fault| std::panic::resume_unwind(fault))
    }

    pub fn path(&self, file: FileId) -> &'static Path {
        Path::new(self.sources.name(file).as_str())
    }

    pub fn load(&mut self, unit: &Path) -> usize {
        let wanted = self.workspace.packages(unit);
        if !wanted.is_subset(&self.packages) {
            self.packages.extend(wanted);
            self.start_afresh();
        }
        self.busy = Some(unit.into());
        let index = self.live.load(unit, &mut self.workspace, &mut self.sources);
        self.busy = None;
        index
    }

    /// Checks the first unit that a loaded one needs and that is not checked, itself last. Says whether there was one.
    pub fn advance(&mut self, target: usize) -> bool {
        let is_wanted = |index: &usize| self.live.owned.units.contains_key(index) && !self.stack.is_checked(*index);
        let Some(next) = self.live.closure([target]).into_iter().find(is_wanted) else { return false };
        self.busy = Some(self.own(next).path.clone());
        if let Ok(word) = std::env::var(PLANTED_FAULT) {
            assert!(!self.has_word(next, Symbol::new(&word)), "{PLANTED_FAULT} asks for a fault here");
        }
        self.stack.push(next, &self.live, &self.sources, self.cursor);
        self.busy = None;
        let strangers = self.strangers(next);
        self.stack.forget(|index| strangers.contains(&index));
        true
    }

    /// If the unit's errors are about the instances of units that share no program with it, all such units.
    fn strangers(&self, index: usize) -> FxHashSet<usize> {
        let labels = self.stack.layers_of(index).flat_map(|layer| &layer.diagnostics).flat_map(|error| &error.labels);
        let files: FxHashSet<_> = labels.map(|(span, _)| span.file).collect();
        let named: Vec<_> =
            files.into_iter().filter_map(|file| self.owner(file)).filter(|other| *other != index).collect();
        if named.is_empty() {
            return FxHashSet::default();
        }
        let related = self.live.closure(self.live.dependents([index]));
        let is_stranger = |other: &usize| self.live.owned.units.contains_key(other) && !related.contains(other);
        let others = self.stack.layers.iter().filter(|layer| layer.has_instances).map(|layer| layer.unit);
        others.filter(|other| is_stranger(other) && named.iter().any(is_stranger)).collect()
    }

    /// Differs if what a checked unit tells those that depend on it may differ.
    pub fn fingerprint(&self, index: usize) -> u64 {
        let mut hasher = DefaultHasher::new();
        let has_instances = self.stack.layers_of(index).any(|layer| layer.has_instances);
        let signature = self.stack.id(index).and_then(|id| self.stack.checker().fingerprint(id));
        (signature, self.stack.has_signature(index), &self.live.loaded.units[index].dependencies).hash(&mut hasher);
        for file in self.files_of(index).into_iter().filter(|_| has_instances || signature.is_none()) {
            self.sources.text(file).hash(&mut hasher);
        }
        hasher.finish()
    }

    pub fn has_word(&self, index: usize, word: Symbol) -> bool {
        let has = |file: &FileId| String::from_utf8_lossy(self.sources.text(*file)).contains(word.as_str());
        self.own(index).files.iter().flatten().any(has)
    }

    pub fn syntax_facts(&self, index: usize) -> SyntaxFacts {
        SyntaxFacts::of(&self.live.loaded.units[index])
    }

    /// The errors and warnings of a checked unit, as `mlc check` would give them.
    pub fn diagnostics(&self, index: usize) -> Vec<Diagnostic> {
        let (own, unit) = (self.own(index), &self.live.loaded.units[index]);
        if own.scope.is_rewritten && own.faults.iter().any(|fault| fault.place().is_some()) {
            return Vec::new();
        }
        let lists = own.scope.warnings.iter().chain(&self.workspace.settings.warnings).cloned();
        let lists: Vec<_> = lists.filter(|list| Policy::new(std::slice::from_ref(list)).is_ok()).collect();
        let mut policy = Policy::new(&lists).unwrap_or_default();
        policy.signature(unit.interface.as_deref().unwrap_or_default());
        policy.structure(unit.implementation.as_deref().unwrap_or_default());
        let halts = if own.faults.is_empty() { Vec::new() } else { self.syntax_facts(index).halts };
        let is_past_halt = |place: Span| halts.iter().any(|halt| halt.file == place.file && halt.start <= place.start);
        let mut found = [&own.faults[..], &own.refusals].concat();
        for layer in self.stack.layers_of(index) {
            let is_sure =
                |error: &&Diagnostic| error.place().is_none_or(|place| layer.is_reliable && !is_past_halt(place));
            found.extend(layer.diagnostics.iter().filter(is_sure).cloned());
        }
        found.extend(self.hidden_faults(index));
        found.retain_mut(|diagnostic| policy.apply(diagnostic, false));
        found.sort_by_key(|diagnostic| diagnostic.place());
        found
    }

    /// Where the unit names one that stops its checking, and that has no file of its own to show why.
    fn hidden_faults(&self, index: usize) -> Vec<Diagnostic> {
        let (units, mut found) = (&self.live.loaded.units, Vec::new());
        let is_wrapper = self.own(index).is_wrapper;
        for &other in units[index].dependencies.iter().filter(|&&other| !is_wrapper && !self.stack.has_signature(other))
        {
            let mut faults = match self.live.owned.units.get(&other) {
                Some(own) if own.is_generated => own.faults.clone(),
                Some(_) => continue,
                None => self.stack.layers_of(other).flat_map(|layer| layer.diagnostics.clone()).collect(),
            };
            let place = units[index].mentions.get(&other).map(|span| (*span, String::new()));
            found.extend(faults.drain(..).take(1).map(|mut fault| {
                fault.labels.splice(..0, place.clone());
                fault
            }));
        }
        found
    }

    /// The names in a checked unit, in order, each with the notes that it was found in.
    pub fn mentions(&self, index: usize) -> Vec<(Mention, Option<&Notes>)> {
        let files: Vec<_> = self.own(index).files.iter().flatten().copied().collect();
        let mut mentions = Vec::new();
        for Layer { notes, .. } in self.stack.layers_of(index) {
            let found = self.stack.checker().mentions(notes, &files, &self.sources);
            mentions.extend(found.into_iter().map(|mention| (mention, Some(notes))));
        }
        mentions.extend(self.syntax_facts(index).shared.into_iter().map(|mention| (mention, None)));
        mentions.sort_by_key(|(mention, _)| (mention.span, mention.is_field()));
        mentions.dedup_by(|(later, _), (first, _)| {
            let is_same = (later.span, later.thing) == (first.span, first.thing);
            first.is_declaration |= is_same && later.is_declaration;
            is_same
        });
        mentions
    }

    pub fn links(&self, index: usize) -> Vec<Link> {
        self.stack.layers_of(index).flat_map(|layer| self.stack.checker().links(&layer.notes, &self.sources)).collect()
    }
}
