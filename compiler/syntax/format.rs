//! The format language of `Printf`, `Format` and `Scanf`.
//!
//! As in OCaml, a flag that means nothing to its conversion is dropped rather than refused.

/// How deep `%(` and `%{` may nest.
const MAX_DEPTH: usize = 200;

#[derive(Clone, Debug, PartialEq)]
pub enum Directive {
    /// A run of plain characters, or one escape. A size hint applies to one of these, so neighbours are not joined.
    Text(Vec<u8>),
    /// `%!`
    Flush,
    Convert(Conversion, Spec),
    /// An `@` annotation, with the text that `Printf` shows for it.
    Layout(Layout, Vec<u8>),
    /// `@[`, with the `<...>` that follows it, if any.
    OpenBox(Vec<Directive>),
    /// `@{`, with the `<...>` that follows it, if any.
    OpenTag(Vec<Directive>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Conversion {
    Int,
    Int32,
    Int64,
    Nativeint,
    Float,
    Char,
    String,
    Bool,
    /// `%l`, `%n`, `%L` or `%N`
    Counter,
    /// `%a`
    Printer,
    /// `%t`
    Action,
    /// `%r`
    Reader,
    /// `%[...]`, as one bit for each byte.
    Set([u8; 32]),
    /// `%{...%}`
    FormatType(Vec<Directive>),
    /// `%(...%)`
    Substitution(Vec<Directive>),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Spec {
    /// The letter that ends the conversion.
    pub letter: u8,
    pub left: bool,
    pub zeros: bool,
    pub plus: bool,
    pub space: bool,
    pub alternate: bool,
    /// `%_`: scanned and dropped.
    pub skip: bool,
    pub width: Amount,
    pub precision: Amount,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Amount {
    #[default]
    Absent,
    /// `*`: given as an argument.
    Star,
    Fixed(i64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Layout {
    CloseBox,
    CloseTag,
    Break {
        spaces: i64,
        indent: i64,
    },
    /// `@?`
    Flush,
    /// `@\n`
    Newline,
    /// `@.`
    FlushNewline,
    /// `@<n>`
    Size(i64),
    /// `@@` or `@%%`
    Escape,
    /// `@` before any other character: where `Scanf` stops a string.
    Stop,
}

/// What a format asks of its caller, in the terms of `('a, 'b, 'c, 'd, 'e, 'f) format6`.
/// Each adds its arrows to `'a`, which ends in `'f`; readers add theirs to `'d`, which ends in `'e`.
#[derive(Clone, Debug, PartialEq)]
pub enum Argument {
    Int,
    Int32,
    Int64,
    Nativeint,
    Float,
    Char,
    String,
    Bool,
    /// `('b -> 'x -> 'c) -> 'x ->`
    Printer,
    /// `('b -> 'c) ->`
    Action,
    /// `'x ->`, and `('b -> 'x) ->` in `'d`.
    Reader,
    /// Only `('b -> 'x) ->` in `'d`.
    SkippedReader,
    /// A format that takes these arguments, with its own fresh `'b`, `'c`, `'e` and `'f`.
    Format(Vec<Argument>),
    /// A format as above, and then those arguments themselves.
    Substitution(Vec<Argument>),
}

/// The arguments that the directives consume, in order.
pub fn arguments(directives: &[Directive]) -> Vec<Argument> {
    let mut found = Vec::new();
    for directive in directives {
        match directive {
            Directive::Text(_) | Directive::Flush | Directive::Layout(..) => {}
            Directive::OpenBox(inner) | Directive::OpenTag(inner) => found.extend(arguments(inner)),
            Directive::Convert(conversion, spec) if spec.skip => match conversion {
                Conversion::Reader => found.push(Argument::SkippedReader),
                Conversion::Substitution(inner) => found.extend(arguments(inner)),
                _ => {}
            },
            Directive::Convert(conversion, spec) => {
                let stars = [spec.width, spec.precision].into_iter();
                found.extend(stars.filter(|a| *a == Amount::Star).map(|_| Argument::Int));
                found.push(argument(conversion));
            }
        }
    }
    found
}

fn argument(conversion: &Conversion) -> Argument {
    match conversion {
        Conversion::Int | Conversion::Counter => Argument::Int,
        Conversion::Int32 => Argument::Int32,
        Conversion::Int64 => Argument::Int64,
        Conversion::Nativeint => Argument::Nativeint,
        Conversion::Float => Argument::Float,
        Conversion::Char => Argument::Char,
        Conversion::String | Conversion::Set(_) => Argument::String,
        Conversion::Bool => Argument::Bool,
        Conversion::Printer => Argument::Printer,
        Conversion::Action => Argument::Action,
        Conversion::Reader => Argument::Reader,
        Conversion::FormatType(inner) => Argument::Format(arguments(inner)),
        Conversion::Substitution(inner) => Argument::Substitution(arguments(inner)),
    }
}

/// Parses the bytes of a string literal. The error is a sentence for a diagnostic.
pub fn parse(text: &[u8]) -> Result<Vec<Directive>, String> {
    let mut parser = Parser { text, at: 0, depth: 0 };
    parser.sequence(None)
}

struct Parser<'a> {
    text: &'a [u8],
    at: usize,
    depth: usize,
}

impl Parser<'_> {
    fn peek(&self) -> Option<u8> {
        self.text.get(self.at).copied()
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    fn next(&mut self) -> Result<u8, String> {
        let byte = self.peek().ok_or("the format ends in the middle of a conversion")?;
        self.at += 1;
        Ok(byte)
    }

    fn plain_run(&mut self, start: usize) -> Directive {
        self.at += self.text[self.at..].iter().take_while(|byte| !b"%@".contains(byte)).count();
        Directive::Text(self.text[start..self.at].to_vec())
    }

    /// Directives up to `%` and `closer`, or to the end.
    fn sequence(&mut self, closer: Option<u8>) -> Result<Vec<Directive>, String> {
        let mut directives = Vec::new();
        while let Some(byte) = self.peek() {
            self.at += 1;
            match byte {
                b'%' if closer.is_some_and(|closer| self.eat(closer)) => return Ok(directives),
                b'%' => self.percent(&mut directives)?,
                b'@' => self.annotation(&mut directives)?,
                _ => directives.push(self.plain_run(self.at - 1)),
            }
        }
        match closer {
            Some(closer) => Err(format!("a sub-format lacks its closing `%{}`", closer as char)),
            None => Ok(directives),
        }
    }

    fn nested(&mut self, closer: u8) -> Result<Vec<Directive>, String> {
        if self.depth == MAX_DEPTH {
            return Err(format!("sub-formats nest deeper than the limit of {MAX_DEPTH}"));
        }
        self.depth += 1;
        let inner = self.sequence(Some(closer));
        self.depth -= 1;
        inner
    }

    fn number(&mut self) -> Option<i64> {
        let digits = self.text[self.at..].iter().take_while(|b| b.is_ascii_digit()).count();
        let text = std::str::from_utf8(&self.text[self.at..self.at + digits]).ok()?;
        let number = text.parse().ok().filter(|n| *n < 1 << 57)?;
        self.at += digits;
        Some(number)
    }

    fn amount(&mut self) -> Result<Amount, String> {
        match self.peek() {
            Some(b'0'..=b'9') => {
                let number = self.number().ok_or("a width or precision is too large")?;
                Ok(Amount::Fixed(number))
            }
            _ if self.eat(b'*') => Ok(Amount::Star),
            _ => Ok(Amount::Absent),
        }
    }

    /// Everything from after the `%` to the letter.
    fn spec(&mut self) -> Result<Spec, String> {
        let mut spec = Spec { skip: self.eat(b'_'), ..Spec::default() };
        loop {
            match self.peek() {
                Some(b'-') => spec.left = true,
                Some(b'0') => spec.zeros = true,
                Some(b'+') => spec.plus = true,
                Some(b' ') => spec.space = true,
                Some(b'#') => spec.alternate = true,
                _ => break,
            }
            self.at += 1;
        }
        spec.zeros &= !spec.left;
        spec.width = self.amount()?;
        if spec.zeros && spec.width == Amount::Absent {
            (spec.zeros, spec.width) = (false, Amount::Fixed(0));
        }
        if self.eat(b'.') {
            if self.eat(b'-') {
                spec.left |= spec.width == Amount::Absent;
            } else {
                self.eat(b'+');
            }
            spec.precision = match self.amount()? {
                Amount::Absent => Amount::Fixed(0),
                given => given,
            };
        }
        spec.letter = self.next()?;
        Ok(spec)
    }

    fn percent(&mut self, directives: &mut Vec<Directive>) -> Result<(), String> {
        let mut spec = self.spec()?;
        let letter = spec.letter;
        if spec.skip && b"%@!,at".contains(&letter) {
            return Err(format!("`%{}` cannot be skipped with `_`", letter as char));
        }
        match letter {
            b'%' | b'@' => directives.push(Directive::Text(vec![letter])),
            b'!' => directives.push(Directive::Flush),
            b',' => {}
            _ => {
                let conversion = self.conversion(&mut spec)?;
                keep_meaningful(&conversion, &mut spec)?;
                directives.push(Directive::Convert(conversion, spec));
            }
        }
        Ok(())
    }

    fn conversion(&mut self, spec: &mut Spec) -> Result<Conversion, String> {
        let is_base = |letter: &u8| b"diuxXo".contains(letter);
        let sized = self.peek().filter(is_base).is_some();
        Ok(match spec.letter {
            size @ (b'l' | b'L' | b'n') if sized => {
                spec.letter = self.next()?;
                match size {
                    b'l' => Conversion::Int32,
                    b'L' => Conversion::Int64,
                    _ => Conversion::Nativeint,
                }
            }
            b'l' | b'L' | b'n' | b'N' => Conversion::Counter,
            letter if is_base(&letter) => Conversion::Int,
            b'f' | b'F' | b'e' | b'E' | b'g' | b'G' | b'h' | b'H' => Conversion::Float,
            b'c' | b'C' => Conversion::Char,
            b's' | b'S' => Conversion::String,
            b'b' | b'B' => Conversion::Bool,
            b'a' => Conversion::Printer,
            b't' => Conversion::Action,
            b'r' => Conversion::Reader,
            b'[' => Conversion::Set(self.set()?),
            b'{' => Conversion::FormatType(self.nested(b'}')?),
            b'(' => Conversion::Substitution(self.nested(b')')?),
            other => return Err(format!("`%{}` is not a conversion", other.escape_ascii())),
        })
    }

    /// One member of a set, where `%%` and `%@` stand for their second character.
    fn member(&mut self) -> Result<u8, String> {
        match self.next()? {
            b'%' => match self.next()? {
                escaped @ (b'%' | b'@') => Ok(escaped),
                _ => Err("in a character set, `%` must be written `%%`".into()),
            },
            byte => Ok(byte),
        }
    }

    fn set(&mut self) -> Result<[u8; 32], String> {
        let mut bits = [0; 32];
        let negated = self.eat(b'^');
        loop {
            let low = self.member()?;
            let is_range = self.text.get(self.at + 1) != Some(&b']') && self.eat(b'-');
            let high = if is_range { self.member()? } else { low };
            for byte in low..=high {
                bits[usize::from(byte / 8)] |= 1 << (byte % 8);
            }
            if self.eat(b']') {
                return Ok(if negated { bits.map(|b: u8| !b) } else { bits });
            }
        }
    }

    /// `<n>` or `<n m>`, after the `<`. Consumes nothing unless there are one to `most` numbers.
    fn numbers(&mut self, most: usize) -> Option<Vec<i64>> {
        let start = self.at;
        let mut numbers = Vec::new();
        loop {
            while self.eat(b' ') {}
            if (1..=most).contains(&numbers.len()) && self.eat(b'>') {
                return Some(numbers);
            }
            let sign = if self.eat(b'-') { -1 } else { 1 };
            let Some(number) = self.number() else {
                self.at = start;
                return None;
            };
            numbers.push(sign * number);
        }
    }

    /// The `<...>` after `@[` or `@{`, brackets included.
    fn bracketed(&mut self) -> Result<Vec<Directive>, String> {
        let rest = &self.text[self.at..];
        match rest.iter().position(|b| *b == b'>') {
            Some(end) if rest[0] == b'<' && self.depth < MAX_DEPTH => {
                self.at += end + 1;
                Parser { text: &rest[..=end], at: 0, depth: self.depth + 1 }.sequence(None)
            }
            _ => Ok(Vec::new()),
        }
    }

    fn break_hint(&mut self) -> Layout {
        let start = self.at;
        let given = if self.eat(b'<') { self.numbers(2) } else { None };
        let numbers = given.unwrap_or_else(|| {
            self.at = start;
            vec![1]
        });
        Layout::Break { spaces: numbers[0], indent: numbers.get(1).copied().unwrap_or(0) }
    }

    fn annotation(&mut self, directives: &mut Vec<Directive>) -> Result<(), String> {
        let start = self.at - 1;
        let rest = &self.text[self.at..];
        if rest.is_empty() || (rest[0] == b'%' && !rest.starts_with(b"%%")) {
            directives.push(Directive::Text(vec![b'@']));
            return Ok(());
        }
        let layout = match self.next()? {
            opener @ (b'[' | b'{') => {
                let open = if opener == b'[' { Directive::OpenBox } else { Directive::OpenTag };
                directives.push(open(self.bracketed()?));
                return Ok(());
            }
            b']' => Layout::CloseBox,
            b'}' => Layout::CloseTag,
            b',' => Layout::Break { spaces: 0, indent: 0 },
            b' ' => Layout::Break { spaces: 1, indent: 0 },
            b';' => self.break_hint(),
            b'?' => Layout::Flush,
            b'\n' => Layout::Newline,
            b'.' => Layout::FlushNewline,
            b'@' | b'%' => Layout::Escape,
            b'<' => self.numbers(1).map_or(Layout::Stop, |size| Layout::Size(size[0])),
            _ => Layout::Stop,
        };
        directives.push(Directive::Layout(layout, self.text[start..self.at].to_vec()));
        self.at += usize::from(rest[0] == b'%');
        Ok(())
    }
}

/// Drops the widths and flags that the conversion does not read.
fn keep_meaningful(conversion: &Conversion, spec: &mut Spec) -> Result<(), String> {
    use Conversion::*;
    let takes_stars = match conversion {
        Int | Int32 | Int64 | Nativeint | Float => true,
        String | Bool => {
            if spec.width == Amount::Absent {
                spec.width = spec.precision;
            }
            (spec.zeros, spec.precision) = (false, Amount::Absent);
            true
        }
        Char if spec.letter == b'c' && matches!(spec.width, Amount::Fixed(1..)) => {
            return Err("`%c` takes no width".into());
        }
        Char if spec.letter == b'c' => false,
        Set(_) | FormatType(_) | Substitution(_) => false,
        Char | Counter | Printer | Action | Reader => {
            spec.width = Amount::Absent;
            false
        }
    };
    if !takes_stars {
        spec.precision = Amount::Absent;
    }
    let star = spec.width == Amount::Star || (*conversion == Float && spec.precision == Amount::Star);
    if star && (spec.skip || !takes_stars) {
        return Err(format!("this `%{}` cannot take `*`", spec.letter as char));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::{Argument::*, *};

    fn consumed(text: &str) -> Result<Vec<Argument>, std::string::String> {
        parse(text.as_bytes()).map(|directives| arguments(&directives))
    }

    #[test]
    fn conversions_consume_their_arguments() {
        assert_eq!(consumed("%*.*f %% %Ld %l"), Ok(vec![Int, Int, Float, Int64, Int]));
        assert_eq!(consumed("@[<hov %d>%a@;<1 -2>@]@."), Ok(vec![Int, Printer]));
        assert_eq!(consumed("%_d%[^]%%]%_r@%s"), Ok(vec![String, SkippedReader, String]));
        assert_eq!(consumed("%(%c%)"), Ok(vec![Substitution(vec![Char])]));
    }

    #[test]
    fn bad_formats_are_refused() {
        for text in ["%", "%z", "%(%d", "%[a", "%_a", "%*c", "%}"] {
            assert!(consumed(text).is_err(), "{text}");
        }
    }
}
