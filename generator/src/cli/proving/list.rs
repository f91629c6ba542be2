//! Prints a diametral list, which can be too long to hold as text.

use std::io::{self, Write};

use serde_json::json;
use tdcert::DiametralList;

use super::Run;

impl Run<'_> {
    pub(super) fn write_lines(&self, out: &mut impl Write, list: &DiametralList) -> io::Result<()> {
        if !self.as_classes {
            return list
                .permutations()
                .try_for_each(|one| writeln!(out, "{one}"));
        }
        list.classes().try_for_each(|class| {
            let (kind, size) = (class.annotated_type, class.size);
            writeln!(out, "{kind}\t{size}\t{}", class.permutation)
        })
    }

    pub(super) fn write_field(&self, out: &mut impl Write, list: &DiametralList) -> io::Result<()> {
        use serde::Serializer as _;
        let name = if self.as_classes {
            "classes"
        } else {
            "permutations"
        };
        write!(out, "\"{name}\":")?;
        let array = &mut serde_json::Serializer::new(out);
        if !self.as_classes {
            return Ok(array.collect_seq(list.permutations())?);
        }
        Ok(array.collect_seq(list.classes().map(|class| {
            json!({ "type": class.annotated_type, "size": class.size, "permutation": class.permutation })
        }))?)
    }
}
