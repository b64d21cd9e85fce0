use std::hash::{Hash, Hasher};

use xxhash_rust::xxh3::Xxh3Default;

/// A digest of everything that determines a value.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Key(pub(crate) u128);

impl Key {
    /// `inputs` should start with a word for the kind of value, so that two kinds never share a key.
    pub fn of(inputs: &impl Hash) -> Self {
        let mut builder = KeyBuilder::default();
        inputs.hash(&mut builder);
        builder.key()
    }
}

#[derive(Default)]
pub struct KeyBuilder(Xxh3Default);

impl KeyBuilder {
    pub fn key(&self) -> Key {
        Key(self.0.digest128())
    }
}

impl Hasher for KeyBuilder {
    fn write(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    fn finish(&self) -> u64 {
        self.0.digest()
    }
}
