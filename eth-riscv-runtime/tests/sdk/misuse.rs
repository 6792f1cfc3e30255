//! Each file of `tests/misuse/` fails to compile, with the errors in the file beside it.
//!
//! `TRYBUILD=overwrite` rewrites those.

#[test]
fn misuse_is_a_compile_error_at_the_users_line() {
    trybuild::TestCases::new().compile_fail("tests/misuse/*.rs");
}
