//! Compiles each kernel of the shader to SPIR-V, and hands its constants and the sizes of its structures to
//! the host.

use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use naga::back::spv;
use naga::proc::{BoundsCheckPolicies, BoundsCheckPolicy};
use naga::valid::{Capabilities, ValidationFlags, Validator};
use naga::{Expression, Literal, Module};

const SHARED: [&str; 5] = ["rows", "pattern", "search", "shadow", "main"];
/// The further sources of each kernel, in the order of `Kernel`.
const KERNELS: [&[&str]; 3] = [
    &["words", "kernel_witness"],
    &["words", "repeat", "shape", "model", "kernel_split"],
    &["kernel_bracelets"],
];
const CONSTANTS: [&str; 7] = [
    "LANES",
    "PASSES",
    "MAX_MOVES",
    "BLOCK",
    "DONE",
    "GIVEN_UP",
    "PAUSED",
];
const STRUCTURES: [&str; 3] = ["Input", "Parameters", "Control"];

type Outcome<T> = Result<T, Box<dyn Error>>;

fn main() -> Outcome<()> {
    println!("cargo::rerun-if-changed=shader");
    let kernels = KERNELS.into_iter().map(compile);
    let kernels: Vec<(Module, Vec<u32>)> = kernels.collect::<Outcome<_>>()?;
    let mut rust = String::from("pub static SPIRV: [&[u32]; 3] = [");
    let mut records = Vec::new();
    for (module, words) in &kernels {
        write!(rust, "&{words:?},")?;
        records.push(size(module, "Record")?);
    }
    writeln!(
        rust,
        "];\npub const RECORD_BYTES: [usize; 3] = {records:?};"
    )?;
    let (module, _) = &kernels[0];
    for name in CONSTANTS {
        writeln!(rust, "pub const {name}: u32 = {};", constant(module, name)?)?;
    }
    for name in STRUCTURES {
        let (bytes, name) = (size(module, name)?, name.to_uppercase());
        writeln!(rust, "pub const {name}_BYTES: usize = {bytes};")?;
    }
    let folder = PathBuf::from(env::var_os("OUT_DIR").ok_or("cargo sets OUT_DIR")?);
    Ok(fs::write(folder.join("shader.rs"), rust)?)
}

fn compile(names: &[&str]) -> Outcome<(Module, Vec<u32>)> {
    let mut source = String::new();
    for name in SHARED.iter().chain(names) {
        source += &fs::read_to_string(format!("shader/{name}.wgsl"))?;
    }
    let module = naga::front::wgsl::parse_str(&source)
        .inspect_err(|error| eprintln!("{}", error.emit_to_string(&source)))?;
    let info = Validator::new(ValidationFlags::all(), Capabilities::IMMEDIATES)
        .validate(&module)
        .inspect_err(|error| eprintln!("{}", error.emit_to_string(&source)))?;
    let options = spv::Options {
        lang_version: (1, 3),
        flags: spv::WriterFlags::empty(),
        // Every index comes from the host's own tables, and every loop has a bound of its own.
        bounds_check_policies: BoundsCheckPolicies {
            index: BoundsCheckPolicy::Unchecked,
            buffer: BoundsCheckPolicy::Unchecked,
            ..Default::default()
        },
        force_loop_bounding: false,
        zero_initialize_workgroup_memory: spv::ZeroInitializeWorkgroupMemoryMode::Polyfill,
        ..Default::default()
    };
    let words = spv::write_vec(&module, &info, &options, None)?;
    Ok((module, words))
}

fn constant(module: &Module, name: &str) -> Outcome<u32> {
    let mut all = module.constants.iter().map(|(_, found)| found);
    let found = all.find(|found| found.name.as_deref() == Some(name));
    match found.map(|found| &module.global_expressions[found.init]) {
        Some(&Expression::Literal(Literal::U32(value))) => Ok(value),
        _ => Err(format!("the shader has no u32 constant {name}").into()),
    }
}

/// An array with no stated length counts as one element.
fn size(module: &Module, name: &str) -> Outcome<u32> {
    let mut all = module.types.iter().map(|(_, found)| found);
    let found = all.find(|found| found.name.as_deref() == Some(name));
    let found = found.ok_or(format!("the shader has no structure {name}"))?;
    Ok(found.inner.size(module.to_ctx()))
}
