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

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// Among the integer or among the float parameters.
    Integer(usize),
    Float(usize),
    /// In the returned aggregate.
    Member(usize),
    Spilled(usize),
}

#[derive(Clone)]
pub struct Convention {
    pub collects: bool,
    pub raises: bool,
    /// With the allocation pointer and the roots first, if it takes them.
    pub params: Vec<Place>,
    /// With the status first, if it gives one.
    pub results: Vec<(Place, Rep)>,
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
        let place = |&rep: &Rep| match rep {
            Rep::Float if floats < registers.floats => Place::Float(next(&mut floats)),
            Rep::Value | Rep::Word if integers < registers.integers => Place::Integer(next(&mut integers)),
            _ => Place::Spilled(next(&mut spilled)),
        };
        let params = [Rep::Word; 2][..if collects { 2 } else { 0 }].iter().chain(params).map(place).collect();
        let (mut left, mut members, mut spilled) = ([registers.integer_results, registers.float_results], 0, 0);
        let place = |&rep: &Rep| match &mut left[usize::from(rep == Rep::Float)] {
            left if *left > 0 && members < registers.results => {
                *left -= 1;
                (Place::Member(next(&mut members)), rep)
            }
            _ => (Place::Spilled(next(&mut spilled)), rep),
        };
        let results = (collects || raises).then_some(&Rep::Word).into_iter().chain(results).map(place).collect();
        Convention { collects, raises, params, results, integers, floats }
    }

    pub fn make_alike(all: &mut [Convention], members: &[usize]) {
        let most = members.iter().fold((0, 0), |most, &at| (all[at].integers.max(most.0), all[at].floats.max(most.1)));
        members.iter().for_each(|&at| (all[at].integers, all[at].floats) = most);
    }

    pub fn has_status(&self) -> bool {
        self.collects || self.raises
    }

    /// Whether what a callee gives can be passed on untouched.
    pub fn returns_as(&self, callee: &Convention) -> bool {
        self.collects == callee.collects && self.results == callee.results
    }

    pub fn spilled_words(&self) -> usize {
        let places = self.params.iter().chain(self.results.iter().map(|result| &result.0));
        places.filter(|place| matches!(place, Place::Spilled(_))).count()
    }

    pub fn result_type<'c>(&self, llvm: &Llvm<'c>) -> BasicTypeEnum<'c> {
        let in_registers = self.results.iter().filter(|result| matches!(result.0, Place::Member(_)));
        match in_registers.map(|result| llvm.type_of(result.1)).collect::<Vec<_>>().as_slice() {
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
