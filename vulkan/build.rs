//! Compiles the shader to SPIR-V, and hands its constants and the sizes of its structures to the host.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use naga::back::spv;
use naga::proc::{BoundsCheckPolicies, BoundsCheckPolicy};
use naga::valid::{Capabilities, ValidationFlags, Validator};
use naga::{Expression, Literal, Module};

const SOURCES: [&str; 4] = ["rows", "pattern", "search", "main"];
const CONSTANTS: [&str; 7] = [
    "LANES",
    "PASSES",
    "MAX_MOVES",
    "NO_SINGLE",
    "CLOSED",
    "EXHAUSTED",
    "PAUSED",
];
const STRUCTURES: [&str; 4] = ["Question", "Parameters", "Control", "Record"];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=shader");
    let mut source = String::new();
    for name in SOURCES {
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
        // The device is opened with robust buffer access, and every loop has a bound of its own.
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

    let mut rust = format!("pub static SPIRV: [u32; {}] = {words:?};\n", words.len());
    for name in CONSTANTS {
        let value =
            constant(&module, name).ok_or(format!("the shader has no u32 constant {name}"))?;
        rust += &format!("pub const {name}: u32 = {value};\n");
    }
    for name in STRUCTURES {
        let bytes = size(&module, name).ok_or(format!("the shader has no structure {name}"))?;
        rust += &format!(
            "pub const {}_BYTES: usize = {bytes};\n",
            name.to_uppercase()
        );
    }
    let folder = PathBuf::from(env::var_os("OUT_DIR").ok_or("cargo sets OUT_DIR")?);
    Ok(fs::write(folder.join("shader.rs"), rust)?)
}

fn constant(module: &Module, name: &str) -> Option<u32> {
    let (_, found) = module
        .constants
        .iter()
        .find(|(_, found)| found.name.as_deref() == Some(name))?;
    match module.global_expressions[found.init] {
        Expression::Literal(Literal::U32(value)) => Some(value),
        _ => None,
    }
}

/// An array with no stated length counts as one element.
fn size(module: &Module, name: &str) -> Option<u32> {
    let (_, found) = module
        .types
        .iter()
        .find(|(_, found)| found.name.as_deref() == Some(name))?;
    Some(found.inner.size(module.to_ctx()))
}
