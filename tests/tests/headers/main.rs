//! Generated headers, put to C and C++ compilers.

#![cfg(target_endian = "little")]

mod declared;
mod for_swift;
#[cfg(target_pointer_width = "64")]
mod refusals;
mod reserved;
#[cfg(target_pointer_width = "64")]
mod swift;

use abi_core::manifest::{CHeader, Manifest};
use abi_tests::Client;

fn manifest(name: &str, hash: u64, body: &str) -> Manifest {
    let target = format!("target pointer {} endian little", usize::BITS);
    let text =
        format!("abi-manifest 1\nabi {name}\nversion 1\n{target}\nhash {hash:016x}\n{body}\nend");
    text.parse().unwrap_or_else(|error| panic!("{error}"))
}

fn header(name: &str, body: &str) -> String {
    manifest(name, 1, body).c_header().unwrap()
}

fn compile(header: &str, source: &str) -> Result<(), String> {
    let source = format!("#include \"it.h\"\n{source}\nint main(void) {{ return 0; }}\n");
    Client::c().header("it.h", header).source("main.c", &source).try_build().map(drop)
}

/// The fixture is the manifest of a 64-bit library.
#[cfg(target_pointer_width = "64")]
fn use_every_shape(compiler: Client) {
    let manifest: Manifest = include_str!("shapes.abi").parse().unwrap();
    let library = r#"
        void library_fail(void) __asm__("fail");
        void library_fail(void) {}
        unsigned library_delete(unsigned value) __asm__("delete");
        unsigned library_delete(unsigned value) { return value + 1; }"#;
    let compiler = compiler.header("shapes.h", &manifest.c_header().unwrap());
    compiler.file("headers/shapes.c").source("library.c", library).build().run(&[]).success();
}

#[test]
#[cfg(target_pointer_width = "64")]
fn every_shape_in_c() {
    use_every_shape(Client::c());
}

#[test]
#[ignore = "needs g++"]
#[cfg(target_pointer_width = "64")]
fn every_shape_in_cxx() {
    use_every_shape(Client::cxx());
}

#[test]
#[ignore = "needs clang"]
#[cfg(target_pointer_width = "64")]
fn every_shape_with_clang() {
    use_every_shape(Client::clang().arg("-std=c11"));
    use_every_shape(Client::clang().arg("-xc++").arg("-std=c++14"));
}

const POINT: &str = "struct Point size 8 align 4\nfield x at 0: u8\nfield y at 4: u32";

#[test]
fn a_header_reads_as_if_written_by_hand() {
    let header = header(
        "plane",
        &format!("/// Its length.\nfn norm(of: &Point) -> f64\n/// A place.\n{POINT}"),
    );
    let definition = "/** A place. */
struct Point {
    uint8_t x;
    uint32_t y;
};
ABI_ASSERT_LAYOUT(Point, 8, 4);
ABI_ASSERT_OFFSET(Point, x, 0);
ABI_ASSERT_OFFSET(Point, y, 4);
";
    assert!(header.contains(definition), "{header}");
    assert!(header.contains("\n/** Its length. */\ndouble norm(const Point *of);\n"), "{header}");
}

#[test]
fn a_compiler_that_disagrees_stops() {
    let packed = format!("#pragma pack(1)\n{}", header("plane", POINT));
    let errors = compile(&packed, "").unwrap_err();
    for fact in ["the size of Point is 8", "the alignment of Point is 4", "Point.y is at 4"] {
        assert!(errors.contains(fact), "{errors}");
    }
}

#[test]
fn a_header_for_another_target_stops() {
    let other = if usize::BITS == 64 { 32 } else { 64 };
    let text = manifest("plane", 1, POINT).to_string();
    let text =
        text.replace(&format!("{} endian little", usize::BITS), &format!("{other} endian big"));
    let errors = compile(&text.parse::<Manifest>().unwrap().c_header().unwrap(), "").unwrap_err();
    assert!(
        errors.contains(&format!("{other}-bit pointers")) && errors.contains("big-endian"),
        "{errors}"
    );
}

#[test]
fn headers_share_a_type_only_if_they_agree() {
    let shared =
        format!("{POINT}\nenum Side size 1 align 1 tag u8\nvariant Left = 0\ntype gc(Point)");
    let first = header("first", &shared);
    let with = |body: &str| compile(&(first.clone() + &header("second", body)), "Point point;");
    with(&format!("/// Other docs.\n{shared}")).unwrap();
    with("opaque Point").unwrap();
    let errors = with(&shared.replace("u32", "f32")).unwrap_err();
    assert!(errors.contains("another header defines Point differently"), "{errors}");
    let errors = with(&shared.replace("Left = 0", "Left = 1")).unwrap_err();
    assert!(errors.contains("another header defines Side differently"), "{errors}");
}

#[test]
fn two_versions_of_one_header_conflict() {
    let version = |hash| manifest("plane", hash, "").c_header().unwrap();
    let errors = compile(&(version(1) + &version(2)), "").unwrap_err();
    assert!(errors.contains("a different header with the guard PLANE_ABI_H"), "{errors}");
}

#[test]
fn any_abi_name_gives_a_guard() {
    compile(&header("3d-lib.v2", POINT), "int version = ABI_3D_LIB_V2_ABI_VERSION;").unwrap();
}

#[test]
fn reserved_names_are_usable() {
    let body = "const NULL: u8 = 1\nconst INT8_MAX: u8 = 2\nfn int(size_t: usize, n: usize)
        static mut bool: class
        struct class size 8 align 4\nfield uint32_t at 0: u32\nfield linux at 4: u32";
    let source = "_Static_assert(NULL_ + INT8_MAX_ == 3 && sizeof bool_.linux_ == 4, \"\");
        class value = {.uint32_t_ = 1};";
    compile(&header("words", body), source).unwrap();
}

#[test]
fn variants_may_be_named_as_the_parts_of_an_enum_are() {
    let body = "enum Token size 2 align 1 tag u8 inline\nvariant Tag = 7\nfield tag at 1: u8";
    compile(&header("tokens", body), "Token token = {.tag_ = {.tag = Token_Tag, .tag_ = 1}};")
        .unwrap();
}

#[test]
fn two_types_of_one_name_work_once_one_is_renamed() {
    let body = format!(
        "type Id#2 as WideId\ntransparent Id size 1 align 1\nfield 0 at 0: u8
        transparent Id#2 size 8 align {}\nfield 0 at 0: u64",
        align_of::<u64>()
    );
    compile(&header("ids", &body), "_Static_assert(sizeof(Id) + sizeof(WideId) == 9, \"\");")
        .unwrap();
}

#[test]
#[cfg(target_arch = "x86_64")]
fn calling_conventions_are_part_of_the_types() {
    let header = header("calls", "fn \"win64\" odd() -> u8\nstatic mut slot: fn \"win64\"() -> u8");
    compile(&header, "_Static_assert(_Generic(&odd, __typeof__(slot): 1), \"\");").unwrap();
    let errors = compile(&header, "uint8_t (*plain)(void) = odd;").unwrap_err();
    assert!(errors.contains("incompatible"), "{errors}");
}

#[test]
fn one_header_holds_two_modes() {
    let plain = manifest("views", 1, "struct View size 4 align 4\nfield len at 0: u32");
    let checked = "type Checked as View
        struct Checked size 8 align 4\nfield id at 0: u32\nfield len at 4: u32";
    let checked = manifest("views-checked", 2, checked);
    let header = CHeader::new(&plain)
        .guard("VIEWS_H")
        .when_defined("CHECKED", &checked)
        .append("static inline uint32_t view_len(View view) { return view.len; }")
        .render()
        .unwrap();
    for (mode, size) in [("", 4), ("#define CHECKED\n", 8)] {
        let source = format!(
            "_Static_assert(sizeof(View) == {size} && VIEWS_H, \"\");
            uint32_t (*len)(View) = view_len;"
        );
        compile(&format!("{mode}{header}{header}"), &source).unwrap();
    }
    assert_eq!(CHeader::new(&plain).guard("A B").render().unwrap_err().item(), "A B");
}

#[test]
fn one_source_links_with_the_symbols_of_its_mode() {
    let plain = manifest("views", 1, "fn view_mode() -> u32\nstatic view_size: u32");
    let checked = manifest("checked", 2, "fn checked_mode() -> u32\nstatic checked_size: u32");
    let header = CHeader::new(&plain).when_defined("CHECKED", &checked);
    let header = header.rename_prefix("checked_", "view_").render().unwrap();
    let library = "const unsigned view_size = 10, checked_size = 20;
        unsigned view_mode(void) { return 1; }
        unsigned checked_mode(void) { return 2; }";
    let main = "#include \"it.h\"\nint main(void) { return view_size + view_mode(); }";
    for (flag, sum) in [("-UCHECKED", 11), ("-DCHECKED", 22)] {
        let client = Client::c().arg(flag).header("it.h", &header).source("main.c", main);
        assert_eq!(client.source("library.c", library).build().run(&[]).status.code(), Some(sum));
    }
}

#[test]
fn a_new_prefix_must_leave_distinct_identifiers() {
    let both = manifest("views", 1, "fn a_len()\nfn b_len()");
    for (prefix, cause) in [("b_", "is also that of"), ("2", "`2len`, is no identifier")] {
        let error = CHeader::new(&both).rename_prefix("a_", prefix).render().unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}
