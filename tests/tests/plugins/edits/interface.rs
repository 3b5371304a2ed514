//! An interface as data, and the random edits to it.

const TYPES: [&str; 7] = ["u8", "u16", "u32", "i32", "u64", "f32", "f64"];

/// A field, a variant, a method or a function. Its name ends in `id`, which also gives its values.
#[derive(Clone, Copy, Debug)]
pub(super) struct Member {
    pub(super) id: u8,
    pub(super) ty: &'static str,
    /// Above 1, a field has `since`, and a method or a function has a body.
    pub(super) since: u8,
    /// Of a variant.
    pub(super) tag: u8,
}

#[derive(Clone, Debug)]
pub(super) struct Interface {
    pub(super) fields: Vec<Member>,
    /// Of a struct that is not extensible.
    pub(super) fixed_fields: Vec<Member>,
    pub(super) variants: Vec<Member>,
    pub(super) methods: Vec<Member>,
    pub(super) functions: Vec<Member>,
    pub(super) has_wide_tag: bool,
    pub(super) is_send: bool,
    pub(super) takes_mut: bool,
}

pub(super) struct Editor {
    state: u64,
    last_id: u8,
}

type Edit = (&'static str, fn(&mut Editor, &mut Interface));

pub(super) const GROWTH: [Edit; 4] = [
    ("add a field", |editor, it| {
        let since = it.fields.last().map_or(1, |last| last.since) + 1;
        it.fields.push(editor.member(since));
    }),
    ("add a variant", |editor, it| editor.insert(&mut it.variants, 1)),
    ("add an optional method", |editor, it| it.methods.push(editor.member(2))),
    ("add an optional function", |editor, it| editor.insert(&mut it.functions, 2)),
];

/// A required function is not here: a plugin may always have more of those than its host.
pub(super) const BREAKS: [Edit; 22] = [
    ("retype a field", |editor, it| editor.retype(&mut it.fields)),
    ("rename a field", |editor, it| editor.rename(&mut it.fields)),
    ("swap two fields", |_, it| it.fields.swap(0, 1)),
    ("remove an original field", |editor, it| _ = it.fields.remove(editor.below(2))),
    ("insert an original field", |editor, it| it.fields.insert(2, editor.member(1))),
    ("insert a later field", |editor, it| it.fields.insert(2, editor.member(2))),
    ("raise a since", |_, it| it.fields.last_mut().unwrap().since += 1),
    ("add to a fixed struct", |editor, it| it.fixed_fields.push(editor.member(1))),
    ("renumber a variant", |editor, it| editor.pick(&mut it.variants).tag += 100),
    ("rename a variant", |editor, it| editor.rename(&mut it.variants)),
    ("change the tag", |_, it| it.has_wide_tag ^= true),
    ("retype a method", |editor, it| editor.retype(&mut it.methods)),
    ("rename a method", |editor, it| editor.rename(&mut it.methods)),
    ("swap two methods", |editor, it| it.methods.swap(0, 1 + editor.below(2))),
    ("insert an optional method", |editor, it| {
        it.methods.insert(editor.below(3), editor.member(2))
    }),
    ("add a required method", |editor, it| it.methods.push(editor.member(1))),
    ("remove a required method", |editor, it| _ = it.methods.remove(editor.below(2))),
    ("give or take a body", |editor, it| editor.pick(&mut it.methods).since ^= 3),
    ("change the receiver", |_, it| it.takes_mut ^= true),
    ("change a supertrait", |_, it| it.is_send ^= true),
    ("retype a function", |editor, it| editor.retype(&mut it.functions)),
    ("rename a function", |editor, it| editor.rename(&mut it.functions)),
];

impl Editor {
    pub(super) fn new(seed: u64) -> Self {
        Self { state: seed, last_id: 0 }
    }

    pub(super) fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.state >> 33) as usize % bound
    }

    /// One that has two original members of each kind, and has grown since.
    pub(super) fn interface(&mut self) -> Interface {
        self.last_id = 0;
        let [has_wide_tag, is_send, takes_mut] = [(); 3].map(|()| self.below(2) == 0);
        let mut two = || vec![self.member(1), self.member(1)];
        let (fields, fixed_fields, variants) = (two(), two(), two());
        let (methods, functions) = (two(), two());
        let mut interface = Interface {
            fields,
            fixed_fields,
            variants,
            methods,
            functions,
            has_wide_tag,
            is_send,
            takes_mut,
        };
        GROWTH.iter().for_each(|(_, edit)| edit(self, &mut interface));
        interface
    }

    fn member(&mut self, since: u8) -> Member {
        self.last_id += 1;
        Member { id: self.last_id, ty: TYPES[self.below(TYPES.len())], since, tag: self.last_id }
    }

    fn pick<'a>(&mut self, members: &'a mut [Member]) -> &'a mut Member {
        &mut members[self.below(members.len())]
    }

    fn insert(&mut self, members: &mut Vec<Member>, since: u8) {
        members.insert(self.below(members.len() + 1), self.member(since));
    }

    fn retype(&mut self, members: &mut [Member]) {
        let member = self.pick(members);
        let others: Vec<_> = TYPES.into_iter().filter(|ty| *ty != member.ty).collect();
        member.ty = others[self.below(others.len())];
    }

    fn rename(&mut self, members: &mut [Member]) {
        self.pick(members).id = self.member(1).id;
    }
}
