//! Reads what OCaml's `output_value` writes: the syntax trees of preprocessors, and the headers of compiled units.
//!
//! Asking a value for a part that it lacks gives a harmless default, and marks the whole graph as misread.

use std::cell::Cell;

const SMALL_HEADER: u64 = 0x8495_A6BE;
const BIG_HEADER: u64 = 0x8495_A6BF;
const COMPRESSED_HEADER: u64 = 0x8495_A6BD;

#[derive(Clone, Copy)]
enum Node {
    Int(i64),
    /// A range of the input.
    Bytes(usize, usize),
    /// Its fields are a range of [`Graph::fields`].
    Block {
        tag: u8,
        first: usize,
        size: usize,
    },
    /// A float, a custom block, or a block inside itself. Cutting those makes every walk end.
    Skipped,
}

pub struct Graph<'a> {
    input: &'a [u8],
    /// The first is the root.
    fields: Vec<Node>,
    is_misread: Cell<bool>,
}

#[derive(Clone, Copy)]
pub struct Value<'a> {
    graph: &'a Graph<'a>,
    node: Node,
}

struct Cursor<'a> {
    input: &'a [u8],
    at: usize,
}

impl Cursor<'_> {
    fn take(&mut self, count: u64) -> Option<Node> {
        let end = self.at.checked_add(count.try_into().ok()?).filter(|&end| end <= self.input.len())?;
        Some(Node::Bytes(std::mem::replace(&mut self.at, end), end))
    }

    fn unsigned(&mut self, width: u64) -> Option<u64> {
        let start = self.at;
        self.take(width)?;
        Some(self.input[start..self.at].iter().fold(0, |number, &byte| number << 8 | u64::from(byte)))
    }

    fn signed(&mut self, width: u64) -> Option<Node> {
        let spare = 64 - 8 * width;
        Some(Node::Int((self.unsigned(width)? << spare) as i64 >> spare))
    }

    /// Reads the header, and gives the length of what follows it and whether that is compressed.
    fn header(&mut self) -> Option<(u64, bool)> {
        let start = self.at;
        let (size, length, is_compressed) = match self.unsigned(4)? {
            SMALL_HEADER => (20, self.unsigned(4)?, false),
            BIG_HEADER => (32, self.take(4).and_then(|_| self.unsigned(8))?, false),
            COMPRESSED_HEADER => {
                let (size, mut length, mut digit) = (self.unsigned(1)? & 0x3F, 0, 0x80);
                while digit >= 0x80 {
                    digit = self.unsigned(1)?;
                    length = length << 7 | digit & 0x7F;
                }
                (size, length, true)
            }
            _ => return None,
        };
        self.at = start;
        self.take(size).map(|_| (length, is_compressed))
    }

    fn counted(&mut self, width: u64, item: u64) -> Option<Node> {
        let count = self.unsigned(width)?;
        self.take(count.checked_mul(item)?)
    }

    /// The boxed integers are the only custom blocks that the compiler writes.
    fn custom(&mut self) -> Option<Node> {
        let name = self.unsigned(3)?.to_be_bytes();
        match &name[5..] {
            b"_i\0" => self.take(4),
            b"_j\0" => self.take(8),
            b"_n\0" => self.counted(1, 4),
            _ => None,
        }
    }
}

/// What follows the value at the start of `input`, which may be compressed.
pub fn skip(input: &[u8]) -> Option<&[u8]> {
    let mut cursor = Cursor { input, at: 0 };
    let (length, _) = cursor.header()?;
    cursor.take(length).map(|_| &input[cursor.at..])
}

/// The value at the start of `input`, and what follows it.
pub fn read(input: &[u8]) -> Option<(Graph<'_>, &[u8])> {
    let mut cursor = Cursor { input, at: 0 };
    cursor.header().filter(|(_, is_compressed)| !is_compressed)?;
    let mut fields = vec![Node::Skipped];
    // A block takes its place here once it is whole.
    let mut shared: Vec<Node> = Vec::new();
    // The fields still to be read of each open block, and what to share it as.
    let mut open = vec![(0..1, None)];
    while let Some((remaining, whole)) = open.last_mut() {
        let Some(slot) = remaining.next() else {
            if let Some((number, block)) = *whole {
                shared[number] = block;
            }
            open.pop();
            continue;
        };
        let block = |tag: u64, size: u64| Node::Block { tag: tag as u8, first: 0, size: size as usize };
        let code = cursor.unsigned(1)?;
        let mut node = match code {
            0x80.. => block(code & 0xF, code >> 4 & 7),
            0x40.. => Node::Int((code & 0x3F) as i64),
            0x20.. => cursor.take(code & 0x1F)?,
            0..=3 => cursor.signed(1 << code)?,
            4..=6 | 0x14 => {
                let distance = cursor.unsigned(if code == 0x14 { 8 } else { 1 << (code - 4) })?;
                fields[slot] = *shared.get(shared.len().checked_sub(distance as usize)?)?;
                continue;
            }
            0x08 | 0x13 => cursor.unsigned(if code == 0x08 { 4 } else { 8 }).map(|word| block(word, word >> 10))?,
            0x09 => cursor.counted(1, 1)?,
            0x0A => cursor.counted(4, 1)?,
            0x15 => cursor.counted(8, 1)?,
            0x0B | 0x0C => cursor.take(8).map(|_| Node::Skipped)?,
            0x0D | 0x0E => cursor.counted(1, 8).map(|_| Node::Skipped)?,
            0x07 | 0x0F => cursor.counted(4, 8).map(|_| Node::Skipped)?,
            0x19 => cursor.custom().map(|_| Node::Skipped)?,
            _ => return None,
        };
        match &mut node {
            Node::Int(_) | Node::Block { size: 0, .. } => {}
            Node::Block { first, size, .. } => {
                // Each field takes a byte at least.
                let end = fields.len().checked_add(*size).filter(|&end| end <= input.len())?;
                *first = fields.len();
                open.push((fields.len()..end, Some((shared.len(), node))));
                fields.resize(end, Node::Skipped);
                shared.push(Node::Skipped);
            }
            _ => shared.push(node),
        }
        fields[slot] = node;
    }
    Some((Graph { input, fields, is_misread: Cell::new(false) }, &input[cursor.at..]))
}

impl Graph<'_> {
    pub fn root(&self) -> Value<'_> {
        Value { graph: self, node: self.fields[0] }
    }

    /// What was made of the graph, unless it had another form than was expected.
    pub fn vouch<T>(&self, made: T) -> Option<T> {
        (!self.is_misread.get()).then_some(made)
    }
}

impl<'a> Value<'a> {
    pub fn misread<T>(self, default: T) -> T {
        self.graph.is_misread.set(true);
        default
    }

    /// The number of a constructor that has arguments.
    pub fn tag(self) -> Option<u8> {
        if let Node::Block { tag, .. } = self.node { Some(tag) } else { None }
    }

    pub fn field(self, index: usize) -> Value<'a> {
        let node = match self.node {
            Node::Block { first, size, .. } if index < size => self.graph.fields[first + index],
            _ => self.misread(Node::Int(0)),
        };
        Value { node, ..self }
    }

    pub fn fields<const COUNT: usize>(self) -> [Value<'a>; COUNT] {
        std::array::from_fn(|index| self.field(index))
    }

    pub fn array(self) -> impl Iterator<Item = Value<'a>> {
        let size = if let Node::Block { size, .. } = self.node { size } else { self.misread(0) };
        (0..size).map(move |index| self.field(index))
    }

    /// Also a boolean, or the number of a constant constructor.
    pub fn int(self) -> i64 {
        if let Node::Int(number) = self.node { number } else { self.misread(0) }
    }

    pub fn bytes(self) -> &'a [u8] {
        if let Node::Bytes(start, end) = self.node { &self.graph.input[start..end] } else { self.misread(&[]) }
    }

    pub fn text(self) -> std::borrow::Cow<'a, str> {
        String::from_utf8_lossy(self.bytes())
    }

    pub fn option(self) -> Option<Value<'a>> {
        self.tag().map(|_| self.field(0))
    }

    pub fn list(self) -> impl Iterator<Item = Value<'a>> {
        std::iter::successors(Some(self), |cell| cell.tag().map(|_| cell.field(1))).map_while(Value::option)
    }
}
