//! Rust declarations of glibc's structs, against what gcc reports from glibc's headers.

#![allow(dead_code, non_camel_case_types)]

use abi_core::AbiLayout;
use abi_core::layout::{TypeLayout, describe};
use abi_tests::Client;
use std::ffi::{c_char, c_int, c_long};
use std::fmt::Write;

#[derive(AbiLayout)]
#[repr(C)]
struct timespec {
    tv_sec: c_long,
    tv_nsec: c_long,
}

/// Its 64-bit fields are aligned to 4.
#[cfg(target_arch = "x86")]
#[derive(AbiLayout)]
#[repr(C)]
struct stat {
    st_dev: u64,
    __pad1: u16,
    st_ino: u32,
    st_mode: u32,
    st_nlink: u32,
    st_uid: u32,
    st_gid: u32,
    st_rdev: u64,
    __pad2: u16,
    st_size: c_long,
    st_blksize: c_long,
    st_blocks: c_long,
    st_atim: timespec,
    st_mtim: timespec,
    st_ctim: timespec,
    __glibc_reserved4: c_long,
    __glibc_reserved5: c_long,
}

#[cfg(not(target_arch = "x86"))]
#[derive(AbiLayout)]
#[repr(C)]
struct stat {
    st_dev: u64,
    st_ino: u64,
    #[cfg(target_arch = "x86_64")]
    st_nlink: u64,
    st_mode: u32,
    #[cfg(target_arch = "aarch64")]
    st_nlink: u32,
    st_uid: u32,
    st_gid: u32,
    st_rdev: u64,
    #[cfg(target_arch = "aarch64")]
    __pad1: u64,
    st_size: i64,
    #[cfg(target_arch = "x86_64")]
    st_blksize: i64,
    #[cfg(target_arch = "aarch64")]
    st_blksize: i32,
    st_blocks: i64,
    st_atim: timespec,
    st_mtim: timespec,
    st_ctim: timespec,
    #[cfg(target_arch = "x86_64")]
    __glibc_reserved: [c_long; 3],
    #[cfg(target_arch = "aarch64")]
    __glibc_reserved: [c_int; 2],
}

#[derive(AbiLayout)]
#[repr(C)]
union Address {
    bytes: [u8; 16],
    words: [u32; 4],
}

#[derive(AbiLayout)]
#[repr(C)]
struct sockaddr_in6 {
    sin6_family: u16,
    sin6_port: u16,
    sin6_flowinfo: u32,
    sin6_addr: Address,
    sin6_scope_id: u32,
}

#[derive(AbiLayout)]
#[repr(C)]
struct tm {
    tm_sec: c_int,
    tm_min: c_int,
    tm_hour: c_int,
    tm_mday: c_int,
    tm_mon: c_int,
    tm_year: c_int,
    tm_wday: c_int,
    tm_yday: c_int,
    tm_isdst: c_int,
    tm_gmtoff: c_long,
    tm_zone: *const c_char,
}

#[test]
fn every_size_alignment_and_offset_agrees() {
    let layouts: [&TypeLayout; 4] =
        [describe::<timespec>(), describe::<stat>(), describe::<sockaddr_in6>(), describe::<tm>()];
    let mut program = "#include <netinet/in.h>\n#include <stddef.h>\n#include <stdio.h>\n\
                       #include <sys/stat.h>\n#include <time.h>\nint main(void) {\n"
        .to_owned();
    let mut ours = String::new();
    for layout in layouts {
        let ty = format!("struct {}", layout.name());
        writeln!(program, r#"printf("{ty} %zu %zu\n", sizeof({ty}), _Alignof({ty}));"#).unwrap();
        writeln!(ours, "{ty} {} {}", layout.size(), layout.align()).unwrap();
        for field in layout.fields() {
            let name = field.name();
            writeln!(program, r#"printf("{name} %zu %zu\n", offsetof({ty}, {name}), sizeof((({ty} *)0)->{name}));"#).unwrap();
            writeln!(ours, "{name} {} {}", field.offset(), field.size()).unwrap();
        }
    }
    program.push_str("}\n");

    let theirs =
        Client::c().arg("-D_GNU_SOURCE").source("system.c", &program).build().run(&[]).success();
    assert_eq!(ours, theirs);
}
