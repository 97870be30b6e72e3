//! The code that tells heads apart, and that loads the parts of a value.

use super::{Lowerer, Part, Subject, Tree};
use crate::ir::{Atom, BlockId, Boxed, Num, Op, ShapeId, Test, Width};
use crate::patterns::head::{Head, Key};
use crate::source::deeper;
use crate::typing::tree::*;
use std::collections::BTreeMap;

/// Up to this many boxed numbers are compared one by one; more are searched by halves.
const LINEAR_SEARCH: usize = 3;

type Target<'t> = (Head, &'t Pattern, BlockId);

fn cases(targets: &[Target], number: impl Fn(&Head) -> Option<i64>) -> Vec<(i64, BlockId)> {
    targets.iter().filter_map(|(head, _, block)| Some((number(head)?, *block))).collect()
}

impl<'t> Tree<'_, 't> {
    /// There is no default when the heads cover the type.
    pub fn switch(&mut self, part: Part, targets: &[Target<'t>], default: Option<BlockId>) {
        let (_, first, block) = targets[0];
        if self.lowerer.is_witness(first) {
            let witness = self.value(part);
            self.lowerer.ir.op(Op::Equation, &[witness]);
        }
        let Some(otherwise) = default.or((targets.len() > 1).then_some(block)) else {
            return self.lowerer.ir.jump(block, &[]);
        };
        let value = self.value(part);
        let lowerer = &mut *self.lowerer;
        let immediates = cases(targets, |head| if let Head::Immediate(n) = head { Some(*n) } else { None });
        let others = cases(targets, |head| match head {
            Head::Block(n) | Head::Tagged(n) | Head::Length(n) | Head::Number(n) => Some(*n),
            _ => None,
        });
        match &first.kind {
            PatternKind::Construct(Constructor::Variant(layout, _), _) => {
                let unless_all = |found: &[_], all: u32| default.filter(|_| found.len() < all as usize);
                let defaults = [unless_all(&immediates, layout.constants), unless_all(&others, layout.blocks)];
                lowerer.switch_mixed(value, [&immediates, &others], defaults, Op::Tag);
            }
            PatternKind::Variant(..) => {
                let hash = Op::Field(0, crate::ir::Mutability::Immutable);
                lowerer.switch_mixed(value, [&immediates, &others], [default; 2], hash);
            }
            PatternKind::Construct(Constructor::Extension { slot, arity, .. }, _) => {
                let wanted = lowerer.slot(slot);
                let found = if *arity == 0 { value } else { lowerer.field(value, 0, ShapeId::DATA) };
                let is_same = lowerer.compare(Test::Eq, found, wanted);
                lowerer.ir.branch(is_same, block, otherwise);
            }
            PatternKind::Array(_) => {
                let length = lowerer.immediate(Op::Length, &[value]);
                lowerer.ir.switch(length, &others, default);
            }
            PatternKind::Constant(Constant::String(_)) => {
                let texts = targets.iter().filter_map(|(head, _, block)| match head {
                    Head::String(text) => Some((&text[..], *block)),
                    _ => None,
                });
                lowerer.switch_strings(value, texts.collect(), otherwise);
            }
            PatternKind::Constant(Constant::Float(_)) => lowerer.switch_numbers(Boxed::Float, value, others, otherwise),
            PatternKind::Constant(Constant::Int32(_)) => lowerer.switch_numbers(Boxed::Int32, value, others, otherwise),
            PatternKind::Constant(Constant::Int64(_)) => lowerer.switch_numbers(Boxed::Int64, value, others, otherwise),
            PatternKind::Constant(Constant::Nativeint(_)) => {
                lowerer.switch_numbers(Boxed::Nativeint, value, others, otherwise)
            }
            _ => lowerer.ir.switch(value, &immediates, default),
        }
    }

    /// What `inner`, a subpattern of `pattern`, looks at.
    pub fn load(&mut self, part: Part, pattern: &'t Pattern, key: Key, inner: &Pattern) -> Atom {
        let index = if let Key::Index(index) = key { index } else { 0 };
        let value = match &self.subjects[part] {
            Subject::Parts(parts) => return parts[index],
            Subject::Value(value) => *value,
        };
        let lowerer = &mut *self.lowerer;
        let mut shape_of = |ty| if self.types_are_sure { lowerer.shape(ty) } else { ShapeId::UNKNOWN };
        let shape = shape_of(inner.ty);
        match &pattern.kind {
            PatternKind::Construct(Constructor::Variant(layout, which), _) => match layout.constructors[*which].repr {
                ConstructorRepr::Inline(_) | ConstructorRepr::Unboxed => value,
                _ if layout.is_format && index == 0 => {
                    let directives = lowerer.field(value, 0, ShapeId::UNKNOWN);
                    lowerer.call_library(crate::lower::FORMAT_UNIT, "of_directives", &[directives])
                }
                _ => lowerer.field(value, index, shape),
            },
            PatternKind::Construct(Constructor::Extension { inline: true, .. }, _) => value,
            PatternKind::Construct(..) | PatternKind::Variant(..) => lowerer.field(value, index + 1, shape),
            PatternKind::Record(layout, _) => lowerer.get_field(value, layout, index, shape),
            PatternKind::RowRecord(fields) => {
                let evidence = fields.iter().find(|field| Key::RowField(field.0) == key).map(|field| field.1);
                lowerer.get_row_field(value, evidence.expect("the key is one of the pattern's"), shape)
            }
            PatternKind::Array(_) => lowerer.ir.shaped(Op::ArrayGet(shape), &[value, Atom::Int(index as i64)], shape),
            PatternKind::Lazy(_) => lowerer.force(value, shape),
            _ => lowerer.field(value, index, shape),
        }
    }
}

impl Lowerer<'_> {
    /// Whether matching the pattern's constructor can give equations: its type has parameters, which it may refine.
    fn is_witness(&mut self, pattern: &Pattern) -> bool {
        let may_refine = match &pattern.kind {
            PatternKind::Construct(Constructor::Variant(layout, _), _) => layout.generalized,
            other => matches!(other, PatternKind::Construct(..)),
        };
        may_refine && {
            let shape = self.shape(pattern.ty);
            shape == ShapeId::CONSTANTS
                || !matches!(&self.ir.program.shapes[shape], crate::ir::Shape::Data(_, parts) if parts.is_empty())
        }
    }

    /// Switches on an immediate value, or on what `key` reads from a block. A side with no case and no default
    /// cannot occur.
    fn switch_mixed(&mut self, value: Atom, cases: [&[(i64, BlockId)]; 2], defaults: [Option<BlockId>; 2], key: Op) {
        let occurs = |side: usize| !cases[side].is_empty() || defaults[side].is_some();
        let blocks = (occurs(0) && occurs(1)).then(|| {
            let is_immediate = self.immediate(Op::IsInt, &[value]);
            self.fork(is_immediate)
        });
        if occurs(0) {
            self.switch_or_jump(cases[0], defaults[0], |_| value);
        }
        if let Some(block) = blocks {
            self.ir.enter(block);
        }
        if occurs(1) {
            self.switch_or_jump(cases[1], defaults[1], |this| this.immediate(key, &[value]));
        }
    }

    fn switch_or_jump(
        &mut self,
        cases: &[(i64, BlockId)],
        default: Option<BlockId>,
        key: impl FnOnce(&mut Self) -> Atom,
    ) {
        match (cases, default) {
            (&[], Some(only)) | (&[(_, only)], None) => self.ir.jump(only, &[]),
            _ => {
                let key = key(self);
                self.ir.switch(key, cases, default);
            }
        }
    }

    fn switch_numbers(&mut self, kind: Boxed, value: Atom, mut cases: Vec<(i64, BlockId)>, default: BlockId) {
        match kind {
            Boxed::Float => cases.sort_by(|a, b| f64::from_bits(a.0 as u64).total_cmp(&f64::from_bits(b.0 as u64))),
            _ => cases.sort_unstable(),
        }
        let raw = self.unbox(kind, value);
        self.search(kind.num(), raw, &cases, default);
    }

    fn search(&mut self, kind: Num, raw: Atom, cases: &[(i64, BlockId)], default: BlockId) {
        let number = |bits: i64| if kind == Num::Float { Atom::Float(bits as u64) } else { Atom::Word(bits) };
        if cases.len() > LINEAR_SEARCH {
            let (low, high) = cases.split_at(cases.len() / 2);
            let is_low = self.immediate(Op::Compare(kind, Test::Lt), &[raw, number(high[0].0)]);
            let otherwise = self.fork(is_low);
            self.search(kind, raw, low, default);
            self.ir.enter(otherwise);
            return self.search(kind, raw, high, default);
        }
        for &(bits, block) in cases {
            let differs = self.immediate(Op::Compare(kind, Test::Ne), &[raw, number(bits)]);
            let equal = self.ir.block(&[]);
            self.ir.branch(differs, equal, block);
            self.ir.enter(equal);
        }
        self.ir.jump(default, &[]);
    }

    /// The length and then single bytes narrow the choice to one text, which is compared whole.
    fn switch_strings(&mut self, value: Atom, texts: Vec<(&[u8], BlockId)>, default: BlockId) {
        let (first, block) = texts[0];
        if texts.len() == 1 {
            let wanted = self.ir.program.constants.string(first);
            let is_same = self.immediate(Op::Structural(Test::Eq, ShapeId::STRING), &[value, wanted]);
            return self.ir.branch(is_same, block, default);
        }
        let same_length = texts.iter().all(|(text, _)| text.len() == first.len());
        let differs_at = |&index: &usize| texts.iter().any(|(text, _)| text[index] != first[index]);
        let position = (0..if same_length { first.len() } else { 0 }).find(differs_at);
        let length = self.immediate(Op::StringLength, &[value]);
        let key = match position {
            Some(index) => {
                let is_long_enough = self.compare(Test::Eq, length, Atom::Int(first.len() as i64));
                let inside = self.ir.block(&[]);
                self.ir.branch(is_long_enough, inside, default);
                self.ir.enter(inside);
                let byte = self.ir.op(Op::Load(Width::U8), &[value, Atom::Int(index as i64)]);
                self.immediate(Op::Convert(Num::Int64, Num::Int), &[byte])
            }
            None => length,
        };
        let mut groups: BTreeMap<i64, Vec<_>> = BTreeMap::new();
        for (text, block) in texts {
            groups
                .entry(position.map_or(text.len() as i64, |index| text[index].into()))
                .or_default()
                .push((text, block));
        }
        let cases: Vec<(i64, BlockId)> = groups.keys().map(|&key| (key, self.ir.block(&[]))).collect();
        self.ir.switch(key, &cases, Some(default));
        for (group, (_, block)) in groups.into_values().zip(cases) {
            self.ir.enter(block);
            deeper(|| self.switch_strings(value, group, default));
        }
    }
}
