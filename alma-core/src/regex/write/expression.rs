//! Regular expressions as shared trees that know how long their text is.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::spelling;

/// The length of an expression that cannot be used.
pub const UNUSABLE: usize = usize::MAX >> 16;
/// Rust's `regex` refuses a syntax tree that is deeper than 250, and a class adds two levels of its own.
const MOST_DEPTH: usize = 240;

/// One of the [`Expressions`]. Equal trees have equal numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Expression(u32);

/// The expression of the empty word: a sequence of nothing.
pub const EMPTY_WORD: Expression = Expression(0);

/// The least and the most repetitions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Times {
    pub least: usize,
    /// `None` is no bound.
    pub most: Option<usize>,
}

impl Times {
    pub const ONCE: Self = Self { least: 1, most: Some(1) };
    pub const OPTIONAL: Self = Self { least: 0, most: Some(1) };
    pub const ANY: Self = Self { least: 0, most: None };

    pub fn plus(self, other: Self) -> Self {
        Self {
            least: self.least + other.least,
            most: self.most.zip(other.most).map(|(own, other)| own + other),
        }
    }

    fn operator(self) -> String {
        match (self.least, self.most) {
            (0, None) => "*".into(),
            (1, None) => "+".into(),
            (0, Some(1)) => "?".into(),
            (least, None) => format!("{{{least},}}"),
            (least, Some(most)) if least == most => format!("{{{least}}}"),
            (least, Some(most)) => format!("{{{least},{most}}}"),
        }
    }

    /// The same without braces, if it can be had: some plain copies, and perhaps one more with `?` or `+`.
    fn written_out(self) -> Option<(usize, Option<char>)> {
        match (self.least, self.most) {
            (0, _) => None,
            (least, None) => Some((least - 1, Some('+'))),
            (least, Some(most)) if most == least => Some((least, None)),
            (least, Some(most)) => (most == least + 1).then_some((least, Some('?'))),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// One letter from any of these classes, which are in ascending order.
    Letters(Rc<[usize]>),
    Sequence(Rc<[Expression]>),
    Union(Rc<[Expression]>),
    Repeat(Expression, Times),
}

struct Node {
    shape: Shape,
    /// Of the text without brackets round it.
    length: usize,
    depth: usize,
    /// The groups in it that repeat without a bound.
    loops: usize,
    accepts_empty_word: bool,
}

/// All the expressions of one search.
pub struct Expressions {
    /// The characters of each class of letters.
    classes: Vec<Vec<char>>,
    nodes: Vec<Node>,
    numbers: FxHashMap<Shape, Expression>,
}

impl Expressions {
    pub fn new(classes: Vec<Vec<char>>) -> Self {
        let mut this = Self { classes, nodes: Vec::new(), numbers: FxHashMap::default() };
        let first = this.add(Shape::Sequence([].into()));
        debug_assert_eq!(first, EMPTY_WORD);
        this
    }

    /// The expression of exactly this shape.
    pub fn add(&mut self, shape: Shape) -> Expression {
        if let Some(&known) = self.numbers.get(&shape) {
            return known;
        }
        let node = self.measured(shape.clone());
        let expression = Expression(self.nodes.len() as u32);
        self.nodes.push(node);
        self.numbers.insert(shape, expression);
        expression
    }

    fn measured(&self, shape: Shape) -> Node {
        let deepest =
            |parts: &[Expression]| parts.iter().map(|&part| self.node(part).depth).max().unwrap_or(0);
        let nullable = |&part: &Expression| self.accepts_empty_word(part);
        let (length, depth, accepts_empty_word) = match &shape {
            Shape::Letters(classes) => (self.letters_text(classes).chars().count(), 0, false),
            Shape::Sequence(items) => {
                let length =
                    items.iter().map(|&item| self.length_as_item(item)).fold(0, usize::saturating_add);
                (length, deepest(items) + 1, items.iter().all(nullable))
            }
            Shape::Union(choices) => {
                let length = choices.iter().map(|&choice| self.length(choice)).fold(0, usize::saturating_add);
                (length.saturating_add(choices.len() - 1), deepest(choices) + 2, choices.iter().any(nullable))
            }
            &Shape::Repeat(body, times) => {
                let length = self.length_written_out(body, times).min(self.length_with_operator(body, times));
                (length, self.node(body).depth + 3, times.least == 0 || nullable(&body))
            }
        };
        let length = if depth > MOST_DEPTH { UNUSABLE } else { length.min(UNUSABLE) };
        let loops = match &shape {
            Shape::Letters(_) => 0,
            Shape::Sequence(parts) | Shape::Union(parts) => {
                parts.iter().map(|&part| self.node(part).loops).sum()
            }
            &Shape::Repeat(body, times) => {
                self.node(body).loops + usize::from(times.most.is_none() && self.needs_brackets_as_body(body))
            }
        };
        Node { shape, length, depth, loops: loops.min(length), accepts_empty_word }
    }

    fn node(&self, expression: Expression) -> &Node {
        &self.nodes[expression.0 as usize]
    }

    pub fn shape(&self, expression: Expression) -> &Shape {
        &self.node(expression).shape
    }

    pub fn length(&self, expression: Expression) -> usize {
        self.node(expression).length
    }

    /// The length, and a little more for what is hard to read: `[1-9][0-9]*` is to win over `([1-9]0*)+`.
    pub fn cost(&self, expression: Expression) -> usize {
        const COST_OF_A_LOOP: usize = 3;
        self.length(expression) + COST_OF_A_LOOP * self.node(expression).loops
    }

    pub fn accepts_empty_word(&self, expression: Expression) -> bool {
        self.node(expression).accepts_empty_word
    }

    fn needs_brackets_as_item(&self, expression: Expression) -> bool {
        matches!(self.shape(expression), Shape::Union(_))
    }

    fn needs_brackets_as_body(&self, expression: Expression) -> bool {
        !matches!(self.shape(expression), Shape::Letters(_))
    }

    fn length_as_item(&self, expression: Expression) -> usize {
        self.length(expression) + 2 * usize::from(self.needs_brackets_as_item(expression))
    }

    fn length_as_body(&self, expression: Expression) -> usize {
        self.length(expression) + 2 * usize::from(self.needs_brackets_as_body(expression))
    }

    fn length_with_operator(&self, body: Expression, times: Times) -> usize {
        self.length_as_body(body) + times.operator().len()
    }

    fn length_written_out(&self, body: Expression, times: Times) -> usize {
        let Some((copies, operator)) = times.written_out() else { return UNUSABLE };
        let last = operator.map_or(0, |_| self.length_as_body(body) + 1);
        copies.saturating_mul(self.length_as_item(body)).saturating_add(last)
    }

    fn letters_text(&self, classes: &[usize]) -> String {
        spelling::one_of(classes.iter().flat_map(|&class| &self.classes[class]).copied().collect())
    }

    /// The whole pattern.
    pub fn text(&self, expression: Expression) -> String {
        let mut text = String::new();
        self.write(expression, expression == EMPTY_WORD, &mut text);
        spelling::with_visible_ends(text)
    }

    fn write(&self, expression: Expression, in_brackets: bool, text: &mut String) {
        text.extend(in_brackets.then_some('('));
        match self.shape(expression) {
            Shape::Letters(classes) => *text += &self.letters_text(classes),
            Shape::Sequence(items) => {
                for &item in items.iter() {
                    self.write(item, self.needs_brackets_as_item(item), text);
                }
            }
            Shape::Union(choices) => {
                let written = |&choice| {
                    let mut text = String::new();
                    self.write(choice, false, &mut text);
                    text
                };
                let mut choices: Vec<_> = choices.iter().map(written).collect();
                choices.sort_by_cached_key(|choice| choice.replace(['(', '[', '\\'], ""));
                *text += &choices.join("|");
            }
            &Shape::Repeat(body, times) => self.write_repeat(body, times, text),
        }
        text.extend(in_brackets.then_some(')'));
    }

    fn write_repeat(&self, body: Expression, times: Times, text: &mut String) {
        let is_shorter = self.length_written_out(body, times) < self.length_with_operator(body, times);
        let (copies, operator) = match times.written_out() {
            Some((copies, operator)) if is_shorter => (copies, operator.map(String::from)),
            _ => (0, Some(times.operator())),
        };
        for _ in 0..copies {
            self.write(body, self.needs_brackets_as_item(body), text);
        }
        if let Some(operator) = operator {
            self.write(body, self.needs_brackets_as_body(body), text);
            *text += &operator;
        }
    }
}
