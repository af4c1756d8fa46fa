//! A named thing with named details, as a decoder describes it for the timeline and the trace.

#[derive(Clone, Debug, PartialEq)]
pub struct NamedItem {
    pub name: &'static str,
    pub details: Vec<(&'static str, Detail)>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Detail {
    Number(u64),
    Flag(bool),
    /// One of our own names.
    Word(&'static str),
    /// Captured text.
    Text(String),
    /// The things that the item is made of, in order.
    Parts(Vec<NamedItem>),
}

impl NamedItem {
    pub fn new(name: &'static str) -> NamedItem {
        NamedItem {
            name,
            details: Vec::new(),
        }
    }

    /// Takes the place of an earlier detail with the same key.
    pub fn add(&mut self, key: &'static str, detail: Detail) {
        if let Some(earlier) = self.details.iter().position(|&(own, _)| own == key) {
            self.details.remove(earlier);
        }
        self.details.push((key, detail));
    }

    pub fn number(&mut self, key: &'static str, number: impl Into<u64>) {
        self.add(key, Detail::Number(number.into()));
    }

    pub fn flag(&mut self, key: &'static str, is_on: bool) {
        self.add(key, Detail::Flag(is_on));
    }

    /// A code goes by its name, or by its number if it has none.
    pub fn code(&mut self, key: &'static str, name: Option<&'static str>, code: u8) {
        self.add(key, name.map_or(Detail::Number(code.into()), Detail::Word));
    }

    pub fn parts(&self) -> impl Iterator<Item = &NamedItem> {
        self.details.iter().flat_map(|(_, detail)| match detail {
            Detail::Parts(parts) => &parts[..],
            _ => &[],
        })
    }
}
