//! The certificate format of tdcert: vocabulary, writer and mapped reader.
