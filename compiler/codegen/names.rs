//! The symbols of functions. None holds a number that an edit elsewhere in the program would change.

use crate::ir::{FuncId, Function, Program};
use crate::source::stable_hash;
use rustc_hash::FxHashMap;

pub struct Symbols(Vec<String>);

/// The dot keeps it apart from every name in C.
fn spelling(function: &Function) -> String {
    let allowed = |letter: char| if letter.is_ascii_alphanumeric() || letter == '.' { letter } else { '_' };
    let name: String = function.name.as_str().chars().take(100).map(allowed).collect();
    if name.starts_with(char::is_uppercase) { name } else { format!("Mlc.{name}") }
}

/// Tells most clones of a function apart, so that one more does not renumber the others.
fn outline(program: &Program, function: &Function) -> u64 {
    let callee = |id: FuncId| program.functions[id].name.as_str();
    let steps =
        function.operations().map(|(op, args)| (std::mem::discriminant(op), op.function().map(callee), args.len()));
    stable_hash(steps.collect::<Vec<_>>())
}

impl Symbols {
    pub fn new(program: &Program) -> Symbols {
        let mut symbols = vec![String::new(); program.functions.len()];
        let mut namesakes: FxHashMap<String, Vec<FuncId>> = FxHashMap::default();
        for id in program.function_ids() {
            namesakes.entry(spelling(&program.functions[id])).or_default().push(id);
        }
        for (name, ids) in namesakes {
            let mut counts: FxHashMap<u16, usize> = FxHashMap::default();
            for &id in &ids {
                let mark = if ids.len() > 1 { outline(program, &program.functions[id]) as u16 } else { 0 };
                let count = counts.entry(mark).or_default();
                symbols[id.index()] = format!("{name}.{}", *count << 16 | usize::from(mark));
                *count += 1;
            }
        }
        Symbols(symbols)
    }
}

impl std::ops::Index<FuncId> for Symbols {
    type Output = String;
    fn index(&self, id: FuncId) -> &String {
        &self.0[id.index()]
    }
}
