//! The S-expressions of dune's files and answers. Text that is not well formed is read as far as it goes.

#[derive(Clone)]
pub enum Sexp {
    Atom(String),
    List(Vec<Sexp>),
}

impl Sexp {
    pub fn items(&self) -> &[Sexp] {
        if let Sexp::List(items) = self { items } else { &[] }
    }

    /// The word that a list starts with.
    pub fn head(&self) -> Option<&str> {
        if let Some(Sexp::Atom(word)) = self.items().first() { Some(word) } else { None }
    }

    /// Itself and all that is inside it, in the order written.
    pub fn parts(&self) -> impl Iterator<Item = &Sexp> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|next| pending.extend(next.items().iter().rev())))
    }

    pub fn atoms(&self) -> impl Iterator<Item = &str> {
        self.parts().filter_map(|part| if let Sexp::Atom(text) = part { Some(text.as_str()) } else { None })
    }

    /// The atoms of the list in this one that starts with `name`.
    pub fn field(&self, name: &str) -> impl Iterator<Item = &str> {
        self.items().iter().filter(move |item| item.head() == Some(name)).flat_map(|item| item.atoms().skip(1))
    }
}

/// What follows an opening quote: the string, and the text after it.
fn quoted(mut rest: &[u8]) -> (Vec<u8>, &[u8]) {
    let mut text = Vec::new();
    loop {
        rest = match rest {
            [] => return (text, rest),
            [b'"', after @ ..] => return (text, after),
            [b'\\', b'\n', after @ ..] => after.trim_ascii_start(),
            [b'\\', a @ b'0'..=b'2', b @ b'0'..=b'9', c @ b'0'..=b'9', after @ ..] => {
                text.push([a, b, c].iter().fold(0u8, |code, digit| code.wrapping_mul(10).wrapping_add(*digit - b'0')));
                after
            }
            [b'\\', byte, after @ ..] | [byte, after @ ..] => {
                text.push(*byte);
                after
            }
        };
    }
}

pub fn parse(mut rest: &[u8]) -> Vec<Sexp> {
    let (mut items, mut outer) = (Vec::new(), Vec::new());
    while let Some((first, after)) = rest.trim_ascii_start().split_first() {
        rest = rest.trim_ascii_start();
        let until = |ends: fn(&u8) -> bool| rest.split_at(rest.iter().position(ends).unwrap_or(rest.len()));
        let (atom, after) = match first {
            b'(' => {
                outer.push(std::mem::take(&mut items));
                (None, after)
            }
            b')' => {
                let list = std::mem::replace(&mut items, outer.pop().unwrap_or_default());
                items.push(Sexp::List(list));
                (None, after)
            }
            b';' => (None, until(|byte| *byte == b'\n').1),
            b'"' => {
                let (text, after) = quoted(after);
                (Some(text), after)
            }
            _ => {
                let (word, after) = until(|byte| byte.is_ascii_whitespace() || b"();\"".contains(byte));
                (Some(word.to_vec()), after)
            }
        };
        items.extend(atom.map(|text| Sexp::Atom(String::from_utf8_lossy(&text).into())));
        rest = after;
    }
    items
}
