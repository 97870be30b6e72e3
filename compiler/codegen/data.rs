//! Lays the globals and the constants out as one block of static data.

use super::batch::Batch;
use crate::ir::*;
use crate::opt;
use inkwell::module::Linkage;
use inkwell::values::{BasicValue, BasicValueEnum, PointerValue};
use rustc_hash::FxHashMap;

/// Positions are in words from the start.
pub struct Layout {
    globals: FxHashMap<GlobalId, i64>,
    pub constants: FxHashMap<ConstId, i64>,
    order: Vec<ConstId>,
    /// The runs of words that may come to point into the heap.
    roots: Vec<(i64, i64)>,
}

pub fn header(words: usize, tag: u8) -> i64 {
    (words as i64) << layout::SIZE_SHIFT | i64::from(tag)
}

pub fn tagged(number: i64) -> i64 {
    number << 1 | 1
}

fn size_and_tag(constant: &Constant) -> (usize, u8) {
    match constant {
        Constant::Block(tag, fields) | Constant::Cell(_, tag, fields) => (fields.len(), *tag),
        Constant::String(text) => (text.len() / 8 + 1, tag::STRING),
        Constant::Boxed(Boxed::Float, _) => (1, tag::DOUBLE),
        Constant::Boxed(..) => (2, tag::CUSTOM),
        Constant::Closure(..) | Constant::Predefined(_) => (0, 0),
    }
}

impl Layout {
    pub fn new(program: &Program) -> Layout {
        let mut globals = FxHashMap::default();
        for (op, _) in program.functions.iter().flat_map(Function::operations) {
            if let Op::SetGlobal(global) = *op {
                let next = globals.len() as i64;
                globals.entry(global).or_insert(next);
            }
        }
        let mut order = opt::live_constants(program);
        order.retain(|&id| !matches!(program.constants[id], Constant::Predefined(_)));
        // One more word stands for the globals that only unreachable code would have set.
        let mut end = globals.len() as i64 + 1;
        let (mut constants, mut roots) = (FxHashMap::default(), vec![(0, end)]);
        for &id in &order {
            let (words, tag) = size_and_tag(&program.constants[id]);
            constants.insert(id, end + 1);
            if matches!(program.constants[id], Constant::Cell(..)) && tag < tag::ABSTRACT {
                roots.push((end + 1, words as i64));
            }
            end += 1 + words as i64;
        }
        Layout { globals, constants, order, roots }
    }

    pub fn of_global(&self, global: GlobalId) -> i64 {
        self.globals.get(&global).copied().unwrap_or(self.globals.len() as i64)
    }

    /// Of the global or the constant that an operand names, unless that is the runtime's.
    pub fn place(&self, atom: Atom) -> Option<i64> {
        match atom {
            Atom::Global(global) => Some(self.of_global(global)),
            Atom::Const(id) => self.constants.get(&id).copied(),
            _ => None,
        }
    }

    /// The functions whose code the data holds.
    pub fn code(&self, program: &Program) -> impl Iterator<Item = FuncId> {
        let parts = self.order.iter().flat_map(|&id| program.constants[id].parts());
        parts.filter_map(|part| if let Atom::Code(id) = part { Some(*id) } else { None })
    }
}

/// Runs of bytes between addresses.
struct Writer<'u, 'c> {
    batch: &'u Batch<'u, 'c>,
    members: Vec<BasicValueEnum<'c>>,
    bytes: Vec<u8>,
}

impl<'c> Writer<'_, 'c> {
    fn word(&mut self, word: i64) {
        self.bytes.extend(word.to_le_bytes());
    }

    fn flush(&mut self) {
        if !self.bytes.is_empty() {
            self.members.push(self.batch.llvm.context.const_string(&std::mem::take(&mut self.bytes), false).into());
        }
    }

    fn address(&mut self, address: PointerValue<'c>) {
        self.flush();
        self.members.push(address.into());
        self.bytes.resize(8 - self.batch.pointer_bytes, 0);
    }

    fn constant(&mut self, constant: &Constant) {
        let (words, tag) = size_and_tag(constant);
        self.word(header(words, tag) | layout::SPACE_STATIC);
        match constant {
            Constant::String(text) => {
                let padding = words * 8 - 1 - text.len();
                self.bytes.extend(text.iter().copied().chain(std::iter::repeat_n(0, padding)).chain([padding as u8]));
            }
            Constant::Boxed(boxed, bits) => {
                if let Some(operations) = self.batch.custom_operations(*boxed) {
                    self.address(operations);
                }
                self.word(*bits);
            }
            _ => {}
        }
        for &part in constant.parts() {
            match part {
                Atom::Const(id) => self.address(self.batch.constant(id)),
                Atom::Code(id) => self.address(self.batch.function(id).as_global_value().as_pointer_value()),
                Atom::Int(number) => self.word(tagged(number)),
                Atom::Word(number) => self.word(number),
                Atom::Float(bits) => self.word(bits as i64),
                Atom::Var(_) | Atom::Global(_) => unreachable!("a constant holds only constants"),
            }
        }
    }
}

pub fn define(batch: &Batch) {
    let (layout, llvm) = (&batch.plan.data, &batch.llvm);
    let mut writer = Writer { batch, members: Vec::new(), bytes: Vec::new() };
    for _ in 0..=layout.globals.len() {
        writer.word(tagged(0));
    }
    for &id in &layout.order {
        writer.constant(&batch.plan.program.constants[id]);
    }
    writer.word(0);
    writer.flush();

    let size = llvm
        .context
        .custom_width_int_type(std::num::NonZero::new(batch.pointer_bytes as u32 * 8).expect("a pointer has bits"));
    let size = size.expect("a pointer's width suits an integer");
    let entry = |start: PointerValue<'_>, count: i64| {
        llvm.context.const_struct(&[start.into(), size.const_int(count as u64, false).into()], false)
    };
    let mut table: Vec<_> = layout.roots.iter().map(|&(start, count)| entry(batch.static_word(start), count)).collect();
    table.push(entry(llvm.pointer.const_null(), 0));
    let table = table[0].get_type().const_array(&table);
    let roots = llvm.module.add_global(table.get_type(), None, "mlc_static_roots");
    roots.set_initializer(&table);
    roots.set_constant(true);

    let contents = llvm.context.const_struct(&writer.members, true);
    let data = llvm.module.add_global(contents.get_type(), None, "");
    data.set_initializer(&contents.as_basic_value_enum());
    data.set_linkage(Linkage::External);
    batch.replace_data(data);
    for share in &batch.plan.shares {
        for (index, &place) in share.statics.iter().enumerate() {
            llvm.alias(&share.symbol_of_static(index), batch.static_word(place));
        }
    }
}
