//! Draws types that are mostly small enough for registers, and puts each at many positions.

use super::Scalar::{Bool, Float, Pointer, Signed, Unsigned};
use super::{Body, Definition, ROUNDS, Scalar, Signature, Suite, Type};
use crate::random::Random;
use std::sync::Arc;

const SIGNATURES_PER_TYPE: usize = 4;

/// From no register in use to all eight of AArch64, or the six of x86-64 and some stack.
const CROWDS: usize = 9;

/// Fields come from one of these at a time, since a fair draw rarely gives only floats.
const PALETTES: [&[Scalar]; 5] = [
    &[Float(4)],
    &[Float(4), Float(4), Float(8)],
    &[Float(4), Float(4), Float(8), Signed(4), Unsigned(1), Unsigned(8)],
    &[Unsigned(1), Signed(1), Signed(2), Unsigned(2), Unsigned(4), Bool],
    &[Unsigned(16), Signed(16), Signed(8), Pointer, Float(8), Unsigned(4), Signed(2), Bool],
];

const TAGS: [Scalar; 7] =
    [Unsigned(1), Signed(1), Signed(2), Unsigned(4), Unsigned(8), Signed(8), Unsigned(16)];

impl Suite {
    /// `count` signatures, which depend only on that number and the seed.
    pub fn generate(seed: u64, count: usize) -> Self {
        let random = Random(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1);
        let mut generator = Generator { random, definitions: Vec::new() };
        let pairs = [Unsigned(8), Float(8)].map(|scalar| {
            let body = Body::Struct(vec![Type::Scalar(scalar); 2]);
            let pair = generator.definition(body, None, None);
            generator.keep(pair)
        });
        let mut signatures = Vec::new();
        while signatures.len() < count {
            let subject = generator.subject();
            for _ in 0..SIGNATURES_PER_TYPE.min(count - signatures.len()) {
                signatures.push(generator.signature(signatures.len(), &subject, &pairs));
            }
        }
        Self { convention: "C", definitions: generator.definitions, signatures }
    }
}

struct Generator {
    random: Random,
    definitions: Vec<Arc<Definition>>,
}

impl Generator {
    /// Puts `subject` after a crowd that uses up registers, and before values that show which
    /// registers it left. The crowds come in turn, so each occurs in every 81 signatures.
    fn signature(&mut self, number: usize, subject: &Type, pairs: &[Type; 2]) -> Signature {
        let mut parameters = Vec::new();
        let crowds = [(number % CROWDS, Unsigned(8)), (number / CROWDS % CROWDS, Float(8))];
        for ((registers, single), pair) in crowds.into_iter().zip(pairs) {
            // Pairs keep the signature within the 16 parameters that a callback may have.
            parameters.extend(vec![pair.clone(); registers / 2]);
            parameters.extend(vec![Type::Scalar(single); registers % 2]);
        }
        parameters.push(subject.clone());
        for _ in 0..self.random.below(4) {
            parameters.push(self.bystander());
        }
        let result = if self.random.below(3) == 0 { subject.clone() } else { self.bystander() };
        Signature { parameters, result, in_field: self.random.below(8) == 0 }
    }

    fn bystander(&mut self) -> Type {
        if self.random.below(3) == 0 {
            return Type::Named(self.random.pick(&self.definitions));
        }
        let palette = self.random.pick(&PALETTES);
        Type::Scalar(self.random.pick(palette))
    }

    fn subject(&mut self) -> Type {
        if self.random.below(16) == 0 {
            return Type::Scalar(self.random.pick(&[Unsigned(16), Signed(16)]));
        }
        let palette = self.random.pick(&PALETTES);
        let largest = self.random.pick(&[16, 16, 16, 16, 16, 32, 128]);
        self.named(palette, 2, largest)
    }

    /// Draws until the type fits, and forgets the parts of those that do not.
    fn named(&mut self, palette: &[Scalar], depth: usize, largest: usize) -> Type {
        let (known, kind) = (self.definitions.len(), self.random.below(16));
        loop {
            let definition = self.draw(kind, palette, depth);
            let layout = Type::Named(Arc::new(definition.clone())).layout();
            let is_valid = definition.packed.is_none() || !is_aligned(&definition);
            if is_valid && layout.size() <= largest && layout.patterns.len() <= ROUNDS {
                return self.keep(definition);
            }
            self.definitions.truncate(known);
        }
    }

    fn draw(&mut self, kind: usize, palette: &[Scalar], depth: usize) -> Definition {
        let packed = (self.random.below(4) == 0).then(|| self.random.pick(&[1, 1, 2, 4, 8]));
        let aligned = (packed.is_none() && self.random.below(5) == 0)
            .then(|| self.random.pick(&[2, 4, 8, 8, 16, 16, 32, 64]));
        match kind {
            0 => match self.field(palette, depth) {
                Type::Array(element, _) => self.transparent(Type::clone(&element)),
                field => self.transparent(field),
            },
            1..=3 => {
                let most = if kind == 1 { 0 } else { 2 };
                let variants: Vec<_> = (0..=self.random.below(3))
                    .map(|_| self.fields(0, most, palette, depth))
                    .collect();
                let is_c = variants.iter().flatten().next().is_some() && self.random.below(2) == 0;
                let tag = self.random.pick(&TAGS);
                self.definition(Body::Enum { tag, is_c, variants }, None, aligned)
            }
            4..=7 => {
                let fields = self.fields(2, 3, palette, depth);
                self.definition(Body::Union(fields), packed, aligned)
            }
            // Packed elements, of which the first may be aligned where the others are not.
            8 if depth > 0 => {
                let fields = self.fields(2, 2, &[palette, &[Unsigned(1), Signed(2)]].concat(), 0);
                let packed = self.random.pick(&[1, 2]);
                let element = self.definition(Body::Struct(fields), Some(packed), None);
                let array = Type::Array(Arc::new(self.keep(element)), 1 + self.random.below(3));
                self.definition(Body::Struct(vec![array]), None, aligned)
            }
            _ => {
                let fields = self.fields(1, 4, palette, depth);
                self.definition(Body::Struct(fields), packed, aligned)
            }
        }
    }

    fn fields(&mut self, least: usize, most: usize, palette: &[Scalar], depth: usize) -> Vec<Type> {
        let count = least + self.random.below(most - least + 1);
        (0..count).map(|_| self.field(palette, depth)).collect()
    }

    fn field(&mut self, palette: &[Scalar], depth: usize) -> Type {
        let element = match self.random.below(4) {
            0 if depth > 0 => self.named(palette, depth - 1, 16),
            _ => Type::Scalar(self.random.pick(palette)),
        };
        match self.random.below(4) {
            0 => Type::Array(Arc::new(element), 1 + self.random.below(4)),
            _ => element,
        }
    }

    fn transparent(&self, field: Type) -> Definition {
        self.definition(Body::Transparent(field), None, None)
    }

    fn definition(&self, body: Body, packed: Option<usize>, aligned: Option<usize>) -> Definition {
        Definition { name: format!("T{}", self.definitions.len()), body, packed, aligned }
    }

    fn keep(&mut self, definition: Definition) -> Type {
        let definition = Arc::new(definition);
        self.definitions.push(Arc::clone(&definition));
        Type::Named(definition)
    }
}

/// Whether Rust sees a `repr(align)` in it, and so forbids packing it. It overlooks one that is in
/// an array or on an enum.
fn is_aligned(definition: &Definition) -> bool {
    let holds_aligned = |field: &Type| matches!(field, Type::Named(inner) if is_aligned(inner));
    !matches!(definition.body, Body::Enum { .. })
        && (definition.aligned.is_some() || definition.body.fields().into_iter().any(holds_aligned))
}
