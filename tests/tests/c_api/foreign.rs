//! Types of other crates, and of the system's headers.

use crate::{build, run, with_each_compiler};
use abi_tests::Client;

/// Knows nothing of us, as another crate would not.
pub mod paint {
    #[derive(Debug)]
    #[repr(C)]
    pub struct Rgb {
        pub r: u8,
        pub g: u16,
    }

    #[derive(Debug)]
    #[repr(C)]
    pub enum Finish {
        Matt,
        Gloss = 9,
    }

    #[derive(Debug)]
    pub struct Brush(pub String);
}

#[abi_core::library(name = "studio", version = 1)]
pub mod studio {
    use super::paint;
    use abi_core::AbiLayout;

    #[derive(AbiLayout)]
    #[repr(C)]
    #[abi(remote = paint::Rgb)]
    pub struct Colour {
        r: u8,
        g: u16,
    }

    #[derive(AbiLayout)]
    #[repr(C)]
    #[abi(remote = paint::Finish)]
    pub enum Finish {
        Matt,
        Gloss = 9,
    }

    #[derive(AbiLayout)]
    #[abi(remote = paint::Brush, opaque)]
    pub struct Brush;

    #[derive(AbiLayout)]
    #[repr(C)]
    pub struct Coat {
        #[abi(remote)]
        pub colours: [paint::Rgb; 2],
        pub dry_at: libc::timespec,
        pub file: libc::stat,
    }

    pub type Mixer =
        Option<unsafe extern "C" fn(from: &paint::Rgb, coat: &mut Coat) -> paint::Finish>;

    pub extern "C" fn studio_mix(
        colour: paint::Rgb,
        _: Option<Box<paint::Brush>>,
        _: Mixer,
    ) -> paint::Rgb {
        colour
    }

    pub extern "C" fn studio_print(_: *mut libc::FILE, _: &libc::sockaddr_in, _: libc::timeval) {}
}

fn mirrors(compiler: fn() -> Client) {
    let source = "
        #include <stdio.h>
        #include <time.h>
        IS(&studio_mix, Colour (*)(Colour, Brush *, Finish (*)(const Colour *, Coat *)));
        IS(&studio_print, void (*)(FILE *, const struct sockaddr_in *, struct timeval));
        IS(&((Coat *)0)->dry_at, struct timespec *);
        IS(&((Coat *)0)->file, struct stat *);
        static_assert(Finish_Gloss == 9 && sizeof ((Coat *)0)->colours == 8, \"\");";
    run(compiler(), &studio::ABI, source);
}

macro_rules! every_libc_type {
    ($($name:ident)*) => {
        #[derive(abi_core::AbiLayout)]
        #[repr(C)]
        struct Every { dir: *mut libc::DIR, $($name: libc::$name),* }
    };
}

#[cfg(target_os = "linux")]
every_libc_type! {
    iovec pollfd rlimit in_addr timespec timeval tm stat rusage termios fd_set sockaddr
    sockaddr_storage msghdr sockaddr_un in6_addr sockaddr_in sockaddr_in6 sigset_t pthread_mutex_t
    pthread_cond_t off_t pid_t
}

#[cfg(target_os = "linux")]
fn system_types(compiler: fn() -> Client) {
    abi_core::abi! { EVERY { name: "every", version: 1, types: [Every] } }
    run(compiler().arg("-D_POSIX_C_SOURCE=200809L"), &EVERY, "");
}

with_each_compiler!(mirrors);
#[cfg(target_os = "linux")]
with_each_compiler!(system_types);

#[test]
fn a_wrong_stand_in_stops_the_c_compiler() {
    #[derive(abi_core::AbiLayout)]
    #[repr(C)]
    #[abi(c_name = "div_t", header = "stdlib.h")]
    struct Swapped {
        rem: i32,
        quot: i32,
    }
    abi_core::abi! { WRONG { name: "wrong", version: 1, types: [Swapped] } }
    let errors = build(Client::c(), &WRONG, "").unwrap_err();
    assert!(errors.contains("div_t.rem is at 0"), "{errors}");
}
