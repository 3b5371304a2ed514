//! A library for C with no `unsafe`: a handle, owned strings, flags, a callback and errors.
//!
//! `notes.h` and `abi.lock` are generated from this file, and `client.c` is both C and C++.

#![forbid(unsafe_code)]

/// A book of notes, each of one page.
#[abi_core::library(name = "notes", version = 1, prefix = "notes_")]
pub mod api {
    use abi_core::ffi::{
        AbiBox, AbiCStr, AbiCString, AbiCallback, AbiOut, AbiStr, AbiString, AbiVec, InputError,
        last_error,
    };
    use abi_core::{AbiLayout, export};
    use std::ffi::CStr;

    /// The library's name.
    pub const TITLE: &CStr = c"notes";

    bitflags::bitflags! {
        /// What is special about a note.
        #[derive(AbiLayout, Clone, Copy, Debug)]
        #[repr(transparent)]
        #[abi(c_prefix = "NOTES_")]
        pub struct Marks: u32 {
            /// It cannot wait.
            const URGENT = 1;
            /// It has been dealt with.
            const DONE = 2;
        }
    }

    /// Is shown a note, and returns whether to go on.
    pub type Visitor<'a> = AbiCallback<dyn FnMut(AbiStr<'_>, Marks) -> bool + 'a>;

    /// Holds notes in the order in which they were added.
    #[derive(Debug, Default)]
    pub struct Book {
        pages: Vec<(String, Marks)>,
    }

    impl Book {
        /// The most notes that a book holds.
        pub const CAPACITY: usize = 1000;

        /// Makes an empty book.
        pub extern "C" fn book_new() -> AbiBox<Self> {
            AbiBox::default()
        }

        /// Adds a note, and gives its page. On failure, it returns false and sets the error.
        #[must_use]
        pub extern "C" fn book_add(
            &mut self,
            text: Option<AbiCStr<'_>>,
            marks: Marks,
            page: Option<AbiOut<'_, usize>>,
        ) -> bool {
            let added = last_error::attempt(|| {
                let text = text.ok_or(InputError::Null)?.to_str()?;
                if self.pages.len() == Self::CAPACITY {
                    return Err("the book is full".into());
                }
                if let Some(page) = page {
                    page.write(self.pages.len());
                }
                self.pages.push((text.into(), marks));
                Ok(())
            });
            added.is_some()
        }

        /// Copies a note. For a page that is not there, it gives no text and sets the error.
        #[export(on_panic = AbiString::new())]
        pub extern "C" fn book_page(&self, page: usize) -> AbiString {
            self.pages[page].0.as_str().into()
        }

        /// Copies the notes that have all of these marks.
        pub extern "C" fn book_marked(&self, marks: Marks) -> AbiVec<AbiString> {
            let marked = self.pages.iter().filter(|(_, own)| own.contains(marks));
            marked.map(|(text, _)| text.as_str().into()).collect()
        }

        /// Shows each note in turn, and returns whether it reached the end.
        pub extern "C" fn book_visit(&self, mut visitor: Visitor<'_>) -> bool {
            self.pages.iter().all(|(text, marks)| visitor.call((AbiStr::new(text), *marks)))
        }
    }

    /// Copies the message of this thread's last error, if it has had one. Pass it to `free`.
    pub extern "C" fn error() -> Option<AbiCString> {
        last_error::message()
    }
}
