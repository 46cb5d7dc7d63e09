//! Pictures, measured from their SVG alone: nothing in one may lie on anything else.

use alma_core::buchi::State;
use alma_core::draw::{Picture, Style, View};
use alma_core::format::{Automaton, Content, Text};
use alma_core::nfa::Nfa;
use alma_core::regex::Regex;
use alma_core::words::{Alphabet, Letter};
use alma_core::{Limits, M2ma, Random, generate};
use proptest::prelude::*;
use roxmltree::{Document, Node};
use unicode_width::UnicodeWidthStr;

/// The advance of the widest font that a picture names, and how far its letters rise and fall, in ems.
const ADVANCE: f64 = 0.603;
const ASCENT: f64 = 0.8;
const DESCENT: f64 = 0.24;

/// The points within `radius` of a box: a line of text, a circle, or a single point.
#[derive(Debug)]
struct Shape {
    name: String,
    from: [f64; 2],
    to: [f64; 2],
    radius: f64,
}

impl Shape {
    fn round(name: &str, centre: [f64; 2], radius: f64) -> Self {
        Self { name: name.into(), from: centre, to: centre, radius }
    }

    fn of_circle(circle: Node) -> Self {
        Self::round("a state", [number(circle, "cx"), number(circle, "cy")], number(circle, "r"))
    }

    fn of_text(text: Node) -> Self {
        let name: String = text.descendants().filter(Node::is_text).flat_map(|node| node.text()).collect();
        let (x, y, font) = (number(text, "x"), number(text, "y"), number(text, "font-size"));
        let width = name.width() as f64 * ADVANCE * font;
        let left = if inherited(text, "text-anchor") == Some("middle") { x - width / 2.0 } else { x };
        Self { name, from: [left, y - ASCENT * font], to: [left + width, y + DESCENT * font], radius: 0.0 }
    }

    fn touches(&self, other: &Self) -> bool {
        let gap =
            |axis: usize| (self.from[axis] - other.to[axis]).max(other.from[axis] - self.to[axis]).max(0.0);
        gap(0).hypot(gap(1)) <= self.radius + other.radius
    }
}

fn inherited<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.ancestors().find_map(|node| node.attribute(name))
}

fn number(node: Node, name: &str) -> f64 {
    inherited(node, name).unwrap().parse().unwrap()
}

fn numbers(text: &str) -> Vec<f64> {
    text.split(['M', 'C', ',', ' '])
        .filter(|piece| !piece.is_empty())
        .map(|piece| piece.parse().unwrap())
        .collect()
}

/// Points along a path of cubic curves.
fn points(path: Node) -> Vec<Shape> {
    let at = |curve: &[f64], t: f64| {
        let weights = [(1.0 - t).powi(3), 3.0 * t * (1.0 - t).powi(2), 3.0 * t * t * (1.0 - t), t.powi(3)];
        [0, 1].map(|axis| (0..4).map(|point| weights[point] * curve[2 * point + axis]).sum())
    };
    let numbers = numbers(path.attribute("d").unwrap());
    let curves = numbers.windows(8).step_by(6);
    curves
        .flat_map(|curve| {
            (0..=16).map(|step| Shape::round("an edge", at(curve, f64::from(step) / 16.0), 0.0))
        })
        .collect()
}

/// Returns the number of states.
fn check(picture: &Picture, style: &Style) -> usize {
    let svg = picture.drawn(style, &Limits::default()).unwrap().svg;
    let document = Document::parse(&svg).unwrap();
    let of_class = |class| document.descendants().filter(move |node| node.attribute("class") == Some(class));
    let in_edges =
        |tag| of_class("edge").flat_map(|edge| edge.children()).filter(move |node| node.has_tag_name(tag));
    let outline =
        |state: Node| Shape::of_circle(state.children().find(|node| node.has_tag_name("circle")).unwrap());
    assert!(of_class("edge").all(|edge| edge.children().any(|node| node.has_tag_name("text"))));

    let labels = in_edges("text").chain(of_class("caption")).map(Shape::of_text);
    let shapes: Vec<_> = of_class("state").chain(of_class("copy")).map(outline).chain(labels).collect();
    let frame = numbers(document.root_element().attribute("viewBox").unwrap());
    let lines: Vec<_> = in_edges("path").flat_map(points).collect();
    for (place, shape) in shapes.iter().enumerate() {
        for axis in [0, 1] {
            let (low, high) = (shape.from[axis] - shape.radius, shape.to[axis] + shape.radius);
            assert!(frame[axis] <= low && high <= frame[axis] + frame[axis + 2], "{shape:?} is cut off");
        }
        // An edge starts on the outline of its state.
        let inside = Shape { name: shape.name.clone(), radius: (shape.radius - 1.0).max(0.0), ..*shape };
        let other = shapes[..place].iter().find(|other| shape.touches(other));
        if let Some(other) = other.or_else(|| lines.iter().find(|point| inside.touches(point))) {
            panic!("{shape:?} lies on {other:?} in\n{svg}");
        }
    }
    of_class("state").count()
}

fn styles() -> impl Strategy<Value = Style> {
    any::<[bool; 3]>().prop_map(|[sink, vectors, whole_edges]| {
        let mut style = Style::default();
        (style.view, style.sink, style.vectors, style.whole_edges) =
            (View::Graph, sink, vectors, whole_edges);
        style
    })
}

fn alphabets() -> impl Strategy<Value = Alphabet> {
    let names = prop_oneof![
        Just("a b"),
        Just("0 1 2 3 4 5 6 . , -"),
        Just("!p&!quite_long p&!quite_long !p&quite_long p&quite_long"),
        Just("coin/click coin/refund push/turn push/Alert_Fatal_(Unexpected_message)_&_ConnectionClosed"),
        Just("<&> 漢字漢字 SYN+ACK(V,V,0) a_letter_that_is_far_too_long_for_one_line_of_any_label x"),
    ];
    names.prop_map(|names| Alphabet::new(names.split(' ')).unwrap())
}

/// A path through all states, and for most other letters a random edge.
fn transitions(states: usize, letters: usize, random: &mut Random) -> Vec<(State, Letter, State)> {
    let mut transitions = Vec::new();
    for source in 0..states {
        let onward = random.below(letters);
        for letter in 0..letters {
            let target = if letter == onward { (source + 1) % states } else { random.below(states) };
            if letter == onward || random.below(letters) < 3 {
                transitions.push((State(source as u32), Letter(letter as u32), State(target as u32)));
            }
        }
    }
    transitions
}

fn random_dfa(alphabet: &Alphabet, states: usize, all_accept: bool, seed: u64) -> M2ma {
    let transitions = transitions(states, alphabet.size(), &mut Random::new(seed));
    let finals: Vec<_> = (0..states as u32).step_by(if all_accept { 1 } else { 3 }).map(State).collect();
    let nfa = Nfa::new(alphabet.clone(), states, &[State(0)], &finals, &transitions).unwrap();
    nfa.to_m2ma(&Limits::default()).unwrap()
}

proptest! {
    // A layout is too slow to shrink.
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..crate::cases(24) })]

    #[test]
    fn nothing_overlaps_in_a_dfa(alphabet in alphabets(), states in 1..16usize, all_accept: bool, style in styles(), seed: u64) {
        let model = random_dfa(&alphabet, states, all_accept, seed);
        prop_assert!(check(&Picture::of_dfa(&model, &Limits::default()).unwrap(), &style) >= states);
    }

    #[test]
    fn nothing_overlaps_in_a_dense_m2ma(alphabet in alphabets(), dimension in 1..7usize, style in styles(), seed: u64) {
        check(&Picture::of_m2ma(generate::m2ma(&alphabet, dimension, &mut Random::new(seed))), &style);
    }
}

#[test]
fn nothing_overlaps_among_sixty_states() {
    let alphabet = Alphabet::new(["SYN(V,V,0)", "ACK+PSH(V,V,1)", "CLOSE", "RCV", "LISTEN"]).unwrap();
    let picture = Picture::of_dfa(&random_dfa(&alphabet, 60, false, 1), &Limits::default()).unwrap();
    assert_eq!(check(&picture, &Style::default()), 60);
}

#[test]
fn nothing_overlaps_in_the_automaton_of_a_formula() {
    for formula in
        ["G(request -> F grant)", "GF a & GF b & GF c", "(a U b) R (X c xor d)", "FG(a <-> XXb)", "false"]
    {
        let Content::Buchi(nba) = Automaton::parse(&Text::new("test.ltl", formula), None).unwrap().content
        else {
            panic!("a formula is of infinite words")
        };
        assert!(check(&Picture::of_buchi(&nba), &Style::default()) <= nba.states(), "{formula}");
    }
}

#[test]
fn a_long_chain_is_wrapped_to_fit_a_page() {
    let limits = Limits::default();
    let alphabet = Alphabet::new(["a", "b", "%20"]).unwrap();
    let model = Regex::parse("([ab]{1,4} ){12}(a{20})*").unwrap().to_m2ma(&alphabet, &limits).unwrap();
    let picture = Picture::of_dfa(&model, &limits).unwrap();
    assert_eq!(check(&picture, &Style::default()), 80);
    let svg = picture.svg();
    assert!(number(Document::parse(&svg).unwrap().root_element(), "width") < 1400.0);
    assert!(svg.contains(">␣<") && !svg.contains("%20"));
}

#[test]
fn nothing_overlaps_near_the_start_of_a_large_automaton() {
    let model = generate::m2ma(&Alphabet::new(["a", "b"]).unwrap(), 40, &mut Random::new(1));
    let dfa = Picture::of_small_dfa(&model, &Limits::default()).unwrap();
    for picture in [dfa, Picture::of_m2ma(model)] {
        assert!((2..=24).contains(&check(&picture, &Style::default())));
    }
}

#[test]
fn an_edge_has_one_short_label() {
    let alphabet = Alphabet::new("0 1 2 3 4 5 6 7 8 9 . left right up".split(' ')).unwrap();
    let edge = |source: u32, letters: std::ops::Range<u32>| {
        letters.map(move |letter| (State(source), Letter(letter), State(source + 1)))
    };
    let transitions: Vec<_> = edge(0, 0..10).chain(edge(1, 10..11)).chain(edge(2, 0..13)).collect();
    let nfa = Nfa::new(alphabet, 4, &[State(0)], &[State(3)], &transitions).unwrap();
    let svg = Picture::of_dfa(&nfa.to_m2ma(&Limits::default()).unwrap(), &Limits::default()).unwrap().svg();
    let document = Document::parse(&svg).unwrap();
    let edges = document.descendants().filter(|node| node.attribute("class") == Some("edge"));
    let texts = edges.flat_map(|edge| edge.children()).filter(|node| node.has_tag_name("text"));
    assert_eq!(texts.flat_map(|text| text.text()).collect::<Vec<_>>(), ["0-9", "'.'", "all but up"]);
}
