//! One short label for the letters of an edge: a formula, ranges, or what the letters are not.

use rustc_hash::FxHashMap;

use super::text::{LINE, columns, cut, width, wrapped};
use crate::words::{Alphabet, ClassFormulas, Letter, LetterClasses};

/// The columns at which a list and a formula are wrapped.
const WRAP: usize = 18;
const FORMULA_WRAP: usize = 26;
/// The columns from which a list may be put as "all but", and as "all others" or "any letter".
const SHORT: usize = 12;
const LONG: usize = 26;
/// The most lines of a label, and the most letters of the tooltip that spells it out.
const MOST_LINES: usize = 24;
const MOST_IN_TOOLTIP: usize = 200;

/// A line of a label. Only a Mealy machine's has an output, which is set in another colour.
#[derive(Clone, Debug, Default)]
pub struct Line {
    pub input: String,
    pub output: String,
}

#[derive(Clone, Debug, Default)]
pub struct Label {
    pub lines: Vec<Line>,
    /// The letters, if the lines do not name them all.
    pub tooltip: Option<String>,
}

impl Label {
    pub fn width(&self) -> f64 {
        self.lines.iter().map(|line| width(&line.input) + width(&line.output)).fold(0.0, f64::max)
    }

    pub fn height(&self) -> f64 {
        self.lines.len() as f64 * LINE
    }

    pub fn texts(&self) -> impl Iterator<Item = String> {
        self.lines.iter().map(|line| format!("{}{}", line.input, line.output))
    }
}

fn inputs_only(texts: Vec<String>) -> Vec<Line> {
    texts.into_iter().map(|input| Line { input, output: String::new() }).collect()
}

/// Says which letters some classes hold.
pub struct Labeller<'a> {
    dollar_class: Option<u32>,
    letters: Letters<'a>,
}

enum Letters<'a> {
    Valuations(ClassFormulas),
    Named(Named<'a>),
}

/// Letters as inputs with outputs. Unless the automaton is a Mealy machine, the input is the whole letter.
struct Named<'a> {
    alphabet: &'a Alphabet,
    members: Vec<Vec<Letter>>,
    inputs: Vec<&'a str>,
    /// For each letter, the index of its input among `inputs`, and its output.
    parts: Vec<(usize, Option<&'a str>)>,
}

/// Inputs, in ascending order, that share an edge and an output.
type Group<'a> = (Vec<usize>, Option<&'a str>);

/// The input and the output of a letter that is named `input/output`.
fn exchange(letter: &str) -> Option<(&str, &str)> {
    letter.split_once('/').filter(|(input, _)| !input.is_empty())
}

/// The letter of a space has a sign that people know.
fn visible(name: &str) -> &str {
    if name == "%20" { "␣" } else { name }
}

impl<'a> Labeller<'a> {
    /// With `may_be_mealy`, letters that are all `input/output` are taken apart.
    pub fn new(alphabet: &'a Alphabet, classes: &LetterClasses, may_be_mealy: bool) -> Self {
        let dollar_class = alphabet.dollar().map(|dollar| classes.class_of(dollar) as u32);
        if let Some(formulas) = ClassFormulas::new(alphabet, classes) {
            return Self { dollar_class, letters: Letters::Valuations(formulas) };
        }
        let is_mealy = may_be_mealy && alphabet.names().iter().all(|name| exchange(name).is_some());
        let (mut inputs, mut numbers) = (Vec::new(), FxHashMap::default());
        let split = |name: &'a String| {
            let (input, output) = exchange(name).filter(|_| is_mealy).unzip();
            let input = visible(input.unwrap_or(name));
            let number = *numbers.entry(input).or_insert(inputs.len());
            if number == inputs.len() {
                inputs.push(input);
            }
            (number, output)
        };
        let parts = alphabet.names().iter().map(split).collect();
        Self {
            dollar_class,
            letters: Letters::Named(Named { alphabet, members: classes.members(), inputs, parts }),
        }
    }

    pub fn is_mealy(&self) -> bool {
        matches!(&self.letters, Letters::Named(named) if named.parts[0].1.is_some())
    }

    pub fn is_dollar(&self, classes: &[u32]) -> bool {
        self.dollar_class.is_some_and(|dollar| classes == [dollar])
    }

    /// The labels of all the edges of one state. One of them may refer to the others.
    pub fn labels(&self, edges: &[&[u32]]) -> Vec<Label> {
        match &self.letters {
            Letters::Named(named) => named.labels(edges),
            Letters::Valuations(formulas) => {
                edges.iter().map(|classes| self.formula(formulas, classes)).collect()
            }
        }
    }

    fn formula(&self, formulas: &ClassFormulas, classes: &[u32]) -> Label {
        let text = match self.dollar_class {
            _ if self.is_dollar(classes) => "$".into(),
            Some(dollar) if classes.contains(&dollar) => formulas.text(classes) + ", $",
            _ => formulas.text(classes),
        };
        // A line ends after a term if it can, and else after a literal.
        let terms = text
            .split_inclusive(" | ")
            .flat_map(|term| wrapped(term.split_inclusive(" & ").map(str::trim), FORMULA_WRAP));
        Label { lines: inputs_only(wrapped(terms, FORMULA_WRAP)), tooltip: None }
    }
}

impl<'a> Named<'a> {
    fn letters(&self, classes: &[u32]) -> Vec<Letter> {
        let mut letters: Vec<_> =
            classes.iter().flat_map(|&class| &self.members[class as usize]).copied().collect();
        letters.sort_unstable();
        letters
    }

    fn groups(&self, classes: &[u32]) -> Vec<Group<'a>> {
        let mut parts: Vec<_> =
            self.letters(classes).iter().map(|letter| self.parts[letter.index()]).collect();
        parts.sort_unstable_by_key(|&(input, output)| (output, input));
        let group = |parts: &[(usize, _)]| (parts.iter().map(|part| part.0).collect(), parts[0].1);
        let mut groups: Vec<Group> = parts.chunk_by(|a, b| a.1 == b.1).map(group).collect();
        groups.sort_by_key(|(inputs, _)| inputs.len());
        groups
    }

    fn labels(&self, edges: &[&[u32]]) -> Vec<Label> {
        let groups: Vec<_> = edges.iter().map(|classes| self.groups(classes)).collect();
        let mut words: Vec<Vec<_>> = groups
            .iter()
            .map(|groups| groups.iter().map(|(inputs, _)| self.words(inputs)).collect())
            .collect();
        let mut taken: Vec<_> = groups.iter().flatten().flat_map(|(inputs, _)| inputs).copied().collect();
        taken.sort_unstable();
        // Where no input has two edges, the longest list is what the others leave.
        let is_deterministic = taken.windows(2).all(|two| two[0] != two[1]);
        if is_deterministic
            && let Some(longest) = words.iter_mut().flatten().max_by_key(|words| length(words))
        {
            let others = self.except("all others", &taken).filter(|_| length(longest) > LONG);
            if let Some(others) = others.filter(|others| length(others) + SHORT / 2 < length(longest)) {
                *longest = others;
            }
        }
        let label = |classes: &[u32], groups: &[Group], words: Vec<Vec<String>>| {
            let is_indirect = words.iter().any(|words| ["all others", "any letter"].contains(&&*words[0]));
            let lines = groups.iter().zip(words).flat_map(|((_, output), words)| lines(words, *output));
            self.bounded(lines.collect(), classes, is_indirect)
        };
        edges
            .iter()
            .zip(&groups)
            .zip(words)
            .map(|((classes, groups), words)| label(classes, groups, words))
            .collect()
    }

    fn bounded(&self, mut lines: Vec<Line>, classes: &[u32], is_indirect: bool) -> Label {
        let (letters, is_cut) = (self.letters(classes), lines.len() > MOST_LINES);
        if is_cut {
            lines.truncate(3);
            lines.extend(inputs_only(vec![format!("… ({} letters)", letters.len())]));
        }
        let names = letters.iter().take(MOST_IN_TOOLTIP).map(|&letter| visible(self.alphabet.name(letter)));
        let names = names.chain((letters.len() > MOST_IN_TOOLTIP).then_some("…"));
        Label { lines, tooltip: (is_cut || is_indirect).then(|| names.collect::<Vec<_>>().join(", ")) }
    }

    /// Some inputs, or those that they are not if that is shorter.
    fn words(&self, inputs: &[usize]) -> Vec<String> {
        let listed = self.list(inputs.iter().copied());
        let shorter = match inputs.len() == self.inputs.len() {
            true => (inputs.len() > 1 && length(&listed) > LONG).then(|| vec!["any letter".into()]),
            false => self.except("all", inputs).filter(|others| length(others) < length(&listed)),
        };
        shorter.filter(|_| length(&listed) > SHORT).unwrap_or(listed)
    }

    /// `start`, then "but" and the inputs that are missing; `None` if most are.
    fn except(&self, start: &str, present: &[usize]) -> Option<Vec<String>> {
        if present.len() == self.inputs.len() {
            return Some(vec![start.into()]);
        }
        if 2 * present.len() < self.inputs.len() {
            return None;
        }
        let mut missing =
            self.list((0..self.inputs.len()).filter(|input| present.binary_search(input).is_err()));
        // No line may end in "but", and "all" is too short to have a line of its own.
        if start == "all" {
            missing[0].insert_str(0, "all but ");
        } else {
            missing[0].insert_str(0, "but ");
            missing.insert(0, start.into());
        }
        Some(missing)
    }

    /// Names with commas after them, and three or more in a row as a range.
    fn list(&self, inputs: impl Iterator<Item = usize>) -> Vec<String> {
        let (mut ranked, mut plain) = (Vec::new(), Vec::new());
        for input in inputs {
            match rank(self.inputs[input]) {
                Some(rank) => ranked.push((rank, input)),
                None => plain.push((input, self.inputs[input].to_owned())),
            }
        }
        ranked.sort_unstable();
        for run in ranked.chunk_by(|(a, _), (b, _)| (a.0, a.1 + 1) == *b) {
            match run {
                [(_, first), _, .., (_, last)] => {
                    plain.push((*first, format!("{}-{}", self.inputs[*first], self.inputs[*last])));
                }
                _ => plain.extend(run.iter().map(|&(_, input)| (input, self.inputs[input].to_owned()))),
            }
        }
        plain.sort_unstable();
        let last = plain.len() - 1;
        let item = |(place, (_, name)): (usize, (usize, String))| {
            // Without quotes, these are lost among the separators, or taken for a part of the line.
            let is_faint = [".", ",", "_", "`"].contains(&name.as_str()) || (name == "-" && last == 0);
            let name = if is_faint { format!("'{name}'") } else { name };
            if place < last { name + "," } else { name }
        };
        plain.into_iter().enumerate().map(item).collect()
    }
}

/// The series that a name belongs to, and its place there: `7`, `x12`, `q` or `Q`.
fn rank(name: &str) -> Option<(&str, u64)> {
    let (stem, digits) = name.split_at(name.trim_end_matches(|last: char| last.is_ascii_digit()).len());
    match name.as_bytes() {
        &[letter] if letter.is_ascii_alphabetic() => Some((" ", letter.into())),
        _ if !stem.chars().all(char::is_alphabetic) || (digits.starts_with('0') && digits != "0") => None,
        _ => Some((stem, digits.parse::<u32>().ok()?.into())),
    }
}

fn length(words: &[String]) -> usize {
    words.iter().map(|word| columns(word) + 1).sum::<usize>() - 1
}

fn lines(words: Vec<String>, output: Option<&str>) -> Vec<Line> {
    with_output(wrapped(words, WRAP), output)
}

/// Lines of inputs, and after them the output that they share.
pub fn with_output(inputs: Vec<String>, output: Option<&str>) -> Vec<Line> {
    let mut lines = inputs_only(inputs);
    let Some(output) = output else { return lines };
    match lines.last_mut() {
        Some(last) if columns(&last.input) + columns(output) <= WRAP + 2 => {
            last.output = format!(" / {output}")
        }
        _ => {
            let pieces = cut(&format!("/ {output}"), LONG).into_iter();
            lines.extend(pieces.map(|output| Line { input: String::new(), output }));
        }
    }
    lines
}
