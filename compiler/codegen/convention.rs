//! Where a function's arguments and results travel.
//!
//! One that may collect takes the allocation pointer and the newest root frame before its own
//! arguments. One that may collect or raise gives a status before its own results: the allocation
//! pointer (or zero), made odd if an exception is in `mlc_state`.

use super::llvm::Llvm;
use super::target::Target;
use super::traits::Traits;
use crate::ir::{Function, Rep};
use crate::opt::MOST_ARGUMENTS;
use inkwell::types::{BasicMetadataTypeEnum, BasicType, BasicTypeEnum, FunctionType};

/// How an argument or a result travels.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Route {
    /// Among the integer or among the float parameters.
    Integer(usize),
    Float(usize),
    /// In the returned aggregate.
    Member(usize),
    Spilled(usize),
}

/// One of a function's results.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Returned {
    pub route: Route,
    pub rep: Rep,
}

#[derive(Clone)]
pub struct Convention {
    pub collects: bool,
    pub raises: bool,
    /// With the allocation pointer and the roots first, if it takes them.
    pub params: Vec<Route>,
    /// With the status first, if it gives one.
    pub results: Vec<Returned>,
    /// The prototype's numbers of parameters, which may be more than it uses.
    pub integers: usize,
    floats: usize,
}

impl Convention {
    pub fn new(function: &Function, traits: Traits, target: &Target) -> Convention {
        let params =
            function.blocks.first().into_iter().flat_map(|entry| &entry.params).map(|&var| function.vars[var].rep);
        Convention::of(&params.collect::<Vec<_>>(), &function.results, traits, target)
    }

    pub fn of_closures(target: &Target) -> Convention {
        let traits = Traits { collects: true, raises: true, ..Traits::default() };
        Convention::of(&[Rep::Value; MOST_ARGUMENTS + 1], &[Rep::Value], traits, target)
    }

    pub fn of(params: &[Rep], results: &[Rep], Traits { collects, raises, .. }: Traits, target: &Target) -> Convention {
        let registers = target.registers();
        let next = |count: &mut usize| std::mem::replace(count, *count + 1);
        let (mut integers, mut floats, mut spilled) = (0, 0, 0);
        let assign = |&rep: &Rep| match rep {
            Rep::Float if floats < registers.floats => Route::Float(next(&mut floats)),
            Rep::Value | Rep::Word if integers < registers.integers => Route::Integer(next(&mut integers)),
            _ => Route::Spilled(next(&mut spilled)),
        };
        let params = [Rep::Word; 2][..if collects { 2 } else { 0 }].iter().chain(params).map(assign).collect();
        let (mut left, mut members, mut spilled) = ([registers.integer_results, registers.float_results], 0, 0);
        let assign = |&rep: &Rep| match &mut left[usize::from(rep == Rep::Float)] {
            left if *left > 0 && members < registers.results => {
                *left -= 1;
                Returned { route: Route::Member(next(&mut members)), rep }
            }
            _ => Returned { route: Route::Spilled(next(&mut spilled)), rep },
        };
        let results = (collects || raises).then_some(&Rep::Word).into_iter().chain(results).map(assign).collect();
        Convention { collects, raises, params, results, integers, floats }
    }

    pub fn make_alike(all: &mut [Convention], members: &[usize]) {
        let integers = members.iter().map(|&at| all[at].integers).max().unwrap_or(0);
        let floats = members.iter().map(|&at| all[at].floats).max().unwrap_or(0);
        for &at in members {
            (all[at].integers, all[at].floats) = (integers, floats);
        }
    }

    pub fn has_status(&self) -> bool {
        self.collects || self.raises
    }

    /// Whether what a callee gives can be passed on untouched.
    pub fn returns_as(&self, callee: &Convention) -> bool {
        self.collects == callee.collects && self.results == callee.results
    }

    pub fn spilled_words(&self) -> usize {
        let routes = self.params.iter().chain(self.results.iter().map(|result| &result.route));
        routes.filter(|route| matches!(route, Route::Spilled(_))).count()
    }

    pub fn result_type<'c>(&self, llvm: &Llvm<'c>) -> BasicTypeEnum<'c> {
        let in_registers = self.results.iter().filter(|result| matches!(result.route, Route::Member(_)));
        match in_registers.map(|result| llvm.type_of(result.rep)).collect::<Vec<_>>().as_slice() {
            [only] => *only,
            members => llvm.context.struct_type(members, false).into(),
        }
    }

    pub fn prototype<'c>(&self, llvm: &Llvm<'c>) -> FunctionType<'c> {
        let mut params: Vec<BasicMetadataTypeEnum> = vec![llvm.word.into(); self.integers];
        params.resize(self.integers + self.floats, llvm.double.into());
        self.result_type(llvm).fn_type(&params, false)
    }
}
