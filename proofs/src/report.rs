//! What an export proves, and what it leaves out.

use std::fmt;

use tdcert_format::Claim;

/// The outcome of an export.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// The theorems about diameters and distances.
    pub theorems: Vec<Theorem>,
    /// The number of theorems that are batches of witnesses.
    pub batches: u64,
    /// The lemmas that Lean does not check, in order.
    pub left_out: Vec<LeftOut>,
    /// For [`Project::single_file`](crate::Project::single_file), the text of that file.
    pub text: Option<String>,
}

/// A theorem of an exported project.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Theorem {
    /// Its name in the namespace `TdCert`, such as `TD_16`.
    pub name: String,
    /// What it states, such as `TD 16 = 9` or `distance [3, 2, 1] = 2`.
    pub statement: String,
    /// Whether the kernel alone checks it. If not, it uses `native_decide`.
    pub by_kernel: bool,
}

/// A lemma of the certificate that the export does not prove.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LeftOut {
    /// Its number, counted from 1.
    pub lemma: usize,
    /// What it states.
    pub claim: Claim,
    /// Why it is left out.
    pub reason: Reason,
}

/// Why a lemma is left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The Lean library has no rule for its kind of proof.
    NoRule,
    /// It has no witness, and the export is of witnesses.
    NoWitness,
    /// It is a lower bound whose search passes the limit.
    LargeSearch,
    /// It is a lower bound, and that many moves do sort the permutation.
    False,
    /// It is a list of exceptions with more permutations than a tree may cite.
    LongList,
}

impl fmt::Display for Reason {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Reason::NoRule => "the Lean library has no rule for it",
            Reason::NoWitness => "it has no witness",
            Reason::LargeSearch => "its search is too large",
            Reason::False => "it is false",
            Reason::LongList => "its list is too long",
        })
    }
}

/// A theorem with its proof, for the module `Theorems`.
pub struct Stated {
    pub theorem: Theorem,
    pub proof: String,
    /// False for a corollary, which the report and the README's table do without.
    pub is_listed: bool,
}

impl Stated {
    pub fn new(name: String, statement: String, by_kernel: bool, proof: String) -> Self {
        let theorem = Theorem {
            name,
            statement,
            by_kernel,
        };
        Stated {
            theorem,
            proof,
            is_listed: true,
        }
    }

    pub fn unlisted(self) -> Self {
        Stated {
            is_listed: false,
            ..self
        }
    }
}

impl Theorem {
    pub(crate) fn checker(&self) -> &'static str {
        if self.by_kernel {
            "the kernel alone"
        } else {
            "`native_decide`"
        }
    }
}

impl Report {
    /// The theorems and what is left out, in Markdown.
    pub(crate) fn markdown(&self) -> String {
        let mut text = String::new();
        if !self.theorems.is_empty() {
            text += "\n| Theorem | Statement | Checked by |\n|---|---|---|\n";
        }
        for theorem in &self.theorems {
            let (name, statement) = (&theorem.name, &theorem.statement);
            text += &format!("| `{name}` | `{statement}` | {} |\n", theorem.checker());
        }
        if !self.left_out.is_empty() {
            text +=
                "\nThese lemmas of the certificate are left out, and so not checked by Lean:\n\n";
        }
        for LeftOut {
            lemma,
            claim,
            reason,
        } in &self.left_out
        {
            text += &format!("- Lemma {lemma}, `{claim}`, because {reason}.\n");
        }
        text
    }
}
