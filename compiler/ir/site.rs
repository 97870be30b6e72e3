//! Where in the source an operation stands, and through which inlined calls it got to its function.

use crate::source::{Span, Symbol};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Site {
    pub span: Span,
    /// The definition around it, as a backtrace names that. None for what a backtrace leaves out: code that the
    /// compiler made up, and a tail call.
    pub definition: Option<Symbol>,
    /// The call that it was inlined at. This is kept only if the program has backtraces.
    pub caller: Option<CallerId>,
    /// An exception from it is caught before it gets to `caller`.
    pub is_handled: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CallerId(u32);

#[derive(Default)]
pub struct Callers {
    sites: Vec<Site>,
    ids: FxHashMap<Site, CallerId>,
}

impl Site {
    pub fn made_up(span: Span) -> Site {
        Site { span, ..Site::default() }
    }
}

impl Callers {
    /// `site`, once its function has been inlined at `call`.
    pub fn inlined(&mut self, site: Site, call: Site) -> Site {
        let rest = site.caller.map_or(call, |id| self.inlined(self.sites[id.0 as usize], call));
        match rest.definition {
            None => Site { caller: rest.caller, is_handled: site.is_handled || rest.is_handled, ..site },
            Some(_) => Site { caller: Some(self.add(rest)), ..site },
        }
    }

    /// A site, and the calls that it was inlined at, from the inside out. An exception gets only as far as a handler.
    pub fn chain(&self, site: Site, of_exception: bool) -> impl Iterator<Item = Site> {
        let caller = move |site: &Site| site.caller.filter(|_| !(of_exception && site.is_handled));
        let all = std::iter::successors(Some(site), move |site| Some(self.sites[caller(site)?.0 as usize]));
        all.filter(|site| site.definition.is_some())
    }

    fn add(&mut self, site: Site) -> CallerId {
        *self.ids.entry(site).or_insert_with(|| {
            self.sites.push(site);
            CallerId(self.sites.len() as u32 - 1)
        })
    }
}
