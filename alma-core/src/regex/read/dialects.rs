//! Spellings of other dialects. Most patterns come from Python, Java or JavaScript, and Rust's syntax takes
//! a few of their constructs for something else without complaint.

use regex_syntax::ast::{
    self, AssertionKind, Ast, ClassSet, ClassSetBinaryOp, ClassSetItem, ErrorKind, RepetitionKind, Span,
    Visitor,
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
pub fn check(ast: &Ast) -> Result<(), Refusal> {
    ast::visit(ast, TwoReadings { operations: 0 })
}

struct TwoReadings {
    /// How many operations on classes, such as `&&`, enclose the place that is visited.
    operations: usize,
}

impl Visitor for TwoReadings {
    type Output = ();
    type Err = Refusal;

    fn finish(self) -> Result<(), Refusal> {
        Ok(())
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Refusal> {
        match ast {
            Ast::Repetition(outer)
                if outer.op.kind == RepetitionKind::OneOrMore && matches!(*outer.ast, Ast::Repetition(_)) =>
            {
                let message = "a `+` after a repetition makes it possessive in Python and PCRE, which is not \
                               supported; drop the `+`, or put brackets round the first repetition";
                Err((outer.op.span, message.into()))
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
