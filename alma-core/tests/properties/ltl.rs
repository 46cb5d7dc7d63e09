use alma_core::ltl::{Formula, MAX_SYMBOLS};
use alma_core::words::{Letter, Word};
use alma_core::{Error, Limits, Random};

const UNARY: [&str; 9] = ["!", "X", "F", "G", "F", "G", "X[2]", "F[1:3]", "G[2:]"];
const BINARY: [&str; 11] = ["&", "|", "&", "|", "->", "<->", "xor", "U", "R", "W", "M"];

fn random_formula(size: usize, random: &mut Random) -> String {
    let mut pick = |choices: &[&'static str]| choices[random.below(choices.len())];
    let (atom, unary, binary) =
        (pick(&["a", "b", "c", "a", "b", "c", "a", "b", "true", "false"]), pick(&UNARY), pick(&BINARY));
    if size <= 1 {
        atom.into()
    } else if random.below(5) < 2 {
        format!("{unary}({})", random_formula(size - 1, random))
    } else {
        let left = random.below(size);
        format!("({}) {binary} ({})", random_formula(left, random), random_formula(size - 1 - left, random))
    }
}

fn random_lassos(formula: &Formula, count: usize, random: &mut Random) -> Vec<(Word, Word)> {
    let mut word = |least: usize| {
        (0..least + random.below(4)).map(|_| Letter(random.below(formula.alphabet().size()) as u32)).collect()
    };
    (0..count).map(|_| (word(0), word(1))).collect()
}

/// The verdicts on fixed lassos over a, b and c.
fn verdicts(text: &str) -> Vec<bool> {
    let formula = Formula::parse(&format!("(a | b | c | true) & ({text}\n)")).unwrap();
    let lassos = random_lassos(&formula, 500, &mut Random::new(1));
    lassos.iter().map(|(stem, cycle)| formula.holds(stem, cycle)).collect()
}

fn refusal(text: &str) -> (usize, String) {
    Formula::parse(text).map(|_| text).map_err(|error| (error.offset, error.message)).unwrap_err()
}

#[test]
fn the_automaton_agrees_with_direct_evaluation() {
    let random = &mut Random::new(1);
    for round in 0..3000 {
        let text = random_formula(1 + round % 14, random);
        let formula = Formula::parse(&text).unwrap();
        let nba = formula.to_nba(&Limits::default()).unwrap();
        for (stem, cycle) in random_lassos(&formula, 40, random) {
            assert_eq!(
                nba.accepts(&stem, &cycle),
                formula.holds(&stem, &cycle),
                "{text} on {stem:?} {cycle:?}"
            );
        }
    }
}

#[test]
fn evaluation_follows_the_definitions() {
    for (text, stem, cycle, expected) in [
        ("a U b", "a&!b a&!b", "!a&b", true),
        ("a U b", "", "a&!b", false),
        ("a W b", "", "a&!b", true),
        ("a R b", "", "!a&b", true),
        ("a M b", "", "!a&b", false),
        ("a M b", "!a&b a&b", "!a&!b", true),
        ("a R b", "!a&b a&!b", "a&b", false),
        ("GFa", "!a", "a !a !a", true),
        ("FGa", "a", "a !a a", false),
        ("X[4]a", "!a", "a !a !a", true),
        ("F[1:2]a", "a !a !a", "a", false),
        ("G[1:2]a", "!a a a", "!a", true),
    ] {
        let formula = Formula::parse(text).unwrap();
        let [stem, cycle] = [stem, cycle].map(|word| formula.alphabet().parse(word).unwrap());
        assert_eq!(formula.holds(&stem, &cycle), expected, "{text}");
    }
}

#[test]
fn precedence_is_that_of_spot() {
    for (text, meant, other) in [
        ("a U b U c", "a U (b U c)", "(a U b) U c"),
        ("a W b R c", "a W (b R c)", "(a W b) R c"),
        ("a U b & c", "(a U b) & c", "a U (b & c)"),
        ("a & b xor c", "(a & b) xor c", "a & (b xor c)"),
        ("a | b xor c", "a | (b xor c)", "(a | b) xor c"),
        ("a | b -> c", "(a | b) -> c", "a | (b -> c)"),
        ("a -> b -> c", "a -> (b -> c)", "(a -> b) -> c"),
        ("a <-> b -> c", "a <-> (b -> c)", "(a <-> b) -> c"),
        ("a -> b <-> c", "a -> (b <-> c)", "(a -> b) <-> c"),
        ("!a U b", "(!a) U b", "!(a U b)"),
        ("G a U b", "(G a) U b", "G(a U b)"),
    ] {
        assert!(verdicts(text) == verdicts(meant) && verdicts(text) != verdicts(other), "{text}");
    }
}

#[test]
fn other_spellings_mean_the_same() {
    for (text, plain) in [
        ("GFa && []<>b || ()c", "G F a & G F b | X c"),
        ("~a /\\ b \\/ c * a + b=0", "!a & b | c & a | !b"),
        ("□◇a ∧ ¬b ∨ ○c → a ↔ b ⊕ c", "G F a & !b | X c -> a <-> b xor c"),
        ("a => b --> c <=> a <--> b ^ c=1", "a -> b -> c <-> a <-> b xor c"),
        ("(a)Ub V\"c\"", "a U b R c"),
        ("GFALSE | a & True & 1 | 0", "a"),
        ("F[1..2]a & G[0,1!]b & X[!]c & F[2:$]b", "(Xa | XXa) & b & Xb & Xc & XXFb"),
        ("a =1 & b =0 & c /* off */ =0", "a & !b & !c"),
        ("1U a & 0R b & (FalseU c) | 1xor a", "Fa & Gb & c | !a"),
        ("a /* outer /* inner */ & c */ U b", "a U b"),
        ("\n## title\n#1\na# note\n U b #2", "a U b"),
        ("# first\na /* second\n */ U // third\n b", "a U b"),
    ] {
        assert!(verdicts(text) == verdicts(plain), "{text}");
    }
    let letters = |text| Formula::parse(text).unwrap().alphabet().names().last().cloned().unwrap();
    assert_eq!(letters("F1 & aUb & Ready & FOO & p.q_2 & \"x > \\\"\""), "F1&aUb&Ready&OO&p.q_2&x%20>%20\"");
}

#[test]
fn a_refusal_has_its_place_and_cause() {
    for (text, offset, cause) in [
        ("", 0, "the formula ends"),
        ("a U", 3, "the formula ends"),
        ("a & (b", 4, "never closed"),
        ("a)", 1, "closes no bracket"),
        ("a b", 2, "found `b`"),
        ("a & U", 4, "found `U`"),
        ("Ga\nReady", 3, "only one formula"),
        ("a xorb", 2, "found `xorb`"),
        ("\"a\nb\"", 0, "not closed"),
        ("a /* b", 2, "no `*/`"),
        ("a /* /* */ & b", 2, "no `*/`"),
        ("a ##1 b", 2, "`##` belongs to PSL"),
        ("a ## 1 b", 2, "`##` belongs to PSL"),
        ("a\n##[1:2] b", 2, "`##` belongs to PSL"),
        ("##1 b", 0, "found `##1`"),
        ("a #-# b", 2, "`#-#` belongs to PSL"),
        ("a |-> b", 2, "`|->` belongs to PSL"),
        ("p#1 U q", 1, "found `#1`"),
        ("a=0=1", 3, "found `=1`"),
        ("FalseRead", 5, "found `Read`"),
        ("10", 0, "found `10`"),
        ("F[3:1]a", 0, "lower one first"),
        ("G é", 2, "double quotes"),
        ("{a;b}", 0, "PSL"),
        ("X[99999999999999999999999]a", 0, "more than 10000"),
    ] {
        let (found, message) = refusal(text);
        assert!(found == offset && message.contains(cause), "{text}: {found} {message}");
    }
}

#[test]
fn automata_are_small() {
    for (text, states) in [
        ("GFa", 1),
        ("FGa", 2),
        ("a U b", 2),
        ("G(a -> Fb)", 2),
        ("GFa & GFb & GFc & GFd", 4),
        ("GFa | GFb | GFc", 1),
        ("FGa & FGb & FGc", 2),
        ("Fa & G!a", 0),
    ] {
        assert_eq!(
            Formula::parse(text).unwrap().to_nba(&Limits::default()).unwrap().states(),
            states,
            "{text}"
        );
    }
}

#[test]
fn many_propositions_make_few_letters() {
    let all = |count: usize| (0..count).map(|index| format!("p{index}")).collect::<Vec<_>>().join(" | ");
    let formula = Formula::parse(&format!("G(Xq | {})", all(63))).unwrap();
    let nba = formula.to_nba(&Limits::default()).unwrap();
    assert_eq!(formula.alphabet().size(), 4);
    let lassos = random_lassos(&formula, 100, &mut Random::new(1));
    assert!(lassos.iter().all(|(stem, cycle)| nba.accepts(stem, cycle) == formula.holds(stem, cycle)));
    assert!(refusal(&all(65)).1.contains("more than 64 propositions"));
}

#[test]
fn depth_needs_no_stack_and_size_is_refused() {
    let depth = MAX_SYMBOLS / 2 - 1;
    let deep = Formula::parse(&format!("{}a{}", "(a & ".repeat(depth), ")".repeat(depth))).unwrap();
    assert!(deep.holds(&[], &[Letter(1)]));
    assert_eq!(deep.to_nba(&Limits::default()).unwrap().states(), 2);
    for opening in ["(", "!", "G", "a U "] {
        assert!(refusal(&format!("{}a", opening.repeat(1_000_000))).1.contains("more than 10000"));
    }
    let mut limits = Limits::default();
    limits.max_states = 1000;
    assert!(matches!(Formula::parse("G(a -> X[40]b)").unwrap().to_nba(&limits), Err(Error::Limit(_))));
}
