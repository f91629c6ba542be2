//! End-to-end tests: the generator, the verifier and their commands, from the outside.

mod bracelet_method;
mod bracelet_soundness;
mod bracelet_tables;
mod breadth_first;
mod commands;
mod completion;
mod damage;
mod diametral;
mod export_lean;
mod limits;
mod output;
mod resume;
mod reuse;
mod shards;
mod soundness;
mod support;
mod vectors;
mod verify_command;
mod vulkan;
