//! What a tested model is worth, in plain sentences: what was tested, what could be missing, and how
//! to find it.

use crate::config::{Sampler, Settings};
use crate::output::count::{counted, grouped};
use crate::report::{Pac, Report, Tested};

/// More unused letters are only counted, so that the sentence fits a line.
const NAMED_LETTERS: usize = 12;

/// `bound` is the sentence on the lower bound.
pub(super) fn meaning(report: &Report, tested: &Tested, dimension: usize, bound: &str) -> String {
    let settings = report.settings.clone().unwrap_or_default();
    let paragraphs = [
        what_was_tested(report, tested),
        what_could_be_missing(tested, &settings, dimension) + " " + bound,
        what_to_do(tested, &settings),
    ];
    paragraphs.join("\n")
}

pub(super) fn count_of_tests(tested: &Tested) -> String {
    let sampler = if tested.sampler == Sampler::Guided { "guided" } else { "uniform" };
    counted(tested.tests, &format!("{sampler} test"), &format!("{sampler} tests"))
}

fn noun(tested: &Tested) -> &'static str {
    if tested.of_lassos { "lasso" } else { "word" }
}

fn what_was_tested(report: &Report, tested: &Tested) -> String {
    let mut sentences = vec![format!(
        "The result is approximate: the model is only tested. It passed {}, of which the oracle \
         accepted {}, and a final check on {}.",
        count_of_tests(tested),
        grouped(tested.accepted),
        counted(report.check.tests, "random word", "random words")
    )];
    if let Some(length @ 1..) = tested.all_words_up_to {
        let letters = counted(length as u64, "letter", "letters");
        sentences.push(format!("It is right on every {} of up to {letters}.", noun(tested)));
    }
    if let Some(extra @ 1..) = tested.extra_dimensions {
        let extra = counted(extra.into(), "extra dimension", "extra dimensions");
        sentences.push(format!("It passed the complete test for {extra}."));
    }
    if let Some(Pac { epsilon, delta, distribution }) = &tested.pac {
        sentences.push(format!(
            "With probability 1 - {delta}, it is wrong on at most a share {epsilon} of the {distribution}."
        ));
    }
    sentences.join(" ")
}

fn what_could_be_missing(tested: &Tested, settings: &Settings, dimension: usize) -> String {
    let rare = match tested.sampler {
        _ if tested.is_empty => "The model accepts nothing, but accepted words may just be rare",
        Sampler::Uniform => "It could still miss whatever random words seldom show, such as most of a format",
        _ if tested.of_lassos => "It could still be wrong on lassos that no test spelled",
        _ => "It could still miss what no test spelled, such as a keyword, a lone exception or a large bound",
    };
    // The empty model is written with one dimension, though its language needs none.
    let rank = if tested.is_empty { 0 } else { dimension };
    let mut sentences = vec![match tested.extra_dimensions.map(|extra| rank + extra as usize) {
        Some(most @ 1..) => format!("{rare}; the language would then need a dimension above {most}."),
        _ => format!("{rare}."),
    }];
    if let Some(letters) = list_of_letters(&tested.unused_letters) {
        let sign = if tested.of_lassos { "" } else { ", which is how a missed keyword looks" };
        sentences.push(format!("No accepted {} holds {letters}{sign}.", noun(tested)));
    }
    let wanted = &settings.equivalence;
    if tested.extra_dimensions.unwrap_or(0) < wanted.extra_dimensions {
        sentences.push("The budget ran out before the complete test that was asked for had ended.".into());
    }
    if wanted.epsilon.is_some() && tested.pac.is_none() {
        sentences.push("The budget ran out before the tests for the PAC guarantee had ended.".into());
    }
    sentences.join(" ")
}

fn list_of_letters(names: &[String]) -> Option<String> {
    let (last, others) = names.split_last()?;
    let quoted =
        |names: &[String]| names.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ");
    Some(match others.len() {
        0 => format!("the letter `{last}`"),
        1..NAMED_LETTERS => format!("the letters {} or `{last}`", quoted(others)),
        _ => {
            let rest = counted((names.len() - NAMED_LETTERS) as u64, "other", "others");
            format!("the letters {} or {rest}", quoted(&names[..NAMED_LETTERS]))
        }
    })
}

/// Names the one or two settings that are the likeliest to find what is missing.
fn what_to_do(tested: &Tested, settings: &Settings) -> String {
    const EXAMPLES: &str = "give words that should be accepted in equivalence.examples";
    const KEYWORDS: &str = "list keywords in equivalence.dictionary";
    let given = &settings.equivalence;
    let more_tests = match (settings.budget, given.tests, given.seconds) {
        (Some(_), ..) => Some("raise the budget"),
        (_, Some(_), _) => Some("raise equivalence.tests"),
        (.., Some(_)) => Some("raise equivalence.seconds"),
        _ => None,
    };
    let (first, second) = match tested.sampler {
        _ if tested.is_empty => (EXAMPLES, more_tests),
        Sampler::Uniform => ("set equivalence.sampler to \"guided\"", None),
        _ if tested.of_lassos => (more_tests.unwrap_or("raise equivalence.tests"), Some(EXAMPLES)),
        _ if tested.unused_letters.is_empty() => (more_tests.unwrap_or(KEYWORDS), Some(EXAMPLES)),
        _ => (KEYWORDS, more_tests.or(Some(EXAMPLES))),
    };
    let second = second.map_or(String::new(), |second| format!(", or {second}"));
    format!("To look further, {first}{second}.")
}
