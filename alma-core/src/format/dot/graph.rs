//! The grammar of Graphviz's language: a file as nodes and edges, with the attributes that matter to
//! an automaton.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::tokens::{Id, Tokens};
use crate::Result;
use crate::format::text::Text;
use crate::limits::{MAX_FILE_STATES, MAX_TRANSITIONS};

/// The deepest nesting of subgraphs.
const MAX_DEPTH: usize = 100;

#[derive(Clone, Default)]
pub struct Attributes<'a> {
    pub label: Option<Rc<Id<'a>>>,
    pub shape: Shape,
    pub has_two_outlines: bool,
    pub is_invisible: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Shape {
    #[default]
    Single,
    Double,
    /// A dot, or no outline at all.
    Bare,
    Record,
}

pub struct Node<'a> {
    pub name: Cow<'a, str>,
    pub attributes: Attributes<'a>,
    /// Where the file first names it.
    pub offset: usize,
}

pub struct Edge<'a> {
    pub source: u32,
    pub target: u32,
    pub label: Option<Rc<Id<'a>>>,
    pub offset: usize,
}

#[derive(Default)]
pub struct Graph<'a> {
    pub nodes: Vec<Node<'a>>,
    pub edges: Vec<Edge<'a>>,
    /// The attributes of the outermost graph.
    pub settings: FxHashMap<Cow<'a, str>, Id<'a>>,
}

type List<'a> = Vec<(Cow<'a, str>, Id<'a>)>;

impl<'a> Attributes<'a> {
    fn set(&mut self, list: &List<'a>) {
        for (key, value) in list {
            match &**key {
                "label" => self.label = Some(Rc::new(value.clone())),
                "peripheries" => self.has_two_outlines = value.text.parse().is_ok_and(|count: u32| count > 1),
                "style" => self.is_invisible = value.text.contains("invis"),
                "shape" => {
                    self.shape = match value.text.trim().to_ascii_lowercase().as_str() {
                        "doublecircle" | "doubleoctagon" => Shape::Double,
                        "none" | "plain" | "plaintext" | "point" => Shape::Bare,
                        "record" | "mrecord" => Shape::Record,
                        _ => Shape::Single,
                    }
                }
                _ => {}
            }
        }
    }
}

/// What `node [...]` and `edge [...]` have said so far, and how many subgraphs are open.
#[derive(Clone, Default)]
struct Scope<'a> {
    node: Attributes<'a>,
    edge: Attributes<'a>,
    depth: usize,
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    graph: Graph<'a>,
    numbers: FxHashMap<Cow<'a, str>, u32>,
}

/// Reads up to the first `{`, and says whether the graph is directed.
pub fn header(tokens: &mut Tokens) -> Result<bool> {
    let expected = tokens.unexpected("`digraph`");
    let mut keyword = tokens.name("`digraph`")?;
    if keyword.is_keyword("strict") {
        keyword = tokens.name("`digraph`")?;
    }
    if !keyword.is_keyword("digraph") && !keyword.is_keyword("graph") {
        return Err(expected);
    }
    if !tokens.sees("{") {
        tokens.value()?;
    }
    if tokens.sees("{") { Ok(keyword.is_keyword("digraph")) } else { Err(tokens.unexpected("`{`")) }
}

pub fn parse(text: &Text) -> Result<Graph<'_>> {
    let mut parser =
        Parser { tokens: Tokens::new(text)?, graph: Graph::default(), numbers: FxHashMap::default() };
    if !header(&mut parser.tokens)? {
        return Err(parser.tokens.error("this graph is undirected; an automaton is a `digraph`"));
    }
    parser.body(Scope::default())?;
    parser.tokens.take(";")?;
    match parser.tokens.is_done() {
        true => Ok(parser.graph),
        false => Err(parser.tokens.unexpected("the end of the file after one graph")),
    }
}

impl<'a> Parser<'a> {
    /// Reads statements in braces, and gives the nodes that they name.
    fn body(&mut self, mut scope: Scope<'a>) -> Result<Vec<u32>> {
        self.tokens.expect("{")?;
        let mut named = Vec::new();
        while !self.tokens.take("}")? {
            if !self.tokens.take(";")? {
                self.statement(&mut scope, &mut named)?;
            }
        }
        named.sort_unstable();
        named.dedup();
        Ok(named)
    }

    fn statement(&mut self, scope: &mut Scope<'a>, named: &mut Vec<u32>) -> Result<()> {
        let offset = self.tokens.offset();
        let first = self.name_unless_brace("a statement or `}`")?;
        let settings = match first {
            Some(id) if id.is_keyword("node") => return self.list().map(|list| scope.node.set(&list)),
            Some(id) if id.is_keyword("edge") => return self.list().map(|list| scope.edge.set(&list)),
            Some(id) if id.is_keyword("graph") => self.list()?,
            Some(id) if self.tokens.take("=")? => vec![(id.text, self.tokens.value()?)],
            _ => return self.nodes_or_edges(first, offset, scope, named),
        };
        if scope.depth == 0 {
            self.graph.settings.extend(settings);
        }
        Ok(())
    }

    fn name_unless_brace(&mut self, what: &str) -> Result<Option<Id<'a>>> {
        if self.tokens.sees("{") { Ok(None) } else { self.tokens.name(what).map(Some) }
    }

    fn nodes_or_edges(
        &mut self,
        first: Option<Id<'a>>,
        offset: usize,
        scope: &Scope<'a>,
        named: &mut Vec<u32>,
    ) -> Result<()> {
        let is_subgraph = first.as_ref().is_none_or(|id| id.is_keyword("subgraph"));
        let mut chain = vec![self.ends(first, offset, scope)?];
        while self.tokens.take("->")? {
            let next = self.name_unless_brace("the target of an edge")?;
            chain.push(self.ends(next, offset, scope)?);
        }
        let list = self.list()?;
        named.extend(chain.iter().flatten());
        if let [nodes] = &chain[..] {
            let nodes = nodes.iter().filter(|_| !is_subgraph);
            nodes.for_each(|&node| self.graph.nodes[node as usize].attributes.set(&list));
            return Ok(());
        }
        let mut attributes = scope.edge.clone();
        attributes.set(&list);
        // An invisible edge without a label only steers the layout.
        for step in chain.windows(2).filter(|_| !attributes.is_invisible || attributes.label.is_some()) {
            if self.graph.edges.len() + step[0].len() * step[1].len() > MAX_TRANSITIONS {
                return Err(self.tokens.error(format!("there are more than {MAX_TRANSITIONS} edges")));
            }
            for &source in &step[0] {
                let edge = |&target| Edge { source, target, label: attributes.label.clone(), offset };
                self.graph.edges.extend(step[1].iter().map(edge));
            }
        }
        Ok(())
    }

    /// The nodes of a subgraph, or of a list with commas, whose first name has been read.
    fn ends(&mut self, first: Option<Id<'a>>, offset: usize, scope: &Scope<'a>) -> Result<Vec<u32>> {
        let Some(first) = first.filter(|id| !id.is_keyword("subgraph")) else {
            if scope.depth == MAX_DEPTH {
                return Err(self.tokens.error(format!("subgraphs are nested more than {MAX_DEPTH} deep")));
            }
            self.name_unless_brace("`{`")?;
            return self.body(Scope { depth: scope.depth + 1, ..scope.clone() });
        };
        let mut nodes = vec![self.node(first, offset, scope)?];
        while self.tokens.take(",")? {
            let next = self.tokens.name("a node")?;
            nodes.push(self.node(next, offset, scope)?);
        }
        Ok(nodes)
    }

    fn node(&mut self, name: Id<'a>, offset: usize, scope: &Scope<'a>) -> Result<u32> {
        while self.tokens.take(":")? {
            self.tokens.name("a port")?;
        }
        let fresh = self.graph.nodes.len();
        let number = *self.numbers.entry(name.text.clone()).or_insert(fresh as u32);
        if number as usize == fresh {
            if fresh == MAX_FILE_STATES {
                return Err(self.tokens.error(format!("there are more than {MAX_FILE_STATES} nodes")));
            }
            self.graph.nodes.push(Node { name: name.text, attributes: scope.node.clone(), offset });
        }
        Ok(number)
    }

    /// Any number of `[key=value ...]`.
    fn list(&mut self) -> Result<List<'a>> {
        let mut list = List::new();
        while self.tokens.take("[")? {
            while !self.tokens.take("]")? {
                let key = self.tokens.name("an attribute or `]`")?;
                self.tokens.expect("=")?;
                list.push((key.text, self.tokens.value()?));
                let _ = self.tokens.take(",")? || self.tokens.take(";")?;
            }
        }
        Ok(list)
    }
}
