//! Patterns.

use super::*;

const OR: Option<u8> = Some(9);

impl Reader {
    pub fn boxed_pattern(&mut self, written: Value) -> Box<Pattern> {
        Box::new(self.pattern(written))
    }

    pub fn pattern(&mut self, written: Value) -> Pattern {
        let [kind, location, _, attributes] = written.fields();
        let (span, part) = (self.span(location), |index| kind.field(index));
        let kind = deeper(|| match kind.tag() {
            None => PatternKind::Any,
            Some(0) => PatternKind::Var(self.name(part(0))),
            Some(1) => PatternKind::Alias(self.boxed_pattern(part(0)), self.name(part(1))),
            Some(2) => PatternKind::Constant(constant(part(0))),
            Some(3) => PatternKind::Interval(constant(part(0)), constant(part(1))),
            Some(4) => PatternKind::Tuple(self.all(part(0), Reader::pattern)),
            Some(5) => PatternKind::Construct {
                name: self.long_name(part(0)),
                existentials: self
                    .maybe(part(1), |this, pair| this.all(pair.field(0), Reader::name))
                    .unwrap_or_default(),
                argument: self.maybe(part(1), |this, pair| this.boxed_pattern(pair.field(1))),
            },
            Some(6) => PatternKind::Variant(symbol(part(0)), self.maybe(part(1), Reader::boxed_pattern)),
            Some(7) => PatternKind::Record {
                fields: self.all(part(0), |this, pair| (this.long_name(pair.field(0)), this.pattern(pair.field(1)))),
            },
            Some(8) => PatternKind::Array(self.all(part(0), Reader::pattern)),
            OR => self.alternatives(written),
            Some(10) => PatternKind::Constraint(self.boxed_pattern(part(0)), self.boxed_type(part(1))),
            Some(11) => PatternKind::Type(self.long_name(part(0))),
            Some(12) => PatternKind::Lazy(self.boxed_pattern(part(0))),
            Some(13) => PatternKind::Unpack(self.module_name(part(0))),
            Some(14) => PatternKind::Exception(self.boxed_pattern(part(0))),
            Some(15) => PatternKind::Effect(self.boxed_pattern(part(0)), self.boxed_pattern(part(1))),
            Some(17) => PatternKind::Open(self.long_name(part(0)), self.boxed_pattern(part(1))),
            Some(_) => PatternKind::Unsupported(extension(part(0))),
        });
        Pattern { kind, span, attributes: self.attributes(attributes) }
    }

    fn alternatives(&mut self, whole: Value) -> PatternKind {
        let (mut pending, mut alternatives) = (vec![whole], Vec::new());
        while let Some(next) = pending.pop() {
            match next.field(0) {
                kind if kind.tag() == OR => pending.extend([kind.field(1), kind.field(0)]),
                _ => alternatives.push(self.pattern(next)),
            }
        }
        PatternKind::Or(alternatives)
    }
}
