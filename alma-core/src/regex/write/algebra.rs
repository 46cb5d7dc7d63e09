//! Sequences, unions and repetitions that simplify as they are built.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::expression::{EMPTY_WORD, Expression, Expressions, Shape, Times};

/// The most items of a piece that is recognized when it repeats.
const LONGEST_PERIOD: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum End {
    Front,
    Back,
}

pub struct Algebra {
    pub expressions: Expressions,
    unions: FxHashMap<Vec<Expression>, Expression>,
    reverses: FxHashMap<Expression, Expression>,
    /// The items handled since state elimination last charged them to the search's effort.
    pub steps: usize,
}

impl Algebra {
    pub fn new(expressions: Expressions) -> Self {
        Self { expressions, unions: FxHashMap::default(), reverses: FxHashMap::default(), steps: 0 }
    }

    pub fn length(&self, expression: Expression) -> usize {
        self.expressions.length(expression)
    }

    pub fn letters(&mut self, mut classes: Vec<usize>) -> Expression {
        classes.sort_unstable();
        classes.dedup();
        self.expressions.add(Shape::Letters(classes.into()))
    }

    /// Any expression as a repetition.
    fn as_repeat(&self, expression: Expression) -> (Expression, Times) {
        match *self.expressions.shape(expression) {
            Shape::Repeat(body, times) => (body, times),
            _ => (expression, Times::ONCE),
        }
    }

    /// Any expression as a sequence.
    fn items(&self, expression: Expression) -> Vec<Expression> {
        match self.expressions.shape(expression) {
            Shape::Sequence(items) => items.to_vec(),
            _ => vec![expression],
        }
    }

    pub fn repeat(&mut self, body: Expression, mut times: Times) -> Expression {
        if body == EMPTY_WORD || times.most == Some(0) {
            return EMPTY_WORD;
        }
        if self.expressions.accepts_empty_word(body) {
            times.least = usize::from(times.most == Some(1));
        }
        if times == Times::ONCE {
            return body;
        }
        if let Shape::Repeat(inner, each) = *self.expressions.shape(body) {
            // (x{a,b}){c,d} is x{ac,bd} unless that has gaps, and the first gap would be the widest.
            let reach = if times.least == 0 { Some(0) } else { each.most.map(|most| most * times.least) };
            let has_gap = reach.is_some_and(|reach| (times.least + 1) * each.least > reach + 1);
            if !has_gap || times.most == Some(times.least) {
                let most = each.most.zip(times.most).map(|(each, times)| each * times);
                return self.repeat(inner, Times { least: each.least * times.least, most });
            }
        }
        self.expressions.add(Shape::Repeat(body, times))
    }

    pub fn sequence(&mut self, parts: &[Expression]) -> Expression {
        let mut items = Vec::new();
        for &part in parts {
            for item in self.items(part) {
                self.steps += 1;
                items.push(item);
                while let Some((start, folded)) = self.folded_tail(&items) {
                    items.truncate(start);
                    items.push(folded);
                }
            }
        }
        self.sequence_as_it_is(&items)
    }

    fn sequence_as_it_is(&mut self, items: &[Expression]) -> Expression {
        if let [only] = items { *only } else { self.expressions.add(Shape::Sequence(items.into())) }
    }

    /// If the last items are one repetition: where they start, and that repetition.
    fn folded_tail(&mut self, items: &[Expression]) -> Option<(usize, Expression)> {
        let &[.., before, last] = items else { return None };
        let (body, times) = self.as_repeat(last);
        if self.as_repeat(before).0 == body {
            let times = times.plus(self.as_repeat(before).1);
            return Some((items.len() - 2, self.repeat(body, times)));
        }
        // x (y x){m,n} y is (x y){m+1,n+1}, also where x or y is empty.
        for place in (0..items.len()).rev().take(LONGEST_PERIOD + 1) {
            let Shape::Repeat(body, times) = *self.expressions.shape(items[place]) else { continue };
            let Shape::Sequence(body) = self.expressions.shape(body) else { continue };
            let after = &items[place + 1..];
            if let Some(ahead) = body.strip_prefix(after).filter(|ahead| items[..place].ends_with(ahead)) {
                let start = place - ahead.len();
                let rotated = [ahead, after].concat();
                let rotated = self.sequence(&rotated);
                return Some((start, self.repeat(rotated, times.plus(Times::ONCE))));
            }
        }
        let repeats =
            |&period: &usize| items[..items.len() - period].ends_with(&items[items.len() - period..]);
        let period = (2..=LONGEST_PERIOD.min(items.len() / 2)).find(repeats)?;
        let body = self.sequence_as_it_is(&items[items.len() - period..]);
        Some((items.len() - 2 * period, self.repeat(body, Times::ONCE.plus(Times::ONCE))))
    }

    /// The union of at least one expression.
    pub fn union(&mut self, parts: &[Expression]) -> Expression {
        let mut choices = Vec::new();
        for &part in parts {
            self.add_choices(part, &mut choices);
        }
        choices.sort_unstable();
        choices.dedup();
        self.steps += choices.len();
        if let Some(&known) = self.unions.get(&choices) {
            return known;
        }
        let union = match choices[..] {
            [only] => only,
            [EMPTY_WORD, ref others @ ..] => self.optional_union(others),
            _ => self.simplified_union(choices.clone()),
        };
        self.unions.insert(choices, union);
        union
    }

    fn add_choices(&self, expression: Expression, choices: &mut Vec<Expression>) {
        match self.expressions.shape(expression) {
            Shape::Union(inner) => choices.extend_from_slice(inner),
            &Shape::Repeat(body, Times::OPTIONAL) => {
                choices.push(EMPTY_WORD);
                self.add_choices(body, choices);
            }
            _ => choices.push(expression),
        }
    }

    /// The `?` goes round the whole union, unless one of the choices can take it for less.
    fn optional_union(&mut self, choices: &[Expression]) -> Expression {
        let required = self.union(choices);
        let mut best = self.repeat(required, Times::OPTIONAL);
        if let Shape::Union(choices) = self.expressions.shape(required).clone() {
            for (place, &choice) in choices.iter().enumerate() {
                let (_, times) = self.as_repeat(choice);
                if times.least == 1 && times != Times::ONCE {
                    let mut changed = choices.to_vec();
                    changed[place] = self.repeat(choice, Times::OPTIONAL);
                    changed.sort_unstable();
                    let rival = self.expressions.add(Shape::Union(changed.into()));
                    best = std::cmp::min_by_key(best, rival, |&union| self.length(union));
                }
            }
        }
        best
    }

    /// Takes two or more distinct choices, none of which is a union or the empty word. Each way to simplify
    /// leaves fewer.
    fn simplified_union(&mut self, choices: Vec<Expression>) -> Expression {
        let fewer = self
            .with_joined_counts(&choices)
            .or_else(|| self.with_joined_letters(&choices))
            .or_else(|| self.with_a_factor(&choices));
        match fewer {
            Some(mut fewer) if fewer.len() > 1 => {
                fewer.sort_unstable();
                fewer.dedup();
                self.simplified_union(fewer)
            }
            Some(only) => only[0],
            None => {
                let mut flat = Vec::new();
                for choice in choices {
                    match self.expressions.shape(choice) {
                        Shape::Union(inner) => flat.extend_from_slice(inner),
                        _ => flat.push(choice),
                    }
                }
                if let [only] = flat[..] { only } else { self.expressions.add(Shape::Union(flat.into())) }
            }
        }
    }

    /// x{1,2} | x{3} is x{1,3}.
    fn with_joined_counts(&mut self, choices: &[Expression]) -> Option<Vec<Expression>> {
        let mut repeats: Vec<_> = choices.iter().map(|&choice| (self.as_repeat(choice), choice)).collect();
        repeats.sort_unstable();
        let place = repeats.windows(2).position(|two| {
            let [(body, times), (other_body, later)] = [two[0].0, two[1].0];
            body == other_body && times.most.is_none_or(|most| later.least <= most + 1)
        })?;
        let ((body, times), _) = repeats.remove(place);
        let most = times.most.zip(repeats[place].0.1.most).map(|(first, second)| first.max(second));
        repeats[place].1 = self.repeat(body, Times { least: times.least, most });
        Some(repeats.into_iter().map(|(_, choice)| choice).collect())
    }

    /// a | [bc] is [a-c].
    fn with_joined_letters(&mut self, choices: &[Expression]) -> Option<Vec<Expression>> {
        let mut classes = Vec::new();
        let mut others = Vec::new();
        for &choice in choices {
            match self.expressions.shape(choice) {
                Shape::Letters(own) => classes.extend_from_slice(own),
                _ => others.push(choice),
            }
        }
        if others.len() + 1 >= choices.len() {
            return None;
        }
        others.push(self.letters(classes));
        Some(others)
    }

    /// x y | x z is x (y | z), and likewise at the back, wherever that is no longer.
    fn with_a_factor(&mut self, choices: &[Expression]) -> Option<Vec<Expression>> {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for &choice in choices {
            let items = self.items(choice);
            self.steps += items.len();
            for (end, item) in [(End::Front, items[0]), (End::Back, items[items.len() - 1])] {
                groups.entry((end, item)).or_default().push(choice);
                let (body, times) = self.as_repeat(item);
                if body != item && times.least > 0 {
                    groups.entry((end, body)).or_default().push(choice);
                }
            }
        }
        let mut groups: Vec<_> = groups.into_iter().filter(|(_, members)| members.len() > 1).collect();
        groups.sort_by_key(|((_, factor), members)| {
            Reverse(self.length(*factor).saturating_mul(members.len() - 1))
        });
        for ((end, factor), members) in groups {
            let factored = self.factored(&members, end, factor);
            let apart =
                members.iter().map(|&member| self.length(member) + 1).fold(0, usize::saturating_add) - 1;
            // If nothing else is left, the union would most likely need brackets of its own.
            let brackets = if members.len() == choices.len() { 2 } else { 0 };
            if self.length(factored) <= apart.saturating_add(brackets) {
                let others = choices.iter().copied().filter(|choice| !members.contains(choice));
                return Some(others.chain([factored]).collect());
            }
        }
        None
    }

    /// The union of choices that all have `factor` at one end, with all that they share there taken out.
    fn factored(&mut self, choices: &[Expression], end: End, factor: Expression) -> Expression {
        // The items are kept with the end in question last.
        let turned = |mut items: Vec<Expression>| {
            if end == End::Front {
                items.reverse();
            }
            items
        };
        let mut rests = Vec::new();
        for &choice in choices {
            let mut items = turned(self.items(choice));
            if let Some(item) = items.pop().filter(|&item| item != factor) {
                let (_, Times { least, most }) = self.as_repeat(item);
                items.push(self.repeat(factor, Times { least: least - 1, most: most.map(|most| most - 1) }));
            }
            rests.push(items);
        }
        let mut shared = vec![factor];
        while let Some(&item) =
            rests[0].last().filter(|&item| rests.iter().all(|rest| rest.last() == Some(item)))
        {
            shared.push(item);
            for rest in &mut rests {
                rest.pop();
            }
        }
        let rests: Vec<_> = rests.into_iter().map(|rest| self.sequence(&turned(rest))).collect();
        shared.push(self.union(&rests));
        if end == End::Back {
            shared.reverse();
        }
        self.sequence(&shared)
    }

    /// The expression of the words read backwards.
    pub fn reverse(&mut self, expression: Expression) -> Expression {
        if let Some(&known) = self.reverses.get(&expression) {
            return known;
        }
        let shape = match self.expressions.shape(expression).clone() {
            Shape::Sequence(items) => {
                Shape::Sequence(items.iter().rev().map(|&item| self.reverse(item)).collect())
            }
            Shape::Union(choices) => {
                let mut choices: Vec<_> = choices.iter().map(|&choice| self.reverse(choice)).collect();
                choices.sort_unstable();
                Shape::Union(choices.into())
            }
            Shape::Repeat(body, times) => Shape::Repeat(self.reverse(body), times),
            letters @ Shape::Letters(_) => letters,
        };
        let reverse = self.expressions.add(shape);
        self.reverses.insert(expression, reverse);
        reverse
    }
}
