//! Keeps the editor's diagnostics current, one unit's work at a time, so that a new message never waits long.
//!
//! They are shown for open files, for those that depend on them, and for all that these depend on. After an edit its
//! unit is checked first. Those that depend on it follow at once if its signature has changed. Otherwise only the open
//! ones do, once the typing pauses, which readies them for questions.

use super::analysis::Analysis;
use super::client::{Client, is_copy};
use super::diagnostics::convert;
use super::transport::notify;
use crate::driver::workspace::unit_of;
use crate::source::FileId;
use lsp_types::notification::PublishDiagnostics;
use lsp_types::{PublishDiagnosticsParams, Uri};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::Duration;

const PAUSE: Duration = Duration::from_millis(200);

/// In one file.
const MOST_SHOWN: usize = 200;

/// What was last said of a unit.
#[derive(Default)]
struct Report {
    fingerprint: u64,
    /// The files that have diagnostics, with those.
    files: Vec<(PathBuf, Vec<lsp_types::Diagnostic>)>,
}

#[derive(Default)]
pub struct Publisher {
    reports: FxHashMap<PathBuf, Report>,
    /// The units that the user has touched, the latest last.
    edited: Vec<PathBuf>,
    /// Those whose diagnostics may have changed.
    outdated: BTreeSet<PathBuf>,
    /// Open ones that are checked again after a pause.
    resting: BTreeSet<PathBuf>,
    /// Those that may depend on an open unit, and are yet to be loaded to find out. `None` if they are yet to be listed.
    unsurveyed: Option<Vec<PathBuf>>,
    /// The outdated unit that is being worked towards.
    target: Option<PathBuf>,
    /// That of the analysis, when last seen.
    generation: u64,
}

fn open_units(client: &Client) -> impl Iterator<Item = PathBuf> {
    client.documents.keys().filter(|file| !is_copy(file)).map(|file| unit_of(file))
}

/// Loading a unit loads all that it depends on, so those that an edit has undone go first, one a step. Says whether there
/// was one.
fn load_dependency(unit: &Path, analysis: &mut Analysis) -> bool {
    let stale = analysis.index(unit).and_then(|index| analysis.live.stale_dependency(index)).map(PathBuf::from);
    stale.map(|stale| analysis.load(&stale)).is_some()
}

fn send(client: &Client, file: &Path, diagnostics: Vec<lsp_types::Diagnostic>) {
    if let Some(uri) = client.uri(file) {
        let version = client.documents.get(file).map(|document| document.version);
        notify::<PublishDiagnostics>(PublishDiagnosticsParams { uri, diagnostics, version });
    }
}

impl Publisher {
    pub fn edit(&mut self, file: &Path) {
        let unit = unit_of(file);
        self.edited.retain(|other| *other != unit);
        self.edited.extend((!is_copy(file)).then_some(unit));
    }

    /// The next check of the unit counts as a change of its signature.
    pub fn distrust(&mut self, unit: &Path) {
        if let Some(report) = self.reports.get_mut(unit) {
            report.fingerprint = 0;
            self.outdated.insert(unit.into());
        }
    }

    pub fn survey(&mut self) {
        self.unsurveyed = None;
    }

    pub fn outdate_all(&mut self) {
        self.outdated.extend(self.reports.keys().cloned());
        self.survey();
    }

    /// After a file is closed, takes back what was said of the units that no open one has to do with.
    pub fn close(&mut self, file: &Path, uri: Uri, analysis: &Analysis, client: &Client) {
        notify::<PublishDiagnostics>(PublishDiagnosticsParams { uri, diagnostics: Vec::new(), version: None });
        if let Some(report) = self.reports.get_mut(&unit_of(file)) {
            report.files.retain(|(other, _)| other != file);
        }
        let open = open_units(client).filter_map(|unit| analysis.index(&unit));
        let related: FxHashSet<_> = analysis.live.closure(analysis.live.dependents(open)).into_iter().collect();
        let is_kept = |unit: &PathBuf| {
            analysis.index(unit).is_some_and(|index| related.contains(&index))
                || open_units(client).any(|open| open == *unit)
        };
        for (file, _) in self.reports.extract_if(|unit, _| !is_kept(unit)).flat_map(|(_, report)| report.files) {
            send(client, &file, Vec::new());
        }
        self.edited.retain(is_kept);
        self.outdated.retain(is_kept);
        self.resting.retain(is_kept);
    }

    /// How long the server may wait for a message before the next step. `None` if there is nothing to do.
    pub fn patience(&self) -> Option<Duration> {
        let is_surveyed = self.unsurveyed.as_ref().is_some_and(Vec::is_empty);
        let is_busy = !self.edited.is_empty() || !self.outdated.is_empty() || !is_surveyed;
        if is_busy { Some(Duration::ZERO) } else { (!self.resting.is_empty()).then_some(PAUSE) }
    }

    /// After a fault that no unit can be blamed for, drops the work that met it.
    pub fn give_up(&mut self) {
        let unit = self.edited.pop().or(self.target.take());
        self.outdated.retain(|other| Some(other) != unit.as_ref());
    }

    /// Says whether an edited unit is still to be reported on, or after those the unit of this file.
    pub fn hurry(&mut self, file: Option<&Path>) -> bool {
        let unit = file.map(unit_of).filter(|unit| self.edited.is_empty() && self.outdated.contains(unit));
        self.edited.extend(unit);
        !self.edited.is_empty()
    }

    pub fn step(&mut self, analysis: &mut Analysis, client: &Client) {
        if std::mem::replace(&mut self.generation, analysis.generation) != analysis.generation {
            self.survey();
        }
        let open = || open_units(client).find(|unit| self.outdated.contains(unit));
        if let Some(unit) = self.edited.last().cloned().or_else(open) {
            return self.work_towards(&unit, analysis, client);
        }
        if self.unsurveyed.as_ref().is_none_or(|units| !units.is_empty()) {
            return self.survey_one(analysis, client);
        }
        // A unit's check takes in all that it depends on, so one that none of the others depends on goes first.
        self.target = self.target.take().filter(|unit| self.outdated.contains(unit)).or_else(|| {
            let order = analysis.live.closure(self.outdated.iter().filter_map(|unit| analysis.index(unit)));
            order.last().map(|index| analysis.own(*index).path.clone()).or(self.outdated.first().cloned())
        });
        match self.target.clone() {
            Some(unit) => self.work_towards(&unit, analysis, client),
            None => self.outdated.append(&mut self.resting),
        }
    }

    fn survey_one(&mut self, analysis: &mut Analysis, client: &Client) {
        let units = self.unsurveyed.get_or_insert_with(|| {
            let all: BTreeSet<_> = open_units(client).flat_map(|unit| analysis.workspace.neighbours(&unit)).collect();
            all.into_iter().collect()
        });
        if let Some(unit) = units.pop_if(|unit| !load_dependency(unit, analysis)) {
            analysis.load(&unit);
        }
        if units.is_empty() {
            let dependents = analysis.live.dependents(open_units(client).filter_map(|unit| analysis.index(&unit)));
            let dependents = dependents.into_iter().map(|index| analysis.own(index).path.clone());
            self.outdated.extend(dependents.filter(|unit| !self.reports.contains_key(unit)));
        }
    }

    /// Loads, or checks and reports on, the first unit that this one needs and that is not up to date.
    fn work_towards(&mut self, unit: &Path, analysis: &mut Analysis, client: &Client) {
        if load_dependency(unit, analysis) {
            return;
        }
        let target = analysis.load(unit);
        let is_due = |publisher: &Publisher, unit: &PathBuf| {
            publisher.outdated.contains(unit) || publisher.resting.contains(unit) || publisher.edited.contains(unit)
        };
        let news = analysis.stack.news();
        let has_work = |index: &usize| {
            let Some(own) = analysis.live.owned.units.get(index) else { return false };
            let is_reported = self.reports.contains_key(&own.path) && !news.contains(index);
            !analysis.stack.is_checked(*index) || !is_reported || is_due(self, &own.path)
        };
        let Some(next) = analysis.live.closure([target]).into_iter().find(has_work) else { return };
        if !analysis.stack.is_checked(next) {
            analysis.advance(target);
        }
        if analysis.stack.is_checked(next) {
            let unit = analysis.own(next).path.clone();
            let is_due = is_due(self, &unit);
            self.outdated.remove(&unit);
            self.resting.remove(&unit);
            analysis.stack.clear_news(next);
            self.report(next, is_due, analysis, client);
        }
    }

    /// With `is_due`, an open file is told even of no change.
    fn report(&mut self, index: usize, is_due: bool, analysis: &mut Analysis, client: &Client) {
        let (unit, files) = (analysis.own(index).path.clone(), analysis.own(index).files);
        let was_edited = self.edited.contains(&unit);
        self.edited.retain(|other| *other != unit);
        let mut new = Report { fingerprint: analysis.fingerprint(index), files: Vec::new() };
        let found =
            analysis.diagnostics(index).into_iter().filter_map(|found| convert(&found, index, analysis, client));
        for (file, diagnostic) in found.collect::<Vec<_>>() {
            match new.files.iter_mut().find(|(known, _)| *known == file) {
                Some((_, all)) => {
                    all.extend((all.len() < MOST_SHOWN && !all.contains(&diagnostic)).then_some(diagnostic))
                }
                None => new.files.push((file, vec![diagnostic])),
            }
        }
        let old = self.reports.remove(&unit);
        let of = |report: &Report, file: &Path| {
            report.files.iter().find(|(known, _)| known == file).map(|(_, all)| all.clone())
        };
        let open = ["mli", "ml"].map(|extension| unit.with_added_extension(extension));
        let open = open.iter().filter(|file| client.documents.contains_key(*file));
        let named = old.iter().chain([&new]).flat_map(|report| &report.files).map(|(file, _)| file);
        for file in named.chain(open).collect::<BTreeSet<_>>() {
            let (before, now) = (old.as_ref().and_then(|old| of(old, file)), of(&new, file));
            if before != now || is_due && client.documents.contains_key(file) {
                send(client, file, now.unwrap_or_default());
            }
        }
        let is_changed = old.is_some_and(|old| old.fingerprint != new.fingerprint);
        if is_changed || was_edited {
            self.pass_on(index, is_changed, files, analysis, client);
        }
        self.reports.insert(unit, new);
    }

    /// Finds whose diagnostics a new check of this unit may change.
    fn pass_on(
        &mut self,
        index: usize,
        is_changed: bool,
        files: [Option<FileId>; 2],
        analysis: &Analysis,
        client: &Client,
    ) {
        let open: FxHashSet<_> = open_units(client).collect();
        for other in analysis.live.dependents([index]).into_iter().filter(|other| *other != index) {
            let unit = &analysis.own(other).path;
            if is_changed {
                self.outdated.insert(unit.clone());
            } else if open.contains(unit) {
                self.resting.insert(unit.clone());
            }
        }
        let uris: Vec<_> = files.iter().flatten().filter_map(|file| client.uri(analysis.path(*file))).collect();
        for (unit, report) in self
            .reports
            .iter()
            .filter(|(unit, _)| analysis.index(unit).is_none_or(|other| !analysis.stack.is_checked(other)))
        {
            let mut related =
                report.files.iter().flat_map(|(_, all)| all).flat_map(|one| one.related_information.iter().flatten());
            self.outdated.extend(related.any(|other| uris.contains(&other.location.uri)).then(|| unit.clone()));
        }
    }
}
