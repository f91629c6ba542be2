//! End-to-end tests: the generator, the verifier and their commands, from the outside.

mod bracelet_method;
mod bracelet_tables;
mod breadth_first;
mod commands;
mod completion;
mod damage;
mod diametral;
mod draw;
mod explain;
mod export_lean;
mod gene_orders;
mod help;
mod inputs;
mod layers;
mod linear;
mod output;
mod parity;
mod repeats;
mod resume;
mod reuse;
mod same_bytes;
mod shards;
mod sort;
mod soundness;
mod support;
mod vulkan;
