//! An optimised page keeps its relocations: the site's build reads from them what refers to what.

use std::env;

fn main() {
    let is = |name, value| env::var(name).is_ok_and(|own| own == value);
    println!("cargo::rerun-if-changed=build.rs");
    if is("CARGO_CFG_TARGET_FAMILY", "wasm") && is("PROFILE", "release") {
        println!("cargo::rustc-link-arg=--emit-relocs");
    }
}
