//! The custom sections of a WebAssembly module, by section 5.5 of the core specification.

use super::prelude::*;

pub(super) const MAGIC: &[u8] = b"\0asm";
const VERSION: &[u8] = &[1, 0, 0, 0];
const CUSTOM_SECTION: u8 = 0;

/// Appends the contents of each section that has this name, as lines.
pub(super) fn append_custom_sections(
    module: &[u8],
    name: &[u8],
    text: &mut Vec<u8>,
) -> Result<(), &'static str> {
    let sections = module.strip_prefix(MAGIC).and_then(|rest| rest.strip_prefix(VERSION));
    let mut rest =
        sections.ok_or("it is not a WebAssembly module of version 1; a component is not read")?;
    while let Some(&id) = rest.split_off_first() {
        let mut section = take_sized(&mut rest).ok_or("a section runs past the end")?;
        if id == CUSTOM_SECTION
            && take_sized(&mut section).ok_or("a name runs past its section")? == name
        {
            text.extend_from_slice(section);
            text.push(b'\n');
        }
    }
    Ok(())
}

/// Takes a length in LEB128, of at most five bytes, and then that many bytes.
fn take_sized<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let last = bytes.iter().take(5).position(|byte| byte & 0x80 == 0)?;
    let digits = bytes.split_off(..=last)?;
    let length = digits.iter().rfold(0, |high, digit| high << 7 | u64::from(digit & 0x7f));
    bytes.split_off(..usize::try_from(length).ok()?)
}
