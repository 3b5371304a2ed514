//! The manifest as C source, for a plugin that is written in C.

use super::items::Scope;
use super::names::{Name, abi_macro};
use super::text;
use crate::manifest::prelude::*;
use crate::manifest::put;

impl Scope<'_> {
    pub(super) fn write_manifest(&self, out: &mut String) {
        let abi = &self.manifest.name;
        let (switch, wanted) = (abi_macro(abi, "IMPLEMENT"), abi_macro(abi, "MANIFEST"));
        let name = Name::avoiding(&wanted, |name| self.is_taken(name), |_| false).c;
        put!(
            out,
            r#"
/* A plugin defines {switch} in one file, so that a host can check it before loading it. */
#ifdef {switch}
#if defined(__APPLE__)
__attribute__((__used__, __section__("__DATA,__abi_manifest")))
#elif defined(_WIN32)
__attribute__((__used__, __section__(".abiman")))
#else
#if defined(__has_attribute)
#if __has_attribute(__retain__)
__attribute__((__retain__))
#endif
#endif
__attribute__((__used__, __section__(".abi_manifest")))
#endif
static const char {name}[] ="#
        );
        for line in self.manifest.to_string().split_inclusive('\n').filter(|line| *line != "\n") {
            put!(out, "    {}", text::string(line.as_bytes()));
        }
        put!(out, "    ;\n#endif");
    }
}
