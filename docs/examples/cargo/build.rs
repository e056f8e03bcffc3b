//! Runs the generator. In a cross build too, Cargo runs this script on the machine that builds.
use std::{env, path::Path, process::Command};

const OPTIONS: &str = "-N 64 -t rfft --layout padded --type float -O speed --name rfft";

fn main() {
    // If the options name a file, such as a window, add a line like the first for it.
    println!("cargo:rerun-if-changed=build.rs");
    println!("cargo:rerun-if-env-changed=AMQFT_GEN");

    let status = Command::new(env::var_os("AMQFT_GEN").unwrap_or_else(|| "amqft-gen".into()))
        .args(OPTIONS.split_whitespace())
        .args(["--template", "rust", "-o"])
        .arg(Path::new(&env::var_os("OUT_DIR").unwrap()).join("spectrum.rs"))
        .status()
        .expect("cannot run amqft-gen: put it on PATH, or set AMQFT_GEN");
    assert!(status.success(), "amqft-gen failed");
}
