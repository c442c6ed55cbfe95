//! What the rules find: a [`Note`] says what is wrong, and a [`Finding`] adds where.

use std::fmt::{self, Display};
use std::sync::Arc;

use bcoca_core::Condition;
use bcoca_stream::Report;

use super::Rule;
use super::words::Escaped;

/// How sure it is that a symbol will fail. `Display` writes its name.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The limit has one source, or is a matter of practice.
    Warning,
    /// The symbol will not scan, or will be refused.
    Error,
}

impl Severity {
    /// `error` or `warning`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

impl Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// One fault at one place.
#[derive(Debug, Clone)]
pub struct Finding {
    pub(super) note: Arc<Note>,
    pub(super) place: Place,
}

impl Finding {
    /// The rule that it breaks.
    pub fn rule(&self) -> Rule {
        self.note.check.rule
    }

    /// Whether it is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.note.severity
    }

    /// The exception's condition, for [`Rule::Exception`].
    pub fn condition(&self) -> Option<Condition> {
        self.note.condition
    }

    /// The page of the input, from 1.
    pub fn page(&self) -> u64 {
        self.place.page
    }

    /// Where its object begins, in bytes from the start of the input. A missing symbol has none.
    pub fn offset(&self) -> Option<u64> {
        self.place.offset
    }

    /// The resource file in which the offset counts, if the input does not hold the object.
    pub fn source(&self) -> Option<&str> {
        self.place.source.as_deref()
    }

    /// Which symbol of its object it is about, from 0.
    pub fn symbol(&self) -> Option<usize> {
        self.place.symbol
    }

    /// The name of the symbology, if that is known.
    pub fn symbology(&self) -> Option<&'static str> {
        self.place.symbology
    }

    /// The measure, the limit, its source and what to change. It has no control character.
    pub fn message(&self) -> &str {
        &self.note.message
    }
}

/// What a finding is about.
#[derive(Debug, Clone, Default)]
pub(super) struct Place {
    pub(super) page: u64,
    /// The index among the page's objects as they are painted.
    pub(super) object: Option<usize>,
    pub(super) offset: Option<u64>,
    pub(super) source: Option<Arc<str>>,
    pub(super) symbol: Option<usize>,
    pub(super) symbology: Option<&'static str>,
}

impl Place {
    pub(super) fn finding(&self, note: impl Into<Arc<Note>>) -> Finding {
        Finding { note: note.into(), place: self.clone() }
    }
}

/// One way to break a rule. The findings of one check make one entry of the summary.
#[derive(Debug, Clone, Copy)]
pub(super) struct Check {
    pub(super) rule: Rule,
    /// A few words for the entry's heading.
    pub(super) subject: &'static str,
    /// Where the limit comes from.
    pub(super) source: &'static str,
    /// What to change, as a sentence.
    pub(super) advice: &'static str,
}

impl Check {
    pub(super) const fn about(self, subject: &'static str) -> Self {
        Self { subject, ..self }
    }

    pub(super) const fn citing(self, source: &'static str) -> Self {
        Self { source, ..self }
    }

    pub(super) fn error(self, found: impl Display, expected: impl Display) -> Note {
        self.note(Severity::Error, &found, &expected)
    }

    pub(super) fn warning(self, found: impl Display, expected: impl Display) -> Note {
        self.note(Severity::Warning, &found, &expected)
    }

    #[cold]
    pub(super) fn note(
        self,
        severity: Severity,
        found: &dyn Display,
        expected: &dyn Display,
    ) -> Note {
        use fmt::Write;
        let (Self { source, advice, .. }, mut message) = (self, String::with_capacity(256));
        // A string takes whatever it is given.
        let _ = write!(message, "{found}; expected {expected} ({source}). {advice}");
        Note { check: self, severity, condition: None, variant: 0, message }
    }
}

/// What is wrong, apart from where. Symbols with the same fault share one.
#[derive(Debug)]
pub(super) struct Note {
    pub(super) check: Check,
    pub(super) severity: Severity,
    pub(super) condition: Option<Condition>,
    /// Keeps the findings of one check apart in the summary: by the `[[expect]]` table that they
    /// come from, or by their GS1 application identifier.
    pub(super) variant: usize,
    pub(super) message: String,
}

impl Note {
    /// In the words of `bcoca check`.
    pub(super) fn of_exception(Report { exception, offset, action, .. }: &Report<'_>) -> Self {
        const CHECK: Check = Check { rule: Rule::Exception, subject: "", source: "", advice: "" };
        let condition = exception.condition();
        let mut message = format!("{condition} at offset {offset}, {exception}; action: {action}");
        if !message.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
            message = Escaped(message.as_bytes(), 600).to_string();
        }
        Self {
            check: CHECK,
            severity: Severity::Error,
            condition: Some(condition),
            variant: 0,
            message,
        }
    }
}
