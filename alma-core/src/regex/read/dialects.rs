//! Spellings of other dialects. Most patterns come from Python, Java or JavaScript, and Rust's syntax takes
//! a few of their constructs for something else without complaint.

use regex_syntax::ast::{
    self, AssertionKind, Ast, ClassSet, ClassSetBinaryOp, ClassSetItem, ErrorKind, Flag, Flags,
    RepetitionKind, Span, Visitor,
};

/// A place in the pattern, and what is wrong there.
pub type Refusal = (Span, String);

/// The parser's error, with the way out where there is one.
pub fn explained(error: &ast::Error) -> Refusal {
    let text = error.pattern().get(error.span().start.offset..).unwrap_or_default();
    let remedy = match error.kind() {
        ErrorKind::UnsupportedLookAround => {
            "; write each condition as a pattern of its own, and join them with `combine and` or `combine minus`"
        }
        ErrorKind::EscapeUnrecognized if text.starts_with(r"\Z") => {
            r"; write `\z`, or nothing, since the whole word is matched"
        }
        ErrorKind::RepetitionCountDecimalEmpty | ErrorKind::RepetitionCountUnclosed => {
            r"; a count is `{3}`, `{0,3}` or `{3,}`, and the character is `\{`"
        }
        ErrorKind::ClassUnclosed => r"; inside a class, the character `[` is `\[`",
        _ => "",
    };
    (*error.span(), format!("{}{remedy}", error.kind()))
}

/// Fails on the first spelling that has two readings.
pub fn check(pattern: &str, ast: &Ast) -> Result<(), Refusal> {
    ast::visit(ast, TwoReadings { pattern, is_verbose: false, operations: 0 })
}

fn sets_verbose(flags: &Flags) -> bool {
    flags.flag_state(Flag::IgnoreWhitespace) == Some(true)
}

/// Whether some text has white space or a `#` without a backslash before it.
fn has_bare_space(text: &str) -> bool {
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        if character == '\\' {
            characters.next();
        } else if character.is_whitespace() || character == '#' {
            return true;
        }
    }
    false
}

struct TwoReadings<'a> {
    pattern: &'a str,
    /// Whether the flag `x` has been set anywhere so far.
    is_verbose: bool,
    /// How many operations on classes, such as `&&`, enclose the place that is visited.
    operations: usize,
}

impl Visitor for TwoReadings<'_> {
    type Output = ();
    type Err = Refusal;

    fn finish(self) -> Result<(), Refusal> {
        Ok(())
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Refusal> {
        self.is_verbose |= match ast {
            Ast::Flags(setting) => sets_verbose(&setting.flags),
            Ast::Group(group) => group.flags().is_some_and(sets_verbose),
            _ => false,
        };
        match ast {
            Ast::ClassBracketed(class)
                if self.is_verbose
                    && has_bare_space(&self.pattern[class.span.start.offset..class.span.end.offset]) =>
            {
                let message = "with the flag `x`, a space or `#` inside a class counts in Python, and not in Rust; \
                               remove it, or put a backslash before it";
                Err((class.span, message.into()))
            }
            Ast::Repetition(outer)
                if outer.op.kind == RepetitionKind::OneOrMore && matches!(*outer.ast, Ast::Repetition(_)) =>
            {
                let message = "a `+` after a repetition makes it possessive in Python and PCRE, which is not \
                               supported; drop the `+`, or put brackets round the first repetition";
                Err((outer.op.span, message.into()))
            }
            Ast::Repetition(outer)
                if self.pattern[outer.op.span.start.offset..outer.op.span.end.offset]
                    .trim_end()
                    .contains(' ') =>
            {
                Err((
                    outer.op.span,
                    "a count with a space in it is plain text in Python; remove the space".into(),
                ))
            }
            Ast::Assertion(assertion)
                if matches!(
                    assertion.kind,
                    AssertionKind::WordBoundaryStartAngle | AssertionKind::WordBoundaryEndAngle
                ) =>
            {
                let message = r"`\<` and `\>` are characters in Python, and edges of a word in Rust; write `<`, `>` or `\b`";
                Err((assertion.span, message.into()))
            }
            _ => Ok(()),
        }
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Refusal> {
        match item {
            ClassSetItem::Bracketed(inner) if self.operations == 0 => {
                let message = r"a `[` inside a class is a character in Python, and opens a class in Rust; write `\[`, or one class";
                Err((inner.span, message.into()))
            }
            _ => Ok(()),
        }
    }

    fn visit_class_set_binary_op_pre(&mut self, operation: &ClassSetBinaryOp) -> Result<(), Refusal> {
        self.operations += 1;
        // Nobody writes `[a-z&&[^x]]` and means the characters `&` and `[`.
        if matches!(*operation.rhs, ClassSet::Item(ClassSetItem::Bracketed(_))) {
            return Ok(());
        }
        let message = r"`--`, `&&` and `~~` inside a class are characters in Python, and operations in Rust; write `\-`, `\&` or `\~`, or put the second operand in brackets";
        Err((operation.span, message.into()))
    }

    fn visit_class_set_binary_op_post(&mut self, _: &ClassSetBinaryOp) -> Result<(), Refusal> {
        self.operations -= 1;
        Ok(())
    }
}
